//! Tables of the lines, for people and for programs.

mod cells;
mod data;
mod names;

pub use data::{EntryData, RowData, TableData, data};
pub use names::{named, orders, range};

use crate::analysis::Direction;
use crate::analysis::tables::{Coverage, Entry, Row, Table, Tables};
use crate::condition::{Condition, Definition, Expr};
use crate::fact::{Fact, FactSet, Schema, Value, ValueSet};
use crate::list::distinct;
use crate::render::{Block, Depth, Document};
use crate::ruleset::Outcome;
use crate::wording::{line, rules};
use crate::words::{capitalized, listed};
use cells::{Wording, absent, cites, effects, heading, outcome, sources, unless};
use names::{Phrase, name, span};

const CONTRADICTION: &str =
    "“But also accepted” marks a contradiction: the text both stops and accepts these orders.";

/// The note that stands in for a column.
const LACKING: [(Coverage, &str); 2] = [
    (Coverage::NoRule, "No such rule is modelled for"),
    (Coverage::Unread, UNREAD),
];
const UNREAD: &str = "The model does not tell such orders apart for";

/// A row's label, a cell for each version, and whether it differs.
type Line = (String, Vec<String>, bool);

/// How tables are set out.
#[derive(Clone, Copy)]
pub struct Layout<'l> {
    /// One for each version.
    pub heads: &'l [String],
    pub shown: Shown,
    /// Marks a row that differs, such as "changed".
    pub mark: Option<&'l str>,
    /// Sentences to put under a table.
    pub remarks: &'l dyn Fn(&Table<'_>) -> Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shown {
    All,
    /// Every row of the tables that have a differing one.
    DifferingTables,
    DifferingRows,
}

impl Shown {
    /// Orders without a quote are of interest only where they differ.
    fn has(self, table: &Table<'_>) -> bool {
        table.differs() || (self == Self::All && table.effect != Outcome::Undetermined)
    }
}

/// A table in words.
pub struct Printed {
    pub title: String,
    /// Heads the rows' labels.
    pub corner: String,
    pub rows: Vec<Line>,
    pub notes: Vec<String>,
    /// The versions that need a column. The notes speak for the others.
    pub columns: Vec<usize>,
    /// The versions that leave its orders undetermined, if that is all that it shows.
    undetermined: Vec<usize>,
}

pub fn add(document: &mut Document, tables: &Tables<'_>, layout: Layout<'_>) {
    let (open, decided): (Vec<_>, Vec<_>) = printed(tables, layout)
        .into_iter()
        .partition(|table| !table.undetermined.is_empty());
    if decided.is_empty() || open.is_empty() {
        return set_out(document, decided.into_iter().chain(open), layout);
    }
    set_out(document, decided, layout);
    let columns = open.iter().flat_map(|table| &table.undetermined);
    let heads = listed(&distinct(columns.map(|own| &layout.heads[*own])), "and");
    let sentence =
        format!("Orders without a quote differ too: the rules leave some undetermined ({heads}).");
    document.only(Depth::Short, |short| short.paragraph(sentence));
    document.only(Depth::Full, |full| set_out(full, open, layout));
}

fn undetermined(group: &[&Table<'_>]) -> Vec<usize> {
    let is_open = group.iter().all(|own| own.effect == Outcome::Undetermined);
    let columns = group.iter().flat_map(|own| own.columns.iter().enumerate());
    let own = columns.filter(|(_, column)| is_open && column.coverage == Coverage::Within);
    distinct(own.map(|(index, _)| index))
}

/// The entries of a column that override those of a table, and that no other table of its group shows.
fn stronger<'t>(group: &[&Table<'_>], table: &'t Table<'t>, index: usize) -> Vec<&'t Entry<'t>> {
    let shown = group.iter().flat_map(|own| &own.columns[index].provisions);
    let mut others = Vec::from_iter(&table.columns[index].overriding);
    others
        .retain(|entry| group.len() == 1 || shown.clone().all(|own| own.id != entry.provision.id));
    others
}

fn set_out(document: &mut Document, tables: impl IntoIterator<Item = Printed>, layout: Layout<'_>) {
    for table in tables {
        let is_mixed = distinct(table.rows.iter().map(|(_, _, differs)| differs)).len() > 1;
        let mark = layout.mark.filter(|_| is_mixed && table.columns.len() > 1);
        let line = |label, cells: &[String], is_marked| {
            let mark = mark.map(|mark| if is_marked { mark } else { "" }.to_owned());
            let cells = table.columns.iter().map(|column| cells[*column].clone());
            Vec::from_iter([label].into_iter().chain(cells).chain(mark))
        };
        let mut grid = vec![line(table.corner, layout.heads, false)];
        for (label, cells, differs) in table.rows {
            grid.push(line(label, &cells, differs));
        }
        document.paragraph(table.title);
        document.blocks.push(Block::Table(grid));
        document.lines(table.notes);
    }
}

pub fn printed(tables: &Tables<'_>, layout: Layout<'_>) -> Vec<Printed> {
    let schema = &tables.history.schema;
    let page = Page {
        tables,
        schema,
        layout,
    };
    let heading = |table: &Table<'_>| {
        let shared = table.kind.forbidden.of(page.heading_facts(table));
        page.sole_case(table).map(|_| shared)
    };
    let mut groups: Vec<Vec<&Table<'_>>> = Vec::new();
    for table in tables.tables.iter().filter(|table| layout.shown.has(table)) {
        let own = heading(table);
        let is_kin = |group: &&mut Vec<_>| own.is_some() && heading(group[0]) == own;
        match groups.iter_mut().find(is_kin) {
            Some(group) => group.push(table),
            None => groups.push(vec![table]),
        }
    }
    groups.sort_by_key(|group| !group.iter().any(|table| table.differs()));
    let mut printed = Vec::new();
    let mut defined = Vec::new();
    for mut group in groups {
        group.sort_by_key(|table| std::cmp::Reverse(table.effect));
        printed.push(match page.sole_case(group[0]) {
            Some(_) => page.cases(&group),
            None => page.ranges(group[0]),
        });
        printed.extend(page.definitions(&group, &mut defined));
    }
    printed
}

#[derive(Clone, Copy)]
struct Page<'p> {
    tables: &'p Tables<'p>,
    schema: &'p Schema,
    layout: Layout<'p>,
}

impl<'p> Page<'p> {
    fn rows(self, table: &'p Table<'p>) -> impl Iterator<Item = &'p Row<'p>> {
        let shows_all = self.layout.shown != Shown::DifferingRows;
        table
            .rows
            .iter()
            .filter(move |row| row.differs || shows_all)
    }

    fn ranges(self, table: &Table<'_>) -> Printed {
        let wording = Wording::of(self.schema, table);
        let axis = table.axis.filter(|_| table.rows.len() > 1);
        let axis = axis.map(|id| &self.schema.facts[id]);
        let row = |row: &Row<'_>| {
            let cells = (0..row.cells.len()).map(|column| wording.cell(self.tables, row, column));
            let label = axis.map_or_else(|| wording.measure(), |axis| span(axis, row.span).1);
            (label, cells.collect(), row.differs)
        };
        let rows = Vec::from_iter(self.rows(table).map(row));
        let is_shared = table
            .columns
            .iter()
            .all(|own| own.coverage != Coverage::NoRule);
        let others = axis.filter(|_| is_shared && rows.len() < table.rows.len());
        let others = others.map(|axis| match axis.short().ends_with(['s', 'y']) {
            true => "The other ranges are treated alike.".to_owned(),
            false => format!("Other {}s are treated alike.", axis.short()),
        });
        let mut printed = self.framed(wording.title(), &[table], rows);
        printed.corner = axis.map_or(String::new(), heading);
        printed.notes.splice(0..0, others);
        printed
    }

    /// For a table that draws no line on the order itself: its one row with entries, if these share their conditions.
    fn sole_case(self, table: &'p Table<'p>) -> Option<(&'p Row<'p>, &'p Entry<'p>)> {
        let offer = self.schema.market().map(|(_, offer)| offer.id);
        let has_line = table.subject.is_some() && table.subject != offer;
        let is_filled = |row: &&Row<'_>| row.cells.iter().any(|cell| !cell.is_empty());
        let mut rows = table.rows.iter().filter(is_filled);
        let row = rows.next().filter(|_| rows.next().is_none() && !has_line)?;
        let first = row.cells.iter().flatten().next()?;
        let is_same = |cell: &Vec<Entry<'_>>| {
            cell.len() <= 1 && cell.iter().all(|own| own.when == first.when)
        };
        (first.written.is_none() && row.cells.iter().all(is_same)).then_some((row, first))
    }

    /// The facts that the cases of one list share: the type of order, a missing quote, and what is unusual.
    fn heading_facts(self, table: &Table<'_>) -> FactSet {
        let is_none = |fact: &Fact| table.kind.forbidden.meets(fact.number_bit);
        let facts = self.schema.facts.iter();
        let named = facts.filter(|fact| !fact.declared.nouns.is_empty() || is_none(fact));
        named.map(|fact| fact.mask).collect::<FactSet>() | table.kind.unusual
    }

    /// Several tables as one, with a row for each.
    fn cases(self, group: &[&Table<'_>]) -> Printed {
        let facts = self.heading_facts(group[0]);
        let mut rows = Vec::new();
        let mut yields = false;
        for table in group {
            let Some((row, first)) = self.sole_case(table) else {
                continue;
            };
            let mut parts = Vec::from_iter(range(self.schema, table, row));
            if named(self.schema, table.kind).meets(!facts) {
                let quote = String::from_iter(parts.pop().map(|range| format!(" with {range}")));
                parts.push(name(self.schema, table.kind, !facts, Phrase::One) + &quote);
            }
            let conditions = first.when.conditions(self.schema);
            parts.push(line::all_of(self.schema, &conditions));
            parts.retain(|part| !part.is_empty());
            // Once a case gives way to those above it, the rest of the list is read in order too.
            yields |=
                !rows.is_empty() && table.columns.iter().any(|own| !own.overriding.is_empty());
            let label = match (parts.join(", "), yields) {
                (case, true) if case.is_empty() => "Otherwise".to_owned(),
                (case, true) => format!("Otherwise, {case}"),
                (case, false) if case.is_empty() => "In every case".to_owned(),
                (case, false) => capitalized(&case),
            };
            let cell = |index: usize| match (row.cells[index].first(), &table.columns[index]) {
                (Some(entry), _) => {
                    outcome(self.schema, entry) + &unless(stronger(group, table, index))
                }
                (None, own) if own.coverage == Coverage::Within => {
                    format!("not {}", effects(table))
                }
                (None, own) => absent(self.tables, table, own.coverage).to_owned(),
            };
            let cells = (0..row.cells.len()).map(cell);
            rows.push((label, cells.collect(), row.differs));
        }
        let order = name(self.schema, group[0].kind, facts, Phrase::One);
        self.framed(capitalized(&order), group, rows)
    }

    /// With the rules after the title, and the notes.
    fn framed(self, title: String, group: &[&Table<'_>], rows: Vec<Line>) -> Printed {
        let all = 0..self.tables.versions.len();
        let of = |index: usize| cites(group.iter().flat_map(|own| &own.columns[index].provisions));
        let each = Vec::from_iter(all.clone().map(of));
        let ranges = group.iter().flat_map(|table| &table.rows);
        let differing = ranges.filter(|row| row.differs).flat_map(|row| &row.cells);
        let changed = cites(differing.flatten().map(|entry| &entry.provision));
        let sources = sources(self.tables, self.layout.heads, &each, &changed);
        let lacking = LACKING.map(|(own, _)| self.lacking(group, own)).concat();
        Printed {
            title: format!("{title}. {sources}"),
            corner: String::new(),
            rows,
            notes: self.notes(group),
            columns: all.filter(|index| !lacking.contains(index)).collect(),
            undetermined: undetermined(group),
        }
    }

    /// Between exchanges, the columns that have this coverage throughout, where a line of text says as much.
    fn lacking(self, group: &[&Table<'_>], coverage: Coverage) -> Vec<usize> {
        let is_said = self.tables.is_across_exchanges() && group[0].effect != Outcome::Undetermined;
        let lacks = |index: usize| {
            group
                .iter()
                .all(|own| own.columns[index].coverage == coverage)
        };
        let all = 0..self.tables.versions.len();
        all.filter(|index| is_said && lacks(*index)).collect()
    }

    fn notes(self, group: &[&Table<'_>]) -> Vec<String> {
        let mut notes = Vec::new();
        for (coverage, lead) in LACKING {
            let lacking = self.lacking(group, coverage);
            let heads = Vec::from_iter(lacking.iter().map(|index| &self.layout.heads[*index]));
            notes.extend((!heads.is_empty()).then(|| format!("{lead} {}.", listed(&heads, "or"))));
        }
        notes.extend(self.overridden(group));
        let entries = Vec::from_iter(self.entries(group).map(|(_, entry)| entry));
        let is_contradicted = |own: &&Entry<'_>| own.level.outcome() == Outcome::Ambiguous;
        let remarks = distinct(group.iter().flat_map(|table| (self.layout.remarks)(table)));
        // The example of a contradiction that is settled says what it was.
        let mut shifts = group[0].rows.iter().flat_map(|row| &row.shifts);
        let is_settled = shifts
            .next()
            .is_some_and(|own| own.direction() == Direction::Settles);
        if entries.iter().any(is_contradicted) && (remarks.is_empty() || !is_settled) {
            notes.push(CONTRADICTION.to_owned());
        }
        let reads: ValueSet = entries.iter().map(|entry| entry.when.reads()).collect();
        for fact in self.schema.within(reads) {
            if let Some(Value::Number(amount)) = fact.default {
                let figure = line::figure(fact, amount);
                notes.push(format!("Unless it is set, {} is {figure}.", fact.label()));
            }
        }
        notes.extend(remarks);
        notes
    }

    /// Says which rules outside the group decide some of its orders.
    fn overridden(self, group: &[&Table<'_>]) -> Option<String> {
        let of = |index: usize| {
            let others = group.iter().flat_map(|table| stronger(group, table, index));
            cites(others.map(|entry| &entry.provision))
        };
        let each = Vec::from_iter((0..self.tables.versions.len()).map(of));
        let cites = match &distinct(&each)[..] {
            [only] if only.is_empty() => return None,
            [only] => rules(only),
            _ => sources(self.tables, self.layout.heads, &each, &[]),
        };
        Some(format!("Another rule may come first ({cites})."))
    }

    /// Those that are shown, each with its column.
    fn entries(self, group: &'p [&'p Table<'p>]) -> impl Iterator<Item = (usize, &'p Entry<'p>)> {
        let rows = group.iter().flat_map(move |table| self.rows(table));
        let cells = rows.flat_map(|row| row.cells.iter().enumerate());
        cells.flat_map(|(column, cell)| cell.iter().map(move |entry| (column, entry)))
    }

    /// The rulesets' own tables that the cells name. `defined` has the last printing of each, by column.
    fn definitions(
        self,
        group: &[&Table<'_>],
        defined: &mut Vec<(usize, Definition)>,
    ) -> Vec<Printed> {
        let mut named = Vec::new();
        for (column, entry) in self.entries(group) {
            let written = entry.written.iter().flatten();
            let prices = entry.new_price.iter().flat_map(Expr::expressions);
            for part in written.flat_map(Condition::expressions).chain(prices) {
                named.extend(part.definition().map(|own| (column, own.clone())));
            }
        }
        let mut named = distinct(named);
        named.retain(|own| !defined.contains(own));
        for (column, new) in &named {
            defined.retain(|(own, old)| own != column || old.name != new.name);
        }
        defined.extend(named.iter().cloned());
        let frame = |own: &Definition| {
            let labels = own.rows.iter().map(|row| match &row.when[..] {
                [] => "otherwise".to_owned(),
                when => line::all_of(self.schema, when),
            });
            (own.name.replace('_', " "), Vec::from_iter(labels))
        };
        let table = |shape: (String, Vec<String>)| {
            let alike = Vec::from_iter(named.iter().filter(|(_, own)| frame(own) == shape));
            let row = |(index, label): (usize, &String)| {
                let value = |column| {
                    let (_, own) = alike.iter().find(|(own, _)| *own == column)?;
                    Some(self.value(column, own, &own.rows[index].value))
                };
                let cells = Vec::from_iter((0..self.tables.versions.len()).map(value));
                let differs = distinct(cells.iter().flatten()).len() > 1;
                let cells = cells.into_iter().map(Option::unwrap_or_default);
                (label.clone(), cells.collect(), differs)
            };
            let kind = group[0].kind;
            let order = name(self.schema, kind, kind.unusual, Phrase::One);
            let name = match kind.unusual {
                FactSet::EMPTY => format!("“{}”", capitalized(&shape.0)),
                _ => format!("For {order}, “{}”", shape.0),
            };
            Printed {
                title: format!("{name} is the first of these that applies."),
                corner: String::new(),
                rows: shape.1.iter().enumerate().map(row).collect(),
                notes: Vec::new(),
                columns: distinct(alike.iter().map(|(column, _)| *column)),
                undetermined: undetermined(group),
            }
        };
        let shapes = distinct(named.iter().map(|(_, own)| frame(own)));
        shapes.into_iter().map(table).collect()
    }

    /// A table's figure is in dollars only where the rules use it so.
    fn value(self, column: usize, definition: &Definition, value: &Expr) -> String {
        let version = &self.tables.history.versions[self.tables.versions[column]];
        let is_bare = !version.is_in_dollars(self.schema, &definition.name);
        match (value.literal(), self.schema.find("price")) {
            (Some(own), _) if is_bare => own.text.clone(),
            (_, Some(price)) => line::as_written(self.schema, price, value),
            _ => String::new(),
        }
    }
}
