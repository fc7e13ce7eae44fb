//! Cuts a log into its messages and what lies between them.

use std::io::Read;

use memchr::memchr_iter;

use super::scan::{self, Habits, Scanned};
use crate::error::Result;
use crate::input::Input;
use crate::input::format::spool::row_too_long;
use crate::input::source::decode;
use crate::limits::ROW_BYTES;

pub enum Piece<'a> {
    Message(&'a Scanned<'a>),
    /// What is left of an order that has lost its start.
    Fragment(&'a str),
    /// A line of the log's own.
    Other,
}

/// Takes each piece, with its line.
type Visit<'v> = &'v mut dyn FnMut(Piece<'_>, u64) -> Result<()>;

pub fn each_piece(input: &Input, habits: &Habits<'_>, visit: Visit<'_>) -> Result<()> {
    let mut reader = input.text(true)?;
    let mut buffer = Vec::new();
    let mut line = 1;
    let mut starts_line = true;
    loop {
        let mut more = reader.by_ref().take(4 * ROW_BYTES as u64);
        let ended = more.read_to_end(&mut buffer)? == 0;
        // A message that starts after this may go on in the next read.
        let safe = if ended {
            buffer.len()
        } else {
            buffer.len().saturating_sub(ROW_BYTES)
        };
        let mut at = 0;
        while at < safe {
            let start = scan::next_start(&buffer[at..])
                .map(|offset| at + offset)
                .filter(|start| *start < safe);
            let between = &buffer[at..start.unwrap_or(safe)];
            let ends_file = start.is_none() && ended;
            pass_over(visit, between, starts_line, ends_file, &mut line)?;
            at += between.len();
            starts_line = between.last().map_or(starts_line, |last| *last == b'\n');
            if start.is_some() {
                let scanned = scan::scan(&buffer[at..], habits);
                if scanned.length > ROW_BYTES {
                    return Err(row_too_long().at_line(&input.name, line));
                }
                visit(Piece::Message(&scanned), line)?;
                line += memchr_iter(b'\n', &buffer[at..at + scanned.length]).count() as u64;
                (at, starts_line) = (at + scanned.length, false);
            }
        }
        buffer.drain(..at);
        if ended {
            return Ok(());
        }
    }
}

/// Text between messages is a log's own, unless it is what is left of an order.
fn pass_over(
    visit: Visit<'_>,
    text: &[u8],
    starts_line: bool,
    ends_file: bool,
    line: &mut u64,
) -> Result<()> {
    for (index, piece) in text.split_inclusive(|byte| *byte == b'\n').enumerate() {
        let is_ended = piece.ends_with(b"\n");
        let piece = decode(piece);
        let has = |sign: &str| {
            piece
                .match_indices(sign)
                .any(|(at, _)| !piece[..at].ends_with(|c: char| c.is_ascii_digit()))
        };
        if has("35=D")
            || has("35=G")
            || ((has("54=") || has("10=")) && (has("44=") || has("38="))) && !has("35=")
        {
            visit(Piece::Fragment(piece.trim()), *line)?;
        } else if (index > 0 || starts_line) && (is_ended || ends_file) && !piece.trim().is_empty()
        {
            visit(Piece::Other, *line)?;
        }
        *line += u64::from(is_ended);
    }
    Ok(())
}
