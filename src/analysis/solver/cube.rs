//! A cube is a set of orders that needs no `or`: some values ruled out, and some inequalities.

use crate::fact::ValueSet;

/// A linear form in cents and contracts, plus a constant, is at least zero.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HalfSpace {
    /// The form's number in its space. A form and its negative differ in the last bit.
    pub form: usize,
    pub constant: i128,
}

impl HalfSpace {
    /// With the next whole value too.
    pub fn widened(mut self) -> Self {
        self.constant += 1;
        self
    }

    pub fn negated(self) -> Self {
        Self {
            form: self.form ^ 1,
            constant: -self.constant - 1,
        }
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Cube {
    /// The bits of the values that are ruled out. An inequality rules out its facts' words, such as `off`.
    pub forbidden: ValueSet,
    /// Sorted, with one for each form.
    pub halves: Vec<HalfSpace>,
}

impl Cube {
    pub fn of(half: HalfSpace) -> Self {
        Self {
            forbidden: ValueSet::EMPTY,
            halves: vec![half],
        }
    }

    pub fn forbidding(forbidden: ValueSet) -> Self {
        Self {
            forbidden,
            halves: Vec::new(),
        }
    }

    pub fn and(&self, other: &Self) -> Self {
        let mut halves = [&self.halves[..], &other.halves].concat();
        halves.sort_unstable();
        halves.dedup_by_key(|half| half.form);
        Self {
            forbidden: self.forbidden | other.forbidden,
            halves,
        }
    }

    pub fn all<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        parts
            .into_iter()
            .fold(Self::default(), |whole, part| whole.and(part))
    }

    pub fn lies_plainly_in(&self, other: &Self) -> bool {
        self.forbidden.includes(other.forbidden)
            && other.halves.iter().all(|half| self.states(*half))
    }

    /// Whether one of its own inequalities is `half`, or a tighter parallel one.
    pub fn states(&self, half: HalfSpace) -> bool {
        let is_as_tight = |own: &HalfSpace| own.form == half.form && own.constant <= half.constant;
        self.halves.iter().any(is_as_tight)
    }
}

/// Keeps each item for which `is_needed` holds, given the others that are still kept. Later items go first.
pub fn keep_needed<T>(items: &mut Vec<T>, mut is_needed: impl FnMut(&T, &[T]) -> bool) {
    for index in (0..items.len()).rev() {
        let item = items.remove(index);
        if is_needed(&item, items) {
            items.insert(index, item);
        }
    }
}
