//! The days and strikes that a file spans, which show a wrong date order or a wrong scale at a glance.

use crate::fact::{Amount, Day, SeriesKey};
use crate::tally::{Bounds, tally};

tally! {
    #[derive(Debug, Clone, Copy, Default)]
    pub struct Extent {
        pub days: Bounds<Day>,
        pub strikes: Bounds<Amount>,
    }
}

impl Extent {
    #[inline]
    pub fn see(&mut self, series: SeriesKey, day: Day) {
        self.days.see(Some(day));
        self.strikes.see(series.strike());
    }
}
