//! What a guess takes to be true of a column. The same test is put to the first rows and to all the rest.

use super::{Purpose, RowKind, Vocabulary};
use crate::error::{Error, quoted};
use crate::fact::{NEW_YORK, Series};
use crate::history::History;
use crate::setting::{Setting, phrase};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Assumption {
    pub column: usize,
    pub expectation: Expectation,
    /// A few values that keep to it, which need no second look.
    pub(super) usual: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Expectation {
    NamesNoSeries,
    HasNoStrike,
    IsNoDestination,
    IsNewYork,
    HasNoStop,
    CancelsNothing,
    /// In a column of flags, `1` marks legs. In one of counts it does not.
    MarksNoLegs {
        is_flag: bool,
    },
    /// Beside `single`, a word that we do not know is likely some strategy.
    NamesNoStrategy {
        is_read: bool,
        has_singles: bool,
    },
}

impl Assumption {
    pub fn is_broken_by(&self, cell: &str, history: &History) -> bool {
        let cell = cell.trim();
        !cell.is_empty()
            && !self.usual.iter().any(|usual| usual == cell)
            && self.expectation.is_broken_by(cell, history)
    }
}

impl Expectation {
    pub(super) fn is_broken_by(self, cell: &str, history: &History) -> bool {
        let Ok(vocabulary) = Vocabulary::get() else {
            return false;
        };
        match self {
            Self::NamesNoSeries => cell.len() > 8 && Series::parse(cell).is_some(),
            Self::HasNoStrike | Self::HasNoStop => {
                cell.bytes().any(|byte| matches!(byte, b'1'..=b'9'))
            }
            Self::IsNoDestination => history.exchanges.iter().any(|one| one.answers_to(cell)),
            _ if vocabulary.is_not_given(cell) => false,
            Self::CancelsNothing => vocabulary.cancel_requests.has(cell),
            Self::IsNewYork => {
                let words = vocabulary.zones.get(NEW_YORK.name());
                ![NEW_YORK.name(), "US/Eastern"].contains(&cell)
                    && !words.is_some_and(|words| words.has(cell))
            }
            Self::MarksNoLegs { is_flag } => {
                !vocabulary.is_false(cell) && cell != "[]" && (is_flag || cell != "1")
            }
            Self::NamesNoStrategy {
                is_read,
                has_singles,
            } => match vocabulary.kind_of_asset(cell) {
                Some(kind) => !is_read && kind == RowKind::Legs,
                None => {
                    has_singles && !vocabulary.options.has(cell) && !vocabulary.singles.has(cell)
                }
            },
        }
    }

    /// `label` is the column's.
    pub fn contradiction(self, cell: &str, label: &str) -> Error {
        let cell = quoted(cell.trim());
        let skip = "say in a layout which rows to `skip`";
        let exchange = || Setting::named("exchange");
        match self {
Self::NamesNoSeries | Self::HasNoStrike => Error::new(format!("{cell} belongs to an option series, but the first rows name none and were taken for options")).with_help("if they are stock, say `bare_symbol: stock` in a layout"),
Self::IsNoDestination => Error::new(phrase![format!("{cell} shows that the column {label} tells where each order went, but "), exchange(), " replaced it in the first rows"])
 .with_help(phrase!["name the column with ", Purpose::Orders.naming("exchange"), ", or leave out ", exchange()]),
Self::IsNewYork => Error::new(format!("the column {label} names a zone, {cell}, and is not read"))
 .with_help(phrase!["if every time is in one zone, give it with ", Setting::named("timezone"), ", or for quotes with ", Setting::named("quote-timezone")]),
Self::CancelsNothing => Error::new(format!("{cell} in the column {label} may mark a request to cancel, which is no order")).with_help(skip),
Self::HasNoStop => Error::new(format!("{cell} in the column {label} may mark a stop order, and no column gives the type")).with_help(skip),
Self::MarksNoLegs { .. } | Self::NamesNoStrategy { .. } => Error::new(format!("{cell} in the column {label} may mark an order with several legs")).with_help(skip),
}
    }
}
