//! Declares the facts, and keeps each `assume` with the ruleset that makes it.

use indexmap::IndexMap;

use super::{Filing, FilingId, History, RulesetNotice, VersionId};
use crate::condition::{Condition, Node, Scope};
use crate::error::Result;
use crate::fact::{Declaration, FactSet, Kind, Schema};
use crate::list::distinct;
use crate::ruleset::{FactsFile, Ruleset};

use crate::yaml::Source;

/// What every real order is said to meet.
#[derive(Debug)]
pub struct Assumption {
    pub text: String,
    pub condition: Condition,
    pub node: Node,
    pub is_built_in: bool,
    /// The mask of the fact that it is declared with.
    fact: FactSet,
    /// `None` for a file of facts.
    declared_by: Option<FilingId>,
}

impl History {
    /// A ruleset's own facts have first call on the limits.
    pub(super) fn declare_facts(&mut self) -> Result<()> {
        self.declare_in(Schema::default())
            .or_else(|_| self.declare_in(Schema::crowded()))
    }

    fn declare_in(&mut self, schema: Schema) -> Result<()> {
        (self.schema, self.assumptions, self.notices) = (schema, Vec::new(), Vec::new());
        let files = self.files.declarations.iter().map(Source::parse);
        let files: Vec<FactsFile> = files.collect::<Result<_>>()?;
        let is_taken = |filings: &[Filing], name: &str| {
            let has = |ruleset: &Ruleset| {
                ruleset.facts.contains_key(name)
                    || ruleset.names_set().iter().any(|(_, own)| *own == name)
            };
            files.iter().any(|file| file.facts.contains_key(name))
                || filings.iter().any(|filing| has(&filing.ruleset))
        };
        let (built_in, own): (Vec<_>, Vec<_>) = self
            .files
            .declarations
            .iter()
            .zip(&files)
            .partition(|(source, _)| source.embedded);
        let of_rulesets = self.filings.iter().map(|filing| &filing.ruleset.facts);
        let mut values = pooled_values(own.iter().map(|(_, file)| &file.facts).chain(of_rulesets));
        values.retain(|name, _| {
            built_in
                .iter()
                .all(|(_, file)| !file.facts.contains_key(name))
        });
        self.schema.pooled = values;
        for (source, FactsFile { facts, series }) in self.files.declarations.iter().zip(&files) {
            let notices = declare(&mut self.schema, &mut self.assumptions, source, facts, None)?;
            self.notices.extend(notices);
            for (name, declared) in series {
                if !self.schema.is_crowded && !is_taken(&self.filings.raw, name) {
                    self.schema
                        .declare(name, declared)
                        .map_err(source.at(format!("series/{name}")))?;
                    let mask = self.schema.get(name)?.mask;
                    self.schema.series |= mask;
                }
            }
        }
        for (id, filing) in self.filings.iter_mut_enumerated() {
            let source = &filing.source;
            let facts = &filing.ruleset.facts;
            filing.ignored = declare(
                &mut self.schema,
                &mut self.assumptions,
                source,
                facts,
                Some(id),
            )?;
        }
        Ok(())
    }

    /// Those of a version's own rulesets, and those on facts that its exchange reads. Another exchange's never count.
    pub fn assumptions_of(&self, version: VersionId) -> Vec<&Assumption> {
        let chain = self.chain(version);
        let reads = self.reads_of_exchange(version);
        let holds = |assumption: &&Assumption| match assumption.declared_by {
            Some(filing) => chain.contains(&filing),
            None => assumption.is_built_in || assumption.fact.meets(reads),
        };
        self.assumptions.iter().filter(holds).collect()
    }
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
