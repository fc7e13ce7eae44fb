use clap::Args;

use super::{Format, Global, Status};
use crate::error::Result;

/// Print a version's consolidated rules, with its readings and sources
#[derive(Args)]
pub struct Show {
    /// A ruleset's id, EXCHANGE@DATE or a draft's path
    version: String,
}

impl Show {
    pub fn run(&self, global: &Global) -> Result<Status> {
        let rulebook = global.rulebook([&self.version])?;
        let version = rulebook.version_or_draft(&self.version, global.basis)?;
        global.print(&version.show()?, Format::DOCUMENTS)
    }
}
