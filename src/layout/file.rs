//! A layout with where it came from: reading and checking a file, the built-in ones, and errors that point into it.

use std::iter::once;
use std::path::Path;
use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

use super::Sample;
use super::format::{Detailed, FORMAT, FieldSource, Form, Layout, Purpose, Skip};
use crate::error::{Error, ErrorKind, Result, quoted};
use crate::limits::{LAYOUT_BYTES, PATTERN_BYTES};
use crate::list::distinct;
use crate::yaml;

static EMBEDDED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/layouts");

/// Asks for a guess where a built-in layout would be recognised.
const GUESS: &str = "guess";

#[derive(Debug, Clone, Default)]
pub enum Origin {
    #[default]
    Guessed,
    BuiltIn(String),
    File(yaml::Source),
}

#[derive(Debug, Clone, Default)]
pub struct LayoutFile {
    pub layout: Layout,
    pub origin: Origin,
}

impl LayoutFile {
    pub fn guessed(holds: Purpose) -> Self {
        let mut file = Self::default();
        file.layout.holds = holds;
        file
    }

    pub fn built_in() -> Result<&'static [Self]> {
        static ALL: LazyLock<Result<Vec<LayoutFile>>> = LazyLock::new(|| {
            let read = |file: &'static include_dir::File<'static>| {
                let stem = file.path().file_stem().unwrap_or_default();
                let name = stem.to_string_lossy().into_owned();
                let text = file.contents_utf8().unwrap_or_default();
                let source = yaml::Source::embedded(format!("layouts/{name}.yaml"), text);
                let layout = source.parse()?;
                let origin = Origin::BuiltIn(name);
                Ok(LayoutFile { layout, origin })
            };
            EMBEDDED.files().map(read).collect()
        });
        ALL.as_deref().map_err(Clone::clone)
    }

    /// A built-in layout, or `guess`. It never opens a file.
    pub fn named(name: &str, holds: Purpose) -> Result<Self> {
        if name.eq_ignore_ascii_case(GUESS) {
            return Ok(Self::guessed(holds));
        }
        let all = Self::built_in()?;
        let is_named = |file: &&Self| file.name().eq_ignore_ascii_case(name);
        all.iter().find(is_named).cloned().ok_or_else(|| {
            let suitable = all.iter().filter(|file| file.layout.holds == holds);
            Error::unknown("layout", name, suitable.map(Self::name).chain([GUESS]))
        })
    }

    pub fn named_or_at(name: &str, holds: Purpose) -> Result<Self> {
        match Self::named(name, holds) {
            Err(_) if name.contains(['.', '/', '\\']) || Path::new(name).is_file() => {
                Self::parse(yaml::Source::read(Path::new(name), LAYOUT_BYTES)?)
            }
            named => named.map_err(|error| error.at(holds.setting("layout"))),
        }
    }

    pub fn parse(source: yaml::Source) -> Result<Self> {
        let layout: Layout = source.parse_format(FORMAT, |layout: &Layout| layout.format)?;
        let origin = Origin::File(source);
        let file = Self { layout, origin };
        file.check()?;
        Ok(file)
    }

    pub fn is_guess(&self) -> bool {
        matches!(self.origin, Origin::Guessed)
    }

    pub fn name(&self) -> &str {
        match &self.origin {
            Origin::Guessed => GUESS,
            Origin::BuiltIn(name) => name,
            Origin::File(source) => &source.name,
        }
    }

    /// Places an error at `path` in the user's file, such as `columns/price`.
    pub fn at(&self, path: &str, error: Error) -> Error {
        match &self.origin {
            Origin::File(source) => error
                .in_file(&source.name, source.place(path))
                .of_kind(ErrorKind::Layout),
            Origin::Guessed | Origin::BuiltIn(_) => error,
        }
    }

    /// Fails for a required column that the table lacks. What names any other such column is dropped, and the
    /// column's name is returned.
    pub fn fit_to(&mut self, sample: &Sample) -> Result<Vec<String>> {
        let has = |name: &str| sample.names.find(name).is_some();
        for (path, name) in self.layout.required() {
            if !has(name) {
                let column = quoted(name);
                let cause = format!("the layout needs a column {column}, which the file lacks");
                let error = Error::new(cause).suggesting(name, sample.names.trimmed());
                return Err(self.at(&path, error));
            }
        }
        let layout = &mut self.layout;
        let named = layout.references().into_iter().map(|(_, name)| name);
        let absent = distinct(named.filter(|name| !has(name)).map(str::to_owned));
        let is_there = |FieldSource(source): &FieldSource| {
            let has_title = |pattern: &String| sample.in_title(pattern).is_some();
            source.names().all(has) && source.title.iter().all(has_title)
        };
        for columns in [&mut layout.columns].into_iter().chain(&mut layout.each) {
            columns.retain(|_, sources| {
                sources.0.retain(is_there);
                !sources.is_empty()
            });
        }
        let can_test = |skip: &Skip| skip.tests().all(|(name, _)| has(name));
        layout.skip.retain(can_test);
        layout.corrections.take_if(|rule| {
            rule.within.take_if(|name| !has(name));
            !rule.when.keys().chain([&rule.id]).all(|name| has(name))
        });
        layout.ignore.retain(|name, _| has(name));
        if !layout.legs_share.iter().all(|name| has(name)) {
            layout.legs_share.clear();
        }
        Ok(absent)
    }

    fn check(&self) -> Result<()> {
        let layout = &self.layout;
        let refuse = |path: &str, cause: &str| Err(self.at(path, Error::new(cause)));
        if let Some(doubt) = layout.doubts.first() {
            let error = Error::new(format!("a doubt is still open: {}", quoted(doubt)))
                .with_help("make the layout say what is right, and then delete `doubts`");
            return Err(self.at("doubts", error));
        }
        if layout.columns.is_empty() && layout.each.is_empty() {
            return refuse("columns", "the layout has no `columns`");
        }
        if !layout.each.is_empty() && layout.holds != Purpose::Quotes {
            return refuse("each", "`each` is for a layout with `holds: quotes`");
        }
        for (path, field, source) in layout.sources() {
            check_source(field, source).map_err(|error| self.at(&path, error))?;
        }
        for (index, skip) in layout.skip.iter().enumerate() {
            let path = format!("skip/{index}");
            if skip.when.is_empty() && skip.unless.is_empty() {
                let cause = "a rule with no `when` or `unless` would skip every row";
                return refuse(&path, cause);
            }
            let patterns = skip.tests().flat_map(|(_, patterns)| patterns.iter());
            check_patterns(patterns).map_err(|error| self.at(&path, error))?;
        }
        for patterns in layout.corrections.iter().flat_map(|own| own.when.values()) {
            check_patterns(patterns.iter()).map_err(|error| self.at("corrections", error))?;
        }
        check_patterns(&layout.section).map_err(|error| self.at("section", error))
    }
}

impl Layout {
    /// Each source, with its path in the file and its field's key.
    pub fn sources(&self) -> Vec<(String, &str, &Detailed)> {
        let each = (0..).map(|index| format!("each/{index}")).zip(&self.each);
        let mut all = Vec::new();
        for (path, columns) in once(("columns".to_owned(), &self.columns)).chain(each) {
            for (field, sources) in columns {
                for FieldSource(source) in sources.iter() {
                    all.push((format!("{path}/{field}"), field.as_str(), source));
                }
            }
        }
        all
    }

    /// Every column that it reads or tests, with the path of the place that names it.
    pub fn references(&self) -> Vec<(String, &str)> {
        let mut references = Vec::new();
        for (path, _, source) in self.sources() {
            references.extend(source.names().map(|name| (path.clone(), name)));
        }
        for (index, skip) in self.skip.iter().enumerate() {
            let named = skip.tests().map(|(name, _)| name.as_str());
            references.extend(named.map(|name| (format!("skip/{index}"), name)));
        }
        if let Some(rule) = &self.corrections {
            let named = rule.when.keys().chain([&rule.id]).chain(&rule.within);
            references.extend(named.map(|name| ("corrections".to_owned(), name.as_str())));
        }
        let shared = self.legs_share.iter().map(String::as_str);
        references.extend(shared.map(|name| ("legs_share".to_owned(), name)));
        references
    }

    /// The columns that a file must have.
    pub fn required(&self) -> Vec<(String, &str)> {
        if self.recognise.is_empty() {
            return self.references();
        }
        let named = self.recognise.iter().map(String::as_str);
        named.map(|name| ("recognise".to_owned(), name)).collect()
    }
}

fn check_source(field: &str, source: &Detailed) -> Result<()> {
    let places = [
        &source.column,
        &source.template,
        &source.title,
        &source.value,
    ];
    if places.into_iter().flatten().count() != 1 {
        let field = quoted(field);
        let cause = format!("{field} needs one of `column`, `template`, `title` and `value`");
        return Err(Error::new(cause));
    }
    if source.title.iter().any(|pattern| !pattern.contains('*')) {
        return Err(Error::new("`title` needs a `*` where the value stands"));
    }
    if let Some(template) = &source.template {
        let braces = String::from_iter(template.matches(['{', '}']));
        if braces.is_empty() || braces != "{}".repeat(braces.len() / 2) || template.contains("{}") {
            let cause = "`template` needs each column's name in braces, as in \"{yr}-{mn}-{dy}\"";
            return Err(Error::new(cause));
        }
    }
    if source.divide_by.iter().any(|own| own.shift().is_none()) {
        let cause = "`divide_by` must be a power of ten, such as 100, or a column";
        return Err(Error::new(cause));
    }
    for (form, name, own) in [
        (Form::Sign, "sign", "side"),
        (Form::Milliseconds, "milliseconds", "time"),
    ] {
        if source.forms.contains(&form) && field != own {
            return Err(Error::new(format!("`as: {name}` is only for the `{own}`")));
        }
    }
    let tests = source.when.iter().chain(&source.unless);
    let spellings = tests.chain(&source.values).flat_map(|(_, all)| all.iter());
    check_patterns(spellings.chain(source.missing.iter()).chain(&source.title))
}

fn check_patterns<'a>(patterns: impl IntoIterator<Item = &'a String>) -> Result<()> {
    if patterns.into_iter().any(|one| one.len() > PATTERN_BYTES) {
        let cause = format!("a pattern is longer than the limit of {PATTERN_BYTES} bytes");
        return Err(Error::new(cause));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_built_in_layouts_pass_the_checks_of_a_users() {
        for file in EMBEDDED.files() {
            let name = file.path().display().to_string();
            let text = file.contents_utf8().unwrap();
            let layout = LayoutFile::parse(yaml::Source::new(name.clone(), text.into()))
                .unwrap()
                .layout;
            assert!(
                layout.title.is_some() && layout.proved_on.is_some(),
                "{name}"
            );
            assert!(
                layout.format == Some(FORMAT) && !layout.recognise.is_empty(),
                "{name}"
            );
        }
    }
}
