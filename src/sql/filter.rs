//! Tests for the rows that `replay` would skip or stop at, since they may be no single option order.

use super::logic::{FALSE, all, any, constant, not};
use super::stages::Stage;
use super::table::{Table, folded, trimmed};
use crate::fact::NEW_YORK;
use crate::input::LONGEST_TICKER;
use crate::layout::{Expectation, Field, Words};

/// `XYZ241220P00005000`, `.XYZ241220P5` and `XYZ 12/20/2024 5.00 P`.
const ONE_SERIES: &str = "(?i)^(O:|[-.])?[A-Z][A-Z0-9.]{0,5}([ _]*[0-9]{6} *[CP] *[0-9.]+| +([0-9]{1,2}/[0-9]{1,2}/[0-9]{2,4}|[0-9]{4}-[0-9]{2}-[0-9]{2}) +[$]?[0-9.]+ +(C|P|CALL|PUT))$";

pub fn faults(table: &Table<'_>) -> Vec<String> {
    let vocabulary = table.vocabulary;
    let dialect = table.dialect;
    let column = |name: &str, value: &str| table.stages.column(Stage::Cells, name, value);
    let in_some_row = |test: &str| format!("EXISTS (SELECT 1 FROM {} WHERE {test})", table.name);
    let names_series = names_series(table);
    let is_option = match names_series.as_str() {
        FALSE => FALSE.to_owned(),
        test => column("names_series", test),
    };
    let asset = table.column(Field::Asset).map(|cell| folded(&cell));
    let asset_is =
        |words: &Words| any(asset.iter().map(|own| table.is_among(own, words.written())));
    let mut faults = vec![
        asset_is(&vocabulary.other_assets),
        asset_is(&vocabulary.entries),
        all([asset_is(&vocabulary.stocks), not(&is_option)]),
    ];
    if is_option != FALSE {
        let symbol = table.text(Field::Symbol);
        let names = [Field::Symbol, Field::Class, Field::Description];
        let is_unnamed = names.map(|field| format!("{} = ''", table.text(field)));
        let has_terms = has_any(table, &["price", "type"]);
        // Beside a column of expirations, a right alone is part of a series too.
        let has_parts = match table.column(Field::Expiration) {
            Some(_) => has_any(table, &["expiration", "strike", "right"]),
            None => has_any(table, &["strike"]),
        };
        let is_bare_order = [has_terms, not(&has_parts)];
        // Where any row names a series, a bare ticker is the stock.
        let may_be_stock = all([
            not(&asset_is(&vocabulary.options)),
            not(&all(is_unnamed.into_iter().chain(is_bare_order))),
            column("some_name_series", &in_some_row(&names_series)),
        ]);
        let is_odd = any([
            format!("length({symbol}) > {LONGEST_TICKER}"),
            dialect.matches(&symbol, "^[.]?/"),
            speaks_of_legs(table, &table.text(Field::Description)),
            may_be_stock,
        ]);
        faults.push(all([not(&is_option), is_odd]));
    }
    for assumption in &table.reading.assumptions {
        let cell = table.quoted(assumption.column);
        let text = trimmed(&cell);
        let is_none_of = |words: Vec<&str>| {
            not(&table.is_among(&folded(&cell), vocabulary.blanks().chain(words)))
        };
        faults.push(match assumption.expectation {
            Expectation::IsNewYork => {
                let known = vocabulary.zones.get(NEW_YORK.name()).into_iter();
                let words = known.flat_map(Words::written);
                is_none_of(words.chain([NEW_YORK.name(), "US/Eastern"]).collect())
            }
            Expectation::CancelsNothing => {
                table.is_among(&folded(&cell), vocabulary.cancel_requests.written())
            }
            Expectation::HasNoStop => dialect.matches(&text, "[1-9]"),
            // Whether `1` counts legs or flags them shows only in other rows.
            Expectation::MarksNoLegs { .. } => {
                let is_flag = column("flags_legs", &in_some_row(&format!("{text} = '0'")));
                let is_set = is_none_of(vocabulary.falsehoods().chain(["[]"]).collect());
                all([is_set, any([format!("{text} <> '1'"), is_flag])])
            }
            Expectation::NamesNoStrategy { .. } => speaks_of_legs(table, &text),
            Expectation::NamesNoSeries
            | Expectation::HasNoStrike
            | Expectation::IsNoDestination => continue,
        });
    }
    faults
}

fn names_series(table: &Table<'_>) -> String {
    let cell = |field| table.column(field).map(|column| trimmed(&column));
    let matches = |field, pattern| Some(table.dialect.matches(&cell(field)?, pattern));
    let has_strike = matches(Field::Strike, "^[0-9.]*[1-9][0-9.]*$");
    let has_right = matches(Field::Right, "(?i)^(C|P|CALLS?|PUTS?)$");
    let in_parts = table.column(Field::Expiration).and(has_strike);
    let in_parts = in_parts.map(|has_strike| all([has_strike].into_iter().chain(has_right)));
    let whole = [Field::Symbol, Field::Description].map(|field| matches(field, ONE_SERIES));
    any(whole.into_iter().flatten().chain(in_parts))
}

fn has_any(table: &Table<'_>, names: &[&str]) -> String {
    let fields = table.reading.plan.fields.iter();
    let fields = fields.filter(|field| names.contains(&field.name(table.schema)));
    any(fields.filter_map(|field| Some(not(&table.is_blank(&table.column(*field)?)))))
}

fn speaks_of_legs(table: &Table<'_>, text: &str) -> String {
    // Punctuation may stand anywhere in a word, as in `multi-leg`.
    let spaced = |word: &str| Vec::from_iter(word.matches(char::is_alphabetic)).join("[ _-]?");
    let words: Vec<String> = table.vocabulary.spreads.written().map(spaced).collect();
    let pattern = format!("(?i)(^|[^a-z])({})([^a-z]|$)", words.join("|"));
    let has_word = table.dialect.matches(text, &pattern);
    all([constant(text != "''"), has_word])
}
