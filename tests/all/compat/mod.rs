//! What each release promised for good. A failure here is fixed in the program, never in the data.
//!
//! Additions, rewording and corrections to the built-in rulesets must all pass.

mod columns;
mod commands;
mod json;
mod library;
mod reference;
#[cfg(feature = "web")]
mod routes;
mod rows;
mod rulesets;

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Folder, entries, files_under};

/// Loads made-up exchanges, which no correction touches.
const OLD: &str = "--rulesets rulesets/every-key";

/// A folder of `tests/releases`, which holds what that release added.
struct Release(PathBuf);

/// A line of a data file, split at `=>`.
type Case = (String, String);

impl Release {
    /// The earliest first.
    fn all() -> Vec<Self> {
        let folders = entries("tests/releases").into_iter();
        let mut all: Vec<Self> = folders.filter(|path| path.is_dir()).map(Self).collect();
        all.sort_by_key(Self::number);
        all
    }

    fn first() -> Self {
        Self::all().remove(0)
    }

    fn number(&self) -> Vec<u32> {
        let name = self.0.file_name().unwrap().to_str().unwrap();
        name.split('.').map(|part| part.parse().unwrap()).collect()
    }

    /// A scratch copy of its files, over those of the releases before it.
    fn stored(&self) -> Folder {
        let folder = Folder::new();
        for release in Self::all() {
            if release.number() > self.number() {
                break;
            }
            for path in files_under(release.0.to_str().unwrap()) {
                let name = path.strip_prefix(&release.0).unwrap();
                folder.write(name.to_str().unwrap(), fs::read(&path).unwrap());
            }
        }
        folder
    }
}

fn cases(path: &Path) -> Vec<Case> {
    let text = fs::read_to_string(path).unwrap();
    let lines = text
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    let split = lines.map(|line| line.split_once(" => ").unwrap_or((line, "")));
    let cases: Vec<_> = split
        .map(|(left, right)| (left.to_owned(), right.to_owned()))
        .collect();
    assert!(!cases.is_empty(), "{}", path.display());
    cases
}

/// For each release that has this data file: its stored files, and the file's cases.
fn pinned(name: &str) -> Vec<(Folder, Vec<Case>)> {
    let found: Vec<_> = Release::all()
        .iter()
        .filter(|release| release.0.join(name).exists())
        .map(|release| (release.stored(), cases(&release.0.join(name))))
        .collect();
    assert!(!found.is_empty(), "{name}");
    found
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
