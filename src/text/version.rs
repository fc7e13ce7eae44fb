//! A version's text, as far as the filings that the user gave print it.

use super::Texts;

use crate::filing::{Exhibit, Mark, Marked, Paragraph, Underlining};
use crate::history::{
    FilingId, History, Provision, VersionId, is_under, paragraph_order, renumbered,
};
use crate::notice::{Weighed, Weight, Worded};

#[derive(Debug, Clone, Default)]
pub struct VersionText {
    /// In the rulebook's order.
    pub passages: Vec<Passage>,
    /// The version's rulesets for which no filing was given. What they touch is left out.
    pub missing: Vec<FilingId>,
    /// Each with the paragraph's citation.
    pub discrepancies: Vec<(String, String)>,
}

#[derive(Debug, Clone)]
pub struct Passage {
    pub cite: String,
    pub text: String,
    pub printed_by: FilingId,
    /// The citation in that filing.
    pub printed_as: String,
    pub is_partial: bool,
    /// Whether that filing comes later, and prints it only to delete it.
    pub is_from_deletion: bool,
    pub doubts: Vec<String>,
}

/// A paragraph, with what an earlier filing's text shows of its additions.
pub struct Compared {
    pub text: Marked,
    pub with: FilingId,
    pub discrepancy: Option<Discrepancy>,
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
        for id in Vec::from_iter(history.ancestry(version)).into_iter().rev() {
            let ruleset = history.versions[id].filing;
            match texts.exhibit(ruleset) {
                Some(exhibit) => text.amend(history, ruleset, exhibit),
                None => text.leave_out(history, id),
            }
        }
        text.passages
            .sort_by(|a, b| paragraph_order(&a.cite, &b.cite));
        text
    }

    pub fn get(&self, cite: &str) -> Option<&Passage> {
        self.passages.iter().find(|passage| passage.cite == cite)
    }

    /// The paragraph itself, or the one that has its label within a sentence.
    pub fn holding(&self, cite: &str) -> Option<&Passage> {
        let has_labels = |passage: &&Passage| {
            let rest = cite
                .strip_prefix(&passage.cite)
                .filter(|rest| rest.starts_with('('));
            rest.is_some_and(|rest| {
                rest.split_inclusive(')')
                    .all(|label| passage.text.contains(&format!(" {label} ")))
            })
        };
        let nearest = || {
            self.passages
                .iter()
                .rfind(|passage| is_under(cite, &passage.cite))
        };
        self.get(cite).or_else(|| nearest().filter(has_labels))
    }

    /// `None` unless the earlier text has the paragraph whole. `name` is how the exhibit's filing is called.
    pub fn compare(
        &self,
        history: &History,
        name: &str,
        exhibit: &Exhibit,
        paragraph: &Paragraph,
    ) -> Option<Compared> {
        let earlier = self
            .get(paragraph.before.as_ref()?)
            .filter(|earlier| !earlier.is_partial && !paragraph.is_partial)?;
        let (text, missing) = paragraph.text.against(&earlier.text);
        let marks_all = exhibit.underlining == Underlining::Present || paragraph.cite.is_none();
        let unmarked = |(own, other): (&(char, Mark), &(char, Mark))| {
            if own == other {
                (own.0, Mark::Kept)
            } else {
                *other
            }
        };
        let extra = match paragraph.cite {
            _ if !marks_all => Marked::default(),
            Some(_) => Marked(paragraph.text.0.iter().zip(&text.0).map(unmarked).collect()),
            None => {
                Marked::of(&paragraph.text.printed(), Mark::Kept)
                    .against(&earlier.text)
                    .0
            }
        };
        let extra = extra.passages(Mark::Added);
        let discrepancy = (!missing.is_empty() || !extra.is_empty()).then(|| Discrepancy {
            cite: earlier.cite.clone(),
            earlier: (history.filings[earlier.printed_by].name.clone(), missing),
            later: (name.to_owned(), extra),
        });
        let text = if marks_all {
            paragraph.text.clone()
        } else {
            text
        };
        Some(Compared {
            text,
            with: earlier.printed_by,
            discrepancy,
        })
    }

    fn amend(&mut self, history: &History, id: FilingId, exhibit: &Exhibit) {
        for paragraph in &exhibit.paragraphs {
            let compared = self.compare(history, &history.filings[id].name, exhibit, paragraph);
            let discrepancy = compared.and_then(|compared| compared.discrepancy);
            self.discrepancies.extend(
                discrepancy.map(|one| (paragraph.name().to_owned(), one.notice(()).text())),
            );
        }
        // A caption before a row of stars says less than the earlier text does.
        let is_mere_caption = |own: &Paragraph| {
            let is_known = own
                .before
                .as_ref()
                .is_some_and(|before| self.get(before).is_some());
            own.is_partial && is_known && !own.is_edited()
        };
        let paragraphs: Vec<&Paragraph> = exhibit
            .paragraphs
            .iter()
            .filter(|own| !is_mere_caption(own))
            .collect();
        let is_replaced = |passage: &Passage| {
            paragraphs.iter().any(|own| match (&own.cite, &own.before) {
                (None, Some(before)) => is_under(&passage.cite, before),
                (_, before) => before.as_ref() == Some(&passage.cite),
            })
        };
        self.passages.retain(|passage| !is_replaced(passage));
        self.renumber(&exhibit.moves());
        self.passages.retain(|passage| {
            paragraphs
                .iter()
                .all(|own| own.cite.as_ref() != Some(&passage.cite))
        });
        let printed = paragraphs.iter().filter(|own| own.cite.is_some());
        self.passages
            .extend(printed.map(|own| Passage::new(id, exhibit, own)));
    }

    fn renumber(&mut self, moves: &[(&str, &str)]) {
        for passage in &mut self.passages {
            passage.cite = renumbered(&passage.cite, moves);
        }
    }

    /// For a ruleset whose filing was not given.
    fn leave_out(&mut self, history: &History, id: VersionId) {
        let version = &history.versions[id];
        let ruleset = &history.filing_of(id).ruleset;
        let earlier = version
            .parent
            .into_iter()
            .flat_map(|parent| &history.versions[parent].provisions);
        let is_rewritten = |old: &&Provision| {
            version
                .find(&old.id)
                .is_none_or(|new| new.worded_by == version.filing)
        };
        let gone: Vec<&str> = earlier
            .filter(is_rewritten)
            .map(|old| old.cite.as_str())
            .collect();
        self.passages
            .retain(|passage| !gone.iter().any(|cite| is_under(&passage.cite, cite)));
        self.renumber(&ruleset.moves());

        let own = version
            .provisions
            .iter()
            .filter(|own| own.is_work_of(version.filing))
            .map(|own| &own.cite);
        let touched: Vec<&String> = own
            .chain(ruleset.text_changes.iter().map(|change| &change.cite))
            .collect();
        let holders: Vec<String> = touched
            .iter()
            .filter_map(|cite| Some(self.holding(cite)?.cite.clone()))
            .collect();
        self.passages.retain(|passage| {
            !holders.contains(&passage.cite)
                && !touched.iter().any(|cite| is_under(&passage.cite, cite))
        });
        self.missing
            .extend(ruleset.reconstructed.is_none().then_some(version.filing));
    }
}

impl Passage {
    pub(super) fn new(printed_by: FilingId, exhibit: &Exhibit, paragraph: &Paragraph) -> Self {
        let cite = paragraph.name();
        let is_from_deletion = paragraph.cite.is_none();
        let doubts = exhibit.doubts_on(paragraph);
        Self {
            cite: cite.to_owned(),
            text: if is_from_deletion {
                paragraph.text.printed()
            } else {
                paragraph.text.amended()
            },
            printed_by,
            printed_as: cite.to_owned(),
            is_partial: paragraph.is_partial,
            is_from_deletion,
            doubts: doubts.map(|doubt| doubt.cause.to_string()).collect(),
        }
    }

    /// "Rule 7(a), as FILING prints it".
    pub fn attribution(&self, history: &History) -> String {
        let part = if self.is_partial { "part of " } else { "" };
        let number = if self.printed_as == self.cite {
            String::new()
        } else {
            format!(", there numbered {}", self.printed_as)
        };
        let manner = if self.is_from_deletion {
            " in deleting it"
        } else {
            ""
        };
        format!(
            "Rule {}, as {} prints {part}it{manner}{number}",
            self.cite, history.filings[self.printed_by].name
        )
    }
}
