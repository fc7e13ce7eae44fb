//! Sums of facts times numbers, some of them rounded to a step. The arithmetic is exact or it fails.

use crate::fact::{Amount, Fact, FactId, Order, ValueSet};

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    /// One for each fact, in the order of their declaration.
    pub terms: Vec<Term>,
    pub rounded: Vec<Rounded>,
    pub constant: Amount,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Term {
    pub fact: FactId,
    pub coefficient: Amount,
    pub(super) slot: usize,
    number_bit: ValueSet,
}

/// `coefficient` times `inner`, once that is rounded to a multiple of `step`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Rounded {
    pub coefficient: Amount,
    pub inner: Linear,
    pub rounding: Rounding,
    /// Above zero.
    pub step: Amount,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Rounding {
    Down,
    Up,
}

const ONE: i128 = Amount::ONE.0 as i128;

impl Rounding {
    pub fn name(self) -> &'static str {
        match self {
            Self::Down => "round_down",
            Self::Up => "round_up",
        }
    }

    /// Rounding up is rounding down, with the sign turned before and after.
    pub fn sign(self) -> i128 {
        match self {
            Self::Down => 1,
            Self::Up => -1,
        }
    }

    /// How many steps `value` comes to.
    fn steps(self, value: i128, step: i128) -> i128 {
        let turned = value.wrapping_mul(self.sign());
        turned.div_euclid(step).wrapping_mul(self.sign())
    }
}

impl Linear {
    pub fn number(constant: Amount) -> Self {
        Self {
            constant,
            ..Self::default()
        }
    }

    pub fn new<'a>(terms: impl IntoIterator<Item = (&'a Fact, Amount)>, constant: Amount) -> Self {
        let mut sum = Self::number(constant);
        for (fact, coefficient) in terms {
            sum.add_term(Term::new(fact, coefficient));
        }
        sum
    }

    fn add_term(&mut self, term: Term) {
        match self.terms.binary_search_by_key(&term.fact, |own| own.fact) {
            Ok(index) => add_to(&mut self.terms[index].coefficient, term.coefficient),
            Err(index) => self.terms.insert(index, term),
        }
        self.terms.retain(|own| own.coefficient != Amount::ZERO);
    }

    fn add_rounded(&mut self, part: Rounded) {
        let is_alike = |own: &&mut Rounded| {
            (&own.inner, own.rounding, own.step) == (&part.inner, part.rounding, part.step)
        };
        match self.rounded.iter_mut().find(is_alike) {
            Some(own) => add_to(&mut own.coefficient, part.coefficient),
            None => self.rounded.push(part),
        }
        self.rounded.retain(|own| own.coefficient != Amount::ZERO);
    }

    pub(super) fn coefficients(&mut self) -> impl Iterator<Item = &mut Amount> {
        let terms = self.terms.iter_mut().map(|term| &mut term.coefficient);
        let rounded = self.rounded.iter_mut().map(|part| &mut part.coefficient);
        terms.chain(rounded).chain([&mut self.constant])
    }

    pub fn plus(&self, other: &Self) -> Option<Self> {
        let mut sum = self.clone();
        add_to(&mut sum.constant, other.constant);
        for term in &other.terms {
            sum.add_term(*term);
        }
        for part in &other.rounded {
            sum.add_rounded(part.clone());
        }
        let is_in_range = |amount: &mut Amount| amount.checked_add(Amount::ZERO).is_some();
        let fits = sum.coefficients().all(is_in_range);
        fits.then_some(sum)
    }

    pub fn times(&self, factor: Amount) -> Option<Self> {
        if factor == Amount::ZERO {
            return Some(Self::default());
        }
        let mut product = self.clone();
        for coefficient in product.coefficients() {
            *coefficient = coefficient.checked_mul(factor)?;
        }
        Some(product)
    }

    pub fn negated(&self) -> Self {
        let mut negated = self.clone();
        for coefficient in negated.coefficients() {
            coefficient.0 = -coefficient.0;
        }
        negated
    }

    pub fn rounded_to(&self, rounding: Rounding, step: Amount) -> Option<Self> {
        if let Some(constant) = self.as_constant() {
            let steps = rounding.steps(constant.0.into(), step.0.into());
            let units = i64::try_from(steps * i128::from(step.0)).ok()?;
            return Amount(units).checked_add(Amount::ZERO).map(Self::number);
        }
        let mut sum = Self::default();
        sum.add_rounded(Rounded {
            coefficient: Amount::ONE,
            inner: self.clone(),
            rounding,
            step,
        });
        Some(sum)
    }

    pub fn as_constant(&self) -> Option<Amount> {
        (self.terms.is_empty() && self.rounded.is_empty()).then_some(self.constant)
    }

    /// The bits that say that each of its facts is a number.
    pub fn number_bits(&self) -> ValueSet {
        let terms = self.terms.iter().map(|term| term.number_bit);
        let rounded = self.rounded.iter().map(|part| part.inner.number_bits());
        terms.chain(rounded).collect()
    }

    /// How many roundings there are, nested ones included.
    pub fn roundings(&self) -> usize {
        let each = self.rounded.iter().map(|part| 1 + part.inner.roundings());
        each.sum()
    }

    /// In units of 10^-16. Twenty terms of two factors below 10^18 each cannot overflow; with roundings, see `reach`.
    #[inline]
    pub fn value(&self, order: &Order) -> i128 {
        let start = i128::from(self.constant.0) * ONE;
        let plain = self.terms.iter().fold(start, |sum, term| {
            let number = i128::from(order.numbers[term.slot].0);
            sum.wrapping_add(i128::from(term.coefficient.0) * number)
        });
        let rounded = self.rounded.iter();
        rounded.fold(plain, |sum, part| sum.wrapping_add(part.value(order)))
    }

    /// A bound on the size of `value` while no fact is above `largest`. `None` if it could overflow.
    pub fn reach(&self, largest: Amount) -> Option<i128> {
        let size = |amount: Amount| i128::from(amount.0.abs());
        let terms = self.terms.iter();
        let terms = terms.map(|term| Some(size(term.coefficient) * size(largest)));
        let rounded = self.rounded.iter().map(|part| {
            let inner = part.inner.reach(largest)? / ONE + size(part.step);
            inner.checked_mul(size(part.coefficient))
        });
        let mut parts = terms.chain(rounded);
        parts.try_fold(size(self.constant) * ONE, |sum, part| {
            sum.checked_add(part?)
        })
    }

    /// With a fact's value filled in.
    pub fn with_number(&self, fact: FactId, value: Amount) -> Option<Self> {
        let mut sum = Self::number(self.constant);
        for term in &self.terms {
            if term.fact == fact {
                sum = sum.plus(&Self::number(term.coefficient.checked_mul(value)?))?;
            } else {
                sum.add_term(*term);
            }
        }
        for part in &self.rounded {
            let inner = part.inner.with_number(fact, value)?;
            let rounded = inner.rounded_to(part.rounding, part.step)?;
            sum = sum.plus(&rounded.times(part.coefficient)?)?;
        }
        Some(sum)
    }

    /// With each fact's stand-in read in its place.
    pub fn substituted<'a>(&self, stand_in: &impl Fn(FactId) -> &'a Fact) -> Self {
        let terms = self.terms.iter();
        let terms = terms.map(|term| (stand_in(term.fact), term.coefficient));
        let mut sum = Self::new(terms, self.constant);
        for part in &self.rounded {
            let inner = part.inner.substituted(stand_in);
            let folded = inner.as_constant().and_then(|_| {
                let rounded = inner.rounded_to(part.rounding, part.step)?;
                sum.plus(&rounded.times(part.coefficient)?)
            });
            match folded {
                Some(folded) => sum = folded,
                None => sum.add_rounded(Rounded { inner, ..*part }),
            }
        }
        sum
    }
}

impl Term {
    fn new(fact: &Fact, coefficient: Amount) -> Self {
        Self {
            fact: fact.id,
            coefficient,
            slot: fact.slot,
            number_bit: fact.number_bit,
        }
    }
}

impl Rounded {
    #[inline(never)]
    fn value(&self, order: &Order) -> i128 {
        let step = i128::from(self.step.0);
        let steps = self.rounding.steps(self.inner.value(order), step * ONE);
        steps.wrapping_mul(step * i128::from(self.coefficient.0))
    }
}

fn add_to(total: &mut Amount, more: Amount) {
    total.0 = total.0.saturating_add(more.0).max(-i64::MAX);
}
