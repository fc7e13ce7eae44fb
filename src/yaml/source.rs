//! A YAML file's text, and errors that point into it.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::iter::successors;
use std::path::Path;

use serde::de::DeserializeOwned;

use super::{outline, reword};
use crate::error::{Error, Result};
use crate::limits;

#[derive(Debug, Clone)]
pub struct Source {
    /// The file's name, as errors show it.
    pub name: String,
    pub text: Cow<'static, str>,
    /// Embedded files are checked by the tests, which spares every run the time.
    pub embedded: bool,
}

impl Source {
    pub fn embedded(name: String, text: &'static str) -> Self {
        Self {
            name,
            text: text.into(),
            embedded: true,
        }
    }

    pub fn new(name: String, text: String) -> Self {
        Self {
            name,
            text: text.into(),
            embedded: false,
        }
    }

    /// `limit` is in bytes.
    pub fn read(path: &Path, limit: usize) -> Result<Self> {
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| Error::from(error).at(&name))?;
        Self::from_reader(name, file, limit)
    }

    pub fn from_reader(name: String, reader: impl Read, limit: usize) -> Result<Self> {
        let bytes = limits::read(reader, limit).map_err(|error| error.at(&name))?;
        // `decode` follows and drops a byte-order mark, which serde_yaml would take for part of the first key.
        let fallback = match str::from_utf8(&bytes) {
            Ok(_) => encoding_rs::UTF_8,
            Err(_) => encoding_rs::WINDOWS_1252,
        };
        Ok(Self::new(name, fallback.decode(&bytes).0.into_owned()))
    }

    /// Whether it was read from `path`, however the two are spelled.
    pub fn is_file(&self, path: &Path) -> bool {
        !self.embedded
            && (Path::new(&self.name) == path
                || same_file::is_same_file(&self.name, path).unwrap_or(false))
    }

    /// An embedded file without the examples that end it. They are half of its text, and only `lint` reads them.
    pub fn without_examples(&self) -> Option<Self> {
        let Cow::Borrowed(text) = self.text else {
            return None;
        };
        let (rules, examples) = text.split_once("\nexamples:\n")?;
        let is_key = |line: &str| line.starts_with(char::is_alphabetic);
        let are_last = !examples.lines().any(is_key);
        are_last.then(|| Self::embedded(self.name.clone(), rules))
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        if !self.embedded {
            if let Some(line) = outline::overly_bracketed_line(&self.text) {
                let error = Error::new(outline::too_deep());
                return Err(error.at(format!("{}:{line}", self.name)));
            }
            outline::check(&self.text).map_err(|error| self.explain(&error))?;
        }
        serde_yaml::from_str(&self.text).map_err(|error| self.explain(&error))
    }

    /// Parses a file whose `format` key, which `stated` gives, must be `current` if it is there.
    pub fn parse_format<T: DeserializeOwned>(
        &self,
        current: u32,
        stated: impl Fn(&T) -> Option<u32>,
    ) -> Result<T> {
        #[derive(serde::Deserialize)]
        struct Versioned {
            format: u32,
        }
        let parsed = self.parse();
        // A file from a later release has keys that are unknown here; its format number is the better explanation.
        let format = match &parsed {
            Ok(parsed) => stated(parsed),
            Err(_) => self.parse().ok().map(|Versioned { format }| format),
        };
        match format {
            Some(format) if format > current => Err(self.error(
                "format",
                format!("the file has format {format}; this release reads format {current}"),
            )),
            Some(format) if format < current && parsed.is_ok() => {
                Err(self.error("format", format!("`format` must be {current}")))
            }
            _ => parsed,
        }
    }

    /// `file:line` of the value at `path`, such as `clauses/2/when/0`, or of the nearest thing that holds it.
    pub fn place(&self, path: &str) -> String {
        let mut paths = successors(Some(path), |path| Some(path.rsplit_once('/')?.0));
        let line = paths.find_map(|path| outline::line_of(&self.text, path));
        format!("{}:{}", self.name, line.unwrap_or(1))
    }

    /// The scalar at `path`, as it is written.
    pub fn text_at(&self, path: &str) -> Option<String> {
        outline::text_at(&self.text, path)
    }

    /// For `map_err`: places an error at `path`.
    pub fn at(&self, path: impl AsRef<str>) -> impl FnOnce(Error) -> Error {
        move |error| error.at(self.place(path.as_ref()))
    }

    pub fn error(&self, path: &str, message: impl Into<String>) -> Error {
        Error::new(message.into()).at(self.place(path))
    }

    fn explain(&self, error: &serde_yaml::Error) -> Error {
        let line = error.location().map_or(1, |location| location.line());
        let written = self.text.lines().nth(line.saturating_sub(1));
        reword::error(error, written.unwrap_or_default()).at(format!("{}:{line}", self.name))
    }
}
