//! Memos: a question, a short answer that a reader can stop at, the detail, and then an appendix for what is technical.

mod answer;
mod change;
mod frame;
mod model;
mod orders;
mod overview;
mod reconciliation;

pub use change::of_change;
pub use orders::of_orders;
pub use reconciliation::of_reconciliation;
