use std::ops::Bound;
use std::path::PathBuf;

use clap::Args;

use super::destination::Destination;
use super::order::{self, OrderFlags};
use super::{Format, Global, Status, tell};
use crate::api::Moment;
use crate::error::Result;

/// Tell one order's history, or put it to every exchange on one day
#[derive(Args)]
#[command(after_help = "\
Examples:
  rulebook compare --side buy --price 0.20 --nbo 0.10 -o history.docx
  rulebook compare --side sell --price 0.10 --nbb 0.25 --on 2020-01-02")]
pub struct Compare {
    /// Only this exchange, or these, with commas between them
    #[arg(long)]
    exchange: Option<String>,
    /// The first day of the history
    #[arg(long, value_name = "DATE")]
    since: Option<String>,
    /// The last day of the history
    #[arg(long, value_name = "DATE")]
    until: Option<String>,
    /// Each exchange on one day, or at one time
    #[arg(long, value_name = "DATE|today", conflicts_with_all = ["since", "until", "date"])]
    on: Option<String>,
    /// The order's time, which sets the trading phase on every day. It picks no version
    #[arg(long)]
    date: Option<String>,
    /// Add a draft file to the table; may be repeated
    #[arg(long, value_name = "PATH")]
    ruleset: Vec<String>,
    /// Write to a file, in the format that its name ends in
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    order: OrderFlags,
}

impl Compare {
    pub fn run(&self, global: &Global) -> Result<Status> {
        let rulebook = global.rulebook(&self.ruleset)?;
        global.versions(&rulebook, &self.ruleset)?;
        let on = moment("--on", &self.on)?;
        let since = moment("--since", &self.since)?.or(on);
        let until = moment("--until", &self.until)?.or(on);
        let exchange = self.exchange.as_deref();
        let only = exchange.filter(|name| rulebook.exchange(name).is_ok());
        let moment = order::moment(self.date.as_deref())?.or(on);
        let order = self.order.order(&rulebook, only, moment)?.build()?;
        let format = global.format_for(self.output.as_deref(), Format::TABLES)?;
        // Programs read the CSV of a call with none of the later options, so that stays the table of versions.
        let is_plain = (since, until, &self.output) == (None, None, &None);
        let report = if is_plain {
            rulebook
                .explanations(&order, exchange, global.basis)?
                .report()
                .clone()
        } else {
            let days = [since, until]
                .map(|end| end.map_or(Bound::Unbounded, |own| Bound::Included(own.date())));
            rulebook
                .periods(
                    &order,
                    exchange.as_slice(),
                    (days[0], days[1]),
                    global.basis,
                )?
                .report()
                .clone()
        };
        let destination = Destination::at(self.output.as_deref(), &self.order.files(), &rulebook)?;
        format.write(&global.shown(&report), destination)?;
        if format == Format::Csv && is_plain {
            tell(
                "This CSV has a row for each version. -o FILE.csv gives the periods, with the system's outcomes and the days in doubt.\n",
            );
        }
        if self.date.is_some() && moment.is_some_and(|own| own.instant().is_none()) {
            tell("--date picks no day here. --on DATE gives each exchange on one day.\n");
        }
        Ok(Status::Done)
    }
}

fn moment(flag: &str, text: &Option<String>) -> Result<Option<Moment>> {
    let moment = text.as_deref().map(Moment::or_today).transpose();
    moment.map_err(|error| error.at(flag))
}
