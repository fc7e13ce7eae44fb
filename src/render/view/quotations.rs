//! The filings' own words, for `show` and `diff`. Each quotation stands on its own line, after its source.

use std::fmt::Display;
use std::iter::zip;

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::Comparison;
use super::phrases::{cites, rules};
use crate::analysis::{Additions, Change, Entry, Pair, Review, Which};
use crate::evaluate::Engine;
use crate::filing::{Mark, Marked};
use crate::history::{LoadedRuleset, Provision, VersionId, is_under, paragraph_order};
use crate::list::distinct;
use crate::render::{Block, Depth, Document, Line};
use crate::text::Passage;
use crate::wording::under;
use crate::words::listed;

pub const LEGEND: &str = "Deleted words are struck out or stand between [- and -], and added ones are underlined or stand between {+ and +}.";
const PAGE_LEGEND: &str = "Deleted words are struck out, and added ones are underlined.";

fn in_doubt(doubt: impl Display) -> String {
    format!("In doubt: {doubt}")
}

pub(super) fn quotation(source: String, text: Marked, doubts: &[String]) -> Block {
    let mut lines = vec![Line::Quote(text)];
    lines.extend(doubts.iter().map(in_doubt).map(Line::Text));
    Block::Item(source, lines)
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
fn review_of<'a>(engine: &'a Engine, filing: &LoadedRuleset) -> Option<Review<'a>> {
    let version = &engine.history.versions[filing.version];
    let exhibit = engine.texts.exhibit(version.filing)?;
    let versions = [version.parent, None];
    let name = filing.name.clone();
    Some(Review::between(engine, exhibit, name, versions))
}

/// The version's text, and its data.
pub fn add_text(
    document: &mut Document,
    Engine { history, texts, .. }: &Engine,
    version: VersionId,
    rule: Option<&str>,
) -> Value {
    let text = texts.of(history, version);
    let provisions = history.versions[version].provisions.iter();
    let later = provisions.filter_map(|provision| texts.quotation(history, version, provision));
    let later = later.filter(|passage| passage.is_from_deletion);
    let mut passages = each_once(text.passages.iter().cloned().chain(later));
    passages
        .retain(|own| !own.text.is_empty() && rule.is_none_or(|rule| is_under(&own.cite, rule)));
    passages.sort_by(|left, right| paragraph_order(&left.cite, &right.cite));
    let missing = text.missing.iter();
    let missing = Vec::from_iter(missing.map(|id| &history.rulesets[*id].name));
    let extent = match (&passages[..], &missing[..]) {
        ([], _) => "None of the filings that were given prints any of this version's text.".to_owned(),
        (_, []) => "This is only what the filings that were given print. Other paragraphs exist, and other filings may have amended these.".to_owned(),
        (_, _) => format!(
            "This is only what the filings that were given print. The filing of {} was not given, so the paragraphs that it is known to touch are left out, and it may have amended others.",
            listed(&missing, "or")
        ),
    };
    document.heading("The rule text, from the filings");
    document.blocks.push(Block::Paragraph(extent));
    for passage in &passages {
        let anchor = Block::Anchor(format!("Rule {}", passage.cite));
        let text = Marked::of(&passage.text, Mark::Kept);
        let words = quotation(passage.attribution(history), text, &passage.doubts);
        document.blocks.extend([anchor, words]);
    }
    let discrepancies = text.discrepancies.iter().map(|(_, text)| text.clone());
    document.bullets("Possible amendments in between", discrepancies);
    let data = |passage: &Passage| json!({ "cite": passage.cite, "text": passage.text, "filing": history.rulesets[passage.printed_by].name, "partial": passage.is_partial, "doubts": passage.doubts });
    passages.iter().map(data).collect()
}

/// Real text for a change: where it comes from, and its words.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize)]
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

    fn block(&self) -> Block {
        match &self.text {
            Some(text) => quotation(self.source.clone(), text.clone(), &self.doubts),
            None => Block::Paragraph(format!("{}.", self.source)),
        }
    }
}

impl Comparison<'_> {
    pub(super) fn redlines(self, change: &Change<'_>) -> Vec<Redline> {
        match self.diff.engine.texts.are_given() {
            true => self.redlines_of(change, self.passages(change)),
            false => Vec::new(),
        }
    }

    fn quotation(self, side: Which, clause: &Provision) -> Option<Passage> {
        let texts = &self.diff.engine.texts;
        texts.quotation(self.history, self.diff.versions[side], clause)
    }

    fn redlines_of(self, change: &Change<'_>, passages: Pair<Vec<Passage>>) -> Vec<Redline> {
        let Pair { before, after } = passages;
        let diff = self.diff;
        let mut redlines = match (&before[..], &after[..]) {
            ([], []) => {
                let rules = rules(&cites(change.acting()));
                let source = format!("The filings that were given do not print {rules}");
                vec![Redline::new(source, None, &[])]
            }
            ([old], [new]) => vec![self.compared(old, new)],
            _ => {
                let is_gone = |old: &&Passage| find(&after, &old.cite).is_none();
                let gone = before.iter().filter(is_gone);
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
            let is_within = |own: &&Provision| {
                let holds = |new: &Passage| own.cite != new.cite && is_under(&own.cite, &new.cite);
                after.iter().any(holds)
            };
            let provisions = &diff.version(Which::Before).provisions;
            let earlier = provisions.iter().filter(is_within);
            let quoted = earlier.filter_map(|own| self.quotation(Which::Before, own));
            let mut deleted = each_once(quoted.filter(|passage| passage.is_from_deletion));
            deleted.sort_by(|left, right| paragraph_order(&left.cite, &right.cite));
            redlines.extend(deleted.iter().map(|old| self.alone(old, Which::Before)));
        }
        redlines
    }

    /// The paragraphs that a change comes from, as far as the filings print them.
    fn passages(self, change: &Change<'_>) -> Pair<Vec<Passage>> {
        let cited = Pair::from_fn(|side| {
            let clauses = change.clauses[side].iter();
            each_once(clauses.filter_map(|clause| self.quotation(side, clause)))
        });
        Pair::from_fn(|side| [cited[side].clone(), self.differing_within(&cited, side)].concat())
    }

    /// The paragraphs below those that both sides cite, where their words differ, as a table's rows may.
    fn differing_within(self, cited: &Pair<Vec<Passage>>, side: Which) -> Vec<Passage> {
        let Self { diff, history, .. } = self;
        let texts = diff.versions.map(|id| diff.engine.texts.of(history, id));
        let is_shared = |parent: &&Passage| find(&cited.after, &parent.cite).is_some();
        let differs = |own: &&Passage| {
            let mut shared = cited.before.iter().filter(is_shared);
            let theirs = texts[side.other()].get(&own.cite);
            shared.any(|parent| is_under(&own.cite, &parent.cite))
                && find(&cited[side], &own.cite).is_none()
                && theirs.is_none_or(|theirs| theirs.text != own.text)
        };
        let passages = texts[side].passages.iter();
        passages.filter(differs).cloned().collect()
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
            _ => format!("{after}. Changes are marked against {before}"),
        };
        Redline::new(source, Some(text), &[old, new])
    }

    /// With its filing's own edits, if that lies between the versions.
    fn alone(self, passage: &Passage, side: Which) -> Redline {
        let Self { diff, history, .. } = self;
        let filing = &history.rulesets[passage.printed_by];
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
}

/// The filings' words behind the changes, each passage once. Only a page can set two texts side by side.
pub(super) fn of_diff(comparison: Comparison<'_>, is_page: bool) -> Vec<Block> {
    let diff = comparison.diff;
    if !diff.engine.texts.are_given() {
        return Vec::new();
    }
    if diff.is_across_exchanges() {
        return of_exchanges(comparison, is_page);
    }
    let unseen = unseen_passages(comparison).into_iter();
    let redlines = unseen.flat_map(|(change, passages)| comparison.redlines_of(change, passages));
    let mut blocks = Vec::from_iter(distinct(redlines).iter().map(Redline::block));
    if blocks.iter().any(|block| matches!(block, Block::Item(..))) {
        let legend = if is_page { PAGE_LEGEND } else { LEGEND };
        blocks.insert(0, Block::Paragraph(legend.to_owned()));
    }
    let applied = diff.filings_applied().into_iter();
    for review in applied.filter_map(|own| review_of(diff.engine, own)) {
        let touched = Vec::from_iter(changed_paragraphs(&review).map(Block::Paragraph));
        match is_page {
            true => blocks.push(Block::Only(Depth::Full, touched)),
            false => blocks.extend(touched),
        }
        let discrepancies = review.discrepancies().map(|one| one.text());
        blocks.extend(discrepancies.map(Block::Paragraph));
    }
    blocks
}

/// Each change with the passages that no earlier one has. A change whose passages have all been seen is left out.
fn unseen_passages<'a>(comparison: Comparison<'a>) -> Vec<(&'a Change<'a>, Pair<Vec<Passage>>)> {
    let mut seen = Pair::<Vec<String>>::default();
    let mut unseen = Vec::new();
    for change in &comparison.diff.changes {
        let mut passages = comparison.passages(change);
        let is_unprinted = passages.iter().all(Vec::is_empty);
        for side in Which::BOTH {
            passages[side].retain(|own| !seen[side].contains(&own.cite));
            seen[side].extend(passages[side].iter().map(|own| own.cite.clone()));
        }
        if is_unprinted || !passages.iter().all(Vec::is_empty) {
            unseen.push((change, passages));
        }
    }
    unseen
}

/// Neither exchange amends the other, so nothing is struck out.
fn of_exchanges(comparison: Comparison<'_>, is_page: bool) -> Vec<Block> {
    let history = comparison.history;
    let mut rows = Vec::new();
    for (_, passages) in unseen_passages(comparison) {
        for index in 0..passages.before.len().max(passages.after.len()) {
            rows.push(Pair::from_fn(|side| passages[side].get(index).cloned()));
        }
    }
    if rows.is_empty() {
        let lack = "The filings that were given do not print the paragraphs that differ.";
        let differs = !comparison.diff.changes.is_empty();
        return Vec::from_iter(differs.then(|| Block::Paragraph(lack.to_owned())));
    }
    let names = comparison.names();
    if !is_page {
        let item = |(passage, name): (Option<Passage>, &str)| {
            let passage = passage?;
            let source = format!("{name} {}", passage.attribution(history));
            let text = Marked::of(&passage.text, Mark::Kept);
            Some(Redline::new(source, Some(text), &[&passage]).block())
        };
        let named = rows.into_iter().flat_map(|row| zip(row.both(), names));
        return named.filter_map(item).collect();
    }
    let cell = |passage: Option<Passage>| {
        let Some(own) = passage else {
            return String::new();
        };
        let mut parts = vec![format!("{}: “{}”", own.attribution(history), own.text)];
        parts.extend(own.doubts.iter().map(in_doubt));
        parts.join(" ")
    };
    let rows = rows.into_iter().map(|row| row.map(cell).both().into());
    vec![Block::table(&names, rows)]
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
        let which = listed(&changed, "and");
        parts.push(format!("is seen to change the words of {which}"));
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
