//! Files to rows of facts: bytes (`source`), typed cells (`format`), then facts (`row`), with a ledger of it all.

mod account;
mod choose;
mod fault;
mod format;
mod inspect;
mod ledger;
mod needs;
mod notation;
mod notice;

mod options;
mod reading;

mod row;
mod source;
mod survey;
mod two_digit_year;

pub use crate::layout::Context;
pub use fault::Fault;
pub use format::{Block, Chunk, Part, Record};
pub use inspect::Inspection;
pub use ledger::{Entry, Fate, FileRead, Passed, RowTally, Seen, Subject};
pub use notice::FileNotice;
pub use options::ReadOptions;
pub use reading::FileReading;
pub use row::{Classifier, Fields, LONGEST_TICKER, RowReader, Sorted, StatusCell};
pub use source::Input;
pub use two_digit_year::year_formats;
