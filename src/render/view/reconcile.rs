//! The summary of `reconcile`: any warnings, the unexplained orders, and then the counts.

use super::Terms;
use super::batch::{add_closing, add_warnings, nonzero, tallied};
use crate::batch::{
    ByFinding, Listed, OrderFinding, Reconciliation, ResponseCounts, ShownOrder, Unmatched,
};
use crate::error::{Result, quoted};
use crate::fact::Schema;
use crate::render::{Block, Depth, Document, Line, Report};
use crate::wording::an_order_of;
use crate::words::{DISCLAIMER, capitalized, counted, grouped, listed};

/// JSON has more, and the result rows have them all.
const ORDERS_SHOWN: usize = 25;

pub(super) const UNEXPLAINED: &str = "Unexplained means unexplained by this model and these files. It does not show that the exchange erred";

pub fn report(schema: &Schema, done: &Reconciliation) -> Result<Report> {
    let account = &done.replay.account;
    let terms = Terms::Plain(schema);
    let mut document = Document::titled(headline(done));
    let mut counts = done.findings.clone();
    counts.insert("skipped", account.skipped.values().sum());
    counts.insert("unreadable", account.errors);
    let rows = counted(account.rows, "row");
    let line = tallied(&format!("{rows}, {} basis", done.replay.basis), counts);
    document.subtitle.extend(line.map(Into::into));
    if done.findings[OrderFinding::Unexplained.name()] > 0 {
        document.add_subtitle(format!("{UNEXPLAINED}."));
    }
    add_warnings(&mut document, &account.warnings, &account.notices);
    add_unexplained(&mut document, done, schema);
    add_counts(&mut document, done);
    add_unknowns(&mut document, done, Terms::Code);
    add_contradictory(&mut document, done, schema);
    if let Some(responses) = &done.responses {
        add_responses(&mut document, responses);
    }
    add_closing(&mut document, account, &done.replay.caveats, terms);
    document.only(Depth::Full, |document| document.paragraph(DISCLAIMER));
    Report::new(document, done)
}

pub(super) fn headline(done: &Reconciliation) -> String {
    let count = |finding: OrderFinding| done.findings[finding.name()];
    let orders = done.replay.account.orders;
    let unexplained = count(OrderFinding::Unexplained);
    let is_one = unexplained == 1 || orders == 1;
    let mut parts = vec![format!(
        "{} of {} {} unexplained by this model and these files",
        grouped(unexplained),
        counted(orders, "order"),
        if is_one { "is" } else { "are" }
    )];
    let possible = count(OrderFinding::Possible);
    let on_other_basis = count(OrderFinding::BasisDiffers);
    let uncompared = count(OrderFinding::NoResponse) + count(OrderFinding::OutOfScope);
    parts.extend(nonzero([
        ("would agree only on something unknown", possible),
        ("would agree only on the other basis", on_other_basis),
        ("could not be compared", uncompared),
    ]));
    let unmatched = done.responses.as_ref().map_or(0, |all| {
        all.without_an_order.rejections + all.fitting_several_orders.rejections
    });
    if unmatched > 0 {
        let rejections = counted(unmatched, "rejection");
        parts.push(format!("{rejections} could be matched to no order"));
    }
    if let errors @ 1.. = done.replay.account.errors {
        parts.push(format!("{} could not be read", counted(errors, "more row")));
    }
    parts.join("; ")
}

pub(super) fn add_unexplained(document: &mut Document, done: &Reconciliation, schema: &Schema) {
    let heading = "Unexplained: stopped, though no modelled rule stops it";
    add_orders(document, heading, &done.unexplained_stops, schema);
    let heading = "Unexplained: not refused, though a modelled rule stops it";
    add_orders(document, heading, &done.unexplained_entries, schema);
}

pub(super) fn add_contradictory(document: &mut Document, done: &Reconciliation, schema: &Schema) {
    let heading = "Orders whose responses contradict each other";
    add_orders(document, heading, &done.contradictory, schema);
}

pub(super) fn add_orders(document: &mut Document, heading: &str, orders: &Listed, schema: &Schema) {
    let shown = &orders.first.0[..orders.first.0.len().min(ORDERS_SHOWN)];
    let more = orders.orders - shown.len() as u64;
    let rest = (more > 0)
        .then(|| Block::Paragraph(format!("And {} more, in the result rows.", grouped(more))));
    let items = shown.iter().map(|own| order(own, schema));
    document.section(heading, items.chain(rest));
}

fn order(order: &ShownOrder, schema: &Schema) -> Block {
    let terms = Terms::Plain(schema);
    let mut head = vec![format!("Line {}", order.line)];
    if let Some(id) = &order.order_id {
        head.push(format!("order {}", terms.verbatim(id)));
    }
    head.extend(order.time.iter().chain(&order.series).cloned());
    let facts = an_order_of(schema, &order.order);
    let mut lines = vec![capitalized(&facts) + "."];
    if let Some(reason) = &order.reason {
        lines.push(format!("Stated reason: {}", terms.verbatim(reason)));
    }
    if let Some(time) = &order.quote_time {
        lines.push(format!("The quote is that of {time}."));
    }
    lines.push(order.explanation.clone());
    Block::Item(head.join(", "), lines.into_iter().map(Line::Text).collect())
}

pub(super) fn add_counts(document: &mut Document, done: &Reconciliation) {
    let mut table = |labels: &[&str], rows: Vec<(Vec<String>, &ByFinding)>| {
        let is_used = |name: &&str| rows.iter().any(|(_, counts)| counts.contains_key(name));
        let names: Vec<&str> = done.findings.keys().copied().filter(is_used).collect();
        let row = |(labels, counts): &(Vec<String>, &ByFinding)| {
            let cell = |name| counts.get(name).map(grouped).unwrap_or_default();
            [labels.clone(), names.iter().map(cell).collect()].concat()
        };
        document.table(&[labels, &names].concat(), rows.iter().map(row));
    };
    let rows = done.by_response.iter();
    let rows = rows.map(|(name, counts)| (vec![(*name).to_owned()], counts));
    table(&["Response"], rows.collect());
    let rows = done.by_paragraph.iter();
    let rows = rows.map(|row| (vec![row.ruleset.clone(), row.cite.clone()], &row.findings));
    table(&["Version", "Rule"], rows.collect());
    let rows = done.by_day.iter();
    let rows = rows.map(|(day, counts)| (vec![day.clone()], counts));
    table(&["Day"], rows.collect());
    if done.stopped_for_another_reason > 0 {
        document.paragraph(format!(
            "Among those that agree, the rules stop {} for a reason other than the stated one.",
            counted(done.stopped_for_another_reason, "order")
        ));
    }
}

pub(super) fn add_unknowns(document: &mut Document, done: &Reconciliation, terms: Terms<'_>) {
    let mut lines = Vec::new();
    let most_useful = done.most_useful_fact.as_ref();
    let mut unknowns = done.depends_on.iter();
    if let Some(best) = unknowns.find(|one| Some(&one.name) == most_useful) {
        let rivals = done.depends_on.iter().filter(|other| {
            other.is_a_fact && other.name != best.name && other.alone == best.alone
        });
        let rivals: Vec<String> = rivals.map(|other| format!("`{}`", other.name)).collect();
        lines.push(match &rivals[..] {
            _ if best.alone == 0 => format!("No one fact would by itself settle an order. `{}` bears on {}, and no fact on more.", best.name, counted(best.orders, "order")),
            [] => format!("Giving `{}` would settle {}, more than any other one fact.", best.name, counted(best.alone, "order")),
            _ => format!("Giving `{}` would settle {}, and {} as many. No one fact would settle more.", best.name, counted(best.alone, "order"), listed(&rivals, "or")),
        });
    }
    if done.unknown_reasons.orders > 0 {
        let advice = match terms {
            Terms::Code => " A layout's `values` can say what it is about.",
            Terms::Plain(_) => "",
        };
        let texts = done.unknown_reasons.some.0.iter();
        let texts = Vec::from_iter(texts.map(|text| terms.verbatim(text)));
        lines.push(format!(
            "For {}, the stated reason is not a known one, such as {}, so it rules out no explanation.{advice}",
            counted(done.unknown_reasons.orders, "rejection"),
            listed(&texts, "or")
        ));
    }
    if done.findings[OrderFinding::Unexplained.name()] > 0 {
        lines.push("Unknowns were tried one at a time. Known changes that name no orders were not tried; the timeline lists them.".to_owned());
        if done.replay.account.quotes.is_none() {
            let line =
                "No file of quotes was given, so no other quote near an order's time was tried.";
            lines.push(line.to_owned());
        }
    }
    document.bullets("What is not known", lines);
    let rows = done.depends_on.iter().map(|one| {
        let name = terms.fact(&one.name);
        vec![name, grouped(one.orders), grouped(one.alone)]
    });
    let header = ["Unknown", "Orders it could explain", "Orders only it could"];
    document.table(&header, rows);
}

pub(super) fn add_responses(document: &mut Document, responses: &ResponseCounts) {
    let mut add = |heading: &str, what: &str, unmatched: &Unmatched| {
        if unmatched.orders == 0 {
            return;
        }
        let lead = format!(
            "In {}, the responses for {} {what}. They include {}.",
            responses.file,
            counted(unmatched.orders, "order id"),
            counted(unmatched.rejections, "rejection")
        );
        document.section(heading, [Block::Paragraph(lead)]);
        let rows = unmatched.first.iter().map(|response| {
            let reason = response.reason.as_deref().map(quoted).unwrap_or_default();
            let [id, status] = [&response.order_id, &response.status].map(|text| quoted(text));
            vec![response.line.to_string(), id, status, reason]
        });
        document.table(&["Line", "Order id", "Status", "Reason"], rows);
    };
    add(
        "Responses without an order",
        "fit no order",
        &responses.without_an_order,
    );
    add(
        "Responses that fit several orders",
        "fit more than one order, and were given to none",
        &responses.fitting_several_orders,
    );
    let unreadable = counted(responses.unreadable, "response");
    let heading = format!("{unreadable} could not be read");
    document.bullets(heading, responses.first_errors.iter().cloned());
}
