//! The quotes that stood within moments of some orders, from a second pass over the quotes.

use foldhash::HashSet;

use crate::batch::Batch;
use crate::batch::quote_book::{Index, QuoteRequest};
use crate::batch::quotes::Joined;
use crate::error::Result;
use crate::fact::{Amount, Moment, Order, SeriesKey};
use crate::input::{Fields, Record};

#[derive(Debug, Clone, Copy)]
pub struct NearQuote {
    pub prices: [Option<Amount>; 2],
    pub moment: Moment,
    nanos: i64,
}

/// Each slot of the index has a window around its time.
#[derive(Default)]
pub struct Nearby {
    index: Index,
    /// The last quote up to a window's start.
    standing: Vec<Option<NearQuote>>,
    /// For each pair of prices in a window, the quote that is nearest to the order.
    within: Vec<Vec<NearQuote>>,
    max_age_nanos: Option<u128>,
}

impl Nearby {
    /// Each of the `orders` has a time.
    pub fn find(batch: &Batch<'_>, joined: &Joined<'_>, orders: Vec<QuoteRequest>) -> Result<Self> {
        if orders.is_empty() {
            return Ok(Self::default());
        }
        let wanted: HashSet<SeriesKey> = orders.iter().map(|(series, ..)| *series).collect();
        let index = Index::new(orders);
        let reach = i64::try_from(batch.options.quote_window.as_nanos()).unwrap_or(i64::MAX);
        let day = batch.options.moment.map(|moment| moment.day);
        // A quote, the windows that it falls in, and the first that starts after it.
        let place = |fields: &mut Fields<'_>, row: &Record<'_>| {
            let series = joined.keying.key(fields, row);
            let series = series.filter(|series| wanted.contains(series))?;
            let moment = fields.moment(row, day).ok()??;
            let group = index.group(series, moment.day)?;
            let nanos = moment.instant?.utc_nanos;
            let times = &index.times[group.clone()];
            let first_from = |time: i64| group.start + times.partition_point(|own| own.0 < time);
            let windows =
                first_from(nanos.saturating_sub(reach))..first_from(nanos.saturating_add(reach));
            // A quote that cannot be read still hides the quotes before it.
            let mut read = Order::default();
            let is_read = fields.facts(row, &mut read).is_ok();
            let prices = joined
                .facts
                .map(|fact| read.number(fact).filter(|_| is_read));
            let next = Some(windows.end).filter(|next| *next < group.end);
            let quote = NearQuote {
                prices,
                moment,
                nanos,
            };
            Some((quote, windows, next))
        };
        let mut standing = vec![None::<NearQuote>; index.times.len()];
        let mut within = vec![Vec::new(); index.times.len()];
        batch.scanner.each(
            &joined.reading,
            true,
            |reader, record, placed| {
                let _ = reader.read(record, |fields, row| {
                    placed.extend(place(fields, row));
                    Ok(())
                });
            },
            |(quote, windows, next)| {
                windows
                    .for_each(|slot| keep_nearest(&mut within[slot], quote, index.times[slot].0));
                let is_later = |held: NearQuote| {
                    quote.nanos > held.nanos || (quote.nanos == held.nanos && joined.runs_forward)
                };
                if let Some(next) = next.filter(|next| standing[*next].is_none_or(is_later)) {
                    standing[next] = Some(quote);
                }
            },
        )?;
        index.fill_forward(&mut standing);
        let max_age_nanos = batch.options.max_quote_age.map(|age| age.as_nanos());
        Ok(Self {
            index,
            standing,
            within,
            max_age_nanos,
        })
    }

    /// The nearest first.
    pub fn around(
        &self,
        series: Option<SeriesKey>,
        moment: Option<Moment>,
    ) -> Option<Vec<NearQuote>> {
        let (_, slot) = self.index.slots(series?, moment?)?;
        let distance = |quote: &NearQuote| quote.nanos.abs_diff(self.index.times[slot].0);
        let is_fresh = |quote: &NearQuote| {
            self.max_age_nanos
                .is_none_or(|age| u128::from(distance(quote)) <= age)
        };
        let mut quotes = Vec::from_iter(self.standing[slot].filter(is_fresh));
        quotes.extend(&self.within[slot]);
        quotes.sort_by_key(distance);
        Some(quotes)
    }
}

fn keep_nearest(quotes: &mut Vec<NearQuote>, quote: NearQuote, time: i64) {
    match quotes.iter_mut().find(|held| held.prices == quote.prices) {
        Some(held) if quote.nanos.abs_diff(time) < held.nanos.abs_diff(time) => *held = quote,
        Some(_) => {}
        None => quotes.push(quote),
    }
}
