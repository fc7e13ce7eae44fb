//! Which of a condition's figures are dollars, and which are factors or contracts.

use super::{Comparison, Expr, Literal};
use crate::fact::{Kind, Schema};
use crate::words::dollars;

impl Literal {
    pub fn is_percentage(&self) -> bool {
        self.text.ends_with('%')
    }

    pub fn in_dollars(&self) -> String {
        if self.is_percentage() {
            self.text.clone()
        } else {
            dollars(self.value)
        }
    }
}

impl Comparison {
    pub fn is_in_dollars(&self, schema: &Schema) -> bool {
        let facts = [&self.left, &self.right]
            .into_iter()
            .flat_map(Expr::amounts)
            .filter_map(|amount| match amount {
                Expr::Fact(id) => Some(schema.facts[*id].kind),
                _ => None,
            });
        let kinds: Vec<Kind> = facts.collect();
        !kinds.is_empty() && kinds.iter().all(|kind| *kind == Kind::Dollars)
    }
}

impl Expr {
    /// The facts, figures and definitions in it that have its own unit.
    pub fn amounts(&self) -> Vec<&Self> {
        match self {
            Self::Fact(_) | Self::Number(_) | Self::Threshold(..) => vec![self],
            Self::Defined(definition) => definition
                .rows
                .iter()
                .flat_map(|row| row.value.amounts())
                .chain([self])
                .collect(),
            Self::Product(factors) => factors
                .iter()
                .filter(|factor| !factor.is_a_factor())
                .flat_map(Self::amounts)
                .collect(),
            _ => self.parts().iter().flat_map(Self::amounts).collect(),
        }
    }

    /// Within a product, a part that has no fact is taken to have no unit.
    pub(super) fn is_a_factor(&self) -> bool {
        !self
            .amounts()
            .iter()
            .any(|amount| matches!(amount, Self::Fact(_)))
    }
}
