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
}

impl Weighed for GuessNotice {
    fn code_and_weight(&self) -> (&'static str, Weight) {
        match self {
            Self::ExchangeReplaced { .. } => ("exchange-replaced", Weight::Material),
            Self::TakenForOptions { .. } => ("taken-for-options", Weight::Material),
            Self::TitleNotHeeded(_) => ("title-not-heeded", Weight::Material),
            Self::RoundQuantities(_) => ("round-quantities", Weight::Material),
        }
    }
}
