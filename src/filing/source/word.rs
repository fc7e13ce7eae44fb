//! A Word file's paragraphs, with underlining, striking, tracked changes and automatic labels.
//! An element that is not known here is left out, and told.

use std::mem::take;

use super::line::{Markup, Place, Printed, Unread, check_letters, joins_a_figure, lowered, raised};
use super::look::{Look, Styles};
use super::numbering::Numbering;
use super::package::Package;
use super::xml::{Element, Piece, damaged, is_in, visit};
use crate::error::{Error, Result};
use crate::filing::head::Head;
use crate::filing::marked::{Mark, Marked};

const TEXTS: [&str; 4] = ["t", "delText", "instrText", "delInstrText"];
/// The elements that show only what is within them.
const PLAIN: &str = "body hyperlink smartTag customXml sdt sdtContent tbl tblGrid gridCol ins del moveFrom moveTo \
    AlternateContent Choice proofErr lastRenderedPageBreak softHyphen background";
/// What is within these is another form of the content, or what the formatting used to be.
const PASSED_OVER: [&str; 5] = [
    "Fallback",
    "rPrChange",
    "tcPrChange",
    "trPrChange",
    "tblGridChange",
];
/// The fields that may show nothing, such as an entry for an index.
const SILENT_FIELDS: [&str; 10] = [
    "XE", "TC", "TA", "RD", "SET", "ASK", "IF", "SEQ", "ADDIN", "PRIVATE",
];

pub fn read(bytes: &[u8]) -> Result<Printed> {
    let mut package = Package::open(bytes)?;
    let mains = package.linked("", "officeDocument", "word/document.xml")?;
    let main = &mains[0];
    let body = package.part(main)?;
    if !body.contains("wordprocessingml") {
        let cause = "this is a zip archive or an office file, but no Word document";
        return Err(Error::new(cause).with_help("save it as .docx, PDF or text"));
    }
    let mut part = |kind: &str| {
        let names = package.linked(main, kind, &format!("{kind}.xml"))?;
        package.part(&names[0])
    };
    let styles = Styles::read(&part("styles")?)?;
    let numbering = Numbering::read(&part("numbering")?)?;
    let mut printed = Body::read(&body, &styles, numbering)?;
    for name in package.linked(main, "header", "header1.xml")? {
        let header = Body::read(&package.part(&name)?, &styles, Numbering::default())?;
        let is_boxed = |own: &&Unread| own.markup == Markup::TextBox;
        let boxed = header.unread.iter().filter(is_boxed).map(|own| &own.text);
        let texts = header.lines.iter().map(|line| &line.text).chain(boxed);
        printed.margins.extend(texts.take(5).map(Marked::amended));
    }
    Ok(printed)
}

#[derive(Default)]
struct Body {
    /// Before the tracked changes, and after them.
    old_numbering: Numbering,
    new_numbering: Numbering,
    /// Whether the paragraph itself, or its row of a table, is a tracked insertion or deletion.
    tracked: Mark,
    tracked_row: Mark,
    notes: usize,
    printed: Printed,
    count: usize,
    text: Marked,
    /// Whether the line follows a break within its paragraph, or goes on with a table.
    is_broken: bool,
    /// Whether its row of a table has had more than labels.
    row_has_words: bool,
    cell: Look,
    paragraph: Look,
    /// What it was, if a tracked change altered it.
    old_paragraph: Option<Look>,
    /// The look of the paragraph's own mark, which its automatic label has.
    label: Look,
    run: Look,
    last_written: Look,
    /// Those that are open, outermost first.
    fields: Vec<Field>,
    aside: Option<Aside>,
}

#[derive(Default)]
struct Field {
    code: String,
    is_past_code: bool,
    has_result: bool,
}

/// An open element that is not read.
struct Aside {
    depth: usize,
    markup: Markup,
    text: String,
    /// Whether it takes no room in the line.
    floats: bool,
}

impl Body {
    fn read(xml: &str, styles: &Styles, numbering: Numbering) -> Result<Printed> {
        let mut body = Self {
            old_numbering: numbering.clone(),
            new_numbering: numbering,
            ..Self::default()
        };
        visit(xml, |piece, within| match piece {
            _ if within.is_empty() || is_in(within, &PASSED_OVER) => Ok(()),
            _ if body.aside.is_some() => body.set_aside(piece, within),
            Piece::Open(element) if within.iter().any(|name| holds_settings(name)) => {
                body.take_setting(&element, within);
                Ok(())
            }
            Piece::Open(element) => body.open(&element, styles, within),
            Piece::Close("pPr") if !is_in(within, &["pPr"]) => body.add_label(styles),
            Piece::Close("p") if is_in(within, &["tc"]) => body.end_line_in_cell(),
            Piece::Close("p") => body.end_line(),
            Piece::Close("fldSimple") => body.end_field(),

            Piece::Text(text) if is_in(within, &TEXTS) => body.write(text, styles, within),
            _ => Ok(()),
        })?;
        match body.is_in_code() {
            true => Err(damaged("a field in it never ends")),
            false => Ok(body.printed),
        }
    }

    fn take_setting(&mut self, element: &Element<'_>, within: &[String]) {
        let is_under = |name| is_in(within, &[name]);
        let tracked = match element.name() {
            "ins" | "moveTo" => Some(Mark::Added),
            "del" | "moveFrom" => Some(Mark::Deleted),
            _ => None,
        };
        let look = match tracked {
            Some(mark) if is_under("trPr") => return self.tracked_row = mark,
            Some(mark) if is_under("rPr") => return self.tracked = mark,
            _ if is_under("pPrChange") => self.old_paragraph.get_or_insert_default(),
            _ if is_under("pPr") && is_under("rPr") => &mut self.label,
            _ if is_under("pPr") => &mut self.paragraph,
            _ if is_under("tcPr") => &mut self.cell,
            _ if is_under("r") => &mut self.run,
            _ => return,
        };
        look.take(element, within);
    }

    fn open(&mut self, element: &Element<'_>, styles: &Styles, within: &[String]) -> Result<()> {
        let name = element.name();
        match name {
            "p" => {
                self.end_line()?;
                if !is_in(within, &["tr"]) {
                    self.cell = Look::default();
                    self.tracked_row = Mark::Kept;
                }
                self.tracked = Mark::Kept;
                self.count += 1;
                self.paragraph = Look::default();
                self.paragraph.style.clone_from(&styles.defaults.style);
                self.old_paragraph = None;
                self.label = Look::default();
            }
            "r" => self.run = Look::default(),
            "tc" => self.cell = Look::default(),
            "tr" => (self.tracked_row, self.row_has_words) = (Mark::Kept, false),
            "tab" | "ptab" => self.write(" ", styles, within)?,
            "noBreakHyphen" => self.write("-", styles, within)?,
            "sym" => self.write("\u{fffd}", styles, within)?,
            "footnoteReference" | "endnoteReference" => {
                self.notes += 1;
                let mark: String = self.notes.to_string().chars().map(raised).collect();
                self.write(&mark, styles, within)?;
            }
            "br" | "cr" => {
                self.end_line()?;
                self.is_broken = true;
            }
            "fldSimple" => self.fields.push(Field {
                code: element.attribute("instr").unwrap_or_default(),
                is_past_code: true,
                has_result: false,
            }),
            "fldChar" if self.fields.len() > 100 => {
                return Err(damaged("fields nest too deep"));
            }
            "fldChar" => match element.attribute("fldCharType").as_deref() {
                Some("begin") => self.fields.push(Field::default()),
                Some("separate") if let Some(field) = self.fields.last_mut() => {
                    field.is_past_code = true
                }
                _ => self.end_field()?,
            },
            "commentReference" => self.leave_unread(Markup::Annotation, "")?,
            // Bookmarks and the like mark the start and the end of a range.
            _ if name.ends_with("Start") || name.ends_with("End") || holds_settings(name) => {}
            _ if TEXTS.contains(&name) || PASSED_OVER.contains(&name) => {}
            _ if PLAIN.split(' ').any(|own| own == name) => {}
            _ => {
                let markup = match name {
                    "oMath" | "oMathPara" => Markup::Equation,
                    "drawing" | "pict" | "object" => Markup::Picture,
                    _ => Markup::UnknownElement(name.to_owned()),
                };
                self.aside = Some(Aside {
                    depth: within.len(),
                    markup,
                    text: String::new(),
                    floats: false,
                });
            }
        }
        Ok(())
    }

    fn set_aside(&mut self, piece: Piece<'_>, within: &[String]) -> Result<()> {
        let Some(aside) = &mut self.aside else {
            return Ok(());
        };
        match piece {
            Piece::Open(element) if element.name() == "txbxContent" => {
                aside.markup = Markup::TextBox;
                aside.floats |= !is_in(within, &["inline"]);
            }
            Piece::Open(element) => aside.floats |= element.name() == "anchor",
            Piece::Text(text) if is_in(within, &TEXTS) || within.len() == aside.depth + 1 => {
                aside.text += text
            }
            Piece::Close(_) if within.len() == aside.depth => {
                let (markup, text) = (aside.markup.clone(), take(&mut aside.text));
                // The sign keeps the figures on its two sides apart.
                let stands_alone = markup == Markup::Picture && self.text.is_empty();
                if !aside.floats && !stands_alone && is_in(within, &["p"]) {
                    self.text
                        .push('\u{fffd}', self.mark(&Look::default(), within));
                }
                self.aside = None;
                self.leave_unread(markup, &text)?;
            }
            // The parts of a fraction must not run together either.
            Piece::Close("p" | "tab" | "br" | "num" | "e" | "sub") => aside.text.push(' '),
            _ => {}
        }
        Ok(())
    }

    fn is_in_code(&self) -> bool {
        self.fields.iter().any(|field| !field.is_past_code)
    }

    fn end_field(&mut self) -> Result<()> {
        let Some(field) = self.fields.pop() else {
            return Ok(());
        };
        let kind = field.code.split_whitespace().next().unwrap_or_default();
        if field.has_result || self.is_in_code() || SILENT_FIELDS.contains(&&*kind.to_uppercase()) {
            return Ok(());
        }
        self.text.push('\u{fffd}', Mark::Kept);
        self.leave_unread(Markup::Field, &field.code)
    }

    fn add_label(&mut self, styles: &Styles) -> Result<()> {
        let new = styles.applied(&self.paragraph);
        let old = styles.applied(self.old_paragraph.as_ref().unwrap_or(&self.paragraph));
        let label = |numbering: &mut Numbering, paragraph: &Look, is_absent| match is_absent {
            true => Some(Default::default()),
            false => numbering.next_label(paragraph, styles),
        };
        let old = label(&mut self.old_numbering, &old, self.tracked == Mark::Added);
        let new = label(&mut self.new_numbering, &new, self.tracked == Mark::Deleted);
        let Some(((old, _), (new, look))) = old.zip(new) else {
            return self.leave_unread(Markup::Label, "");
        };
        if old == new {
            self.run = look.over(&styles.applied(&self.label));
            self.write(&new, styles, &[])?;
        } else {
            self.text.push_str(&old, Mark::Deleted);
            self.text.push_str(&new, Mark::Added);
        }
        self.text.push(' ', Mark::Kept);
        Ok(())
    }

    fn mark(&self, look: &Look, within: &[String]) -> Mark {
        let is_struck = look.is_struck == Some(true) || self.tracked_row == Mark::Deleted;
        let is_underlined = look.is_underlined == Some(true) || self.tracked_row == Mark::Added;
        Mark::of(
            is_struck || is_in(within, &["del", "moveFrom"]),
            is_underlined || is_in(within, &["ins", "moveTo"]),
        )
    }

    fn write(&mut self, text: &str, styles: &Styles, within: &[String]) -> Result<()> {
        check_letters(self.text.0.len() + text.len() / 4)?;
        // The result of a field within another's code is part of that code, and does not show.
        for field in self.fields.iter_mut().rev() {
            if !field.is_past_code {
                field.code += text;
                return Ok(());
            }
            field.has_result = true;
        }
        let beneath = styles.applied(&self.paragraph).over(&self.cell);
        let beneath = beneath.over(&styles.defaults);
        let look = styles.applied(&self.run).over(&beneath);
        let mark = self.mark(&look, within);
        let Some(first) = text.chars().next().filter(|_| !text.trim().is_empty()) else {
            if look.is_hidden != Some(true) {
                self.text.push_str(text, mark);
            }
            return Ok(());
        };
        if look.is_invisible() {
            return self.leave_unread(Markup::Invisible, text);
        }
        if let Some(name) = look.unknown_format() {
            self.leave_unread(Markup::UnknownFormat(name.clone()), "")?;
        }
        let shown = match (look.script.as_deref(), look.rise.unwrap_or(0)) {
            (Some("superscript"), _) | (_, 3..) => raised,
            (Some("subscript"), _) | (_, ..=-3) => lowered,
            _ => |letter| letter,
        };
        let is_one_edit = self.text.0.last().is_some_and(|(_, last)| *last == mark);
        let joins = is_one_edit && joins_a_figure(&self.text, shown(first));
        if joins && look.stands_out_from(&self.last_written) {
            self.text.push(' ', mark);
            self.leave_unread(Markup::MixedFigure, "")?;
        }
        text.chars()
            .for_each(|letter| self.text.push(shown(letter), mark));
        self.last_written = look;
        Ok(())
    }

    fn place(&self) -> Place {
        Place::Paragraph(self.count, self.printed.lines.len())
    }

    fn leave_unread(&mut self, markup: Markup, text: &str) -> Result<()> {
        self.printed.leave_unread(self.place(), markup, text)
    }

    /// A figure in a cell, even one such as `(1)`, goes on with the table. It is no page's number and no label.
    fn end_line_in_cell(&mut self) -> Result<()> {
        let text = self.text.amended().replace(['[', ']'], "");
        let head = Head::of(&Marked::of(&text, Mark::Kept));
        let is_label = head.is_some_and(|head| head.body.is_empty());
        let printed = self.text.printed().replace(['[', ']'], "");
        let is_figure = printed.trim().parse::<u16>().is_ok();
        self.is_broken |= is_figure || (is_label && self.row_has_words);
        self.row_has_words |= !is_label && !text.is_empty();
        self.end_line()
    }

    fn end_line(&mut self) -> Result<()> {
        let is_spaced = !take(&mut self.is_broken);
        let (text, place) = (take(&mut self.text), self.place());
        self.printed.push(&text, place, Some(is_spaced), false)
    }
}

fn holds_settings(name: &str) -> bool {
    name.ends_with("Pr") || name == "tblPrEx" || name == "ffData"
}
