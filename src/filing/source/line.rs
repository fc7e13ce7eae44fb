//! What every kind of file is read into.

use std::fmt;

use crate::error::Result;
use crate::filing::marked::{Mark, Marked};
use crate::limits::{self, FILING_LETTERS};

#[derive(Debug, Default)]
pub struct Printed {
    /// None is empty.
    pub lines: Vec<Line>,
    /// Running heads and feet, which are no part of the text.
    pub margins: Vec<String>,
    pub unread: Vec<Unread>,
    letters: usize,
}

/// Markup that holds text or changes how it shows, and that is not read as the rest is.
#[derive(Debug, Clone)]
pub struct Unread {
    pub place: Place,
    pub markup: Markup,
    /// The words that are left out with it.
    pub text: Marked,
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(not(feature = "pdf"), allow(dead_code))]
pub enum Markup {
    Equation,
    TextBox,
    Picture,
    Annotation,
    /// An annotation that strikes out or underlines, and is taken as an edit.
    MarkingAnnotation,
    Invisible,
    Turned,
    /// One that is switched off.
    Layer,
    /// A field whose result the file does not hold.
    Field,
    /// An automatic label that cannot be worked out.
    Label,
    /// A line under words that may not be their underlining.
    Border,
    /// Digits that touch, in different type.
    MixedFigure,
    /// By the file's name for it.
    UnknownElement(String),
    UnknownFormat(String),
}

#[derive(Debug, Clone)]
pub struct Line {
    pub text: Marked,
    pub place: Place,
    /// Whether the layout sets it off from the line before, which then did not merely wrap.
    pub is_set_off: bool,
    /// Whether there is space above it. `None` at the top of a page.
    pub is_spaced: Option<bool>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Line(usize),
    /// With the row on it.
    #[cfg_attr(not(feature = "pdf"), allow(dead_code))]
    Page(usize, usize),
    /// Of a Word file, with the count of lines before it.
    Paragraph(usize, usize),
}

impl Line {
    pub fn apart(text: Marked, place: Place) -> Self {
        Self {
            text,
            place,
            is_set_off: true,
            is_spaced: Some(true),
        }
    }
}

impl Printed {
    pub fn push(
        &mut self,
        text: &Marked,
        place: Place,
        is_spaced: Option<bool>,
        is_set_off: bool,
    ) -> Result<()> {
        self.letters += text.0.len();
        check_letters(self.letters)?;
        let is_bullet = |(letter, _): &&(char, _)| "•◦▪– \u{f0b7}".contains(*letter);
        let bullets = text.0.iter().take_while(is_bullet).count();
        let has_label = matches!(text.0.get(bullets), Some(('(' | '[', _)));
        let text = Marked::trimmed(&text.0[if has_label { bullets } else { 0 }..]);
        if !text.is_empty() {
            self.lines.push(Line {
                text,
                place,
                is_set_off: is_set_off || is_spaced == Some(true),
                is_spaced,
            });
        }
        Ok(())
    }

    /// Markup of one kind on one line is told once.
    pub fn leave_unread(&mut self, place: Place, markup: Markup, text: &str) -> Result<()> {
        let is_same = |own: &Unread| own.place == place && own.markup == markup;
        if !self.unread.last().is_some_and(is_same) {
            let text = Marked::default();
            self.unread.push(Unread {
                place,
                markup,
                text,
            });
        }
        if let Some(last) = self.unread.last_mut() {
            last.text.push_str(text, Mark::Kept);
        }
        self.letters += text.chars().count().max(1);
        check_letters(self.letters)
    }
}

pub fn check_letters(count: usize) -> Result<()> {
    limits::check(count, FILING_LETTERS, "the filing has more characters")
        .map_err(|error| error.with_help("give its Exhibit 5 alone"))
}

/// A raised figure keeps its look, so that a footnote's mark never becomes part of a number.
pub fn raised(letter: char) -> char {
    let figures = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let digit = letter.to_digit(10);
    digit.map_or(letter, |digit| figures[digit as usize])
}

pub fn lowered(letter: char) -> char {
    let low = |digit| char::from_u32('₀' as u32 + digit);
    letter.to_digit(10).and_then(low).unwrap_or(letter)
}

/// Whether a letter would go on with the figure that a text ends in.
pub fn joins_a_figure(text: &Marked, letter: char) -> bool {
    let last_two = text.0.iter().rev().take(2);
    let mut before = last_two.skip_while(|(own, _)| ".,".contains(*own));
    letter.is_ascii_digit() && before.next().is_some_and(|(own, _)| own.is_ascii_digit())
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(number) => write!(f, "line {number}"),
            Self::Page(number, _) => write!(f, "page {number}"),
            Self::Paragraph(number, _) => write!(f, "paragraph {number} of the document"),
        }
    }
}
