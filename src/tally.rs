//! What threads count on their own and then add up, so that no result depends on how the rows were shared out.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};

use index_vec::{Idx, IndexVec};
use serde::Serialize;

pub trait Merge {
    fn merge(&mut self, other: Self);
}

pub fn total<T: Merge + Default>(parts: impl IntoIterator<Item = T>) -> T {
    let mut total = T::default();
    parts.into_iter().for_each(|part| total.merge(part));
    total
}

/// Sums the values that have one key.
pub fn totals<K: Ord, V: Merge + Default>(
    pairs: impl IntoIterator<Item = (K, V)>,
) -> BTreeMap<K, V> {
    let mut totals = BTreeMap::<K, V>::new();
    for (key, value) in pairs {
        totals.entry(key).or_default().merge(value);
    }
    totals
}

/// Defines a struct that merges field by field, so that no field can be left out.
macro_rules! tally {
    ($(#[$meta:meta])* $vis:vis struct $name:ident $(<$life:lifetime>)? {
        $($(#[$field_meta:meta])* $field_vis:vis $field:ident: $kind:ty,)+
    }) => {
        $(#[$meta])* $vis struct $name $(<$life>)? {
            $($(#[$field_meta])* $field_vis $field: $kind,)+
        }

        impl $(<$life>)? $crate::tally::Merge for $name $(<$life>)? {
            #[inline]
            fn merge(&mut self, other: Self) {
                $($crate::tally::Merge::merge(&mut self.$field, other.$field);)+
            }
        }
    };
}
pub(crate) use tally;

impl Merge for u64 {
    #[inline]
    fn merge(&mut self, other: Self) {
        *self = self.saturating_add(other);
    }
}

impl Merge for i128 {
    fn merge(&mut self, other: Self) {
        *self = self.saturating_add(other);
    }
}

impl Merge for bool {
    fn merge(&mut self, other: Self) {
        *self |= other;
    }
}

impl<T: Merge, const N: usize> Merge for [T; N] {
    fn merge(&mut self, other: Self) {
        self.iter_mut()
            .zip(other)
            .for_each(|(own, more)| own.merge(more));
    }
}

impl<T> Merge for Vec<T> {
    fn merge(&mut self, other: Self) {
        self.extend(other);
    }
}

impl<I: Idx> Merge for IndexVec<I, u64> {
    fn merge(&mut self, other: Self) {
        self.resize(self.len().max(other.len()), 0);
        self.iter_mut()
            .zip(other)
            .for_each(|(own, more)| *own += more);
    }
}

impl<K: Ord, V: Merge + Default> Merge for BTreeMap<K, V> {
    fn merge(&mut self, other: Self) {
        *self = totals(std::mem::take(self).into_iter().chain(other));
    }
}

impl<K: Hash + Eq, V: Merge + Default, S: BuildHasher> Merge for HashMap<K, V, S> {
    fn merge(&mut self, other: Self) {
        for (key, value) in other {
            self.entry(key).or_default().merge(value);
        }
    }
}

/// The least and the greatest value, if any was seen.
#[derive(Debug, Clone, Copy)]
pub struct Bounds<T>(pub Option<[T; 2]>);

impl<T> Default for Bounds<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Ord + Copy> Bounds<T> {
    #[inline]
    pub fn see(&mut self, value: Option<T>) {
        self.merge(Self(value.map(|value| [value; 2])));
    }
}

impl<T: Ord + Copy> Merge for Bounds<T> {
    #[inline]
    fn merge(&mut self, other: Self) {
        self.0 = match (self.0, other.0) {
            (Some([low, high]), Some([least, most])) => Some([low.min(least), high.max(most)]),
            (one, other) => one.or(other),
        };
    }
}

/// The least `N` items that were offered, in order. An item counts once, unless it `REPEATS`.
#[derive(Debug, Clone, Serialize)]
pub struct Least<T, const N: usize, const REPEATS: bool = false>(pub Vec<T>);

impl<T, const N: usize, const REPEATS: bool> Default for Least<T, N, REPEATS> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Ord, const N: usize, const REPEATS: bool> Least<T, N, REPEATS> {
    /// Spares making an item that cannot displace the greatest.
    #[inline]
    pub fn has_room(&self, could_displace: impl FnOnce(&T) -> bool) -> bool {
        self.0.len() < N || self.0.last().is_some_and(could_displace)
    }

    #[inline]
    pub fn offer(&mut self, item: T) {
        if self.has_room(|last| item < *last) {
            let place = self.0.partition_point(|own| *own < item);
            if REPEATS || self.0.get(place) != Some(&item) {
                self.0.insert(place, item);
                self.0.truncate(N);
            }
        }
    }
}

impl<const N: usize> Least<String, N> {
    /// Allocates only for a text that is kept.
    #[inline]
    pub fn offer_text(&mut self, text: &str) {
        if self.has_room(|last| text < last.as_str()) && !self.0.iter().any(|own| own == text) {
            self.offer(text.to_owned());
        }
    }
}

impl<T: Ord, const N: usize, const REPEATS: bool> Merge for Least<T, N, REPEATS> {
    fn merge(&mut self, other: Self) {
        other.0.into_iter().for_each(|item| self.offer(item));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn least<const REPEATS: bool>(items: &[u8]) -> Least<u8, 3, REPEATS> {
        let mut least = Least::default();
        items.iter().for_each(|item| least.offer(*item));
        least
    }

    #[test]
    fn the_least_items_do_not_depend_on_how_they_are_shared_out() {
        let items = [5, 2, 9, 2, 7, 1, 8];
        for cut in 0..=items.len() {
            let parts = [&items[..cut], &items[cut..]];
            assert_eq!(total(parts.map(least::<false>)).0, [1, 2, 5]);
            assert_eq!(total(parts.map(least::<true>)).0, [1, 2, 2]);
        }
    }
}
