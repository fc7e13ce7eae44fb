//! Finds the orders on which one version acts with some strength, and the other with less.

use super::Which;
use super::change::Transition;
use super::found::{Found, Overlay};
use super::largest_cubes::{LargestCube, Piece, cubes_at, largest_cubes, union};
use crate::analysis::solver::{Cube, Region};
use crate::condition::Node;
use crate::error::Result;
use crate::evaluate::Level;
use crate::fact::{FactSet, ValueSet};
use crate::history::{Provision, Role, Version};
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

    fn version(&self, side: Which) -> &'a Version {
        &self.overlay.history.versions[self.overlay.programs[side].version]
    }

    pub fn changes(&self) -> Result<Vec<Found<'a>>> {
        let space = self.overlay.space;
        let largest_cubes = self.merged_cubes();
        let mut found: Vec<(&LargestCube<'_, '_>, Found<'a>)> = Vec::new();
        for (index, largest) in largest_cubes.iter().enumerate() {
            space.budget.turn_to(&largest.seed.provision.cite);
            let by_level = self.transitions(&largest.cube, &largest_cubes[..index])?;
            let (levels, transitions): (Vec<Level>, Vec<Transition>) = by_level.into_iter().unzip();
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
        let space = self.overlay.space;
        // Cubes that the other version's weaker clauses tell apart are different changes.
        let weaker = |largest: &LargestCube<'_, '_>| {
            let counterparts = largest.counterparts.iter();
            let met = counterparts.filter(|piece| space.meets(&piece.cube, &largest.cube));
            met.map(|piece| piece.level).max()
        };
        let mut merged: Vec<LargestCube<'_, '_>> = Vec::new();
        for mut largest in largest_cubes(space, self.level, self.own(), self.other()) {
            while let Some((index, cube)) =
                merged.iter().enumerate().find_map(|(index, earlier)| {
                    let cube = union(space, &earlier.cube, &largest.cube)?;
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
        let mut any = cubes_at(self.other(), |level| level == lower);
        if lower == Level::ACCEPT {
            any.push(Cube::default());
        }
        let mut none = cubes_at(self.other(), |level| level > lower);
        none.extend(cubes_at(self.own(), |level| level > self.level));
        let bounds = largest.clone();
        Region { bounds, any, none }
    }

    /// The parts of `largest` that no earlier cube has, by the level that the other version gives.
    fn transitions(
        &self,
        largest: &Cube,
        earlier: &[LargestCube<'_, '_>],
    ) -> Result<Vec<(Level, Transition)>> {
        let space = self.overlay.space;
        let levels = self.other().iter().map(|piece| piece.level);
        let mut levels = distinct(levels.chain([Level::ACCEPT]));
        levels.retain(|lower| *lower < self.level && lower.outcome() != self.level.outcome());
        levels.sort();
        let mut transitions = Vec::new();
        for lower in levels {
            let mut region = self.region(largest, lower);
            let taken = earlier.iter().map(|largest| largest.cube.clone());
            region.none.extend(taken);
            let Some(region) = region.simplified(space) else {
                continue;
            };
            let outcomes = self.stricter.pair(self.level, lower).map(Level::outcome);
            transitions.push((lower, self.overlay.transition(&region, &region, outcomes)?));
        }
        transitions.sort_by_key(|(_, transition)| transition.unusual_facts(space.schema));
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
        let mut written = ValueSet::EMPTY;
        let mut inherent = !ValueSet::EMPTY;
        for piece in &largest.acting {
            written |= piece.provision.when.node.reads();
            inherent &= piece.cube.forbidden;
        }
        let restricted = schema.within(written & forbidden);
        let listed = restricted.filter(|fact| fact.mask.except(forbidden).len() > 1);
        let listed: FactSet = listed.map(|fact| fact.mask).collect();
        let acting = largest.acting.iter().map(|piece| piece.provision).collect();
        Found {
            exact: self.region(&largest.cube, lower),
            distinctive: listed | schema.widened(forbidden & !inherent),
            clauses: self.stricter.pair(acting, self.counterparts(largest)),
            transitions,
            recurs_under: Vec::new(),
            recurrences: Vec::new(),
            stricter: Some(self.stricter),
        }
    }

    /// The other version's clauses of the same ids, and its changed ones that border on the cube.
    fn counterparts(&self, largest: &LargestCube<'_, 'a>) -> Vec<&'a Provision> {
        let other = self.version(self.stricter.other());
        let choices = Cube::forbidding(largest.cube.forbidden);
        let is_changed = |piece: &Piece<'_>| self.own().iter().all(|own| own.cube != piece.cube);
        let mut near = largest.counterparts.clone();
        near.retain(|piece| is_changed(piece) && self.overlay.space.meets(&piece.cube, &choices));
        let ids = largest.acting.iter().map(|piece| &piece.provision.id);
        let same = ids.filter_map(|id| other.find(id));
        same.chain(near.iter().map(|own| own.provision)).collect()
    }

    /// Whether `largest` is `base` over again, with a substitution's facts in place of the usual ones.
    fn mirrors(&self, largest: &LargestCube<'_, '_>, base: &LargestCube<'_, '_>) -> bool {
        let space = self.overlay.space;
        let case = &self.overlay.programs[self.stricter].cases[largest.seed.case];
        if largest.seed.case == 0 || base.seed.case != 0 {
            return false;
        }
        let halves = base.cube.halves.iter();
        let written = halves.filter_map(|half| space.written(*half));
        let node = case.applied_to(space.schema, &Node::all(written));
        let choices = Cube::forbidding(base.cube.forbidden & !case.guard.reads());
        let mirrored = Vec::from_iter(space.cubes(&node).iter().map(|cube| cube.and(&choices)));
        let is_within = |cube| space.covers([&largest.cube], cube);
        space.covers(&mirrored, &largest.cube) && mirrored.iter().all(is_within)
    }

    fn substitutions(&self, largest: &LargestCube<'_, '_>) -> impl Iterator<Item = &'a Provision> {
        let in_force = &self.overlay.programs[self.stricter].cases[largest.seed.case].pairs;
        let provisions = self.version(self.stricter).provisions.iter();
        provisions.filter(|provision| match &provision.role {
            Role::Substitution(pairs) => pairs.iter().all(|pair| in_force.contains(pair)),
            _ => false,
        })
    }
}
