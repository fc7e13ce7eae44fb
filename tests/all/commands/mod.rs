//! What each command answers, and what the pages, the documents and the library make of it.

mod check;
mod compare;
mod diff;
mod documents;
mod faults;
pub mod filing;
mod filing_changes;
mod headlines;
mod impact;
mod library;
mod lint;
mod notices;
mod reconcile;
mod replay;
#[cfg(feature = "web")]
mod serve;
mod snapshots;
mod sql;
mod survey;
mod text;
mod verdicts;
