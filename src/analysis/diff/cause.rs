//! Groups changes as a person would name them: by the kind of order, or by what is unusual about it.

use super::{Change, Differences, Direction};
use crate::analysis::solver::Range;
use crate::analysis::tables::{Row, Table};
use crate::condition::Condition;
use crate::fact::{Amount, Fact, FactSet, Schema, ValueSet};
use crate::history::Provision;

#[derive(Debug)]
pub struct Cause {
    /// Its changes' places in the diff, the most ordinary first.
    pub changes: Vec<usize>,
    /// Of its first change. Between exchanges the others may go the other way.
    pub direction: Direction,
    /// The facts that its orders have away from their defaults.
    pub unusual: FactSet,
    /// What kind of order it is about. Not every such order need change.
    pub when: Vec<Condition>,
    /// The bids or the offers at which it lies, if those are one stretch and not all of them.
    pub quotes: Option<Range>,
    /// False where a whole clause comes or goes that draws no line through ordinary orders.
    pub is_line: bool,
}

pub(super) fn causes(diff: &Differences<'_>) -> Vec<Cause> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (index, change) in diff.changes.iter().enumerate() {
        let takes_it = |group: &&mut Vec<usize>| {
            group
                .iter()
                .any(|earlier| have_one_cause(diff, &diff.changes[*earlier], change))
        };
        match groups.iter_mut().find(takes_it) {
            Some(group) => group.push(index),
            None => groups.push(vec![index]),
        }
    }
    groups.into_iter().map(|group| cause(diff, group)).collect()
}

/// `earlier` is at least as ordinary as `later`.
fn have_one_cause(diff: &Differences<'_>, earlier: &Change<'_>, later: &Change<'_>) -> bool {
    let schema = &diff.history.schema;
    let is_across = diff.is_across_exchanges();
    if !is_across && earlier.stated.direction() != later.stated.direction() {
        return false;
    }
    let oddity = |change: &Change<'_>| change.stated.example.bits.of(change.stated.unusual(schema));
    if oddity(earlier) != oddity(later) {
        let is_shared = |own: &&Provision| earlier.acting().iter().any(|other| other.id == own.id);
        return oddity(later).includes(oddity(earlier)) && later.acting().iter().all(is_shared);
    }
    let [one, other] = [earlier, later].map(|own| ruled_out(schema, own));
    !earlier.stated.unusual(schema).is_empty()
        || one == other
        || (is_across && (one.includes(other) || other.includes(one)))
}

/// The values that a change's orders cannot have, of the choices that have no default or are unusual.
fn ruled_out(schema: &Schema, change: &Change<'_>) -> ValueSet {
    let unusual = change.stated.unusual(schema);
    let ruled_out = |condition: &Condition| {
        let Condition::Is {
            fact,
            listed,
            negated,
            ..
        } = condition
        else {
            return None;
        };
        let fact = &schema.facts[*fact];
        let is_told = !fact.is_number() && (!fact.has_default() || unusual.meets(fact.mask));
        is_told.then(|| {
            if *negated {
                *listed
            } else {
                fact.mask.except(*listed)
            }
        })
    };
    change.stated.when.iter().filter_map(ruled_out).collect()
}

fn cause(diff: &Differences<'_>, changes: Vec<usize>) -> Cause {
    let schema = &diff.history.schema;
    let first = &diff.changes[changes[0]];
    let unusual = first.stated.unusual(schema);
    let mut plainest = Vec::from_iter(changes.iter().map(|index| &diff.changes[*index]));
    plainest.retain(|change| change.stated.unusual(schema) == unusual);
    let shared = plainest
        .iter()
        .fold(!ValueSet::EMPTY, |bits, own| bits & ruled_out(schema, own));
    let choice = |fact: &Fact| Condition::is(fact, fact.mask.except(shared), false);
    let mut when = Vec::from_iter(schema.within(shared).map(choice));
    let reads_unusual = |condition: &Condition| condition.node().reads().meets(unusual);
    let is_shared_test = |condition: &&Condition| {
        matches!(condition, Condition::Compare(_))
            && reads_unusual(condition)
            && plainest
                .iter()
                .all(|own| own.stated.when.contains(condition))
    };
    when.extend(first.stated.when.iter().filter(is_shared_test).cloned());
    let draws_a_line = |change: &&Change<'_>| {
        let Some(side) = change.stricter else {
            return true;
        };
        change.acting().iter().any(|clause| {
            let mut tests = clause
                .when
                .parts
                .iter()
                .filter(|part| !part.comparisons().is_empty());
            diff.version(side.other()).find(&clause.id).is_some() || !tests.all(reads_unusual)
        })
    };
    Cause {
        direction: first.stated.direction(),
        quotes: quotes(diff, &plainest),
        is_line: plainest.iter().any(draws_a_line),
        changes,
        unusual,
        when,
    }
}

/// The rows in which the tables show the changes.
fn quotes(diff: &Differences<'_>, changes: &[&Change<'_>]) -> Option<Range> {
    let schema = &diff.history.schema;
    let shows = |table: &Table<'_>, row: &Row<'_>| {
        changes.iter().any(|Change { stated, .. }| {
            table.kind.unusual == stated.unusual(schema)
                && !stated.example.bits.meets(table.kind.forbidden)
                && row
                    .shifts
                    .iter()
                    .any(|shift| shift.direction() == stated.direction())
        })
    };
    let mut ranges = Vec::new();
    for table in &diff.tables.tables {
        for Row { span, .. } in table.rows.iter().filter(|row| shows(table, row)) {
            let (bid, offer) = schema.market()?;
            let fact = table
                .axis
                .filter(|axis| [bid.id, offer.id].contains(axis))?;
            ranges.push(Range {
                fact,
                least: span.least.unwrap_or(Amount::ZERO),
                most: span.most,
            });
        }
    }
    ranges.sort_by_key(|range| range.least);
    let whole = ranges.iter().try_fold(*ranges.first()?, |whole, next| {
        let joins = whole
            .most
            .is_none_or(|most| next.least.0 <= most.0 + Amount::CENT.0);
        let most = whole.most.zip(next.most).map(|(one, other)| one.max(other));
        (joins && next.fact == whole.fact).then_some(Range { most, ..whole })
    });
    whole.filter(|range| range.most.is_some() || range.least > Amount::CENT)
}
