//! Tells a footnote's mark from a deleted figure, and takes the notes out of the rule's text.

use std::collections::HashSet;

use super::doubt::Cause;
use super::head::{Head, ends_a_sentence, is_footnote_mark};
use super::marked::{Mark, Marked};
use super::source::{Line, Place, raised};

/// Turns marks such as `[3]` into raised figures. A Federal Register notice also sets them after a space, and there
/// only their order tells. Returns the figures that are taken as deleted, and may be marks.
pub fn raise_marks(lines: &mut [Line], is_notice: bool) -> Vec<(Place, Cause)> {
    let mut doubts = Vec::new();
    let mut last = 0;
    for line in lines {
        let mut text = Marked::default();
        let mut rest = &line.text.0[..];
        while let Some(&(letter, mark)) = rest.first() {
            if let Some((number, length, is_sure)) = bracketed_figure(rest) {
                let after = &rest[length..];
                let next = after.iter().take(2).find(|(own, _)| *own != ' ');
                let is_figure = |own: char| own.is_ascii_digit() || own == '$';
                let is_added = |own: Mark| own == Mark::Added && mark != Mark::Added;
                let is_new = |&(own, mark): &(char, Mark)| is_figure(own) || is_added(mark);
                let goes_on = |(own, _): &(char, Mark)| own.is_alphabetic() || *own == '%';
                let is_replaced = next.is_some_and(is_new) || after.first().is_some_and(goes_on);
                let before = Marked(text.0[text.0.len().saturating_sub(4)..].to_vec()).printed();
                let is_note = text.is_empty() && line.is_spaced == Some(true) && number <= last;
                let has_notes = is_notice || last > 0;
                let is_likely = ends_a_word(&before) || (has_notes && number == last + 1);
                if is_sure || is_note || (is_likely && !is_replaced) {
                    text.0
                        .extend(number.to_string().chars().map(|own| (raised(own), mark)));
                    last = last.max(number);
                    rest = after;
                    continue;
                } else if has_notes && !is_replaced {
                    doubts.push((line.place, Cause::MayBeFootnote(number)));
                }
            }
            text.0.push((letter, mark));
            rest = &rest[1..];
        }
        line.text = text;
    }
    doubts
}

/// The figure that a text begins with, its length with its brackets, and whether that form is only ever a mark.
fn bracketed_figure(text: &[(char, Mark)]) -> Option<(u16, usize, bool)> {
    text.first().filter(|(letter, _)| *letter == '[')?;
    let start = String::from_iter(text.iter().take(7).map(|(letter, _)| letter));
    let forms = [("[[", "]]"), ("[^", "]"), ("[", "]")];
    forms.into_iter().find_map(|(open, close)| {
        let (inner, _) = start.strip_prefix(open)?.split_once(close)?;
        let plain = |own: char| ('0'..='9').find(|digit| own == *digit || own == raised(*digit));
        let figure: String = inner.chars().map(plain).collect::<Option<_>>()?;
        let is_number = figure.len() <= 3 && !figure.starts_with('0');
        let number = figure.parse().ok().filter(|_| is_number)?;
        let length = open.len() + figure.len() + close.len();
        Some((number, length, open != "[" || figure != inner))
    })
}

/// As in `System` or `$0.25,`, but not in `Rule 7.` or `$1,`, where a figure may go on.
fn ends_a_word(text: &str) -> bool {
    let bare = text.trim_end_matches(['.', ',', ';', ':']);
    let decimals = bare.rsplit_once('.').map(|(_, decimals)| decimals.len());
    let is_cents = bare.len() < text.len() && decimals == Some(2);
    is_cents || bare.ends_with(|letter: char| letter.is_lowercase() || "%)”’\"'".contains(letter))
}

/// A note is set off, and begins with a mark that has been printed. Returns the notes' lines after the one at `start`.
pub fn take_notes(lines: &mut Vec<Line>, start: usize) -> Vec<Line> {
    let first_rule = lines[start].place;
    let mut marks = HashSet::new();
    let mut is_in_note = false;
    let mut has_ended = false;
    let is_note = |line: &mut Line| {
        let text = line.text.printed();
        let mut own = text.split(|letter| !is_footnote_mark(letter));
        let begins = own.next().is_some_and(|first| marks.contains(first));
        let is_labelled = has_ended && Head::of(&line.text).is_some();
        let runs_on = !line.is_set_off && line.is_spaced.is_some() && !is_labelled;
        is_in_note = (begins && line.is_set_off) || (is_in_note && runs_on);
        has_ended = ends_a_sentence(&text);
        marks.extend(own.filter(|mark| !mark.is_empty()).map(str::to_owned));
        is_in_note && line.place > first_rule
    };
    lines.extract_if(.., is_note).collect()
}
