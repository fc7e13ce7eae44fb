//! One message, and what its tags say of it.

use std::borrow::Cow;
use std::cell::RefCell;
use std::fmt::Write;

use super::scan::Scanned;
use super::tag_set::TagSet;
use crate::error::quoted;
use crate::fact::Series;
use crate::history::{ExchangeId, History};
use crate::input::Fault;
use crate::input::source::decode;
use crate::layout::RowKind;

pub const CUT_SHORT: &str = "the message is cut short: it has no checksum, tag 10";

pub struct Message<'a> {
    pub fields: Vec<(u32, Cow<'a, str>)>,
    /// The tags that were looked for.
    pub asked: RefCell<TagSet>,
    pub is_cut_short: bool,
}

impl<'a> Message<'a> {
    pub fn new(scanned: &Scanned<'a>) -> Self {
        let fields = scanned.fields.iter();
        Self {
            fields: fields.map(|(tag, value)| (*tag, decode(value))).collect(),
            asked: RefCell::default(),
            is_cut_short: scanned.is_cut_short,
        }
    }

    pub fn get(&self, tag: u32) -> Option<&str> {
        self.asked.borrow_mut().insert(tag);
        self.peek(tag)
    }

    /// The same, without counting the tag as part of an order.
    pub fn peek(&self, tag: u32) -> Option<&str> {
        let mut fields = self.fields.iter();
        let (_, value) = fields.find(|(own, value)| *own == tag && !value.is_empty())?;
        Some(value)
    }

    pub fn text(&self) -> String {
        let mut text =
            String::with_capacity(self.fields.iter().map(|(_, value)| value.len() + 5).sum());
        for (tag, value) in &self.fields {
            let _ = write!(text, "{tag}=");
            text.extend([value, "|"]);
        }
        text.pop();
        text
    }

    /// Makes an answer's target its sender, as in the order.
    pub fn turn_round(&mut self) {
        for (tag, _) in &mut self.fields {
            *tag = match *tag {
                49 => 56,
                56 => 49,
                50 => 57,
                57 => 50,
                other => other,
            };
        }
    }

    /// For a report on a request to cancel: makes it name the order.
    pub fn take_earlier_id(&mut self) {
        self.fields.retain(|(tag, _)| *tag != 11);
        for (tag, _) in self.fields.iter_mut().filter(|(tag, _)| *tag == 41) {
            *tag = 11;
        }
    }

    pub fn is_resent(&self) -> bool {
        [43, 97].into_iter().any(|tag| self.peek(tag) == Some("Y"))
    }

    /// In UTC, as it is written.
    pub fn date(&self) -> Option<&str> {
        let time = self.peek(60).or_else(|| self.peek(52))?;
        time.get(.."YYYYMMDD".len())
    }

    pub fn names_series_by_id(&self) -> bool {
        self.get(202).is_none() && self.get(48).and_then(Series::parse).is_some()
    }

    pub fn names_series(&self) -> bool {
        self.get(202).is_some()
            || self.names_series_by_id()
            || self.get(55).and_then(Series::parse).is_some()
    }

    /// Whether it has a group of legs, which an edited log may give without their count. A lone leg may only repeat the series.
    fn has_legs(&self) -> bool {
        // A leg's symbol, security id, side and reference.
        const LEG_TAGS: [u32; 4] = [600, 602, 624, 654];
        let count = |tag: u32| self.fields.iter().filter(|(own, _)| *own == tag).count();
        let stated = self.get(555);
        let stated = stated.map_or(0, |count| count.parse().unwrap_or(usize::MAX));
        let legs = LEG_TAGS.into_iter().map(count).fold(stated, usize::max);
        legs > 1 || (legs == 1 && !self.names_series())
    }

    /// Call it last, since it checks the tags that were read.
    pub fn fault(&self, is_cut_short: bool) -> Option<Fault> {
        let skipped = |reason: &'static str| Some(Fault::Skipped(reason.into()));
        let option_code = self.get(461).filter(|code| code.starts_with('O'));
        let is_option = self.names_series() || self.get(201).is_some() || option_code.is_some();
        // The fourth letter of an option's CFI code is what it is on.
        let is_on_a_future = option_code.is_some_and(|code| code.as_bytes().get(3) == Some(&b'F'));
        match (self.get(35), self.get(167)) {
            (Some("AB" | "AC"), _) | (_, Some("MLEG")) => return Some(RowKind::Legs.into()),
            (Some("8"), _) if matches!(self.peek(442), Some("2" | "3")) => {
                return Some(RowKind::Legs.into());
            }
            (Some("s" | "t" | "As"), _) => return skipped("a cross order"),
            (Some("E"), _) => return skipped("a list of orders"),
            _ if self.has_legs() => return Some(RowKind::Legs.into()),
            _ if is_cut_short => return Some(Fault::error(CUT_SHORT)),
            (None, _) => return Some(Fault::error("the message has no type, tag 35")),
            (_, Some("FOP" | "OOF")) => return Some(RowKind::Other.into()),
            _ if is_on_a_future => return Some(RowKind::Other.into()),
            (_, Some("OPT")) => {}
            (_, None) if is_option || self.get(55).is_none() => {}
            (Some("G"), None) => {
                let cause =
                    "it names no series, and replaces no single option order that is in the log";
                return Some(Fault::error(cause));
            }
            _ => return Some(RowKind::Stock.into()),
        }
        let asked = self.asked.borrow();
        let (tag, other) = self.fields.iter().find(|(tag, value)| {
            asked.contains(*tag) && !value.is_empty() && self.peek(*tag) != Some(value)
        })?;
        let [first, other] = [self.peek(*tag)?, other].map(quoted);
        let cause = format!("tag {tag} is given twice, as {first} and as {other}");
        Some(Fault::error(cause))
    }

    pub fn time(&self) -> Option<String> {
        let time = self.get(60).or_else(|| self.get(52))?;
        let clock = time.get(9..);
        let is_zone = |letter: char| letter.is_alphabetic() || "+-".contains(letter);
        let is_bare = clock.is_some_and(|clock| !clock.contains(is_zone));
        Some(format!("{time}{}", if is_bare { "Z" } else { "" }))
    }

    /// A target may be a session's name, so one that names a known exchange goes first. Tag 207 is the security's
    /// market, which says nothing if the order names a destination.
    pub fn exchange(&self, exchanges: &mut ExchangeNames<'_>) -> Option<String> {
        let tags = match self.get(100) {
            Some(_) => [100, 56, 57, 30],
            None => [56, 57, 207, 30],
        };
        let targets = || tags.iter().filter_map(|tag| self.get(*tag));
        let known = targets().find(|name| exchanges.has(name));
        known.or(targets().next()).map(str::to_owned)
    }

    /// What else it names beside the exchange that is taken: any other destination, or a target that is another exchange.
    pub fn other_exchange(&self, taken: &str, exchanges: &mut ExchangeNames<'_>) -> Option<&str> {
        let taken = exchanges.find(taken)?;
        [100, 56, 57].into_iter().find_map(|tag| {
            let name = self.peek(tag)?;
            let is_other = exchanges.find(name).map_or(tag == 100, |own| own != taken);
            is_other.then_some(name)
        })
    }

    pub fn expiration(&self) -> Option<String> {
        self.get(541)
            .map(str::to_owned)
            .or_else(|| match (self.get(200)?, self.get(205)) {
                (month, Some(day)) if month.len() == 6 => Some(format!("{month}{day:0>2}")),
                (date, _) => Some(date.to_owned()),
            })
    }
}

/// Remembers which senders and targets are exchanges, since a log repeats a few.
pub struct ExchangeNames<'a> {
    history: &'a History,
    known: foldhash::HashMap<String, Option<ExchangeId>>,
}

impl<'a> ExchangeNames<'a> {
    pub fn new(history: &'a History) -> Self {
        Self {
            history,
            known: Default::default(),
        }
    }

    pub fn has(&mut self, name: &str) -> bool {
        self.find(name).is_some()
    }

    fn find(&mut self, name: &str) -> Option<ExchangeId> {
        const MOST: usize = 1_000;
        if let Some(known) = self.known.get(name) {
            return *known;
        }
        let found = self.history.exchange(name).ok();
        if self.known.len() < MOST {
            self.known.insert(name.to_owned(), found);
        }
        found
    }
}
