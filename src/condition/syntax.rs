//! A condition as it was written, with its names resolved.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{Node, Rounding};
use crate::error::{Error, Result, quoted};
use crate::fact::{Amount, Fact, FactId, ValueSet};
use crate::limits::{self, EXPANDED_TERMS};

#[derive(Debug, Clone, PartialEq)]
pub enum Condition {
    /// `FACT is VALUE`, `FACT is not VALUE` or `FACT in [..]`. `listed` has the bits of the values written.
    Is {
        fact: FactId,
        listed: ValueSet,
        negated: bool,
        node: Node,
    },
    Compare(Box<Comparison>),
    And(Vec<Condition>),
    Or(Vec<Condition>),
    Not(Box<Condition>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Comparison {
    pub left: Expr,
    pub relation: Relation,
    pub right: Expr,
    pub node: Node,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
    Multiple,
    NotMultiple,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Expr {
    Number(Literal),
    Threshold(String, Literal),
    Fact(FactId),
    Negative(Box<Expr>),
    /// A term that is subtracted is a `Negative`.
    Sum(Vec<Expr>),
    Product(Vec<Expr>),
    /// `min` keeps the lesser, `max` the greater.
    Extreme(Ordering, Vec<Expr>),
    /// What is rounded, and the step.
    Round(Rounding, Box<[Expr; 2]>),
    Defined(Arc<Definition>),
}

/// A named expression, or a table of them. The first row that holds gives the value, and the last always does.
#[derive(Debug, Clone, PartialEq)]
pub struct Definition {
    pub name: String,
    pub rows: Vec<Row>,
    /// How many numbers and facts it has, with the definitions in it written out.
    pub terms: usize,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Row {
    pub when: Vec<Condition>,
    /// All of `when`.
    pub test: Node,
    pub value: Expr,
}

/// A number with the text that it was written in, so that `50%` prints as `50%`.
#[derive(Debug, Clone, PartialEq)]
pub struct Literal {
    pub value: Amount,
    pub text: String,
}

impl Literal {
    pub fn parse(text: &str) -> Result<Self> {
        let text = text.trim();
        let percent = text.strip_suffix('%');
        let mut value = Amount::parse(percent.unwrap_or(text))?;
        if percent.is_some() {
            let too_fine =
                || Error::new(format!("{} has more than 6 decimal places", quoted(text)));
            value = value.checked_mul(Amount::CENT).ok_or_else(too_fine)?;
        }
        let text = text.replace('$', "");
        Ok(Self { value, text })
    }
}

impl Comparison {
    pub(super) fn sides(&self) -> [&Expr; 2] {
        [&self.left, &self.right]
    }
}

impl Relation {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Equal => "=",
            Self::AtLeast => ">=",
            Self::Greater => ">",
            Self::Multiple => "is a multiple of",
            Self::NotMultiple => "is not a multiple of",
        }
    }

    /// Completes "the price is ...".
    pub fn words(self) -> &'static str {
        match self {
            Self::Less => "below",
            Self::AtMost => "at most",
            Self::Equal => "exactly",
            Self::AtLeast => "at least",
            Self::Greater => "above",
            Self::Multiple => "a multiple of",
            Self::NotMultiple => "not a multiple of",
        }
    }

    /// The same with its sides swapped. Only an inequality has one.
    pub fn mirrored(self) -> Option<Self> {
        match self {
            Self::Less => Some(Self::Greater),
            Self::AtMost => Some(Self::AtLeast),
            Self::AtLeast => Some(Self::AtMost),
            Self::Greater => Some(Self::Less),
            Self::Equal | Self::Multiple | Self::NotMultiple => None,
        }
    }
}

impl Condition {
    pub fn is(fact: &Fact, listed: ValueSet, negated: bool) -> Self {
        let others = fact.mask.except(listed);
        Self::Is {
            fact: fact.id,
            listed,
            negated,
            node: Node::choice(fact.mask, if negated { others } else { listed }),
        }
    }

    pub fn node(&self) -> Node {
        match self {
            Self::Is { node, .. } => node.clone(),
            Self::Compare(comparison) => comparison.node.clone(),
            Self::And(parts) => Node::all(parts.iter().map(Self::node)),
            Self::Or(parts) => Node::any(parts.iter().map(Self::node)),
            Self::Not(inner) => inner.node().negated(),
        }
    }

    pub fn comparisons(&self) -> Vec<&Comparison> {
        match self {
            Self::Is { .. } => Vec::new(),
            Self::Compare(comparison) => vec![comparison],
            Self::And(parts) | Self::Or(parts) => {
                parts.iter().flat_map(Self::comparisons).collect()
            }
            Self::Not(inner) => inner.comparisons(),
        }
    }

    /// Visits the comparisons, leaving out alternatives that the values `bits` rule out.
    pub fn each_comparison_for<'a>(
        &'a self,
        bits: ValueSet,
        visit: &mut impl FnMut(&'a Comparison),
    ) {
        match self {
            Self::Is { .. } => {}
            Self::Compare(comparison) => visit(comparison),
            Self::Not(inner) => inner.each_comparison_for(bits, visit),
            Self::And(parts) | Self::Or(parts) => {
                for part in parts {
                    if matches!(self, Self::And(_)) || part.node().given(bits) != Node::FALSE {
                        part.each_comparison_for(bits, visit);
                    }
                }
            }
        }
    }

    /// Every expression in it, at any depth.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let sides = self.comparisons().into_iter().flat_map(Comparison::sides);
        sides.flat_map(Expr::expressions)
    }
}

impl Definition {
    pub fn new(name: &str, rows: Vec<Row>) -> Result<Self> {
        let mut terms = 0;
        for row in &rows {
            let tests = row.when.iter().flat_map(Condition::comparisons);
            let sides = tests.flat_map(Comparison::sides);
            terms += row.value.terms() + sides.map(Expr::terms).sum::<usize>();
        }
        check_terms(terms)?;
        let name = name.to_owned();
        Ok(Self { name, rows, terms })
    }

    /// Where each row is the one that applies.
    pub fn reaches(&self) -> Vec<Node> {
        let mut earlier = Node::FALSE;
        let reach = |row: &Row| {
            let own = row.test.and_not(&earlier);
            earlier = Node::any([earlier.clone(), row.test.clone()]);
            own
        };
        self.rows.iter().map(reach).collect()
    }

    pub fn is_table(&self) -> bool {
        self.rows.len() > 1
    }
}

pub fn check_terms(terms: usize) -> Result<()> {
    let excess = "with its definitions written out, it has more terms";
    limits::check(terms, EXPANDED_TERMS, excess)
}

impl Expr {
    /// The expressions that it is directly made of.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Number(_) | Self::Threshold(..) | Self::Fact(_) | Self::Defined(_) => &[],
            Self::Negative(inner) => std::slice::from_ref(inner),
            Self::Sum(parts) | Self::Product(parts) | Self::Extreme(_, parts) => parts,
            Self::Round(_, parts) => parts.as_slice(),
        }
    }

    /// The expression and every one in it, at any depth.
    pub fn expressions(&self) -> Vec<&Self> {
        let mut all = vec![self];
        all.extend(self.parts().iter().flat_map(Self::expressions));
        for row in self.rows() {
            all.extend(row.when.iter().flat_map(Condition::expressions));
            all.extend(row.value.expressions());
        }
        all
    }

    /// How many numbers and facts it has, with its definitions written out.
    pub fn terms(&self) -> usize {
        match self {
            Self::Defined(definition) => definition.terms,
            _ => self.parts().iter().map(Self::terms).sum::<usize>().max(1),
        }
    }

    /// The facts outside its definitions.
    pub fn facts(&self) -> Vec<FactId> {
        match self {
            Self::Fact(fact) => vec![*fact],
            _ => self.parts().iter().flat_map(Self::facts).collect(),
        }
    }

    pub fn definition(&self) -> Option<&Definition> {
        match self {
            Self::Defined(definition) => Some(definition),
            _ => None,
        }
    }

    /// A definition's rows. Any other expression has none.
    pub(super) fn rows(&self) -> &[Row] {
        self.definition().map_or(&[], |table| &table.rows)
    }

    pub fn literal(&self) -> Option<&Literal> {
        match self {
            Self::Number(literal) | Self::Threshold(_, literal) => Some(literal),
            _ => None,
        }
    }

    /// The name of a threshold or a definition.
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Threshold(name, _) => Some(name),
            Self::Defined(definition) => Some(&definition.name),
            _ => None,
        }
    }
}
