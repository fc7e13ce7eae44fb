//! One file for each command, from its result to a document.

mod amendments;
mod answer;
pub mod batch;
pub mod check;
pub mod compare;
mod comparison;
mod dates;
mod decision;
mod definitions;
pub mod diff;
pub mod diff_result;
mod edits;
mod evolution;
pub mod facts;
pub mod filing;
pub mod inspect;
mod ledger;
pub mod lint;
pub mod memo;
mod phrases;
mod quotations;
pub mod reconcile;
pub mod record;
mod sentence;
pub mod show;
pub mod text;

pub mod survey;
pub mod tables;
pub mod timeline;
pub mod timeline_result;

pub use crate::wording::Terms;
use comparison::Comparison;
pub use phrases::{cites, conditions};
