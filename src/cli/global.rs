//! The options that every command takes.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};

use super::Status;
use super::destination::Destination;
use crate::api::{Basis, Report, Rulebook, RulebookBuilder, Rules, Version};
use crate::error::{Error, Result};
use crate::words::listed;

#[derive(Args)]
#[command(next_help_heading = "Options for every command")]
pub struct Global {
    /// What the rulebook said, or what the exchange's system did
    #[arg(long, global = true, default_value = "text", ignore_case = true, value_parser = basis())]
    pub basis: Basis,
    /// A folder of rulesets to add to the built-in ones; may be repeated
    #[arg(long, global = true, value_name = "DIR")]
    pub rulesets: Vec<PathBuf>,
    /// A filing's text, or a folder of them, to quote and to check rulesets against; may be repeated
    #[arg(long, global = true, value_name = "PATH")]
    pub filings: Vec<PathBuf>,
    /// The output's format, where the command has it
    #[arg(long, global = true, ignore_case = true)]
    pub format: Option<Format>,
    /// Add all that the short answer leaves out
    #[arg(long, global = true)]
    pub full: bool,
}

fn basis() -> impl TypedValueParser<Value = Basis> {
    PossibleValuesParser::new([Basis::Text, Basis::System].map(Basis::name))
        .try_map(|name| name.parse::<Basis>())
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "htm")]
    Html,
    Csv,
    #[value(alias = "ndjson")]
    Jsonl,
    Xlsx,
    #[value(alias = "word")]
    Docx,
}

impl Format {
    pub const DOCUMENTS: &[Self] = &[
        Self::Text,
        Self::Json,
        Self::Markdown,
        Self::Html,
        Self::Docx,
    ];
    pub const TABLES: &[Self] = &[
        Self::Text,
        Self::Json,
        Self::Markdown,
        Self::Html,
        Self::Csv,
        Self::Docx,
    ];

    pub const ROWS: &[Self] = &[Self::Csv, Self::Text, Self::Json, Self::Jsonl, Self::Xlsx];

    /// The format that a file's name asks for. A name for a format that is not written is refused, unless one was `asked`.
    pub fn of_output(path: Option<&Path>, asked: Option<Self>) -> Result<Option<Self>> {
        const NOT_WRITTEN: &str =
            "pdf doc rtf odt ods xls xlsm ppt pptx xml tex png svg jpg tsv parquet gz zip";
        let ending = path.and_then(Path::extension).unwrap_or_default();
        let ending = ending.to_string_lossy().to_lowercase();
        if asked.is_none() && NOT_WRITTEN.split(' ').any(|name| name == ending) {
            let help = "name a report .docx, .html, .md, .json or .txt, and rows .csv, .jsonl or .xlsx. For a PDF, print the HTML from a browser or save the Word file as one";
            return Err(Error::new(format!("`.{ending}` files are not written"))
                .with_help(help)
                .at("-o"));
        }
        Ok(Self::from_str(&ending, true).ok())
    }

    fn name(self) -> String {
        self.to_possible_value()
            .map(|value| value.get_name().to_owned())
            .unwrap_or_default()
    }

    /// Whether it gives a memo, where the command has one.
    pub fn is_memo(self) -> bool {
        matches!(self, Self::Html | Self::Docx)
    }

    pub fn write(self, report: &Report, destination: Destination) -> Result<()> {
        let text = match self {
            Self::Docx if destination.is_terminal() => {
                return Err(Error::new("a Word document needs a file")
                    .with_help("add -o FILE.docx, or redirect it"));
            }
            Self::Docx => return destination.finish_with(report.word()?),
            Self::Json | Self::Jsonl => report.json(),
            Self::Markdown => report.markdown(),
            Self::Html => report.html(),
            Self::Csv => report.csv(),
            Self::Text | Self::Xlsx => report.to_string(),
        };
        destination.finish_with(text)
    }
}

impl Global {
    pub fn rulebook<'a>(&self, versions: impl IntoIterator<Item = &'a String>) -> Result<Rulebook> {
        self.builder(versions).build()
    }

    /// The rulesets, and any of `versions` that is a draft's path.
    pub fn builder<'a>(&self, versions: impl IntoIterator<Item = &'a String>) -> RulebookBuilder {
        let builder = self
            .rulesets
            .iter()
            .fold(Rulebook::builder(), RulebookBuilder::rulesets);
        let builder = self.filings.iter().fold(builder, RulebookBuilder::filings);
        versions
            .into_iter()
            .fold(builder, |builder, name| builder.version_or_draft(name))
    }

    pub fn versions(&self, rulebook: &Rulebook, names: &[String]) -> Result<Vec<Version>> {
        let version = |name: &String| rulebook.version_or_draft(name, self.basis);
        names.iter().map(version).collect()
    }

    pub fn fixed_or_by_row(&self, rulebook: &Rulebook, name: &Option<String>) -> Result<Rules> {
        let named = self.versions(rulebook, name.as_slice())?.pop();
        Ok(named.map_or(Rules::OfEachRow(self.basis), Rules::Version))
    }

    /// The format asked for, or else the first that the command has.
    pub fn format(&self, offered: &[Format]) -> Result<Format> {
        self.format_for(None, offered)
    }

    /// As `format`, with the format that the name of the `output` suggests.
    pub fn format_for(&self, output: Option<&Path>, offered: &[Format]) -> Result<Format> {
        let by_name = Format::of_output(output, self.format)?;
        let format = self.format.or(by_name).unwrap_or(offered[0]);
        if offered.contains(&format) {
            return Ok(format);
        }
        let names: Vec<String> = offered.iter().map(|format| format.name()).collect();
        let error = Error::new(format!("this command does not write `{}`", format.name()));
        let help = format!("use {}", listed(&names, "or"));
        Err(error.with_help(help).at("--format"))
    }

    /// At the depth that was asked for.
    pub fn shown(&self, report: &Report) -> Report {
        if self.full {
            report.full()
        } else {
            report.clone()
        }
    }

    /// To a file, or else to standard output.
    pub fn write(
        &self,
        report: &Report,
        output: Option<&Path>,
        offered: &[Format],
        rulebook: &Rulebook,
    ) -> Result<Status> {
        let format = self.format_for(output, offered)?;
        format.write(&self.shown(report), Destination::at(output, &[], rulebook)?)?;
        Ok(Status::Done)
    }

    pub fn print(&self, report: &Report, offered: &[Format]) -> Result<Status> {
        let format = self.format(offered)?;
        format.write(&self.shown(report), Destination::standard())?;
        Ok(Status::Done)
    }
}
