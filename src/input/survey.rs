//! Reads on past the first rows, to test what they suggest.

use super::format::Table;
use crate::error::Result;
use crate::history::History;
use crate::layout::{Assumption, Given, Guess, LayoutFile};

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
