//! The limits on a diff's verdict.

use super::causes::{in_other_ways, instead, quotes};
use super::unshared::not_compared;
use super::{Subject, Terms, an_order, rules};
use crate::analysis::{Beyond, Differences, Margin, Pair, VerdictNotice, Which};
use crate::fact::Day;
use crate::history::{Assumption, Note, Version, is_under};
use crate::limits::{CONTRACTS, PRICE_DOLLARS};
use crate::list::distinct;
use crate::notice::{Worded, Words};
use crate::ruleset::{Basis, KnownChange};
use crate::words::{capitalized, grouped, listed, rule, spelled};

/// More would bury the point of a closing line.
const MOST_NAMED: usize = 3;

impl Worded<&Differences<'_>> for VerdictNotice<'_> {
    fn words(&self, diff: &Differences<'_>) -> Words {
        let history = diff.history;
        let terms = Terms::Plain(&history.schema);
        let exchange = |of| &history.exchange_of(diff.versions[of]).name;
        match self {
            Self::Readings { readings, .. } => of_readings(diff, readings),
            Self::KnownChanges {
                of,
                changes,
                all,
                between,
                ..
            } => Words::new(
                known_in_brief(diff, exchange(*of), all, *between),
                known_in_full(exchange(*of), changes, between.is_some()),
            ),
            Self::KnownChangeOfTheseOrders { of, change } => sentence(format!(
                "an unmodelled {} change ({}) bears on these orders: {}",
                exchange(*of),
                change.dateline(),
                described(change)
            )),
            Self::PassingContradiction {
                cite,
                version,
                removed_by,
            } => {
                let [from, until] = [version, removed_by].map(|id| {
                    let start = history.start_in_words(*id, Basis::Text);
                    format!("{} ({start})", history.name_of(*id))
                });
                let cite = rule(cite);
                sentence(format!(
                    "in between, {cite} contradicted itself from {from} until {until}"
                ))
            }
            Self::SharedContradiction { clauses, quote } => {
                let schema = &history.schema;
                let orders = Subject::of(schema, &clauses.before.when.parts).many();
                let at = quote.map(|own| quotes(schema, own)).unwrap_or_default();
                let cites = match clauses.map(|own| rule(&own.cite)) {
                    Pair { before, after } if before == after => before,
                    Pair { before, after } => format!(
                        "{} {before}; {} {after}",
                        exchange(Which::Before),
                        exchange(Which::After)
                    ),
                };
                sentence(format!(
                    "both texts contradict themselves for some {orders}{at} ({cites})"
                ))
            }
            Self::OtherBasis {
                found,
                changes_verdict,
            } => other_basis(diff, found.as_deref(), *changes_verdict),
            Self::NoTables(error) => Words::new(
                "the rules are too intricate for tables",
                format!("No tables are given: {}.", error.message()),
            ),
            Self::FactsNotCompared(facts) => not_compared(history, &diff.versions.both(), *facts),
            Self::Assumed(assumptions) | Self::AssumedInChanges(assumptions) => {
                let printer = terms.printer(&history.schema);
                let worded = |own: &&Assumption| printer.condition(&own.condition);
                let assumed = listed(&Vec::from_iter(assumptions.iter().map(worded)), "and");
                sentence(format!("orders are compared only where {assumed}"))
            }
            Self::MayHaveBeenLive(filing) => {
                let name = &filing.name;
                let when = filing.live_in_words().unwrap_or_default();
                Words::new(
                    format!("{name} may have been live on both days"),
                    format!("{name} went live {when}; how much earlier is unknown."),
                )
            }
            Self::Beyond(found) => beyond(found, diff),
            Self::UncertainDate {
                of,
                doubted,
                other,
                found,
                changes_verdict,
            } => {
                let day = diff.days[*of].map_or(String::new(), |day| format!(" on {day}"));
                let doubt = format!("it is not known whether {} applied{day}", doubted.name);
                let other = history.name_of(*other);
                let stood = history.name_of(diff.versions[*of]);
                let verdict = match found {
                    None => String::new(),
                    Some(own) if *changes_verdict => {
                        format!(" If so, {}.", instead(diff, own, true))
                    }
                    Some(_) => {
                        " The verdict would be the same, though the orders that differ might not."
                            .to_owned()
                    }
                };
                let detail = format!("{other} may have applied in place of {stood}.{verdict}");
                let full = format!("{doubt}, so {detail}");
                let brief = match *changes_verdict || found.is_none() {
                    true => doubt + ", which could change the verdict",
                    false => doubt,
                };
                Words {
                    detail: Some(detail),
                    ..Words::new(brief, capitalized(&full))
                }
            }
            Self::Unconfirmed {
                of,
                cites,
                provenance,
            } => {
                let text = format!("text of {} {}", exchange(*of), rules(cites));
                let seen = provenance.in_words(history, diff.days[*of]);
                Words::new(
                    format!("the {text} is not confirmed for that day"),
                    format!("The {text} {seen}."),
                )
            }
            Self::Reconstructed(version) => sentence(format!(
                "{} is our reconstruction, not a filed text",
                history.name_of(*version)
            )),
            Self::Ruleset(notice) => notice.words(()),
            Self::Defaults => Words::new(
                "other facts are at their defaults",
                "A difference may also reach orders whose other facts are not at their defaults.",
            ),
            Self::Scope => Words::new(
                "only the modelled clauses are compared, in whole cents",
                "Only the modelled clauses are compared, over orders in whole cents. The exchange's other rules may also bear on an order.",
            ),
        }
    }
}

fn of_readings(diff: &Differences<'_>, readings: &[(&Version, &Note)]) -> Words {
    let mut texts = Vec::new();
    let mut cites = Vec::new();
    for (version, reading) in readings {
        texts.push(version.filled(&reading.text));
        let clauses = reading.clauses.iter().filter_map(|id| version.find(id));
        cites.extend(clauses.map(|own| own.cite.clone()));
    }
    let cites = distinct(cites);
    let after = diff.version(Which::After);
    let are_former = !diff.filings_applied().is_empty()
        && readings.iter().all(|(own, _)| !std::ptr::eq(*own, after));
    let text = match cites.len() {
        _ if diff.is_across_exchanges() => "unclear text".to_owned(),
        1..=MOST_NAMED if are_former => format!("the former {}", rules(&cites)),
        1..=MOST_NAMED => rules(&cites),
        _ => "unclear text".to_owned(),
    };
    let is_whole = diff.changes.iter().all(|own| !own.readings.is_empty());
    let part = if is_whole { "" } else { "part of " };
    let brief = format!("{part}the verdict depends on our reading of {text}");
    let texts = distinct(texts).join(" ");
    Words {
        detail: Some(format!("Our reading: {texts}")),
        ..Words::new(&brief, format!("{}. {texts}", capitalized(&brief)))
    }
}

fn known_in_brief(
    diff: &Differences<'_>,
    exchange: &str,
    all: &[&KnownChange],
    between: Option<Pair<Day>>,
) -> String {
    let when = match (between, diff.days.both()) {
        (Some(_), [None, None]) => "between the two versions".to_owned(),
        (Some(days), _) => format!("between {} and {}", days.before, days.after),
        (None, _) => format!("at {exchange} by then"),
    };
    let count = spelled(all.len(), "known change");
    let are = if all.len() == 1 { "is" } else { "are" };
    let lead = format!("{count} {when} {are} not modelled");
    let Some((named, names, which)) = among(all, diff) else {
        return lead;
    };
    match all {
        [only] if between.is_some() && only.filing.is_some() => {
            format!("a separate filing, {names}{which}, is not modelled")
        }
        [only] if between.is_some() && !only.rules.is_empty() => {
            let cites = rules(&only.rules);
            format!("a separate amendment of {cites} is not modelled")
        }
        [only] if only.filing.is_none() && only.rules.is_empty() => {
            format!("{lead} ({}): {}", only.dateline(), described(only))
        }
        _ if named == all.len() => format!("{lead}: {names}{which}"),
        _ => format!("{lead}, among them {names}{which}"),
    }
}

fn known_in_full(exchange: &str, changes: &[&KnownChange], is_between: bool) -> String {
    if is_between && let [only] = changes {
        let (date, change) = (only.dateline(), described(only));
        return format!("A known change of {exchange} ({date}) is not modelled: {change}.");
    }
    let names = Vec::from_iter(changes.iter().map(|change| change.name()));
    let names = listed(&names, "and");
    format!(
        "Known changes of {exchange} that are not modelled: {names}. The timeline says what is known of each."
    )
}

fn other_basis(
    diff: &Differences<'_>,
    found: Option<&Differences<'_>>,
    changes_verdict: bool,
) -> Words {
    let history = diff.history;
    let by = match (diff.basis, diff.is_across_exchanges()) {
        (Basis::System, _) => "by the rule text",
        (Basis::Text, true) => "by what their systems did",
        (Basis::Text, false) => "by what the system did",
    };
    let Some(found) = found else {
        return sentence(format!("{by}, the answer may be another"));
    };
    let mut gaps = String::new();
    let is_other = |of: &Which| found.versions[*of] != diff.versions[*of];
    for of in Which::BOTH.into_iter().filter(is_other) {
        let [own, other] = [diff, found].map(|own| history.name_of(own.versions[of]));
        let (text, system) = match diff.basis {
            Basis::Text => (own, other),
            Basis::System => (other, own),
        };
        let exchange = &history.exchange_of(diff.versions[of]).name;
        let day = diff.days[of].map_or(String::new(), |day| format!("on {day} "));
        gaps += &capitalized(&format!(
            "{day}{exchange}'s text was that of {text}, but its system followed {system}. "
        ));
    }
    let (brief, finding) = match changes_verdict {
        true => (in_other_ways(diff, found), instead(diff, found, false)),
        false => (
            format!("{by}, the verdict is the same, though the orders that differ may not be"),
            "the verdict is the same".to_owned(),
        ),
    };
    Words::new(brief, format!("{gaps}{}, {finding}.", capitalized(by)))
}

fn described(known: &KnownChange) -> &str {
    known.change.trim_end().trim_end_matches('.')
}

fn sentence(brief: String) -> Words {
    let full = capitalized(&brief) + ".";
    Words::new(brief, full)
}

/// The known changes to a rule in which the versions differ, or else all of a few: how many, their names, and what they amend.
fn among(all: &[&KnownChange], diff: &Differences<'_>) -> Option<(usize, String, String)> {
    let is_changed = |rule: &&String| {
        diff.changed_clauses()
            .any(|clause| is_under(&clause.cite, rule))
    };
    let amends_one = |own: &&&KnownChange| own.rules.iter().any(|rule| is_changed(&rule));
    let mut named = Vec::from_iter(all.iter().filter(amends_one).take(MOST_NAMED));
    let amended = named.iter().flat_map(|own| &own.rules);
    let amended = distinct(amended.filter(is_changed).cloned());
    let amend = if named.len() == 1 { "amends" } else { "amend" };
    let which = match &amended[..] {
        [] => String::new(),
        [only] => format!(", which {amend} {}", rule(only)),
        _ => format!(", which {amend} the rules in question"),
    };
    if named.is_empty() && all.len() <= MOST_NAMED && !diff.changes.is_empty() {
        named.extend(all);
    }
    let name = |own: &&&KnownChange| match (&own.filing, &own.rules[..]) {
        (None, [_, ..]) if amended.is_empty() => format!("an amendment of {}", rules(&own.rules)),
        _ => own.name(),
    };
    let names = listed(&Vec::from_iter(named.iter().map(name)), "and");
    (!named.is_empty()).then_some((named.len(), names, which))
}

/// What comes before one of a diff's `names`: "on EXCHANGE", "under FILING".
pub fn under(diff: &Differences<'_>) -> &'static str {
    match diff.is_across_exchanges() {
        true => "on",
        false => "under",
    }
}

fn beyond(found: &Beyond, diff: &Differences<'_>) -> Words {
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
        return Words::new(
            format!("it was not searched {orders}"),
            format!("The rules are too intricate to search for differences {orders}."),
        );
    };
    let example = an_order(&diff.history.schema, example);
    let under = under(diff);
    let names = diff.names();
    let Pair { before, after } =
        Pair::from_fn(|of| format!("{} {under} {}", outcomes[of].participle(), names[of]));
    let order = capitalized(&example);
    Words::new(
        format!("there is a difference {orders}, as for {example}"),
        format!(
            "{order} is {before} and {after}. This difference lies {orders}, so it is not among the changes that are listed."
        ),
    )
}
