//! Finds the largest cubes in which one version's changed clauses act and their
//! counterparts in the other do not. Clauses that have nothing to do with the change stay out of them.

use std::cmp::Ordering;
use std::ptr;

use crate::analysis::solver::{Cube, Space, keep_needed};
use crate::condition::Node;
use crate::evaluate::{Level, Program};
use crate::fact::FactSet;
use crate::history::{History, Provision};

/// One of the cubes in which a rule acts.
#[derive(Debug, Clone)]
pub struct Piece<'a> {
    pub cube: Cube,
    pub level: Level,
    pub provision: &'a Provision,
    /// The substitutions in force.
    pub case: usize,
    /// The facts in its inequalities. One that defaults from another counts as that one.
    numbers: FactSet,
}

pub fn pieces<'a>(space: &Space<'_>, history: &'a History, program: &Program) -> Vec<Piece<'a>> {
    let mut pieces = Vec::new();
    for rule in &program.rules {
        let Some(level) = rule.level() else { continue };
        let provision = &history.versions[program.version].provisions[rule.provision];
        space.budget.turn_to(&provision.cite);
        let holding = space.cubes(&rule.node);
        let open = left_open(space, &rule.node, &holding);
        let cubes = holding.into_iter().map(|cube| (cube, level));
        let cubes = cubes.chain(open.into_iter().map(|cube| (cube, level.left_open())));
        for (cube, level) in cubes {
            let facts = space.schema.within(space.numbers_in(&cube));
            let numbers = facts.map(|fact| space.schema.source_of(fact).mask);
            pieces.push(Piece {
                numbers: numbers.collect(),
                cube,
                level,
                provision,
                case: rule.case.unwrap_or(0),
            });
        }
    }
    pieces
}

/// The cubes of the pieces whose level is wanted.
pub fn cubes_at(pieces: &[Piece<'_>], is_wanted: impl Fn(Level) -> bool) -> Vec<Cube> {
    let wanted = pieces.iter().filter(|piece| is_wanted(piece.level));
    wanted.map(|piece| piece.cube.clone()).collect()
}

/// For finding the pieces that two versions share.
pub fn cubes_and_levels<'p>(pieces: &'p [Piece<'_>]) -> foldhash::HashSet<(&'p Cube, Level)> {
    pieces.iter().map(|own| (&own.cube, own.level)).collect()
}

/// Where a rule compares a fact that is none, and so may hold. They may overlap those in which it is `holding`.
fn left_open(space: &Space<'_>, node: &Node, holding: &[Cube]) -> Vec<Cube> {
    let schema = space.schema;
    let nones = space.domain.nones;
    if nones.is_empty() {
        return Vec::new();
    }
    let open = Node::all([node.lacking(schema, nones), node.possibly(schema, nones)]);
    let mut cubes = space.cubes(&open);
    keep_needed(&mut cubes, |cube, others| {
        !space.covers(holding.iter().chain(others), cube)
    });
    cubes
}

#[derive(Debug, Clone)]
pub struct LargestCube<'p, 'a> {
    pub cube: Cube,
    /// The piece that it grew from.
    pub seed: &'p Piece<'a>,
    /// The fewest changed pieces that cover it.
    pub acting: Vec<&'p Piece<'a>>,
    /// The seed's counterparts in the other version.
    pub counterparts: Vec<&'p Piece<'a>>,
}

/// Cubes that hold every order to which `stricter` gives `level` and `other` gives less. Two may overlap.
pub fn largest_cubes<'p, 'a>(
    space: &Space<'_>,
    level: Level,
    stricter: &'p [Piece<'a>],
    other: &'p [Piece<'a>],
) -> Vec<LargestCube<'p, 'a>> {
    let in_stricter = cubes_and_levels(stricter);
    let in_other = cubes_and_levels(other);
    let mut changed = Vec::from_iter(stricter);
    changed.retain(|piece| piece.level == level && !in_other.contains(&(&piece.cube, level)));
    let mut largest_cubes: Vec<LargestCube<'_, '_>> = Vec::new();
    let mut done = Vec::new();
    for &seed in &changed {
        space.budget.turn_to(&seed.provision.cite);
        if space.budget.spend(other.len() + changed.len()).is_none() {
            break;
        }
        let is_counterpart = |piece: &&Piece<'_>| {
            let is_new = || !in_stricter.contains(&(&piece.cube, piece.level));
            let is_as_broad = seed.cube.forbidden.includes(piece.cube.forbidden);
            piece.provision.id == seed.provision.id
                || (seed.reads_all_of(piece) && (is_as_broad || is_new()))
        };
        let counterparts: Vec<&Piece<'_>> = other.iter().filter(is_counterpart).collect();
        // A counterpart that acts less strongly marks off a change of its own, such as reject to ambiguous.
        let weaker = counterparts.iter().filter(|piece| piece.level < level);
        for floor in weaker.map(Some).chain([None]) {
            let floor_level = floor.map_or(Level::ACCEPT, |piece| piece.level);
            let at = |order: Ordering| {
                let is_wanted = |piece: &&&Piece<'_>| piece.level.cmp(&floor_level) == order;
                Vec::from_iter(counterparts.iter().filter(is_wanted).map(|own| &own.cube))
            };
            let above = at(Ordering::Greater);
            let alike = at(Ordering::Equal);
            let start = floor.map_or(seed.cube.clone(), |piece| seed.cube.and(&piece.cube));
            loop {
                let kin = largest_cubes.iter().filter(|own| own.seed.is_akin_to(seed));
                let mut avoid = above.clone();
                avoid.extend(kin.map(|largest| &largest.cube));
                // An earlier seed that is dealt with is one obstacle in place of the many cubes that it became.
                let is_ours = |one: &&Piece<'_>| counterparts.iter().any(|own| ptr::eq(*own, *one));
                let is_dealt_with = |(earlier, theirs): &&(&Piece<'_>, Vec<&Piece<'_>>)| {
                    floor.is_none() && earlier.numbers == seed.numbers && theirs.iter().all(is_ours)
                };
                let dealt_with = done.iter().filter(is_dealt_with).map(|(own, _)| &own.cube);
                let Some(part) = space.find(&start, avoid.iter().copied().chain(dealt_with)) else {
                    break;
                };
                let cube = grown(space, &part, |cube| {
                    // The last is tried first, and the seed is the likeliest.
                    let cover = changed.iter().chain([&seed]).map(|piece| &piece.cube);
                    !avoid.iter().any(|obstacle| space.meets(cube, obstacle))
                        && space.covers(cover, cube)
                        && (floor.is_none() || space.covers(alike.iter().copied(), cube))
                });
                let mut acting = match space.covers([&seed.cube], &cube) {
                    true => vec![seed],
                    false => changed.clone(),
                };
                acting.retain(|piece| space.meets(&piece.cube, &cube));
                acting.sort_by_key(|piece| !ptr::eq(*piece, seed));
                keep_needed(&mut acting, |_, rest| {
                    !space.covers(rest.iter().map(|piece| &piece.cube), &cube)
                });
                largest_cubes.push(LargestCube {
                    cube,
                    seed,
                    acting,
                    counterparts: counterparts.clone(),
                });
            }
        }
        done.push((seed, counterparts));
    }
    largest_cubes
}

impl Piece<'_> {
    fn reads_all_of(&self, other: &Self) -> bool {
        !other.numbers.is_empty() && self.numbers.includes(other.numbers)
    }

    fn is_akin_to(&self, other: &Self) -> bool {
        self.provision.id == other.provision.id || self.numbers == other.numbers
    }
}

/// `cube` with every condition dropped, and every value let in, that `fits` allows.
fn grown(space: &Space<'_>, cube: &Cube, fits: impl Fn(&Cube) -> bool) -> Cube {
    let mut cube = space.shortened(cube, |wider| !fits(wider));
    for bit in space.choices_in(&cube).each() {
        let mut wider = cube.clone();
        wider.forbidden &= !bit;
        if fits(&wider) {
            cube = wider;
        }
    }
    cube
}

/// The union of two cubes, where that is a cube.
pub fn union(space: &Space<'_>, left: &Cube, right: &Cube) -> Option<Cube> {
    if space.lie_apart(left, right) {
        return None;
    }
    let mut literals = [space.literals(left), space.literals(right)].concat();
    let covers_both = |own: &Cube| space.covers([own], left) && space.covers([own], right);
    literals.retain(|literal| !literal.halves.is_empty() && covers_both(literal));
    let hull = Cube::forbidding(left.forbidden & right.forbidden).and(&Cube::all(&literals));
    let is_exact = |cube: &Cube| space.covers([left, right], cube);
    is_exact(&hull).then(|| grown(space, &hull, is_exact))
}
