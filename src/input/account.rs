//! Completes a file's ledger after a pass over its rows.

use indexmap::IndexMap;

use super::format::Format;
use super::ledger::{Fate, Ledger, Seen};
use super::{FileNotice, FileRead, FileReading, RowTally, Subject};
use crate::error::quoted;
use crate::layout::{Field, Form, Place, Purpose};
use crate::list::distinct;
use crate::notice::Worded;
use crate::setting::Phrase;
use crate::words::grouped;

impl FileRead {
    pub fn of(reading: &FileReading<'_>, rows: &RowTally) -> Self {
        let table = &reading.table;
        let mut ledger = reading.table.ledger.clone();
        let used_as = match reading.purpose() {
            Purpose::Orders => "an order",
            Purpose::Quotes if reading.plan.sources.len() > 1 => {
                "a quote for each of several series"
            }
            Purpose::Quotes => "a quote",
            Purpose::Reference => "a setting",
            Purpose::Responses => "a response",
        };
        ledger.add_rows(table.format.unit(), used_as, rows);
        let columns = account_for_columns(reading, &mut ledger);
        let notes = [notes_on_sources(reading), reading.file.layout.notes.clone()].concat();
        ledger.notes.extend(notes.into_iter().map(Phrase::from));
        let if_any = |seen: Seen| Some(seen).filter(|seen| seen.count > 0);
        ledger
            .notices
            .extend(if_any(rows.short).map(FileNotice::ShortRows));
        ledger
            .notices
            .extend(if_any(rows.without_series).map(FileNotice::SeriesNotRead));
        let worded = |notice: &FileNotice| notice.notice(table.name());
        Self {
            name: table.name().to_owned(),
            format: table.format.name(),
            layout: reading.file.name().to_owned(),
            is_guessed: reading.file.is_guess(),
            columns,
            ledger: ledger.entries(),
            notes: ledger.notes,
            notices: ledger.notices.iter().map(worded).collect(),
        }
    }
}

/// Returns each field's first column.
fn account_for_columns(reading: &FileReading<'_>, ledger: &mut Ledger) -> IndexMap<String, String> {
    let plan = &reading.plan;
    let sample = &reading.table.sample;
    let schema = &reading.history.schema;
    let columns_of = |field: Field| distinct(plan.columns(|own| own == field));
    let mut fields: Vec<(Field, Vec<usize>)> = plan
        .fields
        .iter()
        .map(|field| (*field, columns_of(*field)))
        .collect();
    fields.sort_by_key(|(_, columns)| columns.first().copied());
    let mut first = IndexMap::new();
    for (field, columns) in &fields {
        let key = reading.purpose().key_of(*field, schema);
        for column in columns {
            ledger.name(
                Subject::Column,
                &sample.names.reference(*column),
                Fate::used(&key),
            );
            first
                .entry(key.clone())
                .or_insert_with(|| sample.names[*column].trim().to_owned());
        }
    }
    let read = plan.columns(|_| true);
    let tested = plan.tested_columns();
    for column in (0..sample.names.len()).filter(|column| !read.contains(column)) {
        let ignored = reading
            .file
            .layout
            .ignore
            .iter()
            .find(|(name, _)| sample.names.find(name) == Some(column));
        let fate = match ignored {
            _ if tested.contains(&column) => Fate::Tested,
            Some((_, why)) => Fate::passed(why),
            // A message's tags are accounted for.
            None if reading.table.format == Format::Fix => continue,
            None => Fate::NotRead,
        };
        ledger.name(Subject::Column, &sample.names.reference(column), fate);
    }
    first
}

fn notes_on_sources(reading: &FileReading<'_>) -> Vec<String> {
    let mut notes = Vec::new();
    for field in &reading.plan.fields {
        let name = field.name(&reading.history.schema);
        for source in reading.plan.sources_of(*field) {
            let is_for_all = source.filter.columns().next().is_none();
            let column = match &source.place {
                Place::Column(column) => reading.table.sample.label(*column),
                Place::Fixed(text) if is_for_all => {
                    let place = if source.stated.title.is_some() {
                        "title"
                    } else {
                        "layout"
                    };
                    notes.push(format!("The {place} gives the {name} {}.", quoted(text)));
                    // No later source is reached.
                    break;
                }
                Place::Fixed(_) => continue,
            };
            if source.is(Form::FillPrice) {
                notes.push(format!("{column} can be a trade's price. It is checked as if it were the order's limit."));
            }
            if source.is(Form::Sign) {
                notes.push(format!("A negative {column} is read as a sell."));
            }
            let sample = &reading.table.sample;
            let applies = |row: &Vec<String>| {
                source
                    .filter
                    .passes(|column| row.get(column).map_or("", String::as_str))
            };
            if let Some(divisor) = source
                .stated
                .divide_by
                .filter(|_| is_for_all || sample.rows.iter().any(applies))
            {
                let rows = if is_for_all {
                    ""
                } else {
                    ", in the rows that the layout picks"
                };
                notes.push(format!(
                    "{column} is divided by {}{rows}.",
                    grouped(divisor)
                ));
            }
        }
    }
    distinct(notes)
}
