//! Memos: a short answer that a reader can stop at, and then the detail. In full, an appendix has what is technical.

mod change;
pub(super) mod frame;
mod grounds;
mod model;
mod orders;
mod overview;
mod reconciliation;

pub use change::of_change;
pub use orders::of_orders;
pub use reconciliation::of_reconciliation;
