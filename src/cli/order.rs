//! An order's facts as flags.

use clap::Args;

use crate::error::{Error, Result, quoted};
use crate::fact::{Moment, Order, Schema};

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
    let split = |setting: &String| {
        setting.split_once('=').map(|(name, value)| (name.trim().to_owned(), value.to_owned()))
    };
    settings
        .iter()
        .map(|setting| {
            split(setting).ok_or_else(|| {
                Error::new(format!("{} has no `=`", quoted(setting)))
                    .with_help("write NAME=VALUE")
                    .at(flag)
            })
        })
        .collect()
}

pub fn moment(date: Option<&String>) -> Result<Option<Moment>> {
    date.map(|text| Moment::parse(text).map_err(|error| error.at("--date"))).transpose()
}
