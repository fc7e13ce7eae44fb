//! Conditions as a table's cell has them: "offer + 50%", "no bid", "quote $5.00 wide or more".

use std::cmp::Ordering;

use super::formula::{Form, formula, rounded};
use crate::condition::{
    Comparison, Condition, Expr, Linear, Literal, Node, Printer, Relation, Style, comparison,
};
use crate::fact::{Amount, Fact, Kind, Schema};
use crate::words::{dollars, grouped, listed};

pub fn figure(fact: &Fact, amount: Amount) -> String {
    match fact.kind {
        Kind::Dollars => dollars(amount),
        _ => grouped(amount.to_decimal().normalize()),
    }
}

pub fn relation(relation: Relation) -> &'static str {
    match relation {
        Relation::AtLeast => "at or above",
        Relation::AtMost => "at or below",
        other => other.words(),
    }
}

/// `of` says whether its figures are dollars. A table is given by its name.
pub fn amount(schema: &Schema, of: &Fact, expr: &Expr) -> String {
    match linear(schema, expr) {
        Some(sum) => formula(schema, of, &sum, Form::Signs).replace('_', " "),
        None => as_written(schema, of, expr),
    }
}

/// The same term by term, so that 4% of a price is not "price - 96%".
pub fn as_written(schema: &Schema, of: &Fact, expr: &Expr) -> String {
    let whole = |part: &Expr| as_written(schema, of, part);
    let operand = |part: &Expr| match part {
        Expr::Sum(_) | Expr::Extreme(..) | Expr::Round(..) => format!("({})", whole(part)),
        _ => whole(part),
    };
    match expr {
        Expr::Number(own) | Expr::Threshold(_, own) => figure(of, own.value),
        Expr::Fact(fact) => schema.facts[*fact].short().replace('_', " "),
        Expr::Defined(definition) => format!("“{}”", definition.name.replace('_', " ")),
        Expr::Negative(inner) => format!("-{}", operand(inner)),
        Expr::Sum(terms) => {
            let term = |(index, term): (usize, &Expr)| match term {
                _ if index == 0 => operand(term),
                Expr::Negative(inner) => format!(" - {}", operand(inner)),
                _ => format!(" + {}", operand(term)),
            };
            terms.iter().enumerate().map(term).collect()
        }
        Expr::Product(factors) => {
            let factor = |own: &Expr| match own.literal() {
                Some(literal) => literal.text.clone(),
                None => operand(own),
            };
            let text = Vec::from_iter(factors.iter().map(factor)).join(" × ");
            text.replace("% × ", "% of ")
        }
        Expr::Extreme(keeps, parts) => extreme(*keeps, parts.iter().map(whole).collect()),
        Expr::Round(rounding, parts) => {
            let inner = match &parts[0] {
                sum @ Expr::Sum(_) => amount(schema, of, sum),
                other => whole(other),
            };
            rounded(&inner, *rounding, &whole(&parts[1]))
        }
    }
}

fn extreme(keeps: Ordering, parts: Vec<String>) -> String {
    let enclosed = |part: String| match part.contains(',') || part.starts_with("the ") {
        true => format!("({part})"),
        false => part,
    };
    let parts = Vec::from_iter(parts.into_iter().map(enclosed));
    let word = if keeps.is_lt() { "lesser" } else { "greater" };
    format!("the {word} of {}", listed(&parts, "and"))
}

/// Without a rounding to the cent of what is in whole cents anyway. `None` for a plain number.
fn linear(schema: &Schema, expr: &Expr) -> Option<Linear> {
    let zero = Expr::Number(Literal::parse("0").ok()?);
    let is_plain = |part: &&Expr| !matches!(part, Expr::Defined(_) | Expr::Extreme(..));
    if !expr.expressions().iter().all(is_plain) {
        return None;
    }
    let node = comparison(schema, expr, Relation::AtLeast, &zero).ok()?;
    let sum = node.inequalities().first()?.sum.clone();
    let is_whole = |own: &Linear| {
        own.rounded.is_empty()
            && own.constant.0 % Amount::CENT.0 == 0
            && own.terms.iter().all(|term| term.coefficient.is_whole())
    };
    match &sum.rounded[..] {
        [part] if part.step == Amount::CENT && is_whole(&part.inner) => {
            let rest = Linear {
                rounded: Vec::new(),
                ..sum.clone()
            };
            rest.plus(&part.inner.times(part.coefficient)?)
        }
        _ => Some(sum),
    }
}

/// The condition as one bound on `subject`, if it is one.
pub fn line(schema: &Schema, subject: &Fact, condition: &Condition) -> Option<(Relation, String)> {
    let (parts, is_all) = match condition {
        Condition::Compare(own) => {
            let is_bound = own.left == Expr::Fact(subject.id)
                && own.relation.mirrored().is_some()
                && !own.right.facts().contains(&subject.id);
            return is_bound.then(|| (own.relation, amount(schema, subject, &own.right)));
        }
        Condition::And(parts) => (parts, true),
        Condition::Or(parts) => (parts, false),
        Condition::Is { .. } | Condition::Not(_) => return None,
    };
    let lines = parts.iter().map(|part| line(schema, subject, part));
    let (relations, texts): (Vec<_>, Vec<_>) =
        lines.collect::<Option<Vec<_>>>()?.into_iter().unzip();
    let first = *relations
        .first()
        .filter(|first| relations.iter().all(|own| own == *first))?;
    let is_floor = matches!(first, Relation::Greater | Relation::AtLeast);
    let keeps = match is_floor == is_all {
        true => Ordering::Greater,
        false => Ordering::Less,
    };
    Some((first, extreme(keeps, texts)))
}

pub fn all_of(schema: &Schema, parts: &[Condition]) -> String {
    match parts {
        [only] => condition(schema, only),
        _ => joined(schema, parts, " and "),
    }
}

fn joined(schema: &Schema, parts: &[Condition], by: &str) -> String {
    let enclosed = |part: &Condition| match part {
        Condition::And(_) | Condition::Or(_) => format!("({})", condition(schema, part)),
        _ => condition(schema, part),
    };
    Vec::from_iter(parts.iter().map(enclosed)).join(by)
}

fn condition(schema: &Schema, own: &Condition) -> String {
    match own {
        Condition::Is { .. } => Printer::new(schema, Style::Prose).condition(own),
        Condition::Compare(own) => {
            width(schema, &own.node).unwrap_or_else(|| compared(schema, own))
        }
        Condition::And(parts) => joined(schema, parts, " and "),
        Condition::Or(parts) => joined(schema, parts, " or "),
        Condition::Not(inner) => format!("not ({})", condition(schema, inner)),
    }
}

fn compared(schema: &Schema, own: &Comparison) -> String {
    let mut read = own.left.reads(schema);
    if read.is_empty() {
        read = own.right.reads(schema);
    }
    let Some(of) = schema.within(read).find(|fact| fact.is_number()) else {
        return Printer::new(schema, Style::Prose).comparison(own);
    };
    let [left, right] = [&own.left, &own.right].map(|side| amount(schema, of, side));
    match (own.relation, own.right.literal()) {
        (Relation::Greater, Some(_)) => format!("{left} over {right}"),
        (Relation::AtLeast, Some(_)) => format!("{left} {right} or more"),
        (Relation::AtMost, Some(limit)) if limit.value > Amount::ZERO => {
            format!("{left} up to {right}")
        }
        (Relation::Less, Some(_)) => format!("{left} under {right}"),
        (other, _) => format!("{left} is {} {right}", relation(other)),
    }
}

/// If the node only asks for a wide quote: how wide, and whether exactly that is too narrow.
fn spread(schema: &Schema, node: &Node) -> Option<(String, bool)> {
    let (Node::Inequality(test), Some((bid, offer))) = (node, schema.market()) else {
        return None;
    };
    let bound = test.bound_on(offer).filter(|bound| bound.is_lower)?;
    let less_bid = Linear::new([(bid, Amount::whole(-1))], Amount::ZERO);
    let gap = bound.formula.plus(&less_bid)?;
    let text = match (&gap.terms[..], gap.constant.cmp(&Amount::ZERO)) {
        _ if !gap.rounded.is_empty() => return None,
        ([], Ordering::Greater) => dollars(gap.constant),
        ([term], Ordering::Equal) if term.fact == bid.id && term.coefficient > Amount::ZERO => {
            let times = term.coefficient.to_decimal().normalize();
            format!("{times} × {}", bid.short())
        }
        _ => return None,
    };
    Some((text, bound.strict))
}

/// "$5.00 or more", "over 2 × bid".
pub fn how_wide(schema: &Schema, node: &Node) -> Option<String> {
    spread(schema, node).map(|(gap, strict)| match strict {
        true => format!("over {gap}"),
        false => format!("{gap} or more"),
    })
}

fn width(schema: &Schema, node: &Node) -> Option<String> {
    spread(schema, node).map(|(gap, strict)| match strict {
        true => format!("quote over {gap} wide"),
        false => format!("quote {gap} wide or more"),
    })
}
