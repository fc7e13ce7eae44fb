//! A query as named stages, each of which adds columns to the one before.

use std::cell::RefCell;
use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::dialect::{Dialect, comment};

/// Begins every name that the query makes, to keep clear of the table's own.
pub const PREFIX: &str = "rb_";

/// A stage's columns may read those of the stages before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Cells,
    Dates,
    Joined,
    Split,
    Parts,
    Given,
    Facts,
    Version,
    Clauses,
    Outcomes,
    Trials,
}

impl Stage {
    fn purpose(self) -> &'static str {
        match self {
            Self::Cells => "Cells as numbers, times and lower-case words, whatever their types.",
            Self::Dates => "Dates that were stored with a zone, as days.",
            Self::Joined => "What several cells give together.",
            Self::Split => "The parts of each text.",
            Self::Parts => "What those parts mean.",
            Self::Given => "What each row gives. NULL is not given, and ? is an unknown value.",
            Self::Facts => "Facts with their defaults. NULL is a missing fact.",
            Self::Version => "The version that decides each row. NULL is an error.",
            Self::Clauses => {
                "Whether each clause holds. NULL means that a missing fact leaves it open."
            }
            Self::Outcomes => "What the clauses come to.",
            Self::Trials => "What other values of the facts would change.",
        }
    }
}

#[derive(Default)]
pub struct Stages {
    lines: RefCell<BTreeMap<Stage, Vec<String>>>,
    made: RefCell<IndexSet<String>>,
}

impl Stages {
    /// Adds a column, and returns its name.
    pub fn column(&self, stage: Stage, name: &str, value: &str) -> String {
        self.noted(stage, name, "", value)
    }

    pub fn noted(&self, stage: Stage, name: &str, note: &str, value: &str) -> String {
        let base = name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        let base = format!("{PREFIX}{}", base.to_lowercase());
        let mut name = base.clone();
        let mut number = 1;
        while !self.made.borrow_mut().insert(name.clone()) {
            number += 1;
            name = format!("{base}_{number}");
        }
        let column = match note {
            "" => format!("{value} AS {name}"),
            _ => format!("{}\n{value} AS {name}", comment(note)),
        };
        let mut lines = self.lines.borrow_mut();
        lines.entry(stage).or_default().push(column);
        name
    }

    /// The table's own columns, some of them `renamed`, and then `results`: pairs of a name and a value.
    ///
    /// New columns always stand first, since that is the one of two namesakes that DuckDB reads.
    pub fn finish(
        &self,
        dialect: Dialect,
        table: &str,
        renamed: &[(String, String)],
        results: &[(String, String)],
    ) -> String {
        let mut source = table.to_owned();
        let mut steps = Vec::new();
        let mut step = |name: &str, purpose: &str, columns: Vec<String>| {
            let columns = columns.join(",\n").replace('\n', "\n    ");
            let from = std::mem::replace(&mut source, format!("{PREFIX}step_{name}"));
            steps.push(format!(
                "{}\n{source} AS (\n  SELECT\n    {columns}\n  FROM {from}\n)",
                comment(purpose)
            ));
        };
        for (stage, mut columns) in self.lines.take() {
            columns.push("*".to_owned());
            let name = format!("{stage:?}").to_lowercase();
            step(&name, stage.purpose(), columns);
        }
        let named = |(name, value): &(String, String)| format!("{value} AS {name}");
        let dropped = renamed.iter().map(|(_, column)| column.clone());
        let mut columns = Vec::from_iter(results.iter().map(named));
        columns.push(dialect.all_but(dropped.chain(self.made.take())));
        columns.extend(renamed.iter().map(named));
        let purpose = "The results, beside the table's own columns.";
        step("results", purpose, columns);
        let names: Vec<String> = results.iter().map(|(name, _)| name.clone()).collect();
        format!(
            "WITH\n{}\n\nSELECT {}, {}\nFROM {source}\n",
            steps.join(",\n\n"),
            dialect.all_but(names.clone()),
            names.join(", ")
        )
    }
}
