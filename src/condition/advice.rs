//! What to write in place of English, and of the words that other languages have.

use crate::error::Error;
use crate::fact::Schema;

const MULTIPLE: &str = "write `price is a multiple of 0.05`, or `price is not a multiple of 0.05`";
const TABLE: &str = "put a table under `define`, as in `tick: [{ when: price < 3.00, is: 0.05 }, { is: 0.10 }]`, and use its name";

const FOREIGN_WORDS: [(&[&str], &str); 8] = [
    (&["%", "mod", "modulo", "rem"], MULTIPLE),
    (
        &["floor", "trunc", "int"],
        "write `round_down(x, step)`, as in `round_down(1.5 * nbo, 0.01)`",
    ),
    (
        &["ceil", "ceiling"],
        "write `round_up(x, step)`, as in `round_up(1.5 * nbo, 0.01)`",
    ),
    (
        &["round"],
        "write `round_down(x, step)` or `round_up(x, step)`; the nearest cent, with a half going up, is `round_down(x + 0.005, 0.01)`",
    ),
    (
        &["abs"],
        "write `max(a - b, b - a)` for the distance between two numbers",
    ),
    (
        &["between"],
        "write `1.00 <= nbo <= 10.00`, with `<` at an end that is left out",
    ),
    (&["if", "then", "else", "case", "iif"], TABLE),
    (
        &["null", "nil", "missing"],
        "write `nbo is none` for a quote that has no offer. A fact that was not given cannot be tested for",
    ),
];

/// For tokens that did not parse. A word that the ruleset `knows` is not foreign, unless it is called.
pub fn on(tokens: &[&str], knows: impl Fn(&str) -> bool) -> Option<Error> {
    for (index, token) in tokens.iter().enumerate() {
        let is_called = tokens.get(index + 1) == Some(&"(");
        // A percentage begins with a digit and ends with its sign.
        let is_remainder = token.find('%').is_some_and(|at| {
            at + 1 < token.len() || !token.starts_with(|c: char| c.is_ascii_digit() || c == '.')
        });
        let lower = token.to_lowercase();
        let word = if is_remainder { "%" } else { &lower };
        let mut foreign = FOREIGN_WORDS.iter();
        let found = foreign.find(|(words, _)| words.contains(&word));
        if let Some((_, help)) = found.filter(|_| is_called || !knows(token)) {
            let follows_a_number =
                index > 0 && tokens[index - 1].ends_with(|c: char| c.is_ascii_digit());
            let help = match is_remainder && follows_a_number {
                true => "write a percentage without a space, as in `50% * nbo`",
                false => help,
            };
            let cause = format!("there is no `{word}` in a condition");
            return Some(Error::new(cause).with_help(help));
        }
    }
    tokens.windows(2).find_map(|pair| match pair {
        [before, "multiple"] if *before != "a" && !knows("multiple") => {
            Some(Error::new("`multiple` needs its `a`").with_help(MULTIPLE))
        }
        [percentage, "of"] if percentage.ends_with('%') => {
            Some(Error::new("a percentage is multiplied with `*`").with_help("write `50% * nbo`"))
        }
        _ => None,
    })
}

/// Each sign, and the phrases for it. One that holds another comes first.
const ENGLISH: [(&str, &str); 8] = [
    (
        ">=",
        "greater than or equal to|equal to or greater than|at or above|at least|no less than|not less than",
    ),
    (
        "<=",
        "less than or equal to|equal to or less than|at or below|at most|no more than|not more than",
    ),
    (">", "greater than|more than|higher than|above|over|exceeds"),
    ("<", "less than|fewer than|lower than|below|under"),
    ("=", "equal to|equals"),
    ("+", "plus"),
    ("-", "minus"),
    ("*", "times"),
];

/// For a condition that did not parse, and has English in place of signs. It is put in signs if that then `parses`.
pub fn on_english(
    text: &str,
    schema: &Schema,
    knows: impl Fn(&str) -> bool,
    parses: impl Fn(&str) -> bool,
) -> Option<Error> {
    let text = text.to_lowercase();
    let words = text.trim_end().trim_end_matches('.').split_whitespace();
    let typed = format!(
        " {} ",
        Vec::from_iter(words.filter(|word| *word != "the")).join(" ")
    );
    let mut signed = typed.clone();
    for (sign, phrases) in ENGLISH {
        for phrase in phrases.split('|').filter(|phrase| !knows(phrase)) {
            for lead in [" is", ""] {
                signed = signed.replace(&format!("{lead} {phrase} "), &format!(" {sign} "));
            }
        }
    }
    if signed == typed && !text.split(' ').any(|word| word == "the") {
        return None;
    }
    let titles = schema
        .facts
        .iter()
        .map(|fact| (fact.title().to_lowercase(), &*fact.name));
    let quotes = [("offer", "nbo"), ("bid", "nbb")].map(|(word, name)| (word.to_owned(), name));
    for (words, name) in titles.chain(quotes).filter(|(words, _)| !knows(words)) {
        signed = signed.replace(&format!(" {words} "), &format!(" {name} "));
    }
    let signed = signed.trim().replace("% of ", "% * ").replace('$', "");
    // "More than $2 above the offer" would parse, as a range, and mean something else.
    let mut tests = signed.split(" and ").flat_map(|part| part.split(" or "));
    let help = match tests.all(|test| test.matches(['<', '>']).count() < 2) && parses(&signed) {
        true => format!("write `{signed}`, if that is what you mean"),
        false => "write it as in `price > nbo + 2.00`, which is a price more than $2.00 above the national best offer".to_owned(),
    };
    Some(Error::new("a condition has signs and the names of facts, not English").with_help(help))
}
