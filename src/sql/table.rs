//! The table's columns, chosen as `replay` chooses a file's, and their cells as words and numbers.

use super::dialect::{Dialect, Type, as_text};
use super::logic::{NULL, all, case, constant, not};
use super::stages::Stages;
use crate::error::{Error, Result, quoted};
use crate::fact::Schema;
use crate::input::FileReading;
use crate::layout::{BoundSource, Field, Form, Vocabulary};

const EXACT_TYPES: &str = "(?i)^(decimal[(][0-9]+,[0-8][)]|[a-z]*int|integer)$";

pub struct Table<'a> {
    pub reading: &'a FileReading<'a>,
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
    /// Refuses a column whose name cannot be quoted. A built-in layout has rules for spellings and for rows to skip,
    /// which a query does not apply, so that is refused too.
    pub fn check(reading: &FileReading<'_>, dialect: Dialect) -> Result<()> {
        if !reading.file.is_guess() {
            let layout = quoted(reading.file.name());
            let cause =
                format!("these are the columns of the layout {layout}, which a query cannot apply");
            return Err(Error::new(cause).with_help("`rulebook replay` reads such files; or make a view of the single option orders, with the plain columns"));
        }
        let column = |field: &Field| reading.plan.sources_of(*field).next()?.column();
        let read = reading.plan.fields.iter().filter_map(column);
        let mut used = read.chain(reading.assumptions.iter().map(|one| one.column));
        used.try_for_each(|column| dialect.name(&reading.table.names()[column]).map(drop))
    }

    fn source(&self, field: Field) -> Option<&BoundSource> {
        self.reading.plan.sources_of(field).next()
    }

    pub fn quoted(&self, column: usize) -> String {
        self.dialect.enclosed(&self.reading.table.names()[column])
    }

    pub fn column(&self, field: Field) -> Option<String> {
        Some(self.quoted(self.source(field)?.column()?))
    }

    /// The trimmed cell, which is empty if the field has no column.
    pub fn text(&self, field: Field) -> String {
        let cell = self.column(field).map(|column| trimmed(&column));
        cell.unwrap_or_else(|| self.dialect.text(""))
    }

    pub fn is_fill_price(&self, field: Field) -> bool {
        matches!(self.source(field), Some(source) if source.is(Form::FillPrice))
    }

    /// NULL for a cell that is no plain number, or that has more places than `replay` reads.
    pub fn number(&self, field: Field, cell: &str) -> String {
        let dialect = self.dialect;
        let shift = self.source(field).map_or(0, |source| source.shift);
        let scaled = |value: String| match shift.checked_sub(1) {
            Some(zeros) => format!("{value} * 0.{}1", "0".repeat(zeros as usize)),
            None => value,
        };
        let cast = |value: &str, kind: &str| format!("TRY_CAST({value} AS {kind})");
        let exact = |value: &str| match shift {
            0 => cast(value, self.decimal),
            _ => cast(&scaled(cast(value, "DECIMAL(24, 8)")), self.decimal),
        };
        let checked = |value: &str| {
            let unrounded = scaled(cast(value, "DOUBLE"));
            let exact = exact(value);
            if self.is_fill_price(field) {
                return exact;
            }
            let cents = format!("round({unrounded}, 2)");
            let is_single = format!("abs({unrounded} - {}) < 1e-12", in_single_precision(&cents));
            let arms = [
                (format!("abs({unrounded} - {exact}) < 5e-10"), exact),
                (is_single, cast(&cents, self.decimal)),
            ];
            case(arms, NULL)
        };
        let is_plain = dialect.matches(&as_text(cell), "^ *-?[0-9.]+([eE][-+]?[0-9]+)? *$");
        let is_exact = dialect.matches(&format!("typeof({cell})"), EXACT_TYPES);
        let is_word = all([dialect.has_type(cell, Type::Wordy), not(&is_plain)]);
        let arms = [
            (all([constant(shift == 0), is_exact]), exact(cell)),
            (is_word, NULL.to_owned()),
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

    pub fn is_blank(&self, cell: &str) -> String {
        self.is_among(&folded(cell), self.vocabulary.blanks())
    }
}

/// Whole cents that were printed in single precision are those cents. The float only tells them, and is never the result.
pub fn without_residue(number: &str) -> String {
    let cents = format!("round({number}, 2)");
    let single = format!(
        "TRY_CAST({} AS DECIMAL(24, 14))",
        in_single_precision(&cents)
    );
    let printed = [4, 5, 6, 7, 8]
        .map(|places| format!("round({single}, {places})"))
        .join(",\n  ");
    let arms = [
        (format!("{number} = round({number}, 3)"), number.to_owned()),
        (
            format!("{number} < 100000 AND {number} IN ({printed})"),
            cents,
        ),
    ];
    case(arms, number)
}

fn in_single_precision(number: &str) -> String {
    format!("CAST(TRY_CAST(CAST({number} AS DOUBLE) AS FLOAT) AS DOUBLE)")
}

pub fn trimmed(cell: &str) -> String {
    format!("trim(coalesce({}, ''))", as_text(cell))
}

/// Lower case, with `_` for a space or a hyphen, and empty for NULL.
pub fn folded(cell: &str) -> String {
    let text = trimmed(cell);
    format!("replace(replace(lower({text}), ' ', '_'), '-', '_')")
}
