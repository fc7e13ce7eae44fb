//! Notices about one decision.

use crate::evaluate::{About, DecisionNotice, OtherOutcome, PriceDoubt};
use crate::fact::{Day, Fact, Value};
use crate::history::{FilingId, History, VersionId};
use crate::notice::{Worded, Words};
use crate::ruleset::Outcome;
use crate::words::{counted, dollars, listed};

impl Worded<About<'_>> for DecisionNotice {
    fn words(&self, about: About<'_>) -> Words {
        let (history, this, the) = match about {
            About::Order(history) => (history, "this order", "the order"),
            About::Batch(history) => (history, "such an order", "such an order"),
        };
        let schema = &history.schema;
        let name = |version: &VersionId| history.name_of(*version);
        let noted =
            |notes: &[String]| -> String { notes.iter().map(|note| format!(" {note}")).collect() };
        match self {
            Self::Conflict { cite, notes } => Words::new(
                format!("Rule {cite} contradicts itself here"),
                format!("Rule {cite} both stops {this} and promises to accept it.{}", noted(notes)),
            ),
            Self::Gap { cite, notes } => Words::new(
                format!("none of the cases of Rule {cite} covers it"),
                format!("Rule {cite} should cover {this}, but none of its cases does.{}", noted(notes)),
            ),
            Self::BasisDiffers { own, other } => Words::new(
                format!("{} on the {} basis", other.outcome, other.basis),
                format!("On the {} basis {the} is {}.{}", other.basis, under(history, other), why_bases_differ(history, *own, other.version)),
            ),
            Self::DateUncertain { doubted, other } => {
                let doubted = &history.filings[*doubted];
                let days = doubted.doubt(other.basis).map(|days| format!(" from {} to {}", days.start, days.end.previous()));
                let why = doubted.ruleset.uncertain.as_ref().and_then(|window| window.why.clone());
                Words::new(
                    format!("{} if {} stood that day", other.outcome, name(&other.version)),
                    format!(
                        "It is not known whether {} applied{}. If the doubt goes the other way, {the} is {}.{}",
                        doubted.name, days.unwrap_or_default(), under(history, other), noted(why.as_slice())
                    ),
                )
            }
            Self::MayHaveBeenLive { next, other } => {
                let next = &history.filings[*next];
                Words::new(
                    format!("{} if {} was live by then", other.outcome, next.name),
                    format!(
                        "{} went live {}; how much earlier is unknown. If it was live by the order's day, {the} is {}.",
                        next.name, next.live_in_words().unwrap_or_default(), under(history, other)
                    ),
                )
            }
            Self::Reconstructed(filing) => {
                let filing = &history.filings[*filing];
                Words::new(
                    "the rule is read back from a later filing",
                    format!("{} is reconstructed.{}", filing.name, noted(filing.ruleset.reconstructed.as_slice())),
                )
            }
            Self::NotCovered(exchange, facts) => {
                let names: Vec<&str> = schema.within(*facts).map(|fact| fact.name.as_str()).collect();
                let ticked: Vec<String> = names.iter().map(|name| format!("`{name}`")).collect();
                Words::new(
                    format!("no modelled rule reads {}", listed(&names, "or")),
                    format!(
                        "No modelled {} rule reads {}. The real rules may, and may treat {this} differently.",
                        history.exchanges[*exchange].name, listed(&ticked, "or")
                    ),
                )
            }
            Self::CrossedMarket => Words::new("the bid is above the offer", "The bid is above the offer. The text is applied as written."),
            Self::OutsideHours(fact, value) => {
                let fact = &schema.facts[*fact];
                Words::new(
                    "the time is taken to be outside trading hours",
                    format!("No `{}` was given, and New York's clock makes it {}. The trading hours are an assumption.", fact.name, fact.text(*value)),
                )
            }
            Self::NotModelled(change) => {
                let change = change.get(history);
                Words::new(
                    "a known change that is not modelled applies to it",
                    format!("A known change ({}) is not modelled: {}.", change.dateline(), change.change.trim_end().trim_end_matches('.')),
                )
            }
            Self::Reading { text, .. } => Words::new("it rests on our reading of unclear text", format!("Our reading: {text}")),
            Self::FillPrice => Words::new(
                "the price may be a trade's, and stands in for the limit",
                "The price may be a trade's, and stands in for the order's limit.",
            ),
            Self::Unconfirmed => Words::new(
                "no later filing confirms the paragraph for that day",
                "No later filing in the model confirms that the deciding paragraph still stood on the order's day.",
            ),
            Self::AfterSources { exchange, latest, day } => {
                let exchange = &history.exchanges[*exchange].name;
                Words::new(
                    format!("nothing is known of {exchange}'s rules after {latest}"),
                    format!("The latest ruleset or known change of {exchange} is dated {latest}. {}", unknown_since(*latest, *day)),
                )
            }
            Self::KnownChanges(changes) => {
                let names: Vec<String> = changes.iter().map(|change| change.get(history).name()).collect();
                let names = listed(&names, "and");
                let pointer = if changes.len() > 1 { " The timeline says what is known of each." } else { "" };
                Words::new("some known amendments are not modelled", format!("Not modelled, and could bear on {this}: {names}.{pointer}"))
            }
            Self::NewPrice { cite, doubt } => Words::new(
                "the new price is in doubt",
                match doubt {
                    PriceDoubt::Open => format!("Rule {cite} may also give {the} a new price; a missing fact leaves that open."),
                    PriceDoubt::NotPositive(price) => format!("Rule {cite} gives a new price of {price}, which no order can have."),
                    PriceDoubt::Second(price) => format!("Rule {cite} gives a new price of {price}. The model takes that of the first paragraph to apply, and does not know which prevails."),
                },
            ),
            Self::PercentAsDollars { cite, slip } => Words::new(
    format!("the {} in Rule {cite} counts as {}", slip.written, dollars(slip.dollars)),
    format!("The model of Rule {cite} takes {} as {}, since it adds the percentage to dollars or compares it with them.", slip.written, dollars(slip.dollars)),
).with_remedy(format!("If a share was meant, write `{}`.", slip.instead)),
Self::Assumed(fact, value) => assumed(&schema.facts[*fact], *value),
            Self::DefaultNote(note) => Words::new("a default was used", note),
            Self::Weekend(day) => Words::new(
                "the day is a Saturday or a Sunday",
                match day {
                    Some(day) => format!("{day} is a {}. Trading days are not checked.", day.weekday()),
                    None => "The day is a Saturday or a Sunday. Trading days are not checked.".to_owned(),
                },
            ),
            Self::AssumptionUnmet(text) => Words::new(
                format!("the order does not meet `{text}`"),
                format!("The order does not meet `{text}`. `diff` and `lint` look only at orders that do."),
            ),
            Self::BeforeFirstRuleset { named, day } => Words::new(
                format!("{} did not apply that day", name(named)),
                format!(
                    "{} is before the first ruleset of {}, so {} did not apply then.",
                    day.map_or("The order's day".to_owned(), |day| day.to_string()), history.exchange_of(*named).name, name(named)
                ),
            ),
            Self::OtherVersion { named, picked, there } => Words::new(
                format!("{} applied that day", name(picked)),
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
        false => format!("Rule {} of ", listed(&other.cites, "and")),
    };
    format!(
        "{}, under {cites}{}",
        other.outcome.participle(),
        history.name_of(other.version)
    )
}

/// A sentence for each ruleset that only one of the two versions has. Within one version, only a settled conflict differs.
fn why_bases_differ(history: &History, own: VersionId, other: VersionId) -> String {
    if own == other {
        return " A source shows that the system accepted such orders.".to_owned();
    }
    let own = history.chain(own);
    let other = history.chain(other);
    let sentence = |id: &FilingId| {
        let filing = &history.filings[*id];
        Some(format!(
            " {} took effect on {}, and went live {}.",
            filing.name,
            filing.dated()?,
            filing.live_in_words()?
        ))
    };
    let unshared = own
        .iter()
        .chain(&other)
        .filter(|id| own.contains(id) != other.contains(id));
    unshared.filter_map(sentence).collect()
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

fn assumed(fact: &Fact, value: Option<Value>) -> Words {
    let name = &fact.name;
    let taken = value.map_or("its default".to_owned(), |value| fact.text(value));
    Words::new(
        format!("`{name}` is taken to be {taken}"),
        format!(
            "No `{name}` was given, so it is taken to be {taken}. Some other value would change the outcome."
        ),
    )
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
