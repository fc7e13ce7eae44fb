//! Holds a ruleset against the text of its filing.

use super::{Finding, figures};
use crate::analysis::review::{Entry, Review};
use crate::evaluate::Engine;
use crate::filing::{Exhibit, Paragraph};
use crate::history::{History, Provision, VersionId, is_under};

pub fn mismatches(engine: &Engine, id: VersionId) -> Vec<Finding<'_>> {
    let Engine { history, texts, .. } = engine;
    let version = &history.versions[id];
    let filing = history.ruleset_of(id);
    let Some(exhibit) = texts.exhibit(version.filing) else {
        let is_lacking = texts.are_given() && filing.ruleset.reconstructed.is_none();
        let message = "Its filing was not given, so it is not held against any text.".to_owned();
        return Vec::from_iter(is_lacking.then(|| Finding::note("no-filing", message)));
    };
    let text = texts.of(history, id);
    let mut found = Vec::new();
    let versions = [version.parent, Some(id)];
    let review = Review::between(engine, exhibit, filing.name.clone(), versions);
    for provision in &version.provisions {
        let is_own = provision.is_work_of(version.filing);
        let mismatch = match text.holding(&provision.cite) {
            Some(passage) if is_own || passage.printed_by == version.filing => {
                figures::in_text(text, provision, &passage.cite)
            }
            Some(_) => None,
            None => missing_paragraph(exhibit, provision, is_own),
        };
        found.extend(mismatch);
    }
    for entry in &review.entries {
        if !entry.is_changed() || is_accounted_for(history, id, entry) {
            continue;
        }
        let mut changes = filing.ruleset.text_changes.iter();
        let is_described = changes.any(|change| names(&change.cite, entry));
        let excuse = match entry.cited_after.is_empty() {
            false => Some("This ruleset leaves the clauses that cite it as they were"),
            true if is_described => {
                Some("`text_changes` describes that, and no clause cites the paragraph")
            }
            true => None,
        };
        let account = excuse.unwrap_or(
            "No clause, reading, `not_modelled` entry or `text_changes` entry accounts for it",
        );
        let cite = entry.paragraph.name();
        let message = format!("Rule {cite} {}. {account}.", entry.in_words());
        found.push(match excuse {
            Some(_) => Finding::note("unaccounted-change", message),
            None => Finding::error("unaccounted-change", message),
        });
    }
    for notice in review.discrepancies() {
        found.push(Finding::note(notice.code(), notice.text()));
    }
    for doubt in &exhibit.doubts {
        let message = format!("{}, {}: {}", exhibit.name, doubt.place, doubt.cause);
        found.push(Finding::note("doubt-in-filing", message));
    }
    found
}

fn missing_paragraph<'a>(
    exhibit: &Exhibit,
    provision: &'a Provision,
    is_own: bool,
) -> Option<Finding<'a>> {
    let cite = &provision.cite;
    let id = &provision.id;
    let mut printed = exhibit.paragraphs.iter().flat_map(|own| &own.cite);
    if exhibit.unchanged_holding(cite).is_some() || printed.any(|own| is_under(own, cite)) {
        return None;
    }
    let was_there = exhibit.paragraphs.iter().any(|own| match &own.before {
        Some(before) => before == cite || (own.cite.is_none() && is_under(cite, before)),
        None => false,
    });
    let rule = cite.split('(').next().unwrap_or_default();
    let is_rule_printed = exhibit.paragraphs.iter().map(Paragraph::name).any(|own| {
        is_under(own, rule) || is_under(rule, own.split(['(', '.']).next().unwrap_or_default())
    });
    let cause = match (was_there, is_own) {
        (true, _) => "which the filing deletes or renumbers",
        (false, true) if is_rule_printed => {
            "which is neither in the filing nor in an earlier one that was given"
        }
        (false, true) => "of a rule that the filing does not print",
        (false, false) => return None,
    };
    let message = format!("`{id}` cites {cite}, {cause}.");
    Some(Finding::error("unknown-citation", message).about(provision))
}

/// Whether a citation, or a text with some, takes in the paragraph.
fn names(text: &str, entry: &Entry<'_>) -> bool {
    let cites = [&entry.paragraph.cite, &entry.paragraph.before];
    let words = text.split([' ', ',', ';', ':']);
    let mut words = words.map(|word| word.trim_end_matches('.')).chain([text]);
    let cites = || cites.into_iter().flatten();
    words.any(|word| !word.is_empty() && cites().any(|cite| is_under(cite, word)))
}

/// Whether prose cites the paragraph, or one within it. `517(b)` and `7(b)a` do not cite `7(b)`.
fn mentions(text: &str, cite: &str) -> bool {
    text.match_indices(cite).any(|(start, _)| {
        let runs_back = text[..start].ends_with(|c: char| c.is_alphanumeric() || ".$".contains(c));
        let runs_on = text[start + cite.len()..].starts_with(char::is_alphanumeric);
        !runs_back && !runs_on
    })
}

/// A clause accounts for its paragraph, those within it and those that lead up to it. One that the filing leaves as
/// it was accounts for nothing.
fn is_accounted_for(history: &History, id: VersionId, entry: &Entry<'_>) -> bool {
    let version = &history.versions[id];
    let ruleset = &history.ruleset_of(id).ruleset;
    let paragraph = entry.paragraph;
    let is_near = |provision: &Provision, cite: &Option<String>| {
        cite.as_ref()
            .is_some_and(|cite| is_under(cite, &provision.cite) || is_under(&provision.cite, cite))
    };
    let is_own = |own: &Provision| own.is_work_of(version.filing);
    let parent = version.parent.iter();
    let mut earlier = parent.flat_map(|id| &history.versions[*id].provisions);
    let readings = || ruleset.readings.iter();
    let is_read = |id: &String| readings().any(|reading| reading.clauses.contains(id));
    let is_written =
        |own: &Provision| (is_own(own) || is_read(&own.id)) && is_near(own, &paragraph.cite);
    let is_replaced = |old: &Provision| {
        is_near(old, &paragraph.before) && version.find(&old.id).is_none_or(is_own)
    };
    let mut not_modelled = ruleset.not_modelled.iter().flat_map(|change| &change.rules);
    version.provisions.iter().any(is_written)
        || earlier.any(is_replaced)
        || readings().any(|reading| mentions(&reading.text, paragraph.name()))
        || not_modelled.any(|rule| names(rule, entry))
}
