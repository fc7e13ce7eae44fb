use std::path::PathBuf;

use clap::Args;

use super::destination::Destination;
use super::memo::MemoFlags;
use super::{Format, Global, Status};
use crate::api::Verdict;
use crate::error::Result;

/// Find every order that two versions treat differently
#[derive(Args)]
#[command(
    override_usage = "rulebook diff [OPTIONS] [FROM] <TO>",
    after_help = "\
Examples:
  rulebook diff draft.yaml
  rulebook diff EXCHANGE@2020-01-02 OTHER@2020-01-02 --exit-code
  rulebook diff VERSION -o memo.docx --memo-to \"General Counsel\""
)]
pub struct Diff {
    /// One or two versions: ids, EXCHANGE@DATE or drafts' paths. One alone is compared with the rules that it amends
    #[arg(value_name = "VERSION", required = true, num_args = 1..=2)]
    versions: Vec<String>,
    /// Exit with status 1 if any order's outcome differs
    #[arg(long)]
    exit_code: bool,
    /// Write to a file, in the format that its name ends in. Word and HTML get a memo
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    memo: MemoFlags,
}

impl Diff {
    pub fn run(&self, global: &Global) -> Result<Status> {
        let rulebook = global.rulebook(&self.versions)?;
        let mut versions = global.versions(&rulebook, &self.versions)?;
        if let [only] = &versions[..] {
            versions.insert(0, only.before()?);
        }
        let format = global.format_for(self.output.as_deref(), Format::DOCUMENTS)?;
        let heading = self.memo.heading(Some(format))?;
        let destination = Destination::at(self.output.as_deref(), &[], &rulebook)?;
        let diff = versions[0].differences(&versions[1])?;
        let report = global.shown(diff.report()).with_heading(heading);
        format.write(&report, destination)?;
        let differs = diff.verdict != Verdict::Equivalent;
        Ok(Status::findings_if(self.exit_code && differs))
    }
}
