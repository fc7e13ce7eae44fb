//! Notices about one decision.

use super::{Terms, rules};
use crate::evaluate::{About, DecisionNotice, OtherOutcome, PriceDoubt};
use crate::fact::{ClockRule, Day, Fact, Schema, Value};
use crate::history::{History, VersionId};
use crate::notice::{Worded, Words};
use crate::ruleset::{Basis, Outcome};
use crate::words::{capitalized, counted, dollars, listed, rule};

impl Worded<About<'_>> for DecisionNotice {
    fn words(&self, about: About<'_>) -> Words {
        let (history, this, the) = match about {
            About::Order(history) => (history, "this order", "the order"),
            About::Batch(history) => (history, "such an order", "such an order"),
        };
        let schema = &history.schema;
        let terms = Terms::Plain(schema);
        let name = |version: &VersionId| history.name_of(*version);
        let noted =
            |notes: &[String]| -> String { notes.iter().map(|note| format!(" {note}")).collect() };
        match self {
            Self::Conflict { cite, notes } => {
                let cite = rule(cite);
                Words::new(
                    format!("{cite} contradicts itself"),
                    format!("{cite} both stops {this} and promises to accept it."),
                )
                .with_detail(&noted(notes))
            }
            Self::Gap { cite, notes } => {
                let cite = rule(cite);
                Words::new(
                    format!("none of the cases of {cite} covers it"),
                    format!(
                        "{cite} should cover {this}, but none of its cases does.{}",
                        noted(notes)
                    ),
                )
            }
            Self::BasisDiffers {
                own,
                other,
                limit,
                doubted,
            } => {
                let by = |order| {
                    by_basis(
                        &history.exchange_of(other.version).name,
                        other.basis,
                        other.outcome,
                        order,
                    )
                };
                let limit = match limit {
                    Some((price, cites)) => format!(
                        " {} limit was {}, under {}.",
                        if other.basis == Basis::System {
                            "Its"
                        } else {
                            "The text's"
                        },
                        dollars(price),
                        rules(cites)
                    ),
                    _ if other.cites.is_empty() => String::new(),
                    _ => format!(
                        " That is under {} of {}.",
                        rules(&other.cites),
                        name(&other.version)
                    ),
                };
                let doubt = doubted
                    .map(|id| format!(", if {} applied by then", history.rulesets[id].name))
                    .unwrap_or_default();
                let (dates, evidence) = why_bases_differ(history, *own, other);
                let mut words = Words::new(
                    by("it") + &doubt,
                    format!("{}{doubt}.", capitalized(&by(this))),
                )
                .with_detail(&(dates + &limit));
                if let About::Order(_) = about {
                    words.full += &evidence;
                }
                words
            }
            Self::DateUncertain { doubted: id, other } => {
                let doubted = &history.rulesets[*id];
                let days = doubted
                    .doubt(other.basis)
                    .map(|days| format!(" from {} to {}", days.start, days.end.previous()));
                let why = doubted
                    .ruleset
                    .uncertain
                    .as_ref()
                    .and_then(|window| window.why.clone());
                let applied = if history.chain(other.version).contains(id) {
                    "already applied"
                } else {
                    "did not yet apply"
                };
                let condition = format!("if {} {applied}", doubted.name);
                Words::new(
                    format!("it is {} {condition}", other.outcome.participle()),
                    format!(
                        "{} is {}, {condition}.",
                        capitalized(the),
                        under(history, other)
                    ),
                )
                .with_detail(&format!(
                    " It is not known whether {} applied{}.{}",
                    doubted.name,
                    days.unwrap_or_default(),
                    noted(why.as_slice())
                ))
            }
            Self::MayHaveBeenLive { next, other, .. } => {
                let next = &history.rulesets[*next];
                let exchange = &history.exchange_of(other.version).name;
                let by = |order| {
                    format!(
                        "{} if {} was live by then",
                        by_basis(exchange, Basis::System, other.outcome, order),
                        next.name
                    )
                };
                Words::new(by("it"), capitalized(&by(this)) + ".").with_detail(&format!(
                    " {} went live {}; how much earlier is unknown.",
                    next.name,
                    next.live_in_words().unwrap_or_default()
                ))
            }
            Self::Reconstructed(filing) => {
                let filing = &history.rulesets[*filing];
                Words::new(
                    "the rule is read back from a later filing",
                    format!(
                        "{} is reconstructed.{}",
                        filing.name,
                        noted(filing.ruleset.reconstructed.as_slice())
                    ),
                )
            }
            Self::NotCovered(exchange, facts) => {
                let titles = schema
                    .within(*facts)
                    .map(|fact| format!("“{}”", terms.fact(&fact.name)));
                let titles = listed(&Vec::from_iter(titles), "or");
                let exchange = &history.exchanges[*exchange].name;
                Words::new(
                    format!("no modelled rule reads {titles}"),
                    format!(
                        "No modelled {exchange} rule reads {titles}. The real rules may, and may treat {this} differently."
                    ),
                )
            }
            Self::CrossedMarket => Words::new(
                "the bid is above the offer",
                "The bid is above the offer. The text is applied as written.",
            ),
            Self::OutsideHours(fact, value) => {
                let fact = &schema.facts[*fact];
                Words::new(
                    "the time is taken to be outside trading hours",
                    format!(
                        "No {} was given, and New York's clock makes it “{}”. That it is so {} is an assumption.",
                        terms.fact(&fact.name),
                        terms.value(&fact.name, &fact.text(*value)),
                        hours(fact, *value)
                    ),
                )
            }
            Self::NotModelled { change, agrees } => {
                let change = change.get(history);
                Words::new(
                    if change.rejects_for.is_empty() {
                        "a known change that is not modelled applies to it"
                    } else if *agrees {
                        "a known change that is not modelled would reject it too"
                    } else {
                        "a known change that is not modelled would reject it"
                    },
                    format!(
                        "A known change ({}) is not modelled: {}.",
                        change.dateline(),
                        change.change.trim_end().trim_end_matches('.')
                    ),
                )
            }
            Self::Reading { text, .. } => Words::new(
                "the outcome rests on our reading of unclear text",
                format!("Our reading: {text}"),
            ),
            Self::FillPrice => Words::new(
                "the price may be a trade's, and stands in for the limit",
                "The price may be a trade's, and stands in for the order's limit.",
            ),
            Self::Unconfirmed => Words::new(
                "no later filing confirms the paragraph for that day",
                "No later filing in the model confirms that the deciding paragraph still stood on the order's day.",
            ),
            Self::AfterSources {
                exchange,
                latest,
                day,
            } => {
                let exchange = &history.exchanges[*exchange].name;
                Words::new(
                    format!("nothing is known of {exchange}'s rules after {latest}"),
                    format!(
                        "The latest ruleset or known change of {exchange} is dated {latest}. {}",
                        unknown_since(*latest, *day)
                    ),
                )
            }
            Self::KnownChanges(changes) => {
                let names: Vec<String> = changes
                    .iter()
                    .map(|change| change.get(history).name())
                    .collect();
                let names = listed(&names, "and");
                let pointer = if changes.len() > 1 {
                    " The timeline says what is known of each."
                } else {
                    ""
                };
                Words::new(
                    "some known amendments are not modelled",
                    format!("Not modelled, and could bear on {this}: {names}.{pointer}"),
                )
            }
            Self::NewPrice { cite, doubt } => {
                let cite = rule(cite);
                Words::new(
                    "the new price is in doubt",
                    match doubt {
                        PriceDoubt::Open => format!(
                            "{cite} may also give {the} a new price; a missing fact leaves that open."
                        ),
                        PriceDoubt::NotPositive(price) => {
                            format!(
                                "{cite} gives a new price of {}, which no order can have.",
                                dollars(price)
                            )
                        }
                        PriceDoubt::Second(price) => format!(
                            "{cite} gives a new price of {}. The model takes that of the first paragraph to apply, and does not know which prevails.",
                            dollars(price)
                        ),
                    },
                )
            }

            Self::Assumed { fact, value, .. } => assumed(schema, &schema.facts[*fact], *value),
            Self::DefaultNote(note) => Words::new("a default was used", note),
            Self::Weekend(day) => Words::new(
                "the day is a Saturday or a Sunday",
                match day {
                    Some(day) => format!(
                        "{day} is a {}. Trading days are not checked.",
                        day.weekday()
                    ),
                    None => "The day is a Saturday or a Sunday. Trading days are not checked."
                        .to_owned(),
                },
            ),
            Self::AssumptionUnmet(text) => Words::new(
                "the order's facts are unlike a real order's",
                format!("The order does not meet `{text}`, as every real order is taken to."),
            ),
            Self::BeforeFirstRuleset { named, day } => Words::new(
                format!("the version {} did not apply that day", name(named)),
                format!(
                    "{} is before the first ruleset of {}, so {} did not apply then.",
                    day.map_or("The order's day".to_owned(), |day| day.to_string()),
                    history.exchange_of(*named).name,
                    name(named)
                ),
            ),
            Self::OtherVersion {
                named,
                picked,
                there,
                ..
            } => Words::new(
                match there {
                    Some((_, outcome)) => format!(
                        "the date picks {}, under which it is {}",
                        name(picked),
                        outcome.participle()
                    ),
                    None => format!("the date picks {}", name(picked)),
                },
                other_version(name(named), name(picked), *there),
            ),
            Self::Ruleset(notice) => notice.words(()),
        }
    }
}

/// "rejected, under Rule 7(a) of FILING".
fn under(history: &History, other: &OtherOutcome) -> String {
    let cites = match other.cites.is_empty() {
        true => String::new(),
        false => format!("{} of ", rules(&other.cites)),
    };
    format!(
        "{}, under {cites}{}",
        other.outcome.participle(),
        history.name_of(other.version)
    )
}

/// "MIAX's system would have rejected this order", "the rule allowed it".
pub fn by_basis(exchange: &str, basis: Basis, outcome: Outcome, order: &str) -> String {
    let done = outcome.participle();
    match (basis, outcome) {
        (Basis::Text, Outcome::Accept) => format!("the rule allowed {order}"),
        (Basis::Text, Outcome::Ambiguous) => {
            format!("the rule both stopped {order} and allowed it")
        }
        (Basis::Text, Outcome::Undetermined) => {
            format!("a missing fact leaves open what the rule did with {order}")
        }
        (Basis::Text, _) => format!("the rule {done} {order}"),
        (Basis::System, Outcome::Ambiguous) => {
            format!("no source shows what {exchange}'s system did with {order}")
        }
        (Basis::System, Outcome::Undetermined) => {
            format!("a missing fact leaves open what {exchange}'s system did with {order}")
        }
        (Basis::System, _) => format!("{exchange}'s system would have {done} {order}"),
    }
}

/// A sentence for each ruleset that only one basis has, and the evidence for its date. Within one version, only a settled conflict differs.
fn why_bases_differ(history: &History, own: VersionId, other: &OtherOutcome) -> (String, String) {
    if own == other.version {
        return (
            " The text contradicts itself, and a source shows how the system applied it."
                .to_owned(),
            String::new(),
        );
    }
    let [text, system] = match other.basis {
        Basis::System => [own, other.version],
        Basis::Text => [other.version, own],
    }
    .map(|version| history.chain(version));
    let mut dates = String::new();
    let mut evidence = String::new();
    for id in text
        .iter()
        .chain(&system)
        .filter(|id| text.contains(id) != system.contains(id))
    {
        let filing = &history.rulesets[*id];
        let (Some(live), Some(effective)) = (filing.live_in_words(), filing.dated()) else {
            continue;
        };
        let name = &filing.name;
        dates += &match text.contains(id) {
            true => format!(
                " As far as the sources show, the system did not take up {name} until {}.",
                filing.live_date().unwrap_or(effective)
            ),
            false => format!(
                " As far as the sources show, the system took up {name} {live}, though it took effect only on {effective}."
            ),
        };
        evidence.extend(
            filing
                .ruleset
                .live
                .iter()
                .flat_map(|live| &live.note)
                .map(|note| format!(" {}", note.trim_end())),
        );
    }
    (dates, evidence)
}

fn unknown_since(latest: Day, day: Option<Day>) -> String {
    let Some(day) = day else {
        return "Its rules after that day are not known.".to_owned();
    };
    match day.date().years_since(latest.date()) {
        Some(years @ 1..) => format!(
            "Its rules on {day}, at least {} later, are not known.",
            counted(years, "year")
        ),
        _ => format!("Its rules on {day} are not known."),
    }
}

/// "from 16:15", "before 09:30".
fn hours(fact: &Fact, value: Value) -> String {
    let own = fact
        .declared
        .clock
        .iter()
        .filter(|rule| rule.value == fact.text(value));
    let span = |rule: &ClockRule| match (&rule.from, &rule.before) {
        (Some(from), Some(before)) => format!("from {from} to {before}"),
        (Some(from), None) => format!("from {from}"),
        (None, Some(before)) => format!("before {before}"),
        (None, None) => "all day".to_owned(),
    };
    listed(&Vec::from_iter(own.map(span)), "and")
}

/// Its brief form completes "Assumes".
fn assumed(schema: &Schema, fact: &Fact, value: Option<Value>) -> Words {
    let terms = Terms::Plain(schema);
    let title = terms.fact(&fact.name);
    let taken = match (value.or(fact.default), fact.default_from) {
        (Some(value), _) => terms.value(&fact.name, &fact.text(value)),
        (None, Some(other)) => schema.facts[other].label().to_owned(),
        (None, None) => "its default".to_owned(),
    };
    let own = fact
        .declared
        .default_phrase
        .clone()
        .filter(|_| value.is_none());
    let phrase = own.unwrap_or_else(|| match value.or(fact.default) {
        Some(Value::Word(word)) => {
            format!("that {}", terms.printer(schema).choice(fact, word, false))
        }
        _ => format!("that the {title} is {taken}"),
    });
    let full = format!(
        "Assumes {phrase}, since `{}` was not given. Some other value would change the outcome.",
        fact.name
    );
    Words::new(phrase, full)
}

fn other_version(named: &str, picked: &str, there: Option<(Day, Outcome)>) -> String {
    match there {
        Some((day, outcome)) => format!(
            "The date {day} picks {picked}, not {named}. Under that version the order is {}.",
            outcome.participle()
        ),
        None => format!("The order's date picks {picked}, not {named}."),
    }
}
