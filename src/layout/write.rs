//! Writes a layout as YAML for a person to edit: one line for each column or rule.

use serde_json::Value;

use super::format::{FORMAT, Layout};

impl Layout {
    /// `remarks` become comments at the end.
    pub fn yaml(&self, remarks: &[String]) -> String {
        let layout = Self {
            format: Some(FORMAT),
            ..self.clone()
        };
        let mut out = String::new();
        let value = serde_json::to_value(layout).unwrap_or_default();
        for (key, value) in said(&value) {
            match value {
                Value::Object(entries) => {
                    out += &format!("{key}:\n");
                    for (name, value) in entries.iter().filter(|(_, value)| !value.is_null()) {
                        out += &format!("  {}: {}\n", scalar(name), inline(value));
                    }
                }
                Value::Array(items)
                    if !["recognise", "legs_share", "empty_is_default"].contains(&key) =>
                {
                    out += &format!("{key}:\n");
                    items
                        .iter()
                        .for_each(|item| out += &format!("  - {}\n", inline(item)));
                }
                _ => out += &format!("{key}: {}\n", inline(value)),
            }
        }
        for remark in remarks {
            for line in textwrap::wrap(&remark.replace(is_unprintable, " "), 110) {
                out += &format!("# {line}\n");
            }
        }
        out
    }
}

/// The keys whose values are not the defaults.
fn said(value: &Value) -> impl Iterator<Item = (&str, &Value)> {
    let is_default = |key: &str, value: &Value| match value {
        Value::Null => true,
        Value::Bool(value) => !value && key != "header",
        Value::Array(items) => items.is_empty(),
        Value::Object(entries) => entries.is_empty(),
        Value::Number(_) | Value::String(_) => false,
    };
    let entries = value.as_object().into_iter().flatten();
    entries
        .map(|(key, value)| (key.as_str(), value))
        .filter(move |(key, value)| !is_default(key, value))
}

fn inline(value: &Value) -> String {
    match value {
        Value::String(text) => scalar(text),
        Value::Array(items) => {
            let items: Vec<String> = items.iter().map(inline).collect();
            format!("[{}]", items.join(", "))
        }
        Value::Object(_) => {
            let entry = |(key, value)| format!("{}: {}", scalar(key), inline(value));
            let entries: Vec<String> = said(value).map(entry).collect();
            format!("{{ {} }}", entries.join(", "))
        }
        other => other.to_string(),
    }
}

/// Bare where YAML would surely read it back as this text.
fn scalar(text: &str) -> String {
    const SPECIAL: [&str; 11] = [
        "true", "false", "null", "yes", "no", "on", "off", "y", "n", "nan", "inf",
    ];
    let is_safe = |letter: char| letter.is_ascii_alphanumeric() || " _./-()$'".contains(letter);
    let is_bare = text.starts_with(|letter: char| letter.is_ascii_alphabetic())
        && !text.ends_with(' ')
        && text.chars().all(is_safe)
        && !SPECIAL.contains(&text.to_lowercase().as_str());
    if is_bare {
        return text.to_owned();
    }
    let escaped = text.chars().map(|letter| match letter {
        '"' | '\\' => format!("\\{letter}"),
        _ if is_unprintable(letter) => format!("\\u{:04x}", u32::from(letter)),
        _ => letter.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

/// A control character, or what YAML takes for the end of a line, or refuses.
fn is_unprintable(letter: char) -> bool {
    letter.is_control() || "\u{2028}\u{2029}\u{feff}\u{fffe}\u{ffff}".contains(letter)
}

#[cfg(test)]
mod tests {
    use super::super::{FieldSource, LayoutFile, OneOrMore};
    use super::*;

    fn read_back(layout: &Layout) -> Value {
        let text = layout.yaml(&["a remark\ncolumns: {}".to_owned()]);
        serde_json::to_value(serde_yaml::from_str::<Layout>(&text).unwrap()).unwrap()
    }

    #[test]
    fn what_is_written_reads_back_the_same() {
        let mut odd = Layout {
            format: Some(FORMAT),
            header: Some(false),
            ..Layout::default()
        };
        for name in [
            "#3",
            "a: b",
            "true",
            "1.50",
            "x\n- y",
            "\"",
            "é\u{2028}",
            "[q]",
            "a, b",
            "~",
        ] {
            odd.columns.insert(
                name.to_owned(),
                OneOrMore(vec![FieldSource::column(name.to_owned())]),
            );
        }
        let built_in = LayoutFile::built_in()
            .unwrap()
            .iter()
            .map(|file| &file.layout);
        for layout in built_in.chain([&odd]) {
            assert_eq!(read_back(layout), serde_json::to_value(layout).unwrap());
        }
    }
}
