//! Cuts delimited text into runs of whole records.

use std::io::ErrorKind;

use memchr::{memchr, memchr_iter, memrchr2};

use super::sniff::decode;
use super::source::Reader;
use super::tokenizer::Quoted;
use super::{Record, Syntax, Tokenizer};
use crate::error::{Error, Result};
use crate::limits::ROW_BYTES;

pub struct Chunks {
    name: String,
    reader: Reader,
    syntax: Syntax,
    size: usize,
    /// The start of a record that the last chunk left over.
    carried: Vec<u8>,
    line: u64,
    /// Records that start on earlier lines are the title and the header.
    first_row_line: u64,
    ended: bool,
}

/// A buffer that one thread fills again and again.
#[derive(Debug)]
pub struct Chunk {
    buffer: Vec<u8>,
    length: usize,
    syntax: Syntax,
    line: u64,
    first_row_line: u64,
    tokenizer: Tokenizer,
}

impl Default for Chunk {
    fn default() -> Self {
        Self {
            buffer: Vec::new(),
            length: 0,
            syntax: Syntax::CSV,
            line: 1,
            first_row_line: 0,
            tokenizer: Tokenizer::default(),
        }
    }
}

impl Chunk {
    #[inline]
    pub fn each_record(&mut self, mut visit: impl FnMut(&Record<'_>)) {
        self.tokenizer.each_record(
            &decode(&self.buffer[..self.length]),
            self.syntax,
            self.line,
            |record| {
                if record.line >= self.first_row_line {
                    visit(record);
                }
            },
        );
    }
}

impl Chunks {
    /// Small enough for a chunk and its output to stay in a core's cache.
    pub const SIZE: usize = 192 << 10;

    pub fn new(
        name: &str,
        reader: Reader,
        syntax: Syntax,
        first_row_line: u64,
        size: usize,
    ) -> Self {
        Self {
            name: name.to_owned(),
            reader,
            syntax,
            size,
            carried: Vec::new(),
            line: 1,
            first_row_line,
            ended: false,
        }
    }

    /// Fills `chunk`, or returns false at the end.
    pub fn next_into(&mut self, chunk: &mut Chunk) -> Result<bool> {
        let (mut filled, mut wanted) = (self.carried.len(), self.carried.len() + self.size);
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
            match last_record_end(&chunk.buffer[..filled], self.syntax) {
                _ if self.ended => break filled,
                Some(end) => break end,
                // A stray quote is known for one only a whole row's limit later.
                None if filled > 2 * ROW_BYTES => {
                    return Err(row_too_long().at(format!("{}:{}", self.name, self.line)));
                }
                None => wanted = (wanted * 2).min(filled + ROW_BYTES / 4),
            }
            chunk.buffer.resize(chunk.buffer.len().max(wanted), 0);
        };
        self.carried.clear();
        self.carried.extend_from_slice(&chunk.buffer[length..filled]);
        (chunk.length, chunk.syntax, chunk.line, chunk.first_row_line) =
            (length, self.syntax, self.line, self.first_row_line);
        self.line += memchr_iter(self.syntax.newline, &chunk.buffer[..length]).count() as u64;
        Ok(length > 0)
    }
}

pub fn row_too_long() -> Error {
    Error::new(format!("the row is longer than the limit of {} MiB", ROW_BYTES >> 20))
}

/// Just past the last line end that is certainly outside quotes.
fn last_record_end(bytes: &[u8], syntax: Syntax) -> Option<usize> {
    // A final carriage return may be half of a line end.
    let bytes = bytes.strip_suffix(b"\r").unwrap_or(bytes);
    let (mut from, mut found) = (0, None);
    loop {
        let quote = memchr(b'"', &bytes[from..]).map(|offset| from + offset);
        let unquoted = &bytes[from..quote.unwrap_or(bytes.len())];
        found = memrchr2(b'\n', b'\r', unquoted).map(|offset| from + offset + 1).or(found);
        let Some(open) = quote else { return found };
        from = match syntax.starts_cell(bytes, open).then(|| syntax.quoted(bytes, open)) {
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
        let mut chunks =
            Chunks::new("", Box::new(std::io::Cursor::new(text.to_vec())), Syntax::CSV, 0, size);
        let (mut chunk, mut found) = (Chunk::default(), Vec::new());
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
