//! Puts a query together from the table, the rules and the result columns that are wanted.

use super::caveats::Side;
use super::dialect::{Dialect, comment};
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
use crate::words::DISCLAIMER;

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
        let contents = || wanted.iter().map(|(_, content, _)| content);
        self.options.reconciles = contents().any(|content| OF_RESPONSES.contains(content));
        let reads_exchange = self.sides.iter().any(|(_, rules)| rules.reads_exchange());
        let reading = self.reading(engine, reads_exchange);
        let reading = reading.map_err(|error| error.at("--columns"))?;

        let rules = Vec::from_iter(self.sides.iter().map(|(_, rules)| rules));
        let in_force = rules.iter().flat_map(|rules| periods(history, rules));
        let nodes = in_force.flat_map(|(_, own)| engine.program(own.version, own.basis).nodes());
        let is_usual = contents().all(|content| USUAL.contains(content));
        let stages = Stages::default();
        let name = dialect.table(self.table);
        let name = name.map_err(|error| error.at("--table"))?;
        let table = Table {
            reading: &reading,
            schema: &history.schema,
            vocabulary: Vocabulary::get()?,
            dialect,
            stages: &stages,
            name: &name,
            // The other results test further conditions, whose sums could be of any size.
            decimal: match is_usual {
                true => arithmetic::decimal_type(&history.schema, nodes),
                false => arithmetic::WIDE,
            },
        };
        let mut faults = Vec::new();
        let read = || response::read(&table, &mut faults);
        let responses = self.options.reconciles.then(read).transpose()?;
        let fill = Fill {
            facts: &self.options.facts,
            exchange: self.options.exchange,
            moment: Rules::moment_of(&rules),
        };
        let reads = history.reads().into();
        let row = Row::new(&table, &fill, reads, reads_exchange, faults);
        if dialect == Dialect::Duckdb {
            let why = "Keeps DuckDB from copying the steps above into every clause, which is ten times slower";
            stages.noted(Stage::Version, "fence", why, "unnest([0])");
        }
        let sides = self.sides.iter();
        let sides = Vec::from_iter(sides.map(|(lead, rules)| Side::new(engine, &row, rules, lead)));
        let results = wanted.into_iter().map(|(name, content, side)| {
            Ok((name, value(content, &sides, side, responses.as_ref())?))
        });
        let results = results.collect::<Result<Vec<_>>>()?;
        let renamed = self.renamed(&results);
        let select = stages.finish(dialect, &name, &renamed, &results);
        Ok(format!("{}\n{select}", self.preamble(&reading)))
    }

    fn wanted(&self) -> Result<Vec<Wanted>> {
        let mut offered = Vec::new();
        for (side, (lead, _)) in self.sides.iter().enumerate() {
            offered.extend(USUAL.map(|content| (format!("{lead}{content}"), content, side)));
        }
        if self.results.is_empty() {
            return Ok(offered);
        }
        for (side, (lead, _)) in self.sides.iter().enumerate() {
            offered.push((format!("{lead}flags"), "flags", side));
        }
        let shared = |content: &'static str| (content.to_owned(), content, 0);
        offered.extend(["assumed", "caveats"].map(shared));
        if self.sides.len() == 1 {
            offered.extend(OF_RESPONSES.map(shared));
        }
        picked(self.results, &offered, |(name, ..)| name)
    }

    fn reading<'e>(&mut self, engine: &'e Engine, reads_exchange: bool) -> Result<FileReading<'e>> {
        for (_, chosen) in &self.options.read.columns {
            if !chosen.is_empty() && !self.has_column(chosen) {
                self.columns.push(chosen.clone());
            }
        }
        let is_reserved = |column: &&String| column.to_lowercase().starts_with(PREFIX);
        if let Some(column) = self.columns.iter().find(is_reserved) {
            let column = quoted(column);
            let cause = format!("{column} begins with `{PREFIX}`, as the query's own columns do");
            return Err(Error::new(cause).with_help("rename it in a view"));
        }
        let context = self.options.context(&engine.history.schema, reads_exchange);
        let names = self.columns.clone();
        let reading = FileReading::of_names(names, &self.options.read, context, &engine.history)?;
        Table::check(&reading, self.dialect)?;
        let reads_date = self.sides.iter().any(|(_, rules)| rules.reads_date());
        reading.check_needs(reads_date, reads_exchange, context)?;
        Ok(reading)
    }

    /// As in `replay`, a column that has a result's name keeps its values under another.
    fn renamed(&self, results: &[(String, String)]) -> Vec<(String, String)> {
        let names = || results.iter().map(|(name, _)| name);
        let is_result = |column: &&String| names().any(|name| column.eq_ignore_ascii_case(name));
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
            Some(match &source.stated.divide_by {
                _ if name == column => column.clone(),
                Some(by) => format!("{name} from {column} divided by {by}"),
                None => format!("{name} from {column}"),
            })
        });
        let read = Vec::from_iter(read).join(", ");
        let sides = || self.sides.iter().map(|(_, rules)| rules);
        let rules = Vec::from_iter(sides().map(|rules| rules.name(history))).join(" and under ");
        let basis = distinct(sides().map(|rules| rules.basis().name())).concat();
        let release = env!("CARGO_PKG_VERSION");
        let mut lines = vec![
            format!("Decides each order under {rules}, on the {basis} basis. {DISCLAIMER}"),
            format!("rulebook {release}, rulesets sha256 {}", history.digest()),
            format!("Reads {read}. Any other fact takes its default."),
        ];
        if plan.fields.iter().any(|field| field.is_moment()) {
            let zone = reading.notation.zone.name();
            lines.push(format!("Times that name no zone are read as {zone}."));
        }
        lines.extend(reading.table.ledger.notes.iter().map(ToString::to_string));
        lines.extend(texts(&history.load_notices()));
        Vec::from_iter(lines.iter().map(|line| comment(line))).join("\n")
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
