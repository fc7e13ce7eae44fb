//! An exchange's timeline: which version stands on each day, on each basis.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::chains::Chains;
use super::{ExchangeId, FilingId, Guard, History, VersionId};
use crate::error::{Error, Result};
use crate::fact::{Day, FactSet};
use crate::ruleset::{Basis, KnownChange};
use crate::setting::{Setting, phrase};
use crate::words::{fold, listed};

#[derive(Debug, Default)]
pub struct Exchange {
    pub name: String,
    pub aliases: Vec<String>,
    /// The dated rulesets, oldest first.
    pub filings: Vec<FilingId>,
    pub periods: Vec<Period>,
    /// The facts that its dated rulesets read.
    pub reads: FactSet,
    /// Known changes, oldest first, with the orders that each could touch.
    pub not_modelled: Vec<(KnownChange, Option<Arc<Guard>>)>,
}

/// Days on which nothing changes, up to the next period's first.
#[derive(Debug)]
pub struct Period {
    pub from: Day,
    text: InForce,
    system: InForce,
}

/// The version that decides, and the versions that might have.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InForce {
    pub basis: Basis,
    pub version: VersionId,
    pub on_other_basis: VersionId,
    /// Each filing whose date is in doubt, and the version that stands if the doubt goes the other way.
    pub other_sides: Vec<(FilingId, VersionId)>,
}

impl InForce {
    pub fn named(version: VersionId, basis: Basis) -> Self {
        Self {
            basis,
            version,
            on_other_basis: version,
            other_sides: Vec::new(),
        }
    }
}

impl Period {
    pub fn on(&self, basis: Basis) -> &InForce {
        if basis == Basis::Text {
            &self.text
        } else {
            &self.system
        }
    }
}

impl Exchange {
    pub fn named(name: String) -> Self {
        Self {
            name,
            ..Self::default()
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.name)
            .chain(&self.aliases)
            .map(String::as_str)
    }

    /// Letter case, spaces and punctuation are ignored.
    pub fn answers_to(&self, name: &str) -> bool {
        let name = fold(name);
        self.names().any(|known| fold(known) == name)
    }

    pub fn in_force(&self, day: Day, basis: Basis) -> Result<&InForce> {
        let period = self.periods.iter().rfind(|period| period.from <= day);
        period
            .map(|period| period.on(basis))
            .ok_or_else(|| self.too_early(day))
    }

    #[cold]
    pub fn too_early(&self, day: Day) -> Error {
        match self.periods.first() {
            Some(first) => Error::new(format!(
                "{day} is before the first ruleset of {}, which starts on {}",
                self.name, first.from
            )),
            None => Error::new(format!(
                "{} has no ruleset with an effective date",
                self.name
            ))
            .with_help(phrase![
                "give one an `effective` date and load it with ",
                Setting::named("rulesets"),
                ", or name it with ",
                Setting::named("ruleset")
            ]),
        }
    }
}

impl History {
    pub(super) fn lay_out_timeline(
        &mut self,
        exchange: ExchangeId,
        chains: &mut Chains,
    ) -> Result<()> {
        let dated = self.exchanges[exchange].filings.clone();
        let starts = [Basis::Text, Basis::System].map(|basis| self.starts(&dated, basis));
        let windows = dated
            .iter()
            .filter_map(|&id| self.filings[id].doubt(Basis::Text))
            .flat_map(|days| [days.start, days.end]);
        let opened = dated.first().and_then(|&root| self.filings[root].dated());
        let days = starts
            .iter()
            .flat_map(HashMap::values)
            .copied()
            .chain(windows)
            .chain(
                dated
                    .iter()
                    .filter_map(|&id| Some(Day(self.filings[id].ruleset.expires?.0 + 1))),
            );
        let days: BTreeSet<Day> = days.filter(|day| Some(*day) >= opened).collect();
        for from in days {
            // The versions below fall back on a filing's own, which would keep a pilot past its end.
            let begun = dated.partition_point(|id| starts[0][id] <= from);
            chains.standing(self, &dated[..begun], from)?;
            let mut text = self.in_force(chains, &dated, &starts[0], from, Basis::Text);
            let mut system = self.in_force(chains, &dated, &starts[1], from, Basis::System);
            (text.on_other_basis, system.on_other_basis) = (system.version, text.version);
            self.exchanges[exchange]
                .periods
                .push(Period { from, text, system });
        }
        let reads = dated
            .iter()
            .map(|&id| self.versions[self.filings[id].version].reads(&self.schema));
        self.exchanges[exchange].reads = reads.collect();
        Ok(())
    }

    /// The first day of each filing. Nothing goes live before what it amends, and the first ruleset is never absent.
    fn starts(&self, dated: &[FilingId], basis: Basis) -> HashMap<FilingId, Day> {
        let mut starts = HashMap::new();
        for &id in dated {
            let filing = &self.filings[id];
            let amended = filing
                .amends
                .and_then(|amended| starts.get(&amended).copied());
            let own = filing
                .live_date()
                .filter(|_| basis == Basis::System && amended.is_some())
                .or(filing.dated());
            starts.extend(own.max(amended).map(|day| (id, day)));
        }
        starts
    }

    fn in_force(
        &mut self,
        chains: &mut Chains,
        dated: &[FilingId],
        starts: &HashMap<FilingId, Day>,
        day: Day,
        basis: Basis,
    ) -> InForce {
        let stands = |id: FilingId| starts[&id] <= day;
        let filings: Vec<FilingId> = dated.iter().copied().filter(|&id| stands(id)).collect();
        let mut in_force = InForce::named(self.version_of(chains, &filings, day), basis);
        for &doubted in &dated[1..] {
            if !self.filings[doubted].has_ended_by(day)
                && self.filings[doubted]
                    .doubt(basis)
                    .is_some_and(|days| days.contains(&day))
            {
                let rests_on =
                    |filing: FilingId, base: FilingId| self.lineage(filing).any(|id| id == base);
                let otherwise = |id: FilingId| {
                    if stands(doubted) {
                        stands(id) && !rests_on(id, doubted)
                    } else {
                        stands(id) || rests_on(doubted, id)
                    }
                };
                let other_side: Vec<FilingId> =
                    dated.iter().copied().filter(|&id| otherwise(id)).collect();
                in_force
                    .other_sides
                    .push((doubted, self.version_of(chains, &other_side, day)));
            }
        }
        in_force
    }

    /// Where the filings cannot be applied without one that is left out, the last one's own version stands.
    fn version_of(&mut self, chains: &mut Chains, filings: &[FilingId], day: Day) -> VersionId {
        let chained = chains.standing(self, filings, day).ok().flatten();
        let version = chained
            .or(filings.last().map(|&id| self.filings[id].version))
            .unwrap_or_default();
        self.name_by_pilots_left_out(version);
        version
    }

    /// Also names the versions that lead up to it.
    fn name_by_pilots_left_out(&mut self, version: VersionId) {
        let mut next = Some(version);
        while let Some(version) = next.filter(|id| self.filing_of(*id).version != *id) {
            let filing = self.filing_of(version);
            let chain = self.chain(version);
            let left_out = self
                .chain(filing.version)
                .into_iter()
                .filter(|id| !chain.contains(id));
            let pilots = left_out
                .map(|id| &self.filings[id])
                .filter(|other| other.ruleset.expires.is_some());
            let names: Vec<&str> = pilots.map(|pilot| pilot.name.as_str()).collect();
            if !names.is_empty() {
                self.versions[version].name =
                    Some(format!("{} without {}", filing.name, listed(&names, "and")));
            }
            next = self.versions[version].parent;
        }
    }
}
