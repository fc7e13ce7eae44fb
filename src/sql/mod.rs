//! The compiled rules as one SELECT, for an engine that already holds the orders.

mod arithmetic;
mod caveats;
mod dialect;
mod facts;
mod filter;
mod finding;
mod logic;
mod query;
mod response;
mod row;
mod ruling;

mod series;
mod stages;
mod table;
mod time;
mod trial;

pub use dialect::Dialect;
pub use query::Query;
