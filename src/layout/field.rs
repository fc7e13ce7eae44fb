//! What a column can give.

use super::Purpose;
use crate::error::{Error, Result};
use crate::fact::{FactId, Schema};
use crate::setting::Setting;
use Field::{
    Asset, Class, Date, Description, Exchange, Expiration, FilledQuantity, Member, OrderId,
    RejectReason, Right, Status, Strike, Symbol, Time, Timestamp,
};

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
    const OF_MOMENT: &[Self] = &[Timestamp, Date, Time];
    const OF_SERIES: &[Self] = &[Symbol, Class, Expiration, Strike, Right];
    const OF_RESPONSE: &[Self] = &[OrderId, Status, RejectReason, FilledQuantity];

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
        matches!(self, Timestamp | Date | Expiration | Self::From | Self::To)
    }

    /// Whether it tells when the row's order or quote was made.
    pub fn is_moment(self) -> bool {
        Self::OF_MOMENT.contains(&self)
    }

    /// Whether only `reconcile` reads it.
    pub fn is_of_response(self) -> bool {
        Self::OF_RESPONSE.contains(&self)
    }

    pub fn sets_a_fact(self) -> bool {
        matches!(self, Self::Fact(_) | Self::FactName)
    }

    pub fn is_of_series(self) -> bool {
        Self::OF_SERIES.contains(&self)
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
        let facts = schema.facts.iter().filter(|fact| match self {
            Self::Quotes => ["nbb", "nbo"].contains(&fact.name.as_str()),
            Self::Responses => false,
            Self::Orders | Self::Reference => !fact.mask.meets(schema.series),
        });
        let facts: Vec<Field> = facts.map(|fact| Field::Fact(fact.id)).collect();
        // A ruleset's own fact keeps its name.
        let mut responses = Field::OF_RESPONSE.to_vec();
        responses.retain(|field| schema.find(field.name(schema)).is_none());
        let groups: &[&[Field]] = match self {
            Self::Orders => &[
                Field::OF_MOMENT,
                &[Exchange],
                Field::OF_SERIES,
                &facts,
                &[Member, Asset, Description],
                &responses,
            ],
            Self::Quotes => &[Field::OF_MOMENT, Field::OF_SERIES, &facts, &[Exchange]],
            Self::Responses => &[Field::OF_MOMENT, Field::OF_RESPONSE, &[Member, Exchange]],
            Self::Reference => &[
                &[Exchange, Class, Symbol, Member, Field::From, Field::To],
                &[Field::FactName, Field::FactValue],
                &facts,
            ],
        };
        groups.concat()
    }

    /// The field's key under `columns`.
    pub(crate) fn key_of(self, field: Field, schema: &Schema) -> String {
        let name = field.name(schema);
        let is_shadowed = self.field(name, schema).is_ok_and(|first| first != field);
        format!("{}{name}", if is_shadowed { OWN_FACT } else { "" })
    }

    pub(crate) fn field(self, key: &str, schema: &Schema) -> Result<Field> {
        let fields = self.fields(schema);
        let is_meant = |field: &Field| match key.strip_prefix(OWN_FACT) {
            Some(name) => matches!(field, Field::Fact(_)) && field.name(schema) == name,
            None => field.name(schema) == key,
        };
        let names = fields.iter().map(|field| field.name(schema));
        let found = fields.iter().copied().find(is_meant);
        found.ok_or_else(|| Error::unknown("field", key, names))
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
