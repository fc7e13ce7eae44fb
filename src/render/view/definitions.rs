//! Definitions and tables, alone and side by side.

use indexmap::IndexMap;
use serde::Serialize;
use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::{Comparison, Terms};
use crate::analysis::{Pair, Which};
use crate::condition::{Definition, Printer, Style};
use crate::fact::{Order, Schema};
use crate::history::Version;
use crate::render::{Block, Document};
use crate::wording::under;

/// With thresholds as their values.
#[derive(Clone, PartialEq, Serialize)]
pub struct PrintedRow {
    when: Vec<String>,
    is: String,
}

impl PrintedRow {
    fn orders(&self) -> String {
        match &self.when[..] {
            [] => "otherwise".to_owned(),
            parts => parts.join(", "),
        }
    }
}

/// The definitions that the version's provisions use, by name.
pub fn of<'a>(
    schema: &Schema,
    version: &'a Version,
    terms: Terms<'_>,
) -> IndexMap<&'a str, Vec<PrintedRow>> {
    let no_facts = Order::default();
    let printer = match terms {
        Terms::Code => Printer::new(schema, Style::Arithmetic(&no_facts)),
        Terms::Plain(_) => Printer::new(schema, Style::Prose),
    };
    let condition = |part| printer.condition(part);
    let printed = |definition: &'a Definition| {
        let values = match version.is_in_dollars(schema, &definition.name) {
            true => printer.in_dollars(),
            false => printer,
        };
        let rows = definition.rows.iter().map(|row| PrintedRow {
            when: row.when.iter().map(condition).collect(),
            is: values.expression(&row.value),
        });
        (definition.name.as_str(), rows.collect())
    };
    version.used_definitions().map(printed).collect()
}

pub fn add(document: &mut Document, definitions: &IndexMap<&str, Vec<PrintedRow>>) {
    let blocks = definitions.iter().flat_map(|(name, rows)| match &rows[..] {
        [only] => vec![Block::Paragraph(format!("`{name}` is `{}`.", only.is))],
        _ => {
            let rows = rows.iter().map(|row| vec![row.orders(), row.is.clone()]);
            table(name, &["When", name], rows)
        }
    });
    document.section("Definitions", blocks);
}

fn table(name: &str, header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Vec<Block> {
    let lead = format!("`{name}` is a table. The first row that holds gives the value:");
    vec![Block::Paragraph(lead), Block::table(header, rows)]
}

impl<'a> Comparison<'a> {
    /// The definitions in use that read differently. A side that does not use one has no rows.
    pub(super) fn definitions(self) -> IndexMap<&'a str, Pair<Vec<PrintedRow>>> {
        let mut both = IndexMap::<&str, Pair<Vec<PrintedRow>>>::new();
        for side in Which::BOTH {
            for (name, rows) in of(self.schema, self.diff.version(side), Terms::Code) {
                both.entry(name).or_default()[side] = rows;
            }
        }
        for side in Which::BOTH {
            for (name, literal) in self.diff.version(side).used_thresholds() {
                if let Some(sides) = both.get_mut(name) {
                    let is = literal.text.clone();
                    let when = Vec::new();
                    sides[side] = vec![PrintedRow { when, is }];
                }
            }
        }
        both.retain(|_, rows| rows.before != rows.after);
        both
    }

    pub(super) fn add_definitions(self, document: &mut Document) {
        let [from, to] = self.names();
        let under = under(self.diff);
        let blocks = self.definitions().into_iter().flat_map(|(name, sides)| {
            if sides.iter().any(|rows| rows.len() > 1) {
                return table(name, &["When", from, to, "Differs"], side_by_side(&sides));
            }
            let [old, new] = sides.both().map(|rows| match rows.first() {
                Some(row) => format!("`{}`", row.is),
                None => "not used".to_owned(),
            });
            let sentence = format!("`{name}` is {old} {under} {from}, and {new} {under} {to}.");
            vec![Block::Paragraph(sentence)]
        });
        document.section("Definitions that differ", blocks);
    }
}

/// Rows with the same conditions share a line, and each side keeps its order.
fn side_by_side(sides: &Pair<Vec<PrintedRow>>) -> Vec<Vec<String>> {
    let [old, new] = sides.as_ref().both();
    let old_orders = Vec::from_iter(old.iter().map(PrintedRow::orders));
    let new_orders = Vec::from_iter(new.iter().map(PrintedRow::orders));
    let mut pairs = Vec::new();
    for step in capture_diff_slices(Algorithm::Myers, &old_orders, &new_orders) {
        let before = old[step.old_range()].iter().map(Some);
        let after = new[step.new_range()].iter().map(Some);
        if step.tag() == DiffTag::Equal {
            pairs.extend(before.zip(after));
        } else {
            pairs.extend(before.map(|row| (row, None)));
            pairs.extend(after.map(|row| (None, row)));
        }
    }
    let line = |(old, new): (Option<&PrintedRow>, Option<&PrintedRow>)| {
        let orders = old.or(new).map(PrintedRow::orders).unwrap_or_default();
        let value = |row: Option<&PrintedRow>, all: &[String]| match row {
            Some(row) => row.is.clone(),
            None if all.contains(&orders) => "in another place".to_owned(),
            None => "no such row".to_owned(),
        };
        let values = [value(old, &old_orders), value(new, &new_orders)];
        let mark = if old == new { "" } else { "yes" };
        [&[orders][..], &values, &[mark.to_owned()]].concat()
    };
    pairs.into_iter().map(line).collect()
}
