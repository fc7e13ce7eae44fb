//! Tables as JSON and the library have them.

use serde::Serialize;

use super::Shown;
use super::cells::Wording;
use crate::analysis::tables::{Entry, Row, Table, Tables};
use crate::condition::{Node, Printer, Style};
use crate::fact::Order;
use crate::render::view::conditions;
use crate::ruleset::Outcome;

/// Where each version draws a line for one kind of order. Every `when` is a list of conditions that must all hold.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TableData {
    /// What the table shows, in a sentence.
    pub title: String,
    /// The kind of order. A fact that neither this nor a row names is at its default.
    pub when: Vec<String>,
    /// The ranges in which no version's line changes its form.
    pub rows: Vec<RowData>,
}

/// One range of the quote in a table.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RowData {
    /// The range.
    pub when: Vec<String>,
    /// Whether the table's rules give some order in the range different outcomes, or different new prices.
    pub differs: bool,
    /// For each version, all that can act on these orders. The first entry that an order meets gives its outcome, and
    /// an order that meets none is accepted.
    pub cells: Vec<Vec<EntryData>>,
    /// Each version's line as the table prints it.
    pub lines: Vec<String>,
}

/// Some orders in a table's cell, and their outcome.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct EntryData {
    /// What becomes of the orders.
    pub outcome: Outcome,
    /// The orders, over facts and figures alone.
    pub when: Vec<String>,
    /// The paragraphs that say so.
    pub cites: Vec<String>,
    /// The price of a converted order, in the ruleset language. A table that the row does not settle keeps its name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub new_price: Option<String>,
}

/// With `Shown::All` every table, and else those that have a differing row. Each has all its rows.
pub fn data(tables: &Tables<'_>, shown: Shown) -> Vec<TableData> {
    let schema = &tables.history.schema;
    let no_facts = Order::default();
    let figures = Printer::new(schema, Style::Arithmetic(&no_facts));
    let written = |node: &Node| conditions(schema, &node.conditions(schema));
    let entry = |own: &Entry<'_>| EntryData {
        outcome: own.level.outcome(),
        when: written(&own.when),
        cites: vec![own.provision.cite.clone()],
        new_price: own.new_price.as_ref().map(|own| figures.expression(own)),
    };
    let cell = |entries: &Vec<Entry<'_>>| entries.iter().map(entry).collect();
    let table = |table: &Table<'_>| {
        let wording = Wording::of(schema, table);
        let row = |row: &Row<'_>| {
            let span = table.axis.map(|id| row.span.node(&schema.facts[id]));
            let line = |column| wording.cell(tables, row, column);
            RowData {
                when: span.as_ref().map_or(Vec::new(), written),
                differs: row.differs,
                cells: row.entries.iter().map(cell).collect(),
                lines: (0..row.cells.len()).map(line).collect(),
            }
        };
        TableData {
            title: wording.title(),
            when: conditions(schema, &table.when),
            rows: table.rows.iter().map(row).collect(),
        }
    };
    let chosen = tables.tables.iter().filter(|own| shown.has(own));
    chosen.map(table).collect()
}
