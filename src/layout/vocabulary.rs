//! What columns and values are called in users' files, from `layouts/common/vocabulary.yaml`.

use std::sync::LazyLock;

use indexmap::IndexMap;
use serde::Deserialize;

use super::RowKind;
use crate::error::Result;
use crate::fact::{Fact, Kind, ValueSet};
use crate::words::fold;
use crate::yaml::Source;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Vocabulary {
    columns: IndexMap<String, Vec<Words>>,
    pub zones: IndexMap<String, Words>,
    pub(super) units: IndexMap<u64, Words>,
    pub(super) plain_prefixes: Words,
    pub(super) foreign_prefixes: Words,
    pub(super) plain_remarks: Words,
    pub(super) trade_prices: Words,
    pub(super) zone_columns: Words,
    pub(super) leg_columns: Words,
    pub(super) stop_columns: Words,
    pub fill_titles: Words,
    pub(super) undone_trades: Words,
    pub(super) cancel_words: Words,
    pub(super) order_ids: Words,
    pub(super) original_ids: Words,
    pub(super) group_id_endings: Words,
    pub(super) series_words: Words,
    pub(super) order_time_words: Words,
    pub(super) other_time_words: Words,
    pub(super) hints: Vec<Hint>,
    pub(super) not_hints: Words,
    pub(super) message_columns: Words,
    pub cancel_requests: Words,
    pub remark_columns: Words,
    pub no_price: String,
    values: IndexMap<String, IndexMap<String, Words>>,
    booleans: IndexMap<String, Words>,
    not_given: Vec<String>,
    pub(super) not_order_types: Words,
    pub options: Words,
    pub(super) singles: Words,
    pub stocks: Words,
    pub other_assets: Words,
    pub spreads: Words,
    pub entries: Words,
    pub totals: Words,
    pub national: Words,
}

#[derive(Debug, Deserialize)]
#[serde(from = "Vec<String>")]
pub struct Words {
    written: Vec<String>,
    folded: foldhash::HashSet<String>,
}

/// A sign that a column gives a fact.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Hint {
    pub fact: String,
    #[serde(default)]
    pub header: Vec<Words>,
    pub values: Option<Words>,
}

/// How surely a name stands for a field. The vocabulary lists a field's names in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Sure,
    Likely,
    Possible,
}

impl From<Vec<String>> for Words {
    fn from(names: Vec<String>) -> Self {
        Self {
            folded: names.iter().map(|name| fold(name)).collect(),
            written: names,
        }
    }
}

impl Words {
    pub fn written(&self) -> impl Iterator<Item = &str> {
        self.written.iter().map(String::as_str)
    }

    pub fn has(&self, text: &str) -> bool {
        self.folded.contains(&fold(text))
    }

    /// Whether it is one of them, or two words that stand together in it are.
    pub(super) fn has_a_phrase_of(&self, text: &str) -> bool {
        let words: Vec<&str> = text.split_whitespace().collect();
        self.has(text) || words.windows(2).any(|pair| self.has(&pair.concat()))
    }

    /// Whether an item of a list such as `ISO AON` or `not held, market maker` is one of them.
    pub(super) fn has_an_item_of(&self, text: &str) -> bool {
        let are_codes = text.split(' ').all(|word| word.len() <= 3);
        let is_between = |letter| ",;|+".contains(letter) || (are_codes && letter == ' ');
        text.split(is_between).any(|item| self.has(item))
    }

    pub fn has_a_word_of(&self, text: &str) -> bool {
        let mut words = text.split(|letter: char| !letter.is_alphabetic());
        self.has(text) || words.any(|word| word.len() > 2 && self.has(word))
    }
}

impl Vocabulary {
    pub fn get() -> Result<&'static Self> {
        static VOCABULARY: LazyLock<Result<Vocabulary>> = LazyLock::new(|| {
            let text = include_str!("../../layouts/common/vocabulary.yaml");
            Source::embedded("layouts/common/vocabulary.yaml".to_owned(), text).parse()
        });
        VOCABULARY.as_ref().map_err(Clone::clone)
    }

    pub(super) fn rank(&self, field: &str, folded: &str) -> Option<Rank> {
        let lists = self.columns.get(field).into_iter().flatten();
        let ranks = [Rank::Sure, Rank::Likely, Rank::Possible];
        let mut ranked = ranks.into_iter().zip(lists);
        let listed = ranked.find(|(_, names)| names.folded.contains(folded));
        let own = || (folded == fold(field)).then_some(Rank::Sure);
        listed.map(|(rank, _)| rank).or_else(own)
    }

    /// What an `asset` column says that a row is, unless that could be a single option.
    pub fn kind_of_asset(&self, text: &str) -> Option<RowKind> {
        let kinds = [
            (self.spreads.has_a_word_of(text), RowKind::Legs),
            (self.stocks.has(text), RowKind::Stock),
            (self.other_assets.has(text), RowKind::Other),
            (self.entries.has(text), RowKind::Cash),
        ];
        kinds.iter().find_map(|(fits, kind)| fits.then_some(*kind))
    }

    pub fn falsehoods(&self) -> impl Iterator<Item = &str> {
        let words = self.booleans.get("false").into_iter();
        words.flat_map(Words::written).chain(["false"])
    }

    pub(super) fn is_false(&self, text: &str) -> bool {
        let words = self.booleans.get("false");
        text.eq_ignore_ascii_case("false") || words.is_some_and(|words| words.has(text))
    }

    fn aliases(&self, fact: &Fact, word: &str) -> Option<&Words> {
        let words = if fact.kind == Kind::Boolean {
            &self.booleans
        } else {
            self.values.get(&fact.name)?
        };
        words.get(word)
    }

    pub fn word(&self, fact: &Fact, text: &str) -> Option<ValueSet> {
        let folded = fold(text);
        let is_alias = |names: &Words| names.folded.contains(&folded);
        let is_meant =
            |word| fold(word) == folded || self.aliases(fact, word).is_some_and(is_alias);
        let found = fact.words.iter().find(|(word, _)| is_meant(word));
        found.map(|(_, bit)| *bit)
    }

    /// A value's own name, then its aliases.
    pub fn spellings_of<'a>(&'a self, fact: &Fact, word: &'a str) -> impl Iterator<Item = &'a str> {
        let aliases = self.aliases(fact, word).into_iter();
        [word].into_iter().chain(aliases.flat_map(Words::written))
    }

    /// The texts that mean "not given".
    pub fn blanks(&self) -> impl Iterator<Item = &str> {
        [""].into_iter()
            .chain(self.not_given.iter().map(String::as_str))
    }

    /// As `is_not_given`, but `NA` and `NAT` are tickers.
    pub fn is_no_ticker(&self, text: &str) -> bool {
        let is_ticker =
            (1..=3).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_uppercase());
        !is_ticker && self.is_not_given(text)
    }

    pub fn is_not_given(&self, text: &str) -> bool {
        let is_it = |word: &String| word.eq_ignore_ascii_case(text);
        text.is_empty() || self.not_given.iter().any(is_it)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_list_of_names_has_a_rank() {
        let columns = &Vocabulary::get().unwrap().columns;
        assert!(columns.values().all(|lists| lists.len() <= 3));
    }
}
