//! Which orders an analysis looks at.

use crate::fact::{Amount, Fact, FactSet, Kind, ValueSet};
use crate::history::{Assumption, History, VersionId};
use crate::list::distinct;

/// The most that a number in a ruleset can be.
const LARGEST_LITERAL: i64 = 10_000_000_000;

#[derive(Debug, Clone)]
pub struct Domain<'a> {
    /// The facts that are held at their defaults, since only one of two exchanges reads them.
    pub held: FactSet,
    pub assumptions: Vec<&'a Assumption>,
    /// The values that say that a fact is none. Such orders are looked at only if a version asks for them.
    pub nones: ValueSet,
    /// The unit between neighbouring prices.
    pub tick: Amount,
    /// Whether it goes on past the largest amounts that an order may have.
    pub is_unbounded: bool,
}

impl<'a> Domain<'a> {
    pub fn of(history: &'a History, versions: [VersionId; 2]) -> Self {
        Self::among(history, &versions)
    }

    /// Between exchanges, only what all assume is assumed.
    pub fn among(history: &'a History, versions: &[VersionId]) -> Self {
        let exchange = |id: &VersionId| history.ruleset_of(*id).exchange;
        let exchanges = distinct(versions.iter().map(exchange));
        let each = Vec::from_iter(versions.iter().map(|id| history.assumptions_of(*id)));
        let mut assumptions: Vec<&Assumption> = Vec::new();
        for one in each.iter().flatten() {
            let has = |all: &Vec<&Assumption>| all.iter().any(|other| other.node == one.node);
            if !has(&assumptions) && (exchanges.len() == 1 || each.iter().all(has)) {
                assumptions.push(one);
            }
        }
        let readers = |fact: &Fact| {
            let reading = versions
                .iter()
                .filter(|id| history.reads_of_exchange(**id).meets(fact.mask));
            distinct(reading.map(exchange)).len()
        };
        let unshared = history
            .schema
            .facts
            .iter()
            .filter(|fact| exchanges.len() > 1 && readers(fact) == 1);
        let held = history
            .schema
            .having_defaults(unshared.map(|fact| fact.mask).collect::<FactSet>());
        let provisions = versions
            .iter()
            .flat_map(|id| &history.versions[*id].provisions);
        let asked: ValueSet = provisions
            .flat_map(|provision| &provision.when.parts)
            .map(|condition| condition.node().reads())
            .collect();
        let nones = history.schema.none_bits;
        Self {
            nones: if asked.meets(nones) {
                nones
            } else {
                ValueSet::EMPTY
            },
            held,
            assumptions,
            tick: Amount::CENT,
            is_unbounded: false,
        }
    }

    pub fn unit(&self, fact: &Fact) -> Amount {
        if fact.kind == Kind::Dollars {
            self.tick
        } else {
            Amount::ONE
        }
    }

    /// Rounded down.
    pub fn in_units(&self, fact: &Fact, amount: Amount) -> i128 {
        amount.in_units(self.unit(fact))
    }

    pub fn amount_of(&self, fact: &Fact, units: i128) -> Amount {
        Amount::of_units(units, self.unit(fact))
    }

    /// The least and the greatest value of a number fact, in units.
    pub fn bounds(&self, fact: &Fact) -> (i128, i128) {
        let largest = if self.is_unbounded {
            Amount::whole(LARGEST_LITERAL)
        } else {
            fact.largest()
        };
        (fact.least_units(), self.in_units(fact, largest))
    }
}
