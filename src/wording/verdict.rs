//! The limits on a diff's verdict.

use super::{Subject, Terms, an_order, rules, where_};
use crate::analysis::{Beyond, Differences, Direction, Margin, Pair, VerdictNotice, Which};
use crate::fact::{Fact, FactSet};
use crate::history::{Assumption, Role, is_under};
use crate::limits::{CONTRACTS, PRICE_DOLLARS};
use crate::list::distinct;
use crate::notice::{Worded, Words};
use crate::ruleset::{Basis, KnownChange};
use crate::words::{capitalized, grouped, listed, listed_in_part, rule, spelled};

/// More would bury the point of a closing line.
const MOST_NAMED: usize = 3;

impl Worded<&Differences<'_>> for VerdictNotice<'_> {
    fn words(&self, diff: &Differences<'_>) -> Words {
        let history = diff.history;
        let terms = Terms::Plain(&history.schema);
        let exchange = |of| &history.exchange_of(diff.versions[of]).name;
        match self {
            Self::Readings {
                readings,
                decide_verdict,
            } => {
                let texts = readings
                    .iter()
                    .map(|(version, own)| version.filled(&own.text));
                let (brief, lead) = match decide_verdict {
                    true => ("this rests on our reading of the text", "The verdict rests"),
                    false => (
                        "some differences rest on our reading of the text",
                        "Some differences rest",
                    ),
                };
                let lead = format!("{lead} on our reading of unclear text.");
                let texts = distinct(texts).join(" ");
                Words {
                    detail: Some(format!("Our reading: {texts}")),
                    ..Words::new(brief, format!("{lead} {texts}"))
                }
            }
            Self::KnownChanges {
                of,
                changes,
                all,
                between,
                ..
            } => {
                let exchange = exchange(*of);
                let when = match (between, diff.days.both()) {
                    (Some(_), [None, None]) => "in between".to_owned(),
                    (Some(days), _) => format!("between {} and {}", days.before, days.after),
                    (None, _) => format!("that {exchange} had made by then"),
                };
                let names = Vec::from_iter(changes.iter().map(|change| change.name()));
                let full = match (between, &changes[..]) {
                    (Some(_), [only]) => format!(
                        "A known change of {exchange} ({}) is not modelled: {}.",
                        only.dateline(),
                        only.change.trim_end().trim_end_matches('.')
                    ),
                    _ => format!(
                        "Known changes of {exchange} that are not modelled: {}. The timeline says what is known of each.",
                        listed(&names, "and")
                    ),
                };
                let among = between.map(|_| among(all, diff)).unwrap_or_default();
                let count = spelled(all.len(), "known change");
                let are = if all.len() == 1 { "is" } else { "are" };
                Words::new(format!("{count} {when} {are} not modelled{among}"), full)
            }
            Self::PassingContradiction {
                cite,
                version,
                removed_by,
            } => {
                let [from, until] = [version, removed_by].map(|id| {
                    format!(
                        "{} ({})",
                        history.name_of(*id),
                        history.start_in_words(*id, Basis::Text)
                    )
                });
                sentence(format!(
                    "in between, {} contradicted itself from {from} until {until}",
                    rule(cite)
                ))
            }
            Self::OtherBasis { of, day, other } => {
                let [own, other] = [diff.versions[*of], *other].map(|id| history.name_of(id));
                let [text, system] = if diff.basis == Basis::Text {
                    [own, other]
                } else {
                    [other, own]
                };
                sentence(format!(
                    "on {day} the text of {} was that of {text}, but its system worked to {system}",
                    exchange(*of)
                ))
            }
            Self::NoTables(error) => Words::new(
                "the rules are too intricate for tables",
                format!("No tables are given: {}.", error.message()),
            ),
            Self::FactsNotCompared(facts) => {
                let names = Vec::from_iter(
                    history
                        .schema
                        .within(*facts)
                        .map(|fact| terms.fact(&fact.name)),
                );
                Words::new(
                    not_compared(*facts, diff),
                    format!(
                        "These facts are modelled for only one of the exchanges, and are held at their defaults: {}. An order that sets one otherwise may have different outcomes on the two.",
                        names.join(", ")
                    ),
                )
            }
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
                directions,
                changes_verdict,
            } => {
                let doubt = format!("it is not known whether {} applied", doubted.name);
                let day = diff.days[*of].map_or(String::new(), |day| format!(" on {day}"));
                let other = history.name_of(*other);
                let stood = history.name_of(diff.versions[*of]);
                let verdict = match directions {
                    None => String::new(),
                    Some(own) if *changes_verdict => {
                        let Pair { before, after } = diff.names();
                        match diff.is_across_exchanges() {
                            true => format!(
                                " Against {before}, {after} would then be {}.",
                                briefly(own)
                            ),
                            false => format!(" The verdict would then be: {}.", briefly(own)),
                        }
                    }
                    Some(_) => {
                        " The verdict would be the same, though the orders that differ might not."
                            .to_owned()
                    }
                };
                let detail = format!("{other} may have stood in place of {stood}.{verdict}");
                let full = format!("{doubt}{day}, so {detail}");
                let brief = match *changes_verdict || directions.is_none() {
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
                "{} is reconstructed from a later filing",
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

fn sentence(brief: String) -> Words {
    let full = capitalized(&brief) + ".";
    Words::new(brief, full)
}

/// What each exchange does with the facts that only its rules read, and how little of the other is modelled.
fn not_compared(facts: FactSet, diff: &Differences<'_>) -> String {
    let schema = &diff.history.schema;
    let names = diff.names();
    let told = |of: Which| {
        let version = diff.version(of);
        let own = facts & version.reads(schema);
        let exemptions = Vec::from_iter(version.provisions.iter().filter(|one| {
            matches!(one.role, Role::Exemption(_)) && one.when.node.reads().meets(own)
        }));
        let exempt = distinct(exemptions.iter().map(|one| {
            let subject = Subject::of(schema, &one.when.parts);
            format!(
                "{}{} under {}",
                subject.many(),
                where_(schema, &subject.rest),
                rule(&one.cite)
            )
        }));
        let is_untold = |fact: &&Fact| {
            !exemptions
                .iter()
                .any(|one| one.when.node.reads().meets(fact.mask))
        };
        let mut others = Vec::from_iter(schema.within(own).filter(is_untold));
        if others.iter().any(|fact| fact.default_from.is_none()) {
            others.retain(|fact| fact.default_from.is_none());
        }
        let titles = Vec::from_iter(
            others
                .iter()
                .map(|fact| Terms::Plain(schema).fact(&fact.name)),
        );
        let exempts = (!exempt.is_empty()).then(|| format!("exempts {}", listed(&exempt, "and")));
        let reads = (!titles.is_empty()).then(|| {
            format!(
                "has rules on {}",
                listed_in_part(&titles, MOST_NAMED, "other fact")
            )
        });
        let does = exempts
            .into_iter()
            .chain(reads)
            .reduce(|first, second| format!("{first}, and {second}"))?;
        let cites = diff
            .version(of.other())
            .provisions
            .iter()
            .map(|own| &own.cite);
        let only = cites
            .clone()
            .min_by_key(|cite| cite.len())
            .filter(|shortest| cites.clone().all(|cite| is_under(cite, shortest)));
        let only = only
            .map(|cite| format!(", which has only {},", rule(cite)))
            .unwrap_or_default();
        Some(format!(
            "{} {does}. Our model of {}{only} has nothing on that, so it is not compared",
            names[of],
            names[of.other()]
        ))
    };
    Vec::from_iter(Which::BOTH.into_iter().filter_map(told)).join(". ")
}

/// Names the known changes to a rule in which the versions differ, or else a few that have a file number.
fn among(all: &[&KnownChange], diff: &Differences<'_>) -> String {
    let is_changed = |rule: &&String| {
        diff.changed_clauses()
            .any(|clause| is_under(&clause.cite, rule))
    };
    let mut named = Vec::from_iter(
        all.iter()
            .filter(|own| own.rules.iter().any(|rule| is_changed(&rule)))
            .take(MOST_NAMED),
    );
    let amended = distinct(
        named
            .iter()
            .flat_map(|own| &own.rules)
            .filter(is_changed)
            .cloned(),
    );
    let amend = if named.len() == 1 { "amends" } else { "amend" };
    let which = match &amended[..] {
        [] => String::new(),
        [only] => format!(", which {amend} {}", rule(only)),
        _ => format!(", which {amend} the rules in question"),
    };
    if named.is_empty() && all.len() <= MOST_NAMED && !diff.changes.is_empty() {
        named.extend(all.iter().filter(|own| own.filing.is_some()));
    }
    let names = listed(&Vec::from_iter(named.iter().map(|own| own.name())), "and");
    match named.len() {
        0 => String::new(),
        count if count == all.len() => format!(": {names}{which}"),
        _ => format!(", among them {names}{which}"),
    }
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
    match &Vec::from_iter(directions.iter().map(word))[..] {
        [] => "equivalent".to_owned(),
        words => format!("{} for some orders", listed(words, "and")),
    }
}
