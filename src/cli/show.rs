use std::path::PathBuf;

use clap::Args;

use super::{Format, Global, Status};
use crate::error::Result;

/// Print a version's consolidated rules, with its readings and sources
#[derive(Args)]
pub struct Show {
    /// A ruleset's id, EXCHANGE@DATE or a draft's path
    version: String,
    /// Only this rule or paragraph
    #[arg(long, value_name = "CITE")]
    rule: Option<String>,
    /// Write to a file, in the format that its name ends in
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Show {
    pub fn run(&self, global: &Global) -> Result<Status> {
        let rulebook = global.rulebook([&self.version])?;
        let version = rulebook.version_or_draft(&self.version, global.basis)?;
        let report = match &self.rule {
            Some(cite) => version
                .show_rule(cite)
                .map_err(|error| error.at("--rule"))?,
            None => version.show()?,
        };
        global.write(
            &report,
            self.output.as_deref(),
            Format::DOCUMENTS,
            &rulebook,
        )
    }
}
