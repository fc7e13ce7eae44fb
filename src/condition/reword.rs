//! An inequality as a comparison that a person would write.

use super::{Comparison, Condition, Expr, Inequality, Linear, Literal, Node, Relation, Rounding};
use crate::fact::{Amount, Fact, Schema};

/// A coefficient, and what it multiplies. The constant multiplies nothing.
type Addend = (Amount, Option<Expr>);

impl Node {
    /// Conditions over facts and figures alone, which must all hold.
    pub fn conditions(&self, schema: &Schema) -> Vec<Condition> {
        let conditions = |node: &Self| node.conditions(schema);
        let whole = |node: &Self| Condition::all_of(conditions(node));
        match self {
            Self::All(parts) => parts.iter().flat_map(conditions).collect(),
            Self::Any(parts) => vec![Condition::Or(parts.iter().map(whole).collect())],
            Self::Inequality(inequality) => Vec::from_iter(inequality.worded(schema, false)),
            Self::Choice { fact, allowed } => {
                let choice = |fact: &Fact| match allowed.meets(fact.number_bit) {
                    true => Condition::is(fact, fact.mask.except(*allowed), true),
                    false => Condition::is(fact, *allowed, false),
                };
                schema.within(*fact).map(choice).collect()
            }
            Self::Branch(parts) => {
                let [test, then, otherwise] = parts.as_ref().clone();
                Self::any([otherwise.and_not(&test), Self::all([test, then])]).conditions(schema)
            }
        }
    }
}

impl Inequality {
    /// With its first fact alone on the left. If it `is_equality`, its opposite holds too.
    pub fn worded(&self, schema: &Schema, is_equality: bool) -> Option<Condition> {
        let solved = || self.solved_for_subject(schema, is_equality);
        let (left, relation, right) = self.as_multiple(schema).or_else(solved)?;
        Some(Condition::Compare(Box::new(Comparison {
            left,
            relation,
            right,
            node: Node::Inequality(self.clone()),
        })))
    }

    /// A sum is a multiple of a step when rounding it down takes nothing off.
    fn as_multiple(&self, schema: &Schema) -> Option<(Expr, Relation, Expr)> {
        let (relation, shortfall) = match self.strict {
            true => (Relation::NotMultiple, self.sum.negated()),
            false => (Relation::Multiple, self.sum.clone()),
        };
        let part = shortfall.rounded.iter().find(|part| {
            let rounded = part.inner.rounded_to(Rounding::Down, part.step);
            rounded.and_then(|rounded| rounded.plus(&part.inner.negated()))
                == Some(shortfall.clone())
        })?;
        let step = number(part.step, places(schema, &part.inner));
        Some((expression(schema, &part.inner), relation, step))
    }

    fn solved_for_subject(
        &self,
        schema: &Schema,
        is_equality: bool,
    ) -> Option<(Expr, Relation, Expr)> {
        let mut addends = addends(schema, &self.sum);
        // The offer is measured against the bid, as a price is against either.
        if let [first, second, ..] = &self.sum.terms[..]
            && let Some((bid, offer)) = schema.market()
            && (first.fact, second.fact) == (bid.id, offer.id)
        {
            addends.swap(0, 1);
        }
        let lead = addends.first()?.0;
        let relation = match (lead > Amount::ZERO, self.strict) {
            (_, false) if is_equality => Relation::Equal,
            (true, true) => Relation::Greater,
            (true, false) => Relation::AtLeast,
            (false, true) => Relation::Less,
            (false, false) => Relation::AtMost,
        };
        // Divide through by the subject's coefficient where that is exact, and else by its sign.
        let sign = Amount::whole(lead.0.signum());
        let is_exact = addends.iter().all(|own| own.0.checked_div(lead).is_some());
        for (amount, _) in &mut addends {
            *amount = amount.checked_div(if is_exact { lead } else { sign })?;
        }
        let mut right = addends.split_off(1);
        for (amount, _) in &mut right {
            amount.0 = -amount.0;
        }
        let places = match addends[0].1 {
            Some(Expr::Fact(subject)) => schema.facts[subject].places(),
            _ => places(schema, &self.sum),
        };
        Some((sum(addends, places), relation, sum(right, places)))
    }
}

fn places(schema: &Schema, sum: &Linear) -> usize {
    let facts = schema.within(sum.number_bits());
    facts.map(|fact| fact.places()).max().unwrap_or(0)
}

fn expression(schema: &Schema, linear: &Linear) -> Expr {
    sum(addends(schema, linear), places(schema, linear))
}

fn addends(schema: &Schema, sum: &Linear) -> Vec<Addend> {
    let terms = sum.terms.iter();
    let terms = terms.map(|term| (term.coefficient, Some(Expr::Fact(term.fact))));
    let rounded = sum.rounded.iter().map(|part| {
        let step = number(part.step, places(schema, &part.inner));
        let parts = Box::new([expression(schema, &part.inner), step]);
        (part.coefficient, Some(Expr::Round(part.rounding, parts)))
    });
    terms.chain(rounded).chain([(sum.constant, None)]).collect()
}

/// What is subtracted comes last.
fn sum(mut addends: Vec<Addend>, places: usize) -> Expr {
    addends.retain(|(amount, _)| *amount != Amount::ZERO);
    addends.sort_by_key(|(amount, _)| *amount < Amount::ZERO);
    let mut terms: Vec<Expr> = addends.into_iter().map(|one| term(one, places)).collect();
    match terms.len() {
        0 => number(Amount::ZERO, 0),
        1 => terms.swap_remove(0),
        _ => Expr::Sum(terms),
    }
}

fn term((amount, expr): Addend, places: usize) -> Expr {
    match expr {
        _ if amount < Amount::ZERO => {
            Expr::Negative(Box::new(term((Amount(-amount.0), expr), places)))
        }
        Some(expr) if amount == Amount::ONE => expr,
        Some(expr) => Expr::Product(vec![number(amount, 0), expr]),
        None => number(amount, places),
    }
}

fn number(value: Amount, places: usize) -> Expr {
    Expr::Number(Literal {
        value,
        text: value.text(places),
    })
}
