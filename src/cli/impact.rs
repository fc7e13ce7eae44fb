use clap::Args;

use super::batch::BatchFlags;
use super::memo::MemoFlags;
use super::{Format, Global, Status};
use crate::api::{Batch, Rules};
use crate::error::Result;

/// Count the orders in a file that a rule change treats differently
#[derive(Args)]
#[command(after_help = "\
Every order is put to both versions. An exchange's name stands for its version on each order's date.
-o writes the changed orders, with the rows that were skipped or could not be read.
If its file ends in .docx or .html, it gets a memo instead, and if in .md, the report.

Examples:
  rulebook impact orders.csv --from VERSION --to draft.yaml -o changed.xlsx
  rulebook impact orders.csv --from VERSION --to VERSION -o memo.docx")]
pub struct Impact {
    /// The rules before: an id, EXCHANGE@DATE, a draft's path or an exchange [default: those that --to amends]
    #[arg(long, value_name = "VERSION")]
    from: Option<String>,
    /// The rules after
    #[arg(long, value_name = "VERSION")]
    to: String,
    /// What a contract's price is multiplied by, to give dollars [default: 100]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    multiplier: Option<u32>,
    #[command(flatten)]
    batch: BatchFlags,
    #[command(flatten)]
    memo: MemoFlags,
}

impl Impact {
    pub fn run(&self, global: &Global) -> Result<Status> {
        let rulebook = global.rulebook(self.from.iter().chain([&self.to]))?;
        let basis = global.basis;
        let to = rulebook.rules(&self.to, basis)?;
        let from = match &self.from {
            Some(name) => rulebook.rules(name, basis)?,
            None => Rules::Version(rulebook.version_or_draft(&self.to, basis)?.before()?),
        };
        // `--format` is the summary's, so the file's name alone must say what goes into it.
        Format::of_output(self.batch.output.as_deref(), None)?;
        let job = |batch: Batch<'_>| match self.multiplier {
            Some(multiplier) => batch.multiplier(multiplier).impact(&from, &to),
            None => batch.impact(&from, &to),
        };
        let memo = Some(&self.memo);
        let impact = self.batch.run(global, &rulebook, true, memo, job)?;
        Ok(Status::findings_if(impact.summary.has_unreadable_rows()))
    }
}
