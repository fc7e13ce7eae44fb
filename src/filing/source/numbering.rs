//! The labels that Word numbers by itself, which are not in a paragraph's text.

use std::collections::{HashMap, HashSet};

use super::look::{Look, Styles};
use super::xml::{Element, Piece, is_in, visit};
use crate::error::Result;
use crate::filing::label::{letters, roman};

const LEVELS: usize = 9;

#[derive(Default, Clone)]
pub struct Numbering {
    /// By the id of an abstract list.
    formats: HashMap<String, [Level; LEVELS]>,
    lists: HashMap<String, List>,
    /// The list style that a format takes its levels from, and the format that has each style's levels.
    style_of_format: HashMap<String, String>,
    format_of_style: HashMap<String, String>,
    /// The lists of one format count on from each other.
    counts: HashMap<String, [Option<u32>; LEVELS]>,
    begun: HashSet<(String, usize)>,
}

#[derive(Default, Clone)]
struct Level {
    start: Option<u16>,
    style: Option<String>,
    /// Such as `(%2)`.
    pattern: Option<String>,
    /// The style whose paragraphs are at this level.
    paragraph_style: Option<String>,
    /// How many of the outermost levels start it afresh, if not all.
    restarted_by: Option<usize>,
    /// Whether every level in its label is in figures.
    is_legal: bool,
    look: Look,
}

#[derive(Default, Clone)]
struct List {
    format: String,
    overrides: [Level; LEVELS],
}

impl Level {
    fn take(&mut self, element: &Element<'_>, within: &[String]) {
        let value = element.value();
        match element.name() {
            "pStyle" => self.paragraph_style = value,
            "lvlRestart" => self.restarted_by = Some(depth(value)),
            "isLgl" => self.is_legal = element.is_on(),
            _ if is_in(within, &["rPr"]) => self.look.take(element, within),
            "numFmt" => self.style = value,
            "lvlText" => self.pattern = value.map(|text| text.chars().take(60).collect()),
            "start" | "startOverride" => self.start = value.and_then(|text| text.parse().ok()),
            _ => {}
        }
    }
}

impl Numbering {
    pub fn read(xml: &str) -> Result<Self> {
        const MOST_LISTS: usize = 100_000;
        let mut numbering = Self::default();
        let mut id = String::new();
        let mut is_list = false;
        let mut level = 0;
        visit(xml, |piece, within| {
            let Piece::Open(element) = piece else {
                return Ok(());
            };
            if numbering.formats.len() + numbering.lists.len() > MOST_LISTS {
                return Err(super::xml::damaged("it has too many lists"));
            }
            let value = element.value().unwrap_or_default();
            match element.name() {
                name @ ("abstractNum" | "num") => {
                    is_list = name == "num";
                    id = element.attribute(&format!("{name}Id")).unwrap_or_default();
                }
                "abstractNumId" => numbering.list(&id).format = value,
                "lvl" | "lvlOverride" => level = depth(element.attribute("ilvl")),
                "numStyleLink" => _ = numbering.style_of_format.insert(id.clone(), value),
                "styleLink" => _ = numbering.format_of_style.insert(value, id.clone()),
                _ if is_in(within, &["lvl", "lvlOverride"]) => {
                    numbering.levels(&id, is_list)[level].take(&element, within)
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(numbering)
    }

    fn list(&mut self, id: &str) -> &mut List {
        self.lists.entry(id.to_owned()).or_default()
    }

    fn levels(&mut self, id: &str, is_list: bool) -> &mut [Level; LEVELS] {
        match is_list {
            true => &mut self.list(id).overrides,
            false => self.formats.entry(id.to_owned()).or_default(),
        }
    }

    /// Counts one more paragraph of a list, and gives its label and that label's look. A bullet's is empty.
    /// `None` if it cannot be worked out.
    pub fn next_label(&mut self, paragraph: &Look, styles: &Styles) -> Option<(String, Look)> {
        let Some(list_id) = paragraph.list.as_ref().filter(|id| *id != "0") else {
            return Some(Default::default());
        };
        let list = self.lists.get(list_id)?;
        let format_id = match self.style_of_format.get(&list.format) {
            Some(style) => self.format_of_style.get(style).or_else(|| {
                let own = styles.by_id.get(style)?.list.as_ref()?;
                Some(&self.lists.get(own)?.format)
            })?,
            None => &list.format,
        };
        let format = self.formats.get(format_id)?;
        let merged = |level: usize| {
            let own = list.overrides[level].clone();
            let shared = format[level].clone();
            Level {
                start: own.start.or(shared.start),
                style: own.style.or(shared.style),
                pattern: own.pattern.or(shared.pattern),
                paragraph_style: own.paragraph_style.or(shared.paragraph_style),
                restarted_by: own.restarted_by.or(shared.restarted_by),
                is_legal: own.is_legal || shared.is_legal,
                look: own.look.over(&shared.look),
            }
        };
        let level_of = |style: &String| {
            (0..LEVELS).find(|level| merged(*level).paragraph_style.as_ref() == Some(style))
        };
        let styled = || styles.chain(paragraph).find_map(level_of);
        let level = paragraph.level.or_else(styled).unwrap_or(0);
        let counts = self.counts.entry(format_id.clone()).or_default();
        let restarts =
            self.begun.insert((list_id.to_owned(), level)) && list.overrides[level].start.is_some();
        let own = merged(level);
        let next = counts[level].filter(|_| !restarts).map(|count| count + 1);
        counts[level] = next.or(Some(own.start.unwrap_or(1).into()));
        for (deeper, count) in counts.iter_mut().enumerate().skip(level + 1) {
            count.take_if(|_| level < merged(deeper).restarted_by.unwrap_or(LEVELS));
        }
        if own.style.as_deref() == Some("bullet") {
            return Some(Default::default());
        }
        let mut label = own.pattern?;
        for (index, count) in counts.iter().enumerate().take(level + 1) {
            let slot = format!("%{}", index + 1);
            let count = count.unwrap_or(merged(index).start.unwrap_or(1).into());
            let figure = match merged(index).style.as_deref() {
                _ if own.is_legal || !label.contains(&slot) => count.to_string(),
                Some("lowerLetter") => letters(count),
                Some("upperLetter") => letters(count).to_uppercase(),
                Some("lowerRoman") => roman(count),
                Some("upperRoman") => roman(count).to_uppercase(),
                Some("decimalZero") => format!("{count:02}"),
                Some("none") => String::new(),
                Some("decimal") | None => count.to_string(),
                Some(_) => return None,
            };
            label = label.replace(&slot, &figure);
        }
        Some((label, own.look))
    }
}

pub fn depth(text: Option<String>) -> usize {
    let level = text.and_then(|text| text.parse().ok());
    level.unwrap_or(0).min(LEVELS - 1)
}
