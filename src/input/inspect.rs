//! `inspect`: how a file is read, with every doubt, and with nothing decided.

use chrono_tz::Tz;
use indexmap::IndexMap;
use serde::Serialize;

use super::{
    Context, Fault, Fields, FileNotice, FileRead, FileReading, Input, ReadOptions, Record,
    RowReader, StatusCell,
};
use crate::error::{Error, Result, quoted};
use crate::fact::{Moment, Order};
use crate::history::History;
use crate::layout::{BareSymbol, Field, GuessNotice, Layout, Purpose, ResponseUse};
use crate::list::distinct;
use crate::notice::{Notice, Worded, as_texts};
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
    /// The zone of times that name none.
    #[serde(skip)]
    pub zone: Tz,
}

impl Inspection {
    /// `see` is given the facts of each row that can be used, with their defaults.
    pub fn of(
        input: &Input,
        holds: Purpose,
        options: &ReadOptions,
        given: Context,
        history: &History,
        mut see: impl FnMut(Order),
    ) -> Result<Self> {
        let responses = match holds {
            Purpose::Responses => ResponseUse::Needed,
            _ => ResponseUse::Shown,
        };
        let context = Context { responses, ..given };
        let reading = FileReading::with_doubts(input, holds, options, context, history)?;
        let mut reader = RowReader::new(&reading);
        let mut rows = Vec::new();
        let passed = reading.table.rows.visit(|record| {
            // The reader's tally keeps each fault.
            let _ = reader.read(record, |fields, row| {
                let (mut order, moment) = show(&reading, fields, row, &mut rows)?;
                let clock = moment.and_then(Moment::clock);
                if order.complete(&history.schema, clock).is_ok() {
                    see(order);
                }
                Ok(())
            });
            Ok(true)
        })?;
        let mut tally = reader.tally;
        tally.passed.merge(passed.unwrap_or_default());
        let mut file = FileRead::of(&reading, &tally);
        file.notes.extend(settings_needed(&reading, given));
        let doubts = reading.doubts.iter().chain(&tally.stop);
        let doubts: Vec<Phrase> = doubts.map(Error::one_line).collect();
        let layout = layout_to_write(&reading, &doubts);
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
            zone: reading.notation.zone,

            file,
        })
    }
}

/// A layout is taken as its user's word, and draws none of a guess's notices. So what a guess only assumed is left out,
/// or written as a doubt or a note.
fn layout_to_write(reading: &FileReading<'_>, doubts: &[Phrase]) -> Layout {
    let mut layout = Layout {
        proved_on: None,
        recognise: recognised(reading),
        doubts: doubts.iter().map(Phrase::to_string).collect(),
        ..reading.file.layout.clone()
    };
    let has = |field| reading.plan.has(field);
    let has_tickers = has(Field::Symbol) || has(Field::Strike) || has(Field::Description);
    let may_have_series = reading.may_have_series;
    let mut takes_options = has_tickers && doubts.is_empty();
    for found in &reading.table.ledger.notices {
        let notice = found.notice(reading.table.name());
        match found {
            FileNotice::Guess(GuessNotice::TakenForOptions { .. }) if !may_have_series => {
                let note = "A row with a bare ticker is taken for an option, so a stock order would be decided as one.";
                layout.notes.push(note.to_owned());
                takes_options = true;
            }
            FileNotice::Guess(_) | FileNotice::SharedId { is_guess: true, .. }
                if notice.is_decisive() =>
            {
                layout.doubts.push(notice.text())
            }
            _ => {}
        }
    }
    // Left in, it would make options of the stock once someone gives the series its columns.
    if reading.file.is_guess() && (may_have_series || !takes_options) {
        let bare = &mut layout.bare_symbol;
        bare.take_if(|bare| *bare == BareSymbol::Option);
    }
    layout
}

fn show(
    reading: &FileReading<'_>,
    fields: &mut Fields<'_>,
    row: &Record<'_>,
    rows: &mut Vec<IndexMap<String, String>>,
) -> Result<(Order, Option<Moment>), Fault> {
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
        return Ok((order, moment));
    }
    let series = fields.series(row).map(|series| series.to_string());
    let time = moment.map(|moment| moment.to_string());
    let status = match fields.status(row) {
        StatusCell::Status(status) => Some(status.name().to_owned()),
        StatusCell::Unknown => Some(format!("not known: {}", fields.cell(row, Field::Status))),
        StatusCell::Nothing => None,
    };
    let class = fields.class(row).filter(|_| series.is_none());
    let reason = fields.reject_reason(row);
    let named = [
        ("line", Some(row.line.to_string())),
        ("time", time),
        ("exchange", fields.venue(row).map(str::to_owned)),
        ("class", class.map(str::to_owned)),
        ("series", series),
        ("member", fields.members(row).next().map(str::to_owned)),
        ("from", from.map(|day| day.to_string())),
        ("to", to.map(|day| day.to_string())),
        ("order_id", fields.order_id(row).map(str::to_owned)),
        ("status", status),
        ("reject_reason", reason.map(str::to_owned)),
    ];
    let named = named.map(|(name, text)| Some((name.to_owned(), text?)));
    let facts = order.given_pairs(&reading.history.schema);
    rows.push(named.into_iter().flatten().chain(facts).collect());
    Ok((order, moment))
}

/// Where the sections differ in their columns, the layout must ask only for those that all of them have.
fn recognised(reading: &FileReading<'_>) -> Vec<String> {
    let layout = &reading.file.layout;
    let table = &reading.table;
    if table.partial_columns.is_empty() || !layout.recognise.is_empty() {
        return layout.recognise.clone();
    }
    let is_everywhere = |name: &&str| {
        let column = table.names().find(name);
        column.is_some_and(|column| !table.partial_columns.contains(&column))
    };
    let named = layout.references().into_iter().map(|(_, name)| name);
    distinct(named.filter(is_everywhere).map(str::to_owned))
}

fn settings_needed(reading: &FileReading<'_>, given: Context) -> Vec<Phrase> {
    let has_date = reading.is_dated() || given.has_date;
    let has_exchange = reading.plan.has(Field::Exchange) || given.has_exchange;
    let mut notes = Vec::new();
    for (name, is_given) in [("date", has_date), ("exchange", has_exchange)] {
        if !is_given && reading.purpose() == Purpose::Orders {
            let lead = format!("No column gives the {name}, so a run needs ");
            let [own, ruleset] = [name, "ruleset"].map(Setting::named);
            notes.push(phrase![lead, own, " or ", ruleset, "."]);
        }
    }
    notes
}

/// What someone who edits the layout has to choose from.
fn remarks(reading: &FileReading<'_>) -> Vec<String> {
    const COLUMNS_SHOWN: usize = 100;
    const VALUES_SHOWN: usize = 3;
    let purpose = reading.purpose();
    let schema = &reading.history.schema;
    let unread = reading.unread_columns().filter_map(|column| {
        let values = distinct(reading.table.sample.values(column));
        let shown = Vec::from_iter(values.into_iter().take(VALUES_SHOWN).map(quoted)).join(", ");
        let label = reading.label(column);
        (!shown.is_empty()).then(|| format!("{label} is not read. It holds {shown}"))
    });
    let fields = purpose.fields(schema).into_iter();
    let free = fields.filter(|field| !reading.plan.has(*field));
    let free: Vec<String> = free.map(|field| purpose.key_of(field, schema)).collect();
    let guide = [
        format!("`columns` may also give: {}.", free.join(", ")),
        "A scale:  strike: { column: Strike, divide_by: 1000 }".to_owned(),
        "Spellings:  side: { column: Action, values: { buy: [K, \"Bought *\"], sell: V } }"
            .to_owned(),
        "Rows to leave out:  skip: [{ when: { Kind: Spread }, as: legs }]".to_owned(),
    ];
    unread.take(COLUMNS_SHOWN).chain(guide).collect()
}
