//! Builds each exchange's versions, with its copies and its pilots.

use std::collections::HashMap;

use index_vec::IndexVec;

use super::chains::Chains;
use super::known_changes::gather_known_changes;
use super::overwrites::note_overwrites;
use super::timeline::lay_out_timeline;
use crate::error::{Error, Result};
use crate::fact::Day;
use crate::history::{ExchangeId, History, LoadedRuleset, RulesetId, VersionId};
use crate::ruleset::Basis;

/// Builds an exchange's versions, after those that it copies. `begun` has each exchange, and whether it is done.
pub fn build(
    history: &mut History,
    exchange: ExchangeId,
    parents_first: &[RulesetId],
    chains: &mut Chains,
    begun: &mut HashMap<ExchangeId, bool>,
) -> Result<()> {
    if begun.contains_key(&exchange) {
        return Ok(());
    }
    begun.insert(exchange, false);
    let mut own = parents_first.to_vec();
    own.retain(|id| history.rulesets[*id].exchange == exchange);
    for &id in &own {
        let Some(name) = history.rulesets[id].ruleset.copies.clone() else {
            continue;
        };
        let place = history.rulesets[id].source.place("copies");
        if let Some(other) = exchange_named_in(history, &name) {
            build(history, other, parents_first, chains, begun)?;
            if !begun[&other] {
                let other = &history.exchanges[other].name;
                let help = "copy another exchange's version; to change this one's, use `amends`";
                let error = Error::new(format!("`copies` leads back to {other}"));
                return Err(error.with_help(help).at(place));
            }
        }
        let copied = history
            .select(&name, Basis::Text)
            .map_err(|error| error.at(place))?;
        history.rulesets[id].copies = Some(copied.in_force.version);
    }
    let dated = order_by_date(history, exchange, &own)?;
    for (position, &id) in dated.iter().enumerate() {
        if let Some(day) = history.rulesets[id].dated() {
            let version = chains.standing(history, &dated[..position], &[id], day)?;
            history.rulesets[id].version = version.unwrap_or_default();
        }
    }
    for draft in own {
        if history.rulesets[draft].dated().is_none() {
            let before = history.amended_by(draft).map(|amended| amended.version);
            history.rulesets[draft].version = chains.extend(history, before, draft)?;
        }
    }
    lay_out_timeline(history, exchange, chains)?;
    gather_known_changes(history, exchange)?;
    note_overwrites(history, &dated);
    begun.insert(exchange, true);
    Ok(())
}

/// In the name, since that goes wherever an answer does.
pub fn name_unfinished(history: &mut History) {
    let mut is_unfinished = IndexVec::<VersionId, bool>::new();
    for id in history.versions.indices() {
        let is_inherited = history.base_of(id).is_some_and(|base| is_unfinished[base]);
        is_unfinished.push(is_inherited || !history.ruleset_of(id).ruleset.todo.is_empty());
        if is_unfinished[id] {
            history.versions[id].name = Some(format!("{} (unfinished)", history.name_of(id)));
        }
    }
}

/// A ruleset that has only `expires` moves the last day of the pilot that it amends.
pub fn extend_pilots(history: &mut History, parents_first: &[RulesetId]) -> Result<()> {
    for &id in parents_first {
        let filing = &history.rulesets[id];
        let only_extends = filing.ruleset.changes_nothing() && filing.ruleset.expires.is_some();
        let Some(amended) = filing.amends.filter(|_| only_extends) else {
            continue;
        };
        let LoadedRuleset { name, ruleset, .. } = &history.rulesets[amended];
        if ruleset.expires.map(|last| Day(last.0 + 1)) < filing.ruleset.effective {
            let cause =
                format!("the ruleset only extends {name}, which is no pilot or has ended by then");
            let error = filing.source.error("expires", cause);
            return Err(error.with_help("after a lapse, state the pilot's terms again"));
        }
        let last = filing.ruleset.expires;
        let mut next = filing.dated().map(|_| amended);
        while let Some(pilot) = next.map(|id| &mut history.rulesets[id]) {
            pilot.ruleset.expires = last;
            next = pilot.amends.filter(|_| pilot.ruleset.changes_nothing());
        }
    }
    Ok(())
}

/// The exchange of a version that is named by its id or as `EXCHANGE@DATE`.
fn exchange_named_in(history: &History, version: &str) -> Option<ExchangeId> {
    match version.split_once('@') {
        Some((exchange, _)) => history.find_exchange(exchange),
        None => Some(history.rulesets[history.find_ruleset(version)?].exchange),
    }
}

/// `own` has the exchange's rulesets, each after the one that it amends.
fn order_by_date(
    history: &mut History,
    exchange: ExchangeId,
    own: &[RulesetId],
) -> Result<Vec<RulesetId>> {
    let filings = &history.rulesets;
    let mut dated = Vec::from_iter(
        own.iter()
            .filter_map(|&id| Some((filings[id].dated()?, id))),
    );
    dated.sort_by_key(|&(day, _)| day);
    let mut root: Option<&LoadedRuleset> = None;
    for (position, &(day, id)) in dated.iter().enumerate() {
        let LoadedRuleset { source, amends, .. } = &filings[id];
        if let Some(&(other_day, other)) = dated[..position].last()
            && other_day == day
            && history.lineage(id).all(|amended| amended != other)
        {
            let message = format!("{} has the same effective date, {day}", filings[other].name);
            return Err(source
                .error("effective", message)
                .with_help("two rulesets may share a day where one `amends` the other, which says which comes first"));
        }
        match (amends.map(|id| (&filings[id], filings[id].dated())), root) {
            (Some((amended, None)), _) => {
                let kind = amended.undated_kind();
                let cause = format!("a dated ruleset cannot amend the {kind} {}", amended.name);
                return Err(source.error("amends", cause));
            }
            (Some((LoadedRuleset { name, .. }, Some(amended))), _) if amended > day => {
                let cause =
                    format!("{day} is before {name}, which it amends, took effect on {amended}");
                return Err(source.error("effective", cause));
            }
            (None, Some(root)) => {
                let (kept, added) = match filings[id].is_built_in() {
                    true => (&filings[id], root),
                    false => (root, &filings[id]),
                };
                let exchange = &history.exchanges[exchange].name;
                let message = format!("{exchange} already starts with {}", kept.name);
                let help = "add `amends`, naming the ruleset that this one changes";
                return Err(added.source.error("exchange", message).with_help(help));
            }
            (None, None) => root = Some(&filings[id]),
            (Some(_), _) => {}
        }
    }
    history.exchanges[exchange].rulesets = dated.into_iter().map(|(_, id)| id).collect();
    Ok(history.exchanges[exchange].rulesets.clone())
}
