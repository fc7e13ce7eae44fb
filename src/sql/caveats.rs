//! A row's flags, the facts that its outcome rests on, and its caveats, as the evaluator finds them.

use std::cell::OnceCell;

use super::logic::{FALSE, NULL, all, any, constant, is_given, not, only_if};
use super::row::Row;
use super::ruling::{Ruling, periods};
use super::stages::Stage;
use super::trial::{Trial, for_some_value};
use crate::batch::Rules;
use crate::error::Result;
use crate::evaluate::{Code, Engine, Mark, Program};
use crate::fact::{Day, Fact, Value, ValueSet};
use crate::history::{InForce, Note};
use crate::layout::Field;
use crate::ruleset::{Flag, KnownChange};

/// One set of rules, with the versions that could have decided a row instead. Those are made when first needed.
pub struct Side<'a> {
    pub lead: &'a str,
    pub ruling: Ruling<'a>,
    pub outcome: String,
    on_other_basis: OnceCell<Ruling<'a>>,
    other_sides: OnceCell<Vec<Ruling<'a>>>,
}

impl<'a> Side<'a> {
    pub fn new(engine: &'a Engine, row: &'a Row<'a>, rules: &'a Rules, lead: &'a str) -> Self {
        let own = |in_force: &InForce| Some(in_force.version);
        let ruling = Ruling::new(engine, row, rules, lead, rules.basis(), own);
        let name = format!("{lead}outcome");
        let outcome = ruling.outcome(&row.facts);
        Self {
            lead,
            ruling,
            outcome: row.table.stages.column(Stage::Outcomes, &name, &outcome),
            on_other_basis: OnceCell::new(),
            other_sides: OnceCell::new(),
        }
    }

    pub fn on_other_basis(&self) -> &Ruling<'a> {
        let basis = self.ruling.rules.basis().other();
        let lead = format!("{}{basis}_", self.lead);
        let choose = |in_force: &InForce| Some(in_force.on_other_basis);
        let other = || self.ruling.other(&lead, basis, choose);
        self.on_other_basis.get_or_init(other)
    }

    /// The versions across each date that is in doubt.
    pub fn other_sides(&self) -> &[Ruling<'a>] {
        let Ruling { engine, rules, .. } = self.ruling;
        self.other_sides.get_or_init(|| {
            let periods = periods(&engine.history, rules);
            let counts = periods
                .iter()
                .map(|(_, in_force)| in_force.other_sides.len());
            let side = |index: usize| {
                let lead = format!("{}doubt{}_", self.lead, index + 1);
                self.ruling.other(&lead, rules.basis(), |in_force| {
                    Some(in_force.other_sides.get(index)?.1)
                })
            };
            (0..counts.max().unwrap_or(0)).map(side).collect()
        })
    }

    pub fn flag(&self, flag: Flag) -> String {
        let ruling @ Ruling { row, history, .. } = &self.ruling;
        let marked = |mark: Mark| ruling.any_holds(|_, rule| constant(rule.mark == mark));
        let differs = |other: &Ruling<'_>| {
            let differs = format!("{} <> {}", other.outcome(&row.facts), self.outcome);
            all([is_given(&other.version), differs])
        };
        match flag {
            Flag::Conflict => marked(Mark::Conflict),
            Flag::Gap => marked(Mark::Gap),
            Flag::BasisDiffers => differs(self.on_other_basis()),
            Flag::DateUncertain => any(self.other_sides().iter().map(differs)),
            Flag::Reconstructed => any([
                ruling.by_version(|program| {
                    constant(history.versions[program.version].reconstructed)
                }),
                ruling.is_decided_by(|_, rule| constant(rule.reconstructed)),
            ]),
            Flag::NotCovered => ruling.by_version(|program| {
                let schema = &history.schema;
                let unread = schema.having_defaults(!history.reads_of_exchange(program.version));
                any(schema.within(unread).map(|fact| self.is_set_away(fact)))
            }),
            Flag::CrossedMarket => any(history.schema.market().and_then(|(bid, offer)| {
                let [bid, offer] = [bid, offer].map(|fact| &row.facts.numbers[fact.id]);
                (bid != NULL && offer != NULL).then(|| format!("{bid} > {offer}"))
            })),
            Flag::OutsideHours => row.completion.is_outside_hours(&row.given),
        }
    }

    fn is_set_away(&self, fact: &Fact) -> String {
        let row = self.ruling.row;
        let dialect = self.ruling.row.table.dialect;
        let word = &row.facts.words[fact.id];
        let is_not = |number: &str| {
            let words: ValueSet = fact.words.iter().map(|(_, bit)| *bit).collect();
            let is_other = format!("{} IS DISTINCT FROM {number}", row.facts.numbers[fact.id]);
            any([is_other, word.is_among(dialect, fact, words)])
        };
        let differs = match (fact.default, fact.default_from) {
            (Some(Value::Word(bit)), _) => not(&word.is_among(dialect, fact, bit)),
            (Some(Value::Number(amount)), _) => is_not(&amount.text(0)),
            (None, Some(source)) => is_not(&row.facts.numbers[source]),
            (None, None) => constant(false),
        };
        all([row.gives(fact), differs])
    }

    /// Whether the fact has its default only because nothing gave it.
    pub fn is_unstated(&self, fact: &Fact) -> String {
        let row = self.ruling.row;
        let has_default = constant(fact.has_default());
        all([has_default, not(&row.gives(fact)), row.knows(fact)])
    }

    pub fn assumes(&self, fact: &Fact) -> Result<String> {
        let ruling = &self.ruling;
        let is_unstated = self.is_unstated(fact);
        let mut reads = ruling.clauses.iter().map(|clause| clause.rule.reads);
        if is_unstated == FALSE || !reads.any(|reads| reads.meets(fact.mask)) {
            return Ok(constant(false));
        }
        let changes = for_some_value(ruling, fact, Trial::Alone, |facts| {
            format!("{} <> {}", ruling.outcome(facts), self.outcome)
        })?;
        let name = format!("{}assumes_{}", self.lead, fact.name);
        let stages = ruling.row.table.stages;
        Ok(stages.column(Stage::Trials, &name, &only_if(is_unstated, changes)))
    }

    pub fn has_come(&self, day: Option<Day>) -> String {
        match (day, self.ruling.row.day.as_str()) {
            (None, _) | (_, NULL) => constant(false),
            (Some(day), own) => format!("{own} >= DATE '{day}'"),
        }
    }

    /// Whether a known change that `counts` names the order, and had come by its day.
    pub fn is_named_by_a_change(&self, counts: impl Fn(&KnownChange) -> String) -> String {
        let ruling @ Ruling { history, .. } = &self.ruling;
        let is_optional = constant(!ruling.rules.reads_date());
        let lacks_day = all([is_optional, not(&is_given(&ruling.row.day))]);
        ruling.by_version(|program| {
            let changes = history.exchange_of(program.version).not_modelled.iter();
            any(changes.filter_map(|(change, when)| {
                let had_come = Some(change.date) <= history.day_of(program.version);
                let by_own_day = all([lacks_day.clone(), constant(had_come)]);
                Some(all([
                    ruling.holds(&when.as_ref()?.node),
                    any([self.has_come(Some(change.date)), by_own_day]),
                    counts(change),
                ]))
            }))
        })
    }

    pub fn readings(&self, program: &Program) -> impl Iterator<Item = &'a Note> + use<'a> {
        let version = &self.ruling.history.versions[program.version];
        version.readings.iter()
    }

    pub fn caveat(&self, code: Code) -> String {
        let ruling @ Ruling { row, history, .. } = &self.ruling;
        match code {
            Code::NotModelled => self.is_named_by_a_change(|_| constant(true)),
            Code::Reading => {
                let names_order = |program| {
                    let guards = self.readings(program).flat_map(|reading| &reading.when);
                    any(guards.map(|when| ruling.holds(&when.node)))
                };
                let is_read_into = |program: &Program, rule| {
                    let version = &history.versions[program.version];
                    constant(version.is_read_into(ruling.provision(program, rule)))
                };
                let is_named = ruling.by_version(names_order);
                any([is_named, ruling.is_decided_by(is_read_into)])
            }
            Code::FillPrice => {
                let price = history.schema.find("price");
                let price = price.filter(|price| row.table.is_fill_price(Field::Fact(price.id)));
                any(price.map(|price| row.gives(price)))
            }
            Code::Unconfirmed => ruling.is_decided_by(|program, rule| {
                let provenance =
                    history.provenance(program.version, ruling.provision(program, rule));
                self.has_come(provenance.unconfirmed_from(history))
            }),
            Code::AfterSources => ruling.by_version(|program| {
                let latest = history.latest_source(history.ruleset_of(program.version).exchange);
                self.has_come(latest.map(|day| Day(day.0 + 1)))
            }),
            Code::Pilot => {
                ruling.by_version(|program| constant(!history.pilots(program.version).is_empty()))
            }
        }
    }
}
