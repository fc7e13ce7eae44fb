//! Chains rulesets into versions, and finds the one in force.

mod cite;
mod exchange;
mod files;
mod load;
mod loaded_ruleset;
mod notice;
mod provenance;
mod select;
mod version;

pub use cite::{cite_order, is_under, paragraph_order, renumbered};

pub use exchange::{Exchange, InForce};
pub use files::{Files, Origin, visible_entries};
pub use load::{check_overrides, load};
pub use loaded_ruleset::LoadedRuleset;
pub use notice::{Item, RulesetNotice};
pub use provenance::Provenance;
pub use select::{Selection, is_path};
pub use version::{Acknowledgement, Guard, Note, Price, Provision, Role, Version};

use std::collections::{BTreeSet, HashMap, HashSet};

use index_vec::{IndexVec, define_index_type};
use sha2::{Digest, Sha256};

use crate::fact::{Day, FactSet, Schema};

use crate::condition::{Condition, Node};
use crate::ruleset::Basis;

define_index_type! { #[derive(Default)] pub struct RulesetId = usize; }
define_index_type! { #[derive(Default)] pub struct VersionId = usize; }
define_index_type! { pub struct ExchangeId = usize; }

/// Every loaded ruleset, consolidated and placed in time.
#[derive(Debug)]
pub struct History {
    pub schema: Schema,
    pub rulesets: IndexVec<RulesetId, LoadedRuleset>,
    /// Each ruleset by its name, in lower case.
    names: HashMap<String, RulesetId>,
    pub versions: IndexVec<VersionId, Version>,
    pub exchanges: IndexVec<ExchangeId, Exchange>,
    assumptions: Vec<Assumption>,

    /// What a user should know of the files of facts and the filings.
    pub notices: Vec<RulesetNotice>,
    /// What it was loaded from, so that a draft can be added.
    pub files: Files,
}

/// What every real order is said to meet.
#[derive(Debug)]
pub struct Assumption {
    pub text: String,
    pub condition: Condition,
    pub node: Node,
    pub is_built_in: bool,
    /// The mask of the fact that it is declared with.
    fact: FactSet,
    /// `None` for a file of facts.
    declared_by: Option<RulesetId>,
}

impl History {
    pub fn ruleset_of(&self, version: VersionId) -> &LoadedRuleset {
        &self.rulesets[self.versions[version].filing]
    }

    pub fn name_of(&self, version: VersionId) -> &str {
        let own = self.versions[version].name.as_ref();
        own.unwrap_or(&self.ruleset_of(version).name)
    }

    /// What its filing was applied to: the version before it, or the one that it copies.
    pub fn base_of(&self, version: VersionId) -> Option<VersionId> {
        let parent = self.versions[version].parent;
        parent.or(self.ruleset_of(version).copies)
    }

    /// The ruleset that a filing was written against.
    pub fn amended_by(&self, filing: RulesetId) -> Option<&LoadedRuleset> {
        Some(&self.rulesets[self.rulesets[filing].amends?])
    }

    pub fn exchange_of(&self, version: VersionId) -> &Exchange {
        &self.exchanges[self.ruleset_of(version).exchange]
    }

    /// The version, the one that its filing was applied to, and so on.
    pub fn ancestry(&self, version: VersionId) -> impl Iterator<Item = VersionId> {
        std::iter::successors(Some(version), |&id| self.versions[id].parent)
    }

    /// The filings that make up a version, oldest first.
    pub fn chain(&self, version: VersionId) -> Vec<RulesetId> {
        let filing = |id: VersionId| self.versions[id].filing;
        let mut chain = Vec::from_iter(self.ancestry(version).map(filing));
        chain.reverse();
        chain
    }

    /// Each ruleset that is undone or applied on the way from one version to another, as the versions before and after
    /// it. `None` where the two have no ruleset in common.
    pub fn path(&self, [from, to]: [VersionId; 2]) -> Option<Vec<[VersionId; 2]>> {
        let theirs: HashSet<VersionId> = self.ancestry(to).collect();
        let common = self.ancestry(from).find(|id| theirs.contains(id))?;
        let steps = |version| {
            let own = self.ancestry(version).take_while(move |id| *id != common);
            own.filter_map(|id| Some([self.versions[id].parent?, id]))
        };
        let applied: Vec<_> = steps(to).collect();
        Some(steps(from).chain(applied.into_iter().rev()).collect())
    }

    /// The pilots that stood with a version's filing, and that it lacks.
    fn pilots_left_out(&self, version: VersionId) -> Vec<&LoadedRuleset> {
        let own = self.chain(version);
        let mut whole = self.chain(self.ruleset_of(version).version);
        whole.retain(|id| self.rulesets[*id].ruleset.expires.is_some() && !own.contains(id));
        whole.into_iter().map(|id| &self.rulesets[id]).collect()
    }

    /// For a version that no filing begins, the day after a pilot's last on which it first stands.
    pub fn begun_by_expiry(&self, version: VersionId) -> Option<Day> {
        if self.versions[version].name.is_none() || self.pilots_left_out(version).is_empty() {
            return None;
        }
        let mut periods = self.exchange_of(version).periods.iter();
        Some(periods.find(|own| own.text.version == version)?.from)
    }

    pub fn start_in_words(&self, version: VersionId, basis: Basis) -> String {
        let own = self.begun_by_expiry(version).map(|day| day.to_string());
        own.unwrap_or_else(|| self.ruleset_of(version).start_in_words(basis))
    }

    /// The version after each ruleset, and those that a pilot's end leaves: by exchange and date, with drafts last.
    pub fn versions_in_order(&self) -> Vec<VersionId> {
        let mut versions = Vec::from_iter(self.in_order().iter().map(|filing| filing.version));
        let all = self.versions.indices();
        versions.extend(all.filter(|id| self.begun_by_expiry(*id).is_some()));
        versions.sort_by_key(|id| {
            let filing = self.ruleset_of(*id);
            let day = self.begun_by_expiry(*id).or(filing.dated());
            (filing.exchange, filing.dated().is_none(), day)
        });
        versions
    }

    /// The latest effective date among a version's rulesets, or the day after a pilot's end.
    pub fn day_of(&self, version: VersionId) -> Option<Day> {
        let chain = self.ancestry(version);
        let days = chain.filter_map(|id| self.ruleset_of(id).ruleset.effective);
        days.chain(self.begun_by_expiry(version)).max()
    }

    /// The ruleset after a version, if it went live "at the latest" on a day after `day`.
    pub fn may_have_been_live(&self, version: VersionId, day: Day) -> Option<&LoadedRuleset> {
        let is_next = |filing: &&LoadedRuleset| {
            filing.dated().is_some() && self.versions[filing.version].parent == Some(version)
        };
        let next = self.rulesets.iter().find(is_next)?;
        (next.may_have_been_live_earlier() && day < next.live_date()?).then_some(next)
    }

    /// Every ruleset: by exchange, then by date, with drafts last.
    pub fn in_order(&self) -> Vec<&LoadedRuleset> {
        let mut filings: Vec<&LoadedRuleset> = self.rulesets.iter().collect();
        filings.sort_by_key(|filing| {
            let place = filing.dated().map(|day| (day, filing.version));
            (filing.exchange, place.is_none(), place)
        });
        filings
    }

    /// The filing, the one that it amends, and so on.
    pub fn lineage(&self, filing: RulesetId) -> impl Iterator<Item = RulesetId> {
        std::iter::successors(Some(filing), |&id| self.rulesets[id].amends)
    }

    /// The assumptions of a version's own rulesets, and those on facts that its exchange reads. Another exchange's never count.
    pub fn assumptions_of(&self, version: VersionId) -> Vec<&Assumption> {
        let chain = self.chain(version);
        let reads = self.reads_of_exchange(version);
        let holds = |assumption: &&Assumption| match assumption.declared_by {
            Some(filing) => chain.contains(&filing),
            None => assumption.is_built_in || assumption.fact.meets(reads),
        };
        self.assumptions.iter().filter(holds).collect()
    }

    /// The date of the exchange's latest ruleset or known change.
    pub fn latest_source(&self, exchange: ExchangeId) -> Option<Day> {
        let exchange = &self.exchanges[exchange];
        let filed = exchange
            .rulesets
            .iter()
            .map(|id| self.rulesets[*id].dated());
        let changed = exchange.not_modelled.iter().map(|(change, _)| change.date);
        filed.flatten().chain(changed).max()
    }

    pub fn provenance(&self, version: VersionId, provision: &Provision) -> Provenance {
        provenance::find(self, version, provision)
    }

    /// The names that a ruleset sets and that no condition of its version uses, each after its path in the file.
    pub fn unused_names<'a>(&self, filing: &'a LoadedRuleset) -> Vec<(String, &'a str)> {
        let mut names = filing.ruleset.names_set();
        let mut unused: HashSet<&str> = names.iter().map(|(_, name)| *name).collect();
        let mut used = self.versions[filing.version].names_used();
        while !unused.is_empty()
            && let Some(name) = used.next()
        {
            unused.remove(name);
        }
        names.retain(|(_, name)| unused.contains(name));
        names
    }

    /// The rulesets whose `reasons` count for a version: its own, and every dated one of its exchange.
    fn giving_reasons(&self, version: VersionId) -> impl Iterator<Item = &LoadedRuleset> {
        let dated = self.exchange_of(version).rulesets.iter().copied();
        dated
            .chain(self.chain(version))
            .map(|id| &self.rulesets[id])
    }

    /// The stated reasons that belong to a clause. With none, any reason may.
    pub fn reasons_for(&self, version: VersionId, clause: &Provision) -> Vec<&str> {
        let mut found = Vec::new();
        for filing in self.giving_reasons(version) {
            // A ruleset names paragraphs in its own numbering.
            let own = self.versions[filing.version].find(&clause.id);
            let is_meant = |target: &String| own.is_some_and(|own| own.acts_as(target));
            let reasons = filing.ruleset.reasons.iter();
            let reasons = reasons.filter(|(_, targets)| targets.iter().any(is_meant));
            found.extend(reasons.map(|(reason, _)| reason.as_str()));
        }
        found
    }

    /// Every reason that the exchange's rulesets speak of, on any date.
    pub fn reasons_of_exchange(&self, version: VersionId) -> impl Iterator<Item = &str> {
        let filings = self.giving_reasons(version);
        filings.flat_map(|filing| filing.ruleset.reasons_named())
    }

    /// The facts that the version, or any dated ruleset of its exchange, reads.
    pub fn reads_of_exchange(&self, version: VersionId) -> FactSet {
        self.exchange_of(version).reads | self.versions[version].reads(&self.schema)
    }

    /// The facts that any version reads.
    pub fn reads(&self) -> FactSet {
        Version::all_read(&self.schema, &self.versions)
    }

    /// SHA-256 over the text of the declarations and rulesets, whatever their paths and order.
    pub fn digest(&self) -> String {
        let rulesets = self.rulesets.iter().map(|filing| &filing.source);
        let sources = self.files.declarations.iter().chain(rulesets);
        let parts = sources.map(|source| Sha256::digest(source.text.replace("\r\n", "\n")));
        let parts = BTreeSet::from_iter(parts);
        let whole = parts.iter().fold(Sha256::new(), Sha256::chain_update);
        let whole = whole.finalize();
        whole.iter().map(|byte| format!("{byte:02x}")).collect()
    }
}
