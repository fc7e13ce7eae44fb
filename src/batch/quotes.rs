//! Joins quotes to orders: one pass notes what the orders ask, and one streams the quotes past those questions.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use serde::Serialize;

use super::extent::Extent;
use super::quote_book::{Entries, Index, QuoteBook, Search, TimeKey};
use super::scan::Scanner;
use super::{Options, RunNotice};
use crate::error::{Error, Result, all_quoted};
use crate::fact::{Fact, Order, Series, SeriesKey};
use crate::input::{
    Context, Fault, Fields, FileRead, FileReading, Input, ReadOptions, Record, RowReader, RowTally,
};
use crate::layout::{Field, Purpose, Vocabulary};
use crate::notice::Worded;
use crate::setting::phrase;
use crate::tally::{Least, tally, total};

const VENUES_NAMED: usize = 3;

pub struct Joined<'a> {
    pub reading: FileReading<'a>,
    pub book: QuoteBook,
    /// The bid and the offer.
    pub facts: [&'a Fact; 2],
    pub keying: Keying,
    pub file: FileRead,
    pub rows: RowTally,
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

    fn of(orders: &FileReading<'_>, quotes: &FileReading<'_>) -> Result<Self> {
        let files = [orders, quotes];
        let has_codes = |file: &&FileReading<'_>| {
            file.plan.has(Field::Symbol) && !file.names_series && !file.plan.has(Field::Strike)
        };
        match files
            .iter()
            .find(|file| !file.names_series && !file.table.sample.rows.is_empty())
        {
            None => Ok(Self::Series),
            Some(_) if files.iter().all(has_codes) => Ok(Self::Code),
            Some(file) => {
                let parts = [Field::Expiration, Field::Strike, Field::Right];
                let has_root = file.plan.has(Field::Symbol) || file.plan.has(Field::Class);
                let has_parts = parts.iter().any(|part| file.plan.has(*part));
                let lacking = parts.iter().find(|part| !file.plan.has(**part));
                let symbols = file.plan.columns(|field| field == Field::Symbol);
                let first = symbols
                    .first()
                    .and_then(|column| file.table.sample.rows[0].get(*column));
                let lack = match lacking.or((!has_root).then_some(&Field::Class)) {
                    Some(part) if has_parts => file.lacks(part.name(&file.history.schema), None),
                    Some(_) if first.and_then(|symbol| Series::lacking(symbol)).is_none() => file
                        .lacks(
                            "symbol",
                            Some("columns for the root, expiration, strike and right".into()),
                        ),
                    // The columns are there, so each row's error says what it lacks.
                    _ => return Ok(Self::Series),
                };
                Err(file.refusal(lack.within("quotes are matched by option series")))
            }
        }
    }
}

pub fn join<'a>(
    orders: &FileReading<'a>,
    input: &Input,
    read: &ReadOptions,
    options: &Options,
    scanner: Scanner<'_>,
) -> Result<Joined<'a>> {
    let history = orders.history;
    let schema = &orders.history.schema;
    let context = Context {
        has_date: options.moment.is_some(),
        timezone: options.read.timezone,
        ..Context::default()
    };
    let quotes = FileReading::open(input, Purpose::Quotes, read, context, history)?;
    let facts = [schema.get("nbb")?, schema.get("nbo")?];
    let keying = Keying::of(orders, &quotes)?;
    let day = options.moment.map(|moment| moment.day);
    let requests = scanner.peek(orders, |fields, row| {
        let moment = fields.moment(row, day).ok()?.or(options.moment)?;
        Some((keying.key(fields, row)?, moment.day, TimeKey::of(moment)))
    })?;
    let mut asked = Extent::default();
    requests
        .iter()
        .for_each(|(series, day, _)| asked.see(*series, *day));
    let index = Index::new(requests);
    let runs_forward = runs_forward(&quotes)?;
    let mut entries = Entries::new(&index, runs_forward);
    let stream = Stream {
        keying,
        facts,
        options,
        name: &input.name,
    };
    let (rows, workers) = scanner.run(
        &quotes,
        !options.reconciles,
        |_| Worker::default(),
        |reader, worker, chunk| {
            let passed = chunk.each_record(|record| stream.take(reader, worker, record));
            index.narrow(&mut worker.found);
            passed
        },
        |worker| {
            for search in worker.found.drain(..) {
                entries.offer(search);
            }
            Ok(())
        },
    )?;
    let seen = total(workers.into_iter().map(|worker| worker.seen));
    if entries.mixes_venues {
        return Err(quotes.refusal(seen.mixed_venues()));
    }
    let mut file = FileRead::of(&quotes, &rows);
    let notices = stream.notices(&seen, &rows)?.into_iter().flatten();
    file.notices.extend(notices.map(|notice| notice.notice(())));
    Ok(Joined {
        facts,
        book: QuoteBook::new(index, entries, options.max_quote_age),
        keying,
        file,
        rows,

        runs_forward,
        asked,
        quoted: seen.extent,
        reading: quotes,
    })
}

/// Whether the file's first rows run oldest first. Where nothing shows it, they are taken to.
fn runs_forward(quotes: &FileReading<'_>) -> Result<bool> {
    let mut reader = RowReader::new(quotes);
    let mut times = Vec::new();
    let mut rows = 0..1_000;
    quotes.table.rows.visit(|record| {
        reader.peek(record, |fields, row| {
            if let Ok(Some(moment)) = fields.moment(row, None) {
                times.push((moment.day, TimeKey::of(moment)));
            }
        });
        Ok(rows.next().is_some())
    })?;
    let rises = times.windows(2).filter(|pair| pair[0] < pair[1]).count();
    let falls = times.windows(2).filter(|pair| pair[0] > pair[1]).count();
    Ok(rises * 2 >= falls)
}

struct Stream<'a> {
    keying: Keying,
    facts: [&'a Fact; 2],
    options: &'a Options,
    name: &'a str,
}

#[derive(Default)]
struct Worker {
    prices: Order,
    found: Vec<Search>,
    seen: QuoteTally,
}

impl Stream<'_> {
    #[inline]
    fn take(&self, reader: &mut RowReader<'_>, worker: &mut Worker, record: &Record<'_>) {
        let day = self.options.moment.map(|moment| moment.day);
        let earlier = worker.found.len();
        let seen = &mut worker.seen;
        let read = reader.read(record, |fields, row| {
            let series = self.keying.key(fields, row);
            let series = series.ok_or_else(|| fields.lack_of_series(row))?;
            worker.prices.clear();
            fields.facts(row, &mut worker.prices)?;
            let moment = fields.moment(row, day)?;
            let moment = moment.ok_or_else(|| Error::new("the row has no time"))?;
            seen.extent.see(series, moment.day);
            seen.has_untimed |= moment.instant.is_none();
            let prices = self.facts.map(|fact| worker.prices.number(fact));
            let mut search = Search::new(series, moment, prices, None);
            if let Some(venue) = fields.venue(row) {
                seen.venues.offer_text(venue);
                search.venue = Some(FixedState::default().hash_one(venue));
            }
            worker.found.push(search);
            Ok(())
        });
        if let Err(Fault::Error(cause)) = read {
            let found = &mut worker.found;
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

    fn notices(&self, seen: &QuoteTally, rows: &RowTally) -> Result<[Option<RunNotice>; 4]> {
        let has_max_age = self.options.max_quote_age.is_some();
        let national = &Vocabulary::get()?.national;
        let venue = seen.venues.0.iter().find(|venue| !national.has(venue));
        let unreadable = rows.first_errors.0.first();
        Ok([
            seen.has_untimed
                .then_some(RunNotice::DailyQuotes { has_max_age }),
            (self.keying == Keying::Code).then_some(RunNotice::MatchedAsWritten),
            venue.cloned().map(|venue| RunNotice::VenueQuotes {
                file: self.name.to_owned(),
                venue,
            }),
            unreadable.map(|(line, cause)| RunNotice::UnreadableQuotes {
                quotes: rows.errors.count,
                file: self.name.to_owned(),
                line: *line,
                cause: cause.to_string(),
            }),
        ])
    }
}

tally! {
    /// What the quotes that were read have in them.
    #[derive(Default)]
    struct QuoteTally {
        extent: Extent,
        has_untimed: bool,
        venues: Least<String, VENUES_NAMED>,
    }
}

impl QuoteTally {
    fn mixed_venues(&self) -> Error {
        let cause = format!(
            "one series has quotes from several venues, and the latest venue's is not the national best bid and offer; the file names {}",
            all_quoted(&self.venues.0, "and")
        );
        let help = "give consolidated quotes, or `skip` the other rows in a layout. Only if every row is the national quote, give ";
        Error::new(cause).with_help(phrase![help, Purpose::Quotes.without("exchange")])
    }
}
