//! What the columns that a guess does not read say against it: a series, a fact, the order's time, legs, or a cancel.

use super::assumption::Expectation;
use super::guess::Guesser;
use super::vocabulary::{Hint, Rank};
use super::{Field, GuessNotice, ResponseWords, RowKind, Status, has_digit, is_figure};
use crate::error::quoted;
use crate::fact::{
    DateOrder, Day, DecimalMark, Moment, NEW_YORK, Series, Written, Zones, is_call, read_number,
};
use crate::list::distinct;
use crate::setting::phrase;
use crate::words::fold;

/// Stands in where a file has times and no dates.
pub const ANY_DAY: Day = Day(18_000);

impl Guesser<'_> {
    /// Without remarks, which may say anything.
    pub(super) fn unread(&self) -> Vec<usize> {
        let is_remark =
            |column: usize| self.headers[column].is_among(&self.vocabulary.remark_columns);
        let is_unread = |column: &usize| !self.taken.contains(column) && !is_remark(*column);
        let unread = (0..self.headers.len()).filter(is_unread);
        unread
            .filter(|column| self.values(*column).next().is_some())
            .collect()
    }

    /// With no series read, nothing tells an option from stock or from a leg.
    pub(super) fn look_for_series(&mut self) {
        if self.settled.iter().any(|field| field.is_of_series()) {
            return;
        }
        let sample = self.sample;
        let names_an_option = |text: &str| {
            let is_right = |word: &str| word.len() > 2 && is_call(word).is_some();
            let has_right = has_digit(text) && text.split_whitespace().any(is_right);
            is_right(text) || has_right || (text.len() > 8 && Series::parse(text).is_some())
        };
        let mut columns = self.unread();
        columns.retain(|&column| {
            let rights = distinct(self.values(column).map(is_call));
            self.headers[column].has_a_word_among(&self.vocabulary.series_words)
                || (rights.len() == 2 && !rights.contains(&None))
                || self.values(column).any(names_an_option)
        });
        // Where some orders name an option and others do not, the others may be stock.
        let side = self.column("side");
        let is_order = |row: &&Vec<String>| side.is_none_or(|side| !cell(row, side).is_empty());
        let orders = sample.rows.iter().filter(is_order);
        let is_option =
            |row: &&Vec<String>| columns.iter().any(|own| names_an_option(cell(row, *own)));
        let is_mixed =
            self.column("asset").is_none() && distinct(orders.map(|row| is_option(&row))).len() > 1;
        let telling = columns
            .iter()
            .find(|own| self.values(**own).any(names_an_option));
        if let Some(label) = telling.filter(|_| is_mixed).map(|own| sample.label(*own)) {
            let cause = format!(
                "no option series is read, and {label} names an option in only some rows, so the others may be stock"
            );
            let purpose = self.purpose();
            let help = phrase![
                "name the series with ",
                purpose.naming("symbol"),
                ", or its `class`, `expiration`, `strike` and `right`"
            ];
            self.doubt(
                cause,
                help + "; if every row is an option, give " + purpose.without("symbol"),
            );
        } else if !columns.is_empty() {
            let names = columns.iter().map(|own| sample.names.reference(*own));
            self.notice(GuessNotice::SeriesUnread(names.collect()));
        }
        // The strike may be in any of them.
        let has_only_a_right =
            self.columns(&["symbol", "strike"]).is_empty() && self.column("right").is_some();
        if has_only_a_right || !columns.is_empty() {
            self.guess.series_columns = self.unread();
        }
    }

    /// Left unread, such a column leaves the fact to its default, or to a vaguer column.
    pub(super) fn look_for_facts(&mut self) {
        let unread = self.unread();
        let hints = self.vocabulary.hints.iter();
        let found = hints.filter_map(|hint| unread.iter().find_map(|own| self.hinted(hint, *own)));
        self.guess.notices.extend(distinct(found));
    }

    fn hinted(&self, hint: &Hint, column: usize) -> Option<GuessNotice> {
        let words = self.vocabulary;
        let header = &self.headers[column];
        let fact = self.history.schema.find(&hint.fact)?;
        let field = Field::Fact(fact.id);
        let read = self.column(&hint.fact);
        let is_sure = self
            .named_for(field)
            .any(|(found, own)| found.rank == Rank::Sure && Some(own) == read);
        let is_named = hint.header.iter().all(|any| header.has_a_word_among(any))
            && (hint.header.is_empty() || !header.has_a_word_among(&words.not_hints));
        if !is_named || self.settled.contains(&field) || (is_sure && hint.values.is_none()) {
            return None;
        }
        let number = |text| read_number(text, DecimalMark::Point).ok();
        let meaning = |text| (words.word(fact, text), number(text));
        let tells = |text| match &hint.values {
            Some(values) => values.has_an_item_of(text),
            None if fact.is_number() => is_figure(text),
            None => text.len() <= 4 && !words.is_false(text),
        };
        let row = self.sample.rows.iter().find(|row| {
            let text = cell(row, column);
            let own = read.map_or("", |own| cell(row, own));
            let is_new = words.is_not_given(own) || meaning(own) != meaning(text);
            !words.is_not_given(text) && tells(text) && is_new
        })?;
        Some(GuessNotice::FactUnread {
            column: self.sample.names.reference(column),
            cell: cell(row, column).to_owned(),
            fact: hint.fact.clone(),
        })
    }

    /// A request to cancel repeats the order's terms under an id of its own.
    pub(super) fn look_for_requests(&mut self) {
        let words = self.vocabulary;
        let is_spelled_out = |text: &str| text.len() > 10 && words.cancel_requests.has(text);
        for column in self.unread() {
            if self.headers[column].is_among(&words.message_columns)
                || self.values(column).any(is_spelled_out)
            {
                self.expect_or_skip(column, Expectation::CancelsNothing, RowKind::Event);
            }
        }
    }

    /// Columns of any name that call some rows single, and others legs or spreads.
    pub(super) fn unread_strategies(&self) -> Vec<usize> {
        let words = self.vocabulary;
        let is_leg = |text: &str| {
            !words.singles.has(text)
                && (words.spreads.has_a_word_of(text) || fold(text).contains("leg"))
        };
        let mut columns = self.unread();
        columns.retain(|&column| {
            self.named_for(Field::Asset)
                .all(|(_, named)| named != column)
                && self.values(column).any(|text| words.singles.has(text))
                && self.values(column).any(is_leg)
        });
        columns
    }

    /// A plain `timestamp` may be when the record was last written. Nothing happens to an order before it is made.
    pub(super) fn look_for_a_time(&mut self) {
        let words = self.vocabulary;
        let is_of_order =
            |column: usize| self.headers[column].has_a_word_among(&words.order_time_words);
        let is_of_other =
            |column: usize| self.headers[column].has_a_word_among(&words.other_time_words);
        let read = self.columns(&["timestamp", "date", "time"]);
        let is_settled = [Field::Timestamp, Field::Time]
            .iter()
            .any(|field| self.settled.contains(field));
        if is_settled
            || read.last().is_some_and(|own| {
                is_of_order(*own) && !is_of_other(*own) && self.column("date") != Some(*own)
            })
        {
            return;
        }
        let mut rivals = self.unread();
        rivals.retain(|column| {
            !is_of_other(*column) && !self.headers[*column].is_among(&words.order_ids)
        });
        rivals.sort_by_key(|column| !is_of_order(*column));
        let mut zones = Zones::new(NEW_YORK);
        let differing = rivals.into_iter().find_map(|column| {
            let zone = |own: &usize| &self.headers[*own].zone;
            let has_own_zone = read.iter().all(|own| zone(own) != zone(&column));
            let is_named = is_of_order(column);
            let mut rows = self.sample.rows.iter();
            let (row, is_earlier) = rows.find_map(|row| {
                let own = read
                    .iter()
                    .fold(None, |day, own| written(cell(row, *own), day).or(day));
                let text = cell(row, column);
                let could_be_an_id =
                    own.is_none() && text.bytes().all(|byte| byte.is_ascii_digit());
                let other = written(text, own)
                    .filter(|other| !could_be_an_id && (is_named || other.nanos.is_some()))?;
                let Some(own) = own.filter(|own| own.nanos.is_some() || other.nanos.is_none())
                else {
                    return Some((row, false));
                };
                let earlier = seconds_between(zones.moment(other).ok()?, zones.moment(own).ok()?);
                let is_zone_apart = (has_own_zone || own.zone != other.zone)
                    && earlier % 3600 == 0
                    && other.nanos.is_some();
                (earlier != 0 && !is_zone_apart && (is_named || earlier > 0))
                    .then_some((row, earlier > 0))
            })?;
            Some((column, cell(row, column), is_named && is_earlier))
        });
        match (differing, read.last()) {
            (Some((column, text, true)), Some(own)) => {
                let [own, label] = [*own, column].map(|column| self.sample.label(column));
                let cause = format!(
                    "the column {label} may be the order's time, and its {} is earlier than the row's {own}",
                    quoted(text)
                );
                self.doubt(
                    cause,
                    phrase![
                        "choose one, with ",
                        self.purpose().naming("timestamp"),
                        " or ",
                        self.purpose().naming("time")
                    ],
                );
            }
            (Some((column, ..)), _) => {
                self.notice(GuessNotice::OtherTime(self.sample.names.reference(column)))
            }
            (None, _) => {}
        }
    }

    /// A row that undoes a trade repeats its series and price. So does a cancelled order that is sent again, and
    /// `cancelled` alone therefore counts only among trades, or where the quantity is reversed.
    pub(super) fn look_for_undone_trades(&mut self) {
        let sample = self.sample;
        let words = self.vocabulary;
        let Ok(responses) = ResponseWords::get() else {
            return;
        };
        let alike = self.columns(&["symbol", "class", "expiration", "strike", "right", "price"]);
        let is_traded = self
            .column("price")
            .is_some_and(|own| self.headers[own].is_among(&words.trade_prices));
        let sizes = self.columns(&["quantity", "side"]);
        let is_reversed = |one: &[String], other: &[String]| matches!(sizes[..], [size, side] if cell(one, size).strip_prefix('-') == Some(cell(other, size)) && cell(one, side) == cell(other, side));
        let mut columns = self.unread();
        columns.extend(self.columns(&["status", "asset", "description"]));
        for column in columns {
            let undoes = |row: &&Vec<String>| {
                let mark = cell(row, column);
                if mark.is_empty() || is_figure(mark) {
                    return false;
                }
                // A flag says what its header does. `CA` in capitals is a place.
                let is_flag = ["y", "yes", "true"].contains(&fold(mark).as_str());
                let says = |test: &dyn Fn(&str) -> bool| {
                    test(mark)
                        || (is_flag && self.headers[column].words.iter().any(|word| test(word)))
                };
                let is_plain =
                    says(&|text| words.undone_trades.has_a_phrase_of(text) && text != "CA");
                let is_cancelled = says(&|text| responses.status(text) == Some(Status::Cancelled));
                let is_undone = |other: &Vec<String>| {
                    let is_trade = is_traded || fold(cell(other, column)) == "trade";
                    cell(other, column) != mark
                        && alike.iter().all(|own| cell(row, *own) == cell(other, *own))
                        && (is_plain || is_trade || is_reversed(row, other))
                };
                (is_plain || is_cancelled) && sample.rows.iter().any(is_undone)
            };
            if let Some(mark) = sample.rows.iter().find(undoes).map(|row| cell(row, column)) {
                let cause = format!(
                    "{} in the column {} may undo the trade on another row, and be no second order",
                    quoted(mark),
                    sample.label(column)
                );
                self.doubt(cause, "say in a layout which rows to `skip`");
                let kept = sample
                    .values(column)
                    .filter(|text| *text != mark)
                    .chain([""]);
                return self.keep_only(column, distinct(kept.map(str::to_owned)), RowKind::Cash);
            }
        }
    }
}

fn cell(row: &[String], column: usize) -> &str {
    row.get(column).map_or("", String::as_str)
}

/// A date, or a time of day on the day of `near`. Digits alone may be an id, so they must come close to that day.
fn written(text: &str, near: Option<Written>) -> Option<Written> {
    let day = near.map(|near| near.day);
    let parse = |order| Written::parse(text, order).ok();
    let dated = parse(DateOrder::MonthFirst).or_else(|| parse(DateOrder::DayFirst));
    let is_close = |own: &Written| day.is_none_or(|day| own.day.0.abs_diff(day.0) <= 1);
    let timed = || {
        Written::at_time(day.unwrap_or(ANY_DAY), text)
            .ok()
            .filter(|_| text.contains(':'))
    };
    dated
        .filter(|own| is_close(own) || !text.bytes().all(|byte| byte.is_ascii_digit()))
        .or_else(timed)
}

/// In whole seconds, or by the days alone where one has no time.
fn seconds_between(from: Moment, to: Moment) -> i64 {
    match from.instant.zip(to.instant) {
        Some((from, to)) => (to.utc_nanos - from.utc_nanos) / 1_000_000_000,
        None => i64::from(to.day.0 - from.day.0) * 86_400,
    }
}
