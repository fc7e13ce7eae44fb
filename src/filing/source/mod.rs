//! Text, Markdown, Word and PDF, each as lines of marked text.

mod inline;
mod line;
mod look;
mod markdown;
mod numbering;
mod package;
#[cfg(feature = "pdf")]
mod pdf;
#[cfg(feature = "pdf")]
mod pdf_page;
#[cfg(feature = "pdf")]
mod pdf_row;
#[cfg(feature = "pdf")]
mod pdf_size;
mod word;
mod xml;

use std::path::Path;

pub use line::{Line, Markup, Place, Printed, Unread, raised};

use crate::error::{Error, Result};

pub fn has_filing_ending(path: &Path) -> bool {
    let ending = path.extension().unwrap_or_default();
    let known = ["txt", "md", "markdown", "docx", "pdf"];
    known.iter().any(|own| ending.eq_ignore_ascii_case(own))
}

/// The kind of file is told by its content.
pub fn read(bytes: Vec<u8>) -> Result<Printed> {
    let start = &bytes[..bytes.len().min(1024)];
    let lower = String::from_utf8_lossy(start).trim_start().to_lowercase();
    let other = |what: &str| {
        Err(Error::new(format!("this is {what}, which is not read"))
            .with_help("save it as .docx, PDF or text"))
    };
    let unmarked = |mut printed| {
        markdown::read_marks_in(&mut printed);
        printed
    };
    if start.starts_with(b"PK") && start.get(2).is_some_and(|byte| *byte < 9) {
        word::read(&bytes).map(unmarked)
    } else if start.starts_with(b"%PDF-") || lower.contains("\n%pdf-") {
        #[cfg(feature = "pdf")]
        return pdf::read(bytes).map(unmarked);
        #[cfg(not(feature = "pdf"))]
        Err(Error::new("this build reads no PDF").with_help("build with the feature `pdf`"))
    } else if start.starts_with(b"\xd0\xcf\x11\xe0") {
        other("an encrypted or an old Word file (.doc)")
    } else if lower.starts_with("{\\rtf") {
        other("an RTF file")
    } else if lower.starts_with("<!doctype html") || lower.starts_with("<html") {
        other("a web page")
    } else {
        let fallback = match str::from_utf8(&bytes) {
            Ok(_) => encoding_rs::UTF_8,
            Err(_) => encoding_rs::WINDOWS_1252,
        };
        match fallback.decode(&bytes).0 {
            text if text.contains('\0') => other("a binary file"),
            text => markdown::read(&text),
        }
    }
}
