//! Finds Exhibit 5 among a filing's lines, and takes out what the pages added.

use super::doubt::Cause;
use super::footnotes::{raise_marks, take_notes};
use super::head::{ends_a_sentence, rule_heading};
use super::heading::breaks_off;
use super::marked::Marked;
use super::register::{is_from_register, is_register_line, take_register_spans};
use super::source::{Line, Markup, Place, Printed, Unread};
use crate::error::{Error, Result};

pub struct Extract {
    /// As the file prints it of itself, and not of another filing that it cites.
    pub number: Option<String>,
    /// From the first rule's heading on.
    pub lines: Vec<Line>,
    /// What stands between the exhibit's heading and that.
    pub preamble: Vec<Line>,
    pub has_heading: bool,
    pub margins: Vec<String>,
    /// The other lines that are no rule's text: the form around the exhibit, its heading, and footnotes.
    pub others: Vec<Line>,
    /// These two are of the exhibit, and not of the form around it.
    pub unread: Vec<Unread>,
    pub doubts: Vec<(Place, Cause)>,
}

pub fn extract(printed: Printed) -> Result<Extract> {
    let mut lines = printed.lines;
    let mut margins = printed.margins;
    let mut unread = printed.unread;
    // Word files often have the exhibit's heading, or a page's number, in a text box.
    unread.retain_mut(|own| {
        if own.markup != Markup::TextBox || own.text.is_empty() {
            return true;
        }
        own.text = Marked::trimmed(&own.text.0);
        margins.extend(take_page_header(&mut own.text, false));
        if exhibit_number(&own.text.printed()).is_some() {
            let at = lines.partition_point(|line| line.place < own.place);
            lines.insert(at, Line::apart(std::mem::take(&mut own.text), own.place));
        }
        !own.text.is_empty()
    });
    let is_of_register = |line: &&Line| is_from_register(&line.text.printed());
    let last_of_register = lines.iter().rfind(is_of_register).map(|line| line.place);
    let top = Vec::from_iter(lines.iter().take(12).map(|line| line.text.printed()));
    for index in 0..lines.len() {
        // A figure alone may be a table's. It is a page's number only beside the break between two pages.
        let is_at_break =
            |line: &Line| line.is_spaced.is_none() && matches!(line.place, Place::Line(_));
        let may_be_folio =
            lines[index..].iter().take(2).any(is_at_break) && lines[index].is_set_off;
        margins.extend(take_register_spans(&mut lines[index].text));
        margins.extend(take_page_header(&mut lines[index].text, may_be_folio));
    }
    lines.retain(|line| !line.text.is_empty());

    let texts: Vec<String> = lines.iter().map(|line| line.text.printed()).collect();
    let is_rule = |index: &usize| {
        let is_wrapped = *index > 0 && !lines[*index].is_set_off && breaks_off(&texts[*index - 1]);
        !is_wrapped && rule_heading(&texts[*index].replace(['[', ']'], "")).is_some()
    };
    let first_rule = |from: usize, within: usize| {
        (from..texts.len().min(from.saturating_add(within))).find(is_rule)
    };
    let heading = (0..texts.len()).find(|index| {
        exhibit_number(&texts[*index]) == Some('5') && first_rule(*index, 40).is_some()
    });

    let start = match heading {
        Some(heading) => first_rule(heading, 40),
        None if texts.join(" ").contains("Statement of the Purpose of") => {
            let cause = "the file has a Form 19b-4 or its notice, but no Exhibit 5 with rule text";
            return Err(Error::new(cause).with_help("the exhibit is often a separate file"));
        }
        None => first_rule(0, usize::MAX),
    };
    let start = start.ok_or_else(|| no_rule_text(&lines, &unread))?;
    let is_another_exhibit = |index: &usize| {
        exhibit_number(&texts[*index]).is_some_and(|number| number != '5')
            && lines[*index].is_set_off
            && ends_a_sentence(&texts[*index - 1])
    };
    let is_signature = |index: &usize| texts[*index].starts_with("For the Commission, by");
    let end =
        (start + 1..texts.len()).find(|index| is_another_exhibit(index) || is_signature(index));
    let named = top.iter().filter_map(|text| {
        file_number(text).filter(|number| text.starts_with(number) || text.contains("File No"))
    });
    let in_margins = margins.iter().filter_map(|text| file_number(text));
    let number = in_margins.chain(named).next().map(str::to_owned);
    let from = heading.map(|heading| lines[heading].place);
    // A form has a notice among its exhibits, and that says nothing of Exhibit 5.
    let is_notice = last_of_register > from;
    let mut doubts = raise_marks(&mut lines[heading.unwrap_or(0)..], is_notice);
    let until = end.map(|end| lines[end].place);
    let is_within = |place| Some(place) >= from && until.is_none_or(|until| place < until);

    unread.retain(|own| is_within(own.place));
    doubts.retain(|(place, _)| is_within(*place) && *place >= lines[start].place);
    doubts.extend(end.map(|end| (lines[end].place, Cause::UnreadFrom(texts[end].clone()))));
    let mut others = lines.split_off(end.unwrap_or(lines.len()));
    // An exhibit's own footnotes may be rule text, as in a schedule of fees.
    if is_notice || heading.is_none() {
        others.extend(take_notes(&mut lines, start));
    }
    let mut body = lines.split_off(start);
    let is_repeated_heading =
        |line: &mut Line| exhibit_number(&line.text.printed()) == Some('5') && line.is_set_off;
    others.extend(body.extract_if(.., is_repeated_heading));
    let preamble = lines.split_off(heading.map_or(0, |heading| heading + 1));
    others.extend(lines);
    Ok(Extract {
        number,
        lines: body,
        preamble,
        has_heading: heading.is_some(),
        margins,
        others,
        unread,
        doubts,
    })
}

fn no_rule_text(lines: &[Line], unread: &[Unread]) -> Error {
    if let Some(boxed) = unread.iter().find(|own| own.markup == Markup::TextBox) {
        let place = boxed.place;
        let cause = format!("the file has no rule text outside its text boxes, as at {place}");
        return Error::new(cause).with_help("save it as PDF");
    }
    let hides_a_rule = |line: &&Line| {
        let text = line.text.printed();
        let leads = ["Rule ", "RULE ", "Section ", "Sec. "];
        let mut leads = leads.into_iter().flat_map(|lead| text.match_indices(lead));
        let is_titled =
            |at: usize| rule_heading(&text[at..]).is_some_and(|(_, title)| at + title < text.len());
        (lines.len() < 5 || text.len() > 1_000) && leads.any(|(at, _)| is_titled(at))
    };
    match lines.iter().find(hides_a_rule) {
        Some(line) => lost_line_breaks(line.place),
        None => Error::new("the file has no rule text")
            .with_help("an Exhibit 5 has a line such as `Rule 7. Title`, and then its paragraphs"),
    }
}

pub fn lost_line_breaks(place: Place) -> Error {
    let cause =
        format!("the rule's text runs together in {place}, so its line breaks seem to be lost");
    let help =
        "begin a new line at each heading and each paragraph, or give the Word file or the PDF";
    Error::new(cause).with_help(help)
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
    if is_whole || is_register_line(&text) {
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
