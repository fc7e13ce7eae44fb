//! Faults in a version's text.

mod against_filing;
mod examples;
mod figures;
mod finding;
mod rules;

pub use finding::{Finding, Severity};
pub use rules::lint;
