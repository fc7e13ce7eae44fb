//! Every order that two versions treat differently.

mod between;
mod beyond;
mod change;
mod claim;
mod found;
mod largest_cubes;
mod own_terms;
mod repricing;
mod search;
mod stating;
mod wording;

pub use between::{Diff, Verdict};
pub use beyond::{Beyond, Margin};
pub use change::{Change, Direction, Transition};
pub use wording::{Edit, EditKind, edits};
