//! An uploaded filing: its paragraphs and its redline.

use axum::response::Response;
use maud::{Markup, html};

use super::form::{Form, Label, WHOLE};
use super::upload::{self, Uploads};
use super::{Site, page};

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
    let content = html! { h1 { "Read a filing" } (upload::form("/filing", fields, answer)) };
    page::framed("/filing", form.status(), content)
}

pub fn read(site: &Site, mut form: Form, uploads: Uploads) -> Response {
    form.fields = &[AMENDS, EARLIER];
    answer(site, &mut form, uploads).unwrap_or_else(|| framed(site, &form, None))
}

fn answer(site: &Site, form: &mut Form, mut uploads: Uploads) -> Option<Response> {
    if form.is_sound() && !uploads.contains_key(FILING.0) {
        form.refuse(FILING.0, "choose a file");
    }
    let (name, bytes) = uploads.remove(FILING.0).filter(|_| form.is_sound())?;
    let mut rulebook = site.rulebook.clone();
    if let Some((name, bytes)) = uploads.remove(EARLIER.0) {
        let builder = rulebook.to_builder().filing_from_reader(&name, bytes);
        rulebook = form.accept(EARLIER.0, builder.build())?;
    }
    let amends = form.optional(AMENDS.0, |name| rulebook.version(name, site.basis))?;
    let filing = rulebook.filing_from_reader(&name, bytes, amends.as_ref());
    let filing = form.accept(FILING.0, filing)?;
    let report = filing.report().full();
    match (form.get("download"), &filing.draft) {
        (Some("draft"), Some(draft)) => return Some(page::yaml("draft", draft)),
        (Some("draft"), None) => form.refuse(AMENDS.0, "choose the version that it amends"),
        (Some(_), _) => return page::document("redline", &report, form),
        (None, _) => {}
    }
    let answer = html! {
        p.actions {
            button.quiet id="download-word" name="download" value="word" { "Download the redline for Word" }
            @if filing.draft.is_some() { button.quiet id="download-draft" name="download" value="draft" { "Download the start of its ruleset" } }
        }
        article { (page::sections(&page::sections_for(form, &report.without_memo()))) }
    };
    Some(framed(site, form, Some(answer)))
}
