//! What a careful reader must be told about one decision.

use serde::Serialize;

use super::{Code, Decision, Engine, Evaluator, Grounds, Mark, Occasion, Part, Program, Step};
use crate::condition::{Node, Truth};
use crate::fact::{Day, Order};
use crate::history::{Filing, History, InForce, Provision, Version, is_under};
use crate::list::distinct;
use crate::ruleset::{Basis, Flag, KnownChange, Outcome};
use crate::words::{counted, listed};

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Caveat {
    /// A flag's name, a code's, `known-changes` or `note`.
    pub kind: &'static str,
    pub text: String,
}

/// Another outcome that the order has on the other basis, or on the other side of an uncertain date.
#[derive(Debug, Clone, Serialize)]
pub struct Alternative {
    pub flag: Flag,
    pub ruleset: String,
    pub basis: Basis,
    pub outcome: Outcome,
    pub cites: Vec<String>,
}

#[derive(Debug, Clone, Serialize)]
pub struct NotModelled {
    pub date: Day,
    pub at_the_latest: bool,
    pub filing: Option<String>,
    pub change: String,
    /// Whether its own conditions pick out this order. The others could touch any order.
    pub names_this_order: bool,
}

pub struct Caveats<'a> {
    pub history: &'a History,
    pub evaluator: &'a Evaluator,
    pub order: &'a Order,
    pub decision: Decision,
    pub grounds: Grounds,
    pub day: Option<Day>,
}

impl Caveats<'_> {
    fn version(&self) -> &Version {
        &self.history.versions[self.evaluator.program.version]
    }

    fn alternative(&self, flag: Flag, program: &Program, basis: Basis) -> Option<Alternative> {
        let outcome = Some(program.outcome(self.order))
            .filter(|outcome| *outcome != self.decision.outcome)?;
        let ruleset = self.history.name_of(program.version).to_owned();
        Some(Alternative {
            flag,
            ruleset,
            basis,
            outcome,
            cites: program.cites(self.history, self.order),
        })
    }

    fn on_other_basis(&self) -> Option<Alternative> {
        self.alternative(
            Flag::BasisDiffers,
            self.evaluator.on_other_basis.as_ref()?,
            self.evaluator.in_force.basis.other(),
        )
    }

    fn on_other_sides(&self) -> impl Iterator<Item = (&Filing, Alternative)> {
        self.evaluator
            .in_force
            .other_sides
            .iter()
            .zip(&self.evaluator.other_sides)
            .filter_map(|((doubted, _), program)| {
                Some((
                    &self.history.filings[*doubted],
                    self.alternative(Flag::DateUncertain, program, self.evaluator.in_force.basis)?,
                ))
            })
    }

    pub fn alternatives(&self) -> Vec<Alternative> {
        self.on_other_basis()
            .into_iter()
            .chain(self.on_other_sides().map(|(_, alternative)| alternative))
            .collect()
    }

    pub fn all(&self, engine: &Engine, steps: &[Step]) -> Vec<Caveat> {
        let of = |kind: &'static str, texts: Vec<String>| {
            texts.into_iter().map(move |text| Caveat { kind, text })
        };
        let flags = self
            .decision
            .flags
            .iter()
            .flat_map(|flag| of(flag.name(), self.about(flag)));
        let occasion = Occasion {
            order: self.order,
            day: self.day,
            has_fill_price: false,
        };
        let particulars = self
            .evaluator
            .particulars(self.history, occasion, self.grounds)
            .into_iter();
        let coded = particulars
            .chain(self.after_sources())
            .map(|(code, text)| Caveat {
                kind: code.name(),
                text,
            });
        let general = of("known-changes", Vec::from_iter(self.general_changes(steps)));
        distinct(
            flags
                .chain(coded)
                .chain(general)
                .chain(of("note", self.notes(engine))),
        )
    }

    fn after_sources(&self) -> Option<(Code, String)> {
        let exchange = self
            .history
            .filing_of(self.evaluator.program.version)
            .exchange;
        let latest = self.history.latest_source(exchange)?;
        let day = self.day?;
        let years = day
            .date()
            .years_since(latest.date())
            .filter(|years| *years > 0);
        let gap = years
            .map(|years| format!("{} or more ", counted(years, "year")))
            .unwrap_or_default();
        let text = format!(
            "The latest ruleset or known change of {} is dated {latest}. What its rules were on {day}, {gap}later, is not known.",
            self.history.exchanges[exchange].name
        );
        self.grounds
            .has(Code::AfterSources)
            .then_some((Code::AfterSources, text))
    }

    /// The known changes that name no orders, and that could have touched this answer.
    fn general_changes(&self, steps: &[Step]) -> Option<String> {
        let history = self.history;
        let version = self.evaluator.program.version;
        let until = self.day.or(history.day_of(version));
        let is_rejected = self.decision.outcome == Outcome::Reject;
        let is_relevant = |provision: &Provision| {
            let is_shown = |step: &Step| {
                step.id == provision.id && (!is_rejected || step.part == Part::Decides)
            };
            let if_set_otherwise = provision
                .when
                .node
                .given(self.order.bits.of(!self.grounds.assumed));
            steps.iter().any(is_shown)
                || (!is_rejected
                    && provision.acts()
                    && provision.when.node.reads().meets(self.grounds.assumed)
                    && if_set_otherwise != Node::FALSE)
        };
        let could_touch = |change: &KnownChange, rule: &str| {
            let is_unseen_since = |provision: &Provision| {
                let sighting = history.sighting(version, provision);
                sighting.seen_on(history) < Some(change.date)
                    && self
                        .day
                        .is_none_or(|day| sighting.confirmed_by(history, day).is_none())
            };
            let mut under = self
                .version()
                .provisions
                .iter()
                .filter(|provision| is_under(&provision.cite, rule))
                .peekable();
            match under.peek() {
                Some(_) => {
                    under.any(|provision| is_relevant(provision) && is_unseen_since(provision))
                }
                // A new rule could stop an order, but it would not let a rejected one in.
                None => !is_rejected,
            }
        };
        let changes = history.exchange_of(version).not_modelled.iter();
        let general = changes
            .filter(|(change, when)| when.is_none() && Some(change.date) <= until)
            .map(|(change, _)| change);
        let bearing = general.filter(|change| {
            change.rules.is_empty() || change.rules.iter().any(|rule| could_touch(change, rule))
        });
        let names: Vec<String> = bearing.map(KnownChange::name).collect();
        (!names.is_empty()).then(|| {
            format!("Not modelled, and could bear on this order: {}. The timeline says what is known of each.", listed(&names, "and"))
        })
    }

    fn about(&self, flag: Flag) -> Vec<String> {
        match flag {
            Flag::Conflict => self.findings(
                Mark::Conflict,
                flag,
                "both stops this order and promises to accept it",
            ),
            Flag::Gap => self.findings(
                Mark::Gap,
                flag,
                "should cover this order, but none of its cases does",
            ),
            Flag::BasisDiffers => self
                .on_other_basis()
                .iter()
                .map(|other| self.why_bases_differ(other))
                .collect(),
            Flag::DateUncertain => self
                .on_other_sides()
                .map(|(doubted, other)| date_in_doubt(doubted, &other))
                .collect(),
            Flag::Reconstructed => self.reconstructions(),
            Flag::NotCovered => {
                let facts = self.evaluator.not_covered(&self.history.schema, self.order);
                let names: Vec<String> = facts.map(|fact| format!("`{}`", fact.name)).collect();
                let exchange = &self
                    .history
                    .exchange_of(self.evaluator.program.version)
                    .name;
                vec![format!(
                    "No modelled {exchange} rule reads {}. The real rules may, and may treat this order differently.",
                    listed(&names, "or")
                )]
            }
            Flag::CrossedMarket => {
                vec!["The bid is above the offer. The text is applied as written.".to_owned()]
            }
            Flag::OutsideHours => {
                let clocked = self
                    .history
                    .schema
                    .within(!self.order.given)
                    .filter(|fact| fact.declared.clock.iter().any(|rule| rule.outside_hours));
                let text = |fact: &crate::fact::Fact| {
                    let value = fact.text(self.order.get(fact)?);
                    Some(format!(
                        "No `{}` was given, and New York's clock makes it {value}. The trading hours are an assumption.",
                        fact.name
                    ))
                };
                clocked.filter_map(text).collect()
            }
        }
    }

    fn findings(&self, mark: Mark, finding: Flag, what: &str) -> Vec<String> {
        let version = self.version();
        let program = &self.evaluator.program;
        let seen = program.as_seen(&self.history.schema, self.order);
        let rules = program
            .rules
            .iter()
            .filter(|rule| rule.mark == mark && rule.node.holds(self.order));
        let text = |rule: &super::Rule| {
            let provision = &version.provisions[rule.provision];
            let known = version
                .acknowledged
                .iter()
                .filter(|item| item.finding.name() == finding.name() && item.about == provision.id);
            let notes: String = known
                .filter(|item| item.when.node.holds(&seen))
                .map(|item| format!(" {}", version.filled(&item.note)))
                .collect();
            format!("Rule {} {what}.{notes}", provision.cite)
        };
        rules.map(text).collect()
    }

    fn why_bases_differ(&self, other: &Alternative) -> String {
        let in_force = &self.evaluator.in_force;
        let mut text = format!("On the {} basis {}.", other.basis, other.in_words());
        let [own, theirs] =
            [in_force.version, in_force.on_other_basis].map(|version| self.history.chain(version));
        for &id in own
            .iter()
            .filter(|id| !theirs.contains(id))
            .chain(theirs.iter().filter(|id| !own.contains(id)))
        {
            let filing = &self.history.filings[id];
            if let (Some(effective), Some(live)) = (filing.dated(), filing.live_in_words()) {
                text += &format!(
                    " {} took effect on {effective}, and went live {live}.",
                    filing.name
                );
            }
        }
        text
    }

    fn reconstructions(&self) -> Vec<String> {
        let mut filings = Vec::new();
        if self.version().reconstructed {
            let chain = self.history.chain(self.evaluator.program.version);
            filings.extend(
                chain
                    .into_iter()
                    .rfind(|&id| self.history.filings[id].ruleset.reconstructed.is_some()),
            );
        }
        self.evaluator
            .program
            .deciding(self.order, self.decision.verdict, |rule| {
                if rule.reconstructed {
                    filings.push(self.version().provisions[rule.provision].worded_by);
                }
            });
        let text = |filing: &Filing| {
            Some(format!(
                "{} is reconstructed. {}",
                filing.name,
                filing.ruleset.reconstructed.as_ref()?
            ))
        };
        filings
            .into_iter()
            .filter_map(|id| text(&self.history.filings[id]))
            .collect()
    }

    fn notes(&self, engine: &Engine) -> Vec<String> {
        let history = self.history;
        let schema = &self.history.schema;
        let version = self.evaluator.program.version;
        let mut notes = self.evaluator.program.doubts_on_price(history, self.order);
        for fact in schema.within(self.grounds.assumed) {
            let prompted = fact.declared.default_note.iter().filter(|(other, _)| {
                schema
                    .find(other)
                    .is_some_and(|other| self.order.is_given(other))
            });
            notes.extend(prompted.map(|(_, note)| note.clone()));
        }
        notes.extend(self.day.filter(|day| day.is_weekend()).map(|day| {
            format!(
                "{day} is a {}. Trading days are not checked.",
                day.weekday()
            )
        }));
        for assumption in history.assumptions_of(version) {
            if assumption.node.truth(self.order) == Truth::False {
                notes.push(format!(
                    "The order does not meet `{}`. `diff` and `lint` look only at orders that do.",
                    assumption.text
                ));
            }
        }
        notes.extend(self.rules_of_the_day(engine));
        notes.extend(self.may_have_been_live(engine));
        let mut of_rulesets = history.notices_of(version);
        of_rulesets.retain(|notice| !matches!(notice, crate::history::RulesetNotice::Pilot { .. }));
        notes.extend(crate::notice::texts(&of_rulesets));
        notes
    }

    /// For a version that was named, and that the order's date would not pick.
    fn rules_of_the_day(&self, engine: &Engine) -> Option<String> {
        let InForce { version, basis, .. } = self.evaluator.in_force;
        let history = self.history;
        let day = self.day?;
        history.filing_of(version).dated()?;
        let exchange = history.exchange_of(version);
        let name = history.name_of(version);
        let Ok(picked) = exchange.in_force(day, basis).map(|picked| picked.version) else {
            return Some(format!(
                "{day} is before the first ruleset of {}, so {name} did not apply then.",
                exchange.name
            ));
        };
        let outcome = engine
            .program(picked, basis)
            .outcome(self.order)
            .participle();
        (picked != version).then(|| {
            format!(
                "The date {day} picks {}, not {name}. Under that version the order is {outcome}.",
                history.name_of(picked)
            )
        })
    }

    /// A go-live date "at the latest" leaves the days before it open on the system basis.
    fn may_have_been_live(&self, engine: &Engine) -> Option<String> {
        let history = self.history;
        let version = self.evaluator.program.version;
        let next = history.may_have_been_live(version, self.day?)?;
        let is_open = self.evaluator.in_force.basis == Basis::System;
        let other = self
            .alternative(
                Flag::DateUncertain,
                engine.program(next.version, Basis::System),
                Basis::System,
            )
            .filter(|_| is_open)?;
        Some(format!(
            "{} went live {}; how much earlier is unknown. If it was live by this day, {}.",
            next.name,
            next.live_in_words()?,
            other.in_words()
        ))
    }

    pub fn not_modelled(&self) -> Vec<NotModelled> {
        let version = self.evaluator.program.version;
        let until = self.day.or(self.history.day_of(version));
        let changes = self
            .history
            .exchange_of(version)
            .not_modelled
            .iter()
            .filter(|(change, _)| Some(change.date) <= until);
        let bearing = changes.map(|(change, when)| {
            (
                change,
                when.as_ref().map(|when| when.node.truth(self.order)),
            )
        });
        bearing
            .filter(|(_, truth)| truth.is_none_or(|truth| truth == Truth::True))
            .map(|(change, truth)| NotModelled {
                date: change.date,
                at_the_latest: change.at_the_latest,
                filing: change.filing.clone(),
                change: change.change.clone(),
                names_this_order: truth.is_some(),
            })
            .collect()
    }
}

impl Alternative {
    fn in_words(&self) -> String {
        let cites = if self.cites.is_empty() {
            String::new()
        } else {
            format!("Rule {} of ", listed(&self.cites, "and"))
        };
        format!(
            "the order is {}, under {cites}{}",
            self.outcome.participle(),
            self.ruleset
        )
    }
}

fn date_in_doubt(doubted: &Filing, other: &Alternative) -> String {
    let window = doubted
        .doubt(other.basis)
        .map(|days| format!(" from {} to {}", days.start, days.end.previous()))
        .unwrap_or_default();
    let why = doubted
        .ruleset
        .uncertain
        .as_ref()
        .and_then(|window| window.why.as_ref())
        .map(|why| format!(" {why}"))
        .unwrap_or_default();
    format!(
        "It is not known whether {} applied{window}. If the doubt goes the other way, {}.{why}",
        doubted.name,
        other.in_words()
    )
}
