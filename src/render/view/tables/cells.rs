//! What a table's title and cells say.

use super::names::{Phrase, name};
use crate::analysis::tables::{Coverage, Entry, Row, Table, Tables};
use crate::condition::{Condition, Expr, Relation};
use crate::fact::{Fact, FactSet, Schema};
use crate::history::{Provision, cite_order};
use crate::list::distinct;
use crate::ruleset::Outcome;
use crate::wording::{line, rules};
use crate::words::{capitalized, listed};

/// One entry in words.
struct Said {
    line: Option<(Relation, String)>,
    /// Its other conditions, or nothing.
    provided: String,
    new_price: Option<String>,
    /// Where it asks only for a wide quote.
    width: Option<String>,
}

impl Said {
    /// Alternatives that are not one line are said one by one.
    fn each(schema: &Schema, subject: Option<&Fact>, entry: &Entry<'_>) -> Vec<Self> {
        let line_of = |part: &Condition| line::line(schema, subject?, part);
        let price = entry.new_price.as_ref().zip(schema.find("price"));
        let said = |parts: Vec<&Condition>| {
            let parts = Vec::from_iter(parts.into_iter().cloned());
            let is_bound = |part: &Condition| line_of(part).is_some();
            let (bounds, others): (Vec<_>, Vec<_>) = parts.iter().cloned().partition(is_bound);
            let line = line_of(&Condition::all_of(bounds));
            Self {
                provided: line::all_of(schema, if line.is_some() { &others } else { &parts }),
                line,
                new_price: price.map(|(price, of)| new_price(schema, of, price, subject)),
                width: line::how_wide(schema, &entry.when).filter(|_| entry.written.is_none()),
            }
        };
        let written = entry.written.clone();
        let parts = written.unwrap_or_else(|| entry.when.conditions(schema));
        let whole = said(parts.iter().collect());
        match &parts[..] {
            [Condition::Or(options)] if whole.line.is_none() => {
                options.iter().map(|own| said(own.conjuncts())).collect()
            }
            _ => vec![whole],
        }
    }
}

fn new_price(schema: &Schema, of: &Fact, price: &Expr, subject: Option<&Fact>) -> String {
    match price {
        Expr::Fact(fact) if subject.is_none() => schema.facts[*fact].label().to_owned(),
        _ => line::amount(schema, of, price),
    }
}

fn contradiction(entry: &Entry<'_>) -> &'static str {
    match entry.level.outcome() {
        Outcome::Ambiguous => ", but also accepted",
        _ => "",
    }
}

/// What an entry does, for a row that states its conditions: "converted to a limit price of $0.05".
pub(super) fn outcome(schema: &Schema, entry: &Entry<'_>) -> String {
    let price = entry.new_price.as_ref().zip(schema.find("price"));
    let at = price.map(|(price, of)| {
        format!(
            " to a limit price of {}",
            new_price(schema, of, price, None)
        )
    });
    entry.effect().participle().to_owned() + &at.unwrap_or_default() + contradiction(entry)
}

/// ", unless rejected", or nothing if there are no stronger entries.
pub(super) fn unless<'e>(stronger: impl IntoIterator<Item = &'e Entry<'e>>) -> String {
    let outcomes = distinct(stronger.into_iter().map(|own| own.effect().participle()));
    match &outcomes[..] {
        [] => String::new(),
        _ => format!(", unless {} first", listed(&outcomes, "or")),
    }
}

/// The words of one table, in which what all cells share is said in the title.
pub(super) struct Wording<'t> {
    schema: &'t Schema,
    table: &'t Table<'t>,
    subject: Option<&'t Fact>,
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
        let is_partial = |said: &&Said| said.line.is_some() || !said.provided.is_empty();
        let partial = all.iter().filter(is_partial);
        let relations = distinct(partial.map(|said| said.line.as_ref().map(|line| line.0)));
        let is_to_line = |said: &Said| {
            said.line.is_some() && said.line.as_ref().map(|line| &line.1) == said.new_price.as_ref()
        };
        let is_price = subject.is_some_and(|fact| fact.name == "price");
        let is_mixed = table.effects().len() > 1;
        let only = relations.first().copied().flatten();
        Self {
            schema,
            table,
            subject,
            is_mixed,
            relation: only.filter(|_| relations.len() == 1 && !is_mixed),
            is_width: !all.is_empty() && all.iter().all(|said| said.width.is_some()),
            has_lines: relations.iter().any(Option::is_some),
            converts_to_line: is_price && all.iter().all(is_to_line),
        }
    }

    /// A sentence without its full stop.
    pub fn title(&self) -> String {
        let kind = self.table.kind;
        let order = name(self.schema, kind, !FactSet::EMPTY, Phrase::Leading);
        let effect = effects(self.table);
        let Some(subject) = self.subject.filter(|_| self.has_lines || self.is_width) else {
            return format!("When {order} is {effect}");
        };
        let label = subject.label();
        let predicate = match (self.relation.map(line::relation), subject.name.as_str()) {
            _ if self.is_width => format!("{effect} when the quote is this wide"),
            (Some(relation), _) if self.converts_to_line => {
                format!("repriced to this price, if it is {relation} it")
            }
            _ if self.converts_to_line => "repriced to the line, if it is beyond it".to_owned(),
            (Some(relation), own @ ("price" | "quantity")) => {
                format!("{effect} {relation} this {own}")
            }
            (None, "price") => format!("{effect} at these prices"),
            (Some(relation), _) => format!("{effect} if {label} is {relation} this figure"),
            (None, _) => format!("{effect} if {label} is as follows"),
        };
        let stronger = self.table.columns.iter().flat_map(|own| &own.overriding);
        let unless = unless(stronger.filter(|_| !self.is_mixed));
        capitalized(&format!("{order} is {predicate}{unless}"))
    }

    /// Labels the only row of a table that has no ranges.
    pub fn measure(&self) -> String {
        match self.subject {
            _ if self.is_width => "Width".to_owned(),
            Some(fact) if self.has_lines => heading(fact),
            _ => capitalized(&effects(self.table)),
        }
    }

    /// The title makes the exception for a bare figure. A cell that states an outcome makes its own.
    fn words(&self, said: Said, entry: &Entry<'_>, stronger: &[Entry<'_>]) -> String {
        let effect = entry.effect().participle();
        let is_figure = !self.is_mixed && (said.line.is_some() || self.is_width);
        let stronger = stronger.iter().filter(|own| own.level > entry.level);
        let unless = unless(stronger.filter(|_| !is_figure));
        let line = said.line.map(|(relation, line)| match self.relation {
            Some(_) => line,
            None => format!("{} {line}", line::relation(relation)),
        });
        let lead = match self.is_mixed || !unless.is_empty() {
            true => format!("{effect} "),
            false => String::new(),
        };
        let width = said.width.filter(|_| self.is_width);
        let text = match (width, line, said.provided.as_str()) {
            (Some(width), ..) if is_figure => width,
            (Some(width), ..) => format!("{lead}if {width}"),
            (_, Some(line), "") => lead + &line,
            (_, Some(line), provided) => format!("{lead}{line}, if {provided}"),
            (_, None, "") if !unless.is_empty() => effect.to_owned(),
            (_, None, "") => format!("always {lead}").trim_end().to_owned(),
            (_, None, provided) => format!("{lead}if {provided}"),
        };
        let price = said.new_price.filter(|_| !self.converts_to_line);
        let price = price.map_or(String::new(), |price| format!(", repriced to {price}"));
        text + &price + contradiction(entry) + &unless
    }

    pub fn cell(&self, tables: &Tables<'_>, row: &Row<'_>, index: usize) -> String {
        let (entries, column) = (&row.cells[index], &self.table.columns[index]);
        if entries.is_empty() {
            return absent(tables, self.table, column.coverage).to_owned();
        }
        let mut each = Vec::new();
        for entry in entries {
            for said in Said::each(self.schema, self.subject, entry) {
                each.push(self.words(said, entry, &column.overriding));
            }
        }
        let is_ranked = distinct(entries.iter().map(|own| (own.level, &own.new_price))).len() > 1;
        each.join(if is_ranked { "; else " } else { "; or " })
    }
}

pub(super) fn heading(fact: &Fact) -> String {
    capitalized(&fact.title().replace('_', " "))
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
    let is_succeeded = |own: &&Provision| own.effect().is_some() || successor(own).is_some();
    let is_replaced = new.iter().any(|cite| !old.contains(cite)) && gone.iter().any(is_succeeded);
    let former = cites(gone.iter().filter(|_| is_replaced));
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
            (current, former) => {
                let former = listed(&abridged(&former, matter), "and");
                format!("{}, formerly {former}", rules(&current))
            }
        },
        _ => {
            let group = |cites: &&Vec<String>| {
                let owners = heads.iter().zip(each).filter(|(_, own)| own == cites);
                let owners = Vec::from_iter(owners.map(|(head, _)| head));
                format!("{}: {}", listed(&owners, "and"), rules(cites))
            };
            Vec::from_iter(groups.iter().map(group)).join("; ")
        }
    }
}
