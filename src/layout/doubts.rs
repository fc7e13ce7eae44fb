//! What a guess must settle besides its columns: what the rows are, and what could make it wrong.

use super::assumption::{Assumption, Expectation};
use super::format::Detailed;
use super::guess::Guesser;
use super::header::Header;
use super::{
    BareSymbol, Field, FieldSource, Form, GuessNotice, OneOrMore, Origin, Purpose, is_figure,
};
use crate::error::{Error, quoted};
use crate::fact::{Amount, DecimalMark, Series, read_number};
use crate::list::distinct;
use crate::setting::{Phrase, phrase};

impl Guesser<'_> {
    pub(super) fn examine(&mut self) {
        let is_guessed = matches!(self.guess.file.origin, Origin::Guessed);
        if self.purpose() == Purpose::Orders {
            self.examine_exchange();
        }
        if is_guessed && self.purpose() == Purpose::Responses {
            self.look_for_a_zone();
        } else if is_guessed && self.purpose() != Purpose::Reference {
            self.examine_symbols();
            self.look_for_a_zone();
            self.look_for_units();
            self.compare_spellings();
        }
        if is_guessed && self.purpose() == Purpose::Orders {
            self.look_for_a_signed_quantity();
            self.look_for_shares();
            self.examine_row_kinds();
        }
    }

    pub(super) fn column(&self, key: &str) -> Option<usize> {
        let FieldSource(source) = self.guess.file.layout.columns.get(key)?.first()?;
        self.sample.names.find(source.column.as_deref()?)
    }

    /// Raises a doubt if the first rows break the expectation. If they keep to it, it is held to the rest.
    pub(super) fn expect(&mut self, column: usize, expectation: Expectation) -> bool {
        const MOST_USUAL: usize = 8;
        if let Some(cell) = self
            .sample
            .values(column)
            .find(|cell| expectation.is_broken_by(cell, self.history))
        {
            self.guess
                .doubts
                .push(expectation.contradiction(cell, &self.sample.label(column)));
            return false;
        }
        let usual = distinct(self.sample.values(column).take(100))
            .into_iter()
            .map(str::to_owned);
        let usual: Vec<String> = usual.collect();
        let usual = if usual.len() > MOST_USUAL {
            Vec::new()
        } else {
            usual
        };
        self.guess.assumptions.push(Assumption {
            column,
            expectation,
            usual,
        });
        true
    }

    pub(super) fn doubt(&mut self, cause: String, help: impl Into<Phrase>) {
        self.guess.doubts.push(Error::new(cause).with_help(help));
    }

    /// A column named `exchange` often holds the stock's listing venue.
    fn examine_exchange(&mut self) {
        let Some(&(_, column)) = self
            .chosen
            .iter()
            .find(|(field, _)| *field == Field::Exchange)
        else {
            return;
        };
        let Some(first) = self.values(column).next().map(str::to_owned) else {
            return;
        };
        if !self.given.run.has_exchange
            || self
                .values(column)
                .any(|name| self.history.exchange(name).is_ok())
        {
            return;
        }
        let name = self.sample.names.reference(column);
        self.guess.notices.push(GuessNotice::ExchangeReplaced {
            column: name.clone(),
            first,
        });
        self.layout().columns.shift_remove("exchange");
        self.layout()
            .ignore
            .insert(name, "it names no exchange that has rulesets".to_owned());
        self.expect(column, Expectation::IsNoDestination);
    }

    /// Where any row names a series, a bare ticker is the stock.
    fn examine_symbols(&mut self) {
        let texts = ["symbol", "description"]
            .into_iter()
            .filter_map(|key| self.column(key));
        let texts: Vec<usize> = texts.collect();
        let has_symbols = texts.iter().any(|column| {
            self.values(*column)
                .any(|text| Series::parse(text).is_some())
        });
        let parts: Option<Vec<usize>> = ["expiration", "strike", "right"]
            .iter()
            .map(|key| self.column(key))
            .collect();
        let has_market = self.column("nbb").or(self.column("nbo")).is_some();
        let has_parts = parts.is_some_and(|parts| {
            !has_market
                || parts
                    .iter()
                    .all(|column| self.values(*column).next().is_some())
        });
        if has_symbols || has_parts {
            self.layout().bare_symbol = Some(BareSymbol::Stock);
            return;
        }
        self.layout().bare_symbol = Some(BareSymbol::Option);
        let symbols = self
            .named_for(Field::Symbol)
            .map(|(_, column)| column)
            .chain(texts.iter().copied());
        for column in distinct(symbols) {
            // A column that has series was set aside by the user.
            if !self
                .values(column)
                .any(|text| Series::parse(text).is_some())
            {
                self.expect(column, Expectation::NamesNoSeries);
            }
        }
        if let Some(column) = self
            .column("strike")
            .filter(|column| self.values(*column).next().is_none())
        {
            self.expect(column, Expectation::HasNoStrike);
        }
        let speaks_of_options = |text: &&str| {
            text.split(|letter: char| !letter.is_alphabetic())
                .any(|word| word.len() > 2 && crate::fact::is_call(word).is_some())
        };
        for column in texts
            .into_iter()
            .filter(|_| !has_market && self.purpose() == Purpose::Orders)
        {
            let example = self.values(column).find(speaks_of_options).map(quoted);
            if let Some(example) =
                example.filter(|_| !self.values(column).all(|text| speaks_of_options(&text)))
            {
                let cause = format!(
                    "no option series can be read from {example}, so options cannot be told from stock"
                );
                return self.doubt(
                    cause,
                    "give the series a column, or say in a layout which rows to `skip`",
                );
            }
        }
        self.examine_tickers(has_market);
    }

    /// Bare tickers are as likely to be stock as options.
    fn examine_tickers(&mut self, has_market: bool) {
        let is_told = self.column("asset").is_some()
            || self
                .column("strike")
                .is_some_and(|column| self.values(column).next().is_some());
        let Some(column) = self
            .column("symbol")
            .filter(|_| !is_told && self.purpose() == Purpose::Orders)
        else {
            return;
        };
        let Some(first) = self.values(column).next().map(str::to_owned) else {
            return;
        };
        if has_market || self.given.run.has_option_facts {
            let column = self.sample.names.reference(column);
            self.guess
                .notices
                .push(GuessNotice::TakenForOptions { column, first });
        } else {
            let cause = format!(
                "the column {} names no option series (it starts with {}), so the rows may be stock",
                self.sample.label(column),
                quoted(&first)
            );
            let help = "if every row is an option, name that column with ";
            self.doubt(cause, phrase![help, self.purpose().naming("class")]);
        }
    }

    /// A zone in a column of its own.
    fn look_for_a_zone(&mut self) {
        if !self.given.has_timezone && self.guess.file.layout.timezone.is_none() {
            for column in self.among(&self.vocabulary.zone_columns) {
                self.expect(column, Expectation::IsNewYork);
            }
        }
    }

    /// A unit or a zone that stands above the header, or on a line of its own below it.
    fn look_for_units(&mut self) {
        let has_zone = self.given.has_timezone || self.guess.file.layout.timezone.is_some();
        let is_telling = |text: &&String| {
            let header = Header::parse(&text.replace('.', " "), self.vocabulary);
            header.divisor.is_some()
                || (!has_zone
                    && header
                        .zone
                        .is_some_and(|zone| zone != crate::fact::NEW_YORK.name()))
        };
        let below = self
            .sample
            .rows
            .first()
            .filter(|row| !row.iter().any(|cell| is_figure(cell)));
        let below = below.and_then(|row| {
            self.chosen
                .iter()
                .filter_map(|(_, column)| row.get(*column))
                .find(is_telling)
        });
        let below = below.map(|text| quoted(text));
        let above = self.given.titles.iter().find(is_telling).cloned();
        self.guess
            .notices
            .extend(above.map(GuessNotice::TitleNotHeeded));
        if let Some(unit) = below {
            let help = "say it in a layout, with `divide_by` or `timezone`, and `skip` that row";
            self.doubt(
                format!("{unit} under the header may give a unit or a zone"),
                help,
            );
        }
    }

    /// Some brokers write the strike in a symbol in thousandths, with no zeros in front.
    fn compare_spellings(&mut self) {
        let Some((symbol, description)) = self.column("symbol").zip(self.column("description"))
        else {
            return;
        };
        let clash = self.sample.rows.iter().find_map(|row| {
            let texts = [row.get(symbol)?, row.get(description)?];
            let strikes = [
                Series::parse(texts[0])?.strike,
                Series::parse(texts[1])?.strike,
            ];
            (strikes[0] != strikes[1]).then(|| {
                format!(
                    "{} and {} on one row are read as different strikes",
                    quoted(texts[0]),
                    quoted(texts[1])
                )
            })
        });
        if let Some(cause) = clash {
            let right = phrase![
                "name the one that is right with ",
                self.purpose().naming("symbol")
            ];
            self.doubt(
                cause,
                right + ", and give " + self.purpose().without("description"),
            );
        }
    }

    /// Some brokers count the shares that the contracts stand for.
    fn look_for_shares(&mut self) {
        const FEWEST_ROWS: usize = 10;
        let Some(column) = self.column("quantity") else {
            return;
        };
        let is_round = |text: &str| {
            read_number(text, DecimalMark::Point)
                .is_ok_and(|amount| amount.0 % (100 * Amount::ONE.0) == 0)
        };
        if self.values(column).count() >= FEWEST_ROWS && self.values(column).all(is_round) {
            let column = self.sample.names.reference(column);
            self.guess
                .notices
                .push(GuessNotice::RoundQuantities(column));
        }
    }

    fn look_for_a_signed_quantity(&mut self) {
        let is_settled = self.column("side").is_some() || self.given.run.has_side;
        let Some(column) = self.column("quantity").filter(|_| !is_settled) else {
            return;
        };
        let is_negative =
            |text: &str| read_number(text, DecimalMark::Point).is_ok_and(|amount| amount.0 < 0);
        if self.values(column).any(is_negative) {
            let source = Detailed {
                column: Some(self.sample.names.reference(column)),
                forms: OneOrMore(vec![Form::Sign]),
                ..Detailed::default()
            };
            self.layout()
                .columns
                .insert("side".to_owned(), OneOrMore(vec![FieldSource(source)]));
            let cause = format!(
                "no column gives the side, but the sign of {} may",
                self.sample.label(column)
            );
            self.doubt(
                cause,
                "if a negative quantity is a sell, say `as: sign` in a layout",
            );
        }
    }
}
