use clap::Args;

use super::batch::BatchFlags;
use super::{Global, Status};
use crate::api::Batch;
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
        let rules = global.fixed_or_by_row(&rulebook, &self.ruleset)?;
        let job = |batch: Batch<'_>| batch.replay(&rules);
        let summary = self.batch.run(global, &rulebook, self.summary, None, job)?;
        Ok(Status::findings_if(summary.has_unreadable_rows()))
    }
}
