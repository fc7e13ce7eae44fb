//! An entry under `define`.

use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;
use serde::de::{self, Deserializer, SeqAccess, Visitor};

use super::When;
use super::scalars::Scalar;

#[derive(Debug, Clone)]
pub enum Defined {
    Expression(String),
    Table(Vec<TableRow>),
    /// YAML has made a float of it, so `Ruleset::read` fetches its text.
    Number,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct TableRow {
    /// Left out in the last row, which takes every other order.
    #[serde(default)]
    pub when: When,
    /// The row's value: a number or an expression.
    #[schemars(with = "Scalar")]
    pub is: String,
}

impl Defined {
    /// Each row's conditions and value. An expression is one row that always holds.
    pub fn rows(&self) -> Vec<(&[String], &str)> {
        match self {
            Self::Expression(text) => vec![(&[], text)],
            Self::Table(rows) => rows.iter().map(|row| (&*row.when.0, &*row.is)).collect(),
            Self::Number => Vec::new(),
        }
    }
}

impl<'de> Deserialize<'de> for Defined {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either;
        impl<'de> Visitor<'de> for Either {
            type Value = Defined;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an expression, or a list of rows with `when` and `is`")
            }

            fn visit_str<E>(self, text: &str) -> Result<Defined, E> {
                Ok(Defined::Expression(text.to_owned()))
            }

            fn visit_f64<E>(self, _: f64) -> Result<Defined, E> {
                Ok(Defined::Number)
            }

            fn visit_i64<E>(self, _: i64) -> Result<Defined, E> {
                Ok(Defined::Number)
            }

            fn visit_u64<E>(self, _: u64) -> Result<Defined, E> {
                Ok(Defined::Number)
            }

            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Defined, A::Error> {
                Vec::deserialize(de::value::SeqAccessDeserializer::new(list)).map(Defined::Table)
            }
        }
        deserializer.deserialize_any(Either)
    }
}

impl JsonSchema for Defined {
    fn schema_name() -> Cow<'static, str> {
        "Defined".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "description": "An expression, or a table: the first row that holds gives the value.",
            "type": ["string", "number", "array"],
            "items": generator.subschema_for::<TableRow>()
        })
    }
}
