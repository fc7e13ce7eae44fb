//! One cell as CSV or JSON text.

use std::fmt::Write as _;

use crate::fact::is_plain_number;

#[inline]
pub fn push_cell(out: &mut String, cell: &str) {
    if !cell.bytes().fold(false, |special, byte| {
        special | matches!(byte, b',' | b'"' | b'\n' | b'\r')
    }) {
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

/// Appends a CSV cell, made text if a spreadsheet would run it.
#[inline]
pub fn push_safe_cell(out: &mut String, cell: &str) {
    match cell.as_bytes().first() {
        None => {}
        Some(byte) if may_start_formula(*byte) && is_formula(cell) => {
            push_cell(out, &format!("'{cell}"))
        }
        Some(_) => push_cell(out, cell),
    }
}

#[inline]
pub fn may_start_formula(byte: u8) -> bool {
    // Every cell is asked, and a table costs no branch.
    const STARTS: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0;
        while byte < table.len() {
            table[byte] = matches!(byte as u8, b'=' | b'+' | b'-' | b'@' | b'\t' | b'\r' | b' ');
            byte += 1;
        }
        table
    };
    STARTS[usize::from(byte)]
}

fn is_formula(cell: &str) -> bool {
    let cell = cell.trim_start_matches(' ');
    cell.as_bytes()
        .first()
        .is_some_and(|byte| may_start_formula(*byte))
        && cell != "--"
        && !is_plain_number(cell)
}

pub fn push_json(out: &mut String, text: &str) {
    if text
        .bytes()
        .any(|byte| byte < b' ' || byte == b'"' || byte == b'\\')
    {
        let _ = write!(out, "{}", serde_json::Value::from(text));
    } else {
        out.extend(["\"", text, "\""]);
    }
}
