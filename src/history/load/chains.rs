//! The versions that sequences of filings lead to.

use std::collections::HashMap;

use super::amend::amend;
use crate::error::Result;
use crate::fact::Day;
use crate::history::{History, RulesetId, Version, VersionId};
use crate::words::listed;

/// Builds each sequence of filings once, however many dates and bases lead to it.
#[derive(Default)]
pub struct Chains(HashMap<(Option<VersionId>, RulesetId), VersionId>);

impl Chains {
    /// The filings applied in order, less the pilots that have ended by `day`.
    pub fn standing(
        &mut self,
        history: &mut History,
        filings: &[RulesetId],
        day: Day,
    ) -> Result<Option<VersionId>> {
        let has_ended = |id: &&RulesetId| history.rulesets[**id].has_ended_by(day);
        let (ended, standing): (Vec<RulesetId>, Vec<RulesetId>) =
            filings.iter().partition(has_ended);
        let chained = standing.iter().try_fold(None, |before, &id| {
            self.extend(history, before, id).map(Some)
        });
        chained.map_err(|error| {
            let names = Vec::from_iter(ended.iter().map(|id| &history.rulesets[*id].name));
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
        if let Some(&built) = self.0.get(&(before, id)) {
            return Ok(built);
        }
        let filing = &history.rulesets[id];
        let start = filing.copies.map_or_else(Version::default, |copied| {
            history.versions[copied].copied_by(id, filing.ruleset.reconstructed.is_some())
        });
        let version = |id: Option<VersionId>| id.map_or(&start, |id| &history.versions[id]);
        let amended = version(history.amended_by(id).map(|amended| amended.version));
        let mut built = amend(&history.schema, version(before), amended, id, filing)?;
        built.parent = before;
        let version = history.versions.push(built);
        self.0.insert((before, id), version);
        Ok(version)
    }
}
