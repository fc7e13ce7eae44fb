//! Sorts days into classes, within which every answer and its notices are the same.

use std::collections::BTreeSet;

use crate::fact::Day;
use crate::history::History;

#[derive(Debug, Clone)]
pub struct DateRanges {
    /// The days on which a version, or anything that a notice compares a day with, can change. In order.
    starts: Vec<Day>,
}

impl DateRanges {
    pub fn of(history: &History) -> Self {
        let mut starts = BTreeSet::new();
        let mut sources = Vec::new();
        for filing in &history.rulesets {
            sources.extend(filing.dated());
            starts.extend(filing.live_date());
        }
        for exchange in &history.exchanges {
            starts.extend(exchange.periods.iter().map(|period| period.from));
            sources.extend(exchange.not_modelled.iter().map(|(change, _)| change.date));
        }
        starts.extend(sources.into_iter().flat_map(|day| [day, Day(day.0 + 1)]));
        Self {
            starts: starts.into_iter().collect(),
        }
    }

    /// How many classes there are: the weekdays and the weekends of each range.
    pub fn classes(&self) -> usize {
        (self.starts.len() + 1) * 2
    }

    #[inline]
    pub fn class(&self, day: Day) -> usize {
        self.starts.partition_point(|start| *start <= day) * 2 + usize::from(day.is_weekend())
    }
}
