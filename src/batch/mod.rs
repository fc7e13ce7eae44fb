//! Batches of orders: the quote join, reference facts, threads, output rows, summaries and impact.

mod account;
mod columns;
mod exposure;
mod extent;
mod impact;
mod kinds;
mod misreading;
mod notice;
mod notice_tally;
mod options;
mod parallel;
mod pass;
mod quote_book;
mod quotes;
mod reconcile;
mod reference;
mod replay;
mod row;
mod rules;
mod run;
mod scan;
mod sink;

pub use account::RunAccount;
pub use columns::{READ_AS, picked};
pub use exposure::POINTS_KEPT;
pub use extent::Extent;
pub use impact::{Counts, Impact};
pub use misreading::{OLD_MINUTES, inspect};
pub use notice::{AssumedZones, RunNotice, Share};
pub use notice_tally::CaveatCounts;
pub use options::{Options, Progress};
pub use reconcile::{
    ByFinding, Listed, OrderFinding, Reconciliation, Response, ResponseCounts, Scope, ShownOrder,
    Unmatched, reconcile,
};
pub use reference::Reference;
pub use replay::Summary;
pub use row::OrderRow;
pub use rules::Rules;
pub use run::Batch;
pub use sink::{Cell, CellSink, Sink, TextFormat, Workbook, push_safe_cell};
