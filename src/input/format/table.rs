//! A file of any format, as named columns and rows that can be read more than once.

use super::{Chunk, Chunks, Format, Record, Syntax};
use crate::error::{Error, Result};
use crate::input::ledger::Ledger;
use crate::input::ledger::Passed;
use crate::input::{FileNotice, Input};
use crate::layout::{Names, Sample};
use crate::limits::COLUMNS;
use crate::tally::Merge;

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

#[derive(Clone)]
pub struct Rows {
    pub input: Input,
    /// `None` for a spool.
    pub syntax: Option<Syntax>,
    /// Earlier lines are not visited.
    pub first_line: u64,
}

impl Rows {
    pub fn new(input: Input, syntax: Option<Syntax>) -> Self {
        Self {
            input,
            syntax,
            first_line: 0,
        }
    }

    /// Starts a pass. A pipe can be read again unless this is the `last`.
    pub fn chunks(&self, last: bool) -> Result<Chunks> {
        let reader = match self.syntax {
            Some(_) => self.input.text(last),
            None => self.input.open(last).map_err(Error::from),
        };
        let reader = reader.map_err(self.input.fault())?;
        let name = &self.input.name;
        Ok(Chunks::new(
            name,
            reader,
            self.syntax,
            self.first_line,
            Chunks::SIZE,
        ))
    }

    /// Reads rows on this thread while `visit` returns true. Returns what was passed, if it got to the end.
    pub fn visit(
        &self,
        mut visit: impl FnMut(&Record<'_>) -> Result<bool>,
    ) -> Result<Option<Passed>> {
        let mut chunks = self.chunks(false)?;
        let mut chunk = Chunk::default();
        let mut passed = Passed::default();
        let mut wanted = Ok(true);
        while chunks.next_into(&mut chunk)? {
            passed.merge(chunk.each_record(|record| {
                if matches!(wanted, Ok(true)) {
                    wanted = visit(record);
                }
            }));
            if !wanted.clone()? {
                return Ok(None);
            }
        }
        Ok(Some(passed))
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
                bytes += record
                    .cells()
                    .map(|cell| cell.len() + size_of::<String>())
                    .sum::<usize>();
                is_last_unended = record.is_unended();
            }
            Ok(rows.len() < SAMPLE_ROWS && bytes < SAMPLE_BYTES)
        })?;
        if matches!(self.format, Format::Delimited | Format::Workbook) {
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
        let widths =
            crate::list::distinct(rows.iter().map(Vec::len).filter(|width| *width > columns));
        let common = widths
            .into_iter()
            .find(|width| count(*width) * 2 > rows.len());
        let usual = common.unwrap_or(columns);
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
