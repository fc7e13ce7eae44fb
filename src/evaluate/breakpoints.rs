//! The few values of one fact at which an outcome must be tried, to know it for all of them.

use std::collections::BTreeSet;

use crate::condition::{Inequality, Linear};
use crate::fact::{Amount, Fact, Order, Value, gcd};

/// Rounding to a step of very many units would take more values than this.
const MOST_VALUES: i128 = 50_000;

/// An inequality that turns as one fact grows.
pub struct Turn<'a> {
    pub sum: &'a Linear,
    /// What the sum gains with each of the fact's units, in units of 10^-16.
    pub rise: i128,
    /// How many units from the sum's zero the turn may be.
    pub doubt: i128,
}

/// With the cycle, in the fact's units, in which the other inequalities repeat. `None` if there would be too many values
/// to try.
pub fn turns<'a>(
    fact: &Fact,
    inequalities: impl IntoIterator<Item = &'a Inequality>,
) -> Option<(Vec<Turn<'a>>, i128)> {
    let mut turns = Vec::new();
    let mut cycle = 1;
    for Inequality { sum, .. } in inequalities.into_iter().filter(|one| one.reads(fact)) {
        let trend = Trend::of(sum, fact)?;
        match i128::from(trend.slope.0) * i128::from(fact.unit().0) {
            0 => cycle = least_common_multiple(cycle, trend.cycle)?,
            rise => turns.push(Turn {
                sum,
                rise,
                doubt: (trend.slack + rise.abs() - 1) / rise.abs(),
            }),
        }
    }
    let is_near = |doubt: i128| doubt.saturating_add(cycle) <= MOST_VALUES / 2;
    (is_near(0) && turns.iter().all(|turn| is_near(turn.doubt))).then_some((turns, cycle))
}

/// The ends of a fact's range, and the whole units around each value where an inequality turns. Between two of them
/// the inequalities stay as they are, or repeat a cycle that is among the values on both sides. `None` if the values
/// would be too many.
pub fn breakpoints<'a>(
    fact: &Fact,
    order: &Order,
    inequalities: impl IntoIterator<Item = &'a Inequality>,
) -> Option<BTreeSet<Amount>> {
    let mut zeroed = order.clone();
    let (least, most) = fact.bounds();
    zeroed.assume(fact, Value::Number(Amount::ZERO));
    let own = order.number(fact).map(|amount| fact.in_units(amount));
    let (turns, cycle) = turns(fact, inequalities)?;
    let place = |turn: &Turn<'_>| (-turn.sum.value(&zeroed) / turn.rise, turn.doubt);
    let ends = [least, most].into_iter().chain(own).map(|at| (at, 0));
    let mut values = BTreeSet::new();
    let mut spent = 0;
    for (at, doubt) in BTreeSet::from_iter(ends.chain(turns.iter().map(place))) {
        let width = doubt + cycle;
        spent += width - 1;
        if spent > MOST_VALUES / 2 {
            return None;
        }
        let units = (at - width).max(least)..=(at + width).min(most);
        values.extend(units.map(|units| fact.amount_of(units)));
    }
    Some(values)
}

/// How a sum moves with one fact.
struct Trend {
    /// As it would without rounding.
    slope: Amount,
    /// How far rounding can take it from that line, in units of 10^-16.
    slack: i128,
    /// After this many of the fact's units, rounding takes off the same again.
    cycle: i128,
}

impl Trend {
    fn of(sum: &Linear, fact: &Fact) -> Option<Self> {
        let own = sum.terms.iter().find(|term| term.fact == fact.id);
        let mut trend = Self {
            slope: own.map_or(Amount::ZERO, |term| term.coefficient),
            slack: 0,
            cycle: 1,
        };
        let one = i128::from(Amount::ONE.0);
        for part in &sum.rounded {
            if part.inner.number_bits().meets(fact.number_bit) {
                let inner = Self::of(&part.inner, fact)?;
                let step = i128::from(part.step.0);
                let rise = i128::from(inner.slope.0.abs()) * i128::from(fact.unit().0);
                let own_cycle = step * one / gcd(step * one, rise);
                let slack = (step + (inner.slack + one - 1) / one)
                    .checked_mul(part.coefficient.0.abs().into())?;
                let slope = inner.slope.checked_mul(part.coefficient)?;
                trend.slope = trend.slope.checked_add(slope)?;
                trend.slack = trend.slack.checked_add(slack)?;
                let cycle = least_common_multiple(inner.cycle, own_cycle)?;
                trend.cycle = least_common_multiple(trend.cycle, cycle)?;
            }
        }
        Some(trend)
    }
}

fn least_common_multiple(left: i128, right: i128) -> Option<i128> {
    (left / gcd(left, right)).checked_mul(right)
}
