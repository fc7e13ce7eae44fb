//! The latest quote at each moment that an order asks about. Its size follows the orders, not the quotes.

use std::hint::select_unpredictable;
use std::ops::Range;
use std::time::Duration;

use foldhash::HashMap;

use crate::error::{Error, Result};
use crate::fact::{Amount, Day, Instant, Moment, SeriesKey};
use crate::setting::{Setting, Spelling, spelled};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quote {
    /// A quote `is_tied` if another quote has its time and other prices.
    Found {
        prices: [Option<Amount>; 2],
        moment: Moment,
        is_tied: bool,
    },
    Absent,
    /// The series has quotes that day, and none is known to be as early as the order.
    Later,
    /// Several quotes have the date alone, and differ.
    Conflicting,
    Stale,
}

impl Quote {
    pub fn moment(self) -> Option<Moment> {
        match self {
            Self::Found { moment, .. } => Some(moment),
            _ => None,
        }
    }

    /// Ends the reason of an order that needed a quote.
    pub fn write_lack(self, spelling: Option<Spelling>, cell: &mut String) {
        cell.push_str(match self {
            Self::Found { .. } => "",
            Self::Absent | Self::Later => {
                "; no quote for the series at or before the order, that day"
            }
            Self::Conflicting => {
                "; the series has several quotes that day, and no time tells them apart"
            }
            Self::Stale => "; the latest quote is older than ",
        });
        if self == Self::Stale {
            *cell += &spelled(&Setting::named("max-quote-age").into(), spelling);
        }
    }
}

/// An order's series, day and time.
pub type QuoteRequest = (SeriesKey, Day, TimeKey);

/// A time in one word, for searching. A date with no time sorts before every time of that day.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TimeKey(pub i64);

impl TimeKey {
    pub const UNTIMED: Self = Self(i64::MIN);

    pub fn of(moment: Moment) -> Self {
        moment
            .instant
            .map_or(Self::UNTIMED, |instant| Self(instant.utc_nanos))
    }

    pub fn utc_nanos(self) -> Option<i64> {
        (self != Self::UNTIMED).then_some(self.0)
    }
}

/// A quote, held compactly.
#[derive(Debug, Clone, Copy)]
struct Entry {
    time: TimeKey,
    prices: [Amount; 2],
    has_prices: [bool; 2],
    clock: u32,
    is_tied: bool,
    /// The index of why its prices could not be read.
    fault: Option<u32>,
}

impl Entry {
    fn prices(&self) -> [Option<Amount>; 2] {
        [0, 1].map(|side| self.has_prices[side].then_some(self.prices[side]))
    }
}

/// A quote on its way to the first order that could get it.
pub struct Search {
    group: (SeriesKey, Day),
    entry: Entry,
    fault: Option<Box<str>>,
    /// A hash of the venue's name, where the row has one.
    pub venue: Option<u64>,
    /// The group's slots, and the part of them that is still in question.
    slots: Range<usize>,
    at: usize,
    left: usize,
}

impl Search {
    pub fn new(
        series: SeriesKey,
        moment: Moment,
        prices: [Option<Amount>; 2],
        fault: Option<String>,
    ) -> Self {
        let entry = Entry {
            time: TimeKey::of(moment),
            prices: prices.map(Option::unwrap_or_default),
            has_prices: prices.map(|price| price.is_some()),
            clock: moment.clock().unwrap_or(0),
            is_tied: false,
            fault: None,
        };
        Self {
            group: (series, moment.day),
            entry,
            fault: fault.map(Into::into),
            venue: None,
            slots: 0..0,
            at: 0,
            left: 0,
        }
    }
}

/// Finds the first order that could get a quote.
#[derive(Default)]
pub struct Index {
    groups: HashMap<(SeriesKey, Day), Range<usize>>,
    /// The orders' distinct times, by series and day, in order.
    pub times: Vec<TimeKey>,
}

impl Index {
    pub fn new(mut requests: Vec<QuoteRequest>) -> Self {
        requests.sort_unstable();
        requests.dedup();
        let mut groups = HashMap::default();
        let mut start = 0;
        for group in requests.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            groups.insert((group[0].0, group[0].1), start..start + group.len());
            start += group.len();
        }
        Self {
            groups,
            times: requests.iter().map(|request| request.2).collect(),
        }
    }

    /// Finds each search's slot. A step waits on memory, so all take it together.
    pub fn narrow(&self, searches: &mut [Search]) {
        for search in searches.iter_mut() {
            search.slots = self.groups.get(&search.group).cloned().unwrap_or_default();
            (search.at, search.left) = (search.slots.start, search.slots.len());
        }
        let longest = searches.iter().map(|search| search.left).max().unwrap_or(0);
        let is_before = |at: usize, search: &Search| {
            self.times
                .get(at)
                .is_some_and(|asked| *asked < search.entry.time)
        };
        for _ in 0..longest.next_power_of_two().ilog2() {
            for search in searches.iter_mut() {
                let middle = search.at + search.left / 2;
                search.at = select_unpredictable(is_before(middle, search), middle, search.at);
                search.left -= search.left / 2;
            }
        }
        searches
            .iter_mut()
            .for_each(|search| search.at += usize::from(is_before(search.at, search)));
    }

    #[inline]
    pub fn group(&self, series: SeriesKey, day: Day) -> Option<Range<usize>> {
        self.groups.get(&(series, day)).cloned()
    }

    /// The first slot of an order's group, and its own.
    pub fn slots(&self, series: SeriesKey, moment: Moment) -> Option<(usize, usize)> {
        let group = self.group(series, moment.day)?;
        let own = self.times[group.clone()].binary_search(&TimeKey::of(moment));
        Some((group.start, group.start + own.ok()?))
    }

    /// Gives each empty slot what the one before it has, within a group.
    pub fn fill_forward<T: Copy>(&self, slots: &mut [Option<T>]) {
        for group in self.groups.values() {
            for slot in group.start + 1..group.end {
                slots[slot] = slots[slot].or(slots[slot - 1]);
            }
        }
    }
}

/// For each slot, the latest quote that came after the slot before it.
pub struct Entries {
    latest: Vec<Option<Entry>>,
    faults: Vec<Box<str>>,
    /// By a group's first slot: whether it has any quote.
    is_quoted: Vec<bool>,
    /// By a group's first slot: the venue of its first quote.
    venues: HashMap<usize, u64>,
    /// Whether some series has quotes from more than one venue.
    pub mixes_venues: bool,
    /// Of two quotes with one time, whether the one further down the file is the later.
    runs_forward: bool,
}

impl Entries {
    pub fn new(index: &Index, runs_forward: bool) -> Self {
        Self {
            latest: vec![None; index.times.len()],
            faults: Vec::new(),
            is_quoted: vec![false; index.times.len()],
            venues: HashMap::default(),
            mixes_venues: false,
            runs_forward,
        }
    }

    /// Quotes must be offered in the file's order. A quote that cannot be read still hides the quotes before it.
    #[inline]
    pub fn offer(
        &mut self,
        Search {
            mut entry,
            fault,
            venue,
            slots,
            at,
            ..
        }: Search,
    ) {
        if slots.is_empty() {
            return;
        }
        if let Some(venue) = venue {
            self.mixes_venues |= *self.venues.entry(slots.start).or_insert(venue) != venue;
        }
        self.is_quoted[slots.start] = true;
        let Some(slot) = self.latest.get_mut(at).filter(|_| at < slots.end) else {
            return;
        };
        if let Some(held) = slot {
            if entry.time == held.time {
                held.is_tied |= entry.prices() != held.prices();
                entry.is_tied = held.is_tied;
            }
            if entry.time < held.time || (entry.time == held.time && !self.runs_forward) {
                return;
            }
        }
        if let Some(fault) = fault {
            entry.fault = slot.and_then(|held| held.fault);
            match entry.fault {
                Some(earlier) => self.faults[earlier as usize] = fault,
                None => {
                    entry.fault = u32::try_from(self.faults.len()).ok();
                    self.faults.push(fault);
                }
            }
        }
        *slot = Some(entry);
    }
}

pub struct QuoteBook {
    index: Index,
    entries: Entries,
    max_age_nanos: i64,
}

impl QuoteBook {
    pub fn new(index: Index, mut entries: Entries, max_age: Option<Duration>) -> Self {
        index.fill_forward(&mut entries.latest);
        Self {
            index,
            entries,
            max_age_nanos: max_age
                .and_then(|age| age.as_nanos().try_into().ok())
                .unwrap_or(i64::MAX),
        }
    }

    pub fn find(&self, series: SeriesKey, moment: Moment) -> Result<Quote> {
        let Some((first, own)) = self.index.slots(series, moment) else {
            return Ok(Quote::Absent);
        };
        let Some(entry) = self.entries.latest[own] else {
            return Ok(if self.entries.is_quoted[first] {
                Quote::Later
            } else {
                Quote::Absent
            });
        };
        let instant = entry.time.utc_nanos().map(|utc_nanos| Instant {
            utc_nanos,
            clock: entry.clock,
        });
        let times = moment.instant.zip(instant);
        let age = times.map(|(order, quote)| order.utc_nanos - quote.utc_nanos);
        match entry.fault {
            _ if age.is_some_and(|age| age > self.max_age_nanos) => Ok(Quote::Stale),
            Some(fault) => Err(Error::new(format!(
                "its quote cannot be read: {}",
                self.entries.faults[fault as usize]
            ))),
            None if instant.is_none() && entry.is_tied => Ok(Quote::Conflicting),
            None => Ok(Quote::Found {
                prices: entry.prices(),
                moment: Moment {
                    day: moment.day,
                    instant,
                },
                is_tied: entry.is_tied,
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Row = (SeriesKey, Moment);

    fn rows(random: &mut fastrand::Rng, most: usize) -> Vec<Row> {
        let count = random.usize(..most);
        let mut row = || {
            let instant = Some(Instant {
                utc_nanos: random.i64(0..30),
                clock: 0,
            });
            let code = ["A", "B", "C"][random.usize(..3)];
            (
                SeriesKey::of_code(code),
                Moment {
                    day: Day(random.i32(0..2)),
                    instant,
                },
            )
        };
        (0..count).map(|_| row()).collect()
    }

    /// Each quote's bid is its place in the file.
    fn book(orders: &[Row], quotes: &[Row], runs_forward: bool) -> QuoteBook {
        let index = Index::new(
            orders
                .iter()
                .map(|(series, at)| (*series, at.day, TimeKey::of(*at)))
                .collect(),
        );
        let search = |((series, at), place): (&Row, i64)| {
            Search::new(*series, *at, [Some(Amount(place)), None], None)
        };
        let mut searches: Vec<Search> = quotes.iter().zip(0..).map(search).collect();
        index.narrow(&mut searches);
        let mut entries = Entries::new(&index, runs_forward);
        searches
            .into_iter()
            .for_each(|search| entries.offer(search));
        QuoteBook::new(index, entries, None)
    }

    #[test]
    fn each_order_gets_the_quote_that_a_scan_finds() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut found = 0;
        for _ in 0..500 {
            let orders = rows(&mut random, 40);
            let quotes = rows(&mut random, 60);
            let runs_forward = random.bool();
            let book = book(&orders, &quotes, runs_forward);
            for (series, at) in orders {
                let of_day = || {
                    quotes
                        .iter()
                        .zip(0..)
                        .filter(|(quote, _)| (quote.0, quote.1.day) == (series, at.day))
                };
                let latest =
                    of_day()
                        .filter(|(quote, _)| quote.1 <= at)
                        .max_by_key(|(quote, place)| {
                            (quote.1, if runs_forward { *place } else { -place })
                        });
                let expected = match latest {
                    Some((&(_, moment), place)) => Quote::Found {
                        prices: [Some(Amount(place)), None],
                        moment,
                        is_tied: of_day().filter(|(quote, _)| quote.1 == moment).count() > 1,
                    },
                    None if of_day().next().is_some() => Quote::Later,
                    None => Quote::Absent,
                };
                assert_eq!(book.find(series, at), Ok(expected));
                found += usize::from(latest.is_some());
            }
        }
        assert!(found > 5_000, "{found}");
    }
}
