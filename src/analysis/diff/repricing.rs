//! Orders that both versions convert, at different prices.

use super::Pair;
use super::found::{Found, Overlay};
use super::largest_cubes::Piece;
use crate::analysis::solver::{Cube, Region};
use crate::condition::{Expr, Node, Relation, comparison};
use crate::error::{ErrorKind, Result};
use crate::evaluate::Level;
use crate::fact::FactSet;
use crate::history::Provision;
use crate::ruleset::{self, Outcome};

/// A clause that converts, with the orders whose price it gives.
struct Conversion<'a> {
    provision: &'a Provision,
    any: Vec<Cube>,
    none: Vec<Cube>,
}

impl<'a> Overlay<'_, 'a> {
    pub(super) fn repricings(&self) -> Result<Vec<Found<'a>>> {
        let Pair { before, after } = self.pieces.as_ref().map(|pieces| conversions(pieces));
        let mut found = Vec::new();
        for (old, new) in before
            .iter()
            .flat_map(|old| after.iter().map(move |new| (old, new)))
        {
            let prices = Pair::new(old, new).map(|side| side.provision.new_price());
            if prices.before == prices.after {
                continue;
            }
            let unequal = self.space.cubes(&self.differ(prices)?);
            let both = old
                .any
                .iter()
                .flat_map(|left| new.any.iter().map(|right| left.and(right)));
            let any = both
                .flat_map(|cube| unequal.iter().map(move |gap| cube.and(gap)))
                .collect();
            let exact = Region {
                bounds: Cube::default(),
                any,
                none: [&old.none[..], &new.none].concat(),
            };
            let Some(exact) = exact.simplified(self.space) else {
                continue;
            };
            found.push(Found {
                transitions: vec![self.transition(
                    &exact,
                    &exact,
                    Pair::from_fn(|_| Outcome::Convert),
                )?],
                whole: vec![exact.clone()],
                exact,
                told: FactSet::EMPTY,
                clauses: Pair::new(old, new).map(|side| vec![side.provision]),
                recurs_under: Vec::new(),
                recurrences: Vec::new(),
                stricter: None,
            });
        }
        Ok(found)
    }

    /// A price that one version does not state differs from any that the other does.
    fn differ(&self, prices: Pair<Option<&Expr>>) -> Result<Node> {
        let [Some(old), Some(new)] = prices.both() else {
            return Ok(Node::TRUE);
        };
        let [above, below] = [Relation::Greater, Relation::Less]
            .map(|relation| comparison(self.space.schema, old, relation, new));
        let differs = above.and_then(|above| Ok(Node::any([above, below?])));
        differs.map_err(|error| {
            error
                .within("the two versions' new prices cannot be compared")
                .of_kind(ErrorKind::TooIntricate)
        })
    }
}

/// The first clause to name a price gives it.
fn conversions<'a>(pieces: &[Piece<'a>]) -> Vec<Conversion<'a>> {
    let level = Level::of(ruleset::Effect::Convert);
    let mut converting: Vec<&Piece<'a>> =
        pieces.iter().filter(|piece| piece.level == level).collect();
    converting.sort_by_key(|piece| piece.provision.new_price().is_none());
    let mut none: Vec<Cube> = pieces
        .iter()
        .filter(|piece| piece.level > level)
        .map(|piece| piece.cube.clone())
        .collect();
    let clauses = converting.chunk_by(|left, right| left.provision.id == right.provision.id);
    let conversion = |pieces: &[&Piece<'a>]| {
        let any: Vec<Cube> = pieces.iter().map(|piece| piece.cube.clone()).collect();
        let own = Conversion {
            provision: pieces[0].provision,
            any: any.clone(),
            none: none.clone(),
        };
        none.extend(any);
        own
    };
    clauses.map(conversion).collect()
}
