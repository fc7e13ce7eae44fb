//! Reads the English of `diff` back into conditions, so that what is printed can be put to the evaluator.

use serde_json::{Value, json};

const PHRASES: [(&str, &str); 21] = [
    ("it is marked as an intermarket sweep (ISO)", "iso is true"),
    ("it is not an intermarket sweep (ISO)", "iso is false"),
    ("the series is singly listed", "singly_listed is true"),
    ("the series is not singly listed", "singly_listed is false"),
    ("the national best bid", "nbb"),
    ("the national best offer", "nbo"),
    ("the exchange's own bid", "exchange_bid"),
    ("the exchange's own offer", "exchange_offer"),
    ("the limit price", "price"),
    ("the size limit", "max_size"),
    ("the quantity", "quantity"),
    ("does not exist", "is none"),
    ("exists", "is not none"),
    (" plus ", " + "),
    (" minus ", " - "),
    (" times ", " * "),
    ("% of ", "% * "),
    ("at least", ">="),
    ("at most", "<="),
    ("above", ">"),
    ("below", "<"),
];

const TIMES_IN_FORCE: [(&str, &str); 6] = [
    ("day", "day"),
    ("good-till-cancelled", "gtc"),
    ("immediate-or-cancel", "ioc"),
    ("fill-or-kill", "fok"),
    ("opening-only", "opg"),
    ("auction-or-cancel", "aoc"),
];

const DEFAULTS: [(&str, &str); 5] = [
    ("tif", "tif is day"),
    ("max_size", "max_size is off"),
    ("iso", "iso is false"),
    ("singly_listed", "singly_listed is false"),
    ("exchange_bid", "exchange_bid = nbb"),
];

/// The `when`, `from` and `to` that a sentence states. `None` for one that speaks of "some" orders, or of prices.
pub fn read(sentence: &str) -> Option<Value> {
    if sentence.starts_with("Some ") || sentence.contains("converted at") {
        return None;
    }
    let sentence = sentence.strip_suffix('.').unwrap();
    let bare = sentence.trim_end_matches(", with other facts at their defaults");
    let (claim, conditions) = bare.split_once(" where ").unwrap_or((bare, ""));
    let (subject, shift) = claim
        .split_once(" goes from ")
        .or(claim.split_once(" is "))
        .unwrap();
    let (from, to) = shift
        .split_once(" to ")
        .or(shift.split_once(" and "))
        .unwrap();
    let mut when = kind(subject);
    when.extend(comparisons(conditions));
    if bare != sentence {
        let named = when.join(" ");
        let others = DEFAULTS.iter().filter(|(fact, _)| !named.contains(fact));
        when.extend(others.map(|(_, default)| (*default).to_owned()));
    }
    Some(json!({ "when": when, "from": outcome(from), "to": outcome(to), "sentence": sentence }))
}

fn outcome(words: &str) -> &str {
    match words.split(' ').next().unwrap() {
        "outside" => "accept",
        "cancelled" => "cancel",
        "undetermined" => "undetermined",
        other => other.trim_end_matches("ed"),
    }
}

fn kind(subject: &str) -> Vec<String> {
    let words = Vec::from_iter(subject.split([' ', ',']));
    let sides = ["buy", "sell"]
        .into_iter()
        .filter(|side| words.contains(side));
    let mut when = Vec::from_iter(sides.map(|side| format!("side is {side}")));
    when.extend(words.contains(&"limit").then(|| "type is limit".to_owned()));
    for (words, condition) in [
        ("marked as a sweep", "iso is true"),
        ("in a singly listed series", "singly_listed is true"),
    ] {
        when.extend(subject.contains(words).then(|| condition.to_owned()));
    }
    let times = TIMES_IN_FORCE
        .iter()
        .filter(|(name, _)| words.contains(name));
    let times = Vec::from_iter(times.map(|(_, value)| *value));
    when.extend((!times.is_empty()).then(|| format!("tif in [{}]", times.join(", "))));
    when
}

fn comparisons(english: &str) -> Vec<String> {
    let mut text = english.replace('$', "").replace("exactly", "=");
    for (words, code) in PHRASES {
        text = text.replace(words, code);
    }
    while let Some(comma) = text.find(", rounded ") {
        let (way, rest) = text[comma + ", rounded ".len()..]
            .split_once(" to a multiple of ")
            .unwrap();
        let mut depth = 0;
        let opens = |letter| {
            depth += i32::from(letter == '(') - i32::from(letter == ')');
            depth == 1
        };
        let open = text[..comma].rfind(opens).unwrap();
        text = format!("{}round_{way}{};{rest}", &text[..open], &text[open..comma]);
    }
    let mut when = Vec::new();
    for clause in text.split(", ").filter(|clause| !clause.is_empty()) {
        let (left, tests) = clause
            .trim_start_matches("and ")
            .split_once(" is ")
            .unwrap();
        for test in tests.split(" and ") {
            let is = if test.starts_with(['<', '>', '=']) {
                ""
            } else {
                "is "
            };
            when.push(format!("{left} {is}{test}").replace(';', ", "));
        }
    }
    when
}
