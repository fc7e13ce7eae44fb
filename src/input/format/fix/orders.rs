//! Makes a row of each order.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::FixedState;
use indexmap::IndexSet;

use super::dictionary::{Dictionary, read};
use super::message::{ExchangeNames, Message};
use super::tag_set::TagSet;
use crate::error::Result;
use crate::input::format::spool::Spool;
use crate::input::format::{Format, Table};
use crate::input::ledger::{Fate, Ledger, Subject};
use crate::input::{Fault, FileNotice};
use crate::layout::RowKind;

/// Before a number, names a tag as a column.
pub const TAG: &str = "tag ";
/// How many orders are remembered for the replacements that do not repeat their series, unless all must be.
const REMEMBERED: usize = 200_000;
const MULTI_LEG: &str = "MLEG";
const SERIES_TAGS: [u32; 9] = [48, 55, 167, 200, 201, 202, 205, 461, 541];

pub struct OrderRows {
    dictionary: &'static Dictionary,
    /// The tags that the layout names.
    tags: Vec<u32>,
    spool: Spool,

    pub count: u64,
    /// The tags that orders have, and those of them that were looked at.
    seen: TagSet,
    read: TagSet,
    remembers_all: bool,
    two_exchanges: Option<FileNotice>,
    /// By a hash of the sender and an id.
    earlier: HashMap<u64, Earlier>,
    series: IndexSet<Vec<(u32, String)>, foldhash::fast::RandomState>,
}

#[derive(Clone, Copy)]
struct Earlier {
    /// The index of its series' tags.
    series: u32,
    /// A hash of its date.
    date: u16,
    was_resent: bool,
}

/// The columns that are copied, and then one for each of `tags`.
pub fn names(dictionary: &Dictionary, tags: &[u32]) -> Vec<String> {
    let mut names = Vec::from(["timestamp", "exchange", "expiration"].map(str::to_owned));
    names.extend(dictionary.columns.keys().cloned());
    names.push("message".to_owned());
    names.extend(tags.iter().map(|tag| format!("{TAG}{tag}")));
    names
}

fn key(message: &Message<'_>, id: u32) -> Option<u64> {
    let route = (message.get(49), message.get(50), message.peek(56));
    Some(FixedState::default().hash_one((route, message.get(id)?)))
}

fn date(message: &Message<'_>) -> u16 {
    // Dates that are centuries apart may agree.
    let date = message.date().unwrap_or_default();
    let number: u32 = date.parse().unwrap_or(0);
    (number / 10_000 * 372 + number / 100 % 100 * 31 + number % 100) as u16
}

impl OrderRows {
    pub fn new(
        name: &str,
        dictionary: &'static Dictionary,
        tags: Vec<u32>,
        remembers_all: bool,
    ) -> Self {
        Self {
            dictionary,
            tags,
            spool: Spool::new(name),

            count: 0,
            seen: TagSet::default(),
            read: TagSet::default(),
            remembers_all,
            two_exchanges: None,
            earlier: HashMap::default(),
            series: IndexSet::default(),
        }
    }

    /// Whether it is an order that was taken already that day, where either of the two is marked as sent again.
    pub fn is_sent_again(&self, message: &Message<'_>) -> bool {
        self.earlier(message).is_some_and(|earlier| {
            earlier.date == date(message) && (earlier.was_resent || message.is_resent())
        })
    }

    /// Whether a report is about an order that was taken already. Only one that is good till cancelled outlasts its day.
    pub fn has_order_of(&self, report: &Message<'_>) -> bool {
        self.earlier(report)
            .is_some_and(|earlier| earlier.date == date(report) || report.peek(59) == Some("1"))
    }

    fn earlier(&self, message: &Message<'_>) -> Option<Earlier> {
        self.earlier.get(&key(message, 11)?).copied()
    }

    pub fn push_fragment(&mut self, text: &str, line: u64) -> Result<()> {
        let fault = Fault::error("the start of the message is missing");
        let text = text.replace('\u{1}', "|");
        let empty = std::iter::repeat_n("", self.dictionary.columns.len() + 3);
        self.spool
            .push_texts(line, Some(fault), empty.chain([&*text]))
    }

    /// `text` is the message as it stood in the log.
    pub fn push(
        &mut self,
        mut message: Message<'_>,
        text: String,
        line: u64,
        exchanges: &mut ExchangeNames<'_>,
    ) -> Result<()> {
        for (tag, _) in &message.fields {
            self.seen.insert(*tag);
        }
        self.add_series(&mut message);
        self.remember(&message);
        let exchange = message.exchange(exchanges);
        if let (None, Some(taken)) = (&self.two_exchanges, &exchange)
            && let Some(other) = message.other_exchange(taken, exchanges)
        {
            let names = [taken.clone(), other.to_owned()];
            self.two_exchanges = Some(FileNotice::TwoExchanges { names, line });
        }
        let mut cells = vec![message.time(), exchange, message.expiration()];
        let cell = |tag: u32| message.get(tag).map(str::to_owned);
        let columns = self.dictionary.columns.iter();
        cells.extend(columns.map(|(name, sources)| match name.as_str() {
            "symbol" if message.names_series_by_id() => cell(48),
            _ => read(sources, &message),
        }));
        cells.push(Some(text));
        cells.extend(self.tags.iter().copied().map(cell));
        let fault = message.fault(message.is_cut_short);
        self.read.add(message.asked.into_inner());
        self.count += 1;
        let cells = cells.iter().map(|cell| cell.as_deref().unwrap_or_default());
        self.spool.push_texts(line, fault, cells)
    }

    /// A replacement need not repeat the series of the order that it replaces, or its legs.
    fn add_series(&self, message: &mut Message<'_>) {
        let replaced = key(message, 41).filter(|_| message.get(35) == Some("G"));
        let Some(earlier) = replaced.and_then(|key| self.earlier.get(&key)) else {
            return;
        };
        let tags = &self.series[earlier.series as usize];
        if tags.contains(&(167, MULTI_LEG.to_owned())) {
            message.fields.insert(0, (167, MULTI_LEG.into()));
        } else if !message.names_series() {
            let lacking = tags.iter().filter(|(tag, _)| message.get(*tag).is_none());
            let lacking = Vec::from_iter(lacking.map(|(tag, value)| (*tag, value.clone().into())));
            message.fields.extend(lacking);
        }
    }

    fn remember(&mut self, message: &Message<'_>) {
        let Some(own) = key(message, 11) else { return };
        if !self.remembers_all && self.earlier.len() >= REMEMBERED {
            self.earlier.clear();
            self.series.clear();
        }
        let fields = message.fields.iter();
        let tags = fields.filter(|(tag, _)| SERIES_TAGS.contains(tag));
        let mut series: Vec<_> = tags.map(|(tag, value)| (*tag, value.to_string())).collect();
        // What it is, for a replacement that does not say.
        match message.fault(false) {
            Some(fault) if fault == RowKind::Legs.into() => {
                series = vec![(167, MULTI_LEG.to_owned())]
            }
            Some(fault) if fault == RowKind::Stock.into() && message.get(167).is_none() => {
                series.push((167, "CS".to_owned()))
            }
            _ => {}
        }
        if let Ok(series) = u32::try_from(self.series.insert_full(series).0) {
            let earlier = Earlier {
                series,
                date: date(message),
                was_resent: message.is_resent(),
            };
            self.earlier.insert(own, earlier);
        }
    }

    pub fn table(self, mut ledger: Ledger) -> Result<Table> {
        for tag in self.seen.iter() {
            let fate = match self.read.contains(tag) {
                true => Fate::used("part of an order"),
                false => Fate::NotRead,
            };
            ledger.name(Subject::Tag, &tag.to_string(), fate);
        }
        // A layout that names tag 100 or 56 has chosen.
        let is_open = !self.tags.iter().any(|tag| matches!(tag, 56 | 100));
        ledger
            .notices
            .extend(self.two_exchanges.filter(|_| is_open));
        let names = names(self.dictionary, &self.tags);
        let inner = (names.len() - self.tags.len()..names.len()).collect();
        let mut table = Table::new(Format::Fix, self.spool.finish()?, names, ledger);
        table.sample.inner = inner;
        Ok(table)
    }
}
