//! Cuts delimited text or a spool into runs of whole records, which threads read on their own.

use std::io::ErrorKind;

use memchr::{memchr, memrchr2};

use super::block::{Block, Indexer, count};
use super::spool::row_too_long;
use super::tokenizer::{Position, Quoted};
use super::{Record, RecordBuffer, Syntax, Tokenizer, spool};
use crate::error::{Error, Result};
use crate::input::ledger::{Passed, Seen};
use crate::input::source::{Input, Reader, decode};
use crate::limits::ROW_BYTES;
use crate::tally::Merge;

/// Small enough for a chunk and its output to stay in a core's cache.
const CHUNK_BYTES: usize = 192 << 10;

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
        Ok(Chunks {
            name: self.input.name.clone(),
            reader: reader.map_err(self.input.fault())?,
            syntax: self.syntax,
            size: CHUNK_BYTES,
            carried: Vec::new(),
            line: 1,
            first_row_line: self.first_line,
            ended: false,
        })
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

pub struct Chunks {
    name: String,
    reader: Reader,
    /// `None` for a spool.
    syntax: Option<Syntax>,
    size: usize,
    /// The start of a record that the last chunk left over.
    carried: Vec<u8>,
    line: u64,
    /// Records that start on earlier lines are the title and the header.
    first_row_line: u64,
    ended: bool,
}

/// A buffer that one thread fills again and again.
#[derive(Debug, Default)]
pub struct Chunk {
    buffer: Vec<u8>,
    length: usize,
    syntax: Option<Syntax>,
    line: u64,
    first_row_line: u64,
    tokenizer: Tokenizer,
    indexer: Indexer,
    spooled: RecordBuffer,
}

/// What a chunk is read as.
pub enum Part<'a, 'r> {
    /// A record is never blank.
    Record(&'a Record<'r>),
    /// A block's rows may be blank.
    Block(&'a Block<'r>),
}

impl Chunk {
    /// Calls `visit` with each record that is not blank.
    #[inline]
    pub fn each_record(&mut self, mut visit: impl FnMut(&Record<'_>)) -> Passed {
        self.each_part(None, |part| {
            if let Part::Record(record) = part {
                visit(record);
            }
        })
    }

    /// As `each_record`, but stretches of plain rows that have `width` cells come as blocks.
    #[inline]
    pub fn each_part(
        &mut self,
        width: Option<usize>,
        mut visit: impl FnMut(Part<'_, '_>),
    ) -> Passed {
        let mut bytes = &self.buffer[..self.length];
        let mut passed = Passed::default();
        let text = decode(if self.syntax.is_some() { bytes } else { &[] });
        let mut position = Position {
            offset: 0,
            line: self.line,
        };
        let blocks = width.zip(self.syntax.filter(|syntax| syntax.newline == b'\n'));
        let mut tried_to = 0;
        loop {
            if let Some((width, syntax)) = blocks
                .filter(|_| position.offset >= tried_to && position.line >= self.first_row_line)
            {
                let block;
                (tried_to, block) = self.indexer.block(
                    &text,
                    position.offset,
                    position.line,
                    syntax.delimiter,
                    width,
                );
                if let Some(block) = block {
                    position = Position {
                        offset: tried_to,
                        line: position.line + block.rows() as u64,
                    };
                    visit(Part::Block(&block));
                    continue;
                }
            }
            let record = match self.syntax {
                Some(syntax) => self.tokenizer.next(&text, syntax, &mut position),
                None => spool::take_row(&mut bytes, &mut self.spooled)
                    .map(|line| self.spooled.record(line)),
            };
            let Some(record) = record else { return passed };
            if record.line < self.first_row_line {
                continue;
            }
            if record.more_lines() > 0 {
                let next = record.line + 1;
                passed
                    .continued
                    .merge(Seen::lines(next..next + record.more_lines()));
            }
            if record.is_blank() {
                passed.blank.merge(Seen::at(record.line))
            } else {
                visit(Part::Record(&record))
            }
        }
    }
}

impl Chunks {
    /// Fills `chunk`, or returns false at the end.
    pub fn next_into(&mut self, chunk: &mut Chunk) -> Result<bool> {
        let mut filled = self.carried.len();
        let mut wanted = self.carried.len() + self.size;
        chunk.buffer.resize(chunk.buffer.len().max(wanted), 0);
        chunk.buffer[..filled].copy_from_slice(&self.carried);
        let length = loop {
            while filled < wanted && !self.ended {
                match self.reader.read(&mut chunk.buffer[filled..wanted]) {
                    Ok(count) => (filled, self.ended) = (filled + count, count == 0),
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    Err(error) => return Err(Error::from(error).at(&self.name)),
                }
            }
            let bytes = &chunk.buffer[..filled];
            let end = match self.syntax {
                Some(syntax) => last_record_end(bytes, syntax),
                None => spool::last_row_end(bytes),
            };
            match end {
                _ if self.ended => break filled,
                Some(end) => break end,
                // A stray quote is known for one only a whole row's limit later.
                None if filled > 2 * ROW_BYTES && self.syntax.is_some() => {
                    return Err(row_too_long().at_line(&self.name, self.line));
                }
                None => wanted = (wanted * 2).min(filled + ROW_BYTES / 4),
            }
            chunk.buffer.resize(chunk.buffer.len().max(wanted), 0);
        };
        self.carried.clear();
        self.carried
            .extend_from_slice(&chunk.buffer[length..filled]);
        (chunk.length, chunk.syntax, chunk.line, chunk.first_row_line) =
            (length, self.syntax, self.line, self.first_row_line);
        if let Some(syntax) = self.syntax {
            if let Some(line) = first_long_row(&chunk.buffer[..length], syntax, self.line) {
                return Err(row_too_long().at_line(&self.name, line));
            }
            self.line += count(&chunk.buffer[..length], |byte| byte == syntax.newline) as u64;
        }
        Ok(length > 0)
    }
}

/// The line of the first row past the limit, where `bytes` start on `line`.
fn first_long_row(bytes: &[u8], syntax: Syntax, line: u64) -> Option<u64> {
    if bytes.len() <= ROW_BYTES {
        return None;
    }
    let text = decode(bytes);
    let mut tokenizer = Tokenizer::default();
    let mut position = Position { offset: 0, line };
    loop {
        let start = position.offset;
        let line = tokenizer.next(&text, syntax, &mut position)?.line;
        let row = &text[start..position.offset.min(text.len())];
        if row.trim_end_matches(['\r', '\n']).len() > ROW_BYTES {
            return Some(line);
        }
    }
}

/// Just past the last line end that is certainly outside quotes.
fn last_record_end(bytes: &[u8], syntax: Syntax) -> Option<usize> {
    // A final carriage return may be half of a line end.
    let bytes = bytes.strip_suffix(b"\r").unwrap_or(bytes);
    let mut from = 0;
    let mut found = None;
    loop {
        let quote = memchr(b'"', &bytes[from..]).map(|offset| from + offset);
        let unquoted = &bytes[from..quote.unwrap_or(bytes.len())];
        found = memrchr2(b'\n', b'\r', unquoted)
            .map(|offset| from + offset + 1)
            .or(found);
        let Some(open) = quote else { return found };
        let starts_cell = syntax.starts_cell(bytes, open);
        from = match starts_cell.then(|| syntax.quoted(bytes, open)) {
            Some(Quoted::Closed { end, .. }) => end,
            Some(Quoted::Unfinished) => return found,
            Some(Quoted::Stray) | None => open + 1,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn records(text: &[u8], size: usize) -> Vec<(u64, Vec<String>)> {
        let input = Input::from_reader("", std::io::Cursor::new(text.to_vec()));
        let syntax = Syntax {
            width: Some(3),
            ..Syntax::CSV
        };
        let mut chunks = Rows::new(input, Some(syntax)).chunks(true).unwrap();
        chunks.size = size;
        let mut chunk = Chunk::default();
        let mut found = Vec::new();
        while chunks.next_into(&mut chunk).unwrap() {
            chunk.each_record(|record| {
                found.push((record.line, record.cells().map(str::to_owned).collect()))
            });
        }
        found
    }

    #[test]
    fn chunk_size_never_changes_the_records_of_any_text() {
        let mut random = fastrand::Rng::with_seed(4);
        for _ in 0..20_000 {
            let text: Vec<u8> = (0..random.usize(0..60))
                .map(|_| *random.choice(b"aa,,\"\" \n\n\r\xC3\xA9").unwrap())
                .collect();
            assert_eq!(
                records(&text, random.usize(1..20)),
                records(&text, 1000),
                "{:?}",
                String::from_utf8_lossy(&text)
            );
        }
    }
}
