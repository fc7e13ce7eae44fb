//! Cubes and regions as conditions of the ruleset language, over facts and numbers only.

use super::cube::{Cube, HalfSpace};
use super::region::Region;
use super::space::Space;
use crate::condition::{Condition, Linear, Node};
use crate::fact::{Amount, Fact, ValueSet};

impl Region {
    pub fn conditions(&self, space: &Space<'_>) -> Vec<Condition> {
        let whole = |cube: &Cube| Condition::all_of(space.conditions(cube));
        let mut conditions = space.conditions(&self.bounds);
        match &self.any[..] {
            [only] => conditions.extend(space.conditions(only)),
            several => conditions.push(Condition::Or(several.iter().map(whole).collect())),
        }
        for cube in &self.none {
            // A comparison with a fact that is none is unknown, and so would its negation be.
            let open = space.domain.nones.of(space.numbers_in(cube)) & !self.bounds.forbidden;
            let facts = space.schema.within(open);
            let guards = facts.map(|fact| Condition::is(fact, fact.none_bit, true));
            let exception = Condition::all_of(guards.chain(space.conditions(cube)).collect());
            conditions.push(Condition::Not(Box::new(exception)));
        }
        conditions
    }
}

impl Space<'_> {
    pub fn conditions(&self, cube: &Cube) -> Vec<Condition> {
        let chosen = self.schema.within(self.choices_in(cube));
        let mut conditions: Vec<_> = chosen.map(|fact| choice(fact, cube.forbidden)).collect();
        let mut halves = cube.halves.clone();
        // Bounds on one fact come first, and a lower bound before an upper one.
        halves.sort_by_key(|half| {
            let facts = self.facts_of(*half);
            let first = facts.first().map(|fact| fact.id);
            let subject = (self.is_rounded(*half), facts.len(), first);
            (subject, half.form % 2, self.row(*half))
        });
        for &half in &halves {
            let facing = half.negated().widened();
            let is_upper = half.form % 2 == 1;
            let is_at_floor = matches!(self.facts_of(half)[..],
                [fact] if is_upper && half.constant == fact.bounds().0);
            match halves.contains(&facing) {
                _ if self.is_rounded(half) => conditions.extend(self.comparison(half, false)),
                true if is_upper => {}
                is_pinned => conditions.extend(self.comparison(half, is_pinned || is_at_floor)),
            }
        }
        conditions
    }

    /// An equality takes the exact form, since the written one may be strict.
    fn comparison(&self, half: HalfSpace, is_equality: bool) -> Option<Condition> {
        let exact = is_equality.then(|| self.exactly(half)).flatten();
        let found = exact.or_else(|| self.written(half));
        let Some(Node::Inequality(inequality)) = found else {
            self.budget.exhaust();
            return None;
        };
        inequality.worded(self.schema, is_equality)
    }

    /// The half-space in dollars and contracts.
    fn exactly(&self, half: HalfSpace) -> Option<Node> {
        let row = self.row(half);
        let facts = self.facts_of(half);
        let unit = i128::from(facts.iter().map(|fact| fact.unit()).min()?.0);
        let amount = |value: Option<i128>| i64::try_from(value?).ok().map(Amount);
        let terms = facts.iter().map(|fact| {
            let per_whole = unit * fact.in_units(Amount::ONE);
            Some((*fact, amount(row[fact.slot + 1].checked_mul(per_whole))?))
        });
        let terms = terms.collect::<Option<Vec<_>>>()?;
        let constant = amount(row[0].checked_mul(unit))?;
        Some(Node::inequality(Linear::new(terms, constant), false))
    }
}

fn choice(fact: &Fact, forbidden: ValueSet) -> Condition {
    let allowed = fact.mask.except(forbidden);
    let forbidden = forbidden.of(fact.mask);
    let is = |listed, negated| Condition::is(fact, listed, negated);
    let has_number = allowed.meets(fact.number_bit);
    if forbidden.len() == 1 && (has_number || allowed.len() > 3) {
        is(forbidden, true)
    } else if has_number {
        Condition::Not(Box::new(is(forbidden, false)))
    } else {
        is(allowed, false)
    }
}
