//! One loaded ruleset, and what is known of its dates.

use super::{ExchangeId, Origin, RulesetId, RulesetNotice, VersionId};
use crate::fact::Day;
use crate::ruleset::{Basis, Ruleset};
use crate::yaml::Source;

/// A ruleset with its names resolved.
#[derive(Debug)]
pub struct LoadedRuleset {
    /// The id, with the path added where a draft file shares it with another ruleset.
    pub name: String,
    pub ruleset: Ruleset,
    pub source: Source,
    pub origin: Origin,
    /// The file that has the filing's own text, if the user gave one.
    pub exhibit_name: Option<String>,
    pub replaces_built_in: bool,
    /// The declarations that cannot take effect in full.
    pub ignored: Vec<RulesetNotice>,
    pub exchange: ExchangeId,
    pub amends: Option<RulesetId>,
    /// Another exchange's version that it starts from.
    pub copies: Option<VersionId>,
    /// What it replaces unknowingly, or takes over from a pilot.
    pub overwrites: Vec<RulesetNotice>,
    /// The consolidated rules after it.
    pub version: VersionId,
}

impl LoadedRuleset {
    /// The day on which it enters its exchange's timeline. A draft has none.
    pub fn dated(&self) -> Option<Day> {
        self.ruleset
            .effective
            .filter(|_| self.origin != Origin::Draft)
    }

    /// Whether the ruleset says that it took effect on the day on which it was filed.
    pub fn is_effective_on_filing(&self) -> bool {
        self.dated()
            .is_some_and(|day| self.ruleset.filed == Some(day))
    }

    pub fn has_ended_by(&self, day: Day) -> bool {
        self.ruleset.expires.is_some_and(|last| last < day)
    }

    /// For one that no date picks.
    pub fn undated_kind(&self) -> &'static str {
        match self.ruleset.withdrawn {
            Some(_) => "withdrawn filing",
            None => "draft",
        }
    }

    pub fn is_built_in(&self) -> bool {
        self.origin == Origin::BuiltIn
    }

    pub fn live_date(&self) -> Option<Day> {
        self.ruleset.live.as_ref()?.date
    }

    /// Whether its go-live date is only the latest that it can have been.
    pub fn may_have_been_live_earlier(&self) -> bool {
        let live = self.ruleset.live.as_ref();
        live.is_some_and(|live| live.at_the_latest && live.date.is_some())
    }

    /// The days on which it is not known whether it was in force. A known go-live date settles the system basis.
    pub fn doubt(&self, basis: Basis) -> Option<std::ops::Range<Day>> {
        let is_open = basis == Basis::Text || self.live_date().is_none();
        let window = self.ruleset.uncertain.as_ref().filter(|_| is_open)?;
        Some(window.from.or(self.dated())?..window.until)
    }

    pub fn is_estimated(&self) -> bool {
        self.doubt(Basis::Text)
            .is_some_and(|days| Some(days.start) < self.dated())
    }

    /// The first day on a basis, for a table.
    pub fn start_in_words(&self, basis: Basis) -> String {
        let live = self.live_date().filter(|_| basis == Basis::System);
        match (self.dated(), live) {
            (None, _) if self.ruleset.withdrawn.is_some() => "withdrawn".to_owned(),
            (None, _) => "draft".to_owned(),
            (Some(day), None) if self.is_estimated() => format!("{day} (estimate)"),
            (Some(_), Some(live)) if self.may_have_been_live_earlier() => format!("by {live}"),
            (Some(day), live) => live.unwrap_or(day).to_string(),
        }
    }

    /// Completes "it went live ...".
    pub fn live_in_words(&self) -> Option<String> {
        let day = self.live_date()?;
        Some(match self.may_have_been_live_earlier() {
            true => format!("on {day} at the latest"),
            false => format!("on {day}"),
        })
    }
}
