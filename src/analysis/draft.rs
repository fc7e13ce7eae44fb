//! Starts the ruleset for a filing. It copies what the filing touches, and leaves the reading of it to a person.

use super::review::{Additions, Entry, Review, Touch};
use crate::error::{Error, Result};
use crate::fact::{Day, FactId};
use crate::filing::{Doubt, figures};
use crate::history::{History, Provision, Role, VersionId, is_under, renumbered};

use crate::ruleset::yaml_string;
use crate::words::rule;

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

/// A ruleset's start, but for its exchange and its date.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Draft {
    id: String,
    /// The ruleset's id and date.
    amends: Option<(String, Option<Day>)>,
    body: String,
}

impl Draft {
    pub fn text(&self, exchange: Option<&str>, effective: Option<Day>) -> Result<String> {
        let mut out = String::new();
        let mut preface = "Started from the filing's text, in which [-this-] is deleted and {+this+} is added. Make the clauses say what each paragraph now says, and then delete its note from `todo`.".to_owned();
        let base = match (&self.amends, exchange) {
            (None, Some(exchange)) => format!("exchange: {}", yaml(exchange)),
            (Some((id, Some(day))), None) if effective.is_some_and(|own| own < *day) => {
                return Err(Error::new(format!(
                    "the filing cannot take effect before {id}, which it amends, did on {day}"
                )));
            }
            (Some((id, _)), None) => {
                preface += " Each clause below is still the old one. Removing one from this file leaves it in force: to end it, also put its id under `repeal`.";
                format!("amends: {}", yaml(id))
            }
            _ => {
                return Err(Error::new(
                    "a draft needs either the version that it amends, or a new exchange's name",
                ));
            }
        };
        comment(&mut out, "", &preface);
        let date = effective.map_or("# effective: YYYY-MM-DD".to_owned(), |day| {
            format!("effective: {day}")
        });
        Ok(format!(
            "{out}id: {}\n{base}\n{date}\n{}",
            self.id, self.body
        ))
    }
}

fn list(out: &mut String, key: &str, items: impl IntoIterator<Item = String>) {
    let lines = String::from_iter(items.into_iter().map(|item| format!("  {item}\n")));
    if !lines.is_empty() {
        *out += &format!("\n{key}:\n{lines}");
    }
}

impl Review<'_> {
    /// It starts an exchange unless the filing was set beside a version that it amends.
    pub fn draft(&self, history: &History) -> Draft {
        let amends = self.before.filter(|_| self.after.is_none());
        let form = &self.exhibit.form;
        let mut out = String::from_iter(form.filed.map(|day| format!("filed: {day}\n")));
        if form.basis.is_some() || form.requests_waiver {
            comment(&mut out, "", &form.to_string());
        }
        // An exchange's first ruleset has all of its clauses yet to be written.
        let needs_reading = |entry: &&Entry<'_>| match amends {
            Some(_) => entry.needs_reading(),
            None => entry.paragraph.cite.is_some(),
        };
        let to_read = Vec::from_iter(self.entries.iter().filter(needs_reading));
        let cited = |entry: &Entry<'_>| amends.map_or(0, |_| entry.cited_before.len());
        let to_read = Vec::from_iter(
            to_read
                .into_iter()
                .map(|own| (own, &own.cited_before[..cited(own)])),
        );
        let mut notes = Vec::from_iter(to_read.iter().map(|(entry, cited)| entry.note(cited)));
        for Doubt { place, cause, .. } in &self.exhibit.doubts {
            notes.push(format!("Check {place} of the file. {cause}"));
        }
        notes.push(
            "Check the dates. Give the sources, and an example on each side of each boundary."
                .to_owned(),
        );
        let item = |text: &str| format!("- {}", yaml(text));
        list(&mut out, "todo", notes.iter().map(|note| item(note)));
        let moves = amends
            .map(|id| self.known_moves(history, id))
            .unwrap_or_default();
        list(
            &mut out,
            "renumber",
            moves
                .iter()
                .map(|(old, new)| format!("{}: {}", yaml(old), yaml(new))),
        );
        list(
            &mut out,
            "reprints",
            self.printed_whole().into_iter().map(item),
        );

        let (deleted, kept): (Vec<_>, Vec<_>) = to_read
            .into_iter()
            .partition(|(own, _)| own.paragraph.cite.is_none());
        let mut written = foldhash::HashSet::default();
        let mut heading = "\n# These end with their paragraphs. If one only moves, write it under `clauses`, with its new `cite`.\nrepeal:\n";
        for provision in deleted
            .iter()
            .flat_map(|(_, cited)| *cited)
            .filter(|own| written.insert(&own.id))
        {
            out += &format!(
                "{}  {}\n",
                std::mem::take(&mut heading),
                item(&provision.id)
            );
            out += &commented(&as_yaml(history, provision, &[]));
        }
        let mut needs_example = true;
        for kind in ["clause", "exemption", "substitution", "situation"] {
            let mut heading = format!("\n{kind}s:\n");
            for (entry, cited) in &kept {
                let copied = Vec::from_iter(
                    cited
                        .iter()
                        .filter(|own| own.kind() == kind && written.insert(&own.id)),
                );
                let example = needs_example.then(|| entry.example()).flatten();
                if !copied.is_empty() || example.is_some() || (cited.is_empty() && kind == "clause")
                {
                    out.push_str(&std::mem::replace(&mut heading, "\n".to_owned()));
                    comment(&mut out, "  ", &format!("{}:", entry.sentence()));
                    comment(&mut out, "  ", &entry.text.with_signs());
                }
                needs_example &= example.is_none();
                out.extend(example);
                out.extend(copied.iter().map(|own| as_yaml(history, own, &moves)));
            }
        }
        let name = self
            .name
            .replace(|own: char| own == '@' || own.is_control(), "-");
        let id = match name[..name.floor_char_boundary(LONGEST_ID)].trim() {
            "" => "draft".to_owned(),
            id => yaml(id),
        };
        let amended = amends.map(|id| &history.ruleset_of(id).ruleset);
        let amends = amended.map(|own| (own.id.clone(), own.effective));
        Draft {
            id,
            amends,
            body: out,
        }
    }

    /// A ruleset renumbers only paragraphs that those before it cite or reprint.
    fn known_moves(&self, history: &History, amends: VersionId) -> Vec<(&str, &str)> {
        let version = &history.versions[amends];
        let is_cited = |old| {
            version
                .provisions
                .iter()
                .any(|own| is_under(&own.cite, old))
        };
        let mut moves = self.exhibit.moves();
        // A filing may print one old label twice, which is a doubt, and a key may stand only once.
        let mut seen = foldhash::HashSet::default();
        moves.retain(|(old, _)| {
            seen.insert(*old) && (is_cited(old) || history.reprints_within(version.filing, old))
        });
        moves
    }

    /// Only the deepest paragraphs, since `reprints` vouches for all that is under one.
    fn printed_whole(&self) -> Vec<&str> {
        let printed = Vec::from_iter(
            self.exhibit
                .paragraphs
                .iter()
                .filter(|own| own.cite.is_some()),
        );
        let unprinted = || self.exhibit.unchanged.iter().flat_map(|range| &range.cites);
        let is_whole = |index: &usize| {
            let cite = printed[*index].name();
            !printed[*index].is_partial
                && printed
                    .get(index + 1)
                    .is_none_or(|next| !is_under(next.name(), cite))
                && !unprinted().any(|(own, _)| is_under(own, cite))
        };
        Vec::from_iter(
            (0..printed.len())
                .filter(is_whole)
                .map(|index| printed[index].name()),
        )
    }
}

fn commented(lines: &str) -> String {
    String::from_iter(lines.lines().map(|line| format!("  #{}\n", &line[1..])))
}

impl Entry<'_> {
    fn needs_reading(&self) -> bool {
        self.touch() != Touch::None
            && (self.touch() != Touch::Renumbered || self.additions == Additions::Unseen)
    }

    fn sentence(&self) -> String {
        format!("{} {}", rule(self.paragraph.name()), self.in_words())
    }

    fn note(&self, cited: &[&Provision]) -> String {
        let ids = Vec::from_iter(cited.iter().map(|own| &*own.id)).join(", ");
        let task = match self.touch() {
            _ if cited.is_empty() => {
                "No clause cites it. Write one, or say under text_changes what it does".to_owned()
            }
            Touch::Deleted => format!("Check that it is right to repeal {ids}"),
            _ => format!("Hold against it: {ids}"),
        };
        format!("{}. {task}.", self.sentence())
    }

    /// A clause with the paragraph's first amount, percentage or size, in a comment.
    fn example(&self) -> Option<String> {
        let with_test = |figure: &String| {
            let number = figure.trim_start_matches('$').replace(',', "");
            let test = match number.split_once(' ') {
                Some((count, "contracts")) => format!("quantity > {}", count.parse::<u32>().ok()?),
                None if figure.starts_with('$') => format!("price > nbo + {number}"),
                None if figure.ends_with('%') => format!("price > nbo + {number} * nbo"),
                _ => return None,
            };
            let beyond = if test.contains("nbo") {
                " above the national best offer"
            } else {
                ""
            };
            Some((
                format!("A limit buy for more than {figure}{beyond} is rejected."),
                test,
            ))
        };
        let (summary, test) = figures(&self.text.amended()).iter().find_map(with_test)?;
        let cite = yaml(self.paragraph.name());
        let clause = format!(
            "  - id: example\n    cite: {cite}\n    summary: {summary}\n    when:\n      - side is buy\n      - type is limit\n      - {test}\n    then: reject"
        );
        let lead = "  #\n  # This shows a clause's form, with the paragraph's figure. It is no reading of the paragraph. To use it, delete\n  # the `# ` from each of its lines, and make it say what the paragraph does. `rulebook facts` lists the names.\n";
        Some(lead.to_owned() + &commented(&clause))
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
