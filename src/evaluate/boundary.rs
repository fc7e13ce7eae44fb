//! The nearest limit prices at which an accepted order would be rejected.

use serde::{Serialize, Serializer};

use super::Program;
use super::turning::turning_values;
use crate::condition::Node;
use crate::fact::{Amount, Order, Value};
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
    let prices = turning_values(fact, order, program.nodes().flat_map(Node::inequalities))?;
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
        found.push(Boundary {
            price,
            side,
            and_beyond,
            outcome,
            cites,
        });
    }
    Some(found)
}
