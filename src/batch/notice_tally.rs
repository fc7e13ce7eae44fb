//! The notices of a run's decisions, found once for each kind of order and counted.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::hash::{Hash, Hasher};

use foldhash::HashMap;
use indexmap::IndexMap;
use serde::Serialize;

use super::row::OrderRow;
use crate::evaluate::{About, Answer, Code, DateRanges, DecisionNotice, Engine, NoticeKey};
use crate::history::{History, RulesetNotice};
use crate::list::distinct;
use crate::notice::{Notice, Weighed, Weight, Worded};
use crate::tally::{Merge, tally};

/// This bounds the memory. Beyond it, the kinds are added up and forgotten.
const MOST_KINDS: usize = 20_000;

/// The keys under which release 0.2.0 counted some of the notices.
#[derive(Debug, Clone, Serialize)]
pub struct CaveatCounts {
    /// Orders, by each fact that was not given and would change their outcome. The most first.
    pub assumed: IndexMap<String, u64>,
    /// Orders, by code.
    pub caveats: IndexMap<&'static str, u64>,
    /// Each known change, reading and default that has something to say.
    pub particulars: Vec<Particular>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Particular {
    /// A caveat's code, or `assumed`.
    pub kind: &'static str,
    pub text: String,
    pub orders: u64,
}

/// The notices of the rows of one kind, under each version that they are put to.
#[derive(Default)]
pub(super) struct RowNotices {
    all: Vec<DecisionNotice>,
    /// For each version, those that its reason tells.
    in_reason: Vec<Vec<DecisionNotice>>,
    worded: OnceCell<Vec<Vec<String>>>,

    orders: u64,
}

impl RowNotices {
    #[cold]
    fn find(engine: &Engine, row: &OrderRow, answers: &[Answer<'_>]) -> Self {
        let mut found = Self::default();
        for answer in answers {
            let mut own = answer.shared_notices(engine, row.context());
            if answers.len() > 1 {
                // Two versions are compared on purpose, whatever the orders' dates.
                own.retain(|notice| !notice.is_about_the_choice_of_version());
            }
            found
                .all
                .extend(own.iter().flat_map(DecisionNotice::for_batch));
            // What another version does with this row says nothing of the next.
            own.retain(|notice| {
                !matches!(notice, DecisionNotice::OtherVersion { .. })
                    && notice.is_in_reason(answer.decision.outcome)
            });

            found.in_reason.push(own);
        }
        found.all = distinct(found.all);
        found
    }

    #[inline]
    pub fn adds_to_reason(&self) -> bool {
        self.in_reason.iter().any(|own| !own.is_empty())
    }

    pub fn in_reason(&self, history: &History, side: usize) -> &[String] {
        let words = |own: &Vec<DecisionNotice>| {
            own.iter().map(|notice| notice.in_reason(history)).collect()
        };
        &self
            .worded
            .get_or_init(|| self.in_reason.iter().map(words).collect())[side]
    }

    /// Those of the decisive and the material ones, the gravest first.
    pub fn codes(&self) -> Vec<&'static str> {
        let mut codes: Vec<_> = self.all.iter().map(Weighed::code_and_weight).collect();
        codes.retain(|(_, weight)| *weight != Weight::Standing);
        codes.sort_by_key(|(_, weight)| *weight);
        distinct(codes.into_iter().map(|(code, _)| code))
    }

    pub fn caveats(&self) -> impl Iterator<Item = Code> {
        let codes = || self.all.iter().map(|notice| notice.code_and_weight().0);
        let has = move |code: &Code| codes().any(|own| own == code.name());
        Code::ALL.into_iter().filter(has)
    }
}

#[derive(PartialEq, Eq)]
struct Key<const N: usize> {
    answers: [Option<NoticeKey>; N],
    day_class: usize,
}

impl<const N: usize> Hash for Key<N> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        for key in self.answers.iter().flatten() {
            key.hash(state);
        }
        state.write_usize(self.day_class);
    }
}

/// `N` is how many versions each row is put to.
#[derive(Default)]
pub(super) struct NoticeTally<const N: usize> {
    ranges: Option<DateRanges>,

    kinds: IndexMap<Key<N>, RowNotices, foldhash::fast::RandomState>,
    /// The latest row that is of no kind.
    single: RowNotices,
    totals: Totals,
}

tally! {
    #[derive(Default)]
    struct Totals {
        notices: HashMap<DecisionNotice, u64>,
        caveats: [u64; Code::ALL.len()],
    }
}

impl Totals {
    fn add(&mut self, kind: &RowNotices) {
        kind.caveats()
            .for_each(|code| self.caveats[code as usize] += kind.orders);
        for notice in &kind.all {
            match self.notices.get_mut(notice) {
                Some(orders) => *orders += kind.orders,
                None => _ = self.notices.insert(notice.clone(), kind.orders),
            }
        }
    }
}

impl<const N: usize> Merge for NoticeTally<N> {
    fn merge(&mut self, other: Self) {
        self.totals.merge(other.into_totals());
    }
}

impl<const N: usize> NoticeTally<N> {
    #[inline(always)]
    pub fn count(
        &mut self,
        engine: &Engine,
        row: &OrderRow,
        answers: &[Answer<'_>; N],
        times: u64,
    ) -> &RowNotices {
        let history = &engine.history;
        let ranges = self.ranges.get_or_insert_with(|| DateRanges::of(history));
        let mut key = Key {
            answers: [None; N],
            day_class: row
                .moment
                .map_or(usize::MAX, |moment| ranges.class(moment.day)),
        };
        for (own, answer) in key.answers.iter_mut().zip(answers) {
            *own = answer.notice_key(history, &row.order);
        }
        let kind = match self.kinds.get_index_of(&key) {
            Some(index) => &mut self.kinds[index],
            None => self.learn(key, RowNotices::find(engine, row, answers)),
        };
        kind.orders += times;
        kind
    }

    #[cold]
    fn learn(&mut self, key: Key<N>, found: RowNotices) -> &mut RowNotices {
        if key.answers.contains(&None) {
            self.totals.add(&std::mem::replace(&mut self.single, found));
            return &mut self.single;
        }
        if self.kinds.len() >= MOST_KINDS {
            self.kinds
                .drain(..)
                .for_each(|(_, kind)| self.totals.add(&kind));
        }
        self.kinds.entry(key).or_insert(found)
    }

    fn into_totals(mut self) -> Totals {
        for kind in self.kinds.values().chain([&self.single]) {
            self.totals.add(kind);
        }
        self.totals
    }

    /// Adds the decisions' notices to those of the run.
    pub fn total(self, history: &History, notices: &mut Vec<Notice>) -> CaveatCounts {
        let totals = self.into_totals();
        let mut found = Vec::new();
        for (value, orders) in &totals.notices {
            let notice = value.notice(About::Batch(history));
            // What the run has said of its rulesets, it need not say again for their orders.
            let is_said = notices.contains(&notice);
            found.push((value, notice.for_orders(*orders), is_said));
        }
        found.sort_by_cached_key(|(_, own, _)| (own.weight(), Reverse(own.orders()), own.text()));

        let mut assumed = IndexMap::<String, u64>::new();
        let mut particulars = Vec::new();
        for (value, notice, is_said) in found {
            notices.extend((!is_said).then(|| notice.clone()));
            let orders = notice.orders().unwrap_or_default();
            if let DecisionNotice::Assumed { fact, .. } = value {
                let name = &history.schema.facts[*fact].name;
                *assumed.entry(name.clone()).or_default() += orders;
            }
            let kind = match value {
                DecisionNotice::DefaultNote(_) => "assumed",
                DecisionNotice::NotModelled { .. }
                | DecisionNotice::Reading(_)
                | DecisionNotice::Ruleset(RulesetNotice::Pilot { .. }) => notice.code(),
                _ => continue,
            };
            let text = notice.text();
            particulars.push(Particular { kind, text, orders });
        }
        assumed.sort_by(|_, left, _, right| right.cmp(left));
        notices.sort_by_key(Notice::weight);
        let caveats = Code::ALL.into_iter().map(Code::name).zip(totals.caveats);
        CaveatCounts {
            assumed,
            caveats: caveats.filter(|(_, orders)| *orders > 0).collect(),
            particulars,
        }
    }
}
