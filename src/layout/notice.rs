//! What could be wrong with a guessed layout, though a run may go on.

use crate::notice::{Weighed, Weight};

/// Columns are given by their references.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum GuessNotice {
    /// No value names a known exchange, so the one that was given applies.
    ExchangeReplaced {
        column: String,
        first: String,
    },
    TakenForOptions {
        column: String,
        first: String,
    },
    /// The title may give a zone or a unit.
    TitleNotHeeded(String),
    /// The quantities in this column may count shares.
    RoundQuantities(String),
    /// No series is read, and these columns may hold one.
    SeriesUnread(Vec<String>),
    /// A column that is not read may be the order's time.
    OtherTime(String),
    /// A column that is not read may give a fact, as this cell suggests.
    FactUnread {
        column: String,
        cell: String,
        fact: String,
    },
    /// The row with this cell may cancel another row.
    MayCancel {
        column: String,
        cell: String,
    },
    /// The row under the one with this id has none, and may be its leg.
    LegWithoutId {
        column: String,
        id: String,
    },
    /// The times in this column have FIX's form, and are read as New York's.
    FixTimes(String),
    /// Figures are read as FIX's codes for these words.
    BareCodes {
        column: String,
        codes: [(u8, &'static str); 2],
    },
}

impl Weighed for GuessNotice {
    fn code_and_weight(&self) -> (&'static str, Weight) {
        match self {
            Self::ExchangeReplaced { .. } => ("exchange-replaced", Weight::Material),
            Self::TakenForOptions { .. } => ("taken-for-options", Weight::Material),
            Self::TitleNotHeeded(_) => ("title-not-heeded", Weight::Material),
            Self::RoundQuantities(_) => ("round-quantities", Weight::Material),
            Self::SeriesUnread(_) => ("series-in-other-columns", Weight::Decisive),
            Self::OtherTime(_) => ("other-time", Weight::Decisive),
            Self::FactUnread { .. } => ("fact-in-other-column", Weight::Decisive),
            Self::MayCancel { .. } => ("may-cancel", Weight::Decisive),
            Self::LegWithoutId { .. } => ("leg-without-id", Weight::Decisive),
            Self::FixTimes(_) => ("fix-times", Weight::Decisive),
            Self::BareCodes { .. } => ("bare-codes", Weight::Decisive),
        }
    }
}
