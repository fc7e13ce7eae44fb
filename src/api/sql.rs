use std::fmt;
use std::sync::Arc;

use super::batch::Given;
use super::{Dialect, OrderBuilder, Rules};
use crate::batch;
use crate::error::Result;
use crate::evaluate::Engine;
use crate::fact::zone_named;
use crate::input::ReadOptions;
use crate::sql::Query;

/// The rules as one SELECT. Made by [`Rulebook::sql`](crate::Rulebook::sql).
#[derive(Clone)]
#[must_use]
pub struct Sql {
    engine: Arc<Engine>,
    dialect: Dialect,
    table: String,
    columns: Vec<String>,
    read: ReadOptions,
    results: Vec<String>,
    given: Given,
}

impl Sql {
    /// The columns that a table is taken to have, unless [`columns`](Self::columns) gives others.
    #[doc(hidden)]
    pub const USUAL_COLUMNS: &[&str] = &[
        "timestamp",
        "exchange",
        "side",
        "type",
        "price",
        "quantity",
        "nbb",
        "nbo",
    ];

    pub(super) fn new(engine: Arc<Engine>, dialect: Dialect, table: &str) -> Self {
        Self {
            engine,
            dialect,
            table: table.to_owned(),
            columns: Vec::new(),
            read: ReadOptions::default(),
            results: Vec::new(),
            given: Given::default(),
        }
        .columns(Self::USUAL_COLUMNS)
    }

    /// Gives the table's columns. A fact that has none takes its default.
    pub fn columns(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let names = names.into_iter();
        self.columns = names.map(|name| name.as_ref().trim().to_owned()).collect();
        self
    }

    /// Names the column that holds a fact. An empty name means that none does.
    pub fn column(mut self, fact: &str, name: &str) -> Self {
        self.read
            .columns
            .push((fact.to_owned(), name.trim().to_owned()));
        self
    }

    /// Gives the exchange, for rows that name none.
    pub fn exchange(mut self, name: &str) -> Self {
        self.given.exchange = Some(name.to_owned());
        self
    }

    /// Gives facts, for rows that lack them.
    pub fn facts(mut self, facts: OrderBuilder) -> Self {
        self.given.facts = Some(facts);
        self
    }

    /// Gives the zone of times that name none.
    ///
    /// # Errors
    /// An unknown zone.
    pub fn timezone(mut self, zone: &str) -> Result<Self> {
        self.read.timezone = Some(zone_named(zone)?);
        Ok(self)
    }

    /// Picks the result columns, from `outcome`, `ruleset`, `cites`, `flags`, `assumed` and `caveats`, and for a table
    /// with a status `response` and `finding`. None means the first three.
    pub fn result_columns(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.results = names.into_iter().map(Into::into).collect();
        self
    }

    /// The query that adds `outcome`, `ruleset` and `cites` to each row.
    ///
    /// # Errors
    /// A table without the needed columns, or a name that cannot be quoted.
    pub fn replay(self, rules: &Rules) -> Result<String> {
        let rules = rules.resolved(&self.engine)?;
        self.query(vec![("", rules)])
    }

    /// The query that adds those columns twice, with `from_` and with `to_`.
    ///
    /// # Errors
    /// As for [`replay`](Self::replay), or rules on different bases.
    pub fn impact(self, from: &Rules, to: &Rules) -> Result<String> {
        let [from, to] = Rules::resolved_pair([from, to], &self.engine)?;
        self.query(vec![("from_", from), ("to_", to)])
    }

    fn query(self, sides: Vec<(&'static str, batch::Rules)>) -> Result<String> {
        let mut options = batch::Options {
            read: self.read,
            ..batch::Options::default()
        };
        self.given.add_to(&mut options, &self.engine)?;
        let query = Query {
            dialect: self.dialect,
            table: &self.table,
            columns: self.columns,
            sides,
            results: &self.results,
            options,
        };
        query.sql(&self.engine)
    }
}

impl fmt::Debug for Sql {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Sql")
            .field(&self.dialect)
            .field(&self.table)
            .finish()
    }
}
