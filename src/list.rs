//! Lists that keep their order.

use std::iter::FlatMap;
use std::ops::Index;
use std::slice;
use std::sync::Arc;

use indexmap::{IndexMap, map::Values};

/// Keeps the first of each repeated item.
pub fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

/// Items with names of their own. A copy shares the runs of items that it does not change, so that a version costs
/// what its ruleset changes, and not all that it inherits.
#[derive(Debug, Clone)]
pub struct NamedList<T>(Vec<Arc<Run<T>>>);

type ValuesOf<'a, T> = fn(&'a Arc<Run<T>>) -> Values<'a, String, T>;
type Run<T> = IndexMap<String, T, foldhash::fast::FixedState>;

impl<T> Default for NamedList<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Clone> NamedList<T> {
    pub fn len(&self) -> usize {
        self.0.iter().map(|run| run.len()).sum()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> + Clone {
        self.into_iter()
    }

    pub fn entries(&self) -> impl Iterator<Item = (&String, &T)> + Clone {
        self.0.iter().flat_map(|run| run.iter())
    }

    pub fn get(&self, name: &str) -> Option<&T> {
        self.0.iter().find_map(|run| run.get(name))
    }

    /// Every item that is not in `other` as it is here, and a few that are.
    pub fn unshared(&self, other: &Self) -> impl Iterator<Item = &T> {
        let is_shared = |at, run| {
            other
                .0
                .get(at)
                .is_some_and(|theirs| Arc::ptr_eq(run, theirs))
        };
        let runs = self.0.iter().enumerate();
        runs.filter(move |&(at, run)| !is_shared(at, run))
            .flat_map(|(_, run)| run.values())
    }

    /// In the place of the item with that name, or else at the end.
    pub fn put(&mut self, name: &str, item: T) {
        const RUN: usize = 32;
        let holder = self.0.iter().position(|run| run.contains_key(name));
        if holder.is_none() && self.0.last().is_none_or(|run| run.len() == RUN) {
            self.0.push(Arc::default());
        }
        let at = holder.unwrap_or(self.0.len() - 1);
        Arc::make_mut(&mut self.0[at]).insert(name.to_owned(), item);
    }

    pub fn remove(&mut self, name: &str) {
        if let Some(run) = self.0.iter_mut().find(|run| run.contains_key(name)) {
            Arc::make_mut(run).shift_remove(name);
        }
    }

    /// The items that pass the test, to be changed.
    pub fn matching(&mut self, test: impl Fn(&T) -> bool + Copy) -> impl Iterator<Item = &mut T> {
        let runs = self.0.iter_mut().filter(move |run| run.values().any(test));
        runs.flat_map(|run| Arc::make_mut(run).values_mut())
            .filter(move |item| test(item))
    }
}

impl<'a, T> IntoIterator for &'a NamedList<T> {
    type Item = &'a T;
    type IntoIter = FlatMap<slice::Iter<'a, Arc<Run<T>>>, Values<'a, String, T>, ValuesOf<'a, T>>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter().flat_map(|run| run.values())
    }
}

impl<T> Index<usize> for NamedList<T> {
    type Output = T;

    fn index(&self, mut index: usize) -> &T {
        let mut run = 0;
        while index >= self.0[run].len() {
            index -= self.0[run].len();
            run += 1;
        }
        &self.0[run][index]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_named_list_acts_as_an_ordered_map_and_leaves_its_copies_alone() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut list = NamedList::default();
        let mut map = IndexMap::new();
        for item in 0..1_000 {
            let copy = list.clone();
            let before = map.clone();
            let name = random.u8(..150).to_string();
            if item % 4 == 0 {
                list.remove(&name);
                map.shift_remove(&name);
            } else {
                list.put(&name, item);
                map.insert(name.clone(), item);
                assert!(list.unshared(&copy).any(|own| *own == item));
            }
            assert!(list.entries().eq(&map) && copy.entries().eq(&before));
            assert!((0..list.len()).map(|at| &list[at]).eq(map.values()));
            assert_eq!(list.get(&name), map.get(&name));
            assert!(list.unshared(&copy).count() <= 32);
        }
    }
}
