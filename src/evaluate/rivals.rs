//! The notices about other versions that could have decided an order: on the other basis, or across a date in doubt.

use super::notice::{DecisionNotice, OtherOutcome, Reading, Rival};
use super::{Answer, Engine, OrderContext, Program};
use crate::fact::Order;
use crate::history::History;
use crate::ruleset::{Basis, Flag};

impl Answer<'_> {
    fn rivals(&self, history: &History, context: OrderContext<'_>) -> Vec<(Rival, &Program)> {
        let evaluator = self.evaluator;
        let in_force = &evaluator.in_force;
        let mut rivals = Vec::new();
        if let Some(program) = &evaluator.on_other_basis {
            rivals.push((Rival::OnBasis(in_force.basis.other()), &**program));
        }
        for ((doubted, _), program) in in_force.other_sides.iter().zip(&evaluator.other_sides) {
            rivals.push((Rival::AcrossDate(*doubted), program));
        }
        if let (Some(next), Some(day)) = (&evaluator.live_next, context.day)
            && history
                .may_have_been_live(in_force.of_system(), day)
                .is_some()
            && (in_force.basis == Basis::System || !self.decision.flags.has(Flag::BasisDiffers))
        {
            rivals.push((Rival::Live(history.versions[next.version].filing), next));
        }
        rivals
    }

    /// Each other outcome, and each reading that the answer would rest on under another version.
    pub(super) fn of_rivals(
        &self,
        history: &History,
        context: OrderContext<'_>,
    ) -> Vec<DecisionNotice> {
        let order = context.order;
        let in_force = &self.evaluator.in_force;
        let own = &self.evaluator.program;
        let own_notes = own.readings(history, order);
        let mut told = Vec::from_iter(own.readings_in_words(history, order));
        let own_readings = told.len();
        let mut found = Vec::new();
        let mut rivals = self.rivals(history, context);
        // A reading is told with the outcome that it changes, if there is one.
        rivals.sort_by_key(|(_, program)| program.outcome(order) == self.decision.outcome);
        for (rival, program) in rivals {
            let version = program.version;
            let outcome = program.outcome(order);
            let agrees = (outcome == self.decision.outcome).then_some(rival);
            let mut is_read = false;
            let first = found.len();
            let notes = program.readings(history, order).into_iter();
            for (note, reading) in notes.zip(program.readings_in_words(history, order)) {
                let is_reworded = agrees.is_some() && own_notes.iter().any(|own| own.id == note.id);
                let place = told.iter().position(|own| own.text == reading.text);
                is_read |= place.is_none_or(|place| place >= own_readings);
                if place.is_none() && !is_reworded {
                    told.push(reading.clone());
                    found.push(DecisionNotice::OtherReading {
                        reading,
                        version,
                        agrees,
                    });
                }
            }
            let other = |basis| OtherOutcome {
                version,
                basis,
                outcome,
                cites: program.cites(history, order),
                is_read,
            };
            let notice = match rival {
                _ if agrees.is_some() => continue,
                Rival::OnBasis(basis) => {
                    let sides = history.on_other_basis(in_force, context.day).other_sides;
                    let agreeing = sides
                        .iter()
                        .find(|(_, side)| *side == own.version && *side != version);
                    DecisionNotice::BasisDiffers {
                        own: own.version,
                        other: other(basis),
                        limit: None,
                        doubted: agreeing.map(|(doubted, _)| *doubted),
                    }
                }
                Rival::AcrossDate(doubted) => DecisionNotice::DateUncertain {
                    doubted,
                    other: other(in_force.basis),
                    system: None,
                },
                Rival::Live(next) => DecisionNotice::MayHaveBeenLive {
                    next,
                    other: other(Basis::System),
                    basis: in_force.basis,
                },
            };
            found.insert(first, notice);
        }
        found
    }

    /// Fills in what is told only of a single order.
    pub(super) fn add_details(
        &self,
        engine: &Engine,
        context: OrderContext<'_>,
        notice: &mut DecisionNotice,
    ) {
        let history = &engine.history;
        let order = context.order;
        let in_force = &self.evaluator.in_force;
        match notice {
            DecisionNotice::BasisDiffers { other, limit, .. } => {
                // A limit on price explains nothing unless both bases go by one.
                let own = self.evaluator.program.price_limit(history, order);
                let other = engine.program(other.version, other.basis);
                *limit = own.and_then(|_| other.price_limit(history, order));
            }
            DecisionNotice::DateUncertain { system, .. } => {
                let Some(day) = context.day else { return };
                let exchange = history.exchange_of(in_force.version);
                let Ok(live) = exchange.in_force(day, Basis::System) else {
                    return;
                };
                let next = history.may_have_been_live(live.version, day);
                let sides = live.other_sides.iter().map(|(_, version)| *version);
                let mut possible = sides
                    .chain([live.version])
                    .chain(next.map(|next| next.version));
                let outcome = self.decision.outcome;
                let agrees = |own| engine.program(own, Basis::System).outcome(order) == outcome;
                *system =
                    (in_force.basis == Basis::Text && possible.all(agrees)).then_some(outcome);
            }
            _ => {}
        }
    }
}

impl Program {
    pub(super) fn readings_in_words(
        &self,
        history: &History,
        order: &Order,
    ) -> impl Iterator<Item = Reading> {
        self.readings(history, order)
            .into_iter()
            .map(|note| Reading {
                text: history.versions[self.version].filled(&note.text),
                by: note.filing,
            })
    }
}
