//! A filing's paragraphs: which are touched and modelled, the redline, and what is in doubt.

use serde_json::{Value, json};

use super::quotations::LEGEND;
use crate::analysis::{Additions, Entry, Review, Touch};
use crate::error::Result;
use crate::filing::{Mark, Unchanged, Underlining};
use crate::history::History;
use crate::list::distinct;
use crate::notice::texts;
use crate::render::{Block, Document, Line, Report};
use crate::setting::{Phrase, Setting, SettingValue, phrase};
use crate::words::{counted, listed};

pub fn report(history: &History, review: &Review<'_>) -> Result<Report> {
    let exhibit = review.exhibit;
    let entries = &review.entries;
    let mut document = Document::titled(headline(review));
    for line in additions(history, review) {
        document.add_subtitle(line);
    }
    let model = review
        .after
        .or(review.before)
        .map(|version| history.name_of(version));
    document.add_subtitle(match model {
        Some(name) => format!("It is set beside the model's version {name}.").into(),
        None => phrase![
            "No loaded ruleset models it. With ",
            Setting::named("amends").with(SettingValue::AnyVersion),
            " it is set beside that version."
        ],
    });
    let doubts = exhibit.doubts.iter().map(|doubt| {
        let rule = doubt
            .cite
            .as_ref()
            .map(|cite| format!("Rule {cite}, at "))
            .unwrap_or("At ".to_owned());
        format!("{rule}{}: {}", doubt.place, doubt.text)
    });
    document.bullets("In doubt", doubts);
    document.bullets(
        "Possible amendments in between",
        entries.iter().filter_map(|entry| entry.discrepancy.clone()),
    );
    let row = |entry: &Entry<'_>| {
        let modelled = match ids(review, entry) {
            _ if model.is_none() => String::new(),
            ids if ids.is_empty() => "no clause".to_owned(),
            ids => ids.join(", "),
        };
        let paragraph = entry.paragraph;
        let former = paragraph.former_cite().unwrap_or_default();
        vec![
            paragraph.cite.clone().unwrap_or_default(),
            former.to_owned(),
            touch(entry).to_owned(),
            modelled,
        ]
    };
    document.table(
        &["Paragraph", "Was", "Edit", "Cited by"],
        entries.iter().map(row),
    );
    let item = |entry: &Entry<'_>| {
        let texts = entry
            .paragraph
            .title
            .iter()
            .chain([&entry.text])
            .filter(|text| !text.is_empty());
        Block::Item(
            format!("Rule {} {}", entry.paragraph.name(), entry.in_words()),
            texts.cloned().map(Line::Quote).collect(),
        )
    };
    document.section(
        "The filing's words",
        [Block::Paragraph(LEGEND.to_owned())]
            .into_iter()
            .chain(entries.iter().map(item)),
    );
    let unchanged: Vec<String> = exhibit.unchanged.iter().filter_map(range).collect();
    let passed_over = distinct(
        exhibit
            .passed_over
            .iter()
            .take(3)
            .map(|text| format!("`{text}`")),
    );
    let notes = [
        (!unchanged.is_empty()).then(|| {
            format!(
                "Marked as unchanged, and not printed: {}.",
                unchanged.join(", ")
            )
        }),
        (!passed_over.is_empty()).then(|| {
            format!(
                "Left out: {}, such as {}.",
                counted(exhibit.passed_over.len(), "page header or number")
                    .replace("header or numbers", "headers or numbers"),
                listed(&passed_over, "and")
            )
        }),
    ];
    document.bullets(
        "Notes",
        notes
            .into_iter()
            .flatten()
            .chain(texts(&history.load_notices())),
    );
    Report::new(document, &data(history, review))
}

fn headline(review: &Review<'_>) -> String {
    let count = |wanted: &[Touch]| {
        review
            .entries
            .iter()
            .filter(|entry| wanted.contains(&entry.touch()))
            .count()
    };
    let touched = count(&[
        Touch::Deleted,
        Touch::New,
        Touch::Reworded,
        Touch::Renumbered,
    ]);
    let unknown = match count(&[Touch::Unknown]) {
        0 => String::new(),
        unknown => format!(", and may add to {unknown} more"),
    };
    let named = review
        .exhibit
        .unchanged
        .iter()
        .flat_map(|range| &range.cites);
    let moved = match named
        .filter(|(cite, before)| is_moved(cite, before))
        .count()
    {
        0 => String::new(),
        moved => format!(", and renumbers {moved} that it does not print"),
    };
    let doubts = match review.exhibit.doubts.len() {
        0 => String::new(),
        doubts => format!("; its reading is in doubt in {}", counted(doubts, "place")),
    };
    format!(
        "{} prints {}, touches {touched}{unknown}{moved}{doubts}",
        review.name,
        counted(review.entries.len(), "paragraph")
    )
}

/// How its new words are known.
fn additions(history: &History, review: &Review<'_>) -> Vec<Phrase> {
    let earlier = distinct(
        review
            .entries
            .iter()
            .filter_map(|entry| match entry.additions {
                Additions::Compared(filing) => Some(history.filings[filing].name.as_str()),
                _ => None,
            }),
    );
    let unseen = review
        .entries
        .iter()
        .filter(|entry| entry.additions == Additions::Unseen)
        .count();
    let underlining = match review.exhibit.underlining {
        Underlining::Present => "Additions are taken from its underlining.",
        Underlining::Partial => "Some of its underlining is lost.",
        Underlining::None => "The file has no underlining.",
    };
    let compared = (!earlier.is_empty()).then(|| {
        format!(" Words that {} did not print are shown as added, though an amendment in between may have added them.", listed(&earlier, "or"))
    });
    let unseen = (unseen > 0).then(|| {
        let unless = if review.exhibit.underlining == Underlining::Partial { " unless they are underlined" } else { "" };
        let lead = format!(" In {}, additions cannot be seen{unless}; an earlier filing that prints them, given with ", counted(unseen, "paragraph"));
phrase![lead, Setting::named("filings"), ", would show them."]
    });
    vec![phrase![
        underlining,
        compared.unwrap_or_default(),
        unseen.unwrap_or_default()
    ]]
}

fn touch(entry: &Entry<'_>) -> &'static str {
    match entry.touch() {
        Touch::Deleted => "deleted",
        Touch::New => "new",
        Touch::Reworded => "reworded",
        Touch::Renumbered => "renumbered",
        Touch::None => "none",
        Touch::Unknown => "unknown",
    }
}

pub fn ids(review: &Review<'_>, entry: &Entry<'_>) -> Vec<String> {
    review
        .provisions(entry)
        .iter()
        .map(|provision| provision.id.clone())
        .collect()
}

fn range(unchanged: &Unchanged) -> Option<String> {
    let named = |(cite, before): &(String, Option<String>)| match before {
        Some(old) if is_moved(cite, before) => format!("{cite} (was {old})"),
        _ => cite.clone(),
    };
    match &unchanged.cites[..] {
        [] => None,
        [only] => Some(named(only)),
        [first, .., last] => Some(format!("{} to {}", named(first), named(last))),
    }
}

fn is_moved(cite: &str, before: &Option<String>) -> bool {
    before.as_ref().is_some_and(|old| old != cite)
}

fn data(history: &History, review: &Review<'_>) -> Value {
    let paragraph = |entry: &Entry<'_>| {
        let paragraph = entry.paragraph;
        let passages = |mark: Mark| -> Vec<String> {
            let texts = paragraph.title.iter().chain([&entry.text]);
            texts.flat_map(|text| text.passages(mark)).collect()
        };
        let added = passages(Mark::Added);
        json!({
            "cite": paragraph.cite,
            "former_cite": paragraph.former_cite(),
            "text": paragraph.text.amended(),
            "deleted": passages(Mark::Deleted),
            "clauses": ids(review, entry),
            "added": (entry.additions != Additions::Unseen || !added.is_empty()).then_some(added),
            "edit": touch(entry),
            "title": paragraph.title.as_ref().map(|title| title.amended()),
            "partial": paragraph.is_partial,
            "place": paragraph.place.to_string(),
        })
    };
    let exhibit = review.exhibit;
    let doubts = exhibit.doubts.iter().map(
        |doubt| json!({ "cite": doubt.cite, "place": doubt.place.to_string(), "text": doubt.text }),
    );
    let unchanged = exhibit
        .unchanged
        .iter()
        .flat_map(|range| &range.cites)
        .map(|(cite, _)| cite);
    json!({
        "filing": exhibit.number,
        "ruleset": review.after.map(|version| history.name_of(version)),
        "amends": review.before.map(|version| history.name_of(version)),
        "underlining": exhibit.underlining,
        "paragraphs": review.entries.iter().map(paragraph).collect::<Vec<_>>(),
        "unchanged": unchanged.collect::<Vec<_>>(),
        "renumbered": exhibit.moves().into_iter().collect::<indexmap::IndexMap<_, _>>(),
        "doubts": doubts.collect::<Vec<_>>(),
        "possible_amendments": review.entries.iter().filter_map(|entry| entry.discrepancy.as_ref()).collect::<Vec<_>>(),
        "passed_over": exhibit.passed_over,
    })
}
