//! A rule's words as they stood, and their redline between two versions.

use serde::Serialize;

use super::quotations::{LEGEND, quotation};
use crate::error::{Error, Result};
use crate::evaluate::Engine;
use crate::filing::{Mark, Marked};
use crate::history::{History, Selection, VersionId};
use crate::list::distinct;
use crate::notice::{Notice, Worded};
use crate::render::{Document, Report};
use crate::ruleset::Basis;
use crate::text::{Paired, Passage, TextEdit, TextNotice};
use crate::words::{self, spelled};

/// A rule's words under one version, or their changes from one version to another.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RuleText {
    /// The version's name, or the two versions' names.
    pub versions: Vec<String>,
    /// In the rulebook's order.
    pub paragraphs: Vec<RuleParagraph>,
    /// Between two versions of an exchange: each filing's edits, oldest first.
    pub changes: Vec<TextChange>,
    /// All that qualifies the words, the gravest first.
    pub notices: Vec<Notice>,
}

/// One paragraph of a rule. Of two versions, it is as the second has it, unless only the first does.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RuleParagraph {
    /// As it was numbered then.
    pub cite: String,
    /// On one line, and without its label.
    pub text: String,
    /// The ruleset whose filing prints it.
    pub printed_by: String,
    /// Whether that filing comes later, and this is its text with the edits undone.
    pub read_back: bool,
    /// Whether the filing prints only some of its words.
    pub partial: bool,
    /// Of two versions: the words with `[-deletions-]` and `{+additions+}`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub redline: Option<String>,
}

/// What one filing does to one paragraph.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TextChange {
    /// After the filing, or before it if it is deleted.
    pub cite: String,
    /// Before the filing, where that was another.
    pub former_cite: Option<String>,
    /// `added`, `deleted`, `reworded`, `renumbered` or `unknown`.
    pub edit: &'static str,
    /// The ruleset's name.
    pub filing: String,
    /// When its text took effect, as `timeline` words that.
    pub dated: String,
}

impl RuleText {
    fn new(
        history: &History,
        selections: &[&Selection],
        paragraphs: Vec<RuleParagraph>,
        found: &[TextNotice<'_>],
    ) -> Self {
        let loaded = history.load_notices().into_iter().map(|own| own.notice(()));
        let mut notices = Vec::from_iter(found.iter().map(|own| own.notice(history)).chain(loaded));
        notices.sort_by_key(Notice::weight);
        let name = |own: &&Selection| history.name_of(own.in_force.version).to_owned();
        Self {
            versions: selections.iter().map(name).collect(),
            paragraphs,
            changes: Vec::new(),
            notices,
        }
    }
}

impl RuleParagraph {
    fn new(history: &History, passage: &Passage, redline: Option<&Marked>) -> Self {
        Self {
            cite: passage.cite.clone(),
            text: passage.text.clone(),
            printed_by: history.rulesets[passage.printed_by].name.clone(),
            read_back: passage.is_read_back,
            partial: passage.is_partial,
            redline: redline.map(Marked::with_signs),
        }
    }
}

pub fn of_version(
    engine: &Engine,
    selection: &Selection,
    rule: Option<&str>,
) -> Result<(Report, RuleText)> {
    let Engine { history, texts, .. } = engine;
    let version = selection.in_force.version;
    let standing = texts.standing(history, selection, rule);
    if standing.passages.is_empty() {
        return Err(texts.why_none(history, version, rule));
    }
    let mut document = Document::titled(heading(history, selection, rule));
    if selection.day().is_some() {
        document.add_subtitle(format!("Under {}", history.name_of(version)));
    }
    let read_back = standing
        .passages
        .iter()
        .filter(|own| own.is_read_back)
        .count();
    if read_back > 0 {
        let which = if read_back == standing.passages.len() {
            "These"
        } else {
            "Some of these"
        };
        document.add_subtitle(format!(
            "{which} words come from a later filing, and may not all have stood then."
        ));
    }
    let mut paragraphs = Vec::new();
    for own in &standing.passages {
        let words = Marked::of(&own.text, Mark::Kept);
        let quoted = quotation(own.attribution(history), words, &own.doubts);
        document.blocks.push(quoted);
        paragraphs.push(RuleParagraph::new(history, own, None));
    }
    let text = RuleText::new(history, &[selection], paragraphs, &standing.notices);
    finish(document, text)
}

pub fn between(
    engine: &Engine,
    selections: [&Selection; 2],
    rule: Option<&str>,
) -> Result<(Report, RuleText)> {
    let Engine { history, texts, .. } = engine;
    let versions = selections.map(|own| own.in_force.version);
    let [from, to] = versions.map(|id| history.name_of(id));
    let [one, other] = versions.map(|id| history.ruleset_of(id).exchange);
    let path = history.path(versions).filter(|_| one == other);
    let steps = path.unwrap_or_default();
    let [first, second] = selections.map(|own| when(history, own));
    let days = selections.map(Selection::day);
    let chain = Vec::from_iter(history.ancestry(versions[0]));
    let is_backwards = match days {
        [Some(first), Some(second)] => second < first,
        _ => chain[1..].contains(&versions[1]),
    };
    if one == other && is_backwards {
        let error = Error::new(format!("the rules {second} come before those {first}"));
        return Err(error.with_help("name the earlier version first"));
    }
    // A pilot that has ended is undone on the way.
    let (undone, steps) = steps.split_at(steps.partition_point(|[_, id]| chain.contains(id)));
    let pairs = texts.paired(history, versions, steps, rule);
    for side in [1, 0] {
        let standing = texts.standing(history, selections[side], None);
        if pairs.is_empty() || standing.passages.is_empty() {
            return Err(texts.why_none(history, versions[side], rule));
        }
    }
    let standings = selections.map(|own| texts.standing(history, own, rule));
    let notices = distinct(standings.into_iter().flat_map(|own| own.notices));
    if one != other {
        return side_by_side(history, selections, &pairs, rule, &notices);
    }

    let subject = subject(history, selections[0], rule);
    let mut title = format!("{subject} {first} and {second}: {}", finding(&pairs));
    if notices
        .iter()
        .any(|own| matches!(own, TextNotice::MayHaveChanged { .. }))
    {
        title += ". But we lack a known amendment";
    }
    let mut document = Document::titled(title);
    if days.iter().any(Option::is_some) {
        document.add_subtitle(format!("{to}, against {from}"));
    }
    let changes = changes(engine, undone, steps, rule);
    let header = ["Paragraph", "Change", "Dated", "Filing"];
    document.table(&header, changes.iter().map(row));
    document.paragraph(LEGEND);
    let paragraphs = add_redlines(&mut document, history, &pairs, [from, to]);
    let mut text = RuleText::new(history, &selections, paragraphs, &notices);
    text.changes = changes;
    finish(document, text)
}

fn finding(pairs: &[Paired]) -> String {
    let count = |edit| pairs.iter().filter(|own| own.edit == edit).count();
    let unknown = count(TextEdit::Unknown);
    let mut finding = match pairs.len() - count(TextEdit::Unchanged) - unknown {
        0 => "no printed paragraph differs".to_owned(),
        1 => "one paragraph differs".to_owned(),
        changed => format!("{} differ", spelled(changed, "paragraph")),
    };
    if unknown > 0 {
        finding += &format!(", and {} cannot be compared", spelled(unknown, "paragraph"));
    }
    finding
}

/// Each filing's edits: first of the pilots that are `undone`, and then of the `steps` forward.
fn changes(
    Engine { history, texts, .. }: &Engine,
    undone: &[[VersionId; 2]],
    steps: &[[VersionId; 2]],
    rule: Option<&str>,
) -> Vec<TextChange> {
    let mut changes = Vec::new();
    for step in undone.iter().chain(steps) {
        let filing = history.ruleset_of(step[1]);
        let is_undone = undone.contains(step);
        let pairs = match is_undone {
            true => texts.paired(history, [step[1], step[0]], &[], rule),
            false => texts.paired(history, *step, &[*step], rule),
        };
        let dated = match filing.ruleset.expires {
            _ if !is_undone => filing.start_in_words(Basis::Text),
            Some(day) => format!("undone after {day}"),
            None => "undone".to_owned(),
        };
        for own in pairs.iter().filter(|own| own.edit != TextEdit::Unchanged) {
            changes.extend(own.passage().map(|passage| TextChange {
                cite: passage.cite.clone(),
                former_cite: own.former_cite().map(str::to_owned),
                edit: edit_name(own.edit),
                filing: filing.name.clone(),
                dated: dated.clone(),
            }));
        }
    }
    changes
}

fn row(own: &TextChange) -> Vec<String> {
    let was = own.former_cite.iter().map(|cite| format!(", was {cite}"));
    let edit = own.edit.to_owned() + &String::from_iter(was);
    [&own.cite, &edit, &own.dated, &own.filing]
        .map(String::clone)
        .to_vec()
}

/// Quotes each paragraph with its changes marked, and gives the same as data.
fn add_redlines(
    document: &mut Document,
    history: &History,
    pairs: &[Paired],
    [from, to]: [&str; 2],
) -> Vec<RuleParagraph> {
    let mut paragraphs = Vec::new();
    for own in pairs {
        let Some(passage) = own.passage() else {
            continue;
        };
        let mut head = passage.attribution(history);
        head += &match (own.edit, own.former_cite()) {
            (TextEdit::Unknown, _) if own.after.is_some() => {
                format!(". Its words under {from} are not known whole")
            }
            (TextEdit::Unknown, _) => format!(". Its words under {to} are not known"),
            (_, Some(former)) => format!(". It was {former}"),
            _ => String::new(),
        };
        let marked = own.marked();
        paragraphs.push(RuleParagraph::new(history, passage, Some(&marked)));
        let quoted = quotation(head, marked, &passage.doubts);
        document.blocks.push(quoted);
    }
    paragraphs
}

/// Neither exchange amends the other, so nothing is struck out.
fn side_by_side(
    history: &History,
    selections: [&Selection; 2],
    pairs: &[Paired],
    rule: Option<&str>,
    notices: &[TextNotice<'_>],
) -> Result<(Report, RuleText)> {
    let heads = selections.map(|own| heading(history, own, rule));
    let mut document = Document::titled(heads.join(", and "));
    let cell = |passage: &Option<Passage>| {
        passage.as_ref().map_or(String::new(), |own| {
            format!("{}: “{}”", own.attribution(history), own.text)
        })
    };
    let row = |own: &Paired| vec![cell(&own.before), cell(&own.after)];
    document.table(&[&heads[0], &heads[1]], pairs.iter().map(row));
    let passages = pairs.iter().flat_map(|own| [&own.before, &own.after]);
    let paragraph = |own| RuleParagraph::new(history, own, None);
    let paragraphs = passages.flatten().map(paragraph).collect();
    let text = RuleText::new(history, &selections, paragraphs, notices);
    finish(document, text)
}

fn finish(mut document: Document, text: RuleText) -> Result<(Report, RuleText)> {
    document.keeps_quotes_whole = true;
    document.warn(&text.notices);
    let lesser = text.notices.iter().filter(|own| !own.is_decisive());
    document.lines(lesser.map(Notice::text));
    Ok((Report::new(document, &text)?, text))
}

fn heading(history: &History, selection: &Selection, rule: Option<&str>) -> String {
    subject(history, selection, rule) + " " + &when(history, selection)
}

/// "X Rule 7(a)", "X's rules".
pub(super) fn subject(history: &History, selection: &Selection, rule: Option<&str>) -> String {
    let exchange = &history.exchange_of(selection.in_force.version).name;
    rule.map_or(format!("{exchange}'s rules"), |cite| {
        format!("{exchange} {}", words::rule(cite))
    })
}

fn when(history: &History, selection: &Selection) -> String {
    match selection.day() {
        Some(day) => format!("on {day}"),
        None => format!("under {}", history.name_of(selection.in_force.version)),
    }
}

fn edit_name(edit: TextEdit) -> &'static str {
    match edit {
        TextEdit::Unchanged => "none",
        TextEdit::Renumbered => "renumbered",
        TextEdit::Reworded => "reworded",
        TextEdit::Added => "added",
        TextEdit::Deleted => "deleted",
        TextEdit::Unknown => "unknown",
    }
}
