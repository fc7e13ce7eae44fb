//! Splits text at the marks that users and messages write: `=`, backticks, and a unit of time.
//! Keeps from a terminal the marks that it would obey.

use std::time::Duration;

use rust_decimal::Decimal;

use crate::error::{Error, Result, quoted};

/// Splits `NAME=VALUE`.
pub fn name_and_value(setting: &str) -> Result<(String, String)> {
    let (name, value) = setting.split_once('=').ok_or_else(|| {
        Error::new(format!("{} has no `=`", quoted(setting))).with_help("write NAME=VALUE")
    })?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

/// The pieces of a text, each with whether it stood between backticks.
pub fn spans(text: &str) -> Vec<(&str, bool)> {
    if text.matches('`').count().is_multiple_of(2) {
        text.split('`')
            .zip([false, true].into_iter().cycle())
            .collect()
    } else {
        vec![(text, false)]
    }
}

/// Whether it is a control, or an unseen mark that can reorder or break the text around it.
pub fn is_control(letter: char) -> bool {
    letter.is_control()
        || matches!(letter, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{206f}' | '\u{fff9}'..='\u{fffb}')
}

/// With each control but a line end or a tab spelled as in JSON, such as `\u202e`.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for letter in text.chars() {
        match is_control(letter) && !matches!(letter, '\n' | '\t') {
            true => shown += &format!("\\u{:04x}", u32::from(letter)),
            false => shown.push(letter),
        }
    }
    shown
}

/// `500ms`, `5s`, `2m` or `1h`. A bare number is seconds.
pub fn duration(text: &str) -> Result<Duration> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let nanos: Option<u64> = match unit.to_lowercase().as_str() {
        "ns" => Some(1),
        "us" => Some(1_000),
        "ms" => Some(1_000_000),
        "" | "s" | "sec" | "second" | "seconds" => Some(1_000_000_000),
        "m" | "min" | "minute" | "minutes" => Some(60_000_000_000),
        "h" | "hour" | "hours" => Some(3_600_000_000_000),
        _ => None,
    };
    let amount = number.trim().parse::<Decimal>().ok();
    let age = amount
        .zip(nanos)
        .and_then(|(amount, nanos)| u64::try_from(amount.checked_mul(nanos.into())?).ok());
    age.map(Duration::from_nanos).ok_or_else(|| {
        Error::new(format!(
            "{} is not an age or a length of time",
            quoted(text)
        ))
        .with_help("write it like 500ms, 5s, 2m or 1h")
    })
}
