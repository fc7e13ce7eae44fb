//! Every notice in words: one file and one exhaustive match for each family.

mod batch;
mod decision;
mod reading;
mod ruleset;
mod terms;

pub use terms::{Terms, facts, rules};
