//! How far through the quote two versions let a limit order go.

use std::collections::BTreeSet;

use super::Pair;
use crate::condition::Node;
use crate::evaluate::{Program, breakpoints};
use crate::fact::{Amount, Fact, Market, Side, Value};
use crate::ruleset::Outcome;

/// In cents: the quotes at which a difference is first looked for, each as the end of a stretch and its step.
const SURVEY: [(i64, usize); 5] = [
    (100, 1),
    (500, 5),
    (2_000, 10),
    (10_000, 100),
    (100_000, 1_000),
];
/// Where the gap between the versions never settles, this many cents are shown.
const OPEN_ENDED: i64 = 1_000;
const QUOTES_DRAWN: i64 = 200;

pub struct Reach<'a> {
    pub market: Market<'a>,
    pub programs: Pair<&'a Program>,
    pub side: Side,
    /// Quotes that must not fall between two samples.
    pub landmarks: Vec<Amount>,
    /// Values for facts that have no default.
    pub held: Vec<(&'a Fact, Value)>,
}

/// A quote, and how far each version lets an order go. `None` where there is no limit, or the model cannot tell.
pub type Sample = (Amount, Pair<Option<Amount>>);

impl Reach<'_> {
    /// The furthest price in whole cents that is accepted.
    fn furthest(&self, program: &Program, quote: Amount) -> Option<Amount> {
        let mut order = self.market.order_at(self.side, quote)?;
        for (fact, value) in &self.held {
            order.set(fact, *value);
        }
        let open = Node::open_in(program.nodes(), order.bits);
        let mut prices = Vec::from_iter(breakpoints(self.market.price, &order, &open)?);
        if self.side == Side::Buy {
            prices.reverse();
        }
        for (index, price) in prices.into_iter().enumerate() {
            order.set(self.market.price, Value::Number(price));
            match program.outcome(&order) {
                Outcome::Accept if index == 0 && self.side == Side::Buy => return None,
                Outcome::Accept => return Some(self.market.through(&order)?.by),
                Outcome::Undetermined => return None,
                _ => {}
            }
        }
        None
    }

    fn sampled(&self, cents: impl Iterator<Item = i64>, end: i64) -> Vec<Sample> {
        let landmarks = self.landmarks.iter().map(|own| own.0 / Amount::CENT.0);
        let near = landmarks.flat_map(|cents| cents - 1..=cents + 1);
        let mut quotes: BTreeSet<i64> = cents.chain(near).collect();
        quotes.retain(|cents| (1..=end).contains(cents));
        let sample = |cents: i64| {
            let quote = Amount(cents * Amount::CENT.0);
            (quote, self.programs.map(|own| self.furthest(own, quote)))
        };
        quotes.into_iter().map(sample).collect()
    }

    /// The quote beyond which the gap between the versions stays as it is. `None` if no gap is found.
    pub fn settles_at(&self) -> Option<Amount> {
        let mut start = 0;
        let survey = SURVEY
            .into_iter()
            .flat_map(|(end, step)| (std::mem::replace(&mut start, end)..=end).step_by(step));
        let end = SURVEY[SURVEY.len() - 1].0;
        let samples = self.sampled(survey, end);
        let first = samples.iter().find(|(_, own)| own.before != own.after)?.0;
        let gap = |(_, limits): &Sample| match limits.both() {
            [Some(old), Some(new)] => Ok(new.0 - old.0),
            limits => Err(limits.map(|limit| limit.is_some())),
        };
        let gap_moves = |pair: &&[Sample]| gap(&pair[0]) != gap(&pair[1]);
        let turn = samples.windows(2).rfind(gap_moves).map(|pair| pair[1].0);
        let settled = turn.filter(|quote| quote.0 < end / 2 * Amount::CENT.0);
        Some(settled.unwrap_or(first.max(Amount(OPEN_ENDED * Amount::CENT.0))))
    }

    /// At evenly spaced quotes up to `end`, and at the landmarks.
    pub fn up_to(&self, end: Amount) -> Vec<Sample> {
        let end = end.0 / Amount::CENT.0;
        let cents = (0..=QUOTES_DRAWN).map(|index| (end * index / QUOTES_DRAWN).max(1));
        self.sampled(cents, end)
    }
}
