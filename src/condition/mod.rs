//! The condition language: parsed and type-checked into a [`Condition`], then lowered to the [`Node`] that is
//! evaluated, analysed and printed as SQL.

mod advice;
mod inequality;
mod lexer;
mod linear;
mod lower;
mod money;
mod node;
mod parse;
mod percent_slip;
mod print;
mod reword;
mod rewrite;
mod syntax;
mod truth;
mod value;
mod workings;

pub use inequality::{Bound, Flat, Inequality};
pub use lexer::names_in;
pub use linear::{Linear, Rounded, Rounding};
pub use lower::comparison;
pub use node::Node;
pub use parse::Scope;
pub use percent_slip::PercentSlip;
pub use print::{Printer, Style};
pub use syntax::{Comparison, Condition, Definition, Expr, Literal, Relation, Row};
pub use truth::Truth;
