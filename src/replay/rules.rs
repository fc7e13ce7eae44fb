//! Picks the judge for each row.

use std::sync::OnceLock;

use super::batch::Row;
use crate::error::{Error, Result};
use crate::evaluate::{Engine, Judge};
use crate::fact::Day;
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
    /// Every exchange's periods, sorted, each as one number that a search can compare without a branch.
    starts: Vec<u64>,
    judges: Vec<OnceLock<Judge>>,
}

impl<'a> Panel<'a> {
    pub fn new(engine: &'a Engine, rules: &'a Rules) -> Self {
        let exchanges = engine.history.exchanges.iter().enumerate();
        let starts: Vec<u64> = exchanges
            .flat_map(|(id, exchange)| {
                exchange.periods.iter().map(move |period| key(id, period.from))
            })
            .collect();
        let judges = (0..starts.len().max(1)).map(|_| OnceLock::new()).collect();
        Self { engine, rules, starts, judges }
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
        let (timeline, day) = (
            &self.engine.history.exchanges[exchange],
            row.moment.ok_or_else(|| lacks("date"))?.day,
        );
        let period =
            self.starts.partition_point(|start| *start <= key(exchange, day)).wrapping_sub(1);
        match self.judges.get(period).and_then(OnceLock::get) {
            Some(judge) if self.starts[period] >= key(exchange, Day(i32::MIN)) => Ok(judge),
            _ => timeline
                .standing(day, basis)
                .map(|standing| self.judges[period].get_or_init(|| self.engine.judge(standing))),
        }
    }
}

#[inline]
fn key(exchange: ExchangeId, day: Day) -> u64 {
    (exchange as u64) << 32 | u64::from(day.0.abs_diff(i32::MIN))
}

#[cold]
fn lacks(what: &str) -> Error {
    Error::new(format!("the row has no {what}")).with_help(format!("--{what} fills it"))
}
