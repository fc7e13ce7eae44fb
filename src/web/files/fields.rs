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

/// Each field's name is its flag's.
macro_rules! file_fields {
    ($holds:ident, $prefix:literal, $of:literal, $file:expr) => {
        FileFields {
            holds: Purpose::$holds,
            file: $file,
            columns: Label(
                concat!($prefix, "columns"),
                concat!("Columns", $of),
                "As in `timestamp=When; side=Way`. `side=` means that no column has it.",
            ),
            timezone: Label(
                concat!($prefix, "timezone"),
                concat!("Time zone", $of),
                "For times that name none, such as `UTC`.",
            ),
            date_format: Label(
                concat!($prefix, "date_format"),
                concat!("Date format", $of),
                "`dmy`, `mdy`, or a pattern such as `%d/%m/%Y`.",
            ),
            decimal: Label(
                concat!($prefix, "decimal"),
                concat!("Decimal mark", $of),
                "",
            ),
            sheet: Label(
                concat!($prefix, "sheet"),
                concat!("Sheet", $of),
                "In a workbook.",
            ),
            layout: Label(
                concat!($prefix, "layout"),
                concat!("Layout", $of),
                "One that you downloaded and corrected.",
            ),
            layout_text: Label(
                concat!($prefix, "layout_text"),
                concat!("Layout", $of, ", as text"),
                "A layout, the name of a built-in one, or `guess`.",
            ),
        }
    };
}

pub const FILES: [FileFields; 4] = [
    file_fields!(
        Orders,
        "",
        "",
        Label("orders", "Orders", "CSV, Excel, JSON or a FIX log.")
    ),
    file_fields!(
        Quotes,
        "quote_",
        " of the quotes",
        Label(
            "quotes",
            "Quotes",
            "Optional. For orders that have no bid and offer."
        )
    ),
    file_fields!(
        Responses,
        "response_",
        " of the responses",
        Label(
            "responses",
            "Responses",
            "Optional. What the exchange did, by order id."
        )
    ),
    file_fields!(
        Reference,
        "reference_",
        " of the reference facts",
        Label(
            "reference",
            "Reference facts",
            "Optional. Size limits and classes, with dates."
        )
    ),
];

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
    let of_files = FILES.iter().flat_map(|own| {
        [
            own.file,
            own.columns,
            own.timezone,
            own.date_format,
            own.decimal,
            own.sheet,
            own.layout,
        ]
    });
    of_files
        .chain([
            EXCHANGE,
            DATE,
            SET,
            RULESET,
            MAX_QUOTE_AGE,
            QUOTE_WINDOW,
            MULTIPLIER,
        ])
        .collect()
});

pub fn page(site: &Site, form: Form) -> Response {
    framed(site, &form, None)
}

pub fn framed(site: &Site, form: &Form, answer: Option<Markup>) -> Response {
    let fields = html! {
        // Enter in a field presses the form's first button.
        button formaction="/inspect" hidden {}
        div.fields {
            @for source in &FILES { (form.file(source.file, source.holds == Purpose::Orders)) }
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
        @for source in &FILES { (reading(form, source)) }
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
    let rulesets = site
        .exchanges
        .iter()
        .rev()
        .flat_map(|exchange| &exchange.rulesets);
    for version in
        rulesets.filter_map(|ruleset| site.rulebook.version(&ruleset.name, site.basis).ok())
    {
        for now in version.thresholds() {
            thresholds.insert(
                now.name.clone(),
                format!("{} in {}.", now.value, version.name()),
            );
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
