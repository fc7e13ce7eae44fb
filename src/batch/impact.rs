//! `impact`: the orders whose outcome differs between two sets of rules.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use serde::Serialize;

use super::columns::{Column, Content, Reconciled};
use super::exposure::{Exposure, ExposureTally};
use super::notice_tally::{CaveatCounts, NoticeTally};
use super::pass::Task;
use super::row::{Cells, OrderRow};
use super::rules::Evaluators;
use super::run::Batch;
use super::sink::{Output, RowWriter};
use super::{Rules, RunAccount, RunNotice, Share, ShownOrder};
use crate::error::Result;
use crate::evaluate::{Answer, Engine};
use crate::fact::{Amount, Fact, Market, Order};
use crate::history::{FilingId, VersionId};
use crate::input::Fault;
use crate::ruleset::{Basis, Flag, Outcome};
use crate::tally::Merge;

const UNKNOWN: &str = "unknown";
const SAMPLES_KEPT: usize = 4;

type Samples = BTreeMap<[Outcome; 2], Vec<ShownOrder>>;

#[derive(Debug, Clone, Serialize)]
pub struct Impact {
    pub from: String,
    pub to: String,
    pub basis: Basis,
    /// Of all the orders decided, where they give a quantity.
    pub contracts: u64,
    pub changed: Counts,
    /// Changed orders that give no quantity, and so add no contracts.
    pub changed_without_quantity: u64,
    /// Orders whose outcome or new price is undetermined under both, so that a change cannot be ruled out.
    pub undetermined: u64,
    pub transitions: Vec<Transition>,
    /// Every order that was decided, by its outcome under each version.
    pub outcomes_before: BTreeMap<Outcome, u64>,
    pub outcomes_after: BTreeMap<Outcome, u64>,
    #[serde(flatten)]
    pub exposure: Exposure,
    /// The first few changed orders for each pair of outcomes. The result rows have them all.
    #[serde(skip)]
    pub samples: Samples,
    pub by_clause: Vec<Transition>,
    pub by_class: BTreeMap<String, Counts>,
    pub by_month: BTreeMap<String, Counts>,
    /// The ruleset whose work each change is: the last, on the way from one version to the other, to alter the outcome.
    pub by_ruleset: IndexMap<String, Counts>,
    /// Under either version, for every order that was decided.
    #[serde(flatten)]
    pub caveats: CaveatCounts,
    #[serde(flatten)]
    pub account: RunAccount,
}

#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct Counts {
    pub orders: u64,
    pub contracts: u64,
}

#[derive(Debug, Clone, Serialize)]
pub struct Transition {
    pub from: Outcome,
    pub to: Outcome,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from_cites: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to_cites: Option<Vec<String>>,
    #[serde(flatten)]
    pub counts: Counts,
}

impl Counts {
    pub fn add(&mut self, other: Self) {
        self.orders += other.orders;
        self.contracts = self.contracts.saturating_add(other.contracts);
    }
}

struct Compare<'a> {
    engine: &'a Engine,
    sides: [Evaluators<'a>; 2],
    quantity: Option<&'a Fact>,
    market: Option<Market<'a>>,
}

#[derive(Default)]
struct ImpactTally {
    contracts: u64,
    outcomes: [[u64; Outcome::ALL.len()]; 2],
    exposure: ExposureTally,
    samples: Samples,
    without_quantity: u64,
    undetermined: u64,
    /// Changed orders that set a fact which the rulesets of one side never read.
    not_covered: u64,
    /// Orders that went to an exchange of neither side: all, and the changed ones.
    elsewhere: [u64; 2],
    /// The first such exchange in the order of their names, so that threads agree.
    other_exchange: Option<String>,
    notices: NoticeTally<2>,
    by_ruleset: BTreeMap<FilingId, Counts>,
    by_clause: BTreeMap<([Outcome; 2], [Vec<String>; 2]), Counts>,
    by_class: BTreeMap<String, Counts>,
    by_month: BTreeMap<String, Counts>,
}

impl Task for Compare<'_> {
    type Tally = ImpactTally;
    const COLUMNS: &'static [Column] = &[
        ("from_outcome", Content::Outcome(0)),
        ("to_outcome", Content::Outcome(1)),
        ("from_ruleset", Content::Ruleset(0)),
        ("to_ruleset", Content::Ruleset(1)),
        ("from_cites", Content::Cites(0)),
        ("to_cites", Content::Cites(1)),
        ("from_flags", Content::Flags(0)),
        ("to_flags", Content::Flags(1)),
        ("reason", Content::Reason),
    ];

    fn take(
        &self,
        tally: &mut ImpactTally,
        row: &OrderRow,
        cells: Cells<'_, '_>,
        out: Option<&mut RowWriter<'_>>,
    ) -> Result<(), Fault> {
        let history = &self.engine.history;
        let order = &row.order;
        let evaluators = [self.sides[0].for_row(row)?, self.sides[1].for_row(row)?];
        let answers = evaluators.map(|evaluator| evaluator.assess(history, row.occasion()));
        let outcomes = answers.map(|answer| answer.decision.outcome);
        for (counts, outcome) in tally.outcomes.iter_mut().zip(outcomes) {
            counts[outcome as usize] += 1;
        }
        let notices = tally.notices.count(self.engine, row, &answers, 1);
        let exchanges =
            evaluators.map(|evaluator| history.filing_of(evaluator.program.version).exchange);
        let is_elsewhere = row.went_elsewhere(&exchanges);
        if is_elsewhere {
            tally.elsewhere[0] += 1;
            let name = row
                .exchange
                .map(|own| history.exchanges[own].name.as_str())
                .or(cells.venue());
            if tally.other_exchange.is_none() || name < tally.other_exchange.as_deref() {
                tally.other_exchange = name.map(str::to_owned);
            }
        }
        let quantity = self
            .quantity
            .and_then(|fact| order.number(fact))
            .map(|amount| (amount.0 / Amount::ONE.0).cast_unsigned());
        let counts = Counts {
            orders: 1,
            contracts: quantity.unwrap_or(0),
        };
        tally.contracts = tally.contracts.saturating_add(counts.contracts);
        let prices = evaluators.map(|evaluator| {
            (outcomes == [Outcome::Convert; 2])
                .then(|| evaluator.program.new_price(history, order))
                .flatten()
        });
        let amounts = prices.map(|price| price?.value(&history.schema, order));
        let is_repriced = matches!(amounts, [Some(old), Some(new)] if old != new);
        let is_changed = outcomes[0] != outcomes[1] || is_repriced;
        if let Some(market) = self.market {
            tally.exposure.see(market, row, is_changed);
        }
        if !is_changed {
            let is_price_open = prices[0] != prices[1] && amounts.contains(&None);
            tally.undetermined += u64::from(outcomes[0] == Outcome::Undetermined || is_price_open);
            return Ok(());
        }
        let cites = evaluators.map(|evaluator| evaluator.program.cites(history, order));
        if let Some(out) = out {
            out.decided(
                history,
                cells,
                row,
                (&answers, notices),
                &Reconciled::default(),
            );
        }
        let month = row.moment.map(|moment| {
            moment
                .day
                .to_string()
                .chars()
                .take("YYYY-MM".len())
                .collect()
        });
        let through = self.market.and_then(|market| market.through(order));
        tally.exposure.see_change(outcomes, through, quantity);
        let samples = tally.samples.entry(outcomes).or_default();
        if samples.len() < SAMPLES_KEPT {
            samples.push(ShownOrder::of(&history.schema, row, cells));
        }
        tally.without_quantity += u64::from(quantity.is_none());
        let [left, right] = answers.map(|answer| answer.decision.flags.has(Flag::NotCovered));
        tally.not_covered += u64::from(left != right);
        tally.elsewhere[1] += u64::from(is_elsewhere);
        if let Some(filing) = self.author(&answers, order) {
            tally.by_ruleset.entry(filing).or_default().add(counts);
        }
        tally
            .by_clause
            .entry((outcomes, cites))
            .or_default()
            .add(counts);
        tally
            .by_class
            .entry(cells.class().map_or(UNKNOWN.to_owned(), str::to_uppercase))
            .or_default()
            .add(counts);
        tally
            .by_month
            .entry(month.unwrap_or(UNKNOWN.to_owned()))
            .or_default()
            .add(counts);
        Ok(())
    }
}

impl Compare<'_> {
    /// Between exchanges no ruleset is.
    fn author(&self, answers: &[Answer<'_>; 2], order: &Order) -> Option<FilingId> {
        let history = &self.engine.history;
        let basis = answers[0].evaluator.in_force.basis;
        let effect = |version| {
            let program = self.engine.program(version, basis);
            (
                program.outcome(order),
                program
                    .new_price(history, order)
                    .map(|price| price.value(&history.schema, order).ok_or(price)),
            )
        };
        let path = history.path(answers.map(|answer| answer.evaluator.program.version))?;
        let filing = |[_, after]: &[VersionId; 2]| history.versions[*after].filing;
        // One that comes after a pilot is undone and applied again, and so is on both sides.
        let is_on_one_side = |step: &&[VersionId; 2]| {
            path.iter()
                .filter(|other| filing(other) == filing(step))
                .count()
                == 1
        };
        match &path.iter().filter(is_on_one_side).collect::<Vec<_>>()[..] {
            [only] => Some(filing(only)),
            steps => steps
                .iter()
                .rfind(|[before, after]| effect(*before) != effect(*after))
                .map(|step| filing(step)),
        }
    }
}

impl Batch<'_> {
    /// `output` gets the changed orders, and the rows that were skipped or could not be read.
    pub fn impact(
        &self,
        from: &Rules,
        to: &Rules,
        multiplier: u32,
        output: Option<Output<'_>>,
    ) -> Result<Impact> {
        let history = &self.engine.history;
        let task = Compare {
            engine: self.engine,
            sides: [from, to].map(|rules| Evaluators::new(self.engine, rules)),
            quantity: history.schema.find("quantity"),
            market: Market::of(&history.schema),
        };
        let (mut account, tallies) = self.run(&task, output, true)?;
        let mut total = ImpactTally::default();
        let caveats = NoticeTally::total(
            tallies.iter().map(|tally| &tally.notices),
            history,
            &mut account.notices,
        );
        let [outcomes_before, outcomes_after] = [0, 1].map(|side| {
            let count = |outcome: Outcome| {
                tallies
                    .iter()
                    .map(|tally| tally.outcomes[side][outcome as usize])
                    .sum()
            };
            Outcome::ALL
                .iter()
                .map(|outcome| (*outcome, count(*outcome)))
                .collect()
        });
        for tally in tallies {
            total.contracts = total.contracts.saturating_add(tally.contracts);
            total.exposure.merge(tally.exposure);
            for (outcomes, more) in tally.samples {
                let samples = total.samples.entry(outcomes).or_default();
                samples.extend(more);
                samples.sort();
                samples.truncate(SAMPLES_KEPT);
            }
            total.without_quantity += tally.without_quantity;
            total.not_covered += tally.not_covered;
            total.undetermined += tally.undetermined;
            total.elsewhere = [0, 1].map(|kind| total.elsewhere[kind] + tally.elsewhere[kind]);
            total.other_exchange = total
                .other_exchange
                .into_iter()
                .chain(tally.other_exchange)
                .min();
            merge(&mut total.by_ruleset, tally.by_ruleset);
            merge(&mut total.by_clause, tally.by_clause);
            merge(&mut total.by_class, tally.by_class);
            merge(&mut total.by_month, tally.by_month);
        }
        if total.not_covered > 0 {
            account.warn(RunNotice::ModelledOnOneSide(total.not_covered));
        }
        if let Some(example) = total.other_exchange {
            let [of, orders] = total.elsewhere;
            let changed = Share { orders, of };
            account.warn(RunNotice::NeitherExchange { changed, example });
        }
        let mut changed = Counts::default();
        let mut transitions = BTreeMap::new();
        total
            .by_clause
            .values()
            .for_each(|counts| changed.add(*counts));
        merge(
            &mut transitions,
            total
                .by_clause
                .iter()
                .map(|((outcomes, _), counts)| (*outcomes, *counts)),
        );
        let transition =
            |[from, to]: [Outcome; 2], [from_cites, to_cites]: [Option<Vec<String>>; 2], counts| {
                Transition {
                    from,
                    to,
                    from_cites,
                    to_cites,
                    counts,
                }
            };
        Ok(Impact {
            from: from.name(history).to_owned(),
            to: to.name(history).to_owned(),
            basis: from.basis(),
            contracts: total.contracts,
            changed,
            outcomes_before,
            outcomes_after,
            exposure: total.exposure.total(task.market, multiplier),
            samples: total.samples,
            changed_without_quantity: total.without_quantity,
            undetermined: total.undetermined,
            transitions: transitions
                .into_iter()
                .map(|(outcomes, counts)| transition(outcomes, [None, None], counts))
                .collect(),
            by_clause: total
                .by_clause
                .into_iter()
                .map(|((outcomes, cites), counts)| transition(outcomes, cites.map(Some), counts))
                .collect(),
            by_class: total.by_class,
            by_month: total.by_month,
            by_ruleset: total
                .by_ruleset
                .into_iter()
                .map(|(id, counts)| (history.filings[id].name.clone(), counts))
                .collect(),
            caveats,
            account,
        })
    }
}

fn merge<K: Ord>(into: &mut BTreeMap<K, Counts>, from: impl IntoIterator<Item = (K, Counts)>) {
    from.into_iter()
        .for_each(|(key, counts)| into.entry(key).or_default().add(counts));
}
