//! XML as a flat run of elements and text, without namespaces.

use quick_xml::Reader;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};

use crate::error::{Error, Result};

pub enum Piece<'a> {
    Open(Element<'a>),
    Close(&'a str),
    Text(&'a str),
}

pub struct Element<'a>(&'a BytesStart<'a>);

impl Element<'_> {
    pub fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    pub fn attribute(&self, name: &str) -> Option<String> {
        let mut attributes = self.0.attributes();
        let mut all = attributes.with_checks(false).flatten();
        let found = all.find(|own| own.key.local_name().into_inner() == name)?;
        // A style's values are copied for each run that has it.
        const LONGEST: usize = 300;
        Some(found.value.chars().take(LONGEST).collect())
    }

    pub fn value(&self) -> Option<String> {
        self.attribute("val")
    }

    /// For a property that is on unless its value says otherwise.
    pub fn is_on(&self) -> bool {
        let value = self.value();
        !matches!(value.as_deref(), Some("0" | "false" | "off" | "none"))
    }
}

pub fn is_in(within: &[String], names: &[&str]) -> bool {
    within.iter().any(|open| names.contains(&open.as_str()))
}

pub fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the Word file is cut short or damaged ({cause})"))
}

/// Gives each piece with the names of the elements around it, outermost first.
pub fn visit(xml: &str, mut take: impl FnMut(Piece<'_>, &[String]) -> Result<()>) -> Result<()> {
    const DEEPEST: usize = 250;
    let mut reader = Reader::from_str(xml);
    let mut within = Vec::new();
    reader.config_mut().expand_empty_elements = true;
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(_) if within.len() == DEEPEST => {
                return Err(damaged("its elements nest too deep"));
            }
            Event::Start(start) => {
                take(Piece::Open(Element(&start)), &within)?;
                within.push(Element(&start).name().to_owned());
            }
            Event::End(end) => {
                within.pop();
                take(Piece::Close(end.local_name().into_inner()), &within)?;
            }
            Event::Text(text) => take(Piece::Text(&text), &within)?,
            Event::CData(text) => take(Piece::Text(&text), &within)?,
            Event::GeneralRef(name) => {
                let letter = name.resolve_char_ref().map_err(damaged)?.map(String::from);
                let text = letter.as_deref().or(resolve_predefined_entity(&name));
                take(Piece::Text(text.unwrap_or("\u{fffd}")), &within)?;
            }
            Event::Eof if !within.is_empty() => return Err(damaged("it ends within an element")),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
