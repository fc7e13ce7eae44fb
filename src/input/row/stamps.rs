//! Sorts ISO timestamps by the date range and the part of the day that they fall in. A zone is looked up once for each date.

use crate::evaluate::DateRanges;
use crate::fact::{Day, Moment, Written, Zones};

const SLOTS: usize = 2048;
const DAY: u32 = 86_400;
/// The parts of the day, and one more for a date alone.
const PARTS: u32 = 16;

pub struct Stamps {
    ranges: DateRanges,
    /// For each minute of two days, its part of the day.
    parts: Vec<u8>,
    zones: Zones,
    known: Vec<(Key, Option<Start>)>,
}

/// A date, and the zone that follows its time.
type Key = (u128, u64);

/// Where a written day begins on New York's clock.
#[derive(Clone, Copy)]
struct Start {
    seconds: u32,
    /// The class of New York's day then, and that of the next.
    days: [u16; 2],
}

impl Stamps {
    /// `None` unless the `clock` boundaries, in seconds, are a few whole minutes.
    pub fn new(ranges: DateRanges, clock: &[u32], zones: Zones) -> Option<Self> {
        let part = |minute: u32| {
            clock
                .iter()
                .filter(|boundary| **boundary <= minute * 60 % DAY)
                .count() as u8
        };
        let is_simple = clock.len() + 1 < PARTS as usize
            && clock.iter().all(|boundary| boundary % 60 == 0)
            && ranges.classes() < usize::from(u16::MAX);
        is_simple.then(|| Self {
            ranges,
            parts: (0..2 * DAY / 60).map(part).collect(),
            zones,
            known: vec![((0, 0), None); SLOTS],
        })
    }

    /// How many classes there are.
    pub fn classes(&self) -> u64 {
        self.ranges.classes() as u64 * u64::from(PARTS)
    }

    /// `None` for any text that needs a closer look.
    #[inline(always)]
    pub fn class(&mut self, date: &[u8; 10], time: &[u8]) -> Option<u32> {
        let Some((clock, rest)) = time.split_first_chunk() else {
            let start = self.start(date, None).filter(|_| time.is_empty())?;
            return Some(u32::from(start.days[0]) * PARTS + PARTS - 1);
        };
        let zone = match rest {
            [b'.', b'0'..=b'9', more @ ..] => after_digits(more),
            _ => rest,
        };
        // Without a zone, midnight is a date alone.
        let seconds = seconds_of(*clock).filter(|seconds| *seconds > 0)?;
        let start = self.start(date, Some(zone))?;
        let seconds = start.seconds + seconds;
        Some(
            u32::from(start.days[usize::from(seconds >= DAY)]) * PARTS
                + u32::from(*self.parts.get(seconds as usize / 60)?),
        )
    }

    /// `zone` is `None` for a date alone.
    #[inline(always)]
    fn start(&mut self, date: &[u8; 10], zone: Option<&[u8]>) -> Option<Start> {
        let suffix = match zone {
            None => 1,
            Some([]) => 2,
            Some(b"Z") => 3,
            Some(&[a, b, c, d, e, f]) => u64::from_le_bytes([a, b, c, d, e, f, 0, 4]),
            Some(_) => return None,
        };
        let [year_and_month @ .., tens, units] = *date;
        let first = u64::from_le_bytes(year_and_month);
        let last = u64::from(u16::from_le_bytes([tens, units]));
        let hash =
            (first.rotate_left(24) ^ last << 32 ^ suffix).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let key = (u128::from(first) << 64 | u128::from(last), suffix);
        let slot = (hash >> (64 - SLOTS.ilog2())) as usize;
        match self.known.get(slot) {
            Some((known, start)) if *known == key => *start,
            _ => {
                let start = self.look_up(date, zone);
                self.known[slot] = (key, start);
                start
            }
        }
    }

    /// Asks the general reader about both ends of the day. `None` if a clock changes between them.
    #[cold]
    fn look_up(&mut self, date: &[u8; 10], zone: Option<&[u8]>) -> Option<Start> {
        let mut read = |time: &[u8]| -> Option<Moment> {
            let written = Written::from_iso(&[date, time, zone.unwrap_or_default()].concat())?;
            let has_zone = written.zone.is_some() == zone.is_some_and(|zone| !zone.is_empty());
            self.zones.moment(written).ok().filter(|_| has_zone)
        };
        let seconds = |moment: Moment| {
            Some(i64::from(moment.day.0) * i64::from(DAY) + i64::from(moment.clock()?))
        };
        let midnight = match zone {
            None => i64::from(read(b"")?.day.0) * i64::from(DAY),
            Some(_) => {
                let first = read(b"T00:00:01")?;
                let last = read(b"T23:59:59")?;
                let elapsed = (last.instant?.utc_nanos - first.instant?.utc_nanos) / 1_000_000_000;
                let is_steady =
                    [elapsed, seconds(last)? - seconds(first)?] == [i64::from(DAY) - 2; 2];
                seconds(first).filter(|_| is_steady)? - 1
            }
        };
        let day = midnight.div_euclid(DAY.into()) as i32;
        Some(Start {
            seconds: midnight.rem_euclid(DAY.into()) as u32,
            days: [day, day + 1].map(|day| self.ranges.class(Day(day)) as u16),
        })
    }
}

#[inline(always)]
fn after_digits(mut text: &[u8]) -> &[u8] {
    while let [b'0'..=b'9', rest @ ..] = text {
        text = rest;
    }
    text
}

/// `10:31:07`, read as one word.
#[inline(always)]
fn seconds_of(clock: [u8; 8]) -> Option<u32> {
    const HIGH_BITS: u64 = u64::from_le_bytes([0x80; 8]);
    const ROOM: u64 = u64::from_le_bytes([0x7F; 8]) - u64::from_le_bytes([2, 9, 0, 5, 9, 0, 5, 9]);
    let digits = u64::from_le_bytes(clock) ^ u64::from_le_bytes(*b"00:00:00");
    let pairs = digits.wrapping_mul(10).wrapping_add(digits >> 8);
    let [hour, minute, second] = [0, 24, 48].map(|shift| u32::from((pairs >> shift) as u8));
    ((digits.wrapping_add(ROOM) | digits) & HIGH_BITS == 0 && hour < 24)
        .then_some(hour * 3600 + minute * 60 + second)
}
