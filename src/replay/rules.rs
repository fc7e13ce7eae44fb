//! Picks the judge for each row.

use std::sync::OnceLock;

use super::batch::Row;
use crate::error::{Error, Result};
use crate::evaluate::{Engine, Judge};
use crate::history::{ExchangeId, History, Standing};
use crate::ruleset::Basis;

#[derive(Debug, Clone)]
pub enum Rules {
    /// Those of each row's exchange, on its date.
    ByRow(Basis),
    /// Those of one exchange, on each row's date.
    ByDate(ExchangeId, Basis),
    Fixed(Standing),
}

impl Rules {
    /// A version, or an exchange's version on each row's date.
    pub fn named(history: &History, name: &str, basis: Basis) -> Result<Self> {
        match (history.select_or_path(name, basis), history.exchange(name)) {
            (Err(_), Ok(exchange)) => Ok(Self::ByDate(exchange, basis)),
            (selection, _) => Ok(Self::Fixed(selection?.standing)),
        }
    }

    pub fn fixed_or_by_row(history: &History, version: Option<&str>, basis: Basis) -> Result<Self> {
        let named = version.map(|name| history.select_or_path(name, basis)).transpose()?;
        Ok(named.map_or(Self::ByRow(basis), |selection| Self::Fixed(selection.standing)))
    }

    pub fn basis(&self) -> Basis {
        match self {
            Self::ByRow(basis) | Self::ByDate(_, basis) => *basis,
            Self::Fixed(standing) => standing.basis,
        }
    }

    pub fn name<'a>(&self, history: &'a History) -> &'a str {
        match self {
            Self::ByRow(_) => "the rules of the day",
            Self::ByDate(exchange, _) => &history.exchanges[*exchange].name,
            Self::Fixed(standing) => history.name_of(standing.version),
        }
    }
}

/// The judges of a run, each made when a row first needs it.
pub struct Panel<'a> {
    engine: &'a Engine,
    rules: &'a Rules,
    /// Where each exchange's periods start in `judges`.
    offsets: Vec<usize>,
    judges: Vec<OnceLock<Judge>>,
}

impl<'a> Panel<'a> {
    pub fn new(engine: &'a Engine, rules: &'a Rules) -> Self {
        let (mut offsets, mut count) = (Vec::new(), 0);
        for exchange in &engine.history.exchanges {
            offsets.push(count);
            count += exchange.periods.len();
        }
        Self {
            engine,
            rules,
            offsets,
            judges: (0..count.max(1)).map(|_| OnceLock::new()).collect(),
        }
    }

    #[inline]
    pub fn judge(&self, row: &Row) -> Result<&Judge> {
        let (exchange, basis) = match self.rules {
            Rules::Fixed(standing) => {
                return Ok(self.judges[0].get_or_init(|| self.engine.judge(standing)));
            }
            Rules::ByDate(exchange, basis) => (*exchange, *basis),
            Rules::ByRow(basis) => (row.exchange.ok_or_else(|| lacks("exchange"))?, *basis),
        };
        let timeline = &self.engine.history.exchanges[exchange];
        let period = timeline.period_index(row.moment.ok_or_else(|| lacks("date"))?.day)?;
        Ok(self.judges[self.offsets[exchange] + period]
            .get_or_init(|| self.engine.judge(timeline.periods[period].on(basis))))
    }
}

#[cold]
fn lacks(what: &str) -> Error {
    Error::new(format!("the row has no {what}")).with_help(format!("--{what} fills it"))
}
