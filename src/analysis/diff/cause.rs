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

impl Change<'_> {
    /// Whether a table has one of the clauses that act, and does not rule out the example.
    pub fn is_in(&self, table: &Table<'_>) -> bool {
        let mut clauses = table.columns.iter().flat_map(|column| &column.provisions);
        !self.stated.example.bits.meets(table.kind.forbidden)
            && clauses.any(|own| self.acting().iter().any(|other| other.id == own.id))
    }
}

pub(super) fn causes(diff: &Differences<'_>) -> Vec<Cause> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (index, change) in diff.changes.iter().enumerate() {
        let is_akin = |earlier: &usize| have_one_cause(diff, &diff.changes[*earlier], change);
        let takes_it = |group: &&mut Vec<usize>| group.iter().any(is_akin);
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
    let [first, second] = [earlier, later].map(|own| measure(diff, own));
    if (first == Some(Measure::Size)) != (second == Some(Measure::Size)) {
        return false;
    }
    // A check of the quote's width is one matter, and what else stops the same orders another.
    let has_gap = is_gap(earlier) || is_gap(later);
    if is_across && !has_gap && oddity(earlier).is_empty() && first != second {
        return false;
    }
    let [one, other] = [earlier, later].map(|own| ruled_out(schema, own));
    !earlier.stated.unusual(schema).is_empty()
        || one == other
        || (is_across && (one.includes(other) || other.includes(one)))
}

fn is_gap(change: &Change<'_>) -> bool {
    change.stated.direction().is_about_gaps()
}

/// The tables that show a change.
fn tables_of<'d>(
    diff: &'d Differences<'_>,
    change: &'d Change<'_>,
) -> impl Iterator<Item = &'d Table<'d>> {
    let unusual = change.stated.unusual(&diff.history.schema);
    let tables = diff.tables.tables.iter().filter(|own| own.differs());
    tables.filter(move |table| table.kind.unusual == unusual && change.is_in(table))
}

fn measure(diff: &Differences<'_>, change: &Change<'_>) -> Option<Measure> {
    let schema = &diff.history.schema;
    let table = tables_of(diff, change).next()?;
    let subject = &schema.facts[table.subject?];
    let mut largest = change.stated.example.completed(schema).ok()?;
    largest.set(subject, Value::Number(subject.largest()));
    let mut clauses = change.acting().iter();
    clauses.find(|own| own.acts() && own.when.node.holds(&largest))?;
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
        is_told.then(|| match negated {
            true => *listed,
            false => fact.mask.except(*listed),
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
    if !plainest.iter().copied().all(is_gap) {
        plainest.retain(|own| !is_gap(own));
    }
    let (mut quotes, is_patchy) = quotes(diff, &plainest).unwrap_or_default();
    let is_common = |own: &Measure| plainest.iter().all(|it| measure(diff, it) == Some(*own));
    let measure = measure(diff, first).filter(is_common);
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
        is_patchy: is_still_exempted(diff, first, unusual)
            || (is_patchy && !quotes.is_empty())
            || (measure.is_none() && unusual.is_empty() && turns_on_both_quotes(diff, first)),
        quotes,
        measure,
        is_line: plainest.iter().any(|own| draws_a_line(diff, own, unusual)),
        changes,
        unusual,
        when: shared_conditions(schema, first, &plainest),
        parts,
    }
}

/// The choices that all the `changes` make, and the tests of `first`'s unusual facts that they all have.
fn shared_conditions(
    schema: &Schema,
    first: &Change<'_>,
    changes: &[&Change<'_>],
) -> Vec<Condition> {
    let each = changes.iter().map(|own| ruled_out(schema, own));
    let shared = each.fold(!ValueSet::EMPTY, |all, own| all & own);
    let choice = |fact: &Fact| match (fact.mask.except(shared), shared.of(fact.mask)) {
        (allowed, barred) if allowed.len() > 3 && barred.len() == 1 => {
            Condition::is(fact, barred, true)
        }
        (allowed, _) => Condition::is(fact, allowed, false),
    };
    let is_shared_test = |test: &&Condition| {
        matches!(test, Condition::Compare(_))
            && test.node().reads().meets(first.stated.unusual(schema))
            && changes.iter().all(|own| own.stated.when.contains(test))
    };
    let tests = first.stated.when.iter().filter(is_shared_test).cloned();
    schema.within(shared).map(choice).chain(tests).collect()
}

fn draws_a_line(diff: &Differences<'_>, change: &Change<'_>, unusual: FactSet) -> bool {
    let Some(side) = change.stricter else {
        return true;
    };
    let is_ordinary_test =
        |part: &Condition| !part.comparisons().is_empty() && !part.node().reads().meets(unusual);
    change.acting().iter().any(|clause| {
        diff.version(side.other()).find(&clause.id).is_some()
            || clause.when.parts.iter().any(is_ordinary_test)
    })
}

/// A range of bids says too much of a change that turns on the offer too.
fn turns_on_both_quotes(diff: &Differences<'_>, change: &Change<'_>) -> bool {
    let schema = &diff.history.schema;
    let market = schema.market().map(|(bid, offer)| bid.mask | offer.mask);
    let market = market.unwrap_or(FactSet::EMPTY);
    let reads = ValueSet::from_iter(change.stated.when.iter().map(|own| own.node().reads()));
    let mut subjects = tables_of(diff, change).filter_map(|table| table.subject);
    schema.within(market).all(|quote| reads.meets(quote.mask))
        && subjects.all(|id| market.meets(schema.facts[id].mask))
}

/// An exemption that is only narrowed still lets some of the change's orders off.
fn is_still_exempted(diff: &Differences<'_>, change: &Change<'_>, unusual: FactSet) -> bool {
    let exempts = |own: &Provision| {
        let when = &own.when.node;
        when.reads().meets(unusual)
            && when.may_hold(change.stated.example.bits.of(unusual))
            && change.acting().iter().any(|clause| own.exempts(clause))
    };
    let stricter = change.stricter.map(|side| diff.version(side));
    stricter.is_some_and(|version| version.provisions.iter().any(exempts))
}

/// The quotes at which the tables show the changes, and whether they are patchy.
fn quotes(diff: &Differences<'_>, changes: &[&Change<'_>]) -> Option<(Vec<Range>, bool)> {
    let (bid, offer) = diff.history.schema.market()?;
    let tables = Vec::from_iter(changes.iter().flat_map(|change| tables_of(diff, change)));
    let fact = tables.first()?.axis.filter(|axis| {
        [bid.id, offer.id].contains(axis) && tables.iter().all(|table| table.axis == Some(*axis))
    })?;
    let rows = tables.iter().flat_map(|table| &table.rows);
    let shifts = rows.flat_map(|row| &row.shifts);
    let ways = Vec::from_iter(changes.iter().map(|own| own.stated.direction()));
    let (mut own, others): (Vec<&Shift>, Vec<_>) =
        shifts.partition(|shift| ways.contains(&shift.direction()));
    own.sort_by_key(|shift| shift.span.least);
    let is_beyond = |span: Span, earlier: Span, by: Amount| {
        span.least
            .zip(earlier.most)
            .is_some_and(|(least, most)| least.0 > most.0 + by.0)
    };
    let mut runs: Vec<Span> = Vec::new();
    for Shift { span, .. } in own {
        match runs.last_mut() {
            Some(run) if !is_beyond(*span, *run, Amount::CENT) => *run = run.joined(*span),
            _ => runs.push(*span),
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
        let is_told = |least: &Amount| *least > Amount::CENT || run.most == Some(*least);
        let least = run.least.filter(is_told);
        least.or(run.most)?;
        ranges.push(Range {
            fact,
            least: least.unwrap_or(Amount::ZERO),
            most: run.most,
        });
    }
    Some((ranges, is_patchy))
}
