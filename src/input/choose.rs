//! Chooses where a file's records are, and the layout to read them by.

use std::cmp::Reverse;

use super::format::{Format, Heading, Outline, empty};
use crate::error::{Error, Result, quoted};
use crate::layout::{LayoutFile, Purpose, Vocabulary, is_figure};
use crate::setting::phrase;

pub struct Choice {
    pub heading: Heading,
    pub file: LayoutFile,
    pub doubt: Option<Error>,
}

pub fn choose(outline: &Outline, purpose: Purpose, stated: Option<&LayoutFile>) -> Result<Choice> {
    let found = match stated {
        Some(file) if file.is_guess() => None,
        Some(file) => Some((heading_for(outline, file)?, file)),
        None => recognise(&outline.headings, purpose)?,
    };
    let Some((heading, file)) = found else {
        return guess(outline, purpose);
    };
    Ok(Choice {
        heading: heading.clone(),
        file: file.clone(),
        doubt: None,
    })
}

/// The first that has the most of the layout's columns. Any that it lacks are reported when the layout is fitted.
fn heading_for<'a>(outline: &'a Outline, file: &LayoutFile) -> Result<&'a Heading> {
    let layout = &file.layout;
    let headings = outline.headings.iter();
    let placed = headings.clone().filter(|one| one.is_in_place(layout));
    let found = match layout.header {
        Some(false) => placed.min_by_key(|heading| Reverse(heading.names.len())),
        _ => placed.min_by_key(|heading| (heading.lacking(layout), Reverse(heading.recognised))),
    };
    let unknown = |kind: &str, name: &str, part: fn(&Heading) -> Option<&str>| {
        let known = headings.filter_map(part).filter(|name| !name.is_empty());
        file.at(kind, Error::unknown(kind, name, known))
    };
    found.ok_or_else(|| match (&layout.key, &layout.section) {
        (Some(key), _) if outline.format == Format::Json => {
            unknown("key", key, |heading| heading.key.as_deref())
        }
        (_, Some(title)) => unknown("section", title, |heading| heading.title.as_deref()),
        _ => empty(),
    })
}

/// Of the built-in layouts that fit, the one that asks for the most.
pub fn recognise(
    headings: &[Heading],
    purpose: Purpose,
) -> Result<Option<(&Heading, &'static LayoutFile)>> {
    let all = LayoutFile::built_in()?.iter();
    let files = all.filter(|file| file.layout.holds == purpose);
    let fitting =
        files.filter_map(|file| Some((headings.iter().find(|one| one.fits(&file.layout))?, file)));
    Ok(fitting.min_by_key(|(_, file)| Reverse(file.layout.recognise.len())))
}

fn guess(outline: &Outline, purpose: Purpose) -> Result<Choice> {
    let merit = |heading: &Heading| {
        // What stands inside a record, such as its fills, is not the records.
        let is_outermost = heading.has_needed_columns && heading.key.as_deref() == Some("");
        // Where no name is known, the widest is the likeliest, and then the one under the longest key.
        let key_length = heading.key.as_ref().map_or(0, String::len);
        let size = (heading.recognised == 0).then_some((heading.names.len(), key_length));
        let has_needed_columns = heading.has_needed_columns;
        (is_outermost, has_needed_columns, heading.recognised, size)
    };
    let headings = outline.headings.iter();
    let mut candidates = headings.filter(|one| one.key.is_none() || one.is_surely_a_header);
    let best = candidates.clone().min_by_key(|one| Reverse(merit(one)));
    let best = best.ok_or_else(empty)?;
    if !best.has_needed_columns
        && let Some(error) = &outline.resembles
    {
        return Err(error.clone());
    }
    let mut file = LayoutFile::guessed(purpose);
    let could_be_a_header = best.key.is_some()
        || best.is_surely_a_header
        || best.recognised > 1
        || best.has_needed_columns;
    if !could_be_a_header && best.names.iter().any(|name| is_figure(name)) {
        file.layout.header = Some(false);
    }
    let is_rival = |other: &&Heading| {
        other.has_needed_columns
            && merit(other) == merit(best)
            && (&other.sheet, &other.key) != (&best.sheet, &best.key)
    };
    let doubt = candidates.find(is_rival).map(|rival| {
        let [one, other] = [best, rival].map(|heading| {
            let name = heading.sheet.as_deref().or(heading.key.as_deref());
            quoted(name.unwrap_or_default())
        });
        let (noun, cure) = match best.key {
            Some(_) => ("keys", phrase!["`key` in a layout"]),
            None => ("sheets", purpose.setting("sheet").into()),
        };
        let cause = format!("the {noun} {one} and {other} could both hold the records");
        Error::new(cause).with_help(phrase!["choose one, with ", cure])
    });
    let mixed = unlike_title(&outline.headings, best)?.map(|[own, other]| {
        file.layout.section = Some(own.clone());
        let cause = format!(
            "the sections {} and {} have the same header, and may hold different things",
            quoted(own),
            quoted(other)
        );
        Error::new(cause)
            .with_help("choose one with `section` in a layout, or all with `section: \"*\"`")
    });
    Ok(Choice {
        heading: best.clone(),
        file,
        doubt: doubt.or(mixed),
    })
}

/// Titles differ for each account or day too, so only one that speaks of spreads or fills counts.
fn unlike_title<'a>(all: &'a [Heading], best: &'a Heading) -> Result<Option<[&'a String; 2]>> {
    let vocabulary = Vocabulary::get()?;
    let kind = |title: &str| {
        [&vocabulary.spreads, &vocabulary.fill_titles].map(|words| words.has_a_word_of(title))
    };
    let Some(own) = &best.title else {
        return Ok(None);
    };
    let is_alike = |other: &&Heading| other.sheet == best.sheet && *other.names == *best.names;
    let mut titles = all.iter().filter(is_alike).flat_map(|other| &other.title);
    let unlike = titles.find(|title| kind(title) != kind(own));
    Ok(unlike.map(|other| [own, other]))
}
