//! How far a cube reaches along its number facts, and how many pairs of values it holds.

use super::cube::{Cube, HalfSpace};
use super::integer::Constraint;
use super::space::Space;
use crate::fact::{Amount, Fact, FactId, FactSet};

/// Pairs are counted only where one of the two facts has at most this many values.
const MOST_COLUMNS: i128 = 100_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Range {
    pub fact: FactId,
    pub least: Amount,
    /// `None` where only the largest accepted values end it.
    pub most: Option<Amount>,
}

impl Space<'_> {
    /// The value of `fact` in `cube` that is nearest to `target`, in units.
    pub fn nearest(&self, cube: &Cube, fact: &Fact, target: i128) -> Option<i128> {
        let has = |least, most| self.is_possible(&cube.and(&self.between(fact, least, most)));
        let mut too_near = -1;
        let mut far_enough = 0;
        while !has(target - far_enough, target + far_enough) {
            if far_enough > self.domain.bounds(fact).1 {
                return None;
            }
            (too_near, far_enough) = (far_enough, far_enough * 8 + 1);
        }
        while far_enough - too_near > 1 {
            let middle = (too_near + far_enough) / 2;
            match has(target - middle, target + middle) {
                true => far_enough = middle,
                false => too_near = middle,
            }
        }
        let ends = [target - far_enough, target + far_enough];
        ends.into_iter().find(|value| has(*value, *value))
    }

    /// The least and the greatest value, in units.
    pub fn span(&self, cube: &Cube, fact: &Fact) -> Option<(i128, i128)> {
        self.nearest(cube, fact, 0)
            .zip(self.nearest(cube, fact, self.domain.bounds(fact).1))
    }

    /// The range of each fact in the cube's inequalities, the last declared first.
    pub fn ranges(&self, cube: &Cube) -> Vec<Range> {
        let facts = self.schema.within(self.numbers_in(cube));
        let spans = Vec::from_iter(facts.filter_map(|fact| Some((fact, self.span(cube, fact)?))));
        let halfway = |fact| self.domain.bounds(fact).1 / 2;
        let runs_out = spans.iter().any(|(fact, (_, most))| *most > halfway(fact));
        let range = |(fact, (least, most)): &(&Fact, (i128, i128))| Range {
            fact: fact.id,
            least: fact.amount_of(*least),
            most: (!runs_out || *most <= MOST_COLUMNS).then(|| fact.amount_of(*most)),
        };
        spans.iter().rev().map(range).collect()
    }

    /// How many pairs of values meet the inequalities of a bounded cube in two facts.
    pub fn pairs(&self, cube: &Cube, ranges: &[Range]) -> Option<u64> {
        let [across, up] = ranges else { return None };
        let x = &self.schema.facts[across.fact];
        let y = &self.schema.facts[up.fact];
        let least = x.in_units(across.least);
        let most = x.in_units(up.most.and(across.most)?);
        let rows = self.rows_in(cube, x.mask | y.mask)?;
        if most - least >= MOST_COLUMNS {
            return None;
        }
        let columns = (least..=most).filter_map(|at| column(&rows, x, y, at));
        u64::try_from(columns.map(|(low, high)| high - low + 1).sum::<i128>()).ok()
    }

    /// The cube's inequalities, and the assumptions that read nothing but the facts in `mask`. `None` if one rounds.
    fn rows_in(&self, cube: &Cube, mask: FactSet) -> Option<Vec<Constraint>> {
        let is_within = |half: &&HalfSpace| mask.includes(self.numbers_in(&Cube::of(**half)));
        let assumed = self.assumed.iter().filter(is_within);
        let row = |half: &HalfSpace| (!self.is_rounded(*half)).then(|| self.row(*half));
        cube.halves.iter().chain(assumed).map(row).collect()
    }
}

/// The values of `y` that rows in `x` and `y` allow where `x` is `at`.
fn column(rows: &[Constraint], x: &Fact, y: &Fact, at: i128) -> Option<(i128, i128)> {
    let (mut least, mut most) = y.bounds();
    for row in rows {
        let rest = row[0].saturating_add(row[x.slot + 1].saturating_mul(at));
        match row[y.slot + 1] {
            0 if rest < 0 => return None,
            0 => {}
            slope @ 1.. => least = least.max(rest.div_euclid(slope).saturating_neg()),
            slope => most = most.min(rest.div_euclid(-slope)),
        }
    }
    (least <= most).then_some((least, most))
}
