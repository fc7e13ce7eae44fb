//! Inequalities as exact decimal arithmetic.

use super::logic::NULL;
use crate::condition::{Inequality, Linear, Node, Rounded, Rounding};
use crate::fact::{Amount, FactId, Schema};

/// The SQL of each number fact.
pub type Numbers = index_vec::IndexVec<FactId, String>;

pub const WIDE: &str = "DECIMAL(19, 8)";

/// With every term on the side where it is positive.
pub fn comparison(schema: &Schema, numbers: &Numbers, inequality: &Inequality) -> String {
    let sum = &inequality.sum;
    let mut facts = schema.within(sum.number_bits());
    if facts.any(|fact| numbers[fact.id] == NULL) {
        return NULL.to_owned();
    }
    let [positive, negative] = sides(numbers, sum);
    let equal = if inequality.strict { "" } else { "=" };
    match sum.terms.first() {
        Some(term) if term.coefficient < Amount::ZERO => format!("{negative} <{equal} {positive}"),
        _ => format!("{positive} >{equal} {negative}"),
    }
}

/// What is added, and what is subtracted.
pub fn sides(numbers: &Numbers, sum: &Linear) -> [String; 2] {
    let terms = sum.terms.iter();
    let terms = terms.map(|term| (term.coefficient, numbers[term.fact].clone()));
    let parts = sum.rounded.iter();
    let rounded = parts.map(|part| (part.coefficient, rounded(numbers, part)));
    let terms: Vec<(Amount, String)> = terms.chain(rounded).collect();
    [1, -1].map(|sign| {
        let size =
            |amount: Amount| Some(Amount(amount.0 * sign)).filter(|size| *size > Amount::ZERO);
        let product = |(coefficient, value): &(Amount, String)| match size(*coefficient)? {
            Amount::ONE => Some(value.clone()),
            size => Some(format!("{} * {value}", size.text(0))),
        };
        let constant =
            size(sum.constant).map(|size| size.text(if size.is_whole() { 0 } else { 2 }));
        match &Vec::from_iter(terms.iter().filter_map(product).chain(constant))[..] {
            [] => "0".to_owned(),
            parts => parts.join(" + "),
        }
    })
}

/// By the remainder, since DuckDB divides in floating point. A remainder has the sign of what is divided.
fn rounded(numbers: &Numbers, part: &Rounded) -> String {
    let value = match sides(numbers, &part.inner) {
        [added, subtracted] if subtracted == "0" => format!("({added})"),
        [added, subtracted] => format!("({added} - ({subtracted}))"),
    };
    let step = part.step;
    let rounded = match part.rounding {
        Rounding::Down => format!("{value} - ({value} % {step} + {step}) % {step}"),
        Rounding::Up => format!("{value} + ({step} - {value} % {step}) % {step}"),
    };
    format!("CAST({rounded} AS DECIMAL(23, 8))")
}

/// Eighteen digits fit a machine word and are faster, so they are used wherever no sum can outgrow them.
pub fn decimal_type<'a>(schema: &Schema, nodes: impl Iterator<Item = &'a Node>) -> &'static str {
    let fits = |Inequality { sum, .. }: &Inequality| {
        let places = |amount: Amount| amount.text(0).split('.').nth(1).map_or(0, str::len);
        let places = sum.terms.iter().map(|term| places(term.coefficient)).max();
        let terms = sum.terms.iter().map(|term| {
            i128::from(term.coefficient.0.abs())
                * i128::from(schema.facts[term.fact].largest().0 / Amount::ONE.0)
        });
        let most = terms.sum::<i128>() + i128::from(sum.constant.0.abs());
        sum.rounded.is_empty() && most < 10_i128.pow(18 - places.unwrap_or(0) as u32)
    };
    if nodes.flat_map(Node::inequalities).all(fits) {
        "DECIMAL(18, 8)"
    } else {
        WIDE
    }
}
