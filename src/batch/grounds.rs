//! What the decisions of a run rest on, counted.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use serde::Serialize;

use super::columns::Answer;
use super::row::OrderRow;
use crate::evaluate::{Code, Grounds};
use crate::fact::Schema;
use crate::history::History;
use crate::list::distinct;

#[derive(Debug, Clone, Serialize)]
pub struct GroundCounts {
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

const RECENT: usize = 64;

pub(super) struct GroundTally {
    /// The latest grounds with each hash, which spares most rows the map.
    recent: [(Grounds, u64); RECENT],
    by_grounds: foldhash::HashMap<Grounds, u64>,
    by_sentence: BTreeMap<(&'static str, String), u64>,
}

impl Default for GroundTally {
    fn default() -> Self {
        Self {
            recent: [Default::default(); RECENT],
            by_grounds: Default::default(),
            by_sentence: BTreeMap::new(),
        }
    }
}

impl GroundTally {
    #[inline(always)]
    pub fn count(&mut self, history: &History, row: &OrderRow, answers: &[Answer<'_>], times: u64) {
        let grounds = answers
            .iter()
            .fold(Grounds::default(), |all, answer| all.with(answer.grounds));
        let slot = &mut self.recent[grounds.digest() as usize % RECENT];
        if slot.0 != grounds {
            let (earlier, count) = std::mem::replace(slot, (grounds, 0));
            *self.by_grounds.entry(earlier).or_default() += count;
        }
        slot.1 += times;
        if grounds.has(Code::NotModelled) || grounds.has(Code::Reading) || grounds.has(Code::Pilot)
        {
            self.count_sentences(history, row, answers, times);
        }
    }

    #[inline(never)]
    fn count_sentences(
        &mut self,
        history: &History,
        row: &OrderRow,
        answers: &[Answer<'_>],
        times: u64,
    ) {
        let particulars = answers.iter().flat_map(|answer| {
            answer
                .evaluator
                .particulars(history, row.occasion(), answer.grounds)
        });
        for (code, sentence) in distinct(particulars) {
            *self.by_sentence.entry((code.name(), sentence)).or_default() += times;
        }
    }

    pub fn total<'a>(
        tallies: impl Iterator<Item = &'a Self> + Clone,
        schema: &Schema,
    ) -> GroundCounts {
        let count = |wanted: &dyn Fn(Grounds) -> bool| -> u64 {
            let all = tallies.clone().flat_map(|tally| {
                tally
                    .by_grounds
                    .iter()
                    .chain(tally.recent.iter().map(|(grounds, count)| (grounds, count)))
            });
            all.filter(|(grounds, _)| wanted(**grounds))
                .map(|(_, count)| count)
                .sum()
        };
        let mut by_sentence = BTreeMap::<_, u64>::new();
        for (key, count) in tallies.clone().flat_map(|tally| &tally.by_sentence) {
            *by_sentence.entry(key.clone()).or_default() += count;
        }
        let mut assumed = IndexMap::new();
        for fact in &schema.facts {
            let orders = count(&|grounds| grounds.assumed.meets(fact.mask));
            if orders > 0 {
                assumed.insert(fact.name.clone(), orders);
                by_sentence.extend(
                    fact.declared
                        .default_note
                        .values()
                        .map(|note| (("assumed", note.clone()), orders)),
                );
            }
        }
        assumed.sort_by(|_, left, _, right| right.cmp(left));
        let caveats = Code::ALL
            .into_iter()
            .map(|code| (code.name(), count(&|grounds| grounds.has(code))));
        GroundCounts {
            assumed,
            caveats: caveats.filter(|(_, orders)| *orders > 0).collect(),
            particulars: by_sentence
                .into_iter()
                .map(|((kind, text), orders)| Particular { kind, text, orders })
                .collect(),
        }
    }
}
