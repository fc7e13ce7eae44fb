//! Writes result rows as an xlsx workbook, with a summary sheet.

use std::borrow::Cow;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use rust_xlsxwriter::{Format, Worksheet, XlsxError};

use super::{Cell, CellSink};
use crate::error::{Error, Result, lowercase_first};

/// Text is stored as text, so no cell can be a formula.
pub struct Workbook {
    book: rust_xlsxwriter::Workbook,
    rows: u32,
    columns: u16,
}

/// Not a `From`, which would make the writer's error type part of the library.
fn unwritable(error: XlsxError) -> Error {
    match error {
        XlsxError::IoError(error) | XlsxError::TempFileError(_, error) => {
            Error::of_temporary_file(error)
        }
        XlsxError::RowColumnLimitError => {
            Error::new("the result has more rows than a sheet holds").with_help("write CSV instead")
        }
        XlsxError::MaxStringLengthExceeded => {
            Error::new("a cell is longer than a sheet allows").with_help("write CSV instead")
        }
        other => Error::new(lowercase_first(&other.to_string())),
    }
}

/// The crate keeps the rows in a temporary file, and panics if it cannot write that.
fn guarded<T>(write: impl FnOnce() -> Result<T, XlsxError>) -> Result<T> {
    let written = catch_unwind(AssertUnwindSafe(write)).map_err(|panic| {
        let message = panic.downcast_ref::<String>().map_or("", String::as_str);
        let code = || {
            message
                .split_once("Os { code: ")?
                .1
                .split(',')
                .next()?
                .parse()
                .ok()
        };
        match code() {
            Some(code) => Error::of_temporary_file(io::Error::from_raw_os_error(code)),
            None => Error::new(format!("cannot write the workbook ({message})")),
        }
    });
    written?.map_err(unwritable)
}

impl Workbook {
    pub fn new() -> Result<Self> {
        Self::empty().map_err(unwritable)
    }

    fn empty() -> Result<Self, XlsxError> {
        let mut book = rust_xlsxwriter::Workbook::new();
        // A fixed date keeps the file the same on every run.
        let created = rust_xlsxwriter::ExcelDateTime::from_ymd(1980, 1, 1)?;
        book.set_properties(&rust_xlsxwriter::DocProperties::new().set_creation_datetime(&created));
        book.add_worksheet_with_constant_memory()?
            .set_name("Orders")?
            .set_freeze_panes(1, 0)?;
        Ok(Self {
            book,
            rows: 0,
            columns: 0,
        })
    }

    /// A row of `summary` that has one cell is a heading or a sentence.
    pub fn finish(mut self, summary: &[Vec<String>], out: &mut (dyn Write + Send)) -> Result<()> {
        Ok(out.write_all(&guarded(|| self.with_summary(summary))?)?)
    }

    fn with_summary(&mut self, summary: &[Vec<String>]) -> Result<Vec<u8>, XlsxError> {
        let last_row = self.rows.saturating_sub(1);
        let orders = self.book.worksheet_from_index(0)?;
        orders.autofilter(0, 0, last_row, self.columns.saturating_sub(1))?;
        let sheet = self.book.add_worksheet().set_name("Summary")?;
        sheet.set_column_range_width(0, 4, 24)?;
        for (cells, row) in summary.iter().zip(0..) {
            for (cell, column) in cells.iter().zip(0..) {
                let plain = cell.replace(',', "");
                let is_count = column > 0
                    && !plain.is_empty()
                    && plain.bytes().all(|byte| byte.is_ascii_digit());
                let text = if is_count { &plain } else { cell };
                write_cell(sheet, row, column, text, is_count)?;
            }
        }
        self.book.save_to_buffer()
    }
}

/// A sheet stores numbers as doubles, which give back any decimal of up to 15 digits exactly. Longer ones stay text.
fn write_cell(
    sheet: &mut Worksheet,
    row: u32,
    column: u16,
    cell: &str,
    is_number: bool,
) -> Result<(), XlsxError> {
    let is_short_decimal = is_number
        && cell.len() <= 15
        && cell
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'.' || byte == b'-');
    match cell.parse::<f64>().ok().filter(|_| is_short_decimal) {
        Some(number) if cell.contains('.') => {
            let format = Format::new().set_num_format("0.00######");
            sheet.write_number_with_format(row, column, number, &format)
        }
        Some(number) => sheet.write_number(row, column, number),
        None => sheet.write_string(row, column, cell),
    }
    .map(drop)
}

impl CellSink for Workbook {
    fn columns(&mut self, names: &[String]) -> Result<()> {
        let sheet = self.book.worksheet_from_index(0).map_err(unwritable)?;
        let bold = Format::new().set_bold();
        for (name, column) in names.iter().zip(0..) {
            let is_wide = |word: &&str| name.contains(word);
            let width = match name.as_str() {
                "reason" | "explanation" => 90,
                _ if ["time", "symbol", "ruleset"].iter().any(is_wide) => 24,
                _ => name.len().clamp(9, 30) as u16 + 4,
            };
            sheet
                .set_column_width(column, width)
                .and_then(|sheet| sheet.write_string_with_format(0, column, name, &bold))
                .map_err(unwritable)?;
            self.columns = column + 1;
        }
        self.rows = 1;
        Ok(())
    }

    fn row(&mut self, cells: &[Cell]) -> Result<()> {
        let sheet = self.book.worksheet_from_index(0).map_err(unwritable)?;
        for (cell, column) in cells.iter().zip(0..) {
            let text = match cell {
                Cell::Text(text) | Cell::Number(text) => Cow::from(text),
                Cell::List(items) => items.join(";").into(),
            };
            if !text.is_empty() {
                let is_number = matches!(cell, Cell::Number(_));
                guarded(|| write_cell(sheet, self.rows, column, &text, is_number))?;
            }
        }
        self.rows += 1;
        Ok(())
    }
}
