//! Tells a row whose cells may have shifted, or that was cut short.

use crate::error::quoted;
use crate::input::format::Table;
use crate::input::{Fault, Record};
use crate::layout::is_figure;
use crate::words::counted;

/// Returns whether the row is short of cells.
#[inline(never)]
pub fn check(record: &Record<'_>, table: &Table) -> Result<bool, Fault> {
    if let Some(fault) = record.fault() {
        return Err(fault.clone());
    }
    let columns = table.names().len();
    let shape = table.shape;
    let miscounted = |more: &str| {
        let cells = counted(record.len(), "cell");
        Err(Fault::error(format!(
            "the row has {cells} for {columns} columns{more}"
        )))
    };
    let extra: Vec<&str> = record.cells().skip(columns).collect();
    if extra.iter().any(|cell| !cell.trim().is_empty()) {
        let extra = quoted(&extra.join(","));
        return miscounted(&format!(", so they may have shifted; left over: {extra}"));
    }
    let Some(usual_width) = shape.usual_width else {
        return Ok(false);
    };
    // Where the last column may be empty, an empty cell past it may have been pushed there.
    if record.len() > usual_width && (!shape.always_fills_last_column || has_split_number(record)) {
        return miscounted(", which is more than the others have, so they may have shifted");
    }
    if record.len() >= columns {
        return Ok(false);
    }
    if let Some(delimiter) = other_delimiter(record, table).map(quoted) {
        let cause = format!("its cells are separated by {delimiter}, unlike the header's");
        return Err(Fault::error(cause));
    }
    if record.is_unended() && !shape.has_short_rows {
        return miscounted(" and the file ends in it, so it may be cut short");
    }
    Ok(true)
}

/// As in an unquoted `1,300.00`.
fn has_split_number(record: &Record<'_>) -> bool {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let is_start = |cell: &str| {
        let cell = cell.trim_start_matches(['$', '-', '@', ' ']);
        (1..=3).contains(&cell.len()) && digits(cell) == cell.len()
    };
    let is_rest =
        |cell: &str| digits(cell) == 3 && matches!(cell.as_bytes().get(3), None | Some(b'.'));
    let mut pairs = record.cells().zip(record.cells().skip(1));
    pairs.any(|(start, rest)| is_start(start) && is_rest(rest))
}

pub fn other_delimiter(record: &Record<'_>, table: &Table) -> Option<&'static str> {
    const FEWEST_CELLS: usize = 4;
    let splits = |delimiter: &&str| {
        let pieces = || record.cells().flat_map(|cell| cell.split(*delimiter));
        pieces().count() >= (2 * record.len()).max(FEWEST_CELLS.min(table.names().len()))
            && pieces().any(|piece| is_figure(piece) && !piece.starts_with(' '))
    };
    [";", "\t", "|", ","]
        .into_iter()
        .filter(|delimiter| delimiter.bytes().next() != table.delimiter)
        .find(splits)
}
