//! Tells when a ruleset replaces the work of one that it did not know of, as a built-in filing may a user's.

use std::collections::{BTreeMap, HashMap};

use crate::history::{History, Item, RulesetId, RulesetNotice};
use crate::ruleset::Ruleset;

/// `dated` has an exchange's rulesets, oldest first.
pub fn note_overwrites(history: &mut History, dated: &[RulesetId]) {
    let mut touched_by = HashMap::<Item, Vec<RulesetId>>::new();
    for &id in dated {
        let items = touched(&history.rulesets[id].ruleset);
        history.rulesets[id].overwrites = overwrites(history, id, &items, &touched_by);
        items
            .into_iter()
            .for_each(|item| touched_by.entry(item).or_default().push(id));
    }
}

fn overwrites(
    history: &History,
    id: RulesetId,
    items: &[Item],
    touched_by: &HashMap<Item, Vec<RulesetId>>,
) -> Vec<RulesetNotice> {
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

    let knew_of = |other: RulesetId| match filing.is_built_in() {
        true => history.rulesets[other].is_built_in(),
        false => history.rulesets[other].version <= amended.version,
    };
    let stands = |other: &&RulesetId| {
        !filing
            .dated()
            .is_some_and(|day| history.rulesets[**other].has_ended_by(day))
    };
    // By version, since an exchange's are built in the order of their dates.
    let mut replaced = BTreeMap::<_, Vec<Item>>::new();
    for item in items {
        if let Some(&earlier) = touched_by
            .get(item)
            .and_then(|all| all.iter().rfind(stands))
        {
            replaced
                .entry((history.rulesets[earlier].version, earlier))
                .or_default()
                .push(item.clone());
        }
    }
    let mut notices = Vec::new();
    for ((_, earlier), items) in replaced.into_iter().rev() {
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
