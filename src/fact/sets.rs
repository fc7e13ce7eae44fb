//! Sets of values and sets of facts. Each word of each fact has one bit, and so has "a number" for each number fact.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not};

/// Some values, of any facts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ValueSet(u128);

/// Some facts, each with all of its values.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FactSet(u128);

macro_rules! set_operations {
    ($set:ident) => {
        impl $set {
            pub const EMPTY: Self = Self(0);

            #[inline]
            pub fn is_empty(self) -> bool {
                self.0 == 0
            }

            #[inline]
            pub fn meets(self, other: impl Into<ValueSet>) -> bool {
                self.0 & other.into().0 != 0
            }

            #[inline]
            pub fn includes(self, other: Self) -> bool {
                self.0 & other.0 == other.0
            }

            /// For a quick hash.
            #[inline]
            pub fn folded(self) -> u64 {
                self.0 as u64 ^ (self.0 >> 64) as u64
            }
        }

        impl BitOr for $set {
            type Output = Self;

            #[inline]
            fn bitor(self, other: Self) -> Self {
                Self(self.0 | other.0)
            }
        }

        impl BitAnd for $set {
            type Output = Self;

            #[inline]
            fn bitand(self, other: Self) -> Self {
                Self(self.0 & other.0)
            }
        }

        impl Not for $set {
            type Output = Self;

            #[inline]
            fn not(self) -> Self {
                Self(!self.0)
            }
        }

        impl BitOrAssign for $set {
            #[inline]
            fn bitor_assign(&mut self, other: Self) {
                self.0 |= other.0;
            }
        }

        impl BitAndAssign for $set {
            #[inline]
            fn bitand_assign(&mut self, other: Self) {
                self.0 &= other.0;
            }
        }

        /// The union.
        impl FromIterator<Self> for $set {
            fn from_iter<I: IntoIterator<Item = Self>>(sets: I) -> Self {
                sets.into_iter().fold(Self::EMPTY, BitOr::bitor)
            }
        }
    };
}

set_operations!(ValueSet);
set_operations!(FactSet);

impl ValueSet {
    pub(super) fn single(position: usize) -> Self {
        Self(1 << position)
    }

    /// For values that are all that their facts have.
    pub(super) fn as_whole_facts(self) -> FactSet {
        FactSet(self.0)
    }

    /// What only one of the two has.
    pub fn unshared(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }

    /// The values that belong to the facts.
    #[inline]
    pub fn of(self, facts: FactSet) -> Self {
        Self(self.0 & facts.0)
    }

    /// Each value's place, below [`FACT_VALUES`](crate::limits::FACT_VALUES).
    #[inline]
    pub fn positions(self) -> impl Iterator<Item = usize> {
        let rests = std::iter::successors(Some(self.0), |rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|rest| *rest != 0)
            .map(|rest| rest.trailing_zeros() as usize)
    }

    pub fn each(self) -> impl Iterator<Item = Self> {
        self.positions().map(Self::single)
    }

    pub fn len(self) -> u32 {
        self.0.count_ones()
    }
}

impl FactSet {
    #[inline]
    pub fn values(self) -> ValueSet {
        ValueSet(self.0)
    }

    /// The facts' other values.
    #[inline]
    pub fn except(self, values: ValueSet) -> ValueSet {
        ValueSet(self.0 & !values.0)
    }
}

impl From<FactSet> for ValueSet {
    #[inline]
    fn from(facts: FactSet) -> Self {
        facts.values()
    }
}
