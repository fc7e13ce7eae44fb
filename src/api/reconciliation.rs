use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Notice, OrderFinding, Report, Reported, ShownOrder, Summary};
use crate::batch;
use crate::error::Result;
use crate::evaluate::Engine;
use crate::render::view;

/// How a file's orders fared at the exchange, beside what the rules say. The report has the rest.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reconciliation {
    /// The orders that got a decision, by finding. A finding that none has is left out.
    pub findings: BTreeMap<OrderFinding, u64>,
    /// The first 1,000 unexplained orders that the exchange stopped.
    pub unexplained_stops: Vec<ShownOrder>,
    /// The first 1,000 unexplained orders that it let in.
    pub unexplained_entries: Vec<ShownOrder>,
    /// The first 1,000 orders whose responses contradict each other.
    pub contradictory: Vec<ShownOrder>,
    /// The orders that each unknown could explain.
    pub depends_on: BTreeMap<String, u64>,
    /// The fact that would settle the most orders, if it were given.
    pub most_useful_fact: Option<String>,
    /// The order ids whose responses fit no order, or several.
    pub stray_responses: u64,
    /// The responses that could not be read, and the orders that have a status which is not known.
    pub unreadable_responses: u64,
    /// What the rules make of the rows, and every warning.
    pub summary: Summary,
}

impl Reconciliation {
    /// Everything that qualifies the results, the gravest first.
    pub fn notices(&self) -> &[Notice] {
        self.summary.notices()
    }

    pub(super) fn of(done: batch::Reconciliation, engine: Arc<Engine>) -> Result<Reported<Self>> {
        let printed = view::reconcile::report(&engine.history.schema, &done)?;
        let kept = done.clone();
        let memo = move || view::memo::of_reconciliation(&engine.history, &kept);
        let report = Report::new(printed).with_memo(memo);
        let count = |finding: OrderFinding| (finding, done.findings[finding.name()]);
        let mut findings = BTreeMap::from(OrderFinding::ALL.map(count));
        findings.retain(|_, count| *count > 0);
        let depends_on = done.depends_on.into_iter();
        let responses = done.responses.unwrap_or_default();
        Ok(report.of(Self {
            findings,
            summary: Summary::from_replay(&done.replay),
            unexplained_stops: done.unexplained_stops.first.0,
            unexplained_entries: done.unexplained_entries.first.0,
            contradictory: done.contradictory.first.0,
            depends_on: depends_on.map(|one| (one.name, one.orders)).collect(),
            most_useful_fact: done.most_useful_fact,
            stray_responses: responses.without_an_order.orders
                + responses.fitting_several_orders.orders,
            unreadable_responses: responses.unreadable + done.unknown_statuses.orders,
        }))
    }
}
