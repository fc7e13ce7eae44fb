//! Gives each difference its plainest conditions, its example and the clauses to cite.

use super::Which;
use super::change::Change;
use super::claim::Claim;
use super::found::{Found, Overlay};
use crate::condition::{Definition, Expr, Node};
use crate::error::{Error, Result};
use crate::fact::Order;
use crate::history::{Provision, Role, cite_order};
use crate::list::distinct;

impl<'a> Overlay<'_, 'a> {
    /// A clause with tables changes row by row, and that counts as one change.
    pub fn changes(&self, mut found: Vec<Found<'a>>) -> Result<Vec<Change<'a>>> {
        found.sort_by_key(|own| own.transitions[0].unusual_facts(self.space.schema));
        let mut changes: Vec<Change<'a>> = Vec::new();
        let mut keys = Vec::new();
        for one in found {
            let clauses = one.clauses.iter().flatten();
            let parts = clauses.flat_map(|own| own.expressions());
            let has_tables = parts.filter_map(Expr::definition).any(Definition::is_table);
            let acting = distinct(one.acting());
            let key = (one.transitions[0].outcomes, acting, self.exemptions(&one)?);
            let key = (has_tables && one.stricter.is_some()).then_some(key);
            match keys.iter().position(|other| key.is_some() && *other == key) {
                Some(index) => {
                    changes[index].is_fragment = true;
                    changes[index].transitions.extend(one.transitions);
                    changes[index].recurrences.extend(one.recurrences);
                }
                None => {
                    keys.push(key);
                    changes.push(self.change(one)?);
                }
            }
        }
        Ok(changes)
    }

    /// The exemptions that the milder version grants to the example. Orders exempt there are a change of their own.
    fn exemptions(&self, found: &Found<'a>) -> Result<Vec<&'a str>> {
        let order = found.transitions[0].example.completed(self.space.schema)?;
        let milder = self.programs[found.stricter.map_or(Which::Before, Which::other)].version;
        let provisions = &self.history.versions[milder].provisions;
        let granted = provisions.iter().filter(|own| {
            own.when.node.holds(&order) && provisions.iter().any(|clause| own.exempts(clause))
        });
        Ok(granted.map(|own| own.id.as_str()).collect())
    }

    fn change(&self, found: Found<'a>) -> Result<Change<'a>> {
        let space = self.space;
        if let Some(clause) = found.clauses[found.stricter.unwrap_or(Which::After)].first() {
            space.budget.turn_to(&clause.cite);
        }
        let claim = Claim::within(space, &found.exact, found.distinctive);
        space.budget.check()?;
        let claim = claim.ok_or_else(|| {
            Error::new("the analysis lost a region, which is a fault in rulebook")
        })?;
        let mut clauses = found.clauses;
        let stricter = found.stricter;
        let price = |clauses: &Vec<&'a Provision>| {
            clauses.first().filter(|_| stricter.is_none())?.new_price()
        };
        let prices = clauses.as_ref().map(price);

        let region = claim.region();
        let stated = self.transition(&claim.stated, &region, found.transitions[0].outcomes)?;
        let order = stated.example.completed(space.schema)?;
        let reads = stated.when.iter().map(|condition| condition.node().reads());
        let named = space.schema.widened(reads.collect());
        let defaults = (order.bits & space.schema.default_words).of(!named);
        let could_apply = |clause: &&Provision| clause.when.node.given(defaults) != Node::FALSE;
        let changed = stricter.map_or(&[][..], |side| &stated.cites[side]);
        for side in Which::BOTH {
            let clauses = &mut clauses[side];
            if clauses.iter().any(could_apply) {
                clauses.retain(could_apply);
            }
            if stricter != Some(side) {
                self.cite_as_decided(side, clauses, &order, &stated.cites[side]);
                // An exemption takes these orders out of a clause whose figure may have moved as well.
                let unusual = stated.unusual(space.schema);
                let mut granted =
                    Vec::from_iter(&self.history.versions[self.programs[side].version].provisions);
                granted.retain(|own| {
                    own.when.node.reads().meets(unusual)
                        && own.when.node.holds(&order)
                        && (clauses.iter().any(|clause| own.exempts(clause))
                            || (clauses.is_empty() && matches!(own.role, Role::Exemption(_))))
                });
                clauses.extend(granted);
            }
            // Clauses that leave the example alone are named only as the changed one's earlier or later self.
            let is_changed = |clause: &&Provision| changed.contains(&clause.cite);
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
        let mut may_be_none = space.schema.within(space.domain.nones);
        let has_none = may_be_none.any(|fact| order.lacks(fact));
        let ranges = space.ranges(cube.as_ref().unwrap_or(&claim.stated.bounds));
        let cube = cube.filter(|_| !has_none);
        Ok(Change {
            defaults: claim.defaulted(space),
            reaches_its_ranges: cube.is_some(),
            pairs: cube.and_then(|cube| space.pairs(&cube, &ranges)),
            stated,
            prices,
            clauses,
            transitions: found.transitions,
            ranges,
            recurs_under: found.recurs_under,
            recurrences: found.recurrences,
            readings: Vec::new(),
            contradiction: None,
            is_fragment: false,
            unmet: None,
            stricter,
        })
    }

    /// On the milder side: what decides the example, or else what excuses it from the clauses, or else those clauses.
    fn cite_as_decided(
        &self,
        side: Which,
        clauses: &mut Vec<&'a Provision>,
        order: &Order,
        cited: &[String],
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
            [] => provisions.iter().filter(excuses).collect(),
            _ => provisions.iter().filter(decides).collect(),
        };
        if !better.is_empty() {
            *clauses = better;
        }
    }
}
