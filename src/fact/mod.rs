//! Values (money, dates, choices), the declarations of facts, and an order as a set of facts.

mod amount;
mod day;
mod declaration;
mod declared;
mod market;
mod moment;
mod number_text;
mod order;
mod packed_text;
mod schema;
mod series;
mod sets;
mod time_text;
mod zones;

pub use amount::{Amount, DecimalMark, gcd};
pub use day::Day;
pub use declaration::{ClockRule, Declaration, Kind, Zero};
pub use declared::{Fact, FactId, Value};
pub use market::{Market, Side, Through};
pub use moment::{Instant, Moment};
pub use number_text::{
    Evidence, Scale, evidence, is_plain_number, read_number, read_scaled, without_zero_decimals,
};
pub use order::Order;
pub use packed_text::PackedText;
pub use schema::Schema;
pub use series::{Series, SeriesKey, class, is_call, right, spells_a_right};
pub use sets::{FactSet, ValueSet};
pub use time_text::{DateOrder, Written, ZONE_NAMES, parse_clock};
pub use zones::{NEW_YORK, Zones, is_out_of_season, zone_named};
