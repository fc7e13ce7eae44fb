//! The other filings that were given, and that a review could not compare its own with.

use super::review::{Additions, Review};
use crate::evaluate::Engine;
use crate::notice::{Weighed, Weight};
use crate::text::owner_of;

pub struct Unplaced {
    /// Its ruleset's name, or else its file's.
    pub name: String,
    pub lack: Lack,
}

pub enum Lack {
    Ruleset,
    /// It is not among the rulesets up to the version that is amended, or that version is not known.
    Order,
    /// These come in between, and were not given.
    Filings(Vec<String>),
}

impl Weighed for Unplaced {
    fn code_and_weight(&self) -> (&'static str, Weight) {
        ("filing-unused", Weight::Material)
    }
}

impl Review<'_> {
    pub(super) fn find_unplaced(&self, Engine { history, texts, .. }: &Engine) -> Vec<Unplaced> {
        let chain = self.before.map(|id| history.chain(id)).unwrap_or_default();
        let unseen = self
            .entries
            .iter()
            .filter(|own| own.additions == Additions::Unseen);
        let unseen =
            foldhash::HashSet::from_iter(unseen.map(|own| own.paragraph.before.as_deref()));
        let mut found = Vec::new();
        for other in &texts.exhibits.0 {
            let owner = owner_of(history, other);
            let lack = match chain.iter().position(|id| Some(*id) == owner) {
                _ if same_file::is_same_file(&other.name, &self.exhibit.name).unwrap_or(false) => {
                    continue;
                }
                _ if owner.is_none() => Lack::Ruleset,
                // Its own ruleset shows the other to be later, or another exchange's.
                None if self.after.is_some() => continue,
                None => Lack::Order,
                Some(at) => {
                    let missing = chain[at..]
                        .iter()
                        .filter(|id| texts.exhibit(**id).is_none());
                    let missing =
                        Vec::from_iter(missing.map(|id| history.rulesets[*id].name.clone()));
                    let could_show = other
                        .paragraphs
                        .iter()
                        .any(|own| unseen.contains(&Some(own.name())));
                    if missing.is_empty() || !could_show {
                        continue;
                    }
                    Lack::Filings(missing)
                }
            };
            let name = owner
                .map_or(&other.name, |id| &history.rulesets[id].name)
                .clone();
            found.push(Unplaced { name, lack });
        }
        found
    }
}
