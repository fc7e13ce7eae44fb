use clap::Args;

use super::order::{self, OrderFlags};
use super::{Format, Global, Status};
use crate::error::Result;

/// Decide one order under every version
#[derive(Args)]
#[command(after_help = "Example:\n  rulebook compare --side sell --price 0.10 --nbb 0.25")]
pub struct Compare {
    /// Only this exchange's versions
    #[arg(long)]
    exchange: Option<String>,
    /// The order's time, which sets the trading phase. It picks no version
    #[arg(long)]
    date: Option<String>,
    /// Add a draft file to the table; may be repeated
    #[arg(long, value_name = "PATH")]
    ruleset: Vec<String>,
    #[command(flatten)]
    order: OrderFlags,
}

impl Compare {
    pub fn run(&self, global: &Global) -> Result<Status> {
        let rulebook = global.rulebook(&self.ruleset)?;
        global.versions(&rulebook, &self.ruleset)?;
        let exchange = self.exchange.as_deref();
        let moment = order::moment(self.date.as_deref())?;
        let order = self.order.order(&rulebook, exchange, moment)?.build()?;
        let all = rulebook.explanations(&order, exchange, global.basis)?;
        global.print(all.report(), Format::TABLES)
    }
}
