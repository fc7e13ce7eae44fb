use std::path::PathBuf;

use clap::Args;

use super::batch::BatchFlags;
use super::memo::MemoFlags;
use super::reading::ResponseFlags;
use super::{Global, Status};
use crate::api::{Batch, OrderFinding};
use crate::error::Result;
use crate::markup::duration;

const HEADING: &str = "What the exchange did";

/// Set what the exchange did with each order beside what its rules say
#[derive(Args)]
#[command(after_help = "\
Every row comes out as `replay` writes it, and then with response, finding, depends_on and explanation.
The summary goes to standard error. If the file of -o ends in .docx or .html, it gets a memo
instead, and if in .md, the summary.
Exit status 1 means that some row or status could not be read.

Examples:
  rulebook reconcile blotter.csv --summary
  rulebook reconcile orders.csv --responses reports.csv -o findings.xlsx
  rulebook reconcile fix.log --quotes quotes.csv --quote-window 250ms --exit-code")]
pub struct Reconcile {
    /// Print the summary alone, to standard output
    #[arg(long)]
    summary: bool,
    /// Exit with status 1 if any order is unexplained
    #[arg(long)]
    exit_code: bool,
    /// Use this version for every row, whatever its exchange and date
    #[arg(long, value_name = "VERSION")]
    ruleset: Option<String>,
    #[command(flatten)]
    batch: BatchFlags,

    /// Statuses and reasons by order id, unless the file of orders has them
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    responses: Option<PathBuf>,
    /// A quote that stood this near to an order's time, before or after, can explain its response [default: 1s]
    #[arg(long, value_name = "TIME", requires = "quotes", help_heading = HEADING)]
    quote_window: Option<String>,
    #[command(flatten)]
    reading: ResponseFlags,
    #[command(flatten)]
    memo: MemoFlags,
}

impl Reconcile {
    pub fn run(mut self, global: &Global) -> Result<Status> {
        let layout = self.reading.response_layout.as_ref().map(PathBuf::from);
        self.batch.more_inputs = self.responses.iter().cloned().chain(layout).collect();
        self.batch.needs_status = self.exit_code;
        let rulebook = global.rulebook(&self.ruleset)?;
        let rules = global.fixed_or_by_row(&rulebook, &self.ruleset)?;
        let job = |batch: Batch<'_>| self.with_responses(batch)?.reconcile(&rules);
        let memo = Some(&self.memo);
        let done = self.batch.run(global, &rulebook, self.summary, memo, job)?;
        let is_unexplained =
            self.exit_code && done.findings.contains_key(&OrderFinding::Unexplained);
        Ok(Status::findings_if(
            is_unexplained || done.unreadable_responses > 0 || done.summary.has_unreadable_rows(),
        ))
    }

    fn with_responses<'a>(&self, mut batch: Batch<'a>) -> Result<Batch<'a>> {
        if let Some(path) = &self.responses {
            batch = batch.responses(self.reading.open(path)?);
        }
        if let Some(text) = &self.quote_window {
            batch = batch.quote_window(duration(text).map_err(|error| error.at("--quote-window"))?);
        }
        Ok(batch)
    }
}
