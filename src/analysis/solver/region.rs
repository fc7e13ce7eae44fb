//! A set of orders as a list of conditions, none of which can be left out.

use super::cube::{Cube, keep_needed};
use super::space::Space;

/// The orders in `bounds` that are in one of `any` and in none of `none`.
#[derive(Debug, Clone, PartialEq)]
pub struct Region {
    pub bounds: Cube,
    /// One cube without conditions where there is no choice to make.
    pub any: Vec<Cube>,
    pub none: Vec<Cube>,
}

impl Region {
    /// A part of the region that lies in `cube` and in none of `avoid`.
    pub fn find(&self, space: &Space<'_>, cube: &Cube, avoid: &[Cube]) -> Option<Cube> {
        let cube = self.bounds.and(cube);
        let part_in = |any| space.find(&cube.and(any), self.none.iter().chain(avoid));
        self.any.iter().find_map(part_in)
    }

    pub fn meets(&self, space: &Space<'_>, cube: &Cube) -> bool {
        self.find(space, cube, &[]).is_some()
    }

    pub fn narrowed(&self, cube: &Cube) -> Self {
        Self {
            bounds: self.bounds.and(cube),
            ..self.clone()
        }
    }

    pub fn is_within(&self, space: &Space<'_>, other: &Self) -> bool {
        let is_covered_by = |cubes: &[Cube]| self.find(space, &Cube::default(), cubes).is_none();
        is_covered_by(std::slice::from_ref(&other.bounds))
            && is_covered_by(&other.any)
            && !other.none.iter().any(|cube| self.meets(space, cube))
    }

    /// The region's orders, if they need no `or` and no exception.
    pub fn as_cube(&self) -> Option<Cube> {
        let [only] = &self.any[..] else { return None };
        self.none.is_empty().then(|| self.bounds.and(only))
    }

    /// The same orders in fewer conditions, or `None` if there are no orders.
    pub fn simplified(mut self, space: &Space<'_>) -> Option<Self> {
        self.none.retain(|cube| space.meets(&self.bounds, cube));
        let inhabited = |any: &Cube| space.find(&self.bounds.and(any), &self.none).is_some();
        self.any.retain(inhabited);
        if self.any.is_empty() {
            return None;
        }
        loop {
            let bounds = self.bounds.clone();
            self.simplify_alternatives(space);
            self.simplify_exceptions(space);
            if self.bounds == bounds {
                break;
            }
        }
        if self.any.iter().all(|any| *any != Cube::default())
            && space.covers(self.none.iter().chain(&self.any), &self.bounds)
        {
            self.any = vec![Cube::default()];
        }
        let mut literals = space.literals(&self.bounds);
        keep_needed(&mut literals, |literal, others| {
            self.bounds = Cube::all(others);
            self.find(space, &Cube::default(), std::slice::from_ref(literal))
                .is_some()
        });
        self.bounds = Cube::all(&literals);
        Some(self)
    }

    fn simplify_alternatives(&mut self, space: &Space<'_>) {
        let adds_orders = |cube: &Cube, to: &[Cube]| {
            !space.covers(self.none.iter().chain(to), &self.bounds.and(cube))
        };
        let shortened = |cube| space.shortened(cube, |wider| adds_orders(wider, &self.any));
        let mut any = joined(space, self.any.iter().map(shortened).collect());
        keep_needed(&mut any, adds_orders);
        let mut shared = any.first().map_or(Vec::new(), |own| space.literals(own));
        shared.retain(|literal| any.iter().all(|cube| cube.and(literal) == *cube));
        self.bounds = self.bounds.and(&Cube::all(&shared));
        self.any = any;
    }

    fn simplify_exceptions(&mut self, space: &Space<'_>) {
        let shortened = |cube| space.shortened(cube, |wider| self.meets(space, wider));
        let mut none = joined(space, self.none.iter().map(shortened).collect());
        keep_needed(&mut none, |cube, others| {
            let cube = self.bounds.and(cube);
            let is_left_in = |any| !space.covers(others, &cube.and(any));
            self.any.iter().any(is_left_in)
        });
        none.retain(|cube| {
            let opposite = match (&cube.halves[..], &space.literals(cube)[..]) {
                ([], [_]) => {
                    Cube::forbidding(space.schema.widened(cube.forbidden).except(cube.forbidden))
                }
                ([half], [_]) if self.bounds.forbidden.includes(cube.forbidden) => {
                    space.cube_of(half.negated())
                }
                _ => return true,
            };
            self.bounds = self.bounds.and(&opposite);
            false
        });
        self.none = none;
    }
}

/// The cubes, with those that differ only in one fact's values made one.
fn joined(space: &Space<'_>, cubes: Vec<Cube>) -> Vec<Cube> {
    let mut joined: Vec<Cube> = Vec::new();
    for cube in cubes {
        let is_alike = |other: &&mut Cube| {
            let differing = other.forbidden.unshared(cube.forbidden);
            other.halves == cube.halves && space.schema.within(differing).count() <= 1
        };
        match joined.iter_mut().find(is_alike) {
            Some(other) => other.forbidden &= cube.forbidden,
            None => joined.push(cube),
        }
    }
    joined
}
