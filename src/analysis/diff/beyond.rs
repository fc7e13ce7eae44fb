//! Differences that lie only outside the orders that `diff` compares, each with an example.

use super::largest_cubes::{Piece, pieces};
use crate::analysis::solver::{Cube, Domain, Region, Space};
use crate::error::Result;
use crate::evaluate::{Level, Program};
use crate::fact::{Amount, Order};
use crate::history::History;
use crate::ruleset::Outcome;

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
    pub example: Option<(Order, [Outcome; 2])>,
}

/// `known` has the side and the id of each clause that a change is already put down to.
pub fn beyond<'a>(
    history: &'a History,
    domain: &Domain<'a>,
    programs: [&Program; 2],
    mut known: Vec<(usize, &'a str)>,
) -> Result<Vec<Beyond>> {
    let wider = [
        (
            Margin::BetweenCents,
            Domain {
                tick: Amount(Amount::CENT.0 / 10),
                ..domain.clone()
            },
        ),
        (
            Margin::BetweenCents,
            Domain {
                tick: Amount(1),
                ..domain.clone()
            },
        ),
        (
            Margin::AboveTheLargest,
            Domain {
                is_unbounded: true,
                ..domain.clone()
            },
        ),
        (
            Margin::AgainstAnAssumption,
            Domain {
                assumptions: Vec::new(),
                ..domain.clone()
            },
        ),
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
    programs: [&Program; 2],
    known: &mut Vec<(usize, &'a str)>,
    wants_example: bool,
) -> Result<Option<(Order, [Outcome; 2])>> {
    let pieces = programs.map(|program| pieces(space, history, program));
    let outcomes = |order: &Order| programs.map(|program| program.outcome(order));
    let mut example = None;
    let may_be_open = !space.domain.nones.is_empty();
    for (side, (own, other)) in [(&pieces[0], &pieces[1]), (&pieces[1], &pieces[0])]
        .into_iter()
        .enumerate()
    {
        let shared: foldhash::HashSet<(&Cube, Level)> = other
            .iter()
            .map(|piece| (&piece.cube, piece.level))
            .collect();
        for piece in own
            .iter()
            .filter(|piece| !shared.contains(&(&piece.cube, piece.level)))
        {
            let key = (side, piece.provision.id.as_str());
            if known.contains(&key) {
                continue;
            }
            let matches_it = |rival: &&Piece<'_>| {
                rival.level >= piece.level || rival.level.outcome() == piece.level.outcome()
            };
            let above = other
                .iter()
                .filter(matches_it)
                .chain(own.iter().filter(|rival| rival.level > piece.level));
            let region = Region {
                bounds: piece.cube.clone(),
                any: vec![Cube::default()],
                none: above.map(|rival| rival.cube.clone()).collect(),
            };
            if !region.meets(space, &Cube::default()) {
                continue;
            }
            known.push(key);
            if wants_example && example.is_none() {
                let differs = |order: &Order| matches!(outcomes(order), [from, to] if from != to && (may_be_open || ![from, to].contains(&Outcome::Undetermined)));
                let given = region
                    .simplified(space)
                    .map(|region| region.example(space, differs))
                    .transpose()?;
                example = given
                    .map(|given| {
                        given
                            .completed(space.schema)
                            .map(|order| (given, outcomes(&order)))
                    })
                    .transpose()?;
            }
        }
    }
    Ok(example)
}
