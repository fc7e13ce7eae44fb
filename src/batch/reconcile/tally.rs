//! The counts of a reconciliation, and the orders that its summary shows.

use std::collections::BTreeMap;

use foldhash::HashMap;
use indexmap::IndexMap;
use serde::Serialize;

use super::finding::{Found, OrderFinding};
use super::heard::Response;
use super::responses::ResponseCounts;
use crate::batch::Summary;
use crate::batch::extent::spanning;
use crate::batch::quote_book::Quote;
use crate::batch::row::{Cells, OrderRow};
use crate::fact::{Day, Schema};
use crate::history::{FilingId, History, VersionId, cite_order};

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
    /// Those found `possible` or `basis-differs`.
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

/// A count of orders, and the first of them.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Listed {
    pub orders: u64,
    pub first: Vec<ShownOrder>,
}

/// An order that a reconciliation points out.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct ShownOrder {
    /// Its line in the file of orders.
    pub line: u64,
    /// Its id, if it has one.
    pub order_id: Option<String>,
    /// Its day or time in New York.
    pub time: Option<String>,
    /// Its series, if the file names it.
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
        Self {
            line: cells.record.line,
            order_id: cells.order_id().map(str::to_owned),
            time: row.moment.map(|moment| moment.to_string()),
            series: cells.series(),
            order: row.order.given_pairs(schema).into_iter().collect(),
            quote_time: row
                .quote
                .and_then(Quote::moment)
                .map(|moment| moment.to_string()),
            response: None,
            reason: None,
            explanation: String::new(),
        }
    }
}

fn as_map<S: serde::Serializer>(pairs: &[(String, String)], out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

/// A count of orders, and the first few of their texts in alphabetical order.
#[derive(Debug, Clone, Default, Serialize)]
pub struct SomeTexts {
    pub orders: u64,
    pub some: std::collections::BTreeSet<String>,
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
    /// Those that nothing else would explain.
    pub alone: u64,
}

type Counts = [u64; OrderFinding::ALL.len()];

#[derive(Default)]
pub struct FindingTally<'a> {
    by_day: HashMap<(Option<Day>, Option<Response>), Counts>,
    by_paragraph: HashMap<(VersionId, &'a str), Counts>,
    stopped_for_another_reason: u64,
    pub has_reasons: bool,
    /// All, and alone.
    depends_on: HashMap<&'a str, [u64; 2]>,
    pub unexplained_stops: Listed,
    pub unexplained_entries: Listed,
    pub in_doubt: Listed,
    pub contradictory: Listed,
    pub unknown_statuses: SomeTexts,
    pub unknown_reasons: SomeTexts,
}

impl Listed {
    /// Rows come in the order of their lines.
    pub fn add(&mut self, line: u64, order: impl FnOnce() -> ShownOrder) {
        self.orders += 1;
        if self.first.len() < ORDERS_KEPT || self.first.last().is_some_and(|last| last.line >= line)
        {
            self.first.push(order());
            if self.first.len() >= 2 * ORDERS_KEPT {
                self.merge(Self::default());
            }
        }
    }

    fn merge(&mut self, other: Self) {
        self.orders += other.orders;
        self.first.extend(other.first);
        self.first.sort();
        self.first.truncate(ORDERS_KEPT);
    }
}

impl SomeTexts {
    pub fn add(&mut self, text: &str) {
        self.orders += 1;
        self.keep(text);
    }

    fn keep(&mut self, text: &str) {
        let has_room = self.some.len() < TEXTS_KEPT
            || self.some.last().is_some_and(|last| text < last.as_str());
        if has_room && !self.some.contains(text) {
            self.some.insert(text.to_owned());
            if self.some.len() > TEXTS_KEPT {
                self.some.pop_last();
            }
        }
    }

    fn merge(&mut self, other: &Self) {
        self.orders += other.orders;
        other.some.iter().for_each(|text| self.keep(text));
    }
}

fn add<const N: usize>(sum: &mut [u64; N], more: [u64; N]) {
    sum.iter_mut()
        .zip(more)
        .for_each(|(own, more)| *own += more);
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
            add(
                self.depends_on.entry(name).or_default(),
                [1, u64::from(found.depends_on.len() == 1)],
            );
        }
    }

    pub fn total(
        tallies: Vec<Self>,
        history: &History,
        responses: Option<ResponseCounts>,
        replay: Summary,
    ) -> Reconciliation {
        let mut all = Self::default();
        let mut findings = Counts::default();
        let mut days = None;
        let mut by_day = BTreeMap::<_, Counts>::new();
        let mut by_response = BTreeMap::<_, Counts>::new();
        let mut by_paragraph = BTreeMap::<_, Counts>::new();
        for tally in tallies {
            for ((day, response), counts) in tally.by_day {
                add(&mut findings, counts);
                days = spanning(days, day.map(|day| [day; 2]));
                add(
                    by_day
                        .entry(day.map_or("unknown".to_owned(), |day| day.to_string()))
                        .or_default(),
                    counts,
                );
                add(
                    by_response
                        .entry((response.is_none(), response))
                        .or_default(),
                    counts,
                );
            }
            for ((version, cite), counts) in tally.by_paragraph {
                add(
                    by_paragraph
                        .entry((history.versions[version].filing, cite))
                        .or_default(),
                    counts,
                );
            }
            for (name, counts) in tally.depends_on {
                add(all.depends_on.entry(name).or_default(), counts);
            }
            all.unexplained_stops.merge(tally.unexplained_stops);
            all.unexplained_entries.merge(tally.unexplained_entries);
            all.in_doubt.merge(tally.in_doubt);
            all.stopped_for_another_reason += tally.stopped_for_another_reason;
            all.has_reasons |= tally.has_reasons;
            all.contradictory.merge(tally.contradictory);
            all.unknown_statuses.merge(&tally.unknown_statuses);
            all.unknown_reasons.merge(&tally.unknown_reasons);
        }
        let mut by_paragraph: Vec<_> = by_paragraph.into_iter().collect();
        by_paragraph.sort_by(|((left, one), _), ((right, other), _)| {
            let place = |id: FilingId| {
                (
                    history.filings[id].exchange,
                    history.filings[id].dated(),
                    id,
                )
            };
            place(*left)
                .cmp(&place(*right))
                .then(cite_order(one, other))
        });
        let depends_on = dependences(all.depends_on, &history.schema);
        Reconciliation {
            findings: OrderFinding::ALL
                .iter()
                .map(|finding| (finding.name(), findings[*finding as usize]))
                .collect(),
            unexplained_stops: all.unexplained_stops,
            unexplained_entries: all.unexplained_entries,
            in_doubt: all.in_doubt,
            by_response: by_response
                .into_iter()
                .map(|((_, response), counts)| {
                    (response.map_or("unknown", Response::name), named(counts))
                })
                .collect(),
            by_paragraph: by_paragraph
                .into_iter()
                .map(|((filing, cite), counts)| ParagraphCount {
                    ruleset: history.filings[filing].name.clone(),
                    cite: cite.to_owned(),
                    findings: named(counts),
                })
                .collect(),
            by_day: by_day
                .into_iter()
                .map(|(day, counts)| (day, named(counts)))
                .collect(),
            days,
            most_useful_fact: depends_on
                .iter()
                .find(|one| one.is_a_fact)
                .map(|one| one.name.clone()),
            depends_on,
            stopped_for_another_reason: all.stopped_for_another_reason,
            has_reasons: all.has_reasons,
            contradictory: all.contradictory,
            unknown_statuses: all.unknown_statuses,
            unknown_reasons: all.unknown_reasons,
            responses,
            replay,
        }
    }
}

fn dependences(counts: HashMap<&str, [u64; 2]>, schema: &Schema) -> Vec<Dependence> {
    let mut all: Vec<_> = counts.into_iter().collect();
    all.sort_by_key(|(name, [orders, alone])| (std::cmp::Reverse((*alone, *orders)), *name));
    all.into_iter()
        .map(|(name, [orders, alone])| Dependence {
            name: name.to_owned(),
            is_a_fact: schema.find(name).is_some(),
            orders,
            alone,
        })
        .collect()
}
