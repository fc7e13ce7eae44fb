use clap::Args;

use super::Status;
use super::destination::Destination;
use crate::error::Result;
use crate::ruleset::Ruleset;

/// Print the JSON Schema of a ruleset file, so that an editor can complete and check one
#[derive(Args)]
#[command(after_help = "\
Example:
  rulebook schema > ruleset.schema.json
Then begin a ruleset with:  # yaml-language-server: $schema=ruleset.schema.json")]
pub struct Schema;

impl Schema {
    pub fn run(&self) -> Result<Status> {
        let generator = schemars::generate::SchemaSettings::draft07().into_generator();
        let schema = generator.into_root_schema_for::<Ruleset>();
        Destination::standard()
            .finish_with(&format!("{:#}\n", schema.as_value()))
            .map(|()| Status::Done)
    }
}
