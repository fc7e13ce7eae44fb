//! Gathers the changes between two versions, and gives the verdict.

use serde::Serialize;

use super::beyond::beyond;
use super::cause::causes;
use super::contradiction::contradiction;
use super::found::Overlay;
use super::notice::notices;
use super::{Cause, Change, Direction, Edit, Pair, Transition, VerdictNotice, Which};
use crate::analysis::solver::{Domain, Space};
use crate::analysis::tables::{Tables, tables};
use crate::condition::Condition;
use crate::error::{ErrorKind, Result};
use crate::evaluate::{Engine, Program};
use crate::fact::{Day, FactSet};
use crate::history::{
    History, LoadedRuleset, Note, Provision, Selection, Version, VersionId, cite_order,
};
use crate::list::distinct;
use crate::ruleset::{Basis, Outcome};

/// How the second of two versions compares with the first, among the orders that are compared.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// No order is treated differently.
    Equivalent,
    /// The second acts more strongly on some orders, and less on none. `ambiguous` and `undetermined` rank just below the effect in doubt.
    Stricter,
    /// The second acts less strongly on some orders, and more on none.
    Looser,
    /// Both, or only the price of a converted order differs.
    Mixed,
}

/// All that the search finds between two versions, before any of it is put in words.
#[derive(Debug)]
pub struct Differences<'a> {
    pub engine: &'a Engine,
    pub history: &'a History,
    pub versions: Pair<VersionId>,
    /// The days that picked the versions, where any did.
    pub days: Pair<Option<Day>>,
    pub basis: Basis,
    pub verdict: Verdict,
    pub changes: Vec<Change<'a>>,
    pub causes: Vec<Cause>,
    /// With no tables where the versions are equivalent, or a notice says why.
    pub tables: Tables<'a>,
    /// The facts that are held at their defaults, since only one exchange reads them.
    pub not_compared: FactSet,
    pub edits: Vec<Edit<'a>>,
    pub notices: Vec<VerdictNotice<'a>>,
}

/// On the basis of the first selection.
pub fn diff<'a>(engine: &'a Engine, selections: Pair<&Selection>) -> Result<Differences<'a>> {
    let versions = selections.map(|selection| selection.in_force.version);
    let basis = selections.before.in_force.basis;
    let mut diff = between(engine, versions, selections.map(Selection::day), basis)?;
    let domain = Domain::of(diff.history, versions.both());
    let mut known = Vec::new();
    for change in &diff.changes {
        let ids = change.acting().iter().map(|own| own.id.as_str());
        known.extend(ids.filter_map(|id| Some((change.stricter?, id))));
    }
    let beyond = beyond(diff.history, &domain, diff.programs(), known)?;
    let mut found = notices(&diff, selections, &domain.assumptions, beyond);
    found.append(&mut diff.notices);
    diff.notices = found;
    Ok(diff)
}

/// With no notice but one that says why there are no tables.
pub(super) fn between<'a>(
    engine: &'a Engine,
    versions: Pair<VersionId>,
    days: Pair<Option<Day>>,
    basis: Basis,
) -> Result<Differences<'a>> {
    let history = &engine.history;
    let domain = Domain::of(history, versions.both());
    let search = |space: &Space<'a>| {
        let overlay = Overlay::new(engine, space, versions, basis);
        let found = overlay.differences()?;
        let is_stricter = |side| found.iter().any(|change| change.stricter == Some(side));
        let verdict = match (is_stricter(Which::Before), is_stricter(Which::After)) {
            (false, true) => Verdict::Stricter,
            (true, false) => Verdict::Looser,
            _ if found.is_empty() => Verdict::Equivalent,
            _ => Verdict::Mixed,
        };
        space.budget.renew()?;
        Ok((verdict, overlay.changes(found)?))
    };
    let (verdict, mut changes) = Space::search(&history.schema, &domain, search)?;
    changes.sort_by(|a, b| cite_order(a.first_cite(), b.first_cite()));
    changes.sort_by_key(|change| change.stated.unusual_facts(&history.schema));
    let no_tables = || Tables {
        history,
        versions: versions.both().into(),
        held: domain.held,
        tables: Vec::new(),
    };
    let (tables, refusal) = match verdict {
        Verdict::Equivalent => (no_tables(), None),
        _ => match tables(engine, &versions.both(), basis) {
            Ok(tables) => (tables, None),
            Err(error) if error.kind() == ErrorKind::TooIntricate => (no_tables(), Some(error)),
            Err(error) => return Err(error),
        },
    };
    let mut diff = Differences {
        engine,
        history,
        versions,
        days,
        basis,
        verdict,
        changes: Vec::new(),
        causes: Vec::new(),
        tables,
        not_compared: domain.held,
        edits: Edit::between(history, versions),
        notices: Vec::from_iter(refusal.map(VerdictNotice::NoTables)),
    };
    for change in &mut changes {
        change.readings = diff.readings_for(change);
        change.unmet = diff.unmet_by(change);
        change.contradiction = contradiction(&diff, &change.stated);
    }
    diff.changes = changes;
    diff.causes = causes(&diff);

    Ok(diff)
}

pub(super) fn directions<'t>(regions: impl Iterator<Item = &'t Transition>) -> Vec<Direction> {
    let mut directions = distinct(regions.map(Transition::direction));
    directions.sort();
    directions
}

impl<'a> Differences<'a> {
    pub fn version(&self, which: Which) -> &'a Version {
        &self.history.versions[self.versions[which]]
    }

    pub fn programs(&self) -> Pair<&'a Program> {
        self.versions
            .map(|id| self.engine.program(id, self.basis).as_ref())
    }

    pub fn is_across_exchanges(&self) -> bool {
        let exchanges = self.versions.map(|id| self.history.ruleset_of(id).exchange);
        exchanges.before != exchanges.after
    }

    /// The two versions, or else the two exchanges.
    pub fn names(&self) -> Pair<&'a str> {
        self.versions.map(|id| match self.is_across_exchanges() {
            true => self.history.exchange_of(id).name.as_str(),
            false => self.history.name_of(id),
        })
    }

    /// The one day on which two exchanges are compared.
    pub fn shared_day(&self) -> Option<Day> {
        let Pair { before, after } = self.days;
        before.filter(|_| before == after && self.is_across_exchanges())
    }

    /// Of one exchange, the filings that only the second version has.
    pub fn filings_applied(&self) -> Vec<&'a LoadedRuleset> {
        let Pair { before, mut after } = self.versions.map(|id| self.history.chain(id));
        after.retain(|id| !before.contains(id) && !self.is_across_exchanges());
        after.iter().map(|id| &self.history.rulesets[*id]).collect()
    }

    /// Whether the second version is the first with one more filing.
    pub fn is_one_amendment(&self) -> bool {
        self.version(Which::After).parent == Some(self.versions.before)
            && !self.is_across_exchanges()
    }

    pub fn changes_of(&self, cause: &Cause) -> impl Iterator<Item = &Change<'a>> {
        cause.changes.iter().map(|index| &self.changes[*index])
    }

    pub fn directions(&self) -> Vec<Direction> {
        directions(self.changes.iter().flat_map(Change::regions))
    }

    /// Whether a headline would say the same of both.
    pub fn has_same_causes(&self, other: &Self) -> bool {
        let is_among = |cause: &Cause, all: &[Cause]| {
            let named = (cause.direction, &cause.when, &cause.quotes);
            all.iter()
                .any(|own| (own.direction, &own.when, &own.quotes) == named)
        };
        self.causes.iter().all(|own| is_among(own, &other.causes))
            && other.causes.iter().all(|own| is_among(own, &self.causes))
    }

    /// The facts that some change's sentence needs at their defaults.
    pub fn defaults(&self) -> FactSet {
        self.changes.iter().map(|change| change.defaults).collect()
    }

    /// The clauses of either version that some change comes from.
    pub fn changed_clauses(&self) -> impl Iterator<Item = &'a Provision> {
        let clauses = self.changes.iter().flat_map(|own| own.clauses.iter());
        clauses.flatten().copied()
    }

    /// A choice that the milder exchange's clause asks for, and that the change's unusual orders lack.
    fn unmet_by(&self, change: &Change<'a>) -> Option<&'a Condition> {
        let schema = &self.history.schema;
        let milder = change.stricter?.other();
        if !self.is_across_exchanges() || change.stated.outcomes[milder] != Outcome::Accept {
            return None;
        }
        let order = change.stated.example.completed(schema).ok()?;
        let unusual = change.stated.unusual(schema);
        let is_unmet = |part: &&Condition| {
            let node = part.node();
            matches!(part, Condition::Is { .. })
                && node.reads().meets(unusual)
                && !node.holds(&order)
        };
        let clauses = change.clauses[milder].iter().filter(|own| own.acts());
        clauses.flat_map(|clause| &clause.when.parts).find(is_unmet)
    }

    /// The readings that `check` would give for the example, where they are about a clause that differs.
    fn readings_for(&self, change: &Change<'_>) -> Vec<(&'a Version, &'a Note)> {
        let Ok(order) = change.stated.example.completed(&self.history.schema) else {
            return Vec::new();
        };
        let edits = self.edits.iter().filter(|_| !self.is_across_exchanges());
        let edited = Vec::from_iter(edits.map(|edit| edit.provision));
        let mut found = Vec::new();
        for which in Which::BOTH {
            for reading in self.programs()[which].readings(self.history, &order) {
                let mut differing = change.clauses[which].iter().chain(&edited);
                if differing.any(|clause| reading.clauses.contains(&clause.id)) {
                    found.push((self.version(which), reading));
                }
            }
        }
        found
    }
}
