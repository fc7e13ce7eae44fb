//! A row's cells as given facts, an exchange and a day, as `replay` reads them.

use super::dialect::as_text;
use super::facts::{Completion, Facts, NUMBER, Word, literal};
use super::logic::{NULL, TRUE, all, any, case, is, not};
use super::series;
use super::stages::Stage;
use super::table::{Table, folded};
use crate::error::Result;
use crate::fact::{Fact, Kind, Moment, Order, Value, ValueSet};
use crate::history::ExchangeId;
use crate::layout::Field;

const UNKNOWN: &str = "'?'";

/// How the later stages name each thing.
pub struct Row<'a> {
    pub table: &'a Table<'a>,
    pub given: Facts,
    pub completion: Completion<'a>,
    /// With their defaults.
    pub facts: Facts,
    pub exchange: String,
    pub day: String,
    /// True for a row that cannot be read.
    pub error: String,
}

/// What the call gives, for rows that lack it.
pub struct Fill<'a> {
    pub facts: &'a Order,
    pub exchange: Option<ExchangeId>,
    pub moment: Option<Moment>,
}

impl<'a> Table<'a> {
    /// `reads` is what the rules read, and `faults` are tests that make a row an error.
    pub fn row(
        &'a self,
        fill: &Fill<'_>,
        reads: ValueSet,
        reads_exchange: bool,
        mut faults: Vec<String>,
    ) -> Result<Row<'a>> {
        let given = self
            .schema
            .facts
            .iter()
            .map(|fact| self.given(fact, fill.facts.get(fact), reads, &mut faults));
        let (words, numbers) = given.collect::<Result<Vec<_>>>()?.into_iter().unzip();
        let given = Facts { words, numbers };
        faults.extend(self.screen()?);
        // A row with a strike and no right, or the reverse, may be no single option.
        let parts = ["strike", "right"].map(|name| Some(&given.words[self.schema.find(name)?.id]));
        if let [Some(Word::Column(strike)), Some(Word::Column(right))] = parts {
            faults.push(format!("({strike} IS NULL) <> ({right} IS NULL)"));
        }
        let (day, clock) = self.day_and_clock(fill.moment, &mut faults)?;
        let completion = Completion {
            schema: self.schema,
            dialect: self.dialect,
            clock,
        };
        faults.extend(completion.refusals(&given));
        let mut facts = completion.of(&given)?;
        for fact in &self.schema.facts {
            let named = |name: &str, value: &mut String| {
                if value.contains(' ') && fact.mask.meets(reads) {
                    *value = self.stages.column(Stage::Facts, name, value);
                }
            };
            named(&fact.name, &mut facts.numbers[fact.id]);
            if let Word::Column(word) = &mut facts.words[fact.id] {
                named(
                    &format!(
                        "{}{}",
                        fact.name,
                        if fact.is_number() { "_word" } else { "" }
                    ),
                    word,
                );
            }
        }
        Ok(Row {
            table: self,
            given,
            completion,
            facts,
            exchange: self.exchange(fill.exchange, reads_exchange)?,
            day,
            error: self
                .stages
                .column(Stage::Facts, "unreadable", &is(&any(faults), TRUE)),
        })
    }

    /// The fact's cell, and the field that it belongs to.
    fn cell(&self, fact: &Fact, reads: ValueSet) -> Result<Option<(Field, String)>> {
        let own = Field::Fact(fact.id);
        let namesakes = [Field::Strike, Field::Right, Field::Class, Field::Member];
        let namesake = namesakes
            .into_iter()
            .find(|field| field.name(self.schema) == fact.name);
        let Some(field) = namesake.filter(|_| fact.mask.meets(reads)) else {
            return Ok(self.column(own)?.map(|column| (own, column)));
        };
        let column = self.column(field)?;
        let of_series = self
            .column(Field::Symbol)?
            .and_then(|symbol| series::cell(self.dialect, field, column.as_deref(), &symbol));
        let cell = match (self.column(own)?, of_series.or(column)) {
            (Some(own), Some(other)) => Some(case(
                [(self.is_blank(&folded(&own)), as_text(&other))],
                &as_text(&own),
            )),
            (own, other) => own.or(other),
        };
        Ok(cell.map(|cell| {
            (
                field,
                self.stages
                    .column(Stage::Cells, &format!("{}_of_series", fact.name), &cell),
            )
        }))
    }

    fn given(
        &self,
        fact: &Fact,
        filled: Option<Value>,
        reads: ValueSet,
        faults: &mut Vec<String>,
    ) -> Result<(Word, String)> {
        let dialect = self.dialect;
        let filled_number = match filled {
            Some(Value::Number(amount)) => amount.text(0),
            _ => NULL.to_owned(),
        };
        let filled_bit = filled.map_or(ValueSet::EMPTY, |value| fact.bit(value));
        let Some((field, cell)) = self.cell(fact, reads)? else {
            return Ok((Word::Fixed(filled_bit), filled_number));
        };
        let column = |stage: Stage, suffix: &str, value: &str| {
            self.stages
                .column(stage, &format!("{}_{suffix}", fact.name), value)
        };
        let mut text = folded(&cell);
        let mut number = NULL.to_owned();
        let mut arms = Vec::new();
        if fact.is_number() {
            let read = self.number(field, &cell);
            let read = column(
                Stage::Joined,
                "cell",
                &if fact.declared.signed {
                    format!("abs({read})")
                } else {
                    read
                },
            );
            let is_whole =
                (fact.kind == Kind::Contracts).then(|| format!("{read} = floor({read})"));
            // A number out of range must not reach the arithmetic, where it would stop the whole query.
            let is_admitted = all([format!("{read} BETWEEN 0 AND {}", fact.largest().text(0))]
                .into_iter()
                .chain(is_whole));
            number = column(Stage::Parts, "number", &case([(is_admitted, read)], NULL));
            arms.push((format!("{number} IS NOT NULL"), dialect.text(NUMBER)));
        } else {
            text = column(Stage::Joined, "cell", &text);
        }
        for (word, _) in &fact.words {
            arms.push((
                self.is_among(&text, self.vocabulary.spellings_of(fact, word)),
                dialect.text(word),
            ));
        }
        let no_price = fact
            .is_number()
            .then_some(self.vocabulary.no_price.as_str());
        let mut is_absent = self.is_among(&text, self.vocabulary.blanks().chain(no_price));
        if field == Field::Class {
            // A class that the fact does not list is `other`, or else is left to the default.
            let is_read = format!("{text} <> {}", series::UNREADABLE);
            if let Ok(other) = fact.word_bit("other") {
                arms.push((
                    all([not(&is_absent), is_read.clone()]),
                    literal(dialect, fact, other),
                ));
            }
            is_absent = is_read;
        }
        arms.push((is_absent, literal(dialect, fact, filled_bit)));
        let word = column(Stage::Given, "given", &case(arms, UNKNOWN));
        faults.push(format!("{word} = {UNKNOWN}"));
        if filled_number != NULL {
            number = format!(
                "CASE WHEN {word} = '{NUMBER}' THEN coalesce({number}, {filled_number}) END"
            );
        }
        Ok((Word::Column(word), number))
    }

    fn exchange(&self, filled: Option<ExchangeId>, is_read: bool) -> Result<String> {
        let exchanges = &self.reading.history.exchanges;
        let dialect = self.dialect;
        let filled = filled.map_or(NULL.to_owned(), |id| dialect.text(&exchanges[id].name));
        let Some(column) = self.column(Field::Exchange)?.filter(|_| is_read) else {
            return Ok(filled);
        };
        let cell = self
            .stages
            .column(Stage::Cells, "exchange_cell", &folded(&column));
        let arms = exchanges.iter().map(|exchange| {
            (
                self.is_among(&cell, exchange.names()),
                dialect.text(&exchange.name),
            )
        });
        let arms = arms.chain([(self.is_blank(&cell), filled)]);
        Ok(self
            .stages
            .column(Stage::Given, "exchange", &case(arms, UNKNOWN)))
    }
}
