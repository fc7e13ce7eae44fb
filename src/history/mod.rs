//! Chains rulesets into versions, and finds the one in force.

mod amend;
mod build;
mod chains;
mod cite;
mod declare;
mod exchange;
mod files;
mod known_changes;
mod link;
mod names;
mod notice;
mod overrides;
mod overwrites;
mod reasons;
mod select;
mod sighting;
mod version;

pub use cite::{cite_order, is_under, paragraph_order, renumbered};
pub use declare::Assumption;
pub use exchange::{Exchange, InForce};
pub use files::{Files, Origin, visible_entries};
pub use notice::{Item, RulesetNotice};
pub use select::{Selection, is_path};
pub use sighting::Sighting;
pub use version::{Acknowledgement, Guard, Note, Price, Provision, Role, Version};

use index_vec::{IndexVec, define_index_type};
use sha2::{Digest, Sha256};

use crate::fact::{Day, FactSet, Schema};

use crate::ruleset::{Basis, Ruleset};
use crate::yaml::Source;

define_index_type! { #[derive(Default)] pub struct FilingId = usize; }
define_index_type! { #[derive(Default)] pub struct VersionId = usize; }
define_index_type! { pub struct ExchangeId = usize; }

/// Every loaded ruleset, consolidated and placed in time.
#[derive(Debug)]
pub struct History {
    pub schema: Schema,
    pub filings: IndexVec<FilingId, Filing>,
    pub versions: IndexVec<VersionId, Version>,
    pub exchanges: IndexVec<ExchangeId, Exchange>,
    assumptions: Vec<Assumption>,

    /// What a user should know of the files of facts and the filings.
    pub notices: Vec<RulesetNotice>,
    /// What it was loaded from, so that a draft can be added.
    pub files: Files,
}

/// A ruleset with its names resolved.
#[derive(Debug)]
pub struct Filing {
    /// The id, with the path added where a draft file shares it with another ruleset.
    pub name: String,
    pub ruleset: Ruleset,
    pub source: Source,
    pub origin: Origin,
    /// The file that has the filing's own text, if the user gave one.
    pub exhibit_name: Option<String>,
    pub replaces_built_in: bool,
    /// Its declarations that cannot take effect in full.
    pub ignored: Vec<RulesetNotice>,
    pub exchange: ExchangeId,
    pub amends: Option<FilingId>,
    /// Another exchange's version that it starts from.
    pub copies: Option<VersionId>,
    /// What it replaces unknowingly, or takes over from a pilot.
    pub overwrites: Vec<RulesetNotice>,
    /// The consolidated rules after it.
    pub version: VersionId,
}

impl Filing {
    /// The day on which it enters its exchange's timeline. A draft has none.
    pub fn dated(&self) -> Option<Day> {
        self.ruleset
            .effective
            .filter(|_| self.origin != Origin::Draft)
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
        let window = self
            .ruleset
            .uncertain
            .as_ref()
            .filter(|_| basis == Basis::Text || self.live_date().is_none())?;
        Some(window.from.or(self.dated())?..window.until)
    }

    pub fn is_estimated(&self) -> bool {
        self.doubt(Basis::Text)
            .is_some_and(|days| Some(days.start) < self.dated())
    }

    /// Its first day on a basis, for a table.
    pub fn start_in_words(&self, basis: Basis) -> String {
        match (
            self.dated(),
            self.live_date().filter(|_| basis == Basis::System),
        ) {
            (None, _) if self.ruleset.withdrawn.is_some() => "withdrawn".to_owned(),
            (None, _) => "draft".to_owned(),
            (Some(day), None) if self.is_estimated() => format!("{day} (estimate)"),
            (Some(_), Some(live))
                if self
                    .ruleset
                    .live
                    .as_ref()
                    .is_some_and(|live| live.at_the_latest) =>
            {
                format!("by {live}")
            }
            (Some(day), live) => live.unwrap_or(day).to_string(),
        }
    }

    /// Completes "it went live ...".
    pub fn live_in_words(&self) -> Option<String> {
        let live = self.ruleset.live.as_ref()?;
        Some(format!(
            "on {}{}",
            live.date?,
            if live.at_the_latest {
                " at the latest"
            } else {
                ""
            }
        ))
    }
}

impl History {
    pub fn filing_of(&self, version: VersionId) -> &Filing {
        &self.filings[self.versions[version].filing]
    }

    pub fn name_of(&self, version: VersionId) -> &str {
        let own = self.versions[version].name.as_ref();
        own.unwrap_or(&self.filing_of(version).name)
    }

    /// What its filing was applied to: the version before it, or the one that it copies.
    pub fn base_of(&self, version: VersionId) -> Option<VersionId> {
        self.versions[version]
            .parent
            .or(self.filing_of(version).copies)
    }

    pub fn exchange_of(&self, version: VersionId) -> &Exchange {
        &self.exchanges[self.filing_of(version).exchange]
    }

    /// The version, the one that its filing was applied to, and so on.
    pub fn ancestry(&self, version: VersionId) -> impl Iterator<Item = VersionId> {
        std::iter::successors(Some(version), |&id| self.versions[id].parent)
    }

    /// The filings that make up a version, oldest first.
    pub fn chain(&self, version: VersionId) -> Vec<FilingId> {
        let filing = |id: VersionId| self.versions[id].filing;
        let mut chain = Vec::from_iter(self.ancestry(version).map(filing));
        chain.reverse();
        chain
    }

    /// Each ruleset that is undone or applied on the way from one version to another, as the versions before and after
    /// it. `None` where the two have no ruleset in common.
    pub fn path(&self, [from, to]: [VersionId; 2]) -> Option<Vec<[VersionId; 2]>> {
        let lineage = |version: VersionId| {
            std::iter::successors(Some(version), |id| self.versions[*id].parent)
        };
        let common = lineage(from).find(|id| lineage(to).any(|other| other == *id))?;
        let filings = |version| {
            lineage(version)
                .take_while(move |id| *id != common)
                .filter_map(|id| Some([self.versions[id].parent?, id]))
        };
        let applied: Vec<_> = filings(to).collect();
        Some(filings(from).chain(applied.into_iter().rev()).collect())
    }

    /// For a version that no filing begins, the day after a pilot's last on which it first stands.
    pub fn begun_by_expiry(&self, version: VersionId) -> Option<Day> {
        let chain = self.chain(version);
        let is_pilot_left_out =
            |id: &FilingId| !chain.contains(id) && self.filings[*id].ruleset.expires.is_some();
        let is_left_out = self.versions[version].name.is_some()
            && self
                .chain(self.filing_of(version).version)
                .iter()
                .any(is_pilot_left_out);
        let mut periods = self
            .exchange_of(version)
            .periods
            .iter()
            .filter(|_| is_left_out);
        periods
            .find(|period| period.on(Basis::Text).version == version)
            .map(|period| period.from)
    }

    pub fn start_in_words(&self, version: VersionId, basis: Basis) -> String {
        let own = self.begun_by_expiry(version).map(|day| day.to_string());
        own.unwrap_or_else(|| self.filing_of(version).start_in_words(basis))
    }

    /// The version after each ruleset, and those that a pilot's end leaves: by exchange and date, with drafts last.
    pub fn versions_in_order(&self) -> Vec<VersionId> {
        let left = self
            .versions
            .indices()
            .filter(|id| self.begun_by_expiry(*id).is_some());
        let mut versions: Vec<_> = self
            .in_order()
            .iter()
            .map(|filing| filing.version)
            .chain(left)
            .collect();
        versions.sort_by_key(|id| {
            let filing = self.filing_of(*id);
            let begun = self.begun_by_expiry(*id);
            (
                filing.exchange,
                filing.dated().is_none(),
                begun.or(filing.dated()),
            )
        });
        versions
    }

    /// The latest effective date among a version's rulesets, or the day after a pilot's end.
    pub fn day_of(&self, version: VersionId) -> Option<Day> {
        self.chain(version)
            .into_iter()
            .filter_map(|id| self.filings[id].ruleset.effective)
            .chain(self.begun_by_expiry(version))
            .max()
    }

    /// The ruleset after a version, if it went live "at the latest" on a day after `day`.
    pub fn may_have_been_live(&self, version: VersionId, day: Day) -> Option<&Filing> {
        let is_next = |filing: &&Filing| {
            filing.dated().is_some() && self.versions[filing.version].parent == Some(version)
        };
        let next = self.filings.iter().find(is_next)?;
        (next.ruleset.live.as_ref()?.at_the_latest && day < next.live_date()?).then_some(next)
    }

    /// Every ruleset: by exchange, then by date, with drafts last.
    pub fn in_order(&self) -> Vec<&Filing> {
        let mut filings: Vec<&Filing> = self.filings.iter().collect();
        filings.sort_by_key(|filing| {
            let place = filing.dated().map(|day| (day, filing.version));
            (filing.exchange, place.is_none(), place)
        });
        filings
    }

    /// The facts that the version, or any dated ruleset of its exchange, reads.
    pub fn reads_of_exchange(&self, version: VersionId) -> FactSet {
        self.exchange_of(version).reads | self.versions[version].reads(&self.schema)
    }

    /// The facts that any version reads.
    pub fn reads(&self) -> FactSet {
        self.versions
            .iter()
            .map(|version| version.reads(&self.schema))
            .collect()
    }

    /// SHA-256 over the text of the declarations and rulesets, whatever their paths and order.
    pub fn digest(&self) -> String {
        let sources = self
            .files
            .declarations
            .iter()
            .chain(self.filings.iter().map(|filing| &filing.source));
        let mut parts: Vec<_> = sources
            .map(|source| Sha256::digest(source.text.replace("\r\n", "\n")))
            .collect();
        parts.sort();
        parts.dedup();
        let whole = parts
            .iter()
            .fold(Sha256::new(), |hash, part| hash.chain_update(part))
            .finalize();
        whole.iter().map(|byte| format!("{byte:02x}")).collect()
    }
}
