//! Where each of any number of versions draws its line, for each kind of order, by ranges of the quote.

mod contrast;
mod draw;
mod kinds;
mod rows;
mod scope;
mod table;
mod topic;

pub use table::{Column, Coverage, Entry, Kind, Row, Shift, Span, Table, Tables};

use std::cmp::Reverse;

use super::solver::{Cube, Domain, Space, keep_needed};
use crate::condition::{Linear, Node};
use crate::error::Result;
use crate::evaluate::{Engine, Program};
use crate::fact::{Amount, Fact, ValueSet};
use crate::history::VersionId;
use crate::ruleset::Basis;
use draw::Sheet;
use kinds::Rules;
use scope::Scope;

pub fn tables<'a>(engine: &'a Engine, versions: &[VersionId], basis: Basis) -> Result<Tables<'a>> {
    let history = &engine.history;
    let program = |id: &VersionId| engine.program(*id, basis).as_ref();
    let programs = Vec::from_iter(versions.iter().map(program));
    let mut domain = Domain::among(history, versions);

    // Held at its default, the exchange's own offer would be printed as the national one.
    let is_fixed = |fact: &&Fact| fact.default_from.is_none();
    let fixed = history.schema.within(domain.held).filter(is_fixed);
    domain.held = fixed.map(|fact| fact.mask).collect();
    let tables = Space::search(&history.schema, &domain, |space| {
        let entries = |own: &&Program| kinds::entries(space, history, own);
        let rules = Vec::from_iter(programs.iter().map(entries));
        let mut tables = Vec::new();
        for (base, left) in kinds::ordinary(space, &rules, Kind::default()) {
            let mut sheets: Vec<Sheet<'_, 'a>> = Vec::new();
            let unusual = kinds::unusual(space, &left, base)?;
            for kind in [base].into_iter().chain(unusual) {
                let mut sheet = Sheet::new(space, history, &programs, kind, &left);
                let plainer = sheets.iter().filter(|other| kind.narrows(other.kind));
                sheet.draw(&Vec::from_iter(plainer))?;
                sheets.push(sheet);
                space.budget.check()?;
            }
            tables.extend(sheets.into_iter().flat_map(|sheet| sheet.tables));
        }
        keep_needed(&mut tables, |table, others| {
            let mut others = others.iter();
            !others.any(|other| table.echoes(other) || table.repeats(other))
        });
        let mut tables = shared(space, tables);
        for table in &mut tables {
            complete(space, &rules, table);
        }
        Ok(tables)
    })?;
    Ok(Tables {
        history,
        versions: versions.to_vec(),
        held: domain.held,
        tables,
    })
}

/// One table for the kinds that are treated alike, in the order in which they are read.
fn shared<'a>(space: &Space<'_>, mut tables: Vec<Table<'a>>) -> Vec<Table<'a>> {
    let schema = space.schema;
    // The last fact to be split is the first to be joined again.
    for fact in schema.facts.iter().rev().chain(&schema.facts) {
        let mut kept: Vec<Table<'a>> = Vec::new();
        for table in tables {
            let is_sibling = |other: &&mut Table<'a>| {
                let apart = other.kind.forbidden.unshared(table.kind.forbidden);
                other.kind.unusual == table.kind.unusual
                    && !apart.is_empty()
                    && fact.mask.values().includes(apart)
                    && other.is_like(&table)
            };
            match kept.iter_mut().find(is_sibling) {
                Some(other) => other.take_in(table),
                None => kept.push(table),
            }
        }
        tables = kept;
    }
    tables.sort_by_key(|table| {
        let Kind { unusual, forbidden } = table.kind;
        let is_missing = |fact: &Fact| fact.is_number() && forbidden.meets(fact.number_bit);
        let lacks = schema.facts.iter().any(is_missing);
        let subject = table.subject.map_or(usize::MAX, |id| id.index());
        let facts_set = schema.within(unusual).count();
        (facts_set, unusual, lacks, subject, Reverse(table.effect))
    });
    tables
}

/// Adds what a program needs to decide an order from the table alone.
fn complete<'a>(space: &Space<'_>, rules: &Rules<'a>, table: &mut Table<'a>) {
    let schema = space.schema;
    let whole = Scope::of(space, table.kind);
    let ruled_out = whole.cube.forbidden;
    let rules = kinds::rules_without(space, rules, ruled_out);
    for row in &mut table.rows {
        let scope = table.axis.map_or(whole.clone(), |id| {
            let axis = &schema.facts[id];
            let units = |end: Option<Amount>, last| end.map_or(last, |end| axis.in_units(end));
            let (least, most) = axis.bounds();
            let least = units(row.span.least, least);
            whole.between(axis, least, units(row.span.most, most))
        });
        let within = |entry: &Entry<'a>| {
            let mut own = entry.narrowed(scope.simplify(&entry.when));
            let resolved = |price| scope.resolve(&whole.resolve(&price));
            own.new_price = own.new_price.map(resolved);
            Some(own).filter(|own| own.when != Node::FALSE)
        };
        let acting = |own: &Vec<_>| scope.acting(own).iter().filter_map(within).collect();
        row.entries = rules.iter().map(acting).collect();
    }
    let reads = ValueSet::from_iter(rules.iter().flatten().map(|own| own.when.reads()));
    let is_number = |fact: &&Fact| fact.mask.except(ruled_out) == fact.number_bit;
    let numbers = schema.within(reads).filter(is_number);
    let numbers: ValueSet = numbers.map(|fact| fact.mask.values()).collect();
    let is_lacking = |fact: &&Fact| fact.is_number() && ruled_out.meets(fact.number_bit);
    let lacking = schema.facts.iter().filter(is_lacking);
    let pairs = lacking.filter_map(|fact| Some(&schema.facts[fact.zero_pair?]));
    let is_plain = |fact: &&Fact| !fact.has_default() && fact.is_number();
    let above_zero = |fact: &Fact, strict| {
        Node::inequality(Linear::new([(fact, Amount::ONE)], Amount::ZERO), strict)
    };
    // With a zero on both sides the quote is empty, and the bid is missing too.
    let mut bounds = Vec::from_iter(pairs.filter(is_plain).map(|fact| above_zero(fact, true)));
    // A number with a default is free only in a table that names it.
    let defaulted = schema.within(schema.having_defaults(numbers.of(!table.kind.unusual)));
    bounds.extend(defaulted.map(|fact| above_zero(fact, false)));
    let assumptions = space.domain.assumptions.iter();
    let assumed = assumptions.map(|own| whole.settle(&own.node));
    bounds.extend(assumed.filter(|node| numbers.includes(node.reads()) && *node != Node::FALSE));
    let never_none = (schema.none_bits & ruled_out & numbers).of(!schema.having_defaults(numbers));
    table.when = space.conditions(&Cube::forbidding(table.kind.forbidden | never_none));
    table.when.extend(Node::all(bounds).conditions(schema));
}
