//! The quotes that stood within moments of some orders. It takes a second pass over the quotes.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use crate::batch::quotes::Joined;
use crate::batch::{Batch, parallel};
use crate::error::Result;
use crate::fact::{Amount, Day, Moment, Order, SeriesKey};
use crate::input::{Fields, Record, RowReader};

#[derive(Debug, Clone, Copy)]
pub struct NearQuote {
    pub prices: [Option<Amount>; 2],
    pub moment: Moment,
    nanos: i64,
}

#[derive(Default)]
struct Window {
    /// The last quote up to its start.
    standing: Option<NearQuote>,
    /// For each pair of prices, the quote that is nearest to the order.
    within: Vec<NearQuote>,
}

#[derive(Default)]
pub struct Nearby {
    groups: HashMap<(SeriesKey, Day), Range<usize>>,
    /// The orders' times, by series and day, in order.
    times: Vec<i64>,
    windows: Vec<Window>,
    max_age_nanos: Option<u128>,
}

/// A quote, the windows that it falls in, and the first that starts after it.
type Placed = (NearQuote, Range<usize>, Option<usize>);

impl Nearby {
    /// `orders` has each one's series, day and time.
    pub fn find(
        batch: &Batch<'_>,
        joined: &Joined<'_>,
        mut orders: Vec<(SeriesKey, Day, i64)>,
        reach: i64,
    ) -> Result<Self> {
        if orders.is_empty() {
            return Ok(Self::default());
        }
        orders.sort_unstable();
        orders.dedup();
        let mut groups = HashMap::default();
        let mut start = 0;
        for group in orders.chunk_by(|one, other| (one.0, one.1) == (other.0, other.1)) {
            groups.insert((group[0].0, group[0].1), start..start + group.len());
            start += group.len();
        }
        let times: Vec<i64> = orders.iter().map(|order| order.2).collect();
        let wanted: HashSet<SeriesKey> = orders.iter().map(|order| order.0).collect();
        let facts = joined
            .book
            .facts
            .map(|fact| &batch.engine.history.schema.facts[fact]);
        let place =
            |fields: &mut Fields<'_>, row: &Record<'_>, series: SeriesKey| -> Option<Placed> {
                let moment = fields
                    .moment(row, batch.options.moment.map(|moment| moment.day))
                    .ok()??;
                let group = groups.get(&(series, moment.day))?;
                let nanos = moment.instant?.utc_nanos;
                let first_from = |time: i64| {
                    group.start + times[group.clone()].partition_point(|own| *own < time)
                };
                let windows = first_from(nanos.saturating_sub(reach))
                    ..first_from(nanos.saturating_add(reach));
                // One that cannot be read still hides the quotes before it.
                let mut read = Order::default();
                let prices = fields
                    .facts(row, &mut read)
                    .map_or([None; 2], |()| facts.map(|fact| read.number(fact)));
                let next = Some(windows.end).filter(|next| *next < group.end);
                Some((
                    NearQuote {
                        prices,
                        moment,
                        nanos,
                    },
                    windows,
                    next,
                ))
            };
        let mut windows: Vec<Window> = times.iter().map(|_| Window::default()).collect();
        let rows = &joined.reading.table.rows;
        let mut workers =
            vec![(RowReader::new(&joined.reading)?, Vec::new()); batch.options.threads()];
        parallel::in_order(
            rows.chunks(true)?.filler(),
            &mut workers,
            |(reader, placed), chunk| {
                chunk.each_record(|record| {
                    let _ = reader.read(record, |fields, row| {
                        let series = joined
                            .keying
                            .key(fields, row)
                            .filter(|series| wanted.contains(series));
                        placed.extend(series.and_then(|series| place(fields, row, series)));
                        Ok(())
                    });
                });
            },
            |(_, placed)| {
                (batch.progress)(&rows.input);
                for (quote, within, next) in placed.drain(..) {
                    within.for_each(|place| windows[place].see(quote, times[place]));
                    if let Some(next) = next {
                        windows[next].stand(quote, joined.runs_forward);
                    }
                }
                Ok(())
            },
        )?;
        for place in groups.values().flat_map(|group| group.start + 1..group.end) {
            windows[place].standing = windows[place].standing.or(windows[place - 1].standing);
        }
        let max_age_nanos = batch.options.max_quote_age.map(|age| age.as_nanos());
        Ok(Self {
            groups,
            times,
            windows,
            max_age_nanos,
        })
    }

    /// The nearest first.
    pub fn around(&self, series: Option<SeriesKey>, moment: Option<Moment>) -> Vec<NearQuote> {
        let found = || {
            let group = self.groups.get(&(series?, moment?.day))?;
            let time = moment?.instant?.utc_nanos;
            Some((
                &self.windows[group.start + self.times[group.clone()].binary_search(&time).ok()?],
                time,
            ))
        };
        let Some((window, time)) = found() else {
            return Vec::new();
        };
        let is_fresh = |quote: &NearQuote| {
            self.max_age_nanos
                .is_none_or(|age| u128::from(quote.nanos.abs_diff(time)) <= age)
        };
        let mut quotes: Vec<NearQuote> = window
            .standing
            .filter(is_fresh)
            .into_iter()
            .chain(window.within.iter().copied())
            .collect();
        quotes.sort_by_key(|quote| quote.nanos.abs_diff(time));
        quotes
    }
}

impl Window {
    fn see(&mut self, quote: NearQuote, time: i64) {
        match self
            .within
            .iter_mut()
            .find(|held| held.prices == quote.prices)
        {
            Some(held) if quote.nanos.abs_diff(time) < held.nanos.abs_diff(time) => *held = quote,
            Some(_) => {}
            None => self.within.push(quote),
        }
    }

    fn stand(&mut self, quote: NearQuote, runs_forward: bool) {
        if self.standing.is_none_or(|held| {
            quote.nanos > held.nanos || (quote.nanos == held.nanos && runs_forward)
        }) {
            self.standing = Some(quote);
        }
    }
}
