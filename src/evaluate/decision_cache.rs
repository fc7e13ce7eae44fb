//! Remembers decisions. Two orders with the same choices, for which the same comparisons hold, are decided alike,
//! so the evaluator runs once for each such kind of order.

use std::sync::OnceLock;

use crate::condition::{Flat, Inequality, Truth};
use crate::fact::{FactSet, Order, ValueSet};
use crate::list::distinct;

/// Orders whose choices find no room, or that leave other comparisons open, are evaluated every time.
const SLOTS: usize = 512;
const PROBES: usize = 4;
const MOST_COMPARISONS: usize = 11;
/// At least this many are made, since a count that varied from order to order would be mispredicted.
const FEWEST_COMPARISONS: usize = 6;

#[derive(Debug)]
pub struct DecisionCache<T> {
    slots: Box<[OnceLock<Box<Group<T>>>; SLOTS]>,
}

/// The orders with one set of choices and known numbers.
#[derive(Debug)]
struct Group<T> {
    bits: ValueSet,
    given: FactSet,
    comparisons: Vec<Flat>,
    /// Indexed by the comparisons' truths, as bits. Empty if there are too many.
    answers: Vec<OnceLock<T>>,
    /// The comparisons, if they are too many or too long to have answers.
    others: Vec<Inequality>,
}

/// Tells one kind of order from the others of a cache.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Place {
    pub slot: u16,
    pub truths: u64,
}

impl<T: Copy> DecisionCache<T> {
    pub fn new() -> Self {
        Self {
            slots: Box::new([const { OnceLock::new() }; SLOTS]),
        }
    }

    /// What `evaluate` gives, which may depend on the order only through its choices, `given`, and the truth of `open`.
    #[inline(always)]
    pub fn answer(
        &self,
        order: &Order,
        given: FactSet,
        open: impl Fn() -> Vec<Inequality>,
        evaluate: impl Fn() -> T,
    ) -> (T, Option<Place>) {
        let Some((slot, group)) = self.group(order, given, open) else {
            return (evaluate(), None);
        };
        let truths = group.comparisons.iter().fold(0, |bits, comparison| {
            bits << 1 | u64::from(comparison.is_met(order))
        });
        match group.answers.get(truths as usize) {
            Some(answer) => (*answer.get_or_init(&evaluate), Some(Place { slot, truths })),
            None => (
                evaluate(),
                group
                    .other_truths(order)
                    .map(|truths| Place { slot, truths }),
            ),
        }
    }

    /// Those of `open`, in short, unless they are too many or too long.
    pub fn comparisons(
        &self,
        order: &Order,
        given: FactSet,
        open: impl Fn() -> Vec<Inequality>,
    ) -> Option<&[Flat]> {
        let (_, group) = self.group(order, given, open)?;
        (!group.answers.is_empty()).then_some(&group.comparisons)
    }

    #[inline(always)]
    fn group(
        &self,
        order: &Order,
        given: FactSet,
        open: impl Fn() -> Vec<Inequality>,
    ) -> Option<(u16, &Group<T>)> {
        const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

        let hash = (order.bits.folded() ^ given.folded().rotate_left(29)).wrapping_mul(GOLDEN);
        let first = (hash >> (u64::BITS - SLOTS.ilog2())) as usize;
        for slot in first..first + PROBES {
            let group =
                self.slots[slot % SLOTS].get_or_init(|| Group::new(order.bits, given, &open()));
            if group.bits == order.bits && group.given == given {
                return Some((slot as u16, group));
            }
        }
        None
    }
}

impl<T> Group<T> {
    #[cold]
    fn new(bits: ValueSet, given: FactSet, open: &[Inequality]) -> Box<Self> {
        let mut comparisons = Vec::new();
        for inequality in open {
            match inequality.flattened().zip(inequality.negated().flattened()) {
                Some((flat, opposite))
                    if comparisons.contains(&flat) || comparisons.contains(&opposite) => {}
                Some((flat, _)) if comparisons.len() < MOST_COMPARISONS => comparisons.push(flat),
                _ => {
                    return Box::new(Self {
                        bits,
                        given,
                        comparisons: Vec::new(),
                        answers: Vec::new(),
                        others: distinct(open.iter().cloned()),
                    });
                }
            }
        }
        comparisons.resize(comparisons.len().max(FEWEST_COMPARISONS), Flat::default());
        let answers = (0..1 << comparisons.len())
            .map(|_| OnceLock::new())
            .collect();
        Box::new(Self {
            bits,
            given,
            comparisons,
            answers,
            others: Vec::new(),
        })
    }

    #[inline(never)]
    fn other_truths(&self, order: &Order) -> Option<u64> {
        let truths = self
            .others
            .iter()
            .map(|other| u64::from(other.truth(order) == Truth::True));
        (self.others.len() <= u64::BITS as usize)
            .then(|| truths.fold(0, |bits, truth| bits << 1 | truth))
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::condition::{Node, Scope};
    use crate::fact::Schema;

    /// How many of 3,000 orders had to be evaluated. Every answer must be the evaluator's.
    fn evaluations(condition: &str) -> usize {
        let schema = Schema::small();
        let mut random = fastrand::Rng::with_seed(5);
        let node = Scope {
            schema: &schema,
            thresholds: &Default::default(),
            definitions: &Default::default(),
        }
        .parse(condition)
        .unwrap()
        .node();
        let cache = DecisionCache::new();
        let count = Cell::new(0);
        for _ in 0..3_000 {
            let mut number = || ["", "1", "2", "3", "5", "8", "13"][random.usize(..7)];
            let numbers = [("price", number()), ("nbb", number()), ("nbo", number())];
            let side = ("side", ["", "buy", "sell"][random.usize(..3)]);
            let order = Order::from_pairs(&schema, numbers.into_iter().chain([side])).unwrap();
            let evaluate = || {
                count.set(count.get() + 1);
                node.truth(&order)
            };
            let answer = cache.answer(
                &order,
                FactSet::EMPTY,
                || Node::open_in([&node], order.bits),
                evaluate,
            );
            assert_eq!(answer.0, node.truth(&order));
        }
        count.get()
    }

    #[test]
    fn each_kind_of_order_is_evaluated_once() {
        // Three sides, eight sets of known numbers, and at most four patterns of truth.
        assert!(
            evaluations("side is buy and price >= nbo + 1 or side is sell and price < nbb")
                <= 3 * 8 * 4
        );
    }

    #[test]
    fn what_cannot_be_remembered_is_evaluated_every_time() {
        let many: Vec<String> = (1..=MOST_COMPARISONS)
            .map(|cents| format!("price = {cents}"))
            .collect();
        assert!(evaluations(&many.join(" or ")) > 2_000);
        assert!(evaluations("price > nbb + nbo") > 1_500);
    }
}
