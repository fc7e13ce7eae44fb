use std::fmt;
use std::str::FromStr;

use chrono::{DateTime, NaiveDate, TimeZone, Utc};

use crate::error::{Error, ErrorKind, Result};
use crate::fact;

/// A day in New York, with or without a time.
///
/// Parse one from a date or a timestamp, such as `2019-07-01 09:45` or `2019-07-01T13:45:00Z`. A time that names no zone
/// is New York's. A day alone sorts before its times.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Moment(pub(super) fact::Moment);

impl Moment {
    /// Parses a date, a timestamp or the word `today`, which is New York's day by the computer's clock.
    ///
    /// # Errors
    /// Text that is none of those.
    pub fn or_today(text: &str) -> Result<Self> {
        fact::Moment::or_today(text)
            .map(Self)
            .map_err(ErrorKind::Order.tag())
    }

    /// The day in New York.
    pub fn date(self) -> NaiveDate {
        self.0.day.date()
    }

    /// The instant, if it has a time.
    pub fn instant(self) -> Option<DateTime<Utc>> {
        self.0
            .instant
            .map(|instant| DateTime::from_timestamp_nanos(instant.utc_nanos))
    }
}

impl FromStr for Moment {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        fact::Moment::parse(text)
            .map(Self)
            .map_err(ErrorKind::Order.tag())
    }
}

impl From<NaiveDate> for Moment {
    fn from(date: NaiveDate) -> Self {
        Self(fact::Moment::on(date.into()))
    }
}

/// Fails for a time outside the years that are supported.
impl<Zone: TimeZone> TryFrom<DateTime<Zone>> for Moment {
    type Error = Error;

    fn try_from(time: DateTime<Zone>) -> Result<Self> {
        format!("{:?}Z", time.naive_utc()).parse()
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
