//! Puts differences in words, with the fragments of one change as one.

use super::change::{Change, Shortened};
use super::claim::Claim;
use super::found::{Found, Overlay};
use super::largest_cubes::Piece;
use super::own_terms::RowTaken;
use super::{Pair, Which};
use crate::analysis::solver::{Cube, Region};
use crate::condition::{Expr, Node};
use crate::error::{Error, Result};
use crate::fact::{FactSet, Order};
use crate::history::{Provision, cite_order};
use crate::list::distinct;
use crate::ruleset::Outcome;

impl<'a> Overlay<'_, 'a> {
    pub fn changes(&self, found: Vec<Found<'a>>) -> Result<Vec<Change<'a>>> {
        let mut changes = Vec::new();
        for fragments in self.grouped(found) {
            if fragments.len() > 1 {
                let mut whole = merged(&fragments);
                whole.told &= !self.read_by_tables(&whole);
                let (claim, words) = self.claim(&whole, true)?;
                if words.is_some() || claim.stated.any.len() == 1 {
                    changes.push(self.change(whole, claim, words)?);
                    continue;
                }
            }
            for fragment in fragments {
                let (claim, words) = self.claim(&fragment, false)?;
                changes.push(self.change(fragment, claim, words)?);
            }
        }
        Ok(changes)
    }

    /// Fragments of one change have the same outcomes, paragraphs and kind of order, and lie in one row of any table
    /// that differs.
    fn grouped(&self, found: Vec<Found<'a>>) -> Vec<Vec<Found<'a>>> {
        let facts = self.space.schema.facts.iter();
        let choices: FactSet = facts
            .filter(|fact| !fact.is_number())
            .map(|fact| fact.mask)
            .collect();
        let cites = |clauses: &[&'a Provision]| distinct(clauses.iter().map(|clause| &clause.cite));
        let mut groups = Vec::<(_, Pair<Vec<RowTaken<'a>>>, Vec<Found<'a>>)>::new();
        for one in found {
            let key = one.stricter.map(|side| {
                let kind = one
                    .exact
                    .bounds
                    .forbidden
                    .of(choices & !self.read_by_tables(&one));
                let paragraphs = [cites(&one.clauses[side]), cites(&one.recurs_under)];
                (
                    side,
                    one.transitions[0].outcomes,
                    one.exact.none.clone(),
                    kind,
                    paragraphs,
                )
            });
            let rows = self.rows_taken(&one);
            let mut alike = groups
                .iter_mut()
                .filter(|(other, ..)| key.is_some() && *other == key);
            match alike.find_map(|group| Some((RowTaken::shared(&group.1, &rows)?, group))) {
                Some((shared, group)) => {
                    group.1 = shared;
                    group.2.push(one);
                }
                None => groups.push((key, rows, vec![one])),
            }
        }
        groups
            .into_iter()
            .map(|(.., fragments)| fragments)
            .collect()
    }

    /// The facts that only pick a table's row.
    fn read_by_tables(&self, found: &Found<'a>) -> FactSet {
        let clauses = || found.clauses.iter().flatten();
        let tables = clauses()
            .flat_map(|clause| clause.expressions())
            .filter_map(Expr::definition);
        let picking = tables
            .flat_map(|table| &table.rows)
            .map(|row| row.test.reads());
        let parts = clauses().flat_map(|clause| &clause.when.parts);
        let named = parts
            .filter(|part| part.comparisons().is_empty())
            .map(|part| part.node().reads());
        let schema = self.space.schema;
        schema.widened(picking.collect()) & !schema.widened(named.collect())
    }

    /// The clause's own words are tried where figures alone would lose its terms, or would need an `or`.
    fn claim(&self, found: &Found<'a>, is_merged: bool) -> Result<(Claim, Option<Shortened<'a>>)> {
        let claim = Claim::within(self.space, &found.exact, found.told);
        self.space.budget.check()?;
        let claim = claim.ok_or_else(|| {
            Error::new("the analysis lost a region, which is a fault in rulebook")
        })?;
        let mut provisions = self.pieces.iter().flatten().map(|piece| piece.provision);
        let has_terms = |clause: &Provision| {
            clause
                .expressions()
                .any(|expr| matches!(expr, Expr::Defined(_)))
        };
        let is_intricate = claim.stated.none.len() > 1 && provisions.any(has_terms);
        if !(found.clauses.iter().flatten().copied().any(has_terms)
            || is_intricate
            || (is_merged && claim.stated.any.len() > 1))
        {
            return Ok((claim, None));
        }
        let words = self.in_own_terms(found, &claim.stated, claim.pinned.clone());
        Ok((claim, words))
    }

    fn change(
        &self,
        found: Found<'a>,
        claim: Claim,
        words: Option<Shortened<'a>>,
    ) -> Result<Change<'a>> {
        let Found {
            exact,
            mut clauses,
            transitions,
            recurs_under,
            recurrences,
            stricter,
            ..
        } = found;
        let price = |clauses: &Vec<&'a Provision>| {
            clauses.first().filter(|_| stricter.is_none())?.new_price()
        };
        let prices = clauses.as_ref().map(price);
        let space = self.space;
        if let Some(side) = stricter.filter(|_| words.is_some()) {
            let id = &clauses[side][0].id;
            if clauses[side.other()].iter().any(|other| other.id == *id) {
                clauses[side.other()].retain(|other| other.id == *id);
            }
        }
        let region = claim.region();
        let stated = self.transition(&claim.stated, &region, transitions[0].outcomes)?;
        let order = stated.example.completed(space.schema)?;
        let named = space.schema.widened(
            stated
                .when
                .iter()
                .map(|condition| condition.node().reads())
                .collect(),
        );
        let could_apply = |clause: &&Provision| {
            clause
                .when
                .node
                .given((order.bits & space.schema.default_words).of(!named))
                != Node::FALSE
        };
        let changed: Vec<&String> = stricter
            .iter()
            .flat_map(|side| &stated.cites[*side])
            .collect();
        for side in Which::BOTH {
            let clauses = &mut clauses[side];
            if clauses.iter().any(could_apply) {
                clauses.retain(could_apply);
            }
            self.cite_as_decided(
                side,
                clauses,
                &order,
                &stated.cites[side],
                stricter == Some(side),
            );
            // Clauses that leave the example alone are named only as the changed one's earlier or later self.
            let is_changed = |clause: &&Provision| changed.contains(&&clause.cite);
            if stated.cites[side].is_empty()
                && clauses.iter().all(|clause| clause.acts())
                && clauses.iter().any(is_changed)
            {
                clauses.retain(is_changed);
            }
            clauses.sort_by(|a, b| cite_order(&a.cite, &b.cite).then(a.id.cmp(&b.id)));
            clauses.dedup_by(|a, b| a.id == b.id);
        }
        let cube = claim.stated.as_cube();
        // An offer that is none rules out a bid of zero, which the ranges do not heed.
        let has_none = space
            .schema
            .within(space.domain.nones)
            .any(|fact| order.lacks(fact));
        let ranges = space.ranges(cube.as_ref().unwrap_or(&claim.stated.bounds));
        Ok(Change {
            defaults: claim.defaulted(space),
            shortened: words.or_else(|| self.shortened(&claim, &exact)),
            reaches_its_ranges: cube.is_some() && !has_none,
            pairs: cube
                .filter(|_| !has_none)
                .and_then(|cube| space.pairs(&cube, &ranges)),
            stated,
            prices,
            clauses,
            transitions,
            ranges,
            recurs_under,
            recurrences,
            readings: Vec::new(),
            contradiction: None,
            stricter,
        })
    }

    fn shortened(&self, claim: &Claim, exact: &Region) -> Option<Shortened<'a>> {
        const MOST_SPELLED_OUT: usize = 1;
        if claim.stated.none.len() <= MOST_SPELLED_OUT {
            return None;
        }
        let is_unchanged = |piece: &&Piece<'a>| {
            exact.none.contains(&piece.cube)
                && self
                    .pieces
                    .before
                    .iter()
                    .any(|old| (&old.cube, old.level) == (&piece.cube, piece.level))
        };
        let unchanged: Vec<&Piece<'a>> = self.pieces.after.iter().filter(is_unchanged).collect();
        let (wider, reaching) = claim.without(
            self.space,
            exact,
            &unchanged
                .iter()
                .map(|piece| &piece.cube)
                .collect::<Vec<_>>(),
        )?;
        let clauses = unchanged
            .iter()
            .filter(|piece| reaching.contains(&&piece.cube))
            .map(|piece| piece.provision);
        (!reaching.is_empty()).then(|| Shortened {
            conditions: wider.conditions(self.space),
            defaults: claim.defaulted(self.space),
            unless: Pair::new(Vec::new(), clauses.collect()),
            may_be_open: unchanged.iter().any(|piece| {
                piece.level.outcome() == Outcome::Undetermined && reaching.contains(&&piece.cube)
            }),
        })
    }

    /// On the milder side: what decides the example, or else what excuses it from the clauses, or else those clauses.
    fn cite_as_decided(
        &self,
        side: Which,
        clauses: &mut Vec<&'a Provision>,
        order: &Order,
        cited: &[String],
        is_stricter: bool,
    ) {
        let program = self.programs[side];
        let schema = self.space.schema;
        let provisions = &self.history.versions[program.version].provisions;
        let seen = program.as_seen(schema, order);
        let decides = |clause: &&Provision| {
            clause.acts() && cited.contains(&clause.cite) && clause.when.node.holds(&seen)
        };
        let excuses = |excuse: &&Provision| {
            let is_excused = |clause: &&Provision| {
                (excuse.exempts(clause) || excuse.binds(clause)) && clause.when.node.holds(&seen)
            };
            excuse.when.node.holds(&seen) && clauses.iter().any(is_excused)
        };
        let better: Vec<&Provision> = match cited {
            _ if is_stricter => Vec::new(),
            [] => provisions.iter().filter(excuses).collect(),
            _ => provisions.iter().filter(decides).collect(),
        };
        if !better.is_empty() {
            *clauses = better;
        }
    }
}

fn merged<'a>(fragments: &[Found<'a>]) -> Found<'a> {
    let mut whole = fragments[0].clone();
    let alternatives = |Found { exact, .. }: &Found<'a>| {
        exact
            .any
            .iter()
            .map(|any| exact.bounds.and(any))
            .collect::<Vec<_>>()
    };
    let forbidden = fragments
        .iter()
        .map(|one| one.exact.bounds.forbidden)
        .reduce(|all, own| all & own);
    whole.exact.bounds = Cube::forbidding(forbidden.unwrap_or_default());
    whole.exact.any = fragments.iter().flat_map(alternatives).collect();
    for fragment in fragments[1..].iter().cloned() {
        whole.told |= fragment.told;
        whole.transitions.extend(fragment.transitions);
        whole.recurrences.extend(fragment.recurrences);
        whole.clauses.before.extend(fragment.clauses.before);
        whole.clauses.after.extend(fragment.clauses.after);
    }
    whole
}
