//! What a decision rests on, besides its clauses. Every front draws on this.

use super::notice::ChangeId;
use super::prepared::{Pattern, Prepared};
use super::{Answer, Evaluator, Program};
use crate::condition::{Flat, Inequality, Node};
use crate::fact::{Day, FactSet, Order};
use crate::history::{History, Note};
use crate::ruleset::Outcome;

/// A notice that the column `caveats` lists. The SQL has that column too, so no more are added.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Code {
    /// A known change that is not modelled names this order.
    NotModelled,
    /// Our reading of unclear text bears on it.
    Reading,
    /// A trade's price stands in for the limit.
    FillPrice,
    /// No later filing confirms the deciding paragraph for the day.
    Unconfirmed,
    /// The day is after everything that is known of the exchange.
    AfterSources,
    /// The version has a ruleset that expires.
    Pilot,
}

impl Code {
    pub const ALL: [Self; 6] = [
        Self::NotModelled,
        Self::Reading,
        Self::FillPrice,
        Self::Unconfirmed,
        Self::AfterSources,
        Self::Pilot,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::NotModelled => "not-modelled",
            Self::Reading => "reading",
            Self::FillPrice => "fill-price",
            Self::Unconfirmed => "unconfirmed",
            Self::AfterSources => "after-sources",
            Self::Pilot => "pilot",
        }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct NoticeBits {
    /// The facts that were not given and that, set otherwise one at a time, would change the outcome.
    pub assumed: FactSet,
    codes: u8,
}

const _: () = assert!(
    Code::ALL.len() <= u8::BITS as usize,
    "`NoticeBits` needs a wider word"
);

impl NoticeBits {
    #[inline]
    fn raise(&mut self, code: Code, holds: bool) {
        self.codes |= u8::from(holds) << code as u8;
    }

    #[inline]
    pub fn has(self, code: Code) -> bool {
        self.codes >> code as u8 & 1 == 1
    }

    pub fn codes(self) -> impl Iterator<Item = Code> {
        Code::ALL.into_iter().filter(move |code| self.has(*code))
    }
}

/// An order and what is known of it besides its facts.
#[derive(Debug, Clone, Copy)]
pub struct OrderContext<'a> {
    pub order: &'a Order,
    pub day: Option<Day>,
    pub has_fill_price: bool,
}

impl Evaluator {
    #[inline]
    pub(super) fn prepared(&self, history: &History) -> &Prepared {
        self.prepared
            .get_or_init(|| Prepared::new(history, &self.program))
    }

    /// What `decide` gives, with its notice bits, from one look-up.
    #[inline(always)]
    pub fn assess(&self, history: &History, context: OrderContext<'_>) -> Answer<'_> {
        let work = self.prepared(history);
        let schema = &history.schema;
        let order = context.order;
        let open = || self.comparisons(history, order);
        let pattern = || self.pattern(history, order);
        let (pattern, kind) =
            work.patterns
                .answer(order, order.given & work.defaulted, open, pattern);
        let assumed = work
            .defaults
            .assumed(schema, &self.program, order, pattern.sensitivity);
        let mut notice_bits = NoticeBits { assumed, codes: 0 };
        let has_come = |from: Option<Day>, day: Option<Day>| from.is_some() && from <= day;
        let day = context.day;
        let is_named = has_come(pattern.named_from, day.or(work.own_day));
        notice_bits.raise(Code::NotModelled, is_named);
        notice_bits.raise(Code::Pilot, work.has_pilot);
        notice_bits.raise(Code::Reading, pattern.has_reading);
        notice_bits.raise(Code::FillPrice, context.has_fill_price);
        notice_bits.raise(Code::Unconfirmed, has_come(pattern.unconfirmed_from, day));
        let is_after_sources = work.latest_source.is_some() && work.latest_source < day;
        notice_bits.raise(Code::AfterSources, is_after_sources);
        Answer {
            evaluator: self,
            decision: self.flagged(schema, order, pattern.decision),
            notice_bits,
            kind,
        }
    }

    /// Two orders of one date range with the same choices and given facts are assessed alike if these comparisons come out
    /// alike, and if `is_typical` holds for one of them. `None` where it is not that simple.
    pub fn telling_comparisons(&self, history: &History, order: &Order) -> Option<Vec<Flat>> {
        let work = self.prepared(history);
        let given = order.given & work.defaulted;
        let open = || self.comparisons(history, order);
        let own = work.patterns.comparisons(order, given, open)?;
        let mut unread = history.schema.within(order.given & self.unread);
        let has_unread_number = unread.any(|fact| fact.is_number());
        let market = self.market.filter(|(bits, ..)| order.bits.includes(*bits));
        let crossed = market.map(|(_, bid, offer)| Flat {
            terms: [(bid, 1), (offer, -1)],
            least: 1,
        });
        (!has_unread_number).then(|| own.iter().copied().chain(crossed).collect())
    }

    /// False if what it assumes, or a doubt on its new price, turns on its very numbers.
    pub fn is_typical(&self, history: &History, order: &Order) -> bool {
        let work = self.prepared(history);
        let open = || self.comparisons(history, order);
        let pattern = || self.pattern(history, order);
        let given = order.given & work.defaulted;
        let (pattern, _) = work.patterns.answer(order, given, open, pattern);
        pattern.sensitivity.is_certain() && !self.program.may_doubt_price(history, order)
    }

    /// Every inequality that `pattern` can depend on, for orders with this one's choices.
    #[cold]
    fn comparisons(&self, history: &History, order: &Order) -> Vec<Inequality> {
        let schema = &history.schema;
        let version = self.program.version;
        let work = self.prepared(history);
        let changes = history.exchange_of(version).not_modelled.iter();
        let programs = || self.programs().chain(&self.live_next);
        let readings = programs().flat_map(|program| &history.versions[program.version].readings);
        let guards = readings.flat_map(|reading| &reading.when);
        let guards = guards.chain(changes.flat_map(|(_, when)| when));
        let nodes = programs().flat_map(|program| program.nodes());
        let nodes = nodes.chain(guards.map(|guard| &guard.node));
        let mut open = Node::open_in(nodes, order.bits);
        // A fact that has another's value needs no comparisons of its own.
        let copies = order.copied_facts(schema);
        let assumptions = work.assumptions.iter();
        let assumed =
            Vec::from_iter(assumptions.map(|(_, node)| node.substituted(schema, &copies)));
        open.extend(Node::open_in(&assumed, order.bits));
        let mut rules = self.program.rules.iter();
        if rules.any(|rule| rule.level().is_none() && rule.node.may_hold(order.bits)) {
            for item in &history.versions[version].acknowledged {
                let cases = self.program.cases.iter();
                let seen =
                    Vec::from_iter(cases.map(|case| case.applied_to(schema, &item.when.node)));
                open.extend(Node::open_in(&seen, order.bits));
            }
        }
        open.extend(work.defaults.comparisons(schema, &self.program, order));
        open
    }

    #[inline(never)]
    fn pattern(&self, history: &History, order: &Order) -> Pattern {
        let work = self.prepared(history);
        let decision = self.evaluate(order);
        let mut unconfirmed_from = None;
        if decision.outcome != Outcome::Undetermined {
            self.program.deciding(order, decision.verdict, |rule| {
                let from = work.provenances[rule.provision].unconfirmed_from(history);
                unconfirmed_from = unconfirmed_from.into_iter().chain(from).min();
            });
        }
        let schema = &history.schema;
        let changes = self.changes_naming(history, order);
        Pattern {
            decision,
            sensitivity: work.defaults.sensitivity(schema, &self.program, order),
            named_from: changes.map(|change| change.get(history).date).min(),
            unconfirmed_from,
            has_reading: !self.program.readings(history, order).is_empty(),
        }
    }

    fn changes_naming(&self, history: &History, order: &Order) -> impl Iterator<Item = ChangeId> {
        let exchange = history.ruleset_of(self.program.version).exchange;
        let changes = history.exchanges[exchange].not_modelled.iter().enumerate();
        changes
            .filter(|(_, (_, when))| when.as_ref().is_some_and(|when| when.node.holds(order)))
            .map(move |(index, _)| ChangeId(exchange, index))
    }

    /// The known changes that name the order, and had come by its day.
    pub fn changes_by(
        &self,
        history: &History,
        context: OrderContext<'_>,
    ) -> impl Iterator<Item = ChangeId> {
        let day = context.day.or(self.prepared(history).own_day);
        self.changes_naming(history, context.order)
            .filter(move |change| Some(change.get(history).date) <= day)
    }
}

impl Program {
    /// Those whose own conditions pick out the order, and those without any whose clause decides it.
    pub fn readings<'a>(&self, history: &'a History, order: &Order) -> Vec<&'a Note> {
        let version = &history.versions[self.version];
        let verdict = self.verdict(order);
        let mut deciding = Vec::new();
        if verdict.outcome() != Outcome::Undetermined {
            self.deciding(order, verdict, |rule| {
                deciding.push(&version.provisions[rule.provision].id)
            });
        }
        let bears = |reading: &&Note| match &reading.when {
            Some(when) => when.node.holds(order),
            None => reading.clauses.iter().any(|id| deciding.contains(&id)),
        };
        version.readings.iter().filter(bears).collect()
    }
}
