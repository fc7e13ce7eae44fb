//! What can be checked only once every version is built.

use crate::error::{Error, Result, nearest, quoted};

use crate::history::History;

/// Refuses a new, unused name that was plainly meant to override an inherited one. It would leave a what-if
/// silently equal to what it amends.
pub fn check_overrides(history: &History) -> Result<()> {
    for filing in &history.rulesets {
        let Some(parent) = history.base_of(filing.version) else {
            continue;
        };
        let parent = &history.versions[parent];
        let is_new = |name: &str| {
            parent.thresholds.get(name).is_none() && !parent.defined.contains_key(name)
        };
        if !filing
            .ruleset
            .names_set()
            .iter()
            .any(|(_, name)| is_new(name))
        {
            continue;
        }
        let thresholds = parent.thresholds.entries().map(|(name, _)| name);
        let inherited = thresholds.chain(parent.defined.keys()).map(String::as_str);
        let only_sets_names = filing.ruleset.item_ids().is_empty();
        for (path, name) in history.unused_names(filing) {
            if is_new(name) && (only_sets_names || nearest(name, inherited.clone()).is_some()) {
                let error = Error::unknown(filing.ruleset.kind_of(name), name, inherited);
                return Err(error.at(filing.source.place(&path)));
            }
        }
    }
    Ok(())
}

pub fn check_examples(history: &History) -> Result<()> {
    for filing in history.rulesets.iter().filter(|own| !own.source.embedded) {
        for (index, example) in filing.ruleset.examples.iter().enumerate() {
            let order = example.completed(&history.schema);
            order.map_err(filing.source.at(format!("examples/{index}/order")))?;
        }
    }
    Ok(())
}

pub fn check_reasons(history: &History) -> Result<()> {
    for filing in &history.rulesets {
        for (reason, targets) in &filing.ruleset.reasons {
            let provisions = &history.versions[filing.version].provisions;
            let is_unknown = |target: &&String| !provisions.iter().any(|own| own.acts_as(target));
            if let Some(target) = targets.iter().find(is_unknown) {
                let cause = format!(
                    "the reason {} names {}, where no clause acts on an order",
                    quoted(reason),
                    quoted(target)
                );
                let error = filing.source.error(&format!("reasons/{reason}"), cause);
                return Err(error.suggesting(target, history.versions[filing.version].ids()));
            }
        }
    }
    Ok(())
}
