use std::sync::Arc;

use super::{Report, Reported, Verdict};
use crate::analysis::Transition;
use crate::batch::Impact;
use crate::error::Result;
use crate::evaluate::Engine;
use crate::history::Selection;
use crate::render::Document;
use crate::render::view::{self, Comparison, Terms};
use crate::ruleset::Outcome;

/// Every order that two versions treat differently.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diff {
    /// Among the orders that are compared. Read it with the `caveats`.
    pub verdict: Verdict,
    /// The verdict with its limits, in a sentence.
    pub headline: String,
    /// The differences, as a person would count them.
    pub changes: Vec<Change>,
    /// The facts that are held at their defaults, since only one of two exchanges reads them.
    pub not_compared: Vec<String>,
    /// Each limit on the verdict.
    pub caveats: Vec<String>,
}

/// One difference between two versions.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// It at its plainest.
    pub sentence: String,
    /// The orders that the sentence is about, with the paragraphs that the change comes from.
    pub stated: Region,
    /// All of its orders. No two regions of a diff overlap.
    pub regions: Vec<Region>,
}

/// Orders that all have one outcome under the first version, and one under the second.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Region {
    /// The outcome under the first version.
    pub from: Outcome,
    /// The outcome under the second.
    pub to: Outcome,
    /// Conditions of the ruleset language, which must all hold.
    pub when: Vec<String>,
    /// One such order, as facts and values.
    pub example: Vec<(String, String)>,
    /// The paragraphs of the first version.
    pub from_cites: Vec<String>,
    /// The paragraphs of the second.
    pub to_cites: Vec<String>,
}

impl Diff {
    pub(super) fn between(engine: &Arc<Engine>, sides: [&Selection; 2]) -> Result<Reported<Self>> {
        Comparison::with(engine, sides, Terms::Code, |comparison| {
            let engine = engine.clone();
            let sides = sides.map(Selection::clone);
            let printed = comparison.report()?;
            // The same search has just ended within its limit.
            let plain = printed.document.clone();
            let memo = move || memo(&engine, &sides, None).unwrap_or_else(|_| plain.clone());
            Ok(Report::new(printed)
                .with_memo(memo)
                .of(Self::new(comparison)))
        })
    }

    fn new(comparison: Comparison<'_>) -> Self {
        let schema = &comparison.history.schema;
        let diff = comparison.diff;
        let region = |transition: &Transition| {
            let [from, to] = transition.outcomes;
            let [from_cites, to_cites] = transition.cites.clone();
            let example = transition.example.given_pairs(schema).into_iter().collect();
            Region {
                from,
                to,
                when: view::conditions(schema, &transition.when),
                example,
                from_cites,
                to_cites,
            }
        };
        let changes = diff.changes.iter().map(|change| {
            let [from_cites, to_cites] = change
                .clauses
                .each_ref()
                .map(|clauses| view::cites(clauses));
            Change {
                sentence: comparison.sentence(change),
                stated: Region {
                    when: comparison.when(change, diff.not_compared),
                    from_cites,
                    to_cites,
                    ..region(&change.stated)
                },
                regions: change.regions().map(region).collect(),
            }
        });
        Self {
            verdict: diff.verdict,
            headline: comparison.headline(),
            changes: changes.collect(),
            not_compared: comparison
                .not_compared()
                .into_iter()
                .map(str::to_owned)
                .collect(),
            caveats: comparison.caveats(),
        }
    }
}

pub(super) fn memo(
    engine: &Engine,
    sides: &[Selection; 2],
    impact: Option<&Impact>,
) -> Result<Document> {
    let terms = Terms::Plain(&engine.history.schema);
    Comparison::with(engine, sides.each_ref(), terms, |comparison| {
        Ok(view::memo::of_change(comparison, impact))
    })
}
