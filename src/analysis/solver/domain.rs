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
        let is_unshared = |fact: &&Fact| {
            let reads = |id: &&VersionId| history.reads_of_exchange(**id).meets(fact.mask);
            exchanges.len() > 1 && distinct(versions.iter().filter(reads).map(exchange)).len() == 1
        };
        let schema = &history.schema;
        let unshared = schema.facts.iter().filter(is_unshared);
        let held = schema.having_defaults(FactSet::from_iter(unshared.map(|fact| fact.mask)));
        let versions = versions.iter().map(|id| &history.versions[*id]);
        let provisions = versions.flat_map(|version| &version.provisions);
        let mut conditions = provisions.flat_map(|provision| &provision.when.parts);
        let nones = schema.none_bits;
        let is_asked = conditions.any(|condition| condition.node().reads().meets(nones));
        Self {
            nones: if is_asked { nones } else { ValueSet::EMPTY },
            held,
            assumptions,
            tick: Amount::CENT,
            is_unbounded: false,
        }
    }

    pub fn unit(&self, fact: &Fact) -> Amount {
        match fact.kind {
            Kind::Dollars => self.tick,
            _ => Amount::ONE,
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
        let largest = match self.is_unbounded {
            true => Amount::whole(LARGEST_LITERAL),
            false => fact.largest(),
        };
        (fact.least_units(), self.in_units(fact, largest))
    }
}
