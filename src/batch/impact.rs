//! `impact`: the orders whose outcome differs between two sets of rules.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use serde::Serialize;

use super::columns::{Column, Content, Reconciled};
use super::exposure::{Exposure, ExposureTally};
use super::notice_tally::{CaveatCounts, NoticeTally};
use super::pass::{self, Task};
use super::row::{Cells, OrderRow};
use super::rules::Evaluators;
use super::run::Batch;
use super::sink::{RowWriter, Sink};
use super::{Rules, RunAccount, RunNotice, Share, ShownOrder};
use crate::error::Result;
use crate::evaluate::{Answer, Engine};
use crate::fact::{Amount, Fact, Market, Order};
use crate::history::{RulesetId, VersionId};
use crate::input::Fault;
use crate::ruleset::{Basis, Flag, Outcome};
use crate::tally::{Least, Merge, tally, total, totals};

const UNKNOWN: &str = "unknown";
const SAMPLES_KEPT: usize = 4;

type Samples = BTreeMap<[Outcome; 2], Least<ShownOrder, SAMPLES_KEPT, true>>;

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

tally! {
    #[derive(Debug, Clone, Copy, Default, Serialize)]
    pub struct Counts {
        pub orders: u64,
        pub contracts: u64,
    }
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

struct Compare<'a> {
    engine: &'a Engine,
    before: Evaluators<'a>,
    after: Evaluators<'a>,
    quantity: Option<&'a Fact>,
    market: Option<Market<'a>>,
}

tally! {
    #[derive(Default)]
    struct ImpactTally {
        contracts: u64,
        before: [u64; Outcome::ALL.len()],
        after: [u64; Outcome::ALL.len()],
        exposure: ExposureTally,
        samples: Samples,
        without_quantity: u64,
        undetermined: u64,
        /// Changed orders that set a fact which the rulesets of one side never read.
        not_covered: u64,
        /// The changed orders, of those that went to an exchange of neither side.
        elsewhere: Share,
        other_exchange: Least<String, 1>,
        notices: NoticeTally<2>,
        by_ruleset: BTreeMap<RulesetId, Counts>,
        by_clause: BTreeMap<([Outcome; 2], [Vec<String>; 2]), Counts>,
        by_class: BTreeMap<String, Counts>,
        by_month: BTreeMap<String, Counts>,
    }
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
        let evaluators = [self.before.for_row(row)?, self.after.for_row(row)?];
        let answers = evaluators.map(|evaluator| evaluator.assess(history, row.context()));
        let outcomes @ [before, after] = answers.map(|answer| answer.decision.outcome);
        tally.before[before as usize] += 1;
        tally.after[after as usize] += 1;
        let notices = tally.notices.count(self.engine, row, &answers, 1);
        let exchanges =
            evaluators.map(|evaluator| history.ruleset_of(evaluator.program.version).exchange);
        let is_elsewhere = row.went_elsewhere(&exchanges);
        if is_elsewhere {
            tally.elsewhere.of += 1;
            let known = row.exchange.map(|own| history.exchanges[own].name.as_str());
            if let Some(name) = known.or(cells.venue()) {
                tally.other_exchange.offer_text(name);
            }
        }
        let quantity = self.quantity.and_then(|fact| order.number(fact));
        let quantity = quantity.map(|amount| (amount.0 / Amount::ONE.0).cast_unsigned());
        let counts = Counts {
            orders: 1,
            contracts: quantity.unwrap_or(0),
        };
        tally.contracts.merge(counts.contracts);
        let prices @ [old_price, new_price] = evaluators.map(|evaluator| {
            (outcomes == [Outcome::Convert; 2])
                .then(|| evaluator.program.new_price(history, order))
                .flatten()
        });
        let amounts = prices.map(|price| price?.value(&history.schema, order));
        let is_repriced = matches!(amounts, [Some(old), Some(new)] if old != new);
        let is_changed = before != after || is_repriced;
        if let Some(market) = self.market {
            tally.exposure.see(market, row, is_changed);
        }
        if !is_changed {
            let is_price_open = old_price != new_price && amounts.contains(&None);
            tally.undetermined += u64::from(before == Outcome::Undetermined || is_price_open);
            return Ok(());
        }
        let cites = evaluators.map(|evaluator| evaluator.program.cites(history, order));
        if let Some(out) = out {
            out.decided(cells, row, &answers, notices, &Reconciled::default());
        }

        let through = self.market.and_then(|market| market.through(order));
        tally.exposure.see_change(outcomes, through, quantity);
        let samples = tally.samples.entry(outcomes).or_default();
        if samples.has_room(|last| cells.record.line <= last.line) {
            samples.offer(ShownOrder::of(&history.schema, row, cells));
        }
        tally.without_quantity += u64::from(quantity.is_none());
        let [left, right] = answers.map(|answer| answer.decision.flags.has(Flag::NotCovered));
        tally.not_covered += u64::from(left != right);
        tally.elsewhere.orders += u64::from(is_elsewhere);
        if let Some(filing) = self.author(&answers, order) {
            tally.by_ruleset.entry(filing).or_default().merge(counts);
        }
        let class = cells.class().map_or(UNKNOWN.to_owned(), str::to_uppercase);
        let month = row.moment.map_or(UNKNOWN.to_owned(), |moment| {
            let day = moment.day.to_string();
            day.chars().take("YYYY-MM".len()).collect()
        });
        for group in [
            tally.by_clause.entry((outcomes, cites)).or_default(),
            tally.by_class.entry(class).or_default(),
            tally.by_month.entry(month).or_default(),
        ] {
            group.merge(counts);
        }
        Ok(())
    }
}

impl Compare<'_> {
    /// The ruleset whose work a change is. Between exchanges there is none.
    fn author(&self, answers: &[Answer<'_>; 2], order: &Order) -> Option<RulesetId> {
        let history = &self.engine.history;
        let basis = answers[0].evaluator.in_force.basis;
        let effect = |version| {
            let program = self.engine.program(version, basis);
            let price = program.new_price(history, order);
            let price = price.map(|price| price.value(&history.schema, order).ok_or(price));
            (program.outcome(order), price)
        };
        let path = history.path(answers.map(|answer| answer.evaluator.program.version))?;
        let filing = |[_, after]: &[VersionId; 2]| history.versions[*after].filing;
        // A ruleset that comes after a pilot is undone and applied again, and so is on both sides.
        let is_on_one_side = |step: &&[VersionId; 2]| {
            path.iter()
                .filter(|other| filing(other) == filing(step))
                .count()
                == 1
        };
        let steps: Vec<_> = path.iter().filter(is_on_one_side).collect();
        let alters = |[before, after]: &&[VersionId; 2]| effect(*before) != effect(*after);
        match steps[..] {
            [only] => Some(filing(only)),
            _ => steps.into_iter().rfind(alters).map(filing),
        }
    }
}

impl Impact {
    /// `sink` gets the changed orders, and the rows that were skipped or could not be read.
    pub fn of(batch: &Batch<'_>, from: &Rules, to: &Rules, sink: Option<Sink<'_>>) -> Result<Self> {
        let engine = batch.engine;
        let history = &engine.history;
        let task = Compare {
            engine,
            before: Evaluators::new(engine, from),
            after: Evaluators::new(engine, to),
            quantity: history.schema.find("quantity"),
            market: Market::of(&history.schema),
        };
        let (mut account, mut tally) = pass::run(batch, &task, sink, true)?;
        let caveats = tally.notices.total(history, &mut account.notices);
        if tally.not_covered > 0 {
            account.warn(RunNotice::ModelledOnOneSide(tally.not_covered));
        }
        if let Some(example) = tally.other_exchange.0.pop() {
            let changed = tally.elsewhere;
            account.warn(RunNotice::NeitherExchange { changed, example });
        }
        let by_outcome = |counts: [u64; Outcome::ALL.len()]| {
            let all = Outcome::ALL.iter();
            all.map(|one| (*one, counts[*one as usize])).collect()
        };
        let clauses = tally.by_clause.iter();
        let by_outcomes = totals(clauses.map(|((outcomes, _), counts)| (*outcomes, *counts)));
        let transition = |([from, to], counts): ([Outcome; 2], _)| Transition {
            from,
            to,
            from_cites: None,
            to_cites: None,
            counts,
        };
        let with_cites = |((outcomes, [before, after]), counts): ((_, [_; 2]), _)| Transition {
            from_cites: Some(before),
            to_cites: Some(after),
            ..transition((outcomes, counts))
        };
        let named = |(id, counts): (RulesetId, _)| (history.rulesets[id].name.clone(), counts);
        Ok(Self {
            from: from.name(history).to_owned(),
            to: to.name(history).to_owned(),
            basis: from.basis(),
            contracts: tally.contracts,
            changed: total(by_outcomes.values().copied()),
            outcomes_before: by_outcome(tally.before),
            outcomes_after: by_outcome(tally.after),
            exposure: tally.exposure.total(task.market, batch.options.multiplier),
            samples: tally.samples,
            changed_without_quantity: tally.without_quantity,
            undetermined: tally.undetermined,
            transitions: by_outcomes.into_iter().map(transition).collect(),
            by_clause: tally.by_clause.into_iter().map(with_cites).collect(),
            by_class: tally.by_class,
            by_month: tally.by_month,
            by_ruleset: tally.by_ruleset.into_iter().map(named).collect(),
            caveats,
            account,
        })
    }
}
