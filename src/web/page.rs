//! The frame around every page, and the other kinds of response.

use axum::http::{HeaderName, StatusCode, header};
use axum::response::{IntoResponse, Response};
use maud::{DOCTYPE, Markup, PreEscaped, html};
use serde_json::json;

use super::advice;
use super::form::{Form, WHOLE};
use crate::api::{Basis, Report};
use crate::words::DISCLAIMER;

const PAGES: [(&str, &str); 6] = [
    ("/", "Check an order"),
    ("/replay", "Check a file"),
    ("/timeline", "Timeline"),
    ("/diff", "Compare"),
    ("/what-if", "What if"),
    ("/filing", "Read a filing"),
];

/// `section` is the address in the menu that the page belongs under.
pub fn framed(section: &str, status: StatusCode, content: Markup) -> Response {
    let page = PAGES.iter().find(|(address, _)| *address == section);
    let title = page.map_or("Not found", |(_, name)| name);
    let head = html! {
        meta charset="utf-8";
        meta name="viewport" content="width=device-width, initial-scale=1";
        title { (title) " - rulebook" }
        link rel="icon" href="data:,";
        link rel="stylesheet" href="/site.css";
    };
    let body = html! {
        nav { div {
            strong { "rulebook" }
            @for (address, name) in PAGES {
                a href=(address) aria-current=[(address == section).then_some("page")] { (name) }
            }
        } }
        main.wide[section == "/replay"] { (content) footer { (DISCLAIMER) } }
    };
    let page = html! { (DOCTYPE) html lang="en" { head { (head) } body { (body) } } };
    (status, typed("text/html", page.into_string())).into_response()
}

/// Sections of reports, which are HTML already.
pub fn sections(sections: &[String]) -> Markup {
    PreEscaped(sections.concat())
}

pub fn article(report: &Report) -> Markup {
    html! { article { (sections(&report.full().html_sections())) } }
}

/// The short memo, with what only the full one has folded away below it.
pub fn memo(report: &Report) -> Markup {
    let short = report.html_sections();
    let mut rest = report.full().html_sections();
    rest.retain(|section| !short.contains(section));
    html! { article { (sections(&short)) details { summary { "Each change, every limit, and our model of the clauses" } (sections(&rest)) } } }
}

pub fn not_found() -> Response {
    let content = html! { h1 { "There is no such page" } };
    framed("", StatusCode::NOT_FOUND, content)
}

pub fn typed(kind: &str, body: String) -> ([(HeaderName, String); 1], String) {
    let kind = format!("{kind}; charset=utf-8");
    ([(header::CONTENT_TYPE, kind)], body)
}

pub fn download(name: &str, body: impl IntoResponse) -> Response {
    let attachment = format!("attachment; filename=\"{name}\"");
    ([(header::CONTENT_DISPOSITION, attachment)], body).into_response()
}

pub fn yaml(name: &str, text: &str) -> Response {
    let body = typed("application/yaml", text.to_owned());
    download(&format!("{name}.yaml"), body)
}

/// A report as a Word file if `download` is `word`, and otherwise as HTML.
pub fn document(name: &str, report: &Report, form: &mut Form) -> Option<Response> {
    const WORD: &str = "application/vnd.openxmlformats-officedocument.wordprocessingml.document";
    let report = report.clone().with_heading(form.heading());
    if form.get("download") != Some("word") {
        let body = typed("text/html", report.html());
        return Some(download(&format!("{name}.html"), body));
    }
    let bytes = form.accept(WHOLE, report.word())?;
    let body = ([(header::CONTENT_TYPE, WORD)], bytes);
    Some(download(&format!("{name}.docx"), body))
}

/// A report whose sentences name the form's fields, and no flags.
pub fn sections_for(form: &Form, report: &Report) -> Vec<String> {
    report
        .full()
        .sections_spelled(&|setting| advice::spell(setting, form.fields))
}

pub fn version_address(name: &str, basis: Basis, anchor: &str) -> String {
    let page = address("/version", &[("name", name), ("basis", basis.name())]);
    if anchor.is_empty() {
        page
    } else {
        format!("{page}#{}", Report::anchor(anchor))
    }
}

/// The command line's JSON, or else `error` and the field that it is about.
pub fn json(form: &Form, report: Option<Report>) -> Response {
    let body = match form.problems.first() {
        Some((field, error)) => format!("{:#}\n", json!({ "error": error, "field": field })),
        None => report.map(|report| report.json()).unwrap_or_default(),
    };
    (form.status(), typed("application/json", body)).into_response()
}

pub fn address(path: &str, pairs: &[(&str, &str)]) -> String {
    let mut query = form_urlencoded::Serializer::new(String::new());
    format!("{path}?{}", query.extend_pairs(pairs).finish())
}
