//! A diff's verdict in words, with every limit on it.

use super::Comparison;
use super::Terms;
use super::comparison::Limit;
use super::phrases::rules;
use crate::analysis::{Beyond, Diff, Direction, Margin};
use crate::fact::{Day, ValueSet};
use crate::history::RulesetNotice;
use crate::history::{Assumption, FilingId};
use crate::history::{Filing, Selection, VersionId};
use crate::limits::{CONTRACTS, PRICE_DOLLARS};
use crate::list::distinct;
use crate::notice::Worded;
use crate::ruleset::{Basis, KnownChange};
use crate::words::{capitalized, counted, grouped, listed};

fn are(count: usize) -> &'static str {
    if count == 1 { "is" } else { "are" }
}

impl<'a> Comparison<'a> {
    pub fn caveats(self) -> Vec<String> {
        distinct(self.limits.iter().map(|limit| limit.text.clone()))
    }

    pub fn headline(self) -> String {
        let briefs = distinct(
            self.limits
                .iter()
                .filter_map(|limit| limit.brief.as_deref()),
        );
        let but = if briefs.is_empty() {
            String::new()
        } else {
            format!("; but {}", briefs.join(", and "))
        };
        let directions = self.diff.directions();
        format!(
            "{} as modelled: {}{but}",
            lead(&directions),
            self.finding(&directions)
        )
    }

    fn finding(self, directions: &[Direction]) -> String {
        let [from, to] = [0, 1].map(|side| self.side_in_words(side));
        let is_across = self.is_across_exchanges();
        let on_the_day = self
            .shared_day()
            .map(|day| format!("on {day}, "))
            .unwrap_or_default();
        let part = |direction: &Direction| match direction {
            Direction::Stricter => "is stricter for some orders",
            Direction::Looser => "is looser for some orders",
            Direction::Obscures if is_across => {
                "is ambiguous for some orders where the other exchange is not"
            }
            Direction::Settles if is_across => {
                "is clear for some orders where the other exchange is ambiguous"
            }
            Direction::Obscures => "makes some orders ambiguous",
            Direction::Settles => "settles some orders that were ambiguous",
            Direction::LeavesOpen => "leaves some orders undetermined",
            Direction::Decides if is_across => {
                "decides some orders that the other exchange leaves undetermined"
            }
            Direction::Decides => "decides some orders that were undetermined",
            Direction::Reprices => "converts some orders at another price",
        };
        match (directions, self.sides.map(Selection::day)) {
            ([], [Some(first), Some(second)])
                if self.diff.versions[0] == self.diff.versions[1] && first != second =>
            {
                format!(
                    "one version, {}, stands on both {first} and {second}",
                    self.names()[0]
                )
            }
            ([], _) => format!(
                "{on_the_day}{from} and {to} give the same outcome to every order that is compared"
            ),
            _ => format!(
                "{on_the_day}against {from}, {to} {}",
                listed(&directions.iter().map(part).collect::<Vec<_>>(), "and")
            ),
        }
    }

    /// The one day on which two exchanges are compared.
    pub(super) fn shared_day(self) -> Option<Day> {
        let [first, second] = self.sides.map(Selection::day);
        first.filter(|_| first == second && self.is_across_exchanges())
    }

    fn side_in_words(self, side: usize) -> String {
        let name = self.names()[side];
        match self.sides[side].day() {
            _ if !self.is_across_exchanges() || self.shared_day().is_some() => name.to_owned(),
            Some(day) => format!("{name} on {day}"),
            None => format!(
                "{name} under {}",
                self.history.name_of(self.diff.versions[side])
            ),
        }
    }

    pub(super) fn find_limits(self) -> Vec<Limit> {
        let mut limits = Vec::new();
        limits.extend(self.unmodelled());
        limits.extend(self.facts_not_compared());
        limits.extend(self.assumed());
        limits.extend(self.assumed_of_sentences());
        limits.extend(self.open_go_live_dates());
        limits.extend(self.diff.beyond.iter().map(|found| self.beyond(found)));
        for (side, version) in self.diff.versions.into_iter().enumerate() {
            limits.extend(self.uncertain_dates(side));
            limits.extend(self.sightings(side));
            if self.history.versions[version].reconstructed {
                limits.push(Limit::minor(format!(
                    "{} is reconstructed from a later filing.",
                    self.history.name_of(version)
                )));
            }
            for found in self.history.notices_of(version) {
                let notice = found.notice(());
                match found {
                    RulesetNotice::Draft { .. } => {}
                    _ if notice.is_decisive() => {
                        limits.push(Limit::new(notice.brief().to_owned(), notice.text()))
                    }
                    _ => limits.push(Limit::minor(notice.text())),
                }
            }
        }
        limits
    }

    /// A version that no date picked is taken on the day that is nearest to the other.
    fn day_of(self, side: usize) -> Option<Day> {
        let history = self.history;
        let [own, other] = [side, 1 - side].map(|side| self.diff.versions[side]);
        let chain = history.chain(own);
        let next = history
            .chain(other)
            .into_iter()
            .find(|id| !chain.contains(id))
            .filter(|_| !self.is_across_exchanges());
        let superseded = || {
            history.filings[next?]
                .ruleset
                .effective
                .or(history.day_of(other))
        };
        self.sides[side]
            .day()
            .or_else(superseded)
            .or(history.day_of(own))
    }

    /// Of one exchange, those between the two days. Of two, those that each had made by its day.
    fn unmodelled(self) -> Vec<Limit> {
        let days = [0, 1].map(|side| self.day_of(side));
        let of =
            |side: usize, after: Option<Day>, until: Option<Day>| -> Vec<(&str, &KnownChange)> {
                let exchange = self.history.exchange_of(self.diff.versions[side]);
                let changes = exchange
                    .not_modelled
                    .iter()
                    .map(|(change, _)| (exchange.name.as_str(), change));
                changes
                    .filter(|(_, change)| after < Some(change.date) && Some(change.date) <= until)
                    .collect()
            };
        let (changes, when) = match days {
            _ if self.is_across_exchanges() => (
                [of(0, None, days[0]), of(1, None, days[1])].concat(),
                "made by then".to_owned(),
            ),
            [Some(first), Some(second)] => {
                let (first, last) = (first.min(second), first.max(second));
                (
                    of(0, Some(first), Some(last)),
                    format!("between {first} and {last}"),
                )
            }
            _ => return Vec::new(),
        };
        let brief = format!(
            "{} {when} {} not modelled",
            counted(changes.len(), "known change"),
            are(changes.len())
        );
        let limit = |(exchange, change): &(&str, &KnownChange)| {
            Limit::new(
                brief.clone(),
                format!(
                    "A known change of {exchange} ({}) is not modelled: {}.",
                    change.dateline(),
                    change.change.trim_end().trim_end_matches('.')
                ),
            )
        };
        if !self.is_across_exchanges() {
            return changes.iter().map(limit).collect();
        }
        let of_exchange = |changes: &[(&str, &KnownChange)]| {
            let names: Vec<String> = changes.iter().map(|(_, change)| change.name()).collect();
            let text = format!(
                "Known changes of {} that are not modelled: {}. The timeline says what is known of each.",
                changes[0].0,
                listed(&names, "and")
            );
            Limit::new(brief.clone(), text)
        };
        changes
            .chunk_by(|left, right| left.0 == right.0)
            .map(of_exchange)
            .collect()
    }

    pub fn not_compared(self) -> Vec<&'a str> {
        self.history
            .schema
            .within(self.diff.not_compared)
            .map(|fact| fact.name.as_str())
            .collect()
    }

    fn facts_not_compared(self) -> Option<Limit> {
        let held: Vec<String> = self
            .not_compared()
            .into_iter()
            .map(|name| self.terms.fact(name))
            .collect();
        let brief = format!(
            "{} {} not compared",
            counted(held.len(), "fact"),
            are(held.len())
        );
        let text = format!(
            "These facts are modelled for only one of the exchanges, and are held at their defaults: {}. An order that sets one otherwise may have different outcomes on the two.",
            held.join(", ")
        );
        (!held.is_empty()).then(|| Limit::new(brief, text))
    }

    fn assumption(self, assumption: &Assumption) -> String {
        match self.terms {
            Terms::Code => format!("`{}`", assumption.text),
            Terms::Plain(_) => format!("“{}”", self.printer().condition(&assumption.condition)),
        }
    }

    /// A built-in assumption is told only where it hides a difference.
    fn assumed(self) -> Option<Limit> {
        let hides = self
            .diff
            .beyond
            .iter()
            .any(|found| found.margin == Margin::AgainstAnAssumption);
        let told = self
            .diff
            .assumptions
            .iter()
            .filter(|assumption| hides || !assumption.is_built_in);
        let told: Vec<String> = told.map(|assumption| self.assumption(assumption)).collect();
        let assumed = listed(&told, "and");
        (!told.is_empty()).then(|| {
            Limit::new(
                format!("it assumes {assumed}"),
                format!("Only orders that meet {assumed} are compared."),
            )
        })
    }

    /// The assumptions on a fact with a default that some sentence names.
    fn assumed_of_sentences(self) -> Option<Limit> {
        let stated = self
            .diff
            .changes
            .iter()
            .flat_map(|change| &change.stated.when);
        let named = self.history.schema.having_defaults(
            stated
                .map(|condition| condition.node().reads())
                .collect::<ValueSet>(),
        );
        let bearing = self
            .diff
            .assumptions
            .iter()
            .filter(|assumption| assumption.node.reads().meets(named));
        let bearing: Vec<String> = bearing
            .map(|assumption| self.assumption(assumption))
            .collect();
        (!bearing.is_empty()).then(|| {
            Limit::minor(format!(
                "Only orders that meet {} are compared.",
                listed(&bearing, "and")
            ))
        })
    }

    /// A change that went live "at the latest" on some day may have been live on both.
    fn open_go_live_dates(self) -> Vec<Limit> {
        let is_dated =
            self.diff.basis == Basis::System && self.sides.iter().any(|side| side.day().is_some());
        let path = self
            .history
            .path(self.diff.versions)
            .into_iter()
            .flatten()
            .filter(|_| is_dated);
        let filings = path.map(|[_, after]| self.history.filing_of(after));
        let open = filings.filter(|filing| {
            filing
                .ruleset
                .live
                .as_ref()
                .is_some_and(|live| live.at_the_latest)
        });
        let limit = |filing: &Filing| {
            let text = format!(
                "{} went live {}; how much earlier is unknown.",
                filing.name,
                filing.live_in_words()?
            );
            Some(Limit::new(
                format!("{} may have been live on both days", filing.name),
                text,
            ))
        };
        open.filter_map(limit).collect()
    }

    fn beyond(self, found: &Beyond) -> Limit {
        let orders = match found.margin {
            Margin::BetweenCents => "at prices between whole cents".to_owned(),
            Margin::AboveTheLargest => format!(
                "above the largest amounts that are compared, ${} or {} contracts",
                grouped(PRICE_DOLLARS),
                grouped(CONTRACTS)
            ),
            Margin::AgainstAnAssumption => "among orders that break an assumption".to_owned(),
        };
        let Some((example, outcomes)) = &found.example else {
            return Limit::new(
                format!("it was not searched {orders}"),
                format!("The rules are too intricate to search for differences {orders}."),
            );
        };
        let example = self.terms.order(&example.given_pairs(&self.history.schema));
        let [from, to] = self.names();
        let [old, new] = outcomes.map(|outcome| outcome.participle());
        let under = self.preposition();
        let order = match self.terms {
            Terms::Code => format!("The order {example}"),
            Terms::Plain(_) => capitalized(&example),
        };
        Limit::new(
            format!("there is a difference {orders}, as for {example}"),
            format!(
                "{order} is {old} {under} {from} and {new} {under} {to}. This difference lies {orders}, so it is not among the changes that are listed."
            ),
        )
    }

    fn uncertain_dates(self, side: usize) -> Vec<Limit> {
        let history = self.history;
        let own = self.diff.directions();
        let limit = |&(doubted, other): &(FilingId, VersionId)| {
            let mut versions = self.diff.versions;
            let stood = std::mem::replace(&mut versions[side], other);
            let [doubted, stood, other] = [
                history.filings[doubted].name.as_str(),
                history.name_of(stood),
                history.name_of(other),
            ];
            let day = self.sides[side]
                .day()
                .map(|day| format!(" on {day}"))
                .unwrap_or_default();
            let text = format!(
                "It is not known whether {doubted} applied{day}, so {other} may have stood in place of {stood}."
            );
            let brief = format!(
                "it is not known whether {doubted} applied, which could change the verdict"
            );
            match Diff::directions_between(self.engine, versions, self.diff.basis) {
                Ok(directions) if directions == own => Limit::minor(format!(
                    "{text} The verdict would be the same, though the orders that differ might not."
                )),
                Ok(directions) => Limit::new(
                    brief,
                    format!(
                        "{text} The verdict would then be: {}.",
                        Self::briefly(&directions)
                    ),
                ),
                Err(_) => Limit::new(brief, text),
            }
        };
        self.sides[side]
            .in_force
            .other_sides
            .iter()
            .map(limit)
            .collect()
    }

    fn briefly(directions: &[Direction]) -> String {
        let word = |direction: &Direction| match direction {
            Direction::Stricter => "stricter",
            Direction::Looser => "looser",
            Direction::Obscures => "more ambiguous",
            Direction::Settles => "less ambiguous",
            Direction::LeavesOpen => "undetermined",
            Direction::Decides => "no longer undetermined",
            Direction::Reprices => "converted at another price",
        };
        let words: Vec<&str> = directions.iter().map(word).collect();
        if words.is_empty() {
            "equivalent".to_owned()
        } else {
            format!("{} for some orders", listed(&words, "and"))
        }
    }

    /// The paragraphs that differ, where no filing confirms them for the day that was asked.
    fn sightings(self, side: usize) -> Vec<Limit> {
        let history = self.history;
        let version = self.diff.versions[side];
        let Some(day) = self.sides[side].day() else {
            return Vec::new();
        };
        let clauses = self
            .diff
            .changes
            .iter()
            .flat_map(|change| &change.clauses[side]);
        let seen: Vec<_> = clauses
            .map(|clause| (history.sighting(version, clause), &clause.cite))
            .collect();
        let unconfirmed = seen
            .iter()
            .map(|(sighting, _)| *sighting)
            .filter(|sighting| sighting.is_unconfirmed(history, day));
        let limit = |sighting| {
            let mut cites = distinct(
                seen.iter()
                    .filter(|(own, _)| *own == sighting)
                    .map(|(_, cite)| (*cite).clone()),
            );
            cites.sort_by(|left, right| crate::history::cite_order(left, right));
            let exchange = &history.exchange_of(version).name;
            Limit::minor(format!(
                "The text of {exchange} {} {}.",
                rules(&cites),
                sighting.in_words(history, Some(day))
            ))
        };
        distinct(unconfirmed).into_iter().map(limit).collect()
    }
}

fn lead(directions: &[Direction]) -> &'static str {
    match [Direction::Stricter, Direction::Looser].map(|direction| directions.contains(&direction))
    {
        [true, true] => "Mixed",
        [true, false] => "Stricter",
        [false, true] => "Looser",
        _ if directions.is_empty() => "Equivalent",
        _ => "Different",
    }
}
