//! Finds the notices of one decision. Every command gets them from here.
//!
//! A batch finds them once for all the orders that share a [`NoticeKey`], so a notice may turn only on what that holds.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::notice::{ChangeId, DecisionNotice, OtherOutcome};
use super::{Code, Decision, Engine, Evaluator, Flags, Mark, NoticeBits, OrderContext, Program};
use crate::condition::Truth;
use crate::fact::{FactSet, Order};
use crate::history::{History, InForce, RulesetId, Version};
use crate::list::distinct;
use crate::notice::Weighed;
use crate::ruleset::{Basis, Flag, Outcome};

/// What one version makes of an order.
#[derive(Clone, Copy)]
pub struct Answer<'a> {
    pub evaluator: &'a Evaluator,
    pub decision: Decision,
    pub notice_bits: NoticeBits,
    /// Which of the evaluator's kinds of order it is. `None` if there was no room to remember it.
    pub(super) kind: Option<super::decision_cache::Place>,
}

/// Orders with the same key, on days of one date range, have the same notices but for their details.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct NoticeKey {
    evaluator: usize,
    kind: super::decision_cache::Place,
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
        let Self {
            evaluator,
            decision,
            notice_bits,
            kind,
        } = *self;
        if decision.outcome == Outcome::Convert
            && !evaluator.program.price_doubts(history, order).is_empty()
        {
            return None;
        }
        Some(NoticeKey {
            evaluator: std::ptr::from_ref(evaluator).addr(),
            kind: kind?,
            given: order.given,
            not_covered: match decision.flags.has(Flag::NotCovered) {
                true => evaluator.not_covered(&history.schema, order),
                false => FactSet::EMPTY,
            },
            notice_bits,
            flags: decision.flags,
        })
    }

    /// The gravest first.
    pub fn notices(&self, engine: &Engine, context: OrderContext<'_>) -> Vec<DecisionNotice> {
        let history = &engine.history;
        let mut finder = Finder {
            history,
            version: &history.versions[self.evaluator.program.version],
            answer: *self,
            context,
            found: Vec::new(),
        };
        for flag in self.decision.flags.iter() {
            finder.flag(flag);
        }
        for code in self.notice_bits.codes() {
            finder.code(code);
        }
        finder.known_changes();
        finder.percent_slips();
        finder.facts();
        finder.day(engine);
        let of_rulesets = &self.evaluator.prepared(history).of_rulesets;
        finder
            .found
            .extend(of_rulesets.iter().cloned().map(DecisionNotice::Ruleset));
        let mut found = distinct(finder.found);
        found.sort_by_key(|notice| notice.code_and_weight().1);
        found
    }
}

struct Finder<'a> {
    history: &'a History,
    version: &'a Version,
    answer: Answer<'a>,
    context: OrderContext<'a>,
    found: Vec<DecisionNotice>,
}

impl Finder<'_> {
    /// `None` if it gives the same outcome.
    fn other(&self, program: &Program, basis: Basis) -> Option<OtherOutcome> {
        let order = self.context.order;
        let outcome = program.outcome(order);
        (outcome != self.answer.decision.outcome).then(|| OtherOutcome {
            version: program.version,
            basis,
            outcome,
            cites: program.cites(self.history, order),
        })
    }

    /// A ruleset of the other basis whose date is in doubt, and without which that basis has this answer's version.
    fn doubted_on_other_basis(&self, program: &Program) -> Option<RulesetId> {
        let own = &self.answer.evaluator.in_force;
        let other = self.history.on_other_basis(own, self.context.day);
        let agreeing = other
            .other_sides
            .iter()
            .find(|(_, version)| *version == own.version && *version != program.version);
        agreeing.map(|(doubted, _)| *doubted)
    }

    fn flag(&mut self, flag: Flag) {
        let evaluator = self.answer.evaluator;
        let InForce { version, basis, .. } = evaluator.in_force;
        let schema = &self.history.schema;
        let order = self.context.order;
        let found: Vec<DecisionNotice> = match flag {
            Flag::Conflict => self.faults(Mark::Conflict, flag, |cite, notes| {
                DecisionNotice::Conflict { cite, notes }
            }),
            Flag::Gap => self.faults(Mark::Gap, flag, |cite, notes| DecisionNotice::Gap {
                cite,
                notes,
            }),
            Flag::BasisDiffers => {
                let differs = |program: &Arc<Program>| {
                    Some(DecisionNotice::BasisDiffers {
                        own: version,
                        other: self.other(program, basis.other())?,
                        // A limit on price explains nothing unless both bases go by one.
                        limit: evaluator
                            .program
                            .price_limit(self.history, order)
                            .and(program.price_limit(self.history, order)),
                        doubted: self.doubted_on_other_basis(program),
                    })
                };
                evaluator
                    .on_other_basis
                    .iter()
                    .filter_map(differs)
                    .collect()
            }
            Flag::DateUncertain => {
                let sides = evaluator
                    .in_force
                    .other_sides
                    .iter()
                    .zip(&evaluator.other_sides);
                sides
                    .filter_map(|(&(doubted, _), program)| {
                        let other = self.other(program, basis)?;
                        Some(DecisionNotice::DateUncertain { doubted, other })
                    })
                    .collect()
            }
            Flag::Reconstructed => self.reconstructions(),
            Flag::NotCovered => {
                let exchange = self.history.ruleset_of(version).exchange;
                vec![DecisionNotice::NotCovered(
                    exchange,
                    evaluator.not_covered(schema, order),
                )]
            }
            Flag::CrossedMarket => vec![DecisionNotice::CrossedMarket],
            Flag::OutsideHours => schema
                .within(!order.given)
                .filter(|fact| fact.declared.clock.iter().any(|rule| rule.outside_hours))
                .filter_map(|fact| Some(DecisionNotice::OutsideHours(fact.id, order.get(fact)?)))
                .collect(),
        };
        self.found.extend(found);
    }

    fn code(&mut self, code: Code) {
        let history = self.history;
        let evaluator = self.answer.evaluator;
        let exchange = history.ruleset_of(evaluator.program.version).exchange;
        match code {
            Code::NotModelled => {
                let changes = evaluator.changes_by(history, self.context);
                let is_rejected = self.answer.decision.outcome == Outcome::Reject;
                self.found
                    .extend(changes.map(|change| DecisionNotice::NotModelled {
                        change,
                        agrees: is_rejected && !change.get(history).rejects_for.is_empty(),
                    }));
            }
            Code::Reading => {
                for reading in evaluator.program.readings(history, self.context.order) {
                    let text = self.version.filled(&reading.text);
                    self.found.push(DecisionNotice::Reading {
                        text,
                        by: reading.filing,
                    });
                }
            }
            Code::FillPrice => self.found.push(DecisionNotice::FillPrice),
            Code::Unconfirmed => self.found.push(DecisionNotice::Unconfirmed),
            Code::AfterSources => {
                let day = self.context.day;
                let latest = evaluator.prepared(history).latest_source;
                self.found
                    .extend(latest.map(|latest| DecisionNotice::AfterSources {
                        exchange,
                        latest,
                        day,
                    }));
            }
            // A pilot is among the notices of the version's rulesets.
            Code::Pilot => {}
        }
    }

    /// The paragraphs that have this fault for the order, each with what the rulesets say of it.
    fn faults(
        &self,
        mark: Mark,
        flag: Flag,
        notice: fn(String, Vec<String>) -> DecisionNotice,
    ) -> Vec<DecisionNotice> {
        let order = self.context.order;
        let program = &self.answer.evaluator.program;
        let seen = program.as_seen(&self.history.schema, order);
        let rules = program
            .rules
            .iter()
            .filter(|rule| rule.mark == mark && rule.node.holds(order));
        let found = rules.map(|rule| {
            let provision = &self.version.provisions[rule.provision];
            let known = self.version.acknowledged.iter().filter(|item| {
                item.finding.name() == flag.name()
                    && item.about == provision.id
                    && item.when.node.holds(&seen)
            });
            let notes = known.map(|item| self.version.filled(&item.note));
            notice(provision.cite.clone(), notes.collect())
        });
        found.collect()
    }

    fn reconstructions(&self) -> Vec<DecisionNotice> {
        let program = &self.answer.evaluator.program;
        let is_reconstructed = |id: &_| {
            self.history
                .rulesets
                .get(*id)
                .is_some_and(|own: &crate::history::LoadedRuleset| {
                    own.ruleset.reconstructed.is_some()
                })
        };
        let mut filings = Vec::new();
        if self.version.reconstructed {
            filings.extend(
                self.history
                    .chain(program.version)
                    .into_iter()
                    .rfind(is_reconstructed),
            );
        }
        program.deciding(self.context.order, self.answer.decision.verdict, |rule| {
            if rule.reconstructed {
                filings.push(self.version.provisions[rule.provision].worded_by);
            }
        });
        filings.retain(is_reconstructed);
        filings
            .into_iter()
            .map(DecisionNotice::Reconstructed)
            .collect()
    }

    /// The provisions that, worded otherwise, could give another outcome. `open` has facts to take as unknown.
    fn bearing(&self, open: FactSet) -> Vec<usize> {
        let Answer {
            evaluator,
            decision,
            ..
        } = self.answer;
        let order = self.context.order;
        let mut bearing = Vec::new();
        if decision.outcome == Outcome::Reject {
            evaluator
                .program
                .deciding(order, decision.verdict, |rule| bearing.push(rule.provision));
        } else {
            for (index, provision) in self.version.provisions.iter().enumerate() {
                let open = if provision.acts() {
                    open
                } else {
                    FactSet::EMPTY
                };
                if provision.when.node.may_hold(order.bits.of(!open)) {
                    bearing.push(index);
                }
            }
        }
        bearing
    }

    fn known_changes(&mut self) {
        let history = self.history;
        let work = self.answer.evaluator.prepared(history);
        let day = self.context.day;
        let mut bearing = self.bearing(self.answer.notice_bits.assumed);
        bearing.retain(|index| {
            day.is_none_or(|day| {
                work.provenances[*index]
                    .confirmed_by(history, day)
                    .is_none()
            })
        });
        // A new rule could stop an order, but it would not let a rejected one in.
        let is_rejected = self.answer.decision.outcome == Outcome::Reject;
        let changes = work.general_changes.iter().filter(|change| {
            let could_touch = change.could_be_any
                || (change.adds_a_rule && !is_rejected)
                || change
                    .provisions
                    .iter()
                    .any(|index| bearing.contains(index));
            could_touch && Some(change.id.get(history).date) <= day.or(work.own_day)
        });
        let changes: Vec<ChangeId> = changes.map(|change| change.id).collect();
        if !changes.is_empty() {
            self.found.push(DecisionNotice::KnownChanges(changes));
        }
    }

    fn percent_slips(&mut self) {
        let slips = &self.answer.evaluator.prepared(self.history).percent_slips;
        for (index, slip) in slips {
            // The compiled rules have the exemptions folded in.
            let mut rules = self
                .answer
                .evaluator
                .program
                .rules
                .iter()
                .filter(|rule| rule.provision == *index);
            let is_in_reach = !self.version.provisions[*index].acts()
                || rules.any(|rule| rule.node.may_hold(self.context.order.bits));
            if is_in_reach && self.bearing(FactSet::EMPTY).contains(index) {
                self.found.push(DecisionNotice::Ruleset(slip.clone()));
            }
        }
    }

    fn facts(&mut self) {
        let history = self.history;
        let schema = &history.schema;
        let evaluator = self.answer.evaluator;
        let order = self.context.order;
        self.found
            .extend(evaluator.program.price_doubts(history, order));
        for fact in schema.within(self.answer.notice_bits.assumed) {
            self.found.push(DecisionNotice::Assumed {
                fact: fact.id,
                value: order
                    .get(fact)
                    .filter(|value| fact.default.is_some_and(|default| default != *value)),
                is_known: fact.declared.default_is_known,
            });
            for (other, note) in &fact.declared.default_note {
                if schema
                    .find(other)
                    .is_some_and(|other| order.is_given(other))
                {
                    self.found.push(DecisionNotice::DefaultNote(note.clone()));
                }
            }
        }
        for (text, node) in &evaluator.prepared(history).assumptions {
            if node.truth(order) == Truth::False {
                self.found
                    .push(DecisionNotice::AssumptionUnmet(text.clone()));
            }
        }
    }

    fn day(&mut self, engine: &Engine) {
        let Some(day) = self.context.day else { return };
        let history = self.history;
        let evaluator = self.answer.evaluator;
        let InForce {
            version: named,
            basis,
            ..
        } = evaluator.in_force;
        if day.is_weekend() {
            self.found.push(DecisionNotice::Weekend(Some(day)));
        }
        if history.ruleset_of(named).dated().is_some() {
            match history
                .exchange_of(named)
                .in_force(day, basis)
                .map(|picked| picked.version)
            {
                Err(_) => self.found.push(DecisionNotice::BeforeFirstRuleset {
                    named,
                    day: Some(day),
                }),
                Ok(picked) if picked != named => {
                    let outcome = engine.program(picked, basis).outcome(self.context.order);
                    self.found.push(DecisionNotice::OtherVersion {
                        named,
                        picked,
                        there: Some((day, outcome)),
                        differs: outcome != self.answer.decision.outcome,
                    });
                }
                Ok(_) => {}
            }
        }
        if let Some(program) = &evaluator.live_next
            && history
                .may_have_been_live(evaluator.in_force.of_system(), day)
                .is_some()
            && (basis == Basis::System || !self.answer.decision.flags.has(Flag::BasisDiffers))
            && let Some(other) = self.other(program, Basis::System)
        {
            let next = history.versions[program.version].filing;
            self.found
                .push(DecisionNotice::MayHaveBeenLive { next, other, basis });
        }
    }
}
