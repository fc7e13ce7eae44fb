//! Any number of versions side by side, and what qualifies their tables.

use super::solver::Domain;
use super::tables::{Table, Tables, tables};
use super::{Differences, Pair, VerdictNotice, diff};
use crate::error::Result;
use crate::evaluate::Engine;
use crate::fact::{Day, FactSet};
use crate::history::{Assumption, LoadedRuleset, Note, RulesetNotice, Selection, VersionId};
use crate::notice::{Weighed, Weight};
use crate::ruleset::{Basis, KnownChange};

#[derive(Debug)]
pub struct Survey<'a> {
    pub tables: Tables<'a>,
    /// The days that picked the versions, where any did.
    pub days: Vec<Option<Day>>,
    pub basis: Basis,
    pub notices: Vec<SurveyNotice<'a>>,
}

/// `of` is a column.
#[derive(Debug)]
pub enum SurveyNotice<'a> {
    /// If the doubt about a filing's date goes the other way, `other` stands in the column.
    UncertainDate {
        of: usize,
        doubted: &'a LoadedRuleset,
        other: VersionId,
        changes_tables: bool,
    },
    /// On the other basis the column has `other`, which treats some order differently.
    BasisDiffers {
        of: usize,
        other: VersionId,
    },
    /// `decide` if nothing would be left of the differences without them.
    Readings {
        readings: Vec<(usize, &'a Note)>,
        decide: bool,
    },
    KnownChanges {
        of: usize,
        changes: Vec<&'a KnownChange>,
        are_alike: bool,
    },
    FactsNotCompared(FactSet),
    /// The tables are alike, but this diff of two neighbours finds a difference among other orders.
    DiffersElsewhere(Box<Differences<'a>>),
    /// A user's own assumption.
    Assumed(&'a Assumption),
    Reconstructed(VersionId),
    Ruleset(RulesetNotice),
    Scope,
}

impl Weighed for SurveyNotice<'_> {
    fn code_and_weight(&self) -> (&'static str, Weight) {
        let decisive_if = |holds: &bool| match holds {
            true => Weight::Decisive,
            false => Weight::Material,
        };
        match self {
            Self::UncertainDate { changes_tables, .. } => {
                ("date-uncertain", decisive_if(changes_tables))
            }
            Self::BasisDiffers { .. } => ("basis-differs", Weight::Decisive),
            Self::Readings { decide, .. } => ("reading", decisive_if(decide)),
            Self::KnownChanges { are_alike, .. } => ("not-modelled", decisive_if(are_alike)),
            Self::FactsNotCompared(_) => ("facts-not-compared", Weight::Material),
            Self::DiffersElsewhere(_) => ("differs-elsewhere", Weight::Decisive),
            Self::Assumed(_) => ("assumption", Weight::Material),
            Self::Reconstructed(_) => ("reconstructed", Weight::Material),
            Self::Ruleset(notice) => notice.code_and_weight(),
            Self::Scope => ("scope", Weight::Standing),
        }
    }
}

pub fn survey<'a>(
    engine: &'a Engine,
    selections: &[&Selection],
    basis: Basis,
) -> Result<Survey<'a>> {
    let history = &engine.history;
    let versions = Vec::from_iter(selections.iter().map(|own| own.in_force.version));
    let found = tables(engine, &versions, basis)?;
    let differing = Vec::from_iter(found.tables.iter().filter(|table| table.differs()));
    // What cannot be worked out is taken to differ.
    let has_difference = |own: Tables<'_>| own.tables.iter().any(Table::differs);
    let differ = |pair: [VersionId; 2]| {
        pair[0] != pair[1] && tables(engine, &pair, basis).map_or(true, has_difference)
    };
    let mut notices = Vec::new();
    let mut readings = Vec::new();
    for (of, (selection, &id)) in selections.iter().zip(&versions).enumerate() {
        let version = &history.versions[id];
        for &(doubted, other) in &selection.in_force.other_sides {
            let (doubted, changes_tables) = (&history.rulesets[doubted], differ([id, other]));
            notices.push(SurveyNotice::UncertainDate {
                of,
                doubted,
                other,
                changes_tables,
            });
        }
        let other = selection.in_force.on_other_basis;
        notices.extend(differ([id, other]).then_some(SurveyNotice::BasisDiffers { of, other }));
        let percents = |own| history.percent_notices(own);
        let slips = version.provisions.iter().flat_map(percents);
        let of_rulesets = slips.chain(history.notices_of(id));
        notices.extend(of_rulesets.map(SurveyNotice::Ruleset));
        if version.reconstructed {
            notices.push(SurveyNotice::Reconstructed(id));
        }
        let columns = found.tables.iter().map(|table| &table.columns[of]);
        let shown = Vec::from_iter(columns.flat_map(|column| &column.provisions));
        let is_shown = |reading: &&Note| shown.iter().any(|own| reading.clauses.contains(&own.id));
        let bearing = version.readings.iter().filter(is_shown);
        readings.extend(bearing.map(|reading| (of, reading)));
        let day = selection.day().or(history.day_of(id));
        let known = history
            .exchange_of(id)
            .not_modelled
            .iter()
            .map(|own| &own.0);
        let changes = Vec::from_iter(known.filter(|change| Some(change.date) <= day));
        let are_alike = versions.len() > 1 && differing.is_empty();
        notices.extend((!changes.is_empty()).then_some(SurveyNotice::KnownChanges {
            of,
            changes,
            are_alike,
        }));
    }
    let is_read_into = |table: &&Table<'_>| {
        let mut columns = table.columns.iter().zip(&versions);
        columns.any(|(column, id)| {
            let mut provisions = column.provisions.iter();
            provisions.any(|own| history.versions[*id].is_read_into(own))
        })
    };
    let decide = !differing.is_empty() && differing.iter().all(is_read_into);
    notices.extend((!readings.is_empty()).then_some(SurveyNotice::Readings { readings, decide }));
    notices.extend((!found.held.is_empty()).then_some(SurveyNotice::FactsNotCompared(found.held)));
    for pair in selections.windows(2).filter(|_| differing.is_empty()) {
        let found = diff(engine, Pair::new(pair[0], pair[1]))?;
        if found.difference_elsewhere().is_some() {
            notices.push(SurveyNotice::DiffersElsewhere(Box::new(found)));
        }
    }
    let assumptions = Domain::among(history, &versions).assumptions.into_iter();
    let users = assumptions.filter(|own| !own.is_built_in);
    notices.extend(users.map(SurveyNotice::Assumed));
    notices.push(SurveyNotice::Scope);
    let days = selections.iter().map(|own| own.day()).collect();
    Ok(Survey {
        tables: found,
        days,
        basis,
        notices,
    })
}

impl<'a> Differences<'a> {
    pub fn difference_elsewhere(&self) -> Option<&VerdictNotice<'a>> {
        let mut notices = self.notices.iter();
        notices.find(|own| matches!(own, VerdictNotice::Beyond(found) if found.example.is_some()))
    }
}
