//! Splits a condition into words, numbers and signs.

use crate::error::{Error, Result, quoted};

const SIGNS: [&str; 13] = [
    "<=", ">=", "<", ">", "=", "+", "-", "*", "(", ")", "[", "]", ",",
];
const FOREIGN_SIGNS: [(&str, &str); 6] = [
    ("==", "write `=` between numbers, or `is` for a choice"),
    (
        "!=",
        "write `is not` for a choice, or `not (a = b)` between numbers",
    ),
    ("&&", "write `and`"),
    ("||", "write `or`"),
    ("=>", "write `>=`"),
    (
        "/",
        "there is no division; multiply instead, as in `50% * nbo`",
    ),
];

pub fn tokens(text: &str) -> Result<Vec<&str>> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        for (sign, help) in FOREIGN_SIGNS {
            if rest.starts_with(sign) {
                return Err(Error::new(format!("unexpected `{sign}`")).with_help(help));
            }
        }
        let ends_word = |c: char| !(c.is_ascii_alphanumeric() || "_.$%".contains(c));
        let length = match SIGNS.iter().find(|sign| rest.starts_with(**sign)) {
            Some(sign) => sign.len(),
            None => rest.find(ends_word).unwrap_or(rest.len()),
        };
        if length == 0 {
            let sign = quoted(&first.to_string());
            return Err(Error::new(format!("unexpected {sign}")));
        }
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// The words that stand where a number could. A choice's values and the words of `is a multiple of` do not.
pub fn names_in(text: &str) -> Vec<&str> {
    let tokens = tokens(text).unwrap_or_default();
    let mut is_in_list = false;
    let mut names = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        is_in_list = (is_in_list || *token == "[") && *token != "]";
        let is_value = matches!(
            tokens[..index],
            [.., "is"] | [.., "is", "not"] | [.., "a"] | [.., "a", "multiple"]
        );
        if !is_in_list && !is_value {
            names.push(*token);
        }
    }
    names
}
