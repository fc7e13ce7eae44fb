//! Which lines are rules' headings, and where a heading ends if text follows on its line.

use super::doubt::Cause;
use super::head::{Head, ends_a_sentence, is_caption, rule_heading, says_no_change};
use super::marked::{Mark, Marked};
use super::source::{Line, Place};

/// A sentence goes on after these, as in "pursuant to", and even a title has them in lower case.
const LINKS: &str = "a an the of to in on by at as for from with under and or see this that upon into within between";
/// With a capital, after a title, these begin a sentence.
const OPENERS: &str =
    "The A An Each Every Any All No If When Where Unless Except This These Notwithstanding";
/// A title has none of these.
const VERBS: &str = "shall will may must is are means apply applies";

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|own| own == word)
}

/// In title case, with any abbreviations, as in "U.S. Dollar Options".
fn is_title(text: &str) -> bool {
    text.split(". ").all(is_caption)
}

/// Whether the next line must go on with this one's sentence.
pub fn breaks_off(text: &str) -> bool {
    let last = text.rsplit(' ').next().unwrap_or_default();
    text.ends_with(',') || is_among(LINKS, last)
}

pub fn begins_a_rule(above: &Line, own: &Line, next: Option<&Line>) -> bool {
    let title = |text: String| {
        let title = &text[rule_heading(&text)?.1..];
        (title.len() < 150 && (!title.contains(". ") || is_title(title))).then(|| title.to_owned())
    };
    let Some(title) = title(own.text.amended()).or_else(|| title(own.text.former())) else {
        return false;
    };
    let before = above.text.printed();
    let stands_alone = next.is_none_or(|next| next.is_set_off);
    // A paragraph that is deleted often lacks its full stop, or has it outside the brackets.
    let follows_a_deletion = matches!(above.text.0.last(), Some((_, Mark::Deleted)));
    let goes_on = next.is_some_and(|next| {
        next.text.starts_with(char::is_lowercase) && Head::of(&next.text).is_none()
    });
    // A reference to another rule may wrap, as in "under Exchange / Rule 8. The System will".
    let may_end = ends_a_sentence(&before) || says_no_change(&before) || follows_a_deletion;
    let is_unfinished = breaks_off(&before) || (!may_end && lower_words(&before).count() > 0);
    let is_prose =
        goes_on || is_sentence(&title) || (title.is_empty() && own.text.printed().ends_with('.'));
    if is_unfinished && is_prose && own.is_spaced != Some(true) {
        return false;
    }
    let looks_complete = (is_title(&title) || (follows_a_deletion && own.is_set_off))
        && !breaks_off(&before)
        && !breaks_off(&above.text.amended())
        && !goes_on;
    let has_ended = ends_a_sentence(&before)
        || (above.is_set_off && before.len() < 60 && !breaks_off(&before))
        || (looks_complete && (follows_a_deletion || (own.is_set_off && stands_alone)));
    has_ended && (own.is_set_off || (stands_alone && !own.text.printed().ends_with('.')))
}

/// A rule's number before the filing, and whether that is sure.
pub fn former_number(heading: &Marked) -> (Option<String>, bool) {
    let number = |text: &str| rule_heading(text).map(|(number, _)| number.to_owned());
    let [new, old, both] =
        [heading.amended(), heading.former(), heading.printed()].map(|text| number(&text));
    let is_marked = old.is_some() && old != both;
    let shown = heading.bracketed();
    let (before, rest) = shown.split_once('[').unwrap_or_default();
    let (deleted, after) = rest.split_once(']').unwrap_or_default();
    let deleted = deleted.trim_end_matches('.');
    let is_number = deleted.contains(|own: char| own.is_ascii_digit()) && !deleted.contains(' ');
    let Some(new) = new.filter(|new| is_number && !is_marked && Some(new) != old.as_ref()) else {
        return (old, true);
    };
    // Without underlining, `Rule [7]8` reads as 78 when only additions are taken out.
    let shared = before.rsplit(' ').next().unwrap_or_default();
    let is_replaced = after.starts_with(char::is_alphanumeric);
    let points = |text: &str| text.matches(['.', '-']).count();
    if points(deleted) == points(&new) && (shared.is_empty() || !is_replaced) {
        let is_sure = shared.is_empty() || shared.len() == deleted.len();
        return (Some(deleted.to_owned()), is_sure);
    }
    let start = [shared, deleted].concat();
    let end = new.match_indices(['.', '-']).nth(points(&start));
    (Some(start + end.map_or("", |(at, _)| &new[at..])), false)
}

/// Gives the text on a heading's line a line of its own. Returns the doubts where the title's end is a guess.
pub fn part_text_from_headings(lines: &mut Vec<Line>) -> Vec<(Place, Cause)> {
    let mut doubts = Vec::new();
    for line in std::mem::take(lines) {
        let printed = line.text.printed();
        let Some((title, end, is_sure)) = title_end(&printed) else {
            lines.push(line);
            continue;
        };
        let (head, rest) = line.text.0.split_at(printed[..end].chars().count());
        let heading = Line {
            text: Marked::trimmed(head),
            ..line
        };
        let is_heading = lines.last().is_none_or(|above| {
            // A sentence too may begin with a rule's number, as in "Rule 7 Orders are ...".
            let is_titled = is_title(printed[title..end].trim()) && line.is_set_off;
            let has_ended = !breaks_off(&above.text.printed());
            begins_a_rule(above, &line, None)
                || (is_titled && has_ended && begins_a_rule(above, &heading, None))
        });
        if !is_heading {
            lines.push(line);
            continue;
        }
        if !is_sure {
            doubts.push((line.place, Cause::TextOnHeading(heading.text.bracketed())));
        }
        lines.push(heading);
        lines.push(Line {
            text: Marked::trimmed(rest),
            is_set_off: true,
            ..line
        });
    }
    doubts
}

/// For a heading with text after it: where its title starts and ends, and whether a full stop or a label shows that.
fn title_end(line: &str) -> Option<(usize, usize, bool)> {
    const MOST_WORDS: usize = 30;
    let (_, title) = rule_heading(line)?;
    let mut at = title;
    let mut before = "";
    for word in line[title..].split(' ').take(MOST_WORDS) {
        let rest = &line[at..];
        let opens_text = |head: Head| head.body.starts_with(|own| !own.is_lowercase());
        let is_first = word.starts_with("(a)") || word.starts_with("(1)");
        let is_labelled = (is_first || (word.starts_with('(') && before.ends_with('.')))
            && Head::of(&Marked::of(rest, Mark::Kept)).is_some_and(opens_text);
        // The point of "Inc." or "U.S." ends nothing.
        let is_whole = |bare: &str| !bare.contains('.') && !is_among("Inc No Co Corp", bare);
        let is_stopped = before.strip_suffix(['.', ':']).is_some_and(is_whole);
        let is_prose = match before.ends_with('.') {
            true => !is_title(rest) || says_no_change(rest),
            false => is_sentence(rest),
        };
        // "A" may be a class's name, and a title may begin with "The".
        let is_weak = word == "A" || at == title;
        let opens = is_among(OPENERS, word)
            && (is_sentence(rest) || (!is_weak && lower_words(rest).next().is_some()));
        if is_labelled || (is_stopped && is_prose) || opens {
            return Some((title, at, is_labelled || is_stopped || at == title));
        } else if is_among(VERBS, word) {
            break;
        }
        before = word;
        at += word.len() + 1;
    }
    is_sentence(&line[title..]).then_some((title, title, false))
}

/// The words that a title would give a capital.
fn lower_words(text: &str) -> impl Iterator<Item = &str> {
    text.split(' ')
        .filter(|word| word.starts_with(char::is_lowercase) && !is_among(LINKS, word))
}

/// Some titles have only their first capital, so a few words in lower case are not enough.
fn is_sentence(text: &str) -> bool {
    let fewest = if ends_a_sentence(text) { 3 } else { 8 };
    lower_words(text).count() >= fewest || lower_words(text).any(|word| is_among(VERBS, word))
}
