//! Orders that both versions convert, at different prices.

use super::Pair;
use super::found::{Found, Overlay};
use super::largest_cubes::{Piece, cubes_at};
use crate::analysis::solver::{Cube, Region};
use crate::condition::{Expr, Node, Relation, Row, comparison};
use crate::error::{ErrorKind, Result};
use crate::evaluate::Level;
use crate::fact::FactSet;
use crate::history::Provision;
use crate::ruleset::{self, Outcome};
use crate::words::rule;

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
            if old.provision.new_price() == new.provision.new_price() {
                continue;
            }
            self.space.budget.turn_to(&new.provision.cite);
            let any = self.unequal(old, new).map_err(|error| {
                let rule = rule(&new.provision.cite);
                let cause = format!("the two versions' new prices under {rule} cannot be compared");
                error.within(cause).of_kind(ErrorKind::TooIntricate)
            })?;
            let exact = Region {
                bounds: Cube::default(),
                any,
                none: [&old.none[..], &new.none].concat(),
            };
            let Some(exact) = exact.simplified(self.space) else {
                continue;
            };
            let outcomes = Pair::new(Outcome::Convert, Outcome::Convert);
            found.push(Found {
                transitions: vec![self.transition(&exact, &exact, outcomes)?],
                exact,
                distinctive: FactSet::EMPTY,
                clauses: Pair::new(old, new).map(|side| vec![side.provision]),
                recurs_under: Vec::new(),
                recurrences: Vec::new(),
                stricter: None,
            });
        }
        Ok(found)
    }

    /// The orders that both clauses convert, at other prices. A price that is not stated differs from any that is.
    fn unequal(&self, old: &Conversion<'_>, new: &Conversion<'_>) -> Result<Vec<Cube>> {
        let both = self.overlap(&old.any, &new.any);
        let (Some(old), Some(new)) = (old.provision.new_price(), new.provision.new_price()) else {
            return Ok(both);
        };
        let mut unequal = Vec::new();
        for (old, orders) in self.rows(old, both) {
            for (new, orders) in self.rows(new, orders) {
                for relation in [Relation::Greater, Relation::Less] {
                    let gap = comparison(self.space.schema, &old, relation, &new)?;
                    unequal.extend(self.overlap(&orders, &self.space.cubes(&gap)));
                }
            }
        }
        Ok(unequal)
    }

    /// A price with its tables written out, once for each choice of rows that some of the orders take.
    fn rows(&self, price: &Expr, orders: Vec<Cube>) -> Vec<(Expr, Vec<Cube>)> {
        if orders.is_empty() {
            return Vec::new();
        }
        let Some(table) = price.expressions().into_iter().find_map(Expr::definition) else {
            return vec![(price.clone(), orders)];
        };
        let of_row = |(row, reach): (&Row, Node)| {
            let price = price.inlined(&|own| (own == table).then(|| row.value.clone()));
            self.rows(&price, self.overlap(&orders, &self.space.cubes(&reach)))
        };
        let rows = table.rows.iter().zip(table.reaches());
        rows.flat_map(of_row).collect()
    }

    fn overlap(&self, left: &[Cube], right: &[Cube]) -> Vec<Cube> {
        let mut both = Vec::new();
        for one in left {
            let meeting = right.iter().filter(|other| self.space.meets(one, other));
            both.extend(meeting.map(|other| one.and(other)));
        }
        both
    }
}

/// The first clause to name a price gives it.
fn conversions<'a>(pieces: &[Piece<'a>]) -> Vec<Conversion<'a>> {
    let level = Level::of(ruleset::Effect::Convert);
    let mut converting = Vec::from_iter(pieces.iter().filter(|piece| piece.level == level));
    converting.sort_by_key(|piece| piece.provision.new_price().is_none());
    let mut none = cubes_at(pieces, |other| other > level);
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
