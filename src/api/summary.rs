use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Notice, Report, Reported};
use crate::batch::{self, CaveatCounts, Rules, RunAccount};
use crate::error::Result;
use crate::evaluate::Engine;
use crate::render::view;
use crate::ruleset::Outcome;

/// What became of a file's rows. The report has the rest, with each file's ledger.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The rows that got a decision, by outcome. In an [`Impact`], under the second rules.
    pub outcomes: BTreeMap<Outcome, u64>,
    /// The rows that are no single option order, by reason.
    pub skipped: BTreeMap<String, u64>,
    /// The rows of orders that could not be read.
    pub errors: u64,
    /// The rows of quotes that could not be read.
    pub unreadable_quotes: u64,
    /// Orders, by each fact that was not given and would change their outcome.
    pub assumed: BTreeMap<String, u64>,
    /// Orders, by each caveat's code.
    pub caveats: BTreeMap<&'static str, u64>,
    /// What could make the results wrong.
    pub warnings: Vec<String>,
    notices: Vec<Notice>,
}

/// The orders of a file that two sets of rules treat differently.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Impact {
    /// The orders that change, by their outcomes before and after.
    pub changed: BTreeMap<(Outcome, Outcome), u64>,
    /// The same orders, by the ruleset whose work the change is. Empty between exchanges.
    pub by_ruleset: BTreeMap<String, u64>,
    /// The same orders, by class.
    pub by_class: BTreeMap<String, u64>,
    /// The same orders, by month, as `YYYY-MM`.
    pub by_month: BTreeMap<String, u64>,
    /// The orders that are undetermined under both, so that a change cannot be ruled out.
    pub undetermined: u64,
    /// What became of all the rows.
    pub summary: Summary,
}

impl Summary {
    pub(super) fn of_replay(engine: &Engine, summary: &batch::Summary) -> Result<Reported<Self>> {
        let printed = view::batch::summary(&engine.history.schema, summary)?;
        Ok(Report::new(printed).of(Self::from_replay(summary)))
    }

    pub(super) fn from_replay(summary: &batch::Summary) -> Self {
        let count = |outcome: &Outcome| (*outcome, summary.outcomes[outcome.name()]);
        let outcomes = Outcome::ALL.iter().map(count).collect();
        Self::new(outcomes, &summary.account, &summary.caveats)
    }

    fn new(
        mut outcomes: BTreeMap<Outcome, u64>,
        account: &RunAccount,
        counts: &CaveatCounts,
    ) -> Self {
        outcomes.retain(|_, count| *count > 0);
        Self {
            outcomes,
            skipped: account.skipped.clone(),
            errors: account.errors,
            unreadable_quotes: account.quotes.map_or(0, |quotes| quotes.unreadable),
            assumed: counts.assumed.clone().into_iter().collect(),
            caveats: counts.caveats.clone().into_iter().collect(),
            warnings: account.warnings.iter().map(Notice::text).collect(),
            notices: account.notices.clone(),
        }
    }

    /// Everything that qualifies the results, the gravest first.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// Whether some order or quote could not be read.
    pub fn has_unreadable_rows(&self) -> bool {
        self.errors > 0 || self.unreadable_quotes > 0
    }
}

impl Impact {
    /// Everything that qualifies the results, the gravest first.
    pub fn notices(&self) -> &[Notice] {
        self.summary.notices()
    }

    pub(super) fn of(
        counts: batch::Impact,
        engine: Arc<Engine>,
        sides: [Rules; 2],
    ) -> Result<Reported<Self>> {
        let printed = view::batch::impact(&engine.history.schema, &counts)?;
        let kept = counts.clone();
        let memo = move || {
            let without_changes = |why: &str| view::memo::of_orders(&engine.history, &kept, why);
            let [Rules::Fixed(from), Rules::Fixed(to)] = sides.clone() else {
                return without_changes(
                    "an exchange's name stands for another version on another day",
                );
            };
            // The counts stand even where the rules are too intricate to analyse.
            super::diff::memo(&engine, &[from, to], Some(&kept))
                .unwrap_or_else(|error| without_changes(error.message()))
        };
        let report = Report::new(printed).with_memo(memo);
        let changed = counts.transitions.iter();
        let changed = changed.map(|change| ((change.from, change.to), change.counts.orders));
        Ok(report.of(Self {
            changed: changed.collect(),
            by_ruleset: orders(counts.by_ruleset),
            by_class: orders(counts.by_class),
            by_month: orders(counts.by_month),
            undetermined: counts.undetermined,
            summary: Summary::new(counts.outcomes_after, &counts.account, &counts.caveats),
        }))
    }
}

fn orders(groups: impl IntoIterator<Item = (String, batch::Counts)>) -> BTreeMap<String, u64> {
    let groups = groups.into_iter();
    groups.map(|(name, counts)| (name, counts.orders)).collect()
}
