//! The question that a comparison answers, and the points of its short answer.

use crate::analysis::{Change, Contradiction, Direction, Pair, Range, Which};
use crate::render::view::diff_result::{self, Diff};
use crate::render::view::sentence::Subject;
use crate::wording::{are, under};

use crate::error::lowercase_first;
use crate::fact::{Fact, FactSet, Market, ValueSet};
use crate::history::Filing;
use crate::list::distinct;
use crate::notice::Worded;
use crate::render::view::phrases::rules;
use crate::render::view::{Comparison, sentence};
use crate::ruleset::Basis;
use crate::words::{capitalized, counted, listed};

/// More would not fit on the first page.
const CHANGES_SHOWN: usize = 4;
const LONGEST_SENTENCE: usize = 330;

impl Comparison<'_> {
    pub(super) fn subject(self) -> String {
        let [from, to] = self.names();
        match self.diff.shared_day() {
            Some(day) => format!("{from} and {to} on {day}"),
            None if self.is_one_amendment() => {
                format!("the changes made by {}", self.described(Which::After))
            }
            None if from == to => match self.diff.days.both() {
                [Some(first), Some(second)] => format!("the rules on {first} and on {second}"),
                _ => format!("{from} compared with itself"),
            },
            None => format!("{from} and {to} compared"),
        }
    }

    fn is_one_amendment(self) -> bool {
        self.diff.version(Which::After).parent == Some(self.diff.versions.before)
    }

    pub(super) fn question(self) -> String {
        let Self { diff, history, .. } = self;
        let Pair { before, after } = Pair::from_fn(|side| {
            let exchange = &history.exchange_of(diff.versions[side]).name;
            let name = history.name_of(diff.versions[side]);
            match diff.days[side] {
                Some(day) => format!("the rules of {exchange} on {day} ({name})"),
                None => format!("the rules of {exchange} as {name} has them"),
            }
        });
        let basis = match diff.basis {
            Basis::Text => "the rule text, as we model it",
            Basis::System => "what the exchange's system did, as far as the sources show",
        };
        let question = if self.is_one_amendment() && diff.days.iter().all(Option::is_none) {
            let [from, to] = self.names();
            let exchange = &history.exchange_of(diff.versions.after).name;
            let title = match &history.filing_of(diff.versions.after).ruleset.title {
                Some(title) => format!(" (in our words, “{}”)", title.trim()),
                None => String::new(),
            };
            format!(
                "Which {exchange} orders does {to}{title} treat differently from {from}, the rules before it?"
            )
        } else {
            format!("Which orders are treated differently by {before} and by {after}?")
        };
        format!("{question} The comparison follows {basis}.")
    }

    pub(super) fn points(self, result: &Diff) -> Vec<String> {
        let changes = &self.diff.changes;
        // Each direction must have its say.
        let directions = Vec::from_iter(changes.iter().map(|change| change.stated.direction()));
        let mut shown = Vec::from_iter(0..changes.len());
        shown.sort_by_key(|&index| directions[..index].contains(&directions[index]));
        let rest = shown.split_off(changes.len().min(CHANGES_SHOWN)).len();
        shown.sort_unstable();
        let point = |index: usize| self.point(index + 1, &changes[index], &result.changes[index]);
        let mut points = Vec::from_iter(shown.into_iter().map(point));
        if rest > 0 {
            let more = counted(rest, "more difference");
            points.push(format!("There {} {more}, set out below.", are(rest)));
        }
        points.extend(self.figures());
        let applied = self.diff.filings_applied();
        points.extend(applied.into_iter().map(|filing| self.timing(filing)));
        points
    }

    fn point(self, number: usize, change: &Change<'_>, told: &diff_result::Change) -> String {
        let [from, to] = Which::BOTH.map(|side| self.described(side));
        let direction = change.stated.direction();
        let subject = Subject::of(self.schema, &change.stated.when);
        let orders = match subject.has_alternatives {
            true => "some orders".to_owned(),
            false => format!("some {}s", subject.words),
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
        let stated = &told.stated;
        let cited = if direction != Direction::Settles && !stated.to_cites.is_empty() {
            format!(" ({})", rules(&stated.to_cites))
        } else if stated.from_cites.is_empty() {
            String::new()
        } else {
            format!(" ({} of {from})", rules(&stated.from_cites))
        };
        let shift = sentence::shift(self, change, &change.stated);
        let instance = format!("For example, {} {shift}.", stated.example_in(self.terms));
        let point = match self.place(change) {
            Some(place) => format!("{lead}{place}{cited}. {instance}"),
            None if told.sentence.len() <= LONGEST_SENTENCE => {
                format!("{lead}{cited}. {}", told.sentence)
            }
            None => {
                format!("{lead}{cited}. {instance} Difference {number} below has the conditions.")
            }
        };
        let lasted = change.contradiction.map(|found| self.lasted(found));
        point + &self.unusual_defaults(change).unwrap_or_default() + &lasted.unwrap_or_default()
    }

    /// The defaults that matter only to orders as unusual as the change's. A reader would not think of them.
    fn unusual_defaults(self, change: &Change<'_>) -> Option<String> {
        let schema = self.schema;
        let example = &change.stated.example;
        let programs = self.diff.programs();
        let read_with = |bits: ValueSet| -> FactSet {
            let is_read = |fact: &&Fact| {
                let mut rules = programs.iter().flat_map(|program| &program.rules);
                let others = bits.of(!fact.mask);
                rules.any(|rule| rule.node.given(others).reads().meets(fact.mask))
            };
            let facts = schema.within(change.defaults_in_words());
            facts.filter(is_read).map(|fact| fact.mask).collect()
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
        let schema = self.schema;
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

    fn described(self, side: Which) -> String {
        let name = self.diff.names()[side];
        let filing = self.history.filing_of(self.diff.versions[side]);
        match filing.dated() {
            None if !self.diff.is_across_exchanges() => {
                format!("the {} {name}", filing.undated_kind())
            }
            _ => name.to_owned(),
        }
    }

    /// ", where the national best offer is $0.48 or less".
    fn place(self, change: &Change<'_>) -> Option<String> {
        let schema = self.schema;
        let Market {
            bid, offer, price, ..
        } = Market::of(schema).filter(|_| change.shortened.is_none())?;
        // Any other condition would be lost.
        let mut rest = Subject::of(schema, &change.stated.when).rest;
        for quote in [bid, offer] {
            let told = quote.mask | price.mask;
            rest.retain(|condition| !told.includes(schema.widened(condition.node().reads())));
        }
        if !rest.is_empty() {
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

    fn lasted(self, found: Contradiction) -> String {
        let name = self.history.name_of(found.version);
        let Some(later) = found.removed_by else {
            return format!(
                " No later filing in the model is found to remove that contradiction in {name}."
            );
        };
        let dated = self.history.start_in_words(later, Basis::Text);
        let later = self.history.name_of(later);
        format!(" That contradiction in {name} stood until {later}, dated {dated}, removed it.")
    }

    /// The thresholds that both versions have, with other values.
    fn figures(self) -> Option<String> {
        let [from, to] = self.names();
        let under = under(self.diff);
        let figure = |name: &&str| {
            let [old, new] =
                Which::BOTH.map(|side| self.diff.version(side).figure(self.schema, name));
            let name = name.replace('_', " ");
            Some(format!(
                "the {name} is {} {under} {from} and {} {under} {to}",
                old?, new?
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
            return match filing.withdrawal() {
                Some(found) => found.words(()).full,
                None => format!("The draft {name} is not taken to be in force on any day."),
            };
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
                let (on, at_most) = match filing.may_have_been_live_earlier() {
                    true => ("by", "at most "),
                    false => ("on", ""),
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
