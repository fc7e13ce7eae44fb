//! A versioned rules engine for options exchange rule filings.

mod condition;
mod error;
mod fact;
mod history;
mod limits;
mod ruleset;
mod words;

pub use error::Error;
pub use ruleset::{Basis, Flag, Outcome};
