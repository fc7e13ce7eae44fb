//! Decides an order under the rules in force, with every flag. It allocates only for a new kind of order.

use std::sync::{Arc, OnceLock};

use super::decision_cache::DecisionCache;
use super::prepared::Prepared;
use super::program::Verdict;
use super::{Decision, Flags};
use super::{Engine, Level, Program};
use crate::condition::Node;
use crate::fact::{Day, Fact, FactSet, Order, Schema, Value, ValueSet};
use crate::history::{History, InForce};
use crate::ruleset::{Basis, Flag, Outcome};

#[derive(Debug)]
pub struct Evaluator {
    pub in_force: InForce,
    pub program: Arc<Program>,
    /// `None` where the other basis runs the same program.
    pub on_other_basis: Option<Arc<Program>>,
    /// In the order of `in_force.other_sides`.
    pub other_sides: Vec<Arc<Program>>,
    /// The version after the system's, if it went live "at the latest" on some day.
    pub live_next: Option<Arc<Program>>,
    reconstructed: bool,
    /// The facts that have a default and that the exchange never reads.
    pub(super) unread: FactSet,
    /// The number bits and the slots of the bid and the offer.
    pub(super) market: Option<(ValueSet, usize, usize)>,
    cache: DecisionCache<Decision>,
    pub(super) prepared: OnceLock<Prepared>,
}

impl Evaluator {
    pub fn new(engine: &Engine, in_force: &InForce) -> Self {
        let history = &engine.history;
        let schema = &engine.history.schema;
        let on_basis = |version| engine.program(version, in_force.basis).clone();
        let program = on_basis(in_force.version);
        let other_sides = in_force.other_sides.iter();
        let other = engine.program(in_force.on_other_basis, in_force.basis.other());

        let market = schema.market();
        let next = history.may_have_been_live(in_force.of_system(), Day(i32::MIN));
        Self {
            in_force: in_force.clone(),
            on_other_basis: (!Arc::ptr_eq(other, &program)).then(|| other.clone()),
            other_sides: other_sides.map(|(_, version)| on_basis(*version)).collect(),
            live_next: next.map(|next| engine.program(next.version, Basis::System).clone()),
            program,
            cache: DecisionCache::new(),
            prepared: OnceLock::new(),
            reconstructed: history.versions[in_force.version].reconstructed,
            unread: schema.having_defaults(!history.reads_of_exchange(in_force.version)),
            market: market
                .map(|(bid, offer)| (bid.number_bit | offer.number_bit, bid.slot, offer.slot)),
        }
    }

    /// `order` must be complete.
    #[inline(always)]
    pub fn decide(&self, schema: &Schema, order: &Order) -> Decision {
        let nodes = || self.programs().flat_map(|program| program.nodes());
        let open = || Node::open_in(nodes(), order.bits);
        let evaluate = || self.evaluate(order);
        let (decision, _) = self.cache.answer(order, FactSet::EMPTY, open, evaluate);
        self.flagged(schema, order, decision)
    }

    pub(super) fn programs(&self) -> impl Iterator<Item = &Arc<Program>> {
        let others = self.on_other_basis.iter().chain(&self.other_sides);
        [&self.program].into_iter().chain(others)
    }

    /// Adds the flags that come from the order alone.
    #[inline(always)]
    pub(super) fn flagged(
        &self,
        schema: &Schema,
        order: &Order,
        mut decision: Decision,
    ) -> Decision {
        let is_crossed = |(bits, bid, offer): (ValueSet, usize, usize)| {
            order.bits.includes(bits) && order.numbers[bid] > order.numbers[offer]
        };
        let is_not_covered =
            order.given.meets(self.unread) && !self.not_covered(schema, order).is_empty();
        decision.flags.raise(Flag::NotCovered, is_not_covered);
        decision
            .flags
            .raise(Flag::CrossedMarket, self.market.is_some_and(is_crossed));
        decision
            .flags
            .raise(Flag::OutsideHours, order.outside_hours);
        decision
    }

    /// The outcome, and the flags that come from the rules.
    #[inline(never)]
    pub(super) fn evaluate(&self, order: &Order) -> Decision {
        let verdict = self.program.verdict(order);
        let outcome = verdict.outcome();
        let differs = |other: &Arc<Program>| other.outcome(order) != outcome;
        let rests_on_reconstructed = verdict.level > Level::ACCEPT
            && verdict.reconstructed == verdict.level
            && outcome != Outcome::Undetermined;
        let mut flags = Flags::default();
        flags.raise(Flag::Conflict, verdict.conflict);
        flags.raise(Flag::Gap, verdict.gap);
        flags.raise(Flag::BasisDiffers, self.on_other_basis.iter().any(differs));
        flags.raise(Flag::DateUncertain, self.other_sides.iter().any(differs));
        let is_reconstructed = self.reconstructed || rests_on_reconstructed;
        flags.raise(Flag::Reconstructed, is_reconstructed);
        Decision {
            outcome,
            flags,
            verdict,
        }
    }

    /// The facts that are set away from their defaults, and that the exchange never reads.
    pub fn not_covered(&self, schema: &Schema, order: &Order) -> FactSet {
        let is_set_away = |fact: &&Fact| {
            let source = fact.default_from.map(|source| &schema.facts[source]);
            let inherited = source.and_then(|source| order.number(source));
            order.get(fact) != fact.default.or(inherited.map(Value::Number))
        };
        let unread = schema.within(order.given & self.unread);
        unread.filter(is_set_away).map(|fact| fact.mask).collect()
    }
}

impl Program {
    /// Calls `visit` once with each citation that gives the outcome, in order. An undetermined order has none.
    pub fn each_cite<'a>(
        &self,
        history: &'a History,
        order: &Order,
        verdict: Verdict,
        mut visit: impl FnMut(&'a str),
    ) {
        if verdict.outcome() == Outcome::Undetermined {
            return;
        }
        let provisions = &history.versions[self.version].provisions;
        let mut last = "";
        self.deciding(order, verdict, |rule| {
            let cite = provisions[rule.provision].cite.as_str();
            if std::mem::replace(&mut last, cite) != cite {
                visit(cite);
            }
        });
    }

    pub fn cites(&self, history: &History, order: &Order) -> Vec<String> {
        let mut cites = Vec::new();
        self.each_cite(history, order, self.verdict(order), |cite| {
            cites.push(cite.to_owned())
        });
        cites
    }
}
