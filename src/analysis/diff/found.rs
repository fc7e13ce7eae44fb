//! Two versions in one space, and a difference between them before it is put in words.

use super::change::Transition;
use super::largest_cubes::{Piece, pieces};
use super::search::Search;
use super::{Pair, Which};
use crate::analysis::solver::{Region, Space};
use crate::error::Result;
use crate::evaluate::{Engine, Program};
use crate::fact::FactSet;
use crate::history::{History, Provision, VersionId};
use crate::list::distinct;
use crate::ruleset::{Basis, Outcome};

/// Two versions, laid out in one space.
pub(super) struct Overlay<'s, 'a> {
    pub space: &'s Space<'a>,
    pub history: &'a History,
    pub programs: Pair<&'s Program>,
    pub pieces: Pair<Vec<Piece<'a>>>,
}

/// A change that has been found, and not yet put in words.
pub(super) struct Found<'a> {
    /// Every order that has the first transition's outcomes and meets the changed clauses' conditions.
    pub exact: Region,
    /// The choice facts that set it apart from an ordinary order.
    pub distinctive: FactSet,
    pub clauses: Pair<Vec<&'a Provision>>,
    pub transitions: Vec<Transition>,
    pub recurs_under: Vec<&'a Provision>,
    pub recurrences: Vec<Transition>,
    pub stricter: Option<Which>,
}

impl<'a> Found<'a> {
    /// The ids of the clauses that act more strongly, each with its version.
    pub fn acting(&self) -> impl Iterator<Item = (Which, &'a str)> {
        let ids = |side: Which| self.clauses[side].iter().map(|own| own.id.as_str());
        let of_side = move |side| ids(side).map(move |id| (side, id));
        self.stricter.into_iter().flat_map(of_side)
    }
}

impl<'s, 'a: 's> Overlay<'s, 'a> {
    pub fn new(
        engine: &'a Engine,
        space: &'s Space<'a>,
        versions: Pair<VersionId>,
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

    pub fn differences(&self) -> Result<Vec<Found<'a>>> {
        let mut found = Vec::new();
        for stricter in Which::BOTH {
            let mut levels = distinct(self.pieces[stricter].iter().map(|piece| piece.level));
            levels.sort_by(|left, right| right.cmp(left));
            for level in levels {
                let search = Search {
                    overlay: self,
                    stricter,
                    level,
                };
                found.extend(search.changes()?);
            }
        }
        found.extend(self.repricings()?);
        Ok(found)
    }

    /// `shown` gives the conditions, and `region` the example, which the evaluator must confirm.
    pub fn transition(
        &self,
        shown: &Region,
        region: &Region,
        outcomes: Pair<Outcome>,
    ) -> Result<Transition> {
        let example = region.example(self.space, |order| {
            self.programs.map(|program| program.outcome(order)) == outcomes
        })?;
        let order = example.completed(self.space.schema)?;
        let cites = |program: &Program| program.cites(self.history, &order);
        Ok(Transition {
            outcomes,
            when: shown.conditions(self.space),
            example,
            cites: self.programs.map(cites),
        })
    }
}
