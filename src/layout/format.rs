//! The keys of a layout file. Their comments are the JSON Schema's descriptions.

use std::borrow::Cow;
use std::fmt;

use indexmap::IndexMap;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, Deserializer, MapAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer};

use super::{Names, OneOrMore, Patterns};
use crate::error::quoted;
use crate::fact::DecimalMark;
use crate::words::grouped;

pub const FORMAT: u32 = 1;

/// Where each field comes from. Of several sources, the first that gives something counts.
pub type Columns = IndexMap<String, OneOrMore<FieldSource>>;

/// Columns, each with patterns. It holds where every column matches one of its own.
pub type Test = IndexMap<String, Patterns>;

/// How to read one kind of file.
#[derive(Debug, Clone, Default, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Layout {
    /// The version of the layout format, which is 1.
    pub format: Option<u32>,
    /// What kind of file this is.
    pub title: Option<String>,
    /// What its records are.
    pub holds: Purpose,
    /// The files that the layout was tried on.
    pub proved_on: Option<String>,
    /// Columns that every such file has. With this key, the other columns that the layout names may be absent.
    pub recognise: Vec<String>,
    /// The workbook's sheet.
    pub sheet: Option<String>,
    /// A pattern for the title above the header. `*` reads every section that has the columns.
    pub section: Option<String>,
    /// The JSON key that holds the records, such as `data.orders`. A `*` is every key. Empty for the outermost values.
    pub key: Option<String>,
    /// `false` for a file that has no header, whose columns are named by place.
    pub header: Option<bool>,
    /// The zone of times that name none.
    pub timezone: Option<String>,
    /// `dmy`, `mdy`, or a pattern such as `%d/%m/%Y`.
    pub date_format: Option<String>,
    /// The decimal mark.
    pub decimal: Option<DecimalMark>,
    /// What a row is when its symbol is a bare ticker, and it names no option series. `stock` unless given.
    pub bare_symbol: Option<BareSymbol>,
    /// For each field or fact, its column.
    pub columns: Columns,
    /// For quotes with several series on a row: the further columns of each.
    pub each: Vec<Columns>,
    /// Rows that are no single option order. The first rule that fits gives the reason.
    pub skip: Vec<Skip>,
    /// Rows that agree in these columns, and name different series, are the legs of one order.
    pub legs_share: Vec<String>,
    /// Rows that restate or withdraw another row, which is then skipped.
    pub corrections: Option<Corrections>,
    /// Facts that have their defaults where the file gives nothing, so that `reconcile` supposes no other value.
    pub empty_is_default: Vec<String>,
    /// Whether the `status` is a broker's own, and may not be the exchange's.
    pub brokers_status: bool,
    /// Columns that are not read, each with the reason.
    pub ignore: IndexMap<String, String>,
    /// What every summary should say of such a file.
    pub notes: Vec<String>,
    /// What `inspect` could not settle. A layout that still has any is refused.
    pub doubts: Vec<String>,
}

/// What a file's records are.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Purpose {
    /// Orders, or trades.
    #[default]
    Orders,
    /// Bids and offers.
    Quotes,
    /// Dated facts by class or member.
    Reference,
    /// What became of orders, by their ids.
    Responses,
}

/// What a bare ticker stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum BareSymbol {
    /// The stock, so the row is skipped.
    Stock,
    /// Some option of that class.
    Option,
}

/// A column, a template, a title or a fixed value, and how to read it.
#[derive(Debug, Clone, Default, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Detailed {
    /// A header; `Bid #2` for the second of that name; `#5` for the fifth column; or `after Price`.
    pub column: Option<String>,
    /// Text with columns in braces, such as `{yr}-{mn}-{dy}`.
    pub template: Option<String>,
    /// A pattern for a cell above the header. What its stars stand for is the value.
    pub title: Option<String>,
    /// The same value for every row.
    pub value: Option<String>,
    /// The source counts only for rows that fit this.
    pub when: Test,
    /// The source does not count for rows that fit this.
    pub unless: Test,
    /// For each value, the patterns that spell it. The first that matches counts.
    pub values: IndexMap<String, Patterns>,
    /// Patterns that mean "not given".
    pub missing: Patterns,
    /// What the number is divided by.
    pub divide_by: Option<Divisor>,
    /// What else is special about the cell.
    #[serde(rename = "as")]
    pub forms: OneOrMore<Form>,
}

/// A power of ten, a column, or a list of them.
#[derive(Debug, Clone, PartialEq, Deserialize, Serialize, JsonSchema)]
#[serde(
    untagged,
    expecting = "`divide_by` must be a power of ten such as 100, a column's name, or a list of them"
)]
pub enum Divisor {
    /// 100 for cents or a price for the whole contract, 1000 for thousandths.
    Number(u64),
    /// A column, such as the quantity or the multiplier.
    Column(String),
    /// Each in turn.
    Several(Vec<Divisor>),
}

impl Divisor {
    /// How many places its numbers move the decimal mark. `None` unless all are powers of ten.
    pub fn shift(&self) -> Option<u32> {
        match self {
            Self::Number(number) => number
                .checked_ilog10()
                .filter(|shift| 10_u64.pow(*shift) == *number),
            Self::Column(_) => Some(0),
            Self::Several(all) => all.iter().map(Self::shift).sum(),
        }
    }

    pub fn columns(&self) -> Vec<&str> {
        match self {
            Self::Number(_) => Vec::new(),
            Self::Column(name) => vec![name],
            Self::Several(all) => all.iter().flat_map(Self::columns).collect(),
        }
    }
}

impl fmt::Display for Divisor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self {
            Self::Number(number) => grouped(*number),
            Self::Column(name) => quoted(name),
            Self::Several(all) => Vec::from_iter(all.iter().map(Self::to_string)).join(" and by "),
        })
    }
}

/// What is special about a cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Form {
    /// A number whose sign gives the side: negative is a sell.
    Sign,
    /// A number whose sign means nothing.
    Unsigned,
    /// A time of day, as milliseconds since midnight.
    Milliseconds,
    /// The price of a trade, which stands in for the limit. An average is rounded to eight places.
    FillPrice,
}

/// A rule for rows that are no single option order.
#[derive(Debug, Clone, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Skip {
    /// The rule applies to rows that fit this.
    #[serde(default)]
    pub when: Test,
    /// The rule does not apply to rows that fit this.
    #[serde(default)]
    pub unless: Test,
    /// The rule applies only if some row of the file fits this.
    #[serde(default)]
    pub if_any: Test,
    /// What such a row is.
    #[serde(rename = "as")]
    pub kind: RowKind,
    /// Whether the row belongs to the nearest row above that has a time, which is then skipped too.
    #[serde(default)]
    pub with_row_above: bool,
}

impl Skip {
    pub fn tests(&self) -> impl Iterator<Item = (&String, &Patterns)> {
        self.when.iter().chain(&self.unless).chain(&self.if_any)
    }
}

/// Which rows are corrections, and of what.
#[derive(Debug, Clone, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Corrections {
    /// A row that fits this is a correction.
    pub when: Test,
    /// The column that it has in common with the row that it replaces.
    pub id: String,
    /// A column within which an id is unique, such as the firm. Two rows must agree in it if both give it.
    pub within: Option<String>,
}

/// What a skipped row is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum RowKind {
    Legs,
    Fill,
    Cash,
    Stock,
    Other,
    Conditional,
    Event,
    Total,
    Remark,
}

impl RowKind {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Legs => "a multi-leg order",
            Self::Fill => "a fill or a lot, not an order",
            Self::Cash => "an account entry, not an order",
            Self::Stock => "not an option",
            Self::Other => "not a US equity or index option",
            Self::Conditional => "a stop or other conditional order",
            Self::Event => "an event that sends no order to an exchange",
            Self::Total => "a total",
            Self::Remark => "a remark",
        }
    }
}

/// In a file it is a column's name, or a [`Detailed`].
#[derive(Debug, Clone, PartialEq)]
pub struct FieldSource(pub Detailed);

impl FieldSource {
    pub fn column(name: String) -> Self {
        Self(Detailed {
            column: Some(name),
            ..Detailed::default()
        })
    }
}

impl Detailed {
    /// Whether the cell is taken as it stands.
    pub fn is_plain(&self) -> bool {
        self.forms.is_empty() && self.has_only_forms()
    }

    /// Whether it says nothing of its column but `as`.
    pub fn has_only_forms(&self) -> bool {
        let bare = Self {
            column: self.column.clone(),
            forms: self.forms.clone(),
            ..Self::default()
        };
        *self == bare
    }

    pub fn column_in(&self, names: &Names) -> Option<usize> {
        names.find(self.column.as_deref()?)
    }

    /// The template's pieces: text, then a column's name, and so on by turns.
    pub fn pieces(&self) -> impl Iterator<Item = &str> {
        self.template.iter().flat_map(|text| text.split(['{', '}']))
    }

    /// The columns that it reads or tests.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let tested = self.when.keys().chain(self.unless.keys());
        let named = self.column.iter().chain(tested).map(String::as_str);
        let divisors = self.divide_by.iter().flat_map(Divisor::columns);
        let parts = self.pieces().skip(1).step_by(2);
        named.chain(parts).chain(divisors)
    }
}

impl Serialize for FieldSource {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0.column {
            Some(name) if self.0.is_plain() => name.serialize(serializer),
            _ => self.0.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for FieldSource {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct NameOrKeys;

        impl<'de> Visitor<'de> for NameOrKeys {
            type Value = FieldSource;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a column's name, or keys such as `column` and `divide_by`")
            }

            fn visit_str<E: de::Error>(self, name: &str) -> Result<FieldSource, E> {
                Ok(FieldSource::column(name.to_owned()))
            }

            fn visit_map<A: MapAccess<'de>>(self, keys: A) -> Result<FieldSource, A::Error> {
                Detailed::deserialize(MapAccessDeserializer::new(keys)).map(FieldSource)
            }
        }

        deserializer.deserialize_any(NameOrKeys)
    }
}

impl JsonSchema for FieldSource {
    fn schema_name() -> Cow<'static, str> {
        "Source".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({ "anyOf": [{ "type": "string" }, generator.subschema_for::<Detailed>()] })
    }
}
