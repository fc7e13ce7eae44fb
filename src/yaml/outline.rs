//! Walks a YAML document without keeping it: to refuse what serde_yaml would let through, and to find a key's line.
//!
//! serde_yaml lets the last of two equal keys win, and expands aliases without bound.

use std::collections::HashSet;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::error::quoted;
use crate::limits::{RULESET_BYTES, YAML_DEPTH, YAML_VALUES};

pub fn check(text: &str) -> Result<(), serde_yaml::Error> {
    walk(text, Goal::Check).map(drop)
}

/// The line of the value at `path`, such as `clauses/2/when/0`.
pub fn line_of(text: &str, path: &str) -> Option<usize> {
    // serde_yaml tells positions only through errors, so the walk fails on purpose when it gets there.
    Some(walk(text, Goal::FailAt(path)).err()?.location()?.line())
}

/// The scalar at `path` as it is written, where YAML would make a number of it.
pub fn text_at(text: &str, path: &str) -> Option<String> {
    walk(text, Goal::KeepTextAt(path)).ok()?.text
}

/// The line on which brackets nest too deep. The YAML scanner is quadratic in that depth, so this runs first.
pub fn overly_bracketed_line(text: &str) -> Option<usize> {
    const SLACK_FOR_BRACKETS_IN_TEXT: usize = 8;
    let mut depth: usize = 0;
    for (line, number) in text.lines().zip(1..) {
        for byte in line.bytes() {
            match byte {
                b'[' | b'{' => depth += 1,
                b']' | b'}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth > YAML_DEPTH * SLACK_FOR_BRACKETS_IN_TEXT {
                return Some(number);
            }
        }
    }
    None
}

pub fn too_deep() -> String {
    format!("the file is nested deeper than the limit of {YAML_DEPTH}")
}

fn walk<'a>(text: &str, goal: Goal<'a>) -> Result<Walk<'a>, serde_yaml::Error> {
    let mut walk = Walk {
        goal,
        ..Walk::default()
    };
    serde_yaml::Deserializer::from_str(text).deserialize_any(&mut walk)?;
    Ok(walk)
}

#[derive(Default, Clone, Copy)]
enum Goal<'a> {
    #[default]
    Check,
    FailAt(&'a str),
    KeepTextAt(&'a str),
}

#[derive(Default)]
struct Walk<'a> {
    goal: Goal<'a>,
    text: Option<String>,
    path: Vec<String>,
    values: usize,
    bytes: usize,
}

impl Walk<'_> {
    fn count<E: de::Error>(&mut self, bytes: usize) -> Result<(), E> {
        self.values += 1;
        self.bytes += bytes;
        if matches!(self.goal, Goal::FailAt(path) if path == self.path.join("/")) {
            Err(E::custom("found"))
        } else if self.values > YAML_VALUES || self.bytes > 4 * RULESET_BYTES {
            Err(E::custom(format!(
                "with its aliases expanded, the file is past the limit of {YAML_VALUES} values or 4 MiB"
            )))
        } else if self.path.len() > YAML_DEPTH {
            Err(E::custom(too_deep()))
        } else {
            Ok(())
        }
    }
}

impl<'de> DeserializeSeed<'de> for &mut Walk<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        if matches!(self.goal, Goal::KeepTextAt(path) if path == self.path.join("/")) {
            self.text = Some(de::Deserialize::deserialize(deserializer)?);
            return Ok(());
        }
        deserializer.deserialize_any(self)
    }
}

macro_rules! count_scalars {
    ($($method:ident($($type:ty)?)),*) => {
        $(fn $method<E: de::Error>(self $(, _: $type)?) -> Result<(), E> {
            self.count(0)
        })*
    };
}

impl<'de> Visitor<'de> for &mut Walk<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("plain YAML, with no `!` tag")
    }

    count_scalars!(visit_unit(), visit_none(), visit_bool(bool), visit_f64(f64));
    count_scalars!(visit_i64(i64), visit_i128(i128));
    count_scalars!(visit_u64(u64), visit_u128(u128));

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        self.count(text.len())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        self.count(0)?;
        for index in 0_usize.. {
            self.path.push(index.to_string());
            let element = list.next_element_seed(&mut *self)?;
            self.path.pop();
            if element.is_none() {
                break;
            }
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        self.count(0)?;
        let mut seen = HashSet::new();
        while map.next_key_seed(Key(self, &mut seen))?.is_some() {
            map.next_value_seed(&mut *self)?;
            self.path.pop();
        }
        Ok(())
    }
}

/// Reads a key and steps into it, given the keys that its map has had so far.
struct Key<'a, 'b>(&'a mut Walk<'b>, &'a mut HashSet<String>);

impl<'de> DeserializeSeed<'de> for Key<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for Key<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<(), E> {
        let Self(walk, seen) = self;
        if !seen.insert(key.to_owned()) {
            return Err(E::custom(format!("the key {} is given twice", quoted(key))));
        }
        walk.path.push(key.to_owned());
        walk.count(key.len())
    }
}
