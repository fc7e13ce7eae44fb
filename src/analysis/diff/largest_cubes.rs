//! Finds the largest cubes in which one version's changed clauses act and their
//! counterparts in the other do not. Clauses that have nothing to do with the change stay out of them.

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
        pieces.extend(cubes.map(|(cube, level)| {
            Piece {
                numbers: space
                    .schema
                    .within(space.numbers_in(&cube))
                    .map(|fact| space.schema.source_of(fact).mask)
                    .collect(),
                cube,
                level,
                provision,
                case: rule.case.unwrap_or(0),
            }
        }));
    }
    pieces
}

/// Where a rule compares a fact that is none, and so may hold. They may overlap those in which it is `holding`.
fn left_open(space: &Space<'_>, node: &Node, holding: &[Cube]) -> Vec<Cube> {
    let schema = space.schema;
    let nones = space.domain.nones;
    if nones.is_empty() {
        return Vec::new();
    }
    let mut cubes = space.cubes(&Node::all([
        node.lacking(schema, nones),
        node.possibly(schema, nones),
    ]));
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
    let known = |pieces: &'p [Piece<'a>]| -> foldhash::HashSet<(&Cube, Level)> {
        pieces
            .iter()
            .map(|piece| (&piece.cube, piece.level))
            .collect()
    };
    let in_stricter = known(stricter);
    let in_other = known(other);
    let is_changed = |piece: &&Piece<'_>| !in_other.contains(&(&piece.cube, level));
    let changed: Vec<&Piece<'_>> = stricter
        .iter()
        .filter(|piece| piece.level == level)
        .filter(is_changed)
        .collect();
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
            let at = |wanted: &dyn Fn(Level) -> bool| -> Vec<&Cube> {
                counterparts
                    .iter()
                    .filter(|p| wanted(p.level))
                    .map(|p| &p.cube)
                    .collect()
            };
            let above = at(&|l| l > floor_level);
            let alike = at(&|l| l == floor_level);
            let start = floor.map_or(seed.cube.clone(), |piece| seed.cube.and(&piece.cube));
            loop {
                let kin = largest_cubes
                    .iter()
                    .filter(|largest| largest.seed.is_akin_to(seed));
                let avoid: Vec<&Cube> = above
                    .iter()
                    .copied()
                    .chain(kin.map(|largest| &largest.cube))
                    .collect();
                // An earlier seed that is dealt with is one obstacle in place of the many cubes that it became.
                let is_dealt_with = |(earlier, theirs): &&(&Piece<'_>, Vec<&Piece<'_>>)| {
                    floor.is_none()
                        && earlier.numbers == seed.numbers
                        && theirs
                            .iter()
                            .all(|one| counterparts.iter().any(|own| std::ptr::eq(*own, *one)))
                };
                let dealt_with = done
                    .iter()
                    .filter(is_dealt_with)
                    .map(|(earlier, _)| &earlier.cube);
                let Some(part) = space.find(&start, avoid.iter().copied().chain(dealt_with)) else {
                    break;
                };
                let cube = grown(space, &part, |cube| {
                    !avoid.iter().any(|obstacle| space.meets(cube, obstacle))
                        // The last is tried first, and the seed is the likeliest.
&& space.covers(changed.iter().chain([&seed]).map(|piece| &piece.cube), cube)
                        && (floor.is_none() || space.covers(alike.iter().copied(), cube))
                });
                let is_the_seeds = space.covers([&seed.cube], &cube);
                let mut acting = if is_the_seeds {
                    vec![seed]
                } else {
                    changed.clone()
                };
                acting.retain(|piece| space.meets(&piece.cube, &cube));
                acting.sort_by_key(|piece| !std::ptr::eq(*piece, seed));
                keep_needed(&mut acting, |_, rest| {
                    !space.covers(rest.iter().map(|p| &p.cube), &cube)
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
    let mut literals = space.literals(cube);
    keep_needed(&mut literals, |_, others| !fits(&Cube::all(others)));
    let mut cube = Cube::all(&literals);
    let choices = cube.forbidden.of(!space.numbers_in(&cube));
    for bit in choices.each() {
        let wider = Cube {
            forbidden: cube.forbidden & !bit,
            ..cube.clone()
        };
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
    literals
        .retain(|l| !l.halves.is_empty() && space.covers([l], left) && space.covers([l], right));
    let hull = Cube::forbidding(left.forbidden & right.forbidden).and(&Cube::all(&literals));
    let is_exact = |cube: &Cube| space.covers([left, right], cube);
    is_exact(&hull).then(|| grown(space, &hull, is_exact))
}
