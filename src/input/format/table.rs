//! A file of any format, as named columns and rows that can be read more than once.

use super::{Format, Record, Rows};
use crate::error::{Error, Result};
use crate::input::FileNotice;
use crate::input::ledger::Ledger;
use crate::layout::{Layout, Names, Sample, matches};
use crate::limits::COLUMNS;
use crate::list::distinct;

pub const SAMPLE_ROWS: usize = 1_000;
/// Keeps a sample of long rows within memory.
const SAMPLE_BYTES: usize = 16 << 20;

/// A place that could hold the records: a header in a text file or a sheet, or a key in JSON.
#[derive(Debug, Clone, Default)]
pub struct Heading {
    pub names: Names,
    /// How many different names are known ones.
    pub recognised: usize,
    pub has_needed_columns: bool,
    pub sheet: Option<String>,
    pub key: Option<String>,
    /// The line above it, if that is a title.
    pub title: Option<String>,
    pub first_line: u64,
    pub last_line: u64,
    /// Whether it has the look of a header wherever it stands.
    pub is_surely_a_header: bool,
}

impl Heading {
    /// Whether it is under the layout's key and title.
    pub fn is_in_place(&self, layout: &Layout) -> bool {
        let title = self.title.as_deref().unwrap_or_default();
        let has_key = layout.key.is_none() || self.key.is_none() || layout.key == self.key;
        has_key && layout.section.iter().all(|pattern| matches(pattern, title))
    }

    /// How many of the layout's required columns it lacks.
    pub fn lacking(&self, layout: &Layout) -> usize {
        let required = layout.required().into_iter().map(|(_, name)| name);
        required
            .filter(|name| self.names.find(name).is_none())
            .count()
    }

    pub fn fits(&self, layout: &Layout) -> bool {
        self.is_in_place(layout) && self.lacking(layout) == 0
    }
}

pub struct Table {
    pub format: Format,
    pub rows: Rows,
    pub sample: Sample,
    /// Columns that some of the sections lack.
    pub partial_columns: Vec<usize>,
    pub shape: Shape,
    pub delimiter: Option<u8>,
    /// Whether a count of days starts in 1904, as a workbook can say.
    pub counts_from_1904: bool,
    pub ledger: Ledger,
    /// The responses that stood among the rows.
    pub responses: Option<Box<Self>>,
    /// Whether the orders are known only from their responses.
    pub is_drop_copy: bool,
}

/// What the first rows show of how wide a row should be.
#[derive(Debug, Clone, Copy, Default)]
pub struct Shape {
    /// The most common number of cells. `None` for a format whose cells cannot shift.
    pub usual_width: Option<usize>,
    pub has_short_rows: bool,
    pub always_fills_last_column: bool,
}

impl Table {
    pub fn new(format: Format, rows: Rows, names: Vec<String>, ledger: Ledger) -> Self {
        Self {
            format,
            rows,
            sample: Sample {
                names: Names::new(names),
                ..Sample::default()
            },
            partial_columns: Vec::new(),
            shape: Shape::default(),
            delimiter: None,
            counts_from_1904: false,
            ledger,
            responses: None,
            is_drop_copy: false,
        }
    }

    pub fn name(&self) -> &str {
        &self.rows.input.name
    }

    pub fn names(&self) -> &Names {
        &self.sample.names
    }

    pub fn sample_row(record: &Record<'_>) -> Vec<String> {
        (0..record.len().min(COLUMNS + 1))
            .map(|index| record.shown(index).trim().to_owned())
            .collect()
    }

    pub(super) fn sampled(mut self) -> Result<Self> {
        let rows = &mut self.sample.rows;
        let mut bytes = 0;
        let mut is_last_unended = false;
        self.rows.visit(|record| {
            if record.fault().is_none() {
                rows.push(Self::sample_row(record));
                bytes += record.cells().map(str::len).sum::<usize>();
                bytes += record.len() * size_of::<String>();
                is_last_unended = record.is_unended();
            }
            Ok(rows.len() < SAMPLE_ROWS && bytes < SAMPLE_BYTES)
        })?;
        if self.format.has_header() {
            self.name_further_columns();
        }
        if self.names().len() > COLUMNS {
            return Err(too_many_columns());
        }
        if self.format == Format::Delimited {
            let whole_rows = self.sample.rows.len() - usize::from(is_last_unended);
            self.shape = Shape::of(&self.sample.rows[..whole_rows], self.names().len());
        }
        Ok(self)
    }

    /// Where most rows are wider than the header, the header is what is short. One wide row is more likely broken.
    fn name_further_columns(&mut self) {
        let rows = &self.sample.rows;
        let mut names = self.names().to_vec();
        let named = filled_width(&names);
        let widest = rows.iter().map(|row| filled_width(row)).max().unwrap_or(0);
        let mostly_wider =
            rows.iter().filter(|row| row.len() > names.len()).count() * 2 > rows.len();
        let count = if self.format == Format::Workbook || mostly_wider {
            widest
        } else {
            widest.min(names.len())
        };
        names.resize(count.max(named), String::new());
        for (index, name) in names.iter_mut().enumerate().skip(named) {
            *name = format!("column_{}", index + 1);
        }
        if mostly_wider && widest > named && named > 0 && self.format == Format::Delimited {
            self.ledger.notices.push(FileNotice::WideRows {
                named_columns: named,
            });
        }
        self.sample.names = Names::new(names);
    }
}

impl Shape {
    fn of(rows: &[Vec<String>], columns: usize) -> Self {
        // Rows that end in a delimiter have one more cell, which is empty.
        let count = |width: usize| rows.iter().filter(|row| row.len() == width).count();
        let is_common = |width: &usize| *width > columns && count(*width) * 2 > rows.len();
        let widths = distinct(rows.iter().map(Vec::len));
        let usual = widths.into_iter().find(is_common).unwrap_or(columns);
        let last = |row: &Vec<String>| {
            row.get(columns.saturating_sub(1))
                .is_some_and(|cell| !cell.is_empty())
        };
        Self {
            usual_width: Some(usual),
            has_short_rows: rows.iter().any(|row| (2..columns).contains(&row.len())),
            always_fills_last_column: rows.iter().filter(|row| row.len() == usual).all(last),
        }
    }
}

pub fn too_many_columns() -> Error {
    Error::new(format!(
        "the file has more columns than the limit of {COLUMNS}"
    ))
}

/// Without the empty cells at its end.
pub fn filled_width(cells: &[String]) -> usize {
    let last = cells.iter().rposition(|cell| !cell.trim().is_empty());
    last.map_or(0, |last| last + 1)
}
