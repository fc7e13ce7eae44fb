//! Each exchange's versions, how sure their dates are, and what is not modelled.

use serde_json::{Value, json};

use crate::error::Result;
use crate::history::RulesetNotice;
use crate::history::{Exchange, ExchangeId, Filing, History};
use crate::notice::Worded;
use crate::render::{Block, Document, Line, Report};
use crate::ruleset::{Basis, KnownChange};

pub fn report(history: &History, only: Option<ExchangeId>) -> Result<Report> {
    let mut document = Document::titled("Timeline");
    let exchanges: Vec<(ExchangeId, &Exchange)> = history
        .exchanges
        .iter_enumerated()
        .filter(|(id, _)| only.is_none_or(|only| only == *id))
        .collect();
    let filings_of = |id: ExchangeId| {
        history
            .in_order()
            .into_iter()
            .filter(move |filing| filing.exchange == id)
    };
    document.table(
        &["Exchange", "Version", "Effective", "Uncertain", "Live"],
        exchanges
            .iter()
            .flat_map(|(id, exchange)| filings_of(*id).map(|filing| row(exchange, filing))),
    );
    let mut data = Vec::new();
    for &(id, exchange) in &exchanges {
        let item = |filing: &Filing| {
            Block::Item(
                heading(filing),
                certainty(filing).into_iter().map(Line::Text).collect(),
            )
        };
        document.section(exchange.name.clone(), filings_of(id).map(item));
        let changes = || exchange.not_modelled.iter().map(|(change, _)| change);
        document.bullets(
            format!(
                "Known {} changes that are not modelled (the list is not complete)",
                exchange.name
            ),
            changes().map(KnownChange::in_words),
        );
        let not_modelled = changes().map(|change| json!({ "date": change.date, "at_the_latest": change.at_the_latest, "filing": change.filing, "change": change.change }));
        data.push(json!({
            "exchange": exchange.name,
            "aliases": exchange.aliases,
            "versions": filings_of(id).map(|filing| about(history, filing)).collect::<Vec<_>>(),
            "not_modelled": not_modelled.collect::<Vec<_>>(),
        }));
    }
    Report::new(document, &json!({ "exchanges": data }))
}

pub fn heading(filing: &Filing) -> String {
    filing
        .ruleset
        .title
        .as_ref()
        .map_or(filing.name.clone(), |title| {
            format!("{}: {title}", filing.name)
        })
}

fn row(exchange: &Exchange, filing: &Filing) -> Vec<String> {
    let window = filing
        .doubt(Basis::Text)
        .map(|days| format!("{} to {}", days.start, days.end.previous()));
    let doubt = window.or(filing
        .ruleset
        .reconstructed
        .as_ref()
        .map(|_| "reconstructed".to_owned()));
    let live = match &filing.ruleset.live {
        _ if filing.dated().is_none() || filing.amends.is_none() => String::new(),
        Some(live) => live.date.map_or("see below".to_owned(), |day| {
            format!("{}{day}", if live.at_the_latest { "by " } else { "" })
        }),
        None => "unknown".to_owned(),
    };
    let end = filing.ruleset.expires.map(|last| format!(" to {last}"));
    vec![
        exchange.name.clone(),
        filing.name.clone(),
        filing.start_in_words(Basis::Text) + &end.unwrap_or_default(),
        doubt.unwrap_or_default(),
        live,
    ]
}

/// What is known of a ruleset's text and dates, in sentences.
pub fn certainty(filing: &Filing) -> Vec<String> {
    let ruleset = &filing.ruleset;
    let with = |lead: String, more: Option<&String>| {
        [Some(&lead), more]
            .into_iter()
            .flatten()
            .map(|text| text.trim())
            .collect::<Vec<_>>()
            .join(" ")
            .trim()
            .to_owned()
    };
    let window = ruleset.uncertain.as_ref().map(|window| {
        with(
            format!("It is taken to have been operative by {}.", window.until),
            window.why.as_ref(),
        )
    });
    let live = ruleset.live.as_ref().map(|live| {
        with(
            filing
                .live_in_words()
                .map(|when| format!("Went live {when}."))
                .unwrap_or_default(),
            live.note.as_ref(),
        )
    });
    let reconstructed = ruleset
        .reconstructed
        .as_ref()
        .map(|how| with("Reconstructed.".to_owned(), Some(how)));
    let text = |found: RulesetNotice| found.notice(()).text();
    let draft = filing
        .dated()
        .is_none()
        .then(|| "A draft: no date picks it.".to_owned());
    let draft = filing.withdrawal().map(text).or(draft);
    let copy = ruleset.copies.as_ref().map(|name| {
        format!(
            "It starts from a copy of the rules of {name}, and does not follow their later changes."
        )
    });
    let models = (!ruleset.models.is_empty()).then(|| {
        format!(
            "It models what was a known change: {}.",
            ruleset.models.join(", ")
        )
    });
    filing
        .load_notices()
        .map(text)
        .chain(
            [
                draft,
                filing.pilot().map(text),
                copy,
                models,
                reconstructed,
                window,
                live,
            ]
            .into_iter()
            .flatten(),
        )
        .collect()
}

/// The same in one paragraph, after its name and date. `None` if there is nothing to add to those.
pub fn in_words(filing: &Filing) -> Option<String> {
    let sentences = Some(certainty(filing).join(" ")).filter(|text| !text.is_empty())?;
    Some(format!(
        "{}, {}. {sentences}",
        filing.name,
        filing.start_in_words(Basis::Text)
    ))
}

/// A ruleset's name, dates and sources, for programs.
pub fn about(history: &History, filing: &Filing) -> Value {
    let ruleset = &filing.ruleset;
    json!({
        "ruleset": filing.name,
        "exchange": history.exchanges[filing.exchange].name,
        "title": ruleset.title,
        "amends": filing.amends.map(|id| &history.filings[id].name),
        "effective": ruleset.effective,
        "draft": filing.dated().is_none(),
        "expires": ruleset.expires,
        "withdrawn": ruleset.withdrawn,
        "copies": filing.copies.map(|version| history.name_of(version)),
        "models": ruleset.models,
        "estimated": filing.is_estimated(),
        "uncertain": ruleset.uncertain.as_ref().map(|window| json!({ "from": window.from.or(ruleset.effective), "until": window.until, "why": window.why })),
        "live": ruleset.live.as_ref().map(|live| json!({ "date": live.date, "at_the_latest": live.at_the_latest, "note": live.note })),
        "reconstructed": ruleset.reconstructed,
        "replaces_built_in": filing.replaces_built_in,
        "sources": ruleset.sources,
        "why": ruleset.why,
        "text_changes": ruleset.text_changes,
    })
}
