//! Whether linear inequalities have a solution in whole numbers, by Pugh's Omega test (1991).

use std::iter::zip;

use super::budget::Budget;
use crate::fact::gcd;

/// A constant, then a coefficient for each variable. The sum is at least zero.
pub type Constraint = Vec<i128>;

/// Arithmetic that would overflow exhausts the budget.
pub fn is_satisfiable(rows: Vec<Constraint>, budget: &Budget) -> bool {
    solve(rows, budget).unwrap_or_else(|| {
        budget.exhaust();
        false
    })
}

/// Divides by the coefficients' common factor. Rounding the constant down loses no whole solution.
pub fn reduce(row: &mut Constraint) {
    let factor = row[1..].iter().map(|entry| entry.abs()).fold(0, gcd);
    if factor > 1 {
        row.iter_mut()
            .for_each(|entry| *entry = entry.div_euclid(factor));
    }
}

fn solve(rows: Vec<Constraint>, budget: &Budget) -> Option<bool> {
    budget.spend(rows.len() * WORK_PER_ROW)?;
    let Some(rows) = tightened(rows) else {
        return Some(false);
    };
    match narrowest_strip(&rows) {
        Some((..0, _)) => return Some(false),
        Some((0, plane)) => return solve_on(plane.clone(), rows.clone(), budget),
        _ => {}
    }
    let Some((is_inexact, _, column)) = cheapest_column(&rows) else {
        return Some(true);
    };
    let real = shadow(&rows, column, false, budget)?;
    if !is_inexact {
        return solve(real, budget);
    }
    if !solve(real.clone(), budget)? {
        return Some(false);
    }
    if solve(shadow(&rows, column, true, budget)?, budget)? {
        return Some(true);
    }
    // Any solution now lies close to a lower bound, and also within each strip. Search the fewer planes.
    let steepest = rows.iter().map(|row| -row[column]).max()?;
    let mut families = Vec::new();
    let mut planes: i128 = 0;
    for row in rows.iter().filter(|row| row[column] > 1) {
        let last = scaled_sum(row[column], steepest - 1, -1, steepest)? / steepest;
        planes = planes.saturating_add(last);
        families.push((last, row));
    }
    let implied = tightened([&rows[..], &real].concat()).unwrap_or_default();
    if let Some(strip) = narrowest_strip(&implied).filter(|(width, _)| *width < planes) {
        families = vec![strip];
    }
    for (last, row) in families {
        for offset in 0..=last {
            let mut plane = row.clone();
            plane[0] -= offset;
            if solve_on(plane, rows.clone(), budget)? {
                return Some(true);
            }
        }
    }
    Some(false)
}

/// Handling a row takes about as long as this many comparisons of cubes.
const WORK_PER_ROW: usize = 4;

/// `a * b + c * d`, kept small enough that adding or negating results cannot overflow.
fn scaled_sum(a: i128, b: i128, c: i128, d: i128) -> Option<i128> {
    let sum = a.checked_mul(b)?.checked_add(c.checked_mul(d)?)?;
    (sum.unsigned_abs() < 1 << 120).then_some(sum)
}

/// Sorted, with only the tightest of parallel rows. `None` if a row without variables fails.
fn tightened(mut rows: Vec<Constraint>) -> Option<Vec<Constraint>> {
    let is_constant = |row: &Constraint| row[1..].iter().all(|coefficient| *coefficient == 0);
    if rows.iter().any(|row| row[0] < 0 && is_constant(row)) {
        return None;
    }
    rows.retain(|row| !is_constant(row));
    rows.iter_mut().for_each(reduce);
    rows.sort_unstable_by(|left, right| (&left[1..], left[0]).cmp(&(&right[1..], right[0])));
    rows.dedup_by(|later, earlier| later[1..] == earlier[1..]);
    Some(rows)
}

/// Among rows that face a parallel one, the row whose sum has the least room, and that room.
fn narrowest_strip(rows: &[Constraint]) -> Option<(i128, &Constraint)> {
    let strips = rows.iter().filter_map(|row| {
        let opposite = || row[1..].iter().map(|coefficient| -coefficient);
        let facing = rows.binary_search_by(|other| other[1..].iter().copied().cmp(opposite()));
        Some((row[0] + rows[facing.ok()?][0], row))
    });
    strips.min_by_key(|(width, _)| *width)
}

/// Whether eliminating the column may gain solutions, how many rows that makes, and the column.
fn cheapest_column(rows: &[Constraint]) -> Option<(bool, usize, usize)> {
    let costs = (1..rows.first()?.len()).filter_map(|column| {
        let count = |test: fn(i128) -> bool| rows.iter().filter(|row| test(row[column])).count();
        let lower = count(|c| c > 0);
        let upper = count(|c| c < 0);
        let is_inexact = count(|c| c > 1) > 0 && count(|c| c < -1) > 0;
        (lower + upper > 0).then_some((is_inexact, lower * upper, column))
    });
    costs.min()
}

/// The rows without `column`. The real shadow keeps every solution; the dark one keeps only sure ones.
fn shadow(
    rows: &[Constraint],
    column: usize,
    dark: bool,
    budget: &Budget,
) -> Option<Vec<Constraint>> {
    let mut shadow = Vec::from_iter(rows.iter().filter(|row| row[column] == 0).cloned());
    for lower in rows.iter().filter(|row| row[column] > 0) {
        for upper in rows.iter().filter(|row| row[column] < 0) {
            // Dearer than other rows, so that the budget bounds memory too.
            budget.spend(WORK_PER_ROW + shadow.len() / 256)?;
            let a = lower[column];
            let b = -upper[column];
            let entries = zip(lower, upper).map(|(l, u)| scaled_sum(b, *l, a, *u));
            let mut row = entries.collect::<Option<Constraint>>()?;
            if dark {
                row[0] = scaled_sum(1, row[0], 1 - a, b - 1)?;
            }
            shadow.push(row);
        }
    }
    Some(shadow)
}

/// Solves with `plane`'s sum exactly zero. Euclid's algorithm changes variables until the plane has only one.
fn solve_on(mut plane: Constraint, mut rows: Vec<Constraint>, budget: &Budget) -> Option<bool> {
    loop {
        budget.spend(rows.len() * WORK_PER_ROW)?;
        let used = Vec::from_iter((1..plane.len()).filter(|column| plane[*column] != 0));
        let pivot = *used.iter().min_by_key(|column| plane[**column].abs())?;
        let others = used.iter().copied().filter(|column| *column != pivot);
        for column in others.chain([0]) {
            let times = plane[column] / plane[pivot];
            for row in rows.iter_mut().chain([&mut plane]) {
                row[column] = scaled_sum(1, row[column], -times, row[pivot])?;
            }
        }
        if used.len() == 1 {
            rows.iter_mut().for_each(|row| row[pivot] = 0);
            return Some(plane[0] == 0 && solve(rows, budget)?);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_trying_every_point() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut satisfiable = 0;
        for _ in 0..3000 {
            let mut rows: Vec<Constraint> = Vec::new();
            for _ in 0..random.usize(2..5) {
                let mut row: Constraint = (0..4).map(|_| random.i128(-13..=13)).collect();
                row[0] *= 3;
                let mut facing: Constraint = row.iter().map(|entry| -entry).collect();
                facing[0] += random.i128(0..12);
                if random.bool() {
                    rows.push(facing);
                }
                rows.push(row);
            }
            let holds = |point: [i128; 4]| {
                rows.iter()
                    .all(|row| row.iter().zip(point).map(|(c, x)| c * x).sum::<i128>() >= 0)
            };
            let expected = (0..512).any(|n| holds([1, n % 8, n / 8 % 8, n / 64]));
            for column in 1..4 {
                for (constant, coefficient) in [(0, 1), (7, -1)] {
                    let mut bound = vec![constant, 0, 0, 0];
                    bound[column] = coefficient;
                    rows.push(bound);
                }
            }
            let budget = Budget::new();
            assert_eq!(is_satisfiable(rows.clone(), &budget), expected, "{rows:?}");
            budget.check().unwrap();
            satisfiable += usize::from(expected);
        }
        assert!((500..2500).contains(&satisfiable), "{satisfiable}");
    }
}
