//! The counts of a reconciliation, and the orders that its summary shows.

use std::collections::BTreeMap;

use foldhash::HashMap;
use indexmap::IndexMap;
use serde::Serialize;

use super::finding::{Found, OrderFinding};
use super::join::ResponseCounts;
use super::response::Response;
use crate::batch::quote_book::Quote;
use crate::batch::row::{Cells, OrderRow};
use crate::batch::{Share, Summary};
use crate::fact::{Day, Schema};
use crate::history::{History, RulesetId, VersionId, cite_order};
use crate::tally::{Bounds, Least, Merge, tally, total, totals};

/// The result rows have them all.
const ORDERS_KEPT: usize = 1_000;
const TEXTS_KEPT: usize = 10;

/// Orders, by finding. Those with none are left out.
pub type ByFinding = IndexMap<&'static str, u64>;

#[derive(Debug, Clone, Serialize)]
pub struct Reconciliation {
    /// Every finding, the most pressing first.
    pub findings: ByFinding,
    /// The exchange stopped them, and the rules do not.
    pub unexplained_stops: Listed,
    /// The exchange let them in, and the rules stop them.
    pub unexplained_entries: Listed,
    /// The orders found `possible` or `basis-differs`.
    pub in_doubt: Listed,
    pub by_response: IndexMap<&'static str, ByFinding>,
    pub by_paragraph: Vec<ParagraphCount>,
    pub by_day: BTreeMap<String, ByFinding>,
    /// The first and the last, of the orders that have one.
    #[serde(skip)]
    pub days: Option<[Day; 2]>,
    /// The most often the only explanation first.
    pub depends_on: Vec<Dependence>,
    /// The fact that would settle the most orders.
    pub most_useful_fact: Option<String>,
    /// Of the orders that agree, those that the rules do not stop for the stated reason.
    pub stopped_for_another_reason: u64,
    #[serde(skip)]
    pub has_reasons: bool,
    pub contradictory: Listed,
    pub unknown_statuses: SomeTexts,
    pub unknown_reasons: SomeTexts,
    /// Where they come from a file or messages of their own.
    pub responses: Option<ResponseCounts>,
    #[serde(flatten)]
    pub replay: Summary,
}

tally! {
    /// A count of orders, and the first of them.
    #[derive(Debug, Clone, Default, Serialize)]
    pub struct Listed {
        pub orders: u64,
        pub first: Least<ShownOrder, ORDERS_KEPT, true>,
    }
}

/// An order that a reconciliation points out.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct ShownOrder {
    /// The order's line in the file of orders.
    pub line: u64,
    /// The order's id, if it has one.
    pub order_id: Option<String>,
    /// The order's day or time in New York.
    pub time: Option<String>,
    /// The order's series, if the file names it.
    pub series: Option<String>,
    /// The facts that were given, with their values.
    #[serde(serialize_with = "as_map")]
    pub order: Vec<(String, String)>,
    /// The time of its quote, if that came from a file of quotes.
    pub quote_time: Option<String>,
    /// What the exchange did, unless that is unknown.
    pub response: Option<Response>,
    /// The stated reason.
    pub reason: Option<String>,
    /// The finding in words.
    pub explanation: String,
}

impl ShownOrder {
    pub(in crate::batch) fn of(schema: &Schema, row: &OrderRow, cells: Cells<'_, '_>) -> Self {
        let quoted_at = row.quote.and_then(Quote::moment);
        Self {
            line: cells.record.line,
            order_id: cells.order_id().map(str::to_owned),
            time: row.moment.map(|moment| moment.to_string()),
            series: cells.series(),
            order: row.order.given_pairs(schema).into_iter().collect(),
            quote_time: quoted_at.map(|moment| moment.to_string()),
            response: None,
            reason: None,
            explanation: String::new(),
        }
    }
}

fn as_map<S: serde::Serializer>(pairs: &[(String, String)], out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

tally! {
    /// A count of orders, and the first few of their texts in alphabetical order.
    #[derive(Debug, Clone, Default, Serialize)]
    pub struct SomeTexts {
        pub orders: u64,
        pub some: Least<String, TEXTS_KEPT>,
    }
}

#[derive(Debug, Clone, Serialize)]
pub struct ParagraphCount {
    pub ruleset: String,
    pub cite: String,
    pub findings: ByFinding,
}

#[derive(Debug, Clone, Serialize)]
pub struct Dependence {
    pub name: String,
    #[serde(skip)]
    pub is_a_fact: bool,
    pub orders: u64,
    /// The orders that nothing else would explain.
    pub alone: u64,
}

type Counts = [u64; OrderFinding::ALL.len()];

tally! {
    #[derive(Default)]
    pub struct FindingTally<'a> {
        by_day: HashMap<(Option<Day>, Option<Response>), Counts>,
        by_paragraph: HashMap<(VersionId, &'a str), Counts>,
        stopped_for_another_reason: u64,
        pub has_reasons: bool,
        /// The orders that only this unknown could explain, of all that it could.
        depends_on: HashMap<&'a str, Share>,
        pub unexplained_stops: Listed,
        pub unexplained_entries: Listed,
        pub in_doubt: Listed,
        pub contradictory: Listed,
        pub unknown_statuses: SomeTexts,
        pub unknown_reasons: SomeTexts,
    }
}

impl Listed {
    pub fn add(&mut self, line: u64, order: impl FnOnce() -> ShownOrder) {
        self.orders += 1;
        if self.first.has_room(|last| line <= last.line) {
            self.first.offer(order());
        }
    }
}

impl SomeTexts {
    pub fn add(&mut self, text: &str) {
        self.orders += 1;
        self.some.offer_text(text);
    }
}

fn named(counts: Counts) -> ByFinding {
    let all = OrderFinding::ALL.map(|finding| (finding.name(), counts[finding as usize]));
    all.into_iter().filter(|(_, count)| *count > 0).collect()
}

impl<'a> FindingTally<'a> {
    #[inline]
    pub fn count(&mut self, found: &Found<'a>, response: Option<Response>, day: Option<Day>) {
        self.by_day.entry((day, response)).or_default()[found.finding as usize] += 1;
        self.stopped_for_another_reason += u64::from(found.has_other_reason);
        for cite in &found.cites {
            self.by_paragraph.entry(*cite).or_default()[found.finding as usize] += 1;
        }
        for name in &found.depends_on {
            let share = self.depends_on.entry(name).or_default();
            share.of += 1;
            share.orders += u64::from(found.depends_on.len() == 1);
        }
    }

    pub fn total(
        self,
        history: &History,
        responses: Option<ResponseCounts>,
        replay: Summary,
    ) -> Reconciliation {
        let findings: Counts = total(self.by_day.values().copied());
        let count = |finding: OrderFinding| (finding.name(), findings[finding as usize]);
        let mut days = Bounds::default();
        let mut by_day = BTreeMap::<String, Counts>::new();
        let mut by_response = BTreeMap::<_, Counts>::new();
        for ((day, response), counts) in self.by_day {
            days.see(day);
            let day = day.map_or("unknown".to_owned(), |day| day.to_string());
            by_day.entry(day).or_default().merge(counts);
            // Orders without a response come last.
            let name = response.map_or("unknown", Response::name);
            let key = (response.is_none(), response, name);
            by_response.entry(key).or_default().merge(counts);
        }
        let by_day = by_day.into_iter().map(|(day, all)| (day, named(all)));
        let by_response = by_response.into_iter();
        let by_response = by_response.map(|((.., name), all)| (name, named(all)));
        let depends_on = dependences(self.depends_on, &history.schema);
        let most_useful = depends_on.iter().find(|one| one.is_a_fact);
        Reconciliation {
            findings: OrderFinding::ALL.map(count).into(),
            unexplained_stops: self.unexplained_stops,
            unexplained_entries: self.unexplained_entries,
            in_doubt: self.in_doubt,
            by_response: by_response.collect(),
            by_paragraph: paragraphs(self.by_paragraph, history),
            by_day: by_day.collect(),
            days: days.0,
            most_useful_fact: most_useful.map(|one| one.name.clone()),
            depends_on,
            stopped_for_another_reason: self.stopped_for_another_reason,
            has_reasons: self.has_reasons,
            contradictory: self.contradictory,
            unknown_statuses: self.unknown_statuses,
            unknown_reasons: self.unknown_reasons,
            responses,
            replay,
        }
    }
}

fn paragraphs(
    counts: HashMap<(VersionId, &str), Counts>,
    history: &History,
) -> Vec<ParagraphCount> {
    let by_filing = totals(
        counts
            .into_iter()
            .map(|((version, cite), counts)| ((history.versions[version].filing, cite), counts)),
    );
    let place = |id: RulesetId| {
        let filing = &history.rulesets[id];
        (filing.exchange, filing.dated(), id)
    };
    let mut all = Vec::from_iter(by_filing);
    all.sort_by(|((left, one), _), ((right, other), _)| {
        place(*left)
            .cmp(&place(*right))
            .then(cite_order(one, other))
    });
    all.into_iter()
        .map(|((filing, cite), counts)| ParagraphCount {
            ruleset: history.rulesets[filing].name.clone(),
            cite: cite.to_owned(),
            findings: named(counts),
        })
        .collect()
}

fn dependences(counts: HashMap<&str, Share>, schema: &Schema) -> Vec<Dependence> {
    let mut all: Vec<_> = counts.into_iter().collect();
    all.sort_by_key(|(name, share)| (std::cmp::Reverse((share.orders, share.of)), *name));
    all.into_iter()
        .map(|(name, share)| Dependence {
            name: name.to_owned(),
            is_a_fact: schema.find(name).is_some(),
            orders: share.of,
            alone: share.orders,
        })
        .collect()
}
