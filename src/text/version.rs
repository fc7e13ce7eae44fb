//! A version's text, as far as the filings that the user gave print it.

use std::ops::Range;

use super::Texts;
use crate::words::rule;

use crate::filing::{Exhibit, Mark, Marked, Paragraph, Underlining};
use crate::history::{
    History, Provision, RulesetId, VersionId, is_under, paragraph_order, renumbered,
};
use crate::notice::{Weighed, Weight, Worded};

#[derive(Debug, Clone, Default)]
pub struct VersionText {
    /// In the rulebook's order.
    pub passages: Vec<Passage>,
    /// The same, by the bytes of their citations, so that a paragraph and all under it are found by bisection.
    by_cite: Vec<Passage>,
    /// The version's rulesets for which no filing was given. What they touch is left out.
    pub missing: Vec<RulesetId>,
    /// Each with the paragraph's citation.
    pub discrepancies: Vec<(String, String)>,
}

#[derive(Debug, Clone)]
pub struct Passage {
    pub cite: String,
    pub text: String,
    pub printed_by: RulesetId,
    /// The citation in that filing.
    pub printed_as: String,
    pub is_partial: bool,
    /// Whether paragraphs after it or under it may have been left unprinted.
    pub(super) is_before_gap: bool,
    /// Whether that filing comes later, and prints it only to delete it.
    pub is_from_deletion: bool,
    /// Whether that filing comes later, and this is its text with the edits undone.
    pub is_read_back: bool,
    pub doubts: Vec<String>,
}

/// A paragraph, with what an earlier filing's text shows of its additions.
pub struct Compared {
    pub text: Marked,
    pub with: RulesetId,
    pub discrepancy: Option<Discrepancy>,
    /// Whether the earlier text has no such paragraph.
    pub is_new: bool,
}

/// Two filings print a paragraph differently, outside the marked edits.
#[derive(Debug, Clone)]
pub struct Discrepancy {
    pub cite: String,
    /// Each filing's name, and the words that only it has.
    pub earlier: (String, Vec<String>),
    pub later: (String, Vec<String>),
}

impl Weighed for Discrepancy {
    fn code_and_weight(&self) -> (&'static str, Weight) {
        ("possible-amendment", Weight::Material)
    }
}

impl VersionText {
    pub(super) fn gather(history: &History, texts: &Texts, version: VersionId) -> Self {
        let mut text = Self::default();
        let mut since = Vec::new();
        for id in history.ancestry(version) {
            if let Some(gathered) = texts.of_versions[id].get() {
                text = gathered.clone();
                break;
            }
            since.push(id);
        }
        for id in since.into_iter().rev() {
            let ruleset = history.versions[id].filing;
            match texts.exhibit(ruleset) {
                Some(exhibit) => text.amend(history, ruleset, exhibit),
                None => text.leave_out(history, id),
            }
        }
        text.passages.clone_from(&text.by_cite);
        text.passages
            .sort_by(|a, b| paragraph_order(&a.cite, &b.cite));
        text
    }

    pub fn get(&self, cite: &str) -> Option<&Passage> {
        self.by_cite[self.places(cite, |own| own == cite)].first()
    }

    /// The places of the citations from `cite` on, for as long as they pass the test.
    fn places(&self, cite: &str, test: impl Fn(&str) -> bool) -> Range<usize> {
        let start = self.by_cite.partition_point(|own| *own.cite < *cite);
        start..start + self.by_cite[start..].partition_point(|own| test(&own.cite))
    }

    /// The paragraph itself, or the one that has its label within a sentence.
    pub fn holding(&self, cite: &str) -> Option<&Passage> {
        let has_labels = |passage: &&Passage| {
            let rest = &cite[passage.cite.len()..];
            let is_inline = |label| passage.text.contains(&format!(" {label} "));
            rest.starts_with('(') && rest.split_inclusive(')').all(is_inline)
        };
        let nearest = cite
            .rmatch_indices(['(', '.', ' '])
            .find_map(|(end, _)| self.get(&cite[..end]));
        self.get(cite).or_else(|| nearest.filter(has_labels))
    }

    /// The filing that prints the whole of the paragraph above `cite`, and nothing with that citation.
    pub fn shows_lacking(&self, cite: &str) -> Option<RulesetId> {
        let above =
            parent_of(cite).filter(|_| self.missing.is_empty() && self.holding(cite).is_none())?;
        let Some(parent) = self.get(above) else {
            return self.shows_lacking(above);
        };
        let near = &self.by_cite[self.places(above, |own| own.starts_with(above))];
        let mut within = near.iter().filter(|own| is_under(&own.cite, above));
        within
            .all(|own| !own.is_partial && !own.is_before_gap)
            .then_some(parent.printed_by)
    }

    /// `None` unless the earlier text has the paragraph whole, or shows that it is new. `name` is how the exhibit's filing is called.
    pub fn compare(
        &self,
        history: &History,
        name: &str,
        exhibit: &Exhibit,
        paragraph: &Paragraph,
    ) -> Option<Compared> {
        let before = paragraph.before.as_ref()?;
        // A paragraph with a deletion, or a former label, was there by its own account.
        let may_be_new = exhibit.underlining != Underlining::Present
            && paragraph.cite == paragraph.before
            && !paragraph.text.has(Mark::Deleted);
        if let Some(with) = self.shows_lacking(before).filter(|_| may_be_new) {
            let text = Marked::of(&paragraph.text.printed(), Mark::Added);
            return Some(Compared {
                text,
                with,
                discrepancy: None,
                is_new: true,
            });
        }
        let earlier = self.get(before);
        let earlier = earlier.filter(|earlier| !earlier.is_partial && !paragraph.is_partial)?;
        let (compared, missing) = paragraph.text.against(&earlier.text);
        let (text, extra) = match (&paragraph.cite, exhibit.underlining) {
            (None, _) => {
                let deleted = Marked::of(&paragraph.text.printed(), Mark::Kept);
                (paragraph.text.clone(), deleted.against(&earlier.text).0)
            }
            (Some(_), Underlining::Present) => {
                // What the filing marks itself is no discrepancy.
                let unmarked = |(own, found): (&(char, Mark), &(char, Mark))| match own == found {
                    true => (own.0, Mark::Kept),
                    false => *found,
                };
                let extra = paragraph.text.0.iter().zip(&compared.0).map(unmarked);
                (paragraph.text.clone(), Marked(extra.collect()))
            }
            _ => (compared, Marked::default()),
        };
        let extra = extra.passages(Mark::Added);
        let discrepancy = (!missing.is_empty() || !extra.is_empty()).then(|| Discrepancy {
            cite: earlier.cite.clone(),
            earlier: (history.rulesets[earlier.printed_by].name.clone(), missing),
            later: (name.to_owned(), extra),
        });
        Some(Compared {
            text,
            with: earlier.printed_by,
            discrepancy,
            is_new: false,
        })
    }

    fn amend(&mut self, history: &History, id: RulesetId, exhibit: &Exhibit) {
        for paragraph in &exhibit.paragraphs {
            let compared = self.compare(history, &history.rulesets[id].name, exhibit, paragraph);
            if let Some(found) = compared.and_then(|compared| compared.discrepancy) {
                let cite = paragraph.name().to_owned();
                self.discrepancies.push((cite, found.notice(()).text()));
            }
        }
        // A caption before a row of stars says less than the earlier text does.
        let is_mere_caption = |own: &Paragraph| {
            let earlier = own.before.as_ref().and_then(|before| self.get(before));
            own.is_partial && earlier.is_some() && !own.is_edited()
        };
        let mut paragraphs = Vec::from_iter(&exhibit.paragraphs);
        paragraphs.retain(|own| !is_mere_caption(own));
        for own in &paragraphs {
            match (&own.before, &own.cite) {
                (Some(before), None) => self.remove_under(before),
                (Some(before), Some(_)) => self.remove(before),
                (None, _) => {}
            }
        }
        self.renumber(&exhibit.moves());
        paragraphs.retain(|own| own.cite.is_some());
        paragraphs.iter().for_each(|own| self.remove(own.name()));
        for own in paragraphs {
            let place = self.places(own.name(), |cite| cite == own.name()).end;
            self.by_cite.insert(place, Passage::new(id, exhibit, own));
        }
    }

    fn remove(&mut self, cite: &str) {
        self.by_cite.drain(self.places(cite, |own| own == cite));
    }

    fn remove_under(&mut self, cite: &str) {
        let near = self.places(cite, |own| own.starts_with(cite));
        self.by_cite
            .extract_if(near, |own| is_under(&own.cite, cite))
            .for_each(drop);
    }

    fn renumber(&mut self, moves: &[(&str, &str)]) {
        if moves.is_empty() {
            return;
        }
        for passage in &mut self.by_cite {
            passage.cite = renumbered(&passage.cite, moves);
        }
        self.by_cite.sort_by(|a, b| a.cite.cmp(&b.cite));
    }

    /// For a ruleset whose filing was not given.
    fn leave_out(&mut self, history: &History, id: VersionId) {
        let version = &history.versions[id];
        let ruleset = &history.ruleset_of(id).ruleset;
        let none = Default::default();
        let before = version
            .parent
            .map_or(&none, |id| &history.versions[id].provisions);
        let is_rewritten = |new: &Provision| new.worded_by == version.filing;
        for old in before.unshared(&version.provisions) {
            if version.find(&old.id).is_none_or(is_rewritten) {
                self.remove_under(&old.cite);
            }
        }
        self.renumber(&ruleset.moves());

        let provisions = version.provisions.unshared(before);
        let own = provisions.filter(|own| own.is_work_of(version.filing));
        let mut touched = Vec::from_iter(own.map(|own| &own.cite));
        touched.extend(ruleset.text_changes.iter().map(|change| &change.cite));
        let holders = touched.iter().filter_map(|cite| self.holding(cite));
        for cite in Vec::from_iter(holders.map(|holder| holder.cite.clone())) {
            self.remove(&cite);
        }
        touched.iter().for_each(|cite| self.remove_under(cite));
        if ruleset.reconstructed.is_none() {
            self.missing.push(version.filing);
        }
    }
}

fn parent_of(cite: &str) -> Option<&str> {
    Some(cite.rsplit_once('(')?.0.trim_end())
}

impl Passage {
    pub(super) fn new(printed_by: RulesetId, exhibit: &Exhibit, paragraph: &Paragraph) -> Self {
        let cite = paragraph.name();
        let is_from_deletion = paragraph.cite.is_none();
        let doubts = exhibit.doubts_on(paragraph);
        Self {
            cite: cite.to_owned(),
            text: match is_from_deletion {
                true => paragraph.text.printed(),
                false => paragraph.text.amended(),
            },
            printed_by,
            printed_as: cite.to_owned(),
            is_partial: paragraph.is_partial,
            is_before_gap: paragraph.is_before_stars
                || exhibit
                    .unchanged
                    .iter()
                    .flat_map(|own| &own.cites)
                    .any(|(own, _)| parent_of(own) == Some(cite)),
            is_from_deletion,
            is_read_back: is_from_deletion,
            doubts: doubts.map(|doubt| doubt.cause.to_string()).collect(),
        }
    }

    /// "Rule 7(a), as FILING prints it".
    pub fn attribution(&self, history: &History) -> String {
        let filing = &history.rulesets[self.printed_by].name;
        let part = if self.is_partial { "part of " } else { "" };
        let mut text = match self.is_read_back && !self.is_from_deletion {
            true => format!(
                "{}, {}read back from {filing}",
                rule(&self.cite),
                if self.is_partial { "in part, " } else { "" }
            ),
            false => format!("{}, as {filing} prints {part}it", rule(&self.cite)),
        };
        if self.is_from_deletion {
            text += " in deleting it";
        }
        if self.printed_as != self.cite {
            text += &format!(", there numbered {}", self.printed_as);
        }
        text
    }
}
