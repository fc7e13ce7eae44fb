//! What a pass of `reconcile` does with each order.

use std::sync::OnceLock;
use std::time::Duration;

use foldhash::HashMap;

use super::case::{Case, Wanted};
use super::events::Events;
use super::finding::{Found, OrderFinding, RunFacts};
use super::join::JoinedResponses;
use super::nearby::Nearby;
use super::order_index::OrderKey;
use super::response::{OrderResponses, Response};
use super::scope::Scopes;
use super::tally::{FindingTally, ShownOrder};
use crate::batch::columns::{Column, Content, Reconciled};
use crate::batch::pass::Task;
use crate::batch::quote_book::{QuoteRequest, TimeKey};
use crate::batch::replay::{Decide, ReplayTally};
use crate::batch::row::{Cells, OrderRow};
use crate::batch::sink::RowWriter;
use crate::batch::{Batch, Rules};
use crate::error::Result;
use crate::evaluate::{Answer, Engine};
use crate::fact::FactSet;
use crate::input::{Fault, StatusCell};
use crate::layout::{Field, ResponseWords, Status, Topics};
use crate::ruleset::{Effect, Outcome};
use crate::tally::{Merge, tally};

pub struct Reconcile<'a> {
    engine: &'a Engine,
    decide: Decide<'a>,
    responses: Option<&'a JoinedResponses>,
    events: Option<Events>,
    /// Whether a row's own status is a broker's, and whether that of `responses` is.
    rows_are_brokers: bool,
    responses_are_brokers: bool,
    words: &'a ResponseWords,
    topics: Topics<'a>,
    scopes: Scopes<'a>,
    settled: FactSet,
    window: Duration,
    /// Known after the first pass, if there are quotes.
    pub nearby: OnceLock<Nearby>,
}

tally! {
    #[derive(Default)]
    pub struct ReconcileTally<'a> {
        pub decided: ReplayTally<'a>,
        pub found: FindingTally<'a>,
        topics: TopicCache<'a>,
    }
}

/// A file repeats a few reasons.
#[derive(Default)]
struct TopicCache<'a>(HashMap<String, Vec<&'a str>>);

impl Merge for TopicCache<'_> {
    fn merge(&mut self, _: Self) {}
}

impl<'a> TopicCache<'a> {
    fn of(&mut self, reason: Option<&str>, topics: &Topics<'a>) -> &[&'a str] {
        const MOST: usize = 1_000;
        let Some(reason) = reason else { return &[] };
        if !self.0.contains_key(reason) {
            if self.0.len() >= MOST {
                self.0.clear();
            }
            self.0.insert(reason.to_owned(), topics.of(reason));
        }
        &self.0[reason]
    }
}

impl<'a> Reconcile<'a> {
    pub fn new(
        batch: &'a Batch<'_>,
        rules: &'a Rules,
        responses: Option<&'a JoinedResponses>,
        responses_are_brokers: bool,
    ) -> Result<Self> {
        let engine = batch.engine;
        let orders = &batch.orders;
        let words = ResponseWords::get()?;
        let named = engine
            .history
            .filings
            .iter()
            .flat_map(|filing| filing.ruleset.reasons_named());
        Ok(Self {
            engine,
            decide: Decide::new(engine, rules),
            responses,
            events: Events::find(batch)?,
            rows_are_brokers: orders.file.layout.brokers_status,
            responses_are_brokers,
            words,
            topics: Topics::new(words, named),
            scopes: Scopes::new(&engine.history),
            // A report may leave out what its order said.
            settled: if orders.table.is_drop_copy {
                FactSet::EMPTY
            } else {
                orders.plan.empty_is_default
            },
            window: batch.options.quote_window,
            nearby: OnceLock::new(),
        })
    }

    /// The row's own status counts as one more response. Fails for a row that only adds a status to an order.
    #[inline]
    fn responses_to<'r>(
        &'r self,
        row: &OrderRow,
        cells: Cells<'r, '_>,
        cache: &mut TopicCache<'a>,
    ) -> Result<OrderResponses<'r>, Fault> {
        let fields = cells.fields;
        let record = cells.mapped;
        let mut responses = OrderResponses::default();
        match row.status {
            StatusCell::Nothing => {}
            StatusCell::Unknown => responses.unknown = Some(fields.cell(record, Field::Status)),
            StatusCell::Status(status) => {
                responses.statuses = responses.statuses.with(status);
                responses.reason = status
                    .may_have_a_reason()
                    .then(|| fields.reject_reason(record))
                    .flatten();
            }
        }
        responses.is_brokers = self.rows_are_brokers;
        if (self.responses.is_some() || self.events.is_some())
            && let Some(id) = fields.order_id(record)
        {
            let key = OrderKey::new(id, fields.members(record), row.exchange, row.moment);
            if let Some(events) = &self.events {
                responses = responses.with(events.of(&key, fields, record)?.unwrap_or_default());
            }
            let joined = self
                .responses
                .map(|responses| responses.to(&key))
                .unwrap_or_default();
            responses = responses.with(joined);
            if joined.statuses.response().is_some() {
                responses.is_brokers = self.responses_are_brokers;
            }
        }
        let is_about_a_request =
            |topic: &&str| self.words.about_a_request.iter().any(|own| own == topic);
        if responses.statuses.is_contradictory()
            && cache
                .of(responses.reason, &self.topics)
                .iter()
                .any(is_about_a_request)
        {
            (responses.statuses, responses.reason) =
                (responses.statuses.without(Status::Rejected), None);
        }
        Ok(responses)
    }

    #[inline]
    fn case<'r>(
        &'r self,
        row: &'r OrderRow,
        answer: Answer<'a>,
        responses: OrderResponses<'r>,
        cache: &'r mut TopicCache<'a>,
    ) -> Option<Case<'a, 'r>> {
        let response = responses.statuses.response()?;
        let topics = cache.of(
            responses.reason.filter(|_| response != Response::Accepted),
            &self.topics,
        );
        let wanted = match response {
            Response::Accepted => Wanted::LessThan(Effect::Cancel),
            Response::Rejected => Wanted::Stop,
            Response::Cancelled => Wanted::by_a_cancel(
                responses,
                topics,
                &row.order,
                &self.engine.history.schema,
                self.words,
            ),
        };
        Some(Case {
            engine: self.engine,
            scopes: &self.scopes,
            row,
            answer,
            responses,
            response,
            wanted,
            topics,
            words: self.words,
        })
    }

    fn shown(
        &self,
        row: &OrderRow,
        cells: Cells<'_, '_>,
        responses: OrderResponses<'_>,
        found: &Found<'_>,
    ) -> ShownOrder {
        ShownOrder {
            response: responses.statuses.response(),
            reason: responses.reason.map(str::to_owned),
            explanation: found.explanation.clone(),
            ..ShownOrder::of(&self.engine.history.schema, row, cells)
        }
    }
}

impl<'a> Task for &'a Reconcile<'a> {
    type Tally = ReconcileTally<'a>;
    const COLUMNS: &'static [Column] = Decide::COLUMNS;
    const LAST_COLUMNS: &'static [Column] = &[
        ("response", Content::Response),
        ("finding", Content::Finding),
        ("depends_on", Content::DependsOn),
        ("explanation", Content::Explanation),
    ];

    #[inline]
    fn take(
        &self,
        tally: &mut ReconcileTally<'a>,
        row: &OrderRow,
        cells: Cells<'_, '_>,
        out: Option<&mut RowWriter<'_>>,
    ) -> Result<(), Fault> {
        let responses = self.responses_to(row, cells, &mut tally.topics)?;
        let (answer, notices) = self.decide.count(&mut tally.decided, row, 1)?;
        let response = responses.statuses.response();
        let counts = &mut tally.found;
        let nearby = || self.nearby.get()?.around(row.series, row.moment);
        let quotes = || nearby().unwrap_or_default();
        let case = self.case(row, answer, responses, &mut tally.topics);
        let found = match &case {
            Some(case) => case.found(&RunFacts {
                settled: self.settled,
                window: self.window,
                quotes: &quotes,
            }),
            None => Found::without_response(responses),
        };
        counts.count(&found, response, row.moment.map(|moment| moment.day));
        let listed = match &case {
            Some(case)
                if found.finding == OrderFinding::Unexplained && case.wanted == Wanted::Stop =>
            {
                Some(&mut counts.unexplained_stops)
            }
            _ if found.finding == OrderFinding::Unexplained => {
                Some(&mut counts.unexplained_entries)
            }
            _ if matches!(
                found.finding,
                OrderFinding::Possible | OrderFinding::BasisDiffers
            ) =>
            {
                Some(&mut counts.in_doubt)
            }
            _ => responses
                .statuses
                .is_contradictory()
                .then_some(&mut counts.contradictory),
        };
        if let Some(listed) = listed {
            listed.add(cells.record.line, || {
                self.shown(row, cells, responses, &found)
            });
        }
        counts.has_reasons |= responses.reason.is_some();
        if let Some(text) = responses.unknown {
            counts.unknown_statuses.add(text);
        }
        if let Some(reason) = responses.reason.filter(|_| {
            case.as_ref()
                .is_some_and(|case| case.topics.is_empty() && case.response == Response::Rejected)
        }) {
            counts.unknown_reasons.add(reason);
        }
        if let Some(out) = out {
            let cells_added = Reconciled {
                response: response.map_or("", Response::name),
                finding: found.finding.name(),
                depends_on: &found.depends_on,
                explanation: &found.explanation,
            };
            out.decided(cells, row, &[answer], notices, &cells_added);
        }
        Ok(())
    }
}

/// A pass that only lists the orders which another quote could explain.
pub struct Disagreements<'a>(pub &'a Reconcile<'a>);

tally! {
    #[derive(Default)]
    pub struct DisagreementTally<'a> {
        pub orders: Vec<QuoteRequest>,
        topics: TopicCache<'a>,
    }
}

impl<'a> Task for Disagreements<'a> {
    type Tally = DisagreementTally<'a>;
    const COLUMNS: &'static [Column] = &[];

    fn take(
        &self,
        tally: &mut DisagreementTally<'a>,
        row: &OrderRow,
        cells: Cells<'_, '_>,
        _: Option<&mut RowWriter<'_>>,
    ) -> Result<(), Fault> {
        let task = self.0;
        let answer = task.decide.answer(row)?;
        let responses = task.responses_to(row, cells, &mut tally.topics)?;
        let case = task.case(row, answer, responses, &mut tally.topics);
        let is_open = |case: &Case<'_, '_>| {
            case.wanted != Wanted::Stop && answer.decision.outcome == Outcome::Undetermined
        };
        if case.is_some_and(|case| !case.agrees() && !case.is_out_of_scope() && !is_open(&case)) {
            let timed = row.moment.filter(|moment| moment.instant.is_some());
            let request = || Some((row.series?, timed?.day, TimeKey::of(timed?)));
            tally.orders.extend(request());
        }
        Ok(())
    }
}
