//! Builds each exchange's versions, with its copies and its pilots.

use std::collections::HashMap;

use index_vec::IndexVec;

use super::chains::Chains;
use super::{ExchangeId, Filing, FilingId, History, Origin, VersionId};
use crate::error::{Error, Result};
use crate::fact::Day;
use crate::ruleset::Basis;

impl History {
    /// Builds an exchange's versions, after those that it copies. `begun` has each exchange, and whether it is done.
    pub(super) fn build(
        &mut self,
        exchange: ExchangeId,
        parents_first: &[FilingId],
        chains: &mut Chains,
        begun: &mut HashMap<ExchangeId, bool>,
    ) -> Result<()> {
        if begun.contains_key(&exchange) {
            return Ok(());
        }
        begun.insert(exchange, false);
        let mut own = parents_first.to_vec();
        own.retain(|id| self.filings[*id].exchange == exchange);
        for &id in &own {
            let Some(name) = self.filings[id].ruleset.copies.clone() else {
                continue;
            };
            let place = self.filings[id].source.place("copies");
            if let Some(other) = self.exchange_named_in(&name) {
                self.build(other, parents_first, chains, begun)?;
                if !begun[&other] {
                    let error = Error::new(format!(
                        "`copies` leads back to {}",
                        self.exchanges[other].name
                    ));
                    return Err(error
                        .with_help(
                            "copy another exchange's version; to change this one's, use `amends`",
                        )
                        .at(place));
                }
            }
            let copied = self
                .select(&name, Basis::Text)
                .map_err(|error| error.at(place))?;
            self.filings[id].copies = Some(copied.in_force.version);
        }
        let dated = self.order_by_date(exchange)?;
        for (position, &id) in dated.iter().enumerate() {
            if let Some(day) = self.filings[id].dated() {
                self.filings[id].version = chains
                    .standing(self, &dated[..=position], day)?
                    .unwrap_or_default();
            }
        }
        for draft in own {
            if self.filings[draft].dated().is_none() {
                let before = self.filings[draft]
                    .amends
                    .map(|amended| self.filings[amended].version);
                self.filings[draft].version = chains.extend(self, before, draft)?;
            }
        }
        self.lay_out_timeline(exchange, chains)?;
        self.gather_known_changes(exchange)?;
        self.note_overwrites(exchange);
        begun.insert(exchange, true);
        Ok(())
    }

    /// In the name, since that goes wherever an answer does.
    pub(super) fn name_unfinished(&mut self) {
        let mut is_unfinished = IndexVec::<VersionId, bool>::new();
        for id in self.versions.indices() {
            let is_inherited = self.base_of(id).is_some_and(|base| is_unfinished[base]);
            is_unfinished.push(is_inherited || !self.filing_of(id).ruleset.todo.is_empty());
            if is_unfinished[id] {
                self.versions[id].name = Some(format!("{} (unfinished)", self.name_of(id)));
            }
        }
    }

    /// A ruleset that has only `expires` moves the last day of the pilot that it amends.
    pub(super) fn extend_pilots(&mut self, parents_first: &[FilingId]) -> Result<()> {
        for &id in parents_first {
            let filing = &self.filings[id];
            let Some(amended) = filing
                .amends
                .filter(|_| filing.ruleset.changes_nothing() && filing.ruleset.expires.is_some())
            else {
                continue;
            };
            let next_day = self.filings[amended]
                .ruleset
                .expires
                .map(|last| Day(last.0 + 1));
            if next_day < filing.ruleset.effective {
                let cause = format!(
                    "the ruleset only extends {}, which is no pilot or has ended by then",
                    self.filings[amended].name
                );
                return Err(filing
                    .source
                    .error("expires", cause)
                    .with_help("after a lapse, state the pilot's terms again"));
            }
            let last = filing.ruleset.expires;
            let mut next = filing.dated().map(|_| amended);
            while let Some(pilot) = next.map(|id| &mut self.filings[id]) {
                pilot.ruleset.expires = last;
                next = pilot.amends.filter(|_| pilot.ruleset.changes_nothing());
            }
        }
        Ok(())
    }

    /// The exchange of a version that is named by its id or as `EXCHANGE@DATE`.
    fn exchange_named_in(&self, version: &str) -> Option<ExchangeId> {
        match version.split_once('@') {
            Some((exchange, _)) => self.exchange(exchange).ok(),
            None => self
                .find_filing(version)
                .map(|id| self.filings[id].exchange),
        }
    }

    fn order_by_date(&mut self, exchange: ExchangeId) -> Result<Vec<FilingId>> {
        let filings = &self.filings;
        let mut dated: Vec<_> = filings
            .indices()
            .filter(|&id| filings[id].exchange == exchange)
            .filter_map(|id| Some((filings[id].dated()?, id)))
            .collect();
        dated.sort_by_cached_key(|&(day, id)| (day, self.lineage(id).count(), id));
        let mut root: Option<&Filing> = None;
        for (position, &(day, id)) in dated.iter().enumerate() {
            let Filing { source, amends, .. } = &filings[id];
            if let Some(&(_, other)) = dated[..position].last().filter(|(other_day, other)| {
                *other_day == day && self.lineage(id).all(|amended| amended != *other)
            }) {
                let message = format!("{} has the same effective date, {day}", filings[other].name);
                return Err(source
                    .error("effective", message)
                    .with_help("two rulesets may share a day where one `amends` the other, which says which comes first"));
            }
            match (amends.map(|id| (&filings[id], filings[id].dated())), root) {
                (Some((amended, None)), _) => {
                    return Err(source.error(
                        "amends",
                        format!(
                            "a dated ruleset cannot amend the {} {}",
                            amended.undated_kind(),
                            amended.name
                        ),
                    ));
                }
                (Some((Filing { name, .. }, Some(amended))), _) if amended > day => {
                    return Err(source.error(
                        "effective",
                        format!(
                            "{day} is before {name}, which it amends, took effect on {amended}"
                        ),
                    ));
                }
                (None, Some(root)) => {
                    let (kept, added) = if filings[id].origin == Origin::BuiltIn {
                        (&filings[id], root)
                    } else {
                        (root, &filings[id])
                    };
                    let message = format!(
                        "{} already starts with {}",
                        self.exchanges[exchange].name, kept.name
                    );
                    return Err(added
                        .source
                        .error("exchange", message)
                        .with_help("add `amends`, naming the ruleset that this one changes"));
                }
                (None, None) => root = Some(&filings[id]),
                (Some(_), _) => {}
            }
        }
        self.exchanges[exchange].filings = dated.into_iter().map(|(_, id)| id).collect();
        Ok(self.exchanges[exchange].filings.clone())
    }
}
