//! Holds the rows of a workbook, a JSON file or a FIX log as CSV, so that one reader serves every format.

use std::fmt::Write as _;
use std::io::{BufWriter, Write};

use tempfile::SpooledTempFile;

use super::chunks::row_too_long;
use super::{Fault, Input, Syntax};
use crate::error::{Error, Result};
use crate::limits::ROW_BYTES;

pub const SYNTAX: Syntax = Syntax { staged: true, ..Syntax::CSV };

pub struct Stage {
    name: String,
    file: BufWriter<SpooledTempFile>,
    row: String,
}

impl Stage {
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), file: BufWriter::new(Input::scratch()), row: String::new() }
    }

    /// `line` is where the row is in the original.
    pub fn push(
        &mut self,
        line: u64,
        fault: Option<&Fault>,
        cells: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<()> {
        self.row.clear();
        let _ = write!(self.row, "{line},");
        push_cell(&mut self.row, &fault.map(Fault::encoded).unwrap_or_default());
        for cell in cells {
            self.row.push(',');
            push_cell(&mut self.row, cell.as_ref());
        }
        self.row.push('\n');
        if self.row.len() > ROW_BYTES {
            return Err(row_too_long().at(format!("{}:{line}", self.name)));
        }
        self.file.write_all(self.row.as_bytes()).map_err(cannot_stage)
    }

    pub fn finish(self) -> Result<Input> {
        let file = self.file.into_inner().map_err(|error| cannot_stage(error.into_error()))?;
        Input::from_scratch(&self.name, file).map_err(cannot_stage)
    }
}

fn cannot_stage(error: std::io::Error) -> Error {
    Error::from(error).within("cannot write a temporary file")
}

/// Appends one CSV cell, quoted if it must be.
#[inline]
pub fn push_cell(out: &mut String, cell: &str) {
    if !cell
        .bytes()
        .fold(false, |special, byte| special | matches!(byte, b',' | b'"' | b'\n' | b'\r'))
    {
        return out.push_str(cell);
    }
    out.push('"');
    let mut from = 0;
    for quote in memchr::memchr_iter(b'"', cell.as_bytes()) {
        // The quote ends one piece and starts the next, which doubles it.
        out.push_str(&cell[from..=quote]);
        from = quote;
    }
    out.push_str(&cell[from..]);
    out.push('"');
}
