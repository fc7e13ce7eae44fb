//! Prints a condition as source, as arithmetic on an order's numbers, or as English.

use std::cmp::Ordering;

use super::{Comparison, Condition, Expr, Rounding};
use crate::fact::{Fact, Kind, Order, Schema, ValueSet};
use crate::words::listed;

#[derive(Clone, Copy)]
pub enum Style<'a> {
    /// `price >= nbo + low_offer_band`
    Source,
    /// `0.35 >= 0.10 + 0.25`
    Arithmetic(&'a Order),
    /// `the limit price is at least the national best offer plus 0.25`
    Sentence,
    /// `the limit price is at least the national best offer plus $0.25`
    Prose,
    /// Prose, for an expression that is known to be in dollars.
    Dollars,
}

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub schema: &'a Schema,
    pub style: Style<'a>,
}

impl<'a> Printer<'a> {
    pub fn new(schema: &'a Schema, style: Style<'a>) -> Self {
        Self { schema, style }
    }

    pub fn source(schema: &'a Schema) -> Self {
        Self::new(schema, Style::Source)
    }

    pub fn condition(self, condition: &Condition) -> String {
        let enclosed = |part: &Condition| match part {
            Condition::And(_) | Condition::Or(_) => format!("({})", self.condition(part)),
            _ => self.condition(part),
        };
        match condition {
            Condition::Is {
                fact,
                listed,
                negated,
                ..
            } => self.choice(&self.schema.facts[*fact], *listed, *negated),
            Condition::Compare(comparison) => self.comparison(comparison),
            Condition::And(parts) => parts.iter().map(enclosed).collect::<Vec<_>>().join(" and "),
            Condition::Or(parts) => parts.iter().map(enclosed).collect::<Vec<_>>().join(" or "),
            Condition::Not(inner) if self.is_sentence() => {
                format!("it is not so that {}", enclosed(inner))
            }
            Condition::Not(inner) => format!("not ({})", self.condition(inner)),
        }
    }

    /// A list of conditions that must all hold.
    pub fn all_of(self, parts: &[Condition]) -> String {
        let text = |part: &Condition| match part {
            Condition::Or(_) if parts.len() > 1 => format!("either {}", self.condition(part)),
            _ => self.condition(part),
        };
        let mut texts: Vec<String> = parts.iter().map(text).collect();
        if let [_, _, .., last] = texts.as_mut_slice() {
            last.insert_str(0, "and ");
        }
        texts.join(if parts.len() > 2 { ", " } else { " and " })
    }

    pub fn choice(self, fact: &Fact, values: ValueSet, negated: bool) -> String {
        let words = fact.words_in(values);
        let is = if negated { "is not" } else { "is" };
        if values.meets(fact.none_bit) {
            return match (self.is_sentence(), negated) {
                (true, true) => format!("{} exists", fact.label()),
                (true, false) => format!("{} does not exist", fact.label()),
                _ => format!("{} {is} none", fact.name),
            };
        }
        if !self.is_sentence() {
            return match words.as_slice() {
                [word] => format!("{} {is} {word}", fact.name),
                _ if negated => format!("{} not in [{}]", fact.name, words.join(", ")),
                _ => format!("{} in [{}]", fact.name, words.join(", ")),
            };
        }
        let phrase = |word: &str| fact.declared.phrases.get(word).map(String::as_str);
        if fact.kind == Kind::Boolean
            && let [word] = fact.words_in(if negated { !values } else { values })[..]
            && let Some(whole_phrase) = phrase(word)
        {
            return whole_phrase.to_owned();
        }
        let phrases = Vec::from_iter(words.iter().map(|word| phrase(word).unwrap_or(word)));
        format!("{} {is} {}", fact.label(), listed(&phrases, "or"))
    }

    pub fn comparison(self, comparison: &Comparison) -> String {
        let mut out = String::with_capacity(48);
        self.write_comparison(comparison, &mut out);
        out
    }

    pub fn write_comparison(self, comparison: &Comparison, out: &mut String) {
        let is_money = matches!(self.style, Style::Prose) && comparison.is_in_dollars(self.schema);
        let sides = if is_money { self.in_dollars() } else { self };
        sides.expr(&comparison.left, out);
        out.push_str(self.either(" ", " is "));
        out.push_str(self.either(comparison.relation.symbol(), comparison.relation.words()));
        out.push(' ');
        sides.expr(&comparison.right, out);
    }

    /// What a sentence has after "is": "at least the national best offer".
    pub fn predicate(self, comparison: &Comparison) -> String {
        let is_money = comparison.is_in_dollars(self.schema);
        let sides = if is_money { self.in_dollars() } else { self };
        let right = sides.expression(&comparison.right);
        format!("{} {right}", comparison.relation.words())
    }

    /// For an expression that is known to be in dollars.
    pub fn in_dollars(self) -> Self {
        match self.style {
            Style::Prose => Self::new(self.schema, Style::Dollars),
            _ => self,
        }
    }

    fn is_sentence(self) -> bool {
        matches!(self.style, Style::Sentence | Style::Prose | Style::Dollars)
    }

    fn either<'t>(self, sign: &'t str, words: &'t str) -> &'t str {
        if self.is_sentence() { words } else { sign }
    }

    pub fn expression(self, expr: &Expr) -> String {
        let mut out = String::new();
        self.expr(expr, &mut out);
        out
    }

    /// A rounding as it is written, where `expression` would give its value.
    pub(super) fn spelled_out(self, expr: &Expr) -> String {
        let mut out = String::new();
        self.form(expr, &mut out);
        out
    }

    /// An expression's value. A number that the ruleset writes keeps its spelling, such as `50%`.
    pub(super) fn figure(self, expr: &Expr, order: &Order) -> Option<String> {
        if let Some(definition) = expr.definition() {
            return self.figure(&definition.row_for(order)?.1.value, order);
        }
        if let Some(literal) = expr.literal() {
            return Some(literal.text.clone());
        }
        let is_dollars = |part: &&Expr| match part.literal() {
            Some(literal) => literal.text.contains('.'),
            None => part.is_dollar_fact(self.schema),
        };
        let value = expr.value(self.schema, order)?;
        let has_cents = expr.expressions().iter().any(is_dollars);
        Some(if has_cents { value } else { value.normalize() }.to_string())
    }

    fn expr(self, expr: &Expr, out: &mut String) {
        if let (Expr::Defined(_) | Expr::Round(..), Style::Arithmetic(order)) = (expr, self.style)
            && let Some(figure) = self.figure(expr, order)
        {
            return out.push_str(&figure);
        }
        self.form(expr, out);
    }

    fn form(self, expr: &Expr, out: &mut String) {
        match expr {
            Expr::Defined(definition) => {
                let quote = self.either("", "`");
                out.extend([quote, &definition.name, quote]);
            }
            Expr::Threshold(name, _) if matches!(self.style, Style::Source) => out.push_str(name),
            Expr::Number(literal) | Expr::Threshold(_, literal) => match self.style {
                Style::Dollars => out.push_str(&literal.in_dollars()),
                _ => out.push_str(&literal.text),
            },
            Expr::Fact(id) => self.fact(&self.schema.facts[*id], out),
            Expr::Negative(inner) => {
                out.push('-');
                self.operand(inner, out);
            }
            Expr::Sum(terms) => {
                for (index, term) in terms.iter().enumerate() {
                    let (sign, term) = match term {
                        _ if index == 0 => ("", term),
                        Expr::Negative(inner) => (self.either(" - ", " minus "), inner.as_ref()),
                        _ => (self.either(" + ", " plus "), term),
                    };
                    out.push_str(sign);
                    self.operand(term, out);
                }
            }
            Expr::Product(factors) => {
                for (index, factor) in factors.iter().enumerate() {
                    if index > 0 {
                        let is_share = out.ends_with('%');
                        out.push_str(self.either(" * ", if is_share { " of " } else { " times " }));
                    }
                    match self.style {
                        Style::Dollars if factor.is_a_factor() => {
                            Self::new(self.schema, Style::Prose).operand(factor, out)
                        }
                        _ => self.operand(factor, out),
                    }
                }
            }
            Expr::Extreme(Ordering::Less, parts) => {
                self.call(self.either("min", "the lesser of "), ", ", parts, out)
            }
            Expr::Extreme(_, parts) => {
                self.call(self.either("max", "the greater of "), ", ", parts, out)
            }
            Expr::Round(rounding, parts) => {
                let words = match rounding {
                    Rounding::Down => ", rounded down to a multiple of ",
                    Rounding::Up => ", rounded up to a multiple of ",
                };
                let name = self.either(rounding.name(), "");
                self.call(name, self.either(", ", words), &parts[..], out);
            }
        }
    }

    fn call(self, name: &str, separator: &str, parts: &[Expr], out: &mut String) {
        out.extend([name, "("]);
        for (index, part) in parts.iter().enumerate() {
            out.push_str(if index == 0 { "" } else { separator });
            self.expr(part, out);
        }
        out.push(')');
    }

    fn operand(self, expr: &Expr, out: &mut String) {
        let is_sum = matches!(expr, Expr::Sum(_));
        out.push_str(if is_sum { "(" } else { "" });
        self.expr(expr, out);
        out.push_str(if is_sum { ")" } else { "" });
    }

    fn fact(self, fact: &Fact, out: &mut String) {
        match self.style {
            Style::Source => out.push_str(&fact.name),
            Style::Sentence | Style::Prose | Style::Dollars => out.push_str(fact.label()),
            Style::Arithmetic(order) => match order.number(fact) {
                Some(amount) => amount.write(fact.places(), out),
                None => out.push_str(&fact.name),
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use indexmap::IndexMap;

    use super::*;
    use crate::condition::{Literal, Scope};

    fn parse(schema: &Schema, text: &str) -> Condition {
        let mut thresholds = crate::list::NamedList::default();
        thresholds.put("band", Literal::parse("50%").unwrap());
        Scope {
            schema,
            thresholds: &thresholds,
            definitions: &IndexMap::new(),
        }
        .parse(text)
        .unwrap()
    }

    fn number(random: &mut fastrand::Rng, depth: u8) -> String {
        let form = random.u8(..if depth == 0 { 2 } else { 8 });
        let fact = ["price", "nbb", "nbo"][random.usize(..3)];
        let figure = ["2", "0.25", "band"][random.usize(..3)];
        let mut inner = || number(random, depth - 1);
        match form {
            0 => fact.to_owned(),
            1 => figure.to_owned(),
            2 => format!("({} + {})", inner(), inner()),
            3 => format!("({} - {})", inner(), inner()),
            4 => format!("{figure} * {}", inner()),
            5 => format!("(-{})", inner()),
            6 => format!("round_up({}, {figure})", inner()),
            _ => format!("min({}, {})", inner(), inner()),
        }
    }

    fn condition(random: &mut fastrand::Rng, depth: u8) -> String {
        let simple = [
            "side is buy",
            "tif is not ioc",
            "tif in [day, fok]",
            "tif not in [day, fok]",
            "1 < nbo <= 2",
            "price is not a multiple of band",
        ];
        let form = random.u8(..if depth == 0 { 2 } else { 5 });
        let mut inner = || condition(random, depth - 1);
        match form {
            0 => simple[random.usize(..6)].to_owned(),
            1 => {
                let left = number(random, 1);
                let sign = ["<", "<=", "=", ">"][random.usize(..4)];
                format!("price + {left} {sign} {}", number(random, 2))
            }
            2 => format!("not ({})", inner()),
            3 => format!("({} and {})", inner(), inner()),
            _ => format!("({} or {})", inner(), inner()),
        }
    }

    #[test]
    fn what_is_printed_parses_to_the_same_test() {
        let schema = Schema::small();
        let mut random = fastrand::Rng::with_seed(4);
        let printer = Printer::source(&schema);
        for _ in 0..2_000 {
            let text = condition(&mut random, 3);
            let parsed = parse(&schema, &text);
            let printed = printer.condition(&parsed);
            let reparsed = parse(&schema, &printed);
            assert_eq!(reparsed.node(), parsed.node(), "{text}\n{printed}");
        }
    }

    #[test]
    fn only_dollars_get_a_dollar_sign() {
        let schema = Schema::small();
        let text = "price >= 1.5 * (nbo + 1) + min(2500, band * nbo)";
        assert_eq!(
            Printer::new(&schema, Style::Prose).condition(&parse(&schema, text)),
            "price is at least 1.5 times (nbo plus $1.00) plus the lesser of ($2,500.00, 50% of nbo)"
        );
    }

    #[test]
    fn each_style_has_its_own_words() {
        let schema = Schema::small();
        let order = Order::from_pairs(&schema, [("price", "0.2"), ("nbo", "0.1")]).unwrap();
        let condition = parse(&schema, "price>=nbo+min(2.50,band*nbo)");
        let styles = [Style::Source, Style::Arithmetic(&order), Style::Sentence];
        let printed = styles.map(|style| Printer::new(&schema, style).condition(&condition));
        assert_eq!(
            printed,
            [
                "price >= nbo + min(2.50, band * nbo)",
                "0.20 >= 0.10 + min(2.50, 50% * 0.10)",
                "price is at least nbo plus the lesser of (2.50, 50% of nbo)",
            ]
        );
    }
}
