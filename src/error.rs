//! The one error type: a place, a cause and, where there is one, a way out.

use std::fmt::{self, Display};
use std::io;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use crate::markup::{is_control, printable};
use crate::setting::{Phrase, Setting};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a ruleset, an order or a file could not be used.
///
/// An error prints as `place: message`, with any advice on a second line. Its source is the I/O error behind it, if any.
/// A setting is named by its flag, so `--date-format` stands for [`File::date_format`](crate::File::date_format) too.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct Error(Box<Details>);

/// What an [`Error`] is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A ruleset is not valid.
    Ruleset,
    /// A layout is not valid.
    Layout,
    /// A fact, a value or a time of an order is not valid.
    Order,
    /// A name or a date stands for no exchange or version.
    Version,
    /// A file of orders, quotes or reference facts cannot be understood.
    File,
    /// Reading or writing failed.
    Io,
    /// The rules are past the limit of what can be analysed.
    TooIntricate,
    /// The call itself cannot be carried out.
    Usage,
    /// A filing's text cannot be read.
    Filing,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
struct Details {
    kind: Option<ErrorKind>,
    place: Option<Phrase>,
    /// What the place is, or is in.
    blamed: Option<Blamed>,
    fact: Option<String>,
    message: Phrase,
    advice: Vec<Phrase>,
    /// Advice to run a command, which is of no use on a page or in a cell.
    command: Option<String>,
    /// All the advice, as a terminal shows it.
    help: Option<String>,
    source: Option<Cause>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Blamed {
    File(String),
    Setting(Setting),
}

/// An `io::Error` can be neither cloned nor compared, and would stop an [`Error`] from being unwind safe.
#[derive(Debug, Clone)]
struct Cause(Arc<AssertUnwindSafe<io::Error>>);

impl PartialEq for Cause {
    fn eq(&self, other: &Self) -> bool {
        self.0.kind() == other.0.kind()
    }
}

impl Eq for Cause {}

impl std::error::Error for Details {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.source.as_ref()?.0.0)
    }
}

impl Error {
    pub(crate) fn new(message: impl Into<Phrase>) -> Self {
        Self(Box::new(Details {
            message: message.into(),
            ..Details::default()
        }))
    }

    pub(crate) fn of_temporary_file(error: io::Error) -> Self {
        let folder = std::env::temp_dir();
        Self::from(error)
            .within(format!(
                "cannot write a temporary file in {}",
                folder.display()
            ))
            .with_help("make room there, or set TMPDIR to another folder")
    }

    /// Names the kind, unless a more exact one is already known.
    pub(crate) fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind.get_or_insert(kind);
        self
    }

    pub(crate) fn about_fact(mut self, name: &str) -> Self {
        self.0.fact = Some(name.to_owned());
        self
    }

    /// "unknown KIND `name`", with the nearest known name or else the list of them.
    pub(crate) fn unknown<'a>(
        kind: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        Self::new(format!("unknown {kind} {}", quoted(name))).suggesting(name, known)
    }

    pub(crate) fn suggesting<'a>(
        self,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        const LONGEST_LIST: usize = 30;
        let known: Vec<&str> = known.into_iter().collect();
        match nearest(name, known.iter().copied()) {
            Some(near) => self.with_help(format!("did you mean `{near}`?")),
            None if known.is_empty() || known.len() > LONGEST_LIST => self,
            None => self.with_help(format!("expected one of: {}", known.join(", "))),
        }
    }

    pub(crate) fn with_help(mut self, help: impl Into<Phrase>) -> Self {
        self.0.advice.clear();
        self.with_more_help(help)
    }

    pub(crate) fn with_more_help(mut self, help: impl Into<Phrase>) -> Self {
        self.0.advice.push(help.into());
        self.with_help_joined()
    }

    /// Gives the advice to run a command, or takes it away.
    pub(crate) fn with_command(mut self, command: impl Into<Option<String>>) -> Self {
        self.0.command = command.into();
        self.with_help_joined()
    }

    fn with_help_joined(mut self) -> Self {
        let advice = self.0.advice.iter().map(|line| &**line);
        let lines: Vec<&str> = advice.chain(self.0.command.as_deref()).collect();
        self.0.help = (!lines.is_empty()).then(|| lines.join("\nhelp: "));
        self
    }

    /// Names the place, unless a more exact one is already known.
    pub(crate) fn at(self, place: impl Display) -> Self {
        self.in_file(&place.to_string(), place)
    }

    pub(crate) fn at_line(self, file: &str, line: u64) -> Self {
        self.in_file(file, format!("{file}:{line}"))
    }

    pub(crate) fn in_file(self, file: &str, place: impl Display) -> Self {
        self.blaming(Blamed::File(file.to_owned()), place.to_string().into())
    }

    pub(crate) fn at_setting(self, setting: Setting) -> Self {
        self.blaming(Blamed::Setting(setting.clone()), setting.into())
            .of_kind(ErrorKind::Usage)
    }

    fn blaming(mut self, blamed: Blamed, place: Phrase) -> Self {
        self.0.blamed.get_or_insert(blamed);
        self.0.place.get_or_insert(place);
        self
    }

    #[cfg(feature = "web")]
    pub(crate) fn blamed(&self) -> Option<&Blamed> {
        self.0.blamed.as_ref()
    }

    pub(crate) fn within(mut self, context: impl Display) -> Self {
        self.0.message = Phrase::from(format!("{context}: ")) + self.0.message;
        self
    }

    /// What it is about.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind.unwrap_or(ErrorKind::Usage)
    }

    /// The fact of an order that is at fault, if one is.
    pub fn fact(&self) -> Option<&str> {
        self.0.fact.as_deref()
    }

    /// The place, the cause and the advice on one line, for a cell or a form field.
    pub(crate) fn one_line(&self) -> Phrase {
        let place = self.0.place.clone().map(|place| place + ": ");
        let cause = place.unwrap_or_default() + self.0.message.clone();
        let advice = self.0.advice.iter().cloned();
        advice.fold(cause, |line, advice| line + "; " + advice)
    }

    /// Where the fault is, such as `draft.yaml:12`, if it is in a file or a flag.
    pub fn place(&self) -> Option<&str> {
        self.0.place.as_deref()
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Advice, such as a name that is spelled nearly the same.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }
}

impl ErrorKind {
    /// For `map_err`.
    pub(crate) fn tag(self) -> impl Fn(Error) -> Error {
        move |error| error.of_kind(self)
    }
}

impl Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{}: ", printable(place).replace('\n', "\\n"))?;
        }
        f.write_str(&printable(&self.message))?;
        match &self.help {
            Some(help) => write!(f, "\nhelp: {}", printable(help)),
            None => Ok(()),
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        // A reader has no other way to hand on one of ours.
        let error = match error.downcast::<Self>() {
            Ok(own) => return own,
            Err(error) => error,
        };
        let text = error.to_string();
        let cause = text.split(" (os error").next().unwrap_or(&text);
        let kind = if error.kind() == io::ErrorKind::InvalidData {
            ErrorKind::File
        } else {
            ErrorKind::Io
        };
        let mut converted = Self::new(lowercase_first(cause)).of_kind(kind);
        converted.0.source = Some(Cause(Arc::new(AssertUnwindSafe(error))));
        converted
    }
}

pub(crate) fn lowercase_first(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_lowercase)
        .chain(letters)
        .collect()
}

/// The user's text in backticks, cut short and with control characters made visible.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 100;
    let mut shown = String::from("`");
    for letter in text.chars().take(LONGEST) {
        if is_control(letter) {
            shown.extend(letter.escape_default());
        } else {
            shown.push(letter);
        }
    }
    if text.chars().nth(LONGEST).is_some() {
        shown.push_str("...");
    }
    shown + "`"
}

/// "`a`, `b` or `c`".
pub(crate) fn all_quoted(
    texts: impl IntoIterator<Item = impl AsRef<str>>,
    conjunction: &str,
) -> String {
    let all: Vec<String> = texts
        .into_iter()
        .map(|text| quoted(text.as_ref()))
        .collect();
    crate::words::listed(&all, conjunction)
}

/// The known name that `name` is most likely a slip for.
pub(crate) fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name: String = name
        .chars()
        .take(200)
        .flat_map(char::to_lowercase)
        .collect();
    let allowed = ((name.len() + 1) / 3).clamp(1, 3);
    known
        .into_iter()
        .map(|candidate| {
            (
                strsim::osa_distance(&name, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|(distance, _)| *distance <= allowed && *distance < name.len())
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}
