//! Works out which version stands on each day, on each basis.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

use super::chains::Chains;
use crate::error::Result;
use crate::fact::Day;
use crate::history::exchange::Period;
use crate::history::{ExchangeId, History, InForce, RulesetId, Version, VersionId};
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
    // Each filing's first day and last day of change, be it a start or a doubt.
    let span = |id: &RulesetId| {
        let doubt = history.rulesets[*id].doubt(Basis::Text);
        let mut days = vec![text_starts[id], system_starts[id]];
        days.extend(doubt.iter().flat_map(|own| [own.start, own.end]));
        days.sort();
        (days[0], days[days.len() - 1])
    };
    let spans = Vec::from_iter(dated.iter().map(span));
    let mut arrivals = Vec::from_iter(spans.iter().map(|span| span.0).zip(1..).map(Reverse));
    arrivals.sort();
    // On a day, the filings before `settled` stand for certain, and those from `reached` on play no part.
    let mut settled = 0;
    let mut reached = 0;
    for from in days.into_iter().filter(|day| Some(*day) >= opened) {
        settled += spans[settled..]
            .iter()
            .take_while(|span| span.1 <= from)
            .count();
        while let Some(Reverse((_, count))) = arrivals.pop_if(|Reverse((day, _))| *day <= from) {
            reached = reached.max(count);
        }
        let (first, open) = dated[..reached].split_at(settled);
        // The versions below fall back on a filing's own, which would keep a pilot past its end.
        let begun = open.partition_point(|id| text_starts[id] <= from);
        chains.standing(history, first, &open[..begun], from)?;
        let mut text = in_force(
            history,
            chains,
            first,
            open,
            &text_starts,
            from,
            Basis::Text,
        );
        let mut system = in_force(
            history,
            chains,
            first,
            open,
            &system_starts,
            from,
            Basis::System,
        );
        (text.on_other_basis, system.on_other_basis) = (system.version, text.version);
        let period = Period { from, text, system };
        history.exchanges[exchange].periods.push(period);
    }
    let versions = dated.iter().map(|&id| history.rulesets[id].version);
    let versions = versions.map(|id| &history.versions[id]);
    history.exchanges[exchange].reads = Version::all_read(&history.schema, versions);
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
    first: &[RulesetId],
    open: &[RulesetId],
    starts: &HashMap<RulesetId, Day>,
    day: Day,
    basis: Basis,
) -> InForce {
    let stands = |id: RulesetId| starts[&id] <= day;
    let filings: Vec<RulesetId> = open.iter().copied().filter(|&id| stands(id)).collect();
    let mut in_force = InForce::named(version_of(history, chains, first, &filings, day), basis);
    // The first ruleset is never absent.
    for &doubted in open.iter().skip(usize::from(first.is_empty())) {
        let filing = &history.rulesets[doubted];
        if filing.has_ended_by(day) || filing.doubt(basis).is_none_or(|own| !own.contains(&day)) {
            continue;
        }
        let rests_on = |filing, base| history.lineage(filing).any(|id| id == base);
        let mut otherwise = open.to_vec();
        otherwise.retain(|&id| match stands(doubted) {
            true => stands(id) && !rests_on(id, doubted),
            false => stands(id) || rests_on(doubted, id),
        });
        let version = version_of(history, chains, first, &otherwise, day);
        in_force.other_sides.push((doubted, version));
    }
    in_force
}

/// Where the filings cannot be applied without one that is left out, the last one's own version stands.
fn version_of(
    history: &mut History,
    chains: &mut Chains,
    first: &[RulesetId],
    further: &[RulesetId],
    day: Day,
) -> VersionId {
    let chained = chains.standing(history, first, further, day).ok().flatten();
    let last = further
        .last()
        .or(first.last())
        .map(|&id| history.rulesets[id].version);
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
