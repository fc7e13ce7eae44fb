//! Two versions compared, each named by its filing or by an exchange and a date.

use axum::response::Response;
use maud::{Markup, html};

use super::form::{Form, HEADING, Label, WHOLE};
use super::{Site, page};
use crate::api::{Basis, Moment, Report, Version};
use crate::error::Error;

/// Each side's version, exchange and date.
const SIDES: [[Label<'_>; 3]; 2] = [
    [
        Label("from", "From", ""),
        Label("from_exchange", "One exchange", ""),
        Label("from_date", "On the date", ""),
    ],
    [
        Label("to", "To", ""),
        Label("to_exchange", "The same or another exchange", ""),
        Label("to_date", "On the date", "The same day, if left empty."),
    ],
];

pub fn page(site: &Site, mut form: Form) -> Response {
    let compared = if form.is_blank() {
        None
    } else {
        compared(site, &mut form)
    };
    if let Some((memo, _)) = compared.as_ref().filter(|_| form.get("download").is_some())
        && let Some(file) = page::document("memo", memo, &mut form)
    {
        return file;
    }

    // The earliest amendment is offered first.
    let first = site
        .exchanges
        .iter()
        .flat_map(|exchange| &exchange.rulesets)
        .find(|ruleset| ruleset.amends.is_some());
    let to = form
        .get("to")
        .or(first.map(|ruleset| ruleset.name.as_str()))
        .unwrap_or_default();
    let before = site
        .rulebook
        .version(to, site.basis)
        .and_then(|to| to.before());
    let from = before.as_ref().map_or("", |before| before.name());
    let content = html! {
        h1 { "Compare the rules" }
        form action="/diff#answer" {
            div.fields.pairs {
                @for [_, exchange, date] in SIDES { (form.exchange_field(exchange, site, None)) (form.input(date, "YYYY-MM-DD", "")) }
            }
            details open[form.get("to").is_some()] {
                summary { "Or choose two filings, and leave the dates empty" }
                div.fields.pairs { (form.version_field(SIDES[0][0], site, None, from)) (form.version_field(SIDES[1][0], site, None, to)) }
            }
            div.fields { (form.basis_field(site)) }
            (form.problem(WHOLE))
            button { "Compare" }
        }
        @if let Some((memo, versions)) = compared {
            (answer("/diff", &form, &memo, html! {
                @for version in versions { a href=(page::version_address(version.name(), version.basis(), "")) { "Version " (version.name()) } }
            }))
        }
    };
    page::framed("/diff", form.status(), content)
}

pub fn json(site: &Site, mut form: Form) -> Response {
    let report = compared(site, &mut form).map(|(report, _)| report);
    page::json(&form, report)
}

/// Dates go before names. Without `from`, it is against the rules that `to` amends.
fn compared(site: &Site, form: &mut Form) -> Option<(Report, [Version; 2])> {
    let basis = form.basis(site);
    let labels = SIDES
        .into_iter()
        .flatten()
        .chain(HEADING)
        .map(|label| label.0);
    form.allow_only(&labels.chain(["basis", "download"]).collect::<Vec<_>>());
    let [from, to] = if SIDES.iter().any(|[.., date]| form.get(date.0).is_some()) {
        [0, 1].map(|side| dated(site, form, side, basis))
    } else {
        let to = form.version("to", site, basis);
        match form.get("from") {
            Some(_) => [form.version("from", site, basis), to],
            None => [form.accept("from", to.as_ref()?.before()), to],
        }
    };
    let (from, to) = from.zip(to).filter(|_| form.is_sound())?;
    Some((form.accept(WHOLE, from.diff(&to))?, [from, to]))
}

fn dated(site: &Site, form: &mut Form, side: usize, basis: Basis) -> Option<Version> {
    let [_, Label(exchange, ..), Label(date, ..)] = SIDES[side];
    let name = form
        .get(exchange)
        .ok_or_else(|| Error::new("choose an exchange"))
        .and_then(|name| site.rulebook.exchange(name));
    let name = form.accept(exchange, name)?;
    let text = form
        .get(date)
        .or(form.get(SIDES[0][2].0))
        .ok_or_else(|| Error::new("give a date"));
    let version = text
        .and_then(str::parse::<Moment>)
        .and_then(|moment| site.rulebook.as_of(name, moment.date(), basis));
    form.accept(date, version)
}

/// A memo, after some `links` and the form that downloads it.
pub fn answer(path: &str, form: &Form, memo: &Report, links: Markup) -> Markup {
    html! {
        section id="answer" {
            p.actions { (links) a href="/timeline" { "Timeline" } }
            form action=(path) {
                (form.hidden_except(&[&HEADING.map(|label| label.0)[..], &["download"]].concat()))
                (form.heading_fields())
                p.actions {
                    button.quiet name="download" value="word" { "Download the memo for Word" }
                    button.quiet name="download" value="memo" { "Download the memo as HTML" }
                }
            }
            (page::memo(memo))
        }
    }
}
