//! The one form that every comparison comes down to.

use super::{Linear, Truth};
use crate::fact::{Amount, Fact, Order, ValueSet};

/// The sum is above zero, or, unless `strict`, equal to it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Inequality {
    pub sum: Linear,
    pub strict: bool,
    pub(super) number_bits: ValueSet,
}

impl Inequality {
    pub(super) fn new(sum: Linear, strict: bool) -> Self {
        Self {
            number_bits: sum.number_bits(),
            sum,
            strict,
        }
    }

    #[inline]
    pub fn truth(&self, order: &Order) -> Truth {
        if !order.bits.includes(self.number_bits) {
            return Truth::Unknown;
        }
        Truth::from(self.sum.value(order) >= i128::from(self.strict))
    }

    pub fn reads(&self, fact: &Fact) -> bool {
        self.number_bits.meets(fact.number_bit)
    }

    /// The test as a bound on one fact. `None` if the fact is rounded, or dividing it out would not be exact.
    pub fn bound_on(&self, fact: &Fact) -> Option<Bound> {
        let terms = &self.sum.terms;
        let own = terms.iter().find(|term| term.fact == fact.id)?.coefficient;
        let mut formula = self.sum.negated();
        formula.terms.retain(|term| term.fact != fact.id);
        for coefficient in formula.coefficients() {
            *coefficient = coefficient.checked_div(own)?;
        }
        (!formula.number_bits().meets(fact.number_bit)).then_some(Bound {
            formula,
            is_lower: own > Amount::ZERO,
            strict: self.strict,
        })
    }

    /// The same test in a form that needs no loop, if it has at most two terms and no rounding.
    pub fn flattened(&self) -> Option<Flat> {
        let sum = &self.sum;
        let term = |index: usize| match sum.terms.get(index) {
            Some(term) => (term.slot, term.coefficient.0),
            None => (0, 0),
        };
        let constant = i128::from(sum.constant.0) * i128::from(Amount::ONE.0);
        (sum.terms.len() <= 2 && sum.rounded.is_empty()).then(|| Flat {
            terms: [term(0), term(1)],
            least: i128::from(self.strict) - constant,
        })
    }

    pub fn negated(&self) -> Self {
        Self::new(self.sum.negated(), !self.strict)
    }
}

/// A fact is at least a formula of other facts, or at most that.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Bound {
    pub formula: Linear,
    /// Whether the fact must be above the formula.
    pub is_lower: bool,
    /// Whether a fact that equals the formula fails.
    pub strict: bool,
}

/// Two slots with their coefficients, and the least sum that passes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Flat {
    pub terms: [(usize, i64); 2],
    pub least: i128,
}

impl Flat {
    /// Means nothing unless the order has both numbers.
    #[inline]
    pub fn is_met(&self, order: &Order) -> bool {
        let product = |(slot, by): (usize, i64)| i128::from(by) * i128::from(order.numbers[slot].0);
        let [first, second] = self.terms.map(product);
        first.wrapping_add(second) >= self.least
    }
}
