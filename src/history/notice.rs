//! What a user should know of the rulesets that an answer comes from, and of how they were loaded.

use super::{History, LoadedRuleset, Provision, VersionId};
use crate::condition::PercentSlip;
use crate::fact::Day;
use crate::notice::{Weighed, Weight};

/// Rulesets and files are given by their names.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum RulesetNotice {
    /// No date picks it.
    Draft {
        ruleset: String,
    },
    Withdrawn {
        ruleset: String,
        on: Day,
    },
    Pilot {
        ruleset: String,
        last_day: Day,
    },
    ReplacesBuiltIn {
        file: String,
        ruleset: String,
    },
    /// The ruleset's `todo` still has so many notes.
    Unfinished {
        ruleset: String,
        notes: usize,
    },
    /// A provision adds a percentage to dollars.
    PercentAsDollars {
        ruleset: String,
        cite: String,
        slip: PercentSlip,
    },
    /// A second declaration of a fact, with the keys that cannot take effect.
    DeclaredAgain {
        file: String,
        fact: String,
        keys: Vec<&'static str>,
    },
    /// `ruleset` was written against `amended`, without `earlier`, whose work it replaces.
    Overwrites {
        ruleset: String,
        amended: String,
        earlier: String,
        items: Vec<Item>,
    },
    CopiesPilot {
        ruleset: String,
        pilot: String,
    },
    /// `ruleset` replaces a pilot's items whole, and does not expire.
    OutlastsPilot {
        ruleset: String,
        pilot: String,
        items: Vec<Item>,
    },
    /// A filing's text belongs to no ruleset.
    FilingUnused {
        file: String,
    },
    /// A filing's text is named for one ruleset, and prints another file number.
    FilingMisnamed {
        file: String,
        ruleset: String,
        number: String,
    },
}

/// Something that a ruleset writes or repeals.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Item {
    Provision(String),
    /// A threshold or a definition.
    Value(String),
}

impl Weighed for RulesetNotice {
    fn code_and_weight(&self) -> (&'static str, Weight) {
        match self {
            Self::Draft { .. } => ("draft", Weight::Material),
            Self::Withdrawn { .. } => ("withdrawn", Weight::Decisive),
            Self::Pilot { .. } => ("pilot", Weight::Material),
            Self::ReplacesBuiltIn { .. } => ("replaces-built-in", Weight::Material),
            Self::Unfinished { .. } => ("unfinished", Weight::Material),
            Self::PercentAsDollars { .. } => ("percent-as-dollars", Weight::Decisive),
            Self::DeclaredAgain { .. } => ("ignored-declaration", Weight::Material),
            Self::Overwrites { .. } => ("overwrites", Weight::Material),
            Self::CopiesPilot { .. } | Self::OutlastsPilot { .. } => {
                ("outlasts-pilot", Weight::Material)
            }
            Self::FilingUnused { .. } => ("filing-unused", Weight::Material),
            Self::FilingMisnamed { .. } => ("filing-misnamed", Weight::Material),
        }
    }
}

impl LoadedRuleset {
    pub fn pilot(&self) -> Option<RulesetNotice> {
        Some(RulesetNotice::Pilot {
            ruleset: self.name.clone(),
            last_day: self.ruleset.expires?,
        })
    }

    pub fn draft(&self) -> Option<RulesetNotice> {
        let ruleset = self.name.clone();
        let is_draft = self.dated().is_none() && self.ruleset.withdrawn.is_none();
        is_draft.then_some(RulesetNotice::Draft { ruleset })
    }

    pub fn withdrawal(&self) -> Option<RulesetNotice> {
        Some(RulesetNotice::Withdrawn {
            ruleset: self.name.clone(),
            on: self.ruleset.withdrawn?,
        })
    }

    pub fn load_notices(&self) -> impl Iterator<Item = RulesetNotice> {
        let replacement = self
            .replaces_built_in
            .then(|| RulesetNotice::ReplacesBuiltIn {
                file: self.source.name.clone(),
                ruleset: self.name.clone(),
            });
        let notes = self.ruleset.todo.len();
        let unfinished = (notes > 0).then(|| RulesetNotice::Unfinished {
            ruleset: self.name.clone(),
            notes,
        });
        let others = self.ignored.iter().chain(&self.overwrites).cloned();
        replacement.into_iter().chain(unfinished).chain(others)
    }
}

impl History {
    /// About everything that was loaded.
    pub fn load_notices(&self) -> Vec<RulesetNotice> {
        let of_rulesets = self.rulesets.iter().flat_map(LoadedRuleset::load_notices);
        self.notices.iter().cloned().chain(of_rulesets).collect()
    }

    /// The notices that bear on any answer that comes from the version.
    pub fn notices_of(&self, version: VersionId) -> Vec<RulesetNotice> {
        let chain = self.chain(version);
        let chain = || chain.iter().map(|id| &self.rulesets[*id]);
        let mut notices: Vec<_> = chain().filter_map(LoadedRuleset::pilot).collect();
        notices.extend(self.ruleset_of(version).draft());
        notices.extend(chain().filter_map(LoadedRuleset::withdrawal));
        notices.extend(self.notices.iter().cloned());
        notices.extend(chain().flat_map(LoadedRuleset::load_notices));
        notices
    }

    pub fn percent_notices(&self, provision: &Provision) -> Vec<RulesetNotice> {
        let author = provision.adjusted_by.unwrap_or(provision.worded_by);
        let notice = |slip| RulesetNotice::PercentAsDollars {
            ruleset: self.rulesets[author].name.clone(),
            cite: provision.cite.clone(),
            slip,
        };
        let slips = provision.percent_slips(&self.schema);
        slips.into_iter().map(notice).collect()
    }

    /// The pilots among a version's rulesets.
    pub fn pilots(&self, version: VersionId) -> Vec<RulesetNotice> {
        let chain = self.chain(version).into_iter();
        chain.filter_map(|id| self.rulesets[id].pilot()).collect()
    }
}
