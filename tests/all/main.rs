//! The integration tests, as one binary. All orders and quotes in them are made up.
#![allow(clippy::unwrap_used, clippy::panic)]

mod analysis_properties;
mod check;
mod claims;
mod diff;
mod documents;
mod filing_files;
mod filings;
mod formats;
mod hostile;
mod impact;
mod imports;
mod language;
mod layouts;
mod ledger;
mod library;
mod life;
mod lint;
mod manual;
mod mutation;
mod quotes;
mod random_rules;
mod reconcile;
mod reconcile_played;
mod release_0_1;
mod replay;
mod rulesets;
mod shortcut;
mod snapshots;
mod sources;
mod sql;
mod support;
mod warnings;
#[cfg(feature = "web")]
mod web;
