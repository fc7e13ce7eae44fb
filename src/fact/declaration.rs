//! A fact as a ruleset declares it.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

/// An input about the order or the market.
#[derive(Debug, Clone, PartialEq, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Declaration {
    /// What sort of value it has. A fact with `values` and no `kind` is a choice.
    pub kind: Option<Kind>,
    /// A choice's values; for a number, words that may stand in its place.
    #[serde(default)]
    pub values: Vec<String>,
    /// How a form names the fact, such as "Time in force".
    pub title: Option<String>,
    /// How a sentence names the fact, such as "the national best bid".
    pub label: Option<String>,
    /// How a formula names a number, such as "offer" in "offer + $0.25".
    pub short: Option<String>,
    /// How a sentence names each value. For a boolean, the whole phrase for `true` and for `false`.
    #[serde(default)]
    pub phrases: IndexMap<String, String>,
    /// Each value as a name for the order, such as "limit order", for the sentences of `diff`.
    #[serde(default)]
    pub nouns: IndexMap<String, String>,
    /// Each value as a word before that name, such as "fill-or-kill".
    #[serde(default)]
    pub adjectives: IndexMap<String, String>,
    /// Each value as words after that name, such as "from a market maker".
    #[serde(default)]
    pub qualifiers: IndexMap<String, String>,
    /// What the fact means, for a form or a reference list.
    pub help: Option<String>,
    /// The value when none is given. Without a default the fact is missing.
    #[schemars(extend("type" = ["string", "number", "boolean", "null"]))]
    pub default: Option<String>,
    /// Whether the default is true of every new order, so that `reconcile` supposes no other value.
    #[serde(default)]
    pub default_is_known: bool,
    /// The default in words that complete "Assumes", such as "no size limit".
    pub default_phrase: Option<String>,
    /// An earlier number fact whose value this one takes when none is given.
    pub default_from: Option<String>,
    /// The value that this fact takes when it is not given and another fact is: `{price: limit}`.
    #[serde(default)]
    pub implied_by: IndexMap<String, String>,
    /// What a decision says when this fact is left to its default and another is given: `{quantity: ...}`.
    #[serde(default)]
    pub default_note: IndexMap<String, String>,
    /// The value by New York's clock, when none is given and the time is known.
    #[serde(default)]
    pub clock: Vec<ClockRule>,
    /// Whether files may sign it by side, so that the sign is dropped.
    #[serde(default)]
    pub signed: bool,
    /// What a zero means.
    #[serde(default)]
    pub zero: Zero,
    /// An earlier fact that is missing too when both are zero, as a bid is in an empty quote.
    pub zero_pair: Option<String>,
    /// Orders for which a refused zero is a placeholder, and so missing: `{type: market}`.
    #[serde(default)]
    pub zero_missing_for: IndexMap<String, String>,
    /// A condition that every real order meets. `diff` and `lint` look at no other orders.
    pub assume: Option<String>,
    /// The value that examples have where they can.
    #[schemars(extend("type" = ["string", "number", "boolean", "null"]))]
    pub usual: Option<String>,
}

/// What sort of value a fact has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Choice,
    Boolean,
    Dollars,
    Contracts,
}

/// What a zero means.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Zero {
    #[default]
    Allowed,
    Missing,
    Refused,
}

/// A fact's value during part of New York's day.
#[derive(Debug, Clone, PartialEq, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ClockRule {
    /// HH:MM, included. Midnight if left out.
    pub from: Option<String>,
    /// HH:MM, not included. Midnight if left out.
    pub before: Option<String>,
    pub value: String,
    /// Whether an order that gets this value is flagged `outside-hours`.
    #[serde(default)]
    pub outside_hours: bool,
}
