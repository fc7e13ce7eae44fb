//! Tries other values of one fact within a row, so that the query needs no join and no shuffle.

use super::arithmetic::sides;
use super::facts::{Facts, Word};
use super::logic::{FALSE, NULL, all, any, is, not};
use super::ruling::Ruling;
use crate::condition::Node;
use crate::error::{Error, Result};
use crate::evaluate::{Turn, turns};
use crate::fact::{Fact, Kind};
use crate::setting::Setting;

const VALUE: &str = "rb_tried";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trial {
    /// The fact alone changes, as for `assumed`.
    Alone,
    /// The order is completed anew, as if the fact had been given.
    AsGiven,
}

/// Whether `test` holds for some value of the fact that a real order could have.
pub fn for_some_value(
    ruling: &Ruling<'_>,
    fact: &Fact,
    trial: Trial,
    test: impl Fn(&Facts) -> String,
) -> Result<String> {
    let dialect = ruling.row.table.dialect;
    let mut tries = Vec::new();
    if !fact.words.is_empty() {
        let words = fact.words.iter().map(|(word, _)| dialect.text(word));
        tries.push((dialect.array(words), Word::Column(VALUE.to_owned()), NULL));
    }
    if fact.is_number() {
        let values = breakpoints(ruling, fact, trial)?;
        tries.push((values, Word::Fixed(fact.number_bit), VALUE));
    }
    let mut found = Vec::new();
    for (values, word, number) in tries {
        let facts = facts_with(ruling, fact, trial, word, number);
        let test = all([is_real(ruling, fact, trial, &facts), test(&facts)]);
        found.extend((test != FALSE).then(|| dialect.exists(&values, VALUE, &test)));
    }
    Ok(any(found))
}

fn facts_with(ruling: &Ruling<'_>, fact: &Fact, trial: Trial, word: Word, number: &str) -> Facts {
    let row = ruling.row;
    let mut changed = match trial {
        Trial::Alone => row.facts.clone(),
        Trial::AsGiven => row.given.clone(),
    };
    changed.words[fact.id] = word;
    changed.numbers[fact.id] = number.to_owned();
    if trial == Trial::Alone {
        return changed;
    }
    // What stays as it was keeps its column.
    let before = row.completion.of(&row.given);
    let mut after = row.completion.of(&changed);
    for id in row.table.schema.facts.indices() {
        if before.words[id] == after.words[id] {
            after.words[id] = row.facts.words[id].clone();
        }
        if before.numbers[id] == after.numbers[id] {
            after.numbers[id].clone_from(&row.facts.numbers[id]);
        }
    }
    after
}

fn is_real(ruling: &Ruling<'_>, fact: &Fact, trial: Trial, facts: &Facts) -> String {
    ruling.by_version(|program| {
        let assumptions = ruling.history.assumptions_of(program.version).into_iter();
        all(assumptions.map(|assumption| {
            let fails = |facts| is(&ruling.condition(&assumption.node, facts), FALSE);
            let [was_broken, is_broken] = [&ruling.row.facts, facts].map(fails);
            match trial {
                Trial::Alone if assumption.node.reads().meets(fact.mask) => not(&is_broken),
                Trial::AsGiven if was_broken != is_broken => any([was_broken, not(&is_broken)]),
                _ => not(FALSE),
            }
        }))
    })
}

/// The values that the evaluator would try. A division finds where to look, and each test there is exact.
fn breakpoints(ruling: &Ruling<'_>, fact: &Fact, trial: Trial) -> Result<String> {
    let table = ruling.row.table;

    let schema = table.schema;
    let dialect = table.dialect;
    let mut nodes = Vec::from_iter(ruling.clauses.iter().map(|own| own.rule.node.clone()));
    for program in &ruling.programs {
        let assumptions = ruling.history.assumptions_of(program.version);
        nodes.extend(assumptions.iter().map(|own| own.node.clone()));
    }
    let is_copy = |copy: &&Fact| trial == Trial::AsGiven && copy.default_from == Some(fact.id);
    for copy in schema.facts.iter().filter(is_copy) {
        let rewrite = |node: &Node| node.substituted(schema, &[(copy.id, fact.id)]);
        nodes.extend(Vec::from_iter(nodes.iter().map(rewrite)));
    }
    let (turns, cycle) =
        turns(fact, nodes.iter().flat_map(Node::inequalities)).ok_or_else(|| {
            Error::new(format!(
                "the rules round `{}` to so large a step that a query cannot try its other values",
                fact.name
            ))
            .with_help("leave out `assumed` and `finding`")
            .at_setting(Setting::named("result-columns"))
        })?;
    let mut zeroed = ruling.row.facts.numbers.clone();
    zeroed[fact.id] = "0".to_owned();
    // A limit of no contracts would explain anything.
    let is_limit = trial == Trial::AsGiven && fact.kind == Kind::Contracts;
    let least = fact.least_units().max(is_limit.into());
    let most = fact.bounds().1;
    let within = |units: &str| format!("greatest(least({units}, {most}), {least})");
    let mut places = vec![least.to_string(), most.to_string()];
    for Turn { sum, rise, .. } in &turns {
        let mut reads = schema.within(sum.number_bits());
        if reads.all(|read| zeroed[read.id] != NULL) {
            let [added, subtracted] = sides(&zeroed, sum);
            let rest = format!("CAST({subtracted} - ({added}) AS DOUBLE)");
            places.push(format!("round({rest} / {rise}e-16)"));
        }
    }
    let width = turns.iter().map(|turn| turn.doubt).max().unwrap_or(0) + cycle;
    let centre = format!("CAST({} AS BIGINT)", within("rb_place"));
    let end = |sign| within(&format!("{centre} {sign} {width}"));
    let around = dialect.integers(&end("-"), &end("+"));
    let units = dialect.mapped(&dialect.array(places), "rb_place", &around);
    let unit = fact.unit().text(fact.places());
    let value = format!("CAST(rb_units * {unit} AS {})", table.decimal);
    Ok(dialect.mapped(&format!("flatten({units})"), "rb_units", &value))
}
