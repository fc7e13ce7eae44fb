use std::path::PathBuf;

use clap::Args;

use super::{Format, Global, Status, order, tell};
use crate::api::Rules;
use crate::error::{Error, Result};

/// Set versions or exchanges side by side, with where each draws its lines
#[derive(Args)]
#[command(after_help = "\
Examples:
  rulebook survey
  rulebook survey EXCHANGE OTHER --date 2020-01-02 -o survey.docx")]
pub struct Survey {
    /// Exchanges, ids, EXCHANGE@DATE or drafts' paths. Without any, every exchange
    #[arg(value_name = "VERSION|EXCHANGE")]
    names: Vec<String>,
    /// The day on which each exchange is taken. Without it, its latest version
    #[arg(long)]
    date: Option<String>,
    /// Write to a file, in the format that its name ends in
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Survey {
    pub fn run(&self, global: &Global) -> Result<Status> {
        let rulebook = global.rulebook(&self.names)?;
        let moment = order::moment(self.date.as_deref())?;
        let standing = |exchange: &str| match moment {
            Some(_) => rulebook.version_for(None, Some(exchange), moment, global.basis),
            None => rulebook.latest(exchange, global.basis),
        };
        let named = self
            .names
            .iter()
            .map(|name| rulebook.rules(name, global.basis));
        let named = named.collect::<Result<Vec<_>>>()?;
        if moment.is_some()
            && !named.is_empty()
            && named.iter().all(|own| matches!(own, Rules::Version(_)))
        {
            let error =
                Error::new("a date picks an exchange's version, and only versions are named");
            return Err(error
                .with_help("name an exchange, or leave the date out")
                .at("--date"));
        }
        let mut versions = Vec::new();
        for (name, rules) in self.names.iter().zip(named) {
            versions.push(match rules {
                Rules::Version(version) => version,
                _ => standing(name)?,
            });
        }
        if self.names.is_empty() {
            for exchange in rulebook.exchanges(None)?.iter() {
                match standing(&exchange.name) {
                    Ok(version) => versions.push(version),
                    Err(error) => tell(&format!(
                        "{} is left out: {}\n",
                        exchange.name,
                        error.message()
                    )),
                }
            }
        }
        global.write(
            rulebook.survey(&versions)?.report(),
            self.output.as_deref(),
            Format::TABLES,
            &rulebook,
        )
    }
}
