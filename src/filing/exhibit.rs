//! An Exhibit 5, as it was read.

use std::path::Path;

use serde::Serialize;

use super::doubt::{Cause, Doubt};
use super::form::Form;
use super::marked::Marked;
use super::source::{Line, Place};

#[derive(Debug, Clone, Default)]
pub struct Exhibit {
    /// The file's name, as messages show it.
    pub name: String,
    /// The file number that it prints.
    pub number: Option<String>,
    pub form: Form,
    pub paragraphs: Vec<Paragraph>,
    pub unchanged: Vec<Unchanged>,
    pub doubts: Vec<Doubt>,
    pub underlining: Underlining,
    /// Page headers and numbers that were left out.
    pub margins: Vec<String>,
    /// All else that is in no paragraph, in the file's order.
    pub passed_over: Vec<(Place, String)>,
}

#[derive(Debug, Clone)]
pub struct Paragraph {
    /// As amended. `None` if it is deleted whole.
    pub cite: Option<String>,
    /// Before the filing. `None` if it is known to be new.
    pub before: Option<String>,
    /// For a rule's own paragraph, which comes before its first label.
    pub title: Option<Marked>,
    pub text: Marked,
    /// Whether stars stand for some of its words.
    pub is_partial: bool,
    /// Whether a row of stars follows it, which may stand for further paragraphs.
    pub is_before_stars: bool,
    pub place: Place,
}

/// Paragraphs that are named, with "No change", and not printed.
#[derive(Debug, Clone)]
pub struct Unchanged {
    /// Each one's citation, as amended and before.
    pub cites: Vec<(String, Option<String>)>,
}

/// How much of the marking of new text has survived.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Underlining {
    #[default]
    None,
    /// Some new labels are not underlined, so other new text may not be.
    Partial,
    Present,
}

impl Paragraph {
    /// As amended, or else as it was.
    pub fn name(&self) -> &str {
        let name = self.cite.as_deref().or(self.before.as_deref());
        name.unwrap_or_default()
    }

    /// A deleted paragraph's number may have passed to another.
    pub fn unique_name(&self) -> String {
        self.cite.clone().unwrap_or_else(|| as_it_was(self.name()))
    }

    /// The citation before the filing, where that was another.
    pub fn former_cite(&self) -> Option<&str> {
        self.before.as_deref().filter(|_| self.before != self.cite)
    }

    pub(super) fn is_bare_heading(&self) -> bool {
        self.title.is_some() && self.text.is_empty() && !self.is_edited()
    }

    pub fn is_edited(&self) -> bool {
        self.text.is_edited() || self.title.as_ref().is_some_and(Marked::is_edited)
    }
}

impl Exhibit {
    /// The file's name, without its folder and its ending.
    pub fn stem(&self) -> String {
        let stem = Path::new(&self.name).file_stem().unwrap_or_default();
        stem.to_string_lossy().into_owned()
    }

    /// Each paragraph that is renumbered, printed or not: its old citation and its new one.
    pub fn moves(&self) -> Vec<(&str, &str)> {
        let printed = self.paragraphs.iter();
        let printed = printed.filter_map(|own| own.before.as_deref().zip(own.cite.as_deref()));
        let named = self.unchanged.iter().flat_map(|range| &range.cites);
        let named = named.filter_map(|(cite, before)| Some((before.as_deref()?, cite.as_str())));
        Vec::from_iter(printed.chain(named).filter(|(before, cite)| before != cite))
    }

    pub(super) fn doubt(&mut self, place: Place, cite: Option<String>, cause: Cause) {
        self.doubts.push(Doubt { place, cite, cause });
    }

    pub(super) fn pass_over(&mut self, line: &Line) {
        self.passed_over.push((line.place, line.text.bracketed()));
    }

    /// A doubt on the paragraph that a place is in, or after.
    pub(super) fn doubt_at(&mut self, place: Place, cause: Cause) {
        let begun = self.paragraphs.partition_point(|own| own.place <= place);
        let cite = self.paragraphs[..begun].last().map(Paragraph::unique_name);
        self.doubt(place, cite, cause);
    }

    /// The paragraph marked "No change" that a citation lies within.
    pub fn unchanged_holding(&self, cite: &str) -> Option<&str> {
        let holds = |own: &&str| {
            cite.strip_prefix(own)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('('))
        };
        let named = self.unchanged.iter().flat_map(|range| &range.cites);
        named.map(|(own, _)| own.as_str()).find(holds)
    }

    pub fn doubts_on(&self, paragraph: &Paragraph) -> impl Iterator<Item = &Doubt> {
        let name = Some(paragraph.unique_name());
        self.doubts.iter().filter(move |doubt| doubt.cite == name)
    }
}

pub fn as_it_was(cite: &str) -> String {
    format!("{cite} as it was")
}
