//! What `replay`, `reconcile` and `impact` share: the input flags, the progress bar and the rows' destination.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use super::destination::Destination;
use super::reading::{self, QuoteFlags, ReadFlags};
use super::{Format, Global, order};
use crate::api::{Batch, Progress, Purpose, RowFormat, Rulebook};
use crate::error::{Error, Result};
use crate::markup::duration;

#[derive(Args)]
pub struct BatchFlags {
    /// Delimited text, xlsx, JSON or a FIX log; gzip too. `-` is standard input
    orders: PathBuf,
    /// Write rows to this file: .csv, .jsonl or .xlsx
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The result columns to write, such as outcome,assumed,caveats [default: all, but CSV leaves out those two]
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    result_columns: Vec<String>,
    /// Leave CSV cells as they are, even those that a spreadsheet would run as formulas
    #[arg(long)]
    raw: bool,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    threads: Option<u8>,

    /// The exchange, for rows that name none
    #[arg(long, help_heading = "What the file lacks")]
    exchange: Option<String>,
    /// The date or timestamp, for rows that have none
    #[arg(long, help_heading = "What the file lacks")]
    date: Option<String>,
    /// A fact, for rows that lack it; may be repeated
    #[arg(long, value_name = "NAME=VALUE", help_heading = "What the file lacks")]
    set: Vec<String>,
    /// Give each order the latest quote for its series, at or before its time, that day
    #[arg(long, value_name = "FILE", help_heading = "What the file lacks")]
    quotes: Option<PathBuf>,
    /// Use no quote older than this: 500ms, 5s, 2m or 1h. A bare number is seconds
    #[arg(
        long,
        value_name = "AGE",
        requires = "quotes",
        help_heading = "What the file lacks"
    )]
    max_quote_age: Option<String>,
    /// Dated facts by class or member, such as size limits
    #[arg(long, value_name = "FILE", help_heading = "What the file lacks")]
    reference: Option<PathBuf>,

    /// A layout file for the reference facts
    #[arg(
        long,
        value_name = "FILE",
        requires = "reference",
        help_heading = "What the file lacks"
    )]
    reference_layout: Option<String>,

    #[command(flatten)]
    reading: ReadFlags,
    #[command(flatten)]
    quote_reading: QuoteFlags,
    /// The files that a command reads by flags of its own.
    #[arg(skip)]
    pub more_inputs: Vec<PathBuf>,
}

impl BatchFlags {
    fn inputs(&self) -> Vec<&Path> {
        let files = [&self.orders]
            .into_iter()
            .chain(&self.quotes)
            .chain(&self.reference)
            .chain(&self.more_inputs);
        let layouts = self
            .reading
            .layout
            .iter()
            .chain(&self.quote_reading.quote_layout)
            .chain(&self.reference_layout);
        files
            .map(PathBuf::as_path)
            .chain(layouts.map(Path::new))
            .collect()
    }

    pub fn destination(&self, rulebook: &Rulebook) -> Result<Destination> {
        Destination::at(self.output.as_deref(), &self.inputs(), rulebook)
    }

    fn batch<'a>(&self, rulebook: &Rulebook) -> Result<Batch<'a>> {
        if self
            .inputs()
            .iter()
            .filter(|path| **path == Path::new("-"))
            .count()
            > 1
        {
            return Err(Error::new("only one file can come from standard input"));
        }
        let stated = std::env::args_os()
            .skip(1)
            .map(|word| word.to_string_lossy().into_owned());
        let mut batch = rulebook
            .batch(self.reading.open(&self.orders, Purpose::Orders)?)
            .facts(order::set_facts(rulebook, &self.set)?)
            .result_columns(&self.result_columns)
            .stated(stated);
        if let Some(name) = &self.exchange {
            batch = batch.exchange(order::exchange(rulebook, name)?);
        }
        if let Some(moment) = order::moment(self.date.as_deref())? {
            batch = batch.at(moment);
        }
        if let Some(path) = &self.quotes {
            batch = batch.quotes(self.quote_reading.open(path)?);
        }
        if let Some(text) = &self.max_quote_age {
            batch =
                batch.max_quote_age(duration(text).map_err(|error| error.at("--max-quote-age"))?);
        }
        if let Some(path) = &self.reference {
            batch = batch.reference(reading::open(
                path,
                self.reference_layout.as_deref(),
                Purpose::Reference,
            )?);
        }
        if let Some(count) = self.threads {
            batch = batch.threads(count.into());
        }
        Ok(batch)
    }

    /// The rows' format: the one asked for, or the one that the file's name implies.
    pub fn row_format(&self, asked: Option<Format>) -> Result<RowFormat> {
        match asked.or(Format::of_output(self.output.as_deref(), asked)?) {
            Some(Format::Json | Format::Jsonl) => Ok(RowFormat::JsonLines),
            Some(Format::Xlsx) if self.output.is_none() && std::io::stdout().is_terminal() => {
                Err(Error::new("a workbook needs a file").with_help("add -o FILE.xlsx"))
            }
            Some(Format::Xlsx) => Ok(RowFormat::Xlsx),
            Some(Format::Html | Format::Docx | Format::Markdown) => Err(unwritten()),
            _ if self.raw => Ok(RowFormat::RawCsv),
            _ => Ok(RowFormat::Csv),
        }
    }

    /// The rows' format, unless a summary is wanted and no file is named for them.
    pub fn rows(&self, global: &Global, is_summary: bool) -> Result<Option<RowFormat>> {
        if is_summary {
            global.format(Format::DOCUMENTS)?;
            return self
                .output
                .as_ref()
                .map(|_| self.row_format(None))
                .transpose();
        }
        global.format(&[
            Format::Csv,
            Format::Text,
            Format::Json,
            Format::Jsonl,
            Format::Xlsx,
        ])?;
        self.row_format(global.format).map(Some)
    }

    /// Gives `job` the batch, which writes its rows if `rows` names a format for them.
    pub fn run<T>(
        &self,
        rulebook: &Rulebook,
        rows: Option<RowFormat>,
        job: impl FnOnce(Batch<'_>) -> Result<T>,
    ) -> Result<T> {
        let is_quiet = rows.is_some() && self.output.is_none() && std::io::stdout().is_terminal();
        let bar = if is_quiet {
            ProgressBar::hidden()
        } else {
            ProgressBar::no_length().with_finish(indicatif::ProgressFinish::AndClear)
        };
        let progress = |progress: Progress<'_>| show_progress(&bar, progress);
        let batch = self.batch(rulebook)?.progress(&progress);
        let Some(format) = rows else {
            return job(batch);
        };
        let mut destination = self.destination(rulebook)?;
        let done = job(batch.write(format, &mut destination))?;
        destination.finish().map(|()| done)
    }
}

fn unwritten() -> Error {
    Error::new("rows are not written in that format")
        .with_help("name the file .csv, .jsonl or .xlsx")
        .at("-o")
}

fn show_progress(bar: &ProgressBar, input: Progress<'_>) {
    if bar.is_hidden() {
        return;
    }
    if bar.message() != input.file {
        let template = if input.length.is_some() {
            "{msg} {wide_bar} {percent}%, {eta} left"
        } else {
            "{msg} {bytes} read"
        };
        ProgressStyle::with_template(template)
            .into_iter()
            .for_each(|style| bar.set_style(style));
        bar.set_length(input.length.unwrap_or(0));
        bar.set_message(input.file.to_owned());
    }
    bar.set_position(input.read);
}
