//! Which of a condition's figures are dollars, and which are factors or contracts.

use super::{Comparison, Expr, Literal};
use crate::fact::{Kind, Schema};
use crate::words::dollars;

impl Literal {
    pub fn is_percentage(&self) -> bool {
        self.text.ends_with('%')
    }

    pub fn in_dollars(&self) -> String {
        match self.is_percentage() {
            true => self.text.clone(),
            false => dollars(self.value),
        }
    }
}

impl Comparison {
    pub fn is_in_dollars(&self, schema: &Schema) -> bool {
        let mut amounts = self.sides().map(Expr::amounts).concat();
        amounts.retain(|amount| matches!(amount, Expr::Fact(_)));
        !amounts.is_empty() && amounts.iter().all(|fact| fact.is_dollar_fact(schema))
    }
}

impl Expr {
    pub(super) fn is_dollar_fact(&self, schema: &Schema) -> bool {
        matches!(self, Self::Fact(id) if schema.facts[*id].kind == Kind::Dollars)
    }

    /// The facts, figures and definitions in it that have its own unit.
    pub fn amounts(&self) -> Vec<&Self> {
        match self {
            Self::Fact(_) | Self::Number(_) | Self::Threshold(..) => vec![self],
            Self::Defined(table) => {
                let values = table.rows.iter().flat_map(|row| row.value.amounts());
                values.chain([self]).collect()
            }
            Self::Product(factors) => {
                let with_unit = factors.iter().filter(|factor| !factor.is_a_factor());
                with_unit.flat_map(Self::amounts).collect()
            }
            _ => self.parts().iter().flat_map(Self::amounts).collect(),
        }
    }

    /// Within a product, a part that has no fact is taken to have no unit.
    pub(super) fn is_a_factor(&self) -> bool {
        let amounts = self.amounts();
        !amounts.iter().any(|own| matches!(own, Self::Fact(_)))
    }
}
