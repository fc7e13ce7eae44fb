//! A versioned rules engine for options exchange rule filings.

mod cli;
mod condition;
mod error;
mod evaluate;
mod fact;
mod history;
mod input;
mod limits;
mod render;
mod replay;
mod ruleset;
mod words;

#[doc(hidden)]
pub use cli::run as run_command_line;
pub use error::Error;
pub use ruleset::{Basis, Flag, Outcome};
