//! What every kind of file is read into.

use std::fmt;

use crate::error::Result;
use crate::filing::marked::Marked;
use crate::limits::{self, FILING_LETTERS};

#[derive(Debug, Default)]
pub struct Printed {
    /// None is empty.
    pub lines: Vec<Line>,
    /// Running heads and feet, which are no part of the text.
    pub margins: Vec<String>,
    letters: usize,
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
    #[cfg_attr(not(feature = "pdf"), allow(dead_code))]
    Page(usize),
    /// Of a Word file.
    Paragraph(usize),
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

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(number) => write!(f, "line {number}"),
            Self::Page(number) => write!(f, "page {number}"),
            Self::Paragraph(number) => write!(f, "paragraph {number} of the document"),
        }
    }
}
