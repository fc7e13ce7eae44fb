//! A versioned rules engine for options exchange rule filings.
//!
//! A [`Rulebook`] holds the rulesets. Ask it for the [`Version`] in force on a day, and put an [`Order`] to that.
//!
//! ```
//! use rulebook::{Basis, Decimal, Flag, NaiveDate, Outcome, Rulebook};
//!
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let rulebook = Rulebook::built_in()?;
//! let order = rulebook
//!     .order()
//!     .set("side", "buy")
//!     .amount("price", Decimal::new(20, 2))
//!     .set("nbo", "0.10")
//!     .build()?;
//!
//! let may = rulebook.as_of("MIAX", "2019-05-23".parse::<NaiveDate>()?, Basis::Text)?;
//! assert_eq!(may.decide(&order)?.outcome(), Outcome::Reject);
//! assert_eq!(may.decide(&order)?.cites(), ["519(a)(3)(i)"]);
//!
//! let july = rulebook.version("MIAX@2019-07-01", Basis::Text)?;
//! assert_eq!(july.decide(&order)?.outcome(), Outcome::Accept);
//! assert!(july.decide(&order)?.flags().any(|flag| flag == Flag::BasisDiffers));
//!
//! println!("{}", july.explain(&order)?);
//! println!("{}", may.diff(&july)?.json());
//! # Ok(())
//! # }
//! ```
//!
//! | To | Call |
//! |---|---|
//! | Add your own rulesets | [`Rulebook::builder`] |
//! | Decide or explain one order | [`Version::decide`], [`Version::explanation`] |
//! | Compare two versions | [`Version::differences`] |
//! | Read a filing, or have answers quote it | [`Rulebook::filing`], [`RulebookBuilder::filings`] |
//! | Find faults | [`Rulebook::findings`] |
//! | Replay a file, or count a change's impact | [`Rulebook::batch`] |
//! | Set the exchange's responses beside the rules | [`Batch::reconcile`] |
//! | See how a file is read | [`Rulebook::inspect`] |
//! | Run the rules in a database | [`Rulebook::sql`] |
//! | List the versions or the facts | [`Rulebook::exchanges`], [`Rulebook::facts`] |
//!
//! A [`Reported`] value also has the [`Report`] that the command line prints for it.

mod analysis;
mod api;
mod batch;
mod cli;
mod condition;
mod error;
mod evaluate;
mod fact;
mod filing;
#[cfg(fuzzing)]
mod fuzz;
mod history;
mod input;
mod layout;
mod limits;
mod list;
mod markup;
mod notice;
mod render;
mod ruleset;
mod setting;
mod sql;
mod tally;
mod text;
#[cfg(feature = "web")]
mod web;
mod wording;
mod words;
mod yaml;

pub use api::*;
pub use chrono::NaiveDate;
#[doc(hidden)]
pub use cli::run as run_command_line;
#[cfg(fuzzing)]
pub use fuzz::fuzz;
pub use rust_decimal::Decimal;
