//! Signs that a paragraph's words are not as they were written.

use super::exhibit::Paragraph;
use super::head::is_footnote_mark;
use crate::error::quoted;

pub fn text_doubts(paragraph: &Paragraph) -> Vec<String> {
    let text = &paragraph.text;
    let amended = text.amended();
    let printed = text.printed();
    let mut doubts = Vec::new();
    for (at, bracket) in amended.match_indices(['[', ']']).take(5) {
        let words: String = match bracket {
            "[" => amended[at..].chars().take(24).collect(),
            _ => amended[..=at]
                .chars()
                .rev()
                .take(24)
                .collect::<Vec<_>>()
                .into_iter()
                .rev()
                .collect(),
        };
        doubts.push(format!("The bracket in {} has no partner. It is left in the text, and what it was meant to delete is not known.", quoted(words.trim())));
    }
    if printed.contains('\u{fffd}') {
        doubts.push("Some of its text cannot be read, and is shown as \u{fffd}.".to_owned());
    }
    // A font's table of letters can be wrong, most often for `ff` and `fi`.
    let is_foreign =
        |letter: char| matches!(letter, '\u{180}'..='\u{24f}' | '\u{3000}'..='\u{f8ff}');
    if let Some(word) = printed.split(' ').find(|word| word.contains(is_foreign)) {
        doubts.push(format!(
            "The file may give the wrong letters for some words, as in {}.",
            quoted(word)
        ));
    }
    let words: Vec<&str> = printed.split(' ').collect();
    let is_digit = |word: &str| {
        matches!(
            word.trim_matches(['$', '%', ',', '.', '(', ')']).as_bytes(),
            [b'0'..=b'9']
        )
    };
    let is_split = |pair: &&[&str]| {
        let ends_in_digit = pair[0].ends_with(|letter: char| letter.is_ascii_digit());
        let starts_with_digit =
            |word: &str| word.starts_with(|letter: char| letter.is_ascii_digit());
        (ends_in_digit && is_digit(pair[0]) && starts_with_digit(pair[1]))
            || (ends_in_digit
                && pair[0].starts_with('$')
                && (starts_with_digit(pair[1])
                    || pair[1].strip_prefix('.').is_some_and(starts_with_digit)))
            || (pair[0].starts_with('$')
                && pair[0].ends_with('.')
                && pair[0].matches('.').count() == 1
                && starts_with_digit(pair[1]))
    };
    if let Some(pair) = words.windows(2).find(is_split) {
        doubts.push(format!(
            "A space may have split a figure, in {}.",
            quoted(&pair.join(" "))
        ));
    }
    if printed.contains(is_footnote_mark) {
        doubts.push("It has a raised figure. If that marks a footnote, the note is not read as one: from Word it is left out, and elsewhere it may have joined a paragraph.".to_owned());
    }
    if amended.is_empty() && !printed.is_empty() && paragraph.cite.is_some() {
        doubts.push("All of its words are taken as deleted, but its label is not.".to_owned());
    }
    if amended.is_empty()
        && printed
            .trim_end_matches('.')
            .eq_ignore_ascii_case("reserved")
    {
        doubts.push(
            "`[Reserved]` is taken as deleted, though its brackets may be part of the rule."
                .to_owned(),
        );
    }
    doubts
}
