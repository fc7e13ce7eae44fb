//! What the columns that a guess does not read say against it: a series, a fact, the order's time, legs, or a cancel.

use super::assumption::Expectation;
use super::guess::Guesser;
use super::vocabulary::{Hint, Rank};
use super::{Field, GuessNotice, ResponseWords, RowKind, Status, has_digit, is_figure};
use crate::error::quoted;
use crate::fact::{
    Day, DecimalMark, Moment, NEW_YORK, Series, Written, Zones, is_call, read_number,
    spells_a_right,
};
use crate::list::distinct;
use crate::setting::phrase;
use crate::words::fold;

/// Stands in where a file has times and no dates.
pub const ANY_DAY: Day = Day(18_000);

impl Guesser<'_> {
    /// Without remarks, which may say anything.
    pub(super) fn unread(&self) -> Vec<usize> {
        let remarks = &self.vocabulary.remark_columns;
        let is_free =
            |own: &usize| !self.taken.contains(own) && !self.headers[*own].is_among(remarks);
        let is_filled = |own: &usize| self.values(*own).next().is_some();
        let free = (0..self.headers.len()).filter(is_free);
        free.filter(is_filled).collect()
    }

    /// With no series read, nothing tells an option from stock or from a leg.
    pub(super) fn look_for_series(&mut self) {
        if self.settled.iter().any(|field| field.is_of_series()) {
            return;
        }
        let sample = self.sample;
        let names_an_option = |text: &str| {
            let has_right = has_digit(text) && text.split_whitespace().any(spells_a_right);
            spells_a_right(text) || has_right || (text.len() > 8 && Series::parse(text).is_some())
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
        let tells = |own: &&usize| is_mixed && self.values(**own).any(names_an_option);
        // The parts that are read make no series without the rest, and a row that lacks them all may be stock.
        let parts = self.columns(&["expiration", "strike", "right"]);
        let is_part = |text: &str| {
            !self.vocabulary.is_not_given(text)
                && text.contains(|one: char| one.is_alphanumeric() && one != '0')
        };
        let has_parts = |row: &Vec<String>| parts.iter().any(|own| is_part(cell(row, *own)));
        let some_lack_parts = self.column("asset").is_none()
            && distinct(sample.rows.iter().filter(is_order).map(has_parts)).len() > 1;
        if let Some(label) = columns.iter().find(tells).map(|own| sample.label(*own)) {
            let cause = format!(
                "no option series is read, and {label} names an option in only some rows, so the others may be stock"
            );
            let purpose = self.purpose();
            let parts = ", or its `class`, `expiration`, `strike` and `right`; if every row is an option, give ";
            let naming = phrase!["name the series with ", purpose.naming("symbol"), parts];
            self.doubt(cause, naming + purpose.without("symbol"));
        } else if some_lack_parts {
            self.notice(GuessNotice::SeriesUnread(sample.names.references(&parts)));
        } else if !columns.is_empty() {
            self.notice(GuessNotice::SeriesUnread(sample.names.references(&columns)));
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
        let mut named = self.named_for(field);
        let is_sure = named.any(|(found, own)| found.rank == Rank::Sure && Some(own) == read);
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
            self.named_for(Field::Asset).all(|(_, own)| own != column)
                && self.values(column).any(|text| words.singles.has(text))
                && self.values(column).any(is_leg)
        });
        columns
    }

    /// A plain `timestamp` may be when the record was last written. Nothing happens to an order before it is made.
    pub(super) fn look_for_a_time(&mut self) {
        let words = self.vocabulary;
        let is_of_order = |own: usize| self.headers[own].has_a_word_among(&words.order_time_words);
        let is_of_other = |own: usize| self.headers[own].has_a_word_among(&words.other_time_words);
        let read = self.columns(&["timestamp", "date", "time"]);
        let is_time = |field: &Field| matches!(field, Field::Timestamp | Field::Time);
        let is_sure =
            |own| is_of_order(own) && !is_of_other(own) && self.column("date") != Some(own);
        if self.settled.iter().any(is_time) || read.last().copied().is_some_and(is_sure) {
            return;
        }
        let mut rivals = self.unread();
        rivals.retain(|own| !is_of_other(*own) && !self.headers[*own].is_among(&words.order_ids));
        rivals.sort_by_key(|column| !is_of_order(*column));
        let differing = |own| Some((own, self.differing_time(own, &read, is_of_order(own))?));
        let Some((column, (text, is_earlier))) = rivals.into_iter().find_map(differing) else {
            return;
        };
        let Some(own) = read.last().filter(|_| is_earlier && is_of_order(column)) else {
            return self.notice(GuessNotice::OtherTime(self.sample.names.reference(column)));
        };
        let [own, label] = [*own, column].map(|column| self.sample.label(column));
        let cause = format!(
            "the column {label} may be the order's time, and its {text} is earlier than the row's {own}"
        );
        let [stamp, time] = ["timestamp", "time"].map(|name| self.purpose().naming(name));
        self.doubt(cause, phrase!["choose one, with ", stamp, " or ", time]);
    }

    /// The column's first time that is not the one in `read`, quoted, and whether it is the earlier.
    fn differing_time(
        &self,
        column: usize,
        read: &[usize],
        is_named: bool,
    ) -> Option<(String, bool)> {
        let mut zones = Zones::new(NEW_YORK);
        let zone = |own: &usize| &self.headers[*own].zone;
        let has_own_zone = read.iter().all(|own| zone(own) != zone(&column));
        self.sample.rows.iter().find_map(|row| {
            let add = |day, own: &usize| written(cell(row, *own), day).or(day);
            let own = read.iter().fold(None, add);
            let text = cell(row, column);
            let could_be_an_id = own.is_none() && text.bytes().all(|byte| byte.is_ascii_digit());
            let other = written(text, own)?;
            let is_timed = other.nanos.is_some();
            if could_be_an_id || !(is_named || is_timed) {
                return None;
            }
            let Some(own) = own.filter(|own| own.nanos.is_some() || !is_timed) else {
                return Some((quoted(text), false));
            };
            let earlier = seconds_between(zones.moment(other).ok()?, zones.moment(own).ok()?);
            let is_zone_apart = (has_own_zone || own.zone != other.zone) && earlier % 3600 == 0;
            let differs = earlier != 0 && !(is_zone_apart && is_timed);
            (differs && (is_named || earlier > 0)).then(|| (quoted(text), earlier > 0))
        })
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
        let price = self.column("price");
        // Two orders at one price are no evidence, unless they are in one series too.
        let names_series = !self.columns(&["symbol", "strike"]).is_empty();
        let is_traded = price.is_some_and(|own| self.headers[own].is_among(&words.trade_prices));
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
                        && agree(row, other, &alike)
                        && (is_plain || is_trade || is_reversed(row, other))
                };
                (is_plain || (is_cancelled && names_series)) && sample.rows.iter().any(is_undone)
            };
            if let Some(mark) = sample.rows.iter().find(undoes).map(|row| cell(row, column)) {
                let [shown, label] = [quoted(mark), sample.label(column)];
                let cause = format!(
                    "{shown} in the column {label} may undo the trade on another row, and be no second order"
                );
                self.doubt(cause, "say in a layout which rows to `skip`");
                return self.keep_only(column, |text| text != mark, RowKind::Cash);
            }
        }
    }

    /// A remark may say anything, so it never stops a run. It counts where its row repeats or reverses a trade.
    pub(super) fn look_for_cancelling_remarks(&mut self) {
        let (rows, words) = (&self.sample.rows, self.vocabulary);
        let alike = self.columns(&["symbol", "class", "expiration", "strike", "right", "price"]);
        let sizes = self.columns(&["quantity", "side"]);
        let mut columns = self.among(&words.remark_columns);
        columns.retain(|own| !self.taken.contains(own));
        for column in columns {
            let undoes = |row: &&Vec<String>| {
                let mark = cell(row, column);
                let is_undone = |other: &Vec<String>| {
                    cell(other, column) != mark
                        && agree(row, other, &alike)
                        && (!agree(row, other, &sizes)
                            || fold(mark).contains("trade")
                            || words.undone_trades.has(mark))
                };
                words.cancel_words.has_a_word_of(mark) && rows.iter().any(is_undone)
            };
            if let Some(row) = rows.iter().find(undoes) {
                return self.may_cancel(row, column);
            }
        }
    }

    /// Only a notice: a replacement that was cancelled later looks the same, and is an order.
    pub(super) fn look_for_cancels_by_id(&mut self) {
        let (rows, words) = (&self.sample.rows, self.vocabulary);
        let ids = self.among(&words.order_ids);
        let status = |text: &String| ResponseWords::get().ok()?.status(text);
        let is_cancel = |status| matches!(status, Status::Cancelled | Status::CancelRequested);
        for column in self.among(&words.original_ids) {
            let cancels = |row: &&Vec<String>| {
                let original = cell(row, column);
                let is_named = |other: &Vec<String>| {
                    other != *row && ids.iter().any(|id| cell(other, *id) == original)
                };
                !words.is_not_given(original)
                    && row.iter().filter_map(status).any(is_cancel)
                    && rows.iter().any(is_named)
            };
            if let Some(row) = rows.iter().find(cancels) {
                return self.may_cancel(row, column);
            }
        }
    }

    fn may_cancel(&mut self, row: &[String], column: usize) {
        let cell = cell(row, column).to_owned();
        let column = self.sample.names.reference(column);
        self.notice(GuessNotice::MayCancel { column, cell });
    }

    /// Some exports give a spread's id, and perhaps its time, on the first leg alone.
    pub(super) fn look_for_legs_without_ids(&mut self) {
        let (sample, ids) = (self.sample, &self.guess.order_ids);
        let is_blank = |row: &[String], own: usize| self.vocabulary.is_not_given(cell(row, own));
        let shared = self.columns(&["timestamp", "date", "time", "class"]);
        let series = self.columns(&["symbol", "expiration", "strike", "right"]);
        let symbol = self.column("symbol");
        let root = |row: &[String]| {
            Some(
                cell(row, symbol?)
                    .split(|one: char| one.is_ascii_digit() || one == ' ')
                    .next()?
                    .to_owned(),
            )
        };
        let found = sample.rows.windows(2).find_map(|pair| {
            let [first, next] = [&pair[0], &pair[1]];
            let id = *ids.iter().find(|id| !is_blank(first, **id))?;
            let is_leg = ids.iter().all(|id| is_blank(next, *id))
                && shared
                    .iter()
                    .all(|own| is_blank(next, *own) || agree(first, next, &[*own]))
                && root(first) == root(next)
                && series.iter().any(|own| !is_blank(next, *own))
                && !agree(first, next, &series);
            is_leg.then(|| (sample.names.reference(id), cell(first, id).to_owned()))
        });
        if let Some((column, id)) = found {
            self.notice(GuessNotice::LegWithoutId { column, id });
        }
    }
}

fn agree(one: &[String], other: &[String], columns: &[usize]) -> bool {
    columns
        .iter()
        .all(|own| cell(one, *own) == cell(other, *own))
}

fn cell(row: &[String], column: usize) -> &str {
    row.get(column).map_or("", String::as_str)
}

/// A date, or a time of day on the day of `near`. Digits alone may be an id, so they must come close to that day.
fn written(text: &str, near: Option<Written>) -> Option<Written> {
    let day = near.map(|near| near.day);
    let is_close = |own: &Written| day.is_none_or(|day| own.day.0.abs_diff(day.0) <= 1);
    let is_digits = text.bytes().all(|byte| byte.is_ascii_digit());
    let dated = Written::in_any_order(text).filter(|own| is_close(own) || !is_digits);
    let timed = || Written::at_time(day.unwrap_or(ANY_DAY), text).ok();
    dated.or_else(|| timed().filter(|_| text.contains(':')))
}

/// In whole seconds, or by the days alone where one has no time.
fn seconds_between(from: Moment, to: Moment) -> i64 {
    match from.instant.zip(to.instant) {
        Some((from, to)) => (to.utc_nanos - from.utc_nanos) / 1_000_000_000,
        None => i64::from(to.day.0 - from.day.0) * 86_400,
    }
}
