//! Which of the facts that were not given would change an outcome, if one alone were set otherwise.

use super::Program;
use super::breakpoints::breakpoints;
use crate::condition::{Inequality, Node, Truth};
use crate::fact::{Amount, Fact, FactId, FactSet, Kind, Order, Schema, Value, ValueSet};
use crate::history::History;
use crate::list::distinct;
use crate::ruleset::Outcome;

/// The facts of one version that have defaults.
#[derive(Debug)]
pub struct Defaults {
    facts: Vec<Defaulted>,
    /// All of them.
    pub mask: FactSet,
}

#[derive(Debug)]
struct Defaulted {
    id: FactId,
    /// The assumptions that read it. A value that breaks one is no real order's.
    assumed: Node,
    /// Those of the rules and the assumptions that read it.
    inequalities: Vec<Inequality>,
}

/// It holds for every order with the same choices for which the same comparisons hold.
#[derive(Debug, Clone, Copy, Default)]
pub struct Sensitivity {
    certain: FactSet,
    /// Numbers whose other values must be tried for each order.
    to_try: FactSet,
}

impl Sensitivity {
    pub fn is_certain(self) -> bool {
        self.to_try.is_empty()
    }
}

impl Defaults {
    pub fn of(history: &History, program: &Program) -> Self {
        let schema = &history.schema;
        let assumptions = history.assumptions_of(program.version);
        let mask = schema.having_defaults(program.nodes().map(Node::reads).collect::<ValueSet>());
        let defaulted = |fact: &Fact| {
            let nodes = assumptions.iter().map(|assumption| assumption.node.clone());
            let assumed = Node::all(nodes.filter(|node| node.reads().meets(fact.mask)));
            let nodes = program.nodes().chain([&assumed]);
            let all = nodes.flat_map(Node::inequalities);
            let inequalities = distinct(all.filter(|inequality| inequality.reads(fact)).cloned());
            Defaulted {
                id: fact.id,
                assumed,
                inequalities,
            }
        };
        Self {
            facts: schema.within(mask).map(defaulted).collect(),
            mask,
        }
    }

    fn unstated<'a>(
        &'a self,
        schema: &'a Schema,
        order: &Order,
    ) -> impl Iterator<Item = (&'a Fact, &'a Defaulted)> {
        let unstated = order.known & !order.given;
        let facts = self.facts.iter().map(|own| (&schema.facts[own.id], own));
        facts.filter(move |(fact, _)| fact.mask.meets(unstated))
    }

    /// Every inequality that `sensitivity` can depend on for this kind of order, in terms of its own numbers.
    pub fn comparisons(
        &self,
        schema: &Schema,
        program: &Program,
        order: &Order,
    ) -> Vec<Inequality> {
        let open = Node::open_in(program.nodes(), order.bits);
        let mut open = Vec::from_iter(open.into_iter().map(Node::Inequality));
        for (fact, own) in self.unstated(schema, order) {
            let open_with = |value: ValueSet| {
                let nodes = program.nodes().chain([&own.assumed]);
                let found = Node::open_in(nodes, order.bits.of(!fact.mask) | value);
                found.into_iter().map(Node::Inequality)
            };
            open.extend(fact.words.iter().flat_map(|(_, bit)| open_with(*bit)));
            if is_compared(program, order, fact) {
                open.extend(open_with(ValueSet::EMPTY));
                let at_least = |node: Node| node.with_number(fact.id, least(fact));
                open.extend(open_with(fact.number_bit).filter_map(at_least));
            }
        }
        // A fact that has another's value needs no comparisons of its own.
        let copies = order.copied_facts(schema);
        let open = Vec::from_iter(open.iter().map(|node| node.substituted(schema, &copies)));
        let all = open.iter().flat_map(Node::inequalities);
        Vec::from_iter(all.filter(|own| !is_settled(schema, own)).cloned())
    }

    pub fn sensitivity(&self, schema: &Schema, program: &Program, order: &Order) -> Sensitivity {
        let outcome = program.outcome(order);
        let mut found = Sensitivity::default();
        for (fact, own) in self.unstated(schema, order) {
            let is_compared = is_compared(program, order, fact);
            let words = fact.words.iter().map(|(_, bit)| Value::Word(*bit));
            let mut values = words.chain(is_compared.then(|| Value::Number(least(fact))));
            if values.any(|value| own.changes(program, order, outcome, fact, value)) {
                found.certain |= fact.mask;
            } else if is_compared {
                // An outcome that stands without the fact stands for all of its values.
                let mut without = order.clone();
                without.forget(fact);
                if program.outcome(&without) == Outcome::Undetermined {
                    found.to_try |= fact.mask;
                }
            }
        }
        found
    }

    /// The facts that the outcome rests on.
    #[inline]
    pub fn assumed(
        &self,
        schema: &Schema,
        program: &Program,
        order: &Order,
        known: Sensitivity,
    ) -> FactSet {
        if known.to_try.is_empty() {
            known.certain
        } else {
            known.certain | self.try_numbers(schema, program, order, known.to_try)
        }
    }

    #[inline(never)]
    fn try_numbers(
        &self,
        schema: &Schema,
        program: &Program,
        order: &Order,
        wanted: FactSet,
    ) -> FactSet {
        let outcome = program.outcome(order);
        let matters = |(fact, own): &(&Fact, &Defaulted)| {
            let changes =
                |amount: Amount| own.changes(program, order, outcome, fact, Value::Number(amount));
            fact.mask.meets(wanted)
                && (changes(fact.largest())
                    || breakpoints(fact, order, &own.inequalities)
                        .is_none_or(|values| values.into_iter().any(changes)))
        };
        let mattering = self.unstated(schema, order).filter(matters);
        mattering.map(|(fact, _)| fact.mask).collect()
    }
}

impl Defaulted {
    fn changes(
        &self,
        program: &Program,
        order: &Order,
        outcome: Outcome,
        fact: &Fact,
        value: Value,
    ) -> bool {
        let mut changed = order.clone();
        changed.assume(fact, value);
        self.assumed.truth(&changed) != Truth::False && program.outcome(&changed) != outcome
    }
}

/// As `quantity > 0` is, by the range of a whole number.
fn is_settled(schema: &Schema, inequality: &Inequality) -> bool {
    let ([only], []) = (&inequality.sum.terms[..], &inequality.sum.rounded[..]) else {
        return false;
    };
    let fact = &schema.facts[only.fact];
    let at = |amount| Node::Inequality(inequality.clone()).with_number(fact.id, amount);
    fact.kind == Kind::Contracts
        && at(least(fact)).is_some_and(|low| Some(low) == at(fact.largest()))
}

fn least(fact: &Fact) -> Amount {
    fact.amount_of(fact.least_units())
}

/// Whether a number in the fact's place could bear on an order with these choices.
fn is_compared(program: &Program, order: &Order, fact: &Fact) -> bool {
    let others = order.bits.of(!fact.mask);
    let reads = |node: &Node| node.given(others).reads().meets(fact.mask);
    fact.is_number() && program.nodes().any(reads)
}
