//! How a file was read, printed from its ledger.

use indexmap::IndexMap;

use crate::error::quoted;
use crate::input::{Entry, Fate, FileRead, Subject};
use crate::setting::Phrase;
use crate::words::{capitalized, counted, fold, grouped};

/// JSON has them all.
const NAMES_SHOWN: usize = 60;
const NAMES_IN_SHORT: usize = 8;

/// What each field came from, what became of each line, what was passed over, and what was assumed.
pub fn lines(file: &FileRead) -> impl Iterator<Item = Phrase> {
    let lines = [
        vec![fields(file)],
        counts(file),
        names(&file.ledger, NAMES_SHOWN),
    ]
    .concat();
    lines
        .into_iter()
        .map(Phrase::from)
        .chain(file.notes.clone())
}

/// Only what was passed over or guessed. `is_named` where the reader must be told which file it is.
pub fn left_out_or_assumed(file: &FileRead, is_named: bool) -> Vec<Phrase> {
    let guess = |entry: &Entry| match (&entry.fate, &entry.name) {
        (Fate::UsedAs(field), Some(name)) if gives_a_field(entry) && fold(name) != fold(field) => {
            Some(format!("{} as {field}", quoted(name)))
        }
        _ => None,
    };
    let guesses = Vec::from_iter(file.ledger.iter().filter_map(guess));
    let mut lines = Vec::new();
    if !file.is_guessed {
        lines.push(format!("Read by the layout {}.", quoted(&file.layout)));
    } else if !guesses.is_empty() {
        lines.push(format!(
            "Columns taken by their names: {}.",
            guesses.join(", ")
        ));
    }
    let unused: Vec<Entry> = file
        .ledger
        .iter()
        .filter(|entry| !entry.fate.is_used())
        .cloned()
        .collect();
    for entry in unused.iter().filter(|entry| entry.name.is_none()) {
        lines.push(format!(
            "{} passed over ({}).",
            counted(entry.count, entry.subject.name()),
            why_and_where(entry)
        ));
    }
    lines.extend(names(&unused, NAMES_IN_SHORT));
    let lead = if is_named {
        format!("{}: ", file.name)
    } else {
        String::new()
    };
    let lines = lines
        .into_iter()
        .map(Phrase::from)
        .chain(file.notes.clone());
    lines
        .map(|line| Phrase::from(lead.as_str()) + line)
        .collect()
}

/// "blank, first at line 12".
fn why_and_where(entry: &Entry) -> String {
    let first = if entry.count == 1 { "" } else { "first " };
    let line = entry
        .first_line
        .map(|line| format!(", {first}at line {line}"));
    format!("{}{}", entry.fate.text(), line.unwrap_or_default())
}

fn gives_a_field(entry: &Entry) -> bool {
    entry.subject == Subject::Column && matches!(entry.fate, Fate::UsedAs(_))
}

fn fields(file: &FileRead) -> String {
    let mut columns: IndexMap<&str, Vec<&str>> = IndexMap::new();
    for entry in file.ledger.iter().filter(|entry| gives_a_field(entry)) {
        if let (Fate::UsedAs(field), Some(name)) = (&entry.fate, &entry.name) {
            columns.entry(field).or_default().push(name);
        }
    }
    let from = |(field, names): (&&str, &Vec<&str>)| match names[..] {
        [only] if only == *field => only.to_owned(),
        _ => {
            let names: Vec<String> = names.iter().copied().map(quoted).collect();
            format!("{field} from {}", names.join(" or "))
        }
    };
    let fields: Vec<String> = columns.iter().map(from).collect();
    let fields = if fields.is_empty() {
        "no column is read".to_owned()
    } else {
        fields.join(", ")
    };
    format!(
        "{} ({}, layout {}): {fields}",
        file.name,
        file.format,
        quoted(&file.layout)
    )
}

/// "12 lines of orders.csv: 1 used as the header; 10 used as an order; 1 passed over (blank, line 12)".
fn counts(file: &FileRead) -> Vec<String> {
    let mut subjects: IndexMap<Subject, Vec<&Entry>> = IndexMap::new();
    for entry in file.ledger.iter().filter(|entry| entry.name.is_none()) {
        subjects.entry(entry.subject).or_default().push(entry);
    }
    let part = |entry: &&Entry| {
        let count = grouped(entry.count);
        match entry.fate.is_used() {
            true => format!("{count} used as {}", entry.fate.text()),
            false => format!("{count} passed over ({})", why_and_where(entry)),
        }
    };
    let line = |(subject, entries): (&Subject, &Vec<&Entry>)| {
        let total = counted(
            entries.iter().map(|entry| entry.count).sum::<u64>(),
            subject.name(),
        );
        format!(
            "{total} of {}: {}.",
            file.name,
            entries.iter().map(part).collect::<Vec<_>>().join("; ")
        )
    };
    subjects.iter().map(line).collect()
}

/// "Columns not read: `a`, `b`."
fn names(ledger: &[Entry], most: usize) -> Vec<String> {
    let mut groups: IndexMap<(Subject, &Fate), Vec<String>> = IndexMap::new();
    for entry in ledger.iter().filter(|entry| !gives_a_field(entry)) {
        if let Some(name) = &entry.name {
            groups
                .entry((entry.subject, &entry.fate))
                .or_default()
                .push(quoted(name));
        }
    }
    let line = |((subject, fate), names): (&(Subject, &Fate), &Vec<String>)| {
        let fate = match fate {
            Fate::UsedAs(_) | Fate::Tested => format!("used as {}", fate.text()),
            Fate::NotRead => fate.text().to_owned(),
            Fate::PassedOver(why) => format!("passed over ({why})"),
        };
        let (shown, rest) = names.split_at(names.len().min(most));
        let more = if rest.is_empty() {
            String::new()
        } else {
            format!(" and {} more", grouped(rest.len()))
        };
        let plural = if names.len() == 1 { "" } else { "s" };
        format!(
            "{}{plural} {fate}: {}{more}.",
            capitalized(subject.name()),
            shown.join(", ")
        )
    };
    groups.iter().map(line).collect()
}
