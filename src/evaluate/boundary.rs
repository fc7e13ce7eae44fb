//! The nearest limit prices at which an accepted order would be rejected.

use serde::{Serialize, Serializer};

use super::Program;
use super::breakpoints::breakpoints;
use crate::condition::{Bound, Node, Truth};
use crate::fact::{Amount, Order, Schema, Value};
use crate::history::History;
use crate::ruleset::Outcome;

#[derive(Debug, Clone, Serialize)]
pub struct Boundary {
    /// In whole cents.
    #[serde(serialize_with = "as_text")]
    pub price: Amount,
    pub side: Direction,
    /// Whether every price beyond it has the same outcome.
    pub and_beyond: bool,
    /// `reject`, or `ambiguous`.
    pub outcome: Outcome,
    pub cites: Vec<String>,
    /// How the rule arrives at the price.
    #[serde(skip)]
    pub bound: Option<Bound>,
}

/// The price from which a rule acts on an order, and on the same order at every price beyond.
#[derive(Debug, Clone)]
pub struct PriceLine {
    pub price: Amount,
    pub beyond: Direction,
    pub bound: Option<Bound>,
}

impl PriceLine {
    /// For a condition that holds of the order. `None` unless it holds on just one side of some price.
    pub fn of(schema: &Schema, node: &Node, order: &Order) -> Option<Self> {
        let fact = schema.find("price")?;
        order.number(fact)?;
        let at = |price: Amount| {
            let mut moved = order.clone();
            moved.assume(fact, Value::Number(price));
            moved
        };
        let prices = Vec::from_iter(breakpoints(fact, order, node.inequalities())?);
        let truths: Vec<Truth> = prices.iter().map(|price| node.truth(&at(*price))).collect();
        let turns: Vec<usize> = (1..prices.len())
            .filter(|index| truths[index - 1] != truths[*index])
            .collect();
        let [turn] = turns[..] else { return None };
        let (price, outside, beyond) = match (truths[turn - 1], truths[turn]) {
            (Truth::False, Truth::True) => (prices[turn], prices[turn - 1], Direction::Above),
            (Truth::True, Truth::False) => (prices[turn - 1], prices[turn], Direction::Below),
            _ => return None,
        };
        let mut met = node.met_by(&at(price)).into_iter();
        let turning = met.find(|inequality| inequality.truth(&at(outside)) == Truth::False);
        let bound = turning.and_then(|inequality| inequality.bound_on(fact));
        Some(Self {
            price,
            beyond,
            bound,
        })
    }
}

impl Program {
    /// That of the first rule to decide the order.
    fn deciding_line(&self, schema: &Schema, order: &Order) -> Option<PriceLine> {
        let mut first = None;
        self.deciding(order, self.verdict(order), |rule| {
            _ = first.get_or_insert(rule)
        });
        PriceLine::of(schema, &first?.node, order)
    }

    /// Where it draws the line on the order's price, whichever side the order is on, and by which paragraphs.
    pub fn price_limit(&self, history: &History, order: &Order) -> Option<(Amount, Vec<String>)> {
        if self.outcome(order) == Outcome::Ambiguous {
            return None;
        }
        if self.outcome(order) != Outcome::Accept {
            return Some((
                self.deciding_line(&history.schema, order)?.price,
                self.cites(history, order),
            ));
        }
        match &boundaries(history, self, order)?[..] {
            [only] if only.and_beyond && only.outcome == Outcome::Reject => {
                Some((only.price, only.cites.clone()))
            }
            _ => None,
        }
    }
}

/// From the order's own price.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    Above,
    Below,
}

fn as_text<S: Serializer>(price: &Amount, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(price)
}

/// `None` if the order has no price, or a missing fact leaves other prices open. An empty list means no price.
pub fn boundaries(history: &History, program: &Program, order: &Order) -> Option<Vec<Boundary>> {
    let fact = history.schema.find("price")?;
    let own = order.number(fact)?;
    let at = |price: Amount| {
        let mut moved = order.clone();
        moved.assume(fact, Value::Number(price));
        moved
    };
    let prices = breakpoints(fact, order, program.nodes().flat_map(Node::inequalities))?;
    let above: Vec<Amount> = prices
        .iter()
        .copied()
        .filter(|price| *price > own)
        .collect();
    let below: Vec<Amount> = prices
        .iter()
        .rev()
        .copied()
        .filter(|price| *price < own)
        .collect();
    let mut found = Vec::new();
    for (side, prices) in [(Direction::Above, above), (Direction::Below, below)] {
        let outcomes: Vec<Outcome> = prices
            .iter()
            .map(|price| program.outcome(&at(*price)))
            .collect();
        let stops = |outcome: &Outcome| {
            matches!(
                outcome,
                Outcome::Reject | Outcome::Ambiguous | Outcome::Undetermined
            )
        };
        let Some(first) = outcomes.iter().position(stops) else {
            continue;
        };
        let price = prices[first];
        let outcome = outcomes[first];
        if outcome == Outcome::Undetermined {
            return None;
        }
        let mut cites = program.cites(history, &at(price));
        // "Or more" must be true of each paragraph that is cited.
        let mut lasting = cites.clone();
        for beyond in &prices[first + 1..] {
            let theirs = program.cites(history, &at(*beyond));
            lasting.retain(|cite| theirs.contains(cite));
        }
        let and_beyond =
            !lasting.is_empty() && outcomes[first..].iter().all(|other| *other == outcome);
        if and_beyond {
            cites = lasting;
        }
        let line = program.deciding_line(&history.schema, &at(price));
        found.push(Boundary {
            bound: line
                .filter(|line| line.price == price)
                .and_then(|line| line.bound),
            price,
            side,
            and_beyond,
            outcome,
            cites,
        });
    }
    Some(found)
}
