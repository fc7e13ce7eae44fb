//! What an evaluator keeps, so that a decision's notice bits cost one look-up.

use super::decision_cache::DecisionCache;
use super::defaults::{Defaults, Sensitivity};
use super::notice::ChangeId;
use super::{Decision, Program};
use crate::condition::Node;
use crate::fact::{Day, FactSet, ValueSet};
use crate::history::{History, Provenance, RulesetNotice, is_under};

/// What one evaluator works out once.
#[derive(Debug)]
pub struct Prepared {
    pub defaults: Defaults,
    /// The facts with defaults that a rule or an assumption reads. Orders that give other ones are of another kind.
    pub defaulted: FactSet,
    /// By provision.
    pub provenances: Vec<Provenance>,
    pub latest_source: Option<Day>,
    /// The day of an order that has none: that of the version.
    pub own_day: Option<Day>,
    pub has_pilot: bool,
    pub of_rulesets: Vec<RulesetNotice>,
    /// What every real order is said to meet, each with its text.
    pub assumptions: Vec<(String, Node)>,
    pub general_changes: Vec<GeneralChange>,
    /// Each with the index of its provision.
    pub percent_slips: Vec<(usize, RulesetNotice)>,
    pub patterns: DecisionCache<Pattern>,
}

/// A known change that names no orders, and what it could have done to one version.
#[derive(Debug)]
pub struct GeneralChange {
    pub id: ChangeId,
    /// It names no rule either.
    pub could_be_any: bool,
    pub adds_a_rule: bool,
    /// Those under its rules that were last seen before it.
    pub provisions: Vec<usize>,
}

impl Prepared {
    pub fn new(history: &History, program: &Program) -> Self {
        let version = program.version;
        let exchange = history.ruleset_of(version).exchange;
        let provisions = &history.versions[version].provisions;
        let provenance = |provision| history.provenance(version, provision);
        let provenances = Vec::from_iter(provisions.iter().map(provenance));
        let mut general_changes = Vec::new();
        for (index, (change, when)) in history.exchanges[exchange].not_modelled.iter().enumerate() {
            let is_modelled =
                |rule: &String| provisions.iter().any(|own| is_under(&own.cite, rule));
            let is_touched = |own: &usize| {
                let cite = &provisions[*own].cite;
                provenances[*own].seen_on(history) < Some(change.date)
                    && change.rules.iter().any(|rule| is_under(cite, rule))
            };
            general_changes.extend(when.is_none().then(|| GeneralChange {
                id: ChangeId(exchange, index),
                could_be_any: change.rules.is_empty(),
                adds_a_rule: !change.rules.iter().all(is_modelled),
                provisions: (0..provisions.len()).filter(is_touched).collect(),
            }));
        }
        let mut percent_slips = Vec::new();
        for (index, provision) in provisions.iter().enumerate() {
            let slips = history.percent_notices(provision).into_iter();
            percent_slips.extend(slips.map(|slip| (index, slip)));
        }
        let assumptions = history.assumptions_of(version);
        let assumed: ValueSet = assumptions.iter().map(|own| own.node.reads()).collect();
        let defaults = Defaults::of(history, program);
        Self {
            defaulted: defaults.mask | history.schema.having_defaults(assumed),
            defaults,
            provenances,
            latest_source: history.latest_source(exchange),
            own_day: history.day_of(version),
            has_pilot: !history.pilots(version).is_empty(),
            of_rulesets: history.notices_of(version),
            assumptions: assumptions
                .iter()
                .map(|own| (own.text.clone(), own.node.clone()))
                .collect(),
            general_changes,
            percent_slips,
            patterns: DecisionCache::new(),
        }
    }
}

/// A decision, and its notice bits for any day.
#[derive(Debug, Clone, Copy)]
pub struct Pattern {
    pub decision: Decision,
    pub sensitivity: Sensitivity,
    /// The date of the first known change that names the order.
    pub named_from: Option<Day>,
    /// The first day for which a deciding paragraph is not confirmed.
    pub unconfirmed_from: Option<Day>,
    pub has_reading: bool,
}
