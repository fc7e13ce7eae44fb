//! How two versions' clauses differ, whether or not any outcome does.

use serde::Serialize;

use super::Pair;
use crate::condition::Printer;
use crate::history::{History, Provision, Role, Version, VersionId, cite_order};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum EditKind {
    Added,
    Repealed,
    Reworded,
    /// The words stand, and a threshold in them has another value.
    Adjusted,
    Renumbered,
}

#[derive(Debug)]
pub struct Edit<'a> {
    pub kind: EditKind,
    /// The provision in the later version, or in the earlier one if it is repealed.
    pub provision: &'a Provision,
    pub sides: Pair<Option<&'a Provision>>,
}

impl<'a> Edit<'a> {
    /// Provisions are matched by id, and listed in the order of their citations.
    pub fn between(history: &'a History, versions: Pair<VersionId>) -> Vec<Self> {
        let [from, to] = versions.map(|version| &history.versions[version]).both();
        let exchanges = versions.map(|version| history.ruleset_of(version).exchange);
        let is_repealed = |provision: &&Provision| to.find(&provision.id).is_none();
        let repealed = from.provisions.iter().filter(is_repealed);
        let printer = Printer::source(&history.schema);
        let mut edits = Vec::new();
        for provision in to.provisions.iter().chain(repealed) {
            let sides = Pair::new(from, to).map(|version| version.find(&provision.id));
            let kind = match sides.both() {
                [None, _] => EditKind::Added,
                [_, None] => EditKind::Repealed,
                [Some(old), Some(new)] => {
                    let words_differ =
                        printer.all_of(&old.when.parts) != printer.all_of(&new.when.parts);
                    // A filing that restates a clause in other words has done more than move it.
                    let is_restated = exchanges.before == exchanges.after
                        && old.worded_by != new.worded_by
                        && old.summary.is_some()
                        && new.summary.is_some()
                        && old.summary != new.summary;
                    if words_differ || is_restated || !have_same_role([(from, old), (to, new)]) {
                        EditKind::Reworded
                    } else if old.when.node != new.when.node || old.new_price() != new.new_price() {
                        EditKind::Adjusted
                    } else if old.cite != new.cite {
                        EditKind::Renumbered
                    } else {
                        continue;
                    }
                }
            };
            edits.push(Edit {
                kind,
                provision,
                sides,
            });
        }
        edits.sort_by(|left, right| cite_order(&left.provision.cite, &right.provision.cite));
        edits
    }
}

/// An exemption that reaches the same clauses under new numbers is the same exemption.
fn have_same_role([(from, old), (to, new)]: [(&Version, &Provision); 2]) -> bool {
    match (&old.role, &new.role) {
        (Role::Exemption(_), Role::Exemption(_)) => from.provisions.iter().all(|clause| {
            to.find(&clause.id)
                .is_none_or(|later| old.exempts(clause) == new.exempts(later))
        }),
        (old, new) => old == new,
    }
}
