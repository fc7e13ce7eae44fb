//! An exchange's timeline: which version stands on each day, on each basis.

use std::sync::Arc;

use super::{Guard, RulesetId, VersionId};
use crate::error::{Error, Result};
use crate::fact::{Day, FactSet};
use crate::ruleset::{Basis, KnownChange};
use crate::setting::{Setting, phrase};
use crate::words::fold;

#[derive(Debug, Default)]
pub struct Exchange {
    pub name: String,
    pub aliases: Vec<String>,
    /// The dated rulesets, oldest first.
    pub rulesets: Vec<RulesetId>,
    pub periods: Vec<Period>,
    /// The facts that its dated rulesets read.
    pub reads: FactSet,
    /// Known changes, oldest first, with the orders that each could touch.
    pub not_modelled: Vec<(KnownChange, Option<Arc<Guard>>)>,
}

/// Days on which nothing changes, up to the next period's first.
#[derive(Debug)]
pub struct Period {
    pub from: Day,
    pub(super) text: InForce,
    pub(super) system: InForce,
}

/// The version that decides, and the versions that might have.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InForce {
    pub basis: Basis,
    pub version: VersionId,
    pub on_other_basis: VersionId,
    /// Each filing whose date is in doubt, and the version that stands if the doubt goes the other way.
    pub other_sides: Vec<(RulesetId, VersionId)>,
}

impl InForce {
    pub fn named(version: VersionId, basis: Basis) -> Self {
        Self {
            basis,
            version,
            on_other_basis: version,
            other_sides: Vec::new(),
        }
    }

    pub fn of_system(&self) -> VersionId {
        match self.basis {
            Basis::System => self.version,
            Basis::Text => self.on_other_basis,
        }
    }
}

impl Period {
    pub fn on(&self, basis: Basis) -> &InForce {
        match basis {
            Basis::Text => &self.text,
            Basis::System => &self.system,
        }
    }
}

impl Exchange {
    pub fn named(name: String) -> Self {
        Self {
            name,
            ..Self::default()
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let aliases = self.aliases.iter().map(String::as_str);
        std::iter::once(self.name.as_str()).chain(aliases)
    }

    /// Letter case, spaces and punctuation are ignored.
    pub fn answers_to(&self, name: &str) -> bool {
        let name = fold(name);
        self.names().any(|known| fold(known) == name)
    }

    pub fn in_force(&self, day: Day, basis: Basis) -> Result<&InForce> {
        let period = self.periods.iter().rfind(|period| period.from <= day);
        Ok(period.ok_or_else(|| self.too_early(day))?.on(basis))
    }

    #[cold]
    pub fn too_early(&self, day: Day) -> Error {
        let name = &self.name;
        if let Some(Period { from, .. }) = self.periods.first() {
            let cause =
                format!("{day} is before the first ruleset of {name}, which starts on {from}");
            return Error::new(cause);
        }
        Error::new(format!("{name} has no ruleset with an effective date")).with_help(phrase![
            "give one an `effective` date and load it with ",
            Setting::named("rulesets"),
            ", or name it with ",
            Setting::named("ruleset")
        ])
    }
}
