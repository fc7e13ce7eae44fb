//! What a memo says of a file's orders under two sets of rules.

use std::collections::BTreeMap;

use super::frame;
use crate::batch::{Impact, ShownOrder};
use crate::fact::Schema;
use crate::history::History;
use crate::render::view::{Terms, batch};
use crate::render::{Block, Depth, Document};
use crate::ruleset::Outcome;
use crate::wording::an_order_of;
use crate::words::{capitalized, counted, grouped, listed};

/// The memo where the changes cannot be set out, for the reason that `why` gives.
pub fn of_orders(history: &History, impact: &Impact, why: &str) -> Document {
    let Impact {
        from, to, basis, ..
    } = impact;
    let about = format!("{to}, against {from}, on the {basis} basis");
    let mut document = frame::begin(
        &format!("orders under {from} and {to}"),
        about,
        answer(impact),
    );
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
    let stopped =
        |counts: &BTreeMap<Outcome, u64>| counts[&Outcome::Reject] + counts[&Outcome::Cancel];
    format!(
        "{}. The rules reject or cancel {} under {}, and {} under {}.",
        batch::impact_headline(impact),
        grouped(stopped(&impact.outcomes_before)),
        impact.from,
        grouped(stopped(&impact.outcomes_after)),
        impact.to
    )
}

pub fn points(impact: &Impact) -> Vec<String> {
    let mut doubts = frame::doubts(&impact.account);
    if impact.undetermined > 0 {
        doubts.insert(
            0,
            format!(
                "For {}, a missing fact leaves a change open.",
                counted(impact.undetermined, "order")
            ),
        );
    }
    let points = [batch::dollars_through(impact), doubts];
    points
        .into_iter()
        .filter(|sentences| !sentences.is_empty())
        .map(|sentences| sentences.join(" "))
        .collect()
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
    let cites = |cites: &Option<Vec<String>>| {
        cites
            .as_ref()
            .filter(|own| !own.is_empty())
            .map_or("none".to_owned(), |own| listed(own, "and"))
    };
    if impact.changed.orders > 0 {
        document
            .blocks
            .push(Block::Heading("The orders that change".to_owned()));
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
        document.table(
            &["Change", "Rule before", "Rule after", "Orders", "Contracts"],
            rows,
        );
    });
    document.only(Depth::Full, |document| {
        batch::add_changed_orders(document, impact)
    });
    let samples = |most: usize| {
        impact.samples.iter().flat_map(move |([from, to], orders)| {
            orders.0.iter().take(most).map(move |order| {
                vec![
                    grouped(order.line),
                    sample(order, schema),
                    change(*from, *to),
                ]
            })
        })
    };
    document.only(Depth::Short, |document| {
        document.table(&["Line", "For example", "Change"], samples(1))
    });
    document.only(Depth::Full, |document| {
        document.table(
            &["Line", "The first orders of each kind", "Change"],
            samples(usize::MAX),
        );
        let rows = Outcome::ALL.iter().filter_map(|outcome| {
            let [before, after] =
                [&impact.outcomes_before, &impact.outcomes_after].map(|counts| counts[outcome]);
            (before + after > 0).then(|| {
                vec![
                    capitalized(outcome.participle()),
                    grouped(before),
                    grouped(after),
                ]
            })
        });
        document.table(&["Every order examined", &impact.from, &impact.to], rows);
    });
    document.lines(batch::coverage(impact, terms));
    batch::add_decision_notices(document, &impact.account, &impact.caveats, terms);
}

fn sample(order: &ShownOrder, schema: &Schema) -> String {
    let terms = Terms::Plain(schema);
    let id = order
        .order_id
        .as_ref()
        .map(|id| format!("Order {}", terms.verbatim(id)));
    let names: Vec<String> = [id, order.time.clone(), order.series.clone()]
        .into_iter()
        .flatten()
        .collect();
    let facts = an_order_of(schema, &order.order);
    if names.is_empty() {
        capitalized(&facts)
    } else {
        format!("{}: {facts}", names.join(", "))
    }
}
