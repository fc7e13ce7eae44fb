//! For `impact`: the prices that a file covers, and how far through the market its orders were.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use indexmap::IndexMap;
use serde::Serialize;

use super::row::OrderRow;
use crate::fact::{Amount, Day, Market, Through};
use crate::ruleset::Outcome;
use crate::tally::{Bounds, Least, Merge, tally};

/// Of the changed orders, and of the others.
pub const POINTS_KEPT: usize = 400;

/// The shares in a standard equity option. Every sum that uses it says that it is assumed.
const USUAL_MULTIPLIER: u32 = 100;

#[derive(Debug, Clone, Serialize)]
pub struct Exposure {
    /// What a contract's price is multiplied by.
    pub multiplier: u32,
    /// Of the changed orders, for each pair of outcomes that has any.
    pub through_the_market: Vec<Dollars>,
    /// Changed orders that lack a price, a quote or a quantity, and so add no dollars.
    pub changed_without_dollars: u64,
    /// The least and the greatest price, bid and offer among the decided orders.
    pub covered: IndexMap<String, [String; 2]>,
    pub days: Option<[Day; 2]>,
    /// Samples of the orders that are priced through the quote.
    #[serde(skip)]
    pub unchanged: Vec<Through>,
    #[serde(skip)]
    pub changed: Vec<Through>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Dollars {
    pub from: Outcome,
    pub to: Outcome,
    pub dollars: String,
}

/// The points with the least hashes, which is a fair sample that does not depend on the threads.
type Sample = Least<(u64, Through), POINTS_KEPT>;

tally! {
    #[derive(Default)]
    pub struct ExposureTally {
        /// Contracts times amounts.
        through: BTreeMap<[Outcome; 2], i128>,
        without_dollars: u64,
        covered: [Bounds<Amount>; 3],
        days: Bounds<Day>,
        unchanged: Sample,
        changed: Sample,
    }
}

impl ExposureTally {
    pub fn see(&mut self, market: Market<'_>, row: &OrderRow, is_changed: bool) {
        let facts = [market.price, market.bid, market.offer];
        for (span, fact) in self.covered.iter_mut().zip(facts) {
            span.see(row.order.number(fact));
        }
        self.days.see(row.moment.map(|moment| moment.day));
        if let Some(through) = market
            .through(&row.order)
            .filter(|through| through.by > Amount::ZERO)
        {
            let hash = foldhash::quality::FixedState::with_seed(0).hash_one(through);
            match is_changed {
                true => self.changed.offer((hash, through)),
                false => self.unchanged.offer((hash, through)),
            }
        }
    }

    pub fn see_change(
        &mut self,
        outcomes: [Outcome; 2],
        through: Option<Through>,
        contracts: Option<u64>,
    ) {
        match through.zip(contracts) {
            Some((through, contracts)) => {
                let sum = self.through.entry(outcomes).or_default();
                sum.merge(i128::from(through.by.0.max(0)) * i128::from(contracts));
            }
            None => self.without_dollars += 1,
        }
    }

    pub fn total(self, market: Option<Market<'_>>, multiplier: Option<u32>) -> Exposure {
        let multiplier = multiplier.unwrap_or(USUAL_MULTIPLIER);
        let dollars = |([from, to], sum): ([Outcome; 2], i128)| {
            let units = sum.saturating_mul(multiplier.into());
            let one = i128::from(Amount::ONE.0);
            let fraction = Amount((units % one) as i64).to_string();
            Dollars {
                from,
                to,
                dollars: format!("{}{}", units / one, fraction.trim_start_matches('0')),
            }
        };
        let facts = market
            .into_iter()
            .flat_map(|market| [market.price, market.bid, market.offer]);
        let covered = facts.zip(self.covered).filter_map(|(fact, span)| {
            Some((fact.name.clone(), span.0?.map(|end| end.to_string())))
        });
        let points = |sample: Sample| sample.0.into_iter().map(|(_, point)| point).collect();
        Exposure {
            multiplier,
            through_the_market: self.through.into_iter().map(dollars).collect(),
            changed_without_dollars: self.without_dollars,
            covered: covered.collect(),
            days: self.days.0,
            unchanged: points(self.unchanged),
            changed: points(self.changed),
        }
    }
}
