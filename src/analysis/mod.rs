//! Exact reasoning about every order at once. `docs/design.md` explains the method.

mod diff;
mod draft;
mod lint;
mod reach;
mod review;
mod solver;
mod survey;
pub mod tables;
mod unplaced;

pub use diff::{
    Beyond, Cause, Change, Differences, Direction, Edit, EditKind, Margin, Measure, Pair,
    Transition, Verdict, VerdictNotice, Which, diff,
};
pub use draft::Draft;
pub use lint::{Finding, Severity, lint};
pub use reach::Reach;
pub use review::{Additions, Entry, Review, ReviewNotice, Touch};
pub use solver::Range;
pub use survey::{Survey, SurveyNotice, survey};

pub use unplaced::{Lack, Unplaced};
