//! The result of `diff`. The library returns it, its JSON is this serialised, and the views print from it.

use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use super::phrases::{at_defaults, cites, conditions};
use super::quotations::Redline;
use super::tables::{self, Shown, TableData};
use super::{Comparison, answer, sentence};
use crate::analysis::{self, Edit, Pair, Range, Transition, Verdict, VerdictNotice};
use crate::fact::Schema;
use crate::list::distinct;
use crate::notice::Notice;
use crate::ruleset::{Basis, Outcome};

/// Every order that two versions treat differently.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Diff {
    from: String,
    to: String,
    basis: Basis,
    /// Among the orders that are compared. Read it with the [`notices`](Self::notices).
    pub verdict: Verdict,
    /// The causes of the differences, and any doubt that could make the verdict another.
    pub headline: String,
    /// The differences, as a person would count them.
    pub changes: Vec<Change>,
    tables: Vec<TableData>,
    regions: Vec<Value>,
    clauses: Vec<Value>,
    thresholds: Vec<Value>,
    definitions: Vec<Value>,
    /// The facts that are held at their defaults, since only one of two exchanges reads them.
    pub not_compared: Vec<String>,
    /// Each limit on the verdict, in sentences.
    pub caveats: Vec<String>,
    notices: Vec<Notice>,
}

/// One difference between two versions.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// The difference in a short sentence. Where none is exact it says "some", and gives the example.
    pub sentence: String,
    /// The orders that the sentence is about, with the paragraphs that the change comes from.
    #[serde(flatten)]
    pub stated: Region,
    /// All of its orders. No two regions of a diff overlap.
    #[serde(skip)]
    pub regions: Vec<Region>,
    ranges: Map<String, Value>,
    pairs: Option<u64>,
    redlines: Vec<Redline>,
}

/// Orders that all have one outcome under the first version, and one under the second.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Region {
    /// The outcome under the first version.
    pub from: Outcome,
    /// The outcome under the second.
    pub to: Outcome,
    /// Conditions of the ruleset language, which must all hold.
    pub when: Vec<String>,
    /// One such order, as facts and values.
    #[serde(serialize_with = "as_map")]
    pub example: Vec<(String, String)>,
    /// The paragraphs of the first version.
    pub from_cites: Vec<String>,
    /// The paragraphs of the second.
    pub to_cites: Vec<String>,
}

fn as_map<S: Serializer>(pairs: &[(String, String)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

impl Diff {
    /// All that qualifies the verdict, the gravest first.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    pub(super) fn new(comparison: Comparison<'_>) -> Self {
        let Comparison { diff, schema, .. } = comparison;
        let changes = Vec::from_iter(diff.changes.iter().map(|own| Change::new(comparison, own)));
        let mut regions = Vec::new();
        for (change, number) in changes.iter().zip(1..) {
            for mut region in change.regions.iter().map(|region| json!(region)) {
                region["change"] = json!(number);
                regions.push(region);
            }
        }
        let clause = |edit: &Edit<'_>| {
            let Pair { before, after } = edit.sides.map(|side| Some(&side?.cite));
            json!({ "id": edit.provision.id, "edit": edit.kind, "from_cite": before, "to_cite": after })
        };
        let not_compared = schema.within(diff.not_compared);
        let mut notices = comparison.notices(|_| true);
        notices.sort_by_key(Notice::weight);
        Self {
            from: diff.history.name_of(diff.versions.before).to_owned(),
            to: diff.history.name_of(diff.versions.after).to_owned(),
            basis: diff.basis,
            verdict: diff.verdict,
            headline: answer::headline(comparison),
            changes,
            tables: tables::data(&diff.tables, Shown::DifferingTables),
            regions,
            clauses: diff.edits.iter().map(clause).collect(),
            thresholds: comparison.thresholds().into_iter().map(named).collect(),
            definitions: comparison.definitions().into_iter().map(named).collect(),
            not_compared: not_compared.map(|fact| fact.name.clone()).collect(),
            caveats: distinct(comparison.notices(is_caveat).iter().map(Notice::text)),
            notices,
        }
    }
}

fn is_caveat(found: &VerdictNotice<'_>) -> bool {
    match found {
        VerdictNotice::Readings { decide_verdict, .. } => *decide_verdict,
        other => !matches!(other, VerdictNotice::Defaults | VerdictNotice::Scope),
    }
}

fn named((name, values): (&str, Pair<impl Serialize>)) -> Value {
    json!({ "name": name, "from": values.before, "to": values.after })
}

impl Change {
    fn new(comparison: Comparison<'_>, found: &analysis::Change<'_>) -> Self {
        let Comparison { diff, schema, .. } = comparison;
        let mut stated = Region::new(schema, &found.stated);
        let held = found.defaults | diff.not_compared;
        stated.when.extend(at_defaults(schema, held));
        stated.from_cites = cites(&found.clauses.before);
        stated.to_cites = cites(&found.clauses.after);
        let range = |range: &Range| {
            let fact = &schema.facts[range.fact];
            let least = range.least.text(fact.places());
            let most = range.most.map(|most| most.text(fact.places()));
            (fact.name.clone(), json!({ "least": least, "most": most }))
        };
        let regions = found.regions().map(|own| Region::new(schema, own));
        Self {
            sentence: sentence::of_change(comparison, found),
            stated,
            regions: regions.collect(),
            ranges: found.ranges.iter().map(range).collect(),
            pairs: found.pairs,
            redlines: comparison.redlines(found),
        }
    }
}

impl Region {
    fn new(schema: &Schema, found: &Transition) -> Self {
        Self {
            from: found.outcomes.before,
            to: found.outcomes.after,
            when: conditions(schema, &found.when),
            example: found.example.given_pairs(schema).into_iter().collect(),
            from_cites: found.cites.before.clone(),
            to_cites: found.cites.after.clone(),
        }
    }
}
