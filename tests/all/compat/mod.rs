//! What release 0.1.0 promised for good. A failure here is fixed in the program, never in the data.
//!
//! Additions, rewording and corrections to the built-in rulesets must all pass.

mod columns;
mod commands;
mod json;
mod library;
mod reference;
#[cfg(feature = "web")]
mod routes;
mod rulesets;

use std::fs;

use crate::support::{Folder, files_under, root};

const DATA: &str = "tests/releases/0.1.0";
/// Loads a made-up exchange, which no correction touches.
const OLD: &str = "--rulesets rulesets/every-key";

/// A scratch copy of the data.
fn stored() -> Folder {
    let folder = Folder::new();
    for path in files_under(DATA) {
        let name = path.strip_prefix(root().join(DATA)).unwrap();
        folder.write(name.to_str().unwrap(), fs::read(&path).unwrap());
    }
    folder
}

/// A data file's lines, each split at `=>`.
fn cases(name: &str) -> Vec<(String, String)> {
    let text = fs::read_to_string(root().join(DATA).join(name)).unwrap();
    let lines = text
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    let split = lines.map(|line| line.split_once(" => ").unwrap_or((line, "")));
    let cases: Vec<_> = split
        .map(|(left, right)| (left.to_owned(), right.to_owned()))
        .collect();
    assert!(!cases.is_empty(), "{name}");
    cases
}

/// One text as editors and spreadsheets save it.
fn encodings(text: &str) -> [(&'static str, Vec<u8>); 6] {
    let (marked, crlf) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    [
        ("UTF-8", text.into()),
        (
            "UTF-16LE",
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ),
        (
            "UTF-16BE",
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ),
        (
            "Windows-1252",
            encoding_rs::WINDOWS_1252.encode(&crlf).0.into_owned(),
        ),
        ("byte-order mark", marked.into()),
        ("CRLF", crlf.into()),
    ]
}
