//! Counts, across all the orders, what shows that a file was misread though each row could be read.

use chrono_tz::Tz;

use super::quote_book::Quote;
use super::quotes::{Joined, QuoteCounts};
use super::row::OrderRow;
use super::{AssumedZones, RunNotice, Share};
use crate::error::Result;
use crate::fact::Fact;
use crate::history::History;
use crate::input::{Context, Input, Inspection, ReadOptions};
use crate::layout::Purpose;
use crate::notice::Worded;
use crate::tally::tally;

/// A price this many times its quote, or this small a part of it, is about 100 times off.
const HUNDREDFOLD: std::ops::RangeInclusive<i64> = 40..=250;
/// A wrong zone makes a quote a whole hour older, less the time between quotes.
pub const OLD_MINUTES: i64 = 55;

tally! {
    /// Each field counts orders.
    #[derive(Default)]
    pub(super) struct MisreadCounts {
        all: u64,
        outside_hours: u64,
        priced_and_quoted: u64,
        far_above_quote: u64,
        far_below_quote: u64, crossed: u64,
        matched: u64,
        old_quote: u64,
        tied_quote: u64,
        not_quoted: u64,
        untimed: u64,
        stale: u64,
        only_later: u64,
        conflicting: u64,
    }
}

impl MisreadCounts {
    /// `prices` are the price, the bid and the offer.
    #[inline(always)]
    pub fn see(&mut self, row: &OrderRow, prices: Option<[&Fact; 3]>) {
        self.see_kind(row, 1);
        if let Some(facts) = prices {
            self.see_prices(facts.map(|fact| row.order.number(fact).map_or(0, |amount| amount.0)));
        }
        if let Some(quote) = row.quote {
            self.see_quote(row, quote);
        }
    }

    /// Counts what so many rows of this one's kind have in common.
    #[inline(always)]
    pub fn see_kind(&mut self, row: &OrderRow, times: u64) {
        self.all += times;
        self.outside_hours += times * u64::from(row.order.outside_hours);
    }

    /// Zero stands for one that is not there.
    #[inline(always)]
    pub fn see_prices(&mut self, [price, bid, offer]: [i64; 3]) {
        self.crossed += u64::from((offer > 0) & (bid > offer));
        let quote = bid.max(offer);
        let lesser = price.min(quote);
        let greater = price.max(quote);
        self.priced_and_quoted += u64::from(lesser > 0);
        if (lesser > 0) & (greater >= lesser.wrapping_mul(*HUNDREDFOLD.start())) {
            self.far_above_quote += u64::from(HUNDREDFOLD.contains(&(price / quote)));
            self.far_below_quote += u64::from(HUNDREDFOLD.contains(&(quote / price)));
        }
    }

    fn see_quote(&mut self, row: &OrderRow, quote: Quote) {
        let ordered = row.moment.and_then(|moment| moment.instant);
        match quote {
            Quote::Found {
                moment, is_tied, ..
            } => {
                let times = ordered.zip(moment.instant);
                let nanos = times.map_or(0, |(order, quote)| order.utc_nanos - quote.utc_nanos);
                self.matched += 1;
                self.old_quote += u64::from(nanos > OLD_MINUTES * 60_000_000_000);
                self.tied_quote += u64::from(is_tied);
            }
            Quote::Absent => self.not_quoted += 1,
            Quote::Stale => self.stale += 1,
            Quote::Conflicting => self.conflicting += 1,
            Quote::Later if ordered.is_some() => self.only_later += 1,
            Quote::Later => self.untimed += 1,
        }
    }

    fn unmatched(&self) -> u64 {
        self.not_quoted + self.stale + self.conflicting + self.only_later + self.untimed
    }

    pub fn quote_counts(&self, joined: &Joined<'_>) -> QuoteCounts {
        QuoteCounts {
            rows: joined.rows.total(),
            unreadable: joined.rows.errors.count,
            orders_matched: self.matched,
            orders_unmatched: self.unmatched(),
            orders_stale: self.stale,
        }
    }

    pub fn notices(&self, zone: Tz, quotes: Option<&Joined<'_>>) -> Vec<RunNotice> {
        let priced = self.priced_and_quoted;
        let mut notices = vec![
            share(self.far_above_quote, priced, 4).map(RunNotice::PricesHundredfold),
            share(self.far_below_quote, priced, 4).map(RunNotice::QuotesHundredfold),
            share(self.crossed, self.all, 2)
                .filter(|share| share.orders > 2)
                .map(RunNotice::QuotesCrossed),
            share(self.outside_hours, self.all, 5)
                .map(|share| RunNotice::OutsideHours(share, zone)),
        ];
        if let Some(joined) = quotes {
            notices.extend(self.notices_of_join(zone, joined));
        }
        notices.into_iter().flatten().collect()
    }

    fn notices_of_join(&self, zone: Tz, joined: &Joined<'_>) -> [Option<RunNotice>; 6] {
        let zones = AssumedZones {
            orders: zone,
            quotes: joined.reading.notation.zone,
        };
        let took_last = joined.runs_forward;
        let matched = self.matched;
        let asked = matched + self.unmatched();
        let any = |orders: u64| Some(orders).filter(|orders| *orders > 0);
        [
            share(self.not_quoted, asked, 2)
                .map(|share| RunNotice::SeriesNotQuoted(share, joined.asked, joined.quoted)),
            share(self.only_later, asked, 4).map(|share| RunNotice::OnlyLaterQuotes(share, zones)),
            share(self.old_quote, matched, 2).map(|share| RunNotice::OldQuotes(share, zones)),
            any(self.untimed).map(RunNotice::UntimedOrders),
            any(self.conflicting).map(RunNotice::ConflictingQuotes),
            any(self.tied_quote).map(|orders| RunNotice::TiedQuotes { orders, took_last }),
        ]
    }
}

/// Inspects a file, with the notices that a run would give from its orders alone.
pub fn inspect(
    input: &Input,
    holds: Purpose,
    options: &ReadOptions,
    given: Context,
    history: &History,
) -> Result<Inspection> {
    let find = |name| history.schema.find(name);
    let prices = || Some([find("price")?, find("nbb")?, find("nbo")?]);
    let prices = prices();
    let mut counts = MisreadCounts::default();
    let mut found = Inspection::of(input, holds, options, given, history, |order| {
        counts.see(
            &OrderRow {
                order,
                ..OrderRow::default()
            },
            prices,
        );
    })?;
    if holds == Purpose::Orders {
        let misread = counts.notices(found.zone, None);
        found
            .warnings
            .splice(..0, misread.iter().map(|notice| notice.notice(())));
    }
    found.notices.clone_from(&found.warnings);
    found.notices.sort_by_key(|notice| notice.weight());
    Ok(found)
}

/// `None` unless the orders are at least one in `part`.
fn share(orders: u64, of: u64, part: u64) -> Option<Share> {
    (orders > 0 && orders * part >= of).then_some(Share { orders, of })
}
