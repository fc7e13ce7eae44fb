//! Picks the evaluator for each row.

use std::sync::OnceLock;

use index_vec::IndexVec;

use super::row::OrderRow;
use crate::error::{Error, Result};
use crate::evaluate::{Engine, Evaluator};
use crate::fact::{Day, Moment};
use crate::history::{Exchange, ExchangeId, History, Selection};
use crate::ruleset::Basis;
use crate::setting::{Setting, phrase};

#[derive(Debug, Clone)]
pub enum Rules {
    /// The rules of each row's exchange, on its date.
    ByRow(Basis),
    /// The rules of one exchange, on each row's date.
    ByDate(ExchangeId, Basis),
    Fixed(Selection),
}

impl Rules {
    /// The date and any time that named the version, for a row that has none.
    /// Two versions named by their dates give it none.
    pub fn moment_of(all: &[&Self]) -> Option<Moment> {
        match all {
            [Self::Fixed(selection)] => selection.moment,
            _ => None,
        }
    }

    pub fn reads_exchange(&self) -> bool {
        matches!(self, Self::ByRow(_))
    }

    pub fn reads_date(&self) -> bool {
        !matches!(self, Self::Fixed(_))
    }

    pub fn basis(&self) -> Basis {
        match self {
            Self::ByRow(basis) | Self::ByDate(_, basis) => *basis,
            Self::Fixed(selection) => selection.in_force.basis,
        }
    }

    pub fn name<'a>(&self, history: &'a History) -> &'a str {
        match self {
            Self::ByRow(_) => "the rules of the day",
            Self::ByDate(exchange, _) => &history.exchanges[*exchange].name,
            Self::Fixed(selection) => history.name_of(selection.in_force.version),
        }
    }
}

/// The evaluators of a run, each made when a row first needs it.
pub struct Evaluators<'a> {
    engine: &'a Engine,
    pub rules: &'a Rules,
    fixed: OnceLock<Evaluator>,
    by_exchange: IndexVec<ExchangeId, OnceLock<Calendar>>,
}

/// One exchange's evaluators.
struct Calendar {
    opened: Option<Day>,
    /// The period of each day, from the opening to the start of the last.
    periods: Vec<u16>,
    evaluators: Vec<OnceLock<Evaluator>>,
}

impl<'a> Evaluators<'a> {
    pub fn new(engine: &'a Engine, rules: &'a Rules) -> Self {
        let exchanges = &engine.history.exchanges;
        Self {
            engine,
            rules,
            fixed: OnceLock::new(),
            by_exchange: exchanges.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    #[inline(always)]
    pub fn for_row(&self, row: &OrderRow) -> Result<&Evaluator> {
        let (id, basis) = match self.rules {
            Rules::Fixed(Selection { in_force, .. }) => {
                return Ok(self.fixed.get_or_init(|| self.engine.evaluator(in_force)));
            }
            Rules::ByDate(exchange, basis) => (*exchange, *basis),
            Rules::ByRow(basis) => (row.exchange.ok_or_else(|| lacks("exchange"))?, *basis),
        };
        let exchange = &self.engine.history.exchanges[id];
        let day = row.moment.ok_or_else(|| lacks("date"))?.day;
        let calendar = self.by_exchange[id].get_or_init(|| Calendar::of(exchange));
        let Some(opened) = calendar.opened.filter(|opened| *opened <= day) else {
            return Err(exchange.too_early(day));
        };
        let days = day.0.abs_diff(opened.0) as usize;
        let period = usize::from(calendar.periods[days.min(calendar.periods.len() - 1)]);
        Ok(calendar.evaluators[period]
            .get_or_init(|| self.engine.evaluator(exchange.periods[period].on(basis))))
    }
}

impl Calendar {
    fn of(exchange: &Exchange) -> Self {
        let lengths = exchange
            .periods
            .windows(2)
            .map(|pair| pair[1].from.0.abs_diff(pair[0].from.0) as usize);
        Self {
            opened: exchange.periods.first().map(|period| period.from),
            periods: lengths
                .chain([1])
                .zip(0..)
                .flat_map(|(days, period)| std::iter::repeat_n(period, days))
                .collect(),
            evaluators: exchange.periods.iter().map(|_| OnceLock::new()).collect(),
        }
    }
}

#[cold]
fn lacks(what: &str) -> Error {
    Error::new(format!("the row has no {what}"))
        .with_help(phrase![Setting::named(what), " fills it"])
}
