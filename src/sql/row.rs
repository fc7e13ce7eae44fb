//! A row's cells as given facts, an exchange and a day, as `replay` reads them.

use super::dialect::as_text;
use super::facts::{Completion, Facts, NUMBER, Word, literal};
use super::logic::{NULL, TRUE, all, any, case, choose, is, not};
use super::stages::Stage;
use super::table::{Table, folded, without_residue};
use super::{filter, series, time};
use crate::fact::{Fact, Kind, Moment, Order, Value, ValueSet};
use crate::history::{Exchange, ExchangeId};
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

impl<'a> Row<'a> {
    /// `reads` is what the rules read, and `faults` are tests that make a row an error.
    pub fn new(
        table: &'a Table<'a>,
        fill: &Fill<'_>,
        reads: ValueSet,
        reads_exchange: bool,
        mut faults: Vec<String>,
    ) -> Self {
        let Table { schema, stages, .. } = *table;
        let each = |fact| given(table, fact, fill.facts.get(fact), reads, &mut faults);
        let (words, numbers) = schema.facts.iter().map(each).unzip();
        let given = Facts { words, numbers };
        faults.extend(filter::faults(table));
        let (day, clock) = time::day_and_clock(table, fill.moment, &mut faults);
        let completion = Completion {
            schema,
            dialect: table.dialect,
            clock,
        };
        faults.extend(completion.refusals(&given));
        let mut facts = completion.of(&given);
        for fact in schema.within(reads) {
            let name = |suffix: &str, value: &mut String| {
                if value.contains(' ') {
                    *value = stages.column(Stage::Facts, &format!("{}{suffix}", fact.name), value);
                }
            };
            name("", &mut facts.numbers[fact.id]);
            if let Word::Column(word) = &mut facts.words[fact.id] {
                name(if fact.is_number() { "_word" } else { "" }, word);
            }
        }
        Self {
            table,
            given,
            completion,
            facts,
            exchange: exchange(table, fill.exchange, reads_exchange),
            day,
            error: stages.column(Stage::Facts, "unreadable", &is(&any(faults), TRUE)),
        }
    }

    /// Whether the row or the call gives the fact.
    pub fn gives(&self, fact: &Fact) -> String {
        self.given.words[fact.id].is_there()
    }

    pub fn knows(&self, fact: &Fact) -> String {
        self.facts.is_known(self.table.dialect, fact)
    }
}

/// The fact's cell, and the field that it belongs to.
fn cell(table: &Table<'_>, fact: &Fact, reads: ValueSet) -> Option<(Field, String)> {
    let own = Field::Fact(fact.id);
    let mut namesakes = [Field::Strike, Field::Right, Field::Class, Field::Member].into_iter();
    let namesake = namesakes.find(|field| field.name(table.schema) == fact.name);
    let Some(field) = namesake.filter(|_| fact.mask.meets(reads)) else {
        return Some((own, table.column(own)?));
    };
    let column = table.column(field);
    let of_series = |symbol: String| series::cell(table.dialect, field, column.as_deref(), &symbol);
    let other = table.column(Field::Symbol).and_then(of_series).or(column);
    let cell = match (table.column(own), other) {
        (Some(own), Some(other)) => choose(&table.is_blank(&own), &as_text(&other), &as_text(&own)),
        (own, other) => own.or(other)?,
    };
    let name = format!("{}_of_series", fact.name);
    Some((field, table.stages.column(Stage::Cells, &name, &cell)))
}

fn given(
    table: &Table<'_>,
    fact: &Fact,
    filled: Option<Value>,
    reads: ValueSet,
    faults: &mut Vec<String>,
) -> (Word, String) {
    let dialect = table.dialect;
    let filled_number = match filled {
        Some(Value::Number(amount)) => amount.text(0),
        _ => NULL.to_owned(),
    };
    let filled_bit = filled.map_or(ValueSet::EMPTY, |value| fact.bit(value));
    let Some((field, cell)) = cell(table, fact, reads) else {
        return (Word::Fixed(filled_bit), filled_number);
    };
    let column = |stage: Stage, suffix: &str, value: &str| {
        let name = format!("{}_{suffix}", fact.name);
        table.stages.column(stage, &name, value)
    };
    let mut text = folded(&cell);
    let mut number = NULL.to_owned();
    let mut arms = Vec::new();
    if fact.is_number() {
        let mut read = table.number(field, &cell);
        if fact.declared.signed {
            read = format!("abs({read})");
        }
        let read = column(Stage::Joined, "cell", &read);
        let is_whole = (fact.kind == Kind::Contracts).then(|| format!("{read} = floor({read})"));
        // A number out of range must not reach the arithmetic, where it would stop the whole query.
        let is_in_range = format!("{read} BETWEEN 0 AND {}", fact.largest().text(0));
        let is_admitted = all([is_in_range].into_iter().chain(is_whole));
        let exact = match fact.kind {
            Kind::Contracts => read,
            _ => format!("CAST({} AS {})", without_residue(&read), table.decimal),
        };
        number = column(Stage::Parts, "number", &choose(&is_admitted, &exact, NULL));
        arms.push((format!("{number} IS NOT NULL"), dialect.text(NUMBER)));
    } else {
        text = column(Stage::Joined, "cell", &text);
    }
    let vocabulary = table.vocabulary;
    for (word, _) in &fact.words {
        let spellings = vocabulary.spellings_of(fact, word);
        arms.push((table.is_among(&text, spellings), dialect.text(word)));
    }
    let no_price = fact.is_number().then_some(vocabulary.no_price.as_str());
    let mut is_absent = table.is_among(&text, vocabulary.blanks().chain(no_price));
    if field == Field::Class {
        // A class that the fact does not list is `other`, or else is left to the default.
        let is_read = format!("{text} <> {}", series::UNREADABLE);
        if let Ok(other) = fact.word_bit("other") {
            let is_other = all([not(&is_absent), is_read.clone()]);
            arms.push((is_other, literal(dialect, fact, other)));
        }
        is_absent = is_read;
    }
    arms.push((is_absent, literal(dialect, fact, filled_bit)));
    let word = column(Stage::Given, "given", &case(arms, UNKNOWN));
    faults.push(format!("{word} = {UNKNOWN}"));
    if filled_number != NULL {
        number =
            format!("CASE WHEN {word} = '{NUMBER}' THEN coalesce({number}, {filled_number}) END");
    }
    (Word::Column(word), number)
}

fn exchange(table: &Table<'_>, filled: Option<ExchangeId>, is_read: bool) -> String {
    let exchanges = &table.reading.history.exchanges;
    let stages = table.stages;
    let name = |exchange: &Exchange| table.dialect.text(&exchange.name);
    let filled = filled.map_or(NULL.to_owned(), |id| name(&exchanges[id]));
    let Some(column) = table.column(Field::Exchange).filter(|_| is_read) else {
        return filled;
    };
    let cell = stages.column(Stage::Cells, "exchange_cell", &folded(&column));
    let arm = |exchange: &Exchange| (table.is_among(&cell, exchange.names()), name(exchange));
    let is_blank = table.is_among(&cell, table.vocabulary.blanks());
    let arms = exchanges.iter().map(arm).chain([(is_blank, filled)]);
    stages.column(Stage::Given, "exchange", &case(arms, UNKNOWN))
}
