use clap::{Args, ValueEnum};

use super::{Status, print};
use crate::api::{Layout, Rulebook};
use crate::error::Result;

/// Print the JSON Schema of a ruleset or a layout, so that an editor can complete and check one
#[derive(Args)]
#[command(after_help = "\
Example:
  rulebook schema > ruleset.schema.json
Then begin a ruleset with:  # yaml-language-server: $schema=ruleset.schema.json")]
pub struct Schema {
    /// The kind of file
    #[arg(default_value = "ruleset")]
    kind: Described,
}

#[derive(Clone, Copy, ValueEnum)]
enum Described {
    Ruleset,
    Layout,
}

impl Schema {
    pub fn run(&self) -> Result<Status> {
        print(match self.kind {
            Described::Ruleset => Rulebook::schema(),
            Described::Layout => Layout::schema(),
        })
    }
}
