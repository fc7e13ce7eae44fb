//! A Word file's paragraphs, with underlining, striking, tracked changes and automatic labels.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use super::line::{Place, Printed, check_letters, raised};
use super::numbering::{Numbering, depth};
use super::xml::{Element, Piece, damaged, visit};
use crate::error::{Error, Result};
use crate::filing::marked::{Mark, Marked};
use crate::limits::FILING_UNPACKED_BYTES;
use crate::words::byte_size;

pub fn read(bytes: &[u8]) -> Result<Printed> {
    const BODY: &str = "word/document.xml";
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.index_for_name(BODY).is_none() {
        let cause = "this is a zip archive or an office file, but no Word document";
        return Err(Error::new(cause).with_help("save it as .docx, PDF or text"));
    }

    let mut allowance = FILING_UNPACKED_BYTES;
    let mut part = |name: &str| -> Result<String> {
        let Some(index) = archive.index_for_name(name) else {
            return Ok(String::new());
        };
        let mut text = String::new();
        let part = archive.by_index(index).map_err(damaged)?;
        let mut part = part.take(allowance as u64 + 1);
        let size = part.read_to_string(&mut text).map_err(damaged)?;
        allowance = allowance.checked_sub(size).ok_or_else(|| {
            Error::new(format!(
                "unpacked, the file is larger than the limit of {}",
                byte_size(FILING_UNPACKED_BYTES)
            ))
        })?;
        Ok(text)
    };
    let styles = styles(&part("word/styles.xml")?)?;
    let mut printed =
        Body::new(&styles, Numbering::read(&part("word/numbering.xml")?)?).read(&part(BODY)?)?;
    for number in 1..10 {
        let name = format!("word/header{number}.xml");
        let header = Body::new(&styles, Numbering::default()).read(&part(&name)?)?;
        let lines = header.lines.iter().map(|line| line.text.printed());
        printed.margins.extend(lines.take(5));
    }
    Ok(printed)
}

/// What a style, a paragraph or a run says. `None` leaves it to what lies beneath.
#[derive(Default, Clone)]
struct Look {
    is_underlined: Option<bool>,
    is_struck: Option<bool>,
    is_hidden: Option<bool>,
    is_raised: Option<bool>,
    list: Option<String>,
    level: Option<usize>,
    style: Option<String>,
}

type Styles = HashMap<String, Look>;

impl Look {
    fn take(&mut self, element: &Element<'_>) {
        match element.name() {
            "u" => self.is_underlined = Some(element.is_on()),
            "strike" | "dstrike" if self.is_struck != Some(true) => {
                self.is_struck = Some(element.is_on())
            }
            "vanish" => self.is_hidden = Some(element.is_on()),
            "vertAlign" => self.is_raised = Some(element.value().as_deref() == Some("superscript")),
            "numId" => self.list = element.value(),
            "ilvl" => self.level = Some(depth(element.value())),
            "pStyle" | "rStyle" | "basedOn" => self.style = element.value(),
            _ => {}
        }
    }

    /// From itself, or else from its style, and those that that is based on.
    fn get<T>(&self, styles: &Styles, property: impl Fn(&Self) -> Option<T>) -> Option<T> {
        const LONGEST_CHAIN: usize = 10;
        let chain = std::iter::successors(Some(self), |look| styles.get(look.style.as_ref()?));
        chain.take(LONGEST_CHAIN).find_map(property)
    }
}

fn styles(xml: &str) -> Result<Styles> {
    const MOST: usize = 10_000;
    let mut styles = Styles::new();
    let mut id = None;
    visit(xml, |piece| {
        match (piece, &id) {
            (Piece::Open(element), _) if element.name() == "style" => {
                id = element.attribute("styleId").filter(|_| styles.len() < MOST)
            }
            (Piece::Open(element), Some(id)) => {
                styles.entry(id.clone()).or_default().take(&element)
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(styles)
}

struct Body<'a> {
    styles: &'a Styles,
    /// Before the tracked changes, and after them.
    old_numbering: Numbering,
    new_numbering: Numbering,
    /// Whether the paragraph itself is a tracked insertion or deletion.
    tracked: Mark,
    notes: usize,
    printed: Printed,
    count: usize,
    text: Marked,
    is_set_off: bool,
    paragraph: Look,
    /// The look of the paragraph's own mark, which its automatic label has.
    label: Look,
    run: Look,
    /// The elements that are open, of those that matter.
    within: Vec<&'static str>,
}

/// What is within these is another form of the content, or what the formatting used to be.
const PASSED_OVER: [&str; 3] = ["Fallback", "rPrChange", "pPrChange"];
/// The other elements that matter to what is within them.
const FOLLOWED: [&str; 8] = ["pPr", "rPr", "r", "t", "delText", "ins", "del", "moveFrom"];

impl<'a> Body<'a> {
    fn new(styles: &'a Styles, numbering: Numbering) -> Self {
        Self {
            styles,
            old_numbering: numbering.clone(),
            new_numbering: numbering,
            tracked: Mark::Kept,
            notes: 0,
            printed: Printed::default(),
            count: 0,
            text: Marked::default(),
            is_set_off: true,
            paragraph: Look::default(),
            label: Look::default(),
            run: Look::default(),
            within: Vec::new(),
        }
    }

    fn read(mut self, xml: &str) -> Result<Printed> {
        visit(xml, |piece| {
            let is_passed_over = self.is_in(&PASSED_OVER);
            match piece {
                Piece::Open(element) => {
                    let mut names = PASSED_OVER.iter().chain(&FOLLOWED);
                    self.within
                        .extend(names.find(|own| **own == element.name()));
                    if !is_passed_over {
                        self.open(&element)?;
                    }
                }
                Piece::Close(name) => {
                    self.within.pop_if(|last| *last == name);
                    match name {
                        _ if is_passed_over => {}
                        "pPr" => self.add_label(),
                        "p" => self.end_line()?,
                        _ => {}
                    }
                }
                Piece::Text(text) if !is_passed_over && self.is_in(&["t", "delText"]) => {
                    check_letters(self.text.0.len() + text.len() / 4)?;
                    self.write(text);
                }
                Piece::Text(_) => {}
            }
            Ok(())
        })?;
        Ok(self.printed)
    }

    fn is_in(&self, names: &[&str]) -> bool {
        self.within.iter().any(|open| names.contains(open))
    }

    fn open(&mut self, element: &Element<'_>) -> Result<()> {
        match (element.name(), self.is_in(&["pPr"]), self.is_in(&["rPr"])) {
            ("p", ..) => {
                self.end_line()?;
                self.tracked = Mark::Kept;
                self.count += 1;
                self.paragraph = Look::default();
                self.label = Look::default();
            }
            ("ins", true, true) => self.tracked = Mark::Added,
            ("del", true, true) => self.tracked = Mark::Deleted,
            (_, true, true) => self.label.take(element),
            (_, true, false) => self.paragraph.take(element),
            (_, false, true) => self.run.take(element),
            ("r", ..) => self.run = Look::default(),
            ("tab" | "ptab", ..) => self.write(" "),
            ("noBreakHyphen", ..) => self.write("-"),
            ("footnoteReference" | "endnoteReference", ..) => {
                self.notes += 1;
                let mark: String = self.notes.to_string().chars().map(raised).collect();
                self.write(&mark);
            }
            ("sym", ..) => self.write("\u{fffd}"),
            ("br" | "cr", ..) => {
                self.end_line()?;
                self.is_set_off = false;
            }
            _ => {}
        }
        Ok(())
    }

    fn add_label(&mut self) {
        let list = self.paragraph.get(self.styles, |look| look.list.clone());
        let level = self.paragraph.get(self.styles, |look| look.level);
        let Some(list) = list else { return };
        let label = |numbering: &mut Numbering, absent: Mark| {
            (self.tracked != absent).then(|| numbering.next_label(&list, level.unwrap_or(0)))?
        };
        let old = label(&mut self.old_numbering, Mark::Added);
        let new = label(&mut self.new_numbering, Mark::Deleted);
        if old == new {
            self.run = self.label.clone();
            self.write(&old.unwrap_or_default());
        } else {
            self.text.push_str(&old.unwrap_or_default(), Mark::Deleted);
            self.text.push_str(&new.unwrap_or_default(), Mark::Added);
        }
        self.text.push(' ', Mark::Kept);
    }

    fn write(&mut self, text: &str) {
        let is = |property: fn(&Look) -> Option<bool>| {
            let own = self.run.get(self.styles, property);
            own.or_else(|| self.paragraph.get(self.styles, property)) == Some(true)
        };
        let is_struck = is(|look| look.is_struck) || self.is_in(&["del", "moveFrom"]);
        let is_underlined = is(|look| look.is_underlined) || self.is_in(&["ins"]);
        let mark = Mark::of(is_struck, is_underlined);
        let is_hidden = is(|look| look.is_hidden);
        let is_raised = is(|look| look.is_raised);
        for letter in text.chars().filter(|_| !is_hidden) {
            let letter = if is_raised { raised(letter) } else { letter };
            self.text.push(letter, mark);
        }
    }

    fn end_line(&mut self) -> Result<()> {
        let is_set_off = std::mem::replace(&mut self.is_set_off, true);
        let text = std::mem::take(&mut self.text);
        let place = Place::Paragraph(self.count);
        self.printed.push(&text, place, Some(is_set_off), false)
    }
}
