//! The days and strikes that a file spans, which show a wrong date order or a wrong scale at a glance.

use crate::fact::{Amount, Day, SeriesKey};

#[derive(Debug, Clone, Copy, Default)]
pub struct Extent {
    pub days: Option<[Day; 2]>,
    pub strikes: Option<[Amount; 2]>,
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
