//! Every order that two versions treat differently.

mod between;
mod beyond;
mod cause;
mod change;
mod claim;
mod contradiction;
mod edit;
mod found;
mod largest_cubes;
mod notice;

mod pair;
mod repricing;
mod search;
mod stating;

pub use between::{Differences, Verdict, diff};
pub use beyond::{Beyond, Margin};
pub use cause::{Cause, Measure};
pub use change::{Change, Direction, Transition};
pub use contradiction::Contradiction;
pub use edit::{Edit, EditKind};
pub use notice::VerdictNotice;
pub use pair::{Pair, Which};
