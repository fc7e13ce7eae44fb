//! What the responses to one order add up to.

use indexmap::IndexSet;
use serde::Serialize;

use crate::input::{Fields, Record, StatusCell};
use crate::layout::{Field, Status};

/// What the exchange did with an order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Response {
    /// The order was filled, left working, expired, or cancelled by its sender.
    Accepted,
    /// The order was refused.
    Rejected,
    /// The order was cancelled unfilled, and no status shows that its sender asked for that.
    Cancelled,
}

impl Response {
    /// As it is written in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Accepted => "accepted",
            Self::Rejected => "rejected",
            Self::Cancelled => "cancelled",
        }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Statuses(u8);

impl Statuses {
    #[must_use]
    pub fn with(self, status: Status) -> Self {
        Self(self.0 | 1 << status as u8)
    }

    #[must_use]
    pub fn without(self, status: Status) -> Self {
        Self(self.0 & !(1 << status as u8))
    }

    pub fn has(self, status: Status) -> bool {
        self.with(status) == self
    }

    pub fn was_let_in(self) -> bool {
        self.has(Status::Accepted) || self.has(Status::Filled)
    }

    pub fn is_contradictory(self) -> bool {
        self.has(Status::Rejected) && self.was_let_in()
    }

    /// `None` if they show nothing, or contradict each other.
    pub fn response(self) -> Option<Response> {
        let is_cancelled = self.has(Status::Cancelled) || self.has(Status::CancelledByExchange);
        if self.has(Status::Rejected) {
            (!self.was_let_in()).then_some(Response::Rejected)
        } else if is_cancelled && !self.has(Status::Filled) && !self.has(Status::CancelRequested) {
            Some(Response::Cancelled)
        } else {
            (is_cancelled || self.was_let_in()).then_some(Response::Accepted)
        }
    }

    pub fn names(self) -> Vec<&'static str> {
        let own = Status::ALL.iter().filter(|status| self.has(**status));
        own.map(|status| status.name()).collect()
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct OrderResponses<'a> {
    pub statuses: Statuses,
    pub reason: Option<&'a str>,
    /// A status that is not known, as it is written.
    pub unknown: Option<&'a str>,
    /// Whether the row's own status, which is a broker's, is all that shows it.
    pub is_brokers: bool,
}

impl OrderResponses<'_> {
    /// A rejection's reason goes before a cancel's.
    #[must_use]
    pub fn with(self, other: Self) -> Self {
        let [first, second] = match self.statuses.has(Status::Rejected) {
            true => [self, other],
            false => [other, self],
        };
        Self {
            statuses: Statuses(self.statuses.0 | other.statuses.0),
            reason: first.reason.or(second.reason),
            unknown: self.unknown.or(other.unknown),
            ..self
        }
    }
}

/// What one row says.
#[derive(Clone)]
pub struct ResponseRow {
    /// `Err` has a status that is not known, as it is written.
    pub status: Result<Status, String>,
    pub reason: Option<String>,
}

impl ResponseRow {
    pub fn read(fields: &mut Fields<'_>, row: &Record<'_>) -> Option<Self> {
        let status = match fields.status(row) {
            StatusCell::Status(status) => Ok(status),
            StatusCell::Unknown => Err(fields.cell(row, Field::Status).to_owned()),
            StatusCell::Nothing => return None,
        };
        let has_reason = status
            .as_ref()
            .is_ok_and(|status| status.may_have_a_reason());
        let reason = has_reason.then(|| fields.reject_reason(row)).flatten();
        Some(Self {
            status,
            reason: reason.map(str::to_owned),
        })
    }
}

pub type Texts = IndexSet<String, foldhash::fast::RandomState>;

/// The responses to one order, held compactly.
#[derive(Debug, Clone, Copy, Default)]
pub struct Slot {
    pub statuses: Statuses,
    /// The index of a text.
    reason: Option<u32>,
    unknown: Option<u32>,
}

impl Slot {
    pub fn add(&mut self, response: ResponseRow, texts: &mut Texts) {
        let mut kept = |text: String| u32::try_from(texts.insert_full(text).0).ok();
        match response.status {
            Ok(status) => {
                let is_first_rejection = status == Status::Rejected && !self.statuses.has(status);
                if let Some(reason) = response
                    .reason
                    .filter(|_| self.reason.is_none() || is_first_rejection)
                {
                    self.reason = kept(reason);
                }
                self.statuses = self.statuses.with(status);
            }
            Err(text) => self.unknown = self.unknown.or_else(|| kept(text)),
        }
    }

    #[inline]
    pub fn responses(self, texts: &Texts) -> OrderResponses<'_> {
        let text = |index: Option<u32>| Some(texts.get_index(index? as usize)?.as_str());
        OrderResponses {
            statuses: self.statuses,
            reason: text(self.reason),
            unknown: text(self.unknown),
            is_brokers: false,
        }
    }
}
