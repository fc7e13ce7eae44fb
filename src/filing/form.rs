//! What the Form 19b-4 around an exhibit says of the filing itself.

use super::head::is_footnote_mark;
use super::source::Line;
use crate::fact::Day;
use crate::list::distinct;

/// The last words of the headings of the form's item 7 and of part III of its notice, each with words of the next.
const ON_EFFECTIVENESS: [(&str, &str); 2] = [
    (
        "accelerated effectiveness pursuant to section 19(b)(2)",
        "change based on",
    ),
    ("timing for commission action", "solicitation of comments"),
];

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Form {
    pub filed: Option<Day>,
    /// "Section 19(b)(3)(A) and Rule 19b-4(f)(6)".
    pub basis: Option<String>,
    /// Whether it is seen to ask for a waiver of the operative delay.
    pub requests_waiver: bool,
}

impl Form {
    /// A form cites other filings, and its cover lists every basis, so each fact is sought only in its own place.
    pub(super) fn read<'a>(lines: impl Iterator<Item = &'a Line>, number: Option<&str>) -> Self {
        let text = Vec::from_iter(lines.map(|line| line.text.printed())).join(" ");
        let text = text
            .to_lowercase()
            .replace(is_footnote_mark, "")
            .replace(['–', '‑', '‐'], "-");
        let parts = Vec::from_iter(
            ON_EFFECTIVENESS
                .iter()
                .filter_map(|(heading, next)| text.split_once(heading)?.1.split(next).next()),
        );
        let asks = |sentence: &str| {
            let is_request = sentence.contains("request") || sentence.contains(" ask");
            let about = affirmed(sentence, "waive");
            is_request
                && !sentence.contains("may request")
                && about.is_some_and(|rest| rest.contains("operative"))
        };
        Self {
            filed: filed(&text, number),
            basis: parts.iter().find_map(|part| basis(part)),
            requests_waiver: parts.iter().flat_map(|part| part.split(". ")).any(asks),
        }
    }
}

/// From the notice's first sentence, or after the filing's own number. Dates that disagree give none.
fn filed(text: &str, number: Option<&str>) -> Option<Day> {
    let own = number.map(|number| format!("{} filed ", number.to_lowercase()));
    let text = text.replace([',', '(', ')'], "");
    let mut days = Vec::new();
    for lead in own
        .as_deref()
        .into_iter()
        .chain(["notice is hereby given that "])
    {
        for rest in text.split(lead).skip(1) {
            let rest = rest.trim_start_matches("on ");
            let read = |format| chrono::NaiveDate::parse_and_remainder(rest, format).ok();
            let date = ["%B %d %Y", "%Y-%m-%d", "%m/%d/%Y"]
                .into_iter()
                .find_map(read);
            days.extend(date.and_then(|(date, _)| date.to_string().parse::<Day>().ok()));
        }
    }
    distinct(days).try_into().ok().map(|[day]: [Day; 1]| day)
}

fn basis(part: &str) -> Option<String> {
    let rest = affirmed(part, "19(b)(")?;
    let is_cited = |section: &&str| rest.starts_with(&section.to_lowercase());
    let section = ["19(b)(3)(A)", "19(b)(3)(B)", "19(b)(2)"]
        .into_iter()
        .find(is_cited)?;
    let paragraph = affirmed(part, "(f)(").and_then(|rest| rest.get(..6));
    Some(
        match paragraph.filter(|own| own.ends_with(')') && section.ends_with("(A)")) {
            Some(paragraph) => format!("Section {section} and Rule 19b-4{paragraph}"),
            None => format!("Section {section}"),
        },
    )
}

/// The text from the first mention of `words` that no "not" or "no" stands shortly before.
fn affirmed<'a>(text: &'a str, words: &str) -> Option<&'a str> {
    const REACH: usize = 10;
    let is_denied = |at: &usize| {
        let before = text[..*at].rsplit(' ').take(REACH);
        before
            .take_while(|word| !word.ends_with('.'))
            .any(|word| ["not", "no"].contains(&word))
    };
    let mut places = text.match_indices(words).map(|(at, _)| at);
    places.find(|at| !is_denied(at)).map(|at| &text[at..])
}
