//! Tests for the rows that `replay` would skip or stop at, since they may be no single option order.

use super::logic::{FALSE, all, any, constant, not};
use super::stages::Stage;
use super::table::{Table, folded, trimmed};
use crate::error::Result;
use crate::fact::NEW_YORK;
use crate::input::LONGEST_TICKER;
use crate::layout::{Belief, Field, Words};

/// `XYZ241220P00005000`, `.XYZ241220P5` and `XYZ 12/20/2024 5.00 P`.
const ONE_SERIES: &str = "(?i)^(O:|[-.])?[A-Z][A-Z0-9.]{0,5}([ _]*[0-9]{6} *[CP] *[0-9.]+| +([0-9]{1,2}/[0-9]{1,2}/[0-9]{2,4}|[0-9]{4}-[0-9]{2}-[0-9]{2}) +[$]?[0-9.]+ +(C|P|CALL|PUT))$";

impl Table<'_> {
    pub fn screen(&self) -> Result<Vec<String>> {
        let vocabulary = self.vocabulary;
        let names_series = self.names_series()?;
        // Where any row names a series, a bare ticker is the stock.
        let some_name_one = format!("EXISTS (SELECT 1 FROM {} WHERE {names_series})", self.name);
        let is_option = match names_series.as_str() {
            FALSE => names_series,
            test => self.stages.column(Stage::Cells, "names_series", test),
        };
        let mut faults = Vec::new();
        let asset = self.column(Field::Asset)?.map(|column| folded(&column));
        let asset_is = |words: &Words| {
            asset.as_ref().map_or(constant(false), |asset| {
                self.is_among(asset, words.written())
            })
        };
        faults.extend([
            asset_is(&vocabulary.other_assets),
            asset_is(&vocabulary.entries),
            all([asset_is(&vocabulary.stocks), not(&is_option)]),
        ]);
        if is_option != FALSE {
            let symbol = self.text(Field::Symbol)?;
            let is_unnamed = [Field::Symbol, Field::Class, Field::Description]
                .map(|field| self.text(field).map(|text| format!("{text} = ''")));
            let may_be_stock = all([
                not(&asset_is(&vocabulary.options)),
                not(&all(is_unnamed
                    .into_iter()
                    .chain([
                        self.has_any(&["price", "type"]),
                        self.has_any(&["expiration", "strike"]).map(|has| not(&has)),
                    ])
                    .collect::<Result<Vec<_>>>()?)),
                self.stages
                    .column(Stage::Cells, "some_name_series", &some_name_one),
            ]);
            let is_odd = [
                format!("length({symbol}) > {LONGEST_TICKER}"),
                self.dialect.matches(&symbol, "^[.]?/"),
                self.speaks_of_legs(&self.text(Field::Description)?),
            ];
            faults.push(all([
                not(&is_option),
                any(is_odd.into_iter().chain([may_be_stock])),
            ]));
        }
        for assumption in &self.reading.assumptions {
            let column = self.tested(assumption)?;
            let is_none_of = |words: Vec<&str>| {
                not(&self.is_among(&folded(&column), vocabulary.blanks().chain(words)))
            };
            faults.push(match assumption.belief {
                Belief::IsNewYork => {
                    let words = vocabulary
                        .zones
                        .get(NEW_YORK.name())
                        .into_iter()
                        .flat_map(Words::written);
                    is_none_of(words.chain([NEW_YORK.name(), "US/Eastern"]).collect())
                }
                Belief::HasNoStop => self.dialect.matches(&trimmed(&column), "[1-9]"),
                // Whether `1` counts legs or flags them shows only in other rows.
                Belief::MarksNoLegs { .. } => {
                    let is_flag = format!(
                        "EXISTS (SELECT 1 FROM {} WHERE {} = '0')",
                        self.name,
                        trimmed(&column)
                    );
                    let is_flag = self.stages.column(Stage::Cells, "flags_legs", &is_flag);
                    all([
                        is_none_of(vocabulary.falsehoods().chain(["[]"]).collect()),
                        any([format!("{} <> '1'", trimmed(&column)), is_flag]),
                    ])
                }
                Belief::NamesNoStrategy { .. } => self.speaks_of_legs(&trimmed(&column)),
                Belief::NamesNoSeries | Belief::HasNoStrike | Belief::IsNoDestination => continue,
            });
        }
        Ok(faults)
    }

    fn names_series(&self) -> Result<String> {
        let mut tests = Vec::new();
        for field in [Field::Symbol, Field::Description] {
            tests.extend(
                self.column(field)?
                    .map(|column| self.dialect.matches(&trimmed(&column), ONE_SERIES)),
            );
        }
        if let Some((_, strike)) = self
            .column(Field::Expiration)?
            .zip(self.column(Field::Strike)?)
        {
            let has_right = self.column(Field::Right)?.map(|right| {
                self.dialect
                    .matches(&trimmed(&right), "(?i)^(C|P|CALLS?|PUTS?)$")
            });
            let has_strike = self
                .dialect
                .matches(&trimmed(&strike), "^[0-9.]*[1-9][0-9.]*$");
            tests.push(all([has_strike].into_iter().chain(has_right)));
        }
        Ok(any(tests))
    }

    fn has_any(&self, names: &[&str]) -> Result<String> {
        let fields = self
            .reading
            .plan
            .fields
            .iter()
            .filter(|field| names.contains(&field.name(self.schema)));
        let columns = fields
            .map(|field| self.column(*field))
            .collect::<Result<Vec<_>>>()?;
        Ok(any(columns
            .iter()
            .flatten()
            .map(|column| not(&self.is_blank(&folded(column))))))
    }

    fn speaks_of_legs(&self, text: &str) -> String {
        // Punctuation may stand anywhere in a word, as in `multi-leg`.
        let spaced = |word: &str| Vec::from_iter(word.matches(char::is_alphabetic)).join("[ _-]?");
        let words: Vec<String> = self.vocabulary.spreads.written().map(spaced).collect();
        let pattern = format!("(?i)(^|[^a-z])({})([^a-z]|$)", words.join("|"));
        if text == "''" {
            constant(false)
        } else {
            self.dialect.matches(text, &pattern)
        }
    }
}
