//! JSON keys, their types, and the values of counts and enumerated keys.

use std::collections::{HashMap, HashSet};

use serde_json::{Deserializer, Value};

use super::{OLD, cases, stored};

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

/// Makes the file's calls, and finds each of its paths in their answers.
pub fn assert_keys(name: &str, answer: impl Fn(&str) -> String) {
    let mut seen = Seen::new();
    for (line, expected) in cases(&format!("json/{name}.txt")) {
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
    let folder = stored();
    for name in
        "check compare timeline show diff lint facts sql replay replay-rows impact".split(' ')
    {
        assert_keys(name, |call| {
            let run = folder.run(&format!("{call} {OLD}"));
            assert_ne!(run.status, Some(2), "{call}: {}", run.err);
            run.out
        });
    }
}

#[test]
fn the_schema_has_every_key_of_a_ruleset() {
    let schema = stored().run("schema").exits(0).json();
    let keys = "format id title exchange aliases amends effective uncertain live reconstructed \
        reprints sources facts thresholds repeal renumber clauses exemptions substitutions \
        situations acknowledged readings not_modelled examples";
    for key in keys.split(' ') {
        assert!(schema["properties"][key].is_object(), "{key}");
    }
}
