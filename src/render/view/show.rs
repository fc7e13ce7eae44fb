//! A version's consolidated rules, in sentences, with their sources.

use serde_json::{Value, json};

use super::edits::add_text_changes;
use super::evolution::Evolution;
use super::phrases::add_readings;
use super::{Terms, definitions, quotations, timeline};
use crate::condition::{Printer, Style};
use crate::error::Result;
use crate::evaluate::Engine;
use crate::history::{Filing, History, InForce, Provision, Role, Version, VersionId, cite_order};
use crate::list::distinct;
use crate::notice::texts;
use crate::render::{Block, Document, Line, Report};
use crate::ruleset::Reference;
use crate::words::DISCLAIMER;

pub fn report(engine: &Engine, in_force: &InForce) -> Result<Report> {
    let (document, data) = shown(engine, in_force, None);
    Report::new(document, &data)
}

/// With contents, the filing's changes marked, and each threshold's history.
pub fn page(engine: &Engine, in_force: &InForce) -> Document {
    let (mut document, _) = shown(
        engine,
        in_force,
        Some(&Evolution::of(&engine.history, in_force.version)),
    );
    document.add_contents();
    document
}

fn shown(
    engine: &Engine,
    in_force: &InForce,
    evolution: Option<&Evolution<'_>>,
) -> (Document, Value) {
    let history = &engine.history;
    let version = &history.versions[in_force.version];
    let filing = history.filing_of(in_force.version);
    let chain: Vec<&Filing> = history
        .chain(in_force.version)
        .into_iter()
        .map(|id| &history.filings[id])
        .collect();
    let mut provisions: Vec<&Provision> = version.provisions.iter().collect();
    provisions.sort_by(|left, right| cite_order(&left.cite, &right.cite));
    let thresholds: indexmap::IndexMap<&str, &str> = version
        .used_thresholds()
        .map(|(name, literal)| (name, literal.text.as_str()))
        .collect();
    let readings: Vec<String> = version
        .readings
        .iter()
        .map(|reading| version.filled(&reading.text))
        .collect();
    let cite_of = |id: &str| {
        version
            .find(id)
            .map(|provision| provision.cite.as_str())
            .unwrap_or_default()
    };

    let mut document = Document::titled(timeline::heading(filing));
    let amends = filing
        .amends
        .map(|id| format!(", amending {}", history.filings[id].name))
        .unwrap_or_default();
    let effective = filing
        .dated()
        .map(|_| {
            format!(
                ", effective {}",
                history.start_in_words(in_force.version, crate::Basis::Text)
            )
        })
        .unwrap_or_default();
    document.add_subtitle(format!(
        "{}{effective}{amends}. {DISCLAIMER}",
        history.exchanges[filing.exchange].name
    ));
    let name = history.name_of(in_force.version);
    if name != filing.name {
        document.title = name.to_owned();
    }
    let pilots = texts(&history.pilots(in_force.version));
    document.bullets(
        "How sure this is",
        distinct(timeline::certainty(filing).into_iter().chain(pilots)),
    );
    let text = engine
        .texts
        .are_given()
        .then(|| quotations::add_text(&mut document, engine, in_force.version));
    add_text_changes(&mut document, filing);
    document.section(
        "The consolidated rules, as modelled",
        provisions.iter().flat_map(|provision| {
            let marks = evolution.map(|evolution| evolution.of_provision(provision));
            [
                Block::Anchor(format!("Rule {}", provision.cite)),
                item(
                    history,
                    in_force.version,
                    provision,
                    marks.unwrap_or_default(),
                ),
            ]
        }),
    );
    match evolution {
        Some(evolution) => {
            evolution.add_removed(&mut document);
            evolution.add_thresholds(&mut document);
        }
        None => document.table(
            &["Threshold", "Value"],
            thresholds
                .iter()
                .map(|(name, value)| vec![(*name).to_owned(), (*value).to_owned()]),
        ),
    }
    let definitions = definitions::of(&history.schema, version, Terms::Code);
    definitions::add(&mut document, &definitions);
    let faults = version.acknowledged.iter().map(|item| {
        format!(
            "A {} in {}. {}",
            item.finding.noun(),
            cite_of(&item.about),
            version.filled(&item.note)
        )
    });
    document.bullets("Known faults in the text", faults);
    add_readings(
        &mut document,
        history,
        version.readings.iter().map(|reading| (version, reading)),
    );
    document.section("Sources", chain.iter().filter_map(|filing| sources(filing)));

    let mut data = timeline::about(history, filing);
    let acknowledged = version.acknowledged.iter().map(|item| json!({ "id": item.id, "finding": item.finding, "cite": cite_of(&item.about), "note": version.filled(&item.note), "system": item.system }));
    if let Some(day) = history.begun_by_expiry(in_force.version) {
        data["effective"] = json!(day);
    }
    data["ruleset"] = json!(name);
    data["chain"] = chain.iter().map(|filing| filing.name.as_str()).collect();
    data["thresholds"] = json!(thresholds);
    data["text"] = json!(text);
    data["definitions"] = json!(definitions);
    data["clauses"] = provisions
        .iter()
        .map(|provision| clause_data(history, version, provision))
        .collect();
    data["acknowledged"] = acknowledged.collect();
    data["readings"] = json!(readings);
    (document, data)
}

pub fn sources(filing: &Filing) -> Option<Block> {
    let line = |source: &Reference| {
        source
            .url
            .clone()
            .map_or(Line::Text(source.title.clone()), |url| Line::Link {
                text: source.title.clone(),
                url,
            })
    };
    (!filing.ruleset.sources.is_empty()).then(|| {
        Block::Item(
            filing.name.clone(),
            filing.ruleset.sources.iter().map(line).collect(),
        )
    })
}

fn item(history: &History, id: VersionId, provision: &Provision, marks: Vec<Line>) -> Block {
    let version = &history.versions[id];
    let sighting = history.sighting(id, provision);
    let source = match (sighting.last.map(|id| &history.filings[id]), sighting.later) {
        (Some(last), _) if last.dated().is_none() => {
            format!("from the {} {}", last.undated_kind(), last.name)
        }
        (Some(last), _) => format!("as seen in {}", last.name),
        (None, Some(later)) => format!("reconstructed from {}", history.filings[later].name),
        (None, None) => "reconstructed".to_owned(),
    };
    let inferred = if version.is_read_into(provision) {
        "; rests on a reading"
    } else {
        ""
    };
    let head = format!(
        "{}, {} `{}` ({source}{inferred})",
        provision.cite,
        provision.kind(),
        provision.id
    );
    let summary = provision
        .summary
        .as_ref()
        .map(|text| format!("Our summary: {}", version.filled(text)));
    let sentence = format!("As modelled: {}", provision.sentence(&history.schema));
    Block::Item(
        head,
        summary
            .into_iter()
            .chain([sentence])
            .map(Line::Text)
            .chain(marks)
            .collect(),
    )
}

fn clause_data(history: &History, version: &Version, provision: &Provision) -> Value {
    let printer = Printer {
        schema: &history.schema,
        style: Style::Source,
    };
    json!({
        "id": provision.id,
        "kind": provision.kind(),
        "cite": provision.cite,
        "filing": history.filings[provision.worded_by].name,
        "reconstructed": provision.reconstructed,
        "summary": version.summary(&history.schema, provision),
        "sentence": provision.sentence(&history.schema),
        "when": provision.when.parts.iter().map(|part| printer.condition(part)).collect::<Vec<_>>(),
        "then": provision.effect(),
        "exempts": if let Role::Exemption(targets) = &provision.role { Some(targets) } else { None },
    })
}
