//! What was typed into a form and what is wrong with it, shown again field by field.

use axum::http::StatusCode;
use indexmap::IndexMap;
use maud::{Markup, html};

pub use super::advice::Label;
use super::{Site, advice};
use crate::api::{Basis, Heading, Version};
use crate::error::{Error, Result, quoted};
use crate::markup::spans;
use crate::setting::Phrase;
use crate::words::capitalized;

/// The field that a problem with the whole form is filed under.
pub const WHOLE: &str = "";

pub const HEADING: [Label<'_>; 4] = [
    Label("memo_to", "To", ""),
    Label("memo_from", "From", ""),
    Label("memo_date", "Date", ""),
    Label("memo_re", "Re", ""),
];

#[derive(Default)]
pub struct Form {
    values: IndexMap<String, String>,
    pub problems: IndexMap<String, String>,
    /// The fields that stand for the settings which a message may name.
    pub fields: &'static [Label<'static>],
}

/// A file's name keeps its letters.
fn as_sentence(problem: &str) -> String {
    let first = problem.split([' ', ':']).next().unwrap_or_default();
    if first.contains('.') {
        problem.to_owned()
    } else {
        capitalized(problem)
    }
}

impl Form {
    pub fn from_query(query: &str) -> Self {
        let mut form = Self::default();
        form_urlencoded::parse(query.as_bytes()).for_each(|(name, value)| form.set(&name, &value));
        form
    }

    pub fn set(&mut self, name: &str, value: &str) {
        let earlier = self.values.insert(name.to_owned(), value.to_owned());
        if earlier.is_some_and(|earlier| earlier != value) {
            self.refuse(WHOLE, format!("{} is given twice", quoted(name)));
        }
    }

    pub fn is_blank(&self) -> bool {
        self.values.is_empty()
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        Some(self.values.get(name)?.trim()).filter(|value| !value.is_empty())
    }

    /// With its spaces, which YAML needs.
    pub fn text(&self, name: &str) -> Option<&str> {
        self.get(name)
            .and(self.values.get(name))
            .map(String::as_str)
    }

    pub fn pairs(&self) -> Vec<(&str, &str)> {
        self.values
            .keys()
            .filter_map(|name| Some((name.as_str(), self.get(name)?)))
            .collect()
    }

    pub fn refuse(&mut self, field: &str, problem: impl Into<Phrase>) {
        let spell = |setting: &_| advice::spell(setting, self.fields);
        let problem = problem.into().spelled(&spell);
        self.problems.entry(field.to_owned()).or_insert(problem);
    }

    /// The value, or `None` with the error filed under `field`.
    pub fn accept<T>(&mut self, field: &str, result: Result<T>) -> Option<T> {
        result
            .map_err(|error| self.refuse(field, error.one_line()))
            .ok()
    }

    /// What `read` makes of a field that may be empty. The outer `None` is for an error, which is filed under it.
    pub fn optional<T>(
        &mut self,
        field: &str,
        read: impl FnOnce(&str) -> Result<T>,
    ) -> Option<Option<T>> {
        self.accept(field, self.get(field).map(read).transpose())
    }

    /// A name that the page does not read is a slip, which must not pass for a default.
    pub fn allow_only(&mut self, known: &[&str]) {
        let mut names = self.values.keys();
        if let Some(name) = names.find(|name| !known.contains(&name.as_str())) {
            let error = Error::unknown("field", name, known.iter().copied());
            self.refuse(WHOLE, error.one_line());
        }
    }

    pub fn is_sound(&self) -> bool {
        self.problems.is_empty()
    }

    pub fn status(&self) -> StatusCode {
        if self.is_sound() {
            StatusCode::OK
        } else {
            StatusCode::BAD_REQUEST
        }
    }

    pub fn basis(&mut self, site: &Site) -> Basis {
        let basis = self.get("basis").map_or(Ok(site.basis), str::parse);
        self.accept("basis", basis).unwrap_or(site.basis)
    }

    /// By id or as `EXCHANGE@DATE`, never by path.
    pub fn version(&mut self, field: &str, site: &Site, basis: Basis) -> Option<Version> {
        let name = self
            .get(field)
            .ok_or_else(|| Error::new("choose a version"));
        let version = name.and_then(|name| site.rulebook.version(name, basis));
        self.accept(field, version)
    }

    pub fn heading(&self) -> Heading {
        let [to, from, date, re] = HEADING.map(|label| self.get(label.0).map(str::to_owned));
        Heading { to, from, date, re }
    }

    pub fn heading_fields(&self) -> Markup {
        html! {
            details open[HEADING.iter().any(|label| self.get(label.0).is_some())] {
                summary { "The memo's heading" }
                div.fields { @for label in HEADING { (self.input(label, "", "")) } }
            }
        }
    }

    /// Everything that was given, to be sent again by another form.
    pub fn hidden_except(&self, except: &[&str]) -> Markup {
        html! { @for (name, value) in self.pairs() { @if !except.contains(&name) { input type="hidden" name=(name) value=(value); } } }
    }

    pub fn file(&self, label: Label<'_>, is_required: bool) -> Markup {
        self.field(label, html! { input type="file" id=(label.0) name=(label.0) required[is_required] aria-describedby=(format!("problem-{}", label.0)); })
    }

    pub fn problem(&self, field: &str) -> Markup {
        html! {
            p.problem id=(format!("problem-{field}")) role="alert" data-swap {
                @if let Some(problem) = self.problems.get(field) { (inline(&as_sentence(problem))) }
            }
        }
    }

    pub fn field(&self, Label(name, label, help): Label<'_>, control: Markup) -> Markup {
        html! {
            div.field {
                label for=(name) { (label) }
                (control)
                @if !help.is_empty() { small { (inline(help)) } }
                (self.problem(name))
            }
        }
    }

    /// `usual` is shown in the field until something is typed.
    pub fn input(&self, label: Label<'_>, placeholder: &str, usual: &str) -> Markup {
        let name = label.0;
        let value = self.values.get(label.0).map_or(usual, String::as_str);
        self.field(label, html! {
            input id=(name) name=(name) value=(value) placeholder=(placeholder) autocomplete="off"
                aria-invalid=(self.problems.contains_key(name)) aria-describedby=(format!("problem-{name}"));
        })
    }

    /// Options are values and their texts. A value that is none of them is kept as one more.
    pub fn select(
        &self,
        label: Label<'_>,
        options: &[(impl AsRef<str>, impl AsRef<str>)],
        usual: &str,
    ) -> Markup {
        let name = label.0;
        let chosen = self.get(label.0).unwrap_or(usual);
        let options = options
            .iter()
            .map(|(value, text)| (value.as_ref(), text.as_ref()));
        let is_chosen = |value: &str| value.eq_ignore_ascii_case(chosen);
        self.field(label, html! {
            select id=(name) name=(name) aria-invalid=(self.problems.contains_key(name)) aria-describedby=(format!("problem-{name}")) {
                @for (value, text) in options.clone() { option value=(value) selected[is_chosen(value)] { (text) } }
                @if !chosen.is_empty() && !options.clone().any(|(value, _)| is_chosen(value)) { option selected { (chosen) } }
            }
        })
    }

    pub fn basis_field(&self, site: &Site) -> Markup {
        let options = [
            ("text", "What the text said"),
            ("system", "What the system did"),
        ];
        self.select(Label("basis", "Basis", ""), &options, site.basis.name())
    }

    pub fn exchange_field(&self, label: Label<'_>, site: &Site, blank: Option<&str>) -> Markup {
        let names = site.exchanges.iter().map(|exchange| &exchange.name);
        self.select(label, &options_named(blank, names), "")
    }

    pub fn version_field(
        &self,
        label: Label<'_>,
        site: &Site,
        blank: Option<&str>,
        usual: &str,
    ) -> Markup {
        let names = site.rulesets().map(|ruleset| &ruleset.name);
        self.select(label, &options_named(blank, names), usual)
    }
}

/// Text in which backticks mark names.
fn inline(text: &str) -> Markup {
    html! { @for (piece, is_code) in spans(text) { @if is_code { code { (piece) } } @else { (piece) } } }
}

/// `blank` is the text of a first option that has no value.
fn options_named<'a>(
    blank: Option<&'a str>,
    names: impl Iterator<Item = &'a String>,
) -> Vec<(&'a str, &'a str)> {
    let mut options = Vec::from_iter(blank.map(|text| ("", text)));
    options.extend(names.map(|name| (name.as_str(), name.as_str())));
    options
}
