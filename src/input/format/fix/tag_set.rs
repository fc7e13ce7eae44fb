//! A set of tags. Every message makes one, and nearly all tags are small.

use std::collections::BTreeSet;

const WORDS: usize = 16;

#[derive(Default)]
pub struct TagSet {
    small: [u64; WORDS],
    large: BTreeSet<u32>,
}

impl TagSet {
    #[inline]
    pub fn insert(&mut self, tag: u32) {
        match self.small.get_mut(tag as usize / 64) {
            Some(word) => *word |= 1 << (tag % 64),
            None if self.large.len() < crate::limits::COLUMNS => _ = self.large.insert(tag),
            None => {}
        }
    }

    #[inline]
    pub fn contains(&self, tag: u32) -> bool {
        self.small.get(tag as usize / 64).map_or_else(
            || self.large.contains(&tag),
            |word| word >> (tag % 64) & 1 == 1,
        )
    }

    pub fn add(&mut self, other: Self) {
        for (own, more) in self.small.iter_mut().zip(other.small) {
            *own |= more;
        }
        other.large.into_iter().for_each(|tag| self.insert(tag));
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> {
        (0..WORDS as u32 * 64)
            .filter(|tag| self.contains(*tag))
            .chain(self.large.iter().copied())
    }
}
