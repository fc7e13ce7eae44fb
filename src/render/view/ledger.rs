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
    let names = names(&file.ledger, NAMES_SHOWN);
    with_notes(file, [vec![fields(file)], counts(file), names].concat())
}

fn with_notes(file: &FileRead, lines: Vec<String>) -> impl Iterator<Item = Phrase> {
    let lines = lines.into_iter().map(Phrase::from);
    lines.chain(file.notes.clone())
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
        let guesses = guesses.join(", ");
        lines.push(format!("Columns taken by their names: {guesses}."));
    }
    let mut unused = file.ledger.clone();
    unused.retain(|entry| !entry.fate.is_used());
    for entry in unused.iter().filter(|entry| entry.name.is_none()) {
        let count = counted(entry.count, entry.subject.name());
        lines.push(format!("{count} passed over ({}).", why_and_where(entry)));
    }
    lines.extend(names(&unused, NAMES_IN_SHORT));
    let lead = is_named.then(|| format!("{}: ", file.name));
    let lead = Phrase::from(lead.unwrap_or_default());
    Vec::from_iter(with_notes(file, lines).map(|line| lead.clone() + line))
}

/// "blank, first at line 12".
fn why_and_where(entry: &Entry) -> String {
    let first = if entry.count == 1 { "" } else { "first " };
    match entry.first_line {
        Some(line) => format!("{}, {first}at line {line}", entry.fate.text()),
        None => entry.fate.text().to_owned(),
    }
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
    let mut fields = Vec::from_iter(columns.iter().map(from)).join(", ");
    if fields.is_empty() {
        fields += "no column is read";
    }
    let layout = quoted(&file.layout);
    format!("{} ({}, layout {layout}): {fields}", file.name, file.format)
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
        let total: u64 = entries.iter().map(|entry| entry.count).sum();
        let total = counted(total, subject.name());
        let parts = Vec::from_iter(entries.iter().map(part)).join("; ");
        format!("{total} of {}: {parts}.", file.name)
    };
    subjects.iter().map(line).collect()
}

/// "Columns not read: `a`, `b`."
fn names(ledger: &[Entry], most: usize) -> Vec<String> {
    let mut groups: IndexMap<(Subject, &Fate), Vec<String>> = IndexMap::new();
    for entry in ledger.iter().filter(|entry| !gives_a_field(entry)) {
        if let Some(name) = &entry.name {
            let group = groups.entry((entry.subject, &entry.fate));
            group.or_default().push(quoted(name));
        }
    }
    let line = |((subject, fate), names): (&(Subject, &Fate), &Vec<String>)| {
        let fate = match fate {
            Fate::UsedAs(_) | Fate::Tested => format!("used as {}", fate.text()),
            Fate::NotRead => fate.text().to_owned(),
            Fate::PassedOver(why) => format!("passed over ({why})"),
        };
        let (shown, rest) = names.split_at(names.len().min(most));
        let mut shown = shown.join(", ");
        if !rest.is_empty() {
            shown += &format!(" and {} more", grouped(rest.len()));
        }
        let plural = if names.len() == 1 { "" } else { "s" };
        format!("{}{plural} {fate}: {shown}.", capitalized(subject.name()))
    };
    groups.iter().map(line).collect()
}
