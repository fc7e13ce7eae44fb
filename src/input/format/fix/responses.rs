//! Makes a row of each message that says what became of an order.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::dictionary::{Dictionary, read};
use super::message::{CUT_SHORT, ExchangeNames, Message};
use crate::error::Result;
use crate::input::Fault;
use crate::input::format::spool::Spool;
use crate::input::format::{Format, Table};
use crate::input::ledger::{Fate, Ledger, Seen, Subject};
use crate::layout::Status;
use crate::tally::Merge;

pub const COLUMNS: [&str; 8] = [
    "timestamp",
    "order_id",
    "mpid",
    "session",
    "status",
    "reject_reason",
    "exchange",
    "filled_quantity",
];
/// This separator cannot stand in a value.
const SOH: char = '\u{1}';

pub struct ResponseRows {
    dictionary: &'static Dictionary,
    spool: Spool,

    /// Where each order's id and member start in `names`, by a hash of its session, date and sequence number.
    by_sequence: HashMap<u64, usize>,
    names: String,
    /// Rejections of a sequence number that had not been seen.
    early: Vec<(Option<u64>, [String; 8], u64)>,
}

fn sequence_key(message: &Message<'_>, number: u32) -> Option<u64> {
    let session = (message.peek(49), message.peek(56), message.date());
    Some(FixedState::default().hash_one((session, message.peek(number)?)))
}

impl ResponseRows {
    pub fn new(name: &str, dictionary: &'static Dictionary) -> Self {
        Self {
            dictionary,
            spool: Spool::new(name),

            by_sequence: HashMap::default(),
            names: String::new(),
            early: Vec::new(),
        }
    }

    /// A rejection of a message names it only by its sequence number.
    pub fn see_order(&mut self, order: &Message<'_>) {
        if let Some((key, id)) = sequence_key(order, 34).zip(order.peek(11)) {
            self.by_sequence.insert(key, self.names.len());
            for name in [id, order.peek(50).unwrap_or_default()] {
                self.names.push_str(name);
                self.names.push(SOH);
            }
        }
    }

    fn read(&self, column: &str, message: &Message<'_>) -> Option<String> {
        read(self.dictionary.responses.get(column)?, message)
    }

    fn has_status(&self, report: &Message<'_>, statuses: &[Status]) -> bool {
        let own = self.read("status", report);
        statuses
            .iter()
            .any(|status| own.as_deref() == Some(status.name()))
    }

    /// Whether a report confirms a request to cancel, whose own id is no order's.
    pub fn is_about_a_request(&self, report: &Message<'_>) -> bool {
        let cancels = [Status::CancelledByExchange, Status::CancelRequested];
        let is_other = |earlier| report.peek(11) != Some(earlier);
        report.peek(41).is_some_and(is_other) && self.has_status(report, &cancels)
    }

    /// Whether a report has its order's own terms. One that is pending may have those of the order that it replaces.
    pub fn gives_an_order(&self, report: &Message<'_>) -> bool {
        report.peek(35) == Some("8")
            && report.peek(54).is_some()
            && !self.has_status(report, &[Status::Pending, Status::CancelRequested])
    }

    /// Returns false for a message that says nothing of an order. Its sender must be the member.
    pub fn push(
        &mut self,
        message: &Message<'_>,
        line: u64,
        exchanges: &mut ExchangeNames<'_>,
    ) -> Result<bool> {
        let named = |status: Status| Some(status.name().to_owned());
        let (id, status) = match message.peek(35) {
            // The report says that a request for a status named no order.
            Some("8")
                if message.peek(103) == Some("5")
                    && (message.peek(20) == Some("3") || message.peek(150) == Some("I")) =>
            {
                return Ok(false);
            }
            Some("8") if self.is_about_a_request(message) => {
                let status = match self.has_status(message, &[Status::CancelledByExchange]) {
                    true => Some("cancelled by sender".to_owned()),
                    false => named(Status::CancelRequested),
                };
                (message.peek(41), status)
            }
            Some("8") => (
                message.peek(11).or(message.peek(41)),
                self.read("status", message),
            ),
            Some("9") if message.peek(434) != Some("1") => {
                (message.peek(11), named(Status::Rejected))
            }
            Some("F") => (message.peek(41), named(Status::CancelRequested)),
            Some("3" | "j") if matches!(message.peek(372), None | Some("D" | "G")) => {
                (message.peek(379), named(Status::Rejected))
            }
            _ => return Ok(false),
        };
        let is_of_a_message = matches!(message.peek(35), Some("3" | "j"));
        let code = self.read("reason_code", message);
        let text = message.get(58).map(str::to_owned);
        let text = text.or_else(|| self.read("reason_without_text", message));
        let parts = code.into_iter().chain(text).filter(|part| !part.is_empty());
        let reason = parts.collect::<Vec<_>>().join(": ");
        let cell = |text: Option<&str>| text.unwrap_or_default().to_owned();
        let cells = [
            message.time().unwrap_or_default(),
            cell(id),
            cell(message.peek(50)),
            cell(message.peek(49)),
            status.unwrap_or_default(),
            reason,
            message.exchange(exchanges).unwrap_or_default(),
            cell(message.get(14)),
        ];
        if is_of_a_message && id.is_none() {
            let key = sequence_key(message, 45);
            if !self.push_by_sequence(key, cells.clone(), line)? {
                self.early.push((key, cells, line));
            }
            return Ok(true);
        }
        let fault = message.is_cut_short.then(|| Fault::error(CUT_SHORT));
        self.push_cells(&cells, fault, line).map(|()| true)
    }

    fn push_by_sequence(
        &mut self,
        key: Option<u64>,
        mut cells: [String; 8],
        line: u64,
    ) -> Result<bool> {
        let Some(start) = key.and_then(|key| self.by_sequence.get(&key)) else {
            return Ok(false);
        };
        for (cell, name) in cells[1..3].iter_mut().zip(self.names[*start..].split(SOH)) {
            name.clone_into(cell);
        }
        self.push_cells(&cells, None, line).map(|()| true)
    }

    fn push_cells(&mut self, cells: &[String], fault: Option<Fault>, line: u64) -> Result<()> {
        self.spool
            .push_texts(line, fault, cells.iter().map(String::as_str))
    }

    pub fn table(mut self, mut ledger: Ledger) -> Result<Table> {
        let mut unplaced = Seen::default();
        for (key, cells, line) in std::mem::take(&mut self.early) {
            if !self.push_by_sequence(key, cells, line)? {
                unplaced.merge(Seen::at(line));
            }
        }
        let fate = Fate::passed("a rejection of a message that is no order in the log");
        ledger.count(Subject::Message, fate, unplaced);
        let names = COLUMNS.map(str::to_owned).to_vec();
        Ok(Table::new(Format::Fix, self.spool.finish()?, names, ledger))
    }
}
