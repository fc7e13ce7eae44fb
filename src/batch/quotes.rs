//! Joins quotes to orders: one pass notes what the orders ask, and one streams the quotes past those questions.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use serde::Serialize;

use super::extent::Extent;
use super::quote_book::{Entries, Index, QuoteBook, QuoteRequest, Search, TimeKey};
use super::{Options, Progress, RunNotice, parallel};
use crate::error::{Error, Result, all_quoted};
use crate::fact::{Fact, Order, SeriesKey};
use crate::input::{Context, Fault, Fields, FileRead, Input, Reading, Record, RowReader, RowTally};
use crate::layout::{Field, Purpose, Vocabulary};
use crate::notice::Worded;
use crate::setting::phrase;

const VENUES_NAMED: usize = 3;

pub struct Joined<'a> {
    pub reading: Reading<'a>,
    pub book: QuoteBook,
    pub keying: Keying,
    pub file: FileRead,
    pub rows: u64,
    pub unreadable: u64,

    pub runs_forward: bool,
    /// What the orders span, and what the quotes do.
    pub asked: Extent,
    pub quoted: Extent,
}

#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct QuoteCounts {
    pub rows: u64,
    pub unreadable: u64,
    pub orders_matched: u64,
    pub orders_unmatched: u64,
    /// Of the unmatched, those whose latest quote was too old.
    pub orders_stale: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Keying {
    Series,
    /// Neither file names series, so symbols match only as written.
    Code,
}

impl Keying {
    #[inline]
    pub fn key(self, fields: &mut Fields<'_>, record: &Record<'_>) -> Option<SeriesKey> {
        match self {
            Self::Series => fields.series(record).map(|series| series.key()),
            Self::Code => Some(fields.symbol(record))
                .filter(|code| !code.is_empty())
                .map(SeriesKey::of_code),
        }
    }

    fn of(orders: &Reading<'_>, quotes: &Reading<'_>) -> Result<Self> {
        let files = [orders, quotes];
        let has_codes = |file: &&Reading<'_>| {
            file.plan.has(Field::Symbol) && !file.names_series && !file.plan.has(Field::Strike)
        };
        match files
            .iter()
            .find(|file| !file.names_series && !file.table.sample.rows.is_empty())
        {
            None => Ok(Self::Series),
            Some(_) if files.iter().all(has_codes) => Ok(Self::Code),
            Some(file) => {
                let lack = file.lacks(
                    "symbol",
                    Some("columns for the root, expiration, strike and right".into()),
                );
                Err(file.refusal(lack.within("quotes are matched by option series")))
            }
        }
    }
}

pub fn join<'a>(
    orders: &Reading<'a>,
    input: &Input,
    options: &Options,
    progress: Progress<'_>,
) -> Result<Joined<'a>> {
    let history = orders.history;
    let schema = &orders.history.schema;
    let context = Context {
        has_date: options.moment.is_some(),
        timezone: options.read.timezone,
        ..Context::default()
    };
    let quotes = Reading::open(
        input,
        Purpose::Quotes,
        &options.read_quotes,
        context,
        history,
    )?;
    let facts = [schema.get("nbb")?, schema.get("nbo")?];
    let keying = Keying::of(orders, &quotes)?;
    let requests = requests(orders, keying, options, progress)?;
    let mut asked = Extent::default();
    requests
        .iter()
        .for_each(|(series, day, _)| asked.see(*series, *day));
    let index = Index::new(requests);
    let reader = RowReader::new(&quotes)?;
    let runs_forward = runs_forward(&quotes, reader.clone())?;
    let mut entries = Entries::new(&index, runs_forward);
    let worker = || Worker {
        reader: reader.clone(),
        prices: Order::default(),
        found: Vec::new(),
        seen: Seen::default(),
    };
    let mut workers: Vec<_> = std::iter::repeat_with(worker)
        .take(options.threads())
        .collect();
    let stream = Stream {
        keying,
        facts,
        options,
        name: &input.name,
    };
    let commit = |worker: &mut Worker<'_>| {
        progress(&quotes.table.rows.input);
        worker
            .found
            .drain(..)
            .for_each(|search| entries.offer(search));
        worker.reader.tally.check()
    };
    parallel::in_order(
        quotes.table.rows.chunks(!options.reconciles)?.filler(),
        &mut workers,
        |worker, chunk| {
            let passed = chunk.each_record(|record| stream.take(worker, record));
            worker.reader.tally.passed.add(passed);
            index.narrow(&mut worker.found);
        },
        commit,
    )?;
    let mut rows = RowTally::default();
    let mut seen = Seen::default();
    for worker in workers {
        rows = rows.merged(worker.reader.tally);
        seen.add(worker.seen);
    }
    if entries.mixes_venues {
        return Err(quotes.refusal(seen.mixed_venues()));
    }
    let mut file = quotes.account(&rows);
    let notices = stream.notices(&seen, &rows)?.into_iter().flatten();
    file.notices.extend(notices.map(|notice| notice.notice(())));
    Ok(Joined {
        book: QuoteBook::new(
            facts.map(|fact| fact.id),
            index,
            entries,
            options.max_quote_age,
        ),
        keying,
        file,
        rows: rows.total(),
        unreadable: rows.errors.count,

        runs_forward,
        asked,
        quoted: seen.extent,
        reading: quotes,
    })
}

/// A row that cannot be read asks nothing here; the deciding pass reports it.
fn requests(
    orders: &Reading<'_>,
    keying: Keying,
    options: &Options,
    progress: Progress<'_>,
) -> Result<Vec<QuoteRequest>> {
    let mut workers = vec![(RowReader::new(orders)?, Vec::new()); options.threads()];
    let mut all = Vec::new();
    let request = |fields: &mut Fields<'_>, row: &Record<'_>| {
        let moment = fields
            .moment(row, options.moment.map(|moment| moment.day))
            .ok()?
            .or(options.moment)?;
        Some((keying.key(fields, row)?, moment.day, TimeKey::of(moment)))
    };
    parallel::in_order(
        orders.table.rows.chunks(false)?.filler(),
        &mut workers,
        |(reader, requests), chunk| {
            chunk.each_record(|record| {
                reader.peek(record, |fields, row| requests.extend(request(fields, row)))
            });
        },
        |(_, requests)| {
            progress(&orders.table.rows.input);
            all.append(requests);
            Ok(())
        },
    )?;
    Ok(all)
}

/// Whether the file's first rows run oldest first. With no sign either way, it is taken to.
fn runs_forward(quotes: &Reading<'_>, mut reader: RowReader<'_>) -> Result<bool> {
    let mut times = Vec::new();
    let mut rows = 0..1_000;
    quotes.table.rows.visit(|record| {
        reader.peek(record, |fields, row| {
            times.extend(
                fields
                    .moment(row, None)
                    .ok()
                    .flatten()
                    .map(|moment| (moment.day, TimeKey::of(moment))),
            );
        });
        Ok(rows.next().is_some())
    })?;
    let count = |wanted: std::cmp::Ordering| {
        times
            .windows(2)
            .filter(|pair| pair[0].cmp(&pair[1]) == wanted)
            .count()
    };
    Ok(count(std::cmp::Ordering::Less) * 2 >= count(std::cmp::Ordering::Greater))
}

struct Stream<'a> {
    keying: Keying,
    facts: [&'a Fact; 2],
    options: &'a Options,
    name: &'a str,
}

struct Worker<'a> {
    reader: RowReader<'a>,
    prices: Order,
    found: Vec<Search>,
    seen: Seen,
}

impl Stream<'_> {
    #[inline]
    fn take(&self, worker: &mut Worker<'_>, record: &Record<'_>) {
        let Worker {
            reader,
            prices,
            found,
            seen,
        } = worker;
        let day = self.options.moment.map(|moment| moment.day);
        let earlier = found.len();
        let read = reader.read(record, |fields, row| {
            let series = self
                .keying
                .key(fields, row)
                .ok_or_else(|| fields.lack_of_series(row))?;
            prices.clear();
            fields.facts(row, prices)?;
            let moment = fields
                .moment(row, day)?
                .ok_or_else(|| Error::new("the row has no time"))?;
            seen.extent.see(series, moment.day);
            seen.has_untimed |= moment.instant.is_none();
            let mut search = Search::new(
                series,
                moment,
                self.facts.map(|fact| prices.number(fact)),
                None,
            );
            search.venue = fields.venue(row).map(|venue| seen.see_venue(venue));
            found.push(search);
            Ok(())
        });
        if let Err(Fault::Error(cause)) = read {
            found.truncate(earlier);
            reader.peek(record, |fields, row| {
                if let (Some(series), Ok(Some(moment))) =
                    (self.keying.key(fields, row), fields.moment(row, day))
                {
                    let fault = format!("{}:{}: {}", self.name, record.line, cause.one_line());
                    found.push(Search::new(series, moment, [None; 2], Some(fault)));
                }
            });
        }
    }

    fn notices(&self, seen: &Seen, rows: &RowTally) -> Result<[Option<RunNotice>; 4]> {
        let has_max_age = self.options.max_quote_age.is_some();
        let national = &Vocabulary::get()?.national;
        let venue = seen.venues.iter().find(|venue| !national.has(venue));
        Ok([
            seen.has_untimed
                .then_some(RunNotice::DailyQuotes { has_max_age }),
            (self.keying == Keying::Code).then_some(RunNotice::MatchedAsWritten),
            venue.cloned().map(|venue| RunNotice::VenueQuotes {
                file: self.name.to_owned(),
                venue,
            }),
            rows.first_errors
                .first()
                .map(|(line, cause)| RunNotice::UnreadableQuotes {
                    quotes: rows.errors.count,
                    first: cause.clone().at_line(self.name, *line),
                }),
        ])
    }
}

/// What the quotes that were read have in them.
#[derive(Default)]
struct Seen {
    extent: Extent,
    has_untimed: bool,
    /// The first few in the order of their names, so that threads agree.
    venues: BTreeSet<String>,
}

impl Seen {
    fn see_venue(&mut self, venue: &str) -> u64 {
        let has_room = self.venues.len() < VENUES_NAMED
            || self.venues.last().is_some_and(|last| venue < last.as_str());
        if has_room && !self.venues.contains(venue) {
            self.venues.insert(venue.to_owned());
            if self.venues.len() > VENUES_NAMED {
                self.venues.pop_last();
            }
        }
        FixedState::default().hash_one(venue)
    }

    fn add(&mut self, other: Self) {
        self.extent.add(other.extent);
        self.has_untimed |= other.has_untimed;
        for venue in &other.venues {
            self.see_venue(venue);
        }
    }

    fn mixed_venues(&self) -> Error {
        let cause = format!(
            "one series has quotes from several venues, and the latest venue's is not the national best bid and offer; the file names {}",
            all_quoted(&self.venues, "and")
        );
        let help = "give consolidated quotes, or `skip` the other rows in a layout. Only if every row is the national quote, give ";
        Error::new(cause).with_help(phrase![help, Purpose::Quotes.without("exchange")])
    }
}
