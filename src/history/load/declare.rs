//! Declares the facts, and keeps each `assume` with the ruleset that makes it.

use indexmap::IndexMap;

use crate::condition::Scope;
use crate::error::Result;
use crate::fact::{ClockRule, Declaration, Kind, Schema};
use crate::history::{Assumption, History, LoadedRuleset, RulesetId, RulesetNotice};
use crate::list::distinct;
use crate::ruleset::{FactsFile, Ruleset};

use crate::yaml::Source;

/// A ruleset's own facts have first call on the limits.
pub fn declare_facts(history: &mut History) -> Result<()> {
    declare_in(history, Schema::default()).or_else(|_| declare_in(history, Schema::crowded()))
}

fn declare_in(history: &mut History, schema: Schema) -> Result<()> {
    (history.schema, history.assumptions, history.notices) = (schema, Vec::new(), Vec::new());
    let files = history.files.declarations.iter().map(Source::parse);
    let files: Vec<FactsFile> = files.collect::<Result<_>>()?;
    let is_taken = |filings: &[LoadedRuleset], name: &str| {
        let has = |ruleset: &Ruleset| {
            ruleset.facts.contains_key(name)
                || ruleset.names_set().iter().any(|(_, own)| *own == name)
        };
        files.iter().any(|file| file.facts.contains_key(name))
            || filings.iter().any(|filing| has(&filing.ruleset))
    };
    let declared = history.files.declarations.iter().zip(&files);
    let (built_in, own): (Vec<_>, Vec<_>) = declared.clone().partition(|(own, _)| own.embedded);
    let of_rulesets = history.rulesets.iter().map(|filing| &filing.ruleset.facts);
    let mut values = pooled_values(own.iter().map(|(_, file)| &file.facts).chain(of_rulesets));
    values.retain(|name, _| {
        built_in
            .iter()
            .all(|(_, file)| !file.facts.contains_key(name))
    });
    let schema = &mut history.schema;
    let assumptions = &mut history.assumptions;
    schema.pooled = values;
    for (source, FactsFile { facts, series }) in declared {
        let notices = declare(schema, assumptions, source, facts, None)?;
        history.notices.extend(notices);
        for (name, declared) in series {
            if !schema.is_crowded && !is_taken(&history.rulesets.raw, name) {
                let place = source.at(format!("series/{name}"));
                schema.declare(name, declared).map_err(place)?;
                let mask = schema.get(name)?.mask;
                schema.series |= mask;
            }
        }
    }
    for (id, filing) in history.rulesets.iter_mut_enumerated() {
        let facts = &filing.ruleset.facts;
        filing.ignored = declare(schema, assumptions, &filing.source, facts, Some(id))?;
    }
    Ok(())
}

/// For each choice that is declared with different values, all of them.
fn pooled_values<'a>(
    files: impl Iterator<Item = &'a IndexMap<String, Declaration>>,
) -> IndexMap<String, Vec<String>> {
    let mut lists = IndexMap::<String, Vec<&Vec<String>>>::new();
    for (name, declared) in files.flatten() {
        if declared.kind.is_none_or(|kind| kind == Kind::Choice) {
            lists
                .entry(name.clone())
                .or_default()
                .push(&declared.values);
        }
    }
    lists.retain(|_, lists| lists.iter().any(|list| *list != lists[0]));
    let pool =
        |(name, lists): (_, Vec<&Vec<_>>)| (name, distinct(lists.into_iter().flatten().cloned()));
    lists.into_iter().map(pool).collect()
}

/// Returns a notice for each declaration that cannot take effect in full.
fn declare(
    schema: &mut Schema,
    assumptions: &mut Vec<Assumption>,
    source: &Source,
    facts: &IndexMap<String, Declaration>,
    declared_by: Option<RulesetId>,
) -> Result<Vec<RulesetNotice>> {
    let mut notices = Vec::new();
    for (name, declared) in facts {
        let earlier = schema.find(name).map(|fact| &fact.declared);
        let is_again = earlier.is_some();
        let mut ignored = earlier.map_or(Vec::new(), |first| keys_ignored(first, declared));
        let place = source.at(format!("facts/{name}"));
        schema.declare(name, declared).map_err(place)?;
        if let Some(text) = &declared.assume {
            let scope = Scope {
                schema,
                thresholds: &Default::default(),
                definitions: &IndexMap::new(),
            };
            match scope.parse(text) {
                Ok(condition) => assumptions.push(Assumption {
                    text: text.clone(),
                    node: condition.node(),
                    condition,
                    is_built_in: source.embedded,
                    fact: schema.get(name)?.mask,
                    declared_by,
                }),
                Err(_) if is_again => ignored.push("assume"),
                Err(error) => return Err(source.at(format!("facts/{name}/assume"))(error)),
            }
        }
        if !ignored.is_empty() {
            notices.push(RulesetNotice::DeclaredAgain {
                file: source.name.clone(),
                fact: name.clone(),
                keys: ignored,
            });
        }
    }
    Ok(notices)
}

/// The keys that would change how an order is read.
fn keys_ignored(first: &Declaration, again: &Declaration) -> Vec<&'static str> {
    fn differs<T: Default + PartialEq>(first: &T, again: &T) -> bool {
        *again != T::default() && again != first
    }
    let hours = |rule: &ClockRule| (rule.from.clone(), rule.before.clone(), rule.value.clone());
    let clock = |declared: &Declaration| Vec::from_iter(declared.clock.iter().map(hours));
    let excuses_differ = differs(&first.zero_missing_for, &again.zero_missing_for);
    let keys = [
        differs(&clock(first), &clock(again)).then_some("clock"),
        differs(&first.implied_by, &again.implied_by).then_some("implied_by"),
        differs(&first.signed, &again.signed).then_some("signed"),
        differs(&first.zero_pair, &again.zero_pair).then_some("zero_pair"),
        excuses_differ.then_some("zero_missing_for"),
    ];
    keys.into_iter().flatten().collect()
}
