//! Reads on past the first rows, to test what they suggest.

use super::Record;
use super::format::Table;
use crate::error::Result;
use crate::history::History;
use crate::layout::{Assumption, Given, Guess, LayoutFile};
use crate::words::grouped;

/// How far a guess is checked before the run. A later row that breaks an assumption stops the run.
const SURVEYED_ROWS: usize = 100_000;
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
        if table.sample.is_unseen || (guess.assumptions.is_empty() && guess.siblings.is_none()) {
            break;
        }
        let mut telling = Vec::new();
        let mut rows = 0..SURVEYED_ROWS;
        let mut above = Above::default();
        let ended = table.rows.visit(|record| {
            let is_broken = |assumption: &Assumption| {
                assumption.is_broken_by(record.shown(assumption.column), history)
            };
            if record.fault().is_none() {
                if let Some(pair) = above.siblings(&guess, record) {
                    telling.extend(pair);
                } else if guess.assumptions.iter().any(is_broken) {
                    telling.push(Table::sample_row(record));
                }
            }
            Ok(telling.is_empty() && rows.next().is_some())
        })?;
        if telling.is_empty() {
            guess.assumptions.retain(|_| ended.is_none());
            if let Some(siblings) = guess.siblings.as_ref().filter(|_| ended.is_none()) {
                let count = grouped(SURVEYED_ROWS);
                let label = table.sample.label(siblings.shared[0]);
                guess.notes.push(format!(
                    "Only the first {count} rows were searched for legs that agree in {label}. `legs_share` in a layout searches them all."
                ));
            }
            break;
        }
        table.sample.rows.extend(telling);
        guess = Guess::of(file.clone(), &table.sample, given, history)?;
    }
    Ok(guess)
}

/// The cells of the last row that tell siblings, in strings that are used again.
#[derive(Default)]
struct Above {
    cells: Vec<String>,
}

impl Above {
    fn siblings(&mut self, guess: &Guess, record: &Record<'_>) -> Option<[Vec<String>; 2]> {
        let siblings = guess.siblings.as_ref()?;
        let id = siblings.shared[0];
        let cells = &mut self.cells;
        let cell = |column: usize| record.shown(column).trim();
        let shares_id = cells.get(id).is_some_and(|above| above == cell(id));
        let pair = shares_id.then(|| [cells.clone(), Table::sample_row(record)]);
        for &column in siblings.shared.iter().chain(&siblings.series) {
            cells.resize(cells.len().max(column + 1), String::new());
            cell(column).clone_into(&mut cells[column]);
        }
        pair.filter(|[one, other]| siblings.are(one, other))
    }
}
