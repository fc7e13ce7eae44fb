//! The form for files of orders. It has a field for every option that a message can name.

use std::sync::LazyLock;

use axum::response::Response;
use maud::{Markup, html};

use crate::api::Purpose;
use crate::web::form::{Form, Label, WHOLE};
use crate::web::{Site, page, upload, what_if};
use crate::words::capitalized;

/// One of the files, and how to read it.
pub struct FileFields {
    pub holds: Purpose,
    pub file: Label<'static>,
    pub columns: Label<'static>,
    pub timezone: Label<'static>,
    pub date_format: Label<'static>,
    pub decimal: Label<'static>,
    pub sheet: Label<'static>,
    pub layout: Label<'static>,
    pub layout_text: Label<'static>,
}

impl FileFields {
    /// Each field's name is its flag's.
    fn new(holds: Purpose) -> Self {
        let (prefix, title) = match holds {
            Purpose::Orders => ("", "Orders"),
            Purpose::Quotes => ("quote_", "Quotes"),
            Purpose::Responses => ("response_", "Responses"),
            Purpose::Reference => ("reference_", "Reference facts"),
        };
        let help = match holds {
            Purpose::Orders => "CSV, Excel, JSON or a FIX log.",
            Purpose::Quotes => "Optional. For orders that have no bid and offer.",
            Purpose::Responses => "Optional. What the exchange did, by order id.",
            Purpose::Reference => "Optional. Size limits and classes, with dates.",
        };
        let of = match holds {
            Purpose::Orders => String::new(),
            _ => format!(" of the {}", title.to_lowercase()),
        };
        // Each is made once, for `FILES`.
        let label = |name: &str, title: String, help| {
            Label(format!("{prefix}{name}").leak(), title.leak(), help)
        };
        Self {
            holds,
            file: Label(holds.name(), title, help),
            columns: label(
                "columns",
                format!("Columns{of}"),
                "As in `timestamp=When; side=Way`. `side=` means that no column has it.",
            ),
            timezone: label(
                "timezone",
                format!("Time zone{of}"),
                "For times that name none, such as `UTC`.",
            ),
            date_format: label(
                "date_format",
                format!("Date format{of}"),
                "`dmy`, `mdy`, or a pattern such as `%d/%m/%Y`.",
            ),
            decimal: label("decimal", format!("Decimal mark{of}"), ""),
            sheet: label("sheet", format!("Sheet{of}"), "In a workbook."),
            layout: label(
                "layout",
                format!("Layout{of}"),
                "One that you downloaded and corrected.",
            ),
            layout_text: label(
                "layout_text",
                format!("Layout{of}, as text"),
                "A layout, the name of a built-in one, or `guess`.",
            ),
        }
    }
}

pub static FILES: LazyLock<[FileFields; 4]> = LazyLock::new(|| {
    use Purpose::{Orders, Quotes, Reference, Responses};
    [Orders, Quotes, Responses, Reference].map(FileFields::new)
});

pub const EXCHANGE: Label<'_> = Label("exchange", "Exchange", "For rows that name none.");
pub const DATE: Label<'_> = Label("date", "Date", "For rows that have none.");
pub const SET: Label<'_> = Label(
    "set",
    "Facts",
    "For rows that lack them, as in `side=buy; iso=false`.",
);
pub const RULESET: Label<'_> = Label(
    "ruleset",
    "One version",
    "For every row, whatever its exchange and date.",
);
pub const MAX_QUOTE_AGE: Label<'_> = Label(
    "max_quote_age",
    "Oldest quote to use",
    "As in `500ms`, `5s` or `2m`.",
);
pub const QUOTE_WINDOW: Label<'_> = Label(
    "quote_window",
    "Quote window",
    "A quote this near to an order can explain its response.",
);
pub const FROM: Label<'_> = Label("from", "Start from", "");
pub const TO: Label<'_> = Label(
    "to",
    "Compare with",
    "Another version, or else change a figure, or give a draft.",
);
pub const DRAFT: Label<'_> = Label(
    "draft",
    "Draft ruleset",
    "It is compared with the rules that it amends.",
);
pub const MULTIPLIER: Label<'_> = Label("multiplier", "Contract multiplier", "To give dollars.");

pub static ALL: LazyLock<Vec<Label<'_>>> = LazyLock::new(|| {
    let mut all = Vec::new();
    for own in &*FILES {
        all.extend([own.file, own.columns, own.timezone, own.date_format]);
        all.extend([own.decimal, own.sheet, own.layout]);
    }
    all.extend([EXCHANGE, DATE, SET, RULESET]);
    all.extend([MAX_QUOTE_AGE, QUOTE_WINDOW, MULTIPLIER]);
    all
});

pub fn page(site: &Site, form: Form) -> Response {
    framed(site, &form, None)
}

pub fn framed(site: &Site, form: &Form, answer: Option<Markup>) -> Response {
    let fields = html! {
        // Enter in a field presses the form's first button.
        button formaction="/inspect" hidden {}
        div.fields {
            @for source in &*FILES { (form.file(source.file, source.holds == Purpose::Orders)) }
            (form.basis_field(site))
        }
        details {
            summary { "What the files lack" }
            div.fields {
                (form.exchange_field(EXCHANGE, site, Some("as in the file")))
                (form.input(DATE, "YYYY-MM-DD", ""))
                (form.input(SET, "", ""))
                (form.version_field(RULESET, site, Some("that of each row's day"), ""))
                (form.input(MAX_QUOTE_AGE, "any of that day", ""))
                (form.input(QUOTE_WINDOW, "1s", ""))
            }
        }
        @for source in &*FILES { (reading(form, source)) }
        (what_if(site, form))
        (form.problem(WHOLE))
        p.actions {
            button formaction="/inspect" { "See how they are read" }
            button.quiet formaction="/replay" { "Replay the orders" }
            button.quiet formaction="/reconcile" { "Reconcile with the responses" }
        }
    };
    let content =
        html! { h1 { "Check a file of orders" } (upload::form("/replay", fields, answer)) };
    page::framed("/replay", form.status(), content)
}

fn reading(form: &Form, source: &FileFields) -> Markup {
    let marks = [
        ("", "as the file shows"),
        ("point", "point"),
        ("comma", "comma"),
    ];
    let text = source.layout_text.0;
    html! {
        details {
            summary { "How to read the " (source.file.1.to_lowercase()) }
            div.fields {
                @for label in [source.columns, source.timezone, source.date_format, source.sheet] { (form.input(label, "", "")) }
                (form.select(source.decimal, &marks, ""))
                (form.file(source.layout, false))
            }
            (form.field(source.layout_text, html! { textarea id=(text) name=(text) rows="6" spellcheck="false" { (form.text(text).unwrap_or_default()) } }))
        }
    }
}

/// An empty threshold keeps its value, so one form suits every version.
fn what_if(site: &Site, form: &Form) -> Markup {
    let mut thresholds = indexmap::IndexMap::new();
    for ruleset in site.exchanges.iter().rev().flat_map(|own| &own.rulesets) {
        if let Ok(version) = site.rulebook.version(&ruleset.name, site.basis) {
            for now in version.thresholds() {
                thresholds.insert(now.name, format!("{} in {}.", now.value, version.name()));
            }
        }
    }
    html! {
        details open[form.get(FROM.0).is_some()] {
            summary { "What if the rules were different?" }
            div.fields {
                (form.version_field(FROM, site, None, what_if::latest(site).unwrap_or_default()))
                (form.version_field(TO, site, Some("the figures below"), ""))
                (form.file(DRAFT, false))
                (form.input(MULTIPLIER, "100", ""))
                @for (name, help) in &thresholds {
                    (form.input(Label(&format!("set.{name}"), &capitalized(&name.replace('_', " ")), help), "unchanged", ""))
                }
            }
            p.actions { button.quiet formaction="/impact" { "Try it on these orders" } }
        }
    }
}
