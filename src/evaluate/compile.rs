//! Folds a version's exemptions, promises, settlements and substitutions into its clauses.

use super::program::Case;
use super::{Level, Mark, Program, Rule};
use crate::condition::Node;
use crate::fact::FactSet;
use crate::history::{History, Provision, Role, Version, VersionId, cite_order, is_under};
use crate::ruleset::{Effect, Fault};

/// `settles` applies what the sources say that the system did in a conflict.
pub fn compile(history: &History, id: VersionId, settles: bool) -> Program {
    let schema = &history.schema;
    let version = &history.versions[id];
    let cases = cases(version);
    let pairs = cases.iter().flat_map(|case| &case.pairs);
    let replaced: FactSet = pairs.map(|pair| schema.facts[pair.0].mask).collect();
    let mut provisions: Vec<(usize, &Provision)> = version.provisions.iter().enumerate().collect();
    provisions.sort_by(|(_, left), (_, right)| cite_order(&left.cite, &right.cite));
    let mut rules = Vec::new();
    for (index, provision) in provisions {
        for (mark, node) in marks(version, provision, settles) {
            let mut add = |node: Node, case| {
                let node = node.simplified();
                if node != Node::FALSE {
                    rules.push(Rule::new(node, mark, index, case, provision.reconstructed));
                }
            };
            if !node.reads().meets(replaced) {
                add(node, None);
                continue;
            }
            for (number, case) in cases.iter().enumerate() {
                add(case.applied_to(schema, &node), Some(number));
            }
        }
    }
    Program::new(history, id, rules, cases)
}

fn cases(version: &Version) -> Vec<Case> {
    let mut cases = vec![Case {
        guard: Node::TRUE,
        pairs: Vec::new(),
    }];
    for provision in &version.provisions {
        let Role::Substitution(pairs) = &provision.role else {
            continue;
        };
        let when = &provision.when.node;
        let without = cases.iter().map(|case| Case {
            guard: case.guard.and_not(when),
            pairs: case.pairs.clone(),
        });
        let with = cases.iter().map(|case| Case {
            guard: Node::all([case.guard.clone(), when.clone()]),
            pairs: [&case.pairs[..], pairs].concat(),
        });
        cases = without.chain(with).collect();
    }
    cases
}

fn marks(version: &Version, provision: &Provision, settles: bool) -> Vec<(Mark, Node)> {
    let all = || version.provisions.iter();
    match provision.role {
        Role::Situation => {
            let answered = |clause: &&Provision| {
                clause.effect().is_some() && is_under(&clause.cite, &provision.cite)
            };
            // An order that a clause would reach but for an exemption is provided for.
            let covered = Node::any(all().filter(answered).map(|own| own.when.node.clone()));
            vec![(Mark::Gap, version.reach(provision).and_not(&covered))]
        }
        Role::Clause { effect, .. } if effect != Effect::Accept => {
            let applies = version.reach(provision);
            let promises = version.exceptions().filter(|other| other.binds(provision));
            let promised = Node::any(promises.map(|promise| version.reach(promise)));
            let conflict = Node::all([applies.clone(), promised.clone()]);
            let settled_as = |side: Effect| {
                let settlements = version.acknowledged.iter().filter(|item| {
                    settles
                        && item.finding == Fault::Conflict
                        && item.about == provision.id
                        && item.system == Some(side)
                });
                Node::any(settlements.map(|item| item.when.node.clone()))
            };
            let upheld = settled_as(effect);
            let overridden = settled_as(Effect::Accept);
            let unsettled = conflict.and_not(&upheld).and_not(&overridden);
            let stands = Node::all([applies, Node::any([promised.negated(), upheld])]);
            vec![
                (Mark::Acts(Level::of(effect)), stands),
                (Mark::Acts(Level::contradicted(effect)), unsettled),
                (Mark::Conflict, conflict),
            ]
        }
        _ => Vec::new(),
    }
}
