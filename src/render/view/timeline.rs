//! Each exchange's versions, how sure their dates are, and what is not modelled.

use serde_json::json;

use super::timeline_result::{Exchange, Ruleset};
use crate::error::Result;
use crate::fact::Day;
use crate::history::{ExchangeId, History, LoadedRuleset};
use crate::notice::{Worded, texts};
use crate::render::{Block, Document, Line, Report};
use crate::ruleset::Basis;

pub fn report(history: &History, only: Option<ExchangeId>) -> Result<(Report, Vec<Exchange>)> {
    let is_shown = |id: &ExchangeId| only.is_none_or(|only| only == *id);
    let shown = Vec::from_iter(history.exchanges.indices().filter(is_shown));
    let exchanges = Vec::from_iter(shown.iter().map(|id| Exchange::new(history, *id)));
    let mut found = history.notices.clone();
    let filings = history.rulesets.iter();
    for filing in filings.filter(|own| is_shown(&own.exchange)) {
        let status = [filing.draft(), filing.withdrawal(), filing.pilot()];
        found.extend(status.into_iter().flatten());
        found.extend(filing.load_notices());
    }
    let notices = Vec::from_iter(found.iter().map(|own| own.notice(())));

    let mut document = Document::titled("Timeline");
    document.warn(&notices);
    let header = ["Exchange", "Version", "Effective", "Uncertain", "Live"];
    let rows = exchanges
        .iter()
        .flat_map(|exchange| exchange.rulesets.iter().map(|own| row(exchange, own)));
    document.table(&header, rows);
    for (id, Exchange { name, rulesets, .. }) in shown.into_iter().zip(&exchanges) {
        let item = |ruleset: &Ruleset| {
            let lines = ruleset.certainty.iter().cloned().map(Line::Text);
            Block::Item(heading(ruleset), lines.collect())
        };
        document.section(name, rulesets.iter().map(item));
        let heading =
            format!("Known {name} changes that are not modelled (the list is not complete)");
        let known = history.exchanges[id].not_modelled.iter();
        document.bullets(heading, known.map(|(change, _)| change.in_words()));
    }
    let data = json!({ "exchanges": exchanges, "notices": notices });
    Ok((Report::new(document, &data)?, exchanges))
}

pub(super) fn heading(Ruleset { name, title, .. }: &Ruleset) -> String {
    match title {
        Some(title) => format!("{name}: {title}"),
        None => name.clone(),
    }
}

fn row(exchange: &Exchange, ruleset: &Ruleset) -> Vec<String> {
    let start = match ruleset.effective.map(Day::from) {
        Some(day) if ruleset.is_estimated => format!("{day} (estimate)"),
        Some(day) => day.to_string(),
        None if ruleset.withdrawn.is_some() => "withdrawn".to_owned(),
        None => "draft".to_owned(),
    };
    let end = ruleset.expires.map(|last| format!(" to {last}"));
    let doubt = match &ruleset.uncertain {
        Some(days) => format!("{} to {}", days.start, Day::from(days.end).previous()),
        None if ruleset.reconstructed.is_some() => "reconstructed".to_owned(),
        None => String::new(),
    };
    let live = match &ruleset.go_live {
        _ if ruleset.effective.is_none() || ruleset.amends.is_none() => String::new(),
        Some(live) => live.date.map_or("see below".to_owned(), |day| {
            format!("{}{day}", if live.at_the_latest { "by " } else { "" })
        }),
        None => "unknown".to_owned(),
    };
    let days = start + &end.unwrap_or_default();
    let name = ruleset.name.clone();
    vec![exchange.name.clone(), name, days, doubt, live]
}

/// What is known of a ruleset's text and dates, in sentences.
pub fn certainty(filing: &LoadedRuleset) -> Vec<String> {
    let ruleset = &filing.ruleset;
    let mut sentences = texts(&Vec::from_iter(filing.load_notices()));
    if filing.draft().is_some() {
        sentences.push("A draft: no date picks it.".to_owned());
    }
    sentences.extend(texts(filing.withdrawal().as_slice()));
    sentences.extend(texts(filing.pilot().as_slice()));
    if let Some(name) = &ruleset.copies {
        sentences.push(format!(
            "It starts from a copy of the rules of {name}, and does not follow their later changes."
        ));
    }
    if !ruleset.models.is_empty() {
        let changes = ruleset.models.join(", ");
        sentences.push(format!("It models what was a known change: {changes}."));
    }
    let mut add = |lead: &str, note: Option<&str>| {
        let both = format!("{lead} {}", note.unwrap_or_default().trim());
        sentences.push(both.trim().to_owned());
    };
    if let Some(how) = &ruleset.reconstructed {
        add("Reconstructed.", Some(how));
    }
    if let Some(window) = &ruleset.uncertain {
        let lead = format!("It is taken to have been operative by {}.", window.until);
        add(&lead, window.why.as_deref());
    }
    if let Some(live) = &ruleset.live {
        let day = filing.live_in_words();
        let lead = day.map(|day| format!("Went live {day}."));
        add(&lead.unwrap_or_default(), live.note.as_deref());
    }
    sentences
}

/// The same in one paragraph, after its name and date. `None` if there is nothing to add to those.
pub fn in_words(filing: &LoadedRuleset) -> Option<String> {
    let sentences = Some(certainty(filing).join(" ")).filter(|text| !text.is_empty())?;
    let start = filing.start_in_words(Basis::Text);
    Some(format!("{}, {start}. {sentences}", filing.name))
}
