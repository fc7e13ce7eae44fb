//! What a pass of `reconcile` does with each order.

use std::sync::OnceLock;

use foldhash::HashMap;

use super::case::{Case, RunFacts, Wanted};
use super::events::Events;
use super::finding::{Found, OrderFinding, find};
use super::join::JoinedResponses;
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
use crate::evaluate::Answer;
use crate::fact::FactSet;
use crate::input::{Fault, StatusCell};
use crate::layout::{Field, ResponseWords, Status, Topics};
use crate::ruleset::{Effect, Outcome};
use crate::tally::{Merge, tally};

pub struct Reconcile<'a> {
    pub run: RunFacts<'a>,
    decide: Decide<'a>,
    responses: Option<&'a JoinedResponses>,
    events: Option<Events>,
    /// Whether a row's own status is a broker's.
    rows_are_brokers: bool,
    topics: Topics<'a>,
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
    ) -> Result<Self> {
        let engine = batch.engine;
        let orders = &batch.orders;
        let words = ResponseWords::get()?;
        let filings = engine.history.rulesets.iter();
        let named = filings.flat_map(|filing| filing.ruleset.reasons_named());
        Ok(Self {
            run: RunFacts {
                engine,
                scopes: Scopes::new(&engine.history),
                words,
                // A report may leave out what its order said.
                settled: match orders.table.is_drop_copy {
                    true => FactSet::EMPTY,
                    false => orders.plan.empty_is_default,
                },
                window: batch.options.quote_window,
                nearby: OnceLock::new(),
            },
            decide: Decide::new(engine, rules),
            responses,
            events: Events::find(batch)?,
            rows_are_brokers: orders.file.layout.brokers_status,
            topics: Topics::new(words, named),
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
                if status.may_have_a_reason() {
                    responses.reason = fields.reject_reason(record);
                }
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
            if let Some(all) = self.responses {
                let joined = all.to(&key);
                responses = responses.with(joined);
                if joined.statuses.response().is_some() {
                    responses.is_brokers = all.are_brokers;
                }
            }
        }
        if responses.statuses.is_contradictory() {
            let topics = cache.of(responses.reason, &self.topics);
            let about_a_request = &self.run.words.about_a_request;
            if about_a_request.iter().any(|own| topics.contains(&&**own)) {
                responses.statuses = responses.statuses.without(Status::Rejected);
                responses.reason = None;
            }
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
        let reason = responses.reason.filter(|_| response != Response::Accepted);
        let topics = cache.of(reason, &self.topics);
        let run = &self.run;
        let wanted = match response {
            Response::Accepted => Wanted::LessThan(Effect::Cancel),
            Response::Rejected => Wanted::Stop,
            Response::Cancelled => run.wanted_by_cancel(responses.statuses, topics, &row.order),
        };
        Some(Case {
            run,
            row,
            answer,
            responses,
            response,
            wanted,
            topics,
        })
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
        let case = self.case(row, answer, responses, &mut tally.topics);
        let found = match &case {
            Some(case) => find(case),
            None => Found::without_response(responses),
        };
        counts.count(&found, response, row.moment.map(|moment| moment.day));
        let is_stop = case.as_ref().is_some_and(Case::is_stop);
        let listed = match found.finding {
            OrderFinding::Unexplained if is_stop => Some(&mut counts.unexplained_stops),
            OrderFinding::Unexplained => Some(&mut counts.unexplained_entries),
            OrderFinding::Possible | OrderFinding::BasisDiffers => Some(&mut counts.in_doubt),
            _ if responses.statuses.is_contradictory() => Some(&mut counts.contradictory),
            _ => None,
        };
        if let Some(listed) = listed {
            listed.add(cells.record.line, || ShownOrder {
                response,
                reason: responses.reason.map(str::to_owned),
                explanation: found.explanation.clone(),
                ..ShownOrder::of(&self.run.engine.history.schema, row, cells)
            });
        }
        counts.has_reasons |= responses.reason.is_some();
        if let Some(text) = responses.unknown {
            counts.unknown_statuses.add(text);
        }
        if let Some(reason) = responses.reason
            && response == Some(Response::Rejected)
            && case.is_some_and(|case| case.topics.is_empty())
        {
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
        let is_undetermined = answer.decision.outcome == Outcome::Undetermined;
        if let Some(case) = case
            && !case.agrees()
            && !case.is_out_of_scope()
            && (case.is_stop() || !is_undetermined)
            && let Some((series, moment)) = row.series.zip(row.moment)
            && moment.instant.is_some()
        {
            tally.orders.push((series, moment.day, TimeKey::of(moment)));
        }
        Ok(())
    }
}
