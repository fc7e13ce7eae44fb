//! Reads JSON Lines, a JSON array of objects, or an object that wraps such an array. Numbers keep their text.

use std::io::{BufRead, BufReader, Read};

use indexmap::{IndexMap, IndexSet};
use serde_json::value::RawValue;

use super::chunks::row_too_long;
use super::header::Recognise;
use super::sniff::decode;
use super::source::Reader;
use super::staged::Stage;
use super::table::too_many_columns;
use super::{Fault, Input};
use crate::error::{Error, Result};
use crate::limits::{COLUMNS, ROW_BYTES};

/// Where a row that is not JSON keeps its text.
const UNREAD_COLUMN: &str = "unread_text";
const FLATTENED_LEVELS: usize = 4;

pub fn is_json(head: &str) -> bool {
    let mut signs = head.chars().filter(|c| !c.is_whitespace());
    matches!(
        (signs.next(), signs.next()),
        (Some('{'), Some('"' | '}')) | (Some('['), Some('{' | ']'))
    )
}

pub fn read(
    name: &str,
    reader: Reader,
    head: &str,
    recognise: Recognise<'_>,
) -> Result<(Input, Vec<String>)> {
    let mut rows = Rows { stage: Stage::new(name), columns: IndexSet::new() };
    let reader = BufReader::new(reader);
    let first_line = head.trim_start().lines().next().unwrap_or_default();
    if head.trim_start().starts_with('[') {
        read_nested(name, reader, b"[", &mut rows)?;
    } else if wraps_rows(head, recognise) {
        read_nested(name, reader, b"{[", &mut rows)?;
    } else if first_line.trim_end().ends_with('}')
        || head.lines().nth(1).is_some_and(|line| line.starts_with('{'))
    {
        read_lines(name, reader, &mut rows)?;
    } else {
        read_nested(name, reader, b"", &mut rows)?;
    }
    Ok((rows.stage.finish()?, rows.columns.into_iter().collect()))
}

/// Whether the first object holds a list of objects and is not itself a row, as an order with its legs is.
fn wraps_rows(head: &str, recognise: Recognise<'_>) -> bool {
    let (mut nesting, mut outer, mut has_list) = (Nesting::default(), Vec::new(), false);
    for byte in head.trim_start().bytes() {
        nesting.step(byte);
        has_list |= nesting.open == b"{[{";
        match nesting.open.len() {
            0 => break,
            1 => outer.push(byte),
            _ => {}
        }
    }
    has_list
        && String::from_utf8_lossy(&outer).split('"').filter(|text| recognise(text)).count() < 3
}

fn read_lines(name: &str, mut reader: impl BufRead, rows: &mut Rows) -> Result<()> {
    let mut bytes = Vec::new();
    for line in 1.. {
        bytes.clear();
        match reader.by_ref().take(ROW_BYTES as u64 + 1).read_until(b'\n', &mut bytes)? {
            0 => break,
            length if length > ROW_BYTES => return Err(row_too_long().at(format!("{name}:{line}"))),
            _ => bytes.split(|byte| *byte == b'\r').try_for_each(|text| rows.push(line, text))?,
        }
    }
    Ok(())
}

/// Takes each value that lies directly within the brackets `around` as a row.
fn read_nested(name: &str, reader: impl BufRead, around: &[u8], rows: &mut Rows) -> Result<()> {
    let (mut nesting, mut row, mut line, mut row_line) = (Nesting::default(), Vec::new(), 1, 1);
    for byte in reader.bytes() {
        let byte = byte?;
        let was_within = nesting.open.starts_with(around);
        let between_rows = nesting.open == around && !nesting.in_string;
        nesting.step(byte);
        let ends_row = between_rows && matches!(byte, b',' | b']');
        if was_within && !ends_row && !(row.is_empty() && byte.is_ascii_whitespace()) {
            row_line = if row.is_empty() { line } else { row_line };
            row.push(byte);
        }
        if ends_row || (byte == b'}' && nesting.open == around && !nesting.in_string) {
            rows.push(row_line, &row)?;
            row.clear();
        }
        if row.len().max(nesting.open.len()) > ROW_BYTES {
            return Err(row_too_long().at(format!("{name}:{row_line}")));
        }
        line += u64::from(byte == b'\n');
    }
    if !nesting.open.is_empty() {
        return Err(Error::new("the JSON is cut short: a bracket is never closed")
            .at(format!("{name}:{line}")));
    }
    rows.push(row_line, &row)
}

#[derive(Default)]
struct Nesting {
    open: Vec<u8>,
    in_string: bool,
    escaped: bool,
}

impl Nesting {
    fn step(&mut self, byte: u8) {
        match byte {
            _ if self.escaped => self.escaped = false,
            b'"' => self.in_string = !self.in_string,
            b'\\' => self.escaped = self.in_string,
            b'{' | b'[' if !self.in_string => self.open.push(byte),
            b'}' | b']' if !self.in_string => drop(self.open.pop()),
            _ => {}
        }
    }
}

/// The columns grow as keys appear. Earlier rows are simply shorter.
struct Rows {
    stage: Stage,
    columns: IndexSet<String>,
}

impl Rows {
    fn push(&mut self, line: u64, bytes: &[u8]) -> Result<()> {
        let text = decode(bytes.trim_ascii());
        if text.is_empty() {
            return Ok(());
        }
        let mut values = Vec::new();
        let read = flatten("", &text, 0, &mut values).or_else(|_| {
            values.clear();
            flatten("", &nan_as_null(&text), 0, &mut values)
        });
        let fault = read.err().map(|error| {
            values = vec![(UNREAD_COLUMN.to_owned(), text.to_string())];
            let cause = error.to_string();
            Fault::Error(format!(
                "not a JSON object: {}",
                cause.split(" at line ").next().unwrap_or_default()
            ))
        });
        let mut cells = Vec::new();
        for (key, value) in values {
            let column = self.columns.insert_full(key).0;
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = value;
        }
        if self.columns.len() > COLUMNS {
            return Err(too_many_columns());
        }
        self.stage.push(line, fault.as_ref(), cells)
    }
}

/// Python writes a missing number as a bare `NaN`.
fn nan_as_null(text: &str) -> String {
    let (mut nesting, mut out) = (Nesting::default(), String::new());
    for piece in text.split_inclusive("NaN") {
        piece.bytes().for_each(|byte| nesting.step(byte));
        match piece.strip_suffix("NaN").filter(|_| !nesting.in_string) {
            Some(before) => out.extend([before, "null"]),
            None => out.push_str(piece),
        }
    }
    out
}

/// An inner object's keys become `outer.inner`.
fn flatten(
    prefix: &str,
    text: &str,
    level: usize,
    values: &mut Vec<(String, String)>,
) -> serde_json::Result<()> {
    for (key, value) in serde_json::from_str::<IndexMap<String, &RawValue>>(text)? {
        let (key, value) = (format!("{prefix}{key}"), value.get());
        match value.as_bytes() {
            [b'{', ..] if level < FLATTENED_LEVELS => {
                flatten(&(key + "."), value, level + 1, values)?
            }
            [b'"', ..] => values.push((key, serde_json::from_str(value)?)),
            b"null" => values.push((key, String::new())),
            _ => values.push((key, value.to_owned())),
        }
    }
    Ok(())
}
