//! Groups changes as a person would name them: by the kind of order, or by what is unusual about it.

use super::{Change, Differences, Direction};
use crate::analysis::solver::Range;
use crate::analysis::tables::{Shift, Span, Table};
use crate::condition::Condition;
use crate::fact::{Amount, Fact, FactSet, Kind, Schema, Value, ValueSet};
use crate::history::Provision;
use crate::list::distinct;

/// More are told as "some" orders between the first quote and the last.
const MOST_RANGES: usize = 2;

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
    /// The bids or offers at which it lies, in a range or two. Empty if that is all of them.
    pub quotes: Vec<Range>,
    /// Whether some markets with those quotes have no such change, or have one that goes the other way.
    pub is_patchy: bool,
    pub measure: Option<Measure>,
    /// False where a whole clause comes or goes that draws no line through ordinary orders.
    pub is_line: bool,
    /// Between exchanges, where it goes both ways: the same for each way.
    pub parts: Vec<Cause>,
}

/// What there is too much of in the orders that a line stops, where that is no price.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Size,
    Width,
}

impl Cause {
    /// Its parts, or else itself.
    pub fn ways(&self) -> &[Self] {
        match &self.parts[..] {
            [] => std::slice::from_ref(self),
            parts => parts,
        }
    }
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
        let further = later.stated.unusual(schema) & !earlier.stated.unusual(schema);
        let excuses = |own: &&Provision| !own.acts() && own.when.node.reads().meets(further);
        let stands_out = oddity(earlier).is_empty() || later.clauses.iter().flatten().any(excuses);
        return !(stands_out && tables_of(diff, later).next().is_some())
            && oddity(later).includes(oddity(earlier))
            && later.acting().iter().all(is_shared);
    }
    let [is_size, is_other_size] =
        [earlier, later].map(|own| measure(diff, own) == Some(Measure::Size));
    if is_size != is_other_size {
        return false;
    }
    // A check of the quote's width is one matter, and what else stops the same orders another.
    let is_gap = [earlier, later]
        .iter()
        .any(|own| own.stated.direction().is_about_gaps());
    if is_across
        && !is_gap
        && oddity(earlier).is_empty()
        && measure(diff, earlier) != measure(diff, later)
    {
        return false;
    }
    let [one, other] = [earlier, later].map(|own| ruled_out(schema, own));
    !earlier.stated.unusual(schema).is_empty()
        || one == other
        || (is_across && (one.includes(other) || other.includes(one)))
}

/// The tables that show a change.
fn tables_of<'d>(
    diff: &'d Differences<'_>,
    change: &'d Change<'_>,
) -> impl Iterator<Item = &'d Table<'d>> {
    let Change { stated, .. } = change;
    diff.tables.tables.iter().filter(move |table| {
        let mut clauses = table.columns.iter().flat_map(|column| &column.provisions);
        table.differs()
            && table.kind.unusual == stated.unusual(&diff.history.schema)
            && !stated.example.bits.meets(table.kind.forbidden)
            && clauses.any(|own| change.acting().iter().any(|other| other.id == own.id))
    })
}

fn measure(diff: &Differences<'_>, change: &Change<'_>) -> Option<Measure> {
    let schema = &diff.history.schema;
    let table = tables_of(diff, change).next()?;
    let subject = &schema.facts[table.subject?];
    let mut largest = change.stated.example.completed(schema).ok()?;
    largest.set(subject, Value::Number(subject.largest()));
    change
        .acting()
        .iter()
        .find(|own| own.acts() && own.when.node.holds(&largest))?;
    if subject.kind == Kind::Contracts {
        return Some(Measure::Size);
    }
    let (bid, offer) = schema.market()?;
    let mut entries = table.rows.iter().flat_map(|row| &row.cells).flatten();
    (subject.id == offer.id && entries.all(|own| own.when.reads().meets(bid.mask)))
        .then_some(Measure::Width)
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
    let is_gap = |change: &&Change<'_>| change.stated.direction().is_about_gaps();
    if !plainest.iter().all(is_gap) {
        plainest.retain(|own| !is_gap(own));
    }
    let shared = plainest
        .iter()
        .fold(!ValueSet::EMPTY, |bits, own| bits & ruled_out(schema, own));
    let choice = |fact: &Fact| match (fact.mask.except(shared), shared.of(fact.mask)) {
        (allowed, barred) if allowed.len() > 3 && barred.len() == 1 => {
            Condition::is(fact, barred, true)
        }
        (allowed, _) => Condition::is(fact, allowed, false),
    };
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
    let (mut quotes, is_patchy) = quotes(diff, &plainest).unwrap_or_default();
    let measure = measure(diff, first).filter(|own| {
        plainest
            .iter()
            .all(|other| measure(diff, other) == Some(*own))
    });
    // A range of bids says too much of a change that turns on the offer too.
    let market = schema
        .market()
        .map_or(FactSet::EMPTY, |(bid, offer)| bid.mask | offer.mask);
    let reads = ValueSet::from_iter(first.stated.when.iter().map(|own| own.node().reads()));
    let mut subjects = tables_of(diff, first).filter_map(|table| table.subject);
    let turns_on_both_quotes = measure.is_none()
        && schema.within(market).all(|quote| reads.meets(quote.mask))
        && subjects.all(|id| market.meets(schema.facts[id].mask));
    // An exemption that is only narrowed still lets some of these orders off.
    let still_exempts = first.stricter.is_some_and(|side| {
        let mut provisions = diff.version(side).provisions.iter();
        provisions.any(|own| {
            own.when.node.reads().meets(unusual)
                && own
                    .when
                    .node
                    .may_hold(first.stated.example.bits.of(unusual))
                && first.acting().iter().any(|clause| own.exempts(clause))
        })
    });
    let mut parts = Vec::new();
    let ways = distinct(plainest.iter().map(|own| own.stated.direction()));

    for way in ways.iter().filter(|_| ways.len() > 1) {
        let goes_so = |index: &usize| diff.changes[*index].stated.direction() == *way;
        let mut part = cause(diff, changes.iter().copied().filter(goes_so).collect());
        part.is_patchy |= part.quotes.is_empty();
        parts.push(part);
    }
    // The gap between two ranges is where the lines cross, and the parts tell that.
    if !parts.is_empty() && quotes.len() > 1 {
        quotes.clear();
    }
    Cause {
        direction: first.stated.direction(),
        is_patchy: still_exempts
            || (is_patchy && !quotes.is_empty())
            || (turns_on_both_quotes && unusual.is_empty()),
        quotes,
        measure,
        is_line: plainest.iter().any(draws_a_line),
        changes,
        unusual,
        when,
        parts,
    }
}

/// The quotes at which the tables show the changes, and whether they are patchy.
fn quotes(diff: &Differences<'_>, changes: &[&Change<'_>]) -> Option<(Vec<Range>, bool)> {
    let (bid, offer) = diff.history.schema.market()?;
    let tables = Vec::from_iter(changes.iter().flat_map(|change| tables_of(diff, change)));
    let fact = tables.first()?.axis.filter(|axis| {
        [bid.id, offer.id].contains(axis) && tables.iter().all(|table| table.axis == Some(*axis))
    })?;
    let shifts = tables
        .iter()
        .flat_map(|table| &table.rows)
        .flat_map(|row| &row.shifts);
    let (mut own, others): (Vec<&Shift>, Vec<_>) = shifts.partition(|shift| {
        changes
            .iter()
            .any(|own| own.stated.direction() == shift.direction())
    });
    own.sort_by_key(|shift| shift.span.least);
    let is_beyond = |span: Span, earlier: Span, by: Amount| {
        span.least
            .zip(earlier.most)
            .is_some_and(|(least, most)| least.0 > most.0 + by.0)
    };
    let mut runs: Vec<Span> = Vec::new();
    for Shift { span, .. } in own {
        match runs
            .last_mut()
            .filter(|run| !is_beyond(*span, **run, Amount::CENT))
        {
            Some(run) => *run = run.joined(*span),
            None => runs.push(*span),
        }
    }
    let mut is_patchy = runs.len() > MOST_RANGES;
    if is_patchy {
        runs = Vec::from_iter(runs.into_iter().reduce(Span::joined));
    }
    let mut ranges = Vec::new();
    for run in runs {
        let meets = |own: &&Shift| {
            !is_beyond(own.span, run, Amount::ZERO) && !is_beyond(run, own.span, Amount::ZERO)
        };
        is_patchy |= others.iter().any(meets);
        let least = run
            .least
            .filter(|least| *least > Amount::CENT || run.most == Some(*least));
        least.or(run.most)?;
        ranges.push(Range {
            fact,
            least: least.unwrap_or(Amount::ZERO),
            most: run.most,
        });
    }
    Some((ranges, is_patchy))
}
