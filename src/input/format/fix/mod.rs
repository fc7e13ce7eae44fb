//! Reads a FIX log as a table of orders, a table of responses, or both.

mod dictionary;
mod message;
mod orders;
mod responses;
mod scan;
mod stream;
mod tag_set;

pub use scan::is_fix;

use super::{Format, Heading, Table};
use crate::error::{Error, Result, quoted};
use crate::history::History;
use crate::input::ledger::{Fate, Ledger, Seen, Subject};
use crate::input::source::{decode, not_read};
use crate::input::{FileNotice, Input};
use crate::layout::{Layout, Names, Purpose, ResponseUse};
use crate::tally::Merge;
use dictionary::{Dictionary, dictionary};
use message::{ExchangeNames, Message};
use orders::{OrderRows, TAG};
use responses::ResponseRows;
use scan::{Habits, Scanned};
use stream::Piece;

const ORDER_TYPES: [&str; 8] = ["D", "G", "AB", "AC", "s", "t", "As", "E"];
const ANSWER_TYPES: [&str; 4] = ["8", "9", "3", "j"];

pub fn heading(purpose: Purpose) -> Result<Heading> {
    let names = match purpose {
        Purpose::Responses => responses::COLUMNS.map(str::to_owned).to_vec(),
        _ => orders::names(dictionary()?, &[35]),
    };
    Ok(Heading {
        names: Names::new(names),
        has_needed_columns: true,
        is_surely_a_header: true,
        ..Heading::default()
    })
}

/// The refusal for FIX that stands inside some other format, or that lacks the start of each message.
pub fn hidden_in(head: &str, format: Format) -> Option<Error> {
    let help = "give the messages alone, one on each line, each from its `8=FIX`";
    let error = if head.contains("8=FIX") {
        not_read(&format!("FIX inside {}", format.name()))
    } else if head.contains("35=D") || head.contains("MsgType") {
        Error::new("this looks like FIX, but no message starts with `8=FIX`")
    } else {
        return None;
    };
    Some(error.with_help(help))
}

pub fn table(
    input: &Input,
    head: &str,
    layout: &Layout,
    responses: ResponseUse,
    history: &History,
) -> Result<Table> {
    let dictionary = dictionary()?;
    let name = &input.name;
    let named = layout.references().into_iter().chain(layout.required());
    let tags =
        crate::list::distinct(named.filter_map(|(_, name)| name.strip_prefix(TAG)?.parse().ok()));
    let has_orders = layout.holds != Purpose::Responses;
    let has_responses = responses == ResponseUse::Needed;
    let rows = || OrderRows::new(name, dictionary, tags.clone(), has_responses);
    let mut log = Log {
        dictionary,
        exchanges: ExchangeNames::new(history),
        orders: has_orders.then(rows),
        reported: (has_orders && has_responses).then(rows),
        responses: has_responses.then(|| ResponseRows::new(name, dictionary)),
        answers: Seen::default(),
        ledger: Ledger::default(),
    };
    let habits = Habits {
        counted: &dictionary.counted,
        has_checksums: scan::has_checksums(head),
    };
    stream::each_piece(input, &habits, &mut |piece, line| log.take(piece, line))?;
    if !habits.has_checksums {
        log.ledger.notes.push("No message has a checksum, so one that was cut short between two fields cannot be told.".into());
    }
    log.table()
}

struct Log<'a> {
    dictionary: &'static Dictionary,
    exchanges: ExchangeNames<'a>,
    orders: Option<OrderRows>,
    /// The orders as their reports give them, for as long as the log has none of its own.
    reported: Option<OrderRows>,
    responses: Option<ResponseRows>,
    /// The messages that went to `responses`.
    answers: Seen,
    ledger: Ledger,
}

impl Log<'_> {
    fn take(&mut self, piece: Piece<'_>, line: u64) -> Result<()> {
        match (piece, &mut self.orders) {
            (Piece::Message(scanned), _) => self.take_message(scanned, line),
            (Piece::Fragment(text), Some(orders)) => {
                self.reported = None;
                orders.push_fragment(text, line)
            }
            _ => self.pass_over(Subject::Line, "no FIX message", line),
        }
    }

    fn pass_over(&mut self, subject: Subject, why: impl Into<String>, line: u64) -> Result<()> {
        self.ledger
            .count(subject, Fate::passed(why), Seen::at(line));
        Ok(())
    }

    fn take_message(&mut self, scanned: &Scanned<'_>, line: u64) -> Result<()> {
        let mut fields = scanned.fields.iter();
        let kind = fields.find(|(tag, value)| *tag == 35 && !value.is_empty());
        let kind = kind.map(|(_, value)| decode(value));
        let Some(kind) = kind.filter(|kind| !ORDER_TYPES.contains(&kind.as_ref())) else {
            return self.take_order(Message::new(scanned), line);
        };
        if let Some(responses) = &mut self.responses {
            let mut message = Message::new(scanned);
            let exchanges = &mut self.exchanges;
            let mut is_exchange = |tag| message.peek(tag).is_some_and(|name| exchanges.has(name));
            // Some copies keep the order's own sender and target.
            if ANSWER_TYPES.contains(&kind.as_ref()) && (!is_exchange(56) || is_exchange(49)) {
                message.turn_round();
            }
            if responses.push(&message, line, exchanges)? {
                self.answers.merge(Seen::at(line));
                if let Some(orders) = &mut self.reported
                    && responses.gives_an_order(&message)
                {
                    if responses.is_about_a_request(&message) {
                        message.take_earlier_id();
                    }
                    if !orders.has_order_of(&message) {
                        orders.push(message, Message::new(scanned).text(), line, exchanges)?;
                    }
                }
                return Ok(());
            }
        }
        let name = self.dictionary.messages.get(kind.as_ref()).cloned();
        let why = name.unwrap_or_else(|| format!("of the type {}", quoted(&kind)));
        self.pass_over(Subject::Message, why, line)
    }

    fn take_order(&mut self, message: Message<'_>, line: u64) -> Result<()> {
        self.reported = None;
        if let Some(responses) = &mut self.responses {
            responses.see_order(&message);
        }
        match &mut self.orders {
            None => self.pass_over(Subject::Message, "an order", line),
            Some(orders) if orders.is_sent_again(&message) => {
                self.pass_over(Subject::Message, "an order sent again", line)
            }
            Some(orders) => {
                let text = message.text();
                orders.push(message, text, line, &mut self.exchanges)
            }
        }
    }

    fn table(mut self) -> Result<Table> {
        let reported = self.reported.filter(|orders| orders.count > 0);
        let is_drop_copy = reported.is_some();
        let Some(orders) = reported.or(self.orders) else {
            let nothing = || Error::new("the log is read for nothing");
            return self.responses.ok_or_else(nothing)?.table(self.ledger);
        };
        if is_drop_copy {
            self.answers.count -= orders.count;
            self.ledger.notices.push(FileNotice::DropCopy);
        }
        self.ledger
            .count(Subject::Message, Fate::used("a response"), self.answers);
        let sampled = |rows: ResponseRows| rows.table(Ledger::default())?.sampled().map(Box::new);
        Ok(Table {
            responses: self.responses.map(sampled).transpose()?,
            is_drop_copy,
            ..orders.table(self.ledger)?
        })
    }
}
