//! JSON keys, their types, and the values of counts and enumerated keys.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use serde_json::{Deserializer, Value};

use super::{OLD, Release, cases};
use crate::support::entries;

type Seen = HashMap<String, HashSet<String>>;

/// Notes the type and the value at each path.
fn gather(value: &Value, path: &str, seen: &mut Seen) {
    let kind = match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(items) => {
            items
                .iter()
                .for_each(|item| gather(item, &format!("{path}[]"), seen));
            "array"
        }
        Value::Object(keys) => {
            keys.iter()
                .for_each(|(key, item)| gather(item, &format!("{path}.{key}"), seen));
            "object"
        }
    };
    let found = seen.entry(path.to_owned()).or_default();
    found.insert(kind.to_owned());
    found.extend((value.is_string() || value.is_number()).then(|| value.to_string()));
}

/// A release's files of JSON paths: those of the routes, and those of the commands.
pub fn files(release: &Release) -> (Vec<PathBuf>, Vec<PathBuf>) {
    let all = entries(release.0.join("json").to_str().unwrap());
    all.into_iter().partition(|file| {
        file.file_name()
            .unwrap()
            .to_str()
            .unwrap()
            .starts_with("api-")
    })
}

/// Makes the file's calls, and finds each of its paths in their answers.
pub fn assert_keys(file: &Path, answer: impl Fn(&str) -> String) {
    let name = file.display();
    let mut seen = Seen::new();
    for (line, expected) in cases(file) {
        if let Some(call) = line.strip_prefix("$ ") {
            let text = answer(call);
            for value in Deserializer::from_str(&text).into_iter() {
                gather(&value.unwrap(), "", &mut seen);
            }
            continue;
        }
        let found = seen
            .get(&line)
            .unwrap_or_else(|| panic!("{name}: {line} is gone"));
        // A key that was only seen null has no known type.
        for word in expected.split(' ').filter(|word| *word != "null") {
            assert!(
                found.contains(word),
                "{name}: {line} lacks {word}: {found:?}"
            );
        }
    }
}

#[test]
fn every_commands_keys_are_there() {
    for release in Release::all() {
        let folder = release.stored();
        let (_, of_commands) = files(&release);
        for file in of_commands {
            assert_keys(&file, |call| {
                let run = folder.run(&format!("{call} {OLD}"));
                assert_ne!(run.status, Some(2), "{call}: {}", run.err);
                run.out
            });
        }
    }
}
