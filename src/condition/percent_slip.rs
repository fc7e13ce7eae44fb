//! A percentage that is added to dollars, and so is a part of one dollar: `nbo + 50%` is 50 cents above the offer.

use super::{Comparison, Condition, Expr, Printer};
use crate::fact::{Amount, Schema};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct PercentSlip {
    /// The percentage as it is written, such as `50%`.
    pub written: String,
    /// What it comes to, such as 0.50.
    pub dollars: Amount,
    /// What was probably meant, such as `50% * nbo`.
    pub instead: String,
}

impl Condition {
    pub fn percent_slips(&self, schema: &Schema) -> Vec<PercentSlip> {
        let sides = self.comparisons().into_iter().map(Comparison::sides);
        sides.flat_map(|own| slips_among(schema, &own)).collect()
    }
}

impl Expr {
    pub fn percent_slips(&self, schema: &Schema) -> Vec<PercentSlip> {
        slips_among(schema, &[self])
    }

    /// Whether it is a percentage in every case, or a whole number of times one.
    fn is_percentage(&self) -> bool {
        let is_whole =
            |factor: &Self| matches!(factor, Self::Number(literal) if !literal.text.contains('.'));
        match self {
            Self::Number(literal) | Self::Threshold(_, literal) => literal.is_percentage(),
            Self::Fact(_) => false,
            Self::Defined(table) => table.rows.iter().all(|row| row.value.is_percentage()),
            Self::Product(factors) => factors
                .split_last()
                .is_some_and(|(last, others)| last.is_percentage() && others.iter().all(is_whole)),
            _ => self.parts().iter().all(Self::is_percentage),
        }
    }

    /// The parts that have its own unit.
    fn summands(&self) -> Vec<&Self> {
        match self {
            Self::Defined(table) => table.rows.iter().map(|row| &row.value).collect(),
            Self::Product(factors) => factors.iter().filter(|part| !part.is_a_factor()).collect(),
            Self::Round(..) => self.parts().iter().take(1).collect(),
            _ => self.parts().iter().collect(),
        }
    }

    fn adds(&self) -> bool {
        matches!(self, Self::Sum(_)) || self.summands().into_iter().any(Self::adds)
    }

    fn unsigned(&self) -> &Self {
        match self {
            Self::Negative(inner) => inner.unsigned(),
            _ => self,
        }
    }
}

/// `sides` have one unit. Without a sum there is no slip, since a ratio can only be declared as `dollars`.
fn slips_among(schema: &Schema, sides: &[&Expr]) -> Vec<PercentSlip> {
    let mut amounts = sides.iter().flat_map(|side| side.amounts());
    let mut slips = Vec::new();
    if sides.iter().any(|side| side.adds()) && amounts.any(|own| own.is_dollar_fact(schema)) {
        gather(schema, sides, None, &mut slips);
    }
    let expressions = sides.iter().flat_map(|side| side.expressions());
    let rows = expressions.flat_map(Expr::rows);
    for test in rows.flat_map(|row| &row.when) {
        slips.extend(test.percent_slips(schema));
    }
    slips
}

/// `outer_base` is what a percentage is taken to be of, unless `terms` have a nearer amount.
fn gather<'a>(
    schema: &Schema,
    terms: &[&'a Expr],
    outer_base: Option<&'a Expr>,
    slips: &mut Vec<PercentSlip>,
) {
    let source = Printer::source(schema);
    let amounts = terms.iter().flat_map(|term| match term {
        Expr::Sum(parts) => parts.iter().map(Expr::unsigned).collect(),
        _ => vec![term.unsigned()],
    });
    let amounts: Vec<&Expr> = amounts.filter(|term| !term.is_percentage()).collect();
    // A band is measured from a quote or the like, and seldom from the order's own price.
    let is_reference = |term: &&&Expr| {
        let holds_percentage = term.amounts().iter().any(|part| part.is_percentage());
        !term.is_a_factor() && !holds_percentage && source.expression(term) != "price"
    };
    let reference = amounts.iter().find(is_reference).copied();
    let base = reference.or(outer_base).or(amounts.first().copied());
    for term in terms.iter().map(|term| term.unsigned()) {
        match base {
            Some(base) if term.is_percentage() => {
                let product = Expr::Product(vec![term.clone(), base.clone()]);
                let literals = match term {
                    Expr::Product(factors) => factors.iter().flat_map(Expr::amounts).collect(),
                    _ => term.amounts(),
                };
                for literal in literals.into_iter().filter_map(Expr::literal) {
                    slips.extend(literal.is_percentage().then(|| PercentSlip {
                        written: literal.text.clone(),
                        dollars: literal.value,
                        instead: source.expression(&product),
                    }));
                }
            }
            _ => gather(schema, &term.summands(), base, slips),
        }
    }
}

#[cfg(test)]
mod tests {
    use indexmap::IndexMap;

    use super::*;
    use crate::condition::{Literal, Scope};

    fn advice(text: &str) -> Vec<String> {
        let schema = Schema::small();
        let mut thresholds = crate::list::NamedList::default();
        thresholds.put("edge", Literal::parse("30%").unwrap());
        let scope = Scope {
            schema: &schema,
            thresholds: &thresholds,
            definitions: &IndexMap::new(),
        };
        let slips = scope.parse(text).unwrap().percent_slips(&schema);
        slips.into_iter().map(|slip| slip.instead).collect()
    }

    #[test]
    fn a_percentage_among_dollars_is_told_what_it_is_of() {
        for (text, instead) in [
            ("price > nbo + 50%", "50% * nbo"),
            ("price < nbb - edge", "edge * nbb"),
            ("price - nbo > 50%", "50% * nbo"),
            ("price - 50% > nbo", "50% * nbo"),
            ("price > nbo + min(2.50, 50%)", "50% * nbo"),
            ("price > 2 * (nbo + 5%)", "5% * nbo"),
            ("price > nbo + 2 * edge", "2 * edge * nbo"),
            ("not (price > round_up(nbo + 5%, 0.05))", "5% * nbo"),
        ] {
            assert_eq!(advice(text), [instead], "{text}");
        }
    }

    #[test]
    fn a_percentage_of_something_is_no_slip() {
        for text in [
            "price > nbo + 50% * nbo",
            "price > nbo * (100% + edge)",
            "price > (1 - edge) * nbb + 0.05",
            "price > nbo + 50% * 2.00",
            "price > nbo + min(2.50, nbo * 50%)",
            "nbo > 50%",
        ] {
            assert_eq!(advice(text), [""; 0], "{text}");
        }
    }
}
