//! The facts that an option's symbol gives. Only the OCC's form is read; any other makes the row an error.

use super::dialect::{Dialect, as_text};
use super::logic::{NO_TEXT, case};
use crate::input::LONGEST_TICKER;
use crate::layout::Field;

const OCC_SYMBOL: &str =
    "^[A-Za-z][A-Za-z0-9.]{0,5} *[0-9]{2}(0[1-9]|1[0-2])(0[1-9]|[12][0-9]|3[01])[CPcp][0-9]{8}$";
/// No fact has such a value.
pub const UNREADABLE: &str = "'?symbol'";

/// The text of the fact's cell, from its own `column` and the `symbol`, as `replay` ranks the two.
pub fn cell(dialect: Dialect, field: Field, column: Option<&str>, symbol: &str) -> Option<String> {
    let symbol = format!("regexp_replace(trim({}), '^O:', '')", as_text(symbol));
    let own = column.map_or(NO_TEXT.to_owned(), as_text);
    let is_occ = dialect.matches(&symbol, OCC_SYMBOL);
    let is_other = format!("length({symbol}) >= {LONGEST_TICKER}");
    let part = match field {
        Field::Strike => format!("concat(substr({symbol}, -8, 5), '.', substr({symbol}, -3))"),
        Field::Right => format!("substr({symbol}, -9, 1)"),
        Field::Class => format!("substr({symbol}, 1, length({symbol}) - 15)"),
        _ => return None,
    };
    let arms = [(is_occ, part), (is_other, UNREADABLE.to_owned())];
    Some(match field {
        Field::Class => format!("coalesce(nullif(trim({own}), ''), {})", case(arms, &symbol)),
        _ => case(arms, &own),
    })
}
