//! Puts a query together from the table, the rules and the result columns that are wanted.

use super::dialect::{Dialect, comment};
use super::grounds::Side;
use super::logic::{NULL, any, choose, is};
use super::response::Responses;
use super::row::{Fill, Row};
use super::ruling::periods;
use super::stages::{PREFIX, Stage, Stages};
use super::table::Table;
use super::{arithmetic, finding, response};
use crate::batch::{Options, Rules, picked};
use crate::error::{Error, Result, quoted};
use crate::evaluate::{Code, Engine};
use crate::input::FileReading;
use crate::layout::Vocabulary;
use crate::list::distinct;
use crate::notice::texts;
use crate::ruleset::Flag;

const USUAL: [&str; 3] = ["outcome", "ruleset", "cites"];
const OF_RESPONSES: [&str; 2] = ["response", "finding"];

pub struct Query<'a> {
    pub dialect: Dialect,
    pub table: &'a str,
    /// The table's columns, as far as they are known.
    pub columns: Vec<String>,
    /// The rules to apply, each with what the names of its result columns begin with.
    pub sides: Vec<(&'static str, Rules)>,
    pub options: Options,
    /// None means the usual ones.
    pub results: &'a [String],
}

/// A result column's name, what it holds, and the side that it is about.
type Wanted = (String, &'static str, usize);

impl Query<'_> {
    pub fn sql(mut self, engine: &Engine) -> Result<String> {
        let history = &engine.history;
        let dialect = self.dialect;
        let wanted = self.wanted()?;
        self.options.reconciles = wanted
            .iter()
            .any(|(_, content, _)| OF_RESPONSES.contains(content));
        let reads_exchange = self.sides.iter().any(|(_, rules)| rules.reads_exchange());
        let reading = self
            .reading(engine, reads_exchange)
            .map_err(|error| error.at("--columns"))?;

        let in_force = self
            .sides
            .iter()
            .flat_map(|(_, rules)| periods(history, rules));
        let nodes: Vec<_> = in_force
            .flat_map(|(_, in_force)| engine.program(in_force.version, in_force.basis).nodes())
            .collect();
        let is_usual = wanted.iter().all(|(_, content, _)| USUAL.contains(content));
        let stages = Stages::default();
        let name = dialect
            .table(self.table)
            .map_err(|error| error.at("--table"))?;
        let table = Table {
            reading: &reading,
            schema: &history.schema,
            vocabulary: Vocabulary::get()?,
            dialect,
            stages: &stages,
            name: &name,
            // The other results test further conditions, whose sums could be of any size.
            decimal: if is_usual {
                arithmetic::decimal_type(&history.schema, nodes.iter().copied())
            } else {
                arithmetic::WIDE
            },
        };
        let mut faults = Vec::new();
        let responses = self
            .options
            .reconciles
            .then(|| response::read(&table, &mut faults))
            .transpose()?;
        let fill = Fill {
            facts: &self.options.facts,
            exchange: self.options.exchange,
            moment: Rules::moment_of(&Vec::from_iter(self.sides.iter().map(|(_, rules)| rules))),
        };
        let row = Row::new(
            &table,
            &fill,
            history.reads().into(),
            reads_exchange,
            faults,
        );
        if dialect == Dialect::Duckdb {
            let why = "Keeps DuckDB from copying the steps above into every clause, which is ten times slower";
            stages.noted(Stage::Version, "fence", why, "unnest([0])");
        }
        let sides: Vec<Side<'_>> = self
            .sides
            .iter()
            .map(|(lead, rules)| Side::new(engine, &row, rules, lead))
            .collect();
        let results = wanted.into_iter().map(|(name, content, side)| {
            Ok((name, value(content, &sides, side, responses.as_ref())?))
        });
        let results = results.collect::<Result<Vec<_>>>()?;
        let renamed = self.renamed(&results);
        Ok(format!(
            "{}\n{}",
            self.preamble(&reading),
            stages.finish(dialect, &name, &renamed, &results)
        ))
    }

    fn wanted(&self) -> Result<Vec<Wanted>> {
        let of_sides = |contents: &[&'static str]| -> Vec<Wanted> {
            let sides = self.sides.iter().enumerate();
            sides
                .flat_map(|(side, (lead, _))| {
                    contents
                        .iter()
                        .map(move |content| (format!("{lead}{content}"), *content, side))
                })
                .collect()
        };
        if self.results.is_empty() {
            return Ok(of_sides(&USUAL));
        }
        let shared = ["assumed", "caveats"]
            .into_iter()
            .chain(OF_RESPONSES.into_iter().filter(|_| self.sides.len() == 1));
        let offered = [
            of_sides(&USUAL),
            of_sides(&["flags"]),
            shared
                .map(|content| (content.to_owned(), content, 0))
                .collect(),
        ]
        .concat();
        picked(self.results, &offered, |(name, ..)| name)
    }

    fn reading<'e>(&mut self, engine: &'e Engine, reads_exchange: bool) -> Result<FileReading<'e>> {
        for (_, chosen) in &self.options.read.columns {
            if !chosen.is_empty() && !self.has_column(chosen) {
                self.columns.push(chosen.clone());
            }
        }
        if let Some(column) = self
            .columns
            .iter()
            .find(|column| column.to_lowercase().starts_with(PREFIX))
        {
            return Err(Error::new(format!(
                "{} begins with `{PREFIX}`, as the query's own columns do",
                quoted(column)
            ))
            .with_help("rename it in a view"));
        }
        let context = self.options.context(&engine.history.schema, reads_exchange);
        let reading = FileReading::of_names(
            self.columns.clone(),
            &self.options.read,
            context,
            &engine.history,
        )?;
        Table::check(&reading, self.dialect)?;
        reading.check_needs(
            self.sides.iter().any(|(_, rules)| rules.reads_date()),
            reads_exchange,
            context,
        )?;
        Ok(reading)
    }

    /// As in `replay`, a column that has a result's name keeps its values under another.
    fn renamed(&self, results: &[(String, String)]) -> Vec<(String, String)> {
        let is_result = |column: &&String| {
            results
                .iter()
                .any(|(name, _)| column.eq_ignore_ascii_case(name))
        };
        let rename = |column: &String| {
            let mut name = column.clone();
            while self.has_column(&name) {
                name.insert_str(0, "input_");
            }
            (name, self.dialect.enclosed(column))
        };
        self.columns.iter().filter(is_result).map(rename).collect()
    }

    fn has_column(&self, name: &str) -> bool {
        let mut columns = self.columns.iter();
        columns.any(|column| column.eq_ignore_ascii_case(name))
    }

    fn preamble(&self, reading: &FileReading<'_>) -> String {
        let history = reading.history;
        let plan = &reading.plan;
        let read = plan.fields.iter().filter_map(|field| {
            let name = field.name(&history.schema);
            let source = plan.sources_of(*field).next()?;
            let column = &reading.table.names()[source.column()?];
            let scale = source
                .stated
                .divide_by
                .map(|by| format!(" divided by {by}"))
                .unwrap_or_default();
            Some(if name == column {
                column.clone()
            } else {
                format!("{name} from {column}{scale}")
            })
        });
        let rules: Vec<&str> = self
            .sides
            .iter()
            .map(|(_, rules)| rules.name(history))
            .collect();
        let basis = distinct(self.sides.iter().map(|(_, rules)| rules.basis().name())).concat();
        let mut lines = vec![
            format!(
                "Decides each order under {}, on the {basis} basis. {}",
                rules.join(" and under "),
                crate::words::DISCLAIMER
            ),
            format!(
                "rulebook {}, rulesets sha256 {}",
                env!("CARGO_PKG_VERSION"),
                history.digest()
            ),
            format!(
                "Reads {}. Any other fact takes its default.",
                read.collect::<Vec<_>>().join(", ")
            ),
        ];
        if plan.fields.iter().any(|field| field.is_moment()) {
            lines.push(format!(
                "Times that name no zone are read as {}.",
                reading.notation.zone.name()
            ));
        }
        let lines = lines
            .into_iter()
            .chain(reading.table.ledger.notes.iter().map(ToString::to_string))
            .chain(texts(&history.load_notices()));
        lines
            .map(|line| comment(&line))
            .collect::<Vec<_>>()
            .join("\n")
    }
}

fn value<'a>(
    content: &str,
    sides: &'a [Side<'a>],
    side: usize,
    responses: Option<&'a Responses<'a>>,
) -> Result<String> {
    let own = &sides[side];
    let table = sides[side].ruling.row.table;
    let dialect = table.dialect;
    let value = match (content, responses) {
        ("outcome", _) => own.outcome.clone(),
        ("ruleset", _) => own.ruling.version.clone(),
        ("cites", _) => own.ruling.cites(),
        ("response", Some(responses)) => responses.response.clone(),
        ("finding", Some(responses)) => finding::finding(own, responses)?,
        ("flags", _) => dialect.listed(Flag::ALL.iter().map(|flag| (flag.name(), own.flag(*flag)))),
        ("assumed", _) => {
            let mut facts = Vec::new();
            for fact in &table.schema.facts {
                let assumed: Result<Vec<_>> = sides.iter().map(|side| side.assumes(fact)).collect();
                facts.push((fact.name.as_str(), any(assumed?)));
            }
            dialect.listed(facts)
        }
        _ => dialect.listed(
            Code::ALL.map(|code| (code.name(), any(sides.iter().map(|side| side.caveat(code))))),
        ),
    };
    // A row that one side cannot decide must not pass for a change.
    let is_error = any(sides.iter().map(|side| is(&side.ruling.version, NULL)));
    let blank = dialect.text(if content == "outcome" { "error" } else { "" });
    Ok(choose(&is_error, &blank, &value))
}
