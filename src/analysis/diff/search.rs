//! Finds the orders on which one version acts with some strength, and the other with less.

use super::change::Transition;
use super::found::{Found, Pair};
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
    pub pair: &'s Pair<'s, 'a>,
    pub stricter: usize,
    pub level: Level,
}

impl<'s, 'a> Search<'s, 'a> {
    pub fn changes(&self) -> Result<Vec<Found<'a>>> {
        let largest_cubes = self.merged_cores();
        let mut found: Vec<(&LargestCube<'_, '_>, Found<'a>)> = Vec::new();
        for (index, largest) in largest_cubes.iter().enumerate() {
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

    fn merged_cores(&self) -> Vec<LargestCube<'s, 'a>> {
        let own = &self.pair.pieces[self.stricter];
        let other = &self.pair.pieces[1 - self.stricter];
        let mut merged: Vec<LargestCube<'_, '_>> = Vec::new();
        for mut largest in largest_cubes(self.pair.space, self.level, own, other) {
            // Cubes that the other version's weaker clauses tell apart are different changes.
            let weaker = |largest: &LargestCube<'_, '_>| {
                let met = largest
                    .counterparts
                    .iter()
                    .filter(|p| self.pair.space.meets(&p.cube, &largest.cube));
                met.map(|piece| piece.level).max()
            };
            while let Some((index, cube)) =
                merged.iter().enumerate().find_map(|(index, earlier)| {
                    let cube = union(self.pair.space, &earlier.cube, &largest.cube)?;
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

    fn acting(&self) -> Region {
        let pieces = self.pair.pieces[self.stricter].iter();
        let acting = pieces.filter(|piece| piece.level == self.level);
        Region {
            bounds: Cube::default(),
            any: acting.map(|piece| piece.cube.clone()).collect(),
            none: Vec::new(),
        }
    }

    /// The orders in `largest` to which the other version gives `lower`.
    fn region(&self, largest: &Cube, lower: Level) -> Region {
        let own = &self.pair.pieces[self.stricter];
        let other = &self.pair.pieces[1 - self.stricter];
        let cube = |piece: &Piece<'_>| piece.cube.clone();
        let mut any: Vec<Cube> = other
            .iter()
            .filter(|piece| piece.level == lower)
            .map(cube)
            .collect();
        if lower == Level::ACCEPT {
            any.push(Cube::default());
        }
        let above = other.iter().filter(|piece| piece.level > lower);
        let none = above
            .chain(own.iter().filter(|piece| piece.level > self.level))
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
            self.pair.pieces[1 - self.stricter]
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
            let Some(region) = region.simplified(self.pair.space) else {
                continue;
            };
            let mut outcomes = [lower.outcome(); 2];
            outcomes[self.stricter] = self.level.outcome();
            transitions.push((lower, self.pair.transition(&region, &region, outcomes)?));
        }
        transitions.sort_by_key(|(_, transition)| transition.oddity(self.pair.space.schema));
        Ok(transitions)
    }

    fn found(
        &self,
        largest: &LargestCube<'_, 'a>,
        lower: Level,
        transitions: Vec<Transition>,
    ) -> Found<'a> {
        let schema = self.pair.space.schema;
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
        let mut clauses = [
            self.counterparts(largest),
            largest.acting.iter().map(|piece| piece.provision).collect(),
        ];
        clauses.rotate_left(1 - self.stricter);
        Found {
            exact: self.region(&largest.cube, lower),
            whole: vec![self.acting(), self.region(&Cube::default(), lower)],
            told: listed.fold(schema.widened(forbidden & !inherent), |mask, fact| {
                mask | fact.mask
            }),
            clauses,
            transitions,
            recurs_under: Vec::new(),
            recurrences: Vec::new(),
            stricter: Some(self.stricter),
        }
    }

    /// The other version's clauses of the same ids, and its changed ones that border on the cube.
    fn counterparts(&self, largest: &LargestCube<'_, 'a>) -> Vec<&'a Provision> {
        let other = &self.pair.history.versions[self.pair.programs[1 - self.stricter].version];
        let choices = Cube::forbidding(largest.cube.forbidden);
        let is_changed = |piece: &Piece<'_>| {
            self.pair.pieces[self.stricter]
                .iter()
                .all(|own| own.cube != piece.cube)
        };
        let near = largest
            .counterparts
            .iter()
            .filter(|piece| is_changed(piece) && self.pair.space.meets(&piece.cube, &choices));
        let same = largest
            .acting
            .iter()
            .filter_map(|piece| other.find(&piece.provision.id));
        same.chain(near.map(|piece| piece.provision)).collect()
    }

    /// Whether `largest` is `base` over again, with a substitution's facts in place of the usual ones.
    fn mirrors(&self, largest: &LargestCube<'_, '_>, base: &LargestCube<'_, '_>) -> bool {
        let space = self.pair.space;
        let case = &self.pair.programs[self.stricter].cases[largest.seed.case];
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
        let program = self.pair.programs[self.stricter];
        let in_force = &program.cases[largest.seed.case].pairs;
        self.pair.history.versions[program.version].provisions.iter().filter(move |provision| {
            matches!(&provision.role, Role::Substitution(pairs) if pairs.iter().all(|pair| in_force.contains(pair)))
        })
    }
}
