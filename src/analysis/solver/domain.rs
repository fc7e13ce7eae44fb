//! Which orders an analysis looks at.

use crate::fact::{Amount, Fact, FactSet, Kind, ValueSet};
use crate::history::{Assumption, History, VersionId};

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
    /// Between exchanges, only what both assume is assumed.
    pub fn of(history: &'a History, versions: [VersionId; 2]) -> Self {
        let [from, to] = versions.map(|version| history.filing_of(version).exchange);
        let [mut assumptions, others] = versions.map(|version| history.assumptions_of(version));
        let is_among =
            |one: &Assumption, all: &[&Assumption]| all.iter().any(|other| other.node == one.node);
        if from == to {
            let more: Vec<_> = others
                .into_iter()
                .filter(|one| !is_among(one, &assumptions))
                .collect();
            assumptions.extend(more);
        } else {
            assumptions.retain(|one| is_among(one, &others));
        }
        let [left, right] = versions.map(|version| history.reads_of_exchange(version));
        let held = history.schema.having_defaults(if from == to {
            FactSet::EMPTY
        } else {
            left.unshared(right)
        });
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
