//! `reconcile`: each order's decision beside what the exchange did with it.

mod case;
mod events;
mod finding;
mod join;
mod nearby;
mod order_index;
mod response;
mod scope;
mod tally;
mod task;
mod unknowns;

pub use finding::OrderFinding;
pub use join::{ResponseCounts, Unmatched};
pub use response::Response;
pub use scope::Scope;
pub use tally::{ByFinding, Listed, Reconciliation, ShownOrder};

use super::pass;
use super::sink::Sink;
use super::{Batch, Rules, RunNotice, Summary};
use crate::error::{Error, Result};
use crate::input::{Context, FileReading};
use crate::layout::{Field, Purpose, ResponseUse, Status};
use crate::setting::{Setting, SettingValue, phrase};

use join::JoinedResponses;
use nearby::Nearby;

use task::{Disagreements, Reconcile};

pub fn reconcile(
    mut batch: Batch<'_>,
    rules: &Rules,
    sink: Option<Sink<'_>>,
) -> Result<Reconciliation> {
    let file = open_responses(&mut batch)?;
    let responses = file.map(|file| JoinedResponses::join(&batch, &file));
    let responses = responses.transpose()?;
    let task = Reconcile::new(&batch, rules, responses.as_ref())?;
    if let Some(joined) = &batch.quotes {
        let (_, open) = pass::run(&batch, &Disagreements(&task), None, false)?;
        let nearby = Nearby::find(&batch, joined, open.orders)?;
        task.run.nearby.get_or_init(|| nearby);
    }
    let (mut account, tally) = pass::run(&batch, &&task, sink, true)?;
    if let Some(responses) = &responses {
        for notice in &responses.file.notices {
            account.add_warning(notice.clone());
        }
        account.files.insert(1, responses.file.clone());
    }
    let history = &batch.engine.history;
    let summary = Summary::new(history, rules, account, tally.decided);
    let counts = responses.as_ref().map(|all| all.counts.clone());
    let mut done = tally.found.total(history, counts, summary);
    let is_brokers = responses.as_ref().is_some_and(|all| all.are_brokers)
        || (batch.orders.file.layout.brokers_status && batch.orders.plan.has(Field::Status));
    for notice in notices(&done, is_brokers).into_iter().flatten() {
        done.replay.account.warn(notice);
    }
    Ok(done)
}

/// `None` where each order's own row has its status.
fn open_responses<'a>(batch: &mut Batch<'a>) -> Result<Option<FileReading<'a>>> {
    let context = Context {
        timezone: Some(batch.orders.notation.zone),
        responses: ResponseUse::Needed,
        ..Context::default()
    };
    let responses = || Setting::named("responses");
    let own = batch.orders.take_responses(context)?;
    let orders = &batch.orders;
    let file = match (&batch.options.responses, own) {
        (Some(_), Some(own)) if has_a_response(&own) => {
            let name = orders.table.name();
            let cause = format!("{name} has responses of its own, and one file of them is read");
            let help = phrase!["leave out ", responses(), ", or join the two logs into one"];
            return Err(Error::new(cause).with_help(help).at_setting(responses()));
        }
        (Some((input, read)), _) => {
            let context = Context {
                timezone: batch.options.read.timezone,
                ..context
            };
            let file = FileReading::open(input, Purpose::Responses, read, context, orders.history);
            Some(file?)
        }
        (None, own) => own,
    };
    let of_trades = ". For a file of trades, a layout can say `status: { value: filled }`";
    let advice = phrase![responses().with(SettingValue::AnyFile), of_trades];
    let (needed, otherwise) = match file {
        Some(_) => (Field::OrderId, None),
        None => (Field::Status, Some(advice)),
    };
    if !orders.plan.has(needed) && !orders.has_no_columns() {
        return Err(orders.refusal(orders.lacks(needed.name(&orders.history.schema), otherwise)));
    }
    Ok(file)
}

/// Requests to cancel are listed among a log's responses, and are none.
fn has_a_response(file: &FileReading<'_>) -> bool {
    let columns = file.plan.columns(|field| field == Field::Status);
    let mut statuses = columns
        .into_iter()
        .flat_map(|column| file.table.sample.values(column));
    statuses.any(|status| status != Status::CancelRequested.name())
}

fn notices(done: &Reconciliation, is_brokers: bool) -> [Option<RunNotice>; 6] {
    let any = |orders: u64| Some(orders).filter(|orders| *orders > 0);
    let count = |of: fn(&ResponseCounts) -> u64| done.responses.as_ref().map(of).and_then(any);
    let examples = done.unknown_statuses.some.0.clone();
    let has_rejections = done.by_response.contains_key(Response::Rejected.name());
    let unanswered = done.findings[OrderFinding::NoResponse.name()];
    let are_unmatched = unanswered * 2 > done.replay.account.orders
        && count(|all| all.without_an_order.orders).is_some();
    [
        is_brokers.then_some(RunNotice::BrokersStatus),
        any(done.unknown_statuses.orders)
            .map(|orders| RunNotice::UnknownStatuses { orders, examples }),
        (has_rejections && !done.has_reasons).then_some(RunNotice::NoReasons),
        count(|all| all.repeated_ids).map(RunNotice::RepeatedIds),
        count(|all| all.distant_rejections).map(RunNotice::DistantRejections),
        are_unmatched.then_some(RunNotice::ResponsesUnmatched),
    ]
}
