//! The memo on which of an exchange's responses the rules explain.

use super::frame;
use crate::batch::{OrderFinding, Reconciliation};
use crate::history::History;
use crate::render::Document;
use crate::render::view::reconcile::{self, UNEXPLAINED};
use crate::render::view::{Terms, batch, show, timeline};
use crate::ruleset::Flag;
use crate::words::{counted, listed};

pub fn of_reconciliation(history: &History, done: &Reconciliation) -> Document {
    let terms = Terms::Plain(&history.schema);
    let account = &done.replay.account;
    let basis = done.replay.basis;
    let dated = match done.days {
        Some([only, last]) if only == last => format!(", dated {only}"),
        Some([first, last]) => format!(", dated {first} to {last}"),
        None => String::new(),
    };
    let versions: Vec<&String> = done.replay.rulesets.keys().collect();
    let orders = counted(account.orders, "order");
    let mut question =
        format!("Do the modelled rules explain what became of the {orders} examined{dated}?");
    if !versions.is_empty() {
        let versions = listed(&versions, "or");
        question += &format!(" They are put to {versions}, on the {basis} basis.");
    }

    let findings = OrderFinding::ALL.into_iter();
    let mut points = Vec::from_iter(findings.filter_map(|finding| point(done, finding)));
    let on_other_basis = format!("the outcome is another on the {} basis", basis.other());
    let on_date = "the outcome turns on a date that is uncertain";
    for (flag, doubt) in [
        (Flag::BasisDiffers, on_other_basis.as_str()),
        (Flag::DateUncertain, on_date),
    ] {
        if let Some(orders) = done.replay.flags.get(flag.name()) {
            let orders = counted(orders, "order");
            points.push(format!(
                "For {orders}, whatever the finding, {doubt}. “Dates” below has the evidence."
            ));
        }
    }
    points.extend(frame::doubts(account));
    let mut document = frame::begin(
        "orders, and what the exchange did with them",
        question,
        reconcile::headline(done) + ".",
    );
    frame::add_points(&mut document, points);
    let filings = history.in_order().into_iter();
    let cited = filings.filter(|filing| versions.contains(&&filing.name));
    let chains = cited.clone().flat_map(|own| history.chain(own.version));
    frame::add_disclaimer(&mut document, chains.map(|id| &history.rulesets[id]));

    document.warn_reader(&account.notices);
    reconcile::add_unexplained(&mut document, done, &history.schema);
    let heading = "Orders that would agree only on something unknown, or on the other basis";
    reconcile::add_orders(&mut document, heading, &done.in_doubt, &history.schema);
    if account.orders > 0 {
        document.heading("The findings");
        document.paragraph("The orders, by response, paragraph and day:");
    }
    reconcile::add_counts(&mut document, done);
    reconcile::add_unknowns(&mut document, done, terms);
    reconcile::add_contradictory(&mut document, done, &history.schema);
    batch::add_decision_notices(&mut document, account, &done.replay.caveats, terms);
    document.bullets("Dates", cited.clone().filter_map(timeline::in_words));
    document.section("Sources", cited.filter_map(show::sources));
    frame::finish(document, history, Some(account), |document| {
        if let Some(responses) = &done.responses {
            reconcile::add_responses(document, responses);
        }
    })
}

fn point(done: &Reconciliation, finding: OrderFinding) -> Option<String> {
    let count = done.findings[finding.name()];
    let orders = (count > 0).then(|| counted(count, "order"))?;
    let meaning = match finding {
        OrderFinding::Unexplained => {
            let entered = "that it did not refuse, though a modelled rule stops such an order";
            let kinds = batch::nonzero([
                ("that the exchange stopped", done.unexplained_stops.orders),
                (entered, done.unexplained_entries.orders),
            ]);
            let kinds = kinds.join(", and ");
            format!("nothing that we know of explains the response: {kinds}. {UNEXPLAINED}")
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
