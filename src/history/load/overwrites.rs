//! Tells when a ruleset replaces the work of one that it did not know of, as a built-in filing may a user's.

use crate::history::{History, Item, RulesetId, RulesetNotice};
use crate::ruleset::Ruleset;

pub fn overwrites(history: &History, id: RulesetId) -> Vec<RulesetNotice> {
    let filing = &history.rulesets[id];
    let is_pilot = |other: &RulesetId| history.rulesets[*other].ruleset.expires.is_some();
    let Some(amended) = history.amended_by(id) else {
        let copied = filing.copies.iter().flat_map(|id| history.chain(*id));
        let kept = |pilot: RulesetId| RulesetNotice::CopiesPilot {
            ruleset: filing.name.clone(),
            pilot: history.rulesets[pilot].name.clone(),
        };
        return copied.filter(is_pilot).map(kept).collect();
    };
    // A user's ruleset is written against the whole version that it amends.
    let seen = history.chain(amended.version);
    let knew_of = |other: RulesetId| match filing.is_built_in() {
        true => history.rulesets[other].is_built_in(),
        false => seen.contains(&other),
    };
    let mut chain = history.chain(filing.version);
    chain.pop();
    if chain.iter().all(|id| knew_of(*id) && !is_pilot(id)) {
        return Vec::new();
    }
    let mut left = touched(&filing.ruleset);
    let mut notices = Vec::new();
    for earlier in chain.into_iter().rev() {
        let theirs = touched(&history.rulesets[earlier].ruleset);
        let items: Vec<Item> = left.extract_if(.., |own| theirs.contains(own)).collect();
        if items.is_empty() {
            continue;
        }
        let ruleset = filing.name.clone();
        let earlier_name = history.rulesets[earlier].name.clone();
        if !knew_of(earlier) {
            notices.push(RulesetNotice::Overwrites {
                ruleset,
                amended: amended.name.clone(),
                earlier: earlier_name,
                items,
            });
        } else if is_pilot(&earlier) && !is_pilot(&id) {
            notices.push(RulesetNotice::OutlastsPilot {
                ruleset,
                pilot: earlier_name,
                items,
            });
        }
    }
    notices
}

/// The items that it writes or repeals, and the names that it sets.
fn touched(ruleset: &Ruleset) -> Vec<Item> {
    let written = ruleset.item_ids().into_iter().map(|(_, id)| id);
    let items = written.chain(ruleset.repeal.iter().map(String::as_str));
    let names = ruleset.names_set().into_iter();
    let items = items.map(|id| Item::Provision(id.to_owned()));
    let values = names.map(|(_, name)| Item::Value(name.to_owned()));
    items.chain(values).collect()
}
