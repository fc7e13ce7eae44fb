//! The changes to an exchange's rules that are known, and that no loaded ruleset models.

use std::sync::Arc;

use crate::error::{Result, quoted};
use crate::history::{ExchangeId, Guard, History, LoadedRuleset};
use crate::limits::RULESET_TESTS;
use crate::list::distinct;
use crate::ruleset::{KnownChange, When};

pub fn gather_known_changes(history: &mut History, exchange: ExchangeId) -> Result<()> {
    let mut filings = Vec::from_iter(&history.rulesets);
    filings.retain(|filing| filing.exchange == exchange);
    let known = Vec::from_iter(filings.iter().flat_map(|own| &own.ruleset.not_modelled));
    let mut retired = Vec::new();
    for filing in &filings {
        let modelled = modelled_by(filing, &known)?;
        if filing.dated().is_some() {
            retired.extend(modelled);
        }
    }
    let mut changes = Vec::new();
    for filing in &filings {
        let scope = history.versions[filing.version].scope(&history.schema);
        let mut room = RULESET_TESTS;
        for (index, change) in filing.ruleset.not_modelled.iter().enumerate() {
            let path = format!("not_modelled/{index}/when");
            let place = |part| filing.source.place(&format!("{path}/{part}"));
            let parse = |when: &When| Guard::parse(scope, &when.0, &mut room, place);
            let when = change.when.as_ref().map(parse).transpose()?.map(Arc::new);
            let model = change
                .filing
                .as_ref()
                .and_then(|id| history.find_ruleset(id));
            let is_modelled = model.is_some_and(|id| history.rulesets[id].dated().is_some())
                || retired.iter().any(|other| std::ptr::eq(*other, change));
            if filing.dated().is_some() && !is_modelled {
                changes.push((change.clone(), when));
            }
        }
    }
    changes.sort_by_key(|(change, _)| change.date);
    history.exchanges[exchange].not_modelled = changes;
    Ok(())
}

/// The entries that a ruleset's `models` names.
fn modelled_by<'a>(
    filing: &LoadedRuleset,
    known: &[&'a KnownChange],
) -> Result<Vec<&'a KnownChange>> {
    let mut modelled = Vec::new();
    for (index, name) in filing.ruleset.models.iter().enumerate() {
        let is_named = |change: &&KnownChange| {
            matches!(&change.filing, Some(id) if id.eq_ignore_ascii_case(name))
                || change.date.to_string() == *name
        };
        let mut named: Vec<&KnownChange> = known.iter().copied().filter(is_named).collect();
        // An entry without a filing has nothing but its date to go by.
        if named.iter().any(|change| change.filing.is_none()) {
            named.retain(|change| change.filing.is_none());
        }
        let refuse = |cause: String| filing.source.error(&format!("models/{index}"), cause);
        match &distinct(named.iter().map(|change| change.name()))[..] {
            [_] => modelled.extend(named),
            [] => {
                let error = refuse(format!(
                    "{} is neither the filing nor the date of a known change of this exchange",
                    quoted(name)
                ));
                return Err(error.with_command("`rulebook timeline` lists them".to_owned()));
            }
            several => {
                let error = refuse(format!("several known changes are dated {name}"));
                return Err(error.with_help(format!("name the filing: {}", several.join(", "))));
            }
        }
    }
    Ok(modelled)
}
