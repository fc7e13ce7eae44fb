//! The ranges of the axis in which no version's line changes its form.

use super::Entry;
use super::kinds::Rules;
use super::scope::Scope;
use crate::condition::{Condition, Expr, Inequality, Linear, Node};
use crate::fact::{Amount, Fact, FactId};
use crate::list::distinct;

/// Each range with a cell for each version.
pub fn rows<'s, 'a>(
    whole: &Scope<'s>,
    rules: &Rules<'a>,
    subject: Option<FactId>,
    axis: Option<&'s Fact>,
) -> Vec<(Scope<'s>, Rules<'a>)> {
    let cells = |scope: &Scope<'_>| Vec::from_iter(rules.iter().map(|own| scope.cell(own)));
    let Some(axis) = axis else {
        return vec![(whole.clone(), cells(whole))];
    };
    let (least, most) = axis.bounds();
    let all = whole.between(axis, least, most);
    let mut pending = Vec::new();
    for tier in cut(&all, tier_ends(whole, rules, axis)) {
        pending.extend(cut(&tier, crossings(&tier, rules, subject, axis)));
    }
    pending.reverse();
    let mut rows: Vec<(Scope<'s>, Rules<'a>)> = Vec::new();
    while let Some(piece) = pending.pop() {
        let mut row = (piece.clone(), cells(&piece));
        if let Some([lower, upper]) = cut_at_zero(&piece, &row.1) {
            pending.extend([upper, lower]);
            continue;
        }
        while let Some(joined) = rows.last().and_then(|last| joined(last, &row)) {
            rows.pop();
            row = joined;
        }
        rows.push(row);
    }

    rows
}

/// Whether it has a line at a fixed distance, which can fall below zero as "bid - 50%" cannot.
fn is_offset(entry: &Entry<'_>) -> bool {
    let tests = entry.when.inequalities();
    let mut sums = tests.iter().filter_map(|test| unrounded(&test.sum));
    sums.any(|sum| sum.terms.len() > 1 && sum.constant != Amount::ZERO)
}

/// Parts the range where a line first reaches an order, if that is not at its start.
fn cut_at_zero<'s>(scope: &Scope<'s>, cells: &Rules<'_>) -> Option<[Scope<'s>; 2]> {
    let (axis, least, most) = scope.range?;
    let entries = cells.iter().flatten();
    let lines = entries.filter(|own| is_offset(own) && scope.has(&[&own.when]));
    let mut starts = lines.map(|own| scope.nearest(axis, &own.when, least, most));
    let start = starts.find(|start| *start > least)?;
    Some([(least, start - 1), (start, most)].map(|(from, to)| scope.between(axis, from, to)))
}

/// Each of `roots` is a numerator and a denominator. A root that is a whole value gets a range to itself.
fn cut<'s>(scope: &Scope<'s>, roots: Vec<(i128, i128)>) -> Vec<Scope<'s>> {
    let Some((axis, least, most)) = scope.range else {
        return Vec::new();
    };
    let mut starts = vec![least, most + 1];
    for (above, below) in roots.into_iter().filter(|(_, below)| *below != 0) {
        let above = above.saturating_mul(axis.in_units(Amount::ONE) * below.signum());
        let floor = above.div_euclid(below.abs()).min(most + 1);
        starts.push(floor.saturating_add(1));
        starts.extend((above % below.abs() == 0).then_some(floor));
    }
    starts.retain(|start| (least..=most + 1).contains(start));
    starts.sort_unstable();
    starts.dedup();
    let piece = |ends: &[i128]| scope.between(axis, ends[0], ends[1] - 1);
    starts.windows(2).map(piece).collect()
}

fn coefficient(sum: &Linear, fact: FactId) -> i128 {
    let term = sum.terms.iter().find(|term| term.fact == fact);
    term.map_or(0, |term| term.coefficient.0.into())
}

/// Where a test of the axis alone turns, in a condition or in the table of a new price.
fn tier_ends(whole: &Scope<'_>, rules: &Rules<'_>, axis: &Fact) -> Vec<(i128, i128)> {
    let mut nodes = Vec::new();
    for entry in rules.iter().flatten() {
        let written = entry.written.iter().flatten();
        let prices = entry.new_price.iter().flat_map(Expr::expressions);
        let parts = prices.chain(written.flat_map(Condition::expressions));
        for table in parts.filter_map(Expr::definition) {
            nodes.extend(table.rows.iter().map(|row| whole.settle(&row.test)));
        }
        nodes.push(entry.when.clone());
    }
    let tests = nodes.iter().flat_map(Node::inequalities);
    let alone = tests.filter(|own| own.sum.rounded.is_empty() && own.sum.terms.len() == 1);
    let root = |sum: &Linear| (-i128::from(sum.constant.0), coefficient(sum, axis.id));
    alone.map(|test| root(&test.sum)).collect()
}

fn unrounded(sum: &Linear) -> Option<Linear> {
    let mut straight = Linear {
        rounded: Vec::new(),
        ..sum.clone()
    };
    for part in &sum.rounded {
        straight = straight.plus(&unrounded(&part.inner)?.times(part.coefficient)?)?;
    }
    Some(straight)
}

/// Where two lines of one version meet, as the two sides of a `min` do. Lines that are rounded alike keep their order.
fn crossings(
    tier: &Scope<'_>,
    rules: &Rules<'_>,
    subject: Option<FactId>,
    axis: &Fact,
) -> Vec<(i128, i128)> {
    let Some(subject) = subject else {
        return Vec::new();
    };
    let line = |test: &Inequality| {
        let sum = unrounded(&test.sum)?;
        let facts = [subject, axis.id];
        let is_straight = sum.terms.iter().all(|term| facts.contains(&term.fact));
        let [on_subject, on_axis] = facts.map(|fact| coefficient(&sum, fact));
        is_straight.then_some((on_subject, on_axis, i128::from(sum.constant.0)))
    };
    let mut roots = Vec::new();
    for entries in rules {
        let plain = entries.iter().filter(|entry| entry.written.is_none());
        let nodes = Vec::from_iter(plain.map(|entry| tier.trim(&entry.when)));
        let lines = distinct(nodes.iter().flat_map(Node::inequalities).filter_map(line));
        for (index, (a, b, c)) in lines.iter().enumerate() {
            let earlier = lines[..index].iter();
            roots.extend(earlier.map(|(d, e, f)| (a * f - d * c, d * b - a * e)));
        }
    }
    roots
}

/// One row for two, if for each version the cell of one is true of the other too.
fn joined<'s, 'a>(
    (lower, lower_cells): &(Scope<'s>, Rules<'a>),
    (upper, upper_cells): &(Scope<'s>, Rules<'a>),
) -> Option<(Scope<'s>, Rules<'a>)> {
    let ((axis, least, _), (_, _, most)) = lower.range.zip(upper.range)?;
    let shared = |(low, high): (&Vec<Entry<'a>>, &Vec<Entry<'a>>)| {
        let mut choices = [(low, upper, high), (high, lower, low)];
        // At a single value many formulas agree, so the other range's is the one to keep.
        if lower.range.is_some_and(|(_, least, most)| least == most) {
            choices.reverse();
        }
        let found = choices.iter().find(|(cell, at, own)| serves(at, cell, own));
        found.map(|(cell, ..)| cell.to_vec())
    };
    let pairs = lower_cells.iter().zip(upper_cells);
    let cells = pairs.map(shared).collect::<Option<_>>()?;
    Some((lower.between(axis, least, most), cells))
}

/// Whether `cell` does to every order in the scope what `own` does, and has no line that is below zero there.
fn serves(scope: &Scope<'_>, cell: &[Entry<'_>], own: &[Entry<'_>]) -> bool {
    let deed = |entry: &Entry<'_>| (entry.level, entry.new_price.clone());
    let reached = |entries: &[Entry<'_>], wanted: &_| {
        let mut earlier = Node::FALSE;
        let mut parts = Vec::new();
        for entry in entries {
            match deed(entry) == *wanted {
                true => parts.push(entry.when.and_not(&earlier)),
                false => earlier = Node::any([earlier, entry.when.clone()]),
            }
        }
        Node::any(parts)
    };
    let deeds = distinct(cell.iter().chain(own).map(deed));
    let is_same = |deed| scope.are_alike(&reached(cell, deed), &reached(own, deed));
    let is_idle = |entry: &Entry<'_>| is_offset(entry) && !scope.has(&[&entry.when]);
    Entry::are_alike(cell, own) || (deeds.iter().all(is_same) && !cell.iter().any(is_idle))
}
