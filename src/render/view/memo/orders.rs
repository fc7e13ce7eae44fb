//! What a memo says of a file's orders under two sets of rules.

use std::collections::BTreeMap;

use super::frame;
use crate::batch::{Impact, ShownOrder};
use crate::history::History;
use crate::render::view::{Terms, batch};
use crate::render::{Block, Document};
use crate::ruleset::Outcome;
use crate::words::{capitalized, counted, grouped};

/// The memo where the changes cannot be set out, for the reason that `why` gives.
pub fn of_orders(history: &History, impact: &Impact, why: &str) -> Document {
    let terms = Terms::Plain(&history.schema);
    let Impact {
        from, to, basis, ..
    } = impact;
    let question = format!(
        "Which of the orders examined are treated differently under {from} and under {to}, on the {basis} basis?"
    );
    let mut points = points(impact, terms);
    points.push(format!(
        "The differences between the rules are not set out: {why}."
    ));
    let mut document = frame::begin(
        &format!("orders under {from} and {to}"),
        question,
        answer(impact),
        points,
    );
    add(&mut document, impact, terms);
    frame::begin_appendix(&mut document, history);
    add_to_appendix(&mut document, impact);
    document
}

pub fn answer(impact: &Impact) -> String {
    let stopped =
        |counts: &BTreeMap<Outcome, u64>| counts[&Outcome::Reject] + counts[&Outcome::Cancel];
    format!(
        "With every order examined put to both, {}. The rules reject or cancel {} under {}, and {} under {}.",
        batch::impact_headline(impact),
        grouped(stopped(&impact.outcomes_before)),
        impact.from,
        grouped(stopped(&impact.outcomes_after)),
        impact.to
    )
}

pub fn points(impact: &Impact, terms: Terms<'_>) -> Vec<String> {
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
    let points = [
        batch::dollars_through(impact),
        Vec::from_iter(batch::coverage(impact, terms)),
        doubts,
    ];
    points
        .into_iter()
        .filter(|sentences| !sentences.is_empty())
        .map(|sentences| sentences.join(" "))
        .collect()
}

pub fn add(document: &mut Document, impact: &Impact, terms: Terms<'_>) {
    document.warn_reader(&impact.account.notices);
    document.section(
        "The orders",
        [Block::Paragraph(
            "Every order examined, by its outcome under each set of rules:".to_owned(),
        )],
    );
    let rows = Outcome::ALL.iter().filter_map(|outcome| {
        let counts =
            [&impact.outcomes_before, &impact.outcomes_after].map(|counts| counts[outcome]);
        (counts != [0, 0]).then(|| {
            vec![
                capitalized(outcome.participle()),
                grouped(counts[0]),
                grouped(counts[1]),
            ]
        })
    });
    document.table(&["Outcome", &impact.from, &impact.to], rows);
    if impact.changed.orders > 0 {
        document.paragraph("The orders that change, by outcome, paragraph, class and month:");
    }
    batch::add_changed_orders(document, impact);

    if !impact.samples.is_empty() {
        document.blocks.push(Block::Heading(
            "The first orders of each kind of change".to_owned(),
        ));
    }
    let rows = impact.samples.iter().flat_map(|(outcomes, orders)| {
        orders.0.iter().map(|order| sample(order, *outcomes, terms))
    });
    document.table(&["Line", "Order", "Change"], rows);
    batch::add_decision_notices(document, &impact.account, &impact.caveats, terms);
}

fn sample(order: &ShownOrder, [from, to]: [Outcome; 2], terms: Terms<'_>) -> Vec<String> {
    let id = order
        .order_id
        .as_ref()
        .map(|id| format!("Order {}", terms.verbatim(id)));
    let names: Vec<String> = [id, order.time.clone(), order.series.clone()]
        .into_iter()
        .flatten()
        .collect();
    let facts = terms.order(order.order.iter().map(|(name, value)| (name, value)));
    let text = if names.is_empty() {
        capitalized(&facts)
    } else {
        format!("{}: {facts}", names.join(", "))
    };
    vec![
        grouped(order.line),
        text,
        format!("{} to {}", from.participle(), to.participle()),
    ]
}

pub fn add_to_appendix(document: &mut Document, impact: &Impact) {
    frame::add_warnings(document, &impact.account);
    batch::add_account(document, &impact.account);
}
