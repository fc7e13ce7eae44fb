use std::path::PathBuf;

use clap::Args;

use super::{Format, Global, Status};
use crate::error::Result;

/// Print a rule's words as they stood, or their redline between two versions
#[derive(Args)]
#[command(after_help = "\
Examples:
  rulebook text EXCHANGE@2019-09-01 --rule '7(a)(4)' --filings filings/
  rulebook text EXCHANGE@2019-09-01 EXCHANGE@2019-11-01 --rule 7 --filings filings/ -o redline.docx")]
pub struct Text {
    /// A ruleset's id, EXCHANGE@DATE or a draft's path
    version: String,
    /// A later version, for a redline
    to: Option<String>,
    /// Only this rule or paragraph, as it was numbered then
    #[arg(long, value_name = "CITE")]
    rule: Option<String>,
    /// Write to a file, in the format that its name ends in
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Text {
    pub fn run(&self, global: &Global) -> Result<Status> {
        let rulebook = global.rulebook(self.to.iter().chain([&self.version]))?;
        // The words are the text's, whatever the system did.
        let version = |name| rulebook.version_or_draft(name, crate::api::Basis::Text);
        let first = version(&self.version)?;
        let text = match &self.to {
            Some(to) => first.redline(&version(to)?, self.rule.as_deref())?,
            None => first.text(self.rule.as_deref())?,
        };
        global.write(
            text.report(),
            self.output.as_deref(),
            Format::DOCUMENTS,
            &rulebook,
        )
    }
}
