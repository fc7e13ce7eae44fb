//! One order's response beside its decision, and whether they agree.

use std::sync::OnceLock;
use std::time::Duration;

use super::nearby::Nearby;
use super::response::{OrderResponses, Response, Statuses};
use super::scope::{Scope, Scopes};
use crate::batch::row::OrderRow;
use crate::condition::Truth;
use crate::evaluate::{Answer, Engine, Program, Rule, Stops, Trial};
use crate::fact::{Fact, FactSet, Moment, Order, Schema, Value};
use crate::history::{History, Provision};
use crate::layout::{ResponseWords, Status};
use crate::list::NamedList;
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

/// What the run knows besides the row.
pub struct RunFacts<'a> {
    pub engine: &'a Engine,
    pub scopes: Scopes<'a>,
    pub words: &'a ResponseWords,
    /// The facts that are known to have their defaults.
    pub settled: FactSet,
    pub window: Duration,
    /// Known after the first pass, if there are quotes.
    pub nearby: OnceLock<Nearby>,
}

impl RunFacts<'_> {
    /// A cancel is a stop only where something shows that the exchange refused the order by it.
    pub fn wanted_by_cancel(&self, statuses: Statuses, topics: &[&str], order: &Order) -> Wanted {
        let words = self.words;
        let tif = self.engine.history.schema.find("tif");
        let tif = tif.map(|tif| tif.words_in(order.bits)).unwrap_or_default();
        let is_own = |word: &String| tif.contains(&word.as_str());
        let is_usual = words.cancel_themselves.iter().any(is_own)
            && topics.iter().all(|topic| *topic == "tif");
        let is_for_a_check = !topics.is_empty() && !is_usual;
        if statuses.was_let_in()
            || topics.iter().any(|topic| words.is_no_order_check(topic))
            || !(statuses.has(Status::CancelledByExchange) || is_for_a_check)
        {
            Wanted::LessThan(Effect::Reject)
        } else if is_usual {
            Wanted::Anything
        } else {
            Wanted::Stop
        }
    }
}

pub struct Case<'a, 'r> {
    pub run: &'r RunFacts<'a>,
    pub row: &'r OrderRow,
    pub answer: Answer<'a>,
    pub responses: OrderResponses<'r>,
    pub response: Response,
    pub wanted: Wanted,
    /// What the stated reason is about.
    pub topics: &'r [&'a str],
}

impl<'a> Case<'a, '_> {
    pub fn history(&self) -> &'a History {
        &self.run.engine.history
    }

    pub fn program(&self) -> &'a Program {
        &self.answer.evaluator.program
    }

    pub fn schema(&self) -> &'a Schema {
        &self.history().schema
    }

    pub fn provisions(&self) -> &'a NamedList<Provision> {
        &self.history().versions[self.program().version].provisions
    }

    pub fn scope(&self) -> &Scope<'a> {
        self.run.scopes.of(self.program().version)
    }

    pub fn is_stop(&self) -> bool {
        self.wanted == Wanted::Stop
    }

    pub fn is_out_of_scope(&self) -> bool {
        self.is_stop() && self.scope().excludes(self.topics, self.run.words)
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
        let scope = self.run.scopes.of(program.version);
        let is_about_it = |rule: &&Rule| !is_narrowed || scope.covers(rule.provision, self.topics);
        let mut rules: Vec<&Rule> = match self.wanted {
            Wanted::LessThan(least) => program.acting(least).collect(),
            _ => program.acting(Effect::Cancel).filter(is_about_it).collect(),
        };
        rules.sort_by_key(|rule| std::cmp::Reverse(rule.level()));
        rules
    }

    pub fn stops(&self, program: &Program, is_narrowed: bool) -> Stops {
        let rules = self.rules(program, is_narrowed);
        Stops::among(&rules, self.schema(), &self.row.order)
    }

    pub fn is_met_by(&self, stops: &Stops) -> bool {
        match self.wanted {
            Wanted::Stop => !stops.sure.is_empty(),
            _ => stops.is_empty(),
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
        self.schema().within(stops.needs & !order.given).all(could)
    }
}
