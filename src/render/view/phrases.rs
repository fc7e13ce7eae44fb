//! Pieces that several views share.

use crate::condition::{Condition, Printer};
use crate::fact::{Fact, FactSet, Schema, Value};
use crate::history::{History, Note, Provision, RulesetNotice, Version, VersionId};
use crate::list::distinct;
use crate::render::Document;
pub use crate::wording::{facts, rules};

pub const AUTHORSHIP: &str =
    "A language model wrote the built-in summaries and readings, and no lawyer has checked them.";

/// Each with the version whose thresholds it quotes.
pub fn add_readings<'a>(
    document: &mut Document,
    history: &History,
    readings: impl IntoIterator<Item = (&'a Version, &'a Note)>,
) {
    let mut is_built_in = false;
    let texts = distinct(readings.into_iter().map(|(version, reading)| {
        is_built_in |= history.rulesets[reading.filing].is_built_in();
        version.filled(&reading.text)
    }));
    document.bullets("Our readings of unclear text", texts);
    if is_built_in {
        document.paragraph(AUTHORSHIP);
    }
}

/// The program's version, the rulesets' digest, and the user's own files among those of the versions.
pub fn add_audit(document: &mut Document, history: &History, versions: [VersionId; 2]) {
    let chains = distinct(versions.map(|version| history.chain(version)).concat());
    let filings = chains.iter().map(|id| &history.rulesets[*id]);
    let own = filings.clone().filter(|filing| !filing.is_built_in());
    let own = own.map(|filing| ("Ruleset file", filing.source.name.clone()));
    let texts = filings.filter_map(|filing| Some(("Filing", filing.exhibit_name.clone()?)));
    let program = [
        ("Program", format!("rulebook {}", env!("CARGO_PKG_VERSION"))),
        ("Rulesets' SHA-256", history.digest()),
    ];
    document.heading("How this was produced");
    document.fields(program.into_iter().chain(own).chain(texts));
}

/// The paths of the user's rulesets and filings.
pub fn files(history: &History) -> impl Iterator<Item = &str> {
    let own = history.rulesets.iter().filter(|own| !own.is_built_in());
    let own = own.map(|filing| &filing.source.name);
    let texts = history.rulesets.iter().flat_map(|own| &own.exhibit_name);
    let unused = history.notices.iter().filter_map(|notice| match notice {
        RulesetNotice::FilingUnused { file } | RulesetNotice::DeclaredAgain { file, .. } => {
            Some(file)
        }
        _ => None,
    });
    own.chain(texts).chain(unused).map(String::as_str)
}

/// A region's conditions in the ruleset language.
pub fn conditions(schema: &Schema, when: &[Condition]) -> Vec<String> {
    let printer = Printer::source(schema);
    when.iter().map(|part| printer.condition(part)).collect()
}

/// The conditions that keep some facts at their defaults.
pub fn at_defaults(schema: &Schema, facts: FactSet) -> Vec<String> {
    let at_default = |fact: &Fact| {
        Some(match (fact.default_from, fact.default) {
            (Some(source), _) => format!("{} = {}", fact.name, schema.facts[source].name),
            (_, Some(word @ Value::Word(_))) => format!("{} is {}", fact.name, fact.text(word)),
            (_, number) => format!("{} = {}", fact.name, fact.text(number?)),
        })
    };
    schema.within(facts).filter_map(at_default).collect()
}

pub fn cites(clauses: &[&Provision]) -> Vec<String> {
    distinct(clauses.iter().map(|clause| clause.cite.clone()))
}
