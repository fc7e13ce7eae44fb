//! A filing: what is in doubt, what it changes, and which of its paragraphs are modelled.

use serde_json::{Value, json};

use super::amendments;
use super::memo::frame;
use super::phrases::files;
use super::quotations::LEGEND;
use crate::analysis::{Additions, Entry, Review, Touch};
use crate::error::Result;
use crate::filing::{Mark, Unchanged, Underlining};
use crate::history::History;
use crate::notice::{Notice, Worded};
use crate::render::{Block, Depth, Document, Line, Report};
use crate::setting::{Setting, SettingValue, phrase};
use crate::words::rule;

pub fn report(history: &History, review: &Review<'_>) -> Result<Report> {
    Report::new(document(history, review, false), &data(history, review))
}

/// A memo's reader has no setting to change, and no business with folders.
pub fn document(history: &History, review: &Review<'_>, is_memo: bool) -> Document {
    let exhibit = review.exhibit;
    let changes = Vec::from_iter(review.entries.iter().flat_map(amendments::of));
    let headline = amendments::headline(review, &changes);
    let mut document = match is_memo {
        true => frame::begin(
            &review.name,
            "What the filing changes".to_owned(),
            headline + ".",
        ),
        false => Document::titled(headline),
    };
    let worded = |notice: &Notice| match is_memo {
        true => notice.without_remedy().into(),
        false => notice.phrase(),
    };
    document.lines([exhibit.form.to_string()]);
    let doubts = exhibit.doubts.iter().map(|doubt| doubt.notice(()));
    let mut doubts = Vec::from_iter(doubts.chain(review.discrepancies()).map(|own| worded(&own)));
    let limits = review.limits_on_additions(history);
    let mut cause = match exhibit.underlining {
        Underlining::Present => "",
        Underlining::Partial => "Some of the file's underlining is lost. ",
        Underlining::None => "The file has no underlining. ",
    };
    doubts.extend(
        limits
            .iter()
            .map(|own| phrase![std::mem::take(&mut cause), worded(own)]),
    );
    if amendments::infer_a_figure(&changes) {
        doubts.push("A figure that stands next to a deleted one is taken to replace it.".into());
    }
    // A file under the wrong name, say, may have been compared with the wrong text.
    let (loading, notes): (Vec<_>, Vec<_>) = review
        .notes(history)
        .into_iter()
        .partition(|own| own.code() == "filing-misnamed" || own.is_decisive());
    doubts.extend(loading.iter().map(worded));
    document.bullets("In doubt", doubts);
    let moves = Vec::from_iter(
        exhibit
            .moves()
            .iter()
            .map(|(old, new)| format!("{old} becomes {new}")),
    );
    let moves =
        (!moves.is_empty()).then(|| Block::Paragraph(format!("Renumbered: {}.", moves.join("; "))));
    document.section("What changes", amendments::blocks(&changes).chain(moves));
    if is_memo {
        document.paragraph("This is a program's reading of the filing's marks. It does not say what the changes mean, and is not legal advice.");
    } else {
        document.more =
            Some("every paragraph that the filing prints, and the clauses that cite it");
        document.lines((!changes.is_empty()).then(|| LEGEND.to_owned()));
    }
    let model = review.after.or(review.before).map(|id| history.name_of(id));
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
    let heading = match model {
        Some(name) => format!("Its paragraphs, beside the model's version {name}"),
        None => "Its paragraphs".to_owned(),
    };
    document.only(Depth::Full, |part| {
        part.heading(heading);
        let header = ["Paragraph", "Was", "Edit", "Cited by"];
        part.table(&header, review.entries.iter().map(row));
        part.section(
            "The filing's words",
            review.entries.iter().map(|entry| {
                let head = format!("{} {}", rule(entry.paragraph.name()), entry.in_words());
                let texts = entry.texts().filter(|text| !text.is_empty());
                Block::Item(head, texts.cloned().map(Line::Quote).collect())
            }),
        );
        let mut notes = Vec::from_iter(notes.iter().map(worded));
        let unchanged = Vec::from_iter(exhibit.unchanged.iter().filter_map(range)).join(", ");
        if !unchanged.is_empty() {
            notes.insert(
                0,
                phrase!["Marked as unchanged, and not printed: ", unchanged, "."],
            );
        }
        if model.is_none() && !is_memo {
            let amends = Setting::named("amends").with(SettingValue::AnyVersion);
            notes.push(phrase![
                "No loaded ruleset models it. With ",
                amends,
                " it is set beside that version."
            ]);
        }
        part.bullets("Notes", notes);
    });
    if is_memo {
        document.drop_folders(files(history));
    }
    document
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
        "filed": exhibit.form.filed,
        "basis": exhibit.form.basis,
        "requests_waiver": exhibit.form.requests_waiver.then_some(true),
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
