//! How long a contradiction in the text lasted.

use super::solver::{Domain, Space};
use crate::condition::{Condition, Node};
use crate::evaluate::Engine;
use crate::history::VersionId;
use crate::ruleset::{Basis, Outcome};

/// The first dated version after `version` whose text contradicts itself for no order that meets `when`.
pub fn first_to_settle(
    engine: &Engine,
    version: VersionId,
    when: &[Condition],
) -> Option<VersionId> {
    let history = &engine.history;
    let orders = Node::all(when.iter().map(Condition::node));
    let own = history.versions[version].filing;
    let is_later = |later: &VersionId| {
        let is_dated = history.filing_of(*later).dated().is_some();
        is_dated && history.versions[*later].filing != own && history.chain(*later).contains(&own)
    };
    let settles = |later: &VersionId| {
        let rules = engine.program(*later, Basis::Text).rules.iter();
        let contradicted = rules.filter(|rule| {
            rule.level()
                .is_some_and(|level| level.outcome() == Outcome::Ambiguous)
        });
        let left = Node::all([
            orders.clone(),
            Node::any(contradicted.map(|rule| rule.node.clone())),
        ]);
        let is_empty =
            |space: &Space<'_>| Ok(space.cubes(&left).iter().all(|cube| space.covers([], cube)));
        Space::search(
            &history.schema,
            &Domain::of(history, [version, *later]),
            is_empty,
        )
        .unwrap_or(false)
    };
    history
        .versions_in_order()
        .into_iter()
        .filter(is_later)
        .find(settles)
}
