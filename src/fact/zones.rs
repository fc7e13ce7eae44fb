//! Time zones: places a written time on New York's clock.

use chrono::{DateTime, LocalResult, NaiveDateTime, Offset, TimeZone};
use chrono_tz::{TZ_VARIANTS, Tz};

use super::day::{Day, NANOS_PER_SECOND, SECONDS_PER_DAY};
use super::moment::{Instant, Moment};
use super::time_text::{DateOrder, Written, ZONE_NAMES, Zone, tz_named};
use crate::error::{Error, Result, quoted};

/// The zone of every trading day.
pub const NEW_YORK: Tz = Tz::America__New_York;

impl Moment {
    /// A date or a timestamp; without a zone it is New York's.
    pub fn parse(text: &str) -> Result<Self> {
        Zones::new(NEW_YORK).moment(Written::parse(text.trim(), DateOrder::MonthFirst)?)
    }
}

pub fn zone_named(name: &str) -> Result<Tz> {
    tz_named(&name.trim().replace(' ', "_")).ok_or_else(|| {
        Error::new(format!("unknown time zone {}", quoted(name)))
            .with_help("name one like UTC, America/Chicago or Europe/London")
            .suggesting(name, TZ_VARIANTS.iter().map(|zone| zone.name()))
    })
}

/// Whether letters such as `EST` give an offset that `zone` had neither on that day nor on the next.
pub fn is_out_of_season(letters: &str, zone: Tz, day: Day) -> bool {
    let offsets = [0, 2].map(|shift| offset_at(zone, i64::from(day.0 + shift) * SECONDS_PER_DAY));
    let mut known = ZONE_NAMES.iter();
    known.any(|(name, hours)| {
        name.eq_ignore_ascii_case(letters) && !offsets.contains(&(hours * 3600))
    })
}

/// Places written times on New York's clock. It remembers each day's offsets, since looking one up is slow.
#[derive(Debug, Clone)]
pub struct Zones {
    assumed: Offsets,
    new_york: Offsets,
}

impl Zones {
    /// `assumed` is the zone of times that name none.
    pub fn new(assumed: Tz) -> Self {
        Self {
            assumed: Offsets::new(assumed),
            new_york: Offsets::new(NEW_YORK),
        }
    }

    /// A database stores a date as some zone's midnight. This gives its day, unless `time` only repeats its clock.
    pub fn as_a_date(&mut self, stamp: Written, time: &str) -> Option<Day> {
        let own = stamp.zone.and(stamp.nanos)?;
        if own == 0 {
            return Some(stamp.day);
        }
        let moment = self.moment(stamp).ok()?;
        let instant = moment.instant?;
        let per_day = SECONDS_PER_DAY * NANOS_PER_SECOND;
        let day = match (instant.clock, instant.utc_nanos.rem_euclid(per_day)) {
            (0, _) => moment.day,
            (_, 0) => Day(instant.utc_nanos.div_euclid(per_day) as i32),
            _ => return None,
        };
        (Written::at_time(day, time).ok()?.nanos != Some(own)).then_some(day)
    }

    #[inline(always)]
    pub fn moment(&mut self, written: Written) -> Result<Moment> {
        let Some(nanos) = written.nanos else {
            return Ok(Moment::on(written.day));
        };
        let local = i64::from(written.day.0) * SECONDS_PER_DAY + nanos / NANOS_PER_SECOND;
        let offset = match written.zone {
            Some(Zone::SecondsEast(offset)) => offset,
            Some(Zone::Named(NEW_YORK)) => self.new_york.of_local_time(written.day, local)?,
            Some(Zone::Named(zone)) => offset_of_local_time(zone, local)?,
            None => self.assumed.of_local_time(written.day, local)?,
        };
        let utc = local - i64::from(offset);
        if written.is_leap_second && (utc + 1) % SECONDS_PER_DAY != 0 {
            let cause = "the time has second 60, but a leap second comes only at 23:59 UTC";
            return Err(Error::new(cause));
        }
        let steady = self.new_york.steady_around(written.day.0);
        let new_york_offset = steady.unwrap_or_else(|| offset_at(NEW_YORK, utc));
        let mut day = written.day;
        let mut clock = nanos / NANOS_PER_SECOND + i64::from(new_york_offset - offset);
        if !(0..SECONDS_PER_DAY).contains(&clock) {
            day.0 += clock.div_euclid(SECONDS_PER_DAY) as i32;
            clock = clock.rem_euclid(SECONDS_PER_DAY);
        }
        let utc_nanos = utc * NANOS_PER_SECOND + nanos % NANOS_PER_SECOND;
        Ok(Moment {
            day,
            instant: Some(Instant {
                utc_nanos,
                clock: clock as u32,
            }),
        })
    }
}

#[derive(Debug, Clone)]
struct Offsets {
    zone: Tz,
    by_day: Vec<(i32, Option<i32>)>,
}

impl Offsets {
    const REMEMBERED_DAYS: usize = 8192;

    fn new(zone: Tz) -> Self {
        Self {
            zone,
            by_day: Vec::new(),
        }
    }

    #[inline]
    fn of_local_time(&mut self, day: Day, local_seconds: i64) -> Result<i32> {
        self.steady_around(day.0)
            .map_or_else(|| offset_of_local_time(self.zone, local_seconds), Ok)
    }

    /// The zone's offset, unless its clocks change within a day of `day`.
    #[inline(always)]
    fn steady_around(&mut self, day: i32) -> Option<i32> {
        let slot = day.cast_unsigned() as usize % Self::REMEMBERED_DAYS;
        match self.by_day.get(slot) {
            Some(&(remembered, offset)) if remembered == day => offset,
            _ => self.look_up(day),
        }
    }

    #[cold]
    fn look_up(&mut self, day: i32) -> Option<i32> {
        let [before, after] =
            [-1, 2].map(|shift| offset_at(self.zone, i64::from(day + shift) * SECONDS_PER_DAY));
        let offset = (before == after).then_some(before);
        self.by_day.resize(Self::REMEMBERED_DAYS, (i32::MIN, None));
        self.by_day[day.cast_unsigned() as usize % Self::REMEMBERED_DAYS] = (day, offset);
        offset
    }
}

fn naive(seconds: i64) -> NaiveDateTime {
    let time = DateTime::from_timestamp(seconds, 0);
    time.unwrap_or_default().naive_utc()
}

fn offset_at(zone: Tz, utc_seconds: i64) -> i32 {
    let offset = zone.offset_from_utc_datetime(&naive(utc_seconds));
    offset.fix().local_minus_utc()
}

fn offset_of_local_time(zone: Tz, local_seconds: i64) -> Result<i32> {
    let time = naive(local_seconds);
    let place = match zone {
        NEW_YORK => "New York",
        _ => zone.name(),
    };
    match zone.offset_from_local_datetime(&time) {
        LocalResult::Single(offset) => Ok(offset.fix().local_minus_utc()),
        LocalResult::None => Err(Error::new(format!(
            "`{time}` does not exist in {place}: the clocks went forward"
        ))),
        LocalResult::Ambiguous(first, second) => {
            let cause = format!("`{time}` occurs twice in {place}: the clocks went back");
            let help = format!("add the offset, `{}` or `{}`", first.fix(), second.fix());
            Err(Error::new(cause).with_help(help))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_day_is_new_yorks() {
        let moment = Moment::parse("2019-05-24T03:59:59Z").unwrap();
        assert_eq!(moment.to_string(), "2019-05-23T23:59:59-04:00");
        assert_eq!(moment.day.to_string(), "2019-05-23");
    }

    #[test]
    fn times_that_the_clock_skips_or_repeats_are_refused() {
        let refusal = |text| Moment::parse(text).unwrap_err();
        assert!(refusal("2019-03-10 02:30").message().contains("not exist"));
        assert!(refusal("2019-11-03 01:30").message().contains("twice"));
        let settled = Moment::parse("2019-11-03 01:30-05:00").unwrap();
        assert_eq!(settled.clock(), Some(5400));
    }

    #[test]
    fn remembered_offsets_agree_with_chrono() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut zones = Zones::new(NEW_YORK);
        for _ in 0..50_000 {
            let utc =
                DateTime::from_timestamp(random.i64(1_300_000_000..1_700_000_000), 0).unwrap();
            let there = utc.with_timezone(
                &chrono::FixedOffset::east_opt(random.i32(-12..=14) * 3600).unwrap(),
            );
            let text = format!("{:?}{}", there.naive_local(), there.offset());
            let moment = zones
                .moment(Written::parse(&text, DateOrder::MonthFirst).unwrap())
                .unwrap();
            let expected = utc.with_timezone(&NEW_YORK).naive_local();
            assert_eq!(moment.day.date(), expected.date(), "{text}");
            assert_eq!(
                moment.clock(),
                Some(chrono::Timelike::num_seconds_from_midnight(&expected)),
                "{text}"
            );
        }
    }
}
