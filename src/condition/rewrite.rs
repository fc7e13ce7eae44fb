//! Conditions made from others, in the same words.

use super::{Comparison, Condition, Definition, Expr, Relation, lower};
use crate::error::Result;
use crate::fact::Schema;

/// For a definition that is to be written out: what stands in its place.
type Inline<'a> = &'a dyn Fn(&Definition) -> Option<Expr>;

impl Expr {
    pub fn inlined(&self, inline: Inline<'_>) -> Self {
        let inlined = |part: &Self| part.inlined(inline);
        let each = |parts: &[Self]| parts.iter().map(inlined).collect();
        match self {
            Self::Number(_) | Self::Threshold(..) | Self::Fact(_) => self.clone(),
            Self::Defined(table) => inline(table).as_ref().map_or_else(|| self.clone(), inlined),
            Self::Negative(inner) => Self::Negative(Box::new(inner.inlined(inline))),
            Self::Sum(parts) => Self::Sum(each(parts)),
            Self::Product(parts) => Self::Product(each(parts)),
            Self::Extreme(keeps, parts) => Self::Extreme(*keeps, each(parts)),
            Self::Round(rounding, parts) => {
                Self::Round(*rounding, Box::new(parts.each_ref().map(inlined)))
            }
        }
    }
}

impl Condition {
    pub fn compare(schema: &Schema, left: Expr, relation: Relation, right: Expr) -> Result<Self> {
        let node = lower::comparison(schema, &left, relation, &right)?;
        Ok(Self::Compare(Box::new(Comparison {
            left,
            relation,
            right,
            node,
        })))
    }

    /// The conditions that it joins with `and`, or else itself.
    pub fn conjuncts(&self) -> Vec<&Self> {
        match self {
            Self::And(parts) => parts.iter().flat_map(Self::conjuncts).collect(),
            _ => vec![self],
        }
    }

    pub fn all_of(parts: Vec<Self>) -> Self {
        match <[Self; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => Self::And(parts),
        }
    }

    pub fn inlined(&self, schema: &Schema, inline: Inline<'_>) -> Result<Self> {
        let inlined = |part: &Self| part.inlined(schema, inline);
        let each = |parts: &[Self]| parts.iter().map(inlined).collect::<Result<_>>();
        match self {
            Self::Is { .. } => Ok(self.clone()),
            Self::Compare(own) => {
                let [left, right] = own.sides().map(|side| side.inlined(inline));
                Self::compare(schema, left, own.relation, right)
            }
            Self::And(parts) => each(parts).map(Self::And),
            Self::Or(parts) => each(parts).map(Self::Or),
            Self::Not(inner) => Ok(Self::Not(Box::new(inner.inlined(schema, inline)?))),
        }
    }
}
