//! What differs between the engines: quoting, casts and time zones.

use super::logic::{FALSE, case, indented};
use crate::error::{Error, Result, quoted};
use crate::list::distinct;
use crate::markup::is_control;

/// The engine that will run a query.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// DuckDB.
    Duckdb,
    /// Apache Spark.
    Spark,
}

impl Dialect {
    fn either<T>(self, duckdb: T, spark: T) -> T {
        if self == Self::Duckdb { duckdb } else { spark }
    }

    pub(super) fn name(self, name: &str) -> Result<String> {
        // Spark fills in `${...}` before it parses, even between quotes.
        if name.is_empty()
            || name.contains(char::is_control)
            || (self == Self::Spark && name.contains("${"))
        {
            let name = quoted(name);
            return Err(Error::new(format!("{name} cannot be quoted as a name")));
        }
        Ok(self.enclosed(name))
    }

    /// For a name that `name` has accepted.
    pub(super) fn enclosed(self, name: &str) -> String {
        let quote = self.either("\"", "`");
        format!("{quote}{}{quote}", name.replace(quote, &quote.repeat(2)))
    }

    /// `db.orders`, with quotes around a part that has a dot of its own, or the path of Parquet files.
    pub(super) fn table(self, table: &str) -> Result<String> {
        if table.to_lowercase().ends_with(".csv") {
            return Err(Error::new("a path must be of Parquet files")
                .with_help("`rulebook replay` reads CSV; or make a view of it"));
        }
        if table.contains('/') || table.to_lowercase().ends_with(".parquet") {
            let spark = format!("parquet.{}", self.name(table)?);
            return Ok(self.either(format!("read_parquet({})", self.text(table)), spark));
        }
        let mut parts = Vec::new();
        let mut rest = table;
        loop {
            let enclosed = ['"', '`'].into_iter().find_map(|quote| {
                let (part, after) = rest.strip_prefix(quote)?.split_once(quote)?;
                (after.is_empty() || after.starts_with('.'))
                    .then(|| (part, after.strip_prefix('.')))
            });
            let plain = rest
                .split_once('.')
                .map(|(part, after)| (part, Some(after)));
            let (part, after) = enclosed.or(plain).unwrap_or((rest, None));
            parts.push(self.name(part)?);
            match after {
                Some(after) => rest = after,
                None => return Ok(parts.join(".")),
            }
        }
    }

    pub(super) fn text(self, text: &str) -> String {
        let escaped = text.replace('\\', "\\\\").replace('\'', "\\'");
        let spark = escaped.replace("${", "$\\u007B");
        format!("'{}'", self.either(text.replace('\'', "''"), spark))
    }

    /// `value = 'a'` or `value IN ('a', 'b')`.
    pub(super) fn among<T: AsRef<str>>(
        self,
        value: &str,
        texts: impl IntoIterator<Item = T>,
    ) -> String {
        match &distinct(texts.into_iter().map(|text| self.text(text.as_ref())))[..] {
            [] => FALSE.to_owned(),
            [only] => format!("{value} = {only}"),
            several => format!("{value} IN ({})", several.join(", ")),
        }
    }

    /// The word of the first test that holds.
    pub(super) fn first_word<'a>(
        self,
        arms: impl IntoIterator<Item = (String, &'a str)>,
        otherwise: &str,
    ) -> String {
        let arms = arms.into_iter().map(|(test, word)| (test, self.text(word)));
        case(arms, otherwise)
    }

    pub(super) fn all_but(self, names: impl IntoIterator<Item = String>) -> String {
        let names = Vec::from_iter(names);
        let lines: Vec<String> = names.chunks(5).map(|line| line.join(", ")).collect();
        let except = self.either("EXCLUDE", "EXCEPT");
        format!("* {except} ({})", lines.join(",\n  "))
    }

    /// The names of those whose tests hold, joined by `;`.
    pub(super) fn listed<'a>(self, items: impl IntoIterator<Item = (&'a str, String)>) -> String {
        let possible = items.into_iter().filter(|(_, test)| test != FALSE);
        let items =
            possible.map(|(name, test)| format!("CASE WHEN {test} THEN {} END", self.text(name)));
        match &items.collect::<Vec<_>>()[..] {
            [] => self.text(""),
            items => indented(&format!("concat_ws(';',\n{})", items.join(",\n"))),
        }
    }

    /// An engine works this out once, and not for each row.
    pub(super) fn has_type(self, column: &str, kind: Type) -> String {
        let (duckdb, spark) = match kind {
            Type::Float => ("FLOAT", "float"),
            Type::Wordy => ("VARCHAR,BOOLEAN", "string,boolean"),
            Type::Instant => ("TIMESTAMP WITH TIME ZONE", "timestamp"),
            Type::Local => (
                "DATE,TIMESTAMP,TIMESTAMP_NS,TIMESTAMP_MS,TIMESTAMP_S",
                "date,timestamp_ntz",
            ),
        };
        let names = self.either(duckdb, spark).split(',');
        self.among(&format!("typeof({column})"), names)
    }

    pub(super) fn matches(self, text: &str, pattern: &str) -> String {
        let function = self.either("regexp_matches", "regexp_like");
        format!("{function}({text}, {})", self.text(pattern))
    }

    /// Empty where the pattern does not match.
    pub(super) fn group(self, text: &str, pattern: &str, group: usize) -> String {
        format!("regexp_extract({text}, {}, {group})", self.text(pattern))
    }

    /// Every match. `with` may name a group, as `$1`.
    pub(super) fn replaced(self, text: &str, pattern: &str, with: &str) -> String {
        let with = self.text(&self.either(with.replace('$', "\\"), with.to_owned()));
        let pattern = self.text(pattern);
        let flags = self.either(", 'g'", "");
        format!("regexp_replace({text}, {pattern}, {with}{flags})")
    }

    pub(super) fn array(self, items: impl IntoIterator<Item = String>) -> String {
        let items = distinct(items).join(",\n  ");
        self.either(format!("[{items}]"), format!("array({items})"))
    }

    /// Both ends included.
    pub(super) fn integers(self, first: &str, last: &str) -> String {
        let function = self.either("generate_series", "sequence");
        format!("{function}({first}, {last})")
    }

    pub(super) fn mapped(self, array: &str, name: &str, value: &str) -> String {
        self.either(
            format!("list_transform({array},\n  lambda {name}: {value})"),
            format!("transform({array},\n  {name} -> {value})"),
        )
    }

    /// Never NULL.
    pub(super) fn exists(self, array: &str, name: &str, test: &str) -> String {
        let test = indented(test);
        self.either(
            format!("len(list_filter({array},\n  lambda {name}: {test})) > 0"),
            format!("(exists({array},\n  {name} -> {test}) IS TRUE)"),
        )
    }

    /// An instant on UTC's clock. The connection's own zone plays no part.
    pub(super) fn in_utc(self, column: &str) -> String {
        let seconds = format!("unix_seconds(TRY_CAST({column} AS TIMESTAMP_LTZ))");
        let duckdb = format!("timezone('UTC', TRY_CAST({column} AS TIMESTAMPTZ))");
        self.either(duckdb, self.since_1970(&seconds))
    }

    /// A date or a time without a zone, from text.
    pub(super) fn local(self, text: &str) -> String {
        let kind = self.either("TIMESTAMP", "TIMESTAMP_NTZ");
        format!("TRY_CAST({text} AS {kind})")
    }

    /// The same from a column, which may have any type.
    pub(super) fn local_of(self, column: &str) -> String {
        self.local(&self.either(column.to_owned(), as_text(column)))
    }

    pub(super) fn later(self, time: &str, seconds: &str) -> String {
        self.either(
            format!("{time} + to_seconds({seconds})"),
            format!("{time} + ({seconds}) * INTERVAL '1' SECOND"),
        )
    }

    pub(super) fn since_1970(self, seconds: &str) -> String {
        self.later(&self.local("'1970-01-01'"), seconds)
    }

    /// One zone's local time on another's clock.
    pub(super) fn converted(self, from: &str, to: &str, time: &str) -> String {
        let from = self.text(from);
        let to = self.text(to);
        self.either(
            format!("timezone({to}, timezone({from}, {time}))"),
            format!("convert_timezone({from}, {to}, {time})"),
        )
    }
}

#[derive(Clone, Copy)]
pub(super) enum Type {
    /// Of 32 bits.
    Float,
    Wordy,
    Instant,
    /// A date, or a time without a zone.
    Local,
}

pub(super) fn as_text(column: &str) -> String {
    format!("CAST({column} AS STRING)")
}

/// A comment that no text can break out of.
pub(super) fn comment(text: &str) -> String {
    let text = text.replace(is_control, " ").replace('\\', "/");
    let text = text.replace("${", "$ {").replace(';', ",");
    format!("-- {}", text.replace('\'', "\u{2019}").trim_end())
}
