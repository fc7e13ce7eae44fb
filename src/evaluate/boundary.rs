//! Where a rule draws its line on the limit price, and the nearest prices at which an accepted order would be rejected.

use serde::{Serialize, Serializer};

use super::Program;
use super::breakpoints::breakpoints;
use crate::condition::{Bound, Node, Truth};
use crate::fact::{Amount, Fact, Order, Schema, Value};
use crate::history::History;
use crate::ruleset::Outcome;

/// The price from which a rule acts on an order.
#[derive(Debug, Clone, Serialize)]
pub struct PriceLine {
    /// In whole cents.
    #[serde(serialize_with = "as_text")]
    pub price: Amount,
    /// The side of the price on which the rule acts.
    pub side: Direction,
    /// How the rule arrives at the price.
    #[serde(skip)]
    pub bound: Option<Bound>,
}

/// The nearest line on one side of an accepted order's price.
#[derive(Debug, Clone, Serialize)]
pub struct Boundary {
    #[serde(flatten)]
    pub line: PriceLine,
    /// Whether every price beyond it has the same outcome.
    pub and_beyond: bool,
    /// `reject`, or `ambiguous`.
    pub outcome: Outcome,
    pub cites: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    Above,
    Below,
}

fn as_text<S: Serializer>(price: &Amount, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(price)
}

fn repriced(order: &Order, fact: &Fact, price: Amount) -> Order {
    let mut moved = order.clone();
    moved.assume(fact, Value::Number(price));
    moved
}

impl PriceLine {
    /// For a condition that holds of the order. `None` unless it holds on just one side of some price.
    pub fn of(schema: &Schema, node: &Node, order: &Order) -> Option<Self> {
        let fact = schema.find("price")?;
        order.number(fact)?;
        let at = |price| repriced(order, fact, price);
        let prices = breakpoints(fact, order, node.inequalities())?;
        let tried = Vec::from_iter(prices.iter().map(|own| (*own, node.truth(&at(*own)))));
        let turns = Vec::from_iter(tried.windows(2).filter(|pair| pair[0].1 != pair[1].1));
        let (price, outside, side) = match turns[..] {
            [&[(low, Truth::False), (high, Truth::True)]] => (high, low, Direction::Above),
            [&[(low, Truth::True), (high, Truth::False)]] => (low, high, Direction::Below),
            _ => return None,
        };
        let mut met = node.met_by(&at(price)).into_iter();
        let turning = met.find(|inequality| inequality.truth(&at(outside)) == Truth::False);
        let bound = turning.and_then(|inequality| inequality.bound_on(fact));
        Some(Self { price, side, bound })
    }
}

impl Program {
    /// That of the first rule to decide the order.
    fn deciding_line(&self, schema: &Schema, order: &Order) -> Option<PriceLine> {
        let mut first = None;
        self.deciding(order, self.verdict(order), |rule| {
            first = first.or(Some(rule))
        });
        PriceLine::of(schema, &first?.node, order)
    }

    /// Where it draws the line on the order's price, whichever side the order is on, and by which paragraphs.
    pub fn price_limit(&self, history: &History, order: &Order) -> Option<(Amount, Vec<String>)> {
        match self.outcome(order) {
            Outcome::Ambiguous => None,
            Outcome::Accept => match &self.boundaries(history, order)?[..] {
                [only] if only.and_beyond && only.outcome == Outcome::Reject => {
                    Some((only.line.price, only.cites.clone()))
                }
                _ => None,
            },
            _ => {
                let line = self.deciding_line(&history.schema, order)?;
                Some((line.price, self.cites(history, order)))
            }
        }
    }

    /// `None` if the order has no price, or a missing fact leaves other prices open. An empty list means no price.
    pub fn boundaries(&self, history: &History, order: &Order) -> Option<Vec<Boundary>> {
        use Outcome::{Ambiguous, Reject, Undetermined};
        let fact = history.schema.find("price")?;
        let own = order.number(fact)?;
        let at = |price| repriced(order, fact, price);
        let prices = breakpoints(fact, order, self.nodes().flat_map(Node::inequalities))?;
        let above = Vec::from_iter(prices.iter().copied().filter(|price| *price > own));
        let below = Vec::from_iter(prices.range(..own).rev().copied());
        let mut found = Vec::new();
        for (side, prices) in [(Direction::Above, above), (Direction::Below, below)] {
            let outcomes = Vec::from_iter(prices.iter().map(|price| self.outcome(&at(*price))));
            let stops = |outcome| matches!(outcome, &(Reject | Ambiguous | Undetermined));
            let Some(first) = outcomes.iter().position(stops) else {
                continue;
            };
            let price = prices[first];
            let outcome = outcomes[first];
            if outcome == Undetermined {
                return None;
            }
            let cites = self.cites(history, &at(price));
            // "Or more" must be true of each paragraph that is cited.
            let mut lasting = cites.clone();
            for beyond in &prices[first + 1..] {
                let theirs = self.cites(history, &at(*beyond));
                lasting.retain(|cite| theirs.contains(cite));
            }
            let and_beyond =
                !lasting.is_empty() && outcomes[first..].iter().all(|other| *other == outcome);
            let line = self.deciding_line(&history.schema, &at(price));
            let bound = line.and_then(|line| line.bound.filter(|_| line.price == price));
            found.push(Boundary {
                line: PriceLine { price, side, bound },
                and_beyond,
                outcome,
                cites: if and_beyond { lasting } else { cites },
            });
        }
        Some(found)
    }
}
