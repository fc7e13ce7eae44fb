//! `inspect`: how a file is read, with every doubt, and with nothing decided.

use indexmap::IndexMap;
use serde::Serialize;

use super::StatusCell;
use super::{Context, Fault, Fields, FileRead, FileReading, Input, ReadOptions, Record, RowReader};
use crate::error::{Error, Result, quoted};
use crate::fact::Order;
use crate::history::History;
use crate::layout::ResponseUse;
use crate::layout::{Field, Layout, Purpose};
use crate::list::distinct;
use crate::notice::{Notice, as_texts};
use crate::setting::{Phrase, Setting, phrase};
use crate::tally::Merge;

const ROWS_SHOWN: usize = 10;

#[derive(Debug, Clone, Serialize)]
pub struct Inspection {
    #[serde(flatten)]
    pub file: FileRead,
    pub holds: Purpose,
    /// What would stop a run.
    pub doubts: Vec<Phrase>,
    #[serde(serialize_with = "as_texts")]
    pub warnings: Vec<Notice>,
    pub notices: Vec<Notice>,
    /// The first that can be used: each one's line, and then its fields.
    pub rows: Vec<IndexMap<String, String>>,
    pub first_errors: Vec<Phrase>,
    /// The layout, as a file to edit.
    pub yaml: String,
    /// The same without its last remark, which names a command.
    #[serde(skip)]
    pub yaml_for_page: String,
}

impl Inspection {
    pub fn of(
        input: &Input,
        holds: Purpose,
        options: &ReadOptions,
        given: Context,
        history: &History,
    ) -> Result<Self> {
        let responses = if holds == Purpose::Responses {
            ResponseUse::Needed
        } else {
            ResponseUse::Shown
        };
        let reading = FileReading::with_doubts(
            input,
            holds,
            options,
            Context { responses, ..given },
            history,
        )?;
        let mut reader = RowReader::new(&reading)?;
        let mut rows = Vec::new();
        let passed = reading.table.rows.visit(|record| {
            // The reader's tally keeps each fault.
            let _ = reader.read(record, |fields, row| show(&reading, fields, row, &mut rows));
            Ok(true)
        })?;
        let mut tally = reader.tally;
        tally.passed.merge(passed.unwrap_or_default());
        let mut file = FileRead::of(&reading, &tally);
        file.notes.extend(settings_needed(&reading, given));
        let doubts = reading.doubts.iter().chain(&tally.stop);
        let doubts: Vec<Phrase> = doubts.map(Error::one_line).collect();
        let layout = Layout {
            proved_on: None,
            recognise: recognised(&reading),
            doubts: doubts.iter().map(Phrase::to_string).collect(),
            ..reading.file.layout.clone()
        };
        let yaml = layout.yaml(&remarks(&reading));
        Ok(Self {
            holds,
            doubts,
            warnings: file.notices.clone(),
            notices: file.notices.clone(),
            rows,
            first_errors: tally.first_errors(),
            yaml: format!("{yaml}# `rulebook schema layout` describes every key.\n"),
            yaml_for_page: yaml,
            file,
        })
    }
}

fn show(
    reading: &FileReading<'_>,
    fields: &mut Fields<'_>,
    row: &Record<'_>,
    rows: &mut Vec<IndexMap<String, String>>,
) -> Result<(), Fault> {
    let mut order = Order::default();
    if reading.purpose() == Purpose::Quotes && reading.names_series && fields.series(row).is_none()
    {
        return Err(fields.lack_of_series(row));
    }
    fields.facts(row, &mut order)?;
    fields.named_fact(row, &mut order)?;
    let moment = fields.moment(row, None)?;
    let from = fields.day(row, Field::From)?;
    let to = fields.day(row, Field::To)?;
    if rows.len() >= ROWS_SHOWN {
        return Ok(());
    }
    let series = fields.series(row).map(|series| series.to_string());
    let time = moment.map(|moment| {
        let mut text = String::new();
        moment.write(&mut text);
        text
    });
    let status = match fields.status(row) {
        StatusCell::Status(status) => Some(status.name().to_owned()),
        StatusCell::Unknown => Some(format!("not known: {}", fields.cell(row, Field::Status))),
        StatusCell::Nothing => None,
    };
    let named = [
        ("line", Some(row.line.to_string())),
        ("time", time),
        ("exchange", fields.venue(row).map(str::to_owned)),
        (
            "class",
            fields
                .class(row)
                .filter(|_| series.is_none())
                .map(str::to_owned),
        ),
        ("series", series),
        ("member", fields.members(row).next().map(str::to_owned)),
        ("from", from.map(|day| day.to_string())),
        ("to", to.map(|day| day.to_string())),
        ("order_id", fields.order_id(row).map(str::to_owned)),
        ("status", status),
        (
            "reject_reason",
            fields.reject_reason(row).map(str::to_owned),
        ),
    ];
    let named = named
        .into_iter()
        .filter_map(|(name, text)| Some((name.to_owned(), text?)));
    rows.push(
        named
            .chain(order.given_pairs(&reading.history.schema))
            .collect(),
    );
    Ok(())
}

/// Where the sections differ in their columns, the layout must ask only for those that all of them have.
fn recognised(reading: &FileReading<'_>) -> Vec<String> {
    let layout = &reading.file.layout;
    let table = &reading.table;
    if table.partial_columns.is_empty() || !layout.recognise.is_empty() {
        return layout.recognise.clone();
    }
    let is_everywhere = |name: &&str| {
        table
            .names()
            .find(name)
            .is_some_and(|column| !table.partial_columns.contains(&column))
    };
    distinct(
        layout
            .references()
            .into_iter()
            .map(|(_, name)| name)
            .filter(is_everywhere)
            .map(str::to_owned),
    )
}

fn settings_needed(reading: &FileReading<'_>, given: Context) -> Vec<Phrase> {
    let needs = [
        ("date", reading.is_dated() || given.has_date),
        (
            "exchange",
            reading.plan.has(Field::Exchange) || given.has_exchange,
        ),
    ];
    let lacking = needs
        .into_iter()
        .filter(|(_, is_given)| !is_given && reading.purpose() == Purpose::Orders);
    lacking
        .map(|(name, _)| {
            let lead = format!("No column gives the {name}, so a run needs ");
            phrase![
                lead,
                Setting::named(name),
                " or ",
                Setting::named("ruleset"),
                "."
            ]
        })
        .collect()
}

/// What someone who edits the layout has to choose from.
fn remarks(reading: &FileReading<'_>) -> Vec<String> {
    const COLUMNS_SHOWN: usize = 100;
    const VALUES_SHOWN: usize = 3;
    let sample = &reading.table.sample;
    let schema = &reading.history.schema;
    let read = reading.plan.columns(|_| true);
    let unread = (0..sample.names.len())
        .filter(|column| !read.contains(column))
        .filter_map(|column| {
            let values: Vec<String> = distinct(sample.values(column))
                .into_iter()
                .take(VALUES_SHOWN)
                .map(quoted)
                .collect();
            (!values.is_empty()).then(|| {
                format!(
                    "{} is not read. It holds {}",
                    sample.label(column),
                    values.join(", ")
                )
            })
        });
    let free = reading
        .purpose()
        .fields(schema)
        .into_iter()
        .filter(|field| !reading.plan.has(*field));
    let free: Vec<String> = free
        .map(|field| reading.purpose().key_of(field, schema))
        .collect();
    let guide = [
        format!("`columns` may also give: {}.", free.join(", ")),
        "A scale:  strike: { column: Strike, divide_by: 1000 }".to_owned(),
        "Spellings:  side: { column: Action, values: { buy: [K, \"Bought *\"], sell: V } }"
            .to_owned(),
        "Rows to leave out:  skip: [{ when: { Kind: Spread }, as: legs }]".to_owned(),
    ];
    unread.take(COLUMNS_SHOWN).chain(guide).collect()
}
