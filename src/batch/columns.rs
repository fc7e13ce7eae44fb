//! The columns that a pass adds to each row.

use crate::error::{Error, Result};

use crate::setting::Setting;

/// A number is the index of the answer that it is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Outcome(usize),
    Ruleset(usize),
    Cites(usize),
    Flags(usize),
    Reason,
    QuoteBid,
    QuoteOffer,
    QuoteTime,
    Assumed,
    Caveats,
    Notices,
    NewPrice,
    ReadAs,
    Response,
    Finding,
    DependsOn,
    Explanation,
}

/// The cells that `reconcile` adds.
#[derive(Default)]
pub struct Reconciled<'a> {
    pub response: &'a str,
    pub finding: &'a str,
    pub depends_on: &'a [&'a str],
    pub explanation: &'a str,
}

pub type Column = (&'static str, Content);

const OF_QUOTES: [Column; 3] = [
    ("quote_bid", Content::QuoteBid),
    ("quote_offer", Content::QuoteOffer),
    ("quote_time", Content::QuoteTime),
];
const OF_GROUNDS: [Column; 2] = [("assumed", Content::Assumed), ("caveats", Content::Caveats)];
const OF_ONE_VERSION: [Column; 1] = [("new_price", Content::NewPrice)];
pub const READ_AS: Column = ("read_as", Content::ReadAs);

/// Which result columns are written.
#[derive(Debug, Clone)]
pub enum Results {
    /// Without `assumed` and `caveats`.
    Usual,
    All,
    Named(Vec<String>),
}

impl Results {
    /// The columns of `offered` that the user names, in the user's order.
    pub fn picked<T: Clone + PartialEq>(
        names: &[String],
        offered: &[T],
        name_of: fn(&T) -> &str,
    ) -> Result<Vec<T>> {
        let find = |name: &String| {
            let found = offered
                .iter()
                .find(|known| name_of(known).eq_ignore_ascii_case(name.trim()));
            found.cloned().ok_or_else(|| {
                Error::unknown("column", name, offered.iter().map(name_of))
                    .at_setting(Setting::named("result-columns"))
            })
        };
        names
            .iter()
            .map(find)
            .collect::<Result<Vec<_>>>()
            .map(crate::list::distinct)
    }

    pub(super) fn among(
        &self,
        [own, last]: [&[Column]; 2],
        has_quotes: bool,
    ) -> Result<Vec<Column>> {
        let quotes: &[Column] = if has_quotes { &OF_QUOTES } else { &[] };
        let all = [own, quotes, &OF_GROUNDS, last].concat();
        let is_of_one_version = own.contains(&("outcome", Content::Outcome(0)));
        let offered = [
            &all[..],
            if is_of_one_version {
                &OF_ONE_VERSION
            } else {
                &[]
            },
            &[READ_AS, ("notices", Content::Notices)],
        ]
        .concat();
        match self {
            Self::Usual => Ok([own, quotes, last].concat()),
            Self::All => Ok(all),
            Self::Named(names) => Self::picked(names, &offered, |(name, _)| name),
        }
    }
}
