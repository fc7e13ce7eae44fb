//! What statuses and reasons are called, from `layouts/common/responses.yaml`.

use std::sync::LazyLock;

use indexmap::IndexMap;
use serde::Deserialize;

use super::vocabulary::Words;
use crate::error::Result;
use crate::ruleset::named;
use crate::words::fold;
use crate::yaml::Source;

named! {
    /// What one response says became of an order.
    Status {
        Accepted = "accepted",
        Filled = "filled",
        Cancelled = "cancelled",
        CancelledByExchange = "cancelled_by_exchange",
        Rejected = "rejected",
        CancelRequested = "cancel_requested",
        Pending = "pending",
    }
}

impl Status {
    /// Whether it shows, by itself, what the exchange did.
    pub fn is_telling(self) -> bool {
        !matches!(self, Self::CancelRequested | Self::Pending)
    }

    pub fn may_have_a_reason(self) -> bool {
        matches!(
            self,
            Self::Rejected | Self::Cancelled | Self::CancelledByExchange
        )
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ResponseWords {
    pub statuses: IndexMap<Status, Words>,
    pub cancel_themselves: Vec<String>,
    pub about_a_request: Vec<String>,
    reasons: IndexMap<String, Vec<String>>,
    other_reasons: IndexMap<String, Vec<String>>,
}

impl ResponseWords {
    pub const BEFORE_A_REASON: [char; 6] = [':', '(', ',', ';', '\u{2013}', '-'];

    pub fn get() -> Result<&'static Self> {
        static WORDS: LazyLock<Result<ResponseWords>> = LazyLock::new(|| {
            let text = include_str!("../../layouts/common/responses.yaml");
            Source::embedded("layouts/common/responses.yaml".to_owned(), text).parse()
        });
        WORDS.as_ref().map_err(Clone::clone)
    }

    /// The status that a text is, or starts with, as in `REJECTED: too far`.
    pub fn status(&self, text: &str) -> Option<Status> {
        let whole = |text: &str| {
            let mut all = self.statuses.iter();
            let found =
                all.find(|(status, words)| words.has(text) || fold(status.name()) == fold(text));
            found.map(|(status, _)| *status)
        };
        // In `Fill-Rejected`, what follows is no reason.
        let before_a_reason = || Self::split_status(text).filter(|(_, rest)| whole(rest).is_none());
        let by_someone = || {
            whole(text.to_lowercase().split_once(" by ")?.0)
                .filter(|status| *status == Status::Rejected)
        };
        whole(text)
            .or_else(|| whole(before_a_reason()?.0))
            .or_else(by_someone)
    }

    /// A status, and the reason that follows it in the same cell.
    pub fn split_status(text: &str) -> Option<(&str, &str)> {
        let (status, rest) = text.split_once(Self::BEFORE_A_REASON)?;
        let is_bracketed = text[status.len()..].starts_with('(');
        let inner = rest.strip_suffix(')').filter(|_| is_bracketed);
        Some((status, inner.unwrap_or(rest).trim()))
    }

    /// Whether no check of one order and its market gives such a reason.
    pub fn is_no_order_check(&self, topic: &str) -> bool {
        self.other_reasons.contains_key(topic)
    }
}

/// What reasons can be about, each with the phrases that show it.
pub struct Topics<'a>(pub Vec<(&'a str, Vec<String>)>);

impl<'a> Topics<'a> {
    /// One of `more` that is not in the vocabulary is its own phrase.
    pub fn new(words: &'a ResponseWords, more: impl IntoIterator<Item = &'a str>) -> Self {
        let known = words.reasons.iter().chain(&words.other_reasons);
        let mut all: Vec<(&str, Vec<String>)> = Vec::new();
        for (topic, phrases) in known {
            all.push((topic, phrases.iter().map(|phrase| spaced(phrase)).collect()));
        }
        for topic in more {
            if all.iter().all(|(known, _)| *known != topic) {
                all.push((topic, vec![spaced(topic)]));
            }
        }
        Self(all)
    }

    /// Empty for a reason that is not known.
    pub fn of(&self, reason: &str) -> Vec<&'a str> {
        let whole = fold(reason);
        let text = spaced(reason);
        let is_about = |(topic, phrases): &&(&str, Vec<String>)| {
            phrases.iter().any(|phrase| text.contains(phrase.as_str())) || fold(topic) == whole
        };
        let found = self.0.iter().filter(is_about);
        found.map(|(topic, _)| *topic).collect()
    }
}

/// Lower-case words with a space on either side of each. `MaxSize` is two words.
fn spaced(text: &str) -> String {
    let mut out = String::from(" ");
    let mut last = ' ';
    for letter in text.chars().chain([' ']) {
        let ends_word = !letter.is_alphanumeric() || (last.is_lowercase() && letter.is_uppercase());
        if ends_word && !out.ends_with(' ') {
            out.push(' ');
        }
        if letter.is_alphanumeric() {
            out.extend(letter.to_lowercase());
        }
        last = letter;
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_status_is_matched_whole_or_before_its_reason() {
        let words = ResponseWords::get().unwrap();
        for (text, status) in [
            ("PARTIALLY_FILLED", Some(Status::Filled)),
            ("Rejected: too far", Some(Status::Rejected)),
            ("Cancelled - by user", Some(Status::Accepted)),
            ("Not rejected", None),
            ("Rejected by MIAX", Some(Status::Rejected)),
            ("Fill-Rejected", None),
        ] {
            assert_eq!(words.status(text), status, "{text}");
        }
    }

    #[test]
    fn a_reason_is_matched_by_whole_words() {
        let topics = Topics::new(ResponseWords::get().unwrap(), ["put cap"]);
        for (reason, expected) in [
            ("0: Invalid price increment", vec!["increment"]),
            ("MaxOrderSize exceeded", vec!["size"]),
            ("Above the PUT-CAP", vec!["put cap"]),
            ("zero_bid", vec!["zero_bid"]),
            ("Notification failed", vec![]),
        ] {
            assert_eq!(topics.of(reason), expected, "{reason}");
        }
    }
}
