use clap::Args;

use super::batch::BatchFlags;
use super::{Format, Global, Status, tell};
use crate::error::Result;

/// Decide every order in a file
#[derive(Args)]
#[command(after_help = "\
Every row comes out, in order, with its columns and then outcome, ruleset, cites, flags and reason.
The summary goes to standard error. Exit status 1 means that some row could not be read.

Examples:
  rulebook replay orders.csv
  rulebook replay fix.log.gz --quotes quotes.csv --max-quote-age 5s -o results.xlsx
  rulebook replay blotter.xlsx --column \"price=Px\" --summary")]
pub struct Replay {
    /// Print the counts alone, to standard output
    #[arg(long)]
    summary: bool,
    /// Use this version for every row, whatever its exchange and date
    #[arg(long, value_name = "VERSION")]
    ruleset: Option<String>,
    #[command(flatten)]
    batch: BatchFlags,
}

impl Replay {
    pub fn run(&self, global: &Global) -> Result<Status> {
        let rulebook = global.rulebook(&self.ruleset)?;
        let rules = global.fixed_or_by_row(&rulebook, self.ruleset.as_deref())?;
        let rows = self.batch.rows(global, self.summary)?;
        let summary = self
            .batch
            .run(&rulebook, rows, |batch| batch.replay(&rules))?;
        if self.summary {
            global.print(summary.report(), Format::DOCUMENTS)?;
        } else {
            tell(&global.shown(summary.report()).to_string());
        }
        Ok(Status::findings_if(summary.has_unreadable_rows()))
    }
}
