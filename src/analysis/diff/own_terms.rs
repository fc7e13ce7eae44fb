//! A change in the words of its clause: the orders that meet it as one version has it, and not as the other does.
//! The solver checks the result, so a wording that says too much is dropped.

use std::sync::Arc;

use super::change::Shortened;
use super::found::{Found, Overlay};
use super::largest_cubes::Piece;
use super::{Pair, Which};
use crate::analysis::solver::{Cube, Region, keep_needed};
use crate::condition::{Condition, Definition, Expr, Node, Relation};
use crate::history::{Provision, Version};
use crate::list::distinct;
use crate::ruleset::Outcome;

/// A definition that the two versions have differently, and the row of it that holds throughout a change.
#[derive(Clone, Copy)]
pub(super) struct RowTaken<'a> {
    definition: &'a Definition,
    row: Option<usize>,
}

impl RowTaken<'_> {
    /// For both together, unless they lie in different rows. One that spans rows takes in those of the other.
    pub fn shared(left: &Pair<Vec<Self>>, right: &Pair<Vec<Self>>) -> Option<Pair<Vec<Self>>> {
        let both = |(left, right): (&Self, &Self)| match left.row.zip(right.row) {
            _ if left.definition != right.definition => None,
            Some((own, other)) => (own == other).then_some(*left),
            None => Some(Self { row: None, ..*left }),
        };
        let Pair { before, after } = Pair::from_fn(|side| {
            let pairs = left[side].iter().zip(&right[side]);
            pairs
                .map(both)
                .collect::<Option<Vec<_>>>()
                .filter(|_| left[side].len() == right[side].len())
        });
        Some(Pair::new(before?, after?))
    }
}

/// Another provision that could give an order another outcome.
struct Rival<'a> {
    side: Which,
    provision: &'a Provision,
    cubes: Vec<Cube>,
    /// Whether these are the orders that it leaves undetermined.
    is_open: bool,
}

impl<'a> Overlay<'_, 'a> {
    fn version(&self, side: Which) -> &'a Version {
        &self.history.versions[self.programs[side].version]
    }

    /// The change's one clause, in each version that has it.
    fn clause_of(&self, found: &Found<'a>) -> Option<Pair<Option<&'a Provision>>> {
        let only =
            |side: Which| match distinct(found.clauses[side].iter().map(|clause| &clause.id))[..] {
                [id] => Some(id),
                _ => None,
            };
        let ids = Pair::new(
            only(found.stricter.unwrap_or(Which::Before))?,
            only(found.stricter.unwrap_or(Which::After))?,
        );
        Some(Pair::from_fn(|side| self.version(side).find(ids[side])))
    }

    pub(super) fn rows_taken(&self, found: &Found<'a>) -> Pair<Vec<RowTaken<'a>>> {
        let clauses = self.clause_of(found).unwrap_or_default();
        Pair::from_fn(|side| {
            let other = self.version(side.other());
            let differs = |own: &&Definition| {
                other.thresholds.contains_key(&own.name)
                    || other
                        .definitions
                        .get(&own.name)
                        .is_some_and(|theirs| **theirs != **own)
            };
            let taken = |definition: &'a Definition| {
                let holds = |reach: &Node| {
                    found
                        .exact
                        .find(self.space, &Cube::default(), &self.space.cubes(reach))
                        .is_none()
                };
                RowTaken {
                    definition,
                    row: definition.reaches().iter().position(holds),
                }
            };
            let used = clauses[side].into_iter().flat_map(Provision::expressions);
            distinct(used.filter_map(Expr::definition).filter(differs))
                .into_iter()
                .map(taken)
                .collect()
        })
    }

    /// It may lean on some of the `defaults`. `stated` must lie within it.
    pub(super) fn in_own_terms(
        &self,
        found: &Found<'a>,
        stated: &Region,
        mut defaults: Vec<Cube>,
    ) -> Option<Shortened<'a>> {
        let space = self.space;
        let clauses = self.clause_of(found)?;
        let conditions = self.conditions(found, clauses)?;
        let any = space.cubes(&Node::all(conditions.iter().map(Condition::node)));
        if stated.find(space, &Cube::all(&defaults), &any).is_some() {
            return None;
        }
        let is_true = |defaults: &[Cube], rivals: &[Rival<'_>]| {
            let none = rivals
                .iter()
                .flat_map(|rival| rival.cubes.clone())
                .collect();
            let worded = Region {
                bounds: Cube::all(defaults),
                any: any.clone(),
                none,
            };
            found
                .whole
                .iter()
                .all(|whole| worded.is_within(space, whole))
        };
        let mut rivals = self.rivals(clauses);
        rivals.retain(|rival| {
            rival
                .cubes
                .iter()
                .any(|cube| any.iter().any(|own| space.meets(own, cube)))
        });
        if !is_true(&defaults, &rivals) {
            return None;
        }
        keep_needed(&mut rivals, |_, others| !is_true(&defaults, others));
        keep_needed(&mut defaults, |_, others| !is_true(others, &rivals));
        let of_side = |side: Which| {
            let own = rivals.iter().filter(|rival| rival.side == side);
            own.map(|rival| rival.provision).collect()
        };
        Some(Shortened {
            conditions,
            defaults: space.schema.widened(Cube::all(&defaults).forbidden),
            unless: Pair::from_fn(of_side),
            may_be_open: rivals.iter().any(|rival| rival.is_open),
        })
    }

    /// A definition that differs is written out, by the row that the change lies in, or else is named with its
    /// version. The others keep their names.
    fn conditions(
        &self,
        found: &Found<'a>,
        clauses: Pair<Option<&'a Provision>>,
    ) -> Option<Vec<Condition>> {
        let space = self.space;
        let schema = self.space.schema;
        let rows = self.rows_taken(found);
        let inline = |definition: &Definition| {
            let of_side = |side: Which| {
                Some((
                    side,
                    rows[side]
                        .iter()
                        .find(|taken| taken.definition == definition)?,
                ))
            };
            let (side, taken) = Which::BOTH.into_iter().find_map(of_side)?;
            let named = || {
                let version = self.history.name_of(self.programs[side].version);
                let name = format!("{} of {version}", definition.name);
                Expr::Defined(Arc::new(Definition {
                    name,
                    ..definition.clone()
                }))
            };
            Some(
                taken
                    .row
                    .map_or_else(named, |row| definition.rows[row].value.clone()),
            )
        };
        let [old, new] = clauses.both().map(|clause| {
            let parts = clause
                .into_iter()
                .flat_map(|clause| &clause.when.parts)
                .flat_map(Condition::conjuncts);
            parts
                .map(|part| part.inlined(schema, &inline).ok())
                .collect::<Option<Vec<_>>>()
        });
        let [mut own, mut other] = if found.stricter == Some(Which::Before) {
            [old?, new?]
        } else {
            [new?, old?]
        };
        other.retain(|part| own.iter().all(|kept| kept.node() != part.node()));
        match (
            found.stricter,
            clauses.both().map(|clause| clause?.new_price()),
        ) {
            (Some(_), _)
                if other.is_empty()
                    || !found.transitions[0]
                        .outcomes
                        .both()
                        .contains(&Outcome::Accept) => {}
            (Some(_), _) => own.push(Condition::all_of(other).opposite(schema)),
            (None, [Some(old), Some(new)]) => {
                let [old, new] = [old, new].map(|price| price.inlined(&inline));
                let are_equal = Condition::compare(schema, old, Relation::Equal, new).ok()?;
                own.extend(other);
                let equal = space.cubes(&Node::all(
                    own.iter().chain([&are_equal]).map(Condition::node),
                ));
                if !equal.is_empty() {
                    own.push(are_equal.opposite(schema));
                }
            }
            (None, _) => own.extend(other),
        }
        let reaches = rows
            .iter()
            .flatten()
            .filter_map(|taken| Some(taken.definition.reaches().swap_remove(taken.row?)));
        let any = space.cubes(&Node::all(reaches));
        let in_rows = Region {
            bounds: Cube::default(),
            any,
            none: Vec::new(),
        }
        .simplified(space)?;
        let mut conditions = distinct(in_rows.conditions(space).into_iter().chain(own));
        // What is compared exists.
        let compared = conditions.iter().flat_map(|condition| match condition {
            Condition::Compare(own) => [&own.left, &own.right]
                .into_iter()
                .flat_map(Expr::facts)
                .collect(),
            _ => Vec::new(),
        });
        let compared = compared.map(|fact| schema.facts[fact].mask).collect();
        conditions.retain(|condition| !matches!(condition, Condition::Is { listed, negated: true, .. } if listed.meets(schema.none_bits.of(compared))));
        conditions.sort_by_key(|condition| !matches!(condition, Condition::Is { .. }));
        Some(conditions)
    }

    /// The second version's come first, and so are the last to be found needless.
    fn rivals(&self, own: Pair<Option<&'a Provision>>) -> Vec<Rival<'a>> {
        let mut rivals: Vec<Rival<'a>> = Vec::new();
        for side in [Which::After, Which::Before] {
            let own = own[side];
            let others = self.pieces[side]
                .iter()
                .filter(|piece| own.is_none_or(|own| own.id != piece.provision.id));
            let is_open = |piece: &Piece<'_>| piece.level.outcome() == Outcome::Undetermined;
            for is_left_open in [false, true] {
                let pieces: Vec<_> = others
                    .clone()
                    .filter(|piece| is_open(piece) == is_left_open)
                    .collect();
                let clauses =
                    pieces.chunk_by(|left, right| left.provision.id == right.provision.id);
                rivals.extend(clauses.map(|pieces| Rival {
                    side,
                    provision: pieces[0].provision,
                    cubes: pieces.iter().map(|piece| piece.cube.clone()).collect(),
                    is_open: is_left_open,
                }));
            }
            let excuses = self.version(side).provisions.iter();
            let excuses = excuses
                .filter(|excuse| own.is_some_and(|own| excuse.exempts(own) || excuse.binds(own)));
            rivals.extend(excuses.map(|provision| Rival {
                side,
                provision,
                cubes: self.space.cubes(&provision.when.node),
                is_open: false,
            }));
        }
        rivals
    }
}
