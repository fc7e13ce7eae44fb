//! What to write in place of the words that other languages have.

use crate::error::Error;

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
