//! Result rows on a page: filtered, the most pressing first, and each with a link to its check.

use std::collections::BTreeMap;

use maud::{Markup, html};

use crate::api::{Basis, Cell};
use crate::web::form::{Form, Label};
use crate::web::{Site, check, page};
use crate::words::{counted, grouped};

const ROWS_SHOWN: usize = 200;
/// Findings and outcomes, the most pressing first. A change of outcome comes before them all.
const RANKS: [&str; 14] = [
    "unexplained",
    "possible",
    "basis-differs",
    "error",
    "reject",
    "ambiguous",
    "cancel",
    "convert",
    "undetermined",
    "no-response",
    "out-of-scope",
    "agrees",
    "accept",
    "skipped",
];

pub struct Rows {
    /// The kind of result that is wanted, and some text that a row must hold, in lower case.
    show: Option<String>,
    find: Option<String>,
    /// What a row's check takes besides the row, and the names that it takes from the row.
    fixed: Vec<(&'static str, String)>,
    passed_on: Vec<String>,
    groups: BTreeMap<(Option<usize>, String), Group>,
}

#[derive(Default)]
struct Group {
    all: u64,
    matching: u64,
    first: Vec<Markup>,
}

fn text(cell: &Cell) -> &str {
    match cell {
        Cell::Text(text) | Cell::Number(text) => text,
        Cell::List(_) => "",
    }
}

impl Rows {
    pub fn new(site: &Site, form: &Form, version: Option<&str>, basis: Basis) -> Self {
        let mut fixed = vec![("basis", basis.name().to_owned())];
        fixed.extend(version.map(|name| ("ruleset", name.to_owned())));
        let names = check::fields(site)
            .into_iter()
            .filter(|name| version.is_none() || *name != "exchange");
        Self {
            show: form.get("show").map(str::to_owned),
            find: form.get("find").map(str::to_lowercase),
            fixed,
            passed_on: names.map(str::to_owned).collect(),
            groups: BTreeMap::new(),
        }
    }

    pub fn see(&mut self, columns: &[String], cells: &[Cell]) {
        let cell = |name: &str| {
            columns
                .iter()
                .rposition(|column| column == name)
                .map(|column| &cells[column])
        };
        // The file may have a column of the same name as another job's result, but the results come after `read_as`.
        let start = columns
            .iter()
            .rposition(|column| column == "read_as")
            .unwrap_or(0);
        let result = |name: &str| {
            cell(name)
                .filter(|_| columns[start..].iter().any(|own| own == name))
                .map_or("", text)
        };
        let name = match ["finding", "outcome", "from_outcome", "to_outcome"].map(result) {
            ["", "", from, to] if from != to => format!("{from} to {to}"),
            ["", "", "convert", _] => "convert at another price".to_owned(),
            ["", "", name, _] | ["", name, ..] | [name, ..] => name.to_owned(),
        };
        let is_wanted = self.show.as_ref().is_none_or(|wanted| *wanted == name)
            && self.find.as_ref().is_none_or(|wanted| {
                cells
                    .iter()
                    .any(|cell| text(cell).to_lowercase().contains(wanted))
            });
        let key = (RANKS.iter().position(|rank| *rank == name), name);
        let has_room = self
            .groups
            .get(&key)
            .is_none_or(|group| group.first.len() < ROWS_SHOWN);
        let row = match cell("read_as") {
            Some(Cell::List(read)) if is_wanted && has_room => {
                Some(self.row(&key.1, read, &result))
            }
            _ => None,
        };
        let group = self.groups.entry(key).or_default();
        group.all += 1;
        group.matching += u64::from(is_wanted);
        group.first.extend(row);
    }

    fn row<'c>(&self, kind: &str, read: &[String], result: &dyn Fn(&str) -> &'c str) -> Markup {
        let pairs: Vec<(&str, &str)> = read
            .iter()
            .filter_map(|pair| pair.split_once('='))
            .collect();
        let given = |name: &str| {
            pairs
                .iter()
                .find(|(own, _)| *own == name)
                .map_or("", |(_, value)| *value)
        };
        let passed = pairs
            .iter()
            .copied()
            .filter(|(name, _)| self.passed_on.iter().any(|own| own == name));
        let query: Vec<(&str, &str)> = passed
            .chain(
                self.fixed
                    .iter()
                    .map(|(name, value)| (*name, value.as_str())),
            )
            .collect();
        let line = html! { "Line " (given("line")) };
        html! {
            tr {
                th scope="row" {
                    @if ["error", "skipped"].contains(&kind) { (line) }
                    @else { a href={ (page::address("/", &query)) "#answer" } target="_blank" { (line) } }
                }
                td.result data-label="Result" {
                    strong { (kind) }
                    @if !result("finding").is_empty() {
                        small { "Rule: " (result("outcome")) }
                        @if !result("response").is_empty() { small { "Exchange: " (result("response")) } }
                    }
                }
                td.order data-label="Order" {
                    (given("side")) " " (given("quantity")) " " (given("symbol")) " " (given("type"))
                    small { (given("exchange")) " " (given("date")) }
                    @if !given("order_id").is_empty() { small { "Id " (given("order_id")) } }
                }
                @for (label, name) in [("Price", "price"), ("Bid", "nbb"), ("Offer", "nbo")] { td.number data-label=(label) { (given(name)) } }
                td.reason data-label="Reason" {

                    @match (result("explanation"), result("reason")) {
                        ("", only) | (only, "") => (only),
                        (explanation, reason) => { (explanation) small { (reason) } },
                    }
                }
            }
        }
    }

    pub fn table(&self, form: &Form, route: &str) -> Markup {
        let option = |((_, name), group): (&(_, String), &Group)| {
            (name.clone(), format!("{name} ({})", grouped(group.all)))
        };
        let options: Vec<_> = [(String::new(), "every result".to_owned())]
            .into_iter()
            .chain(self.groups.iter().map(option))
            .collect();
        let matching: u64 = self.groups.values().map(|group| group.matching).sum();
        let shown: Vec<&Markup> = self
            .groups
            .values()
            .flat_map(|group| &group.first)
            .take(ROWS_SHOWN)
            .collect();
        html! {
            h2 { "The rows" }
            div.filter {
                (form.select(Label("show", "Show", ""), &options, ""))
                (form.input(Label("find", "Holding the text", ""), "an id, a symbol or a paragraph", ""))
                button.quiet id="filter" formaction=(route) { "Filter" }
            }
            p role="status" {
                @if matching > shown.len() as u64 { "The first " (shown.len()) " of " }
                (counted(matching, "row"))
                @if self.show.is_some() || self.find.is_some() { " that the filter picks" }
                ", the most pressing first. A download has the rows unfiltered."
                @if let Some((_, version)) = self.fixed.get(1) { " Each line leads to its check under " (version) "." }
            }
            @if !shown.is_empty() {
                table.rows {
                    thead { tr {
                        @for name in ["Check", "Result", "Order"] { th scope="col" { (name) } }
                        @for name in ["Price", "Bid", "Offer"] { th.number scope="col" { (name) } }
                        th scope="col" { "Reason" }
                    } }
                    tbody { @for row in shown { (row) } }
                }
            }
        }
    }
}
