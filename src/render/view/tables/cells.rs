//! What a table's title and cells say.

use super::names::Name;
use crate::analysis::tables::{Coverage, Entry, Row, Table, Tables};
use crate::condition::{Condition, Expr, Relation};
use crate::fact::{Fact, FactSet, Schema};
use crate::history::{Provision, cite_order};
use crate::list::distinct;
use crate::ruleset::Outcome;
use crate::wording::{line, rules};
use crate::words::{capitalized, listed, with_article};

/// One entry in words.
pub(super) struct Said {
    line: Option<(Relation, String)>,
    /// Its other conditions, or nothing.
    provided: String,
    effect: Outcome,
    new_price: Option<String>,
    is_contradicted: bool,
    /// Where it asks only for a wide quote.
    width: Option<String>,
}

impl Said {
    /// Alternatives that are not one line are said one by one.
    fn each(schema: &Schema, subject: Option<&Fact>, entry: &Entry<'_>) -> Vec<Self> {
        let parts = entry
            .written
            .clone()
            .unwrap_or_else(|| entry.when.conditions(schema));
        let whole = Self::of(schema, subject, entry, &parts);
        match &parts[..] {
            [Condition::Or(options)] if whole.line.is_none() => {
                let option = |own: &Condition| {
                    let parts = Vec::from_iter(own.conjuncts().into_iter().cloned());
                    Self::of(schema, subject, entry, &parts)
                };
                options.iter().map(option).collect()
            }
            _ => vec![whole],
        }
    }

    pub fn of(
        schema: &Schema,
        subject: Option<&Fact>,
        entry: &Entry<'_>,
        parts: &[Condition],
    ) -> Self {
        let line_of = |part: &Condition| line::line(schema, subject?, part);
        let (bounds, others): (Vec<_>, Vec<_>) = parts
            .iter()
            .cloned()
            .partition(|part| line_of(part).is_some());
        let line = line_of(&Condition::all_of(bounds));
        let price = entry.new_price.as_ref().zip(schema.find("price"));
        Self {
            provided: line::all_of(schema, if line.is_some() { &others } else { parts }),
            line,
            effect: entry.effect(),
            new_price: price.map(|(price, of)| match price {
                Expr::Fact(fact) if subject.is_none() => schema.facts[*fact].label().to_owned(),
                _ => line::amount(schema, of, price),
            }),
            width: line::how_wide(schema, &entry.when).filter(|_| entry.written.is_none()),
            is_contradicted: entry.level.outcome() == Outcome::Ambiguous,
        }
    }

    /// What follows the line or the outcome.
    pub fn sequel(&self, price_lead: Option<&str>) -> String {
        let price = self
            .new_price
            .iter()
            .zip(price_lead)
            .map(|(price, lead)| format!("{lead}{price}"));
        price
            .chain(
                self.is_contradicted
                    .then(|| ", but also accepted".to_owned()),
            )
            .collect()
    }
}

/// The words of one table, in which what all cells share is said in the title.
pub(super) struct Wording<'t> {
    schema: &'t Schema,
    table: &'t Table<'t>,
    relation: Option<Relation>,
    has_lines: bool,
    converts_to_line: bool,
    is_width: bool,
    /// Whether the cells do different things to an order, so that each must say which.
    is_mixed: bool,
}

impl<'t> Wording<'t> {
    pub fn of(schema: &'t Schema, table: &'t Table<'t>) -> Self {
        let subject = table.subject.map(|id| &schema.facts[id]);
        let entries = table.rows.iter().flat_map(|row| row.cells.iter().flatten());
        let all = Vec::from_iter(entries.flat_map(|entry| Said::each(schema, subject, entry)));
        let partial = all
            .iter()
            .filter(|said| said.line.is_some() || !said.provided.is_empty());
        let relations = distinct(partial.map(|said| said.line.as_ref().map(|line| line.0)));
        let is_to_line = |said: &Said| {
            said.line
                .as_ref()
                .is_some_and(|(_, line)| said.new_price.as_ref() == Some(line))
        };
        let is_mixed = table.effects().len() > 1;
        Self {
            schema,
            table,
            is_mixed,
            relation: match relations[..] {
                [only] if !is_mixed => only,
                _ => None,
            },
            is_width: !all.is_empty() && all.iter().all(|said| said.width.is_some()),
            has_lines: relations.iter().any(Option::is_some),
            converts_to_line: subject.is_some_and(|fact| fact.name == "price")
                && all.iter().all(is_to_line),
        }
    }

    /// A sentence without its full stop.
    pub fn title(&self) -> String {
        let name = Name::of(self.schema, self.table.kind, !FactSet::EMPTY);
        let order = with_article(&name.phrase(""));
        let order = if order.contains(" when ") {
            order.replacen(" when ", ", when ", 1) + ","
        } else {
            order
        };
        let effect = effects(self.table);
        if self.is_width {
            return capitalized(&format!("{order} is {effect} when the quote is this wide"));
        }
        let subject = self.table.subject.map(|id| &self.schema.facts[id]);
        let Some(subject) = subject.filter(|_| self.has_lines) else {
            return format!("When {order} is {effect}");
        };
        let label = subject.label();
        let sentence = match (self.relation.map(line::relation), subject.name.as_str()) {
            (Some(relation), _) if self.converts_to_line => {
                format!("{order} is repriced to this price, if it is {relation} it")
            }
            (None, _) if self.converts_to_line => {
                format!("{order} is repriced to the line, if it is beyond it")
            }
            (Some(relation), own @ ("price" | "quantity")) => {
                format!("{order} is {effect} {relation} this {own}")
            }
            (None, "price") => format!("{order} is {effect} at these prices"),
            (Some(relation), _) => {
                format!("{order} is {effect} if {label} is {relation} this figure")
            }
            (None, _) => format!("{order} is {effect} if {label} is as follows"),
        };
        capitalized(&sentence)
    }

    /// Labels the only row of a table that has no ranges.
    pub fn measure(&self) -> String {
        match self.table.subject {
            _ if self.is_width => "Width".to_owned(),
            Some(id) if self.has_lines => {
                capitalized(&self.schema.facts[id].title().replace('_', " "))
            }
            _ => capitalized(&effects(self.table)),
        }
    }

    pub fn cell(&self, tables: &Tables<'_>, row: &Row<'_>, column: usize) -> String {
        let subject = self.table.subject.map(|id| &self.schema.facts[id]);
        let words = |said: Said| {
            let line = said
                .line
                .as_ref()
                .map(|(relation, line)| match self.relation {
                    Some(_) => line.clone(),
                    None => format!("{} {line}", line::relation(*relation)),
                });
            let text = match (line, said.provided.as_str()) {
                _ if self.is_width => said.width.clone().unwrap_or_default(),
                (Some(line), "") => line,
                (Some(line), provided) => format!("{line}, if {provided}"),
                (None, "") => "always".to_owned(),
                (None, provided) => format!("if {provided}"),
            };
            let effect = said.effect.participle();
            let text = match self.is_mixed {
                false => text,
                true if self.is_width => format!("{effect} if {text}"),
                true if text == "always" => format!("always {effect}"),
                true => format!("{effect} {text}"),
            };
            text + &said.sequel((!self.converts_to_line).then_some(", repriced to "))
        };
        let coverage = self.table.columns[column].coverage;
        match &row.cells[column][..] {
            entries @ [_, ..] if coverage != Coverage::Unread => {
                let each = entries
                    .iter()
                    .flat_map(|entry| Said::each(self.schema, subject, entry));
                let is_ranked = entries.iter().any(|own| {
                    (own.level, &own.new_price) != (entries[0].level, &entries[0].new_price)
                });
                Vec::from_iter(each.map(words)).join(if is_ranked { "; else " } else { "; or " })
            }
            _ => absent(tables, self.table, coverage).to_owned(),
        }
    }
}

/// "rejected", "rejected or cancelled".
pub(super) fn effects(table: &Table<'_>) -> String {
    let each = table.effects().into_iter().map(Outcome::participle);
    listed(&Vec::from_iter(each), "or")
}

pub(super) fn absent(tables: &Tables<'_>, table: &Table<'_>, coverage: Coverage) -> &'static str {
    match coverage {
        Coverage::Within => "never",
        Coverage::Outside => "outside the rule",
        Coverage::NoRule if table.effect == Outcome::Undetermined => "outside the rules",
        Coverage::NoRule if tables.is_across_exchanges() => "no rule modelled",
        Coverage::NoRule => "no such rule",
        Coverage::Unread => "not compared",
    }
}

pub(super) fn cites<'p>(provisions: impl IntoIterator<Item = &'p &'p Provision>) -> Vec<String> {
    let mut cites = distinct(provisions.into_iter().map(|own| own.cite.clone()));
    cites.sort_by(|left, right| cite_order(left, right));
    cites
}

/// Of too many citations, the first few, and those that `matter` if any do.
fn abridged(all: &[String], matter: &[String]) -> Vec<String> {
    const MOST: usize = 6;
    let mut kept = all.to_vec();
    if all.len() > MOST {
        if all.iter().any(|cite| matter.contains(cite)) {
            kept.retain(|cite| matter.contains(cite));
        }
        kept.truncate(MOST - 2);
        kept.push(format!("{} others", all.len() - kept.len()));
    }
    kept
}

/// Of an amended rule's citations, those in use and those that gave way to a new one.
fn renumbered(tables: &Tables<'_>, old: &[String], new: &[String]) -> (Vec<String>, Vec<String>) {
    let [before, after] = [0, 1].map(|column| &tables.history.versions[tables.versions[column]]);
    let successor = |own: &Provision| after.provisions.iter().find(|later| later.id == own.id);
    let mut gone = Vec::from_iter(&before.provisions);
    gone.retain(|own| old.contains(&own.cite) && !new.contains(&own.cite));
    gone.retain(|own| successor(own).is_none_or(|later| later.cite != own.cite));
    // Nothing takes the place of an exemption that is only repealed.
    let is_replaced = new.iter().any(|cite| !old.contains(cite))
        && gone
            .iter()
            .any(|own| own.effect().is_some() || successor(own).is_some());
    let former = if is_replaced {
        cites(&gone)
    } else {
        Vec::new()
    };
    let mut current = distinct([old, new].concat());
    current.retain(|cite| !former.contains(cite));
    current.sort_by(|left, right| cite_order(left, right));
    (current, former)
}

/// "Rule 2, formerly 1", "Rule 1 on both", "ONE: Rule 1; TWO: Rule 2". Empty if no version has any.
pub(super) fn sources(
    tables: &Tables<'_>,
    heads: &[String],
    each: &[Vec<String>],
    matter: &[String],
) -> String {
    let rules = |cites: &[String]| rules(&abridged(cites, matter));
    let is_amended = || {
        let mut earlier = tables.history.ancestry(tables.versions[1]);
        earlier.any(|id| id == tables.versions[0])
    };
    let groups = distinct(each.iter().filter(|own| !own.is_empty()));
    match (each, &groups[..]) {
        ([one, other], [only]) if one == other && tables.is_across_exchanges() => {
            format!("{} on both", rules(only))
        }
        (_, [only]) if !tables.is_across_exchanges() => rules(only),
        ([_, _], [old, new]) if is_amended() => match renumbered(tables, old, new) {
            (current, former) if former.is_empty() => rules(&current),
            (current, former) => format!(
                "{}, formerly {}",
                rules(&current),
                listed(&abridged(&former, matter), "and")
            ),
        },
        _ => {
            let group = |cites: &&Vec<String>| {
                let owners = heads.iter().zip(each).filter(|(_, own)| own == cites);
                format!(
                    "{}: {}",
                    listed(&Vec::from_iter(owners.map(|(head, _)| head)), "and"),
                    rules(cites)
                )
            };
            Vec::from_iter(groups.iter().map(group)).join("; ")
        }
    }
}
