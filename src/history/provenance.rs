//! Where a paragraph's text was last seen, and whether a later filing confirms it.

use foldhash::HashMap;

use super::{History, LoadedRuleset, Provision, RulesetId, VersionId, is_under};
use crate::fact::Day;
use crate::ruleset::Basis;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Provenance {
    /// The last of the version's filings that words or prints it. `None` if it is only reconstructed.
    pub last: Option<RulesetId>,
    /// A later filing that prints it as this version has it, if only to change it.
    pub later: Option<RulesetId>,
}

/// The filings that could show where any paragraph of one version was last seen.
#[derive(Debug, Clone)]
pub(super) struct Printings {
    /// Each of the version's filings, with what it made of the rules.
    made: HashMap<RulesetId, VersionId>,
    /// Those of the latter whose filings reprint something, newest first.
    own: Vec<VersionId>,
    /// The exchange's other filings that do, oldest first.
    others: Vec<RulesetId>,
}

impl Printings {
    fn of(history: &History, version: VersionId) -> Self {
        let filing = |id: VersionId| history.versions[id].filing;
        let reprints = |id: RulesetId| !history.rulesets[id].ruleset.reprints.is_empty();
        let made = HashMap::from_iter(history.ancestry(version).map(|id| (filing(id), id)));
        let own = history
            .ancestry(version)
            .filter(|id| reprints(filing(*id)))
            .collect();
        let mut others = history.exchange_of(version).rulesets.clone();
        others.retain(|id| reprints(*id) && !made.contains_key(id));
        Self { made, own, others }
    }
}

impl History {
    /// Whether a ruleset, or one that it amends, reprints a paragraph or a part of it.
    pub fn reprints_within(&self, ruleset: RulesetId, cite: &str) -> bool {
        let mut reprints = self
            .lineage(ruleset)
            .flat_map(|id| &self.rulesets[id].ruleset.reprints);
        reprints.any(|own| is_under(own, cite))
    }
}

/// A filing cannot have printed what a ruleset that it did not know of made of the paragraph.
fn prints(history: &History, filing: RulesetId, provision: &Provision) -> bool {
    let names = |name: &String| *name == provision.id || is_under(&provision.cite, name);
    let knew_of = |author: RulesetId| history.lineage(filing).any(|known| known == author);
    history.rulesets[filing].ruleset.reprints.iter().any(names)
        && knew_of(provision.worded_by)
        && provision.adjusted_by.is_none_or(knew_of)
}

pub(super) fn find(history: &History, version: VersionId, provision: &Provision) -> Provenance {
    let rules = &history.versions[version];
    let printings = rules
        .printings
        .get_or_init(|| Printings::of(history, version));
    let author = rules
        .find(&provision.id)
        .map(|own| own.adjusted_by.unwrap_or(own.worded_by));
    let written = *author
        .and_then(|id| printings.made.get(&id))
        .unwrap_or(&version);
    // Since it was written, only a filing that reprints something can have shown it.
    let since = printings.own.iter().copied().take_while(|id| *id > written);
    let mut lineage = since
        .chain(history.ancestry(written))
        .map(|id| &history.versions[id]);
    let last = lineage.find(|earlier| {
        let filing = &history.rulesets[earlier.filing];
        let is_seen = |then: &Provision| {
            then.is_work_of(earlier.filing) || prints(history, earlier.filing, then)
        };
        filing.ruleset.reconstructed.is_none() && earlier.find(&provision.id).is_some_and(is_seen)
    });

    let finds_it_in_place = |id: &RulesetId| {
        let before = history.versions[history.rulesets[*id].version].parent;
        let found = before.and_then(|before| history.versions[before].find(&provision.id));
        let is_same = |found: &Provision| {
            (found.worded_by, found.adjusted_by) == (provision.worded_by, provision.adjusted_by)
        };
        found.is_some_and(|found| is_same(found) && prints(history, *id, found))
    };
    let later = printings.others.iter().copied().find(finds_it_in_place);
    Provenance {
        last: last.map(|earlier| earlier.filing),
        later,
    }
}

impl Provenance {
    pub fn seen_on(self, history: &History) -> Option<Day> {
        history.rulesets[self.last?].dated()
    }

    /// The filing after `day` that shows the text still in place.
    pub fn confirmed_by(self, history: &History, day: Day) -> Option<&LoadedRuleset> {
        let later = &history.rulesets[self.last.and(self.later)?];
        (later.dated() > Some(day)).then_some(later)
    }

    /// The first day after it was last seen, in this version's filings or in a later one.
    pub fn unconfirmed_from(self, history: &History) -> Option<Day> {
        let later = self.later.and_then(|id| history.rulesets[id].dated());
        later.max(Some(Day(self.seen_on(history)?.0 + 1)))
    }

    pub fn is_unconfirmed(self, history: &History, day: Day) -> bool {
        matches!(self.unconfirmed_from(history), Some(from) if from <= day)
    }

    /// Completes "Rule 7(a) ...", without the full stop.
    pub fn in_words(self, history: &History, day: Option<Day>) -> String {
        let named = |filing: &LoadedRuleset| {
            format!("{}, of {}", filing.name, filing.start_in_words(Basis::Text))
        };
        let later = self.later.map(|id| &history.rulesets[id]);
        let Some(last) = self.last.map(|id| &history.rulesets[id]) else {
            let source = later.map_or("a later filing".to_owned(), named);
            return format!("is reconstructed from {source}, and when it began is unknown");
        };
        if last.dated().is_none() {
            return format!("is as the {} {} has it", last.undated_kind(), last.name);
        }

        let seen = later.map_or(named(last), |later| {
            format!("{}, as the text that it found in place", named(later))
        });
        match day.map(|day| (day, self.confirmed_by(history, day))) {
            Some((day, Some(later))) => {
                format!(
                    "was last seen before {day} in {}; {}, shows it still in place, which confirms it for that day",
                    named(last),
                    named(later)
                )
            }
            Some((day, None)) if self.is_unconfirmed(history, day) => format!(
                "was last seen in {seen}; no later filing in the model confirms it for {day}"
            ),
            _ => format!("was last seen in {seen}"),
        }
    }
}
