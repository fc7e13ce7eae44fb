//! What could be wrong with a run as a whole: how its files fit together, and which orders it counts.

use chrono_tz::Tz;

use super::extent::Extent;
use crate::notice::{Weighed, Weight};
use crate::tally::tally;

tally! {
    /// So many orders of so many.
    #[derive(Debug, Clone, Copy, Default)]
    pub struct Share {
        pub orders: u64,
        pub of: u64,
    }
}

/// The zones in which times that name none were read.
#[derive(Debug, Clone, Copy)]
pub struct AssumedZones {
    pub orders: Tz,
    pub quotes: Tz,
}

/// A bare number counts orders.
#[derive(Debug, Clone)]
pub enum RunNotice {
    PricesHundredfold(Share),
    QuotesHundredfold(Share),
    QuotesCrossed(Share),
    OutsideHours(Share, Tz),
    /// With the extent of the orders, and then of the quotes.
    SeriesNotQuoted(Share, Extent, Extent),
    OnlyLaterQuotes(Share, AssumedZones),
    OldQuotes(Share, AssumedZones),
    UntimedOrders(u64),
    ConflictingQuotes(u64),
    TiedQuotes {
        orders: u64,
        took_last: bool,
    },
    DailyQuotes {
        has_max_age: bool,
    },
    MatchedAsWritten,
    VenueQuotes {
        file: String,
        venue: String,
    },
    UnreadableQuotes {
        quotes: u64,
        file: String,
        line: u64,
        cause: String,
    },
    ReferenceUnused {
        file: String,
    },
    /// Orders that went to another exchange, and were put to these rules.
    OtherExchange {
        orders: u64,
        rules: String,
    },
    /// The same under two sets of rules, with one such exchange.
    NeitherExchange {
        changed: Share,
        example: String,
    },
    /// Changed orders with a fact that only one side's rulesets read.
    ModelledOnOneSide(u64),
    BrokersStatus,
    UnknownStatuses {
        orders: u64,
        examples: Vec<String>,
    },
    NoReasons,
    RepeatedIds(u64),
    DistantRejections(u64),
    /// Most orders have no response, and some responses have no order.
    ResponsesUnmatched,
}

impl Weighed for RunNotice {
    fn code_and_weight(&self) -> (&'static str, Weight) {
        match self {
            Self::PricesHundredfold(_) => ("prices-hundredfold", Weight::Decisive),
            Self::QuotesHundredfold(_) => ("quotes-hundredfold", Weight::Decisive),
            Self::QuotesCrossed(_) => ("quotes-crossed", Weight::Decisive),
            Self::OutsideHours(..) => ("times-outside-hours", Weight::Decisive),
            Self::SeriesNotQuoted(..) => ("series-not-quoted", Weight::Decisive),
            Self::OnlyLaterQuotes(..) => ("only-later-quotes", Weight::Decisive),
            Self::OldQuotes(..) => ("old-quotes", Weight::Decisive),
            Self::UntimedOrders(_) => ("untimed-orders", Weight::Material),
            Self::ConflictingQuotes(_) => ("conflicting-quotes", Weight::Material),
            Self::TiedQuotes { .. } => ("tied-quotes", Weight::Material),
            Self::DailyQuotes { .. } => ("daily-quotes", Weight::Material),
            Self::MatchedAsWritten => ("matched-as-written", Weight::Material),
            Self::VenueQuotes { .. } => ("venue-quotes", Weight::Material),
            Self::UnreadableQuotes { .. } => ("unreadable-quotes", Weight::Material),
            Self::ReferenceUnused { .. } => ("reference-unused", Weight::Material),
            Self::OtherExchange { .. } | Self::NeitherExchange { .. } => {
                ("other-exchange", Weight::Material)
            }
            Self::ModelledOnOneSide(_) => ("modelled-on-one-side", Weight::Material),
            Self::BrokersStatus => ("brokers-status", Weight::Material),
            Self::UnknownStatuses { .. } => ("unknown-statuses", Weight::Material),
            Self::NoReasons => ("no-reasons", Weight::Material),
            Self::RepeatedIds(_) => ("repeated-ids", Weight::Material),
            Self::DistantRejections(_) => ("distant-rejections", Weight::Material),
            Self::ResponsesUnmatched => ("responses-unmatched", Weight::Decisive),
        }
    }
}
