//! How Word shows a run of text, by its own formatting and by its styles.

use std::collections::HashMap;

use super::numbering::depth;
use super::xml::{Element, Piece, is_in, visit};
use crate::error::Result;

/// The formats of a run that neither change its letters nor hide them.
const PLAIN: &str = "b bCs i iCs caps smallCaps szCs lang noProof kern spacing w bdr shadow outline emboss imprint \
    snapToGrid webHidden specVanish cs ligatures cntxtAlts numForm numSpacing stylisticSets textOutline rPrChange";

/// What a style, a paragraph or a run says. `None` leaves it to what lies beneath.
#[derive(Default, Clone)]
pub struct Look {
    pub is_underlined: Option<bool>,
    pub is_struck: Option<bool>,
    pub is_hidden: Option<bool>,
    /// Above or below the line, as `superscript` or `subscript`.
    pub script: Option<String>,
    /// The height above the line, and the size, in half points.
    pub rise: Option<i32>,
    pub size: Option<i32>,
    pub colour: Option<String>,
    pub shading: Option<String>,
    pub font: Option<String>,
    /// The name of a format that is not known.
    pub unknown: Option<String>,
    pub list: Option<String>,
    pub level: Option<usize>,
    pub style: Option<String>,
}

impl Look {
    pub fn take(&mut self, element: &Element<'_>, within: &[String]) {
        let value = element.value();
        let is_on = element.is_on();
        let half_points = || {
            let text = value.as_deref()?;
            let whole = text.trim_end_matches("pt").split('.').next()?;
            let whole = whole.parse::<i16>().ok()?;
            Some(i32::from(whole) * if text.ends_with("pt") { 2 } else { 1 })
        };
        match element.name() {
            "u" => self.is_underlined = Some(is_on),
            "strike" | "dstrike" => self.is_struck = Some(is_on || self.is_struck == Some(true)),
            "vanish" => self.is_hidden = Some(is_on),
            "vertAlign" => self.script = value,
            "position" if half_points().is_some() => self.rise = half_points(),
            "sz" => self.size = half_points(),
            "color" => self.colour = value,
            "highlight" if value.as_deref() == Some("black") => self.is_hidden = Some(true),
            "highlight" => self.shading = value.filter(|own| is_on && own != "white"),
            "shd" => self.shading = element.attribute("fill").filter(|own| own != "auto"),
            "rFonts" => self.font = element.attribute("ascii"),
            // A frame sets its paragraph apart from the text, as a text box does.
            "framePr" => self.unknown = Some("framePr".to_owned()),
            "numId" => self.list = value,
            "ilvl" => self.level = Some(depth(value)),
            "pStyle" | "rStyle" | "basedOn" => self.style = value,
            name if PLAIN.split(' ').any(|own| own == name) => {}
            name if is_on && within.last().is_some_and(|parent| parent == "rPr") => {
                self.unknown = Some(name.to_owned());
            }
            _ => {}
        }
    }

    /// Fills in what it does not say.
    pub fn over(self, beneath: &Self) -> Self {
        let beneath = beneath.clone();
        Self {
            is_underlined: self.is_underlined.or(beneath.is_underlined),
            is_struck: self.is_struck.or(beneath.is_struck),
            is_hidden: self.is_hidden.or(beneath.is_hidden),
            script: self.script.or(beneath.script),
            rise: self.rise.or(beneath.rise),
            size: self.size.or(beneath.size),
            colour: self.colour.or(beneath.colour),
            shading: self.shading.or(beneath.shading),
            font: self.font.or(beneath.font),
            unknown: self.unknown.or(beneath.unknown),
            list: self.list.or(beneath.list),
            level: self.level.or(beneath.level),
            style: self.style,
        }
    }

    /// Hidden, too small to see, or in the colour of what is behind it.
    pub fn is_invisible(&self) -> bool {
        let roughly = |colour: &str| String::from_iter(colour.to_lowercase().chars().step_by(2));
        let behind = roughly(self.shading.as_deref().unwrap_or("ffffff"));
        self.is_hidden == Some(true)
            || self.size.is_some_and(|size| size <= 4)
            || self.colour.as_deref().map(roughly) == Some(behind)
    }

    /// Whether a digit of this look would not seem to be one figure with a digit of the other.
    pub fn stands_out_from(&self, other: &Self) -> bool {
        // The size of text that is given none.
        const USUAL: i32 = 20;
        let [own_size, other_size] = [self, other].map(|look| look.size.unwrap_or(USUAL));
        own_size.min(other_size) * 5 <= own_size.max(other_size) * 4
            || self.rise.unwrap_or(0) != other.rise.unwrap_or(0)
            || self.unknown_format() != other.unknown_format()
    }

    /// The name of a format that is not known, or of a font that draws signs in place of letters.
    pub fn unknown_format(&self) -> Option<&String> {
        let draws_signs =
            |font: &&String| *font == "Symbol" || font.to_lowercase().contains("ding");
        let font = self.font.as_ref().filter(draws_signs);
        self.unknown.as_ref().or(font)
    }
}

#[derive(Default)]
pub struct Styles {
    pub by_id: HashMap<String, Look>,
    /// What lies beneath every style. Its own style is that of a paragraph that names none.
    pub defaults: Look,
}

impl Styles {
    pub fn read(xml: &str) -> Result<Self> {
        const MOST: usize = 10_000;
        let mut styles = Self::default();
        let mut id = None;
        visit(xml, |piece, within| {
            let Piece::Open(element) = piece else {
                return Ok(());
            };
            if element.name() == "style" {
                let has_room = styles.by_id.len() < MOST;
                id = element.attribute("styleId").filter(|_| has_room);
                let is_default =
                    matches!(element.attribute("default").as_deref(), Some("1" | "true"));
                if is_default && element.attribute("type").as_deref() == Some("paragraph") {
                    styles.defaults.style.clone_from(&id);
                }
            } else if is_in(within, &["docDefaults"]) {
                styles.defaults.take(&element, within);
            } else if let Some(id) = id.clone()
                && !is_in(within, &["rPrChange", "pPrChange"])
            {
                styles.by_id.entry(id).or_default().take(&element, within);
            }
            Ok(())
        })?;
        Ok(styles)
    }

    /// The ids of a look's style, and of those that it is based on.
    pub fn chain<'a>(&'a self, look: &'a Look) -> impl Iterator<Item = &'a String> {
        const LONGEST: usize = 10;
        let based_on = |id: &&String| self.by_id.get(*id)?.style.as_ref();
        std::iter::successors(look.style.as_ref(), based_on).take(LONGEST)
    }

    /// A look with its styles beneath it.
    pub fn applied(&self, look: &Look) -> Look {
        let styles = self.chain(look).filter_map(|id| self.by_id.get(id));
        styles.fold(look.clone(), Look::over)
    }
}
