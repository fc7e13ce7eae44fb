//! The declared facts.

use serde_json::json;

use crate::error::Result;
use crate::fact::{Fact, Kind, Schema};
use crate::render::{Block, Document, Report};
use crate::words::listed;

pub fn report(schema: &Schema) -> Result<Report> {
    let mut document = Document::titled("Facts");
    document.add_subtitle("Give one with --set NAME=VALUE, or as a column of that name.");
    let line = |fact: &Fact| {
        let name = &fact.name;
        let values = listed(&values(fact), "or");
        let default = when_not_given(fact);
        let help = fact.declared.help.as_deref().unwrap_or_default();
        format!("`{name}` ({values}; if not given, {default}). {help}")
    };
    let lines = schema.facts.iter().map(line);
    document.blocks.push(Block::bullets(lines));
    let data = |fact: &Fact| json!({ "name": fact.name, "values": values(fact), "default": fact.declared.default, "default_from": fact.declared.default_from, "help": fact.declared.help });
    let facts = Vec::from_iter(schema.facts.iter().map(data));
    Report::new(document, &json!({ "facts": facts }))
}

fn values(fact: &Fact) -> Vec<&str> {
    let unit = match fact.kind {
        Kind::Dollars => Some("dollars"),
        Kind::Contracts => Some("contracts"),
        Kind::Choice | Kind::Boolean => None,
    };
    let words = fact.words_in(fact.mask.values());
    unit.into_iter().chain(words).collect()
}

pub fn when_not_given(fact: &Fact) -> String {
    let declared = &fact.declared;
    let implied = declared.implied_by.first();
    match (&declared.default, &declared.default_from, implied) {
        (Some(value), ..) if declared.clock.is_empty() => value.clone(),
        (Some(value), ..) => format!("by the clock, or else {value}"),
        (_, Some(other), _) => format!("the same as {other}"),
        (.., Some((other, value))) => format!("{value} if there is a {other}"),
        _ => "missing".to_owned(),
    }
}
