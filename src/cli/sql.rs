use clap::{Args, ValueEnum};

use super::{Format, Global, Status, order, print};
use crate::api::{self, Dialect};
use crate::error::Result;

/// Print the rules as one SELECT, for DuckDB or Spark
#[derive(Args)]
#[command(after_help = "\
The query returns the table's columns with outcome, ruleset and cites.

Examples:
  rulebook sql --dialect duckdb --table 'orders/*.parquet' | duckdb
  rulebook sql --dialect spark --table db.orders --columns date,exchange,side,px,nbb,nbo,iso --column price=px
  rulebook sql --dialect duckdb --table orders --from VERSION --to draft.yaml")]
pub struct Sql {
    /// The engine that will run it
    #[arg(long, ignore_case = true)]
    dialect: Engine,
    /// A table or view, or the path of Parquet files
    #[arg(long, value_name = "NAME")]
    table: String,
    /// The table's columns. A fact that has none takes its default
    #[arg(
        long,
        value_name = "A,B,...",
        value_delimiter = ',',
        default_values = api::Sql::USUAL_COLUMNS
    )]
    columns: Vec<String>,
    /// The column that holds a fact; may be repeated. `FACT=` means that none does
    #[arg(long, value_name = "FACT=NAME")]
    column: Vec<String>,
    /// The columns to add, from outcome, ruleset, cites, flags, assumed, caveats, response and finding [default: the first three]
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    result_columns: Vec<String>,
    /// Use this version for every row, whatever its exchange and date
    #[arg(long, value_name = "VERSION", conflicts_with = "from")]
    ruleset: Option<String>,
    /// Return two outcomes, from_outcome and to_outcome: under this version or exchange, and under --to
    #[arg(long, value_name = "VERSION", requires = "to")]
    from: Option<String>,
    /// The rules after
    #[arg(long, value_name = "VERSION", requires = "from")]
    to: Option<String>,
    /// The exchange, for rows that name none
    #[arg(long)]
    exchange: Option<String>,
    /// A fact, for rows that lack it; may be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// The zone of times that name none [default: New York's]
    #[arg(long, value_name = "ZONE")]
    timezone: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Engine {
    Duckdb,
    Spark,
}

impl Sql {
    pub fn run(&self, global: &Global) -> Result<Status> {
        let format = global.format(&[Format::Text, Format::Json])?;
        let rulebook =
            global.rulebook([&self.ruleset, &self.from, &self.to].into_iter().flatten())?;
        let dialect = match self.dialect {
            Engine::Duckdb => Dialect::Duckdb,
            Engine::Spark => Dialect::Spark,
        };
        let mut query = rulebook
            .sql(dialect, &self.table)
            .columns(&self.columns)
            .result_columns(&self.result_columns)
            .facts(order::set_facts(&rulebook, &self.set)?);
        for (fact, name) in order::pairs("--column", &self.column)? {
            query = query.column(&fact, &name);
        }
        if let Some(name) = &self.exchange {
            query = query.exchange(order::exchange(&rulebook, name)?);
        }
        if let Some(zone) = &self.timezone {
            query = query
                .timezone(zone)
                .map_err(|error| error.at("--timezone"))?;
        }
        let rules = |name| rulebook.rules(name, global.basis);
        let sql = match self.from.as_ref().zip(self.to.as_ref()) {
            Some((from, to)) => query.impact(&rules(from)?, &rules(to)?)?,
            None => query.replay(&global.fixed_or_by_row(&rulebook, &self.ruleset)?)?,
        };
        match format {
            Format::Json => print(format!("{:#}\n", serde_json::json!({ "sql": sql }))),
            _ => print(sql),
        }
    }
}
