//! Opens a file: finds its records, settles its layout and its notation, and keeps every doubt.

use super::choose::{Choice, choose, recognise};
use super::format::{Format, Heading, Outline, Rows, Table};
use super::ledger::Ledger;
use super::notation::Notation;
use super::row::{Relations, examine_ids};
use super::survey::{checked_guess, time_out_of_season};
use super::{Context, FileNotice, Input, ReadOptions, RowReader};
use crate::error::{Error, Result, quoted};
use crate::history::History;
use crate::layout::{
    Assumption, BareSymbol, Field, Given, KnownNames, LayoutFile, Origin, Plan, Purpose,
    ResponseUse, Vocabulary,
};

const FIX_RESPONSES: &str = "fix-responses";
const SAMPLED_ROWS: usize = 1_000;

/// A table, understood.
pub struct FileReading<'a> {
    pub history: &'a History,
    pub vocabulary: &'static Vocabulary,
    pub table: Table,
    /// With all that was guessed or given, so that it reads the file the same way again.
    pub file: LayoutFile,
    pub plan: Plan,
    pub notation: Notation,
    pub doubts: Vec<Error>,
    /// Whether rows name their option series.
    pub names_series: bool,
    /// Whether columns that a guess does not read may hold them.
    pub(super) may_have_series: bool,
    pub(super) known: KnownNames<'a>,
    pub assumptions: Vec<Assumption>,
    pub(super) relations: Relations,
}

impl<'a> FileReading<'a> {
    /// Fails on the first doubt.
    pub fn open(
        input: &Input,
        purpose: Purpose,
        options: &ReadOptions,
        context: Context,
        history: &'a History,
    ) -> Result<Self> {
        let reading = Self::with_doubts(input, purpose, options, context, history)?;
        match reading.doubts.first() {
            Some(doubt) => Err(reading.refusal(doubt.clone())),
            None => Ok(reading),
        }
    }

    pub fn with_doubts(
        input: &Input,
        purpose: Purpose,
        options: &ReadOptions,
        context: Context,
        history: &'a History,
    ) -> Result<Self> {
        let stated = options.layout.as_ref();
        if let Some(file) = stated.filter(|file| file.layout.holds != purpose) {
            let [holds, wanted] = [file.layout.holds, purpose].map(Purpose::name);
            let name = quoted(file.name());
            let cause = format!(
                "the layout {name} has `holds: {holds}`, and the file is read for {wanted}"
            );
            return Err(Error::new(cause).at_setting(purpose.setting("layout")));
        }
        let known = KnownNames::new(purpose, &history.schema, stated, &options.columns)?;
        let stated_sheet = stated.and_then(|file| file.layout.sheet.as_deref());
        let sheet = options.sheet.as_deref().or(stated_sheet);
        let outline = Outline::of(input, sheet, &known).map_err(input.fault())?;
        let Choice {
            heading,
            mut file,
            doubt,
        } = choose(&outline, purpose, stated).map_err(input.fault())?;
        let section = section_to_name(&outline, &heading).filter(|_| file.is_guess());
        let table = outline.table(&heading, &file, &known, context.responses, history);
        let mut table = table.map_err(input.fault())?;
        table.ledger.doubts.splice(..0, doubt);
        for notice in &mut table.ledger.notices {
            if let FileNotice::SheetNotRead { is_by_choice, .. } = notice {
                *is_by_choice = sheet.is_some();
            }
        }
        file.layout.sheet = heading.sheet;
        file.layout.key = heading.key.filter(|key| !key.is_empty());
        file.layout.section = file.layout.section.or(section);
        let refusal = |error: Error| pointing_to_inspect(error, &input.name, purpose, stated);
        Self::of_table(table, file, known, options, context, history).map_err(refusal)
    }

    /// For a table of orders whose rows cannot be seen. Fails on the first doubt.
    pub fn of_names(
        names: Vec<String>,
        options: &ReadOptions,
        context: Context,
        history: &'a History,
    ) -> Result<Self> {
        let rows = Rows::new(Input::from_reader("the table", std::io::empty()), None);
        let mut table = Table::new(Format::Delimited, rows, names, Ledger::default());
        table.sample.is_unseen = true;
        let heading = Heading {
            names: table.names().clone(),
            ..Heading::default()
        };
        let built_in = recognise(std::slice::from_ref(&heading), Purpose::Orders)?;
        let guessed = LayoutFile::guessed(Purpose::Orders);
        let file = built_in.map_or(guessed, |(_, file)| file.clone());
        let known = KnownNames::new(Purpose::Orders, &history.schema, None, &[])?;
        let reading = Self::of_table(table, file, known, options, context, history)?;
        reading.doubts.first().cloned().map_or(Ok(reading), Err)
    }

    fn of_table(
        mut table: Table,
        mut file: LayoutFile,
        known: KnownNames<'a>,
        options: &ReadOptions,
        context: Context,
        history: &'a History,
    ) -> Result<Self> {
        let schema = &history.schema;
        if context.responses == ResponseUse::Ignored {
            let holds = file.layout.holds;
            let is_wanted = |key: &str| !holds.field(key, schema).is_ok_and(Field::is_of_response);
            file.layout.columns.retain(|key, _| is_wanted(key));
        }
        let absent = file.fit_to(&table.sample)?;
        if matches!(file.origin, Origin::File(_)) && !absent.is_empty() {
            table.ledger.notices.push(FileNotice::ColumnsAbsent(absent));
        }
        let given = Given {
            columns: &options.columns,
            has_timezone: options.timezone.is_some(),
            run: context,
        };
        let guess = checked_guess(&mut table, &file, &given, history)?;
        let mut file = guess.file;
        let ledger = &mut table.ledger;
        ledger.doubts.extend(guess.doubts);
        ledger.notes.extend(guess.notes.into_iter().map(Into::into));
        let notices = guess.notices.into_iter().map(FileNotice::Guess);
        ledger.notices.extend(notices);
        let plan = Plan::of(&file, &table.sample, schema)?;
        let mut notation = Notation::settle(&mut table, &plan, &mut file, options, history)?;
        let zone_note = notation.settle_zone(&mut file, options, guess.zone_header, context)?;
        table.ledger.notes.extend(zone_note);
        let season = time_out_of_season(&table, &plan, &notation)?;
        table.ledger.notices.extend(season);
        let mut reading = Self {
            history,
            vocabulary: Vocabulary::get()?,
            doubts: std::mem::take(&mut table.ledger.doubts),
            table,
            file,
            plan,
            notation,
            names_series: false,
            may_have_series: !guess.series_columns.is_empty(),
            known,
            assumptions: guess.assumptions,
            relations: Relations::default(),
        };
        reading.doubts.extend(reading.unmet_needs(context));
        reading.names_series = reading.skips_bare_symbols() || reading.starts_with_a_series()?;
        let reads_events = context.responses == ResponseUse::Needed;
        let columns = [&guess.order_ids, &guess.group_ids, &guess.series_columns];
        examine_ids(&mut reading, columns.map(Vec::as_slice), reads_events)?;
        reading.relations = Relations::find(&reading)?;
        let notice = reading.relations.notice.take();
        reading.table.ledger.notices.extend(notice);
        Ok(reading)
    }

    /// The responses that stood among the orders, as they do in a FIX log.
    pub fn take_responses(&mut self, context: Context) -> Result<Option<Self>> {
        let Some(table) = self.table.responses.take() else {
            return Ok(None);
        };
        let file = LayoutFile::named(FIX_RESPONSES, Purpose::Responses)?;
        let options = ReadOptions::default();
        let known = KnownNames::new(Purpose::Responses, &self.history.schema, None, &[])?;
        Self::of_table(*table, file, known, &options, context, self.history).map(Some)
    }

    /// Whether a row that names no series is something other than an option.
    pub(super) fn skips_bare_symbols(&self) -> bool {
        let telling = [Field::Symbol, Field::Strike, Field::Description];
        self.file.layout.bare_symbol != Some(BareSymbol::Option)
            && telling.into_iter().any(|field| self.plan.has(field))
    }

    pub fn purpose(&self) -> Purpose {
        self.file.layout.holds
    }

    /// The column's header, in backticks.
    pub fn label(&self, column: usize) -> String {
        self.table.sample.label(column)
    }

    /// The columns that give no field.
    pub(super) fn unread_columns(&self) -> impl Iterator<Item = usize> {
        let read = self.plan.columns(|_| true);
        (0..self.table.names().len()).filter(move |column| !read.contains(column))
    }

    pub fn refusal(&self, error: Error) -> Error {
        pointing_to_inspect(error, self.table.name(), self.purpose(), Some(&self.file))
    }

    fn starts_with_a_series(&self) -> Result<bool> {
        let mut reader = RowReader::new(self);
        let mut found = false;
        let mut rows = 0..SAMPLED_ROWS;
        self.table.rows.visit(|record| {
            reader.peek(record, |fields, row| found |= fields.series(row).is_some());
            Ok(!found && rows.next().is_some())
        })?;
        Ok(found)
    }
}

/// A guess that passes over other sections must say so in its layout.
fn section_to_name(outline: &Outline, heading: &Heading) -> Option<String> {
    let is_other = |other: &Heading| {
        other.has_needed_columns
            && other.title.is_some()
            && other.title != heading.title
            && *other.names != *heading.names
    };
    let has_others = outline.headings.iter().any(is_other);
    heading.title.clone().filter(|_| has_others)
}

fn pointing_to_inspect(
    error: Error,
    name: &str,
    purpose: Purpose,
    stated: Option<&LayoutFile>,
) -> Error {
    let kind = match purpose {
        Purpose::Orders => String::new(),
        _ => format!(" --as {}", purpose.name()),
    };
    let help = match stated.map(|file| &file.origin) {
        // Writing another layout would undo the user's edits.
        Some(Origin::File(source)) => format!(
            "`rulebook inspect FILE{kind} --layout {}` shows how the layout reads it",
            source.name
        ),
        _ => format!(
            "`rulebook inspect FILE{kind} -o layout.yaml` shows how it is read, and writes a layout to edit and give to {}",
            purpose.setting("layout")
        ),
    };
    error.at(name).with_command(help)
}
