//! Declares the facts, and keeps each `assume` with the ruleset that makes it.

use indexmap::IndexMap;

use crate::condition::Scope;
use crate::error::Result;
use crate::fact::{Declaration, Kind, Schema};
use crate::history::{Assumption, Filing, FilingId, History, RulesetNotice};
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
    let is_taken = |filings: &[Filing], name: &str| {
        let has = |ruleset: &Ruleset| {
            ruleset.facts.contains_key(name)
                || ruleset.names_set().iter().any(|(_, own)| *own == name)
        };
        files.iter().any(|file| file.facts.contains_key(name))
            || filings.iter().any(|filing| has(&filing.ruleset))
    };
    let declared = history.files.declarations.iter().zip(&files);
    let (built_in, own): (Vec<_>, Vec<_>) = declared.clone().partition(|(own, _)| own.embedded);
    let of_rulesets = history.filings.iter().map(|filing| &filing.ruleset.facts);
    let mut values = pooled_values(own.iter().map(|(_, file)| &file.facts).chain(of_rulesets));
    values.retain(|name, _| {
        built_in
            .iter()
            .all(|(_, file)| !file.facts.contains_key(name))
    });
    history.schema.pooled = values;
    for (source, FactsFile { facts, series }) in declared {
        let notices = declare(
            &mut history.schema,
            &mut history.assumptions,
            source,
            facts,
            None,
        )?;
        history.notices.extend(notices);
        for (name, declared) in series {
            if !history.schema.is_crowded && !is_taken(&history.filings.raw, name) {
                history
                    .schema
                    .declare(name, declared)
                    .map_err(source.at(format!("series/{name}")))?;
                let mask = history.schema.get(name)?.mask;
                history.schema.series |= mask;
            }
        }
    }
    for (id, filing) in history.filings.iter_mut_enumerated() {
        let source = &filing.source;
        let facts = &filing.ruleset.facts;
        filing.ignored = declare(
            &mut history.schema,
            &mut history.assumptions,
            source,
            facts,
            Some(id),
        )?;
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
    let differing = lists
        .into_iter()
        .filter(|(_, lists)| lists.iter().any(|list| *list != lists[0]));
    differing
        .map(|(name, lists)| (name, distinct(lists.into_iter().flatten().cloned())))
        .collect()
}

/// Returns a notice for each declaration that cannot take effect in full.
fn declare(
    schema: &mut Schema,
    assumptions: &mut Vec<Assumption>,
    source: &Source,
    facts: &IndexMap<String, Declaration>,
    declared_by: Option<FilingId>,
) -> Result<Vec<RulesetNotice>> {
    let mut notices = Vec::new();
    for (name, declared) in facts {
        let earlier = schema.find(name).map(|fact| fact.declared.clone());
        let mut ignored = earlier
            .as_ref()
            .map(|earlier| keys_ignored(earlier, declared))
            .unwrap_or_default();
        schema
            .declare(name, declared)
            .map_err(source.at(format!("facts/{name}")))?;
        if let Some(text) = &declared.assume {
            match (Scope {
                schema,
                thresholds: &IndexMap::new(),
                definitions: &IndexMap::new(),
            })
            .parse(text)
            {
                Ok(condition) => assumptions.push(Assumption {
                    text: text.clone(),
                    node: condition.node(),
                    condition,
                    is_built_in: source.embedded,
                    fact: schema.get(name)?.mask,
                    declared_by,
                }),
                Err(_) if earlier.is_some() => ignored.push("assume"),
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
    let hours = |declared: &Declaration| -> Vec<_> {
        declared
            .clock
            .iter()
            .map(|rule| (rule.from.clone(), rule.before.clone(), rule.value.clone()))
            .collect()
    };
    let keys = [
        (
            "clock",
            !again.clock.is_empty() && hours(again) != hours(first),
        ),
        (
            "implied_by",
            !again.implied_by.is_empty() && again.implied_by != first.implied_by,
        ),
        ("signed", again.signed && !first.signed),
        (
            "zero_pair",
            again.zero_pair.is_some() && again.zero_pair != first.zero_pair,
        ),
        (
            "zero_missing_for",
            !again.zero_missing_for.is_empty() && again.zero_missing_for != first.zero_missing_for,
        ),
    ];
    keys.into_iter()
        .filter(|(_, differs)| *differs)
        .map(|(key, _)| key)
        .collect()
}
