//! The labels that Word numbers by itself, which are not in a paragraph's text.

use std::collections::{HashMap, HashSet};

use super::xml::{Piece, visit};
use crate::error::Result;
use crate::filing::label::{letters, roman};

const LEVELS: usize = 9;

#[derive(Default, Clone)]
pub struct Numbering {
    /// By the id of an abstract list.
    formats: HashMap<String, [Level; LEVELS]>,
    lists: HashMap<String, List>,
    /// The lists of one format count on from each other.
    counts: HashMap<String, [Option<u32>; LEVELS]>,
    begun: HashSet<(String, usize)>,
}

#[derive(Default, Clone)]
struct Level {
    start: Option<u32>,
    style: Option<String>,
    /// Such as `(%2)`.
    pattern: Option<String>,
}

#[derive(Default, Clone)]
struct List {
    format: String,
    overrides: [Level; LEVELS],
}

impl Numbering {
    pub fn read(xml: &str) -> Result<Self> {
        const MOST_LISTS: usize = 100_000;
        let mut numbering = Self::default();
        let mut id = String::new();
        let mut is_list = false;
        let mut level = 0;
        visit(xml, |piece| {
            let Piece::Open(element) = piece else {
                return Ok(());
            };
            if numbering.formats.len() + numbering.lists.len() > MOST_LISTS {
                return Err(super::xml::damaged("it has too many lists"));
            }
            let value = element.value();
            match element.name() {
                name @ ("abstractNum" | "num") => {
                    is_list = name == "num";
                    id = element.attribute(&format!("{name}Id")).unwrap_or_default();
                }
                "abstractNumId" => numbering.list(&id).format = value.unwrap_or_default(),
                "lvl" | "lvlOverride" => level = depth(element.attribute("ilvl")),
                "numFmt" => numbering.levels(&id, is_list)[level].style = value,
                "lvlText" => {
                    let pattern = value.map(|text| text.chars().take(60).collect());
                    numbering.levels(&id, is_list)[level].pattern = pattern;
                }
                "start" | "startOverride" => {
                    let start = value.and_then(|text| text.parse::<u16>().ok());
                    numbering.levels(&id, is_list)[level].start = start.map(u32::from);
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

    /// Counts one more paragraph of a list, and gives its label. A bullet is none.
    pub fn next_label(&mut self, list_id: &str, level: usize) -> Option<String> {
        let list = self.lists.get(list_id)?;
        let format = self.formats.get(&list.format)?;
        let merged = |level: usize| {
            let own = list.overrides[level].clone();
            let shared = format[level].clone();
            Level {
                start: own.start.or(shared.start),
                style: own.style.or(shared.style),
                pattern: own.pattern.or(shared.pattern),
            }
        };
        let counts = self.counts.entry(list.format.clone()).or_default();
        let restarts =
            self.begun.insert((list_id.to_owned(), level)) && list.overrides[level].start.is_some();
        let own = merged(level);
        let next = counts[level].filter(|_| !restarts).map(|count| count + 1);
        counts[level] = next.or(own.start).or(Some(1));
        counts[level + 1..].fill(None);
        let mut label = own
            .pattern
            .filter(|_| own.style.as_deref() != Some("bullet"))?;
        for (index, count) in counts.iter().enumerate().take(level + 1) {
            let count = count.or(merged(index).start).unwrap_or(1);
            let figure = match merged(index).style.as_deref() {
                Some("lowerLetter") => letters(count),
                Some("upperLetter") => letters(count).to_uppercase(),
                Some("lowerRoman") => roman(count),
                Some("upperRoman") => roman(count).to_uppercase(),
                Some("decimalZero") => format!("{count:02}"),
                Some("none") => String::new(),
                _ => count.to_string(),
            };
            label = label.replace(&format!("%{}", index + 1), &figure);
        }
        Some(label)
    }
}

pub fn depth(text: Option<String>) -> usize {
    let level = text.and_then(|text| text.parse().ok());
    level.unwrap_or(0).min(LEVELS - 1)
}
