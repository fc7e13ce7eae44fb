//! Reads and validates one YAML file. No other module knows YAML.

mod format;
mod outline;
mod source;
mod validate;
mod vocabulary;

pub use format::{Example, FactsFile, KnownChange, Reference, Ruleset, When};
pub use source::Source;
#[cfg(feature = "web")]
pub use source::threshold_draft;
pub use vocabulary::{Basis, Effect, Flag, Outcome};
