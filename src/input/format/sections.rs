//! A statement in sections, or several exports joined: gathers the rows of each section that has the wanted columns.

use indexmap::IndexSet;

use super::header_finder::{HeaderFinder, title_in};
use super::spool::Spool;
use super::table::{filled_width, too_many_columns};
use super::{CellKind, Format, Heading, Record, Rows, Table};
use crate::error::{Error, Result, quoted};
use crate::input::FileNotice;
use crate::input::ledger::Passed;
use crate::input::ledger::{Fate, Ledger, Seen};
use crate::layout::{KnownNames, LayoutFile, Origin, matches};
use crate::limits::COLUMNS;
use crate::list::distinct;
use crate::words::fold;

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

pub fn table(
    format: Format,
    rows: &Rows,
    chosen: &Heading,
    file: &LayoutFile,
    known: &KnownNames<'_>,
    mut ledger: Ledger,
) -> Result<Table> {
    let mut splitter = Splitter {
        chosen,
        file,
        known,
        keys: IndexSet::new(),
        names: Vec::new(),
    };
    splitter.columns_of(chosen);
    // The first pass finds every column, and which lines are titles.
    let mut titles = std::collections::BTreeSet::new();
    let mut last_line = 0;
    splitter.each_row(rows, &Default::default(), |record, role| {
        if matches!(role, RowRole::Header(section) if section.heading.title.is_some()) {
            titles.insert(last_line);
        }
        last_line = record.line;
        Ok(())
    })?;
    let width = splitter.names.len();
    let unit = format.unit();
    let mut spool = Spool::new(&rows.input.name);

    let mut partial_columns = Vec::new();
    let passed = splitter.each_row(rows, &titles, |record, role| {
        let fate = match role {
            RowRole::Within(Some(Section {
                columns: Some(columns),
                ..
            })) => {
                return push_rearranged(&mut spool, record, columns, width);
            }
            RowRole::Title => Fate::passed("a section's title"),
            RowRole::Header(Section {
                columns: Some(columns),
                ..
            }) => {
                let absent = (0..width).filter(|column| !columns.contains(column));
                partial_columns = distinct(partial_columns.iter().copied().chain(absent));
                Fate::used("the header")
            }
            RowRole::Header(section) => {
                warn_of(section, file, &mut ledger);
                Fate::passed(format!("in {}", section.name()))
            }
            RowRole::Within(Some(section)) => Fate::passed(format!("in {}", section.name())),
            RowRole::Within(None) => Fate::passed("under no header"),
        };
        ledger.count(unit, fate, Seen::at(record.line));
        Ok(())
    })?;
    ledger.add_passed(unit, passed);
    Ok(Table {
        partial_columns,
        ..Table::new(format, spool.finish()?, splitter.names, ledger)
    })
}

/// A built-in layout knows its source's other sections. Any other layout may have missed records there.
fn warn_of(section: &Section, file: &LayoutFile, ledger: &mut Ledger) {
    const MOST: usize = 5;
    let is_expected = match file.origin {
        Origin::BuiltIn(_) => {
            section.heading.title.is_some() || !section.heading.has_needed_columns
        }
        Origin::File(_) => {
            file.layout
                .section
                .as_ref()
                .is_some_and(|title| title != "*")
                || !section.heading.has_needed_columns
        }
        Origin::Guessed => false,
    };
    let line = section.heading.first_line;
    if matches!(file.origin, Origin::Guessed) && section.heading.has_needed_columns {
        if ledger.doubts.is_empty() {
            let cause = format!(
                "line {line} is another header, with other columns or another title, and the rows under it could be records too"
            );
            ledger.doubts.push(Error::new(cause).with_help("give each part a file of its own, or a layout, which reads the parts that have its columns and its `section`"));
        }
    } else if !is_expected && ledger.notices.len() < MOST {
        ledger
            .notices
            .push(FileNotice::SectionNotRead { header_line: line });
    }
}

impl Section {
    fn name(&self) -> String {
        let first = || {
            self.heading
                .names
                .iter()
                .map(|name| name.trim())
                .find(|name| !name.is_empty())
        };
        match &self.heading.title {
            Some(title) => format!("the section {}", quoted(title)),
            None => format!(
                "the section whose header starts with {}",
                quoted(first().unwrap_or_default())
            ),
        }
    }
}

impl Splitter<'_> {
    fn each_row(
        &mut self,
        rows: &Rows,
        titles: &std::collections::BTreeSet<u64>,
        mut visit: impl FnMut(&Record<'_>, RowRole<'_>) -> Result<()>,
    ) -> Result<Passed> {
        let mut finder = HeaderFinder::default();
        let mut section = None::<Section>;
        let is_named = self
            .file
            .layout
            .section
            .as_deref()
            .is_some_and(|pattern| pattern != "*");
        let passed = rows.visit(|record| {
            if let Some(heading) =
                finder.see(record, self.known, record.line == self.chosen.first_line)
            {
                let columns = self.is_wanted(&heading).then(|| self.columns_of(&heading));
                if self.names.len() > COLUMNS {
                    return Err(too_many_columns());
                }
                visit(
                    record,
                    RowRole::Header(section.insert(Section { heading, columns })),
                )?;
            } else if titles.contains(&record.line) {
                visit(record, RowRole::Title)?;
            } else {
                if is_named && title_in(record).is_some() {
                    section = None;
                }
                visit(record, RowRole::Within(section.as_ref()))?;
            }
            Ok(true)
        })?;
        Ok(passed.unwrap_or_default())
    }

    fn is_wanted(&self, heading: &Heading) -> bool {
        let layout = &self.file.layout;
        let chosen = self.chosen;
        if heading.first_line == chosen.first_line {
            return true;
        }
        if !matches!(self.file.origin, Origin::Guessed) {
            let is_titled =
                |pattern: &str| matches(pattern, heading.title.as_deref().unwrap_or_default());
            return layout.section.as_deref().is_none_or(is_titled)
                && layout
                    .required()
                    .iter()
                    .all(|(_, name)| heading.names.find(name).is_some());
        }
        let is_in = |names: &crate::layout::Names, name: &str| names.alike(name).next().is_some();
        let has_more = chosen
            .names
            .iter()
            .filter(|name| self.known.has(name))
            .all(|name| is_in(&heading.names, name));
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
        cells.truncate(
            columns[..record.len()]
                .iter()
                .max()
                .map_or(0, |last| last + 1),
        );
    }
    spool.push(record.line, None, record.is_unended(), cells)
}
