//! Results as documents (`view`), and documents as text, Markdown, HTML or Word (`format`).

mod chart;
mod document;
pub mod format;
pub mod view;

pub use document::{Block, Depth, Document, Line, Report, address_of};
