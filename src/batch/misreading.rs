//! Counts, across all the orders, what shows that a file was misread though each row could be read.

use chrono_tz::Tz;

use super::quote_book::Quote;
use super::quotes::Joined;
use super::quotes::QuoteCounts;
use super::row::OrderRow;
use super::{AssumedZones, RunNotice, Share};
use crate::fact::{Fact, Schema};
use crate::tally::Merge;

/// A price this many times its quote, or this small a part of it, is about 100 times off.
const HUNDREDFOLD: std::ops::RangeInclusive<i64> = 40..=250;
/// A wrong zone makes a quote a whole hour older, less the time between quotes.
pub const OLD_MINUTES: i64 = 55;

#[derive(Clone)]
pub(super) struct MisreadCounts<'a> {
    /// The price, the bid and the offer.
    pub facts: Option<[&'a Fact; 3]>,
    counts: [u64; Counter::ALL],
}

#[derive(Clone, Copy)]
enum Counter {
    Order,
    OutsideHours,
    PricedAndQuoted,
    FarAboveQuote,
    FarBelowQuote,
    Matched,
    OldQuote,
    TiedQuote,
    Unmatched,
    NotQuoted,
    Untimed,
    Stale,
    OnlyLater,
    Conflicting,
}

impl Counter {
    const ALL: usize = Self::Conflicting as usize + 1;
}

impl<'a> MisreadCounts<'a> {
    pub fn new(schema: &'a Schema) -> Self {
        let facts = || {
            Some([
                schema.find("price")?,
                schema.find("nbb")?,
                schema.find("nbo")?,
            ])
        };
        Self {
            facts: facts(),
            counts: [0; Counter::ALL],
        }
    }

    #[inline(always)]
    fn count(&mut self, counter: Counter, holds: bool) {
        self.counts[counter as usize] += u64::from(holds);
    }

    fn of(&self, counter: Counter) -> u64 {
        self.counts[counter as usize]
    }

    #[inline(always)]
    pub fn see(&mut self, row: &OrderRow) {
        self.see_kind(row, 1);
        if let Some(facts) = self.facts {
            self.see_prices(facts.map(|fact| row.order.number(fact).map_or(0, |amount| amount.0)));
        }
        if let Some(quote) = row.quote {
            self.see_quote(row, quote);
        }
    }

    /// Counts what so many rows of this one's kind have in common.
    #[inline(always)]
    pub fn see_kind(&mut self, row: &OrderRow, times: u64) {
        self.counts[Counter::Order as usize] += times;
        self.counts[Counter::OutsideHours as usize] += times * u64::from(row.order.outside_hours);
    }

    /// Zero stands for one that is not there.
    #[inline(always)]
    pub fn see_prices(&mut self, [price, bid, offer]: [i64; 3]) {
        let quote = bid.max(offer);
        let lesser = price.min(quote);
        let greater = price.max(quote);
        self.count(Counter::PricedAndQuoted, lesser > 0);
        if (lesser > 0) & (greater >= lesser.wrapping_mul(*HUNDREDFOLD.start())) {
            self.count(
                Counter::FarAboveQuote,
                HUNDREDFOLD.contains(&(price / quote)),
            );
            self.count(
                Counter::FarBelowQuote,
                HUNDREDFOLD.contains(&(quote / price)),
            );
        }
    }

    fn see_quote(&mut self, row: &OrderRow, quote: Quote) {
        let ordered = row.moment.and_then(|moment| moment.instant);
        if let Quote::Found {
            moment, is_tied, ..
        } = quote
        {
            let nanos = ordered
                .zip(moment.instant)
                .map_or(0, |(order, quote)| order.utc_nanos - quote.utc_nanos);
            self.count(Counter::Matched, true);
            self.count(Counter::OldQuote, nanos > OLD_MINUTES * 60_000_000_000);
            self.count(Counter::TiedQuote, is_tied);
            return;
        }
        self.count(Counter::Unmatched, true);
        self.count(Counter::NotQuoted, quote == Quote::Absent);
        self.count(Counter::Stale, quote == Quote::Stale);
        self.count(Counter::Conflicting, quote == Quote::Conflicting);
        self.count(
            Counter::OnlyLater,
            quote == Quote::Later && ordered.is_some(),
        );
        self.count(Counter::Untimed, quote == Quote::Later && ordered.is_none());
    }

    pub fn add(&mut self, other: &Self) {
        self.counts.merge(other.counts);
    }

    pub fn quote_counts(&self, joined: &Joined<'_>) -> QuoteCounts {
        QuoteCounts {
            rows: joined.rows.total(),
            unreadable: joined.rows.errors.count,
            orders_matched: self.of(Counter::Matched),
            orders_unmatched: self.of(Counter::Unmatched),
            orders_stale: self.of(Counter::Stale),
        }
    }

    pub fn notices(
        &self,
        zone: Tz,
        quotes: Option<&Joined<'_>>,
    ) -> impl Iterator<Item = RunNotice> {
        let priced = self.of(Counter::PricedAndQuoted);
        let of_orders = [
            share(self.of(Counter::FarAboveQuote), priced, 4).map(RunNotice::PricesHundredfold),
            share(self.of(Counter::FarBelowQuote), priced, 4).map(RunNotice::QuotesHundredfold),
            share(self.of(Counter::OutsideHours), self.of(Counter::Order), 5)
                .map(|share| RunNotice::OutsideHours(share, zone)),
        ];
        let of_join = quotes.map(|joined| self.notices_of_join(zone, joined));
        of_orders
            .into_iter()
            .chain(of_join.into_iter().flatten())
            .flatten()
    }

    fn notices_of_join(&self, zone: Tz, joined: &Joined<'_>) -> [Option<RunNotice>; 6] {
        let zones = AssumedZones {
            orders: zone,
            quotes: joined.reading.notation.zone,
        };
        let took_last = joined.runs_forward;
        let matched = self.of(Counter::Matched);
        let asked = matched + self.of(Counter::Unmatched);
        let any = |counter: Counter| Some(self.of(counter)).filter(|orders| *orders > 0);
        [
            share(self.of(Counter::NotQuoted), asked, 2)
                .map(|share| RunNotice::SeriesNotQuoted(share, joined.asked, joined.quoted)),
            share(self.of(Counter::OnlyLater), asked, 4)
                .map(|share| RunNotice::OnlyLaterQuotes(share, zones)),
            share(self.of(Counter::OldQuote), matched, 2)
                .map(|share| RunNotice::OldQuotes(share, zones)),
            any(Counter::Untimed).map(RunNotice::UntimedOrders),
            any(Counter::Conflicting).map(RunNotice::ConflictingQuotes),
            any(Counter::TiedQuote).map(|orders| RunNotice::TiedQuotes { orders, took_last }),
        ]
    }
}

/// `None` unless the orders are at least one in `part`.
fn share(orders: u64, of: u64, part: u64) -> Option<Share> {
    (orders > 0 && orders * part >= of).then_some(Share { orders, of })
}
