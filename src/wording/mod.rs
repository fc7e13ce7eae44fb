//! Every notice in words: one file and one exhaustive match for each family.

mod batch;
pub mod causes;
mod closing;
mod decision;
mod filing;
mod formula;
pub mod line;
mod orders;
pub mod periods;
mod reading;
mod ruleset;
mod survey;
mod terms;
mod text;
mod unshared;
mod verdict;

pub use closing::{closing, closing_of_many};
pub use decision::by_basis;
pub use formula::{Form, formula};
pub use orders::{Subject, an_order, an_order_of, where_};
pub use terms::{Terms, facts, rules};

pub use unshared::is_switched_off;
pub use verdict::under;
