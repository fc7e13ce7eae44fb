//! What the sentence for a change says: conditions under which every order changes so, with none left out.

use crate::analysis::solver::{Cube, Region, Space, keep_needed};
use crate::fact::{FactSet, Value, ValueSet};

/// The orders in `stated` that have the `defaults`.
pub struct Claim {
    pub stated: Region,
    /// Each keeps a fact at its default, which spares the sentence the exceptions that other values bring.
    pub defaults: Vec<Cube>,
}

impl Claim {
    /// The plainest part of `exact`, which is not empty. The facts in `told` are stated, and never left to a default.
    pub fn within(space: &Space<'_>, exact: &Region, told: FactSet) -> Option<Self> {
        let mut exact = exact.clone();
        exact.none.retain(|cube| space.meets(&exact.bounds, cube));
        let cubes = [&exact.bounds]
            .into_iter()
            .chain(&exact.any)
            .chain(&exact.none);
        let mentioned: ValueSet = cubes.map(|cube| cube.forbidden).collect();
        let mut defaults = Vec::new();
        for fact in space.schema.within(mentioned.of(!told)) {
            let Some(Value::Word(bit)) = fact.default else {
                continue;
            };
            defaults.push(Cube::forbidding(fact.mask.except(bit)));
            if !exact.meets(space, &Cube::all(&defaults)) {
                defaults.pop();
            }
        }
        let stated = at_defaults(space, &exact, &Cube::all(&defaults))?;
        keep_needed(&mut defaults, |_, others| {
            !stated.narrowed(&Cube::all(others)).is_within(space, &exact)
        });
        Some(Self { stated, defaults })
    }

    pub fn region(&self) -> Region {
        self.stated.narrowed(&Cube::all(&self.defaults))
    }

    /// The facts that it keeps at their defaults.
    pub fn defaulted(&self, space: &Space<'_>) -> FactSet {
        space.schema.widened(Cube::all(&self.defaults).forbidden)
    }
}

/// What is left to say of a region once some facts are known to be at their defaults.
fn at_defaults(space: &Space<'_>, region: &Region, pinned: &Cube) -> Option<Region> {
    let mut rest = region.narrowed(pinned).simplified(space)?;
    rest.bounds.forbidden &= !space.schema.widened(pinned.forbidden).values();
    Some(rest)
}
