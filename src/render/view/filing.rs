//! A filing's paragraphs: which are touched and modelled, the redline, and what is in doubt.

use serde_json::{Value, json};

use super::quotations::LEGEND;
use crate::analysis::{Additions, Entry, Review, Touch};
use crate::error::Result;
use crate::filing::{Mark, Unchanged, Underlining};
use crate::history::History;
use crate::notice::{Notice, Worded};
use crate::render::{Block, Document, Line, Report};
use crate::setting::{Phrase, Setting, SettingValue, phrase};
use crate::words::counted;

pub fn report(history: &History, review: &Review<'_>) -> Result<Report> {
    let exhibit = review.exhibit;
    let entries = &review.entries;
    let mut document = Document::titled(headline(review));
    let mut underlining = Phrase::from(match exhibit.underlining {
        Underlining::Present => "Additions are taken from its underlining.",
        Underlining::Partial => "Some of its underlining is lost.",
        Underlining::None => "The file has no underlining.",
    });
    for limit in review.limits_on_additions(history) {
        underlining = underlining + " " + limit.phrase();
    }
    document.add_subtitle(underlining);
    let model = review.after.or(review.before).map(|id| history.name_of(id));
    document.add_subtitle(match model {
        Some(name) => phrase!["It is set beside the model's version ", name, "."],
        None => phrase![
            "No loaded ruleset models it. With ",
            Setting::named("amends").with(SettingValue::AnyVersion),
            " it is set beside that version."
        ],
    });
    let doubts = exhibit.doubts.iter().map(|doubt| doubt.notice(()).text());
    document.bullets("In doubt", doubts);
    let amendments = review.discrepancies().map(|one| one.text());
    document.bullets("Possible amendments in between", amendments);
    let row = |entry: &Entry<'_>| {
        let modelled = match review.clause_ids(entry) {
            _ if model.is_none() => String::new(),
            ids if ids.is_empty() => "no clause".to_owned(),
            ids => ids.join(", "),
        };
        let cite = entry.paragraph.cite.clone().unwrap_or_default();
        let former = entry.paragraph.former_cite().unwrap_or_default();
        vec![cite, former.to_owned(), touch(entry).to_owned(), modelled]
    };
    let header = ["Paragraph", "Was", "Edit", "Cited by"];
    document.table(&header, entries.iter().map(row));
    document.heading("The filing's words");
    document.paragraph(LEGEND);
    document.blocks.extend(entries.iter().map(|entry| {
        let head = format!("Rule {} {}", entry.paragraph.name(), entry.in_words());
        let texts = entry.texts().filter(|text| !text.is_empty());
        Block::Item(head, texts.cloned().map(Line::Quote).collect())
    }));
    let mut notes = Vec::from_iter(review.notes(history).iter().map(Notice::phrase));
    let unchanged = Vec::from_iter(exhibit.unchanged.iter().filter_map(range)).join(", ");
    if !unchanged.is_empty() {
        let note = phrase!["Marked as unchanged, and not printed: ", unchanged, "."];
        notes.insert(0, note);
    }
    document.bullets("Notes", notes);
    Report::new(document, &data(history, review))
}

fn headline(review: &Review<'_>) -> String {
    let Review { name, exhibit, .. } = review;
    let touches = || review.entries.iter().map(Entry::touch);
    let unknown = touches().filter(|own| *own == Touch::Unknown).count();
    let touched = touches().filter(|own| *own != Touch::None).count() - unknown;
    let printed = counted(review.entries.len(), "paragraph");
    let mut headline = format!("{name} prints {printed}, touches {touched}");
    if unknown > 0 {
        headline += &format!(", and may add to {unknown} more");
    }
    let unprinted = exhibit.unchanged.iter().flat_map(|range| &range.cites);
    let moved = unprinted.filter(|(cite, before)| is_moved(cite, before));
    if let moved @ 1.. = moved.count() {
        headline += &format!(", and renumbers {moved} that it does not print");
    }
    if let doubts @ 1.. = exhibit.doubts.len() {
        headline += &format!("; its reading is in doubt in {}", counted(doubts, "place"));
    }
    headline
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
        let passages = |mark| Vec::from_iter(entry.texts().flat_map(|text| text.passages(mark)));
        let added = passages(Mark::Added);
        json!({
            "cite": paragraph.cite,
            "former_cite": paragraph.former_cite(),
            "text": paragraph.text.amended(),
            "deleted": passages(Mark::Deleted),
            "clauses": review.clause_ids(entry),
            "added": (entry.additions != Additions::Unseen || !added.is_empty()).then_some(added),
            "edit": touch(entry),
            "title": paragraph.title.as_ref().map(|title| title.amended()),
            "partial": paragraph.is_partial,
            "place": paragraph.place.to_string(),
        })
    };
    let exhibit = review.exhibit;
    let doubts = exhibit.doubts.iter().map(
        |doubt| json!({ "cite": doubt.cite, "place": doubt.place.to_string(), "text": doubt.cause.to_string() }),
    );
    let unchanged = exhibit.unchanged.iter().flat_map(|range| &range.cites);
    json!({
        "filing": exhibit.number,
        "ruleset": review.after.map(|version| history.name_of(version)),
        "amends": review.before.map(|version| history.name_of(version)),
        "underlining": exhibit.underlining,
        "paragraphs": review.entries.iter().map(paragraph).collect::<Vec<_>>(),
        "unchanged": Vec::from_iter(unchanged.map(|(cite, _)| cite)),
        "renumbered": exhibit.moves().into_iter().collect::<indexmap::IndexMap<_, _>>(),
        "doubts": doubts.collect::<Vec<_>>(),
        "possible_amendments": Vec::from_iter(review.discrepancies().map(|one| one.text())),
        "notices": review.notices(history),
        "passed_over": Vec::from_iter(exhibit.margins.iter().chain(exhibit.passed_over.iter().map(|(_, text)| text))),
    })
}
