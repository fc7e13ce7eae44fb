//! Rows that share an order's id: its legs, its events, or orders that have nothing to do with each other.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::relations::identity;
use super::{Fields, LONGEST_TICKER, Relations, RowReader, skip_rule};
use crate::error::{Error, Result, quoted};
use crate::fact::Moment;
use crate::input::survey::SURVEYED_ROWS;
use crate::input::{FileNotice, FileReading, Record};
use crate::layout::{ANY_DAY, Field, ResponseWords, RowKind, Status};
use crate::list::distinct;
use crate::words::grouped;

/// Legs trade at once, and may be stamped a moment apart.
const SECONDS_BETWEEN_LEGS: u32 = 10;

/// A row that agrees with another in the shared columns. Texts are kept as their hashes.
#[derive(Clone, Copy)]
pub struct Sibling {
    pub identity: u64,
    line: u64,
    /// Its place among the rows.
    place: usize,
    shared: u64,
    class: Option<u64>,
    moment: Option<Moment>,
    series: u64,
    is_option: bool,
    status: Option<Status>,
}

/// What to compare rows by.
#[derive(Default)]
pub struct Search<'a> {
    pub shared: &'a [usize],
    /// Columns that are not read, and may hold the series.
    pub series: &'a [usize],
    pub status: Option<usize>,
    pub most_rows: Option<usize>,
}

/// Each pair is the lines of the first two rows of its kind.
#[derive(Default)]
pub struct Siblings {
    pub legs: Vec<Sibling>,
    /// Legs that have a time of day, or stand together.
    sure_legs: Option<[u64; 2]>,
    /// One series, at different stages.
    events: Option<[u64; 2]>,
    /// One class on one day, and different series that are not close enough in time to be legs.
    pub apart: Option<[u64; 2]>,
    /// One class on one day.
    any: Option<[u64; 2]>,
    is_partial: bool,
}

impl Siblings {
    pub fn find(
        reading: &FileReading<'_>,
        relations: &Relations,
        search: &Search<'_>,
    ) -> Result<Self> {
        let is_searched = |place: usize| search.most_rows.is_none_or(|most| place < most);
        // Most ids come once, and a first pass spares their rows the closer look.
        let mut counts = HashMap::<u64, u64>::default();
        let mut place = 0;
        let ended = reading.table.rows.visit(|record| {
            if let Some(shared) = search.shared_by(record, reading) {
                *counts.entry(shared).or_default() += 1;
            }
            place += 1;
            Ok(is_searched(place))
        })?;
        let mut found = Self {
            is_partial: ended.is_none(),
            ..Self::default()
        };
        counts.retain(|_, count| *count > 1);
        let mut reader = RowReader::new(reading);
        let mut rows = Vec::new();
        place = 0;
        reading.table.rows.visit(|record| {
            let rule = skip_rule(reading, record, relations).ok().flatten();
            if let Some(shared) = search.shared_by(record, reading)
                && counts.contains_key(&shared)
                && rule.is_none_or(|rule| rule.kind == RowKind::Stock)
            {
                reader.peek(record, |fields, row| {
                    rows.push(search.sibling(reading, fields, [record, row], shared, place))
                });
            }
            place += 1;
            Ok(is_searched(place) && !counts.is_empty())
        })?;
        rows.sort_by_key(|row| row.shared);
        for order in rows.chunk_by_mut(|one, other| one.shared == other.shared) {
            // A leg may leave out the time that stands above it, and its parent may name no class.
            let mut class = order.iter().find_map(|row| row.class);
            let mut moment = order.iter().find_map(|row| row.moment);
            for row in order.iter_mut() {
                (class, moment) = (row.class.or(class), row.moment.or(moment));
                (row.class, row.moment) = (class, moment);
            }
            order.sort_by_key(|row| (row.class, row.moment));
            let day = |row: &Sibling| (row.class, row.moment.map(|moment| moment.day));
            let days = order.chunk_by(|one, other| day(one) == day(other));
            days.filter(|rows| rows.iter().any(|row| row.is_option))
                .for_each(|rows| found.see(rows));
        }
        Ok(found)
    }

    /// `rows` have one id, class and day, and are in order of time.
    fn see(&mut self, rows: &[Sibling]) {
        let clock = |row: &Sibling| row.moment.and_then(Moment::clock);
        let has_other_series = |one: &Sibling, other: &Sibling| one.series != other.series;
        let is_close = |one: &Sibling, other: &Sibling| {
            let times = clock(one).zip(clock(other));
            times.is_none_or(|(one, other)| one.abs_diff(other) <= SECONDS_BETWEEN_LEGS)
        };
        let mut has_singles = false;
        for together in rows.chunk_by(is_close) {
            if together.iter().any(|row| row.is_option)
                && note(&mut None, together, has_other_series)
            {
                self.legs.extend(together);
                note(&mut self.sure_legs, together, |one, other| {
                    has_other_series(one, other)
                        && (clock(one).is_some() || one.place.abs_diff(other.place) == 1)
                });
            } else {
                has_singles = true;
            }
        }
        note(&mut self.apart, rows, |one, other| {
            has_singles && has_other_series(one, other)
        });
        note(&mut self.any, rows, |_, _| true);
        // A rejected order may be sent again under its id.
        let stage = |row: &Sibling| row.status.filter(|status| *status != Status::Rejected);
        note(&mut self.events, rows, |one, other| {
            let stages = stage(one).zip(stage(other));
            one.series == other.series && stages.is_some_and(|(one, other)| one != other)
        });
    }
}

/// Returns whether two neighbours pass the test, and keeps the earliest lines that have.
fn note(
    first: &mut Option<[u64; 2]>,
    rows: &[Sibling],
    test: impl Fn(&Sibling, &Sibling) -> bool,
) -> bool {
    let pair = rows.windows(2).find(|pair| test(&pair[0], &pair[1]));
    let lines = pair.map(|pair| [pair[0].line, pair[1].line]);
    let lines = lines.map(|[one, other]| [one.min(other), one.max(other)]);
    *first = first.iter().copied().chain(lines).min();
    pair.is_some()
}

impl Search<'_> {
    /// `None` where a cell is empty, since that ties a row to no other.
    fn shared_by(&self, record: &Record<'_>, reading: &FileReading<'_>) -> Option<u64> {
        let start = Some(0).filter(|_| record.fault().is_none())?;
        self.shared.iter().try_fold(start, |so_far, column| {
            let cell = record.shown(*column).trim();
            let is_given =
                cell.contains(char::is_alphanumeric) && !reading.vocabulary.is_no_ticker(cell);
            is_given.then(|| hash((so_far, cell)))
        })
    }

    fn sibling(
        &self,
        reading: &FileReading<'_>,
        fields: &mut Fields<'_>,
        [record, row]: [&Record<'_>; 2],
        shared: u64,
        place: usize,
    ) -> Sibling {
        let series = fields.series(row);
        let as_written = || {
            let columns = reading.plan.columns(Field::is_of_series);
            let columns = columns.iter().chain(self.series);
            hash(Vec::from_iter(columns.map(|column| record.shown(*column))))
        };
        let words = ResponseWords::get().ok();
        let status = self.status.map(|column| record.shown(column).trim());
        Sibling {
            identity: identity(record),
            line: record.line,
            place,
            shared,
            class: fields.class(row).map(|class| hash(stem(class))),
            series: series.map_or_else(as_written, |series| hash(series.key())),
            is_option: series.is_some()
                || !reading.skips_bare_symbols()
                || fields.has_series_parts(row)
                || fields.symbol(row).len() > LONGEST_TICKER,
            moment: fields.moment(row, Some(ANY_DAY)).ok().flatten(),
            status: status.and_then(|text| words?.status(text)),
        }
    }
}

fn hash(value: impl std::hash::Hash) -> u64 {
    FixedState::default().hash_one(value)
}

/// What the roots of one class have in common: `XYZ1` is adjusted, and `XYZW` and `XYZP` settle otherwise.
fn stem(class: &str) -> String {
    let is_long = class.len() > LONGEST_TICKER;
    let is_end = |letter: char| letter.is_ascii_digit() || (is_long && letter == ' ');
    let mut stem = class[..class.find(is_end).unwrap_or(class.len())].to_uppercase();
    stem.retain(char::is_alphabetic);
    while stem.len() > 3 && stem.ends_with(['W', 'P']) {
        stem.pop();
    }
    stem
}

/// A guess has no rule for rows that share an id. Legs and events stop the run, and anything less is a notice.
pub fn examine_ids(
    reading: &mut FileReading<'_>,
    [ids, group_ids, series]: [&[usize]; 3],
    reads_events: bool,
) -> Result<()> {
    let words = ResponseWords::get()?;
    let sample = &reading.table.sample;
    let has_stages = |column: &usize| {
        distinct(sample.values(*column).filter_map(|text| words.status(text))).len() > 1
    };
    let is_sought = !ids.is_empty() && !reads_events;
    let status = (0..sample.names.len()).find(|own| is_sought && has_stages(own));
    let mut notice = None;
    for &id in ids.iter().chain(group_ids) {
        let mut shared = reading.plan.columns(|field| field == Field::Member);
        shared.insert(0, id);
        let search = Search {
            shared: &shared,
            series,
            status,
            most_rows: Some(SURVEYED_ROWS),
        };
        let found = Siblings::find(reading, &reading.relations, &search)?;
        let column = reading.table.names().reference(id);
        let label = quoted(&column);
        let alike =
            |[one, other]: [u64; 2]| format!("lines {one} and {other} have the same {label}");
        if let Some(alike) = found.sure_legs.map(alike) {
            let unlike = match series {
                [] => "different series",
                _ => "may have different series",
            };
            let cause = format!("{alike} and {unlike}, as the legs of a spread do");
            let help = "a layout skips such rows if it has the key `legs_share`, and decides each if it does not";
            reading.doubts.push(Error::new(cause).with_help(help));
            reading.file.layout.legs_share = reading.table.names().references(&shared);
            reading.plan.legs_share = shared;
            return Ok(());
        }
        if group_ids.contains(&id) {
            continue;
        }
        if let Some((alike, status)) = found.events.map(alike).zip(status) {
            let status = reading.label(status);
            let cause = format!("{alike} and differ in {status}, as the events of one order do");
            let help = "say in a layout which rows to `skip`, with `as: event`";
            reading.doubts.push(Error::new(cause).with_help(help));
            return Ok(());
        }
        // `reconcile` has a notice of its own for an order that comes again.
        let is_news = !reads_events || found.apart.is_some() || !found.legs.is_empty();
        let lines = found.any.filter(|_| is_news);
        notice = notice.or(lines.map(|lines| FileNotice::SharedId {
            columns: vec![column],
            lines,
            is_guess: true,
        }));
        if found.is_partial {
            let count = grouped(SURVEYED_ROWS);
            let note = format!(
                "Only the first {count} rows were searched for legs that agree in {label}. `legs_share` in a layout searches them all."
            );
            reading.table.ledger.notes.push(note.into());
        }
    }
    reading.table.ledger.notices.extend(notice);
    Ok(())
}
