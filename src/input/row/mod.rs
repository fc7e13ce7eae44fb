//! Cells to facts. Every row passes through [`RowReader::read`], which counts it as used, skipped or unreadable.

mod cell_cache;
mod classifier;
mod corrections;
mod fields;
mod filter;
mod mapper;
mod relations;
mod shape;
mod siblings;
mod stamps;

pub use classifier::{Classifier, Sorted};
pub use fields::{Fields, LONGEST_TICKER, StatusCell};
pub use relations::Relations;
pub use siblings::examine_ids;

use super::format::CellKind;
use super::ledger::Seen;

use super::{Fault, FileReading, Record, RowTally};
use crate::error::{Error, Result};
use crate::fact::Series;
use crate::layout::{BoundSkip, Field, Purpose};
use crate::tally::Merge;
use filter::RowFilter;
use mapper::Mapper;

/// One thread's reader for the rows of one file.
#[derive(Clone)]
pub struct RowReader<'a> {
    reading: &'a FileReading<'a>,
    fields: Fields<'a>,
    /// `None` where each field is one column as it stands.
    mapper: Option<Mapper<'a>>,
    filter: Option<RowFilter>,
    /// Any other number of cells gets a closer look.
    usual_width: usize,
    /// Whether the layout or the guess has something to test in every row.
    has_tests: bool,
    pub tally: RowTally,
}

impl<'a> RowReader<'a> {
    pub fn new(reading: &'a FileReading<'a>) -> Self {
        let plan = &reading.plan;
        let table = &reading.table;
        let mapper = (!plan.is_plain()).then(|| Mapper::new(reading));
        Self {
            reading,
            fields: Fields::new(reading, mapper.is_some()),
            mapper,
            filter: (reading.purpose() == Purpose::Orders).then(|| RowFilter::new(reading)),
            usual_width: table.shape.usual_width.unwrap_or(table.names().len()),
            has_tests: !plan.skips.is_empty()
                || plan.corrections.is_some()
                || !plan.legs_share.is_empty()
                || !reading.assumptions.is_empty()
                || reading.purpose() == Purpose::Reference,
            tally: RowTally::default(),
        }
    }

    /// Whether a row of a block is blank, which is then counted.
    pub fn passes_over(&mut self, record: &Record<'_>) -> bool {
        let is_blank = record.is_blank();
        if is_blank {
            self.tally.passed.blank.merge(Seen::at(record.line));
        }
        is_blank
    }

    /// Gives `take` the row's fields, once for each series on it, unless the row is skipped or misshapen.
    #[inline(always)]
    pub fn read(
        &mut self,
        record: &Record<'_>,
        take: impl FnMut(&mut Fields<'a>, &Record<'_>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        match self.try_read(record, take) {
            Ok(()) => {
                self.tally.used += 1;
                Ok(())
            }
            Err(fault) => Err(self.count_fault(record, fault)),
        }
    }

    #[inline(always)]
    fn try_read(
        &mut self,
        record: &Record<'_>,
        mut take: impl FnMut(&mut Fields<'a>, &Record<'_>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let is_short = (record.len() != self.usual_width || record.is_typed())
            && shape::check(record, &self.reading.table)
                .map_err(|fault| self.misshapen(record, fault))?;
        if self.has_tests {
            self.test(record)?;
        }
        let mut series = 0;
        let mut is_used = false;
        let mut lacks_series = false;
        loop {
            let mapped;
            let row = match &mut self.mapper {
                None => record,
                Some(mapper) => {
                    mapped = mapper.map(record, series, &mut self.fields.origins);
                    &mapped
                }
            };
            if row.is_typed() {
                self.fields.check_flaws(row)?;
            }
            if let Some(filter) = &mut self.filter {
                lacks_series = !filter.check(&mut self.fields, row, is_short)?;
            }
            series += 1;
            let is_last = series >= self.reading.plan.sources.len();
            match take(&mut self.fields, row) {
                Ok(()) => is_used = true,
                // The row's other series may still be used.
                Err(Fault::Skipped(_)) if is_used || !is_last => {}
                Err(fault) => return Err(fault),
            }
            if is_last {
                break;
            }
        }
        if is_short {
            self.tally.short.merge(Seen::at(record.line));
        }
        if lacks_series {
            self.tally.without_series.merge(Seen::at(record.line));
        }
        Ok(())
    }

    /// A misshapen row is still skipped where no shift can matter: the rule reads only the first cell, or no cell
    /// holds an option's symbol.
    #[cold]
    fn misshapen(&self, record: &Record<'_>, fault: Fault) -> Fault {
        let reading = self.reading;
        let width = self.reading.table.names().len();
        let is_no_option = reading.skips_bare_symbols()
            && !reading.plan.has(Field::Strike)
            && record.len() > width
            && record.cells().skip(width).all(str::is_empty)
            && record.cells().all(|cell| Series::parse(cell).is_none());
        match skip_rule(reading, record, &reading.relations) {
            _ if record.fault().is_some() || record.len() == 1 => fault,
            Ok(Some(skip)) if is_no_option || skip.filter.columns().all(|column| column == 0) => {
                skip.kind.into()
            }
            _ => fault,
        }
    }

    /// Gives `look` the row's fields whatever is wrong with it, and counts nothing.
    #[inline]
    pub fn peek(
        &mut self,
        record: &Record<'_>,
        mut look: impl FnMut(&mut Fields<'a>, &Record<'_>),
    ) {
        let Some(mapper) = &mut self.mapper else {
            return look(&mut self.fields, record);
        };
        for series in 0..self.reading.plan.sources.len() {
            let row = mapper.map(record, series, &mut self.fields.origins);
            look(&mut self.fields, &row);
        }
    }

    #[inline(never)]
    fn test(&self, record: &Record<'_>) -> Result<(), Fault> {
        let reading = self.reading;
        for assumption in &reading.assumptions {
            let cell = record.shown(assumption.column);
            if assumption.is_broken_by(cell, reading.history) {
                let label = reading.label(assumption.column);
                let error = assumption.expectation.contradiction(cell, &label);
                return Err(Fault::Stop(error));
            }
        }
        if reading.purpose() == Purpose::Reference {
            filter::check_label(record, self.fields.vocabulary)?;
        }
        if let Some(skip) = skip_rule(reading, record, &reading.relations)? {
            return Err(skip.kind.into());
        }
        reading.relations.check(record)
    }

    #[cold]
    fn count_fault(&mut self, record: &Record<'_>, fault: Fault) -> Fault {
        let reading = self.reading;
        let fault = match filter::explain(reading, record, fault) {
            Fault::Stop(error) => {
                Fault::Stop(reading.refusal(error.at_line(reading.table.name(), record.line)))
            }
            other => other,
        };
        self.tally.count_fault(record.line, &fault);
        fault
    }
}

/// The layout's first rule that fits the row.
fn skip_rule<'a>(
    reading: &'a FileReading<'_>,
    record: &Record<'_>,
    relations: &Relations,
) -> Result<Option<&'a BoundSkip>, Fault> {
    let skips = reading.plan.skips.iter().enumerate();
    for (_, skip) in skips.filter(|(index, _)| !relations.idle_skips.contains(index)) {
        let is_flawed = |column: &usize| record.kind(*column) == CellKind::Flawed;
        if let Some(column) = skip.filter.columns().find(is_flawed) {
            let place = format!("column {}", reading.label(column));
            return Err(Error::new(record.cell(column)).within(place).into());
        }
        if skip.filter.passes(|column| record.cell(column)) {
            return Ok(Some(skip));
        }
    }
    Ok(None)
}
