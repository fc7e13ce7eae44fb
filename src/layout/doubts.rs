//! What a guess must settle besides its columns: what the rows are, and what could make it wrong.

use super::assumption::{Assumption, Expectation};
use super::format::{Skip, Test};
use super::guess::Guesser;
use super::header::Header;
use super::{
    BareSymbol, Field, FieldSource, Form, GuessNotice, OneOrMore, Purpose, RowKind, Words,
    is_figure,
};
use crate::error::quoted;
use crate::fact::{Amount, DecimalMark, NEW_YORK, Series, read_number, spells_a_right};
use crate::list::distinct;
use crate::setting::phrase;

impl Guesser<'_> {
    pub(super) fn examine(&mut self) {
        let purpose = self.purpose();
        if purpose == Purpose::Orders {
            self.examine_exchange();
            self.examine_codes();
        }
        if !self.guess.file.is_guess() || purpose == Purpose::Reference {
            return;
        }
        if purpose == Purpose::Responses {
            return self.look_for_a_zone();
        }
        self.read_coded_rights();
        self.examine_symbols();
        self.look_for_a_zone();
        self.look_for_units();
        self.compare_spellings();
        if purpose == Purpose::Orders {
            self.examine_quantity();
            self.examine_row_kinds();
            self.look_for_a_time();
            self.look_for_facts();
            self.look_for_requests();
            self.look_for_undone_trades();
            self.find_order_ids();
            self.look_for_cancelling_remarks();
            self.look_for_cancels_by_id();
            self.look_for_legs_without_ids();
            self.look_for_fix_times();
        }
    }

    pub(super) fn column(&self, key: &str) -> Option<usize> {
        let FieldSource(source) = self.guess.file.layout.columns.get(key)?.first()?;
        source.column_in(&self.sample.names)
    }

    pub(super) fn columns(&self, keys: &[&str]) -> Vec<usize> {
        keys.iter().filter_map(|key| self.column(key)).collect()
    }

    pub(super) fn among(&self, names: &Words) -> Vec<usize> {
        let is_among = |column: &usize| self.headers[*column].is_among(names);
        (0..self.headers.len()).filter(is_among).collect()
    }

    /// The column, and its first value if it has any.
    fn first_value(&self, column: Option<usize>) -> Option<(usize, String)> {
        Some((column?, self.values(column?).next()?.to_owned()))
    }

    fn has_series(&self, column: usize) -> bool {
        self.values(column).find_map(Series::parse).is_some()
    }

    fn read_from(&mut self, key: &str, source: FieldSource) {
        let columns = &mut self.layout().columns;
        columns.insert(key.to_owned(), OneOrMore(vec![source]));
    }

    fn has_zone(&self) -> bool {
        self.given.has_timezone || self.guess.file.layout.timezone.is_some()
    }

    pub(super) fn notice(&mut self, notice: GuessNotice) {
        self.guess.notices.push(notice);
    }

    /// Raises a doubt if the first rows break the expectation. If they keep to it, it is held to the rest.
    fn expect(&mut self, column: usize, expectation: Expectation) -> bool {
        const MOST_USUAL: usize = 8;
        let values = || self.sample.values(column);
        if let Some(cell) = values().find(|cell| expectation.is_broken_by(cell, self.history)) {
            let doubt = expectation.contradiction(cell, &self.sample.label(column));
            self.guess.doubts.push(doubt);
            return false;
        }
        let mut usual = distinct(values().take(100).map(str::to_owned));
        if usual.len() > MOST_USUAL {
            usual.clear();
        }
        self.guess.assumptions.push(Assumption {
            column,
            expectation,
            usual,
        });
        true
    }

    /// On a doubt, the layout gets a rule that keeps only the rows which are not in doubt.
    pub(super) fn expect_or_skip(
        &mut self,
        column: usize,
        expectation: Expectation,
        kind: RowKind,
    ) {
        if self.expect(column, expectation) {
            return;
        }
        let history = self.history;
        let keeps = |text: &str| !expectation.is_broken_by(text, history);
        self.keep_only(column, keeps, kind);
    }

    pub(super) fn keep_only(&mut self, column: usize, keeps: impl Fn(&str) -> bool, kind: RowKind) {
        let kept = self.sample.values(column).filter(|text| keeps(text));
        let kept = distinct(kept.chain([""]).map(str::to_owned));
        let unless = Test::from([(self.sample.names.reference(column), OneOrMore(kept))]);
        self.layout().skip.push(Skip {
            when: Test::new(),
            unless,
            if_any: Test::new(),
            kind,
            with_row_above: false,
        });
    }

    /// A column named `exchange` often holds the stock's listing venue.
    fn examine_exchange(&mut self) {
        let is_known = |name| self.history.exchange(name).is_ok();
        if let Some((index, first)) = self.first_value(self.chosen_for(Field::Exchange))
            && self.given.run.has_exchange
            && !self.values(index).any(is_known)
        {
            let column = self.sample.names.reference(index);
            let why = "it names no exchange that has rulesets";
            self.layout().columns.shift_remove("exchange");
            self.layout().ignore.insert(column.clone(), why.to_owned());
            self.notice(GuessNotice::ExchangeReplaced { column, first });
            self.expect(index, Expectation::IsNoDestination);
        }
    }

    /// Where any row names a series, a bare ticker is the stock.
    fn examine_symbols(&mut self) {
        let texts = self.columns(&["symbol", "description"]);
        let parts = self.columns(&["expiration", "strike", "right"]);
        let has_market = self.column("nbb").or(self.column("nbo")).is_some();
        let is_filled = |column: &usize| self.values(*column).next().is_some();
        let has_parts = parts.len() == 3 && (!has_market || parts.iter().all(is_filled));
        if has_parts || texts.iter().any(|column| self.has_series(*column)) {
            self.layout().bare_symbol = Some(BareSymbol::Stock);
            return;
        }
        let empty_strike = self.column("strike").filter(|column| !is_filled(column));
        self.layout().bare_symbol = Some(BareSymbol::Option);
        let symbols = self.named_for(Field::Symbol).map(|(_, column)| column);
        for column in distinct(symbols.chain(texts.iter().copied())) {
            // A column that has series was set aside by the user.
            if !self.has_series(column) {
                self.expect(column, Expectation::NamesNoSeries);
            }
        }
        if let Some(column) = empty_strike {
            self.expect(column, Expectation::HasNoStrike);
        }
        if self.purpose() == Purpose::Orders {
            self.look_for_series();
            self.examine_tickers(&texts, has_market);
        }
    }

    /// Bare tickers are as likely to be stock as options.
    fn examine_tickers(&mut self, texts: &[usize], has_market: bool) {
        let is_between = |letter: char| !letter.is_alphabetic();
        let speaks_of_options = |text: &str| text.split(is_between).any(spells_a_right);
        for &column in texts.iter().filter(|_| !has_market) {
            let example = self.values(column).find(|text| speaks_of_options(text));
            if let Some(example) = example.map(quoted)
                && !self.values(column).all(speaks_of_options)
            {
                let cause = format!(
                    "no option series can be read from {example}, so options cannot be told from stock"
                );
                let help = "give the series a column, or say in a layout which rows to `skip`";
                return self.doubt(cause, help);
            }
        }
        let is_told =
            self.column("asset").is_some() || self.first_value(self.column("strike")).is_some();
        let symbols = self.column("symbol").filter(|_| !is_told);
        let Some((column, first)) = self.first_value(symbols) else {
            return;
        };
        if has_market || self.given.run.has_option_facts {
            let column = self.sample.names.reference(column);
            self.notice(GuessNotice::TakenForOptions { column, first });
        } else {
            let [label, first] = [self.sample.label(column), quoted(&first)];
            let cause = format!(
                "the column {label} names no option series (it starts with {first}), so the rows may be stock"
            );
            let help = "if every row is an option, name that column with ";
            let naming = phrase![help, self.purpose().naming("class")];
            self.doubt(cause, naming + ", or say `bare_symbol: option` in a layout");
        }
    }

    /// A zone in a column of its own.
    fn look_for_a_zone(&mut self) {
        if !self.has_zone() {
            for column in self.among(&self.vocabulary.zone_columns) {
                self.expect(column, Expectation::IsNewYork);
            }
        }
    }

    /// FIX writes `20190701-14:00:00`, and means UTC.
    fn look_for_fix_times(&mut self) {
        let is_plain = |text: &str| text.chars().all(|one| matches!(one, '0'..='9' | ':' | '.'));
        let is_fix = |(day, time): (&str, &str)| {
            day.len() == 8 && is_plain(day) && time.contains(':') && is_plain(time)
        };
        if let Some(column) = self.column("timestamp")
            && !self.has_zone()
            && self.among(&self.vocabulary.zone_columns).is_empty()
            && self
                .values(column)
                .filter_map(|text| text.split_once('-'))
                .any(is_fix)
        {
            self.notice(GuessNotice::FixTimes(self.sample.names.reference(column)));
        }
    }

    /// A unit or a zone that stands above the header, or on a line of its own below it.
    fn look_for_units(&mut self) {
        let sample = self.sample;
        let is_telling = |text: &&String| {
            let header = Header::parse(&text.replace('.', " "), self.vocabulary);
            let is_elsewhere = header.zone.is_some_and(|zone| zone != NEW_YORK.name());
            header.divisor.is_some() || (is_elsewhere && !self.has_zone())
        };
        let above = sample.titles.iter().find(is_telling);
        let read = self.chosen.iter().map(|(_, own)| *own);
        if let Some(row) = sample.rows.first()
            && !row.iter().any(|cell| is_figure(cell))
            && let Some(unit) = read.filter_map(|own| row.get(own)).find(is_telling)
        {
            let unit = quoted(unit);
            let cause = format!("{unit} under the header may give a unit or a zone");
            let help = "say it in a layout, with `divide_by` or `timezone`, and `skip` that row";
            self.doubt(cause, help);
        }
        if let Some(title) = above {
            self.notice(GuessNotice::TitleNotHeeded(title.clone()));
        }
    }

    /// Some brokers write the strike in a symbol in thousandths, with no zeros in front.
    fn compare_spellings(&mut self) {
        let [symbol, description] = self.columns(&["symbol", "description"])[..] else {
            return;
        };
        let clash = self.sample.rows.iter().find_map(|row| {
            let [one, other] = [row.get(symbol)?, row.get(description)?];
            let differ = Series::parse(one)?.strike != Series::parse(other)?.strike;
            differ.then(|| [quoted(one), quoted(other)])
        });
        if let Some([one, other]) = clash {
            let cause = format!("{one} and {other} on one row are read as different strikes");
            let purpose = self.purpose();
            let right = phrase!["name the one that is right with ", purpose.naming("symbol")];
            let help = right + ", and give " + purpose.without("description");
            self.doubt(cause, help);
        }
    }

    fn examine_quantity(&mut self) {
        const FEWEST_ROWS: usize = 10;
        let Some(column) = self.column("quantity") else {
            return;
        };
        let name = self.sample.names.reference(column);
        let number = |text| read_number(text, DecimalMark::Point);
        let is_negative = |text| number(text).is_ok_and(|amount| amount.0 < 0);
        let is_round =
            |text| number(text).is_ok_and(|amount| amount.0 % (100 * Amount::ONE.0) == 0);
        let has_side = self.column("side").is_some() || self.given.run.has_side;
        let is_signed = !has_side && self.values(column).any(is_negative);
        // Some brokers count the shares that the contracts stand for.
        if self.values(column).count() >= FEWEST_ROWS && self.values(column).all(is_round) {
            self.notice(GuessNotice::RoundQuantities(name.clone()));
        }
        if is_signed {
            let label = quoted(&name);
            let cause = format!("no column gives the side, but the sign of {label} may");
            let help = "if a negative quantity is a sell, say `as: sign` in a layout";
            self.doubt(cause, help);
            let mut source = FieldSource::column(name);
            source.0.forms.0.push(Form::Sign);
            self.read_from("side", source);
        }
    }

    /// Whether each row is a single, plain order.
    fn examine_row_kinds(&mut self) {
        let vocabulary = self.vocabulary;
        for (_, column) in Vec::from_iter(self.named_for(Field::Asset)) {
            let is_read = self.column("asset") == Some(column);
            let is_for_another = !is_read && self.chosen.iter().any(|(_, taken)| *taken == column);
            let has_singles = self.values(column).any(|text| vocabulary.singles.has(text));
            if !is_for_another {
                let expectation = Expectation::NamesNoStrategy {
                    is_read,
                    has_singles,
                };
                self.expect_or_skip(column, expectation, RowKind::Legs);
            }
        }
        for column in self.unread_strategies() {
            let expectation = Expectation::NamesNoStrategy {
                is_read: false,
                has_singles: true,
            };
            self.expect_or_skip(column, expectation, RowKind::Legs);
        }
        for column in self.among(&vocabulary.leg_columns) {
            let is_flag = self.values(column).any(|text| text == "0");
            self.expect_or_skip(column, Expectation::MarksNoLegs { is_flag }, RowKind::Legs);
        }
        if self.column("type").is_none() {
            for column in self.among(&vocabulary.stop_columns) {
                self.expect_or_skip(column, Expectation::HasNoStop, RowKind::Conditional);
            }
        }
    }

    /// Only FIX gives 1 and 2 a meaning. Elsewhere they may be the other way round, or kinds of account.
    fn examine_codes(&mut self) {
        let sample = self.sample;
        let number = |row: &[String], column: Option<usize>| {
            Some(read_number(row.get(column?)?, DecimalMark::Point).ok()?.0)
        };
        let price = self.column("price");
        let quantity = self.column("quantity");
        for (name, words) in [("type", ["market", "limit"]), ("side", ["buy", "sell"])] {
            let Some(column) = self.column(name) else {
                continue;
            };
            let is_guessed = self.chosen.iter().any(|(_, own)| *own == column);
            let has_codes = self.values(column).any(|text| matches!(text, "1" | "2"));
            if !has_codes || !(is_guessed || self.guess.file.is_guess()) {
                continue;
            }
            // A market order may be listed with the price that it got, so that tells only against a vague header.
            let is_vague = self.headers[column].words.len() == 1;
            let clash = sample.rows.iter().find_map(|row| {
                let is_priced = number(row, price).is_some_and(|price| price > 0);
                Some(match (name, row.get(column)?.as_str()) {
                    (_, "0") => "it also has 0",
                    ("type", "1") if is_priced && is_vague => "a row with 1 has a price",
                    ("type", "2") if !is_priced && price.is_some() => "a row with 2 has no price",
                    ("side", "1") if number(row, quantity)? < 0 => {
                        "a row with 1 has a negative quantity"
                    }
                    _ => return None,
                })
            });
            if let Some(clash) = clash.filter(|_| is_guessed) {
                let [one, two] = words;
                let label = sample.label(column);
                let cause = format!(
                    "the column {label} has bare codes, which may not be FIX's 1 for {one} and 2 for {two}: {clash}"
                );
                let help = "say what they mean with `values` in a layout; if the column is something else, give ";
                self.doubt(cause, phrase![help, self.purpose().without(name)]);
            } else {
                let column = sample.names.reference(column);
                let codes = [(1, words[0]), (2, words[1])];
                self.notice(GuessNotice::BareCodes { column, codes });
            }
        }
    }

    /// Under FIX's own name for the column, 0 is a put and 1 a call.
    fn read_coded_rights(&mut self) {
        let is_named = |own: &usize| self.headers[*own].is_exactly("PutOrCall");
        let is_coded = |own: &usize| self.values(*own).all(|text| matches!(text, "0" | "1"));
        let is_open = self.column("right").is_none() && !self.settled.contains(&Field::Right);
        let found = self.unread().into_iter().find(is_named);
        let Some(index) = found.filter(|own| is_open && is_coded(own)) else {
            return;
        };
        let column = self.sample.names.reference(index);
        let codes = [(0, "put"), (1, "call")];
        let mut source = FieldSource::column(column.clone());
        let spelled = codes.map(|(code, word)| (word.into(), OneOrMore(vec![code.to_string()])));
        source.0.values.extend(spelled);
        self.read_from("right", source);
        self.taken.push(index);
        // Beside whole symbols it decides nothing.
        if self.column("strike").is_some() {
            self.notice(GuessNotice::BareCodes { column, codes });
        }
    }

    fn find_order_ids(&mut self) {
        let mut ids = self.among(&self.vocabulary.order_ids);
        ids.retain(|id| !self.taken.contains(id) || self.column("order_id") == Some(*id));
        let is_of_group = |column: &usize| {
            let words = &self.headers[*column].words;
            let ending = words[words.len().saturating_sub(2)..].concat();
            // Zero stands for no parent.
            self.vocabulary.group_id_endings.has(&ending)
                && !ids.contains(column)
                && self.values(*column).all(|id| id != "0")
        };
        self.guess.group_ids = (0..self.headers.len()).filter(is_of_group).collect();
        if ids.is_empty() {
            ids = std::mem::take(&mut self.guess.group_ids);
        }
        self.guess.order_ids = ids;
    }
}
