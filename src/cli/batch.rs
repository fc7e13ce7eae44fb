//! What `replay`, `reconcile` and `impact` share: the input flags, the progress bar, and where the rows and the report go.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use clap::Args;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::destination::Destination;
use super::memo::MemoFlags;
use super::reading::{self, QuoteFlags, ReadFlags};
use super::{Format, Global, order, tell};
use crate::api::{Batch, Progress, Purpose, Reported, RowFormat, Rulebook};
use crate::error::{Error, Result};
use crate::markup::{duration, printable};

const HEADING: &str = "What the file lacks";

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
    #[arg(long, help_heading = HEADING)]
    exchange: Option<String>,
    /// The date or timestamp, for rows that have none
    #[arg(long, help_heading = HEADING)]
    date: Option<String>,
    /// A fact, for rows that lack it; may be repeated
    #[arg(long, value_name = "NAME=VALUE", help_heading = HEADING)]
    set: Vec<String>,
    /// Give each order the latest quote for its series, at or before its time, that day
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    quotes: Option<PathBuf>,
    /// Use no quote older than this: 500ms, 5s, 2m or 1h. A bare number is seconds
    #[arg(long, value_name = "AGE", requires = "quotes", help_heading = HEADING)]
    max_quote_age: Option<String>,
    /// Dated facts by class or member, such as size limits
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    reference: Option<PathBuf>,

    /// A layout file for the reference facts
    #[arg(long, value_name = "FILE", requires = "reference", help_heading = HEADING)]
    reference_layout: Option<String>,

    #[command(flatten)]
    reading: ReadFlags,
    #[command(flatten)]
    quote_reading: QuoteFlags,
    /// The files that a command reads by flags of its own.
    #[arg(skip)]
    pub more_inputs: Vec<PathBuf>,
    /// Whether the exit status was asked for.
    #[arg(skip)]
    pub needs_status: bool,
}

impl BatchFlags {
    fn inputs(&self) -> Vec<&Path> {
        let mut inputs = vec![self.orders.as_path()];
        inputs.extend(self.quotes.as_deref());
        inputs.extend(self.reference.as_deref());
        inputs.extend(self.reading.layout.iter().map(Path::new));
        inputs.extend(self.quote_reading.quote_layout.iter().map(Path::new));
        inputs.extend(self.reference_layout.iter().map(Path::new));
        inputs.extend(self.more_inputs.iter().map(PathBuf::as_path));
        inputs
    }

    fn batch<'a>(&self, rulebook: &Rulebook) -> Result<Batch<'a>> {
        let is_standard = |path: &&Path| *path == Path::new("-");
        if self.inputs().into_iter().filter(is_standard).count() > 1 {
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
            let age = duration(text).map_err(|error| error.at("--max-quote-age"))?;
            batch = batch.max_quote_age(age);
        }
        if let Some(path) = &self.reference {
            let layout = self.reference_layout.as_deref();
            batch = batch.reference(reading::open(path, layout, Purpose::Reference)?);
        }
        if let Some(count) = self.threads {
            batch = batch.threads(count.into());
        }
        Ok(batch)
    }

    /// The rows' format: the one asked for, or the one that the file's name implies.
    fn row_format(&self, asked: Option<Format>) -> Result<RowFormat> {
        match asked.or(Format::of_output(self.output.as_deref(), asked)?) {
            Some(Format::Json | Format::Jsonl) => Ok(RowFormat::JsonLines),
            Some(Format::Xlsx) if self.output.is_none() && std::io::stdout().is_terminal() => {
                Err(Error::new("a workbook needs a file").with_help("add -o FILE.xlsx"))
            }
            Some(Format::Xlsx) => Ok(RowFormat::Xlsx),
            Some(Format::Html | Format::Docx | Format::Markdown) => {
                let error = Error::new("rows are not written in that format").at("-o");
                Err(error.with_help("name the file .csv, .jsonl or .xlsx"))
            }
            _ if self.raw => Ok(RowFormat::RawCsv),
            _ => Ok(RowFormat::Csv),
        }
    }

    /// Gives `job` the batch, and writes its rows and its report. Where the command has a `memo`, a file that is named for
    /// a document gets the report. Otherwise a summary goes to standard output, and the report of rows to standard error.
    pub fn run<T>(
        &self,
        global: &Global,
        rulebook: &Rulebook,
        is_summary: bool,
        memo: Option<&MemoFlags>,
        job: impl FnOnce(Batch<'_>) -> Result<Reported<T>>,
    ) -> Result<Reported<T>> {
        let output = self.output.as_deref();
        let (rows, report) = match Format::of_output(memo.and(output), global.format)? {
            Some(format @ (Format::Html | Format::Docx | Format::Markdown)) => {
                let file = Destination::at(output, &self.inputs(), rulebook)?;
                (None, Some((format, file)))
            }
            _ if is_summary => {
                let format = global.format(Format::DOCUMENTS)?;
                let rows = output.map(|_| self.row_format(None)).transpose()?;
                (rows, Some((format, Destination::standard())))
            }
            _ => {
                global.format(Format::ROWS)?;
                (Some(self.row_format(global.format)?), None)
            }
        };
        let format = report.as_ref().map(|(format, _)| *format);
        let heading = memo.map(|memo| memo.heading(format)).transpose()?;

        let (done, has_lost_reader) = self.pass(rulebook, rows, job)?;
        let shown = global.shown(done.report());
        match report {
            Some((format, out)) => {
                format.write(&shown.with_heading(heading.unwrap_or_default()), out)?
            }
            None if has_lost_reader => {}
            None => tell(&shown.to_string()),
        }
        Ok(done)
    }

    /// Gives `job` the batch, which writes its rows if `rows` names a format for them. Also tells whether their reader left early.
    fn pass<T>(
        &self,
        rulebook: &Rulebook,
        rows: Option<RowFormat>,
        job: impl FnOnce(Batch<'_>) -> Result<T>,
    ) -> Result<(T, bool)> {
        let is_quiet = rows.is_some() && self.output.is_none() && std::io::stdout().is_terminal();
        let bar = match is_quiet {
            true => ProgressBar::hidden(),
            false => ProgressBar::no_length().with_finish(ProgressFinish::AndClear),
        };
        let progress = |progress: Progress<'_>| show_progress(&bar, progress);
        let batch = self.batch(rulebook)?.progress(&progress);
        let Some(format) = rows else {
            return Ok((job(batch)?, false));
        };
        let mut destination = Destination::at(self.output.as_deref(), &self.inputs(), rulebook)?;
        // Orders from a pipe may never end.
        destination.ends_with_reader = !self.needs_status && !self.orders.is_file();
        let done = job(batch.write(format, &mut destination))?;
        let has_lost_reader = destination.has_lost_reader;
        destination.finish().map(|()| (done, has_lost_reader))
    }
}

fn show_progress(bar: &ProgressBar, input: Progress<'_>) {
    if bar.is_hidden() {
        return;
    }
    let name = printable(input.file);
    if bar.message() != name {
        let template = if input.length.is_some() {
            "{msg} {wide_bar} {percent}%, {eta} left"
        } else {
            "{msg} {bytes} read"
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style);
        }
        bar.set_length(input.length.unwrap_or(0));
        bar.set_message(name);
    }
    bar.set_position(input.read);
}
