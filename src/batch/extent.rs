//! The days and strikes that a file spans, which show a wrong date order or a wrong scale at a glance.

use std::fmt;

use crate::fact::{Amount, Day, SeriesKey};

#[derive(Debug, Clone, Copy, Default)]
pub struct Extent {
    days: Option<[Day; 2]>,
    strikes: Option<[Amount; 2]>,
}

impl Extent {
    #[inline]
    pub fn see(&mut self, series: SeriesKey, day: Day) {
        self.add(Self {
            days: Some([day; 2]),
            strikes: series.strike().map(|strike| [strike; 2]),
        });
    }

    #[inline]
    pub fn add(&mut self, other: Self) {
        self.days = spanning(self.days, other.days);
        self.strikes = spanning(self.strikes, other.strikes);
    }
}

#[inline]
pub fn spanning<T: Ord + Copy>(one: Option<[T; 2]>, other: Option<[T; 2]>) -> Option<[T; 2]> {
    match (one, other) {
        (Some([low, high]), Some([least, most])) => Some([low.min(least), high.max(most)]),
        _ => one.or(other),
    }
}

impl fmt::Display for Extent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let span = |noun: &str, [low, high]: [String; 2]| {
            if low == high {
                format!("the {noun} {low}")
            } else {
                format!("{noun}s from {low} to {high}")
            }
        };
        let Some(days) = self.days else {
            return f.write_str("no row with a date and a series");
        };
        f.write_str(&span("date", days.map(|day| day.to_string())))?;
        match self.strikes {
            Some(strikes) => {
                write!(
                    f,
                    " and {}",
                    span("strike", strikes.map(|strike| strike.text(0)))
                )
            }
            None => Ok(()),
        }
    }
}
