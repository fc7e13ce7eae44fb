//! Works out which version stands on each day, on each basis.

use std::collections::{BTreeSet, HashMap};

use super::chains::Chains;
use crate::error::Result;
use crate::fact::Day;
use crate::history::exchange::Period;
use crate::history::{ExchangeId, History, InForce, RulesetId, VersionId};
use crate::ruleset::Basis;
use crate::words::listed;

pub fn lay_out_timeline(
    history: &mut History,
    exchange: ExchangeId,
    chains: &mut Chains,
) -> Result<()> {
    let dated = history.exchanges[exchange].rulesets.clone();
    let text_starts = starts(history, &dated, Basis::Text);
    let system_starts = starts(history, &dated, Basis::System);
    let mut days = BTreeSet::from_iter(text_starts.values().chain(system_starts.values()).copied());
    for filing in dated.iter().map(|id| &history.rulesets[*id]) {
        let doubt = filing.doubt(Basis::Text);
        days.extend(doubt.iter().flat_map(|own| [own.start, own.end]));
        days.extend(filing.ruleset.expires.map(|last| Day(last.0 + 1)));
    }
    let opened = dated.first().and_then(|id| history.rulesets[*id].dated());
    for from in days.into_iter().filter(|day| Some(*day) >= opened) {
        // The versions below fall back on a filing's own, which would keep a pilot past its end.
        let begun = dated.partition_point(|id| text_starts[id] <= from);
        chains.standing(history, &dated[..begun], from)?;
        let mut text = in_force(history, chains, &dated, &text_starts, from, Basis::Text);
        let mut system = in_force(history, chains, &dated, &system_starts, from, Basis::System);
        (text.on_other_basis, system.on_other_basis) = (system.version, text.version);
        let period = Period { from, text, system };
        history.exchanges[exchange].periods.push(period);
    }
    let versions = dated.iter().map(|&id| history.rulesets[id].version);
    let reads = versions.map(|id| history.versions[id].reads(&history.schema));
    history.exchanges[exchange].reads = reads.collect();
    Ok(())
}

/// The first day of each filing. Nothing goes live before what it amends, and the first ruleset is never absent.
fn starts(history: &History, dated: &[RulesetId], basis: Basis) -> HashMap<RulesetId, Day> {
    let mut starts = HashMap::new();
    for &id in dated {
        let filing = &history.rulesets[id];
        let amended = filing.amends.and_then(|id| starts.get(&id).copied());
        let goes_live = basis == Basis::System && amended.is_some();
        let own = filing.live_date().filter(|_| goes_live).or(filing.dated());
        starts.extend(own.max(amended).map(|day| (id, day)));
    }
    starts
}

fn in_force(
    history: &mut History,
    chains: &mut Chains,
    dated: &[RulesetId],
    starts: &HashMap<RulesetId, Day>,
    day: Day,
    basis: Basis,
) -> InForce {
    let stands = |id: RulesetId| starts[&id] <= day;
    let filings: Vec<RulesetId> = dated.iter().copied().filter(|&id| stands(id)).collect();
    let mut in_force = InForce::named(version_of(history, chains, &filings, day), basis);
    for &doubted in &dated[1..] {
        let filing = &history.rulesets[doubted];
        if filing.has_ended_by(day) || filing.doubt(basis).is_none_or(|own| !own.contains(&day)) {
            continue;
        }
        let rests_on = |filing, base| history.lineage(filing).any(|id| id == base);
        let mut otherwise = dated.to_vec();
        otherwise.retain(|&id| match stands(doubted) {
            true => stands(id) && !rests_on(id, doubted),
            false => stands(id) || rests_on(doubted, id),
        });
        let version = version_of(history, chains, &otherwise, day);
        in_force.other_sides.push((doubted, version));
    }
    in_force
}

/// Where the filings cannot be applied without one that is left out, the last one's own version stands.
fn version_of(
    history: &mut History,
    chains: &mut Chains,
    filings: &[RulesetId],
    day: Day,
) -> VersionId {
    let chained = chains.standing(history, filings, day).ok().flatten();
    let last = filings.last().map(|&id| history.rulesets[id].version);
    let version = chained.or(last).unwrap_or_default();
    name_by_pilots_left_out(history, version);
    version
}

/// Also names the versions that lead up to it.
fn name_by_pilots_left_out(history: &mut History, version: VersionId) {
    let mut next = Some(version);
    while let Some(version) = next.filter(|id| history.ruleset_of(*id).version != *id) {
        let pilots = history.pilots_left_out(version);
        if !pilots.is_empty() {
            let pilots = listed(&Vec::from_iter(pilots.iter().map(|own| &own.name)), "and");
            let name = format!("{} without {pilots}", history.ruleset_of(version).name);
            history.versions[version].name = Some(name);
        }
        next = history.versions[version].parent;
    }
}
