//! Pieces that several views share.

use crate::condition::{Condition, Printer, Style};
use crate::fact::Schema;
use crate::history::{History, Note, Provision, Version, VersionId};
use crate::list::distinct;
use crate::render::{Block, Document};
pub use crate::wording::{facts, rules};

pub const AUTHORSHIP: &str =
    "A language model wrote the built-in summaries and readings, and no lawyer has checked them.";

/// Each with the version whose thresholds it quotes.
pub fn add_readings<'a>(
    document: &mut Document,
    history: &History,
    readings: impl IntoIterator<Item = (&'a Version, &'a Note)>,
) {
    let readings: Vec<_> = readings.into_iter().collect();
    let is_built_in = readings
        .iter()
        .any(|(_, reading)| history.filings[reading.filing].is_built_in());
    let texts = distinct(
        readings
            .iter()
            .map(|(version, reading)| version.filled(&reading.text)),
    );
    document.bullets("Our readings of unclear text", texts);
    if is_built_in {
        document.paragraph(AUTHORSHIP);
    }
}

/// The program's version, the rulesets' digest, and the user's own files among those of the versions.
pub fn add_audit(document: &mut Document, history: &History, versions: [VersionId; 2]) {
    let chains = distinct(
        versions
            .into_iter()
            .flat_map(|version| history.chain(version)),
    );
    let filings = chains.iter().map(|id| &history.filings[*id]);
    let own = filings
        .clone()
        .filter(|filing| !filing.is_built_in())
        .map(|filing| ("Ruleset file", filing.source.name.clone()));
    let texts = filings.filter_map(|filing| Some(("Filing", filing.exhibit_name.clone()?)));
    let program = [
        ("Program", format!("rulebook {}", env!("CARGO_PKG_VERSION"))),
        ("Rulesets' SHA-256", history.digest()),
    ];
    document
        .blocks
        .push(Block::Heading("How this was produced".to_owned()));
    document.fields(program.into_iter().chain(own).chain(texts));
}

/// A region's conditions in the ruleset language.
pub fn conditions(schema: &Schema, when: &[Condition]) -> Vec<String> {
    when.iter()
        .map(|part| {
            Printer {
                schema,
                style: Style::Source,
            }
            .condition(part)
        })
        .collect()
}

pub fn cites(clauses: &[&Provision]) -> Vec<String> {
    distinct(clauses.iter().map(|clause| clause.cite.clone()))
}
