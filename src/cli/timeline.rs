use clap::Args;

use super::{Format, Global, Status};
use crate::error::Result;

/// List the versions, how sure their dates are, and what is not modelled
#[derive(Args)]
pub struct Timeline {
    /// Only this exchange
    exchange: Option<String>,
}

impl Timeline {
    pub fn run(&self, global: &Global) -> Result<Status> {
        let exchanges = global.rulebook([])?.exchanges(self.exchange.as_deref())?;
        global.print(exchanges.report(), Format::TABLES)
    }
}
