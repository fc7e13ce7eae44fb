//! A statement in sections, or several exports joined: gathers the rows of each section that has the wanted columns.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};

use super::header_finder::{HeaderFinder, title_in};
use super::spool::Spool;
use super::table::{filled_width, too_many_columns};
use super::{CellKind, Heading, Record, Rows, Table};
use crate::error::{Error, Result, quoted};
use crate::input::FileNotice;
use crate::input::ledger::{Fate, Ledger, Passed, Seen};
use crate::layout::{KnownNames, LayoutFile, Names, Origin, Vocabulary};
use crate::limits::COLUMNS;
use crate::list::distinct;
use crate::tally::Merge;
use crate::words::fold;

const MOST_NOTICES: usize = 5;

/// What a row is.
enum RowRole<'a> {
    Header(&'a Section),
    Title,
    Within(Option<&'a Section>),
}

struct Section {
    heading: Heading,
    /// For each of its columns, the table's. `None` for a section that is passed over.
    columns: Option<Vec<usize>>,
}

struct Splitter<'a> {
    chosen: &'a Heading,
    file: &'a LayoutFile,
    known: &'a KnownNames<'a>,
    /// Each column's folded name and which of that name it is; then the names as written.
    keys: IndexSet<(String, usize)>,
    names: Vec<String>,
}

/// Replaces the rows and columns of a table that was taken to have one header.
pub fn gather(
    mut table: Table,
    chosen: &Heading,
    file: &LayoutFile,
    known: &KnownNames<'_>,
) -> Result<Table> {
    let rows = &table.rows;
    let ledger = &mut table.ledger;
    let mut splitter = Splitter {
        chosen,
        file,
        known,
        keys: IndexSet::new(),
        names: Vec::new(),
    };
    splitter.columns_of(chosen);
    // The first pass finds every column, and which lines are titles.
    let mut titles = BTreeSet::new();
    let mut last_line = 0;
    splitter.each_row(rows, &BTreeSet::new(), |record, role| {
        if matches!(role, RowRole::Header(section) if section.heading.title.is_some()) {
            titles.insert(last_line);
        }
        last_line = record.line;
        Ok(())
    })?;
    let width = splitter.names.len();
    let unit = table.format.unit();
    let mut spool = Spool::new(&rows.input.name);

    // By the line of their header, and its title.
    let mut missed = IndexMap::<(u64, Option<String>), Seen>::new();
    let mut has_rows = false;
    let partial = &mut table.partial_columns;
    let passed = splitter.each_row(rows, &titles, |record, role| {
        if let RowRole::Within(section) = role {
            let is_read = section.is_some_and(|section| section.columns.is_some());
            let heading = section.map(|section| &section.heading);
            let has_columns = heading.is_some_and(|heading| heading.has_needed_columns);
            has_rows |= is_read;
            if !is_read && known.is_record(&Vec::from_iter(record.cells()), has_columns) {
                let place = heading.map_or((0, None), |own| (own.first_line, own.title.clone()));
                let seen = missed.entry(place).or_default();
                seen.merge(Seen::at(record.line));
            }
        }
        let fate = match role {
            RowRole::Title => Fate::passed("a section's title"),
            RowRole::Within(None) => Fate::passed("under no header"),
            RowRole::Within(Some(section)) => match &section.columns {
                Some(columns) => return push_rearranged(&mut spool, record, columns, width),
                None => section.passed_over(),
            },
            RowRole::Header(section) => match &section.columns {
                Some(columns) => {
                    let absent = (0..width).filter(|column| !columns.contains(column));
                    *partial = distinct(partial.iter().copied().chain(absent));
                    Fate::used("the header")
                }
                None => {
                    warn_of(&section.heading, file, ledger);
                    section.passed_over()
                }
            },
        };
        ledger.count(unit, fate, Seen::at(record.line));
        Ok(())
    })?;
    ledger.add_passed(unit, passed);
    // A layout that names its section has chosen, and a built-in one knows that a section of trades repeats its orders.
    let fill_titles = &Vocabulary::get()?.fill_titles;
    let is_built_in = matches!(file.origin, Origin::BuiltIn(_));
    let repeats_orders = |title: &str| has_rows && is_built_in && fill_titles.has_a_word_of(title);
    missed.retain(|(_, own), _| {
        !names_a_section(file) && !own.as_deref().is_some_and(repeats_orders)
    });
    for ((header_line, title), rows) in missed.into_iter().take(MOST_NOTICES) {
        let lesser = FileNotice::SectionNotRead { header_line };
        ledger.notices.retain(|notice| *notice != lesser);
        // A user's layout was written with the file in view. A built-in one was not.
        let is_doubt = |title: &&str| is_built_in && fold(title).contains("order");
        if let Some(title) = title.as_deref().filter(is_doubt).map(quoted) {
            let cause = format!(
                "the section {title} on line {header_line} lists orders too, in columns that the layout does not read"
            );
            let help = "read one section at a time, with `section` in a layout";
            ledger.doubts.push(Error::new(cause).with_help(help));
        } else {
            let notice = FileNotice::RecordsPassedOver { title, rows };
            ledger.notices.push(notice);
        }
    }
    table.rows = spool.finish()?;
    table.sample.names = Names::new(splitter.names);
    Ok(table)
}

/// A built-in layout knows its source's other sections. Any other layout may have missed records there.
fn warn_of(heading: &Heading, file: &LayoutFile, ledger: &mut Ledger) {
    let is_expected = match file.origin {
        Origin::BuiltIn(_) => heading.title.is_some() || !heading.has_needed_columns,
        Origin::File(_) => names_a_section(file) || !heading.has_needed_columns,
        Origin::Guessed => false,
    };
    let line = heading.first_line;
    if file.is_guess() && heading.has_needed_columns {
        if ledger.doubts.is_empty() {
            let cause = format!(
                "line {line} is another header, with other columns or another title, and the rows under it could be records too"
            );
            ledger.doubts.push(Error::new(cause).with_help("give each part a file of its own, or a layout, which reads the parts that have its columns and its `section`"));
        }
    } else if !is_expected && ledger.notices.len() < MOST_NOTICES {
        let notice = FileNotice::SectionNotRead { header_line: line };
        ledger.notices.push(notice);
    }
}

fn names_a_section(file: &LayoutFile) -> bool {
    file.layout.section.iter().any(|pattern| pattern != "*")
}

impl Section {
    fn passed_over(&self) -> Fate {
        let first = self.heading.names.trimmed().find(|name| !name.is_empty());
        Fate::passed(match &self.heading.title {
            Some(title) => format!("in the section {}", quoted(title)),
            None => format!(
                "in the section whose header starts with {}",
                quoted(first.unwrap_or_default())
            ),
        })
    }
}

impl Splitter<'_> {
    fn each_row(
        &mut self,
        rows: &Rows,
        titles: &BTreeSet<u64>,
        mut visit: impl FnMut(&Record<'_>, RowRole<'_>) -> Result<()>,
    ) -> Result<Passed> {
        let mut finder = HeaderFinder::default();
        let mut section = None::<Section>;
        let passed = rows.visit(|record| {
            let is_chosen = record.line == self.chosen.first_line;
            if let Some(heading) = finder.see(record, self.known, is_chosen) {
                let columns = self.is_wanted(&heading).then(|| self.columns_of(&heading));
                if self.names.len() > COLUMNS {
                    return Err(too_many_columns());
                }
                let section = section.insert(Section { heading, columns });
                visit(record, RowRole::Header(section))?;
            } else if titles.contains(&record.line) {
                visit(record, RowRole::Title)?;
            } else {
                if names_a_section(self.file) && title_in(record).is_some() {
                    section = None;
                }
                visit(record, RowRole::Within(section.as_ref()))?;
            }
            Ok(true)
        })?;
        Ok(passed.unwrap_or_default())
    }

    fn is_wanted(&self, heading: &Heading) -> bool {
        let chosen = self.chosen;
        if heading.first_line == chosen.first_line {
            return true;
        }
        if !self.file.is_guess() {
            return heading.fits(&self.file.layout);
        }
        let is_in = |names: &Names, name: &str| names.alike(name).next().is_some();
        let mut known = chosen.names.iter().filter(|name| self.known.has(name));
        let has_more = known.all(|name| is_in(&heading.names, name));
        let has_fewer = heading.has_needed_columns
            && heading.names.iter().all(|name| is_in(&chosen.names, name));
        // Under another title the same columns are something else, such as the fills of the orders above.
        let is_alike = heading.title.is_none()
            || chosen.title.is_none()
            || heading.title == chosen.title
            || (heading.names.len() == chosen.names.len() && has_fewer);
        is_alike && (has_more || has_fewer)
    }

    fn columns_of(&mut self, heading: &Heading) -> Vec<usize> {
        let mut seen = foldhash::HashMap::<String, usize>::default();
        let width = filled_width(&heading.names);
        let column = |name: &String| {
            let count = seen.entry(fold(name)).or_default();
            *count += 1;
            let (column, is_new) = self.keys.insert_full((fold(name), *count));
            if is_new {
                self.names.push(name.clone());
            }
            column
        };
        heading.names[..width].iter().map(column).collect()
    }
}

/// Cells past the section's header go past the table's columns.
fn push_rearranged(
    spool: &mut Spool,
    record: &Record<'_>,
    columns: &[usize],
    width: usize,
) -> Result<()> {
    let own = (0..record.len()).map(|index| (record.kind(index), record.cell(index)));
    if columns.iter().copied().eq(0..width) {
        return spool.push(record.line, record.fault(), record.is_unended(), own);
    }
    let mut cells = vec![(CellKind::Text, ""); width];
    for (index, cell) in own.enumerate() {
        match columns.get(index) {
            Some(column) => cells[*column] = cell,
            None => cells.extend(Some(cell).filter(|(_, text)| !text.trim().is_empty())),
        }
    }
    if record.is_unended() && record.len() < columns.len() {
        let last = columns[..record.len()].iter().max();
        cells.truncate(last.map_or(0, |last| last + 1));
    }
    spool.push(record.line, None, record.is_unended(), cells)
}
