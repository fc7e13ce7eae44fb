//! A layout with where it came from: reading and checking a file, the built-in ones, and errors that point into it.

use std::path::Path;
use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

use super::format::{Detailed, FORMAT, Form, Layout, Purpose, Test};
use crate::error::{Error, ErrorKind, Result, quoted};
use crate::limits::{LAYOUT_BYTES, PATTERN_BYTES};
use crate::yaml;

static EMBEDDED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/layouts");

/// Asks for a guess where a built-in layout would be recognised.
const GUESS: &str = "guess";

#[derive(Debug, Clone)]
pub enum Origin {
    Guessed,
    BuiltIn(String),
    File(yaml::Source),
}

#[derive(Debug, Clone)]
pub struct LayoutFile {
    pub layout: Layout,
    pub origin: Origin,
}

impl LayoutFile {
    pub fn guessed(holds: Purpose) -> Self {
        Self {
            layout: Layout {
                holds,
                ..Layout::default()
            },
            origin: Origin::Guessed,
        }
    }

    pub fn built_in() -> Result<&'static [Self]> {
        static ALL: LazyLock<Result<Vec<LayoutFile>>> = LazyLock::new(|| {
            let read = |file: &'static include_dir::File<'static>| {
                let name = file
                    .path()
                    .file_stem()
                    .unwrap_or_default()
                    .to_string_lossy();
                let text = file.contents_utf8().unwrap_or_default();
                let layout =
                    yaml::Source::embedded(format!("layouts/{name}.yaml"), text).parse()?;
                Ok(LayoutFile {
                    layout,
                    origin: Origin::BuiltIn(name.into_owned()),
                })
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
        let found = all
            .iter()
            .find(|file| file.name().eq_ignore_ascii_case(name));
        found.cloned().ok_or_else(|| {
            let names = all
                .iter()
                .filter(|file| file.layout.holds == holds)
                .map(Self::name);
            Error::unknown("layout", name, names.chain([GUESS]))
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
        let file = Self {
            layout,
            origin: Origin::File(source),
        };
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
                return refuse(
                    &path,
                    "a rule with no `when` or `unless` would skip every row",
                );
            }
            check_patterns(patterns_of([&skip.when, &skip.unless, &skip.if_any]))
                .map_err(|error| self.at(&path, error))?;
        }
        check_patterns(&layout.section).map_err(|error| self.at("section", error))
    }
}

impl Layout {
    /// Each source, with its path in the file and its field's key.
    pub fn sources(&self) -> impl Iterator<Item = (String, &str, &Detailed)> {
        let each = self
            .each
            .iter()
            .enumerate()
            .map(|(index, more)| (format!("each/{index}"), more));
        [("columns".to_owned(), &self.columns)]
            .into_iter()
            .chain(each)
            .flat_map(|(path, columns)| {
                columns.iter().flat_map(move |(field, sources)| {
                    let path = format!("{path}/{field}");
                    sources
                        .iter()
                        .map(move |source| (path.clone(), field.as_str(), &source.0))
                })
            })
    }

    /// Every column that it reads or tests, with the path of the place that names it.
    pub fn references(&self) -> Vec<(String, &str)> {
        let mut references = Vec::new();
        for (path, _, source) in self.sources() {
            let named = source
                .column
                .iter()
                .chain(source.when.keys())
                .chain(source.unless.keys());
            references.extend(named.map(|name| (path.clone(), name.as_str())));
        }
        for (index, skip) in self.skip.iter().enumerate() {
            let named = skip
                .when
                .keys()
                .chain(skip.unless.keys())
                .chain(skip.if_any.keys());
            references.extend(named.map(|name| (format!("skip/{index}"), name.as_str())));
        }
        let shared = self
            .legs_share
            .iter()
            .map(|name| ("legs_share".to_owned(), name.as_str()));
        references.into_iter().chain(shared).collect()
    }

    /// The columns that a file must have.
    pub fn required(&self) -> Vec<(String, &str)> {
        if self.recognise.is_empty() {
            return self.references();
        }
        self.recognise
            .iter()
            .map(|name| ("recognise".to_owned(), name.as_str()))
            .collect()
    }
}

fn check_source(field: &str, source: &Detailed) -> Result<()> {
    if [&source.column, &source.title, &source.value]
        .into_iter()
        .flatten()
        .count()
        != 1
    {
        return Err(Error::new(format!(
            "{} needs one of `column`, `title` and `value`",
            quoted(field)
        )));
    }
    if source
        .title
        .as_ref()
        .is_some_and(|pattern| !pattern.contains('*'))
    {
        return Err(Error::new("`title` needs a `*` where the value stands"));
    }
    if source
        .divide_by
        .is_some_and(|divisor| divisor == 0 || 10_u64.pow(divisor.ilog10()) != divisor)
    {
        return Err(Error::new(
            "`divide_by` must be a power of ten, such as 100",
        ));
    }
    for (form, name, own) in [
        (Form::Sign, "sign", "side"),
        (Form::Milliseconds, "milliseconds", "time"),
    ] {
        if source.forms.contains(&form) && field != own {
            return Err(Error::new(format!("`as: {name}` is only for the `{own}`")));
        }
    }
    let spellings = patterns_of([&source.when, &source.unless, &source.values]);
    check_patterns(spellings.chain(source.missing.iter()).chain(&source.title))
}

fn patterns_of(tests: [&Test; 3]) -> impl Iterator<Item = &String> {
    tests
        .into_iter()
        .flat_map(Test::values)
        .flat_map(|patterns| patterns.iter())
}

fn check_patterns<'a>(patterns: impl IntoIterator<Item = &'a String>) -> Result<()> {
    if patterns
        .into_iter()
        .any(|pattern| pattern.len() > PATTERN_BYTES)
    {
        return Err(Error::new(format!(
            "a pattern is longer than the limit of {PATTERN_BYTES} bytes"
        )));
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
