//! What a memo says of a file's orders under two sets of rules.

use super::frame;
use crate::batch::{Impact, ShownOrder};
use crate::fact::Schema;
use crate::history::History;
use crate::render::view::{Terms, batch};
use crate::render::{Depth, Document};
use crate::ruleset::Outcome;
use crate::wording::an_order_of;
use crate::words::{capitalized, counted, grouped, listed};

/// The memo where the changes cannot be set out, for the reason that `why` gives.
pub fn of_orders(history: &History, impact: &Impact, why: &str) -> Document {
    let Impact { from, to, .. } = impact;
    let about = format!("{to}, against {from}, on the {} basis", impact.basis);
    let subject = format!("orders under {from} and {to}");
    let mut document = frame::begin(&subject, about, answer(impact));
    add_warnings(&mut document, impact);
    let mut points = points(impact);
    points.push(format!(
        "The differences between the rules are not set out: {why}."
    ));
    frame::add_points(&mut document, points);
    frame::add_disclaimer(&mut document, history.rulesets.iter());
    add(&mut document, impact, &history.schema);
    frame::finish(document, history, Some(&impact.account), |_| {})
}

pub fn answer(impact: &Impact) -> String {
    let Impact { from, to, .. } = impact;
    let [before, after] = [&impact.outcomes_before, &impact.outcomes_after]
        .map(|counts| grouped(counts[&Outcome::Reject] + counts[&Outcome::Cancel]));
    let headline = batch::impact_headline(impact);
    format!("{headline}. The rules reject or cancel {before} under {from}, and {after} under {to}.")
}

pub fn points(impact: &Impact) -> Vec<String> {
    let mut doubts = frame::doubts(&impact.account);
    if impact.undetermined > 0 {
        let orders = counted(impact.undetermined, "order");
        let doubt = format!("For {orders}, a missing fact leaves a change open.");
        doubts.insert(0, doubt);
    }
    let mut points = vec![batch::dollars_through(impact), doubts];
    points.retain(|sentences| !sentences.is_empty());
    points.iter().map(|sentences| sentences.join(" ")).collect()
}

/// Decisive notices come straight after the counts that they may make wrong.
pub fn add_warnings(document: &mut Document, impact: &Impact) {
    let mut warnings = Document::default();
    warnings.warn_reader(&impact.account.notices);
    document.blocks.extend(warnings.blocks);
}

pub fn add(document: &mut Document, impact: &Impact, schema: &Schema) {
    let terms = Terms::Plain(schema);
    let change =
        |from: Outcome, to: Outcome| format!("{} to {}", from.participle(), to.participle());
    let cites = |cites: &Option<Vec<String>>| match cites {
        Some(own) if !own.is_empty() => listed(own, "and"),
        _ => "none".to_owned(),
    };
    let samples = |most: usize| {
        let mut rows = Vec::new();
        for ([from, to], orders) in &impact.samples {
            for order in orders.0.iter().take(most) {
                let line = grouped(order.line);
                rows.push(vec![line, sample(order, schema), change(*from, *to)]);
            }
        }
        rows
    };
    if impact.changed.orders > 0 {
        document.heading("The orders that change");
    }
    document.only(Depth::Short, |document| {
        let rows = impact.by_clause.iter().map(|own| {
            vec![
                capitalized(&change(own.from, own.to)),
                cites(&own.from_cites),
                cites(&own.to_cites),
                grouped(own.counts.orders),
                grouped(own.counts.contracts),
            ]
        });
        let header = ["Change", "Rule before", "Rule after", "Orders", "Contracts"];
        document.table(&header, rows);
        document.table(&["Line", "For example", "Change"], samples(1));
    });
    document.only(Depth::Full, |document| {
        batch::add_changed_orders(document, impact);
        let header = ["Line", "The first orders of each kind", "Change"];
        document.table(&header, samples(usize::MAX));
        let rows = Outcome::ALL.iter().filter_map(|outcome| {
            let before = impact.outcomes_before[outcome];
            let after = impact.outcomes_after[outcome];
            let name = capitalized(outcome.participle());
            (before + after > 0).then(|| vec![name, grouped(before), grouped(after)])
        });
        document.table(&["Every order examined", &impact.from, &impact.to], rows);
    });
    document.lines(batch::coverage(impact, terms));
    batch::add_decision_notices(document, &impact.account, &impact.caveats, terms);
}

fn sample(order: &ShownOrder, schema: &Schema) -> String {
    let terms = Terms::Plain(schema);
    let ids = order.order_id.iter().map(|id| terms.verbatim(id));
    let mut names = Vec::from_iter(ids.map(|id| format!("Order {id}")));
    names.extend(order.time.iter().chain(&order.series).cloned());
    let facts = an_order_of(schema, &order.order);
    if names.is_empty() {
        capitalized(&facts)
    } else {
        format!("{}: {facts}", names.join(", "))
    }
}
