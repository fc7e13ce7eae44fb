//! The values in a ruleset that YAML alone would misread: conditions, dates and numbers.

use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;
use serde::de::{self, Deserializer, SeqAccess, Visitor};

use crate::fact::Day;

/// One condition, or a list of conditions that must all hold.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct When(pub Vec<String>);

impl When {
    /// In `[a, b < min(1, c)]`, YAML also splits at the comma between the round brackets.
    fn rejoined(pieces: Vec<String>) -> Self {
        let opened = |text: &str| {
            text.matches('(').count().cast_signed() - text.matches(')').count().cast_signed()
        };
        let mut conditions = Vec::new();
        let mut start = 0;
        let mut depth = 0;
        for (index, piece) in pieces.iter().enumerate() {
            depth += opened(piece);
            if depth <= 0 {
                conditions.push(pieces[start..=index].join(", "));
                (start, depth) = (index + 1, 0);
            }
        }
        conditions.extend_from_slice(&pieces[start..]);
        Self(conditions)
    }
}

impl<'de> Deserialize<'de> for When {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct OneOrMany;
        impl<'de> Visitor<'de> for OneOrMany {
            type Value = When;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a condition or a list of conditions")
            }

            fn visit_str<E>(self, text: &str) -> Result<When, E> {
                Ok(When(vec![text.to_owned()]))
            }

            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<When, A::Error> {
                Vec::deserialize(de::value::SeqAccessDeserializer::new(list)).map(When::rejoined)
            }
        }
        deserializer.deserialize_any(OneOrMany)
    }
}

impl<'de> Deserialize<'de> for Day {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // An error raised inside a visitor gets the line of the value.
        struct Text;
        impl Visitor<'_> for Text {
            type Value = Day;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a date, YYYY-MM-DD")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<Day, E> {
                text.parse()
                    .map_err(|error: crate::Error| E::custom(error.one_line()))
            }
        }
        deserializer.deserialize_str(Text)
    }
}

/// Any YAML scalar. It is read as text, so that 0.10 never passes through a float.
pub(super) struct Scalar;

macro_rules! described_as {
    ($name:ident, $schema:tt) => {
        impl JsonSchema for $name {
            fn schema_name() -> Cow<'static, str> {
                stringify!($name).into()
            }

            fn json_schema(_: &mut SchemaGenerator) -> Schema {
                json_schema!($schema)
            }
        }
    };
}

described_as!(Scalar, { "type": ["string", "number", "boolean"] });
described_as!(Day, { "type": "string", "pattern": "^[0-9]{4}-[0-9]{2}-[0-9]{2}$" });
described_as!(When, {
    "description": "One condition, or a list of conditions that must all hold.",
    "type": ["string", "array"],
    "items": { "type": "string" }
});
