//! Starts the ruleset for a filing. It copies what the filing touches, and leaves the reading of it to a person.

use std::fmt::Write;

use super::review::{Additions, Entry, Review, Touch};
use crate::history::{History, Provision, Role, VersionId, is_under, renumbered};
use crate::list::distinct;

/// A JSON string is a YAML string too.
fn yaml(text: &str) -> String {
    let is_plain = text.starts_with(|letter: char| letter.is_ascii_alphabetic())
        && text
            .chars()
            .all(|letter| letter.is_ascii_alphanumeric() || " _-+*().<>=%".contains(letter))
        && !text.ends_with(' ')
        && !["null", "true", "false"].contains(&text.to_lowercase().as_str());
    match is_plain {
        true => text.to_owned(),
        false => serde_json::Value::from(text).to_string(),
    }
}

fn comment(out: &mut String, indent: &str, text: &str) {
    let options = textwrap::Options::new(116)
        .break_words(false)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    let text = text.replace(
        |letter: char| letter.is_control() || letter.is_whitespace() || letter > '\u{fffd}',
        " ",
    );
    for line in textwrap::wrap(&text, options) {
        let _ = writeln!(out, "{indent}# {line}");
    }
}

impl Review<'_> {
    pub fn draft(&self, history: &History, amends: VersionId) -> String {
        let mut out = String::new();
        comment(
            &mut out,
            "",
            "Started from the filing's text. Each clause below is still the old one: edit it to say what its paragraph now says, or delete it here to leave it as it is. Then delete its note from `todo`. In quoted text, [-this-] is deleted and {+this+} is added.",
        );
        let id = self
            .name
            .replace(|letter: char| letter == '@' || letter.is_control(), "-");
        let _ = writeln!(
            out,
            "id: {}\namends: {}",
            yaml(id.trim()),
            yaml(&history.filing_of(amends).ruleset.id)
        );
        out.push_str("# effective: YYYY-MM-DD\n\ntodo:\n");
        let to_read: Vec<&Entry<'_>> = self
            .entries
            .iter()
            .filter(|entry| entry.needs_reading())
            .collect();
        let dates = "Give the dates and the sources, and an example on each side of each boundary."
            .to_owned();
        let doubts = self
            .exhibit
            .doubts
            .iter()
            .map(|doubt| format!("Check {} of the file. {}", doubt.place, doubt.cause));
        for note in to_read
            .iter()
            .map(|entry| entry.note())
            .chain(doubts)
            .chain([dates])
        {
            let _ = writeln!(out, "  - {}", yaml(&note));
        }
        let provisions = &history.versions[amends].provisions;
        let mut moves = self.exhibit.moves();
        moves.retain(|(old, _)| provisions.iter().any(|own| is_under(&own.cite, old)));
        let moves = distinct(moves);
        out.push_str(if moves.is_empty() {
            ""
        } else {
            "\nrenumber:\n"
        });
        for (old, new) in &moves {
            let _ = writeln!(out, "  {}: {}", yaml(old), yaml(new));
        }
        for kind in ["clause", "exemption", "substitution", "situation"] {
            let mut written = Vec::new();
            let mut heading = format!("\n{kind}s:\n");
            for entry in &to_read {
                let mut copied: Vec<&&Provision> = entry
                    .cited_before
                    .iter()
                    .filter(|own| own.kind() == kind)
                    .collect();
                copied.retain(|own| !written.contains(&&own.id));
                written.extend(copied.iter().map(|own| &own.id));
                if !copied.is_empty() {
                    out.push_str(&std::mem::replace(&mut heading, "\n".to_owned()));
                    comment(
                        &mut out,
                        "  ",
                        &format!("Rule {} {}:", entry.paragraph.name(), entry.in_words()),
                    );
                    comment(&mut out, "  ", &entry.text.with_signs());
                }
                for provision in copied {
                    write_provision(&mut out, history, provision, &moves);
                }
            }
        }
        out
    }
}

impl Entry<'_> {
    fn needs_reading(&self) -> bool {
        self.touch() != Touch::None
            && (self.touch() != Touch::Renumbered || self.additions == Additions::Unseen)
    }

    fn note(&self) -> String {
        let ids: Vec<&str> = self
            .cited_before
            .iter()
            .map(|own| own.id.as_str())
            .collect();
        let task = match (self.touch(), &ids[..]) {
            (_, []) => {
                "No clause cites it. Write one, or say under text_changes what it does".to_owned()
            }
            (Touch::Deleted, _) => format!(
                "Put under repeal, or cite and edit anew: {}",
                ids.join(", ")
            ),
            _ => format!("Hold against it: {}", ids.join(", ")),
        };
        format!(
            "Rule {} {}. {task}.",
            self.paragraph.name(),
            self.in_words()
        )
    }
}

fn write_provision(
    out: &mut String,
    history: &History,
    provision: &Provision,
    moves: &[(&str, &str)],
) {
    let _ = writeln!(
        out,
        "  - id: {}\n    cite: {}",
        yaml(&provision.id),
        yaml(&renumbered(&provision.cite, moves))
    );
    if let Some(summary) = &provision.summary {
        let _ = writeln!(out, "    summary: {}", yaml(summary));
    }
    out.push_str(if provision.when.written.is_empty() {
        "    when: []\n"
    } else {
        "    when:\n"
    });
    for condition in &provision.when.written {
        let _ = writeln!(out, "      - {}", yaml(condition));
    }
    let _ = match &provision.role {
        Role::Clause { effect, new_price } => {
            let price = new_price
                .as_ref()
                .map(|price| format!("\n    new_price: {}", yaml(&price.written)));
            writeln!(out, "    then: {effect}{}", price.unwrap_or_default())
        }
        Role::Exemption(targets) => {
            let targets: Vec<String> = targets
                .iter()
                .map(|target| yaml(&renumbered(target, moves)))
                .collect();
            writeln!(out, "    exempts: [{}]", targets.join(", "))
        }
        Role::Substitution(pairs) => {
            let facts = &history.schema.facts;
            let pairs: Vec<String> = pairs
                .iter()
                .map(|(old, new)| format!("{}: {}", facts[*old].name, facts[*new].name))
                .collect();
            writeln!(out, "    replace: {{ {} }}", pairs.join(", "))
        }
        Role::Situation => Ok(()),
    };
}
