//! The filings' own words, for `show` and `diff`. Each quotation stands on its own line, after its source.

use serde_json::{Value, json};

use super::{Comparison, Terms};
use crate::analysis::{Additions, Change, Review};
use crate::evaluate::Engine;
use crate::filing::{Mark, Marked};
use crate::history::{Filing, VersionId, is_under, paragraph_order};
use crate::list::distinct;
use crate::render::{Block, Document, Line};
use crate::text::Passage;
use crate::words::listed;

pub const LEGEND: &str = "Deleted words are struck out or stand between [- and -], and added ones are underlined or stand between {+ and +}.";

fn doubts<'a>(passages: impl IntoIterator<Item = &'a Passage>) -> impl Iterator<Item = Line> {
    let doubts = distinct(passages.into_iter().flat_map(|passage| &passage.doubts));
    doubts
        .into_iter()
        .map(|doubt| Line::Text(format!("In doubt: {doubt}")))
}

/// A ruleset's filing, if it was given, beside the version before it.
fn review_of<'a>(engine: &'a Engine, filing: &'a Filing) -> Option<Review<'a>> {
    let history = &engine.history;
    let versions = [history.versions[filing.version].parent, None];
    Some(Review::between(
        engine,
        engine
            .texts
            .exhibit(history.versions[filing.version].filing)?,
        filing.name.clone(),
        versions,
    ))
}

/// The version's text, and its data.
pub fn add_text(
    document: &mut Document,
    Engine { history, texts, .. }: &Engine,
    version: VersionId,
) -> Value {
    let wording = texts.of(history, version);
    let provisions = history.versions[version].provisions.iter();
    let later = provisions.filter_map(|provision| texts.quotation(history, version, provision));
    let mut passages = wording.passages.clone();
    for passage in later.filter(|passage| passage.is_from_deletion) {
        if passages.iter().all(|other| other.cite != passage.cite) {
            passages.push(passage);
        }
    }
    passages.retain(|passage| !passage.text.is_empty());
    passages.sort_by(|left, right| paragraph_order(&left.cite, &right.cite));
    let missing: Vec<&str> = wording
        .missing
        .iter()
        .map(|id| history.filings[*id].name.as_str())
        .collect();
    let extent = match (&passages[..], &missing[..]) {
        ([], _) => "None of the filings that were given prints any of this version's text.".to_owned(),
        (_, []) => "This is only what the filings that were given print. Other paragraphs exist, and other filings may have amended these.".to_owned(),
        (_, _) => format!(
            "This is only what the filings that were given print. The filing of {} was not given, so the paragraphs that it is known to touch are left out, and it may have amended others.",
            listed(&missing, "or")
        ),
    };
    let item = |passage: &Passage| {
        let quote = Line::Quote(Marked::of(&passage.text, Mark::Kept));
        [
            Block::Anchor(format!("Rule {}", passage.cite)),
            Block::Item(
                passage.attribution(history),
                [quote].into_iter().chain(doubts([passage])).collect(),
            ),
        ]
    };
    document.section(
        "The rule text, from the filings",
        [Block::Paragraph(extent)]
            .into_iter()
            .chain(passages.iter().flat_map(item)),
    );
    document.bullets(
        "Possible amendments in between",
        wording.discrepancies.iter().map(|(_, text)| text.clone()),
    );
    let data = |passage: &Passage| json!({ "cite": passage.cite, "text": passage.text, "filing": history.filings[passage.printed_by].name, "partial": passage.is_partial, "doubts": passage.doubts });
    passages.iter().map(data).collect()
}

/// Real text for a change: where it comes from, and its words.
pub struct Redline {
    source: String,
    text: Option<Marked>,
    passages: Vec<Passage>,
}

impl Redline {
    pub fn lines(&self) -> Vec<Line> {
        let end = if self.text.is_some() { ":" } else { "." };
        let source = Line::Text(format!("{}{end}", self.source));
        [source]
            .into_iter()
            .chain(self.text.clone().map(Line::Quote))
            .chain(doubts(&self.passages))
            .collect()
    }

    pub fn data(&self) -> Value {
        let runs = self
            .text
            .iter()
            .flat_map(Marked::runs)
            .map(|(mark, text)| json!({ "mark": mark, "text": text }));
        json!({ "source": self.source, "runs": runs.collect::<Vec<_>>() })
    }
}

impl Comparison<'_> {
    pub(super) fn redlines(self, change: &Change<'_>) -> Vec<Redline> {
        if !self.engine.texts.are_given() {
            return Vec::new();
        }
        let [mut old, mut new] = [0, 1].map(|side| self.passages(change, side));
        let [more_old, more_new] = [0, 1].map(|side| self.differing_within(&old, &new, side));
        old.extend(more_old);
        new.extend(more_new);
        let mut redlines = match (&old[..], &new[..]) {
            ([], []) => {
                let source = "The filings that were given do not print the text of this".to_owned();
                vec![Redline {
                    source,
                    text: None,
                    passages: Vec::new(),
                }]
            }
            ([old], [new]) => vec![self.compared(old, new)],
            _ => {
                let shared = |own: &Passage, others: &[Passage]| {
                    others.iter().position(|other| other.cite == own.cite)
                };
                let gone = old
                    .iter()
                    .filter(|own| shared(own, &new).is_none())
                    .map(|own| self.alone(own, 0));
                let others = new.iter().map(|own| {
                    shared(own, &old).map_or_else(
                        || self.alone(own, 1),
                        |index| self.compared(&old[index], own),
                    )
                });
                gone.chain(others).collect()
            }
        };
        // A clause that stands for what a paragraph no longer allows is explained by what was deleted from it.
        let earlier = &self.history.versions[self.diff.versions[0]].provisions;
        let repealed = earlier.iter().filter(|own| {
            let is_within = new
                .iter()
                .any(|passage| own.cite != passage.cite && is_under(&own.cite, &passage.cite));
            old.is_empty() && is_within && !self.is_across_exchanges()
        });
        let passages = repealed.filter_map(|own| {
            self.engine
                .texts
                .quotation(self.history, self.diff.versions[0], own)
        });
        let mut deleted: Vec<Passage> = passages
            .filter(|passage| passage.is_from_deletion)
            .collect();
        deleted.sort_by(|left, right| paragraph_order(&left.cite, &right.cite));
        deleted.dedup_by(|left, right| left.cite == right.cite);
        redlines.extend(deleted.iter().map(|passage| self.alone(passage, 0)));
        redlines
    }

    /// Those of the change's clauses.
    fn passages(self, change: &Change<'_>, side: usize) -> Vec<Passage> {
        let history = self.history;
        let version = self.diff.versions[side];
        let mut passages: Vec<Passage> = Vec::new();
        for passage in change.clauses[side]
            .iter()
            .filter_map(|clause| self.engine.texts.quotation(history, version, clause))
        {
            if passages.iter().all(|other| other.cite != passage.cite) {
                passages.push(passage);
            }
        }
        passages
    }

    /// The paragraphs below those that both sides cite, where their words differ, as a table's rows may.
    fn differing_within(self, old: &[Passage], new: &[Passage], side: usize) -> Vec<Passage> {
        let [own, other] = [side, 1 - side]
            .map(|side| self.engine.texts.of(self.history, self.diff.versions[side]));
        let shared = || {
            old.iter()
                .filter(|passage| new.iter().any(|other| other.cite == passage.cite))
        };
        let is_shown = |cite: &str| [old, new][side].iter().any(|passage| passage.cite == cite);
        let differs = |passage: &&Passage| {
            shared().any(|parent| is_under(&passage.cite, &parent.cite))
                && !is_shown(&passage.cite)
                && other
                    .get(&passage.cite)
                    .is_none_or(|theirs| theirs.text != passage.text)
        };
        own.passages.iter().filter(differs).cloned().collect()
    }

    fn compared(self, old: &Passage, new: &Passage) -> Redline {
        let [before, after] = [old, new].map(|own| own.attribution(self.history));
        let text = Marked::redline(&old.text, &new.text);
        let is_alike = !text.has(Mark::Deleted) && !text.has(Mark::Added);
        let source = match self.names() {
            _ if is_alike && before == after => format!("The words of {after}, for both"),
            _ if is_alike => format!("The words of {after}, which are also those of {before}"),
            [from, to] if self.is_across_exchanges() => format!(
                "The words of {from} {before} (marked as deleted), against those of {to} {after} (marked as added)"
            ),
            _ => format!("The words, from {before}, to {after}"),
        };
        Redline {
            source,
            text: Some(text),
            passages: vec![old.clone(), new.clone()],
        }
    }

    /// With its filing's own edits, if that lies between the versions.
    fn alone(self, passage: &Passage, side: usize) -> Redline {
        let history = self.history;
        let filing = &self.history.filings[passage.printed_by];
        let is_between = self
            .filings_applied()
            .iter()
            .any(|applied| std::ptr::eq(*applied, filing));
        let edited = is_between
            .then(|| review_of(self.engine, filing))
            .flatten()
            .and_then(|review| {
                let mut entries = review.entries.into_iter();
                let entry = entries.find(|entry| {
                    entry.paragraph.name() == passage.printed_as
                        && entry.paragraph.cite.is_none() == passage.is_from_deletion
                })?;
                Some((entry.text, entry.additions == Additions::Unseen))
            });
        let attribution = passage.attribution(history);
        let (source, text) = match edited {
            Some((text, true)) => (
                format!("The words of {attribution}, in which additions may not be marked"),
                text,
            ),
            Some((text, false)) => (format!("The words of {attribution}, with its edits"), text),
            None => (
                format!(
                    "The words {} {}, of {attribution}",
                    self.preposition(),
                    self.names()[side]
                ),
                Marked::of(&passage.text, Mark::Kept),
            ),
        };
        Redline {
            source,
            text: Some(text),
            passages: vec![passage.clone()],
        }
    }

    /// What the filings between the versions change in the text, whether or not an outcome changes.
    pub(super) fn add_filed_edits(self, document: &mut Document) {
        let mut notes = Vec::new();
        for filing in self.filings_applied() {
            let Some(review) = review_of(self.engine, filing) else {
                continue;
            };
            let changed = review.entries.iter().filter(|entry| entry.is_changed());
            let cites = distinct(changed.map(|entry| entry.paragraph.name()));
            if !cites.is_empty() {
                notes.push(format!(
                    "{} is seen to change the words of {}.",
                    filing.name,
                    listed(&cites, "and")
                ));
            }
            notes.extend(
                review
                    .entries
                    .into_iter()
                    .filter_map(|entry| entry.discrepancy),
            );
        }
        let legend = match self.terms {
            Terms::Code => LEGEND,
            Terms::Plain(_) => {
                "In the quotations, deleted words are struck out and added ones are underlined."
            }
        };
        let is_quoted = self.engine.texts.are_given() && !self.diff.changes.is_empty();
        document.bullets(
            "In the filings' own words",
            notes
                .into_iter()
                .chain(is_quoted.then(|| legend.to_owned())),
        );
    }
}
