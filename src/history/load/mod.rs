//! Loads the files: resolves ids, `amends` and exchanges, then builds every version.

mod amend;
mod build;
mod chains;
mod checks;
mod declare;
mod known_changes;
mod names;
mod overwrites;
mod timeline;

pub use checks::check_overrides;

use std::collections::HashMap;

use index_vec::IndexVec;

use crate::error::{Result, quoted};
use crate::fact::Schema;
use crate::history::{
    Exchange, ExchangeId, Files, History, LoadedRuleset, Origin, RulesetId, VersionId,
};
use crate::ruleset::Ruleset;

pub fn load(files: Files) -> Result<History> {
    let mut names = HashMap::new();
    let rulesets = read_filings(&files, &mut names)?;
    let mut history = History {
        schema: Schema::default(),
        rulesets,
        names,
        versions: IndexVec::new(),
        exchanges: IndexVec::new(),
        assumptions: Vec::new(),
        notices: Vec::new(),
        files,
    };
    declare::declare_facts(&mut history)?;
    resolve_amends(&mut history)?;
    let order = parents_first(&history)?;
    resolve_exchanges(&mut history, &order)?;
    build::extend_pilots(&mut history, &order)?;
    let mut chains = chains::Chains::new(&history);
    let mut built = HashMap::new();
    for exchange in history.exchanges.indices() {
        build::build(&mut history, exchange, &order, &mut chains, &mut built)?;
    }
    build::name_unfinished(&mut history);
    checks::check_examples(&history)?;
    checks::check_reasons(&history)?;
    Ok(history)
}

fn resolve_amends(history: &mut History) -> Result<()> {
    for index in history.rulesets.indices() {
        let filing = &history.rulesets[index];
        let Some(name) = &filing.ruleset.amends else {
            continue;
        };
        let amended = history.find_ruleset(name).filter(|&found| {
            history.rulesets[found].origin != Origin::Draft || filing.origin == Origin::Draft
        });
        let amended = amended.ok_or_else(|| {
            let others = history.rulesets.iter().map(|other| other.name.as_str());
            let cause = format!("`amends` names the unknown ruleset {}", quoted(name));
            let error = filing.source.error("amends", cause);
            error.suggesting(name, others.filter(|other| *other != filing.name))
        })?;
        history.rulesets[index].amends = Some(amended);
    }
    Ok(())
}

/// The filings, each after the one that it amends.
fn parents_first(history: &History) -> Result<Vec<RulesetId>> {
    let mut depths = HashMap::new();
    for (index, filing) in history.rulesets.iter_enumerated() {
        let unplaced = history
            .lineage(index)
            .take_while(|id| !depths.contains_key(id));
        let line = Vec::from_iter(unplaced.take(history.rulesets.len() + 1));
        if let Some(length) = line.iter().skip(1).position(|&ancestor| ancestor == index) {
            let name = |id: &RulesetId| history.rulesets[*id].name.as_str();
            let circle =
                Vec::from_iter(line[1..][..=length].iter().map(name)).join(", which amends ");
            let message = format!("`amends` is circular: {} amends {circle}", filing.name);
            return Err(filing.source.error("amends", message));
        }
        // A longer line leads into a circle, which is refused when its own turn comes.
        for &id in line
            .iter()
            .rev()
            .filter(|_| line.len() <= history.rulesets.len())
        {
            let depth = history.rulesets[id]
                .amends
                .map_or(0, |amended| depths[&amended] + 1);
            depths.insert(id, depth);
        }
    }
    let mut order: Vec<RulesetId> = history.rulesets.indices().collect();
    order.sort_by_cached_key(|id| depths[id]);
    Ok(order)
}

fn resolve_exchanges(history: &mut History, parents_first: &[RulesetId]) -> Result<()> {
    for &index in parents_first {
        let filing = &history.rulesets[index];
        let ruleset = &filing.ruleset;
        let named = ruleset.exchange.as_ref();
        let named = named.map(|name| (name, history.find_exchange(name)));
        let exchange = match (history.amended_by(index), named) {
            (Some(amended), Some((name, found))) if found != Some(amended.exchange) => {
                let theirs = &history.exchanges[amended.exchange].name;
                let name = quoted(name);
                let cause = format!(
                    "the exchange is {name}, but {} belongs to {theirs}",
                    amended.name
                );
                let help = "a ruleset that starts a new exchange has no `amends`";
                return Err(filing.source.error("exchange", cause).with_help(help));
            }
            (Some(amended), _) => amended.exchange,
            (None, Some((_, Some(found)))) => found,
            (None, _) => history.exchanges.push(Exchange::named(
                ruleset.exchange.clone().unwrap_or_default(),
            )),
        };
        for alias in &ruleset.aliases {
            match history.find_exchange(alias) {
                None => history.exchanges[exchange].aliases.push(alias.clone()),
                Some(owner) if owner == exchange => {}
                Some(owner) => {
                    let owner = &history.exchanges[owner].name;
                    let cause = format!("{} already names {owner}", quoted(alias));
                    return Err(filing.source.error("aliases", cause));
                }
            }
        }
        history.rulesets[index].exchange = exchange;
    }
    Ok(())
}

fn read_filings(
    files: &Files,
    names: &mut HashMap<String, RulesetId>,
) -> Result<IndexVec<RulesetId, LoadedRuleset>> {
    let mut filings = IndexVec::<RulesetId, LoadedRuleset>::new();
    for (source, origin) in &files.rulesets {
        let ruleset = Ruleset::read(source.without_examples().as_ref().unwrap_or(source))?;
        let namesake = names.get(&ruleset.id.to_ascii_lowercase()).copied();
        let origin = *origin;
        let mut filing = LoadedRuleset {
            name: ruleset.id.clone(),
            ruleset,
            source: source.clone(),
            origin,
            replaces_built_in: false,
            ignored: Vec::new(),
            // Both are settled once every filing is read.
            exchange: ExchangeId::new(0),
            amends: None,
            exhibit_name: None,
            copies: None,
            overwrites: Vec::new(),
            version: VersionId::new(0),
        };
        match namesake.map(|index| &mut filings[index]) {
            None => _ = names.insert(filing.name.to_ascii_lowercase(), filings.push(filing)),
            Some(_) if origin == Origin::Draft => {
                filing.name = format!("{} ({})", filing.name, filing.source.name);
                names
                    .entry(filing.name.to_ascii_lowercase())
                    .or_insert(filings.push(filing));
            }
            Some(other) if other.origin == Origin::BuiltIn && origin == Origin::Folder => {
                filing.replaces_built_in = true;
                *other = filing;
            }
            Some(other) => {
                let id = quoted(&filing.name);
                let other = &other.source.name;
                let cause = format!("the ruleset id {id} is given twice: {other} has it too");
                return Err(filing.source.error("id", cause));
            }
        }
    }
    Ok(filings)
}
