//! The library's public face, which the command line and the pages use too. What is public here stays for good.

mod batch;
mod builder;
mod decision;
mod diff;
mod facts;
mod file;
mod filing;
mod findings;
mod moment;
mod order;
mod periods;
mod reconciliation;
mod report;
mod rulebook;
mod sql;
mod summary;

mod version;

pub use batch::{Batch, Progress, RowFormat, Rules};
pub use builder::RulebookBuilder;
pub use decision::{Caveat, Decision, Explanation, Step};
pub use diff::{Change, Diff, Region};
pub use facts::Fact;
pub use file::{File, Inspection, Layout};
pub use filing::{Filing, Paragraph};
pub use findings::Finding;
pub use moment::Moment;
pub use order::{Order, OrderBuilder};
pub use reconciliation::Reconciliation;
pub use report::{Heading, Report, Reported};
pub use rulebook::Rulebook;
pub use sql::Sql;
pub use summary::{Impact, Summary};

pub use version::{Threshold, Version};

pub use crate::analysis::{Severity, Verdict};
pub use crate::batch::{Cell, OrderFinding, Response, ShownOrder};
pub use crate::error::{Error, ErrorKind};
pub use crate::fact::DecimalMark;
pub use crate::layout::Purpose;
pub use crate::notice::{Notice, Weight};
pub use crate::render::view::compare::Period;
pub use crate::render::view::survey::Survey;
pub use crate::render::view::tables::{
    EntryData as TableEntry, RowData as TableRow, TableData as Table,
};
pub use crate::render::view::text::{RuleParagraph, RuleText, TextChange};
pub use crate::render::view::timeline_result::{Exchange, KnownChange, Ruleset};
pub use crate::ruleset::{Basis, Flag, Outcome};
pub use crate::sql::Dialect;
