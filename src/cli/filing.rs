use std::path::{Path, PathBuf};

use clap::Args;

use super::destination::Destination;
use super::{Format, Global, Status, print, tell};
use crate::error::{Error, Result};

/// Read a filing's Exhibit 5, and start its ruleset
#[derive(Args)]
#[command(after_help = "\
Examples:
  rulebook filing exhibit5.pdf
  rulebook filing exhibit5.pdf --amends VERSION --filings earlier/
  rulebook filing exhibit5.docx --amends VERSION -o draft.yaml")]
pub struct Filing {
    /// An Exhibit 5, or a whole Form 19b-4, as text, Markdown, Word or PDF
    file: PathBuf,
    /// The version that it amends: an id, EXCHANGE@DATE or a draft's path
    #[arg(long, value_name = "VERSION")]
    amends: Option<String>,
    /// Write the start of its ruleset to this new file
    #[arg(short, long, value_name = "DRAFT.yaml", requires = "amends")]
    output: Option<PathBuf>,
}

impl Filing {
    pub fn run(&self, global: &Global) -> Result<Status> {
        global.format(Format::TABLES)?;
        let rulebook = global.rulebook(&self.amends)?;
        let amends = global.versions(&rulebook, self.amends.as_slice())?;
        let filing = rulebook.filing(&self.file, amends.first())?;
        let Some((path, draft)) = self.output.as_ref().zip(filing.draft.as_ref()) else {
            return global.print(filing.report(), Format::TABLES);
        };
        if path == Path::new("-") {
            return print(draft);
        }
        let ending = path.extension().unwrap_or_default();
        if ending != "yaml" && ending != "yml" {
            let error = Error::new("a draft's name ends in .yaml")
                .with_help("to keep the report, give --format and redirect it");
            return Err(error.at("-o"));
        } else if path.exists() {
            let error = Error::new("the file exists, and may hold someone's work")
                .with_help("delete it, or give another name");
            return Err(error.at(path.display()));
        }
        Destination::at(Some(path), &[&self.file], &rulebook)?.finish_with(draft)?;
        global.print(filing.report(), Format::TABLES)?;
        tell(&format!(
            "\nWrote {}. It is unfinished until you have gone through its `todo`.\n",
            path.display()
        ));
        Ok(Status::Done)
    }
}
