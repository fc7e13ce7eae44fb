//! What is not known, and would make the rules agree with the exchange.

use super::case::{Case, Wanted};
use super::nearby::NearQuote;
use super::response::Response;
use super::scope::is_about;
use crate::condition::Truth;
use crate::evaluate::{Mark, Program, Rule, Stops, Trial, Values};
use crate::fact::{Fact, FactSet, Value};
use crate::history::{Filing, Note, VersionId, is_under};
use crate::ruleset::{Basis, KnownChange};

/// One thing that is not known, and that would make the rules agree. A list has indices of provisions.
pub enum Unknown<'a> {
    /// With the clauses that would then stop the order, and any further facts that this needs.
    Fact(&'a Fact, Values, Vec<usize>, FactSet),
    Missing(FactSet, Vec<usize>),
    Ambiguous(Vec<usize>),
    Gap(usize),
    DateInDoubt(&'a Filing, VersionId),
    LiveEarlier(&'a Filing),
    KnownChange(&'a KnownChange),
    Reading(&'a Note),
    Quote(NearQuote, Vec<usize>),
}

impl<'a> Case<'a, '_> {
    /// `settled` has the facts that are known to have their defaults.
    pub fn unknowns(&self, settled: FactSet, quotes: &[NearQuote]) -> Vec<Unknown<'a>> {
        let schema = self.schema();
        let rules = self.rules(self.program(), true);
        let stops = Stops::among(&rules, schema, &self.row.order);
        let is_stop = self.wanted == Wanted::Stop;
        let mut found = Vec::new();
        if !is_stop && stops.sure.is_empty() && !stops.open.is_empty() {
            // Nothing speaks against the exchange, so nothing more need be supposed.
            return vec![Unknown::Missing(stops.needs, stops.open)];
        }
        let trial = self.trial();
        if is_stop && !stops.open.is_empty() {
            found.extend(self.missing(&rules, &stops));
        }
        found.extend(self.defaults(trial, &rules, &stops, settled));
        if !stops.ambiguous.is_empty() && (is_stop || stops.sure.is_empty()) {
            found.push(Unknown::Ambiguous(stops.ambiguous));
        }
        found.extend(self.gap().filter(|_| is_stop));
        found.extend(self.dates());
        found.extend(self.unmodelled());
        found.extend(
            quotes
                .iter()
                .find_map(|quote| self.quote(trial, &rules, *quote)),
        );
        found
    }

    /// `None` if one fact is missing, and no value of it would stop the order.
    fn missing(&self, rules: &[&Rule], stops: &Stops) -> Option<Unknown<'a>> {
        if !self.could_matter(rules, stops) {
            return None;
        }
        let schema = self.schema();
        let sure = |order: &_| {
            Stops::among(rules, schema, order)
                .sure
                .first()
                .map(|clause| self.first_with_cite_of(*clause))
        };
        let found = self
            .only_missing(stops)
            .and_then(|fact| Some((fact, self.trial().values_that(fact, rules, sure)?)));
        Some(match found {
            Some((fact, (values, clause))) => {
                Unknown::Fact(fact, values, vec![clause], FactSet::EMPTY)
            }
            None => Unknown::Missing(stops.needs, stops.open.clone()),
        })
    }

    /// The clauses of one paragraph count as one, so that a range of values runs across them.
    fn first_with_cite_of(&self, clause: usize) -> usize {
        let provisions = self.provisions();
        provisions
            .iter()
            .position(|other| other.cite == provisions[clause].cite)
            .unwrap_or(clause)
    }

    fn defaults(
        &self,
        trial: Trial<'_>,
        rules: &[&Rule],
        stops: &Stops,
        settled: FactSet,
    ) -> Vec<Unknown<'a>> {
        let schema = self.schema();
        let order = &self.row.order;
        let is_stop = self.wanted == Wanted::Stop;
        let is_implied = |fact: &Fact| {
            !fact.has_default() || (trial.clock.is_some() && !fact.declared.clock.is_empty())
        };
        let is_open = |fact: &&Fact| !is_implied(fact) && !fact.declared.default_is_known;
        let supposed = |fact: &'a Fact| {
            // To stop it, a rule must read the fact, and must not fail whatever its value.
            let mut without = order.clone();
            without.forget(fact);
            let could_hold = |rule: &&&Rule| {
                (!is_stop || rule.reads.meets(fact.mask))
                    && rule.node.truth(&without) != Truth::False
            };
            let bearing: Vec<&Rule> = rules.iter().filter(could_hold).copied().collect();
            if !bearing.iter().any(|rule| rule.reads.meets(fact.mask)) {
                return None;
            }
            let explains = |order: &_| {
                let Stops {
                    sure,
                    ambiguous,
                    mut open,
                    needs,
                } = Stops::among(&bearing, schema, order);
                open.retain(|clause| !stops.open.contains(clause));
                match is_stop {
                    true if !sure.is_empty() => {
                        Some((vec![self.first_with_cite_of(sure[0])], FactSet::EMPTY))
                    }
                    true => (!open.is_empty()).then_some((open, needs)),
                    false => {
                        (sure.is_empty() && ambiguous.is_empty()).then_some((Vec::new(), needs))
                    }
                }
            };
            let (values, (clauses, needs)) = trial.values_that(fact, &bearing, explains)?;
            Some(Unknown::Fact(fact, values, clauses, needs))
        };
        schema
            .within(order.known & !order.given & !settled)
            .filter(is_open)
            .filter_map(supposed)
            .collect()
    }

    fn gap(&self) -> Option<Unknown<'a>> {
        let provisions = self.provisions();
        let is_covered = |gap: &&Rule| {
            let mut clauses = provisions
                .iter()
                .enumerate()
                .filter(|(_, clause)| clause.acts());
            clauses.any(|(index, clause)| {
                is_under(&clause.cite, &provisions[gap.provision].cite)
                    && self.scope().covers(index, self.topics)
            })
        };
        let mut gaps = self
            .program()
            .rules
            .iter()
            .filter(|rule| rule.mark == Mark::Gap && rule.node.holds(&self.row.order));
        gaps.find(is_covered).map(|gap| Unknown::Gap(gap.provision))
    }

    fn dates(&self) -> Vec<Unknown<'a>> {
        let history = &self.engine.history;
        let evaluator = self.answer.evaluator;
        let explains = |program: &Program| self.is_met_by(&self.stops(program, true));
        let sides = evaluator
            .in_force
            .other_sides
            .iter()
            .zip(&evaluator.other_sides);
        let sides = sides.filter(|(_, program)| explains(program));
        let in_doubt = sides.map(|((filing, version), _)| {
            Unknown::DateInDoubt(&history.filings[*filing], *version)
        });
        let in_force = &evaluator.in_force;
        let live = if in_force.basis == Basis::System {
            in_force.version
        } else {
            in_force.on_other_basis
        };
        let next = self
            .row
            .moment
            .and_then(|moment| history.may_have_been_live(live, moment.day));
        let earlier =
            next.filter(|next| explains(self.engine.program(next.version, Basis::System)));
        in_doubt.chain(earlier.map(Unknown::LiveEarlier)).collect()
    }

    fn unmodelled(&self) -> Vec<Unknown<'a>> {
        let history = &self.engine.history;
        let order = &self.row.order;
        let explains = |rejects_for: &[String]| match self.wanted {
            Wanted::Stop => is_about(rejects_for, self.topics),
            _ => rejects_for.is_empty(),
        };
        let changes = self
            .answer
            .evaluator
            .changes_by(history, self.row.occasion())
            .map(|change| change.get(history));
        let changes = changes
            .filter(|change| explains(&change.rejects_for))
            .map(Unknown::KnownChange);
        let readings = history.versions[self.program().version]
            .readings
            .iter()
            .filter(|reading| {
                let names_it = reading.when.as_ref().map(|when| when.node.holds(order));
                let may_reject = !reading.rejects_for.is_empty()
                    && explains(&reading.rejects_for)
                    && names_it == Some(true);
                let may_cancel = self.response == Response::Cancelled
                    && !reading.cancels_for.is_empty()
                    && explains(&reading.cancels_for);
                may_reject || (may_cancel && names_it != Some(false))
            });
        changes.chain(readings.map(Unknown::Reading)).collect()
    }

    fn quote(&self, trial: Trial<'_>, rules: &[&Rule], quote: NearQuote) -> Option<Unknown<'a>> {
        let (bid, offer) = trial.schema.market()?;
        let [bid_price, offer_price] = quote.prices;
        let mut bare = self.row.order.clone();
        for fact in [bid, offer] {
            bare.withdraw(fact);
        }
        let prices = [(bid, bid_price), (offer, offer_price)].into_iter();
        let values: Vec<_> = prices
            .filter_map(|(fact, price)| Some((fact, Value::Number(price?))))
            .collect();
        let stops = Stops::among(
            rules,
            trial.schema,
            &Trial {
                order: &bare,
                ..trial
            }
            .given(&values)?,
        );
        self.is_met_by(&stops)
            .then_some(Unknown::Quote(quote, stops.sure))
    }
}
