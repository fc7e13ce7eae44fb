//! Joins responses to orders: one pass lists the orders, and one streams the responses past them.

use std::ops::Range;

use foldhash::HashSet;
use serde::Serialize;

use super::order_index::{Fit, OrderIndex, OrderKey};
use super::response::{OrderResponses, ResponseRow, Slot, Texts};
use crate::batch::Batch;
use crate::error::{Error, Result};
use crate::input::{Fault, Fields, FileRead, FileReading, Record};
use crate::layout::Status;
use crate::setting::Phrase;

const UNMATCHED_SHOWN: usize = 20;
/// Of orders with one id, those sent this shortly before a response may all be waiting for their first.
const IN_FLIGHT_NANOS: i64 = 1_000_000_000;
/// A wrong zone puts a rejection a whole hour from its order.
const DISTANT_NANOS: u64 = 55 * 60_000_000_000;
/// How many of the orders with one id are looked at.
const MOST_RIVALS: usize = 64;

/// Responses that were given to no order.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Unmatched {
    /// Each id counts once for a member and a day.
    pub orders: u64,
    pub rejections: u64,
    pub first: Vec<UnmatchedResponse>,
    /// Each with whether it is a rejection.
    #[serde(skip)]
    seen: HashSet<(u64, bool)>,
}

#[derive(Debug, Clone, Serialize)]
pub struct UnmatchedResponse {
    pub line: u64,
    pub order_id: String,
    pub status: String,
    pub reason: Option<String>,
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct ResponseCounts {
    pub file: String,
    pub rows: u64,
    pub unreadable: u64,
    pub first_errors: Vec<Phrase>,
    pub without_an_order: Unmatched,
    pub fitting_several_orders: Unmatched,
    /// Orders whose id an earlier order of that member and day has too.
    pub repeated_ids: u64,
    /// Rejections that are dated nearly an hour or more from their orders.
    pub distant_rejections: u64,
}

pub struct JoinedResponses {
    index: OrderIndex,
    slots: Vec<Slot>,
    texts: Texts,
    pub counts: ResponseCounts,
    pub file: FileRead,
    /// Whether the statuses are a broker's.
    pub are_brokers: bool,
}

struct Incoming {
    key: OrderKey,
    fit: Fit,
    line: u64,
    response: ResponseRow,
    id: String,
}

impl JoinedResponses {
    pub fn join(batch: &Batch<'_>, file: &FileReading<'_>) -> Result<Self> {
        // Skipped and unreadable rows count too, so that their responses are not taken for unmatched.
        let keys = batch.scanner.peek(&batch.orders, |fields, row| {
            OrderKey::of(batch, fields, row)
        });
        let index = OrderIndex::new(keys?);
        let mut book = Book {
            index: &index,
            slots: vec![Slot::default(); index.len()],
            texts: Texts::default(),
            counts: ResponseCounts::default(),
        };
        let mut waiting = Vec::new();
        let (rows, _) = batch.scanner.run(
            file,
            true,
            |_| Vec::new(),
            |reader, all, chunk| {
                let passed = chunk.each_record(|record| {
                    // The reader's tally keeps each fault.
                    let _ = reader.read(record, |fields, row| {
                        Incoming::read(fields, row).map(|incoming| all.push(incoming))
                    });
                });

                // Apart from the reading, the look-ups wait on memory together.
                for incoming in all.iter_mut() {
                    incoming.fit = index.fit(&incoming.key);
                }
                passed
            },
            |all| {
                for incoming in all.drain(..) {
                    match &incoming.fit {
                        Fit::SameDay(places) if places.len() > 1 => waiting.push(incoming),
                        Fit::EarlierDay(_) => waiting.push(incoming),
                        _ => book.take(incoming),
                    }
                }
                Ok(())
            },
        )?;
        waiting.sort_by_key(|incoming| incoming.key.time);
        waiting.into_iter().for_each(|incoming| book.take(incoming));

        let counts = ResponseCounts {
            file: file.table.name().to_owned(),
            rows: rows.total(),
            unreadable: rows.errors.count,
            first_errors: rows.first_errors(),
            repeated_ids: index.repeated,
            ..book.counts
        };
        Ok(Self {
            slots: book.slots,
            texts: book.texts,
            index,
            counts,
            file: FileRead::of(file, &rows),
            are_brokers: file.file.layout.brokers_status,
        })
    }

    #[inline]
    pub fn to(&self, order: &OrderKey) -> OrderResponses<'_> {
        match self.index.place(order) {
            Some(place) => self.slots[place].responses(&self.texts),
            None => OrderResponses::default(),
        }
    }
}

impl Incoming {
    fn read(fields: &mut Fields<'_>, row: &Record<'_>) -> Result<Self, Fault> {
        let response =
            ResponseRow::read(fields, row).ok_or_else(|| Fault::Skipped("no status".into()))?;
        let id = fields
            .order_id(row)
            .ok_or_else(|| Error::new("the response has no order id"))?;
        let moment = fields.moment(row, None)?;
        let exchange = fields.exchange(row).ok().flatten();
        Ok(Self {
            key: OrderKey::new(id, fields.members(row), exchange, moment),
            fit: Fit::Nowhere,
            line: row.line,
            response,
            id: id.to_owned(),
        })
    }
}

struct Book<'a> {
    index: &'a OrderIndex,
    slots: Vec<Slot>,
    texts: Texts,
    counts: ResponseCounts,
}

impl Book<'_> {
    fn take(&mut self, incoming: Incoming) {
        let place = match &incoming.fit {
            Fit::Nowhere => return self.counts.without_an_order.add(incoming),
            Fit::Several => None,
            Fit::SameDay(places) | Fit::EarlierDay(places) => self.among(places.clone(), &incoming),
        };
        let Some(place) = place else {
            return self.counts.fitting_several_orders.add(incoming);
        };
        if matches!(incoming.fit, Fit::EarlierDay(_)) && self.contradicts(place, &incoming) {
            // The id was more likely used again, by an order that is not in the file.
            return self.counts.without_an_order.add(incoming);
        }
        if incoming.response.status == Ok(Status::Rejected)
            && !self.slots[place].statuses.has(Status::Rejected)
        {
            let sent = self.index.time(place).utc_nanos();
            let times = sent.zip(incoming.key.time.utc_nanos());
            let is_distant = matches!(incoming.fit, Fit::EarlierDay(_))
                || times.is_some_and(|(sent, answered)| sent.abs_diff(answered) > DISTANT_NANOS);
            self.counts.distant_rejections += u64::from(is_distant);
        }
        self.slots[place].add(incoming.response, &mut self.texts);
    }

    fn contradicts(&self, place: usize, incoming: &Incoming) -> bool {
        let statuses = self.slots[place].statuses;
        matches!(incoming.response.status, Ok(status) if statuses.with(status).is_contradictory())
    }

    /// Which of the orders that share an id is meant, by their times. Responses must come in the order of theirs.
    fn among(&self, places: Range<usize>, incoming: &Incoming) -> Option<usize> {
        if places.len() == 1 {
            return Some(places.start);
        }
        let now = incoming.key.time.utc_nanos()?;
        let sent = self.index.sent_by(places.clone(), incoming.key.time);
        let latest_first = || sent.clone().rev().take(MOST_RIVALS);
        let is_answered = |place: &usize| self.slots[*place].statuses.response().is_some();
        let is_in_flight = |place: &usize| {
            let time = self.index.time(*place).utc_nanos();
            time.is_some_and(|time| now - time < IN_FLIGHT_NANOS)
        };
        let in_flight = latest_first().take_while(is_in_flight);
        let waiting = in_flight.filter(|place| !is_answered(place)).last();
        let waiting = waiting.or(latest_first().next().filter(|place| !is_answered(place)));
        let live =
            latest_first().find(|place| is_answered(place) && !self.contradicts(*place, incoming));
        let found = match incoming.response.status {
            Ok(Status::Accepted | Status::Rejected) => waiting.or(live),
            _ => live.or(waiting),
        };
        found.or(latest_first().next()).or(Some(places.start))
    }
}

impl Unmatched {
    fn add(&mut self, incoming: Incoming) {
        let ResponseRow { status, reason } = incoming.response;
        if status.as_ref().is_ok_and(|status| !status.is_telling()) {
            return;
        }
        let order = incoming.key.digest();
        let is_rejection = status == Ok(Status::Rejected);
        if !self.seen.insert((order, is_rejection)) {
            return;
        }
        self.orders += u64::from(!self.seen.contains(&(order, !is_rejection)));
        self.rejections += u64::from(is_rejection);
        // Rejections are shown first.
        let place = match is_rejection {
            true => self.rejections as usize - 1,
            false => self.first.len(),
        };
        if place < UNMATCHED_SHOWN {
            let shown = UnmatchedResponse {
                line: incoming.line,
                order_id: incoming.id,
                status: status.map_or_else(|text| text, |status| status.name().to_owned()),
                reason,
            };
            self.first.insert(place, shown);
            self.first.truncate(UNMATCHED_SHOWN);
        }
    }
}
