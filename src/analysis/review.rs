//! A filing set beside the model: what it does to each paragraph, and which provisions cite that.

use crate::evaluate::Engine;
use crate::filing::{Exhibit, Mark, Marked, Paragraph, Underlining};
use crate::history::{FilingId, Provision, VersionId, is_under};
use crate::text::owner_of;

pub struct Review<'a> {
    pub exhibit: &'a Exhibit,
    /// Its ruleset's id, its file number, or its file's name.
    pub name: String,
    /// The version that it amends, and the one that models it, as far as they are known.
    pub before: Option<VersionId>,
    pub after: Option<VersionId>,
    pub entries: Vec<Entry<'a>>,
}

pub struct Entry<'a> {
    pub paragraph: &'a Paragraph,
    /// With the additions that comparing has shown.
    pub text: Marked,
    pub additions: Additions,
    pub discrepancy: Option<String>,
    /// Those that cite it, before the filing and after it.
    pub provisions: [Vec<&'a Provision>; 2],
}

/// How a paragraph's new words are known.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Additions {
    Marked,
    /// From the text of this earlier filing.
    Compared(FilingId),
    Unseen,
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
        let owner = owner_of(history, exhibit).map(|id| &history.filings[id]);
        let after = owner
            .filter(|_| amends.is_none())
            .map(|filing| filing.version);

        let name = owner
            .map(|filing| filing.name.clone())
            .or(exhibit.number.clone());
        let before = amends.or_else(|| history.versions[after?].parent);
        Self::between(
            engine,
            exhibit,
            name.unwrap_or_else(|| exhibit.stem()),
            [before, after],
        )
    }

    pub fn between(
        Engine { history, texts, .. }: &'a Engine,
        exhibit: &'a Exhibit,
        name: String,
        [before, after]: [Option<VersionId>; 2],
    ) -> Self {
        let cites_of = |side: fn(&Paragraph) -> Option<&String>| -> Vec<&String> {
            exhibit.paragraphs.iter().filter_map(side).collect()
        };
        let printed = [
            cites_of(|own| own.before.as_ref()),
            cites_of(|own| own.cite.as_ref()),
        ];
        let entry = |paragraph: &'a Paragraph| {
            let compared = before.and_then(|id| {
                texts
                    .of(history, id)
                    .compare(history, &name, exhibit, paragraph)
            });
            let additions = match &compared {
                _ if exhibit.underlining == Underlining::Present || paragraph.cite.is_none() => {
                    Additions::Marked
                }
                Some(compared) => Additions::Compared(compared.with),
                None => Additions::Unseen,
            };
            let citing = |side: usize, version: Option<VersionId>, cite: &Option<String>| {
                let all = version
                    .into_iter()
                    .flat_map(|id| &history.versions[id].provisions);
                // A label within a sentence is no paragraph of its own.
                let is_inline = |own: &str, cite: &str| {
                    let label = own
                        .strip_prefix(cite)
                        .and_then(|rest| rest.split_inclusive(')').next());
                    label.is_some_and(|label| {
                        label.starts_with('(')
                            && paragraph.text.printed().contains(&format!(" {label} "))
                            && !printed[side]
                                .iter()
                                .any(|other| is_under(own, other) && other.len() > cite.len())
                            && exhibit.unchanged_holding(own).is_none()
                    })
                };
                all.filter(|own| {
                    cite.as_ref()
                        .is_some_and(|cite| own.cite == *cite || is_inline(&own.cite, cite))
                })
                .collect()
            };
            let (text, discrepancy) = compared.map_or((paragraph.text.clone(), None), |own| {
                (own.text, own.discrepancy)
            });
            Entry {
                paragraph,
                text,
                additions,
                discrepancy,
                provisions: [
                    citing(0, before, &paragraph.before),
                    citing(1, after, &paragraph.cite),
                ],
            }
        };
        let entries = exhibit.paragraphs.iter().map(entry).collect();
        Self {
            exhibit,
            name,
            before,
            after,
            entries,
        }
    }

    /// Those of the version that models the filing, if there is one and it keeps the paragraph.
    pub fn provisions<'e>(&self, entry: &'e Entry<'a>) -> &'e [&'a Provision] {
        &entry.provisions[usize::from(self.after.is_some() && entry.paragraph.cite.is_some())]
    }
}

impl Entry<'_> {
    pub fn touch(&self) -> Touch {
        let paragraph = self.paragraph;
        let is_edited = [Mark::Deleted, Mark::Added]
            .into_iter()
            .any(|mark| self.text.has(mark) || paragraph.has(mark));
        match (&paragraph.cite, &paragraph.before) {
            (None, _) => Touch::Deleted,
            (_, None) => Touch::New,
            _ if is_edited => Touch::Reworded,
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
