//! The price of a converted order, and what is in doubt about it.

use rust_decimal::Decimal;

use super::{Level, Program};
use crate::condition::{Expr, Truth};
use crate::fact::Order;
use crate::history::{History, Provision};
use crate::list::distinct;
use crate::ruleset::{Effect, Outcome};

impl Program {
    /// The clauses that give a converted order a price, or may, in the order of their citations.
    fn pricing<'a>(
        &self,
        history: &'a History,
        order: &Order,
    ) -> Vec<(&'a Provision, &'a Expr, Truth)> {
        if self.outcome(order) != Outcome::Convert {
            return Vec::new();
        }
        let converting = self
            .rules
            .iter()
            .filter(|rule| rule.level() == Some(Level::of(Effect::Convert)));
        let priced = converting.filter_map(|rule| {
            let clause = &history.versions[self.version].provisions[rule.provision];
            Some((clause, clause.new_price()?, rule.node.truth(order)))
        });
        priced
            .filter(|(.., truth)| *truth != Truth::False)
            .collect()
    }

    /// That of the first clause to name one. `None` too where a missing fact leaves open which that is.
    pub fn new_price<'a>(&self, history: &'a History, order: &Order) -> Option<&'a Expr> {
        let (_, price, truth) = *self.pricing(history, order).first()?;
        (truth == Truth::True).then_some(price)
    }

    /// A sentence for each reason not to take the new price as it stands.
    pub fn doubts_on_price(&self, history: &History, order: &Order) -> Vec<String> {
        let schema = &history.schema;
        let pricing = self.pricing(history, order);
        let first = self
            .new_price(history, order)
            .and_then(|price| price.value(schema, order));
        let doubt = |(clause, price, truth): &(&Provision, &Expr, Truth)| {
            let cite = &clause.cite;
            match (truth, price.value(schema, order)) {
                (Truth::Unknown, _) => Some(format!(
                    "Rule {cite} may also give the order a new price; a missing fact leaves that open."
                )),
                (_, Some(own)) if own <= Decimal::ZERO => Some(format!(
                    "Rule {cite} gives a new price of {own}, which no order can have."
                )),
                (_, Some(own)) if first != Some(own) => Some(format!(
                    "Rule {cite} gives a new price of {own}. The model takes that of the first paragraph to apply, and does not know which prevails."
                )),
                _ => None,
            }
        };
        distinct(pricing.iter().filter_map(doubt))
    }
}
