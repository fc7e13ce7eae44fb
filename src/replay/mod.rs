//! Batches of orders: the quote join, reference facts, threads, output rows, summaries and impact.

mod batch;
mod decide;
mod impact;
mod intake;
mod output;
mod parallel;
mod quote_book;
mod quotes;
mod reference;
mod rules;
mod workbook;

pub use batch::{Batch, Options, Progress};
pub use decide::Summary;
pub use impact::{Counts, Impact};
pub use intake::Intake;
pub use output::{Output, RowFormat, Sink, push_safe_cell};
pub use rules::Rules;
pub use workbook::Workbook;
