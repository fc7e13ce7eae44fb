//! Sets of orders, and exact searches among them.

mod budget;
mod cube;
mod domain;
mod example;
mod extent;
mod integer;
mod phrase;
mod quotients;
mod region;
mod space;
mod witness;

pub use cube::{Cube, keep_needed};
pub use domain::Domain;
pub use extent::Range;
pub use region::Region;
pub use space::Space;
