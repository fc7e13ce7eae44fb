//! Chooses where a file's records are, and the layout to read them by.

use std::cmp::Reverse;

use super::format::{Format, Heading, Outline, empty};
use crate::error::{Error, Result, quoted};
use crate::layout::{Layout, LayoutFile, Origin, Purpose, Vocabulary, is_figure, matches};
use crate::setting::phrase;

pub struct Choice {
    pub heading: Heading,
    pub file: LayoutFile,
    pub doubt: Option<Error>,
}

impl Choice {
    pub fn sure(heading: Heading, file: LayoutFile) -> Self {
        let doubt = None;
        Self {
            heading,
            file,
            doubt,
        }
    }
}

pub fn choose(outline: &Outline, purpose: Purpose, stated: Option<&LayoutFile>) -> Result<Choice> {
    match stated {
        Some(file) if !matches!(file.origin, Origin::Guessed) => Ok(Choice::sure(
            heading_for(outline, file)?.clone(),
            file.clone(),
        )),
        Some(_) => guess(outline, purpose),
        None => match recognise(&outline.headings, purpose)? {
            Some((heading, file)) => Ok(Choice::sure(heading.clone(), file.clone())),
            None => guess(outline, purpose),
        },
    }
}

/// The first that has the most of the layout's columns. Any that it lacks are reported when the layout is fitted.
fn heading_for<'a>(outline: &'a Outline, file: &LayoutFile) -> Result<&'a Heading> {
    let layout = &file.layout;
    let placed = outline
        .headings
        .iter()
        .filter(|heading| is_in_place(heading, layout));
    let found = match layout.header {
        Some(false) => placed.min_by_key(|heading| Reverse(heading.names.len())),
        _ => placed.min_by_key(|heading| (lacking(heading, layout), Reverse(heading.recognised))),
    };
    found.ok_or_else(|| {
        let known = |part: fn(&'a Heading) -> &'a Option<String>| {
            outline
                .headings
                .iter()
                .filter_map(move |heading| part(heading).as_deref())
                .filter(|name| !name.is_empty())
        };
        match (&layout.key, &layout.section) {
            (Some(key), _) if outline.format == Format::Json => file.at(
                "key",
                Error::unknown("key", key, known(|heading| &heading.key)),
            ),
            (_, Some(title)) => file.at(
                "section",
                Error::unknown("section", title, known(|heading| &heading.title)),
            ),
            _ => empty(),
        }
    })
}

fn is_in_place(heading: &Heading, layout: &Layout) -> bool {
    let title = heading.title.as_deref().unwrap_or_default();
    layout
        .key
        .as_ref()
        .zip(heading.key.as_ref())
        .is_none_or(|(wanted, key)| wanted == key)
        && layout
            .section
            .as_deref()
            .is_none_or(|pattern| matches(pattern, title))
}

fn lacking(heading: &Heading, layout: &Layout) -> usize {
    layout
        .required()
        .iter()
        .filter(|(_, name)| heading.names.find(name).is_none())
        .count()
}

/// Of the built-in layouts that fit, the one that asks for the most.
pub fn recognise(
    headings: &[Heading],
    purpose: Purpose,
) -> Result<Option<(&Heading, &'static LayoutFile)>> {
    let files = LayoutFile::built_in()?
        .iter()
        .filter(|file| file.layout.holds == purpose);
    let fitting = files.filter_map(|file| {
        let fits = |heading: &&Heading| {
            is_in_place(heading, &file.layout) && lacking(heading, &file.layout) == 0
        };
        Some((headings.iter().find(fits)?, file))
    });
    Ok(fitting.min_by_key(|(_, file)| Reverse(file.layout.recognise.len())))
}

fn guess(outline: &Outline, purpose: Purpose) -> Result<Choice> {
    let merit = |heading: &Heading| {
        // What stands inside a record, such as its fills, is not the records.
        let is_outermost = heading.has_needed_columns && heading.key.as_deref() == Some("");
        // Where no name is known, the widest is the likeliest, and then the one under the longest key.
        let key_length = heading.key.as_ref().map_or(0, String::len);
        let size = (heading.recognised == 0).then_some((heading.names.len(), key_length));
        (
            is_outermost,
            heading.has_needed_columns,
            heading.recognised,
            size,
        )
    };
    let candidates = || {
        outline
            .headings
            .iter()
            .filter(|heading| heading.key.is_none() || heading.is_surely_a_header)
    };
    let best = candidates().min_by_key(|heading| Reverse(merit(heading)));
    let best = best.ok_or_else(empty)?;
    if let Some(error) = outline
        .resembles
        .as_ref()
        .filter(|_| !best.has_needed_columns)
    {
        return Err(error.clone());
    }
    let mut file = LayoutFile::guessed(purpose);
    let figures = best.names.iter().filter(|name| is_figure(name)).count();
    if best.key.is_none()
        && !best.is_surely_a_header
        && best.recognised < 2
        && figures > 0
        && !best.has_needed_columns
    {
        file.layout.header = Some(false);
    }
    let is_rival = |other: &&Heading| {
        other.has_needed_columns
            && merit(other) == merit(best)
            && (&other.sheet, &other.key) != (&best.sheet, &best.key)
    };
    let doubt = candidates().find(is_rival).map(|rival| {
        let name = |heading: &Heading| {
            quoted(
                heading
                    .sheet
                    .as_ref()
                    .or(heading.key.as_ref())
                    .map_or("", String::as_str),
            )
        };
        let (noun, cure) = match best.key {
            Some(_) => ("keys", phrase!["`key` in a layout"]),
            None => ("sheets", purpose.setting("sheet").into()),
        };
        Error::new(format!(
            "the {noun} {} and {} could both hold the records",
            name(best),
            name(rival)
        ))
        .with_help(phrase!["choose one, with ", cure])
    });
    let mixed = unlike_title(outline, best)?.map(|(own, other)| {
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
fn unlike_title<'a>(
    outline: &'a Outline,
    best: &'a Heading,
) -> Result<Option<(&'a String, &'a String)>> {
    let vocabulary = Vocabulary::get()?;
    let kind = |title: &str| {
        [&vocabulary.spreads, &vocabulary.fill_titles].map(|words| words.has_a_word_of(title))
    };
    let alike = outline
        .headings
        .iter()
        .filter(|other| other.sheet == best.sheet && *other.names == *best.names);
    let unlike = |own: &'a String| {
        Some((
            own,
            alike
                .filter_map(|other| other.title.as_ref())
                .find(|title| kind(title) != kind(own))?,
        ))
    };
    Ok(best.title.as_ref().and_then(unlike))
}
