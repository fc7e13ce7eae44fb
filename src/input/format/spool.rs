//! Holds typed rows in memory or a nameless file, so that a workbook, JSON or a FIX log is parsed once and can then
//! be read in chunks like delimited text.
//!
//! A row is its length, its line, a byte for an unended line, its fault, and its cells. Each of the last two is a byte
//! for its kind, a length, and text.

use std::io::{BufWriter, Write};

use tempfile::SpooledTempFile;

use super::{CellKind, RecordBuffer, Rows};
use crate::error::{Error, Result};
use crate::input::{Fault, Input};
use crate::limits::ROW_BYTES;

const LENGTH: usize = size_of::<u32>();

pub struct Spool {
    name: String,
    file: BufWriter<SpooledTempFile>,
    frame: Vec<u8>,
}

impl Spool {
    pub fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            file: BufWriter::new(Input::scratch()),
            frame: Vec::new(),
        }
    }

    /// `is_unended` if the file ends within the row's line.
    pub fn push<'c>(
        &mut self,
        line: u64,
        fault: Option<&Fault>,
        is_unended: bool,
        cells: impl IntoIterator<Item = (CellKind, &'c str)>,
    ) -> Result<()> {
        let frame = &mut self.frame;
        frame.clear();
        frame.extend(line.to_le_bytes());
        frame.push(u8::from(is_unended));
        let mut push = |kind: u8, text: &str| {
            frame.push(kind);
            frame.extend(length_of(text.as_bytes()));
            frame.extend(text.as_bytes());
        };
        match fault {
            None => push(0, ""),
            Some(Fault::Skipped(reason)) => push(1, reason),
            Some(Fault::Error(cause)) => push(2, &cause.one_line()),
            Some(Fault::Stop(error)) => return Err(error.clone()),
        }
        cells
            .into_iter()
            .for_each(|(kind, text)| push(kind as u8, text));
        // A list in JSON stands both whole and by its keys.
        if frame.len() > 3 * ROW_BYTES {
            return Err(row_too_long().at_line(&self.name, line));
        }
        self.file
            .write_all(&length_of(frame))
            .and_then(|()| self.file.write_all(frame))
            .map_err(Error::of_temporary_file)
    }

    /// For a row that was never a line of text, and so has not been measured.
    pub fn check_length<'c>(&self, line: u64, cells: impl Iterator<Item = &'c str>) -> Result<()> {
        match cells.map(str::len).sum::<usize>() > ROW_BYTES {
            true => Err(row_too_long().at_line(&self.name, line)),
            false => Ok(()),
        }
    }

    /// A row whose cells are all text.
    pub fn push_texts<'c>(
        &mut self,
        line: u64,
        fault: Option<Fault>,
        cells: impl IntoIterator<Item = &'c str>,
    ) -> Result<()> {
        let cells = cells.into_iter().map(|text| (CellKind::Text, text));
        self.push(line, fault.as_ref(), false, cells)
    }

    pub fn finish(self) -> Result<Rows> {
        let file = self.file.into_inner().map_err(|error| error.into_error());
        let input = file.and_then(|file| Input::from_scratch(&self.name, file));
        Ok(Rows::new(input.map_err(Error::of_temporary_file)?, None))
    }
}

pub fn row_too_long() -> Error {
    let limit = ROW_BYTES >> 20;
    Error::new(format!("the row is longer than the limit of {limit} MiB"))
}

fn length_of(bytes: &[u8]) -> [u8; LENGTH] {
    u32::try_from(bytes.len()).unwrap_or(u32::MAX).to_le_bytes()
}

/// A counted run of bytes, and what follows it.
fn split_counted(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (length, rest) = bytes.split_first_chunk::<LENGTH>()?;
    rest.split_at_checked(u32::from_le_bytes(*length) as usize)
}

/// Just past the last whole row.
pub fn last_row_end(bytes: &[u8]) -> Option<usize> {
    let rests = std::iter::successors(split_counted(bytes), |(_, rest)| split_counted(rest));
    rests.last().map(|(_, rest)| bytes.len() - rest.len())
}

/// Moves the first row of `bytes` into `buffer`, and returns its line.
#[inline(never)]
pub fn take_row(bytes: &mut &[u8], buffer: &mut RecordBuffer) -> Option<u64> {
    let (frame, rest) = split_counted(bytes)?;
    *bytes = rest;
    let (line, frame) = frame.split_first_chunk()?;
    let (is_unended, mut frame) = frame.split_first()?;
    let mut parts = std::iter::from_fn(|| {
        let (kind, rest) = frame.split_first()?;
        let (text, rest) = split_counted(rest)?;
        frame = rest;
        Some((*kind, str::from_utf8(text).ok()?))
    });
    buffer.clear();
    buffer.extras.is_unended = *is_unended != 0;
    buffer.extras.fault = match parts.next()? {
        (0, _) => None,
        (1, reason) => Some(Fault::Skipped(reason.to_owned().into())),
        (_, cause) => Some(Fault::error(cause)),
    };
    for (kind, text) in parts {
        buffer.push(*CellKind::ALL.get(usize::from(kind))?, text);
    }
    Some(u64::from_le_bytes(*line))
}
