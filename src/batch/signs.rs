//! The net under the readers: signs, across all the orders, that a file was misread though each row could be read.

use chrono_tz::Tz;

use super::quote_book::Quote;
use super::quotes::Joined;
use super::quotes::QuoteCounts;
use super::row::OrderRow;
use crate::fact::{Fact, Schema};
use crate::words::{counted, grouped};

/// A price this many times its quote, or this small a part of it, is about 100 times off.
const HUNDREDFOLD: std::ops::RangeInclusive<i64> = 40..=250;
/// A wrong zone makes a quote a whole hour older, less the time between quotes.
const OLD_MINUTES: i64 = 55;

#[derive(Clone)]
pub(super) struct Signs<'a> {
    /// The price, the bid and the offer.
    pub facts: Option<[&'a Fact; 3]>,
    counts: [u64; Sign::ALL],
}

#[derive(Clone, Copy)]
enum Sign {
    Order,
    OutsideHours,
    PricedAndQuoted,
    FarAboveQuote,
    FarBelowQuote,
    Matched,
    OldQuote,
    TiedQuote,
    Unmatched,
    Untimed,
    Stale,
    OnlyLater,
    Conflicting,
}

impl Sign {
    const ALL: usize = Self::Conflicting as usize + 1;
}

impl<'a> Signs<'a> {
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
            counts: [0; Sign::ALL],
        }
    }

    #[inline(always)]
    fn count(&mut self, sign: Sign, holds: bool) {
        self.counts[sign as usize] += u64::from(holds);
    }

    fn of(&self, sign: Sign) -> u64 {
        self.counts[sign as usize]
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
        self.counts[Sign::Order as usize] += times;
        self.counts[Sign::OutsideHours as usize] += times * u64::from(row.order.outside_hours);
    }

    /// Zero stands for one that is not there.
    #[inline(always)]
    pub fn see_prices(&mut self, [price, bid, offer]: [i64; 3]) {
        let quote = bid.max(offer);
        let lesser = price.min(quote);
        let greater = price.max(quote);
        self.count(Sign::PricedAndQuoted, lesser > 0);
        if (lesser > 0) & (greater >= lesser.wrapping_mul(*HUNDREDFOLD.start())) {
            self.count(Sign::FarAboveQuote, HUNDREDFOLD.contains(&(price / quote)));
            self.count(Sign::FarBelowQuote, HUNDREDFOLD.contains(&(quote / price)));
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
            self.count(Sign::Matched, true);
            self.count(Sign::OldQuote, nanos > OLD_MINUTES * 60_000_000_000);
            self.count(Sign::TiedQuote, is_tied);
            return;
        }
        self.count(Sign::Unmatched, true);
        self.count(Sign::Stale, quote == Quote::Stale);
        self.count(Sign::Conflicting, quote == Quote::Conflicting);
        self.count(Sign::OnlyLater, quote == Quote::Later && ordered.is_some());
        self.count(Sign::Untimed, quote == Quote::Later && ordered.is_none());
    }

    pub fn add(&mut self, other: &Self) {
        self.counts
            .iter_mut()
            .zip(other.counts)
            .for_each(|(own, more)| *own += more);
    }

    pub fn quote_counts(&self, joined: &Joined<'_>) -> QuoteCounts {
        QuoteCounts {
            rows: joined.rows,
            unreadable: joined.unreadable,
            orders_matched: self.of(Sign::Matched),
            orders_unmatched: self.of(Sign::Unmatched),
            orders_stale: self.of(Sign::Stale),
        }
    }

    /// "3 of 10 orders", if that is at least one in `part`.
    fn share(&self, sign: Sign, whole: u64, part: u64) -> Option<String> {
        let count = self.of(sign);
        (count > 0 && count * part >= whole)
            .then(|| format!("{} of {}", grouped(count), counted(whole, "order")))
    }

    pub fn warnings(&self, zone: Tz, quotes: Option<&Joined<'_>>) -> Vec<String> {
        let mut warnings = Vec::new();
        let zone = zone.name();
        for (sign, larger, smaller) in [
            (Sign::FarAboveQuote, "price", "quote"),
            (Sign::FarBelowQuote, "quote", "price"),
        ] {
            if let Some(share) = self.share(sign, self.of(Sign::PricedAndQuoted), 4) {
                warnings.push(format!(
                    "For {share} with a price and a quote, the {larger} is about 100 times the {smaller}. If {larger}s are in \
                     cents or for a whole contract, the results are wrong: say `divide_by: 100` in a layout."
                ));
            }
        }
        if let Some(share) = self.share(Sign::OutsideHours, self.of(Sign::Order), 5) {
            warnings.push(format!(
                "For {share}, the time is outside trading hours in New York. Any time that names no zone was read as {zone}; if that is wrong, give --timezone."
            ));
        }
        if let Some(joined) = quotes {
            let zones = format!(
                "Any time that names no zone was read as {} in the orders, and as {} in the quotes.",
                zone,
                joined.zone.name()
            );
            self.warn_of_the_join(joined, &zones, &mut warnings);
        }
        warnings
    }

    fn warn_of_the_join(&self, joined: &Joined<'_>, zones: &str, warnings: &mut Vec<String>) {
        let asked = self.of(Sign::Matched) + self.of(Sign::Unmatched);
        let orders = |sign: Sign| (self.of(sign) > 0).then(|| counted(self.of(sign), "order"));
        let explained = [
            Sign::Stale,
            Sign::Conflicting,
            Sign::OnlyLater,
            Sign::Untimed,
        ]
        .map(|sign| self.of(sign));
        let unexplained = self.of(Sign::Unmatched) - explained.iter().sum::<u64>();
        if unexplained > 0 && unexplained * 2 >= asked {
            warnings.push(format!(
                "For {} of {} that needed a quote, the quotes have none for the series on that day. {}",
                grouped(unexplained),
                counted(asked, "order"),
                joined.extents
            ));
        }
        if let Some(share) = self.share(Sign::OnlyLater, asked, 4) {
            warnings.push(format!("For {share} that needed a quote, the series has only later quotes that day. {zones}"));
        }
        if let Some(share) = self.share(Sign::OldQuote, self.of(Sign::Matched), 2) {
            warnings.push(format!(
                "For {share} that got a quote, it is more than {OLD_MINUTES} minutes old. {zones}"
            ));
        }
        if let Some(orders) = orders(Sign::Untimed) {
            warnings.push(format!("{orders} with a date and no time got no quote: any timed quote of that day could be a later one."));
        }
        if let Some(orders) = orders(Sign::Conflicting) {
            warnings.push(format!(
                "{orders} got no quote because the series has several different quotes that day, and no time tells them apart. \
                 If a column holds the time, name it with --quote-column time=HEADER."
            ));
        }
        if let Some(orders) = orders(Sign::TiedQuote) {
            let place = if joined.runs_forward { "last" } else { "first" };
            warnings.push(format!(
                "For {orders}, the series has several different quotes with the same time. The {place} of them in the file was \
                 taken, and it may not be the one in force."
            ));
        }
    }
}
