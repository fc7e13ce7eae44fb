use clap::Args;

use super::{Format, Global, Status};
use crate::api::Severity;
use crate::error::Result;

/// Find contradictions, gaps, dead clauses and failing examples
#[derive(Args)]
#[command(after_help = "\
A finding that its ruleset acknowledges is a note. Any error makes the exit status 1.

Examples:
  rulebook lint draft.yaml
  rulebook lint --rulesets my-rulesets")]
pub struct Lint {
    /// Ids, EXCHANGE@DATE or drafts' paths; every ruleset if none is named
    #[arg(value_name = "VERSION")]
    versions: Vec<String>,
}

impl Lint {
    pub fn run(&self, global: &Global) -> Result<Status> {
        let rulebook = global.builder(&self.versions).for_lint().build()?;
        let findings = rulebook.findings(&global.versions(&rulebook, &self.versions)?)?;
        global.print(findings.report(), Format::DOCUMENTS)?;
        let has_errors = findings.iter().any(|one| one.severity == Severity::Error);
        Ok(Status::findings_if(has_errors))
    }
}
