//! All orders with their facts known, in whole cents and contracts, and searches among them.

use std::cell::RefCell;

use foldhash::HashMap;
use indexmap::IndexSet;

use super::budget::Budget;
use super::cube::{Cube, HalfSpace, keep_needed};
use super::domain::Domain;
use super::integer::{Constraint, is_satisfiable, reduce};
use super::quotients::Quotients;
use crate::condition::{Inequality, Linear, Node};
use crate::error::Result;
use crate::fact::{Amount, Fact, FactSet, Schema, Value, ValueSet};

pub struct Space<'a> {
    pub schema: &'a Schema,
    pub budget: Budget,
    pub domain: Domain<'a>,
    /// The number facts, by slot.
    pub numbers: Vec<&'a Fact>,
    /// What the facts' assumptions rule out: a single inequality as its negation, the rest as cubes.
    pub assumed: Vec<HalfSpace>,
    impossible: Vec<Cube>,
    quotients: RefCell<Quotients>,
    /// Coefficients by slot and then by quotient, with the first that is not zero positive.
    forms: RefCell<IndexSet<Vec<i128>>>,
    /// Each half-space as a ruleset first wrote it, so that `< 0.25` is not printed as `<= 0.24`.
    written: RefCell<HashMap<HalfSpace, Node>>,
    halves: RefCell<HashMap<Inequality, HalfSpace>>,
    solved: RefCell<HashMap<Vec<HalfSpace>, bool>>,
}

impl<'a> Space<'a> {
    /// The only way in, so that no answer gets out of a search that ran past its budget.
    pub fn search<T>(
        schema: &'a Schema,
        domain: &Domain<'a>,
        job: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<T> {
        let space = Self::new(schema, domain);
        let found = job(&space);
        space.budget.check().and(found)
    }

    fn new(schema: &'a Schema, domain: &Domain<'a>) -> Self {
        let numbers: Vec<&Fact> = schema.facts.iter().filter(|own| own.is_number()).collect();
        let mut space = Self {
            schema,
            budget: Budget::new(),
            domain: domain.clone(),
            assumed: Vec::new(),
            impossible: Vec::new(),
            quotients: RefCell::new(Quotients::after(numbers.len())),
            numbers,
            forms: RefCell::default(),
            written: RefCell::default(),
            halves: RefCell::default(),
            solved: RefCell::default(),
        };
        let assumptions = Node::all(domain.assumptions.iter().map(|one| one.node.clone()));
        for cube in space.cubes(&assumptions.negated()) {
            match cube.halves[..] {
                [half] if cube.forbidden.is_empty() => space.assumed.push(half.negated()),
                _ => space.impossible.push(cube),
            }
        }
        // With two zeros the quote is empty, and the bid is missing too.
        for fact in schema.within(domain.nones) {
            if let Some(pair) = fact.zero_pair.map(|id| &schema.facts[id])
                && pair.is_number()
            {
                let both_zero = Cube::forbidding(fact.number_bit).and(&space.between(pair, 0, 0));
                space.impossible.push(both_zero);
            }
        }
        space.solved.take();
        space
    }

    /// Cubes, none of them empty, whose union is where `node` holds.
    pub fn cubes(&self, node: &Node) -> Vec<Cube> {
        let mut cubes = self.expand(&node.map_leaves(&mut |leaf| self.holding(leaf)));
        cubes.retain(|cube| self.is_possible(cube));
        cubes
    }

    /// A choice or an inequality, with the facts that are held at their defaults.
    pub fn holding(&self, leaf: &Node) -> Node {
        let mut node = leaf.clone();
        // A fact defaults from an earlier one, which may be held too.
        let facts = self.schema.facts.iter().rev();
        for fact in facts.filter(|fact| fact.mask.meets(self.domain.held)) {
            node = match (fact.default_from, fact.default) {
                (Some(source), _) => node.substituted(self.schema, &[(fact.id, source)]),
                (_, Some(Value::Word(bit))) if node.reads() == fact.mask.values() => {
                    node.given(bit)
                }
                (_, Some(Value::Word(_))) if node.reads().meets(fact.number_bit) => Node::FALSE,
                (_, Some(Value::Number(value))) => node
                    .given(fact.number_bit)
                    .with_number(fact.id, value)
                    .unwrap_or_else(|| {
                        self.budget.exhaust();
                        Node::FALSE
                    }),
                _ => node,
            };
        }
        node
    }

    fn expand(&self, node: &Node) -> Vec<Cube> {
        match node {
            Node::Choice { fact, allowed } => vec![Cube::forbidding(fact.except(*allowed))],
            Node::Inequality(inequality) => vec![self.cube_of(self.half(inequality))],
            Node::Any(parts) => parts.iter().flat_map(|part| self.expand(part)).collect(),
            Node::Branch(parts) => {
                let [test, then, otherwise] = parts.as_ref().clone();
                let sides = [
                    Node::all([test.clone(), then]),
                    Node::all([test.negated(), otherwise]),
                ];
                sides.iter().flat_map(|side| self.expand(side)).collect()
            }
            Node::All(parts) => parts.iter().fold(vec![Cube::default()], |so_far, part| {
                const WORK_PER_CUBE: usize = 200;
                let options = self.expand(part);
                let work = so_far.len() * options.len() * WORK_PER_CUBE;
                if self.budget.spend(work).is_none() {
                    return Vec::new();
                }
                let mut cubes = IndexSet::new();
                for cube in &so_far {
                    let meeting = options.iter().filter(|other| self.may_meet(cube, other));
                    cubes.extend(meeting.map(|other| cube.and(other)));
                }
                cubes.into_iter().collect()
            }),
        }
    }

    /// The sum in units of 10^-16, over facts in units and quotients.
    fn row_of(&self, sum: &Linear) -> Constraint {
        let one = i128::from(Amount::ONE.0);
        let mut row = vec![0; self.numbers.len() + 1];
        row[0] = i128::from(sum.constant.0) * one;
        for term in &sum.terms {
            let fact = &self.schema.facts[term.fact];
            row[fact.slot + 1] =
                i128::from(term.coefficient.0) * i128::from(self.domain.unit(fact).0);
        }
        for part in &sum.rounded {
            let sign = part.rounding.sign();
            let step = i128::from(part.step.0);
            let inner = self.row_of(&part.inner);
            let dividend = inner.iter().map(|entry| entry * sign).collect();
            let column = self.quotients.borrow_mut().column(dividend, step * one);
            row.resize(row.len().max(column + 1), 0);
            row[column] += sign * step * i128::from(part.coefficient.0);
        }
        row
    }

    pub fn half(&self, inequality: &Inequality) -> HalfSpace {
        if let Some(known) = self.halves.borrow().get(inequality) {
            return *known;
        }
        let mut row = self.row_of(&inequality.sum);
        row[0] -= i128::from(inequality.strict);
        let half = self.half_of(row);
        let node = Node::Inequality(inequality.clone());
        let mut written = self.written.borrow_mut();
        written
            .entry(half.negated())
            .or_insert_with(|| node.negated());
        written.entry(half).or_insert(node);
        self.halves.borrow_mut().insert(inequality.clone(), half);
        half
    }

    fn half_of(&self, mut row: Constraint) -> HalfSpace {
        self.quotients.borrow().trim(&mut row);
        reduce(&mut row);
        let first = row[1..].iter().find(|entry| **entry != 0);
        let sign = first.map_or(1, |entry| entry.signum());
        let form = row[1..].iter().map(|entry| entry * sign).collect();
        let index = self.forms.borrow_mut().insert_full(form).0;
        HalfSpace {
            form: index * 2 + usize::from(sign < 0),
            constant: row[0],
        }
    }

    /// The orders for which the terms, in units, add up to at least `least`.
    pub fn at_least(&self, terms: &[(&Fact, i128)], least: i128) -> Cube {
        let mut row = vec![0; self.numbers.len() + 1];
        row[0] = -least;
        for (fact, coefficient) in terms {
            row[fact.slot + 1] = *coefficient;
        }
        self.cube_of(self.half_of(row))
    }

    pub fn between(&self, fact: &Fact, least: i128, most: i128) -> Cube {
        self.at_least(&[(fact, 1)], least)
            .and(&self.at_least(&[(fact, -1)], -most))
    }

    pub fn cube_of(&self, half: HalfSpace) -> Cube {
        let words =
            |fact: &Fact| fact.mask.except(fact.unworded()) | (fact.none_bit & self.domain.nones);
        let mut cube = Cube::of(half);
        cube.forbidden = self.facts_of(half).into_iter().map(words).collect();
        cube
    }

    pub fn row(&self, half: HalfSpace) -> Constraint {
        let sign = if half.form.is_multiple_of(2) { 1 } else { -1 };
        let forms = self.forms.borrow();
        let coefficients = forms[half.form / 2].iter().map(|entry| entry * sign);
        [half.constant].into_iter().chain(coefficients).collect()
    }

    pub fn written(&self, half: HalfSpace) -> Option<Node> {
        self.written.borrow().get(&half).cloned()
    }

    pub fn facts_of(&self, half: HalfSpace) -> Vec<&'a Fact> {
        let forms = self.forms.borrow();
        let quotients = self.quotients.borrow();
        let is_used = |fact: &&Fact| quotients.depends_on(&forms[half.form / 2], fact.slot);
        self.numbers.iter().copied().filter(is_used).collect()
    }

    /// Whether its edge is a staircase, and not a straight line.
    pub fn is_rounded(&self, half: HalfSpace) -> bool {
        self.forms.borrow()[half.form / 2].len() > self.numbers.len()
    }

    /// The facts in a cube's inequalities.
    pub fn numbers_in(&self, cube: &Cube) -> FactSet {
        let facts = cube.halves.iter().flat_map(|half| self.facts_of(*half));
        facts.map(|fact| fact.mask).collect()
    }

    /// The values that a cube rules out, apart from those of the facts in its inequalities.
    pub fn choices_in(&self, cube: &Cube) -> ValueSet {
        cube.forbidden.of(!self.numbers_in(cube))
    }

    /// A cube's conditions, each as a cube: the choices, then the inequalities.
    pub fn literals(&self, cube: &Cube) -> Vec<Cube> {
        let chosen = self.schema.within(self.choices_in(cube));
        let choices = chosen.map(|fact| Cube::forbidding(cube.forbidden.of(fact.mask)));
        let inequalities = cube.halves.iter().map(|half| self.cube_of(*half));
        choices.chain(inequalities).collect()
    }

    /// The cube without each condition that can go before it `is_too_wide`.
    pub fn shortened(&self, cube: &Cube, is_too_wide: impl Fn(&Cube) -> bool) -> Cube {
        let mut literals = self.literals(cube);
        keep_needed(&mut literals, |_, others| is_too_wide(&Cube::all(others)));
        Cube::all(&literals)
    }

    /// False only if the two plainly share no order.
    fn may_meet(&self, left: &Cube, right: &Cube) -> bool {
        let forbidden = left.forbidden | right.forbidden;
        !right.halves.iter().any(|half| left.states(half.negated()))
            && (forbidden == left.forbidden || self.leaves_values(forbidden))
    }

    fn leaves_values(&self, forbidden: ValueSet) -> bool {
        let facts = &self.schema.facts;
        facts.iter().all(|fact| fact.mask.meets(!forbidden))
    }

    /// Whether a strip of whole values lies between the two, so that their union is hardly a cube.
    pub fn lie_apart(&self, left: &Cube, right: &Cube) -> bool {
        let is_beyond = |half: &HalfSpace| left.states(half.widened().negated());
        let mut all = left.halves.iter().chain(&right.halves);
        right.halves.iter().any(is_beyond) && !all.any(|half| self.is_rounded(*half))
    }

    /// Whether the inequalities have a solution. `find` also heeds the other assumptions.
    pub fn is_possible(&self, cube: &Cube) -> bool {
        if self.budget.spend(1 + cube.halves.len()).is_none()
            || !self.leaves_values(cube.forbidden)
            || cube.halves.iter().any(|half| cube.states(half.negated()))
        {
            return false;
        }
        if let Some(known) = self.solved.borrow().get(&cube.halves) {
            return *known;
        }
        let halves = cube.halves.iter().chain(&self.assumed);
        let mut rows: Vec<Constraint> = halves.map(|half| self.row(*half)).collect();
        let width = self.quotients.borrow().define_in(&mut rows);
        for fact in &self.numbers {
            if rows.iter().any(|row| row[fact.slot + 1] != 0) {
                let (least, most) = self.domain.bounds(fact);
                for (constant, coefficient) in [(-least, 1), (most, -1)] {
                    let mut row = vec![0; width];
                    row[0] = constant;
                    row[fact.slot + 1] = coefficient;
                    rows.push(row);
                }
            }
        }
        let is_possible = is_satisfiable(rows, &self.budget);
        let mut solved = self.solved.borrow_mut();
        solved.insert(cube.halves.clone(), is_possible);
        is_possible
    }

    pub fn meets(&self, left: &Cube, right: &Cube) -> bool {
        self.may_meet(left, right) && self.find(&left.and(right), []).is_some()
    }

    pub fn covers<'c>(&'c self, cover: impl IntoIterator<Item = &'c Cube>, cube: &Cube) -> bool {
        self.find_by(cube, cover, true).is_none()
    }

    /// A part of `cube`, not empty, that shares no order with any of `avoid`.
    pub fn find<'c>(
        &'c self,
        cube: &Cube,
        avoid: impl IntoIterator<Item = &'c Cube>,
    ) -> Option<Cube> {
        self.find_by(cube, avoid, false)
    }

    /// Where `any_will_do`, it looks first where the fewest obstacles are left.
    fn find_by<'c>(
        &'c self,
        cube: &Cube,
        avoid: impl IntoIterator<Item = &'c Cube>,
        any_will_do: bool,
    ) -> Option<Cube> {
        let avoid: Vec<&Cube> = avoid.into_iter().chain(&self.impossible).collect();
        let mut pending = vec![(cube.clone(), avoid)];
        while let Some((cube, mut avoid)) = pending.pop() {
            self.budget.spend(1 + avoid.len())?;
            if !self.is_possible(&cube) {
                continue;
            }
            avoid.retain(|other| self.may_meet(&cube, other));
            if avoid.iter().any(|other| cube.lies_plainly_in(other)) {
                continue;
            }
            // The obstacle with the fewest ways round it comes last, and is taken first.
            avoid.sort_by_cached_key(|other| {
                let inequalities = other.halves.iter().filter(|half| !cube.states(**half));
                let choices = self.schema.within(other.forbidden & !cube.forbidden);
                std::cmp::Reverse(inequalities.count() + choices.count())
            });
            let mut obstacles = std::iter::from_fn(|| avoid.pop());
            let Some(obstacle) = obstacles.find(|other| self.is_possible(&cube.and(other))) else {
                return Some(cube);
            };
            let mut parts = self.outside(cube, obstacle);
            if any_will_do {
                parts.sort_by_cached_key(|part| {
                    let left = avoid.iter().filter(|other| self.may_meet(part, other));
                    left.count()
                });
            }
            pending.extend(parts.into_iter().rev().map(|part| (part, avoid.clone())));
        }
        None
    }

    /// Disjoint cubes that make up `cube` without `other`.
    fn outside(&self, mut cube: Cube, other: &Cube) -> Vec<Cube> {
        let mut parts = Vec::new();
        for fact in self.schema.within(other.forbidden & !cube.forbidden) {
            parts.push(cube.and(&Cube::forbidding(fact.mask.except(other.forbidden))));
            cube.forbidden |= other.forbidden.of(fact.mask);
        }
        for &half in &other.halves {
            if !cube.states(half) {
                parts.push(cube.and(&Cube::of(half.negated())));
                cube = cube.and(&Cube::of(half));
            }
        }
        parts
    }
}
