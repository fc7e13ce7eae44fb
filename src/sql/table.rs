//! The table's columns, chosen as `replay` chooses a file's, and their cells as words and numbers.

use super::dialect::{Dialect, Type, as_text};
use super::logic::{all, case, constant, not};
use super::stages::Stages;
use crate::error::{Error, Result, quoted};
use crate::fact::Schema;
use crate::input::Reading;
use crate::layout::{Assumption, BoundSource, Field, Form, Origin, Vocabulary};

pub struct Table<'a> {
    pub reading: &'a Reading<'a>,
    pub schema: &'a Schema,
    pub vocabulary: &'static Vocabulary,
    pub dialect: Dialect,
    pub stages: &'a Stages,
    /// As it stands after FROM.
    pub name: &'a str,
    /// The SQL type of numbers.
    pub decimal: &'a str,
}

impl Table<'_> {
    /// A built-in layout has rules for spellings and for rows to skip, which a query does not apply.
    pub fn check(reading: &Reading<'_>) -> Result<()> {
        match reading.file.origin {
            Origin::Guessed => Ok(()),
            _ => Err(Error::new(format!("these are the columns of the layout {}, which a query cannot apply", quoted(reading.file.name())))
                .with_help("`rulebook replay` reads such files; or make a view of the single option orders, with the plain columns")),
        }
    }

    fn source(&self, field: Field) -> Option<&BoundSource> {
        self.reading.plan.sources_of(field).next()
    }

    fn quoted(&self, column: usize) -> Result<String> {
        self.dialect.name(&self.reading.table.names()[column])
    }

    pub fn column(&self, field: Field) -> Result<Option<String>> {
        let column = self.source(field).and_then(BoundSource::column);
        column.map(|column| self.quoted(column)).transpose()
    }

    /// The trimmed cell, which is empty if the field has no column.
    pub fn text(&self, field: Field) -> Result<String> {
        Ok(self
            .column(field)?
            .map_or(self.dialect.text(""), |column| trimmed(&column)))
    }

    pub fn tested(&self, assumption: &Assumption) -> Result<String> {
        self.quoted(assumption.column)
    }

    pub fn is_fill_price(&self, field: Field) -> bool {
        self.source(field)
            .is_some_and(|source| source.is(Form::FillPrice))
    }

    /// NULL for a cell that is no plain number, or that has more places than `replay` reads.
    pub fn number(&self, field: Field, cell: &str) -> String {
        let dialect = self.dialect;
        let shift = self
            .source(field)
            .and_then(|source| source.stated.divide_by)
            .map_or(0, u64::ilog10);
        let scaled = |value: String| match shift.checked_sub(1) {
            Some(zeros) => format!("{value} * 0.{}1", "0".repeat(zeros as usize)),
            None => value,
        };
        let exact = |value: &str| match shift {
            0 => format!("TRY_CAST({value} AS {})", self.decimal),
            _ => format!(
                "TRY_CAST({} AS {})",
                scaled(format!("TRY_CAST({value} AS DECIMAL(24, 8))")),
                self.decimal
            ),
        };
        let checked = |value: &str| {
            let unrounded = scaled(format!("TRY_CAST({value} AS DOUBLE)"));
            match self.is_fill_price(field) {
                true => exact(value),
                false => format!(
                    "CASE WHEN abs({unrounded} - {0}) < 5e-10\n  THEN {0} END",
                    exact(value)
                ),
            }
        };
        let is_plain = dialect.matches(&as_text(cell), "^ *-?[0-9.]+([eE][-+]?[0-9]+)? *$");
        let is_exact = dialect.matches(
            &format!("typeof({cell})"),
            "(?i)^(decimal[(][0-9]+,[0-8][)]|[a-z]*int|integer)$",
        );
        let arms = [
            (all([constant(shift == 0), is_exact]), exact(cell)),
            (
                all([dialect.has_type(cell, Type::Wordy), not(&is_plain)]),
                "NULL".to_owned(),
            ),
            // Through its text, or 1.2 would become 1.20000005.
            (dialect.has_type(cell, Type::Float), checked(&as_text(cell))),
        ];
        case(arms, &checked(cell))
    }

    /// Whether what `folded` gives is one of the words.
    pub fn is_among<'w>(&self, folded: &str, words: impl IntoIterator<Item = &'w str>) -> String {
        let spelled = |word: &str| word.to_lowercase().replace([' ', '-'], "_");
        self.dialect.among(folded, words.into_iter().map(spelled))
    }

    pub fn is_blank(&self, folded: &str) -> String {
        self.is_among(folded, self.vocabulary.blanks())
    }
}

pub fn trimmed(cell: &str) -> String {
    format!("trim(coalesce({}, ''))", as_text(cell))
}

/// Lower case, with `_` for a space or a hyphen, and empty for NULL.
pub fn folded(cell: &str) -> String {
    format!(
        "replace(replace(lower({}), ' ', '_'), '-', '_')",
        trimmed(cell)
    )
}
