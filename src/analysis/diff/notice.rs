//! Every limit on a diff's verdict.

use super::between::{between, directions};
use super::beyond::{Beyond, Margin};
use super::contradiction::{passing, shared};
use super::{Change, Differences, Pair, Verdict, Which};
use crate::analysis::Range;
use crate::error::Error;

use crate::fact::{Day, Fact, FactSet, ValueSet};
use crate::history::{
    Assumption, LoadedRuleset, Note, Provenance, Provision, RulesetId, RulesetNotice, Selection,
    Version, VersionId, cite_order,
};
use crate::list::distinct;
use crate::notice::{Weighed, Weight};
use crate::ruleset::{Basis, KnownChange};

#[derive(Debug)]
pub enum VerdictNotice<'a> {
    /// Some changes rest on these readings of unclear text.
    Readings {
        readings: Vec<(&'a Version, &'a Note)>,
        /// Whether the verdict would be another without those changes.
        decide_verdict: bool,
    },
    /// Known changes of one version's exchange that no ruleset models.
    KnownChanges {
        of: Which,
        changes: Vec<&'a KnownChange>,
        /// These and the others that are counted with them.
        all: Vec<&'a KnownChange>,
        /// `None` for two exchanges, where every change up to each one's day counts.
        between: Option<Pair<Day>>,
        is_equivalent: bool,
    },
    /// One of those changes names the example of some difference, so the rules may no longer be as a table shows them.
    KnownChangeOfTheseOrders {
        of: Which,
        change: &'a KnownChange,
    },
    /// Between the two versions, `version` made a paragraph contradict itself, and a later one mended it.
    PassingContradiction {
        cite: &'a str,
        version: VersionId,
        removed_by: VersionId,
    },
    /// Two exchanges contradict themselves for some of the same orders, which is no difference.
    SharedContradiction {
        clauses: Pair<&'a Provision>,
        /// The one bid or offer at which they do, if it is just one.
        quote: Option<Range>,
    },
    FactsNotCompared(FactSet),
    /// The user's own assumptions, and any that hide a difference.
    Assumed(Vec<&'a Assumption>),
    /// The assumptions on a fact with a default that some change's sentence names.
    AssumedInChanges(Vec<&'a Assumption>),
    /// A change that went live "at the latest" on some day may have been live on both.
    MayHaveBeenLive(&'a LoadedRuleset),
    /// On the other basis, the same days pick other rules.
    OtherBasis {
        /// `None` if that is too intricate to work out.
        found: Option<Box<Differences<'a>>>,
        changes_verdict: bool,
    },
    Beyond(Beyond),
    /// The changes are exact, but the rules are too intricate for tables.
    NoTables(Error),
    /// If the doubt about a filing's date goes the other way, `other` stands in place of one version.
    UncertainDate {
        of: Which,
        doubted: &'a LoadedRuleset,
        other: VersionId,
        /// `None` if that is too intricate to work out.
        found: Option<Box<Differences<'a>>>,
        changes_verdict: bool,
    },
    /// Paragraphs that differ, where no filing confirms them for the day that was asked.
    Unconfirmed {
        of: Which,
        cites: Vec<String>,
        provenance: Provenance,
    },
    Reconstructed(VersionId),
    Ruleset(RulesetNotice),
    /// Some change is stated only for orders whose other facts are at their defaults.
    Defaults,
    /// Only the modelled clauses are compared, in whole cents.
    Scope,
}

impl Weighed for VerdictNotice<'_> {
    fn code_and_weight(&self) -> (&'static str, Weight) {
        let decisive_if = |holds: &bool| match holds {
            true => Weight::Decisive,
            false => Weight::Material,
        };
        match self {
            Self::Readings { decide_verdict, .. } => ("reading", decisive_if(decide_verdict)),
            Self::KnownChanges { is_equivalent, .. } => {
                ("not-modelled", decisive_if(is_equivalent))
            }
            Self::KnownChangeOfTheseOrders { .. } => ("not-modelled", Weight::Material),
            Self::PassingContradiction { .. } => ("passing-contradiction", Weight::Material),
            Self::FactsNotCompared(_) => ("facts-not-compared", Weight::Material),
            Self::Assumed(_) => ("assumption", Weight::Material),
            Self::AssumedInChanges(_) => ("assumption", Weight::Standing),
            Self::MayHaveBeenLive(_) => ("may-have-been-live", Weight::Material),
            Self::OtherBasis {
                changes_verdict, ..
            } => ("basis-differs", decisive_if(changes_verdict)),
            Self::SharedContradiction { .. } => ("shared-contradiction", Weight::Material),
            Self::NoTables(_) => ("no-tables", Weight::Material),
            Self::Beyond(Beyond { example: None, .. }) => ("not-searched", Weight::Material),
            Self::Beyond(_) => ("differs-elsewhere", Weight::Material),
            Self::UncertainDate {
                changes_verdict, ..
            } => ("date-uncertain", decisive_if(changes_verdict)),
            Self::Unconfirmed { .. } => ("text-unconfirmed", Weight::Standing),
            Self::Reconstructed(_) => ("reconstructed", Weight::Material),
            Self::Ruleset(notice) => notice.code_and_weight(),
            Self::Defaults => ("defaults", Weight::Standing),
            Self::Scope => ("scope", Weight::Standing),
        }
    }
}

impl VerdictNotice<'_> {
    pub fn is_decisive(&self) -> bool {
        self.code_and_weight().1 == Weight::Decisive
    }

    /// Whether there may be a difference where none was found.
    pub fn limits_equivalence(&self) -> bool {
        match self {
            Self::UncertainDate { found, .. } => found.is_none(),
            Self::Beyond(_)
            | Self::FactsNotCompared(_)
            | Self::MayHaveBeenLive(_)
            | Self::Assumed(_) => true,
            _ => false,
        }
    }
}

pub(super) fn notices<'a>(
    diff: &Differences<'a>,
    selections: Pair<&Selection>,
    assumptions: &[&'a Assumption],
    beyond: Vec<Beyond>,
) -> Vec<VerdictNotice<'a>> {
    let history = diff.history;
    let mut notices = Vec::from_iter(percent_slips(diff).into_iter().map(VerdictNotice::Ruleset));
    notices.extend(readings(diff));
    notices.extend(passing(diff));
    notices.extend(shared(diff));
    notices.extend(other_basis(diff));
    let known = known_changes(diff);
    notices.extend(known_changes_of_these_orders(diff, &known));
    notices.extend(known);
    let reads = Which::BOTH.map(|of| diff.version(of).reads(&history.schema));
    let unshared = diff.not_compared & (reads[0] | reads[1]);
    notices.extend((!unshared.is_empty()).then_some(VerdictNotice::FactsNotCompared(unshared)));
    notices.extend(assumed(diff, assumptions, &beyond));
    notices.extend(may_have_been_live(diff).map(VerdictNotice::MayHaveBeenLive));
    notices.extend(beyond.into_iter().map(VerdictNotice::Beyond));
    for of in Which::BOTH {
        let doubts = selections[of].in_force.other_sides.iter();
        notices.extend(doubts.map(|doubt| uncertain_date(diff, of, *doubt)));

        notices.extend(unconfirmed(diff, of));
        if diff.version(of).reconstructed {
            notices.push(VerdictNotice::Reconstructed(diff.versions[of]));
        }
        // That no date picks a draft is no limit on what it would change.
        let mut of_rulesets = history.notices_of(diff.versions[of]);
        of_rulesets.retain(|notice| !matches!(notice, RulesetNotice::Draft { .. }));
        notices.extend(of_rulesets.into_iter().map(VerdictNotice::Ruleset));
    }
    if !diff.defaults().is_empty() {
        notices.push(VerdictNotice::Defaults);
    }
    notices.push(VerdictNotice::Scope);
    notices
}

/// A clause that is alike on both sides counts if it tests a changed clause's numbers, since it can hide a change.
fn percent_slips(diff: &Differences<'_>) -> Vec<RulesetNotice> {
    let schema = &diff.history.schema;
    let edited = diff.edits.iter().flat_map(|edit| edit.sides.both());
    let changed = Vec::from_iter(edited.flatten().chain(diff.changed_clauses()));
    let reads: ValueSet = changed.iter().map(|own| own.when.node.reads()).collect();
    let mut notices = Vec::new();
    let versions = Which::BOTH.map(|of| diff.version(of));
    for clause in versions.iter().flat_map(|own| &own.provisions) {
        let is_shared = |fact: &Fact| fact.is_number() && reads.meets(fact.mask);
        if changed.iter().any(|own| own.id == clause.id)
            || schema.within(clause.when.node.reads()).any(is_shared)
        {
            notices.extend(diff.history.percent_notices(clause));
        }
    }
    notices
}

fn readings<'a>(diff: &Differences<'a>) -> Option<VerdictNotice<'a>> {
    // A filing's own readings matter most. The earlier version's count where a change has no others.
    let after = diff.version(Which::After);
    let is_later = |own: &(&Version, &Note)| std::ptr::eq(own.0, after);
    let mut readings = Vec::new();
    for change in &diff.changes {
        let all_count = diff.is_across_exchanges() || !change.readings.iter().any(is_later);
        let own = change.readings.iter().copied();
        readings.extend(own.filter(|own| all_count || is_later(own)));
    }
    let certain = diff.changes.iter().filter(|own| own.readings.is_empty());
    let decide_verdict = directions(certain.flat_map(Change::regions)) != diff.directions();
    (!readings.is_empty()).then_some(VerdictNotice::Readings {
        readings,
        decide_verdict,
    })
}

/// Of one exchange, each one between the two days. Of two, those that each had made by its day.
fn known_changes<'a>(diff: &Differences<'a>) -> Vec<VerdictNotice<'a>> {
    let history = diff.history;
    // A version that no date picked has the text of its own day, however long it stood in the model.
    let days = Pair::from_fn(|of| diff.days[of].or(history.day_of(diff.versions[of])));
    let made = |of: Which, after: Option<Day>, until: Option<Day>| {
        let known = history.exchange_of(diff.versions[of]).not_modelled.iter();
        let is_within = |own: &&KnownChange| after < Some(own.date) && Some(own.date) <= until;
        Vec::from_iter(known.map(|(change, _)| change).filter(is_within))
    };
    let mut between = None;
    let mut groups = Vec::new();
    if diff.is_across_exchanges() {
        groups.extend(Which::BOTH.map(|of| (of, made(of, None, days[of]))));
        groups.retain(|(_, changes)| !changes.is_empty());
    } else if let [Some(one), Some(other)] = days.both() {
        between = Some(Pair::new(one.min(other), one.max(other)));
        let changes = made(Which::After, Some(one.min(other)), Some(one.max(other)));
        groups.extend(changes.into_iter().map(|own| (Which::After, vec![own])));
    }
    let all = Vec::from_iter(groups.iter().flat_map(|(_, changes)| changes).copied());
    let is_equivalent = diff.verdict == Verdict::Equivalent;
    let notice = |(of, changes): (Which, Vec<_>)| VerdictNotice::KnownChanges {
        of,
        all: if between.is_some() { &all } else { &changes }.clone(),
        changes,
        between,
        is_equivalent,
    };
    groups.into_iter().map(notice).collect()
}

fn known_changes_of_these_orders<'a>(
    diff: &Differences<'a>,
    known: &[VerdictNotice<'a>],
) -> Vec<VerdictNotice<'a>> {
    let mut notices = Vec::new();
    for notice in known {
        let VerdictNotice::KnownChanges { of, changes, .. } = notice else {
            continue;
        };
        let mut examples = Vec::new();
        for own in &diff.changes {
            if !diff.is_across_exchanges() || own.stricter != Some(of.other()) {
                examples.extend(own.stated.example.completed(&diff.history.schema));
            }
        }
        for (change, when) in &diff.history.exchange_of(diff.versions[*of]).not_modelled {
            let mut conditions = when.iter().map(|own| &own.node);
            let names_one = conditions.any(|own| examples.iter().any(|order| own.holds(order)));
            if names_one && changes.iter().any(|own| std::ptr::eq(*own, change)) {
                notices.push(VerdictNotice::KnownChangeOfTheseOrders { of: *of, change });
            }
        }
    }
    notices
}

fn assumed<'a>(
    diff: &Differences<'a>,
    assumptions: &[&'a Assumption],
    beyond: &[Beyond],
) -> impl Iterator<Item = VerdictNotice<'a>> + use<'a> {
    let those = |keeps: &dyn Fn(&Assumption) -> bool| {
        let kept = assumptions.iter().copied().filter(|own| keeps(own));
        Some(Vec::from_iter(kept)).filter(|kept| !kept.is_empty())
    };
    let is_hidden = |own: &Beyond| own.margin == Margin::AgainstAnAssumption;
    let hides = beyond.iter().any(is_hidden);
    let stated = diff.changes.iter().flat_map(|change| &change.stated.when);
    let reads: ValueSet = stated.map(|condition| condition.node().reads()).collect();
    let named = diff.history.schema.having_defaults(reads);
    let told = those(&|own| hides || !own.is_built_in);
    let in_changes = those(&|own| own.node.reads().meets(named));
    let in_changes = in_changes.map(VerdictNotice::AssumedInChanges);
    let told = told.map(VerdictNotice::Assumed);
    told.into_iter().chain(in_changes)
}

fn may_have_been_live<'a>(
    diff: &Differences<'a>,
) -> impl Iterator<Item = &'a LoadedRuleset> + use<'a> {
    let history = diff.history;
    let is_dated = diff.basis == Basis::System && diff.days.iter().any(Option::is_some);
    let path = history.path(diff.versions.both()).filter(|_| is_dated);
    let steps = path.into_iter().flatten();
    let filings = steps.map(|[_, after]| history.ruleset_of(after));
    filings.filter(|filing| filing.may_have_been_live_earlier())
}

fn uncertain_date<'a>(
    diff: &Differences<'a>,
    of: Which,
    (doubted, other): (RulesetId, VersionId),
) -> VerdictNotice<'a> {
    let versions = of.pair(other, diff.versions[of.other()]);
    let found = between(diff.engine, versions, diff.days, diff.basis).ok();
    VerdictNotice::UncertainDate {
        of,
        doubted: &diff.history.rulesets[doubted],
        other,
        changes_verdict: found.iter().any(|own| !own.has_same_causes(diff)),
        found: found.map(Box::new),
    }
}

fn other_basis<'a>(diff: &Differences<'a>) -> Option<VerdictNotice<'a>> {
    let basis = diff.basis.other();
    let versions = Pair::from_fn(|of| {
        let exchange = diff.history.exchange_of(diff.versions[of]);
        let in_force = diff.days[of].and_then(|day| exchange.in_force(day, basis).ok());
        in_force.map_or(diff.versions[of], |own| own.version)
    });
    let is_other = |of: &Which| {
        let program = diff.engine.program(versions[*of], basis);
        diff.days[*of].is_some() && !std::ptr::eq(program.as_ref(), diff.programs()[*of])
    };
    Which::BOTH.iter().find(|of| is_other(of))?;
    let found = between(diff.engine, versions, diff.days, basis).ok();
    Some(VerdictNotice::OtherBasis {
        changes_verdict: found.iter().any(|own| !own.has_same_causes(diff)),
        found: found.map(Box::new),
    })
}

fn unconfirmed<'a>(diff: &Differences<'a>, of: Which) -> Vec<VerdictNotice<'a>> {
    let history = diff.history;
    let seen = |clause: &Provision| history.provenance(diff.versions[of], clause);
    let clauses = diff.changes.iter().flat_map(|change| &change.clauses[of]);
    let mut provenances = distinct(clauses.clone().map(|clause| seen(clause)));
    provenances.retain(|own| diff.days[of].is_some_and(|day| own.is_unconfirmed(history, day)));
    let notice = |provenance| {
        let own = clauses.clone().filter(|clause| seen(clause) == provenance);
        let mut cites = distinct(own.map(|clause| clause.cite.clone()));
        cites.sort_by(|left, right| cite_order(left, right));
        VerdictNotice::Unconfirmed {
            of,
            cites,
            provenance,
        }
    };
    provenances.into_iter().map(notice).collect()
}
