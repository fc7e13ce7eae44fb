//! Writes result rows as CSV, JSON Lines or cells: the input's cells, then ours.

mod cell;
mod results;
mod workbook;

use std::io::Write;

pub use cell::push_safe_cell;
use cell::{may_start_formula, push_cell, push_json};
pub use workbook::Workbook;

use super::Batch;
use super::columns::{self, Column, Content, Reconciled};
use super::notice_tally::RowNotices;
use super::row::{Cells, OrderRow};
use crate::error::Result;
use crate::evaluate::{Answer, Flags};
use crate::history::{History, VersionId};
use crate::input::{Fault, Record};
use crate::layout::Field;
use crate::ruleset::Outcome;
use crate::setting::{Spelling, spelled};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TextFormat {
    /// Cells that a spreadsheet would run are made text.
    Csv,
    RawCsv,
    JsonLines,
}

/// One cell of a result row.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cell {
    /// Text, which may be empty.
    Text(String),
    /// A cell of a column that holds prices or quantities, as it was written.
    Number(String),
    /// Citations, flags, facts or codes.
    List(Vec<String>),
}

/// Takes result rows as cells, in order.
pub trait CellSink: Send {
    fn columns(&mut self, names: &[String]) -> Result<()>;
    fn row(&mut self, cells: &[Cell]) -> Result<()>;
}

pub enum Sink<'a> {
    Text(TextFormat, &'a mut (dyn Write + Send)),
    Cells(&'a mut dyn CellSink),
}

pub(super) struct Shape<'a> {
    history: &'a History,
    /// `None` for cells.
    format: Option<TextFormat>,
    /// The places of the columns that hold numbers.
    numbers: Vec<usize>,
    /// The input's columns that are copied.
    copied: Vec<usize>,
    added: Vec<Column>,
    /// How many of the first added columns are alike for many rows.
    shared: usize,
    /// What goes before each cell of a JSON row.
    keys: Vec<String>,
    /// For the settings that a row's reason names.
    spelling: Option<Spelling>,
}

impl Shape<'_> {
    /// Whether rows of one kind can have the same results.
    pub fn can_repeat(&self) -> bool {
        let varies = |column: &Column| matches!(column.1, Content::NewPrice | Content::ReadAs);
        self.format.is_some() && !self.added.iter().any(varies)
    }
}

impl Sink<'_> {
    /// Names the columns, and writes the header if the format has one.
    pub(super) fn start<'a>(
        &mut self,
        batch: &Batch<'a>,
        own: [&[Column]; 2],
    ) -> Result<Shape<'a>> {
        let orders = &batch.orders;
        let format = match self {
            Self::Text(format, _) => Some(*format),
            Self::Cells(_) => None,
        };
        let is_csv = matches!(format, Some(TextFormat::Csv | TextFormat::RawCsv));
        let sample = &orders.table.sample;
        let mut copied = Vec::from_iter(0..sample.names.len());
        copied.retain(|column| !sample.inner.contains(column));
        let input: Vec<&String> = copied.iter().map(|at| &sample.names[*at]).collect();
        let added = columns::added(batch.options, own, is_csv)?;
        let ours: Vec<&str> = added.iter().map(|(name, _)| *name).collect();
        let mut names: Vec<String> = Vec::new();
        for &original in &input {
            // Our columns keep their names. JSON has no room for two keys alike.
            let mut name = original.clone();
            let is_taken = |name: &String| {
                ours.contains(&name.as_str()) || (name != original && input.contains(&name))
            };
            while is_taken(&name)
                || (format == Some(TextFormat::JsonLines) && names.contains(&name))
            {
                name = if ours.contains(&original.as_str()) {
                    format!("input_{name}")
                } else {
                    format!("{name}_{}", names.len() + 1)
                };
            }
            names.push(name);
        }
        names.extend(ours.iter().map(|name| (*name).to_owned()));
        let schema = &orders.history.schema;
        let numbers = orders
            .plan
            .columns(|field| matches!(field, Field::Fact(id) if schema.facts[id].is_number()));
        let has_points = orders.notation.mark == crate::fact::DecimalMark::Point;
        let numbers =
            (0..copied.len()).filter(|place| has_points && numbers.contains(&copied[*place]));
        let is_price =
            |place: &usize| matches!(added[*place].1, Content::QuoteBid | Content::QuoteOffer);
        let prices = (0..added.len())
            .filter(is_price)
            .map(|place| input.len() + place);
        let numbers = numbers.chain(prices).collect();
        let key = |(index, name): (usize, &String)| {
            let lead = if index == 0 { '{' } else { ',' };
            format!("{lead}{}:", serde_json::Value::from(name.as_str()))
        };
        let shared = added.iter().take_while(|(_, content)| content.is_shared());
        let shape = Shape {
            history: orders.history,
            format,
            numbers,
            copied,
            spelling: batch.options.spelling,
            shared: shared.count(),
            added,
            keys: names.iter().enumerate().map(key).collect(),
        };
        if is_csv {
            let mut header = RowWriter::new(&shape);
            names.iter().for_each(|name| header.text(name));
            header.end();
            header.drain_into(self)?;
        } else if let Self::Cells(sink) = self {
            sink.columns(&names)?;
        }
        Ok(shape)
    }
}

/// One thread's rows. Nothing is allocated once its buffers have grown.
pub(super) struct RowWriter<'a> {
    shape: &'a Shape<'a>,
    rows: String,
    cells: Vec<Cell>,
    column: usize,
    /// Where the last row's results start.
    results: usize,
    scratch: String,
    /// The text of cells that many rows share.
    shared: foldhash::HashMap<(VersionId, Flags), String>,
}

impl<'a> RowWriter<'a> {
    pub fn new(shape: &'a Shape<'a>) -> Self {
        Self {
            shape,
            rows: String::new(),
            cells: Vec::new(),
            column: 0,
            results: 0,
            scratch: String::new(),
            shared: Default::default(),
        }
    }

    pub fn drain_into(&mut self, sink: &mut Sink<'_>) -> Result<()> {
        match sink {
            Sink::Text(_, out) => out.write_all(self.rows.as_bytes())?,
            Sink::Cells(sink) => self
                .cells
                .chunks(self.shape.keys.len().max(1))
                .try_for_each(|row| sink.row(row))?,
        }
        self.rows.clear();
        self.cells.clear();
        Ok(())
    }

    /// Starts a row with the input's cells.
    #[inline]
    fn begin(&mut self, record: &Record<'_>) {
        let format = self.shape.format;
        let copied = &self.shape.copied;
        let is_safe = || {
            format == Some(TextFormat::RawCsv)
                || (format == Some(TextFormat::Csv)
                    && record.initials().all(|byte| !may_start_formula(byte)))
        };
        self.column = 0;
        match record
            .as_csv()
            .filter(|_| record.len() == copied.len() && is_safe())
        {
            Some(line) => {
                self.rows.push_str(line);
                self.column = copied.len();
            }
            None => copied
                .iter()
                .for_each(|column| self.text(record.shown(*column))),
        }
    }

    #[inline]
    fn separate(&mut self) {
        match self.shape.format {
            Some(TextFormat::JsonLines) => self.rows.push_str(&self.shape.keys[self.column]),
            Some(_) if self.column > 0 => self.rows.push(','),
            _ => {}
        }
        self.column += 1;
    }

    #[inline]
    pub fn text(&mut self, cell: &str) {
        self.separate();
        match self.shape.format {
            Some(TextFormat::JsonLines) => push_json(&mut self.rows, cell),
            Some(TextFormat::Csv) => push_safe_cell(&mut self.rows, cell),
            Some(TextFormat::RawCsv) => push_cell(&mut self.rows, cell),
            None if self.shape.numbers.contains(&(self.column - 1)) => {
                self.cells.push(Cell::Number(cell.to_owned()))
            }
            None => self.cells.push(Cell::Text(cell.to_owned())),
        }
    }

    #[inline]
    pub fn written(&mut self, write: impl FnOnce(&mut String)) {
        let mut cell = std::mem::take(&mut self.scratch);
        cell.clear();
        write(&mut cell);
        self.text(&cell);
        self.scratch = cell;
    }

    /// A whole row: the input's cells, and then the results.
    #[inline]
    pub fn decided(
        &mut self,
        cells: Cells<'_, '_>,
        row: &OrderRow,
        answers: &[Answer<'_>],
        notices: &RowNotices,
        reconciled: &Reconciled<'_>,
    ) {
        self.begin(cells.record);
        self.results = self.rows.len();
        let shape = self.shape;
        let write = |out: &mut Self, columns: &[Column]| {
            for (_, content) in columns {
                content.write(out, cells, row, answers, notices, reconciled);
            }
        };
        let (shared, own) = shape.added.split_at(shape.shared);
        match answers {
            [only]
                if only.decision.outcome == Outcome::Accept
                    && !notices.adds_to_reason()
                    && shape.format.is_some() =>
            {
                let key = (only.evaluator.program.version, only.decision.flags);
                let start = self.rows.len();
                if let Some(text) = self.shared.get(&key) {
                    self.rows.push_str(text);
                    self.column += shared.len();
                } else {
                    write(self, shared);
                    self.shared.insert(key, self.rows[start..].to_owned());
                }
            }
            _ => write(self, shared),
        }
        write(self, own);
        self.end();
    }

    /// What followed the last row's own cells, unless that has its arithmetic.
    pub fn last_results(&self, answer: &Answer<'_>) -> Option<String> {
        let has_reason = self.shape.added.contains(&("reason", Content::Reason));
        let outcome = answer.decision.outcome;
        let has_arithmetic = !matches!(outcome, Outcome::Accept | Outcome::Undetermined);
        (!(has_reason && has_arithmetic)).then(|| self.rows[self.results..].to_owned())
    }

    /// A whole row, with the results of an earlier one.
    #[inline]
    pub fn repeated(&mut self, record: &Record<'_>, results: &str) {
        self.begin(record);
        self.rows.push_str(results);
    }

    /// A JSON list, or items joined by `;`. `each` is given the function to call with every item.
    #[inline]
    pub fn list(&mut self, each: impl FnOnce(&mut dyn FnMut(&str))) {
        if self.shape.format.is_none() {
            let mut items = Vec::new();
            each(&mut |item| items.push(item.to_owned()));
            self.separate();
            return self.cells.push(Cell::List(items));
        }
        if self.shape.format != Some(TextFormat::JsonLines) {
            return self.written(|cell| {
                each(&mut |item| cell.extend([if cell.is_empty() { "" } else { ";" }, item]))
            });
        }
        self.separate();
        self.rows.push('[');
        each(&mut |item| {
            self.rows
                .push_str(if self.rows.ends_with('[') { "" } else { "," });
            push_json(&mut self.rows, item);
        });
        self.rows.push(']');
    }

    #[inline]
    fn end(&mut self) {
        match self.shape.format {
            Some(TextFormat::JsonLines) => self.rows.push_str("}\n"),
            Some(_) => self.rows.push('\n'),
            None => {}
        }
    }

    pub fn unread(&mut self, record: &Record<'_>, fault: &Fault) {
        let (outcome, reason) = match fault {
            Fault::Skipped(reason) => ("skipped", reason.to_string()),
            Fault::Error(cause) => {
                let cause = spelled(&cause.one_line(), self.shape.spelling);
                ("error", format!("line {}: {cause}", record.line))
            }
            // No row of this chunk will be written.
            Fault::Stop(_) => return,
        };
        self.begin(record);
        for (_, content) in &self.shape.added {
            content.write_unread(self, record.line, outcome, &reason);
        }
        self.end();
    }
}
