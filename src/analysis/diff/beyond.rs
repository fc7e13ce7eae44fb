//! Differences that lie only outside the orders that `diff` compares, each with an example.

use super::largest_cubes::{cubes_and_levels, cubes_at, pieces};
use super::{Pair, Which};
use crate::analysis::solver::{Cube, Domain, Region, Space};
use crate::error::Result;
use crate::evaluate::{Level, Program};
use crate::fact::{Amount, Order};
use crate::history::History;
use crate::ruleset::Outcome;

const TENTH_OF_A_CENT: Amount = Amount(Amount::CENT.0 / 10);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Margin {
    BetweenCents,
    AboveTheLargest,
    AgainstAnAssumption,
}

/// A clause that makes a difference in a margin, and none among the orders that are compared.
#[derive(Debug)]
pub struct Beyond {
    pub margin: Margin,
    /// `None` if the margin was too intricate to search.
    pub example: Option<(Order, Pair<Outcome>)>,
}

/// `known` has the side and the id of each clause that a change is already put down to.
pub fn beyond<'a>(
    history: &'a History,
    domain: &Domain<'a>,
    programs: Pair<&Program>,
    mut known: Vec<(Which, &'a str)>,
) -> Result<Vec<Beyond>> {
    let wider = |margin, widen: fn(&mut Domain<'a>)| {
        let mut wider = domain.clone();
        widen(&mut wider);
        (margin, wider)
    };
    let wider = [
        wider(Margin::BetweenCents, |own| own.tick = TENTH_OF_A_CENT),
        wider(Margin::BetweenCents, |own| own.tick = Amount(1)),
        wider(Margin::AboveTheLargest, |own| own.is_unbounded = true),
        wider(Margin::AgainstAnAssumption, |own| own.assumptions.clear()),
    ];
    // A clause that only overlaps a changed one is in no change, and is no news either.
    let mut search = |domain: &Domain<'a>, wants_example: bool| {
        Space::search(&history.schema, domain, |space| {
            witnesses(history, space, programs, &mut known, wants_example)
        })
    };
    search(domain, false)?;
    let mut found: Vec<Beyond> = Vec::new();
    for (margin, domain) in wider {
        if found.iter().all(|earlier| earlier.margin != margin) {
            match search(&domain, true) {
                Ok(None) => {}
                example => found.push(Beyond {
                    margin,
                    example: example.ok().flatten(),
                }),
            }
        }
    }
    Ok(found)
}

/// Adds to `known` each clause that acts more strongly on some order than the other version does.
fn witnesses<'a>(
    history: &'a History,
    space: &Space<'a>,
    programs: Pair<&Program>,
    known: &mut Vec<(Which, &'a str)>,
    wants_example: bool,
) -> Result<Option<(Order, Pair<Outcome>)>> {
    let pieces = programs.map(|program| pieces(space, history, program));
    let outcomes = |order: &Order| programs.map(|program| program.outcome(order));
    let mut example = None;
    let may_be_open = !space.domain.nones.is_empty();
    let differs = |order: &Order| {
        let [from, to] = outcomes(order).both();
        from != to && (may_be_open || ![from, to].contains(&Outcome::Undetermined))
    };
    for side in Which::BOTH {
        let own = &pieces[side];
        let other = &pieces[side.other()];
        let shared = cubes_and_levels(other);
        for piece in own {
            let key = (side, piece.provision.id.as_str());
            if shared.contains(&(&piece.cube, piece.level)) || known.contains(&key) {
                continue;
            }
            let matches_it =
                |level: Level| level >= piece.level || level.outcome() == piece.level.outcome();
            let mut none = cubes_at(other, matches_it);
            none.extend(cubes_at(own, |level| level > piece.level));
            let region = Region {
                bounds: piece.cube.clone(),
                any: vec![Cube::default()],
                none,
            };
            if !region.meets(space, &Cube::default()) {
                continue;
            }
            known.push(key);
            if wants_example
                && example.is_none()
                && let Some(region) = region.simplified(space)
            {
                let given = region.example(space, differs)?;
                let order = given.completed(space.schema)?;
                example = Some((given, outcomes(&order)));
            }
        }
    }
    Ok(example)
}
