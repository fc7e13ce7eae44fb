//! How a row's response stands to the rules, as `reconcile` finds it without a file of quotes.

use std::collections::BTreeMap;

use super::facts::Facts;
use super::grounds::Side;
use super::logic::{FALSE, NULL, TRUE, all, any, case, constant, is, is_given, not, only_if};
use super::response::Heard;
use super::ruling::{Clause, Ruling};
use super::stages::Stage;
use super::trial::Trial;
use crate::batch::{OrderFinding, Response, Scope};
use crate::error::Result;
use crate::evaluate::{Level, Mark, Program, Rule};
use crate::fact::{Day, Fact, ValueSet};
use crate::history::{VersionId, is_under};
use crate::layout::Status;
use crate::ruleset::{Basis, Effect, Outcome};

struct Case<'a> {
    side: &'a Side<'a>,
    heard: &'a Heard<'a>,
    scopes: BTreeMap<VersionId, Scope<'a>>,
    has_topic: String,
    /// The rules must stop the order to agree.
    wants_stop: String,
    /// It was let in and then cancelled, so only a rejection would disagree.
    bears_cancel: String,
}

/// Which clauses count where the rules must stop the order.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Among {
    All,
    ForTheReason,
}

pub fn finding<'a>(side: &'a Side<'a>, heard: &'a Heard<'a>) -> Result<String> {
    let ruling = &side.ruling;
    let row = side.ruling.row;
    let history = &side.ruling.engine.history;
    let dialect = row.table.dialect;
    let stages = row.table.stages;
    let is_response = |response: Response| dialect.among(&heard.response, [response.name()]);
    let has_topic = stages.column(Stage::Given, "has_topic", &heard.is_about(|_| true));
    let cancels_itself = history.schema.find("tif").map_or(constant(false), |tif| {
        let kinds: ValueSet = heard
            .words
            .cancel_themselves
            .iter()
            .filter_map(|word| tif.word_bit(word).ok())
            .collect();
        is(&row.facts.words[tif.id].is_among(dialect, tif, kinds), TRUE)
    });
    let is_usual = all([cancels_itself, not(&heard.is_about(|topic| topic != "tif"))]);
    let is_refusal = any([
        dialect.among(&heard.status, [Status::CancelledByExchange.name()]),
        all([has_topic.clone(), not(&is_usual)]),
    ]);
    let wants = [
        (is_response(Response::Rejected), "stop"),
        (not(&is_response(Response::Cancelled)), "entry"),
        (
            any([
                heard.is_about(|topic| heard.words.is_no_order_check(topic)),
                not(&is_refusal),
            ]),
            "no rejection",
        ),
        (is_usual, "anything"),
    ];
    let note = "What the rules must do to agree with the exchange";
    let wanted = stages.noted(
        Stage::Version,
        "wanted",
        note,
        &case(
            wants.map(|(test, want)| (test, dialect.text(want))),
            "'stop'",
        ),
    );
    let scopes = history
        .versions
        .indices()
        .map(|version| (version, Scope::of(history, version)))
        .collect();
    let [wants_stop, bears_cancel, wants_anything] =
        ["stop", "no rejection", "anything"].map(|want| dialect.among(&wanted, [want]));
    let own = Case {
        side,
        heard,
        scopes,
        has_topic,
        wants_stop,
        bears_cancel,
    };

    let wants_entry = not(&own.wants_stop);
    let reached = stages.noted(
        Stage::Outcomes,
        "reached",
        "Whether a clause that counts holds",
        &own.reached(ruling, Among::ForTheReason, &row.facts),
    );
    let is_met = stages.column(
        Stage::Outcomes,
        "agrees",
        &any([wants_anything, own.is_met(ruling, Among::All)]),
    );
    let is_open = all([
        format!("{} <> ''", heard.response),
        not(&is_met),
        is(&reached, NULL),
    ]);
    let could_matter = stages.column(
        Stage::Trials,
        "could_matter",
        &only_if(is_open, own.could_matter()?),
    );
    let findings = [
        (format!("{} = ''", heard.response), OrderFinding::NoResponse),
        (
            all([own.wants_stop.clone(), own.is_out_of_scope()]),
            OrderFinding::OutOfScope,
        ),
        (
            any([
                is_met,
                all([wants_entry.clone(), is(&reached, NULL), not(&could_matter)]),
            ]),
            OrderFinding::Agrees,
        ),
        (
            own.is_met(side.on_other_basis(), Among::All),
            OrderFinding::BasisDiffers,
        ),
        (
            all([wants_entry, not(&own.is_sure(ruling, Among::All))]),
            OrderFinding::Possible,
        ),
        (
            all([
                own.wants_stop.clone(),
                any([reached, could_matter, own.is_in_a_gap()]),
            ]),
            OrderFinding::Possible,
        ),
        (
            any([own.another_date_serves(), own.something_unmodelled_serves()]),
            OrderFinding::Possible,
        ),
    ];
    let by_defaults = history
        .schema
        .facts
        .iter()
        .map(|fact| Ok((own.another_value_serves(fact)?, OrderFinding::Possible)));
    let findings = findings
        .into_iter()
        .chain(by_defaults.collect::<Result<Vec<_>>>()?);
    Ok(case(
        findings.map(|(test, finding)| (test, dialect.text(finding.name()))),
        &dialect.text(OrderFinding::Unexplained.name()),
    ))
}

fn is_contradicted(rule: &Rule) -> bool {
    rule.level().map(Level::outcome) == Some(Outcome::Ambiguous)
}

impl<'a> Case<'a> {
    /// True where either is not known.
    fn is_about(&self, reasons: &[impl AsRef<str>]) -> String {
        any([
            constant(reasons.is_empty()),
            not(&self.has_topic),
            self.heard
                .is_about(|topic| reasons.iter().any(|own| own.as_ref() == topic)),
        ])
    }

    fn covers(&self, program: &Program, provision: usize) -> String {
        self.is_about(&self.scopes[&program.version].reasons[provision])
    }

    fn is_out_of_scope(&self) -> String {
        let in_scope = |program: &Program| {
            self.heard.is_about(|topic| {
                !self.scopes[&program.version].excludes(&[topic], self.heard.words)
            })
        };
        all([
            self.has_topic.clone(),
            not(&self.side.ruling.by_version(in_scope)),
        ])
    }

    fn counts(&self, program: &Program, rule: &Rule, among: Among) -> String {
        let acts = |least: Effect| constant(rule.level() >= Some(Level::contradicted(least)));
        all([
            any([
                acts(Effect::Reject),
                all([acts(Effect::Cancel), not(&self.bears_cancel)]),
            ]),
            any([
                constant(among == Among::All),
                not(&self.wants_stop),
                self.covers(program, rule.provision),
            ]),
        ])
    }

    /// NULL where a missing fact leaves it open.
    fn reached(&self, ruling: &Ruling<'a>, among: Among, facts: &Facts) -> String {
        ruling.any_clause(
            |program, rule| self.counts(program, rule, among),
            |clause| ruling.truth(clause, facts),
        )
    }

    fn is_sure(&self, ruling: &Ruling<'a>, among: Among) -> String {
        let counts = |program, rule| {
            all([
                constant(!is_contradicted(rule)),
                self.counts(program, rule, among),
            ])
        };
        is(
            &ruling.any_clause(counts, |clause| clause.truth.clone()),
            TRUE,
        )
    }

    fn is_met(&self, ruling: &Ruling<'a>, among: Among) -> String {
        let lets_in = is(&self.reached(ruling, Among::All, &ruling.row.facts), FALSE);
        all([
            is_given(&ruling.version),
            case(
                [(self.wants_stop.clone(), self.is_sure(ruling, among))],
                &lets_in,
            ),
        ])
    }

    fn is_read(&self, fact: &Fact) -> bool {
        let schema = self.side.ruling.row.table.schema;
        let reads: ValueSet = self
            .side
            .ruling
            .clauses
            .iter()
            .map(|clause| clause.rule.reads)
            .collect();
        schema
            .within(reads)
            .any(|read| read.id == fact.id || read.default_from == Some(fact.id))
    }

    /// False if some fact is missing, and no value of it would bring the order under any of the rules.
    fn could_matter(&self) -> Result<String> {
        let ruling = &self.side.ruling;
        let row = self.side.ruling.row;
        let is_known = |fact: &Fact| row.facts.is_known(row.table.dialect, fact);
        let cannot = |fact: &Fact| {
            let is_missing = [
                not(&row.given.words[fact.id].is_there()),
                not(&is_known(fact)),
            ];
            let could = ruling.for_some_value(fact, Trial::AsGiven, |facts| {
                not(&is(
                    &self.reached(ruling, Among::ForTheReason, facts),
                    FALSE,
                ))
            })?;
            Ok((
                all(is_missing
                    .into_iter()
                    .chain(row.table.schema.implied_by(fact).map(is_known))),
                not(&could),
            ))
        };
        let facts = row
            .table
            .schema
            .facts
            .iter()
            .filter(|fact| !fact.has_default() && self.is_read(fact));
        let tests = facts.map(cannot).collect::<Result<Vec<_>>>()?;
        Ok(not(&any(tests
            .into_iter()
            .map(|(is_missing, cannot)| only_if(is_missing, cannot)))))
    }

    fn another_value_serves(&self, fact: &Fact) -> Result<String> {
        let ruling = &self.side.ruling;
        let row = self.side.ruling.row;
        let is_timed = all([
            constant(!fact.declared.clock.is_empty()),
            is_given(&row.completion.clock),
        ]);
        let is_open = all([
            self.side.is_unstated(fact),
            not(&is_timed),
            constant(!fact.declared.default_is_known && self.is_read(fact)),
        ]);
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
        let serves = |facts: &Facts| {
            let stops = ruling.any_clause(
                |program, rule| self.counts(program, rule, Among::ForTheReason),
                |clause| could_newly_stop(clause, facts),
            );
            case(
                [(self.wants_stop.clone(), stops)],
                &not(&is(&self.reached(ruling, Among::All, facts), TRUE)),
            )
        };
        Ok(only_if(
            is_open,
            ruling.for_some_value(fact, Trial::AsGiven, serves)?,
        ))
    }

    fn is_in_a_gap(&self) -> String {
        let ruling = &self.side.ruling;
        let is_covered = |program: &'a Program, gap: &'a Rule| {
            let provisions = ruling.engine.history.versions[program.version]
                .provisions
                .iter()
                .enumerate();
            let within = provisions.filter(|(_, clause)| {
                gap.mark == Mark::Gap
                    && clause.acts()
                    && is_under(&clause.cite, &ruling.provision(program, gap).cite)
            });
            any(within.map(|(index, _)| self.covers(program, index)))
        };
        ruling.any_clause(is_covered, |clause| clause.truth.clone())
    }

    fn another_date_serves(&self) -> String {
        let side = self.side;
        let history = &self.side.ruling.engine.history;
        let next = side.ruling.other("next_", Basis::System, |in_force| {
            let live = if in_force.basis == Basis::System {
                in_force.version
            } else {
                in_force.on_other_basis
            };
            Some(history.may_have_been_live(live, Day(i32::MIN))?.version)
        });
        let is_before = next.by_version(|program| {
            not(&side.has_come(history.filing_of(program.version).live_date()))
        });
        let by_next = all([
            is_given(&side.ruling.row.day),
            is_before,
            self.is_met(&next, Among::ForTheReason),
        ]);
        any(side
            .other_sides()
            .iter()
            .map(|other| self.is_met(other, Among::ForTheReason))
            .chain([by_next]))
    }

    fn something_unmodelled_serves(&self) -> String {
        let side = self.side;
        let ruling = &self.side.ruling;
        let serves = |reasons: &[String]| {
            case(
                [(self.wants_stop.clone(), self.is_about(reasons))],
                &constant(reasons.is_empty()),
            )
        };
        let is_cancelled = ruling
            .row
            .table
            .dialect
            .among(&self.heard.response, [Response::Cancelled.name()]);
        let by_a_reading = ruling.by_version(|program| {
            any(side.readings(program).flat_map(|reading| {
                let names_it = reading.when.as_ref().map(|when| ruling.holds(&when.node));
                [
                    all([
                        constant(!reading.rejects_for.is_empty()),
                        serves(&reading.rejects_for),
                        names_it.clone().unwrap_or(constant(false)),
                    ]),
                    all([
                        is_cancelled.clone(),
                        constant(!reading.cancels_for.is_empty()),
                        serves(&reading.cancels_for),
                        names_it.unwrap_or(constant(true)),
                    ]),
                ]
            }))
        });
        any([
            side.is_named_by_a_change(|change| serves(&change.rejects_for)),
            by_a_reading,
        ])
    }
}
