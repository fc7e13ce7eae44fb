//! A version's consolidated rules, in sentences, with their sources.

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::edits::add_text_changes;
use super::evolution::{Evolution, add_thresholds};
use super::phrases::{AUTHORSHIP, add_readings, conditions};
use super::timeline_result::Ruleset;
use super::{Terms, definitions, quotations, text, timeline};
use crate::analysis::{Edit, Pair};
use crate::error::{Error, Result, quoted};
use crate::evaluate::Engine;
use crate::fact::Schema;
use crate::history::{
    History, LoadedRuleset, Provision, Role, Selection, Version, VersionId, cite_order, is_under,
};
use crate::list::distinct;
use crate::notice::{Notice, Worded, texts};
use crate::render::{Block, Depth, Document, Line, Report};
use crate::ruleset::{Basis, Reference};
use crate::text::{TextNotice, overlaps, rule_of};
use crate::words::{DISCLAIMER, rule};

pub fn report(engine: &Engine, selection: &Selection, rule: Option<&str>) -> Result<Report> {
    let version = &engine.history.versions[selection.in_force.version];
    let cites = version.provisions.iter().map(|own| own.cite.as_str());
    if let Some(rule) = rule.filter(|rule| !cites.clone().any(|cite| is_under(cite, rule))) {
        let name = engine.history.name_of(selection.in_force.version);
        let rules = distinct(cites.map(rule_of)).join(", ");
        let rule = quoted(rule);
        let error = Error::new(format!("no provision of {name} is modelled under {rule}"));
        let help = format!("its rules are {rules}; `text` prints a paragraph's words");
        return Err(error.with_help(help));
    }
    let (document, data) = shown(engine, selection, rule, false);
    Report::new(document, &data)
}

/// With contents, and the filing's changes marked.
pub fn page(engine: &Engine, selection: &Selection, rule: Option<&str>) -> Document {
    let (document, _) = shown(engine, selection, rule, true);
    let mut document = document.at_depth(Depth::Full);
    document.add_contents();
    document
}

fn shown(
    engine: &Engine,
    selection: &Selection,
    asked: Option<&str>,
    marks_changes: bool,
) -> (Document, Value) {
    let history = &engine.history;
    let id = selection.in_force.version;
    let evolution = Evolution::of(history, id);
    let version = &history.versions[id];
    let filing = history.ruleset_of(id);
    let ruleset = Ruleset::new(history, filing);
    let chain = Vec::from_iter(history.chain(id).iter().map(|id| &history.rulesets[*id]));
    let provisions = provisions_under(version, asked);
    let is_shown = |id: &String| provisions.iter().any(|own| own.id == *id);
    let used = Vec::from_iter(provisions.iter().flat_map(|own| own.names()));
    let is_used = |name: &str| asked.is_none() || used.contains(&name);
    let thresholds = version.used_thresholds().filter(|(name, _)| is_used(name));
    let thresholds: IndexMap<_, _> = thresholds.map(|(name, own)| (name, &own.text)).collect();
    let mut found = history.notices_of(id);
    for provision in &provisions {
        found.extend(history.percent_notices(provision));
    }
    let mut notices = distinct(found.iter().map(|own| own.notice(())));
    let of_day = day_notices(history, selection, &provisions);
    notices.extend(of_day.iter().map(|own| own.notice(history)));
    notices.sort_by_key(Notice::weight);
    let cite_of = |id: &str| version.find(id).map_or("", |own| own.cite.as_str());

    let name = history.name_of(id);
    let heading = match name == filing.name {
        true => timeline::heading(&ruleset),
        false => name.to_owned(),
    };
    let subject = text::subject(history, selection, asked);
    let mut document = Document::titled(match selection.day() {
        Some(day) => format!("{subject} on {day}, under {name}"),
        None if asked.is_some() => format!("{subject} under {name}"),
        None => heading,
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
    let text = has_text.then(|| quotations::add_text(&mut document, engine, id, asked));
    let definitions_in = |terms| {
        let mut all = definitions::of(&history.schema, version, terms);
        all.retain(|name, _| is_used(name));
        all
    };
    let definitions = definitions_in(Terms::Code);
    let acknowledged = version.acknowledged.iter();
    let acknowledged = acknowledged.filter(|item| is_shown(&item.about));
    let faults = acknowledged.clone().map(|item| {
        let note = version.filled(&item.note);
        let rule = rule(cite_of(&item.about));
        format!("A {} in {rule}. {note}", item.finding.noun())
    });
    let readings = version.readings.iter().filter(|own| {
        own.clauses.is_empty() || own.clauses.iter().any(is_shown) || asked.is_none()
    });
    let readings = readings.map(|reading| (version, reading));
    let histories = evolution.thresholds(thresholds.keys().copied());
    document.more = Some(match has_text {
        true => "each clause as it is modelled, our readings and the sources",
        false => "each clause as it is modelled and the sources; --filings, the rule's own words",
    });
    document.only(Depth::Short, |document| {
        add_summaries(document, &history.schema, version, &provisions);
        add_thresholds(document, &histories);
        definitions::add(document, &definitions_in(Terms::Plain(&history.schema)));
        document.bullets("Known faults in the text", faults.clone());
        let is_built_in = chain.iter().any(|filing| filing.is_built_in());
        document.lines(is_built_in.then(|| AUTHORSHIP.to_owned()));
    });
    document.only(Depth::Full, |document| {
        add_text_changes(document, filing);
        let items = provisions.iter().flat_map(|provision| {
            let marks = marks_changes.then(|| evolution.of_provision(provision));
            let item = item(history, id, provision, marks.unwrap_or_default());
            [Block::Anchor(format!("Rule {}", provision.cite)), item]
        });
        document.section("The consolidated rules, as modelled", items);
        if marks_changes {
            evolution.add_removed(document, asked);
        }
        add_thresholds(document, &histories);
        definitions::add(document, &definitions);
        document.bullets("Known faults in the text", faults);
        add_readings(document, history, readings.clone());
        document.section("Sources", chain.iter().filter_map(|filing| sources(filing)));
    });

    let mut data = json!(ruleset);
    let acknowledged = acknowledged.map(|item| json!({ "id": item.id, "finding": item.finding, "cite": cite_of(&item.about), "note": version.filled(&item.note), "system": item.system }));
    if let Some(day) = history.begun_by_expiry(id) {
        data["effective"] = json!(day);
    }
    let clause = |provision| clause_data(history, version, provision);
    data["ruleset"] = json!(name);
    data["chain"] = chain.iter().map(|filing| filing.name.as_str()).collect();
    data["date"] = json!(selection.day());
    data["thresholds"] = json!(thresholds);
    data["threshold_history"] = json!(histories);
    data["text"] = json!(text);
    data["definitions"] = json!(definitions);
    data["clauses"] = provisions.iter().copied().map(clause).collect();
    data["acknowledged"] = acknowledged.collect();
    data["readings"] = readings.map(|(_, own)| version.filled(&own.text)).collect();
    data["notices"] = json!(notices);
    (document, data)
}

/// In the rulebook's order. What exempts orders from a rule belongs with it.
fn provisions_under<'a>(version: &'a Version, asked: Option<&str>) -> Vec<&'a Provision> {
    let is_asked = |own: &Provision| asked.is_none_or(|rule| is_under(&own.cite, rule));
    let clauses = Vec::from_iter(version.provisions.iter().filter(|own| is_asked(own)));
    let mut provisions = Vec::from_iter(&version.provisions);
    provisions.retain(|own| is_asked(own) || clauses.iter().any(|clause| own.exempts(clause)));
    provisions.sort_by(|left, right| cite_order(&left.cite, &right.cite));
    provisions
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

/// The doubts about the day that was asked, where they bear on the provisions that are shown.
fn day_notices(
    history: &History,
    selection: &Selection,
    shown: &[&Provision],
) -> Vec<TextNotice<'static>> {
    let Some(day) = selection.day() else {
        return Vec::new();
    };
    let version = selection.in_force.version;
    let mut notices = Vec::new();
    for &(doubted, other) in &selection.in_force.other_sides {
        let edits = Edit::between(history, Pair::new(version, other));
        let is_near = |edit: &Edit<'_>| {
            shown.iter().any(|own| {
                own.id == edit.provision.id || overlaps(&own.cite, Some(&edit.provision.cite))
            })
        };
        if edits.iter().any(is_near) {
            notices.push(TextNotice::DateUncertain {
                doubted,
                other,
                day,
            });
        }
    }
    notices
}

pub fn sources(filing: &LoadedRuleset) -> Option<Block> {
    let lines = Vec::from_iter(filing.ruleset.sources.iter().cloned().map(source));
    (!lines.is_empty()).then(|| Block::Item(filing.name.clone(), lines))
}

pub fn source(Reference { title, url }: Reference) -> Line {
    match url {
        Some(url) => Line::link(title, url),
        None => Line::Text(title),
    }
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
