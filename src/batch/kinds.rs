//! Rows of one class, for which the same comparisons hold, are of one kind. The first of a kind takes the slow path, and
//! the others only repeat its result.

use foldhash::HashMap;

use super::row::OrderRow;
use crate::condition::Flat;
use crate::evaluate::Evaluator;
use crate::fact::{Fact, Order, Schema, gcd};
use crate::history::History;
use crate::input::{Classifier, Sorted};
use crate::list::distinct;

/// These bound the memory. A row that finds no room takes the slow path.
const MOST_KINDS: usize = 4_096;
const MOST_CLASSES: usize = 8_192;
const MOST_PLACES: usize = 1 << 18;
/// Every class makes a multiple of this many comparisons, since a count that varied would be mispredicted.
const AT_ONCE: usize = 6;
const UNSEEN: u16 = u16::MAX;
const UNTYPICAL: u16 = u16::MAX - 1;

#[derive(Default)]
pub struct Kinds {
    /// `None` for one whose rows all take the slow path.
    classes: HashMap<u64, Option<Class>>,
    /// For each class, by the truths of its comparisons, the index of a kind.
    places: Vec<u16>,
    pub all: Vec<OrderKind>,
}

struct Class {
    comparisons: Vec<[Comparison; AT_ONCE]>,
    padding: usize,
    first_place: usize,
}

pub struct OrderKind {
    pub first: Box<OrderRow>,
    pub repeats: u64,
    /// What follows the row's own cells.
    pub results: String,
}

pub enum Found<'a> {
    Known(&'a mut OrderKind),
    New,
    Untypical,
}

/// Two of a row's numbers with their coefficients, and the least sum that passes.
#[derive(Clone, Copy, Default, PartialEq)]
struct Comparison {
    terms: [(usize, i64); 2],
    least: i64,
}

impl Class {
    #[inline(always)]
    fn place(&self, row: &Sorted) -> usize {
        let is_met = |comparison: &Comparison| {
            let [first, second] = comparison
                .terms
                .map(|(place, by)| by.wrapping_mul(row.numbers[place % Sorted::NUMBERS]));
            usize::from(first.wrapping_add(second) >= comparison.least)
        };
        let mut truths = 0_usize;
        for several in &self.comparisons {
            truths = several
                .iter()
                .fold(truths, |bits, one| bits << 1 | is_met(one));
        }
        self.first_place.wrapping_add(truths >> self.padding)
    }
}

impl Kinds {
    #[inline(always)]
    pub fn find(&mut self, row: &Sorted) -> Found<'_> {
        let index = match row.class().map(|class| self.classes.get(&class)) {
            Some(Some(Some(class))) => self.places[class.place(row)],
            Some(None) if self.classes.len() < MOST_CLASSES => UNSEEN,
            _ => UNTYPICAL,
        };
        match self.all.get_mut(usize::from(index)) {
            Some(kind) => Found::Known(kind),
            None if index == UNSEEN => Found::New,
            None => Found::Untypical,
        }
    }

    /// Remembers a row that took the slow path. `results` is `None` unless others of its kind would have the same.
    pub fn learn(
        &mut self,
        history: &History,
        evaluator: &Evaluator,
        classifier: &Classifier<'_>,
        sorted: &Sorted,
        row: &OrderRow,
        results: Option<String>,
    ) {
        let (Some(class), places) = (sorted.class(), &mut self.places) else {
            return;
        };
        let class = self.classes.entry(class).or_insert_with(|| {
            let flat = evaluator.telling_comparisons(history, &row.order)?;
            let operand =
                |fact: &Fact| operand_of(fact, &history.schema, &row.order, classifier, sorted);
            let narrowed = flat
                .iter()
                .map(|flat| narrowed(flat, &history.schema, &operand));
            let mut all = distinct(narrowed.collect::<Option<Vec<_>>>()?);
            all.retain(|comparison| comparison.terms.iter().any(|(_, by)| *by != 0));
            let first_place = places.len();
            let count = all.len();
            let end = Some(first_place + (1 << count)).filter(|end| *end <= MOST_PLACES)?;
            places.resize(end, UNSEEN);
            all.resize(count.next_multiple_of(AT_ONCE), Comparison::default());
            Some(Class {
                comparisons: all.as_chunks().0.to_vec(),
                padding: all.len() - count,
                first_place,
            })
        });
        if let Some(class) = class {
            let results = results.filter(|_| {
                self.all.len() < MOST_KINDS && evaluator.is_typical(history, &row.order)
            });
            places[class.place(sorted)] = results.map_or(UNTYPICAL, |results| {
                self.all.push(OrderKind {
                    first: Box::new(row.clone()),
                    repeats: 0,
                    results,
                });
                self.all.len() as u16 - 1
            });
        }
    }
}

/// Where a fact's number comes from, for all the rows of a class.
enum Operand {
    Place(usize),
    Fixed(i64),
}

fn operand_of(
    fact: &Fact,
    schema: &Schema,
    order: &Order,
    classifier: &Classifier<'_>,
    sorted: &Sorted,
) -> Operand {
    let own = classifier
        .place_of(fact)
        .filter(|place| sorted.numbers[*place] != 0);
    match (own, fact.default_from.filter(|_| !order.is_given(fact))) {
        (Some(place), _) => Operand::Place(place),
        (None, Some(other)) => operand_of(&schema.facts[other], schema, order, classifier, sorted),
        (None, None) => Operand::Fixed(order.numbers[fact.slot].0),
    }
}

/// The same test in machine words. `None` if a sum could outgrow them.
fn narrowed(
    flat: &Flat,
    schema: &Schema,
    operand: &dyn Fn(&Fact) -> Operand,
) -> Option<Comparison> {
    let mut terms = Vec::new();
    let mut least = flat.least;
    for (slot, by) in flat.terms.into_iter().filter(|(_, by)| *by != 0) {
        let is_in_slot = |fact: &&Fact| fact.is_number() && fact.slot == slot;
        let fact = schema.facts.iter().find(is_in_slot)?;
        match operand(fact) {
            Operand::Place(place) => {
                terms.push((place, i128::from(by), i128::from(fact.largest().0)))
            }
            Operand::Fixed(number) => {
                least = least.checked_sub(i128::from(by) * i128::from(number))?
            }
        }
    }
    let divisor = terms.iter().map(|(_, by, _)| by.abs()).fold(0, gcd).max(1);
    let reach = |(_, by, largest): &(usize, i128, i128)| (by / divisor).abs() * largest;
    i64::try_from(terms.iter().map(reach).sum::<i128>()).ok()?;
    let term = |index: usize| {
        terms
            .get(index)
            .map_or((0, 0), |(place, by, _)| (*place, (by / divisor) as i64))
    };
    Some(Comparison {
        terms: [term(0), term(1)],
        least: i64::try_from(-(-least).div_euclid(divisor)).ok()?,
    })
}
