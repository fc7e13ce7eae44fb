//! One version: its lint findings and its consolidated rules.

use axum::response::Response;
use maud::{Markup, html};

use super::form::{Form, WHOLE};
use super::{Site, page};
use crate::api::Version;

pub fn page(site: &Site, mut form: Form) -> Response {
    let basis = form.basis(site);
    let version = form.version("name", site, basis);
    let shown = version
        .and_then(|version| Some((form.accept(WHOLE, version.show())?.html_sections(), version)));
    let content = html! {
        (form.problem("name")) (form.problem("basis")) (form.problem(WHOLE))
        @if let Some((sections, version)) = shown {
            p.actions {
                @if let Ok(before) = version.before() { a href=(page::address("/diff", &[("from", before.name()), ("to", version.name())])) { "What it changed" } }
                a href=(page::address("/what-if", &[("version", version.name())])) { "Try other thresholds" }
                a href="#lint" { "Faults found in the text" }
            }
            article { (page::sections(&sections)) (findings(site, version)) }
        }
    };
    page::framed("/timeline", form.status(), content)
}

fn findings(site: &Site, version: Version) -> Markup {
    html! {
        h2 id="lint" { "Faults found in the text" }
        @match site.rulebook.findings(&[version]) {
            Ok(found) if found.is_empty() => ul { li { "None." } },
            Ok(found) => (page::sections(&found.report().html_sections()[1..])),
            Err(error) => ul { li { (error.message()) } },
        }
    }
}
