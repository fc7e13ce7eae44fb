//! The filings' own words, for `show` and `diff`. Each quotation stands on its own line, after its source.

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::{Comparison, Terms};
use crate::analysis::{Additions, Change, Entry, Pair, Review, Which};
use crate::evaluate::Engine;
use crate::filing::{Mark, Marked};
use crate::history::{Filing, VersionId, is_under, paragraph_order};
use crate::list::distinct;
use crate::render::{Block, Document, Line};
use crate::text::Passage;
use crate::wording::under;
use crate::words::listed;

pub const LEGEND: &str = "Deleted words are struck out or stand between [- and -], and added ones are underlined or stand between {+ and +}.";

fn in_doubt(doubts: &[String]) -> impl Iterator<Item = Line> {
    doubts
        .iter()
        .map(|doubt| Line::Text(format!("In doubt: {doubt}")))
}

/// In the order given, with the first of each paragraph.
fn each_once(passages: impl Iterator<Item = Passage>) -> Vec<Passage> {
    let mut kept: Vec<Passage> = Vec::new();
    for passage in passages {
        if find(&kept, &passage.cite).is_none() {
            kept.push(passage);
        }
    }
    kept
}

fn find<'a>(passages: &'a [Passage], cite: &str) -> Option<&'a Passage> {
    passages.iter().find(|passage| passage.cite == cite)
}

/// A ruleset's filing, if it was given, beside the version before it.
fn review_of<'a>(engine: &'a Engine, filing: &Filing) -> Option<Review<'a>> {
    let version = &engine.history.versions[filing.version];
    let exhibit = engine.texts.exhibit(version.filing)?;
    let name = filing.name.clone();
    Some(Review::between(
        engine,
        exhibit,
        name,
        [version.parent, None],
    ))
}

/// The version's text, and its data.
pub fn add_text(
    document: &mut Document,
    Engine { history, texts, .. }: &Engine,
    version: VersionId,
) -> Value {
    let text = texts.of(history, version);
    let provisions = history.versions[version].provisions.iter();
    let later = provisions.filter_map(|provision| texts.quotation(history, version, provision));
    let later = later.filter(|passage| passage.is_from_deletion);
    let mut passages = each_once(text.passages.iter().cloned().chain(later));
    passages.retain(|passage| !passage.text.is_empty());
    passages.sort_by(|left, right| paragraph_order(&left.cite, &right.cite));
    let missing = text.missing.iter();
    let missing = Vec::from_iter(missing.map(|id| &history.filings[*id].name));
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
        let lines = [quote].into_iter().chain(in_doubt(&passage.doubts));
        [
            Block::Anchor(format!("Rule {}", passage.cite)),
            Block::Item(passage.attribution(history), lines.collect()),
        ]
    };
    document.section(
        "The rule text, from the filings",
        [Block::Paragraph(extent)],
    );
    document.blocks.extend(passages.iter().flat_map(item));
    let discrepancies = text.discrepancies.iter().map(|(_, text)| text.clone());
    document.bullets("Possible amendments in between", discrepancies);
    let data = |passage: &Passage| json!({ "cite": passage.cite, "text": passage.text, "filing": history.filings[passage.printed_by].name, "partial": passage.is_partial, "doubts": passage.doubts });
    passages.iter().map(data).collect()
}

/// Real text for a change: where it comes from, and its words.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Redline {
    source: String,
    #[serde(rename = "runs", serialize_with = "as_runs")]
    text: Option<Marked>,
    #[serde(skip)]
    doubts: Vec<String>,
}

fn as_runs<S: Serializer>(text: &Option<Marked>, serializer: S) -> Result<S::Ok, S::Error> {
    let runs = text.iter().flat_map(Marked::runs);
    serializer.collect_seq(runs.map(|(mark, text)| json!({ "mark": mark, "text": text })))
}

impl Redline {
    fn new(source: String, text: Option<Marked>, passages: &[&Passage]) -> Self {
        let doubts = distinct(passages.iter().flat_map(|own| own.doubts.clone()));
        Self {
            source,
            text,
            doubts,
        }
    }

    pub fn lines(&self) -> Vec<Line> {
        let end = if self.text.is_some() { ":" } else { "." };
        let mut lines = vec![Line::Text(format!("{}{end}", self.source))];
        lines.extend(self.text.clone().map(Line::Quote));
        lines.extend(in_doubt(&self.doubts));
        lines
    }
}

impl Comparison<'_> {
    pub(super) fn redlines(self, change: &Change<'_>) -> Vec<Redline> {
        let Self { diff, history, .. } = self;
        let texts = &diff.engine.texts;
        if !texts.are_given() {
            return Vec::new();
        }
        let quote = |side, clause| texts.quotation(history, diff.versions[side], clause);
        let cited = Pair::from_fn(|side| {
            each_once(
                change.clauses[side]
                    .iter()
                    .filter_map(|own| quote(side, own)),
            )
        });
        let Pair { before, after } = Pair::from_fn(|side| {
            [cited[side].clone(), self.differing_within(&cited, side)].concat()
        });
        let mut redlines = match (&before[..], &after[..]) {
            ([], []) => {
                let source = "The filings that were given do not print the text of this";
                vec![Redline::new(source.to_owned(), None, &[])]
            }
            ([old], [new]) => vec![self.compared(old, new)],
            _ => {
                let gone = before
                    .iter()
                    .filter(|old| find(&after, &old.cite).is_none());
                let others = after.iter().map(|new| match find(&before, &new.cite) {
                    Some(old) => self.compared(old, new),
                    None => self.alone(new, Which::After),
                });
                let gone = gone.map(|old| self.alone(old, Which::Before));
                gone.chain(others).collect()
            }
        };
        // A clause that stands for what a paragraph no longer allows is explained by what was deleted from it.
        if before.is_empty() && !diff.is_across_exchanges() {
            let is_within = |cite: &str| {
                after
                    .iter()
                    .any(|new| cite != new.cite && is_under(cite, &new.cite))
            };
            let earlier = diff.version(Which::Before).provisions.iter();
            let earlier = earlier.filter(|own| is_within(&own.cite));
            let quoted = earlier.filter_map(|own| quote(Which::Before, own));
            let mut deleted = each_once(quoted.filter(|passage| passage.is_from_deletion));
            deleted.sort_by(|left, right| paragraph_order(&left.cite, &right.cite));
            redlines.extend(deleted.iter().map(|old| self.alone(old, Which::Before)));
        }
        redlines
    }

    /// The paragraphs below those that both sides cite, where their words differ, as a table's rows may.
    fn differing_within(self, cited: &Pair<Vec<Passage>>, side: Which) -> Vec<Passage> {
        let texts = self
            .diff
            .versions
            .map(|id| self.diff.engine.texts.of(self.history, id));
        let is_shared = |parent: &&Passage| find(&cited.after, &parent.cite).is_some();
        let differs = |own: &&Passage| {
            let mut shared = cited.before.iter().filter(is_shared);
            let theirs = texts[side.other()].get(&own.cite);
            shared.any(|parent| is_under(&own.cite, &parent.cite))
                && find(&cited[side], &own.cite).is_none()
                && theirs.is_none_or(|theirs| theirs.text != own.text)
        };
        texts[side]
            .passages
            .iter()
            .filter(differs)
            .cloned()
            .collect()
    }

    fn compared(self, old: &Passage, new: &Passage) -> Redline {
        let [before, after] = [old, new].map(|own| own.attribution(self.history));
        let text = Marked::redline(&old.text, &new.text);
        let is_alike = !text.has(Mark::Deleted) && !text.has(Mark::Added);
        let source = match self.names() {
            _ if is_alike && before == after => format!("The words of {after}, for both"),
            _ if is_alike => format!("The words of {after}, which are also those of {before}"),
            [from, to] if self.diff.is_across_exchanges() => format!(
                "The words of {from} {before} (marked as deleted), against those of {to} {after} (marked as added)"
            ),
            _ => format!("The words, from {before}, to {after}"),
        };
        Redline::new(source, Some(text), &[old, new])
    }

    /// With its filing's own edits, if that lies between the versions.
    fn alone(self, passage: &Passage, side: Which) -> Redline {
        let Self { diff, history, .. } = self;
        let filing = &history.filings[passage.printed_by];
        let mut applied = diff.filings_applied().into_iter();
        let applied = applied.find(|own| own.version == filing.version);
        let review = applied.and_then(|filing| review_of(diff.engine, filing));
        let is_own = |Entry { paragraph, .. }: &Entry<'_>| {
            paragraph.name() == passage.printed_as
                && paragraph.cite.is_none() == passage.is_from_deletion
        };
        let entry = review.and_then(|review| review.entries.into_iter().find(is_own));
        let source = passage.attribution(history);
        let source = match entry.as_ref().map(|entry| entry.additions) {
            Some(Additions::Unseen) => format!("of {source}, in which additions may not be marked"),
            Some(_) => format!("of {source}, with its edits"),
            None => format!("{} {}, of {source}", under(diff), diff.names()[side]),
        };
        let text = entry.map_or_else(|| Marked::of(&passage.text, Mark::Kept), |own| own.text);
        Redline::new(format!("The words {source}"), Some(text), &[passage])
    }

    /// What the filings between the versions change in the text, whether or not an outcome changes.
    pub(super) fn add_filed_edits(self, document: &mut Document) {
        let mut notes = Vec::new();
        for filing in self.diff.filings_applied() {
            let Some(review) = review_of(self.diff.engine, filing) else {
                continue;
            };
            notes.extend(changed_paragraphs(&review));
            notes.extend(review.discrepancies().map(|one| one.text()));
        }
        let legend = match self.terms {
            Terms::Code => LEGEND,
            Terms::Plain(_) => {
                "In the quotations, deleted words are struck out and added ones are underlined."
            }
        };
        if self.diff.engine.texts.are_given() && !self.diff.changes.is_empty() {
            notes.push(legend.to_owned());
        }
        document.bullets("In the filings' own words", notes);
    }
}

/// Without underlining or an earlier text, a paragraph may be new and look untouched, so those are told too.
fn changed_paragraphs(Review { name, entries, .. }: &Review<'_>) -> Option<String> {
    const MOST_NAMED: usize = 5;
    let cites = |keeps: fn(&&Entry<'_>) -> bool| {
        distinct(entries.iter().filter(keeps).map(|own| own.paragraph.name()))
    };
    let changed = cites(|own| own.is_changed());
    let unseen = cites(|own| own.additions == Additions::Unseen && !own.is_changed());
    let mut parts = Vec::new();
    if !changed.is_empty() {
        parts.push(format!(
            "is seen to change the words of {}",
            listed(&changed, "and")
        ));
    }
    if !unseen.is_empty() {
        let which = match unseen.len() {
            ..=MOST_NAMED => listed(&unseen, "and"),
            count => format!("{count} paragraphs that look untouched"),
        };
        parts.push(format!("may add words to {which}, since its file marks no additions and no earlier filing that was given prints the text whole"));
    }
    (!parts.is_empty()).then(|| format!("{name} {}.", parts.join(", and ")))
}
