//! Starts the ruleset for a filing. It copies what the filing touches, and leaves the reading of it to a person.

use super::review::{Additions, Entry, Review, Touch};
use crate::fact::FactId;
use crate::filing::Doubt;
use crate::history::{History, Provision, Role, VersionId, is_under, renumbered};
use crate::ruleset::yaml_string;

/// In bytes, as a ruleset allows.
const LONGEST_ID: usize = 100;

/// In quotes only where it needs them.
fn yaml(text: &str) -> String {
    let is_safe = |letter: char| letter.is_ascii_alphanumeric() || " _-+*().<>=%".contains(letter);
    let is_plain = text.starts_with(|letter: char| letter.is_ascii_alphabetic())
        && text.chars().all(is_safe)
        && !text.ends_with(' ')
        && !["null", "true", "false"].contains(&text.to_lowercase().as_str());
    match is_plain {
        true => text.to_owned(),
        false => yaml_string(text),
    }
}

fn comment(out: &mut String, indent: &str, text: &str) {
    let options = textwrap::Options::new(116)
        .break_words(false)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    let is_space = |own: char| {
        own.is_control()
            || own.is_whitespace()
            || ['\u{feff}', '\u{fffe}', '\u{ffff}'].contains(&own)
    };
    let text = text.replace(is_space, " ");
    for line in textwrap::wrap(&text, options) {
        *out += &format!("{indent}# {line}\n");
    }
}

impl Review<'_> {
    pub fn draft(&self, history: &History, amends: VersionId) -> String {
        let mut out = String::new();
        let preface = "Started from the filing's text. Each clause below is still the old one: edit it to say what its paragraph now says, or delete it here to leave it as it is. Then delete its note from `todo`. In quoted text, [-this-] is deleted and {+this+} is added.";
        comment(&mut out, "", preface);
        let is_barred = |letter: char| letter == '@' || letter.is_control();
        let name = self.name.replace(is_barred, "-");
        let id = match name[..name.floor_char_boundary(LONGEST_ID)].trim() {
            "" => "draft".to_owned(),
            id => yaml(id),
        };
        let amended = yaml(&history.ruleset_of(amends).ruleset.id);
        out += &format!("id: {id}\namends: {amended}\n# effective: YYYY-MM-DD\n\ntodo:\n");
        let to_read = Vec::from_iter(self.entries.iter().filter(|entry| entry.needs_reading()));
        let mut notes = Vec::from_iter(to_read.iter().map(|entry| entry.note()));
        for Doubt { place, cause, .. } in &self.exhibit.doubts {
            notes.push(format!("Check {place} of the file. {cause}"));
        }
        let dates = "Give the dates and the sources, and an example on each side of each boundary.";
        notes.push(dates.to_owned());
        out.extend(notes.iter().map(|note| format!("  - {}\n", yaml(note))));
        let provisions = &history.versions[amends].provisions;
        let mut moves = self.exhibit.moves();
        moves.retain(|(old, _)| provisions.iter().any(|own| is_under(&own.cite, old)));
        // A filing may print one old label twice, which is a doubt, and a key may stand only once.
        let mut seen = foldhash::HashSet::default();
        moves.retain(|(old, _)| seen.insert(*old));
        if !moves.is_empty() {
            out += "\nrenumber:\n";
        }
        for (old, new) in &moves {
            out += &format!("  {}: {}\n", yaml(old), yaml(new));
        }
        for kind in ["clause", "exemption", "substitution", "situation"] {
            let mut written = Vec::new();
            let mut heading = format!("\n{kind}s:\n");
            for entry in &to_read {
                let mut copied = entry.cited_before.clone();
                copied.retain(|own| own.kind() == kind && !written.contains(&&own.id));
                written.extend(copied.iter().map(|own| &own.id));
                if !copied.is_empty() {
                    out.push_str(&std::mem::replace(&mut heading, "\n".to_owned()));
                    comment(&mut out, "  ", &format!("{}:", entry.sentence()));
                    comment(&mut out, "  ", &entry.text.with_signs());
                }
                for provision in copied {
                    out += &as_yaml(history, provision, &moves);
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

    fn sentence(&self) -> String {
        format!("Rule {} {}", self.paragraph.name(), self.in_words())
    }

    fn note(&self) -> String {
        let ids = Vec::from_iter(self.cited_before.iter().map(|own| &*own.id)).join(", ");
        let task = match self.touch() {
            _ if self.cited_before.is_empty() => {
                "No clause cites it. Write one, or say under text_changes what it does".to_owned()
            }
            Touch::Deleted => format!("Put under repeal, or cite and edit anew: {ids}"),
            _ => format!("Hold against it: {ids}"),
        };
        format!("{}. {task}.", self.sentence())
    }
}

fn as_yaml(history: &History, provision: &Provision, moves: &[(&str, &str)]) -> String {
    let moved = |cite: &String| yaml(&renumbered(cite, moves));
    let mut keys = vec![format!("id: {}", yaml(&provision.id))];
    keys.push(format!("cite: {}", moved(&provision.cite)));
    if let Some(summary) = &provision.summary {
        keys.push(format!("summary: {}", yaml(summary)));
    }
    let when = &provision.when.written;
    keys.push(if when.is_empty() { "when: []" } else { "when:" }.to_owned());
    keys.extend(when.iter().map(|part| format!("  - {}", yaml(part))));
    match &provision.role {
        Role::Clause { effect, new_price } => {
            keys.push(format!("then: {effect}"));
            if let Some(price) = new_price {
                keys.push(format!("new_price: {}", yaml(&price.written)));
            }
        }
        Role::Exemption(targets) => {
            let targets = Vec::from_iter(targets.iter().map(moved));
            keys.push(format!("exempts: [{}]", targets.join(", ")));
        }
        Role::Substitution(pairs) => {
            let name = |fact: FactId| &history.schema.facts[fact].name;
            let pair = |&(old, new): &(_, _)| format!("{}: {}", name(old), name(new));
            let pairs = Vec::from_iter(pairs.iter().map(pair));
            keys.push(format!("replace: {{ {} }}", pairs.join(", ")));
        }
        Role::Situation => {}
    }
    format!("  - {}\n", keys.join("\n    "))
}
