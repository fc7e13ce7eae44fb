//! What stops an order, or could, and which values of a fact would change that.

use super::breakpoints::breakpoints;
use super::{Level, Program, Rule};
use crate::condition::{Node, Truth};
use crate::fact::{Amount, Fact, FactSet, Kind, Order, Schema, Value, ValueSet};
use crate::history::Assumption;
use crate::ruleset::{Effect, Outcome};

/// Each list has the indices of provisions.
#[derive(Debug, Default)]
pub struct Stops {
    pub sure: Vec<usize>,
    /// Their own paragraphs also promise to accept the order.
    pub ambiguous: Vec<usize>,
    /// A missing fact leaves them open.
    pub open: Vec<usize>,
    pub needs: FactSet,
}

impl Stops {
    pub fn among(rules: &[&Rule], schema: &Schema, order: &Order) -> Self {
        let mut stops = Self::default();
        for rule in rules {
            let is_contradicted = rule.level().map(Level::outcome) == Some(Outcome::Ambiguous);
            match rule.node.truth(order) {
                Truth::False => {}
                Truth::True if is_contradicted => stops.ambiguous.push(rule.provision),
                Truth::True => stops.sure.push(rule.provision),
                Truth::Unknown => {
                    stops.open.push(rule.provision);
                    stops.needs |= order.to_ask_for(schema, rule.node.needs(order));
                }
            }
        }
        stops
    }

    pub fn is_empty(&self) -> bool {
        self.sure.is_empty() && self.ambiguous.is_empty() && self.open.is_empty()
    }
}

impl Program {
    /// The rules that act at least as strongly as `least`.
    pub fn acting(&self, least: Effect) -> impl Iterator<Item = &Rule> {
        let least = Some(Level::contradicted(least));
        self.rules.iter().filter(move |rule| rule.level() >= least)
    }
}

/// Values of one fact.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Values {
    Words(ValueSet),
    /// Both ends included.
    Between(Amount, Amount),
    /// The same, and some higher numbers too.
    Among(Amount, Amount),
}

/// An order, to be tried with other values for its facts.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub schema: &'a Schema,
    pub assumptions: &'a [&'a Assumption],
    pub order: &'a Order,
    /// Seconds since midnight in New York.
    pub clock: Option<u32>,
}

impl Trial<'_> {
    /// The order, had these been given too. `None` if no real order is like that.
    pub fn given(&self, values: &[(&Fact, Value)]) -> Option<Order> {
        let mut order = self.order.as_given();
        values
            .iter()
            .for_each(|(fact, value)| order.set(fact, *value));
        order.complete(self.schema, self.clock).ok()?;
        let is_broken = |assumption: &&Assumption| {
            assumption.node.truth(&order) == Truth::False
                && assumption.node.truth(self.order) != Truth::False
        };
        (!self.assumptions.iter().any(is_broken)).then_some(order)
    }

    /// The fact's words for which `serves` gives something, or else its lowest run of such numbers, with what it gives
    /// for the first. Between two values at which none of `rules` turns, it must not change.
    pub fn values_that<T: PartialEq>(
        &self,
        fact: &Fact,
        rules: &[&Rule],
        serves: impl Fn(&Order) -> Option<T>,
    ) -> Option<(Values, T)> {
        let tried = |value: Value| serves(&self.given(&[(fact, value)])?);
        let bits = fact.words.iter().map(|(_, bit)| *bit);
        let others = bits.filter(|word| !self.order.bits.meets(*word));
        let mut words = others.filter_map(|word| Some((word, tried(Value::Word(word))?)));
        if let Some((first, found)) = words.next() {
            let alike = words.filter(|(_, own)| *own == found);
            let alike: ValueSet = alike.map(|(word, _)| word).collect();
            return Some((Values::Words(first | alike), found));
        }
        if !fact.is_number() {
            return None;
        }
        let ungiven = self.schema.within(!self.order.given);
        let copies = ungiven.filter(|other| other.default_from == Some(fact.id));
        let (copies, masks): (Vec<_>, Vec<_>) =
            copies.map(|copy| ((copy.id, fact.id), copy.mask)).unzip();
        let assumed = self.assumptions.iter().map(|one| &one.node);
        let nodes = rules.iter().map(|rule| &rule.node).chain(assumed);
        let is_copied = |node: &&Node| masks.iter().any(|mask| node.reads().meets(*mask));
        let copied = nodes.clone().filter(is_copied);
        let rewritten = Vec::from_iter(copied.map(|node| node.substituted(self.schema, &copies)));
        let inequalities = nodes.chain(&rewritten).flat_map(Node::inequalities);
        // A limit of no contracts would explain anything.
        let is_real = |amount: &Amount| fact.kind != Kind::Contracts || *amount != Amount::ZERO;
        let amounts = breakpoints(fact, self.order, inequalities)?;
        let amounts = amounts.into_iter().filter(is_real);
        let trials = amounts.map(|amount| (amount, tried(Value::Number(amount))));
        let mut rest = trials.peekable();
        let (least, found) = rest.find_map(|(amount, own)| Some((amount, own?)))?;
        let alike = std::iter::from_fn(|| rest.next_if(|(_, own)| own.as_ref() == Some(&found)));
        let most = alike.last().map_or(least, |(amount, _)| amount);
        match rest.any(|(_, own)| own.is_some()) {
            true => Some((Values::Among(least, most), found)),
            false => Some((Values::Between(least, most), found)),
        }
    }
}
