//! Calendar days.

use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use chrono::{Datelike, NaiveDate};

use crate::error::{Error, Result, quoted};
use crate::limits::YEARS;

pub(super) const NANOS_PER_SECOND: i64 = 1_000_000_000;
pub(super) const SECONDS_PER_DAY: i64 = 86_400;

/// A calendar day, counted from 1970-01-01.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Day(pub i32);

impl Day {
    #[inline(always)]
    pub fn from_ymd(year: i32, month: u32, day: u32) -> Option<Self> {
        // Each month's first day, and then the day after the last month.
        static MONTHS: LazyLock<Vec<i32>> = LazyLock::new(|| {
            let years = *YEARS.start()..=*YEARS.end() + 1;
            let firsts = years.flat_map(|year| {
                (1..=12).filter_map(move |month| NaiveDate::from_ymd_opt(year, month, 1))
            });
            firsts.map(|first| first.to_epoch_days()).collect()
        });
        if !YEARS.contains(&year) || !(1..=12).contains(&month) || !(1..=31).contains(&day) {
            return None;
        }
        let &[first, next] = MONTHS
            .get((year - YEARS.start()) as usize * 12 + month as usize - 1..)?
            .first_chunk()?;
        Some(first + day.cast_signed() - 1)
            .filter(|day| *day < next)
            .map(Self)
    }

    /// `None` outside the years that are read.
    pub(super) fn checked(date: NaiveDate) -> Option<Self> {
        YEARS.contains(&date.year()).then(|| date.into())
    }

    pub fn date(self) -> NaiveDate {
        NaiveDate::from_epoch_days(self.0).unwrap_or_default()
    }

    #[inline]
    pub fn is_weekend(self) -> bool {
        // Day 0 was a Thursday.
        (self.0 + 3).rem_euclid(7) >= 5
    }

    pub fn weekday(self) -> String {
        self.date().format("%A").to_string()
    }

    pub fn previous(self) -> Self {
        Self(self.0 - 1)
    }
}

impl From<NaiveDate> for Day {
    #[inline]
    fn from(date: NaiveDate) -> Self {
        Self(date.to_epoch_days())
    }
}

/// `YYYY-MM-DD` only, as rulesets and version names write it.
impl FromStr for Day {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let date = NaiveDate::parse_from_str(text, "%Y-%m-%d").ok();
        let help = "write a day of the calendar as YYYY-MM-DD";
        date.and_then(Self::checked)
            .ok_or_else(|| not_a_date(text).with_help(help))
    }
}

pub(super) fn not_a_date(text: &str) -> Error {
    let text = quoted(text);
    let (first, last) = YEARS.into_inner();
    Error::new(format!("{text} is not a date from {first} to {last}"))
}

impl fmt::Display for Day {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.date().fmt(f)
    }
}

impl serde::Serialize for Day {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
