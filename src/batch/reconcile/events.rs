//! A blotter that gives an order a row for each of its statuses. The first row is the order, and all are its responses.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::order_index::OrderKey;
use super::response::{OrderResponses, ResponseRow, Slot, Texts};
use crate::batch::Batch;
use crate::batch::quote_book::TimeKey;
use crate::error::Result;
use crate::fact::without_zero_decimals;
use crate::input::{Fault, Fields, FileReading, Record};
use crate::layout::Field;

pub struct Events {
    /// Rows that differ in these are different orders, even under one id.
    terms: Vec<Field>,
    /// Each order's first time and line, by a hash of its key and terms.
    orders: HashMap<u64, ((TimeKey, u64), Slot)>,
    texts: Texts,
}

/// Whether the first rows give some id two statuses.
fn lists_events(orders: &FileReading<'_>) -> bool {
    let column = |wanted: Field| orders.plan.columns(|field| field == wanted);
    let ([id, ..], [status, ..]) = (&column(Field::OrderId)[..], &column(Field::Status)[..]) else {
        return false;
    };
    let mut first = HashMap::default();
    let rows = orders.table.sample.rows.iter();
    let mut pairs = rows.filter_map(|row| row.get(*id).zip(row.get(*status)));
    pairs.any(|(id, status)| {
        !id.is_empty() && *first.entry(without_zero_decimals(id)).or_insert(status) != status
    })
}

impl Events {
    pub fn find(batch: &Batch<'_>) -> Result<Option<Self>> {
        let file = &batch.orders;
        if !lists_events(file) {
            return Ok(None);
        }
        let facts = ["side", "price"].map(|name| file.history.schema.find(name));
        let mut terms = Vec::from_iter(facts.iter().flatten().map(|fact| Field::Fact(fact.id)));
        terms.extend(file.plan.fields.iter().filter(|field| field.is_of_series()));
        let mut orders = HashMap::default();
        let mut texts = Texts::default();
        batch.scanner.each(
            file,
            false,
            |reader, record, events| {
                // The deciding pass reports each fault.
                let _ = reader.read(record, |fields, row| {
                    if let Some(key) = OrderKey::of(batch, fields, row) {
                        let order = digest(&terms, &key, fields, row);
                        let response = ResponseRow::read(fields, row);
                        events.push((order, (key.time, record.line), response));
                    }
                    Ok(())
                });
            },
            |(order, place, response)| {
                let (first, slot) = orders.entry(order).or_insert((place, Slot::default()));
                *first = place.min(*first);
                if let Some(response) = response {
                    slot.add(response, &mut texts);
                }
            },
        )?;
        Ok(Some(Self {
            terms,
            orders,
            texts,
        }))
    }

    /// Fails for a row that is not its order's first.
    pub fn of(
        &self,
        key: &OrderKey,
        fields: &Fields<'_>,
        row: &Record<'_>,
    ) -> Result<Option<OrderResponses<'_>>, Fault> {
        match self.orders.get(&digest(&self.terms, key, fields, row)) {
            Some((first, _)) if *first != (key.time, row.line) => Err(Fault::Skipped(
                "a later status of an order that has an earlier row".into(),
            )),
            found => Ok(found.map(|(_, slot)| slot.responses(&self.texts))),
        }
    }
}

fn digest(terms: &[Field], key: &OrderKey, fields: &Fields<'_>, row: &Record<'_>) -> u64 {
    let cells: Vec<&str> = terms.iter().map(|field| fields.cell(row, *field)).collect();
    FixedState::default().hash_one((key.digest(), cells))
}
