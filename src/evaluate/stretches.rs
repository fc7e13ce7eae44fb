//! One order on every day of an exchange's life.

use std::collections::BTreeSet;

use super::{DecisionNotice, Engine, Explanation, Question};
use crate::error::{Error, Result};
use crate::fact::{Day, Moment};
use crate::history::{ExchangeId, VersionId};
use crate::ruleset::Basis;

/// Days with both ends included. `None` is as far as an exchange's life goes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Days {
    pub since: Option<Day>,
    pub until: Option<Day>,
}

/// Days on which an order has one answer, with the same notices, on each basis.
#[derive(Debug)]
pub struct Stretch {
    pub exchange: ExchangeId,
    pub from: Day,
    pub until: Option<Day>,
    pub text: Answered,
    pub system: Answered,
}

pub type Answered = (VersionId, Explanation);

impl Days {
    pub fn only(self) -> Option<Day> {
        self.since.filter(|_| self.since == self.until)
    }

    pub fn checked(self) -> Result<Self> {
        match self.since.zip(self.until) {
            Some((since, until)) if until < since => Err(Error::new(format!(
                "the range ends on {until}, before it starts on {since}"
            ))),
            _ => Ok(self),
        }
    }
}

impl Stretch {
    pub fn on(&self, basis: Basis) -> &Answered {
        match basis {
            Basis::Text => &self.text,
            Basis::System => &self.system,
        }
    }
}

impl Engine {
    /// In order, and with no day left out. There are none before the exchange's first ruleset.
    pub fn stretches(
        &self,
        question: Question<'_>,
        id: ExchangeId,
        days: Days,
    ) -> Result<Vec<Stretch>> {
        let exchange = &self.history.exchanges[id];
        let Some(opened) = exchange.periods.first() else {
            return Ok(Vec::new());
        };
        let first = days.since.unwrap_or(opened.from).max(opened.from);
        let mut starts = BTreeSet::from([first]);
        starts.extend(exchange.periods.iter().map(|period| period.from));
        starts.extend(exchange.not_modelled.iter().map(|(change, _)| change.date));
        starts.extend(self.history.latest_source(id).map(|day| Day(day.0 + 1)));
        let is_asked = |day: &Day| *day >= first && days.until.is_none_or(|until| *day <= until);
        let starts = Vec::from_iter(starts.into_iter().filter(is_asked));

        let mut stretches = Vec::new();
        for (place, &from) in starts.iter().enumerate() {
            let answer = |basis| -> Result<Answered> {
                let in_force = exchange.in_force(from, basis)?;
                // The order keeps its time of day.
                let instant = question.moment.and_then(|own| own.instant);
                let moment = Some(Moment { day: from, instant });
                let mut own =
                    self.explain(&self.evaluator(in_force), Question { moment, ..question })?;
                if days.only().is_none() {
                    own.drop_notices(|found| matches!(found, DecisionNotice::Weekend(_)));
                }
                Ok((in_force.version, own))
            };
            let last = starts.get(place + 1).map(|next| next.previous());
            stretches.push(Stretch {
                exchange: id,
                from,
                until: last.or(days.until),
                text: answer(Basis::Text)?,
                system: answer(Basis::System)?,
            });
        }
        Ok(stretches)
    }
}
