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

pub struct Rows<'a> {
    /// The kind of result that is wanted, and some text that a row must hold, in lower case.
    show: Option<String>,
    find: Option<String>,
    /// What a row's check takes besides the row, and the names that it takes from the row.
    basis: Basis,
    version: Option<&'a str>,
    passed_on: Vec<&'a str>,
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

impl<'a> Rows<'a> {
    pub fn new(site: &'a Site, form: &Form, version: Option<&'a str>, basis: Basis) -> Self {
        let mut passed_on = check::fields(site);
        passed_on.retain(|name| version.is_none() || *name != "exchange");
        Self {
            show: form.get("show").map(str::to_owned),
            find: form.get("find").map(str::to_lowercase),
            basis,
            version,
            passed_on,
            groups: BTreeMap::new(),
        }
    }

    pub fn see(&mut self, columns: &[String], cells: &[Cell]) {
        // The file may have a column of the same name as another job's result, but the results start at `read_as`.
        let start = columns.iter().rposition(|column| column == "read_as");
        let start = start.unwrap_or(0);
        let result = |name: &str| {
            let place = columns[start..].iter().rposition(|column| column == name);
            place.map_or("", |place| text(&cells[start + place]))
        };
        let name = match ["finding", "outcome", "from_outcome", "to_outcome"].map(result) {
            ["", "", from, to] if from != to => format!("{from} to {to}"),
            ["", "", "convert", _] => "convert at another price".to_owned(),
            ["", "", name, _] | ["", name, ..] | [name, ..] => name.to_owned(),
        };
        let holds = |wanted: &String| {
            cells
                .iter()
                .any(|cell| text(cell).to_lowercase().contains(wanted))
        };
        let is_wanted = self.show.as_ref().is_none_or(|wanted| *wanted == name)
            && self.find.as_ref().is_none_or(holds);
        let key = (RANKS.iter().position(|rank| *rank == name), name);
        let kept = self.groups.get(&key).map_or(0, |group| group.first.len());
        let row = match cells.get(start) {
            Some(Cell::List(read)) if is_wanted && kept < ROWS_SHOWN => {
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
        let pairs = read.iter().filter_map(|pair| pair.split_once('='));
        let given = |name: &str| {
            let found = pairs.clone().find(|(own, _)| *own == name);
            found.map_or("", |(_, value)| value)
        };
        let mut query: Vec<(&str, &str)> = pairs.clone().collect();
        query.retain(|(name, _)| self.passed_on.contains(name));
        query.push(("basis", self.basis.name()));
        query.extend(self.version.map(|name| ("ruleset", name)));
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
        let mut options = vec![(String::new(), "every result".to_owned())];
        let mut matching = 0;
        let mut shown = Vec::new();
        for ((_, name), group) in &self.groups {
            options.push((name.clone(), format!("{name} ({})", grouped(group.all))));
            matching += group.matching;
            shown.extend(&group.first);
        }
        shown.truncate(ROWS_SHOWN);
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
                @if let Some(version) = self.version { " Each line leads to its check under " (version) "." }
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
