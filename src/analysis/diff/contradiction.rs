//! How long a contradiction in the text lasted.

use super::{Differences, Pair, Transition};
use crate::analysis::solver::{Domain, Space};
use crate::condition::{Condition, Node};
use crate::evaluate::{Level, Rule};
use crate::history::VersionId;
use crate::ruleset::{Basis, Outcome};

#[derive(Debug, Clone, Copy)]
pub struct Contradiction {
    pub version: VersionId,
    /// The first later, dated version that contradicts itself for none of the same orders.
    pub removed_by: Option<VersionId>,
}

/// One in a dated version, unless the diff itself shows it removed.
pub(super) fn contradiction(diff: &Differences<'_>, orders: &Transition) -> Option<Contradiction> {
    let history = diff.history;
    let version = match orders.outcomes {
        Pair {
            after: Outcome::Ambiguous,
            ..
        } => diff.versions.after,
        Pair {
            before: Outcome::Ambiguous,
            ..
        } if diff.is_across_exchanges() => diff.versions.before,
        _ => return None,
    };
    history.filing_of(version).dated()?;
    let orders = Node::all(orders.when.iter().map(Condition::node));
    let own = history.versions[version].filing;
    let is_later = |later: &VersionId| {
        let is_dated = history.filing_of(*later).dated().is_some();
        is_dated && history.versions[*later].filing != own && history.chain(*later).contains(&own)
    };
    let is_conflict = |rule: &&Rule| rule.level().map(Level::outcome) == Some(Outcome::Ambiguous);
    let settles = |later: &VersionId| {
        let rules = diff.engine.program(*later, Basis::Text).rules.iter();
        let conflicts = rules.filter(is_conflict).map(|rule| rule.node.clone());
        let left = Node::all([orders.clone(), Node::any(conflicts)]);
        let is_empty =
            |space: &Space<'_>| Ok(space.cubes(&left).iter().all(|cube| space.covers([], cube)));
        let domain = Domain::of(history, [version, *later]);
        Space::search(&history.schema, &domain, is_empty).unwrap_or(false)
    };
    let versions = history.versions_in_order().into_iter();
    let removed_by = versions.filter(is_later).find(settles);
    Some(Contradiction {
        version,
        removed_by,
    })
}
