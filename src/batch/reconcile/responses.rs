//! Joins responses to orders: one pass lists the orders, and one streams the responses past them.

use std::ops::Range;

use foldhash::HashSet;
use serde::Serialize;

use super::heard::{Heard, Slot, Texts, Told};
use super::order_index::{Fit, OrderIndex, OrderKey};
use crate::batch::Batch;
use crate::error::{Error, Result};
use crate::input::{Fault, Fields, FileRead, Reading, Record};
use crate::layout::Status;
use crate::setting::Phrase;

const STRAYS_SHOWN: usize = 20;
/// Of orders with one id, those sent this shortly before a response may all be waiting for their first.
const IN_FLIGHT_NANOS: i64 = 1_000_000_000;
/// A wrong zone puts a rejection a whole hour from its order.
const DISTANT_NANOS: u64 = 55 * 60_000_000_000;
/// How many of the orders with one id are looked at.
const MOST_RIVALS: usize = 64;

/// Responses that were given to no order.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Strays {
    /// Each id counts once for a member and a day.
    pub orders: u64,
    pub rejections: u64,
    pub first: Vec<Stray>,
    /// Each with whether it is a rejection.
    #[serde(skip)]
    seen: HashSet<(u64, bool)>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Stray {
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
    pub without_an_order: Strays,
    pub fitting_several_orders: Strays,
    /// Orders whose id an earlier order of that member and day has too.
    pub repeated_ids: u64,
    /// Rejections that are dated nearly an hour or more from their orders.
    pub distant_rejections: u64,
}

pub struct Responses {
    index: OrderIndex,
    slots: Vec<Slot>,
    texts: Texts,
    pub counts: ResponseCounts,
    pub file: FileRead,
}

struct Answer {
    key: OrderKey,
    fit: Fit,
    line: u64,
    told: Told,
    id: String,
}

impl Responses {
    pub fn join(batch: &Batch<'_>, file: &Reading<'_>) -> Result<Self> {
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
            |reader, answers, chunk| {
                let passed = chunk.each_record(|record| {
                    // The reader's tally keeps each fault.
                    let _ = reader.read(record, |fields, row| {
                        Answer::read(fields, row).map(|answer| answers.push(answer))
                    });
                });

                // Apart from the reading, the look-ups wait on memory together.
                for answer in answers.iter_mut() {
                    answer.fit = index.fit(&answer.key);
                }
                passed
            },
            |answers| {
                for answer in answers.drain(..) {
                    match &answer.fit {
                        Fit::SameDay(places) if places.len() > 1 => waiting.push(answer),
                        Fit::EarlierDay(_) => waiting.push(answer),
                        _ => book.take(answer),
                    }
                }
                Ok(())
            },
        )?;
        waiting.sort_by_key(|answer| answer.key.time);
        waiting.into_iter().for_each(|answer| book.take(answer));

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
        })
    }

    #[inline]
    pub fn to(&self, order: &OrderKey) -> Heard<'_> {
        self.index
            .place(order)
            .map(|place| self.slots[place].heard(&self.texts))
            .unwrap_or_default()
    }
}

impl Answer {
    fn read(fields: &mut Fields<'_>, row: &Record<'_>) -> Result<Self, Fault> {
        let told = Told::read(fields, row).ok_or_else(|| Fault::Skipped("no status".into()))?;
        let id = fields
            .order_id(row)
            .ok_or_else(|| Error::new("the response has no order id"))?;
        let moment = fields.moment(row, None)?;
        let exchange = fields.exchange(row).ok().flatten();
        Ok(Self {
            key: OrderKey::new(id, fields.members(row), exchange, moment),
            fit: Fit::Nowhere,
            line: row.line,
            told,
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
    fn take(&mut self, answer: Answer) {
        let place = match &answer.fit {
            Fit::Nowhere => return self.counts.without_an_order.add(answer),
            Fit::Several => None,
            Fit::SameDay(places) | Fit::EarlierDay(places) => self.among(places.clone(), &answer),
        };
        let Some(place) = place else {
            return self.counts.fitting_several_orders.add(answer);
        };
        if matches!(answer.fit, Fit::EarlierDay(_)) && self.contradicts(place, &answer) {
            // The id was more likely used again, by an order that is not in the file.
            return self.counts.without_an_order.add(answer);
        }
        if answer.told.status == Ok(Status::Rejected)
            && !self.slots[place].statuses.has(Status::Rejected)
        {
            let times = self
                .index
                .time(place)
                .utc_nanos()
                .zip(answer.key.time.utc_nanos());
            let is_distant = matches!(answer.fit, Fit::EarlierDay(_))
                || times.is_some_and(|(sent, answered)| sent.abs_diff(answered) > DISTANT_NANOS);
            self.counts.distant_rejections += u64::from(is_distant);
        }
        self.slots[place].add(answer.told, &mut self.texts);
    }

    fn contradicts(&self, place: usize, answer: &Answer) -> bool {
        answer
            .told
            .status
            .as_ref()
            .is_ok_and(|status| self.slots[place].statuses.with(*status).is_contradictory())
    }

    /// Which of the orders that share an id is meant, by their times. Responses must come in the order of theirs.
    fn among(&self, places: Range<usize>, answer: &Answer) -> Option<usize> {
        if places.len() == 1 {
            return Some(places.start);
        }
        let now = answer.key.time.utc_nanos()?;
        let sent = self.index.sent_by(places.clone(), answer.key.time);
        let latest_first = || sent.clone().rev().take(MOST_RIVALS);
        let is_answered = |place: &usize| self.slots[*place].statuses.response().is_some();
        let is_in_flight = |place: &usize| {
            self.index
                .time(*place)
                .utc_nanos()
                .is_some_and(|time| now - time < IN_FLIGHT_NANOS)
        };
        let waiting = latest_first()
            .take_while(is_in_flight)
            .filter(|place| !is_answered(place))
            .last();
        let waiting = waiting.or(latest_first().next().filter(|place| !is_answered(place)));
        let live =
            latest_first().find(|place| is_answered(place) && !self.contradicts(*place, answer));
        let is_first_word = matches!(answer.told.status, Ok(Status::Accepted | Status::Rejected));
        let found = if is_first_word {
            waiting.or(live)
        } else {
            live.or(waiting)
        };
        found.or(latest_first().next()).or(Some(places.start))
    }
}

impl Strays {
    fn add(&mut self, answer: Answer) {
        if answer
            .told
            .status
            .as_ref()
            .is_ok_and(|status| !status.is_telling())
        {
            return;
        }
        let order = answer.key.digest();
        let is_rejection = answer.told.status == Ok(Status::Rejected);
        if !self.seen.insert((order, is_rejection)) {
            return;
        }
        self.orders += u64::from(!self.seen.contains(&(order, !is_rejection)));
        self.rejections += u64::from(is_rejection);
        // Rejections are shown first.
        let place = if is_rejection {
            self.rejections as usize - 1
        } else {
            self.first.len()
        };
        if place < STRAYS_SHOWN {
            let status = answer
                .told
                .status
                .map_or_else(|text| text, |status| status.name().to_owned());
            self.first.insert(
                place,
                Stray {
                    line: answer.line,
                    order_id: answer.id,
                    status,
                    reason: answer.told.reason,
                },
            );
            self.first.truncate(STRAYS_SHOWN);
        }
    }
}
