//! The memo on which of an exchange's responses the rules explain.

use super::frame;
use crate::batch::{OrderFinding, Reconciliation};
use crate::history::History;
use crate::render::view::{Terms, batch, reconcile, show, timeline};
use crate::render::{Block, Document};
use crate::ruleset::Flag;
use crate::words::{counted, listed};

pub fn of_reconciliation(history: &History, done: &Reconciliation) -> Document {
    let terms = Terms::Plain(&history.schema);
    let account = &done.replay.account;
    let dated = match done.days {
        Some([only, last]) if only == last => format!(", dated {only}"),
        Some([first, last]) => format!(", dated {first} to {last}"),
        None => String::new(),
    };
    let versions: Vec<&String> = done.replay.rulesets.keys().collect();
    let applied = match versions.is_empty() {
        true => String::new(),
        false => format!(
            " They are put to {}, on the {} basis.",
            listed(&versions, "or"),
            done.replay.basis
        ),
    };
    let question = format!(
        "Do the modelled rules explain what became of the {} examined{dated}?{applied}",
        counted(account.orders, "order")
    );

    let mut points: Vec<String> = OrderFinding::ALL
        .into_iter()
        .filter_map(|finding| point(done, finding))
        .collect();
    let flagged = [
        (
            Flag::BasisDiffers,
            format!(
                "the outcome is another on the {} basis",
                done.replay.basis.other()
            ),
        ),
        (
            Flag::DateUncertain,
            "the outcome turns on a date that is uncertain".to_owned(),
        ),
    ];
    points.extend(flagged.into_iter().filter_map(|(flag, doubt)| {
        let orders = counted(done.replay.flags.get(flag.name())?, "order");
        Some(format!(
            "For {orders}, whatever the finding, {doubt}. “Dates” below has the evidence."
        ))
    }));
    points.extend(frame::doubts(account));
    let mut document = frame::begin(
        "orders, and what the exchange did with them",
        question,
        reconcile::headline(done) + ".",
    );
    frame::add_points(&mut document, points);
    let cited = history
        .in_order()
        .into_iter()
        .filter(|filing| versions.contains(&&filing.name));
    let chains = cited
        .clone()
        .flat_map(|filing| history.chain(filing.version));
    frame::add_disclaimer(&mut document, chains.map(|id| &history.rulesets[id]));

    document.warn_reader(&account.notices);
    reconcile::add_unexplained(&mut document, done, &history.schema);
    reconcile::add_orders(
        &mut document,
        "Orders that would agree only on something unknown, or on the other basis",
        &done.in_doubt,
        &history.schema,
    );
    if account.orders > 0 {
        document.section(
            "The findings",
            [Block::Paragraph(
                "The orders, by response, paragraph and day:".to_owned(),
            )],
        );
    }
    reconcile::add_counts(&mut document, done);
    reconcile::add_unknowns(&mut document, done, terms);
    reconcile::add_contradictory(&mut document, done, &history.schema);
    batch::add_decision_notices(
        &mut document,
        &done.replay.account,
        &done.replay.caveats,
        terms,
    );
    document.bullets("Dates", cited.clone().filter_map(timeline::in_words));
    document.section("Sources", cited.filter_map(show::sources));
    frame::finish(document, history, Some(account), |document| {
        if let Some(responses) = &done.responses {
            reconcile::add_responses(document, responses);
        }
    })
}

fn point(done: &Reconciliation, finding: OrderFinding) -> Option<String> {
    let orders = counted(
        Some(done.findings[finding.name()]).filter(|count| *count > 0)?,
        "order",
    );
    let meaning = match finding {
        OrderFinding::Unexplained => {
            let entered = "that it did not refuse, though a modelled rule stops such an order";
            let kinds = batch::nonzero([
                ("that the exchange stopped", done.unexplained_stops.orders),
                (entered, done.unexplained_entries.orders),
            ]);
            format!(
                "nothing that we know of explains the response: {}. {}",
                kinds.join(", and "),
                reconcile::UNEXPLAINED
            )
        }
        OrderFinding::Possible => {
            "one thing that is not known would explain the response".to_owned()
        }
        OrderFinding::BasisDiffers => format!(
            "the response agrees with the rules only on the {} basis",
            done.replay.basis.other()
        ),
        OrderFinding::Agrees => {
            "the rules and the exchange both stop the order, or both let it in".to_owned()
        }
        OrderFinding::OutOfScope => {
            "the stated reason is one that the exchange's rulesets do not model".to_owned()
        }
        OrderFinding::NoResponse => "nothing shows what the exchange did".to_owned(),
    };
    Some(format!("For {orders} (“{}”), {meaning}.", finding.name()))
}
