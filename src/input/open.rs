//! Opens a file: finds its records, settles its layout and its notation, and keeps every doubt.

use super::choose::{Choice, choose, recognise};
use super::format::{Format, Heading, Outline, Rows, Table};
use super::ledger::Ledger;
use super::notation::Notation;
use super::reading::pointing_to_inspect;
use super::relations::Relations;
use super::survey::checked_guess;
use super::{Context, ReadOptions, Reading};
use super::{FileNotice, Input, RowReader};
use crate::error::{Error, Result, quoted};
use crate::history::History;
use crate::layout::{Field, Given, Guess, KnownNames, LayoutFile, Origin, Purpose, ResponseUse};

const FIX_RESPONSES: &str = "fix-responses";
const SAMPLED_ROWS: usize = 1_000;

impl<'a> Reading<'a> {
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
        let chosen = options.columns.iter().map(|(_, header)| header.as_str());
        let known = KnownNames::new(purpose, &history.schema, stated, chosen)?;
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

    /// For a table of orders whose rows cannot be seen. It fails on the first doubt.
    pub fn of_names(
        names: Vec<String>,
        options: &ReadOptions,
        context: Context,
        history: &'a History,
    ) -> Result<Self> {
        let rows = Rows {
            input: Input::from_reader("the table", std::io::empty()),
            syntax: None,
            first_line: 0,
        };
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
        let known = KnownNames::new(Purpose::Orders, &history.schema, None, std::iter::empty())?;
        let choice = Choice {
            heading,
            file,
            doubt: None,
        };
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
        let Choice {
            mut file, doubt, ..
        } = choice;
        if context.responses == ResponseUse::Ignored {
            let holds = file.layout.holds;
            let is_wanted = |key: &str| {
                !holds
                    .field(key, &history.schema)
                    .is_ok_and(Field::is_of_response)
            };
            file.layout.columns.retain(|key, _| is_wanted(key));
        }
        let absent = file.fit_to(table.names(), &table.titles)?;
        if matches!(file.origin, Origin::File(_)) && !absent.is_empty() {
            table.ledger.notices.push(FileNotice::ColumnsAbsent(absent));
        }
        let given = Given {
            columns: &options.columns,
            titles: table.titles.clone(),
            has_exchange: context.has_exchange,
            has_side: context.has_side,
            has_option_facts: context.has_option_facts,
            has_timezone: options.timezone.is_some(),
            responses: context.responses,
        };
        let Guess {
            mut file,
            mut doubts,
            assumptions,
            notes,
            notices,
            zone_header,
            ..
        } = checked_guess(&mut table, &file, &given, history)?;
        doubts.splice(..0, doubt.into_iter().chain(table.ledger.doubts.drain(..)));
        table.ledger.notes.extend(notes.into_iter().map(Into::into));
        table
            .ledger
            .notices
            .extend(notices.into_iter().map(FileNotice::Guess));
        let plan = file.bind(table.names(), &table.titles, &history.schema)?;
        let (notation, notes) = Notation::settle(
            &table,
            &plan,
            &mut file,
            options,
            &history.schema,
            &mut doubts,
        )?;
        let (notation, zone_note) =
            notation.with_zone(&mut file, options.timezone, zone_header, context.timezone)?;
        table
            .ledger
            .notes
            .extend(notes.into_iter().chain(zone_note));
        let mut reading = Self {
            history,
            table,
            file,
            plan,
            notation,
            doubts,
            names_series: false,
            known,
            assumptions,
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
        let choice = Choice {
            heading: Heading::default(),
            file: LayoutFile::named(FIX_RESPONSES, Purpose::Responses)?,
            doubt: None,
        };
        let known = KnownNames::new(
            Purpose::Responses,
            &self.history.schema,
            None,
            std::iter::empty(),
        )?;
        Self::of_table(
            *table,
            choice,
            known,
            &ReadOptions::default(),
            context,
            self.history,
        )
        .map(Some)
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
        other.could_serve
            && other.title.is_some()
            && other.title != heading.title
            && *other.names != *heading.names
    };
    heading
        .title
        .clone()
        .filter(|_| matches!(file.origin, Origin::Guessed) && outline.headings.iter().any(is_other))
}
