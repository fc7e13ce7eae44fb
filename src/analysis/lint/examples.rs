//! Runs a ruleset's examples.

use super::Finding;
use crate::error::Result;
use crate::evaluate::{Engine, Program};
use crate::fact::Order;
use crate::history::{InForce, VersionId};
use crate::ruleset::{Example, Flag, Ruleset};
use crate::words::listed;

/// The examples that fail, and all of their orders as the clauses see them. A built-in ruleset's examples know nothing
/// of the user's rulesets in its version, so with any of those no orders are given.
pub fn run<'a>(
    engine: &Engine,
    program: &Program,
) -> Result<(Vec<Finding<'a>>, Option<Vec<Order>>)> {
    let history = &engine.history;
    let schema = &history.schema;
    let own = history.ruleset_of(program.version);
    let chain = history.chain(program.version).into_iter();
    let chain = chain.map(|id| &history.rulesets[id]);
    let inserted = chain.filter(|other| own.is_built_in() && !other.is_built_in());
    let inserted: Vec<&str> = inserted.map(|other| other.name.as_str()).collect();

    let mut orders = Vec::new();
    let mut found = Vec::new();
    let mut numbers = Vec::new();
    for (index, example) in Ruleset::read(&own.source)?.examples.iter().enumerate() {
        let failure = match example.completed(schema) {
            Ok(order) => {
                orders.push(program.as_seen(schema, &order));
                failure(engine, program.version, example, &order)
            }
            Err(error) => Some(format!("cannot be read: {}", error.one_line())),
        };
        let Some(failure) = failure else { continue };
        let pairs = example.order.iter();
        let facts = Vec::from_iter(pairs.map(|(name, value)| format!("{name}={value}")));
        let note = String::from_iter(example.note.iter().map(|note| format!("; {note}")));
        let number = (index + 1).to_string();
        let message = format!("Example {number} ({}{note}) {failure}.", facts.join(" "));
        let place = own.source.place(&format!("examples/{index}"));
        found.push(Finding::error("failing-example", message).at(place));
        numbers.push(number);
    }
    if !inserted.is_empty() && !found.is_empty() {
        let message = format!(
            "Its examples were written without {}, which comes before it. With that, these have other results: {}.",
            listed(&inserted, "and"),
            numbers.join(", ")
        );
        found = vec![Finding::note("examples-differ", message)];
    }
    Ok((found, inserted.is_empty().then_some(orders)))
}

fn failure(
    engine: &Engine,
    version: VersionId,
    example: &Example,
    order: &Order,
) -> Option<String> {
    let evaluator = engine.evaluator(&InForce::named(version, example.basis));
    let decision = evaluator.decide(&engine.history.schema, order);
    let mismatch = |expected: String, found: String| {
        (expected != found).then(|| format!("expects {expected}, but gets {found}"))
    };
    let of_cites = example.cites.clone().and_then(|expected| {
        let text = |mut cites: Vec<String>| {
            cites.sort();
            format!("the citations [{}]", cites.join(", "))
        };
        let found = evaluator.program.cites(&engine.history, order);
        mismatch(text(expected), text(found))
    });
    let of_flags = example.flags.as_ref().and_then(|expected| {
        let mut flags = expected.iter().chain(&[Flag::Conflict, Flag::Gap]);
        flags.find_map(|flag| {
            let text = |raised| format!("{} `{flag}` flag", if raised { "the" } else { "no" });
            let is_raised = decision.flags.has(*flag);
            mismatch(text(expected.contains(flag)), text(is_raised))
        })
    });
    let of_outcome = mismatch(example.outcome.to_string(), decision.outcome.to_string());
    of_outcome.or(of_cites).or(of_flags)
}
