use std::fmt;
use std::io::Write;
use std::sync::Arc;
use std::time::Duration;

use super::version::{exchange_if_named, exchange_named};
use super::{
    Cell, File, Impact, Inspection, Moment, OrderBuilder, Purpose, Reconciliation, Reported,
    Summary, Version,
};
use crate::batch::{self, CellSink, Options, Sink, TextFormat, Workbook};
use crate::error::{Error, ErrorKind, Result};
use crate::evaluate::Engine;
use crate::input::Input;
use crate::ruleset::Basis;
use crate::setting::Spelling;

const MOST_THREADS: usize = 255;

/// Which rules a row is put to.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Rules {
    /// The rules of the row's own exchange, on its own day.
    OfEachRow(Basis),
    /// The rules of one exchange, on the row's own day.
    OfExchange(String, Basis),
    /// One version, whatever its exchange and day.
    Version(Version),
}

/// How result rows are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum RowFormat {
    /// CSV, in which a cell that a spreadsheet would run is made text. It leaves out `assumed` and `caveats`.
    Csv,
    /// The same, with every cell as it is.
    RawCsv,
    /// One JSON object on each line.
    JsonLines,
    /// A workbook, with the summary on a second sheet.
    Xlsx,
}

/// How far a pass over one file has got.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The file's name.
    pub file: &'a str,
    /// The bytes read so far.
    pub read: u64,
    /// All of its bytes, unless it is a stream.
    pub length: Option<u64>,
}

/// A pass over a file of orders. Made by [`Rulebook::batch`](crate::Rulebook::batch).
///
/// A second call of a method replaces the first, and [`write`](Self::write) and [`each_row`](Self::each_row) replace each other.
#[must_use]
pub struct Batch<'a> {
    engine: Arc<Engine>,
    orders: Input,
    options: Options,
    given: Given,
    rows: Option<Rows<'a>>,
    progress: &'a (dyn Fn(Progress<'_>) + Sync),
}

/// What a pass or a query gives the rows that lack it. It is checked only at the start.
#[derive(Clone, Default)]
pub(super) struct Given {
    pub exchange: Option<String>,
    pub facts: Option<OrderBuilder>,
}

impl Given {
    pub fn add_to(self, options: &mut Options, engine: &Arc<Engine>) -> Result<()> {
        options.exchange = exchange_if_named(engine, self.exchange.as_deref())?;
        if let Some(facts) = self.facts {
            options.facts = facts.facts_for(engine)?;
        }
        Ok(())
    }
}

enum Rows<'a> {
    Written(RowFormat, &'a mut (dyn Write + Send)),
    Visited(Visitor<'a>),
}

type Visit<'a> = &'a mut (dyn FnMut(&[String], &[Cell]) + Send);

struct Visitor<'a> {
    columns: Vec<String>,
    visit: Visit<'a>,
}

impl CellSink for Visitor<'_> {
    fn columns(&mut self, names: &[String]) -> Result<()> {
        self.columns = names.to_vec();
        Ok(())
    }

    fn row(&mut self, cells: &[Cell]) -> Result<()> {
        (self.visit)(&self.columns, cells);
        Ok(())
    }
}

impl Rules {
    pub(super) fn resolved_pair(
        [from, to]: [&Self; 2],
        engine: &Arc<Engine>,
    ) -> Result<[batch::Rules; 2]> {
        let from = from.resolved(engine)?;
        let to = to.resolved(engine)?;
        if from.basis() != to.basis() {
            return Err(Error::new("the two sets of rules are on different bases"));
        }
        Ok([from, to])
    }

    pub(super) fn resolved(&self, engine: &Arc<Engine>) -> Result<batch::Rules> {
        Ok(match self {
            Self::OfEachRow(basis) => batch::Rules::ByRow(*basis),
            Self::OfExchange(name, basis) => {
                batch::Rules::ByDate(exchange_named(engine, name)?, *basis)
            }
            Self::Version(version) => batch::Rules::Fixed(version.selection_in(engine)?.clone()),
        })
    }
}

impl<'a> Batch<'a> {
    pub(super) fn new(engine: Arc<Engine>, orders: File) -> Self {
        let options = Options {
            read: orders.options,
            quote_window: Duration::from_secs(1),
            ..Options::default()
        };
        Self {
            engine,
            orders: orders.input,
            options,
            given: Given::default(),
            rows: None,
            progress: &|_| (),
        }
    }

    /// Gives each order the latest quote for its series, at or before its time, that day.
    pub fn quotes(mut self, file: File) -> Self {
        self.options.quotes = Some((file.input, file.options));
        self
    }

    /// Uses none of the [`quotes`](Self::quotes) that is older than this.
    pub fn max_quote_age(mut self, age: Duration) -> Self {
        self.options.max_quote_age = Some(age);
        self
    }

    /// For [`reconcile`](Self::reconcile): gives statuses and reasons by order id.
    pub fn responses(mut self, file: File) -> Self {
        self.options.responses = Some((file.input, file.options));
        self
    }

    /// For [`reconcile`](Self::reconcile): how near to an order's time, before or after, a quote must have stood to
    /// explain its response. It is one second unless given.
    pub fn quote_window(mut self, window: Duration) -> Self {
        self.options.quote_window = window;
        self
    }

    /// For [`impact`](Self::impact): what a contract's price is multiplied by, to give dollars. It is 100 unless given.
    pub fn multiplier(mut self, multiplier: u32) -> Self {
        self.options.multiplier = Some(multiplier);
        self
    }

    /// Gives dated facts by class or member.
    pub fn reference(mut self, file: File) -> Self {
        self.options.reference = Some((file.input, file.options));
        self
    }

    /// Gives the exchange, for rows that name none.
    pub fn exchange(mut self, name: &str) -> Self {
        self.given.exchange = Some(name.to_owned());
        self
    }

    /// Gives the day or time, for rows that have none.
    pub fn at(mut self, moment: impl Into<Moment>) -> Self {
        self.options.moment = Some(moment.into().0);
        self
    }

    /// Gives facts, and any moment that they have, for rows that lack them.
    pub fn facts(mut self, facts: OrderBuilder) -> Self {
        self.options.moment = facts.moment.or(self.options.moment);
        self.given.facts = Some(facts);
        self
    }

    /// Uses this many threads, from 1 to 255, in place of one for each core. The results do not depend on it.
    pub fn threads(mut self, count: usize) -> Self {
        self.options.threads = Some(count.min(MOST_THREADS));
        self
    }

    /// Records how the run was asked for, in the summary's audit trail, which otherwise lists no options.
    #[doc(hidden)]
    pub fn stated(mut self, options: impl IntoIterator<Item = String>) -> Self {
        self.options.stated = options.into_iter().collect();
        self
    }

    /// Calls `report` after each piece of a file. With quotes, the orders are read twice.
    pub fn progress(mut self, report: &'a (dyn Fn(Progress<'_>) + Sync)) -> Self {
        self.progress = report;
        self
    }

    /// Writes each row, in order, with its own cells and then the results.
    pub fn write<'b>(self, format: RowFormat, out: &'b mut (dyn Write + Send)) -> Batch<'b>
    where
        'a: 'b,
    {
        self.with_rows(Rows::Written(format, out))
    }

    /// In place of writing them, calls `visit` with the columns' names and each row's cells.
    pub fn each_row<'b>(self, visit: &'b mut (dyn FnMut(&[String], &[Cell]) + Send)) -> Batch<'b>
    where
        'a: 'b,
    {
        self.with_rows(Rows::Visited(Visitor {
            columns: Vec::new(),
            visit,
        }))
    }

    fn with_rows<'b>(self, rows: Rows<'b>) -> Batch<'b>
    where
        'a: 'b,
    {
        Batch {
            engine: self.engine,
            orders: self.orders,
            options: self.options,
            given: self.given,
            rows: Some(rows),
            progress: self.progress,
        }
    }

    /// Spells the settings that a row's reason names: for a page whose fields stand for flags.
    #[doc(hidden)]
    pub fn spelling(mut self, spelling: Spelling) -> Self {
        self.options.spelling = Some(spelling);
        self
    }

    /// Picks the result columns. None means the usual ones.
    pub fn result_columns(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.options.result_columns = names.into_iter().map(Into::into).collect();
        self
    }

    /// Decides every order.
    ///
    /// # Errors
    /// A file that cannot be understood, or a failure to read or write. One unreadable row is no error.
    pub fn replay(self, rules: &Rules) -> Result<Reported<Summary>> {
        let rules = rules.resolved(&self.engine)?;
        let engine = self.engine.clone();
        self.run(&[&rules], |batch, sink| {
            Summary::of_replay(&engine, &batch::Summary::of(&batch, &rules, sink)?)
        })
    }

    /// Puts every order to both sets of rules. The rows are those that change, and those that get no decision.
    ///
    /// # Errors
    /// As for [`replay`](Self::replay), or rules on different bases.
    pub fn impact(mut self, from: &Rules, to: &Rules) -> Result<Reported<Impact>> {
        self.options.shows_ids = true;
        let engine = self.engine.clone();
        let [from, to] = Rules::resolved_pair([from, to], &engine)?;
        self.run(&[&from, &to], |batch, sink| {
            let counts = batch::Impact::of(&batch, &from, &to, sink)?;
            Impact::of(counts, engine, [from.clone(), to.clone()])
        })
    }

    /// Decides every order, and sets what the exchange did beside the decision.
    ///
    /// # Errors
    /// As for [`replay`](Self::replay), or orders that have neither a status nor [`responses`](Self::responses).
    pub fn reconcile(mut self, rules: &Rules) -> Result<Reported<Reconciliation>> {
        let rules = rules.resolved(&self.engine)?;

        let engine = self.engine.clone();
        self.options.reconciles = true;
        self.run(&[&rules], |batch, sink| {
            Reconciliation::of(batch::reconcile(batch, &rules, sink)?, engine)
        })
    }

    /// How the orders are read, given what else the batch has been told. It decides nothing.
    ///
    /// # Errors
    /// As for [`Rulebook::inspect`](crate::Rulebook::inspect).
    pub fn inspect(mut self) -> Result<Reported<Inspection>> {
        self.given.add_to(&mut self.options, &self.engine)?;
        let history = &self.engine.history;
        let context = self.options.context(&history.schema, true);
        let file = File {
            input: self.orders,
            options: self.options.read,
        };
        Inspection::of(&file, Purpose::Orders, context, history)
    }

    fn run<T>(
        mut self,
        rules: &[&batch::Rules],
        job: impl FnOnce(batch::Batch<'_>, Option<Sink<'_>>) -> Result<Reported<T>>,
    ) -> Result<Reported<T>> {
        self.given.add_to(&mut self.options, &self.engine)?;
        let mut options = self.options;
        let is_read_as = |name: &String| name.trim().eq_ignore_ascii_case(batch::READ_AS.0);
        options.shows_ids |= options.result_columns.iter().any(is_read_as);
        let progress = |input: &Input| {
            (self.progress)(Progress {
                file: &input.name,
                read: input.position(),
                length: input.length,
            })
        };
        let batch = batch::Batch::open(&self.engine, &self.orders, rules, &options, &progress)
            .map_err(ErrorKind::File.tag())?;
        let job = |sink: Option<Sink<'_>>| job(batch, sink).map_err(ErrorKind::File.tag());
        let (format, out) = match self.rows {
            None => return job(None),
            Some(Rows::Visited(mut visitor)) => return job(Some(Sink::Cells(&mut visitor))),
            Some(Rows::Written(format, out)) => (format, out),
        };
        let done = match format {
            RowFormat::Csv => job(Some(Sink::Text(TextFormat::Csv, out)))?,
            RowFormat::RawCsv => job(Some(Sink::Text(TextFormat::RawCsv, out)))?,
            RowFormat::JsonLines => job(Some(Sink::Text(TextFormat::JsonLines, out)))?,
            RowFormat::Xlsx => {
                let mut workbook = Workbook::new()?;
                let done = job(Some(Sink::Cells(&mut workbook)))?;
                workbook.finish(&done.report().full().document().rows(), out)?;
                done
            }
        };
        out.flush()?;
        Ok(done)
    }
}

impl fmt::Debug for Batch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Batch").field(&self.orders.name).finish()
    }
}
