//! Small pieces of English shared by messages and reports.

use std::fmt::Display;

use unicode_normalization::UnicodeNormalization;

pub const DISCLAIMER: &str =
    "This is a model of the filings, not the rule text, and not legal advice.";

/// "a", "a or b", "a, b or c".
pub fn listed<T: AsRef<str>>(items: &[T], conjunction: &str) -> String {
    match items {
        [] => String::new(),
        [only] => only.as_ref().to_owned(),
        [first @ .., last] => {
            let first: Vec<&str> = first.iter().map(AsRef::as_ref).collect();
            format!("{} {conjunction} {}", first.join(", "), last.as_ref())
        }
    }
}

/// "a, b and c", or beyond `most` "a, b and 7 other facts". `noun` is such as "other fact".
pub fn listed_in_part(items: &[String], most: usize, noun: &str) -> String {
    match items.split_at_checked(most - 1) {
        Some((first, rest @ [_, _, ..])) => {
            format!("{} and {}", first.join(", "), counted(rest.len(), noun))
        }
        _ => listed(items, "and"),
    }
}

/// 1234567 as "1,234,567".
pub fn grouped(number: impl Display) -> String {
    let written = number.to_string();
    let (sign, rest) = written.split_at(usize::from(written.starts_with('-')));
    let (digits, fraction) = rest.split_at(rest.find('.').unwrap_or(rest.len()));
    let mut text = sign.to_owned();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text + fraction
}

/// A number with a decimal point as "$1,234.50".
pub fn dollars(number: impl Display) -> String {
    let text = number.to_string();
    let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, "00"));
    format!("{sign}${}.{fraction}", grouped(whole))
}

/// "1 order", "2,000 orders".
pub fn counted(number: impl Display, noun: &str) -> String {
    let number = grouped(number);
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// "one way", "six changes", "20 changes".
pub fn spelled(number: usize, noun: &str) -> String {
    const WORDS: &str = "no one two three four five six seven eight nine ten eleven twelve";
    match WORDS.split(' ').nth(number) {
        Some(word) => format!("{word} {noun}{}", if number == 1 { "" } else { "s" }),
        None => counted(number, noun),
    }
}

/// "64 KiB", "1 MiB".
pub fn byte_size(bytes: usize) -> String {
    if bytes < 1 << 20 {
        format!("{} KiB", bytes >> 10)
    } else {
        format!("{} MiB", bytes >> 20)
    }
}

/// Whether a citation is a rule's number, such as `7(a)` or `6.62P-O`, and not a name of its own.
pub fn is_numbered(cite: &str) -> bool {
    let first = cite.split([' ', '(']).next().unwrap_or_default();
    first.contains(|letter: char| letter.is_ascii_digit())
}

/// "Rule 7(a)", but "Options 3, Section 15".
pub fn rule(cite: &str) -> String {
    if is_numbered(cite) {
        format!("Rule {cite}")
    } else {
        cite.to_owned()
    }
}

pub fn with_article(noun: &str) -> String {
    let article = if noun.starts_with(['a', 'e', 'i', 'o', 'u']) {
        "an"
    } else {
        "a"
    };
    format!("{article} {noun}")
}

pub fn capitalized(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}

/// Lower-case letters and digits, without accents. Signs and points in a number are kept, so that `-1` is not `1`.
pub fn fold(text: &str) -> String {
    if !text.contains(char::is_alphabetic) {
        return text.trim().to_owned();
    }
    if text.is_ascii() {
        return text
            .chars()
            .filter(char::is_ascii_alphanumeric)
            .map(|c| c.to_ascii_lowercase())
            .collect();
    }
    text.nfkd()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}
