//! One order's response beside its decision, and whether they agree.

use super::response::{OrderResponses, Response};
use super::scope::{Scope, Scopes};
use crate::batch::row::OrderRow;
use crate::condition::Truth;
use crate::evaluate::Answer;
use crate::evaluate::{Engine, Program, Rule, Stops, Trial};
use crate::fact::{Fact, Moment, Order, Schema, Value};
use crate::history::Provision;
use crate::layout::{ResponseWords, Status};
use crate::ruleset::{Effect, Outcome};

/// What the rules must do to agree with the exchange.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Stop,
    /// Nothing as strong as this.
    LessThan(Effect),
    /// The exchange cancelled it at once, as it does with any order of its kind that it does not fill.
    Anything,
}

impl Wanted {
    /// A cancel is a stop only where something shows that the exchange refused the order by it.
    pub fn by_a_cancel(
        responses: OrderResponses<'_>,
        topics: &[&str],
        order: &Order,
        schema: &Schema,
        words: &ResponseWords,
    ) -> Self {
        let is_exchanges = responses.statuses.has(Status::CancelledByExchange);
        let tif = schema
            .find("tif")
            .map(|tif| tif.words_in(order.bits))
            .unwrap_or_default();
        let is_usual = words
            .cancel_themselves
            .iter()
            .any(|word| tif.contains(&word.as_str()))
            && topics.iter().all(|topic| *topic == "tif");
        let is_for_a_check = !topics.is_empty() && !is_usual;
        if responses.statuses.was_let_in()
            || topics.iter().any(|topic| words.is_no_order_check(topic))
            || !(is_exchanges || is_for_a_check)
        {
            Self::LessThan(Effect::Reject)
        } else if is_usual {
            Self::Anything
        } else {
            Self::Stop
        }
    }
}

pub struct Case<'a, 'r> {
    pub engine: &'a Engine,
    pub scopes: &'r Scopes<'a>,
    pub row: &'r OrderRow,
    pub answer: Answer<'a>,
    pub responses: OrderResponses<'r>,
    pub response: Response,
    pub wanted: Wanted,
    /// What the stated reason is about.
    pub topics: &'r [&'a str],
    pub words: &'a ResponseWords,
}

impl<'a> Case<'a, '_> {
    pub fn program(&self) -> &'a Program {
        &self.answer.evaluator.program
    }

    pub fn schema(&self) -> &'a Schema {
        &self.engine.history.schema
    }

    pub fn provisions(&self) -> &'a [Provision] {
        &self.engine.history.versions[self.program().version].provisions
    }

    pub fn scope(&self) -> &Scope<'a> {
        self.scopes.of(self.program().version)
    }

    pub fn trial(&self) -> Trial<'_> {
        Trial {
            schema: self.schema(),
            assumptions: &self.scope().assumptions,
            order: &self.row.order,
            clock: self.row.moment.and_then(Moment::clock),
        }
    }

    /// The rules that count, the strongest first. If `is_narrowed`, only those that a stop's reason is about.
    pub fn rules<'p>(&self, program: &'p Program, is_narrowed: bool) -> Vec<&'p Rule> {
        let scope = self.scopes.of(program.version);
        let mut rules: Vec<&Rule> = match self.wanted {
            Wanted::LessThan(least) => program.acting(least).collect(),
            _ => program
                .acting(Effect::Cancel)
                .filter(|rule| !is_narrowed || scope.covers(rule.provision, self.topics))
                .collect(),
        };
        rules.sort_by_key(|rule| std::cmp::Reverse(rule.level()));
        rules
    }

    pub fn stops(&self, program: &Program, is_narrowed: bool) -> Stops {
        Stops::among(
            &self.rules(program, is_narrowed),
            self.schema(),
            &self.row.order,
        )
    }

    pub fn is_met_by(&self, stops: &Stops) -> bool {
        if self.wanted == Wanted::Stop {
            !stops.sure.is_empty()
        } else {
            stops.is_empty()
        }
    }

    #[inline]
    pub fn agrees(&self) -> bool {
        match (self.wanted, self.answer.decision.outcome) {
            (Wanted::Anything, _) => true,
            (wanted, Outcome::Accept | Outcome::Convert) => wanted != Wanted::Stop,
            (wanted, Outcome::Reject) => wanted == Wanted::Stop,
            (wanted, _) => {
                let rules = self.rules(self.program(), false);
                let stops = Stops::among(&rules, self.schema(), &self.row.order);
                let is_only_open =
                    wanted != Wanted::Stop && stops.sure.is_empty() && stops.ambiguous.is_empty();
                self.is_met_by(&stops) || (is_only_open && !self.could_matter(&rules, &stops))
            }
        }
    }

    /// The one fact that was not given, and that the open rules need.
    pub fn only_missing(&self, stops: &Stops) -> Option<&'a Fact> {
        let mut needed = self.schema().within(stops.needs);
        needed
            .next()
            .filter(|fact| needed.next().is_none() && !self.row.order.is_given(fact))
    }

    /// False if some fact is missing, and no value of it would bring the order under any of the rules.
    pub fn could_matter(&self, rules: &[&Rule], stops: &Stops) -> bool {
        let trial = self.trial();
        let order = &self.row.order;
        let is_open = |rule: &&&Rule| stops.open.contains(&rule.provision);
        let open: Vec<&Rule> = rules.iter().filter(is_open).copied().collect();
        let is_reached = |order: &Order| {
            open.iter()
                .any(|rule| rule.node.truth(order) != Truth::False)
        };
        let could = |fact: &Fact| {
            // One end of the range settles it for most orders.
            let mut ends = [fact.amount_of(fact.least_units()), fact.largest()]
                .into_iter()
                .filter(|_| fact.is_number());
            // To give a price would also make it a limit order, which it may not be.
            trial
                .schema
                .implied_by(fact)
                .any(|other| !order.known.meets(other.mask))
                || ends.any(|end| {
                    trial
                        .given(&[(fact, Value::Number(end))])
                        .is_some_and(|order| is_reached(&order))
                })
                || trial
                    .values_that(fact, &open, |order| is_reached(order).then_some(()))
                    .is_some()
        };
        trial.schema.within(stops.needs & !order.given).all(could)
    }

    /// The program of the other basis, if that agrees.
    pub fn agreeing_basis(&self) -> Option<&'a Program> {
        let other = self.answer.evaluator.on_other_basis.as_deref()?;
        self.is_met_by(&self.stops(other, false)).then_some(other)
    }
}
