//! `replay`: a decision for every row, and the counts.

use index_vec::IndexVec;
use std::collections::BTreeMap;

use indexmap::IndexMap;
use serde::Serialize;

use super::columns::{Column, Content, Reconciled};
use super::notice_tally::{CaveatCounts, NoticeTally, RowNotices};
use super::pass::{self, Task};
use super::row::{Cells, OrderRow};
use super::rules::Evaluators;
use super::run::Batch;
use super::sink::{RowWriter, Sink};
use super::{Rules, RunAccount, RunNotice};
use crate::error::Result;
use crate::evaluate::{Answer, Engine};
use crate::fact::FactSet;
use crate::history::{History, RulesetId, VersionId, cite_order};
use crate::input::Fault;
use crate::ruleset::{Basis, Flag, Outcome};
use crate::tally::{tally, totals};

#[derive(Debug, Clone, Serialize)]
pub struct Summary {
    pub basis: Basis,
    /// Every outcome, then `skipped` and `error`. They add up to `rows`.
    pub outcomes: IndexMap<&'static str, u64>,
    pub rulesets: IndexMap<String, u64>,
    pub cites: Vec<CiteCount>,
    pub flags: IndexMap<&'static str, u64>,
    /// For undetermined orders, by missing fact.
    pub needs: BTreeMap<String, u64>,
    #[serde(flatten)]
    pub caveats: CaveatCounts,
    #[serde(flatten)]
    pub account: RunAccount,
}

#[derive(Debug, Clone, Serialize)]
pub struct CiteCount {
    pub ruleset: String,
    pub cite: String,
    pub outcome: Outcome,
    pub orders: u64,
}

pub(super) struct Decide<'a> {
    engine: &'a Engine,
    evaluators: Evaluators<'a>,
}

tally! {
    #[derive(Default)]
    pub(super) struct ReplayTally<'a> {
        outcomes: [u64; Outcome::ALL.len()],
        flags: [u64; Flag::ALL.len()],
        by_version: IndexVec<VersionId, u64>,
        cites: foldhash::HashMap<(RulesetId, &'a str, Outcome), u64>,
        needs: foldhash::HashMap<FactSet, u64>,
        notices: NoticeTally<1>,
        /// Orders that went to an exchange other than their version's.
        elsewhere: u64,
    }
}

impl<'a> Decide<'a> {
    pub fn new(engine: &'a Engine, rules: &'a Rules) -> Self {
        Self {
            engine,
            evaluators: Evaluators::new(engine, rules),
        }
    }

    #[inline(always)]
    pub fn answer(&self, row: &OrderRow) -> Result<Answer<'_>> {
        let evaluator = self.evaluators.for_row(row)?;
        Ok(evaluator.assess(&self.engine.history, row.context()))
    }

    #[inline(always)]
    pub fn count<'t>(
        &self,
        tally: &'t mut ReplayTally<'a>,
        row: &OrderRow,
        times: u64,
    ) -> Result<(Answer<'_>, &'t RowNotices)> {
        let history = &self.engine.history;
        let order = &row.order;
        let answers = [self.answer(row)?];
        let program = &answers[0].evaluator.program;
        let decision = answers[0].decision;
        let notices = tally.notices.count(self.engine, row, &answers, times);
        tally.outcomes[decision.outcome as usize] += times;
        if tally.by_version.is_empty() {
            tally.by_version.resize(history.versions.len(), 0);
        }
        tally.by_version[program.version] += times;
        if !self.evaluators.rules.reads_exchange() {
            let own = history.ruleset_of(program.version).exchange;
            tally.elsewhere += times * u64::from(row.went_elsewhere(&[own]));
        }
        if !decision.flags.is_empty() {
            for flag in decision.flags.iter() {
                tally.flags[flag as usize] += times;
            }
        }
        match decision.outcome {
            Outcome::Accept => {}
            Outcome::Undetermined => {
                let needs = program.needs(&history.schema, order, decision.verdict);
                *tally.needs.entry(needs).or_default() += times;
            }
            outcome => program.each_cite(history, order, decision.verdict, |cite| {
                let filing = history.versions[program.version].filing;
                *tally.cites.entry((filing, cite, outcome)).or_default() += times;
            }),
        }
        Ok((answers[0], notices))
    }
}

impl<'a> Task for Decide<'a> {
    type Tally = ReplayTally<'a>;
    const COLUMNS: &'static [Column] = &[
        ("outcome", Content::Outcome(0)),
        ("ruleset", Content::Ruleset(0)),
        ("cites", Content::Cites(0)),
        ("flags", Content::Flags(0)),
        ("reason", Content::Reason),
    ];
    const REPEATS: bool = true;

    #[inline]
    fn take(
        &self,
        tally: &mut ReplayTally<'a>,
        row: &OrderRow,
        cells: Cells<'_, '_>,
        out: Option<&mut RowWriter<'_>>,
    ) -> Result<(), Fault> {
        let (answer, notices) = self.count(tally, row, 1)?;
        if let Some(out) = out {
            out.decided(cells, row, &[answer], notices, &Reconciled::default());
        }
        Ok(())
    }

    fn answer_to(&self, row: &OrderRow) -> Option<Answer<'_>> {
        self.answer(row).ok()
    }

    fn repeat(&self, tally: &mut ReplayTally<'a>, row: &OrderRow, times: u64) {
        // The row was counted once without a fault.
        _ = self.count(tally, row, times);
    }
}

impl Summary {
    pub fn of(batch: &Batch<'_>, rules: &Rules, sink: Option<Sink<'_>>) -> Result<Self> {
        let task = Decide::new(batch.engine, rules);
        let (account, tally) = pass::run(batch, &task, sink, true)?;
        Ok(Self::new(&batch.engine.history, rules, account, tally))
    }

    pub(super) fn new(
        history: &History,
        rules: &Rules,
        mut account: RunAccount,
        tally: ReplayTally<'_>,
    ) -> Self {
        if let orders @ 1.. = tally.elsewhere {
            let rules = rules.name(history).to_owned();
            account.warn(RunNotice::OtherExchange { orders, rules });
        }
        let count = |outcome: &Outcome| (outcome.name(), tally.outcomes[*outcome as usize]);
        let mut outcomes: IndexMap<_, _> = Outcome::ALL.iter().map(count).collect();
        outcomes.insert("skipped", account.skipped.values().sum());
        outcomes.insert("error", account.errors);
        let flags = Flag::ALL
            .iter()
            .map(|flag| (flag.name(), tally.flags[*flag as usize]));
        let mut rulesets = IndexMap::<String, u64>::new();
        for filing in history.in_order() {
            for (version, count) in tally.by_version.iter_enumerated() {
                if std::ptr::eq(history.ruleset_of(version), filing) {
                    let name = history.name_of(version).to_owned();
                    *rulesets.entry(name).or_default() += count;
                }
            }
        }
        rulesets.retain(|_, count| *count > 0);
        let needs = tally.needs.iter().flat_map(|(mask, count)| {
            let facts = history.schema.within(*mask);
            facts.map(|fact| (fact.name.clone(), *count))
        });
        let mut cites: Vec<CiteCount> = totals(tally.cites)
            .into_iter()
            .map(|((filing, cite, outcome), orders)| CiteCount {
                ruleset: history.rulesets[filing].name.clone(),
                cite: cite.to_owned(),
                outcome,
                orders,
            })
            .collect();
        let place = |count: &CiteCount| rulesets.get_index_of(&count.ruleset);
        cites.sort_by(|a, b| place(a).cmp(&place(b)).then(cite_order(&a.cite, &b.cite)));
        Self {
            basis: rules.basis(),
            outcomes,
            rulesets,
            cites,
            flags: flags.filter(|(_, count)| *count > 0).collect(),
            needs: totals(needs),
            caveats: tally.notices.total(history, &mut account.notices),
            account,
        }
    }
}
