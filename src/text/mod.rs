//! Sets the filings that the user gave beside the history, and gathers each version's text from them.

mod exhibits;
mod redline;
mod standing;
mod version;

pub use exhibits::Exhibits;
pub use redline::{Paired, TextEdit};
pub use standing::{TextNotice, bare_cite, overlaps, rule_of};
pub use version::{Discrepancy, Passage, VersionText};

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use index_vec::IndexVec;

use crate::error::{Error, Result};
use crate::filing::Exhibit;
use crate::history::{History, Provision, RulesetId, RulesetNotice, VersionId};

#[derive(Debug)]
pub struct Texts {
    pub exhibits: Exhibits,
    of_rulesets: IndexVec<RulesetId, Option<Arc<Exhibit>>>,
    of_versions: IndexVec<VersionId, OnceLock<VersionText>>,
}

/// A file belongs to the ruleset whose id is its name, or else is the file number printed in it.
pub fn owner_of(history: &History, exhibit: &Exhibit) -> Option<RulesetId> {
    let by_name = history.find_ruleset(&exhibit.stem());
    by_name.or_else(|| history.find_ruleset(exhibit.number.as_ref()?))
}

impl Texts {
    /// The history learns each ruleset's file, and a notice for each file that does not fit.
    pub fn attach(history: &mut History, exhibits: Exhibits) -> Result<Self> {
        let mut of_rulesets = IndexVec::from_vec(vec![None; history.rulesets.len()]);
        // A draft may have the id of another ruleset.
        let mut namesakes = HashMap::<String, Vec<RulesetId>>::new();
        for (index, filing) in history.rulesets.iter_enumerated() {
            namesakes
                .entry(filing.ruleset.id.to_ascii_lowercase())
                .or_default()
                .push(index);
        }
        for exhibit in &exhibits.0 {
            let file = exhibit.name.clone();
            let Some(owner) = owner_of(history, exhibit) else {
                history.notices.push(RulesetNotice::FilingUnused { file });
                continue;
            };
            let id = history.rulesets[owner].ruleset.id.clone();
            let is_this_file =
                |other: &String| same_file::is_same_file(other, &file).unwrap_or(false);
            if history.rulesets[owner]
                .exhibit_name
                .iter()
                .any(is_this_file)
            {
                continue;
            }
            for &index in &namesakes[&id.to_ascii_lowercase()] {
                let filing = &mut history.rulesets[index];
                if let Some(other) = filing.exhibit_name.replace(file.clone()) {
                    let error = Error::new(format!("{other} is the filing of {id} too"));
                    return Err(error.with_help("give one file for each ruleset").at(&file));
                }
                of_rulesets[index] = Some(exhibit.clone());
            }
            let differs = |own: &String| !own.eq_ignore_ascii_case(&id) && id.starts_with("SR-");
            if let Some(number) = exhibit.number.clone().filter(differs) {
                history.notices.push(RulesetNotice::FilingMisnamed {
                    file,
                    ruleset: id,
                    number,
                });
            }
        }
        Ok(Self {
            exhibits,
            of_rulesets,
            of_versions: history.versions.iter().map(|_| OnceLock::new()).collect(),
        })
    }

    pub fn are_given(&self) -> bool {
        !self.exhibits.0.is_empty()
    }

    pub fn exhibit(&self, ruleset: RulesetId) -> Option<&Exhibit> {
        self.of_rulesets[ruleset].as_deref()
    }

    pub fn of(&self, history: &History, version: VersionId) -> &VersionText {
        self.of_versions[version].get_or_init(|| VersionText::gather(history, self, version))
    }

    /// A provision's paragraph: from the version's own filings, or from a later one that deletes it whole.
    pub fn quotation(
        &self,
        history: &History,
        version: VersionId,
        provision: &Provision,
    ) -> Option<Passage> {
        let deleted = || {
            let later = history.provenance(version, provision).later?;
            let exhibit = self.exhibit(later)?;
            let before = history.versions[history.rulesets[later].version].parent?;
            let cite = &history.versions[before].find(&provision.id)?.cite;
            let mut gone = exhibit.paragraphs.iter().filter(|own| own.cite.is_none());
            let paragraph = gone.find(|own| own.before.as_ref() == Some(cite))?;
            Some(Passage {
                cite: provision.cite.clone(),
                ..Passage::new(later, exhibit, paragraph)
            })
        };
        let own = self.of(history, version).holding(&provision.cite).cloned();
        own.or_else(deleted).filter(|found| !found.text.is_empty())
    }
}
