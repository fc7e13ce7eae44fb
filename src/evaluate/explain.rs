//! A decision with everything that it rests on. Its fields are the keys of `check --format json`.

use indexmap::IndexMap;
use serde::Serialize;

use super::boundary::{Boundary, boundaries};
use super::caveats::{Alternative, Caveat, Caveats, NotModelled};
use super::steps::steps;
use super::{Engine, Evaluator, Occasion, Step};
use crate::condition::{Expr, Printer, Style};
use crate::error::Result;
use crate::fact::{Day, Fact, Moment, Order};
use crate::history::{ExchangeId, History, InForce, VersionId};
use crate::ruleset::{Basis, Flag, Outcome};

/// An order as it was given, and its date.
#[derive(Debug, Clone, Copy)]
pub struct Question<'a> {
    pub given: &'a Order,
    pub moment: Option<Moment>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Explanation {
    pub outcome: Outcome,
    pub exchange: String,
    pub ruleset: String,
    pub basis: Basis,
    pub date: Option<Day>,
    pub cites: Vec<String>,
    pub flags: Vec<Flag>,
    pub needs: Vec<String>,
    /// Why an undetermined order is so, in words.
    #[serde(skip)]
    pub lack: String,
    /// For `convert`: a figure, or words where a fact that gives it is missing.
    pub new_price: Option<String>,
    pub order: IndexMap<String, String>,
    pub steps: Vec<Step>,
    /// For an accepted limit order.
    pub rejected_at: Option<Vec<Boundary>>,
    /// The defaults that the outcome depends on.
    pub defaults: IndexMap<String, String>,
    /// Their names alone, as `replay` gives them.
    pub assumed: Vec<String>,
    pub alternatives: Vec<Alternative>,
    pub caveats: Vec<Caveat>,
    pub not_modelled: Vec<NotModelled>,
    /// Whether it quotes a reading of a built-in ruleset.
    #[serde(skip)]
    pub is_model_written: bool,
}

impl Question<'_> {
    pub fn complete(&self, history: &History) -> Result<Order> {
        let mut order = self.given.clone();
        order.complete(&history.schema, self.moment.and_then(Moment::clock))?;
        Ok(order)
    }
}

impl Engine {
    /// Under every version, of one exchange or of all.
    pub fn explain_under_each(
        &self,
        question: Question<'_>,
        exchange: Option<ExchangeId>,
        basis: Basis,
    ) -> Result<Vec<(VersionId, Explanation)>> {
        let mut versions = self.history.versions_in_order();
        versions.retain(|id| {
            exchange.is_none_or(|wanted| wanted == self.history.filing_of(*id).exchange)
        });
        let explain = |version: VersionId| {
            let evaluator = self.evaluator(&InForce::named(version, basis));
            Ok((version, self.explain(&evaluator, question)?))
        };
        versions.into_iter().map(explain).collect()
    }

    pub fn explain(&self, evaluator: &Evaluator, question: Question<'_>) -> Result<Explanation> {
        let history = &self.history;
        let schema = &self.history.schema;
        let program = &evaluator.program;
        let order = question.complete(history)?;
        let occasion = Occasion {
            order: &order,
            day: question.moment.map(|moment| moment.day),
            has_fill_price: false,
        };
        let (decision, grounds) = evaluator.assess(history, occasion);
        let steps = steps(self, program, occasion, decision);
        let caveats = Caveats {
            history,
            evaluator,
            order: &order,
            decision,
            grounds,
            day: occasion.day,
        };
        let price = |price: &Expr| {
            let printer = Printer {
                schema,
                style: Style::Sentence,
            };
            price
                .value(schema, &order)
                .map_or_else(|| printer.expression(price), |value| value.to_string())
        };
        let default = |fact: &Fact| Some((fact.name.clone(), fact.text(order.get(fact)?)));
        let is_limit = schema
            .find("type")
            .and_then(|kind| order.get(kind).map(|value| kind.text(value)))
            .is_some_and(|kind| kind == "limit");
        Ok(Explanation {
            outcome: decision.outcome,
            exchange: history.exchange_of(program.version).name.clone(),
            ruleset: history.name_of(program.version).to_owned(),
            basis: evaluator.in_force.basis,
            date: caveats.day,
            cites: program.cites(history, &order),
            flags: decision.flags.iter().collect(),
            needs: schema
                .within(program.needs(schema, &order, decision.verdict))
                .map(|fact| fact.name.clone())
                .collect(),
            lack: program.lack(schema, &order, decision.verdict),
            new_price: program.new_price(history, &order).map(price),
            order: question.given.given_pairs(schema),
            rejected_at: (decision.outcome == Outcome::Accept && is_limit)
                .then(|| boundaries(history, program, &order))
                .flatten(),
            defaults: schema.within(grounds.assumed).filter_map(default).collect(),
            assumed: schema
                .within(grounds.assumed)
                .map(|fact| fact.name.clone())
                .collect(),
            alternatives: caveats.alternatives(),
            caveats: caveats.all(self, &steps),
            not_modelled: caveats.not_modelled(),
            is_model_written: program
                .readings(history, &order)
                .iter()
                .any(|reading| history.filings[reading.filing].is_built_in()),
            steps,
        })
    }
}
