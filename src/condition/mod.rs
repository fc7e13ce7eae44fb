//! The condition language: parsed and type-checked into a [`Condition`], then lowered to the [`Node`] that is
//! evaluated, analysed and printed as SQL.

mod lexer;
mod lower;
mod node;
mod parse;
mod print;
mod syntax;

pub use node::{Flat, Inequality, Node, Truth};
pub use parse::Scope;
pub use print::{Printer, Style};
pub use syntax::{Comparison, Condition, Expr, Literal, Relation};
