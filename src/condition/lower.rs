//! Turns a comparison into `and`s and `or`s of linear inequalities.

use std::cmp::Ordering;

use super::syntax::check_terms;
use super::{Definition, Expr, Linear, Node, Relation, Rounding, Row};
use crate::error::{Error, Result};
use crate::fact::{Amount, Schema};
use crate::limits::{self, COMPARISON_PIECES, COMPARISON_ROUNDINGS, COMPARISON_TESTS};

const MINUS_ONE: Amount = Amount::whole(-1);

/// An expression with every `min` and `max` moved outermost.
#[derive(Debug, Clone)]
enum Piecewise {
    Linear(Linear),
    Extreme(Ordering, Vec<Piecewise>),
}

pub fn comparison(schema: &Schema, left: &Expr, relation: Relation, right: &Expr) -> Result<Node> {
    check_terms(left.terms() + right.terms())?;
    let mut lowering = Lowering {
        schema,
        rows: Vec::new(),
        tests: 0,
    };
    lowering.for_each_row(left, relation, right)
}

fn pieces(
    schema: &Schema,
    left: &Piecewise,
    relation: Relation,
    mut right: Piecewise,
) -> Result<Node> {
    if matches!(relation, Relation::Multiple | Relation::NotMultiple) {
        right = left.rounded_to(Rounding::Down, &right)?;
    }
    let excess = left.plus(&right.times(MINUS_ONE)?)?;
    let shortfall = || excess.times(MINUS_ONE);
    let node = match relation {
        Relation::Greater | Relation::NotMultiple => excess.positive(true)?,
        Relation::AtLeast => excess.positive(false)?,
        Relation::Equal => Node::all([excess.positive(false)?, shortfall()?.positive(false)?]),
        Relation::AtMost | Relation::Multiple => shortfall()?.positive(false)?,
        Relation::Less => shortfall()?.positive(true)?,
    };
    // A comparison does not hold for a fact that is a word, such as `off`.
    let are_numbers = schema
        .within(node.reads())
        .map(|fact| Node::choice(fact.mask, fact.unworded()));
    Ok(Node::all(are_numbers.chain([node.clone()])))
}

fn exact<T>(result: Option<T>) -> Result<T> {
    result.ok_or_else(|| {
        Error::new("the arithmetic needs more than 8 decimal places or 10 whole digits")
    })
}

fn check_pieces(count: usize) -> Result<()> {
    let excess = "`min` and `max` give the comparison more cases";
    limits::check(count, COMPARISON_PIECES, excess)
}

struct Lowering<'a> {
    schema: &'a Schema,
    /// The row that is taken of each table, in the case at hand.
    rows: Vec<(&'a Definition, &'a Row)>,
    tests: usize,
}

impl<'a> Lowering<'a> {
    fn for_each_row(
        &mut self,
        left: &'a Expr,
        relation: Relation,
        right: &'a Expr,
    ) -> Result<Node> {
        let Some(table) = self.open_table(left).or_else(|| self.open_table(right)) else {
            let left = self.piecewise(left)?;
            let right = self.piecewise(right)?;
            let node = pieces(self.schema, &left, relation, right)?;
            return self.count(&node).map(|()| node);
        };
        let mut later_rows = Node::FALSE;
        for row in table.rows.iter().rev() {
            self.count(&row.test)?;
            self.rows.push((table, row));
            let then = self.for_each_row(left, relation, right)?;
            self.rows.pop();
            later_rows = Node::branch(row.test.clone(), then, later_rows);
        }
        Ok(later_rows)
    }

    fn count(&mut self, node: &Node) -> Result<()> {
        self.tests += node.size();
        let excess = "over the rows of its tables, the comparison has more tests";
        limits::check(self.tests, COMPARISON_TESTS, excess)
    }

    fn row_of(&self, table: &'a Definition) -> Option<&'a Row> {
        if let [only] = &table.rows[..] {
            return Some(only);
        }
        let taken = self.rows.iter().find(|(own, _)| std::ptr::eq(*own, table));
        taken.map(|(_, row)| *row)
    }

    /// The first table whose row is not chosen yet.
    fn open_table(&self, expr: &'a Expr) -> Option<&'a Definition> {
        let Some(table) = expr.definition() else {
            return expr.parts().iter().find_map(|part| self.open_table(part));
        };
        self.row_of(table)
            .map_or(Some(table), |row| self.open_table(&row.value))
    }

    fn piecewise(&self, expr: &'a Expr) -> Result<Piecewise> {
        let number = |amount| Piecewise::Linear(Linear::number(amount));
        match expr {
            Expr::Number(literal) | Expr::Threshold(_, literal) => Ok(number(literal.value)),
            Expr::Fact(fact) => {
                let term = (&self.schema.facts[*fact], Amount::ONE);
                Ok(Piecewise::Linear(Linear::new([term], Amount::ZERO)))
            }
            Expr::Defined(definition) => {
                let row = self.row_of(definition).unwrap_or(&definition.rows[0]);
                self.piecewise(&row.value)
            }
            Expr::Negative(inner) => self.piecewise(inner)?.times(MINUS_ONE),
            Expr::Sum(terms) => terms.iter().try_fold(number(Amount::ZERO), |sum, term| {
                sum.plus(&self.piecewise(term)?)
            }),
            Expr::Product(factors) => {
                factors.iter().try_fold(number(Amount::ONE), |all, factor| {
                    all.multiplied(&self.piecewise(factor)?)
                })
            }
            Expr::Extreme(keeps, parts) => {
                let parts = parts.iter().map(|part| self.piecewise(part));
                let extreme = Piecewise::Extreme(*keeps, parts.collect::<Result<_>>()?);
                check_pieces(extreme.pieces())?;
                Ok(extreme.as_constant().map_or(extreme, number))
            }
            Expr::Round(rounding, parts) => {
                let [inner, step] = parts.as_ref();
                self.piecewise(inner)?
                    .rounded_to(*rounding, &self.piecewise(step)?)
            }
        }
    }
}

impl Piecewise {
    fn pieces(&self) -> usize {
        match self {
            Self::Linear(_) => 1,
            Self::Extreme(_, parts) => parts.iter().map(Self::pieces).sum(),
        }
    }

    fn as_constant(&self) -> Option<Amount> {
        match self {
            Self::Linear(linear) => linear.as_constant(),
            Self::Extreme(keeps, parts) => {
                let constants: Vec<Amount> =
                    parts.iter().map(Self::as_constant).collect::<Option<_>>()?;
                match keeps {
                    Ordering::Less => constants.into_iter().min(),
                    _ => constants.into_iter().max(),
                }
            }
        }
    }

    /// Applies a function that never falls, or, if it `reverses`, one that never rises.
    fn map(&self, reverses: bool, apply: &impl Fn(&Linear) -> Option<Linear>) -> Result<Self> {
        match self {
            Self::Linear(linear) => exact(apply(linear)).map(Self::Linear),
            Self::Extreme(keeps, parts) => {
                let keeps = if reverses { keeps.reverse() } else { *keeps };
                let parts = parts.iter().map(|part| part.map(reverses, apply));
                Ok(Self::Extreme(keeps, parts.collect::<Result<_>>()?))
            }
        }
    }

    fn times(&self, factor: Amount) -> Result<Self> {
        self.map(factor < Amount::ZERO, &|linear| linear.times(factor))
    }

    fn multiplied(&self, other: &Self) -> Result<Self> {
        match (self.as_constant(), other.as_constant()) {
            (Some(constant), _) => other.times(constant),
            (_, Some(constant)) => self.times(constant),
            _ => Err(Error::new("two facts are multiplied").with_help(
                "multiply a fact by numbers and thresholds only: that keeps `diff` and `lint` exact. \
                 For a product such as an order's value, declare a fact and give it in a column",
            )),
        }
    }

    fn rounded_to(&self, rounding: Rounding, step: &Self) -> Result<Self> {
        let Some(step) = step.as_constant() else {
            let help = "write a number, a threshold, or a table of those under `define`";
            let cause = "a step cannot be a fact, or be worked out from one";
            return Err(Error::new(cause).with_help(help));
        };
        if step <= Amount::ZERO {
            let cause = format!("a step must be above zero, and this one is {step}");
            return Err(Error::new(cause).with_help("for prices in whole cents, the step is 0.01"));
        }
        self.map(false, &|linear| linear.rounded_to(rounding, step))
    }

    fn plus(&self, other: &Self) -> Result<Self> {
        check_pieces(self.pieces() * other.pieces())?;
        match (self, other) {
            (Self::Linear(left), Self::Linear(right)) => exact(left.plus(right)).map(Self::Linear),
            (Self::Extreme(keeps, parts), addend) | (addend, Self::Extreme(keeps, parts)) => {
                let parts = parts.iter().map(|part| part.plus(addend));
                Ok(Self::Extreme(*keeps, parts.collect::<Result<_>>()?))
            }
        }
    }

    /// The least of several is above zero when all are; the greatest, when any is.
    fn positive(&self, strict: bool) -> Result<Node> {
        match self {
            Self::Linear(linear) => {
                check_roundings(linear).map(|()| Node::inequality(linear.clone(), strict))
            }
            Self::Extreme(keeps, parts) => {
                let parts = parts.iter().map(|part| part.positive(strict));
                let parts = parts.collect::<Result<Vec<_>>>()?;
                Ok(match keeps {
                    Ordering::Less => Node::all(parts),
                    _ => Node::any(parts),
                })
            }
        }
    }
}

fn check_roundings(linear: &Linear) -> Result<()> {
    /// Fifteen whole digits, in units of 10^-16. It leaves room in SQL's 38 digits.
    const LARGEST_SUM: i128 = 10_i128.pow(31);
    let fits = |linear: &Linear| {
        let reach = linear.reach(Amount::whole(limits::CONTRACTS));
        reach.is_some_and(|reach| reach < LARGEST_SUM)
    };
    let excess = "the comparison rounds more often";
    limits::check(linear.roundings(), COMPARISON_ROUNDINGS, excess)?;
    for part in &linear.rounded {
        if !fits(linear) || !fits(&part.inner) {
            return Err(Error::new(
                "a comparison that rounds cannot multiply its facts by a million or more",
            ));
        }
        check_roundings(&part.inner)?;
    }
    Ok(())
}
