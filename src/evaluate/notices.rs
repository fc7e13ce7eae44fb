//! Finds the notices of one decision. Every command gets them from here.
//!
//! A batch finds them once for all the orders that share a [`NoticeKey`], so a notice may turn only on what that holds.

use std::hash::{Hash, Hasher};

use super::decision_cache::Place;
use super::notice::{ChangeId, DecisionNotice};
use super::prepared::Prepared;
use super::{Code, Decision, Engine, Evaluator, Flags, Mark, NoticeBits, OrderContext, Program};
use crate::condition::Truth;
use crate::fact::{FactSet, Order};
use crate::history::{History, RulesetId, Version};
use crate::list::distinct;
use crate::notice::Weighed;
use crate::ruleset::{Flag, Outcome};

/// What one version makes of an order.
#[derive(Clone, Copy)]
pub struct Answer<'a> {
    pub evaluator: &'a Evaluator,
    pub decision: Decision,
    pub notice_bits: NoticeBits,
    /// Which of the evaluator's kinds of order it is. `None` if there was no room to remember it.
    pub(super) kind: Option<Place>,
}

/// Orders with the same key, on days of one date range, have the same notices but for their details.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct NoticeKey {
    evaluator: usize,
    kind: Place,
    given: FactSet,
    not_covered: FactSet,
    notice_bits: NoticeBits,
    flags: Flags,
}

/// One word, since every row of a batch is looked up by it. The other fields seldom vary within a kind.
impl Hash for NoticeKey {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        let kind = self.kind.truths << 10 ^ u64::from(self.kind.slot);
        state.write_u64(
            (self.evaluator as u64).rotate_left(24) ^ kind ^ self.given.folded().rotate_left(40),
        );
    }
}

impl Answer<'_> {
    /// `None` for an order whose notices must be found for itself.
    #[inline(always)]
    pub fn notice_key(&self, history: &History, order: &Order) -> Option<NoticeKey> {
        let evaluator = self.evaluator;
        let Decision { outcome, flags, .. } = self.decision;
        if outcome == Outcome::Convert && !evaluator.program.price_doubts(history, order).is_empty()
        {
            return None;
        }
        Some(NoticeKey {
            evaluator: std::ptr::from_ref(evaluator).addr(),
            kind: self.kind?,
            given: order.given,
            not_covered: match flags.has(Flag::NotCovered) {
                true => evaluator.not_covered(&history.schema, order),
                false => FactSet::EMPTY,
            },
            notice_bits: self.notice_bits,
            flags,
        })
    }

    /// The gravest first.
    pub fn notices(&self, engine: &Engine, context: OrderContext<'_>) -> Vec<DecisionNotice> {
        let mut found = self.shared_notices(engine, context);
        for notice in &mut found {
            self.add_details(engine, context, notice);
        }
        found
    }

    /// The same without the details that take work to find, and that a batch does not tell.
    pub fn shared_notices(
        &self,
        engine: &Engine,
        context: OrderContext<'_>,
    ) -> Vec<DecisionNotice> {
        let history = &engine.history;
        let program = &self.evaluator.program;
        let mut finder = Finder {
            history,
            program,
            version: &history.versions[program.version],
            work: self.evaluator.prepared(history),
            answer: *self,
            order: context.order,
            context,
            found: self.of_rivals(history, context),
        };
        self.decision
            .flags
            .iter()
            .for_each(|flag| finder.flag(flag));
        self.notice_bits.codes().for_each(|code| finder.code(code));
        finder.known_changes();
        finder.percent_slips();
        finder.facts();
        finder.day(engine);
        let of_rulesets = finder.work.of_rulesets.iter().cloned();
        finder
            .found
            .extend(of_rulesets.map(DecisionNotice::Ruleset));
        let mut found = distinct(finder.found);
        found.sort_by_key(|notice| notice.code_and_weight().1);
        found
    }
}

struct Finder<'a> {
    history: &'a History,
    program: &'a Program,
    version: &'a Version,
    work: &'a Prepared,
    answer: Answer<'a>,
    order: &'a Order,
    context: OrderContext<'a>,
    found: Vec<DecisionNotice>,
}

impl Finder<'_> {
    fn flag(&mut self, flag: Flag) {
        let schema = &self.history.schema;
        match flag {
            Flag::Conflict => self.faults(Mark::Conflict, flag),
            Flag::Gap => self.faults(Mark::Gap, flag),
            // These are among the notices of the rivals.
            Flag::BasisDiffers | Flag::DateUncertain => {}
            Flag::Reconstructed => self.reconstructions(),
            Flag::NotCovered => {
                let exchange = self.history.ruleset_of(self.program.version).exchange;
                let facts = self.answer.evaluator.not_covered(schema, self.order);
                self.found.push(DecisionNotice::NotCovered(exchange, facts));
            }
            Flag::CrossedMarket => self.found.push(DecisionNotice::CrossedMarket),
            Flag::OutsideHours => {
                for fact in schema.within(!self.order.given) {
                    if fact.declared.clock.iter().any(|rule| rule.outside_hours)
                        && let Some(value) = self.order.get(fact)
                    {
                        self.found
                            .push(DecisionNotice::OutsideHours(fact.id, value));
                    }
                }
            }
        }
    }

    fn code(&mut self, code: Code) {
        let history = self.history;
        match code {
            Code::NotModelled => {
                for change in self.answer.evaluator.changes_by(history, self.context) {
                    let agrees = self.is_rejected() && !change.get(history).rejects_for.is_empty();
                    self.found
                        .push(DecisionNotice::NotModelled { change, agrees });
                }
            }
            Code::Reading => {
                let readings = self.program.readings_in_words(history, self.order);
                self.found.extend(readings.map(DecisionNotice::Reading));
            }
            Code::FillPrice => self.found.push(DecisionNotice::FillPrice),
            Code::Unconfirmed => self.found.push(DecisionNotice::Unconfirmed),
            Code::AfterSources => {
                let notice = |latest| DecisionNotice::AfterSources {
                    exchange: history.ruleset_of(self.program.version).exchange,
                    latest,
                    day: self.context.day,
                };
                self.found.extend(self.work.latest_source.map(notice));
            }
            // A pilot is among the notices of the version's rulesets.
            Code::Pilot => {}
        }
    }

    fn is_rejected(&self) -> bool {
        self.answer.decision.outcome == Outcome::Reject
    }

    /// The paragraphs that have this fault for the order, each with what the rulesets say of it.
    fn faults(&mut self, mark: Mark, flag: Flag) {
        let seen = self.program.as_seen(&self.history.schema, self.order);
        let rules = self.program.rules.iter();
        for rule in rules.filter(|rule| rule.mark == mark && rule.node.holds(self.order)) {
            let provision = &self.version.provisions[rule.provision];
            let known = self.version.acknowledged.iter().filter(|item| {
                item.finding.name() == flag.name()
                    && item.about == provision.id
                    && item.when.node.holds(&seen)
            });
            let notes = known.map(|item| self.version.filled(&item.note)).collect();
            let cite = provision.cite.clone();
            self.found.push(match mark {
                Mark::Gap => DecisionNotice::Gap { cite, notes },
                _ => DecisionNotice::Conflict { cite, notes },
            });
        }
    }

    fn reconstructions(&mut self) {
        let history = self.history;
        let is_reconstructed =
            |id: &RulesetId| history.rulesets[*id].ruleset.reconstructed.is_some();
        let mut filings = Vec::new();
        if self.version.reconstructed {
            let chain = history.chain(self.program.version);
            filings.extend(chain.into_iter().rfind(is_reconstructed));
        }
        let verdict = self.answer.decision.verdict;
        self.program.deciding(self.order, verdict, |rule| {
            if rule.reconstructed {
                filings.push(self.version.provisions[rule.provision].worded_by);
            }
        });
        let filings = filings.into_iter().filter(is_reconstructed);
        self.found
            .extend(filings.map(DecisionNotice::Reconstructed));
    }

    /// The provisions that, worded otherwise, could give another outcome. `open` has facts to take as unknown.
    fn bearing(&self, open: FactSet) -> Vec<usize> {
        let Self { program, order, .. } = *self;
        let mut bearing = Vec::new();
        if self.is_rejected() {
            let verdict = self.answer.decision.verdict;
            program.deciding(order, verdict, |rule| bearing.push(rule.provision));
            return bearing;
        }
        for (index, own) in self.version.provisions.iter().enumerate() {
            let open = if own.acts() { open } else { FactSet::EMPTY };
            if own.when.node.may_hold(order.bits.of(!open)) {
                bearing.push(index);
            }
        }
        bearing
    }

    fn known_changes(&mut self) {
        let Self { history, work, .. } = *self;
        let day = self.context.day;
        let mut bearing = self.bearing(self.answer.notice_bits.assumed);
        if let Some(day) = day {
            bearing.retain(|own| work.provenances[*own].confirmed_by(history, day).is_none());
        }
        let changes = work.general_changes.iter().filter(|change| {
            // A new rule could stop an order, but it would not let a rejected one in.
            let could_touch = change.could_be_any
                || (change.adds_a_rule && !self.is_rejected())
                || change.provisions.iter().any(|own| bearing.contains(own));
            could_touch && Some(change.id.get(history).date) <= day.or(work.own_day)
        });
        let changes: Vec<ChangeId> = changes.map(|change| change.id).collect();
        if !changes.is_empty() {
            self.found.push(DecisionNotice::KnownChanges(changes));
        }
    }

    fn percent_slips(&mut self) {
        let bearing = self.bearing(FactSet::EMPTY);
        for (index, slip) in &self.work.percent_slips {
            // The compiled rules have the exemptions folded in.
            let mut rules = self.program.rules.iter();
            let is_in_reach = !self.version.provisions[*index].acts()
                || rules.any(|own| own.provision == *index && own.node.may_hold(self.order.bits));
            if is_in_reach && bearing.contains(index) {
                self.found.push(DecisionNotice::Ruleset(slip.clone()));
            }
        }
    }

    fn facts(&mut self) {
        let Self { history, order, .. } = *self;
        let schema = &history.schema;
        let found = &mut self.found;
        found.extend(self.program.price_doubts(history, order));
        for fact in schema.within(self.answer.notice_bits.assumed) {
            let is_other = |value: &_| fact.default.is_some_and(|default| default != *value);
            found.push(DecisionNotice::Assumed {
                fact: fact.id,
                value: order.get(fact).filter(is_other),
                is_known: fact.declared.default_is_known,
            });
            for (other, note) in &fact.declared.default_note {
                if schema.find(other).is_some_and(|own| order.is_given(own)) {
                    found.push(DecisionNotice::DefaultNote(note.clone()));
                }
            }
        }
        for (text, node) in &self.work.assumptions {
            if node.truth(order) == Truth::False {
                found.push(DecisionNotice::AssumptionUnmet(text.clone()));
            }
        }
    }

    fn day(&mut self, engine: &Engine) {
        let Some(day) = self.context.day else { return };
        let named = self.program.version;
        let basis = self.answer.evaluator.in_force.basis;
        if day.is_weekend() {
            self.found.push(DecisionNotice::Weekend(Some(day)));
        }
        if self.history.ruleset_of(named).dated().is_none() {
            return;
        }
        let picked = self.history.exchange_of(named).in_force(day, basis);
        self.found.push(match picked.map(|own| own.version) {
            Ok(picked) if picked == named => return,
            Ok(picked) => {
                let outcome = engine.program(picked, basis).outcome(self.order);
                DecisionNotice::OtherVersion {
                    named,
                    picked,
                    there: Some((day, outcome)),
                    differs: outcome != self.answer.decision.outcome,
                }
            }
            Err(_) => {
                let day = Some(day);
                DecisionNotice::BeforeFirstRuleset { named, day }
            }
        });
    }
}
