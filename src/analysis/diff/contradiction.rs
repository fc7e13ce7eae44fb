//! How long a contradiction in the text lasted.

use super::{Differences, Pair, Transition, VerdictNotice, Which};
use crate::analysis::solver::{Domain, Range, Space};
use crate::condition::{Condition, Node};
use crate::evaluate::{Level, Rule};
use crate::history::{Provision, VersionId};
use crate::ruleset::{Basis, Outcome};

#[derive(Debug, Clone, Copy)]
pub struct Contradiction {
    pub version: VersionId,
    /// The first later, dated version that contradicts itself for none of the same orders.
    pub removed_by: Option<VersionId>,
    /// Between exchanges: the version with which the other one removed a contradiction for the same orders.
    pub removed_elsewhere_by: Option<VersionId>,
}

/// One in a dated version, unless the diff itself shows it removed.
pub(super) fn contradiction(diff: &Differences<'_>, orders: &Transition) -> Option<Contradiction> {
    let history = diff.history;
    let version = match orders.outcomes.both() {
        [_, Outcome::Ambiguous] => diff.versions.after,
        [Outcome::Ambiguous, _] if diff.is_across_exchanges() => diff.versions.before,
        _ => return None,
    };
    history.ruleset_of(version).dated()?;
    let orders = Node::all(orders.when.iter().map(Condition::node));
    let own = history.versions[version].filing;
    let is_later = |later: &VersionId| {
        let is_dated = history.ruleset_of(*later).dated().is_some();
        is_dated && history.versions[*later].filing != own && history.chain(*later).contains(&own)
    };
    let settles = |later: &VersionId| !contradicts(diff, [version, *later], |_| true, &orders);
    let versions = history.versions_in_order().into_iter();
    let removed_by = versions.filter(is_later).find(settles);
    let other = diff.versions.both().into_iter().find(|own| *own != version);
    let other = other.filter(|_| diff.is_across_exchanges());
    let line = Vec::from_iter(other.into_iter().flat_map(|own| history.ancestry(own)));
    let had_it = line.iter().position(|earlier| !settles(earlier));
    let removed_elsewhere_by = had_it.and_then(|place| Some(line[place.checked_sub(1)?]));
    Some(Contradiction {
        version,
        removed_by,
        removed_elsewhere_by,
    })
}

/// Each paragraph that contradicts itself in a version between the two, and in neither of them.
pub(super) fn passing<'a>(diff: &Differences<'a>) -> Vec<VerdictNotice<'a>> {
    let history = diff.history;
    let mut line = Vec::from_iter(history.ancestry(diff.versions.after));
    let Some(end @ 2..) = line.iter().position(|id| *id == diff.versions.before) else {
        return Vec::new();
    };
    line.truncate(end + 1);
    line.reverse();
    let has_it = |version: VersionId, clause: &Provision| {
        let is_own =
            |rule: &Rule| history.versions[version].provisions[rule.provision].id == clause.id;
        contradicts(diff, [version; 2], is_own, &Node::TRUE)
    };
    let mut notices = Vec::new();
    for (place, &version) in line.iter().enumerate().skip(1) {
        for clause in &history.versions[version].provisions {
            if has_it(version, clause)
                && !has_it(line[place - 1], clause)
                && !has_it(line[0], clause)
                && let Some(&removed_by) = line[place..].iter().find(|id| !has_it(**id, clause))
            {
                notices.push(VerdictNotice::PassingContradiction {
                    cite: &clause.cite,
                    version,
                    removed_by,
                });
            }
        }
    }
    notices
}

/// The first pair of clauses, one of each exchange, that are contradicted for some of the same orders.
pub(super) fn shared<'a>(diff: &Differences<'a>) -> Option<VerdictNotice<'a>> {
    let schema = &diff.history.schema;
    let programs = diff.programs();
    let conflicts = |of| programs[of].rules.iter().filter(|own| is_conflict(own));
    let mut pairs = Vec::new();
    for one in conflicts(Which::Before) {
        pairs.extend(conflicts(Which::After).map(|other| Pair::new(one, other)));
    }
    if pairs.is_empty() || !diff.is_across_exchanges() {
        return None;
    }
    let search = |space: &Space<'_>| {
        for rules in pairs {
            let mut cubes = space.cubes(&Node::all(rules.map(|own| own.node.clone()).both()));
            cubes.retain(|cube| !space.covers([], cube));
            let Some(first) = cubes.first() else {
                continue;
            };
            let is_only_quote = |range: &Range| {
                let market = schema.market();
                market.is_some_and(|(bid, offer)| [bid.id, offer.id].contains(&range.fact))
                    && range.most == Some(range.least)
                    && cubes.iter().all(|cube| space.ranges(cube).contains(range))
            };
            return Ok(Some(VerdictNotice::SharedContradiction {
                clauses: Pair::from_fn(|of| &diff.version(of).provisions[rules[of].provision]),
                quote: space.ranges(first).into_iter().find(is_only_quote),
            }));
        }
        Ok(None)
    };
    let domain = Domain::of(diff.history, diff.versions.both());
    Space::search(schema, &domain, search).ok()?
}

fn is_conflict(rule: &Rule) -> bool {
    rule.level().map(Level::outcome) == Some(Outcome::Ambiguous)
}

/// Whether, in the second version, one of some rules is contradicted for some of the `orders`.
fn contradicts(
    diff: &Differences<'_>,
    versions: [VersionId; 2],
    keeps: impl Fn(&Rule) -> bool,
    orders: &Node,
) -> bool {
    let rules = diff.engine.program(versions[1], Basis::Text).rules.iter();
    let conflicts = rules.filter(|rule| is_conflict(rule) && keeps(rule));
    let conflicts = Node::any(conflicts.map(|rule| rule.node.clone()));
    let left = Node::all([orders.clone(), conflicts]);
    if left == Node::FALSE {
        return false;
    }
    let has_orders = |space: &Space<'_>| {
        let cubes = space.cubes(&left);
        Ok(cubes.iter().any(|cube| !space.covers([], cube)))
    };
    let domain = Domain::of(diff.history, versions);
    Space::search(&diff.history.schema, &domain, has_orders).unwrap_or(true)
}
