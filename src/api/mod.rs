//! The library's public face. What is public here stays for good, so it is kept small.

mod order;
mod report;
mod rulebook;
mod version;

pub use order::{Order, OrderBuilder};
pub use report::Report;
pub use rulebook::Rulebook;
pub use version::{Decision, Version};
