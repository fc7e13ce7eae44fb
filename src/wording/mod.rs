//! Every notice in words: one file and one exhaustive match for each family.

mod batch;
mod decision;
mod filing;
mod reading;
mod ruleset;
mod terms;
mod verdict;

pub use terms::{Terms, facts, rules};

pub use verdict::{are, under};
