//! Signs that a paragraph's words are not as they were written.

use super::doubt::Cause;
use super::exhibit::Paragraph;
use super::head::is_footnote_mark;
use super::label::{Count, Label};

pub fn text_doubts(paragraph: &Paragraph, is_alone: bool) -> Vec<Cause> {
    let text = &paragraph.text;
    let amended = text.amended();
    let printed = text.printed();
    let bracketed = text.bracketed();
    let mut doubts = Vec::new();
    for (at, bracket) in amended.match_indices(['[', ']']).take(5) {
        let back = amended[..=at].char_indices().nth_back(23);
        let words: String = match bracket {
            "[" => amended[at..].chars().take(24).collect(),
            _ => amended[back.map_or(0, |(start, _)| start)..=at].to_owned(),
        };
        doubts.push(Cause::LoneBracket(words.trim().to_owned()));
    }
    if printed.contains('\u{fffd}') {
        doubts.push(Cause::UnreadableLetters);
    }
    // A font's table of letters can be wrong, most often for `ff` and `fi`.
    let is_foreign =
        |letter: char| matches!(letter, '\u{180}'..='\u{24f}' | '\u{3000}'..='\u{f8ff}');
    if let Some(word) = bracketed.split(' ').find(|word| word.contains(is_foreign)) {
        doubts.push(Cause::WrongLetters(word.to_owned()));
    }
    // A deletion's bracket stands between two figures, as in `[5] 10`.
    let words = Vec::from_iter(bracketed.split(' '));
    let is_digit = |word: &str| {
        let bare = word.trim_matches(['$', '%', ',', '.', '(', ')', '[']);
        matches!(bare.as_bytes(), [b'0'..=b'9'])
    };
    let starts_with_digit = |word: &str| word.starts_with(|letter: char| letter.is_ascii_digit());
    let is_split = |[left, right]: &&[&str; 2]| {
        let ends_in_digit = left.ends_with(|letter: char| letter.is_ascii_digit());
        let ends_in_point = left.ends_with('.') && left.matches('.').count() == 1;
        match left.trim_start_matches('[').starts_with('$') {
            true if ends_in_digit => starts_with_digit(right.strip_prefix('.').unwrap_or(right)),
            true => ends_in_point && starts_with_digit(right),
            false => ends_in_digit && is_digit(left) && starts_with_digit(right),
        }
    };
    if let Some(pair) = words.array_windows().find(is_split) {
        doubts.push(Cause::SplitFigure(pair.join(" ")));
    }
    if printed.contains(|letter| is_footnote_mark(letter) || ('₀'..='₉').contains(&letter)) {
        doubts.push(Cause::RaisedFigure);
    }
    // Rules do run lists into a paragraph. The sign is the label after its own, and more besides.
    let run_in = run_in_labels(&amended);
    let name = paragraph.name();
    let own = counts(name.rfind('(').map_or("", |at| &name[at..]));
    let follows = |next: &Count| {
        let is_before = |own: &Count| own.series == next.series && own.number + 1 == next.number;
        own.iter().any(is_before)
    };
    let is_next = |run: &[&str; 3]| run_in.len() > 1 && counts(run[1]).iter().any(follows);
    if let Some(run) = run_in.iter().find(|run| is_alone || is_next(run)) {
        doubts.push(Cause::RunIn(run.join(" ")));
    }
    if amended.is_empty() && !printed.is_empty() && paragraph.cite.is_some() {
        doubts.push(Cause::LabelOutlastsWords);
    }
    let bare = printed.trim_end_matches('.');
    if amended.is_empty() && bare.eq_ignore_ascii_case("reserved") {
        doubts.push(Cause::ReservedInBrackets);
    }
    doubts
}

fn counts(word: &str) -> Vec<Count> {
    let label = Label::starting(&Vec::from_iter(word.chars())).filter(|_| word.ends_with(')'));
    label.map_or(Vec::new(), |(own, _)| own.counts())
}

/// Each label that stands between two sentences, with the words beside it. A first label may follow a caption so.
pub fn run_in_labels(text: &str) -> Vec<[&str; 3]> {
    let is_run_in = |[end, label, next]: &[&str; 3]| {
        end.ends_with('.')
            && next.starts_with(char::is_uppercase)
            && counts(label).iter().map(|count| count.number).min() > Some(1)
    };
    let words = Vec::from_iter(text.split(' '));
    Vec::from_iter(words.array_windows().copied().filter(is_run_in))
}
