use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::destination::Destination;
use super::reading::ReadFlags;
use super::{Format, Global, Status, tell};
use crate::api::Purpose;
use crate::error::Result;

/// Show how a file is read, and write its layout for you to edit
#[derive(Args)]
#[command(after_help = "\
It decides no order. Exit status 0 means that the file was inspected, even if doubts remain.

Examples:
  rulebook inspect orders.csv
  rulebook inspect chain.csv --as quotes
  rulebook inspect export.xlsx -o layout.yaml
  rulebook inspect export.xlsx --layout layout.yaml")]
pub struct Inspect {
    /// Delimited text, xlsx, JSON or a FIX log; gzip too. `-` is standard input
    file: PathBuf,
    /// What the file holds [default: what --layout says, or orders]
    #[arg(long = "as", value_name = "KIND", ignore_case = true)]
    holds: Option<Holds>,
    /// Write the layout to this file, even where it is incomplete
    #[arg(short, long, value_name = "LAYOUT.yaml")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Holds {
    Orders,
    Quotes,
    Reference,
    Responses,
}

impl Inspect {
    pub fn run(&self, global: &Global) -> Result<Status> {
        global.format(Format::DOCUMENTS)?;
        Format::of_output(self.output.as_deref(), None)?;
        let rulebook = global.rulebook([])?;
        let stated = self.holds.map(|holds| match holds {
            Holds::Orders => Purpose::Orders,
            Holds::Quotes => Purpose::Quotes,
            Holds::Reference => Purpose::Reference,
            Holds::Responses => Purpose::Responses,
        });
        let file = self.reading.open(&self.file, stated.unwrap_or_default())?;
        let holds = stated.or(file.holds()).unwrap_or_default();
        let found = rulebook.inspect(&file, holds)?;
        let Some(path) = &self.output else {
            return global.print(found.report(), Format::DOCUMENTS);
        };
        let mut inputs = vec![self.file.as_path()];
        inputs.extend(self.reading.layout.iter().map(Path::new));
        Destination::at(Some(path), &inputs, &rulebook)?.finish_with(&found.yaml)?;
        if path != Path::new("-") {
            global.print(found.report(), Format::DOCUMENTS)?;
            let flag = holds.setting("layout");
            let first = if found.yaml.lines().any(|line| line == "doubts:") {
                "Settle and delete its `doubts`, then give"
            } else {
                "Give"
            };
            tell(&format!(
                "\nWrote {}. {first} it to {flag}.\n",
                path.display()
            ));
        }
        Ok(Status::Done)
    }
}
