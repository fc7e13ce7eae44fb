//! Finds the delimiter and the header row, below any title.

use memchr::memchr;

use super::{Syntax, Tokenizer};
use crate::limits::TITLE_ROWS;

#[derive(Debug, Clone)]
pub struct Header {
    pub syntax: Syntax,
    pub names: Vec<String>,
    pub first_row_line: u64,
    /// How many different names are known ones.
    pub recognised: usize,
}

/// Whether a cell is a column name that we know.
pub type Recognise<'a> = &'a dyn Fn(&str) -> bool;

pub fn of_text(head: &str, recognise: Recognise<'_>) -> Option<Header> {
    let ends_first_line = head.bytes().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(0);
    let is_old_mac = head.as_bytes().get(ends_first_line) == Some(&b'\r')
        && head.matches('\r').count() > 2 * head.matches("\r\n").count();
    let newline =
        if is_old_mac || memchr(b'\n', head.as_bytes()).is_none() { b'\r' } else { b'\n' };
    let headers = b"|\t;,".iter().filter_map(|&delimiter| {
        find(head, Syntax { delimiter, newline, staged: false }, recognise)
    });
    headers.max_by_key(|header| (header.recognised, header.names.len()))
}

/// The first of the rows with the most known names; with none known, the first of the widest.
pub fn find(head: &str, syntax: Syntax, recognise: Recognise<'_>) -> Option<Header> {
    let (mut best, mut rows): (Option<Header>, usize) = (None, 0);
    let lines: usize =
        head.split_inclusive(char::from(syntax.newline)).take(4 * TITLE_ROWS).map(str::len).sum();
    Tokenizer::default().each_record(&head[..lines], syntax, 1, |record| {
        rows += 1;
        if rows > TITLE_ROWS {
            return;
        }
        let mut known: Vec<&str> = record.cells().filter(|cell| recognise(cell)).collect();
        known.sort_unstable();
        known.dedup();
        let is_better = |best: &Header| {
            known.len() > best.recognised
                || (best.recognised == 0 && record.len() > best.names.len() && rows <= 5)
        };
        if best.as_ref().is_none_or(is_better) {
            let names = record.cells().map(str::to_owned).collect();
            best = Some(Header {
                syntax,
                names,
                first_row_line: record.line + 1,
                recognised: known.len(),
            });
        }
    });
    best
}
