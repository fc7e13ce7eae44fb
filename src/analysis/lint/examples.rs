//! Runs a ruleset's examples.

use super::findings::{Linter, Severity};
use crate::fact::Order;
use crate::history::InForce;
use crate::ruleset::{Example, Flag};
use crate::words::listed;

impl<'a> Linter<'_, 'a> {
    /// Runs the ruleset's examples, and returns their orders as the clauses see them.
    pub fn examples(&mut self, examples: &[Example]) -> Vec<Order> {
        let schema = self.space.schema;
        let mut orders = Vec::new();
        let mut moved = Vec::new();
        let inserted = self.inserted();
        for (index, example) in examples.iter().enumerate() {
            let pairs = example
                .order
                .iter()
                .map(|(name, value)| (name.as_str(), value.as_str()));
            let order = Order::from_pairs(schema, pairs)
                .and_then(|mut order| order.complete(schema, None).map(|()| order));
            let failure = match &order {
                Ok(order) => self.failure(example, order),
                Err(error) => Some(format!("cannot be read: {}", error.one_line())),
            };
            orders.extend(
                order
                    .iter()
                    .map(|order| self.program.as_seen(schema, order)),
            );
            if failure.is_some() && !inserted.is_empty() {
                moved.push((index + 1).to_string());
            } else if let Some(failure) = failure {
                let facts: Vec<String> = example
                    .order
                    .iter()
                    .map(|(n, v)| format!("{n}={v}"))
                    .collect();
                let note = example
                    .note
                    .as_ref()
                    .map(|note| format!("; {note}"))
                    .unwrap_or_default();
                let message = format!(
                    "Example {} ({}{note}) {failure}.",
                    index + 1,
                    facts.join(" ")
                );
                let place = self.filing.source.place(&format!("examples/{index}"));
                self.add("failing-example", Vec::new(), message).place = Some(place);
            }
        }
        if !moved.is_empty() {
            let message = format!(
                "Its examples were written without {}, which comes before it. With that, these have other results: {}.",
                listed(&inserted, "and"),
                moved.join(", ")
            );
            self.add("examples-differ", Vec::new(), message).severity = Severity::Note;
        }
        orders
    }

    /// For a built-in ruleset: the user's rulesets in its version, which its examples know nothing of.
    pub fn inserted(&self) -> Vec<&'a str> {
        let history = &self.engine.history;
        let filings = history
            .chain(self.program.version)
            .into_iter()
            .map(|id| &history.filings[id]);
        let inserted = filings.filter(|filing| self.filing.is_built_in() && !filing.is_built_in());
        inserted.map(|filing| filing.name.as_str()).collect()
    }

    fn failure(&self, example: &Example, order: &Order) -> Option<String> {
        let evaluator = self
            .engine
            .evaluator(&InForce::named(self.program.version, example.basis));
        let decision = evaluator.decide(self.space.schema, order);
        let mut cites = evaluator.program.cites(&self.engine.history, order);
        cites.sort();
        let mismatch = |expected: String, found: String| {
            (expected != found).then(|| format!("expects {expected}, but gets {found}"))
        };
        let of_cites = example.cites.clone().and_then(|mut expected| {
            expected.sort();
            let text = |cites: &[String]| format!("the citations [{}]", cites.join(", "));
            mismatch(text(&expected), text(&cites))
        });
        let of_flags = example.flags.as_ref().and_then(|expected| {
            expected
                .iter()
                .chain(&[Flag::Conflict, Flag::Gap])
                .find_map(|flag| {
                    let text =
                        |raised| format!("{} `{flag}` flag", if raised { "the" } else { "no" });
                    mismatch(
                        text(expected.contains(flag)),
                        text(decision.flags.has(*flag)),
                    )
                })
        });
        mismatch(example.outcome.to_string(), decision.outcome.to_string())
            .or(of_cites)
            .or(of_flags)
    }
}
