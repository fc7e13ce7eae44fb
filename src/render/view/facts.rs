//! The declared facts.

use serde_json::json;

use crate::error::Result;
use crate::fact::{Fact, Kind, Schema};
use crate::render::{Document, Report};
use crate::words::listed;

pub fn report(schema: &Schema) -> Result<Report> {
    let mut document = Document::titled("Facts");
    document
        .add_subtitle("Give one with --set NAME=VALUE, or as a column of that name.".to_owned());
    let line = |fact: &Fact| {
        format!(
            "`{}` ({}; if not given, {}). {}",
            fact.name,
            listed(&values(fact), "or"),
            when_not_given(fact),
            fact.declared.help.as_deref().unwrap_or_default()
        )
    };
    document.blocks.push(crate::render::Block::Bullets(
        schema.facts.iter().map(line).map(Into::into).collect(),
    ));
    let data = |fact: &Fact| json!({ "name": fact.name, "values": values(fact), "default": fact.declared.default, "default_from": fact.declared.default_from, "help": fact.declared.help });
    Report::new(
        document,
        &json!({ "facts": schema.facts.iter().map(data).collect::<Vec<_>>() }),
    )
}

fn values(fact: &Fact) -> Vec<&str> {
    let unit = match fact.kind {
        Kind::Dollars => Some("dollars"),
        Kind::Contracts => Some("contracts"),
        Kind::Choice | Kind::Boolean => None,
    };
    unit.into_iter()
        .chain(fact.words_in(fact.mask.values()))
        .collect()
}

pub fn when_not_given(fact: &Fact) -> String {
    let declared = &fact.declared;
    let implied = declared
        .implied_by
        .first()
        .map(|(other, value)| format!("{value} if there is a {other}"));
    let inherited = declared
        .default_from
        .as_ref()
        .map(|other| format!("the same as {other}"));
    let clocked = declared
        .default
        .as_ref()
        .filter(|_| !declared.clock.is_empty())
        .map(|value| format!("by the clock, or else {value}"));
    clocked
        .or(declared.default.clone())
        .or(inherited)
        .or(implied)
        .unwrap_or_else(|| "missing".to_owned())
}
