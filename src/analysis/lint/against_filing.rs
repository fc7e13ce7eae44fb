//! Holds a ruleset against the text of its filing.

use crate::analysis::review::{Entry, Review};
use crate::condition::{Expr, Literal};
use crate::evaluate::Engine;
use crate::fact::Amount;
use crate::filing::Exhibit;
use crate::history::{History, Provision, VersionId, is_under};
use crate::list::distinct;
use crate::text::VersionText;
use crate::words::listed;

pub struct Mismatch<'a> {
    pub kind: &'static str,
    pub is_error: bool,
    pub provision: Option<&'a Provision>,
    pub message: String,
}

pub fn mismatches(engine: &Engine, id: VersionId) -> Vec<Mismatch<'_>> {
    let Engine { history, texts, .. } = engine;
    let version = &history.versions[id];
    let filing = history.filing_of(id);
    let note = |kind, message| Mismatch {
        kind,
        is_error: false,
        provision: None,
        message,
    };
    let Some(exhibit) = texts.exhibit(version.filing) else {
        let is_lacking = texts.are_given() && filing.ruleset.reconstructed.is_none();
        return Vec::from_iter(is_lacking.then(|| {
            note(
                "no-filing",
                "Its filing was not given, so it is not held against any text.".to_owned(),
            )
        }));
    };
    let wording = texts.of(history, id);
    let mut found = Vec::new();
    let review = Review::between(
        engine,
        exhibit,
        filing.name.clone(),
        [version.parent, Some(id)],
    );
    for provision in &version.provisions {
        let is_own = provision.is_work_of(version.filing);
        let mismatch = match wording.holding(&provision.cite) {
            Some(passage) if is_own || passage.printed_by == version.filing => {
                stray_figures(wording, provision, &passage.cite)
            }
            Some(_) => None,
            None => missing_paragraph(exhibit, provision, is_own),
        };
        found.extend(mismatch);
    }
    for entry in review
        .entries
        .iter()
        .filter(|entry| entry.is_changed() && !is_accounted_for(history, id, entry))
    {
        let cite = entry.paragraph.name();
        let mut changes = filing.ruleset.text_changes.iter();
        let is_described = changes.any(|change| names(&change.cite, entry));
        let is_cited = !entry.cited_after.is_empty();
        let account = match (is_described, is_cited) {
            (_, true) => "This ruleset leaves the clauses that cite it as they were",
            (true, _) => "`text_changes` describes that, and no clause cites the paragraph",
            _ => "No clause, reading, `not_modelled` entry or `text_changes` entry accounts for it",
        };
        found.push(Mismatch {
            is_error: !is_described && !is_cited,
            ..note(
                "unaccounted-change",
                format!("Rule {cite} {}. {account}.", entry.in_words()),
            )
        });
    }
    found.extend(
        review
            .discrepancies()
            .map(|one| note(one.code(), one.text())),
    );
    let doubts = exhibit
        .doubts
        .iter()
        .map(|doubt| format!("{}, {}: {}", exhibit.name, doubt.place, doubt.cause));
    found.extend(doubts.map(|text| note("doubt-in-filing", text)));
    found
}

fn missing_paragraph<'a>(
    exhibit: &Exhibit,
    provision: &'a Provision,
    is_own: bool,
) -> Option<Mismatch<'a>> {
    let cite = &provision.cite;
    let id = &provision.id;
    let mut printed = exhibit
        .paragraphs
        .iter()
        .filter_map(|own| own.cite.as_ref());
    if exhibit.unchanged_holding(cite).is_some() || printed.any(|own| is_under(own, cite)) {
        return None;
    }
    let was_there = exhibit.paragraphs.iter().any(|own| {
        own.before
            .as_ref()
            .is_some_and(|before| before == cite || (own.cite.is_none() && is_under(cite, before)))
    });
    let rule = cite.split('(').next().unwrap_or_default();
    let is_rule_printed = exhibit.paragraphs.iter().any(|own| {
        is_under(own.name(), rule)
            || is_under(
                rule,
                own.name().split(['(', '.']).next().unwrap_or_default(),
            )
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
    Some(Mismatch {
        kind: "unknown-citation",
        is_error: true,
        provision: Some(provision),
        message,
    })
}

/// A definition may come from another paragraph, so its figures are looked for in all of the text.
fn stray_figures<'a>(
    wording: &VersionText,
    provision: &'a Provision,
    cite: &str,
) -> Option<Mismatch<'a>> {
    let near = wording
        .passages
        .iter()
        .filter(|passage| is_under(&passage.cite, cite) || is_under(cite, &passage.cite));
    if near.clone().any(|passage| passage.is_partial) {
        return None;
    }
    let near: Vec<Amount> = near.flat_map(|passage| figures(&passage.text)).collect();
    let anywhere = || {
        wording
            .passages
            .iter()
            .flat_map(|passage| figures(&passage.text))
    };
    let defined: Vec<&Expr> = provision
        .expressions()
        .filter(|expr| expr.definition().is_some())
        .flat_map(Expr::expressions)
        .collect();
    let is_stray = |expr: &Expr, literal: &Literal| {
        let Amount(own) = literal.value;
        // "50% above" may be written as 1.5 times, and "half" or "twice" in words.
        let is_factor = !literal.text.ends_with('%')
            && literal
                .text
                .split_once('.')
                .is_none_or(|(_, places)| places.len() != 2);
        let meant = [own, own - Amount::ONE.0, Amount::ONE.0 - own];
        let is_meant = |figure: Amount| {
            meant[..if is_factor || literal.text.ends_with('%') {
                3
            } else {
                1
            }]
                .contains(&figure.0)
        };
        let is_plain = own == 0
            || (is_factor && [Amount::ONE.0 / 2, Amount::ONE.0, Amount::ONE.0 * 2].contains(&own));
        let is_defined = defined.iter().any(|inner| std::ptr::eq(*inner, expr));
        !(is_plain
            || near.iter().copied().any(is_meant)
            || (is_defined && anywhere().any(is_meant)))
    };
    let stray = provision
        .expressions()
        .filter_map(|expr| expr.literal().filter(|literal| is_stray(expr, literal)));
    let stray = distinct(stray.map(|literal| literal.text.clone()));
    (!stray.is_empty()).then(|| Mismatch {
        kind: "figure-not-in-text",
        is_error: true,
        provision: Some(provision),
        message: format!(
            "`{}` uses {}, which the text of Rule {cite} does not have as a figure.",
            provision.id,
            listed(&stray, "and")
        ),
    })
}

/// Those in digits. What follows "For example" is left out, since an example's figures are not the rule's.
fn figures(text: &str) -> Vec<Amount> {
    let text = text.to_lowercase();
    let words: Vec<&str> = text
        .split("for example")
        .next()
        .unwrap_or_default()
        .split([' ', '-', '–', '/'])
        .collect();
    let figure = |(index, word): (usize, &&str)| {
        let bare =
            word.trim_start_matches(|letter: char| !letter.is_ascii_digit() && letter != '.');
        let bare = bare.trim_end_matches(|letter: char| !letter.is_ascii_digit() && letter != '%');
        let value = Literal::parse(&bare.replace(',', "")).ok()?.value;
        let is_hundredths = words
            .get(index + 1)
            .is_some_and(|next| next.starts_with("cent") || next.starts_with("percent"))
            && !bare.ends_with('%');
        let is_label = word.starts_with('(')
            && word.contains(')')
            && !word.contains(['$', '%', '.'])
            && !is_hundredths
            && index > 0
            && !words[index - 1].ends_with(char::is_alphabetic);
        match is_hundredths {
            true => value.checked_mul(Amount::CENT),
            false => (!is_label).then_some(value),
        }
    };
    words.iter().enumerate().filter_map(figure).collect()
}

/// Whether a citation, or a text with some, takes in the paragraph.
fn names(text: &str, entry: &Entry<'_>) -> bool {
    let cites = [&entry.paragraph.cite, &entry.paragraph.before];
    let words = text
        .split([' ', ',', ';', ':'])
        .map(|word| word.trim_end_matches('.'))
        .chain([text]);
    words.filter(|word| !word.is_empty()).any(|word| {
        cites
            .iter()
            .copied()
            .flatten()
            .any(|cite| is_under(cite, word))
    })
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
    let ruleset = &history.filing_of(id).ruleset;
    let is_near = |provision: &Provision, cite: &Option<String>| {
        cite.as_ref()
            .is_some_and(|cite| is_under(cite, &provision.cite) || is_under(&provision.cite, cite))
    };
    let is_own = |own: &Provision| own.is_work_of(version.filing);
    let mut earlier = version
        .parent
        .into_iter()
        .flat_map(|parent| &history.versions[parent].provisions);
    let is_read = |id: &String| {
        ruleset
            .readings
            .iter()
            .any(|reading| reading.clauses.contains(id))
    };
    version
        .provisions
        .iter()
        .any(|own| (is_own(own) || is_read(&own.id)) && is_near(own, &entry.paragraph.cite))
        || earlier.any(|old| {
            is_near(old, &entry.paragraph.before) && version.find(&old.id).is_none_or(is_own)
        })
        || ruleset
            .readings
            .iter()
            .any(|reading| mentions(&reading.text, entry.paragraph.name()))
        || ruleset
            .not_modelled
            .iter()
            .flat_map(|change| &change.rules)
            .any(|rule| names(rule, entry))
}
