//! Reads and validates one ruleset file.

mod defined;
mod draft;
mod format;
mod scalars;
mod validate;
mod vocabulary;

pub use defined::Defined;
pub use draft::{threshold_draft, yaml_string};
pub use format::{Example, FactsFile, KnownChange, Live, Reference, Ruleset, TextChange};
pub use scalars::When;
pub use vocabulary::{Basis, Effect, Fault, Flag, Outcome};

pub(crate) use vocabulary::named;
