use std::path::PathBuf;

use clap::Args;

use super::destination::Destination;
use super::order::{self, OrderFlags};
use super::{Format, Global, Status};
use crate::error::Result;

/// Decide one order, and explain the decision
#[derive(Args)]
#[command(after_help = "\
Examples:
  rulebook check --exchange EXCHANGE --date 2019-07-01 --side sell --price 0.10 --nbb 0.25
  rulebook check --ruleset draft.yaml --side buy --price 6 --nbo 4 --set iso=true
  rulebook check --ruleset VERSION --side buy --price 6 --nbo 4 --order-id A17 -o record.docx")]
pub struct Check {
    /// The exchange, by name, alias or MIC code
    #[arg(long, required_unless_present = "ruleset")]
    exchange: Option<String>,
    /// A date or a timestamp. The day is New York's, and so is a time that names no zone
    #[arg(long, required_unless_present = "ruleset")]
    date: Option<String>,
    /// Use this version, whatever the date: an id, EXCHANGE@DATE or a draft's path
    #[arg(long, value_name = "VERSION")]
    ruleset: Option<String>,
    /// Write the decision's record to this file: .docx, .html, .md, .json or .txt
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The order's id, for the record
    #[arg(long, value_name = "ID", requires = "output")]
    order_id: Option<String>,
    #[command(flatten)]
    order: OrderFlags,
}

impl Check {
    pub fn run(&self, global: &Global) -> Result<Status> {
        let rulebook = global.rulebook(&self.ruleset)?;
        let named = global.versions(&rulebook, self.ruleset.as_slice())?;
        let exchange = self.exchange.as_deref();
        let moment = order::moment(self.date.as_deref())?;
        let version = rulebook.version_for(named.first(), exchange, moment, global.basis)?;
        let mut order = self
            .order
            .order(&rulebook, Some(version.exchange()), version.moment())?;
        let Some(path) = self.output.as_deref() else {
            return global.print(&version.explain(&order.build()?)?, Format::DOCUMENTS);
        };
        let format = global.format_for(Some(path), Format::DOCUMENTS)?;
        if let Some(id) = &self.order_id {
            order = order.id(id);
        }
        if let Some(date) = &self.date {
            order = order.at_text(date);
        }
        let record = version.record(&order.build()?)?;
        let destination = Destination::at(Some(path), &self.order.files(), &rulebook)?;
        format.write(&global.shown(&record), destination)?;
        Ok(Status::Done)
    }
}
