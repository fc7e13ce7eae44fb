//! Splits delimited text into records and cells.
//!
//! A quote opens a cell only at the cell's start, and only if the cell is properly closed. A stray quote is therefore
//! text, and cannot swallow the rows after it.

use std::ops::Range;

use memchr::{memchr, memchr_iter, memchr3};
use wide::u8x16;

use crate::fact::Short;
use crate::limits::ROW_BYTES;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Syntax {
    pub delimiter: u8,
    /// The byte that counts lines. Either kind of line end closes a record.
    pub newline: u8,
    /// Whether each record starts with its original line and its fault, as converted formats do.
    pub staged: bool,
}

impl Syntax {
    pub const CSV: Self = Self { delimiter: b',', newline: b'\n', staged: false };

    /// Whether only padding lies between `at` and the start of its cell.
    pub fn starts_cell(self, bytes: &[u8], at: usize) -> bool {
        bytes[..at].iter().rfind(|byte| **byte != b' ').is_none_or(|byte| self.ends_cell(*byte))
    }

    fn ends_cell(self, byte: u8) -> bool {
        byte == self.delimiter || byte == b'\n' || byte == b'\r'
    }

    /// Follows the quote at `open` to the end of its cell.
    pub fn quoted(self, bytes: &[u8], open: usize) -> Quoted {
        let limit = bytes.len().min(open + ROW_BYTES);
        let mut from = open + 1;
        while let Some(close) =
            bytes.get(from..limit).and_then(|rest| memchr(b'"', rest)).map(|offset| from + offset)
        {
            if bytes.get(close + 1) == Some(&b'"') {
                from = close + 2;
                continue;
            }
            let end =
                close + 1 + bytes[close + 1..].iter().take_while(|byte| **byte == b' ').count();
            return if bytes.get(end).is_none_or(|byte| self.ends_cell(*byte)) {
                Quoted::Closed { close, end }
            } else {
                Quoted::Stray
            };
        }
        if limit == bytes.len() { Quoted::Unfinished } else { Quoted::Stray }
    }
}

pub enum Quoted {
    Closed { close: usize, end: usize },
    Stray,
    Unfinished,
}

/// One row's cells. Each is followed by one separating byte in `text`.
#[derive(Debug, Clone, Copy)]
pub struct Record<'a> {
    pub line: u64,
    text: &'a str,
    /// Where each cell starts, and where one more would.
    starts: &'a [usize],
    /// Whether the cells stand in `text` as plain CSV would have them.
    is_plain_csv: bool,
    /// What a converted format found wrong with the row.
    pub fault: &'a str,
}

impl<'a> Record<'a> {
    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    fn span(&self, index: usize) -> Range<usize> {
        match self.starts.get(index..index.wrapping_add(2)) {
            Some(&[start, next]) => start..next.wrapping_sub(1),
            _ => 0..0,
        }
    }

    /// Empty past the last cell.
    #[inline]
    pub fn bytes(&self, index: usize) -> &'a [u8] {
        self.text.as_bytes().get(self.span(index)).unwrap_or_default()
    }

    /// A cell of one to eight bytes, read in one load.
    #[inline(always)]
    pub fn short(&self, index: usize) -> Option<Short> {
        let span = self.span(index);
        Short::first(self.text.as_bytes().get(span.start..)?, span.len())
    }

    #[inline]
    pub fn cell(&self, index: usize) -> &'a str {
        self.text.get(self.span(index)).unwrap_or_default()
    }

    pub fn cells(&self) -> impl Iterator<Item = &'a str> {
        (0..self.len()).map(|index| self.cell(index))
    }

    /// The row as CSV, if it needs no rewriting.
    #[inline]
    pub fn as_csv(&self) -> Option<&'a str> {
        self.text.get(*self.starts.first()?..self.starts.last()? - 1).filter(|_| self.is_plain_csv)
    }

    /// The first byte of each cell, or the separator after an empty one.
    #[inline]
    pub fn initials(&self) -> impl Iterator<Item = u8> {
        self.starts[..self.len()]
            .iter()
            .map(|start| self.text.as_bytes().get(*start).copied().unwrap_or(b','))
    }

    #[inline]
    fn is_blank(&self) -> bool {
        !self.bytes(0).first().is_some_and(u8::is_ascii_alphanumeric)
            && self.fault.is_empty()
            && self.cells().all(|cell| cell.trim().is_empty())
    }
}

/// Holds the buffers that records borrow, so that a row costs no allocation.
#[derive(Debug, Default)]
pub struct Tokenizer {
    starts: Vec<usize>,
    unquoted: String,
}

impl Tokenizer {
    /// Calls `visit` with each record that is not blank. `text` starts on `line`.
    #[inline]
    pub fn each_record(
        &mut self,
        text: &str,
        syntax: Syntax,
        mut line: u64,
        mut visit: impl FnMut(&Record<'_>),
    ) {
        let (bytes, mut start) = (text.as_bytes(), 0);
        while start < bytes.len() {
            let (mut record, end, lines) = match self.split_plain(bytes, start, syntax.delimiter) {
                Some(end) => (
                    Record {
                        line,
                        text,
                        starts: &self.starts,
                        is_plain_csv: syntax.delimiter == b',',
                        fault: "",
                    },
                    end,
                    0,
                ),
                None => {
                    let end = self.split_quoted(text, start, syntax);
                    let lines = memchr_iter(syntax.newline, &bytes[start..end]).count();
                    (
                        Record {
                            line,
                            text: &self.unquoted,
                            starts: &self.starts,
                            is_plain_csv: false,
                            fault: "",
                        },
                        end,
                        lines,
                    )
                }
            };
            if syntax.staged {
                let starts = &record.starts[record.len().min(2)..];
                record = Record {
                    line: record.cell(0).parse().unwrap_or(line),
                    fault: record.cell(1),
                    starts,
                    ..record
                };
            }
            if !record.is_blank() {
                visit(&record);
            }
            start = end + if bytes.get(end..end + 2) == Some(b"\r\n") { 2 } else { 1 };
            line += lines as u64
                + u64::from(
                    bytes.get(start - 1) == Some(&syntax.newline)
                        || bytes.get(end) == Some(&syntax.newline),
                );
        }
    }

    /// Finds the cells of a line 32 bytes at a time, and returns its end. `None` if it holds a quote.
    #[inline]
    fn split_plain(&mut self, bytes: &[u8], start: usize, delimiter: u8) -> Option<usize> {
        self.starts.clear();
        self.starts.push(start);
        let mut at = start;
        loop {
            let (mut delimiters, stops) = match bytes.get(at..).and_then(<[u8]>::first_chunk) {
                Some(block) => marks(block, delimiter),
                None => marks(&padded(&bytes[at..]), delimiter),
            };
            delimiters &= stops.wrapping_sub(1) & !stops;
            while delimiters != 0 {
                self.starts.push(at.wrapping_add(delimiters.trailing_zeros() as usize + 1));
                delimiters &= delimiters.wrapping_sub(1);
            }
            if stops != 0 {
                let end = at + stops.trailing_zeros() as usize;
                self.starts.push(end + 1);
                return (bytes.get(end) != Some(&b'"')).then_some(end);
            }
            at += 32;
        }
    }

    fn split_quoted(&mut self, text: &str, mut at: usize, syntax: Syntax) -> usize {
        let bytes = text.as_bytes();
        self.starts.clear();
        self.unquoted.clear();
        loop {
            self.starts.push(self.unquoted.len());
            let open = at + bytes[at..].iter().take_while(|byte| **byte == b' ').count();
            let end = match (bytes.get(open) == Some(&b'"')).then(|| syntax.quoted(bytes, open)) {
                Some(Quoted::Closed { close, end }) => {
                    let mut inner = &text[open + 1..close];
                    while let Some(quote) = memchr(b'"', inner.as_bytes()) {
                        self.unquoted.push_str(&inner[..=quote]);
                        inner = inner.get(quote + 2..).unwrap_or_default();
                    }
                    self.unquoted.push_str(inner);
                    end
                }
                _ => {
                    let end = memchr3(syntax.delimiter, b'\n', b'\r', &bytes[at..])
                        .map_or(bytes.len(), |offset| at + offset);
                    self.unquoted.push_str(&text[at..end]);
                    end
                }
            };
            self.unquoted.push(',');
            if bytes.get(end) != Some(&syntax.delimiter) {
                self.starts.push(self.unquoted.len());
                return end;
            }
            at = end + 1;
        }
    }
}

/// One bit for each delimiter, and one for each line end or quote.
#[inline]
fn marks(block: &[u8; 32], delimiter: u8) -> (u32, u32) {
    block.as_chunks::<16>().0.iter().rev().fold((0, 0), |(delimiters, stops), half| {
        let equal = |byte: u8| u8x16::from_array(*half).simd_eq(u8x16::splat(byte));
        (
            delimiters << 16 | equal(delimiter).to_bitmask(),
            stops << 16 | (equal(b'\n') | equal(b'\r') | equal(b'"')).to_bitmask(),
        )
    })
}

#[cold]
fn padded(tail: &[u8]) -> [u8; 32] {
    let mut block = [b'\n'; 32];
    block[..tail.len()].copy_from_slice(tail);
    block
}

#[cfg(test)]
mod tests {
    use super::*;

    fn records(text: &str) -> Vec<(u64, Vec<String>)> {
        let mut found = Vec::new();
        Tokenizer::default().each_record(text, Syntax::CSV, 1, |record| {
            found.push((record.line, record.cells().map(str::to_owned).collect()))
        });
        found
    }

    #[test]
    fn it_reads_what_the_csv_crate_writes() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..2_000 {
            let mut cell = |length| {
                (0..random.usize(0..length))
                    .map(|_| {
                        random.choice(['a', 'b', '1', ' ', ',', '"', '\n', '\r', 'é']).unwrap()
                    })
                    .collect::<String>()
            };
            let rows: Vec<Vec<String>> =
                (0..4).map(|_| vec![format!("x{}", cell(3)), cell(4), cell(50)]).collect();
            let mut writer = csv::Writer::from_writer(Vec::new());
            rows.iter().for_each(|row| writer.write_record(row).unwrap());
            let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
            assert_eq!(
                records(&text).into_iter().map(|(_, cells)| cells).collect::<Vec<_>>(),
                rows,
                "{text:?}"
            );
        }
    }

    #[test]
    fn a_stray_quote_spoils_no_other_row() {
        let found = records("a,\"b\n\nc, \"d\ne\"  ,f\r\ng,5\" pipe");
        let expected =
            [(1, vec!["a", "\"b"]), (3, vec!["c", "d\ne", "f"]), (5, vec!["g", "5\" pipe"])];
        assert_eq!(
            found,
            expected.map(|(line, cells)| (line, cells.into_iter().map(str::to_owned).collect()))
        );
    }
}
