//! The limits on a diff's verdict.

use super::{Terms, rules};
use crate::analysis::{Beyond, Differences, Direction, Margin, Pair, VerdictNotice};
use crate::history::Assumption;
use crate::limits::{CONTRACTS, PRICE_DOLLARS};
use crate::list::distinct;
use crate::notice::{Worded, Words};
use crate::words::{capitalized, counted, grouped, listed};

impl Worded<(&Differences<'_>, Terms<'_>)> for VerdictNotice<'_> {
    fn words(&self, (diff, terms): (&Differences<'_>, Terms<'_>)) -> Words {
        let history = diff.history;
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
                    true => ("it rests on a reading", "The verdict rests"),
                    false => ("some of it rests on a reading", "Some differences rest"),
                };
                let texts = distinct(texts).join(" ");
                Words::new(
                    brief,
                    format!("{lead} on our reading of unclear text. {texts}"),
                )
            }
            Self::KnownChanges {
                of,
                changes,
                total,
                between,
                ..
            } => {
                let exchange = exchange(*of);
                let when = between.map_or("made by then".to_owned(), |days| {
                    format!("between {} and {}", days.before, days.after)
                });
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
                let count = counted(total, "known change");
                Words::new(format!("{count} {when} {} not modelled", are(*total)), full)
            }
            Self::FactsNotCompared(facts) => {
                let facts = history.schema.within(*facts);
                let names = Vec::from_iter(facts.map(|fact| terms.fact(&fact.name)));
                let count = counted(names.len(), "fact");
                Words::new(
                    format!("{count} {} not compared", are(names.len())),
                    format!(
                        "These facts are modelled for only one of the exchanges, and are held at their defaults: {}. An order that sets one otherwise may have different outcomes on the two.",
                        names.join(", ")
                    ),
                )
            }
            Self::Assumed(assumptions) | Self::AssumedInChanges(assumptions) => {
                let printer = terms.printer(&history.schema);
                let quoted = |own: &&Assumption| match terms {
                    Terms::Code => format!("`{}`", own.text),
                    Terms::Plain(_) => format!("“{}”", printer.condition(&own.condition)),
                };
                let assumed = listed(&Vec::from_iter(assumptions.iter().map(quoted)), "and");
                Words::new(
                    format!("it assumes {assumed}"),
                    format!("Only orders that meet {assumed} are compared."),
                )
            }
            Self::MayHaveBeenLive(filing) => {
                let name = &filing.name;
                let when = filing.live_in_words().unwrap_or_default();
                Words::new(
                    format!("{name} may have been live on both days"),
                    format!("{name} went live {when}; how much earlier is unknown."),
                )
            }
            Self::Beyond(found) => beyond(found, diff, terms),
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
                        format!(" The verdict would then be: {}.", briefly(own))
                    }
                    Some(_) => {
                        " The verdict would be the same, though the orders that differ might not."
                            .to_owned()
                    }
                };
                let full = format!(
                    "{doubt}{day}, so {other} may have stood in place of {stood}.{verdict}"
                );
                let brief = match self.limits_verdict() {
                    true => doubt + ", which could change the verdict",
                    false => doubt,
                };
                Words::new(brief, capitalized(&full))
            }
            Self::Unconfirmed {
                of,
                cites,
                sighting,
            } => {
                let text = format!("text of {} {}", exchange(*of), rules(cites));
                let seen = sighting.in_words(history, diff.days[*of]);
                Words::new(
                    format!("the {text} is not confirmed for that day"),
                    format!("The {text} {seen}."),
                )
            }
            Self::Reconstructed(version) => {
                let brief = format!("{} is reconstructed", history.name_of(*version));
                Words::new(&brief, format!("{brief} from a later filing."))
            }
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

pub fn are(count: usize) -> &'static str {
    if count == 1 { "is" } else { "are" }
}

/// What comes before one of a diff's `names`: "on EXCHANGE", "under FILING".
pub fn under(diff: &Differences<'_>) -> &'static str {
    match diff.is_across_exchanges() {
        true => "on",
        false => "under",
    }
}

fn beyond(found: &Beyond, diff: &Differences<'_>, terms: Terms<'_>) -> Words {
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
    let example = terms.order(&example.given_pairs(&diff.history.schema));
    let under = under(diff);
    let names = diff.names();
    let Pair { before, after } =
        Pair::from_fn(|of| format!("{} {under} {}", outcomes[of].participle(), names[of]));
    let order = match terms {
        Terms::Code => format!("The order {example}"),
        Terms::Plain(_) => capitalized(&example),
    };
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
