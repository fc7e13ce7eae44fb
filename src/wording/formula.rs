//! A line's formula, as exchanges publish it: "offer + $0.25", "bid - 50%".

use rust_decimal::Decimal;

use super::line::figure;
use crate::condition::{Linear, Rounding};
use crate::fact::{Amount, Fact, Schema};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// "offer + $0.25", for a table.
    Signs,
    /// "the offer plus $0.25", for a sentence.
    Words,
}

/// `of` is the fact that the formula bounds, which says whether its figures are dollars.
pub fn formula(schema: &Schema, of: &Fact, sum: &Linear, form: Form) -> String {
    let (plus, minus, times, the) = match form {
        Form::Signs => (" + ", " - ", " × ", ""),
        Form::Words => (" plus ", " less ", " times ", "the "),
    };
    let percent = |share: Amount| {
        format!(
            "{}%",
            (share.to_decimal() * Decimal::ONE_HUNDRED).normalize()
        )
    };
    let scaled = |by: Amount, what: String| match by {
        Amount::ONE => what,
        _ if by < Amount::ONE => format!("{} of {what}", percent(by)),
        _ => format!("{}{times}{what}", by.to_decimal().normalize()),
    };
    let size = |amount: Amount| Amount(amount.0.abs());
    let signed = |by: Amount, what| (by < Amount::ZERO, scaled(size(by), what));
    // Each part with whether it is taken away.
    let mut parts: Vec<(bool, String)> = Vec::new();
    for term in &sum.terms {
        let fact = &schema.facts[term.fact];
        let name = format!("{the}{}", fact.short());
        let share = Amount(term.coefficient.0 - Amount::ONE.0);
        let is_band = sum.terms.len() == 1
            && fact.kind == of.kind
            && share != Amount::ZERO
            && size(share) <= Amount::ONE;
        if is_band {
            parts.extend([(false, name), (share < Amount::ZERO, percent(size(share)))]);
        } else {
            parts.push(signed(term.coefficient, name));
        }
    }
    for part in &sum.rounded {
        let inner = formula(schema, of, &part.inner, form);
        let text = rounded(&inner, part.rounding, &figure(of, part.step));
        let is_alone = parts.is_empty()
            && sum.rounded.len() == 1
            && sum.constant == Amount::ZERO
            && part.coefficient == Amount::ONE;
        let text = if is_alone { text } else { format!("({text})") };
        parts.push(signed(part.coefficient, text));
    }
    if sum.constant != Amount::ZERO || parts.is_empty() {
        parts.push((sum.constant < Amount::ZERO, figure(of, size(sum.constant))));
    }
    if let Some(first) = parts.iter().position(|(is_taken, _)| !is_taken) {
        parts[..=first].rotate_right(1);
    }
    let mut text = String::new();
    for (is_taken, part) in parts {
        text += match (text.is_empty(), is_taken) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => plus,
            (false, true) => minus,
        };
        text += &part;
    }
    text
}

pub(super) fn rounded(amount: &str, rounding: Rounding, step: &str) -> String {
    let way = match rounding {
        Rounding::Down => "down",
        Rounding::Up => "up",
    };
    format!("{amount}, rounded {way} to a multiple of {step}")
}
