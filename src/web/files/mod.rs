//! Uploaded orders: how they are read, and then a replay, a reconciliation or a what-if.

mod fields;
mod jobs;
mod reading;
mod rows;

pub use fields::page;
pub use jobs::{impact, reconcile, replay};
pub use reading::inspect;
