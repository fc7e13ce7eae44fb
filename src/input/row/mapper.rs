//! Applies what a layout says of each field's sources, and makes a row with one plain cell for each field.

use std::borrow::Cow;

use crate::error::{Error, Result, quoted};
use crate::fact::{Amount, Scale, read_number, read_scaled, without_zero_decimals};
use crate::input::format::{CellKind, RecordBuffer};
use crate::input::{FileReading, Record};
use crate::layout::{BoundSource, Field, Form, Place, Vocabulary, has_digit};

#[derive(Clone)]
pub struct Mapper<'a> {
    reading: &'a FileReading<'a>,
    vocabulary: &'static Vocabulary,
    buffer: RecordBuffer,
}

impl<'a> Mapper<'a> {
    pub fn new(reading: &'a FileReading<'a>) -> Self {
        Self {
            reading,
            vocabulary: reading.vocabulary,
            buffer: RecordBuffer::default(),
        }
    }

    /// A cell for each of the plan's fields, and then one for each source of the member. `origins` gets the column
    /// that each came from.
    #[inline(never)]
    pub fn map(
        &mut self,
        record: &Record<'_>,
        series: usize,
        origins: &mut Vec<Option<usize>>,
    ) -> Record<'_> {
        let plan = &self.reading.plan;
        self.buffer.clear();
        origins.clear();
        let sources = plan.sources[series].iter().map(Vec::as_slice);
        let of_fields = plan.fields.iter().copied().zip(sources);
        let members = plan.sources_of(Field::Member);
        let members = members.map(|source| (Field::Member, std::slice::from_ref(source)));
        for (field, sources) in of_fields.chain(members) {
            let given = |source| Some((source, self.cell(field, source, record)?));
            let found = sources.iter().find_map(given);
            origins.push(found.as_ref().and_then(|(source, _)| source.column()));
            match found {
                Some((source, (kind, text))) => self.push(source, kind, &text, record),
                None => self.buffer.push(CellKind::Text, ""),
            }
        }
        self.buffer.record(record.line)
    }

    /// What the source gives in this row, if anything.
    fn cell<'r>(
        &self,
        field: Field,
        source: &'r BoundSource,
        record: &Record<'r>,
    ) -> Option<(CellKind, Cow<'r, str>)> {
        if !source.filter.passes(|column| record.shown(column)) {
            return None;
        }
        if let Place::Template(columns) = &source.place {
            let is_flawed = |own: &&usize| record.kind(**own) == CellKind::Flawed;
            let is_empty = |own: &&usize| self.vocabulary.is_no_ticker(record.cell(**own).trim());
            if columns.iter().all(|column| is_empty(&column)) {
                return None;
            }
            // A symbol with only its root is a stock's, and one that lacks another part is refused as a series.
            let is_lacking = |own: &&usize| field != Field::Symbol && is_empty(own);
            let flawed = columns.iter().find(is_flawed);
            if let Some(column) = flawed.or_else(|| columns.iter().find(is_lacking)) {
                let why = flawed.map_or("it is empty", |own| record.cell(*own));
                let name = field.name(&self.reading.history.schema);
                let label = self.reading.label(*column);
                let cause = format!("the {name} needs column {label}, but {why}");
                return Some((CellKind::Flawed, cause.into()));
            }
        }
        let kind = record.kind(source.column());
        let whole = source.text(|column| record.cell(column));
        let text = &*whole;
        let is_spelled = || source.spelled(text).is_some();
        let is_blank = if field.is_of_series() {
            self.vocabulary.is_no_ticker(text)
        } else {
            self.vocabulary.is_not_given(text)
                && field != Field::FactValue
                && !matches!(field, Field::Fact(id) if self.vocabulary.word(&self.reading.history.schema.facts[id], text).is_some())
        };
        let gives = (!is_blank || is_spelled()) && !source.stated.missing.match_any(text);
        gives.then_some((kind, whole))
    }

    fn push(&mut self, source: &BoundSource, kind: CellKind, text: &str, record: &Record<'_>) {
        let stated = &source.stated;
        let spelled = source.spelled(text);
        let is_special = stated.divide_by.is_some() || !stated.forms.is_empty();
        match spelled {
            _ if kind == CellKind::Flawed => self.buffer.push(kind, text),
            Some(value) => self.buffer.push(CellKind::Text, value),
            // A word such as `MKT` has no scale.
            None if !is_special || text == self.vocabulary.no_price || !has_digit(text) => {
                self.buffer.push(kind, text)
            }
            None => match self.converted(source, kind, text, record) {
                Ok((kind, text)) => self.buffer.push(kind, &text),
                Err(error) => self.buffer.push(CellKind::Flawed, &error.one_line()),
            },
        }
    }

    fn converted(
        &self,
        source: &BoundSource,
        kind: CellKind,
        text: &str,
        record: &Record<'_>,
    ) -> Result<(CellKind, String)> {
        const MILLISECONDS_IN_A_DAY: u32 = 86_400_000;
        if source.is(Form::Milliseconds) {
            let Ok(count @ ..MILLISECONDS_IN_A_DAY) = without_zero_decimals(text).parse() else {
                let text = quoted(text);
                let cause = format!("{text} is not a count of milliseconds within a day");
                return Err(Error::new(cause));
            };
            let seconds = count / 1000;
            let [hour, minute, second] = [seconds / 3600, seconds / 60 % 60, seconds % 60];
            let time = format!("{hour:02}:{minute:02}:{second:02}.{:03}", count % 1000);
            return Ok((CellKind::Date, time));
        }
        let scale = Scale {
            shift: source.shift,
            rounds: source.is(Form::FillPrice),
        };
        let mut amount = read_scaled(text, self.reading.notation.mark_of(kind), scale)?;
        for &column in &source.divisors {
            let cell = record.cell(column).trim();
            let divisor = match record.kind(column) {
                CellKind::Flawed => Err(Error::new(cell)),
                _ if cell.is_empty() => Err(Error::new("it is empty")),
                kind => read_number(cell, self.reading.notation.mark_of(kind)),
            };
            let quotient = divisor.and_then(|divisor| match divisor {
                Amount::ZERO => Err(Error::new("it is zero")),
                _ => amount
                    .checked_div(divisor)
                    .or(amount.rounded_div(divisor).filter(|_| scale.rounds))
                    .ok_or_else(|| Error::new(format!("{} leaves no exact figure", quoted(cell)))),
            });
            amount = quotient.map_err(|error| {
                let [text, label] = [quoted(text), self.reading.label(column)];
                error.within(format!("{text} cannot be divided by column {label}"))
            })?;
        }
        if source.is(Form::Sign) {
            if amount == Amount::ZERO {
                let cause = format!("{} has no sign to give the side", quoted(text));
                return Err(Error::new(cause));
            }
            let side = if amount.0 < 0 { "sell" } else { "buy" };
            return Ok((CellKind::Text, side.to_owned()));
        }
        if source.is(Form::Unsigned) {
            amount.0 = amount.0.abs();
        }
        Ok((CellKind::Number, amount.text(0)))
    }
}
