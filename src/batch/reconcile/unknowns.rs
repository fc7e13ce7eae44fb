//! What is not known, and would make the rules agree with the exchange.

use super::case::{Case, Wanted};
use super::nearby::NearQuote;
use super::response::Response;
use super::scope::is_about;
use crate::condition::Truth;
use crate::evaluate::{Code, Mark, Program, Rule, Stops, Trial, Values};
use crate::fact::{Fact, FactSet, Schema, Value};
use crate::history::{LoadedRuleset, Note, Provision, VersionId, is_under};
use crate::ruleset::{Basis, KnownChange};

/// One thing that is not known, and that would make the rules agree. A list has indices of provisions.
pub enum Unknown<'a> {
    /// With the clauses that would then stop the order, and any further facts that this needs.
    Fact(&'a Fact, Values, Vec<usize>, FactSet),
    Missing(FactSet, Vec<usize>),
    Ambiguous(Vec<usize>),
    Gap(usize),
    DateInDoubt(&'a LoadedRuleset, VersionId),
    LiveEarlier(&'a LoadedRuleset),
    KnownChange(&'a KnownChange),
    Reading(&'a Note),
    Quote(NearQuote, Vec<usize>),
}

impl<'a> Unknown<'a> {
    /// As `depends_on` lists it.
    pub fn names(&self, schema: &'a Schema) -> Vec<&'a str> {
        let names = |facts| schema.within(facts).map(|fact| &*fact.name).collect();
        match self {
            Self::Fact(fact, .., needs) => names(fact.mask | *needs),
            Self::Missing(needs, _) => names(*needs),
            Self::Ambiguous(_) | Self::Gap(_) => vec!["ambiguous"],
            Self::DateInDoubt(..) | Self::LiveEarlier(_) => vec!["date-uncertain"],
            Self::KnownChange(_) | Self::Reading(_) => vec![Code::NotModelled.name()],
            Self::Quote(..) => vec!["quote-timing"],
        }
    }

    pub fn clauses(&self) -> &[usize] {
        match self {
            Self::Fact(_, _, clauses, _)
            | Self::Missing(_, clauses)
            | Self::Ambiguous(clauses)
            | Self::Quote(_, clauses) => clauses,
            Self::Gap(situation) => std::slice::from_ref(situation),
            _ => &[],
        }
    }
}

pub fn unknowns<'a>(case: &Case<'a, '_>) -> Vec<Unknown<'a>> {
    let schema = case.schema();
    let rules = case.rules(case.program(), true);
    let stops = Stops::among(&rules, schema, &case.row.order);
    let is_stop = case.is_stop();
    let mut found = Vec::new();
    if !is_stop && stops.sure.is_empty() && !stops.open.is_empty() {
        // Nothing speaks against the exchange, so nothing more need be supposed.
        return vec![Unknown::Missing(stops.needs, stops.open)];
    }

    if is_stop && !stops.open.is_empty() {
        found.extend(missing(case, &rules, &stops));
    }
    found.extend(defaults(case, &rules, &stops));
    if !stops.ambiguous.is_empty() && (is_stop || stops.sure.is_empty()) {
        found.push(Unknown::Ambiguous(stops.ambiguous));
    }
    found.extend(gap(case).filter(|_| is_stop));
    found.extend(dates(case));
    found.extend(unmodelled(case));
    if let Some(nearby) = case.run.nearby.get()
        && let Some(quotes) = nearby.around(case.row.series, case.row.moment)
    {
        found.extend(quotes.into_iter().find_map(|one| quote(case, &rules, one)));
    }
    found
}

/// `None` if one fact is missing, and no value of it would stop the order.
fn missing<'a>(case: &Case<'a, '_>, rules: &[&Rule], stops: &Stops) -> Option<Unknown<'a>> {
    if !case.could_matter(rules, stops) {
        return None;
    }
    let schema = case.schema();
    let sure = |order: &_| {
        let clause = *Stops::among(rules, schema, order).sure.first()?;
        Some(vec![first_with_cite_of(case, clause)])
    };
    let mut needed = schema.within(stops.needs);
    if let (Some(fact), None) = (needed.next(), needed.next())
        && !case.row.order.is_given(fact)
        && let Some((values, clauses)) = case.trial().values_that(fact, rules, sure)
    {
        return Some(Unknown::Fact(fact, values, clauses, FactSet::EMPTY));
    }
    Some(Unknown::Missing(stops.needs, stops.open.clone()))
}

/// The clauses of one paragraph count as one, so that a range of values runs across them.
fn first_with_cite_of(case: &Case<'_, '_>, clause: usize) -> usize {
    let provisions = case.provisions();
    let has_cite = |other: &Provision| other.cite == provisions[clause].cite;
    provisions.iter().position(has_cite).unwrap_or(clause)
}

fn defaults<'a>(case: &Case<'a, '_>, rules: &[&Rule], stops: &Stops) -> Vec<Unknown<'a>> {
    let trial = case.trial();
    let schema = case.schema();
    let order = &case.row.order;
    let is_stop = case.is_stop();
    let is_implied = |fact: &Fact| {
        !fact.has_default() || (trial.clock.is_some() && !fact.declared.clock.is_empty())
    };
    let is_open = |fact: &&Fact| !is_implied(fact) && !fact.declared.default_is_known;
    let supposed = |fact: &'a Fact| {
        // To stop it, a rule must read the fact, and must not fail whatever its value.
        let mut without = order.clone();
        without.forget(fact);
        let could_hold = |rule: &&&Rule| {
            (!is_stop || rule.reads.meets(fact.mask)) && rule.node.truth(&without) != Truth::False
        };
        let bearing: Vec<&Rule> = rules.iter().filter(could_hold).copied().collect();
        if !bearing.iter().any(|rule| rule.reads.meets(fact.mask)) {
            return None;
        }
        let explains = |order: &_| {
            let mut then = Stops::among(&bearing, schema, order);
            then.open.retain(|clause| !stops.open.contains(clause));
            match (is_stop, &then.sure[..]) {
                (true, [first, ..]) => {
                    Some((vec![first_with_cite_of(case, *first)], FactSet::EMPTY))
                }
                (true, []) if !then.open.is_empty() => Some((then.open, then.needs)),
                (false, []) if then.ambiguous.is_empty() => Some((Vec::new(), then.needs)),
                _ => None,
            }
        };
        let (values, (clauses, needs)) = trial.values_that(fact, &bearing, explains)?;
        Some(Unknown::Fact(fact, values, clauses, needs))
    };
    let defaulted = schema.within(order.known & !order.given & !case.run.settled);
    defaulted.filter(is_open).filter_map(supposed).collect()
}

fn gap<'a>(case: &Case<'a, '_>) -> Option<Unknown<'a>> {
    let provisions = case.provisions();
    let is_covered = |gap: &&Rule| {
        provisions.iter().enumerate().any(|(index, clause)| {
            clause.acts()
                && is_under(&clause.cite, &provisions[gap.provision].cite)
                && case.scope().covers(index, case.topics)
        })
    };
    let is_in_gap = |rule: &&Rule| rule.mark == Mark::Gap && rule.node.holds(&case.row.order);
    let mut gaps = case.program().rules.iter().filter(is_in_gap);
    gaps.find(is_covered).map(|gap| Unknown::Gap(gap.provision))
}

fn dates<'a>(case: &Case<'a, '_>) -> Vec<Unknown<'a>> {
    let history = case.history();
    let evaluator = case.answer.evaluator;
    let explains = |program: &Program| case.is_met_by(&case.stops(program, true));
    let in_force = &evaluator.in_force;
    let mut found = Vec::new();
    for ((filing, version), program) in in_force.other_sides.iter().zip(&evaluator.other_sides) {
        if explains(program) {
            found.push(Unknown::DateInDoubt(&history.rulesets[*filing], *version));
        }
    }
    let live = match in_force.basis {
        Basis::System => in_force.version,
        Basis::Text => in_force.on_other_basis,
    };
    if let Some(moment) = case.row.moment
        && let Some(next) = history.may_have_been_live(live, moment.day)
        && explains(case.run.engine.program(next.version, Basis::System))
    {
        found.push(Unknown::LiveEarlier(next));
    }
    found
}

fn unmodelled<'a>(case: &Case<'a, '_>) -> Vec<Unknown<'a>> {
    let history = case.history();
    let order = &case.row.order;
    let explains = |rejects_for: &[String]| match case.wanted {
        Wanted::Stop => is_about(rejects_for, case.topics),
        _ => rejects_for.is_empty(),
    };
    let mut found = Vec::new();
    let evaluator = case.answer.evaluator;
    for change in evaluator.changes_by(history, case.row.context()) {
        let change = change.get(history);
        if explains(&change.rejects_for) {
            found.push(Unknown::KnownChange(change));
        }
    }
    let gives = |reasons: &[String]| !reasons.is_empty() && explains(reasons);
    for reading in &history.versions[case.program().version].readings {
        let names_it = reading.when.as_ref().map(|when| when.node.holds(order));
        let may_reject = gives(&reading.rejects_for) && names_it == Some(true);
        let may_cancel = case.response == Response::Cancelled && gives(&reading.cancels_for);
        if may_reject || (may_cancel && names_it != Some(false)) {
            found.push(Unknown::Reading(reading));
        }
    }
    found
}

fn quote<'a>(case: &Case<'a, '_>, rules: &[&Rule], quote: NearQuote) -> Option<Unknown<'a>> {
    let (bid, offer) = case.schema().market()?;
    let mut bare = case.row.order.clone();
    let mut values = Vec::new();
    for (fact, price) in [bid, offer].into_iter().zip(quote.prices) {
        bare.withdraw(fact);
        values.extend(price.map(|price| (fact, Value::Number(price))));
    }
    let trial = Trial {
        order: &bare,
        ..case.trial()
    };
    let stops = Stops::among(rules, trial.schema, &trial.given(&values)?);
    case.is_met_by(&stops)
        .then_some(Unknown::Quote(quote, stops.sure))
}
