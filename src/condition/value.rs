//! What an expression comes to for one order. Decisions never use this: it is for showing, and for a new price.

use std::cmp::Ordering;

use rust_decimal::Decimal;

use super::{Definition, Expr, Rounding, Row, Truth};
use crate::fact::{Order, Schema, ValueSet};

impl Definition {
    /// The row that applies, and its place. `None` if a missing fact leaves that open.
    pub fn row_for(&self, order: &Order) -> Option<(usize, &Row)> {
        let mut rows = self.rows.iter().enumerate();
        rows.find(|(_, row)| row.test.truth(order) != Truth::False)
            .filter(|(_, row)| row.test.holds(order))
    }
}

impl Expr {
    /// At least one bit of each fact that its value can depend on.
    pub fn reads(&self, schema: &Schema) -> ValueSet {
        let own = |expr: &Self| match expr {
            Self::Fact(fact) => schema.facts[*fact].number_bit,
            _ => expr.rows().iter().map(|row| row.test.reads()).collect(),
        };
        self.expressions().into_iter().map(own).collect()
    }

    /// With two decimal places, or more where it has them. `None` if a fact in it is missing, or is a word.
    pub fn value(&self, schema: &Schema, order: &Order) -> Option<Decimal> {
        let mut parts = self.parts().iter().map(|part| part.value(schema, order));
        let value = match self {
            Self::Number(literal) | Self::Threshold(_, literal) => literal.value.to_decimal(),
            Self::Fact(fact) => order.number(&schema.facts[*fact])?.to_decimal(),
            Self::Defined(definition) => definition.row_for(order)?.1.value.value(schema, order)?,
            Self::Negative(_) => -parts.next()??,
            Self::Sum(_) => parts.try_fold(Decimal::ZERO, |sum, term| sum.checked_add(term?))?,
            Self::Product(_) => {
                parts.try_fold(Decimal::ONE, |all, factor| all.checked_mul(factor?))?
            }
            Self::Extreme(keeps, _) => {
                let values = parts.collect::<Option<Vec<_>>>()?.into_iter();
                match keeps {
                    Ordering::Less => values.min()?,
                    _ => values.max()?,
                }
            }
            Self::Round(rounding, _) => {
                let value = parts.next()??;
                let step = parts.next()??;
                let signed = value.checked_rem(step)?;
                let over = signed.checked_add(step)?.checked_rem(step)?;
                let down = value.checked_sub(over)?;
                match rounding {
                    Rounding::Up if !over.is_zero() => down.checked_add(step)?,
                    _ => down,
                }
            }
        };
        let mut value = value.normalize();
        value.rescale(value.scale().max(2));
        Some(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::condition::{Condition, Relation, Scope};

    fn number(random: &mut fastrand::Rng, depth: u8) -> String {
        let form = random.u8(..if depth == 0 { 2 } else { 7 });
        let figure = ["2", "0.03", "50%", "0.025"][random.usize(..4)];
        let fact = ["price", "nbb", "nbo"][random.usize(..3)];
        let mut inner = || number(random, depth - 1);
        match form {
            0 => fact.to_owned(),
            1 => figure.to_owned(),
            2 => format!("({} - {})", inner(), inner()),
            3 => format!("{figure} * {}", inner()),
            4 => format!("max({}, {})", inner(), inner()),
            5 => format!("round_up({}, {figure})", inner()),
            _ => format!("round_down({}, {figure})", inner()),
        }
    }

    /// The two share no arithmetic.
    #[test]
    fn a_compiled_comparison_agrees_with_the_values_of_its_sides() {
        let schema = Schema::small();
        let mut random = fastrand::Rng::with_seed(1);
        let mut held = 0;
        let scope = Scope {
            schema: &schema,
            thresholds: &Default::default(),
            definitions: &Default::default(),
        };
        for _ in 0..3_000 {
            let text = match random.bool() {
                true => format!("{} >= {}", number(&mut random, 2), number(&mut random, 2)),
                false => format!("{} is a multiple of 0.02", number(&mut random, 1)),
            };
            let Ok(Condition::Compare(comparison)) = scope.parse(&text) else {
                panic!("{text}");
            };
            let cents = [0; 3].map(|_| format!("0.{:02}", random.u8(..20)));
            let pairs = ["price", "nbb", "nbo"]
                .into_iter()
                .zip(cents.iter().map(String::as_str));
            let order = Order::from_pairs(&schema, pairs).unwrap();
            let value = |side: &Expr| side.value(&schema, &order).unwrap();
            let [left, right] = comparison.sides().map(value);
            let holds = match comparison.relation {
                Relation::Multiple => (left % right).is_zero(),
                _ => left >= right,
            };
            assert_eq!(comparison.node.holds(&order), holds, "{text} at {cents:?}");
            held += usize::from(holds);
        }
        assert!((1_000..2_000).contains(&held), "{held}");
    }
}
