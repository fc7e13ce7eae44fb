//! Reads dates and times as people and vendors write them.

use chrono::Timelike;
use chrono::format::{Parsed, StrftimeItems, parse_and_remainder};
use chrono_tz::Tz;

use super::amount::POWERS;
use super::day::{Day, NANOS_PER_SECOND, SECONDS_PER_DAY, not_a_date};
use super::{Amount, DecimalMark, PackedText};
use crate::error::{Error, Result, quoted};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];
/// Abbreviations with one meaning in a US market's files, and their hours from UTC.
pub const ZONE_NAMES: [(&str, i32); 13] = [
    ("z", 0),
    ("utc", 0),
    ("gmt", 0),
    ("est", -5),
    ("edt", -4),
    ("cst", -6),
    ("cdt", -5),
    ("mst", -7),
    ("mdt", -6),
    ("pst", -8),
    ("pdt", -7),
    ("cet", 1),
    ("cest", 2),
];

/// Names of zones whose offsets follow the season, besides those of the tz database.
const REGIONS: [([&str; 2], Tz); 4] = [
    (["et", "eastern"], Tz::America__New_York),
    (["ct", "central"], Tz::America__Chicago),
    (["mt", "mountain"], Tz::America__Denver),
    (["pt", "pacific"], Tz::America__Los_Angeles),
];

/// How to read `03/04/2019`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DateOrder {
    MonthFirst,
    DayFirst,
}

/// A date or a time as its text gives it, before any zone is assumed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Written {
    pub day: Day,
    /// Since midnight; `None` for a date alone.
    pub nanos: Option<i64>,
    pub zone: Option<Zone>,
    /// Whether the text has second 60. `nanos` is then the last instant of second 59.
    pub is_leap_second: bool,
}

/// The zone that a text names.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Zone {
    SecondsEast(i32),
    Named(Tz),
}

impl Zone {
    /// An offset, an abbreviation, or a name such as `US/Central`. A name after an offset only repeats it.
    fn parse(text: &str) -> Option<Self> {
        let mut cursor = Cursor(text.as_bytes());
        if let Some(offset) = cursor.offset() {
            let is_name = matches!(
                cursor.0,
                [b'[', .., b']'] | [b' ', b'[' | b'(' | b'A'..=b'Z', ..]
            );
            return (cursor.0.is_empty() || is_name).then_some(Self::SecondsEast(offset));
        }
        let text = text.trim_matches(['(', ')', '[', ']']);
        let name = text.to_ascii_lowercase();
        let name = name.trim_end_matches(" time");
        if let Some((_, hours)) = ZONE_NAMES.iter().find(|(known, _)| *known == name) {
            return Some(Self::SecondsEast(hours * 3600));
        }
        match REGIONS.iter().find(|(names, _)| names.contains(&name)) {
            Some((_, zone)) => Some(Self::Named(*zone)),
            // The database takes `WET` and the like for regions, where a file means their winter time.
            None => tz_named(text).filter(|_| name.len() > 3).map(Self::Named),
        }
    }
}

/// A zone of the tz database, in any letter case.
pub(super) fn tz_named(name: &str) -> Option<Tz> {
    let mut zones = chrono_tz::TZ_VARIANTS.iter().copied();
    let in_other_case = || zones.find(|zone| zone.name().eq_ignore_ascii_case(name));
    name.parse().ok().or_else(in_other_case)
}

impl Written {
    pub fn parse(text: &str, order: DateOrder) -> Result<Self> {
        if let Some(written) = Self::from_iso(text.as_bytes()).or_else(|| Self::from_epoch(text)) {
            return Ok(written);
        }
        let read = |ordered: &str| {
            let mut cursor = Cursor(ordered.as_bytes());
            let written = cursor.date(order).and_then(|day| cursor.time_on(day))?;
            Some(written.in_zone(cursor.0, text))
        };
        let help = "write it like 2019-07-01 or 2019-07-01T10:30:00-04:00";
        let written = read(text).or_else(|| read(&with_the_clock_last(text)?));
        written.ok_or_else(|| not_a_date(text).with_help(help))?
    }

    /// For a text whose order of day and month is not settled yet.
    pub fn in_any_order(text: &str) -> Option<Self> {
        let read = |order| Self::parse(text, order).ok();
        read(DateOrder::MonthFirst).or_else(|| read(DateOrder::DayFirst))
    }

    /// `zone` is what `text` has after its time of day.
    fn in_zone(self, zone: &[u8], text: &str) -> Result<Self> {
        let name = String::from_utf8_lossy(zone.trim_ascii());
        if name.is_empty() {
            return Ok(self);
        }
        if let Some(zone) = Zone::parse(&name) {
            return Ok(self.with_zone(zone));
        }
        let [text, name] = [text, &name].map(quoted);
        let cause = format!("{text} has {name} after its time, which is no known time zone");
        let help = "write an offset such as +01:00, or a name such as Europe/London";
        Err(Error::new(cause).with_help(help))
    }

    /// With a zone, midnight is a time.
    fn with_zone(mut self, zone: Zone) -> Self {
        self.nanos = self.nanos.or(Some(0));
        self.zone = Some(zone);
        self
    }

    /// Second 60 stays within its minute, and so within its day.
    fn at_clock(day: Day, [hour, minute, second]: [u32; 3], fraction: i64) -> Option<Self> {
        let is_leap_second = second == 60;
        let nanos = match is_leap_second {
            true => clock_nanos(hour, minute, 59)? + NANOS_PER_SECOND - 1,
            false => clock_nanos(hour, minute, second)? + fraction,
        };
        Some(Self {
            is_leap_second,
            ..Self::timed(day, nanos, None)
        })
    }

    /// The common case, `2019-10-15T10:31:07.123456-04:00` and its shorter forms, read by position.
    #[inline(always)]
    pub fn from_iso(text: &[u8]) -> Option<Self> {
        let (&[y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2], rest) = text.split_first_chunk()?
        else {
            return None;
        };
        let year = pair(y1, y2)? * 100 + pair(y3, y4)?;
        let day = Day::from_ymd(year.cast_signed(), pair(m1, m2)?, pair(d1, d2)?)?;
        if rest.is_empty() {
            return Some(Self::on(day));
        }
        let (&[b'T' | b' ', h1, h2, b':', m1, m2, b':', s1, s2], rest) =
            rest.split_first_chunk()?
        else {
            return None;
        };
        let (fraction, offset) = match *rest {
            [
                ref fraction @ ..,
                sign @ (b'+' | b'-'),
                h1,
                h2,
                b':',
                m1,
                m2,
            ] => (
                fraction,
                Some(offset_seconds(sign, pair(h1, h2)?, pair(m1, m2)?)?),
            ),
            [ref fraction @ .., b'Z'] => (fraction, Some(0)),
            _ => (rest, None),
        };
        // With an offset after it, a fraction has eight bytes to load.
        let packed = PackedText::first(rest, fraction.len()).filter(|_| rest[0] == b'.');
        let fraction = match packed.and_then(|packed| packed.amount(DecimalMark::Point)) {
            Some(seconds) => seconds.0 * (NANOS_PER_SECOND / Amount::ONE.0),
            None => {
                let mut cursor = Cursor(fraction);
                Some(cursor.fraction()).filter(|_| cursor.0.is_empty())?
            }
        };
        let nanos = clock_nanos(pair(h1, h2)?, pair(m1, m2)?, pair(s1, s2)?)? + fraction;
        Some(Self::timed(day, nanos, offset.map(Zone::SecondsEast)))
    }

    #[inline]
    pub fn on(day: Day) -> Self {
        Self::timed(day, 0, None)
    }

    /// Programs write a bare date with a midnight attached, so midnight with no zone is a date.
    #[inline]
    fn timed(day: Day, nanos: i64, zone: Option<Zone>) -> Self {
        Self {
            day,
            nanos: (nanos != 0 || zone.is_some()).then_some(nanos),
            zone,
            is_leap_second: false,
        }
    }

    /// A spreadsheet's count of days, such as `43647.40625`. It is read to the nearest second, as a sheet shows it.
    pub fn from_serial(text: &str, mark: DecimalMark) -> Option<Self> {
        const SERIAL_OF_1970: i64 = 25_569;
        let parts = text.split_once(char::from(mark.byte()));
        let (whole, fraction) = parts.unwrap_or((text, ""));
        let (kept, dropped) = fraction.split_at_checked(fraction.len().min(8))?;
        let is_serial = whole.len() == 5 && dropped.bytes().all(|byte| byte.is_ascii_digit());
        let days = Amount::from_parts(whole, kept).ok().filter(|_| is_serial)?;
        let seconds = (days.0 * SECONDS_PER_DAY + Amount::ONE.0 / 2) / Amount::ONE.0;
        let day = Day((seconds / SECONDS_PER_DAY - SERIAL_OF_1970) as i32);
        let nanos = seconds % SECONDS_PER_DAY * NANOS_PER_SECOND;
        Some(Self::timed(Day::checked(day.date())?, nanos, None))
    }

    /// Seconds, milliseconds, microseconds or nanoseconds since 1970, told apart by their length.
    fn from_epoch(text: &str) -> Option<Self> {
        let mut cursor = Cursor(text.as_bytes());
        let digits = cursor.digits();
        let scale = match digits.len() {
            10 | 13 | 16 | 19 => 10_i64.pow(19 - digits.len() as u32),
            _ => return None,
        };
        let whole: i64 = str::from_utf8(digits).ok()?.parse().ok()?;
        let fraction = cursor.fraction() * scale / NANOS_PER_SECOND;
        let nanos = whole.checked_mul(scale)?.checked_add(fraction)?;
        let per_day = SECONDS_PER_DAY * NANOS_PER_SECOND;
        let day = Day::checked(Day((nanos / per_day) as i32).date())?;
        let written = Self::timed(day, nanos % per_day, Some(Zone::SecondsEast(0)));
        cursor.0.is_empty().then_some(written)
    }

    /// A time of day from its own column, on a date from another.
    pub fn at_time(day: Day, text: &str) -> Result<Self> {
        let mut cursor = Cursor(text.as_bytes());
        let written = cursor.time_on(day).ok_or_else(|| not_a_time(text))?;
        written.in_zone(cursor.0, text)
    }

    /// By a strftime pattern. A pattern for the date alone may be followed by a time in any usual form.
    pub fn parse_as(text: &str, pattern: &str) -> Result<Self> {
        let read = || {
            let mut parsed = Parsed::new();
            let mut parse = |text, pattern| {
                parse_and_remainder(&mut parsed, text, StrftimeItems::new(pattern)).ok()
            };
            // chrono would pass over the zone's name.
            let (zone, rest) = match pattern.split_once("%Z") {
                Some((before, after)) if !after.is_empty() => {
                    let rest = parse(text, before)?;
                    let end = rest.find([' ', ')', ']', ',']).unwrap_or(rest.len());
                    (Some(&rest[..end]), parse(&rest[end..], after)?)
                }
                _ => (None, parse(text, pattern.trim_end_matches("%Z"))?),
            };
            let day = Day::checked(parsed.to_naive_date().ok()?)?;
            let mut cursor = Cursor(rest.as_bytes());
            let written = if parsed.hour_mod_12().is_none() {
                cursor.time_on(day)?
            } else {
                let time = parsed.to_naive_time().ok()?;
                let clock = [time.hour(), time.minute(), parsed.second().unwrap_or(0)];
                Self::at_clock(day, clock, i64::from(time.nanosecond()) + cursor.fraction())?
            };
            let zone = zone.filter(|_| cursor.0.is_empty());
            Some(match parsed.offset() {
                Some(offset) if cursor.0.is_empty() || pattern.ends_with("%Z") => {
                    Ok(written.with_zone(Zone::SecondsEast(offset)))
                }
                _ => written.in_zone(zone.map_or(cursor.0, str::as_bytes), text),
            })
        };
        read().ok_or_else(|| {
            let [text, pattern] = [text, pattern].map(quoted);
            Error::new(format!("{text} does not match the date format {pattern}"))
        })?
    }
}

/// `09:30` as seconds since midnight.
pub fn parse_clock(text: &str) -> Result<u32> {
    let written = Written::at_time(Day(0), text)?;
    if written.is_leap_second {
        return Err(not_a_time(text));
    }
    Ok((written.nanos.unwrap_or(0) / NANOS_PER_SECOND) as u32)
}

/// For a year or a date that follows the time, as in `Mon Jul 01 09:45:03 EDT 2019`.
fn with_the_clock_last(text: &str) -> Option<String> {
    let (rest, last) = text.rsplit_once(' ').filter(|(_, last)| last.len() >= 4)?;
    let (date, clock) = rest.split_at(rest[..rest.find(':')?].rfind(' ').unwrap_or(0));
    Some(format!("{date} {last} {clock}").trim().to_owned())
}

fn not_a_time(text: &str) -> Error {
    Error::new(format!("{} is not a time of day", quoted(text)))
}

#[inline]
fn pair(tens: u8, units: u8) -> Option<u32> {
    let tens = tens.wrapping_sub(b'0');
    let units = units.wrapping_sub(b'0');
    (tens < 10 && units < 10).then(|| u32::from(tens) * 10 + u32::from(units))
}

fn number(digits: &[u8]) -> u32 {
    let digits = digits.iter().take(9);
    digits.fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'))
}

#[inline(always)]
fn clock_nanos(hour: u32, minute: u32, second: u32) -> Option<i64> {
    if hour >= 24 || minute >= 60 || second >= 60 {
        return None;
    }
    Some(i64::from(hour * 3600 + minute * 60 + second) * NANOS_PER_SECOND)
}

#[inline(always)]
fn offset_seconds(sign: u8, hours: u32, minutes: u32) -> Option<i32> {
    let seconds = (hours * 3600 + minutes * 60).cast_signed();
    (hours <= 14 && minutes < 60).then_some(if sign == b'-' { -seconds } else { seconds })
}

/// The position, from 1, of the name that `word` spells or abbreviates.
fn named(word: &str, names: &[&str]) -> Option<u32> {
    let is_meant = |name: &&str| word.len() >= 3 && name.starts_with(word);
    Some(names.iter().position(is_meant)? as u32 + 1)
}

struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn take(&mut self, wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
        let length = self.0.iter().take_while(|byte| wanted(byte)).count();
        let (taken, rest) = self.0.split_at(length);
        self.0 = rest;
        taken
    }

    fn digits(&mut self) -> &'a [u8] {
        self.take(u8::is_ascii_digit)
    }

    fn word(&mut self) -> String {
        String::from_utf8_lossy(self.take(u8::is_ascii_alphabetic)).to_ascii_lowercase()
    }

    fn skip(&mut self, any_of: &[u8]) -> bool {
        !self.take(|byte| any_of.contains(byte)).is_empty()
    }

    fn short_number(&mut self) -> Option<u32> {
        let digits = self.digits();
        matches!(digits.len(), 1 | 2).then(|| number(digits))
    }

    /// The minutes or seconds that come next, or zero if no colon does.
    fn after_colon(&mut self) -> Option<u32> {
        match self.skip(b":") {
            true => self.short_number(),
            false => Some(0),
        }
    }

    fn year(&mut self) -> Option<u32> {
        let digits = self.digits();
        match (digits.len(), number(digits)) {
            (4, year) => Some(year),
            (2, year @ 70..) => Some(1900 + year),
            (2, year) => Some(2000 + year),
            _ => None,
        }
    }

    fn month(&mut self) -> Option<u32> {
        if self.0.first()?.is_ascii_digit() {
            self.short_number()
        } else {
            named(&self.word(), &MONTHS)
        }
    }

    fn date(&mut self, order: DateOrder) -> Option<Day> {
        const BETWEEN: &[u8] = b"-/., ";
        if named(&Cursor(self.0).word(), &WEEKDAYS).is_some() {
            self.word();
            self.skip(BETWEEN);
        }
        let first = Cursor(self.0).digits();
        let (year, month, day) = match first.len() {
            8 | 14 => {
                self.0 = &self.0[8..];
                let digits = number(&first[..8]);
                (digits / 10_000, digits / 100 % 100, digits % 100)
            }
            4 => {
                let year = self.year()?;
                let month = self.skip(BETWEEN).then(|| self.month())??;
                let day = self.skip(BETWEEN).then(|| self.short_number())??;
                (year, month, day)
            }
            _ => {
                let leading = self.month()?;
                // `JUL4 14` is the fourth week of July, whose day is not given.
                if let ([], [b'1'..=b'5', b' ', _, _, rest @ ..]) = (first, self.0)
                    && matches!(rest, [] | [b' ', ..])
                {
                    return None;
                }
                self.skip(BETWEEN);
                let second_is_named = self.0.first()?.is_ascii_alphabetic();
                let second = self.month()?;
                self.skip(b"-/., '");
                let day_leads =
                    !first.is_empty() && (second_is_named || order == DateOrder::DayFirst);
                if day_leads {
                    (self.year()?, second, leading)
                } else {
                    (self.year()?, leading, second)
                }
            }
        };
        Day::from_ymd(year.cast_signed(), month, day)
    }

    fn time_on(&mut self, day: Day) -> Option<Written> {
        self.skip(b"Tt ,;-_");
        if self.0.is_empty() {
            return Some(Written::on(day));
        }
        let digits = self.digits();
        let (mut hour, minute, second) = match digits.len() {
            6 => [0, 2, 4].map(|at| number(&digits[at..at + 2])).into(),
            1 | 2 if self.skip(b":") => (number(digits), self.short_number()?, self.after_colon()?),
            _ => return None,
        };
        let fraction = match self.0 {
            // Milliseconds after a colon.
            [b':', rest @ ..] if Cursor(rest).digits().len() == 3 => {
                self.0 = rest;
                i64::from(number(self.digits())) * 1_000_000
            }
            _ => self.fraction(),
        };
        self.skip(" \u{a0}\u{202f}".as_bytes());
        let half_of_day = Cursor(self.0).word();
        if half_of_day == "am" || half_of_day == "pm" {
            self.word();
            let start = if half_of_day == "pm" { 12 } else { 0 };
            hour = (1..=12).contains(&hour).then_some(start + hour % 12)?;
        }
        Written::at_clock(day, [hour, minute, second], fraction)
    }

    #[inline]
    fn fraction(&mut self) -> i64 {
        let [b'.' | b',', b'0'..=b'9', ..] = self.0 else {
            return 0;
        };
        self.0 = &self.0[1..];
        let digits = self.digits();
        i64::from(number(digits)) * POWERS[9_usize.saturating_sub(digits.len())]
    }

    /// `-04:00`, `+0200` or `GMT-4`, in seconds.
    fn offset(&mut self) -> Option<i32> {
        let is_from_utc = ["", "z", "utc", "gmt"].contains(&self.word().as_str());
        let ([sign @ (b'+' | b'-'), rest @ ..], true) = (self.0, is_from_utc) else {
            return None;
        };
        self.0 = rest;
        let digits = self.digits();
        let (hours, minutes) = match digits.len() {
            4 => (number(&digits[..2]), number(&digits[2..])),
            1 | 2 => (number(digits), self.after_colon()?),
            _ => return None,
        };
        offset_seconds(*sign, hours, minutes)
    }
}

#[cfg(test)]
mod tests {
    use crate::fact::Moment;

    #[test]
    fn vendors_spellings_are_read() {
        for case in [
            "2019-10-15T10:31:07.123456-04:00 = 2019-10-15T10:31:07.123456-04:00",
            "2019-10-15T16:31:07+0200 = 2019-10-15T10:31:07-04:00",
            "2019-10-15 14:31:07+00 = 2019-10-15T10:31:07-04:00",
            "2019-10-15 14:31:07 UTC = 2019-10-15T10:31:07-04:00",
            "09/30/2022 10:34:59 EDT = 2022-09-30T10:34:59-04:00",
            "09/30/2022 10:34:59 ET = 2022-09-30T10:34:59-04:00",
            "7/29/2014 10:10:13:087 = 2014-07-29T10:10:13.087-04:00",
            "7/29/14 22:14:37 = 2014-07-29T22:14:37-04:00",
            "7/29/2014 12:05 AM = 2014-07-29T00:05:00-04:00",
            "20190212;153647 = 2019-02-12T15:36:47-05:00",
            "20191118-15:00:01.250 = 2019-11-18T15:00:01.250-05:00",
            "20250317T120500.000001 = 2025-03-17T12:05:00.000001-04:00",
            "1574089201000000001 = 2019-11-18T10:00:01.000000001-05:00",
            "1574089201.5 = 2019-11-18T10:00:01.500-05:00",
            "20190722 09:05:00 US/Central = 2019-07-22T10:05:00-04:00",
            "2019-01-22 15:05:00 europe/london = 2019-01-22T10:05:00-05:00",
            "2019-07-22 15:05:00 Europe/London = 2019-07-22T10:05:00-04:00",
            "2019-07-22T10:05:00[America/New_York] = 2019-07-22T10:05:00-04:00",
            "2019-07-22T09:05-05:00[America/Chicago] = 2019-07-22T10:05:00-04:00",
            "2019-07-22 15:05:00 +0100 BST = 2019-07-22T10:05:00-04:00",
            "Mon Jul 22 2019 10:05:00 GMT-0400 (Eastern Daylight Time) = 2019-07-22T10:05:00-04:00",
            "7/22/2019 7:05 AM PT = 2019-07-22T10:05:00-04:00",
            "7/22/2019 9:05 AM Central Time = 2019-07-22T10:05:00-04:00",
            "2016-12-31T23:59:60.5Z = 2016-12-31T18:59:59.999999999-05:00",
            "2015-06-30 19:59:60 = 2015-06-30T19:59:59.999999999-04:00",
            "Mon Jul 01 09:45:03 EDT 2019 = 2019-07-01T09:45:03-04:00",
            "09:45 AM ET 07/01/2019 = 2019-07-01T09:45:00-04:00",
            "15-Nov-2019 = 2019-11-15",
            "Friday, November 15, 2019 = 2019-11-15",
            "2019/11/15 = 2019-11-15",
            "1/4/2016 0:00:00 = 2016-01-04",
        ] {
            let (text, expected) = case.split_once(" = ").unwrap();
            assert_eq!(Moment::parse(text).unwrap().to_string(), expected, "{text}");
        }
    }

    #[test]
    fn impossible_dates_are_refused() {
        for text in [
            "",
            "2019-02-30",
            "2019-13-01",
            "2019-07-01T25:00:00",
            "2019-07-01 10:00 XYZ",
            "2019-07-01 10:00 WET",
            "2019-07-01 10:00 EST+1",
            "2019-07-01 15:59:60",
            "2016-12-31T23:59:61Z",
            "0001-01-01",
            "43647",
        ] {
            assert!(Moment::parse(text).is_err(), "{text}");
        }
    }
}
