use std::fmt;
use std::ops::Deref;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::error::Result;
use crate::render::{self, Depth, Document};
use crate::setting::Setting;

/// A result as the command of the same name gives it. It displays as the command's text.
#[derive(Clone)]
pub struct Report {
    printed: render::Report,
    /// What HTML and Word show instead. It is worked out only when asked for.
    memo: Option<Arc<dyn Fn() -> Document + Send + Sync + RefUnwindSafe>>,
    heading: Heading,
    depth: Depth,
}

/// The lines at the head of a memo. One that is not given is left out.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Heading {
    /// Whom it is for.
    pub to: Option<String>,
    /// Who sends it.
    pub from: Option<String>,
    /// Its date, in any words.
    pub date: Option<String>,
    /// Its subject.
    pub re: Option<String>,
}

/// A value, with its [`Report`]. It dereferences to the value.
#[derive(Debug, Clone)]
pub struct Reported<T> {
    value: T,
    report: Report,
}

impl Report {
    /// The style sheet for [`html_sections`](Self::html_sections).
    pub const STYLE: &str = render::format::html::STYLE;

    pub(super) fn new(printed: render::Report) -> Self {
        Self {
            printed,
            memo: None,
            heading: Heading::default(),
            depth: Depth::Short,
        }
    }

    pub(super) fn with_memo(
        self,
        memo: impl Fn() -> Document + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        Self {
            memo: Some(Arc::new(memo)),
            ..self
        }
    }

    /// Puts these lines under the title of the HTML and the Word file.
    #[must_use]
    pub fn with_heading(self, heading: Heading) -> Self {
        Self { heading, ..self }
    }

    /// With all that the short answer leaves out, as `--full` gives it. JSON and CSV always have everything.
    #[must_use]
    pub fn full(&self) -> Self {
        Self {
            depth: Depth::Full,
            ..self.clone()
        }
    }

    pub(super) fn of<T>(self, value: T) -> Reported<T> {
        Reported {
            value,
            report: self,
        }
    }

    pub(super) fn document(&self) -> Document {
        self.printed.document.clone().at_depth(self.depth)
    }

    /// What the command prints with `--format json`.
    pub fn json(&self) -> String {
        self.printed.json()
    }

    /// What the command prints with `--format markdown`.
    pub fn markdown(&self) -> String {
        self.document().markdown()
    }

    /// Its first table, as CSV.
    pub fn csv(&self) -> String {
        self.full().document().csv()
    }

    /// One page that asks for no other file. For a diff, an impact or a reconciliation it is a memo.
    pub fn html(&self) -> String {
        self.page().html()
    }

    /// The same as a Word file. The same report always gives the same bytes.
    ///
    /// # Errors
    /// A build without the feature `word`.
    pub fn word(&self) -> Result<Vec<u8>> {
        #[cfg(feature = "word")]
        return self.page().word();
        #[cfg(not(feature = "word"))]
        Err(
            crate::error::Error::new("this build does not write Word files")
                .with_help("build it with the feature `word`"),
        )
    }

    /// The same for a page of your own: the header, and then each heading, list or table.
    pub fn html_sections(&self) -> Vec<String> {
        self.page()
            .sections()
            .into_iter()
            .map(maud::Markup::into_string)
            .collect()
    }

    /// The sections of the HTML, with each sentence passed through `reword`: for a page whose fields stand for flags.
    #[doc(hidden)]
    pub fn reworded(&self, reword: &dyn Fn(&str) -> String) -> Vec<String> {
        let mut page = self.page();
        page.reword(reword);
        page.sections()
            .into_iter()
            .map(maud::Markup::into_string)
            .collect()
    }

    /// The sections of the HTML, with each setting as `spell` has it: for a page whose fields stand for flags.
    #[doc(hidden)]
    pub fn sections_spelled(&self, spell: &dyn Fn(&Setting) -> Option<String>) -> Vec<String> {
        let mut page = self.page();
        page.spell_settings(spell);
        page.sections()
            .into_iter()
            .map(maud::Markup::into_string)
            .collect()
    }

    /// How many sections after the header are warnings.
    #[doc(hidden)]
    pub fn warning_sections(&self) -> usize {
        self.page().lead
    }

    /// Without any memo, so that HTML shows what the command prints.
    #[must_use]
    #[doc(hidden)]
    pub fn without_memo(self) -> Self {
        Self { memo: None, ..self }
    }

    /// What follows `#` in the address of a paragraph, such as `Rule 7(a)`, or a heading, in a version's HTML.
    #[doc(hidden)]
    pub fn anchor(name: &str) -> String {
        render::address_of(name)
    }

    fn page(&self) -> Document {
        let mut page = self
            .memo
            .as_ref()
            .map_or_else(|| self.document(), |memo| memo().at_depth(self.depth));
        let Heading { to, from, date, re } = &self.heading;
        let lines = [("To", to), ("From", from), ("Date", date), ("Re", re)];
        let blocks = std::mem::take(&mut page.blocks);
        page.fields(
            lines
                .into_iter()
                .filter_map(|(label, text)| Some((label, text.clone()?))),
        );
        page.blocks.extend(blocks);
        page
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Report")
            .field(&self.document().title)
            .finish()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.document().text())
    }
}

impl<T> Reported<T> {
    /// The value in words, and as JSON.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Drops the report.
    pub fn into_value(self) -> T {
        self.value
    }

    pub(super) fn into_report(self) -> Report {
        self.report
    }
}

impl<T> Deref for Reported<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}
