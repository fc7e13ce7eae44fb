//! Finds Exhibit 5 among a filing's lines, and takes out what the pages added.

use super::head::{ends_a_sentence, rule_heading};
use super::marked::Marked;
use super::source::{Line, Place, Printed, Unread};
use crate::error::{Error, Result};

pub struct Extract {
    /// As the file prints it of itself, and not of another filing that it cites.
    pub number: Option<String>,
    /// From the first rule's heading on.
    pub lines: Vec<Line>,
    /// What stands between the exhibit's heading and that.
    pub preamble: Vec<Line>,
    pub has_heading: bool,
    /// The heading of another exhibit that follows, and is not read.
    pub sequel: Option<Line>,
    pub passed_over: Vec<String>,
    /// Of the exhibit, and not of the form around it.
    pub unread: Vec<Unread>,
}

pub fn extract(printed: Printed) -> Result<Extract> {
    let mut lines = printed.lines;
    let mut margins = printed.margins;
    let top = Vec::from_iter(lines.iter().take(12).map(|line| line.text.printed()));
    for index in 0..lines.len() {
        // A figure alone may be a table's. It is a page's number only beside the break between two pages.
        let is_at_break =
            |line: &Line| line.is_spaced.is_none() && matches!(line.place, Place::Line(_));
        let may_be_folio =
            lines[index..].iter().take(2).any(is_at_break) && lines[index].is_set_off;
        margins.extend(take_page_header(&mut lines[index].text, may_be_folio));
    }
    lines.retain(|line| !line.text.is_empty());
    let texts: Vec<String> = lines.iter().map(|line| line.text.printed()).collect();
    let is_rule = |index: &usize| rule_heading(&texts[*index].replace(['[', ']'], "")).is_some();
    let first_rule = |from: usize, within: usize| {
        (from..texts.len().min(from.saturating_add(within))).find(is_rule)
    };
    let heading = (0..texts.len()).find(|index| {
        exhibit_number(&texts[*index]) == Some('5') && first_rule(*index, 40).is_some()
    });
    let is_form = |text: &String| text.contains("Statement of the Purpose of");
    let start = match heading {
        Some(heading) => first_rule(heading, 40),
        None if texts.iter().any(is_form) => {
            let cause = "the file has a Form 19b-4 or its notice, but no Exhibit 5 with rule text";
            return Err(Error::new(cause).with_help("the exhibit is often a separate file"));
        }
        None => first_rule(0, usize::MAX),
    };
    let start = start.ok_or_else(|| {
        Error::new("the file has no rule text")
            .with_help("an Exhibit 5 has a line such as `Rule 7. Title`, and then its paragraphs")
    })?;
    let is_another_exhibit = |index: &usize| {
        exhibit_number(&texts[*index]).is_some_and(|number| number != '5')
            && lines[*index].is_set_off
            && ends_a_sentence(&texts[*index - 1])
    };
    let end = (start + 1..texts.len()).find(is_another_exhibit);
    let named = top.iter().filter_map(|text| {
        file_number(text).filter(|number| text.starts_with(number) || text.contains("File No"))
    });
    let in_margins = margins.iter().filter_map(|text| file_number(text));
    let number = in_margins.chain(named).next().map(str::to_owned);
    let from = heading.map(|heading| lines[heading].place);
    let until = end.map(|end| lines[end].place);
    let mut unread = printed.unread;
    unread.retain(|own| Some(own.place) >= from && until.is_none_or(|until| own.place < until));
    let sequel = end.and_then(|end| lines.split_off(end).into_iter().next());
    let mut body = lines.split_off(start);
    body.retain(|line| exhibit_number(&line.text.printed()) != Some('5') || !line.is_set_off);
    let preamble = lines.split_off(heading.map_or(0, |heading| heading + 1));
    Ok(Extract {
        number,
        lines: body,
        preamble,
        has_heading: heading.is_some(),
        sequel,
        passed_over: margins,
        unread,
    })
}

/// For a line that is only a heading such as "EXHIBIT 5" or "Exhibit 5A – Text of the Proposed Rule Change".
fn exhibit_number(text: &str) -> Option<char> {
    let text = text.to_lowercase();
    let mut rest = text.strip_prefix("exhibit ")?.chars();
    let number = rest.next().filter(char::is_ascii_digit)?;
    let is_suffix = |letter: char| letter.is_ascii_lowercase();
    let title = rest.as_str().trim_start_matches(is_suffix);
    (title.is_empty() || (title.trim_start().starts_with(['-', '–', '—', ':']) && title.len() < 70))
        .then_some(number)
}

fn is_figures(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// `SR-XYZ-2024-01`
fn file_number(text: &str) -> Option<&str> {
    text.match_indices("SR-").find_map(|(start, _)| {
        let is_part = |letter: char| letter.is_ascii_alphanumeric() || letter == '-';
        let number = text[start..].split(|letter| !is_part(letter)).next()?;
        matches!(number.split('-').collect::<Vec<_>>()[..], [_, _, .., year, serial] if is_figures(year) && is_figures(serial)).then_some(number)
    })
}

/// Removes "SR-XYZ-2024-01 Page 3 of 9" wherever it stands, or a line that is only one of its parts.
fn take_page_header(line: &mut Marked, may_be_folio: bool) -> Vec<String> {
    let text = line.printed();
    let words: Vec<&str> = text.split(' ').collect();
    let is_figure = |word: &str| word.len() <= 4 && is_figures(word);
    let is_number = |word: &str| file_number(word) == Some(word);
    let is_whole = match words[..] {
        [only] => is_number(only) || (may_be_folio && is_figure(only) && only.len() < 4),
        ["File", "No." | "No", number] => is_number(number),
        ["Page", page] | ["-", page, "-"] => is_figure(page),
        [page, "of", pages] => is_figure(page) && is_figure(pages),
        _ => false,
    };
    if is_whole {
        return vec![std::mem::take(line).printed()];
    }
    let mut is_header = vec![false; words.len()];
    let mut taken = Vec::new();
    for (at, window) in words.windows(4).enumerate() {
        if matches!(window, ["Page", page, "of", pages] if is_figure(page) && is_figure(pages)) {
            let start = at - usize::from(at > 0 && is_number(words[at - 1]));
            let end = at + 4 + usize::from(words.get(at + 4).is_some_and(|word| is_number(word)));
            is_header[start..end].fill(true);
            taken.push(words[start..end].join(" "));
        }
    }
    let mut word = 0;
    line.0.retain(|(letter, _)| {
        let is_kept = !is_header[word];
        word += usize::from(*letter == ' ');
        is_kept
    });
    *line = Marked::trimmed(&line.0);
    taken
}
