//! An order's facts as flags.

use chrono_tz::Tz;
use clap::Args;

use crate::history::{ExchangeId, History};

use crate::error::Result;
use crate::fact::{Moment, Order, Schema};
use crate::words::name_and_value;

#[derive(Args)]
#[command(next_help_heading = "The order")]
pub struct OrderFlags {
    /// buy or sell
    #[arg(long)]
    side: Option<String>,
    /// limit, market, equote or quote; limit if there is a price
    #[arg(long = "type", value_name = "TYPE")]
    kind: Option<String>,
    /// The limit price, in dollars
    #[arg(long, allow_negative_numbers = true)]
    price: Option<String>,
    /// The number of contracts
    #[arg(long, allow_negative_numbers = true)]
    quantity: Option<String>,
    /// The national best bid
    #[arg(long, allow_negative_numbers = true)]
    nbb: Option<String>,
    /// The national best offer
    #[arg(long, allow_negative_numbers = true)]
    nbo: Option<String>,
    /// Any fact, such as iso=true; may be repeated. `rulebook facts` lists them
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
}

impl OrderFlags {
    pub fn order(&self, schema: &Schema) -> Result<Order> {
        let mut order = set_facts(schema, &self.set)?;
        let flags = [
            ("side", &self.side),
            ("type", &self.kind),
            ("price", &self.price),
            ("quantity", &self.quantity),
            ("nbb", &self.nbb),
            ("nbo", &self.nbo),
        ];
        for (name, text) in flags {
            order
                .give(schema, name, text.as_deref().unwrap_or_default())
                .map_err(|error| error.at(format!("--{name}")))?;
        }
        Ok(order)
    }
}

pub fn set_facts(schema: &Schema, settings: &[String]) -> Result<Order> {
    let pairs = pairs("--set", settings)?;
    Order::from_pairs(schema, pairs.iter().map(|(name, value)| (name.as_str(), value.as_str())))
        .map_err(|error| error.at("--set"))
}

/// Splits each `NAME=VALUE` given to `flag`.
pub fn pairs(flag: &str, settings: &[String]) -> Result<Vec<(String, String)>> {
    settings.iter().map(|setting| name_and_value(setting).map_err(|error| error.at(flag))).collect()
}

pub fn moment(date: Option<&String>) -> Result<Option<Moment>> {
    date.map(|text| Moment::parse(text).map_err(|error| error.at("--date"))).transpose()
}

pub fn exchange(history: &History, name: Option<&str>) -> Result<Option<ExchangeId>> {
    name.map(|name| history.exchange(name).map_err(|error| error.at("--exchange"))).transpose()
}

pub fn zone(flag: &str, name: Option<&str>) -> Result<Option<Tz>> {
    name.map(|name| crate::fact::zone_named(name).map_err(|error| error.at(flag))).transpose()
}
