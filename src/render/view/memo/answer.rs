//! The question that a comparison answers, and the points of its short answer.

use crate::analysis::{Change, Direction, Range, first_to_settle};
use crate::condition::Condition;
use crate::error::lowercase_first;
use crate::fact::{Fact, FactSet, Market, ValueSet};
use crate::history::{Filing, Selection, VersionId};
use crate::list::distinct;
use crate::notice::Worded;
use crate::render::view::phrases::{cites, rules};
use crate::render::view::{Comparison, sentence};
use crate::ruleset::{Basis, Outcome};
use crate::words::{capitalized, counted, listed};

/// More would not fit on the first page.
const CHANGES_SHOWN: usize = 4;
const LONGEST_SENTENCE: usize = 330;

impl Comparison<'_> {
    pub(super) fn subject(self) -> String {
        let [from, to] = self.names();
        match self.shared_day() {
            Some(day) => format!("{from} and {to} on {day}"),
            None if self.is_one_amendment() => format!("the changes made by {}", self.described(1)),
            None if from == to => match self.sides.map(Selection::day) {
                [Some(first), Some(second)] => format!("the rules on {first} and on {second}"),
                _ => format!("{from} compared with itself"),
            },
            None => format!("{from} and {to} compared"),
        }
    }

    fn is_one_amendment(self) -> bool {
        self.history.versions[self.diff.versions[1]].parent == Some(self.diff.versions[0])
    }

    pub(super) fn question(self) -> String {
        let side = |side: usize| {
            let version = self.diff.versions[side];
            let exchange = &self.history.exchange_of(self.diff.versions[side]).name;
            let name = self.history.name_of(version);
            match self.sides[side].day() {
                Some(day) => format!("the rules of {exchange} on {day} ({name})"),
                None => format!("the rules of {exchange} as {name} has them"),
            }
        };
        let basis = match self.diff.basis {
            Basis::Text => "the rule text, as we model it",
            Basis::System => "what the exchange's system did, as far as the sources show",
        };
        let [from, to] = self.names();
        let question = match self.is_one_amendment()
            && self.sides.iter().all(|side| side.day().is_none())
        {
            true => {
                let filing = self.history.filing_of(self.diff.versions[1]);
                let title = filing
                    .ruleset
                    .title
                    .as_ref()
                    .map(|title| format!(" (in our words, “{}”)", title.trim()));
                let exchange = &self.history.exchanges[filing.exchange].name;
                format!(
                    "Which {exchange} orders does {to}{} treat differently from {from}, the rules before it?",
                    title.unwrap_or_default()
                )
            }
            false => format!(
                "Which orders are treated differently by {} and by {}?",
                side(0),
                side(1)
            ),
        };
        format!("{question} The comparison follows {basis}.")
    }

    pub(super) fn points(self) -> Vec<String> {
        let changes = &self.diff.changes;
        // Each direction must have its say.
        let is_repeated = |index: &usize| {
            changes[..*index]
                .iter()
                .any(|earlier| earlier.stated.direction() == changes[*index].stated.direction())
        };
        let mut shown = Vec::from_iter(0..changes.len());
        shown.sort_by_key(is_repeated);
        let rest = shown.split_off(changes.len().min(CHANGES_SHOWN));
        shown.sort_unstable();
        let mut points: Vec<String> = shown
            .into_iter()
            .map(|index| self.point(index + 1, &changes[index]))
            .collect();
        if !rest.is_empty() {
            points.push(format!(
                "There {} {}, set out below.",
                if rest.len() == 1 { "is" } else { "are" },
                counted(rest.len(), "more difference")
            ));
        }
        points.extend(self.figures());
        points.extend(
            self.filings_applied()
                .into_iter()
                .map(|filing| self.timing(filing)),
        );
        points
    }

    fn point(self, number: usize, change: &Change<'_>) -> String {
        let [from, to] = [0, 1].map(|side| self.described(side));
        let direction = change.stated.direction();
        let orders = match sentence::subject_and_rest(self.printer(), &change.stated.when).0 {
            subject if subject.contains(" or ") => "some orders".to_owned(),
            subject => format!("some {subject}s"),
        };
        let lead = match direction {
            Direction::Stricter => format!("Against {from}, {to} is stricter for {orders}"),
            Direction::Looser => format!("Against {from}, {to} is looser for {orders}"),
            Direction::Obscures => format!("The text of {to} contradicts itself for {orders}"),
            Direction::Settles => {
                format!("Unlike that of {to}, the text of {from} contradicts itself for {orders}")
            }
            Direction::LeavesOpen => format!("Unlike {from}, {to} leaves {orders} undetermined"),
            Direction::Decides => format!("Unlike {from}, {to} decides {orders}"),
            Direction::Reprices => {
                format!("Against {from}, {to} converts {orders} at another price")
            }
        };
        let side = usize::from(direction != Direction::Settles && !change.clauses[1].is_empty());
        let cited = match cites(&change.clauses[side]) {
            cites if cites.is_empty() => String::new(),
            cites if side == 1 => format!(" ({})", rules(&cites)),
            cites => format!(" ({} of {from})", rules(&cites)),
        };
        let ambiguous = change
            .stated
            .outcomes
            .iter()
            .position(|outcome| *outcome == Outcome::Ambiguous);
        let lasted = ambiguous.filter(|side| *side == 1 || self.is_across_exchanges());
        let lasted = lasted.and_then(|side| self.lasted(self.diff.versions[side], change));
        let example = self
            .terms
            .order(&change.stated.example.given_pairs(&self.history.schema));
        let instance = format!(
            "For example, {example} {}.",
            self.shift(change, &change.stated)
        );
        let point = match (self.place(change), self.sentence(change)) {
            (Some(place), _) => format!("{lead}{place}{cited}. {instance}"),
            (None, sentence) if sentence.len() <= LONGEST_SENTENCE => {
                format!("{lead}{cited}. {sentence}")
            }
            (None, _) => {
                format!("{lead}{cited}. {instance} Difference {number} below has the conditions.")
            }
        };
        point + &self.suppositions(change).unwrap_or_default() + &lasted.unwrap_or_default()
    }

    /// The defaults that matter only to orders as unusual as the change's. A reader would not think of them.
    fn suppositions(self, change: &Change<'_>) -> Option<String> {
        let schema = &self.history.schema;
        let example = &change.stated.example;
        let programs = self
            .diff
            .versions
            .map(|version| self.engine.program(version, self.diff.basis));
        let read_with = |bits: ValueSet| -> FactSet {
            let rules = programs.iter().flat_map(|program| &program.rules);
            let reads = |fact: &Fact| {
                rules.clone().any(|rule| {
                    rule.node
                        .given(bits.of(!fact.mask))
                        .reads()
                        .meets(fact.mask)
                })
            };
            schema
                .within(change.defaults_in_words())
                .filter(|fact| reads(fact))
                .map(|fact| fact.mask)
                .collect()
        };
        let unusual = read_with(example.bits | schema.default_words.of(!example.given))
            & !read_with(schema.default_words);
        Some(format!(
            " Among the defaults that this assumes are these: {}.",
            lowercase_first(&self.default_values(unusual)?)
        ))
    }

    /// "Trading phase: open; size limit: off".
    pub(super) fn default_values(self, facts: FactSet) -> Option<String> {
        let schema = &self.history.schema;
        let default = |fact: &Fact| {
            let value = match fact.default_from {
                Some(source) => schema.facts[source].label().to_owned(),
                None => self.terms.value(&fact.name, &fact.text(fact.default?)),
            };
            Some(format!("{}: {value}", self.terms.fact(&fact.name)))
        };
        let defaults: Vec<String> = schema.within(facts).filter_map(default).collect();
        (!defaults.is_empty()).then(|| capitalized(&defaults.join("; ")))
    }

    fn described(self, side: usize) -> String {
        let name = self.names()[side];
        let filing = self.history.filing_of(self.diff.versions[side]);
        match filing.dated() {
            None if !self.is_across_exchanges() => format!("the {} {name}", filing.undated_kind()),
            _ => name.to_owned(),
        }
    }

    /// ", where the national best offer is $0.48 or less".
    fn place(self, change: &Change<'_>) -> Option<String> {
        let schema = &self.history.schema;
        let Market {
            bid, offer, price, ..
        } = Market::of(schema).filter(|_| change.shortened.is_none())?;
        // Any other condition would be lost.
        let is_told = |condition: &Condition| {
            let reads = schema.widened(condition.node().reads());
            let has_subject = || {
                sentence::subject_and_rest(self.printer(), std::slice::from_ref(condition))
                    .1
                    .is_empty()
            };
            [bid, offer]
                .iter()
                .any(|quote| (quote.mask | price.mask).includes(reads))
                || has_subject()
        };
        if !change.stated.when.iter().all(is_told) {
            return None;
        }
        let bound = |range: &Range| {
            let fact = [bid, offer]
                .into_iter()
                .find(|fact| fact.id == range.fact)?;
            let least = self.terms.amount(fact, range.least);
            let is_lowest = fact.in_units(range.least) <= 1;
            let span = match range.most.map(|most| self.terms.amount(fact, most)) {
                Some(most) if most == least => format!("exactly {most}"),
                Some(most) if is_lowest => format!("{most} or less"),
                Some(most) => format!("from {least} to {most}"),
                None if is_lowest => return None,
                None => format!("{least} or more"),
            };
            Some(format!("{} is {span}", fact.label()))
        };
        let bounds: Vec<String> = change.ranges.iter().filter_map(bound).collect();
        (!bounds.is_empty()).then(|| format!(", where {}", listed(&bounds, "and")))
    }

    fn lasted(self, version: VersionId, change: &Change<'_>) -> Option<String> {
        self.history.filing_of(version).dated()?;
        let Some(later) = first_to_settle(self.engine, version, &change.stated.when) else {
            return Some(format!(
                " No later filing in the model is found to remove that contradiction in {}.",
                self.history.name_of(version)
            ));
        };
        let dated = self.history.start_in_words(later, Basis::Text);
        Some(format!(
            " That contradiction in {} stood until {}, dated {dated}, removed it.",
            self.history.name_of(version),
            self.history.name_of(later)
        ))
    }

    /// The thresholds that both versions have, with other values.
    fn figures(self) -> Option<String> {
        let [from, to] = self.names();
        let under = self.preposition();
        let figure = |name: &&str| {
            let [old, new] = self.diff.versions.map(|id| {
                let version = &self.history.versions[id];
                let is_used = version.used_thresholds().any(|(used, _)| used == *name);
                version
                    .figure(&self.history.schema, name)
                    .filter(|_| is_used)
            });
            Some(format!(
                "the {} is {} {under} {from} and {} {under} {to}",
                name.replace('_', " "),
                old?,
                new?
            ))
        };
        let figures = distinct(self.thresholds().keys().filter_map(figure));
        (1..=CHANGES_SHOWN)
            .contains(&figures.len())
            .then(|| format!("In our model's terms, {}.", listed(&figures, "and")))
    }

    /// When the text took effect, and when the system followed.
    fn timing(self, filing: &Filing) -> String {
        let name = &filing.name;
        let Some(day) = filing.dated() else {
            return filing
                .withdrawal()
                .map(|found| found.notice(()).text())
                .unwrap_or(format!(
                    "The draft {name} is not taken to be in force on any day."
                ));
        };
        let dated = match filing.doubt(Basis::Text) {
            Some(days) if filing.is_estimated() => format!(
                "The date of {name} is an estimate: it took effect between {} and {}.",
                days.start, days.end
            ),
            Some(days) => format!(
                "{name} is dated {day}, and may not have been operative until {}.",
                days.end
            ),
            None => format!("{name} took effect on {day}."),
        };
        let exchange = &self.history.exchanges[filing.exchange].name;
        let live = filing.ruleset.live.as_ref();
        let system = match (filing.live_date(), live.and_then(|live| live.note.as_ref())) {
            (Some(live_day), _) => {
                let is_bound = live.is_some_and(|live| live.at_the_latest);
                let (on, at_most) = if is_bound {
                    ("by", "at most ")
                } else {
                    ("on", "")
                };
                let lag = match live_day.0 - day.0 {
                    days @ 1.. if !filing.is_estimated() => format!(
                        ", {at_most}{} after the filing's date",
                        counted(days, "day")
                    ),
                    _ => String::new(),
                };
                let verb = if live_day < day {
                    "already worked that way"
                } else {
                    "followed"
                };
                format!(
                    "On the evidence under “Dates” below, the system of {exchange} {verb} {on} {live_day}{lag}."
                )
            }
            (None, Some(note)) => note.trim().to_owned(),
            (None, None) => format!("When the system of {exchange} followed is not known."),
        };
        let pilot = filing
            .ruleset
            .expires
            .map(|last| format!(" It is a pilot whose last day is {last}."));
        format!("{dated}{} {system}", pilot.unwrap_or_default())
    }
}
