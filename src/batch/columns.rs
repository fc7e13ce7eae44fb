//! The columns that a pass adds to each row.

use super::Options;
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

pub const READ_AS: Column = ("read_as", Content::ReadAs);

/// The columns of `offered` that the user names, in the user's order.
pub fn picked<T: Clone + PartialEq>(
    names: &[String],
    offered: &[T],
    name_of: fn(&T) -> &str,
) -> Result<Vec<T>> {
    let mut picked = Vec::new();
    for name in names {
        let is_named = |known: &&T| name_of(known).eq_ignore_ascii_case(name.trim());
        let Some(found) = offered.iter().find(is_named) else {
            let error = Error::unknown("column", name, offered.iter().map(name_of));
            return Err(error.at_setting(Setting::named("result-columns")));
        };
        picked.push(found.clone());
    }
    Ok(crate::list::distinct(picked))
}

/// The columns that are named, or else the usual ones, which in CSV leave out `assumed` and `caveats`.
pub(super) fn added(
    options: &Options,
    [own, last]: [&[Column]; 2],
    is_csv: bool,
) -> Result<Vec<Column>> {
    let quotes: &[Column] = if options.quotes.is_some() {
        &OF_QUOTES
    } else {
        &[]
    };
    let mut all = [own, quotes, &OF_GROUNDS, last].concat();
    if options.result_columns.is_empty() {
        all.retain(|column| !(is_csv && OF_GROUNDS.contains(column)));
        return Ok(all);
    }
    if own.contains(&("outcome", Content::Outcome(0))) {
        all.push(("new_price", Content::NewPrice));
    }
    all.extend([READ_AS, ("notices", Content::Notices)]);
    picked(&options.result_columns, &all, |(name, _)| name)
}
