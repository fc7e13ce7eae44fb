//! One file for each format that a document can be written in.

pub mod html;
mod markdown;
mod svg;
mod text;
#[cfg(feature = "word")]
mod word;

/// What every format needs to know of a table's column.
#[cfg_attr(not(feature = "word"), allow(dead_code))] // Only Word sets widths from the text.
struct Column<'a> {
    header: &'a str,
    /// The characters of the longest cell below the header.
    longest: usize,
    /// Counts and dollars line up on the right.
    is_numeric: bool,
}

/// The first row is the header.
fn columns(rows: &[Vec<String>]) -> Vec<Column<'_>> {
    let is_number = |cell: &String| {
        let signs = if cell.starts_with('$') { ",$." } else { "," };
        cell.chars()
            .all(|own| own.is_ascii_digit() || signs.contains(own))
    };
    let column = |index: usize| {
        let mut cells = rows[1..].iter().filter_map(|row| row.get(index));
        let lengths = cells.clone().map(|cell| cell.chars().count());
        let longest = lengths.max().unwrap_or(0);
        Column {
            header: &rows[0][index],
            longest,
            is_numeric: index > 0 && longest > 0 && cells.all(is_number),
        }
    };
    (0..rows[0].len()).map(column).collect()
}
