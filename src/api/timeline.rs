use std::ops::Range;

use chrono::NaiveDate;

use crate::fact::Day;
use crate::history::{self, ExchangeId, Filing, History};
use crate::ruleset::{self, Basis};

/// An exchange's history, as far as it is known.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exchange {
    /// Its own name.
    pub name: String,
    /// Its other names, such as its MIC code.
    pub aliases: Vec<String>,
    /// Oldest first, with drafts last.
    pub rulesets: Vec<Ruleset>,
    /// The changes to its rules that are known and not modelled. The list is not complete.
    pub not_modelled: Vec<KnownChange>,
    /// The date of its latest ruleset or known change. What its rules were after that is not known.
    pub latest_source: Option<NaiveDate>,
}

/// One filing, and how sure its dates are.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ruleset {
    /// What [`Rulebook::version`](crate::Rulebook::version) finds it by.
    pub name: String,
    /// A line on what it does.
    pub title: Option<String>,
    /// The ruleset that it was written against.
    pub amends: Option<String>,
    /// The day on which the text took effect. `None` for a draft or a withdrawn filing.
    pub effective: Option<NaiveDate>,
    /// A pilot's last day.
    pub expires: Option<NaiveDate>,
    /// The day on which it was withdrawn, if it never took effect.
    pub withdrawn: Option<NaiveDate>,
    /// Another exchange's version that it starts from.
    pub copies: Option<String>,
    /// Whether that day is an estimate.
    pub is_estimated: bool,
    /// The days on which it is not known whether it applied.
    pub uncertain: Option<Range<NaiveDate>>,
    /// The day by which the exchange's system had taken it up, if that is known.
    pub live: Option<NaiveDate>,
}

/// A change to an exchange's rules that no ruleset models.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct KnownChange {
    /// Its date.
    pub date: NaiveDate,
    /// Whether it may have come earlier.
    pub at_the_latest: bool,
    /// Its filing's number, if that is known.
    pub filing: Option<String>,
    /// What is known of it.
    pub change: String,
}

impl Exchange {
    pub(super) fn all(history: &History, only: Option<ExchangeId>) -> Vec<Self> {
        let exchange = |(id, exchange): (ExchangeId, &history::Exchange)| {
            let filings = history
                .in_order()
                .into_iter()
                .filter(|filing| filing.exchange == id);
            Self {
                name: exchange.name.clone(),
                aliases: exchange.aliases.clone(),
                latest_source: history.latest_source(id).map(Day::date),
                rulesets: filings
                    .map(|filing| Ruleset::new(history, filing))
                    .collect(),
                not_modelled: exchange
                    .not_modelled
                    .iter()
                    .map(|(change, _)| KnownChange::new(change))
                    .collect(),
            }
        };
        history
            .exchanges
            .iter_enumerated()
            .filter(|(id, _)| only.is_none_or(|only| only == *id))
            .map(exchange)
            .collect()
    }
}

impl Ruleset {
    fn new(history: &History, filing: &Filing) -> Self {
        Self {
            name: filing.name.clone(),
            title: filing.ruleset.title.clone(),
            amends: filing
                .amends
                .map(|amended| history.filings[amended].name.clone()),
            effective: filing.dated().map(Day::date),
            expires: filing.ruleset.expires.map(Day::date),
            withdrawn: filing.ruleset.withdrawn.map(Day::date),
            copies: filing
                .copies
                .map(|version| history.name_of(version).to_owned()),
            is_estimated: filing.is_estimated(),
            uncertain: filing
                .doubt(Basis::Text)
                .map(|days| days.start.date()..days.end.date()),
            live: filing.live_date().map(Day::date),
        }
    }
}

impl KnownChange {
    fn new(change: &ruleset::KnownChange) -> Self {
        Self {
            date: change.date.date(),
            at_the_latest: change.at_the_latest,
            filing: change.filing.clone(),
            change: change.change.clone(),
        }
    }
}
