//! Reads on past the first rows, to test what they suggest.

use super::FileNotice;
use super::format::Table;
use super::notation::Notation;
use crate::error::Result;
use crate::fact::{is_out_of_season, zone_named};
use crate::history::History;
use crate::layout::{Assumption, Field, Given, Guess, LayoutFile, Plan, Vocabulary};

/// How far a guess is checked before the run. A later row that breaks an assumption stops the run.
pub const SURVEYED_ROWS: usize = 100_000;
const MOST_TRIES: usize = 6;

/// Rows that tell otherwise join the sample, and the guess is made again.
pub fn checked_guess(
    table: &mut Table,
    file: &LayoutFile,
    given: &Given<'_>,
    history: &History,
) -> Result<Guess> {
    let mut guess = Guess::of(file.clone(), &table.sample, given, history)?;
    for _ in 0..MOST_TRIES {
        if table.sample.is_unseen || guess.assumptions.is_empty() {
            break;
        }
        let mut telling = Vec::new();
        let mut rows = 0..SURVEYED_ROWS;

        let ended = table.rows.visit(|record| {
            let is_broken = |assumption: &Assumption| {
                assumption.is_broken_by(record.shown(assumption.column), history)
            };
            if record.fault().is_none() && guess.assumptions.iter().any(is_broken) {
                telling.push(Table::sample_row(record));
            }
            Ok(telling.is_empty() && rows.next().is_some())
        })?;
        if telling.is_empty() {
            guess.assumptions.retain(|_| ended.is_none());
            break;
        }
        table.sample.rows.extend(telling);
        guess = Guess::of(file.clone(), &table.sample, given, history)?;
    }
    Ok(guess)
}

/// Exports often write `EST` all year, and mean the local clock.
pub fn time_out_of_season(
    table: &Table,
    plan: &Plan,
    notation: &Notation,
) -> Result<Option<FileNotice>> {
    let zones = &Vocabulary::get()?.zones;
    let columns = plan.columns(Field::is_moment);
    // A date format may spell the letters out, and so pass over them.
    let pattern = notation.pattern.as_deref().unwrap_or_default();
    let zone_in = |text: &str| {
        let mut words = text.split(|letter: char| !letter.is_alphabetic());
        let letters = words.rfind(|word| word.len() > 2 && !pattern.contains(word))?;
        let mut seasonal = zones.iter().filter(|(name, _)| *name != "UTC");
        let (name, _) = seasonal.find(|(_, own)| own.has(letters))?;
        Some((letters.to_owned(), zone_named(name).ok()?))
    };
    let mut first_times = columns.iter().flat_map(|own| table.sample.values(*own));
    let mut found = None;
    if first_times.any(|text| zone_in(text).is_some()) {
        let mut rows = 0..SURVEYED_ROWS;
        table.rows.visit(|record| {
            let date = |own: &usize| notation.date(record.shown(*own).trim(), record.kind(*own));
            found = columns.iter().find_map(|own| {
                let (time, line) = (record.shown(*own).trim().to_owned(), record.line);
                let (letters, zone) = zone_in(&time)?;
                let day = columns.iter().find_map(|own| date(own).ok())?.day;
                is_out_of_season(&letters, zone, day)
                    .then_some(FileNotice::OutOfSeason { time, line })
            });
            Ok(found.is_none() && rows.next().is_some())
        })?;
    }
    Ok(found)
}
