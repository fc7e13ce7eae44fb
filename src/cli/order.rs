//! An order's facts as flags.

use std::path::{Path, PathBuf};

use clap::Args;

use super::reading;
use crate::api::{Moment, OrderBuilder, Purpose, Rulebook};
use crate::error::Result;
use crate::markup::name_and_value;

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
    /// The option's symbol, which gives its class, right and strike
    #[arg(long, allow_hyphen_values = true)]
    symbol: Option<String>,
    /// Dated facts by class or member, such as size limits
    #[arg(long, value_name = "FILE")]
    reference: Option<PathBuf>,
    /// A layout file for the reference facts
    #[arg(long, value_name = "FILE", requires = "reference")]
    reference_layout: Option<String>,
    /// The member that sent it, as any reference file names it
    #[arg(long)]
    member: Option<String>,
    /// Any fact, such as iso=true; may be repeated. `rulebook facts` lists them
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
}

impl OrderFlags {
    pub fn files(&self) -> Vec<&Path> {
        let layout = self.reference_layout.iter().map(Path::new);
        layout.chain(self.reference.as_deref()).collect()
    }

    pub fn order(
        &self,
        rulebook: &Rulebook,
        exchange: Option<&str>,
        moment: Option<Moment>,
    ) -> Result<OrderBuilder> {
        let mut order = set_facts(rulebook, &self.set)?;
        let flags = [
            ("side", &self.side),
            ("type", &self.kind),
            ("price", &self.price),
            ("quantity", &self.quantity),
            ("nbb", &self.nbb),
            ("nbo", &self.nbo),
        ];
        for (name, text) in flags {
            let given = order
                .set(name, text.as_deref().unwrap_or_default())
                .checked();
            order = given.map_err(|error| error.at(format!("--{name}")))?;
        }
        if let Some(symbol) = &self.symbol {
            let given = order.symbol(symbol).checked();
            order = given.map_err(|error| error.at("--symbol"))?;
        }
        if let Some(member) = &self.member {
            order = order.member(member);
        }
        if let Some(path) = &self.reference {
            let file = reading::open(path, self.reference_layout.as_deref(), Purpose::Reference)?;
            order = order.reference(file, exchange);
        }
        Ok(moment.into_iter().fold(order, OrderBuilder::at))
    }
}

pub fn set_facts(rulebook: &Rulebook, settings: &[String]) -> Result<OrderBuilder> {
    let mut order = rulebook.order();
    for (name, value) in pairs("--set", settings)? {
        order = order.set(&name, &value);
    }
    order.checked().map_err(|error| error.at("--set"))
}

/// Splits each `NAME=VALUE` given to `flag`.
pub fn pairs(flag: &str, settings: &[String]) -> Result<Vec<(String, String)>> {
    let pair = |setting: &String| name_and_value(setting).map_err(|error| error.at(flag));
    settings.iter().map(pair).collect()
}

pub fn moment(date: Option<&str>) -> Result<Option<Moment>> {
    date.map(Moment::or_today)
        .transpose()
        .map_err(|error| error.at("--date"))
}

pub fn exchange<'a>(rulebook: &'a Rulebook, name: &str) -> Result<&'a str> {
    rulebook
        .exchange(name)
        .map_err(|error| error.at("--exchange"))
}
