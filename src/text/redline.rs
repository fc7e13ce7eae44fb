//! A rule's paragraphs under two versions, paired across their renumberings.

use super::{Passage, Texts};
use crate::filing::Marked;
use crate::history::{History, RulesetId, VersionId, is_under, paragraph_order, renumbered};

/// One paragraph as each version has it. A side is `None` if no filing that was given prints it there.
#[derive(Debug, Clone)]
pub struct Paired {
    pub before: Option<Passage>,
    pub after: Option<Passage>,
    pub edit: TextEdit,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TextEdit {
    Unchanged,
    Renumbered,
    Reworded,
    Added,
    Deleted,
    /// Only one side's words are known.
    Unknown,
}

impl Paired {
    fn new(before: Option<Passage>, after: Option<Passage>, edit: TextEdit) -> Self {
        Self {
            before,
            after,
            edit,
        }
    }

    /// The later passage, or else the earlier.
    pub fn passage(&self) -> Option<&Passage> {
        self.after.as_ref().or(self.before.as_ref())
    }

    pub fn former_cite(&self) -> Option<&str> {
        let (before, after) = self.before.as_ref().zip(self.after.as_ref())?;
        (before.cite != after.cite).then_some(&before.cite)
    }

    pub fn marked(&self) -> Marked {
        let [before, after] =
            [&self.before, &self.after].map(|own| own.as_ref().map_or("", |own| own.text.as_str()));
        let known = self.passage().map_or("", |own| &own.text);
        match self.edit {
            TextEdit::Unknown => Marked::redline(known, known),
            _ => Marked::redline(before, after),
        }
    }
}

impl Texts {
    /// `steps` lead from the first version to the second, each by one filing.
    pub fn paired(
        &self,
        history: &History,
        versions: [VersionId; 2],
        steps: &[[VersionId; 2]],
        rule: Option<&str>,
    ) -> Vec<Paired> {
        let [before, mut after] = versions.map(|id| self.passages(history, id, None).0);
        let filings = filings_of(history, steps);
        let mut pairs = Vec::new();
        // A deleted paragraph comes last, since its label may have passed to one that was renumbered.
        let followed = |own: Passage| (self.followed(history, &own.cite, &filings), own);
        let mut old = Vec::from_iter(before.into_iter().map(followed));
        old.sort_by_key(|((_, is_deleted), _)| *is_deleted);
        for ((cite, is_deleted), old) in old {
            let place = after.iter().position(|own| own.cite == cite);
            let new = place.map(|place| after.remove(place));
            let edit = match &new {
                None if is_deleted => TextEdit::Deleted,
                None => TextEdit::Unknown,
                Some(new) if new.text == old.text && new.cite == old.cite => TextEdit::Unchanged,
                Some(new) if new.is_partial || old.is_partial => TextEdit::Unknown,
                Some(new) if Marked::redline(&old.text, &new.text).is_edited() => {
                    TextEdit::Reworded
                }
                Some(new) if new.cite != old.cite => TextEdit::Renumbered,
                Some(_) => TextEdit::Unchanged,
            };
            pairs.push((cite, Paired::new(Some(old), new, edit)));
        }
        for new in after {
            let edit = match self.is_added(history, &new, steps) {
                true => TextEdit::Added,
                false => TextEdit::Unknown,
            };
            pairs.push((new.cite.clone(), Paired::new(None, Some(new), edit)));
        }
        pairs.sort_by(|(left, one), (right, other)| {
            paragraph_order(left, right).then(one.after.is_some().cmp(&other.after.is_some()))
        });
        let is_asked = |own: &Paired| {
            let mut sides = own.before.iter().chain(&own.after);
            rule.is_none_or(|rule| sides.any(|own| is_under(&own.cite, rule)))
        };
        let pairs = pairs.into_iter().map(|(_, own)| own);
        pairs.filter(is_asked).collect()
    }

    /// A paragraph's citation after some filings, and whether one of them deletes it whole.
    fn followed(&self, history: &History, cite: &str, filings: &[RulesetId]) -> (String, bool) {
        let mut cite = cite.to_owned();
        let mut is_deleted = false;
        for &id in filings {
            let Some(exhibit) = self.exhibit(id) else {
                cite = renumbered(&cite, &history.rulesets[id].ruleset.moves());
                continue;
            };
            let mut gone = exhibit.paragraphs.iter().filter(|own| own.cite.is_none());
            is_deleted |= gone.any(|own| is_under(&cite, own.name()));
            let relabelled = self.relabelled(history, id, &cite);
            cite = relabelled.unwrap_or_else(|| renumbered(&cite, &exhibit.moves()));
        }
        (cite, is_deleted)
    }

    /// Words that had no label of their own, and that a filing puts under one.
    fn relabelled(&self, history: &History, id: RulesetId, cite: &str) -> Option<String> {
        let parent = history.versions[history.rulesets[id].version].parent?;
        let (passages, _) = self.passages(history, parent, Some(cite));
        let mut printed = passages.into_iter().filter(|own| own.printed_by == id);
        Some(printed.find(|own| own.cite == cite)?.printed_as)
    }

    /// Whether one of the steps' filings brought a paragraph: by its own marks, or since the text before it lacked it.
    fn is_added(&self, history: &History, new: &Passage, steps: &[[VersionId; 2]]) -> bool {
        steps.iter().enumerate().any(|(place, [before, after])| {
            let id = history.versions[*after].filing;
            let later = filings_of(history, &steps[place + 1..]);
            let leads_to_it = |cite: &String| self.followed(history, cite, &later).0 == new.cite;
            let is_read_back = |cite| {
                let (rule, _) = self.passages(history, *before, Some(super::rule_of(cite)));
                rule.iter().any(|old| old.printed_by == id)
            };
            let was_lacking = |cite| {
                self.of(history, *before).shows_lacking(cite).is_some() || is_read_back(cite)
            };
            let mut paragraphs = self.exhibit(id).into_iter().flat_map(|own| &own.paragraphs);
            paragraphs.any(|own| {
                own.cite.as_ref().is_some_and(leads_to_it)
                    && (own.before.is_none() || was_lacking(own.name()))
            })
        })
    }
}

fn filings_of(history: &History, steps: &[[VersionId; 2]]) -> Vec<RulesetId> {
    Vec::from_iter(steps.iter().map(|[_, id]| history.versions[*id].filing))
}
