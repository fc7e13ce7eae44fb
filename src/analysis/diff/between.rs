//! Gathers the changes between two versions, and gives the verdict.

use serde::Serialize;

use super::beyond::{Beyond, beyond};
use super::change::{Change, Direction, Transition};
use super::found::{Found, Pair};
use super::largest_cubes::pieces;
use super::search::Search;
use super::wording::{Edit, edits};
use crate::analysis::solver::{Domain, Space};
use crate::error::Result;
use crate::evaluate::Engine;
use crate::fact::FactSet;
use crate::history::{Assumption, Provision, VersionId, cite_order};
use crate::list::distinct;
use crate::ruleset::Basis;

/// How the second of two versions compares with the first, among the orders that are compared.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// No order is treated differently.
    Equivalent,
    /// It acts more strongly on some orders, and less on none. `ambiguous` and `undetermined` rank just below the effect in doubt.
    Stricter,
    /// It acts less strongly on some orders, and more on none.
    Looser,
    /// Both, or only the price of a converted order differs.
    Mixed,
}

/// Pairs are in the order from, to.
#[derive(Debug)]
pub struct Diff<'a> {
    pub versions: [VersionId; 2],
    pub basis: Basis,
    pub verdict: Verdict,
    pub changes: Vec<Change<'a>>,
    /// The facts that are held at their defaults, since only one exchange reads them.
    pub not_compared: FactSet,
    pub assumptions: Vec<&'a Assumption>,
    pub beyond: Vec<Beyond>,
    pub edits: Vec<Edit<'a>>,
}

impl<'a> Diff<'a> {
    pub fn between(engine: &'a Engine, versions: [VersionId; 2], basis: Basis) -> Result<Self> {
        let history = &engine.history;
        let domain = Domain::of(&engine.history, versions);
        Space::search(&history.schema, &domain, |space| {
            Self::of(&Pair::new(engine, space, versions, basis), basis)
        })
    }

    fn of(pair: &Pair<'_, 'a>, basis: Basis) -> Result<Self> {
        let history = pair.history;
        let space = pair.space;
        let domain = &pair.space.domain;
        let versions = pair.programs.map(|program| program.version);
        let found = pair.differences()?;
        let has = |side| found.iter().any(|change| change.stricter == Some(side));
        let verdict = match (has(1), has(0)) {
            (true, false) => Verdict::Stricter,
            (false, true) => Verdict::Looser,
            _ if found.is_empty() => Verdict::Equivalent,
            _ => Verdict::Mixed,
        };
        let acting = found
            .iter()
            .filter_map(|change| Some((change.stricter?, &change.clauses)));
        let known = acting
            .flat_map(|(side, clauses)| {
                clauses[side]
                    .iter()
                    .map(move |clause| (side, clause.id.as_str()))
            })
            .collect();
        space.budget.renew()?;
        let mut changes = pair.changes(found)?;
        space.budget.check()?;
        let oddity = |change: &Change<'_>| change.stated.oddity(&history.schema);
        changes.sort_by(|a, b| {
            oddity(a)
                .cmp(&oddity(b))
                .then(cite_order(a.first_cite(), b.first_cite()))
        });
        Ok(Self {
            versions,
            basis,
            verdict,
            changes,
            beyond: beyond(history, domain, pair.programs, known)?,
            not_compared: domain.held,
            assumptions: domain.assumptions.clone(),
            edits: edits(history, versions),
        })
    }

    /// The ways in which two versions differ, without the words for each change.
    pub fn directions_between(
        engine: &'a Engine,
        versions: [VersionId; 2],
        basis: Basis,
    ) -> Result<Vec<Direction>> {
        let history = &engine.history;
        let differences =
            |space: &Space<'a>| Pair::new(engine, space, versions, basis).differences();
        let found = Space::search(&history.schema, &Domain::of(history, versions), differences)?;
        Ok(directions(found.iter().flat_map(|change| {
            change.transitions.iter().chain(&change.recurrences)
        })))
    }

    pub fn directions(&self) -> Vec<Direction> {
        directions(self.changes.iter().flat_map(Change::regions))
    }

    /// The clauses of either version that some change comes from.
    pub fn changed_clauses(&self) -> impl Iterator<Item = &'a Provision> {
        self.changes
            .iter()
            .flat_map(|change| change.clauses.iter().flatten().copied())
    }
}

fn directions<'t>(regions: impl Iterator<Item = &'t Transition>) -> Vec<Direction> {
    let mut directions = distinct(regions.map(Transition::direction));
    directions.sort();
    directions
}

impl<'s, 'a: 's> Pair<'s, 'a> {
    fn new(
        engine: &'a Engine,
        space: &'s Space<'a>,
        versions: [VersionId; 2],
        basis: Basis,
    ) -> Self {
        let history = &engine.history;
        let programs = versions.map(|version| engine.program(version, basis).as_ref());
        Self {
            space,
            history,
            programs,
            pieces: programs.map(|program| pieces(space, history, program)),
        }
    }

    fn differences(&self) -> Result<Vec<Found<'a>>> {
        let mut found = Vec::new();
        for stricter in [0, 1] {
            let mut levels = distinct(self.pieces[stricter].iter().map(|piece| piece.level));
            levels.sort_by(|left, right| right.cmp(left));
            for level in levels {
                found.extend(
                    Search {
                        pair: self,
                        stricter,
                        level,
                    }
                    .changes()?,
                );
            }
        }
        found.extend(self.repricings()?);
        Ok(found)
    }
}
