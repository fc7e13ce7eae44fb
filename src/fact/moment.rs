//! A day and an instant, as New York sees them.

use std::fmt;

use chrono::Datelike;

use super::day::{Day, NANOS_PER_SECOND, SECONDS_PER_DAY};

/// A New York day, and the instant within it where that is known.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Moment {
    pub day: Day,
    pub instant: Option<Instant>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Instant {
    pub utc_nanos: i64,
    /// Seconds since midnight on New York's clock.
    pub clock: u32,
}

impl Moment {
    pub fn on(day: Day) -> Self {
        Self { day, instant: None }
    }

    /// As `parse`, or the word `today`, by the computer's clock. No file's cell is read so.
    pub fn or_today(text: &str) -> crate::error::Result<Self> {
        if !text.trim().eq_ignore_ascii_case("today") {
            return Self::parse(text);
        }
        let now = chrono::DateTime::<chrono::Utc>::from(std::time::SystemTime::now());
        Ok(Self::on(
            now.with_timezone(&chrono_tz::America::New_York)
                .date_naive()
                .into(),
        ))
    }

    /// Appends it in ISO form, on New York's clock. Batches print millions, so no zone is looked up.
    pub fn write(self, out: &mut String) {
        let date = self.day.date();
        push_digits(out, "", date.year().cast_unsigned(), 4);
        push_digits(out, "-", date.month(), 2);
        push_digits(out, "-", date.day(), 2);
        let Some(Instant { utc_nanos, clock }) = self.instant else {
            return;
        };
        push_digits(out, "T", clock / 3600, 2);
        push_digits(out, ":", clock / 60 % 60, 2);
        push_digits(out, ":", clock % 60, 2);
        let nanos = utc_nanos.rem_euclid(NANOS_PER_SECOND) as u32;
        let is_enough = |places: &u32| nanos != 0 && nanos.is_multiple_of(10_u32.pow(9 - places));
        if let Some(places) = [3, 6, 9].into_iter().find(is_enough) {
            push_digits(out, ".", nanos / 10_u32.pow(9 - places), places);
        }
        let behind = utc_nanos.div_euclid(NANOS_PER_SECOND)
            - i64::from(self.day.0) * SECONDS_PER_DAY
            - i64::from(clock);
        push_digits(out, "-", (behind / 3600) as u32, 2);
        push_digits(out, ":", (behind / 60 % 60) as u32, 2);
    }

    pub fn clock(self) -> Option<u32> {
        self.instant.map(|instant| instant.clock)
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(&mut text);
        f.pad(&text)
    }
}

/// Appends `lead`, then the last `width` digits of `number`.
fn push_digits(out: &mut String, lead: &str, number: u32, width: u32) {
    out.push_str(lead);
    let digit = |place| char::from_digit(number / 10_u32.pow(place) % 10, 10);
    out.extend((0..width).rev().filter_map(digit));
}
