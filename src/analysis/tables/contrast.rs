//! The orders that one table's rules make two versions treat differently.

use super::scope::Scope;
use super::{Entry, Shift};
use crate::analysis::solver::{Cube, Region};
use crate::analysis::{Pair, Which};
use crate::condition::{Expr, Node, Relation, comparison};
use crate::error::{ErrorKind, Result};
use crate::evaluate::{Level, Program};
use crate::list::distinct;
use crate::ruleset::Outcome;

/// One version's entries for a kind of order.
#[derive(Clone, Copy)]
pub struct Side<'r, 'a> {
    pub all: &'r [Entry<'a>],
    /// Those of the table.
    pub own: &'r [Entry<'a>],
}

fn reaching(entries: &[Entry<'_>], is_wanted: impl Fn(Level) -> bool) -> Node {
    let wanted = entries.iter().filter(|entry| is_wanted(entry.level));
    Node::any(wanted.map(|entry| entry.when.clone()))
}

/// Where the first acts more strongly than the second.
pub fn stronger(first: &[Entry<'_>], second: &[Entry<'_>]) -> Node {
    let unmatched = first.iter().filter(|entry| !entry.is_among(second));
    let matched = |least: Level| reaching(second, |level| level >= least);
    Node::any(unmatched.map(|entry| entry.when.and_not(&matched(entry.level))))
}

/// Each pair of levels with different outcomes, and the orders that have them because one side's table decides them
/// and the other side's does not.
pub fn contrasts(sides: Pair<Side<'_, '_>>) -> Vec<(Pair<Level>, Node)> {
    let mut found = Vec::new();
    for which in Which::BOTH {
        let (acting, other) = (sides[which], sides[which.other()]);
        let levels = |entries: &[Entry<'_>]| distinct(entries.iter().map(|entry| entry.level));
        for level in levels(acting.own) {
            let decided = reaching(acting.own, |own| own == level)
                .and_not(&reaching(acting.all, |own| own > level))
                .and_not(&reaching(other.own, |own| own >= level));
            for theirs in [Level::ACCEPT].into_iter().chain(levels(other.all)) {
                let is_reached = Node::constant(theirs == Level::ACCEPT);
                let is_reached = Node::any([is_reached, reaching(other.all, |own| own == theirs)]);
                let there = is_reached.and_not(&reaching(other.all, |own| own > theirs));
                if theirs.outcome() != level.outcome() {
                    let orders = Node::all([decided.clone(), there]);
                    found.push((which.pair(level, theirs), orders));
                }
            }
        }
    }
    found.sort_by_key(|(levels, _)| levels.before.min(levels.after));
    found
}

/// Some orders that both sides convert, at different prices.
pub fn repriced(scope: &Scope<'_>, sides: Pair<Side<'_, '_>>) -> Result<Option<Cube>> {
    let conversions = sides.map(|side| {
        let all = side.all.iter().enumerate();
        let each = all.filter(|(_, entry)| entry.level.outcome() == Outcome::Convert);
        Vec::from_iter(each.map(|(index, entry)| {
            let when = scope.trim(&entry.when.and_not(&reaching(&side.all[..index], |_| true)));
            let price = entry.new_price.as_ref().map(|price| scope.resolve(price));
            (entry, when, price, entry.is_among(side.own))
        }))
    });
    for (entry, old_when, old, is_old_own) in &conversions.before {
        for (_, new_when, new, is_new_own) in &conversions.after {
            if old == new || !(*is_old_own || *is_new_own) || !scope.has(&[old_when, new_when]) {
                continue;
            }
            let unequal = unequal(scope, old.as_ref().zip(new.as_ref())).map_err(|error| {
                let clause = &entry.provision.id;
                let place = format!("the new prices of `{clause}` cannot be compared");
                error.within(&place).of_kind(ErrorKind::TooIntricate)
            })?;
            if let Some(found) = scope.witness(&[old_when, new_when, &unequal]) {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

/// A price that one version does not state differs from any that the other does.
fn unequal(scope: &Scope<'_>, prices: Option<(&Expr, &Expr)>) -> Result<Node> {
    let Some((old, new)) = prices else {
        return Ok(Node::TRUE);
    };
    let [above, below] = [Relation::Greater, Relation::Less]
        .map(|relation| comparison(scope.space.schema, old, relation, new));
    Ok(scope.settle(&Node::any([above?, below?])))
}

/// The most ordinary order in the cube, put to the evaluator.
pub fn shift(
    scope: &Scope<'_>,
    programs: Pair<&Program>,
    outcomes: Pair<Outcome>,
    bounds: Cube,
    regions: &[(Pair<Outcome>, Node)],
) -> Result<Shift> {
    let region = Region {
        bounds,
        any: vec![Cube::default()],
        none: Vec::new(),
    };
    let example = region.example(scope.space, |order| {
        programs.map(|own| own.outcome(order)) == outcomes
    })?;
    let own = regions.iter().filter(|(own, _)| *own == outcomes);
    let span = match outcomes.before == outcomes.after {
        true => scope.span(),
        false => scope.span_of(&Node::any(own.map(|(_, node)| node.clone()))),
    };
    Ok(Shift {
        outcomes,
        span,
        example,
    })
}
