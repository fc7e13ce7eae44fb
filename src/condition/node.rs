//! The compiled form of a condition: choices as bit masks, linear inequalities, `all`, `any` and branches.
//!
//! There is no `not`: negation is pushed into the leaves, which keeps analysis and SQL simple.

use super::{Inequality, Linear, Truth};
use crate::fact::{Amount, FactId, FactSet, Order, Schema, ValueSet};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Node {
    /// The fact with the bits `fact` has one of the values `allowed`.
    Choice {
        fact: FactSet,
        allowed: ValueSet,
    },
    Inequality(Inequality),
    All(Vec<Node>),
    Any(Vec<Node>),
    /// A table's row: its test, what holds if that does, and what holds otherwise. It is unknown while its test is.
    Branch(Box<[Node; 3]>),
}

impl Node {
    pub const TRUE: Self = Self::All(Vec::new());
    pub const FALSE: Self = Self::Any(Vec::new());

    pub fn constant(holds: bool) -> Self {
        if holds { Self::TRUE } else { Self::FALSE }
    }

    /// The sum is above zero, or, unless `strict`, equal to it.
    pub fn inequality(sum: Linear, strict: bool) -> Self {
        match sum.as_constant() {
            Some(constant) => Self::constant(constant.0 >= i64::from(strict)),
            None => Self::Inequality(Inequality::new(sum, strict)),
        }
    }

    /// A choice that every value meets holds even when the fact is missing.
    pub fn choice(fact: FactSet, allowed: ValueSet) -> Self {
        if allowed == fact.values() || allowed.is_empty() {
            Self::constant(!allowed.is_empty())
        } else {
            Self::Choice { fact, allowed }
        }
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(parts, true)
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(parts, false)
    }

    pub fn branch(test: Self, then: Self, otherwise: Self) -> Self {
        if test == Self::TRUE || then == otherwise {
            then
        } else if test == Self::FALSE {
            otherwise
        } else {
            Self::Branch(Box::new([test, then, otherwise]))
        }
    }

    /// Flattens, folds constants and merges the choices of one fact.
    fn join(parts: impl IntoIterator<Item = Self>, is_all: bool) -> Self {
        let mut kept: Vec<Self> = Vec::new();
        let flattened = parts.into_iter().flat_map(|part| match (part, is_all) {
            (Self::All(inner), true) | (Self::Any(inner), false) => inner,
            (other, _) => vec![other],
        });
        let decisive = Self::constant(!is_all);
        for mut part in flattened {
            let mut position = kept.len();
            if let Self::Choice { fact, allowed } = part
                && let Some(index) = kept.iter().position(|own| own.is_choice_of(fact))
                && let Self::Choice { allowed: old, .. } = kept.remove(index)
            {
                part = match is_all {
                    true => Self::choice(fact, allowed & old),
                    false => Self::choice(fact, allowed | old),
                };
                position = index;
            }
            if part == decisive {
                return decisive;
            }
            if !kept.contains(&part) {
                kept.insert(position, part);
            }
        }
        match (kept.len(), is_all) {
            (1, _) => kept.swap_remove(0),
            (_, true) => Self::All(kept),
            (_, false) => Self::Any(kept),
        }
    }

    fn is_choice_of(&self, wanted: FactSet) -> bool {
        matches!(self, Self::Choice { fact, .. } if *fact == wanted)
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Choice { fact, allowed } => Self::Choice {
                fact: *fact,
                allowed: fact.except(*allowed),
            },
            Self::Inequality(inequality) => Self::Inequality(inequality.negated()),
            Self::All(parts) => Self::Any(parts.iter().map(Self::negated).collect()),
            Self::Any(parts) => Self::All(parts.iter().map(Self::negated).collect()),
            Self::Branch(parts) => {
                let [test, then, otherwise] = parts.as_ref();
                Self::branch(test.clone(), then.negated(), otherwise.negated())
            }
        }
    }

    pub fn and_not(&self, other: &Self) -> Self {
        Self::all([self.clone(), other.negated()])
    }

    #[inline]
    pub fn truth(&self, order: &Order) -> Truth {
        match self {
            Self::Choice { fact, allowed } if order.bits.meets(*fact) => {
                Truth::from(order.bits.meets(*allowed))
            }
            Self::Choice { .. } => Truth::Unknown,
            Self::Inequality(inequality) => inequality.truth(order),
            Self::All(parts) => Self::truth_of_parts(parts, order, Truth::False, Truth::True),
            Self::Any(parts) => Self::truth_of_parts(parts, order, Truth::True, Truth::False),
            Self::Branch(parts) => {
                Self::taken(parts, order).map_or(Truth::Unknown, |part| part.truth(order))
            }
        }
    }

    /// The side of a branch that its test picks.
    fn taken<'a>([test, then, otherwise]: &'a [Self; 3], order: &Order) -> Option<&'a Self> {
        match test.truth(order) {
            Truth::True => Some(then),
            Truth::False => Some(otherwise),
            Truth::Unknown => None,
        }
    }

    fn truth_of_parts(
        parts: &[Self],
        order: &Order,
        decisive: Truth,
        mut otherwise: Truth,
    ) -> Truth {
        for part in parts {
            match part.truth(order) {
                Truth::Unknown => otherwise = Truth::Unknown,
                truth if truth == decisive => return truth,
                _ => {}
            }
        }
        otherwise
    }

    pub fn holds(&self, order: &Order) -> bool {
        self.truth(order) == Truth::True
    }

    /// False if the values `bits` rule it out, whatever the numbers and the other facts.
    pub fn may_hold(&self, bits: ValueSet) -> bool {
        self.open_inequalities(bits, &mut Vec::new()) != Truth::False
    }

    /// The parts that must all hold.
    pub fn conjuncts(&self) -> &[Self] {
        match self {
            Self::All(parts) => parts,
            other => std::slice::from_ref(other),
        }
    }

    fn parts(&self) -> &[Self] {
        match self {
            Self::Choice { .. } | Self::Inequality(_) => &[],
            Self::All(parts) | Self::Any(parts) => parts,
            Self::Branch(parts) => parts.as_slice(),
        }
    }

    /// How many choices and inequalities it has. A constant counts as one.
    pub fn size(&self) -> usize {
        self.parts().iter().map(Self::size).sum::<usize>().max(1)
    }

    /// At least one bit of each fact that is read.
    pub fn reads(&self) -> ValueSet {
        match self {
            Self::Choice { fact, .. } => fact.values(),
            Self::Inequality(inequality) => inequality.number_bits,
            _ => self.parts().iter().map(Self::reads).collect(),
        }
    }

    /// At least one bit of each missing fact that leaves the node unknown.
    pub fn needs(&self, order: &Order) -> ValueSet {
        match self {
            _ if self.truth(order) != Truth::Unknown => ValueSet::EMPTY,
            Self::All(parts) | Self::Any(parts) => {
                parts.iter().map(|part| part.needs(order)).collect()
            }
            Self::Branch(parts) => Self::taken(parts, order).unwrap_or(&parts[0]).needs(order),
            leaf => leaf.reads().of(!order.known),
        }
    }

    pub fn inequalities(&self) -> Vec<&Inequality> {
        match self {
            Self::Inequality(inequality) => vec![inequality],
            _ => self.parts().iter().flat_map(Self::inequalities).collect(),
        }
    }

    /// The inequalities by which a node holds for the order, without those of branches and choices that it does not take.
    pub fn met_by<'a>(&'a self, order: &Order) -> Vec<&'a Inequality> {
        let met = |part: &'a Self| part.met_by(order);
        match self {
            _ if !self.holds(order) => Vec::new(),
            Self::Inequality(inequality) => vec![inequality],
            Self::Branch(parts) => Self::taken(parts, order).map_or(Vec::new(), met),
            _ => self.parts().iter().flat_map(met).collect(),
        }
    }

    /// Adds the inequalities that bear on an order with the values `bits`. Returns the truth that the choices settle.
    fn open_inequalities<'a>(&'a self, bits: ValueSet, open: &mut Vec<&'a Inequality>) -> Truth {
        let before = open.len();
        let mut visit = |part: &'a Self| part.open_inequalities(bits, open);
        let truth = match self {
            Self::Choice { fact, allowed } if bits.meets(*fact) => {
                Truth::from(bits.meets(*allowed))
            }
            Self::Choice { .. } => Truth::Unknown,
            Self::Inequality(inequality) => {
                if bits.includes(inequality.number_bits) {
                    open.push(inequality);
                }
                Truth::Unknown
            }
            Self::All(parts) => parts.iter().map(visit).min().unwrap_or(Truth::True),
            Self::Any(parts) => parts.iter().map(visit).max().unwrap_or(Truth::False),
            Self::Branch(parts) => {
                let [test, then, otherwise] = parts.as_ref();
                match visit(test) {
                    Truth::True => visit(then),
                    Truth::False => visit(otherwise),
                    Truth::Unknown => {
                        visit(then);
                        visit(otherwise);
                        Truth::Unknown
                    }
                }
            }
        };
        if truth != Truth::Unknown {
            open.truncate(before);
        }
        truth
    }

    /// The inequalities of `nodes` that bear on an order with the values `bits`.
    pub fn open_in<'a>(
        nodes: impl IntoIterator<Item = &'a Self>,
        bits: ValueSet,
    ) -> Vec<Inequality> {
        let mut open = Vec::new();
        for node in nodes {
            node.open_inequalities(bits, &mut open);
        }
        open.into_iter().cloned().collect()
    }

    /// Rebuilds the node with each choice and inequality replaced.
    pub fn map_leaves(&self, replace: &mut impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::All(parts) => Self::all(parts.iter().map(|part| part.map_leaves(replace))),
            Self::Any(parts) => Self::any(parts.iter().map(|part| part.map_leaves(replace))),
            Self::Branch(parts) => {
                let [test, then, otherwise] = parts.each_ref().map(|part| part.map_leaves(replace));
                Self::branch(test, then, otherwise)
            }
            leaf => replace(leaf),
        }
    }

    /// The node for orders that have the values `bits`.
    pub fn given(&self, bits: ValueSet) -> Self {
        self.map_leaves(&mut |leaf| match leaf {
            Self::Choice { fact, allowed } if fact.meets(bits) => {
                Self::constant(allowed.meets(bits))
            }
            other => other.clone(),
        })
    }

    /// The node without the inner choices that its own top-level choices settle.
    pub fn simplified(&self) -> Self {
        let ruled_out = |part: &Self| match part {
            Self::Choice { fact, allowed } => fact.except(*allowed),
            _ => ValueSet::EMPTY,
        };
        let forbidden: ValueSet = self.conjuncts().iter().map(ruled_out).collect();
        let settle = &mut |leaf: &Self| match *leaf {
            Self::Choice { .. } if forbidden.includes(ruled_out(leaf)) => Self::TRUE,
            Self::Choice { allowed, .. } if forbidden.includes(allowed) => Self::FALSE,
            _ => leaf.clone(),
        };
        let simpler = Self::all(self.conjuncts().iter().map(|part| match part {
            Self::Choice { .. } => part.clone(),
            _ => part.map_leaves(settle),
        }));
        if simpler == *self {
            simpler
        } else {
            simpler.simplified()
        }
    }

    /// An inequality with a number fact's value filled in. `None` if the arithmetic would not be exact.
    pub fn with_number(self, fact: FactId, value: Amount) -> Option<Self> {
        let Self::Inequality(Inequality { sum, strict, .. }) = self else {
            return Some(self);
        };
        Some(Self::inequality(sum.with_number(fact, value)?, strict))
    }

    /// The node with each pair's second number fact read in place of its first.
    pub fn substituted(&self, schema: &Schema, pairs: &[(FactId, FactId)]) -> Self {
        let stand_in = |fact: FactId| {
            let pair = pairs.iter().find(|(replaced, _)| *replaced == fact);
            &schema.facts[pair.map_or(fact, |pair| pair.1)]
        };
        self.map_leaves(&mut |leaf| match leaf {
            Self::Inequality(Inequality { sum, strict, .. }) => {
                Self::inequality(sum.substituted(&stand_in), *strict)
            }
            // Only plain numbers are replaced, so this asks whether one is none.
            Self::Choice { fact, allowed } => {
                let mut replaced = pairs.iter().map(|(old, _)| &schema.facts[*old]);
                let Some(old) = replaced.find(|old| old.mask == *fact) else {
                    return leaf.clone();
                };
                let new = stand_in(old.id);
                match allowed.meets(old.none_bit) {
                    true => Self::choice(new.mask, new.none_bit),
                    false => Self::choice(new.mask, new.number_bit),
                }
            }
            _ => leaf.clone(),
        })
    }

    /// Holds where the node is true or unknown, among orders that have every fact or have one of `nones`.
    pub fn possibly(&self, schema: &Schema, nones: ValueSet) -> Self {
        let possibly = |part: &Self| part.possibly(schema, nones);
        match self {
            Self::Choice { .. } => self.clone(),
            Self::Inequality(_) => Self::any([self.clone(), self.lacking(schema, nones)]),
            Self::All(parts) => Self::all(parts.iter().map(possibly)),
            Self::Any(parts) => Self::any(parts.iter().map(possibly)),
            Self::Branch(parts) => {
                let [test, then, otherwise] = parts.as_ref();
                let lacking = test.lacking(schema, nones);
                let is_open = Self::all([lacking, possibly(test), possibly(&test.negated())]);
                let taken = Self::branch(test.clone(), possibly(then), possibly(otherwise));
                Self::any([is_open, taken])
            }
        }
    }

    /// Holds where a fact that it compares has one of `nones`.
    pub fn lacking(&self, schema: &Schema, nones: ValueSet) -> Self {
        let compared = ValueSet::from_iter(self.inequalities().iter().map(|one| one.number_bits));
        let facts = schema.within(compared);
        Self::any(facts.map(|fact| Self::choice(fact.mask, fact.none_bit & nones)))
    }
}
