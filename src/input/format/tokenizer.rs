//! Splits delimited text into records and cells.
//!
//! A quote opens a cell only at the cell's start, and only if the cell is properly closed. A stray quote is therefore
//! text, and cannot swallow the rows after it.

use memchr::{memchr, memchr_iter, memchr2, memchr3, memrchr2};
use wide::u8x16;

use super::record::{Extras, Record};
use crate::limits::ROW_BYTES;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Syntax {
    pub delimiter: u8,
    /// The byte that counts lines. Either kind of line end closes a record.
    pub newline: u8,
    /// How many cells the header has, once that is known.
    pub width: Option<usize>,
}

impl Syntax {
    #[cfg(test)]
    pub const CSV: Self = Self {
        delimiter: b',',
        newline: b'\n',
        width: None,
    };

    /// Whether only padding lies between `at` and the start of its cell.
    pub fn starts_cell(self, bytes: &[u8], at: usize) -> bool {
        bytes[..at]
            .iter()
            .rfind(|byte| **byte != b' ')
            .is_none_or(|byte| self.ends_cell(*byte))
    }

    fn ends_cell(self, byte: u8) -> bool {
        byte == self.delimiter || byte == b'\n' || byte == b'\r'
    }

    /// Follows the quote at `open` to the end of its cell.
    pub fn quoted(self, bytes: &[u8], open: usize) -> Quoted {
        let limit = bytes.len().min(open + ROW_BYTES);
        let mut from = open + 1;
        while let Some(close) = bytes
            .get(from..limit)
            .and_then(|rest| memchr(b'"', rest))
            .map(|offset| from + offset)
        {
            if bytes.get(close + 1) == Some(&b'"') {
                from = close + 2;
                continue;
            }
            let end = close
                + 1
                + bytes[close + 1..]
                    .iter()
                    .take_while(|byte| **byte == b' ')
                    .count();
            return if bytes.get(end).is_none_or(|byte| self.ends_cell(*byte))
                && !self.spans_rows(bytes, open, close)
            {
                Quoted::Closed { close, end }
            } else {
                Quoted::Stray
            };
        }
        if limit == bytes.len() {
            Quoted::Unfinished
        } else {
            Quoted::Stray
        }
    }

    /// Whether two quotes are ditto or inch marks: the first one's line is a whole row, and so far is a later line.
    #[inline]
    fn spans_rows(self, bytes: &[u8], open: usize, close: usize) -> bool {
        let Some(width) = self.width.filter(|width| *width > 2) else {
            return false;
        };
        let Some(first_end) = memchr2(b'\n', b'\r', &bytes[open..close]).map(|at| open + at) else {
            return false;
        };
        let delimiters = |line: &[u8]| memchr_iter(self.delimiter, line).count();
        let start = memrchr2(b'\n', b'\r', &bytes[..open]).map_or(0, |end| end + 1);
        let before = &bytes[start..open];
        let mut later = bytes[first_end..close].split(|byte| matches!(byte, b'\n' | b'\r'));
        !before.contains(&b'"')
            && delimiters(&bytes[start..first_end]) + 1 == width
            && later.any(|line| delimiters(line) >= delimiters(before))
    }
}

pub enum Quoted {
    Closed { close: usize, end: usize },
    Stray,
    Unfinished,
}

/// Holds the buffers that records borrow, so that a row costs no allocation.
#[derive(Debug, Default)]
pub struct Tokenizer {
    starts: Vec<usize>,
    unquoted: String,
    extras: Extras,
}

/// Where the next record starts.
#[derive(Debug, Clone, Copy)]
pub struct Position {
    pub offset: usize,
    pub line: u64,
}

impl Tokenizer {
    /// Calls `visit` with each record that is not blank.
    pub fn each_record(&mut self, text: &str, syntax: Syntax, mut visit: impl FnMut(&Record<'_>)) {
        let mut position = Position { offset: 0, line: 1 };
        while let Some(record) = self.next(text, syntax, &mut position) {
            if !record.is_blank() {
                visit(&record);
            }
        }
    }

    #[inline(always)]
    pub fn next<'a>(
        &'a mut self,
        text: &'a str,
        syntax: Syntax,
        position: &mut Position,
    ) -> Option<Record<'a>> {
        let bytes = text.as_bytes();
        let Position {
            offset: start,
            line,
        } = *position;
        if start >= bytes.len() {
            return None;
        }
        let plain_end = self.split_plain(bytes, start, syntax.delimiter);
        let (end, more_lines) = match plain_end {
            Some(end) => (end, 0),
            None => {
                let end = self.split_quoted(text, start, syntax);
                (
                    end,
                    memchr_iter(syntax.newline, &bytes[start..end]).count() as u64,
                )
            }
        };
        position.offset = end
            + if bytes.get(end..end + 2) == Some(b"\r\n") {
                2
            } else {
                1
            };
        let ends_line = bytes.get(position.offset - 1) == Some(&syntax.newline)
            || bytes.get(end) == Some(&syntax.newline);
        position.line += more_lines + u64::from(ends_line);
        if plain_end.is_some() && syntax.delimiter == b',' && end < bytes.len() {
            return Some(Record {
                line,
                text,
                starts: &self.starts,
                extras: None,
            });
        }
        (self.extras.more_lines, self.extras.is_unended) = (more_lines, end >= bytes.len());
        let text = if plain_end.is_some() {
            text
        } else {
            &self.unquoted
        };
        Some(Record {
            line,
            text,
            starts: &self.starts,
            extras: Some(&self.extras),
        })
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
                self.starts
                    .push(at.wrapping_add(delimiters.trailing_zeros() as usize + 1));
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
    block
        .as_chunks::<16>()
        .0
        .iter()
        .rev()
        .fold((0, 0), |(delimiters, stops), half| {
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
        Tokenizer::default().each_record(text, Syntax::CSV, |record| {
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
                        random
                            .choice(['a', 'b', '1', ' ', ',', '"', '\n', '\r', 'é'])
                            .unwrap()
                    })
                    .collect::<String>()
            };
            let rows: Vec<Vec<String>> = (0..4)
                .map(|_| vec![format!("x{}", cell(3)), cell(4), cell(50)])
                .collect();
            let mut writer = csv::Writer::from_writer(Vec::new());
            rows.iter()
                .for_each(|row| writer.write_record(row).unwrap());
            let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
            assert_eq!(
                records(&text)
                    .into_iter()
                    .map(|(_, cells)| cells)
                    .collect::<Vec<_>>(),
                rows,
                "{text:?}"
            );
        }
    }

    #[test]
    fn ditto_marks_are_text_and_a_note_of_several_lines_is_one_cell() {
        let notes = |text: &str| {
            let mut notes = Vec::new();
            let syntax = Syntax {
                width: Some(3),
                ..Syntax::CSV
            };
            Tokenizer::default()
                .each_record(text, syntax, |record| notes.push(record.cell(2).to_owned()));
            notes
        };
        assert_eq!(notes("a,b,\"\nc,d,x\ne,f,\"\n"), ["\"", "x", "\""]);
        assert_eq!(
            notes("a,b,\"one\ntwo, three\"\nc,d,x\n"),
            ["one\ntwo, three", "x"]
        );
    }

    #[test]
    fn a_stray_quote_spoils_no_other_row() {
        let found = records("a,\"b\n\nc, \"d\ne\"  ,f\r\ng,5\" pipe");
        let expected = [
            (1, vec!["a", "\"b"]),
            (3, vec!["c", "d\ne", "f"]),
            (5, vec!["g", "5\" pipe"]),
        ];
        assert_eq!(
            found,
            expected.map(|(line, cells)| (line, cells.into_iter().map(str::to_owned).collect()))
        );
    }
}
