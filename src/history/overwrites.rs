//! Tells when a ruleset replaces the work of one that it did not know of, as a built-in filing may a user's.

use super::{ExchangeId, Filing, FilingId, History};
use crate::ruleset::Ruleset;
use crate::words::listed;

impl History {
    pub(super) fn note_overwrites(&mut self, exchange: ExchangeId) {
        for id in self.exchanges[exchange].filings.clone() {
            self.filings[id].overwrites = self.overwrites(id);
        }
    }

    fn overwrites(&self, id: FilingId) -> Vec<String> {
        let filing = &self.filings[id];
        let is_pilot = |other: &FilingId| self.filings[*other].ruleset.expires.is_some();
        let Some(amended) = filing.amends.map(|amended| &self.filings[amended]) else {
            let copied = filing
                .copies
                .into_iter()
                .flat_map(|version| self.chain(version));
            let kept = |pilot: FilingId| {
                format!(
                    "{} copies the terms of the pilot {}, and in the copy they do not expire.",
                    filing.name, self.filings[pilot].name
                )
            };
            return copied.filter(is_pilot).map(kept).collect();
        };
        // A user's ruleset is written against the whole version that it amends.
        let seen = self.chain(amended.version);
        let knew_of = |other: FilingId| match filing.is_built_in() {
            true => self.filings[other].is_built_in(),
            false => seen.contains(&other),
        };
        let mut chain = self.chain(filing.version);
        chain.pop();
        if chain
            .iter()
            .all(|other| knew_of(*other) && !is_pilot(other))
        {
            return Vec::new();
        }
        let mut left = touched(&filing.ruleset);
        let mut sentences = Vec::new();
        for earlier in chain.into_iter().rev() {
            let theirs = touched(&self.filings[earlier].ruleset);
            let shared: Vec<String> = left.extract_if(.., |own| theirs.contains(own)).collect();
            if shared.is_empty() {
                continue;
            }
            if !knew_of(earlier) {
                sentences.push(sentence(filing, amended, &self.filings[earlier], &shared));
            } else if is_pilot(&earlier) && !is_pilot(&id) {
                sentences.push(format!(
                    "{} replaces {} whole, during the pilot {}. Any of the pilot's terms that it repeats there outlast the pilot.",
                    filing.name, listed(&shared, "and"), self.filings[earlier].name
                ));
            }
        }
        sentences
    }
}

/// The items that it writes or repeals, and the names that it sets.
fn touched(ruleset: &Ruleset) -> Vec<String> {
    let written = ruleset.item_ids().into_iter().map(|(_, id)| id);
    let items = written.chain(ruleset.repeal.iter().map(String::as_str));
    let names = ruleset.names_set().into_iter();
    items
        .map(|id| format!("`{id}`"))
        .chain(names.map(|(_, name)| format!("the value of `{name}`")))
        .collect()
}

fn sentence(filing: &Filing, amended: &Filing, earlier: &Filing, shared: &[String]) -> String {
    format!(
        "{} was written against {}, without {}. Where both apply, it overwrites what {} did to {}.",
        filing.name,
        amended.name,
        earlier.name,
        earlier.name,
        listed(shared, "and")
    )
}
