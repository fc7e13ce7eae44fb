//! Reads JSON Lines, or the objects under some key of a JSON document. Numbers keep their text.

use std::fmt;
use std::io::{BufRead, BufReader, Read};

use indexmap::{IndexMap, IndexSet};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::json_scan::{Scanner, Step};
use super::spool::{Spool, row_too_long};
use super::table::too_many_columns;
use super::{CellKind, Format, Heading, Table};
use crate::error::{Error, Result, quoted};
use crate::input::ledger::{Fate, Ledger, Subject};
use crate::input::source::decode;
use crate::input::{Fault, Input};
use crate::layout::{KnownNames, Names};
use crate::limits::{COLUMNS, ROW_BYTES};

/// Where a row that is not JSON keeps its text.
const UNREAD_COLUMN: &str = "unread_text";
/// After a list's key, names how many items it has.
const LENGTH: &str = "length";
const FLATTENED_LEVELS: usize = 4;
const MOST_PLACES: usize = 50;

pub fn is_json(head: &str) -> bool {
    let mut signs = head.chars().filter(|letter| !letter.is_whitespace());
    matches!(
        (signs.next(), signs.next()),
        (Some('{'), Some('"' | '}')) | (Some('['), Some('{' | '[' | ']'))
    )
}

/// Whether each line stands alone, so that a damaged one spoils no other.
fn is_lines(head: &str) -> bool {
    let mut lines = head.trim_start().lines();
    let first = lines.next().unwrap_or_default().trim_end();
    first.starts_with('{')
        && (first.ends_with('}') || lines.next().is_some_and(|line| line.starts_with('{')))
}

/// The outermost values, and each key that holds objects.
pub fn headings(head: &str, known: &KnownNames<'_>) -> Result<Vec<Heading>> {
    // Each path, with how many lists stand around it.
    let mut paths = IndexMap::<String, usize>::new();
    let mut places = IndexMap::<String, usize>::new();
    let mut scanner = Scanner::seeking(&known.key);
    let by_line = is_lines(head);
    for byte in head.bytes() {
        let step = scanner.step(byte)?;
        let path = || String::from_utf8_lossy(scanner.path()).into_owned();
        match step {
            Step::Key if paths.len() < 4 * COLUMNS => {
                paths.entry(path()).or_insert(scanner.lists());
            }
            Step::Opened(b'{') if places.len() < MOST_PLACES => {
                places.entry(path()).or_insert(scanner.lists());
            }
            _ if by_line && byte == b'\n' => scanner = Scanner::seeking(&known.key),
            _ => {}
        }
    }
    places.entry(String::new()).or_default();
    let heading = |(key, lists): (&String, &usize)| {
        let mut names = Vec::new();
        let mut own = Vec::new();
        let prefix = format!("{key}.");
        for (path, depth) in &paths {
            let name = match key.is_empty() {
                true => Some(path.as_str()),
                false => path.strip_prefix(&prefix),
            };
            names.extend(name.map(str::to_owned));
            own.extend(name.filter(|_| depth == lists));
        }
        Heading {
            names: Names::new(names),
            recognised: known.count(own.iter().copied()),
            has_needed_columns: known.has_needed_columns(own),
            key: Some(key.clone()),
            // An object outside any list is more likely a part of one record than all of them.
            is_surely_a_header: key.is_empty()
                || paths.get(key).is_some_and(|around| around < lists),
            ..Heading::default()
        }
    };
    Ok(places.iter().map(heading).collect())
}

pub fn table(input: &Input, head: &str, key: &str) -> Result<Table> {
    let mut rows = Records {
        name: &input.name,
        spool: Spool::new(&input.name),
        columns: IndexMap::new(),
    };
    let reader = BufReader::new(input.text(true)?);
    let mut ledger = Ledger::default();
    if key.is_empty() && is_lines(head) {
        read_lines(reader, &mut rows)?;
    } else {
        read_nested(reader, key, &mut rows, &mut ledger)?;
    }
    let names = rows.columns.keys().cloned().collect();
    let mut table = Table::new(Format::Json, rows.spool.finish()?, names, ledger);
    let is_inner = |column: &usize| rows.columns[*column];
    table.sample.inner = (0..rows.columns.len()).filter(is_inner).collect();
    Ok(table)
}

fn read_lines(mut reader: impl BufRead, rows: &mut Records<'_>) -> Result<()> {
    let mut bytes = Vec::new();
    for line in 1.. {
        bytes.clear();
        let mut limited = reader.by_ref().take(ROW_BYTES as u64 + 1);
        match limited.read_until(b'\n', &mut bytes)? {
            0 => break,
            length if length > ROW_BYTES => return Err(row_too_long().at_line(rows.name, line)),
            _ => bytes
                .split(|byte| *byte == b'\r')
                .try_for_each(|text| rows.push(line, text))?,
        }
    }
    Ok(())
}

/// Takes each value at `key`, or each item of a list there, as a record.
fn read_nested(
    reader: impl BufRead,
    key: &str,
    rows: &mut Records<'_>,
    ledger: &mut Ledger,
) -> Result<()> {
    let mut scanner = Scanner::seeking(key);
    let mut outside = IndexSet::new();
    // A key that fits a star, until its value shows whether it can hold records.
    let mut starred = None;
    // The record being gathered, with its line and the depth around it.
    let mut record = Vec::new();
    let mut start = None::<(u64, usize)>;
    let mut line = 1;
    for byte in reader.bytes() {
        let byte = byte?;
        let depth = scanner.depth();
        if let Some(path) = starred.take_if(|_| !byte.is_ascii_whitespace())
            && !b"{[".contains(&byte)
        {
            outside.insert(path);
        }
        let could_start = !scanner.in_string && scanner.path() == key.as_bytes();
        // A list may hold lists of records, but an object's other values are no records.
        let is_item = byte == b'{'
            || ((scanner.is_in_list() || depth == 0)
                && !b"[],".contains(&byte)
                && !byte.is_ascii_whitespace());
        if start.is_none() && could_start && is_item {
            start = Some((line, depth));
        }
        let step = scanner
            .step(byte)
            .map_err(|error| error.at_line(rows.name, line))?;
        if let Some((first_line, around)) = start {
            let ends_scalar = depth == around && matches!(step, Step::Comma | Step::Closed);
            if !ends_scalar {
                record.push(byte);
            }
            if ends_scalar || (step == Step::Closed && scanner.depth() == around) {
                rows.push(first_line, &record)?;
                record.clear();
                start = None;
            } else if record.len() > ROW_BYTES {
                return Err(row_too_long().at_line(rows.name, first_line));
            }
        } else if step == Step::Key && outside.len() < COLUMNS {
            let path = String::from_utf8_lossy(scanner.path());
            let parent = path.rsplit_once('.').map_or("", |(parent, _)| parent);
            let leads_there =
                |path: &str| path.is_empty() || format!("{key}.").starts_with(&format!("{path}."));
            if leads_there(parent) && !leads_there(&path) {
                outside.insert(path.into_owned());
            } else if leads_there(&path) && path[parent.len()..].contains('*') {
                starred = Some(
                    format!("{parent}.{}", scanner.text())
                        .trim_start_matches('.')
                        .to_owned(),
                );
            }
        }
        line += u64::from(byte == b'\n');
    }
    if scanner.depth() > 0 || scanner.in_string {
        let cause = "the JSON is cut short: a bracket or a quote is never closed";
        return Err(Error::new(cause).at_line(rows.name, line));
    }
    if !key.is_empty() {
        ledger.name(Subject::Key, key, Fate::used("the records"));
    }
    outside
        .iter()
        .for_each(|path| ledger.name(Subject::Key, path, Fate::passed("outside the records")));
    rows.push(start.map_or(line, |(line, _)| line), &record)
}

/// The columns grow as keys appear. Earlier rows are simply shorter.
struct Records<'a> {
    name: &'a str,
    spool: Spool,
    /// Each with whether it stands inside a list.
    columns: IndexMap<String, bool>,
}

struct Value {
    key: String,
    kind: CellKind,
    text: String,
    is_inner: bool,
}

impl Value {
    fn new(key: impl Into<String>, kind: CellKind, text: String) -> Self {
        Self {
            key: key.into(),
            kind,
            text,
            is_inner: false,
        }
    }
}

impl Records<'_> {
    fn push(&mut self, line: u64, bytes: &[u8]) -> Result<()> {
        let text = decode(bytes.trim_ascii());
        let text = text.trim_start_matches('\u{feff}');
        if text.is_empty() {
            return Ok(());
        }
        let text = without_nan(text).map_err(|error| error.at_line(self.name, line))?;
        let mut values = Vec::new();
        let mut fault = None;
        if let Err(error) = flatten("", &text, 0, &mut values) {
            values = vec![Value::new(UNREAD_COLUMN, CellKind::Text, text)];
            let said = error.to_string();
            let cause = match error.is_data() {
                true => "it is some other value",
                false => said.split(" at line ").next().unwrap_or_default(),
            };
            fault = Some(Fault::error(format!("not a JSON object: {cause}")));
        }
        let mut cells: Vec<Option<(CellKind, String)>> = Vec::new();
        for value in values {
            let Value { kind, text, .. } = value;
            let entry = self.columns.entry(value.key);
            let column = entry.index();
            *entry.or_insert(value.is_inner) &= value.is_inner;
            cells.resize(cells.len().max(column + 1), None);
            cells[column] = Some(match cells[column].take() {
                Some(flawed @ (CellKind::Flawed, _)) => flawed,
                Some((_, earlier)) if earlier != text => {
                    let [earlier, text] = [quoted(&earlier), quoted(&text)];
                    let why = format!("the key is given twice, as {earlier} and as {text}");
                    (CellKind::Flawed, why)
                }
                _ => (kind, text),
            });
            if self.columns.len() > COLUMNS {
                return Err(too_many_columns());
            }
        }
        let cells = cells.iter().map(|cell| match cell {
            Some((kind, text)) => (*kind, text.as_str()),
            None => (CellKind::Text, ""),
        });
        self.spool.push(line, fault.as_ref(), false, cells)
    }
}

/// Python writes a missing number as a bare `NaN`. This also holds the record to the limit on nesting.
fn without_nan(text: &str) -> Result<String> {
    let mut scanner = Scanner::default();
    let mut out = String::new();
    for piece in text.split_inclusive("NaN") {
        piece
            .bytes()
            .try_for_each(|byte| scanner.step(byte).map(drop))?;
        match piece.strip_suffix("NaN").filter(|_| !scanner.in_string) {
            Some(before) => out.extend([before, "null"]),
            None => out.push_str(piece),
        }
    }
    Ok(out)
}

/// An inner object's keys become `outer.inner`, and so do those of the one object in a list.
fn flatten(
    prefix: &str,
    text: &str,
    level: usize,
    values: &mut Vec<Value>,
) -> serde_json::Result<()> {
    for (key, value) in serde_json::from_str::<Entries<'_>>(text)?.0 {
        let key = format!("{prefix}{key}");
        let value = value.get();
        let (kind, text) = match value.as_bytes() {
            [b'{', ..] if level < FLATTENED_LEVELS => {
                flatten(&(key + "."), value, level + 1, values)?;
                continue;
            }
            [b'"', ..] => (CellKind::Text, serde_json::from_str(value)?),
            b"null" => (CellKind::Text, String::new()),
            [b'-' | b'0'..=b'9', ..] => (CellKind::Number, value.to_owned()),
            _ => (CellKind::Text, value.to_owned()),
        };
        values.push(Value::new(&key, kind, text));
        if value.starts_with('[') && level < FLATTENED_LEVELS {
            flatten_list(&key, value, level, values)?;
        }
    }
    Ok(())
}

fn flatten_list(
    key: &str,
    list: &str,
    level: usize,
    values: &mut Vec<Value>,
) -> serde_json::Result<()> {
    let items: Vec<&RawValue> = serde_json::from_str(list)?;
    let Some(first) = items.first().filter(|first| first.get().starts_with('{')) else {
        return Ok(());
    };
    let start = values.len();
    flatten(&format!("{key}."), first.get(), level + 1, values)?;
    let count = items.len();
    for value in values[start..].iter_mut().filter(|_| count > 1) {
        value.kind = CellKind::Flawed;
        value.text = format!("the list has {count} items, not one");
    }
    let key = format!("{key}.{LENGTH}");
    values.push(Value::new(key, CellKind::Number, count.to_string()));
    for value in &mut values[start..] {
        value.is_inner = true;
    }
    Ok(())
}

/// An object's keys and values, with any key that is given twice.
struct Entries<'a>(Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Entries<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Entries<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
