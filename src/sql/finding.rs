//! How a row's response stands to the rules, as `reconcile` finds it without a file of quotes.

use std::collections::BTreeMap;
use std::iter::{once, repeat};

use super::caveats::Side;
use super::facts::Facts;
use super::logic::{FALSE, NULL, TRUE, all, any, choose, constant, is, is_given, not, only_if};
use super::response::Responses;
use super::ruling::{Clause, Ruling};
use super::stages::Stage;
use super::trial::{Trial, for_some_value};
use crate::batch::{OrderFinding, Response, Scope};
use crate::error::Result;
use crate::evaluate::{Level, Mark, Program, Rule};
use crate::fact::{Day, Fact, ValueSet};
use crate::history::{Note, VersionId, is_under};
use crate::layout::Status;
use crate::ruleset::{Basis, Effect, Outcome};

struct Case<'a> {
    side: &'a Side<'a>,
    responses: &'a Responses<'a>,
    scopes: BTreeMap<VersionId, Scope<'a>>,
    has_topic: String,
    /// The rules must stop the order to agree.
    wants_stop: String,
    /// The order was let in and then cancelled, so only a rejection would disagree.
    bears_cancel: String,
}

/// Which clauses count where the rules must stop the order.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Among {
    All,
    ForTheReason,
}

pub fn finding<'a>(side: &'a Side<'a>, responses: &'a Responses<'a>) -> Result<String> {
    let ruling @ Ruling { row, history, .. } = &side.ruling;
    let dialect = row.table.dialect;
    let stages = row.table.stages;
    let is_response = |response| responses.is(dialect, response);
    let has_topic = stages.column(Stage::Given, "has_topic", &responses.is_about(|_| true));
    let cancels_itself = any(history.schema.find("tif").map(|tif| {
        let words = responses.words.cancel_themselves.iter();
        let kinds: ValueSet = words.filter_map(|word| tif.word_bit(word).ok()).collect();
        is(&row.facts.words[tif.id].is_among(dialect, tif, kinds), TRUE)
    }));
    let has_other_topic = responses.is_about(|topic| topic != "tif");
    let is_usual = all([cancels_itself, not(&has_other_topic)]);
    let is_refusal = any([
        dialect.among(&responses.status, [Status::CancelledByExchange.name()]),
        all([has_topic.clone(), not(&is_usual)]),
    ]);
    let is_no_check = responses.is_about(|topic| responses.words.is_no_order_check(topic));
    let wants = [
        (is_response(Response::Rejected), "stop"),
        (not(&is_response(Response::Cancelled)), "entry"),
        (any([is_no_check, not(&is_refusal)]), "no rejection"),
        (is_usual, "anything"),
    ];
    let note = "What the rules must do to agree with the exchange";
    let wanted = dialect.first_word(wants, "'stop'");
    let wanted = stages.noted(Stage::Version, "wanted", note, &wanted);
    let scope = |version| (version, Scope::of(history, version));
    let scopes = history.versions.indices().map(scope).collect();
    let [wants_stop, bears_cancel, wants_anything] =
        ["stop", "no rejection", "anything"].map(|want| dialect.among(&wanted, [want]));
    let own = Case {
        side,
        responses,
        scopes,
        has_topic,
        wants_stop,
        bears_cancel,
    };

    let wants_entry = not(&own.wants_stop);
    let reached = own.reached(ruling, Among::ForTheReason, &row.facts);
    let note = "Whether a clause that counts holds";
    let reached = stages.noted(Stage::Outcomes, "reached", note, &reached);
    let is_met = any([wants_anything, own.is_met(ruling, Among::All)]);
    let is_met = stages.column(Stage::Outcomes, "agrees", &is_met);
    let has_response = format!("{} <> ''", responses.response);
    let is_open = all([has_response, not(&is_met), is(&reached, NULL)]);
    let could_matter = only_if(is_open, own.could_matter()?);
    let could_matter = stages.column(Stage::Trials, "could_matter", &could_matter);

    let is_out_of_scope = all([own.wants_stop.clone(), own.is_out_of_scope()]);
    let is_moot = all([wants_entry.clone(), is(&reached, NULL), not(&could_matter)]);
    let by_other_basis = own.is_met(side.on_other_basis(), Among::All);
    let lacks_response = format!("{} = ''", responses.response);
    let mut findings = vec![
        (lacks_response, OrderFinding::NoResponse),
        (is_out_of_scope, OrderFinding::OutOfScope),
        (any([is_met, is_moot]), OrderFinding::Agrees),
        (by_other_basis, OrderFinding::BasisDiffers),
    ];
    let could_stop = any([reached, could_matter, own.is_in_a_gap()]);
    let mut possible = vec![
        all([wants_entry, not(&own.is_sure(ruling, Among::All))]),
        all([own.wants_stop.clone(), could_stop]),
        any([own.another_date_explains(), own.unmodelled_rule_explains()]),
    ];
    for fact in &history.schema.facts {
        possible.push(own.another_value_explains(fact)?);
    }
    findings.extend(possible.into_iter().zip(repeat(OrderFinding::Possible)));
    let arms = findings.into_iter().map(|(test, own)| (test, own.name()));
    Ok(dialect.first_word(arms, &dialect.text(OrderFinding::Unexplained.name())))
}

fn is_contradicted(rule: &Rule) -> bool {
    rule.level().map(Level::outcome) == Some(Outcome::Ambiguous)
}

impl<'a> Case<'a> {
    /// True where either is not known.
    fn is_about(&self, reasons: &[impl AsRef<str>]) -> String {
        let is_stated = |topic: &str| reasons.iter().any(|own| own.as_ref() == topic);
        let is_about = self.responses.is_about(is_stated);
        any([constant(reasons.is_empty()), not(&self.has_topic), is_about])
    }

    fn covers(&self, program: &Program, provision: usize) -> String {
        self.is_about(&self.scopes[&program.version].reasons[provision])
    }

    fn is_out_of_scope(&self) -> String {
        let in_scope = |program: &Program| {
            self.responses.is_about(|topic| {
                !self.scopes[&program.version].excludes(&[topic], self.responses.words)
            })
        };
        let in_scope = self.side.ruling.by_version(in_scope);
        all([self.has_topic.clone(), not(&in_scope)])
    }

    fn counts(&self, program: &Program, rule: &Rule, among: Among) -> String {
        let acts = |least: Effect| constant(rule.level() >= Some(Level::contradicted(least)));
        let cancels = all([acts(Effect::Cancel), not(&self.bears_cancel)]);
        let covers = self.covers(program, rule.provision);
        let is_meant = any([constant(among == Among::All), not(&self.wants_stop), covers]);
        all([any([acts(Effect::Reject), cancels]), is_meant])
    }

    /// NULL where a missing fact leaves it open.
    fn reached(&self, ruling: &Ruling<'a>, among: Among, facts: &Facts) -> String {
        let counts = |program, rule| self.counts(program, rule, among);
        ruling.any_clause(counts, |clause| ruling.truth(clause, facts))
    }

    fn is_sure(&self, ruling: &Ruling<'a>, among: Among) -> String {
        let counts = |program, rule| {
            let is_clear = constant(!is_contradicted(rule));
            all([is_clear, self.counts(program, rule, among)])
        };
        is(&ruling.any_holds(counts), TRUE)
    }

    fn is_met(&self, ruling: &Ruling<'a>, among: Among) -> String {
        let lets_in = is(&self.reached(ruling, Among::All, &ruling.row.facts), FALSE);
        let is_met = choose(&self.wants_stop, &self.is_sure(ruling, among), &lets_in);
        all([is_given(&ruling.version), is_met])
    }

    fn is_read(&self, fact: &Fact) -> bool {
        let ruling = &self.side.ruling;
        let reads: ValueSet = ruling.clauses.iter().map(|own| own.rule.reads).collect();
        let mut read = ruling.history.schema.within(reads);
        read.any(|read| read.id == fact.id || read.default_from == Some(fact.id))
    }

    /// False if some fact is missing, and no value of it would bring the order under any of the rules.
    fn could_matter(&self) -> Result<String> {
        let ruling @ Ruling { row, .. } = &self.side.ruling;
        let schema = row.table.schema;
        let could_reach = |facts: &Facts| {
            let reached = self.reached(ruling, Among::ForTheReason, facts);
            not(&is(&reached, FALSE))
        };
        let mut tests = Vec::new();
        for fact in &schema.facts {
            if !fact.has_default() && self.is_read(fact) {
                let mut is_missing = vec![not(&row.gives(fact)), not(&row.knows(fact))];
                is_missing.extend(schema.implied_by(fact).map(|other| row.knows(other)));
                let could = for_some_value(ruling, fact, Trial::AsGiven, could_reach)?;
                tests.push(only_if(all(is_missing), not(&could)));
            }
        }
        Ok(not(&any(tests)))
    }

    fn another_value_explains(&self, fact: &Fact) -> Result<String> {
        let ruling @ Ruling { row, .. } = &self.side.ruling;
        let has_hours = constant(!fact.declared.clock.is_empty());
        let is_timed = all([has_hours, is_given(&row.completion.clock)]);
        let may_differ = constant(!fact.declared.default_is_known && self.is_read(fact));
        let is_open = all([self.side.is_unstated(fact), not(&is_timed), may_differ]);
        if is_open == FALSE {
            return Ok(is_open);
        }
        let could_newly_stop = |clause: &Clause<'a>, facts: &Facts| {
            let truth = ruling.truth(clause, facts);
            let siblings = ruling.clauses.iter().filter(|other| {
                other.provision.id == clause.provision.id && other.rule.level().is_some()
            });
            let is_new = not(&any(siblings.map(|other| is(&other.truth, NULL))));
            match truth == clause.truth {
                true => constant(false),
                false if is_contradicted(clause.rule) => all([is(&truth, NULL), is_new]),
                false => format!("coalesce({truth}, {is_new})"),
            }
        };
        let explains = |facts: &Facts| {
            let counts = |program, rule| self.counts(program, rule, Among::ForTheReason);
            let stops = ruling.any_clause(counts, |clause| could_newly_stop(clause, facts));
            let lets_in = not(&is(&self.reached(ruling, Among::All, facts), TRUE));
            choose(&self.wants_stop, &stops, &lets_in)
        };
        let some_value = for_some_value(ruling, fact, Trial::AsGiven, explains)?;
        Ok(only_if(is_open, some_value))
    }

    fn is_in_a_gap(&self) -> String {
        let ruling = &self.side.ruling;
        let is_covered = |program: &'a Program, gap: &'a Rule| {
            let provisions = &ruling.history.versions[program.version].provisions;
            let within = provisions.iter().enumerate().filter(|(_, clause)| {
                gap.mark == Mark::Gap
                    && clause.acts()
                    && is_under(&clause.cite, &ruling.provision(program, gap).cite)
            });
            any(within.map(|(index, _)| self.covers(program, index)))
        };
        ruling.any_holds(is_covered)
    }

    fn another_date_explains(&self) -> String {
        let side = self.side;
        let history = self.side.ruling.history;
        let next = side.ruling.other("next_", Basis::System, |in_force| {
            let next = history.may_have_been_live(in_force.of_system(), Day(i32::MIN));
            next.map(|filing| filing.version)
        });
        let is_before = next.by_version(|program| {
            not(&side.has_come(history.ruleset_of(program.version).live_date()))
        });
        let is_met = |other| self.is_met(other, Among::ForTheReason);
        let by_next = all([is_given(&side.ruling.row.day), is_before, is_met(&next)]);
        any(side.other_sides().iter().map(is_met).chain([by_next]))
    }

    fn unmodelled_rule_explains(&self) -> String {
        let side = self.side;
        let ruling = &self.side.ruling;
        let explains = |reasons: &[String]| {
            let is_any = constant(reasons.is_empty());
            choose(&self.wants_stop, &self.is_about(reasons), &is_any)
        };
        let explains_as_stated =
            |reasons: &[String]| [constant(!reasons.is_empty()), explains(reasons)].into_iter();
        let dialect = ruling.row.table.dialect;
        let is_cancelled = self.responses.is(dialect, Response::Cancelled);
        let by_reading = |reading: &Note| {
            let names_it = reading.when.as_ref().map(|when| ruling.holds(&when.node));
            let rejects = explains_as_stated(&reading.rejects_for).chain([any(names_it.clone())]);
            let cancels = explains_as_stated(&reading.cancels_for).chain(names_it);
            [all(rejects), all(once(is_cancelled.clone()).chain(cancels))]
        };
        any([
            side.is_named_by_a_change(|change| explains(&change.rejects_for)),
            ruling.by_version(|program| any(side.readings(program).flat_map(by_reading))),
        ])
    }
}
