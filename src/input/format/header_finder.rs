//! Tells the headers and titles among rows.

use super::{Heading, Record};
use crate::layout::{KnownNames, Names, is_figure};
use crate::limits::COLUMNS;

/// Follows the rows of one grid.
#[derive(Default)]
pub struct HeaderFinder {
    above: Vec<String>,
    title: Option<String>,
}

impl HeaderFinder {
    /// The row as a heading, if it is surely one or is `wanted` anyway.
    pub fn see(
        &mut self,
        record: &Record<'_>,
        known: &KnownNames<'_>,
        wanted: bool,
    ) -> Option<Heading> {
        let title = std::mem::replace(&mut self.title, title_in(record).map(str::to_owned));
        if !wanted && record.cells().any(is_figure) {
            return None;
        }
        // The second of two joined files may start with a byte-order mark.
        let cells = record.cells().take(COLUMNS + 1);
        let cells = Vec::from_iter(cells.map(|cell| cell.trim_start_matches('\u{feff}')));
        let is_surely_a_header = known.is_header(&cells, &self.above);
        if !is_surely_a_header && !wanted {
            return None;
        }
        let names: Vec<String> = cells.iter().map(|cell| (*cell).to_owned()).collect();
        if is_surely_a_header {
            self.above.clone_from(&names);
        }
        Some(Heading {
            names: Names::new(names),
            recognised: known.count(cells.iter().copied()),
            has_needed_columns: known.has_needed_columns(cells),
            title,
            first_line: record.line,
            last_line: record.line + record.more_lines(),
            is_surely_a_header,
            ..Heading::default()
        })
    }
}

/// A row that has nothing but its first cell.
pub fn title_in<'r>(record: &Record<'r>) -> Option<&'r str> {
    Some(record.cell(0).trim())
        .filter(|first| !first.is_empty() && record.filled().nth(1).is_none())
}
