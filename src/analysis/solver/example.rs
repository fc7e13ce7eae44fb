//! The most ordinary order in a region.

use std::cmp::Reverse;

use super::cube::Cube;
use super::region::Region;
use super::space::Space;
use crate::error::{Error, Result};
use crate::fact::{Amount, Fact, Order, Value, ValueSet};

/// Multiples of these many cents or contracts are preferred, in this order.
const ROUND: [i128; 3] = [100, 10, 5];

impl Region {
    /// An order that gives no more facts than it must. `confirms` puts a completed order to the real evaluator.
    pub fn example(&self, space: &Space<'_>, confirms: impl Fn(&Order) -> bool) -> Result<Order> {
        let schema = space.schema;
        let confirmed = |given: &Order| given.completed(schema).is_ok_and(|own| confirms(&own));
        let whole = self.ordinary_order(space).filter(confirmed);
        space.budget.check()?;
        let whole = whole.ok_or_else(|| {
            Error::new("the evaluator does not confirm the analysis, so no result is given")
                .with_help("this is a fault in rulebook; please report it with the rulesets")
        })?;
        let cubes = self.any.iter().chain(&self.none).chain([&self.bounds]);
        let reads = |cube: &Cube| cube.forbidden | space.numbers_in(cube).values();
        let named: ValueSet = cubes.map(reads).collect();
        let mut given = whole.clone();
        for fact in schema.facts.iter().rev() {
            let mut fewer = given.clone();
            fewer.withdraw(fact);
            let source = default_source(space, fact).and_then(|source| given.get(source));
            let is_default = whole.get(fact) == source.or(fact.default);
            let is_source = |other: &Fact| other.default_from == Some(fact.id);
            let is_named =
                fact.mask.meets(named) || schema.within(named.of(!given.given)).any(is_source);
            if (is_default || !(is_named || fact.has_default())) && confirmed(&fewer) {
                given = fewer;
            }
        }
        Ok(given)
    }

    fn ordinary_order(&self, space: &Space<'_>) -> Option<Order> {
        let schema = space.schema;
        let mut chosen = Cube::default();
        let mut order = Order::default();
        let mut prefer = |wish: Cube| {
            let narrower = chosen.and(&wish);
            self.meets(space, &narrower)
                .then(|| chosen = narrower)
                .is_some()
        };
        let free = || schema.within(!space.domain.held);
        let mut worded = Vec::from_iter(free().filter(|fact| !fact.words.is_empty()));
        worded.sort_by_key(|fact| !fact.has_default());
        let having = |fact: &Fact, bit| Cube::forbidding(fact.mask.except(bit));
        for fact in worded {
            let default = fact.default.map_or(ValueSet::EMPTY, |own| fact.bit(own));
            let words = fact.words.iter().map(|(_, bit)| *bit);
            let mut bits = [default, fact.number_bit].into_iter().chain(words);
            let bit = bits.find(|bit| prefer(having(fact, *bit)))?;
            if bit != fact.number_bit {
                order.set(fact, Value::Word(bit));
            }
        }
        for fact in free().filter(|fact| fact.none_bit.meets(space.domain.nones)) {
            let mut bits = [fact.number_bit, fact.none_bit];
            if default_source(space, fact).is_some_and(|source| order.is_given(source)) {
                bits.reverse();
            }
            if bits.into_iter().find(|bit| prefer(having(fact, *bit)))? == fact.none_bit {
                order.set(fact, Value::Number(Amount::ZERO));
            }
        }
        let mut numbers: Vec<&Fact> = free().filter(|fact| !order.is_given(fact)).collect();
        if let Some((bid, offer)) = schema.market() {
            let spread = |least| space.at_least(&[(offer, 1), (bid, -1)], least);
            if !prefer(spread(1)) {
                prefer(spread(0));
            }
        }
        for fact in &numbers {
            if let Some(source) = default_source(space, fact) {
                let at_least = |sign: i128| space.at_least(&[(fact, sign), (source, -sign)], 0);
                prefer(at_least(1).and(&at_least(-1)));
            }
        }
        let mut cube = self.find(space, &chosen, &[])?;
        // The facts that define the region go first, and the quote before the price that is measured against it.
        let defining = space.numbers_in(&self.bounds);
        numbers.sort_by_cached_key(|fact| {
            let is_unusual = !allows(space, &cube, fact, usual(space, fact));
            (!fact.mask.meets(defining), is_unusual, Reverse(fact.id))
        });
        for fact in numbers {
            let units = ordinary_value(space, &cube, fact)?;
            cube = cube.and(&space.between(fact, units, units));
            order.set(fact, Value::Number(space.domain.amount_of(fact, units)));
        }
        Some(order)
    }
}

fn default_source<'a>(space: &Space<'a>, fact: &Fact) -> Option<&'a Fact> {
    fact.default_from.map(|id| &space.schema.facts[id])
}

fn allows(space: &Space<'_>, cube: &Cube, fact: &Fact, units: i128) -> bool {
    space.is_possible(&cube.and(&space.between(fact, units, units)))
}

fn usual(space: &Space<'_>, fact: &Fact) -> i128 {
    let declared = [fact, space.schema.source_of(fact)].map(|fact| fact.declared.usual.as_deref());
    let usual = declared.into_iter().flatten().next();
    match (fact.default, usual.and_then(|text| fact.parse(text).ok())) {
        (Some(Value::Number(amount)), _) | (_, Some(Value::Number(amount))) => {
            space.domain.in_units(fact, amount)
        }
        _ => 1,
    }
}

fn ordinary_value(space: &Space<'_>, cube: &Cube, fact: &Fact) -> Option<i128> {
    let usual = usual(space, fact);
    let nearest = space.nearest(cube, fact, usual)?;
    if nearest == usual {
        return Some(usual);
    }
    let rounded = ROUND.into_iter().flat_map(|unit| {
        let mut pair = [nearest / unit * unit, (nearest + unit - 1) / unit * unit];
        pair.sort_by_key(|value| (value - nearest).abs());
        pair
    });
    let is_close = |value: &i128| *value > 0 && (value - nearest).abs() <= nearest / 4 + 4;
    let is_allowed = |value: &i128| allows(space, cube, fact, *value);
    rounded.filter(is_close).find(is_allowed).or(Some(nearest))
}
