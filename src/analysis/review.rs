//! A filing set beside the model: what it does to each paragraph, and which provisions cite that.

use super::Unplaced;
use crate::evaluate::Engine;
use crate::filing::{Exhibit, Marked, Paragraph, Underlining};
use crate::history::{History, Provision, RulesetId, RulesetNotice, VersionId, is_under};
use crate::list::distinct;
use crate::notice::{Notice, Weighed, Weight, Worded};
use crate::text::{Discrepancy, owner_of};

pub struct Review<'a> {
    pub exhibit: &'a Exhibit,
    /// The ruleset's id, the filing's number, or the file's name.
    pub name: String,
    /// The version that it amends, and the one that models it, as far as they are known.
    pub before: Option<VersionId>,
    pub after: Option<VersionId>,
    pub entries: Vec<Entry<'a>>,
    pub unplaced: Vec<Unplaced>,
}

pub struct Entry<'a> {
    pub paragraph: &'a Paragraph,
    /// With the additions that comparing has shown.
    pub text: Marked,
    pub is_new: bool,
    pub additions: Additions,
    pub discrepancy: Option<Discrepancy>,
    /// The provisions that cite the paragraph, before the filing and after it.
    pub cited_before: Vec<&'a Provision>,
    pub cited_after: Vec<&'a Provision>,
}

/// How a paragraph's new words are known.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Additions {
    Marked,
    /// From the text of this earlier filing.
    Compared(RulesetId),
    Unseen,
}

/// What limits a review as a whole.
pub enum ReviewNotice {
    AdditionsCompared {
        earlier: Vec<String>,
    },
    AdditionsUnseen {
        cites: Vec<String>,
        is_partly_underlined: bool,
    },
    /// Page headers and numbers.
    PassedOver {
        lines: usize,
        examples: Vec<String>,
    },
}

impl Weighed for ReviewNotice {
    fn code_and_weight(&self) -> (&'static str, Weight) {
        match self {
            Self::AdditionsCompared { .. } => ("additions-compared", Weight::Material),
            Self::AdditionsUnseen { .. } => ("additions-unseen", Weight::Material),
            Self::PassedOver { .. } => ("page-headers", Weight::Standing),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Touch {
    Deleted,
    New,
    Reworded,
    Renumbered,
    None,
    /// Nothing is deleted, and additions cannot be seen.
    Unknown,
}

impl<'a> Review<'a> {
    /// With `amends`, the filing is taken as one that no ruleset models yet.
    pub fn of(engine: &'a Engine, exhibit: &'a Exhibit, amends: Option<VersionId>) -> Self {
        let history = &engine.history;
        let owner = owner_of(history, exhibit).map(|id| &history.rulesets[id]);
        let after = owner.filter(|_| amends.is_none()).map(|own| own.version);
        let name = owner.map(|filing| &filing.name).or(exhibit.number.as_ref());
        let before = amends.or_else(|| history.versions[after?].parent);
        let name = name.cloned().unwrap_or_else(|| exhibit.stem());
        let mut review = Self::between(engine, exhibit, name, [before, after]);
        review.unplaced = review.find_unplaced(engine);
        review
    }

    pub fn between(
        Engine { history, texts, .. }: &'a Engine,
        exhibit: &'a Exhibit,
        name: String,
        [before, after]: [Option<VersionId>; 2],
    ) -> Self {
        let entry = |paragraph: &'a Paragraph| {
            let earlier = before.map(|id| texts.of(history, id));
            let compared =
                earlier.and_then(|text| text.compare(history, &name, exhibit, paragraph));
            let additions = match &compared {
                _ if exhibit.underlining == Underlining::Present || paragraph.cite.is_none() => {
                    Additions::Marked
                }
                Some(compared) => Additions::Compared(compared.with),
                None => Additions::Unseen,
            };
            let citing = |version: Option<VersionId>, cite_of| {
                let all = version
                    .into_iter()
                    .flat_map(|id| history.versions[id].provisions.iter());
                let cites = |own: &&Provision| is_cited_as(&own.cite, paragraph, cite_of, exhibit);
                all.filter(cites).collect()
            };
            let is_new =
                paragraph.before.is_none() || compared.as_ref().is_some_and(|own| own.is_new);
            let (text, discrepancy) = match compared {
                Some(own) => (own.text, own.discrepancy),
                None => (paragraph.text.clone(), None),
            };
            Entry {
                paragraph,
                text,
                is_new,
                additions,
                discrepancy,
                cited_before: citing(before, |own| own.before.as_deref()),
                cited_after: citing(after, |own| own.cite.as_deref()),
            }
        };
        let entries = exhibit.paragraphs.iter().map(entry).collect();
        Self {
            exhibit,
            name,
            before,
            after,
            entries,
            unplaced: Vec::new(),
        }
    }

    /// The provisions that cite a paragraph: in the version that models the filing, if that keeps the paragraph.
    pub fn clause_ids(&self, entry: &Entry<'a>) -> Vec<String> {
        let provisions = match self.after.is_some() && entry.paragraph.cite.is_some() {
            true => &entry.cited_after,
            false => &entry.cited_before,
        };
        provisions.iter().map(|own| own.id.clone()).collect()
    }

    pub fn discrepancies(&self) -> impl Iterator<Item = Notice> {
        let found = self.entries.iter().flat_map(|entry| &entry.discrepancy);
        found.map(|one| one.notice(()))
    }

    /// How far the new words are known, where underlining does not show them.
    pub fn limits_on_additions(&self, history: &History) -> Vec<Notice> {
        let all = || self.entries.iter().map(|entry| entry.additions);
        let earlier = distinct(all().filter_map(|additions| match additions {
            Additions::Compared(filing) => Some(history.rulesets[filing].name.clone()),
            _ => None,
        }));
        let unseen = self
            .entries
            .iter()
            .filter(|own| own.additions == Additions::Unseen && own.touch() != Touch::New);
        let cites = Vec::from_iter(unseen.map(|own| own.paragraph.name().to_owned()));
        let compared = (!earlier.is_empty()).then_some(ReviewNotice::AdditionsCompared { earlier });
        let unseen = (!cites.is_empty()).then_some(ReviewNotice::AdditionsUnseen {
            cites,
            is_partly_underlined: self.exhibit.underlining == Underlining::Partial,
        });
        let limits = compared.iter().chain(&unseen).map(|one| one.notice(()));
        Vec::from_iter(limits.chain(self.unplaced.iter().map(|one| one.notice(()))))
    }

    /// What was left out of the file, and what was noticed in loading the rulesets.
    pub fn notes(&self, history: &History) -> Vec<Notice> {
        let passed_over = &self.exhibit.margins;
        let lines = passed_over.len();
        let examples = distinct(passed_over.iter().take(3).cloned());
        let own = (lines > 0).then(|| ReviewNotice::PassedOver { lines, examples }.notice(()));
        let mut loading = history.load_notices();
        // `unplaced` has these, without the file that is being read.
        loading.retain(|one| !matches!(one, RulesetNotice::FilingUnused { .. }));
        Vec::from_iter(
            own.into_iter()
                .chain(loading.iter().map(|one| one.notice(()))),
        )
    }

    /// The gravest first.
    pub fn notices(&self, history: &History) -> Vec<Notice> {
        let doubts = self.exhibit.doubts.iter().map(|doubt| doubt.notice(()));
        let mut all = Vec::from_iter(doubts.chain(self.discrepancies()));
        all.extend(self.limits_on_additions(history));
        all.extend(self.notes(history));
        all.sort_by_key(Notice::weight);
        all
    }
}

/// Whether a provision's citation is the paragraph's, or that of a label within one of its sentences.
fn is_cited_as(
    own: &str,
    paragraph: &Paragraph,
    cite_of: fn(&Paragraph) -> Option<&str>,
    exhibit: &Exhibit,
) -> bool {
    let Some(rest) = cite_of(paragraph).and_then(|cite| own.strip_prefix(cite)) else {
        return false;
    };
    let is_deeper = |other: &str| is_under(own, other) && other.len() > own.len() - rest.len();
    rest.split_inclusive(')').next().is_none_or(|label| {
        label.starts_with('(')
            && paragraph.text.printed().contains(&format!(" {label} "))
            && !exhibit.paragraphs.iter().filter_map(cite_of).any(is_deeper)
            && exhibit.unchanged_holding(own).is_none()
    })
}

impl Entry<'_> {
    /// The title, if there is one, and then the text.
    pub fn texts(&self) -> impl Iterator<Item = &Marked> {
        self.paragraph.title.iter().chain([&self.text])
    }

    pub fn touch(&self) -> Touch {
        match (&self.paragraph.cite, &self.paragraph.before) {
            (None, _) => Touch::Deleted,
            _ if self.is_new => Touch::New,
            _ if self.texts().any(Marked::is_edited) => Touch::Reworded,
            (cite, before) if cite != before => Touch::Renumbered,
            _ if self.additions == Additions::Unseen => Touch::Unknown,
            _ => Touch::None,
        }
    }

    /// Whether its words are known to change.
    pub fn is_changed(&self) -> bool {
        matches!(self.touch(), Touch::Deleted | Touch::New | Touch::Reworded)
    }

    /// Completes "Rule 7(a) ...".
    pub fn in_words(&self) -> String {
        let former = self.paragraph.former_cite().unwrap_or_default();
        let is_unseen = self.additions == Additions::Unseen;
        match self.touch() {
            Touch::Deleted => "is deleted".to_owned(),
            Touch::New if is_unseen => "is new, to judge by the labels around it".to_owned(),
            Touch::New => "is new".to_owned(),
            Touch::Reworded if former.is_empty() => "is reworded".to_owned(),
            Touch::Reworded => format!("is reworded, and was {former}"),
            Touch::Renumbered if is_unseen => {
                format!("was {former}; no word is deleted, and any that is added cannot be seen")
            }
            Touch::Renumbered => format!("was {former}, and keeps its words"),
            Touch::None => "is printed without an edit".to_owned(),
            Touch::Unknown => {
                "has no word deleted, and any that is added cannot be seen".to_owned()
            }
        }
    }
}
