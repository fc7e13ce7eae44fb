//! Finds the orders on which one version acts with some strength, and the other with less.

use super::Which;
use super::change::Transition;
use super::found::{Found, Overlay};
use super::largest_cubes::{LargestCube, Piece, largest_cubes, union};
use crate::analysis::solver::{Cube, Region};
use crate::condition::Node;
use crate::error::Result;
use crate::evaluate::Level;
use crate::fact::ValueSet;
use crate::history::{Provision, Role};
use crate::list::distinct;

/// The orders to which one version gives `level`, and the other less.
pub(super) struct Search<'s, 'a> {
    pub overlay: &'s Overlay<'s, 'a>,
    pub stricter: Which,
    pub level: Level,
}

impl<'s, 'a> Search<'s, 'a> {
    fn own(&self) -> &'s [Piece<'a>] {
        &self.overlay.pieces[self.stricter]
    }

    fn other(&self) -> &'s [Piece<'a>] {
        &self.overlay.pieces[self.stricter.other()]
    }

    pub fn changes(&self) -> Result<Vec<Found<'a>>> {
        let largest_cubes = self.merged_cubes();
        let mut found: Vec<(&LargestCube<'_, '_>, Found<'a>)> = Vec::new();
        for (index, largest) in largest_cubes.iter().enumerate() {
            self.overlay
                .space
                .budget
                .turn_to(&largest.seed.provision.cite);
            let (levels, transitions): (Vec<Level>, Vec<Transition>) = self
                .transitions(&largest.cube, &largest_cubes[..index])?
                .into_iter()
                .unzip();
            let Some(&lower) = levels.first() else {
                continue;
            };
            let is_repeated = |(base, change): &&mut (&LargestCube<'_, '_>, Found<'a>)| {
                change.transitions[0].outcomes == transitions[0].outcomes
                    && self.mirrors(largest, base)
            };
            match found.iter_mut().find(is_repeated) {
                Some((_, change)) => {
                    change.recurs_under.extend(self.substitutions(largest));
                    change.recurrences.extend(transitions);
                }
                None => found.push((largest, self.found(largest, lower, transitions))),
            }
        }
        Ok(found.into_iter().map(|(_, change)| change).collect())
    }

    fn merged_cubes(&self) -> Vec<LargestCube<'s, 'a>> {
        let mut merged: Vec<LargestCube<'_, '_>> = Vec::new();
        for mut largest in largest_cubes(self.overlay.space, self.level, self.own(), self.other()) {
            // Cubes that the other version's weaker clauses tell apart are different changes.
            let weaker = |largest: &LargestCube<'_, '_>| {
                let met = largest
                    .counterparts
                    .iter()
                    .filter(|p| self.overlay.space.meets(&p.cube, &largest.cube));
                met.map(|piece| piece.level).max()
            };
            while let Some((index, cube)) =
                merged.iter().enumerate().find_map(|(index, earlier)| {
                    let cube = union(self.overlay.space, &earlier.cube, &largest.cube)?;
                    (weaker(earlier) == weaker(&largest)).then_some((index, cube))
                })
            {
                let mut earlier = merged.remove(index);
                earlier.acting.extend(largest.acting);
                earlier.counterparts.extend(largest.counterparts);
                largest = LargestCube { cube, ..earlier };
            }
            merged.push(largest);
        }
        merged.sort_by_key(|largest| largest.seed.case);
        merged
    }

    /// The orders in `largest` to which the other version gives `lower`.
    fn region(&self, largest: &Cube, lower: Level) -> Region {
        let cube = |piece: &Piece<'_>| piece.cube.clone();
        let mut any: Vec<Cube> = self
            .other()
            .iter()
            .filter(|piece| piece.level == lower)
            .map(cube)
            .collect();
        if lower == Level::ACCEPT {
            any.push(Cube::default());
        }
        let above = self.other().iter().filter(|piece| piece.level > lower);
        let none = above
            .chain(self.own().iter().filter(|piece| piece.level > self.level))
            .map(cube)
            .collect();
        Region {
            bounds: largest.clone(),
            any,
            none,
        }
    }

    /// The parts of `largest` that no earlier cube has, by the level that the other version gives.
    fn transitions(
        &self,
        largest: &Cube,
        earlier: &[LargestCube<'_, '_>],
    ) -> Result<Vec<(Level, Transition)>> {
        let mut levels = distinct(
            self.other()
                .iter()
                .map(|piece| piece.level)
                .chain([Level::ACCEPT]),
        );
        levels.retain(|lower| *lower < self.level && lower.outcome() != self.level.outcome());
        levels.sort();
        let mut transitions = Vec::new();
        for lower in levels {
            let mut region = self.region(largest, lower);
            region
                .none
                .extend(earlier.iter().map(|largest| largest.cube.clone()));
            let Some(region) = region.simplified(self.overlay.space) else {
                continue;
            };
            let outcomes = self.stricter.pair(self.level, lower).map(Level::outcome);
            transitions.push((lower, self.overlay.transition(&region, &region, outcomes)?));
        }
        transitions
            .sort_by_key(|(_, transition)| transition.unusual_facts(self.overlay.space.schema));
        Ok(transitions)
    }

    fn found(
        &self,
        largest: &LargestCube<'_, 'a>,
        lower: Level,
        transitions: Vec<Transition>,
    ) -> Found<'a> {
        let schema = self.overlay.space.schema;
        let forbidden = largest.cube.forbidden;
        let written: ValueSet = largest
            .acting
            .iter()
            .map(|piece| piece.provision.when.node.reads())
            .collect();
        let inherent = largest
            .acting
            .iter()
            .fold(!ValueSet::EMPTY, |bits, piece| bits & piece.cube.forbidden);
        let listed = schema
            .within(written & forbidden)
            .filter(|fact| fact.mask.except(forbidden).len() > 1);
        let acting = largest.acting.iter().map(|piece| piece.provision).collect();
        Found {
            exact: self.region(&largest.cube, lower),

            told: listed.fold(schema.widened(forbidden & !inherent), |mask, fact| {
                mask | fact.mask
            }),
            clauses: self.stricter.pair(acting, self.counterparts(largest)),
            transitions,
            recurs_under: Vec::new(),
            recurrences: Vec::new(),
            stricter: Some(self.stricter),
        }
    }

    /// The other version's clauses of the same ids, and its changed ones that border on the cube.
    fn counterparts(&self, largest: &LargestCube<'_, 'a>) -> Vec<&'a Provision> {
        let other =
            &self.overlay.history.versions[self.overlay.programs[self.stricter.other()].version];
        let choices = Cube::forbidding(largest.cube.forbidden);
        let is_changed = |piece: &Piece<'_>| self.own().iter().all(|own| own.cube != piece.cube);
        let near = largest
            .counterparts
            .iter()
            .filter(|piece| is_changed(piece) && self.overlay.space.meets(&piece.cube, &choices));
        let same = largest
            .acting
            .iter()
            .filter_map(|piece| other.find(&piece.provision.id));
        same.chain(near.map(|piece| piece.provision)).collect()
    }

    /// Whether `largest` is `base` over again, with a substitution's facts in place of the usual ones.
    fn mirrors(&self, largest: &LargestCube<'_, '_>, base: &LargestCube<'_, '_>) -> bool {
        let space = self.overlay.space;
        let case = &self.overlay.programs[self.stricter].cases[largest.seed.case];
        if largest.seed.case == 0 || base.seed.case != 0 {
            return false;
        }
        let written = base
            .cube
            .halves
            .iter()
            .filter_map(|half| space.written(*half));
        let node = case.applied_to(space.schema, &Node::all(written));
        let choices = Cube::forbidding(base.cube.forbidden & !case.guard.reads());
        let mirrored: Vec<Cube> = space
            .cubes(&node)
            .iter()
            .map(|cube| cube.and(&choices))
            .collect();
        space.covers(&mirrored, &largest.cube)
            && mirrored
                .iter()
                .all(|cube| space.covers([&largest.cube], cube))
    }

    fn substitutions(&self, largest: &LargestCube<'_, '_>) -> impl Iterator<Item = &'a Provision> {
        let program = self.overlay.programs[self.stricter];
        let in_force = &program.cases[largest.seed.case].pairs;
        self.overlay.history.versions[program.version].provisions.iter().filter(move |provision| {
            matches!(&provision.role, Role::Substitution(pairs) if pairs.iter().all(|pair| in_force.contains(pair)))
        })
    }
}
