//! A version's consolidated rules, in sentences, with their sources.

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::edits::add_text_changes;
use super::evolution::Evolution;
use super::phrases::{AUTHORSHIP, add_readings, conditions};
use super::timeline_result::Ruleset;
use super::{Terms, definitions, quotations, timeline};
use crate::error::Result;
use crate::evaluate::Engine;
use crate::fact::Schema;
use crate::history::{History, LoadedRuleset, Provision, Role, Version, VersionId, cite_order};
use crate::list::distinct;
use crate::notice::{Worded, texts};
use crate::render::{Block, Depth, Document, Line, Report};
use crate::ruleset::{Basis, Reference};
use crate::words::{DISCLAIMER, rule};

pub fn report(engine: &Engine, id: VersionId) -> Result<Report> {
    let (document, data) = shown(engine, id, None);
    Report::new(document, &data)
}

/// With contents, the filing's changes marked, and each threshold's history.
pub fn page(engine: &Engine, id: VersionId) -> Document {
    let (document, _) = shown(engine, id, Some(&Evolution::of(&engine.history, id)));
    let mut document = document.at_depth(Depth::Full);
    document.add_contents();
    document
}

fn shown(engine: &Engine, id: VersionId, evolution: Option<&Evolution<'_>>) -> (Document, Value) {
    let history = &engine.history;
    let version = &history.versions[id];
    let filing = history.ruleset_of(id);
    let ruleset = Ruleset::new(history, filing);
    let chain = Vec::from_iter(history.chain(id).iter().map(|id| &history.rulesets[*id]));
    let mut provisions: Vec<&Provision> = version.provisions.iter().collect();
    provisions.sort_by(|left, right| cite_order(&left.cite, &right.cite));
    let thresholds = version.used_thresholds();
    let thresholds: IndexMap<_, _> = thresholds.map(|(name, own)| (name, &own.text)).collect();
    let mut found = history.notices_of(id);
    for provision in &provisions {
        found.extend(history.percent_notices(provision));
    }
    let notices = distinct(found.iter().map(|own| own.notice(())));
    let cite_of = |id: &str| version.find(id).map_or("", |own| own.cite.as_str());

    let name = history.name_of(id);
    let mut document = Document::titled(match name == filing.name {
        true => timeline::heading(&ruleset),
        false => name.to_owned(),
    });
    let mut about = vec![history.exchange_of(id).name.clone()];
    let start = history.start_in_words(id, Basis::Text);
    about.extend(ruleset.effective.map(|_| format!("effective {start}")));
    about.extend(ruleset.amends.iter().map(|own| format!("amending {own}")));
    document.add_subtitle(format!("{}. {DISCLAIMER}", about.join(", ")));
    document.warn(&notices);
    let certainty = [ruleset.certainty.clone(), texts(&history.pilots(id))].concat();
    document.bullets("How sure this is", distinct(certainty));
    let has_text = engine.texts.are_given();
    let text = has_text.then(|| quotations::add_text(&mut document, engine, id));
    let definitions = definitions::of(&history.schema, version, Terms::Code);
    let faults = version.acknowledged.iter().map(|item| {
        let note = version.filled(&item.note);
        let rule = rule(cite_of(&item.about));
        format!("A {} in {rule}. {note}", item.finding.noun())
    });
    let readings = version.readings.iter().map(|reading| (version, reading));
    document.more =
        Some("each clause as it is modelled, the thresholds, our readings and the sources");
    document.only(Depth::Short, |document| {
        add_summaries(document, &history.schema, version, &provisions);
        let plain = definitions::of(&history.schema, version, Terms::Plain(&history.schema));
        definitions::add(document, &plain);
        document.bullets("Known faults in the text", faults.clone());
        let is_built_in = chain.iter().any(|filing| filing.is_built_in());
        document.lines(is_built_in.then(|| AUTHORSHIP.to_owned()));
    });
    document.only(Depth::Full, |document| {
        add_text_changes(document, filing);
        let items = provisions.iter().flat_map(|provision| {
            let marks = evolution.map(|evolution| evolution.of_provision(provision));
            let item = item(history, id, provision, marks.unwrap_or_default());
            [Block::Anchor(format!("Rule {}", provision.cite)), item]
        });
        document.section("The consolidated rules, as modelled", items);
        if let Some(evolution) = evolution {
            evolution.add_removed(document);
            evolution.add_thresholds(document);
        } else {
            let row = |(name, value): (&&str, &&String)| vec![name.to_string(), value.to_string()];
            document.table(&["Threshold", "Value"], thresholds.iter().map(row));
        }
        definitions::add(document, &definitions);
        document.bullets("Known faults in the text", faults);
        add_readings(document, history, readings.clone());
        document.section("Sources", chain.iter().filter_map(|filing| sources(filing)));
    });

    let mut data = json!(ruleset);
    let acknowledged = version.acknowledged.iter().map(|item| json!({ "id": item.id, "finding": item.finding, "cite": cite_of(&item.about), "note": version.filled(&item.note), "system": item.system }));
    if let Some(day) = history.begun_by_expiry(id) {
        data["effective"] = json!(day);
    }
    let clause = |provision| clause_data(history, version, provision);
    data["ruleset"] = json!(name);
    data["chain"] = chain.iter().map(|filing| filing.name.as_str()).collect();
    data["thresholds"] = json!(thresholds);
    data["text"] = json!(text);
    data["definitions"] = json!(definitions);
    data["clauses"] = provisions.into_iter().map(clause).collect();
    data["acknowledged"] = acknowledged.collect();
    data["readings"] = readings.map(|(_, own)| version.filled(&own.text)).collect();
    data["notices"] = json!(notices);
    (document, data)
}

/// Our summary of each provision, under its rule. The rule with the most provisions comes first.
fn add_summaries(document: &mut Document, schema: &Schema, version: &Version, all: &[&Provision]) {
    let mut by_rule = IndexMap::<&str, Vec<String>>::new();
    for provision in all.iter().filter(|own| own.role != Role::Situation) {
        let cite = &provision.cite;
        let mut line = format!("{cite}: {}", version.summary(schema, provision));
        if provision.reconstructed {
            line += " Read back from a later filing.";
        }
        if version.is_read_into(provision) {
            line += " This rests on our reading.";
        }
        by_rule.entry(rule_of(cite)).or_default().push(line);
    }
    by_rule.sort_by_cached_key(|_, lines| std::cmp::Reverse(lines.len()));
    for (number, lines) in by_rule {
        document.bullets(format!("{}, in our words", rule(number)), lines);
    }
}

/// "519" for `519(a)(3)` and for `519.01`.
fn rule_of(cite: &str) -> &str {
    let number = cite.split('(').next().unwrap_or(cite).trim_end();
    number.split_once(".0").map_or(number, |(rule, _)| rule)
}

pub fn sources(filing: &LoadedRuleset) -> Option<Block> {
    let line = |Reference { title, url }: Reference| match url {
        Some(url) => Line::link(title, url),
        None => Line::Text(title),
    };
    let lines = Vec::from_iter(filing.ruleset.sources.iter().cloned().map(line));
    (!lines.is_empty()).then(|| Block::Item(filing.name.clone(), lines))
}

fn item(history: &History, id: VersionId, provision: &Provision, marks: Vec<Line>) -> Block {
    let version = &history.versions[id];
    let provenance = history.provenance(id, provision);
    let last = provenance.last.map(|id| &history.rulesets[id]);
    let mut source = match (last, provenance.later) {
        (Some(last), _) if last.dated().is_none() => {
            format!("from the {} {}", last.undated_kind(), last.name)
        }
        (Some(last), _) => format!("as seen in {}", last.name),
        (None, Some(later)) => format!("reconstructed from {}", history.rulesets[later].name),
        (None, None) => "reconstructed".to_owned(),
    };
    if version.is_read_into(provision) {
        source += "; rests on a reading";
    }
    let Provision { cite, id, .. } = provision;
    let head = format!("{cite}, {} `{id}` ({source})", provision.kind());
    let summary = provision.summary.iter();
    let summary = summary.map(|text| format!("Our summary: {}", version.filled(text)));
    let sentence = format!("As modelled: {}", provision.sentence(&history.schema));
    let lines = summary.chain([sentence]).map(Line::Text).chain(marks);
    Block::Item(head, lines.collect())
}

fn clause_data(history: &History, version: &Version, provision: &Provision) -> Value {
    json!({
        "id": provision.id,
        "kind": provision.kind(),
        "cite": provision.cite,
        "filing": history.rulesets[provision.worded_by].name,
        "reconstructed": provision.reconstructed,
        "summary": version.summary(&history.schema, provision),
        "sentence": provision.sentence(&history.schema),
        "when": conditions(&history.schema, &provision.when.parts),
        "then": provision.effect(),
        "exempts": if let Role::Exemption(targets) = &provision.role { Some(targets) } else { None },
    })
}
