//! An uploaded filing: its paragraphs and its redline.

use axum::response::Response;
use maud::{Markup, html};

use super::form::{Form, Label, WHOLE};
use super::upload::{self, Uploads};
use super::{Site, page};
use crate::error::Error;

const FILING: Label<'_> = Label(
    "filing",
    "Filing",
    "An Exhibit 5 or a whole Form 19b-4, as text, Markdown, Word or PDF.",
);
const AMENDS: Label<'_> = Label(
    "amends",
    "It amends",
    "To see which modelled clauses it touches, and to start its ruleset.",
);
const EARLIER: Label<'_> = Label(
    "filings",
    "Earlier filing",
    "Optional. Its words show what is new where underlining is lost.",
);

pub fn page(site: &Site, form: Form) -> Response {
    framed(site, &form, None)
}

fn framed(site: &Site, form: &Form, answer: Option<Markup>) -> Response {
    let fields = html! {
        div.fields {
            (form.file(FILING, true))
            (form.version_field(AMENDS, site, Some("as its own ruleset says, if any"), ""))
            (form.file(EARLIER, false))
        }
        (form.problem(WHOLE))
        button { "See the redline" }
    };
    page::framed(
        "/filing",
        form.status(),
        html! { h1 { "Read a filing" } (upload::form("/filing", fields, answer)) },
    )
}

pub fn read(site: &Site, mut form: Form, uploads: Uploads) -> Response {
    form.fields = &[AMENDS, EARLIER];
    answer(site, &mut form, uploads).unwrap_or_else(|| framed(site, &form, None))
}

fn answer(site: &Site, form: &mut Form, mut uploads: Uploads) -> Option<Response> {
    let file = form.is_sound().then(|| {
        uploads
            .remove(FILING.0)
            .ok_or_else(|| Error::new("choose a file"))
    })?;
    let (name, bytes) = form.accept(FILING.0, file)?;
    let rulebook = match uploads.remove(EARLIER.0) {
        Some((name, bytes)) => form.accept(
            EARLIER.0,
            site.rulebook
                .to_builder()
                .filing_from_reader(&name, bytes)
                .build(),
        )?,
        None => site.rulebook.clone(),
    };
    let amends = form
        .get(AMENDS.0)
        .map(|name| rulebook.version(name, site.basis))
        .transpose();
    let amends = form.accept(AMENDS.0, amends)?;
    let filing = form.accept(
        FILING.0,
        rulebook.filing_from_reader(&name, bytes, amends.as_ref()),
    )?;
    match (form.get("download"), &filing.draft) {
        (Some("draft"), Some(draft)) => {
            return Some(page::download(
                "draft.yaml",
                page::typed("application/yaml", draft.clone()),
            ));
        }
        (Some("draft"), None) => {
            form.refuse(AMENDS.0, &Error::new("choose the version that it amends"))
        }
        (Some(_), _) => return page::document("redline", filing.report(), form),
        (None, _) => {}
    }
    let answer = html! {
        p.actions {
            button.quiet id="download-word" name="download" value="word" { "Download the redline for Word" }
            @if filing.draft.is_some() { button.quiet id="download-draft" name="download" value="draft" { "Download the start of its ruleset" } }
        }
        article { (page::sections(&page::sections_for(form, filing.report()))) }
    };
    Some(framed(site, form, Some(answer)))
}
