//! Rows and columns under a header, in delimited text or a sheet: finds the delimiter and the headers.

use super::header_finder::HeaderFinder;
use super::table::{SAMPLE_ROWS, too_many_columns};
use super::{Heading, Outline, Record, Rows, Syntax, Table, Tokenizer, empty, sections};
use crate::error::Result;
use crate::input::FileNotice;
use crate::input::ledger::{Fate, Ledger, Seen, Subject};
use crate::layout::{KnownNames, LayoutFile, Names, is_figure};
use crate::limits::{self, COLUMNS, TITLE_ROWS};
use crate::tally::Merge;

/// A header with no known name is among the first few rows.
const FIRST_ROWS: usize = 5;
/// How far a statement is searched for a section that has the needed columns.
const SEARCHED_ROWS: usize = 200_000;
const MOST_HEADINGS: usize = 1_000;

/// The delimited text, or one sheet.
#[derive(Default)]
pub struct Grid {
    pub sheet: Option<String>,
    pub is_hidden: bool,
    pub counts_from_1904: bool,
    /// `None` for a sheet that was not read.
    pub rows: Option<Rows>,
}

/// The delimiter that gives a row the most known names, or else the most cells, and how many names that is.
pub fn syntax_of(head: &str, known: &KnownNames<'_>) -> Option<(Syntax, usize)> {
    let first_end = head.bytes().find(|byte| matches!(byte, b'\n' | b'\r'));
    let is_old_mac =
        first_end == Some(b'\r') && head.matches('\r').count() > 2 * head.matches("\r\n").count();
    let newline = if is_old_mac { b'\r' } else { b'\n' };
    let lines = head.split_inclusive(char::from(newline));
    let length: usize = lines.take(4 * TITLE_ROWS).map(str::len).sum();
    let scores = b"|\t;,".iter().filter_map(|&delimiter| {
        let syntax = Syntax {
            delimiter,
            newline,
            width: None,
        };
        let mut best = None;
        let mut rows = 0;
        Tokenizer::default().each_record(&head[..length], syntax, |record| {
            rows += 1;
            // A header past the limit must be found too, to be refused for what it is.
            let is_unfound = matches!(best, Some((0, _)));
            if (rows <= TITLE_ROWS + 1 || is_unfound)
                && (rows <= FIRST_ROWS || !is_mostly_data(record))
            {
                let recognised = known.count(record.cells().take(COLUMNS));
                if recognised > 0 || rows <= FIRST_ROWS {
                    best = best.max(Some((recognised, record.len())));
                }
            }
        });
        Some((best?, syntax))
    });
    let ((recognised, _), syntax) = scores.max_by_key(|(score, _)| *score)?;
    Some((syntax, recognised))
}

/// Spares the slow look at each name. A header may have a figure or two, such as a year.
fn is_mostly_data(record: &Record<'_>) -> bool {
    record.cells().filter(|cell| is_figure(cell)).count() * 3 > record.filled().count()
}

/// Any of the first rows that has known names, and each later one that is surely a header.
pub fn headings(grids: &[Grid], known: &KnownNames<'_>) -> Result<Vec<Heading>> {
    let mut all = Vec::new();
    for grid in grids {
        let Some(rows) = &grid.rows else { continue };
        let mut finder = HeaderFinder::default();
        let mut count = 0;
        let mut last = SEARCHED_ROWS;
        rows.visit(|record| {
            count += 1;
            let could_lead =
                count <= FIRST_ROWS || (count <= TITLE_ROWS + 1 && !is_mostly_data(record));
            let heading = finder.see(record, known, could_lead);
            let is_kept = |heading: &Heading| {
                heading.is_surely_a_header
                    || heading.recognised > 1
                    || count <= FIRST_ROWS
                    || (heading.recognised > 0 && record.filled().count() > 1)
            };
            if let Some(heading) = heading.filter(is_kept) {
                if heading.has_needed_columns {
                    last = last.min(count + SAMPLE_ROWS);
                }
                let sheet = grid.sheet.clone();
                all.push(Heading { sheet, ..heading });
            }
            Ok(count < last && all.len() < MOST_HEADINGS)
        })?;
    }
    Ok(all)
}

pub fn table(
    outline: &Outline,
    heading: &Heading,
    file: &LayoutFile,
    known: &KnownNames<'_>,
) -> Result<Table> {
    let mut grids = outline.grids.iter();
    let grid = grids
        .find(|grid| grid.sheet == heading.sheet)
        .ok_or_else(empty)?;
    let mut rows = grid.rows.clone().ok_or_else(empty)?;
    if heading.names.len() > COLUMNS {
        return Err(too_many_columns());
    }
    if let Some(syntax) = &mut rows.syntax {
        syntax.width = Some(heading.names.len());
    }

    let ledger = account_for_sheets(outline, heading);
    let mut table = Table::new(outline.format, rows, heading.names.to_vec(), ledger);
    table.delimiter = table.rows.syntax.map(|syntax| syntax.delimiter);
    table.counts_from_1904 = grid.counts_from_1904;
    if file.layout.header == Some(false) {
        let names = (1..=heading.names.len()).map(|place| format!("column_{place}"));
        table.sample.names = Names::new(names.collect());
        return Ok(table);
    }
    let titles = &mut table.sample.titles;
    let mut like_records = Seen::default();
    let mut rows_above = 0;
    table.rows.visit(|record| {
        rows_above += usize::from(record.line < heading.first_line);
        if record.line < heading.first_line && titles.len() < COLUMNS {
            titles.extend(record.filled().map(str::to_owned));
            let is_full = record.len() + 1 >= heading.names.len() && record.filled().count() > 2;
            if is_full && record.cells().any(is_figure) {
                like_records.merge(Seen::at(record.line));
            }
        }
        Ok(record.line < heading.first_line)
    })?;
    // In a statement, the earlier sections may be of any length.
    let is_earlier = |other: &Heading| {
        other.sheet == heading.sheet
            && other.first_line < heading.first_line
            && other.is_surely_a_header
    };
    if file.layout.section.is_none() && !outline.headings.iter().any(is_earlier) {
        limits::check(
            rows_above,
            TITLE_ROWS,
            "there are more rows above the header",
        )
        .map_err(|error| error.at_line(table.name(), heading.first_line))?;
    }
    let is_another = |other: &Heading| {
        other.sheet == heading.sheet
            && other.is_surely_a_header
            && *other.names != *heading.names
            && (other.first_line > heading.first_line
                || other.has_needed_columns
                || heading.first_line > other.last_line + 2)
    };
    if file.layout.section.is_some() || outline.headings.iter().any(is_another) {
        return sections::gather(table, heading, file, known);
    }
    let ledger = &mut table.ledger;
    if like_records.count > 0 {
        let notice = FileNotice::RecordsAboveHeader(like_records);
        ledger.notices.push(notice);
    }
    let unit = outline.format.unit();
    let header = Seen::lines(heading.first_line..heading.last_line + 1);
    ledger.count(unit, Fate::used("the header"), header);
    let above = Seen::lines(1..heading.first_line);
    ledger.count(unit, Fate::passed("above the header"), above);
    table.rows.first_line = heading.last_line + 1;
    Ok(table)
}

fn account_for_sheets(outline: &Outline, chosen: &Heading) -> Ledger {
    let mut ledger = Ledger::default();
    for grid in &outline.grids {
        let Some(name) = &grid.sheet else { continue };
        let headings = outline.headings.iter();
        let mut own = headings.filter(|heading| heading.sheet == grid.sheet);
        let fate = if chosen.sheet == grid.sheet {
            Fate::used("the records")
        } else if grid.is_hidden {
            Fate::passed("hidden")
        } else if grid.rows.is_some() && own.clone().next().is_none() {
            Fate::passed("empty")
        } else {
            if own.any(|heading| heading.has_needed_columns) {
                let sheet = name.clone();
                ledger.notices.push(FileNotice::SheetNotRead {
                    sheet,
                    is_by_choice: false,
                });
            }
            Fate::passed("another sheet was chosen")
        };
        ledger.name(Subject::Sheet, name, fate);
    }
    ledger
}
