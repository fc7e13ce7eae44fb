//! The versions that sequences of filings lead to.

use std::collections::{BTreeSet, HashMap};

use super::amend::amend;
use crate::error::Result;
use crate::fact::Day;
use crate::history::{History, LoadedRuleset, RulesetId, Version, VersionId};
use crate::words::listed;

/// Builds each sequence of filings once, however many dates and bases lead to it.
pub struct Chains {
    built: HashMap<(Option<VersionId>, RulesetId), VersionId>,
    /// Of every pilot.
    last_days: BTreeSet<Day>,
}

impl Chains {
    pub fn new(history: &History) -> Self {
        let last_days = history
            .rulesets
            .iter()
            .filter_map(|own| own.ruleset.expires);
        Self {
            built: HashMap::new(),
            last_days: last_days.collect(),
        }
    }

    /// An exchange's `first` filings, all dated by `day`, and then `further` ones, less the pilots that have ended by then.
    pub fn standing(
        &mut self,
        history: &mut History,
        first: &[RulesetId],
        further: &[RulesetId],
        day: Day,
    ) -> Result<Option<VersionId>> {
        // A filing's own version has all before it applied, and holds until a pilot ends.
        let holds = |own: &&LoadedRuleset| {
            own.dated()
                .is_some_and(|since| self.last_days.range(since..day).next().is_none())
        };
        let last = first.last().map(|id| &history.rulesets[*id]);
        let start = last.filter(holds).map(|own| own.version);
        let mut standing = [if start.is_some() { &[] } else { first }, further].concat();
        standing.retain(|id| !history.rulesets[*id].has_ended_by(day));
        let chained = standing.iter().try_fold(start, |before, &id| {
            self.extend(history, before, id).map(Some)
        });
        chained.map_err(|error| {
            let all = first.iter().chain(further).map(|id| &history.rulesets[*id]);
            let names = Vec::from_iter(all.filter(|own| own.has_ended_by(day)).map(|own| &own.name));
match &names[..] {
                [] => error,
                _ => error.with_help(format!(
                    "on {day} the rules are as if {} had never been filed. If this ruleset builds on that, state here what it needs",
                    listed(&names, "and")
                )),
            }
        })
    }

    pub fn extend(
        &mut self,
        history: &mut History,
        before: Option<VersionId>,
        id: RulesetId,
    ) -> Result<VersionId> {
        if let Some(&built) = self.built.get(&(before, id)) {
            return Ok(built);
        }
        let filing = &history.rulesets[id];
        let start = filing.copies.map_or_else(Version::default, |copied| {
            history.versions[copied].copied_by(id, filing.ruleset.reconstructed.is_some())
        });
        let version = |id: Option<VersionId>| id.map_or(&start, |id| &history.versions[id]);
        let amended = version(history.amended_by(id).map(|amended| amended.version));
        let mut built = amend(history, version(before), amended, id)?;
        built.parent = before;
        let version = history.versions.push(built);
        self.built.insert((before, id), version);
        Ok(version)
    }
}
