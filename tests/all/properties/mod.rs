//! What must hold of any input, tried on seeded or systematically altered ones.

mod analysis;
mod damaged_input;
mod exhibits;
mod fast_path;
mod ledger;
mod notices;
mod periods;
mod random_rules;
mod reconcile;
mod ruleset_examples;
mod sentences;
mod tables;
