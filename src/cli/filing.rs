use std::path::{Path, PathBuf};

use clap::Args;

use super::destination::Destination;
use super::memo::MemoFlags;
use super::{Format, Global, Status, print, tell};
use crate::api::Moment;
use crate::error::{Error, Result};

/// Say what a filing changes, and start its ruleset
#[derive(Args)]
#[command(after_help = "\
Examples:
  rulebook filing exhibit5.pdf
  rulebook filing exhibit5.pdf -o memo.docx --memo-to \"General Counsel\"
  rulebook filing exhibit5.pdf --amends VERSION --filings earlier/
  rulebook filing exhibit5.pdf --exchange NAME --effective 2024-05-01 -o first.yaml
  rulebook filing exhibit5.docx --amends VERSION -o draft.yaml")]
pub struct Filing {
    /// An Exhibit 5, or a whole Form 19b-4, as text, Markdown, Word or PDF
    file: PathBuf,
    /// The version that it amends: an id, EXCHANGE@DATE or a draft's path
    #[arg(long, value_name = "VERSION")]
    amends: Option<String>,
    /// For a draft that amends nothing: the new exchange's name
    #[arg(long, value_name = "NAME", conflicts_with = "amends")]
    exchange: Option<String>,
    /// For a draft: the day on which the text took effect
    #[arg(long, value_name = "DATE")]
    effective: Option<String>,
    /// Write to a file. A new .yaml file gets the start of its ruleset, and Word and HTML get a memo
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    memo: MemoFlags,
}

impl Filing {
    pub fn run(&self, global: &Global) -> Result<Status> {
        let has_base = self.amends.is_some() || self.exchange.is_some();
        let is_draft = |path: &&Path| {
            let is_yaml = path
                .extension()
                .is_some_and(|own| own == "yaml" || own == "yml");
            is_yaml || (has_base && *path == Path::new("-"))
        };
        let draft_path = self.output.as_deref().filter(is_draft);
        let report_path = self.output.as_deref().filter(|_| draft_path.is_none());
        if draft_path.is_some() && !has_base {
            let help = "give --amends VERSION, or --exchange NAME for an exchange's first ruleset";
            return Err(Error::new("a draft needs to know what it amends")
                .with_help(help)
                .at("-o"));
        } else if draft_path.is_none() && (self.exchange.is_some() || self.effective.is_some()) {
            return Err(Error::new("--exchange and --effective are for a draft")
                .with_help("add -o DRAFT.yaml"));
        }
        let effective = self
            .effective
            .as_deref()
            .map(str::parse::<Moment>)
            .transpose();
        let effective = effective.map_err(|error| error.at("--effective"))?;
        let format = global.format_for(report_path, Format::TABLES)?;
        let heading = self.memo.heading(Some(format))?;
        let rulebook = global.rulebook(&self.amends)?;
        let amends = global.versions(&rulebook, self.amends.as_slice())?;
        let filing = rulebook.filing(&self.file, amends.first())?;
        let report = global.shown(filing.report()).with_heading(heading);
        let destination = Destination::at(report_path, &[&self.file], &rulebook)?;
        let Some(path) = draft_path else {
            return format.write(&report, destination).map(|()| Status::Done);
        };
        let draft = rulebook.draft(
            &filing,
            self.exchange.as_deref(),
            effective.map(Moment::date),
        )?;
        if path == Path::new("-") {
            return print(draft);
        } else if path.exists() {
            let error = Error::new("the file exists, and may hold someone's work")
                .with_help("delete it, or give another name");
            return Err(error.at(path.display()));
        }
        Destination::at(Some(path), &[&self.file], &rulebook)?.finish_with(draft)?;
        format.write(&report, destination)?;
        tell(&format!(
            "\nWrote {}. It is unfinished until you have gone through its `todo`.\n",
            path.display()
        ));
        Ok(Status::Done)
    }
}
