//! Consecutive rows of plain delimited text, all of one width, whose cells are found in one pass. They can then be read a
//! column at a time.

use memchr::{memchr, memrchr};
use wide::u8x16;

use super::record::{Extras, Record};
use crate::fact::PackedText;

/// Small enough for its text and its index to stay in a core's fastest cache, and for one odd row to cost little.
const BYTES: usize = 12 << 10;
const STEP: usize = 64;

pub struct Block<'a> {
    text: &'a str,
    /// Where each cell starts. A carriage return adds an empty cell to each row.
    starts: &'a [usize],
    stride: usize,
    width: usize,
    first_line: u64,
    extras: Option<&'a Extras>,
}

impl<'a> Block<'a> {
    pub fn rows(&self) -> usize {
        self.starts.len() / self.stride
    }

    #[inline]
    pub fn record(&self, row: usize) -> Record<'a> {
        Record {
            line: self.first_line + row as u64,
            text: self.text,
            starts: &self.starts[row * self.stride..][..=self.width],
            extras: self.extras,
        }
    }

    /// Each row's cell.
    #[inline]
    pub fn column(&self, column: usize) -> impl Iterator<Item = Span<'a>> + use<'a> {
        let text = self.text;
        let column = column.min(self.stride - 1);
        let rows = self.starts[1..]
            .chunks_exact(self.stride)
            .zip(self.starts.chunks_exact(self.stride));
        rows.map(move |(ends, starts)| Span {
            text,
            start: starts[column],
            end: ends[column].wrapping_sub(1),
        })
    }
}

#[derive(Clone, Copy)]
pub struct Span<'a> {
    text: &'a str,
    start: usize,
    end: usize,
}

impl<'a> Span<'a> {
    #[inline]
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    #[inline]
    pub fn bytes(self) -> &'a [u8] {
        self.text
            .as_bytes()
            .get(self.start..self.end)
            .unwrap_or_default()
    }

    pub fn text(self) -> &'a str {
        self.text.get(self.start..self.end).unwrap_or_default()
    }

    #[inline]
    pub fn packed(self) -> Option<PackedText> {
        PackedText::first(
            self.text.as_bytes().get(self.start..)?,
            self.end.wrapping_sub(self.start),
        )
    }
}

/// Holds the index that a block borrows.
#[derive(Debug, Default)]
pub struct Indexer {
    starts: Vec<usize>,
    extras: Extras,
}

impl Indexer {
    /// The end of the stretch of lines that begins at `start`, and its block, unless some row of it is not plain.
    pub fn block<'a>(
        &'a mut self,
        text: &'a str,
        start: usize,
        first_line: u64,
        delimiter: u8,
        width: usize,
    ) -> (usize, Option<Block<'a>>) {
        // The index reads a whole step past the block's end.
        let limit = text.len().saturating_sub(STEP).min(start + BYTES);
        let near = text.as_bytes().get(start..limit).unwrap_or_default();
        let unquoted = &near[..memchr(b'"', near).unwrap_or(near.len())];
        let Some(lines) = memrchr(b'\n', unquoted).map(|last| &unquoted[..=last]) else {
            return (start, None);
        };
        let end = start + lines.len();
        let has_returns = lines.ends_with(b"\r\n");
        let bytes = text.as_bytes();
        let stride = width + usize::from(has_returns);
        let cells = self.index(bytes, start, end, delimiter);
        let starts = &self.starts[..=cells];
        let rows = cells / stride;
        let ends_line = |row: &[usize]| match has_returns {
            true => bytes[..row[stride - 1]].ends_with(b"\r\n"),
            false => bytes[row[stride - 1] - 1] == b'\n',
        };
        let is_regular = rows * stride == cells
            && starts[1..].chunks_exact(stride).all(ends_line)
            && count(lines, |byte| (byte == b'\n') | (byte == b'\r'))
                == rows << usize::from(has_returns);
        let extras = (delimiter != b',').then_some(&self.extras);
        (
            end,
            is_regular.then_some(Block {
                text,
                starts,
                stride,
                width,
                first_line,
                extras,
            }),
        )
    }

    /// Returns the number of cells.
    fn index(&mut self, bytes: &[u8], start: usize, end: usize, delimiter: u8) -> usize {
        self.starts.resize(BYTES + 2 * STEP, 0);
        self.starts[0] = start;
        let steps = bytes[start..].as_chunks::<STEP>().0;
        let mut found = 1;
        for (step, first) in steps.iter().zip((start + 1..=end).step_by(STEP)) {
            let mut marks = separators(step, delimiter);
            let count = marks.count_ones() as usize;
            // Writing past the last mark costs less than a mispredicted end of the loop.
            for batch in self.starts[found..found + STEP].as_chunks_mut::<8>().0 {
                for start in batch {
                    *start = first.wrapping_add((marks | 1 << 63).trailing_zeros() as usize);
                    marks &= marks.wrapping_sub(1);
                }
                if marks == 0 {
                    break;
                }
            }
            found += count;
        }
        self.starts[..found]
            .iter()
            .rposition(|start| *start <= end)
            .unwrap_or(0)
    }
}

/// One bit for each delimiter and each byte of a line's end.
#[inline]
fn separators(step: &[u8; STEP], delimiter: u8) -> u64 {
    step.as_chunks::<16>()
        .0
        .iter()
        .rev()
        .fold(0, |marks, part| {
            let equal = |byte: u8| u8x16::from_array(*part).simd_eq(u8x16::splat(byte));
            marks << 16 | u64::from((equal(delimiter) | equal(b'\n') | equal(b'\r')).to_bitmask())
        })
}

/// In sums that fit a byte, which the compiler works out many at a time.
#[inline]
pub fn count(bytes: &[u8], is_counted: impl Fn(u8) -> bool) -> usize {
    let sum = |part: &[u8]| {
        usize::from(part.iter().fold(0_u8, |sum, byte| {
            sum.wrapping_add(u8::from(is_counted(*byte)))
        }))
    };
    let (parts, rest) = bytes.as_chunks::<240>();
    parts.iter().map(|part| sum(part)).sum::<usize>() + sum(rest)
}
