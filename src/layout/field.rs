//! What a column can give.

use super::Purpose;
use crate::error::{Error, Result};
use crate::fact::{FactId, Schema};
use crate::setting::Setting;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Field {
    Fact(FactId),
    Timestamp,
    Date,
    Time,
    Exchange,
    Symbol,
    Class,
    Expiration,
    Strike,
    Right,
    Member,
    Asset,
    Description,
    From,
    To,
    FactName,
    FactValue,
    OrderId,
    Status,
    RejectReason,
    FilledQuantity,
}

impl Field {
    pub fn name(self, schema: &Schema) -> &str {
        match self {
            Self::Fact(id) => &schema.facts[id].name,
            Self::Timestamp => "timestamp",
            Self::Date => "date",
            Self::Time => "time",
            Self::Exchange => "exchange",
            Self::Symbol => "symbol",
            Self::Class => "class",
            Self::Expiration => "expiration",
            Self::Strike => "strike",
            Self::Right => "right",
            Self::Member => "member",
            Self::Asset => "asset",
            Self::Description => "description",
            Self::From => "from",
            Self::To => "to",
            Self::FactName => "fact",
            Self::FactValue => "value",
            Self::OrderId => "order_id",
            Self::Status => "status",
            Self::RejectReason => "reject_reason",
            Self::FilledQuantity => "filled_quantity",
        }
    }

    pub fn is_number(self, schema: &Schema) -> bool {
        match self {
            Self::Fact(id) => schema.facts[id].is_number(),
            other => matches!(other, Self::Strike | Self::FactValue),
        }
    }

    pub fn is_date(self) -> bool {
        matches!(
            self,
            Self::Timestamp | Self::Date | Self::Expiration | Self::From | Self::To
        )
    }

    /// Whether it tells when the row's order or quote was made.
    pub fn is_moment(self) -> bool {
        matches!(self, Self::Timestamp | Self::Date | Self::Time)
    }

    /// Whether only `reconcile` reads it.
    pub fn is_of_response(self) -> bool {
        matches!(
            self,
            Self::OrderId | Self::Status | Self::RejectReason | Self::FilledQuantity
        )
    }

    pub fn is_of_series(self) -> bool {
        matches!(
            self,
            Self::Symbol | Self::Class | Self::Expiration | Self::Strike | Self::Right
        )
    }
}

/// Goes before the name of a ruleset's fact that a field has too, such as `strike`.
const OWN_FACT: &str = "fact.";

impl Purpose {
    /// The name used in layouts.
    pub fn name(self) -> &'static str {
        match self {
            Self::Orders => "orders",
            Self::Quotes => "quotes",
            Self::Reference => "reference",
            Self::Responses => "responses",
        }
    }

    /// Earlier fields choose their columns first.
    pub(crate) fn fields(self, schema: &Schema) -> Vec<Field> {
        use Field::*;
        let facts = schema.facts.iter().filter(|fact| match self {
            Self::Quotes => ["nbb", "nbo"].contains(&fact.name.as_str()),
            Self::Responses => false,
            Self::Orders | Self::Reference => !fact.mask.meets(schema.series),
        });
        let (leading, trailing): (&[Field], &[Field]) = match self {
            Self::Orders => (
                &[
                    Timestamp, Date, Time, Exchange, Symbol, Class, Expiration, Strike, Right,
                ],
                &[
                    Member,
                    Asset,
                    Description,
                    OrderId,
                    Status,
                    RejectReason,
                    FilledQuantity,
                ],
            ),
            Self::Quotes => (
                &[
                    Timestamp, Date, Time, Symbol, Class, Expiration, Strike, Right,
                ],
                &[Exchange],
            ),
            Self::Responses => (
                &[
                    Timestamp,
                    Date,
                    Time,
                    OrderId,
                    Status,
                    RejectReason,
                    FilledQuantity,
                    Member,
                    Exchange,
                ],
                &[],
            ),
            Self::Reference => (
                &[
                    Exchange, Class, Symbol, Member, From, To, FactName, FactValue,
                ],
                &[],
            ),
        };
        // A ruleset's own fact keeps its name.
        let is_free =
            |field: &Field| !field.is_of_response() || schema.find(field.name(schema)).is_none();
        let facts = facts.map(|fact| Fact(fact.id));
        leading
            .iter()
            .copied()
            .chain(facts)
            .chain(trailing.iter().copied().filter(is_free))
            .collect()
    }

    /// The field's key under `columns`.
    pub(crate) fn key_of(self, field: Field, schema: &Schema) -> String {
        let name = field.name(schema);
        let is_shadowed = self.field(name, schema).is_ok_and(|first| first != field);
        format!("{}{name}", if is_shadowed { OWN_FACT } else { "" })
    }

    pub(crate) fn field(self, key: &str, schema: &Schema) -> Result<Field> {
        let fields = self.fields(schema);
        let found = fields
            .iter()
            .find(|field| match key.strip_prefix(OWN_FACT) {
                Some(name) => matches!(field, Field::Fact(_)) && field.name(schema) == name,
                None => field.name(schema) == key,
            });
        let names = fields.iter().map(|field| field.name(schema));
        found
            .copied()
            .ok_or_else(|| Error::unknown("field", key, names))
    }

    /// The setting that says `what` of such a file, such as `quote-layout`.
    pub(crate) fn setting(self, what: &str) -> Setting {
        let prefix = match self {
            Self::Quotes => "quote-",
            Self::Responses => "response-",
            Self::Reference if what == "layout" => "reference-",
            Self::Orders | Self::Reference => "",
        };
        Setting::named(format!("{prefix}{what}"))
    }

    /// The setting that names a field's column.
    pub(crate) fn naming(self, field: &str) -> Setting {
        self.setting("column").set_to(format!("{field}=HEADER"))
    }

    /// The setting which says that no column has the field.
    pub(crate) fn without(self, field: &str) -> Setting {
        self.setting("column").set_to(format!("{field}="))
    }
}
