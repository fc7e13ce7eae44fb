//! Completes a file's ledger after a pass over its rows.

use indexmap::IndexMap;

use super::format::Format;
use super::ledger::{Fate, Ledger};
use super::{FileNotice, FileRead, FileReading, RowTally, Subject};
use crate::error::quoted;
use crate::layout::{Field, Form, Place, Purpose};
use crate::list::distinct;
use crate::notice::Worded;
use crate::setting::Phrase;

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
        if rows.short.count > 0 {
            ledger.notices.push(FileNotice::ShortRows(rows.short));
        }
        if rows.without_series.count > 0 {
            ledger.notices.push(FileNotice::SeriesNotRead {
                rows: rows.without_series,
                is_every_row: reading.file.is_guess() && rows.without_series.count == rows.used,
            });
        }
        if let Some((reason, _)) = rows.skipped.iter().max_by_key(|(_, seen)| seen.count)
            && rows.used == 0
            && reading.purpose() == Purpose::Orders
        {
            ledger.notices.push(FileNotice::AllSkipped {
                rows: rows.total() - rows.errors.count,
                reason: reason.to_string(),
            });
        }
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
    let names = reading.table.names();
    let columns_of = |field: Field| distinct(plan.columns(|own| own == field));
    let mut fields = plan.fields.clone();
    fields.sort_by_key(|field| columns_of(*field).first().copied());
    let mut first = IndexMap::new();
    for field in fields {
        let key = reading.purpose().key_of(field, &reading.history.schema);
        for column in columns_of(field) {
            ledger.name(Subject::Column, &names.reference(column), Fate::used(&key));
            let header = names[column].trim().to_owned();
            first.entry(key.clone()).or_insert(header);
        }
    }
    let tested = plan.tested_columns();
    for column in reading.unread_columns() {
        let mut ignored = reading.file.layout.ignore.iter();
        let fate = match ignored.find(|(name, _)| names.find(name) == Some(column)) {
            _ if tested.contains(&column) => Fate::Tested,
            Some((_, why)) => Fate::passed(why),
            // A message's tags are accounted for.
            None if reading.table.format == Format::Fix => continue,
            None => Fate::NotRead,
        };
        ledger.name(Subject::Column, &names.reference(column), fate);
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
                Place::Column(column) => reading.label(*column),
                Place::Template(_) => quoted(source.stated.template.as_deref().unwrap_or_default()),
                Place::Fixed(text) if is_for_all => {
                    let place = source.stated.title.as_ref().map_or("layout", |_| "title");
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
            let applies = |row: &Vec<String>| {
                let cell = |column: usize| row.get(column).map_or("", String::as_str);
                source.filter.passes(cell)
            };
            match &source.stated.divide_by {
                Some(divisor) if is_for_all => {
                    notes.push(format!("{column} is divided by {divisor}."))
                }
                Some(divisor) if reading.table.sample.rows.iter().any(applies) => notes.push(
                    format!("{column} is divided by {divisor}, in the rows that the layout picks."),
                ),
                _ => {}
            }
        }
    }
    distinct(notes)
}
