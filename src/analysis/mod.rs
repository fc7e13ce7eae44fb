//! Exact reasoning about every order at once. `docs/design.md` explains the method.

mod contradiction;
mod diff;
mod draft;
mod lint;
mod reach;
mod review;
mod solver;

pub use contradiction::first_to_settle;
pub use diff::{
    Beyond, Change, Diff, Direction, Edit, EditKind, Margin, Transition, Verdict, edits,
};
pub use lint::{Finding, Severity, lint};
pub use reach::Reach;
pub use review::{Additions, Entry, Review, Touch};
pub use solver::Range;
