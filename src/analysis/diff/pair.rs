//! One value for each of the two versions in a diff.

use std::ops::{Index, IndexMut};

/// Between two exchanges, `before` is the first that was named.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Pair<T> {
    pub before: T,
    pub after: T,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Which {
    Before,
    After,
}

impl Which {
    pub const BOTH: [Self; 2] = [Self::Before, Self::After];

    pub fn other(self) -> Self {
        match self {
            Self::Before => Self::After,
            Self::After => Self::Before,
        }
    }

    /// With `own` for this version.
    pub fn pair<T>(self, own: T, other: T) -> Pair<T> {
        match self {
            Self::Before => Pair::new(own, other),
            Self::After => Pair::new(other, own),
        }
    }
}

impl<T> Pair<T> {
    pub fn new(before: T, after: T) -> Self {
        Self { before, after }
    }

    pub fn from_fn(mut make: impl FnMut(Which) -> T) -> Self {
        Self::new(make(Which::Before), make(Which::After))
    }

    pub fn map<U>(self, mut change: impl FnMut(T) -> U) -> Pair<U> {
        Pair::new(change(self.before), change(self.after))
    }

    pub fn as_ref(&self) -> Pair<&T> {
        Pair::new(&self.before, &self.after)
    }

    pub fn both(self) -> [T; 2] {
        [self.before, self.after]
    }

    pub fn iter(&self) -> std::array::IntoIter<&T, 2> {
        self.as_ref().both().into_iter()
    }
}

impl<T> Index<Which> for Pair<T> {
    type Output = T;

    fn index(&self, which: Which) -> &T {
        match which {
            Which::Before => &self.before,
            Which::After => &self.after,
        }
    }
}

impl<T> IndexMut<Which> for Pair<T> {
    fn index_mut(&mut self, which: Which) -> &mut T {
        match which {
            Which::Before => &mut self.before,
            Which::After => &mut self.after,
        }
    }
}
