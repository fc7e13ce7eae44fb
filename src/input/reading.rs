//! Opens a file: finds its records, settles its layout and its notation, and keeps every doubt.

use super::choose::{Choice, choose, recognise};
use super::format::{Format, Heading, Outline, Rows, Table};
use super::ledger::Ledger;
use super::notation::Notation;

use super::row::Relations;
use super::survey::checked_guess;
use super::{Context, ReadOptions};
use super::{FileNotice, Input, RowReader};
use crate::error::{Error, Result, quoted};
use crate::history::History;
use crate::layout::{
    Assumption, BareSymbol, Field, Given, KnownNames, LayoutFile, Origin, Plan, Purpose,
    ResponseUse,
};

const FIX_RESPONSES: &str = "fix-responses";
const SAMPLED_ROWS: usize = 1_000;

/// A table, understood.
pub struct FileReading<'a> {
    pub history: &'a History,
    pub table: Table,
    /// With all that was guessed or given, so that it reads the file the same way again.
    pub file: LayoutFile,
    pub plan: Plan,
    pub notation: Notation,
    pub doubts: Vec<Error>,
    /// Whether rows name their option series.
    pub names_series: bool,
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
            let cause = format!(
                "the layout {} has `holds: {}`, and the file is read for {}",
                quoted(file.name()),
                file.layout.holds.name(),
                purpose.name()
            );
            return Err(Error::new(cause).at_setting(purpose.setting("layout")));
        }
        let known = KnownNames::new(purpose, &history.schema, stated, &options.columns)?;
        let sheet = options
            .sheet
            .as_ref()
            .or(stated.and_then(|file| file.layout.sheet.as_ref()));
        let outline =
            Outline::of(input, sheet.map(String::as_str), &known).map_err(input.fault())?;
        let refusal = |error: Error| pointing_to_inspect(error, &input.name, purpose, stated);
        let mut choice = choose(&outline, purpose, stated).map_err(input.fault())?;
        let section = section_to_name(&outline, &choice);
        let table = outline
            .table(
                &choice.heading,
                &choice.file,
                &known,
                context.responses,
                history,
            )
            .map_err(input.fault())?;
        let layout = &mut choice.file.layout;
        layout.sheet.clone_from(&choice.heading.sheet);
        layout.key = choice.heading.key.clone().filter(|key| !key.is_empty());
        layout.section = layout.section.take().or(section);
        Self::of_table(table, choice, known, options, context, history).map_err(refusal)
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
        let file = built_in.map_or_else(
            || LayoutFile::guessed(Purpose::Orders),
            |(_, file)| file.clone(),
        );
        let known = KnownNames::new(Purpose::Orders, &history.schema, None, &[])?;
        let choice = Choice::sure(heading, file);
        let reading = Self::of_table(table, choice, known, options, context, history)?;
        reading.doubts.first().cloned().map_or(Ok(reading), Err)
    }

    fn of_table(
        mut table: Table,
        choice: Choice,
        known: KnownNames<'a>,
        options: &ReadOptions,
        context: Context,
        history: &'a History,
    ) -> Result<Self> {
        let mut file = choice.file;
        if context.responses == ResponseUse::Ignored {
            let holds = file.layout.holds;
            let is_wanted = |key: &str| {
                !holds
                    .field(key, &history.schema)
                    .is_ok_and(Field::is_of_response)
            };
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
        let mut ledger = std::mem::take(&mut table.ledger);
        ledger.doubts.splice(..0, choice.doubt);
        ledger.doubts.extend(guess.doubts);
        ledger.notes.extend(guess.notes.into_iter().map(Into::into));
        ledger
            .notices
            .extend(guess.notices.into_iter().map(FileNotice::Guess));
        let schema = &history.schema;
        let plan = Plan::of(&file, &table.sample, schema)?;
        let mut notation =
            Notation::settle(&table, &plan, &mut file, options, schema, &mut ledger)?;
        let zone_note = notation.settle_zone(
            &mut file,
            options.timezone,
            guess.zone_header,
            context.timezone,
        )?;
        ledger.notes.extend(zone_note);
        let doubts = std::mem::take(&mut ledger.doubts);
        table.ledger = ledger;
        let mut reading = Self {
            history,
            table,
            file,
            plan,
            notation,
            doubts,
            names_series: false,
            known,
            assumptions: guess.assumptions,
            relations: Relations::default(),
        };
        let unmet = reading.unmet_needs(context)?;
        reading.doubts.extend(unmet);
        reading.names_series = reading.skips_bare_symbols() || reading.starts_with_a_series()?;
        reading.relations = Relations::find(&reading)?;
        Ok(reading)
    }

    /// The responses that stood among the orders, as they do in a FIX log.
    pub fn take_responses(&mut self, context: Context) -> Result<Option<Self>> {
        let Some(table) = self.table.responses.take() else {
            return Ok(None);
        };
        let file = LayoutFile::named(FIX_RESPONSES, Purpose::Responses)?;
        let choice = Choice::sure(Heading::default(), file);
        let options = ReadOptions::default();
        let known = KnownNames::new(Purpose::Responses, &self.history.schema, None, &[])?;
        Self::of_table(*table, choice, known, &options, context, self.history).map(Some)
    }

    /// Whether a row that names no series is something other than an option.
    pub(super) fn skips_bare_symbols(&self) -> bool {
        self.file.layout.bare_symbol != Some(BareSymbol::Option)
            && [Field::Symbol, Field::Strike, Field::Description]
                .iter()
                .any(|field| self.plan.has(*field))
    }

    pub fn purpose(&self) -> Purpose {
        self.file.layout.holds
    }

    pub fn refusal(&self, error: Error) -> Error {
        pointing_to_inspect(error, self.table.name(), self.purpose(), Some(&self.file))
    }

    fn starts_with_a_series(&self) -> Result<bool> {
        let mut reader = RowReader::new(self)?;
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
fn section_to_name(outline: &Outline, Choice { heading, file, .. }: &Choice) -> Option<String> {
    let is_other = |other: &Heading| {
        other.has_needed_columns
            && other.title.is_some()
            && other.title != heading.title
            && *other.names != *heading.names
    };
    heading
        .title
        .clone()
        .filter(|_| matches!(file.origin, Origin::Guessed) && outline.headings.iter().any(is_other))
}

fn pointing_to_inspect(
    error: Error,
    name: &str,
    purpose: Purpose,
    stated: Option<&LayoutFile>,
) -> Error {
    let kind = if purpose == Purpose::Orders {
        String::new()
    } else {
        format!(" --as {}", purpose.name())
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
