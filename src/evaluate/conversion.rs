//! The price of a converted order, and what is in doubt about it.

use rust_decimal::Decimal;

use super::{DecisionNotice, Level, PriceDoubt, Program};
use crate::condition::{Expr, Truth};
use crate::fact::Order;
use crate::history::{History, Provision};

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

    pub fn price_doubts(&self, history: &History, order: &Order) -> Vec<DecisionNotice> {
        let schema = &history.schema;
        let pricing = self.pricing(history, order);
        let first = pricing.first().filter(|(.., truth)| *truth == Truth::True);
        let first = first.and_then(|(_, price, _)| price.value(schema, order));
        let notice = |(clause, price, truth): &(&Provision, &Expr, Truth)| {
            let doubt = match (truth, price.value(schema, order)) {
                (Truth::Unknown, _) => PriceDoubt::Open,
                (_, Some(own)) if own <= Decimal::ZERO => PriceDoubt::NotPositive(own),
                (_, Some(own)) if first != Some(own) => PriceDoubt::Second(own),
                _ => return None,
            };
            let cite = clause.cite.clone();
            Some(DecisionNotice::NewPrice { cite, doubt })
        };
        pricing.iter().filter_map(notice).collect()
    }

    /// Whether other numbers, with the same rules holding, could put the new price in doubt.
    pub fn may_doubt_price(&self, history: &History, order: &Order) -> bool {
        match self.pricing(history, order)[..] {
            [] => false,
            [(_, Expr::Fact(fact), _)] => history.schema.facts[*fact].declared.signed,
            _ => true,
        }
    }
}
