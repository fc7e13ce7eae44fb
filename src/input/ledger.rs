//! Accounts for each line, column, sheet, key and tag of a file: used as what, or passed over and why.

use std::borrow::Cow;

use indexmap::IndexMap;
use serde::Serialize;

use super::{Fault, FileNotice};
use crate::error::Error;
use crate::notice::Notice;
use crate::ruleset::named;
use crate::setting::{Phrase, phrase};
use crate::tally::{Least, Merge, tally};

const ERRORS_KEPT: usize = 5;
/// Past this many named entries of one subject, the rest are counted together.
const MOST_NAMES: usize = 2_000;

named! {
    /// What an entry counts or names.
    Subject {
        Line = "line",
        Row = "row",
        Record = "record",
        Message = "message",
        Column = "column",
        Sheet = "sheet",
        Key = "key",
        Tag = "tag",
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Fate {
    UsedAs(String),
    PassedOver(String),
    /// A column that gives no field, and that a layout tests.
    Tested,
    /// A column for which the layout gives no reason.
    NotRead,
}

impl Fate {
    pub fn used(what: impl Into<String>) -> Self {
        Self::UsedAs(what.into())
    }

    pub fn passed(why: impl Into<String>) -> Self {
        Self::PassedOver(why.into())
    }

    pub fn is_used(&self) -> bool {
        matches!(self, Self::UsedAs(_) | Self::Tested)
    }

    /// As what, or why not.
    pub fn text(&self) -> &str {
        match self {
            Self::UsedAs(text) | Self::PassedOver(text) => text,
            Self::Tested => "a test of what each row is",
            Self::NotRead => "not read",
        }
    }
}

impl Serialize for Fate {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let key = match self.is_used() {
            true => "used_as",
            false => "passed_over",
        };
        out.collect_map([(key, self.text())])
    }
}

#[derive(Debug, Clone, Serialize)]
pub struct Entry {
    pub subject: Subject,
    /// Of a column, a sheet, a key or a tag.
    pub name: Option<String>,
    #[serde(flatten)]
    pub fate: Fate,
    pub count: u64,
    pub first_line: Option<u64>,
}

#[derive(Debug, Clone, Default)]
pub struct Ledger {
    entries: IndexMap<(Subject, Option<String>, Fate), Seen>,
    /// What was assumed or worked out.
    pub notes: Vec<Phrase>,
    pub notices: Vec<FileNotice>,
    /// What stops a run.
    pub doubts: Vec<Error>,
}

/// How often, and first where.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Seen {
    pub count: u64,
    pub first_line: Option<u64>,
}

impl Seen {
    pub fn at(line: u64) -> Self {
        Self::lines(line..line + 1)
    }

    pub fn lines(lines: std::ops::Range<u64>) -> Self {
        Self {
            count: lines.end - lines.start,
            first_line: Some(lines.start),
        }
    }

    pub fn unplaced(count: u64) -> Self {
        let first_line = None;
        Self { count, first_line }
    }
}

impl Merge for Seen {
    fn merge(&mut self, other: Self) {
        self.count += other.count;
        self.first_line = self.first_line.into_iter().chain(other.first_line).min();
    }
}

tally! {
    /// The lines on which no record starts.
    #[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
    pub struct Passed {
        pub blank: Seen,
        /// Within a quoted cell.
        pub continued: Seen,
    }
}

impl Ledger {
    pub fn count(&mut self, subject: Subject, fate: Fate, seen: Seen) {
        if seen.count == 0 {
            return;
        }
        let mut key = (subject, None, fate);
        if self.entries.len() > 2 * MOST_NAMES
            && !self.entries.contains_key(&key)
            && matches!(key.2, Fate::PassedOver(_))
        {
            key.2 = Fate::passed("for reasons too many to list");
        }
        self.entries.entry(key).or_default().merge(seen);
    }

    pub fn name(&mut self, subject: Subject, name: &str, fate: Fate) {
        let is_full = self.entries.len() > MOST_NAMES && subject != Subject::Column;
        let name = if is_full { "..." } else { name };
        let key = (subject, Some(name.to_owned()), fate);
        self.entries.insert(key, Seen::unplaced(1));
    }

    /// Adds what a pass did with the rows. `used_as` names those that it took.
    pub fn add_rows(&mut self, subject: Subject, used_as: &str, rows: &RowTally) {
        self.count(subject, Fate::used(used_as), Seen::unplaced(rows.used));
        for (reason, seen) in &rows.skipped {
            self.count(subject, Fate::passed(reason.clone()), *seen);
        }
        self.count(subject, Fate::passed("unreadable"), rows.errors);
        self.add_passed(subject, rows.passed);
    }

    pub fn add_passed(&mut self, subject: Subject, passed: Passed) {
        self.count(subject, Fate::passed("blank"), passed.blank);
        let fate = Fate::used("the rest of a quoted cell");
        self.count(subject, fate, passed.continued);
    }

    pub fn entries(&self) -> Vec<Entry> {
        let entries = self.entries.clone().into_iter();
        let entries = entries.map(|((subject, name, fate), seen)| Entry {
            subject,
            name,
            fate,
            count: seen.count,
            first_line: seen.first_line,
        });
        entries.collect()
    }
}

tally! {
    /// What one thread did with its rows.
    #[derive(Debug, Clone, Default)]
    pub struct RowTally {
        pub used: u64,
        pub skipped: std::collections::BTreeMap<Cow<'static, str>, Seen>,
        pub errors: Seen,
        /// With their lines.
        pub first_errors: Least<(u64, Phrase), ERRORS_KEPT, true>,
        pub passed: Passed,
        /// Rows with fewer cells than the others.
        pub short: Seen,
        /// Rows that were taken for options, though their symbols cannot be read as series.
        pub without_series: Seen,
        /// The first thing that showed the file to be misread.
        pub stop: Option<Error>,
    }
}

/// A pass ends at the first stop, so no two meet.
impl Merge for Option<Error> {
    fn merge(&mut self, other: Self) {
        *self = self.take().or(other);
    }
}

impl RowTally {
    pub fn count_fault(&mut self, line: u64, fault: &Fault) {
        match fault {
            Fault::Skipped(reason) => {
                let seen = self.skipped.entry(reason.clone()).or_default();
                seen.merge(Seen::at(line));
            }
            Fault::Error(cause) => {
                self.errors.merge(Seen::at(line));
                if self.first_errors.has_room(|(last, _)| line <= *last) {
                    self.first_errors.offer((line, cause.one_line()));
                }
            }
            Fault::Stop(error) => drop(self.stop.get_or_insert_with(|| error.clone())),
        }
    }

    pub fn total(&self) -> u64 {
        self.used + self.errors.count + self.skipped.values().map(|seen| seen.count).sum::<u64>()
    }

    pub fn first_errors(&self) -> Vec<Phrase> {
        let placed =
            |(line, cause): &(u64, Phrase)| phrase![format!("line {line}: "), cause.clone()];
        self.first_errors.0.iter().map(placed).collect()
    }

    pub fn check(&self) -> Result<(), Error> {
        self.stop.clone().map_or(Ok(()), Err)
    }
}

/// How one file was read, as a summary gives it.
#[derive(Debug, Clone, Serialize)]
pub struct FileRead {
    pub name: String,
    pub format: &'static str,
    /// A built-in layout's name, a file's, or `guess`.
    pub layout: String,
    #[serde(skip)]
    pub is_guessed: bool,
    /// What each column was taken for: field to header.
    pub columns: IndexMap<String, String>,
    pub ledger: Vec<Entry>,
    pub notes: Vec<Phrase>,
    #[serde(skip)]
    pub notices: Vec<Notice>,
}
