//! What a guess has to go on: the names of a table's columns, and its first rows.

use super::Names;
use super::pattern::starred;

#[derive(Debug, Clone, Default)]
pub struct Sample {
    pub names: Names,
    /// Columns that only a layout reads, and that are not copied: a FIX tag, or a key inside a JSON list.
    pub inner: Vec<usize>,
    /// The cells above the header.
    pub titles: Vec<String>,
    /// Trimmed.
    pub rows: Vec<Vec<String>>,
    /// Whether there are rows that cannot be seen, as in a database. Names alone must then decide.
    pub is_unseen: bool,
}

impl Sample {
    /// The cells of a column, without the empty ones.
    pub fn values(&self, column: usize) -> impl Iterator<Item = &str> {
        let cells = self.rows.iter().filter_map(move |row| row.get(column));
        cells.map(String::as_str).filter(|cell| !cell.is_empty())
    }

    /// What the stars of a pattern stand for, in the first title that it matches.
    pub fn in_title(&self, pattern: &str) -> Option<String> {
        self.titles.iter().find_map(|title| starred(pattern, title))
    }

    /// The header in backticks.
    pub fn label(&self, column: usize) -> String {
        crate::error::quoted(&self.names.reference(column))
    }
}
