//! Notices about one decision.

use super::{Terms, rules};
use crate::evaluate::{About, DecisionNotice, OtherOutcome, PriceDoubt, Rival};
use crate::fact::{ClockRule, Day, Fact, Schema, Value};
use crate::history::{History, RulesetId, VersionId};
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
        let filing = |id: RulesetId| &history.rulesets[id];
        let exchange_of = |other: &OtherOutcome| &history.exchange_of(other.version).name;
        let by = |other: &OtherOutcome, order| {
            let did = by_basis(exchange_of(other), other.basis, other.outcome, order);
            as_read(other).to_owned() + &did
        };
        let of_other = |other, condition: &str| {
            let full = capitalized(&by(other, this)) + condition + ".";
            Words::new(by(other, "it") + condition, full)
        };
        match self {
            Self::Conflict { cite, notes } => {
                let cite = rule(cite);
                let full = format!("{cite} both stops {this} and promises to accept it.");
                Words::new(format!("{cite} contradicts itself"), full).with_detail(&noted(notes))
            }
            Self::Gap { cite, notes } => {
                let cite = rule(cite);
                let full = format!("{cite} should cover {this}, but none of its cases does.");
                let brief = format!("none of the cases of {cite} covers it");
                Words::new(brief, full + &noted(notes))
            }
            Self::BasisDiffers {
                own,
                other,
                limit,
                doubted,
            } => {
                let doubt = doubted.map(|id| format!(", if {} applied by then", filing(id).name));
                let words = of_other(other, &doubt.unwrap_or_default());
                if *own == other.version {
                    let settled = " The text contradicts itself, and a source shows how the system applied it.";
                    // An answer tells the contradiction itself.
                    let mut words = words.with_detail("");
                    words.full += settled;
                    return words;
                }
                let whose = match other.basis {
                    Basis::System => "Its",
                    Basis::Text => "The text's",
                };
                let limit = match limit {
                    Some((price, cites)) => format!(
                        " {whose} limit was {}, under {}.",
                        dollars(price),
                        rules(cites)
                    ),
                    None if other.cites.is_empty() => String::new(),
                    None => format!(" See {}.", source(history, other)),
                };
                let (dates, evidence) = why_bases_differ(history, *own, other);
                let mut words = words.with_detail(&(dates + &limit));
                if let About::Order(_) = about {
                    words.full += &evidence;
                }
                words
            }
            Self::DateUncertain {
                doubted: id,
                other,
                system,
            } => {
                let doubted = filing(*id);
                let condition = across_date(history, *id, other.version);
                let done = other.outcome.participle();
                let brief = match other.outcome {
                    Outcome::Ambiguous => by(other, "it"),
                    _ => format!("{}it is {done}", as_read(other)),
                };
                let full = format!(
                    "{}{the} is {done}, under {}, {condition}.",
                    as_read(other),
                    source(history, other)
                );
                let days = doubted.doubt(other.basis);
                let days =
                    days.map(|days| format!(" from {} to {}", days.start, days.end.previous()));
                let mut detail = format!(
                    " It is not known whether {} applied{}.",
                    doubted.name,
                    days.unwrap_or_default()
                );
                for window in doubted.ruleset.uncertain.iter() {
                    detail += &noted(window.why.as_slice());
                }
                // Where the system's own outcome is in doubt, there is nothing to add.
                if let Some(outcome) =
                    system.filter(|own| !matches!(own, Outcome::Ambiguous | Outcome::Undetermined))
                {
                    let did = by_basis(exchange_of(other), Basis::System, outcome, "it");
                    detail += &format!(" As far as the sources show, {did} either way.");
                }
                Words::new(format!("{brief} {condition}"), capitalized(&full)).with_detail(&detail)
            }
            Self::MayHaveBeenLive { next, other, .. } => {
                let name = &filing(*next).name;
                let live = filing(*next).live_in_words().unwrap_or_default();
                let detail = format!(" {name} went live {live}; how much earlier is unknown.");
                of_other(other, &format!(" if {name} was live by then")).with_detail(&detail)
            }
            Self::Reconstructed(id) => {
                let how = noted(filing(*id).ruleset.reconstructed.as_slice());
                let full = format!("{} is reconstructed.{how}", filing(*id).name);
                Words::new("the rule is read back from a later filing", full)
            }
            Self::NotCovered(exchange, facts) => {
                let title = |fact: &Fact| format!("“{}”", terms.fact(&fact.name));
                let titles = listed(&Vec::from_iter(schema.within(*facts).map(title)), "or");
                let exchange = &history.exchanges[*exchange].name;
                let full = format!(
                    "No modelled {exchange} rule reads {titles}. The real rules may, and may treat {this} differently."
                );
                Words::new(format!("no modelled rule reads {titles}"), full)
            }
            Self::CrossedMarket => Words::new(
                "the bid is above the offer",
                "The bid is above the offer. The text is applied as written.",
            ),
            Self::OutsideHours(fact, value) => {
                let fact = &schema.facts[*fact];
                let title = terms.fact(&fact.name);
                let taken = terms.value(&fact.name, &fact.text(*value));
                let hours = hours(fact, *value);
                let full = format!(
                    "No {title} was given. Our assumption is “{taken}” {hours}, New York time."
                );
                Words::new("the time is taken to be outside trading hours", full)
            }
            Self::NotModelled { change, agrees } => {
                let change = change.get(history);
                let does = match agrees {
                    _ if change.rejects_for.is_empty() => "applies to it",
                    true => "would reject it too",
                    false => "would reject it",
                };
                let what = change.change.trim_end().trim_end_matches('.');
                let full = format!(
                    "A known change ({}) is not modelled: {what}.",
                    change.dateline()
                );
                Words::new(format!("a known change that is not modelled {does}"), full)
            }
            Self::Reading(reading) => Words::new(
                "the outcome rests on our reading of unclear text",
                format!("Our reading: {}", reading.text),
            ),
            Self::OtherReading {
                reading,
                version,
                agrees,
            } => {
                let ours = format!("our reading of {}", name(version));
                let case = agrees.map(|rival| match rival {
                    Rival::OnBasis(Basis::System) => "by what the system did".to_owned(),
                    Rival::OnBasis(Basis::Text) => "by the rule's text".to_owned(),
                    Rival::AcrossDate(id) => across_date(history, id, *version),
                    Rival::Live(id) => format!("if {} was live by then", filing(id).name),
                });
                let lead = case.map_or(ours.clone(), |case| {
                    format!("{case}, the outcome is the same, but rests on {ours}")
                });
                let full = format!("{}: {}", capitalized(&lead), reading.text);
                Words::new(format!("{ours} bears on it"), full)
            }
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
                let since = unknown_since(*latest, *day);
                let full = format!(
                    "The latest ruleset or known change of {exchange} is dated {latest}. {since}"
                );
                let brief = format!("nothing is known of {exchange}'s rules after {latest}");
                Words::new(brief, full)
            }
            Self::KnownChanges(changes) => {
                let names = Vec::from_iter(changes.iter().map(|own| own.get(history).name()));
                let names = listed(&names, "and");
                let mut full = format!("Not modelled, and could bear on {this}: {names}.");
                if changes.len() > 1 {
                    full += " The timeline says what is known of each.";
                }
                Words::new("some known amendments are not modelled", full)
            }
            Self::NewPrice { cite, doubt } => {
                let gives = |price| format!("gives a new price of {}", dollars(price));
                let does = match doubt {
                    PriceDoubt::Open => {
                        format!("may also give {the} a new price; a missing fact leaves that open")
                    }
                    PriceDoubt::NotPositive(price) => gives(price) + ", which no order can have",
                    PriceDoubt::Second(price) => {
                        gives(price)
                            + ". The model takes that of the first paragraph to apply, and does not know which prevails"
                    }
                };
                let full = format!("{} {does}.", rule(cite));
                Words::new("the new price is in doubt", full)
            }
            Self::Assumed { fact, value, .. } => assumed(schema, &schema.facts[*fact], *value),
            Self::DefaultNote(note) => Words::new("a default was used", note),
            Self::Weekend(day) => {
                let dated = day.map(|day| format!("{day} is a {}", day.weekday()));
                let brief = dated.unwrap_or("the day is a Saturday or a Sunday".to_owned());
                let full = capitalized(&brief) + ". Trading days are not checked.";
                Words::new(brief, full)
            }
            Self::AssumptionUnmet(text) => Words::new(
                "the order's facts are unlike a real order's",
                format!("The order does not meet `{text}`, as every real order is taken to."),
            ),
            Self::BeforeFirstRuleset { named, day } => {
                let exchange = &history.exchange_of(*named).name;
                let named = name(named);
                let day = day.map_or("The order's day".to_owned(), |day| day.to_string());
                let full = format!(
                    "{day} is before the first ruleset of {exchange}, so {named} did not apply then."
                );
                Words::new(format!("the version {named} did not apply that day"), full)
            }
            Self::OtherVersion {
                named,
                picked,
                there,
                ..
            } => other_version(name(named), name(picked), *there),
            Self::Ruleset(notice) => notice.words(()),
        }
    }
}

/// "Rule 7(a) of FILING".
fn source(history: &History, other: &OtherOutcome) -> String {
    let name = history.name_of(other.version);
    match other.cites.is_empty() {
        true => name.to_owned(),
        false => format!("{} of {name}", rules(&other.cites)),
    }
}

fn as_read(other: &OtherOutcome) -> &'static str {
    if other.is_read { "on our reading " } else { "" }
}

/// What must be so of a ruleset whose date is in doubt, for `version` to stand.
fn across_date(history: &History, doubted: RulesetId, version: VersionId) -> String {
    let name = &history.rulesets[doubted].name;
    match history.chain(version).contains(&doubted) {
        true => format!("if {name} already applied"),
        false => format!("if {name} did not yet apply"),
    }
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

/// A sentence for each ruleset that only one basis has, and the evidence for its date.
fn why_bases_differ(history: &History, own: VersionId, other: &OtherOutcome) -> (String, String) {
    let [text, system] = match other.basis {
        Basis::System => [own, other.version],
        Basis::Text => [other.version, own],
    }
    .map(|version| history.chain(version));
    let mut dates = String::new();
    let mut evidence = String::new();
    let both = text.iter().chain(&system);
    for id in both.filter(|id| text.contains(id) != system.contains(id)) {
        let filing = &history.rulesets[*id];
        let (Some(live), Some(effective)) = (filing.live_in_words(), filing.dated()) else {
            continue;
        };
        let name = &filing.name;
        let until = filing.live_date().unwrap_or(effective);
        // The ruleset's own date is not certain if it opens or lies in an uncertain window.
        let took = match filing.doubt(Basis::Text) {
            Some(_) => "its text is dated",
            None => "it took effect only on",
        };
        dates += " As far as the sources show, the system ";
        dates += &match text.contains(id) {
            true => format!("did not take up {name} until {until}."),
            false => format!("took up {name} {live}, though {took} {effective}."),
        };
        for note in filing.ruleset.live.iter().flat_map(|live| &live.note) {
            evidence += &format!(" {}", note.trim_end());
        }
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
    let rules = fact.declared.clock.iter();
    let own = rules.filter(|rule| rule.value == fact.text(value));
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
    let own = fact.declared.default_phrase.clone();
    let own = own.filter(|_| value.is_none());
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

fn other_version(named: &str, picked: &str, there: Option<(Day, Outcome)>) -> Words {
    let brief = format!("the date picks {picked}");
    let Some((day, outcome)) = there else {
        let full = format!("The order's date picks {picked}, not {named}.");
        return Words::new(brief, full);
    };
    let done = outcome.participle();
    let full = format!(
        "The date {day} picks {picked}, not {named}. Under that version the order is {done}."
    );
    Words::new(format!("{brief}, under which it is {done}"), full).with_detail("")
}
