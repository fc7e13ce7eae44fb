//! A version against a draft made by editing its thresholds.

use axum::response::Response;
use maud::html;

use super::form::{Form, HEADING, Label, WHOLE};
use super::{Site, diff, page};
use crate::api::{Basis, Rulebook, Threshold, Version};
use crate::error::{Error, Result};
use crate::words::{capitalized, listed};

const DRAFT: &str = "what-if";

/// The version that is offered first.
pub fn latest(site: &Site) -> Option<&str> {
    let mut rulesets = site.exchanges.first()?.rulesets.iter();
    rulesets
        .rfind(|ruleset| ruleset.effective.is_some())
        .map(|ruleset| ruleset.name.as_str())
}

/// The draft that the form's `set.` fields make of a version, unless they change nothing.
pub fn draft(form: &mut Form, version: &Version) -> Option<String> {
    let thresholds = version.thresholds();
    let mut changed = Vec::new();
    let typed = form.pairs().into_iter().filter_map(|(field, value)| {
        let name = field.strip_prefix("set.")?;
        let now = thresholds.iter().find(|now| now.name == name);
        let now =
            now.ok_or_else(|| Error::new(format!("{} has no such threshold", version.name())));
        Some((field.to_owned(), now.and_then(|now| now.changed_to(value))))
    });
    for (field, typed) in typed.collect::<Vec<_>>() {
        changed.extend(form.accept(&field, typed).flatten());
    }
    (form.is_sound() && !changed.is_empty()).then(|| version.draft_with(DRAFT, &changed))
}

/// The rulesets with a draft among them, and the rules before and after it.
pub fn drafted(site: &Site, draft: &str, basis: Basis) -> Result<(Rulebook, [Version; 2])> {
    const NAME: &str = "the draft";
    let rulebook = site.rulebook.to_builder().draft_text(NAME, draft).build()?;
    let drafted = rulebook.version_or_draft(NAME, basis)?;
    Ok((rulebook, [drafted.before()?, drafted]))
}

/// The user wrote no file, so a fault names no line.
pub fn of_figures(site: &Site, draft: &str, basis: Basis) -> Result<(Rulebook, [Version; 2])> {
    drafted(site, draft, basis)
        .map_err(|error| Error::new(error.message()).within("these figures cannot be used"))
}

pub fn page(site: &Site, mut form: Form) -> Response {
    let basis = form.basis(site);
    if let Some(latest) = latest(site).filter(|_| form.is_blank()) {
        form.set("version", latest);
    }
    let version = form.version("version", site, basis);
    let thresholds = version.iter().flat_map(Version::thresholds);
    let fields: Vec<(String, Threshold)> = thresholds
        .map(|now| (format!("set.{}", now.name), now))
        .collect();
    let mut known: Vec<&str> = fields.iter().map(|(field, _)| field.as_str()).collect();
    known.extend(["version", "basis", "download"]);
    known.extend(HEADING.map(|label| label.0));
    form.allow_only(&known);

    let draft = version
        .and_then(|version| draft(&mut form, &version))
        .and_then(|draft| {
            let memo = of_figures(site, &draft, basis)
                .and_then(|(_, [before, after])| before.diff(&after));
            form.accept(WHOLE, memo).map(|memo| (draft, memo))
        });
    if let Some(((draft, memo), download)) = draft.as_ref().zip(form.get("download")) {
        if download == "draft" {
            return page::yaml("what-if", draft);
        } else if let Some(file) = page::document("memo", memo, &mut form) {
            return file;
        }
    }

    let content = html! {
        h1 { "What if a threshold changed?" }
        form action="/what-if" {
            div.fields { (form.version_field(Label("version", "Start from", ""), site, None, "")) }
            button.quiet { "Show its thresholds" }
        }
        form action="/what-if#answer" {
            input type="hidden" name="version" value=[form.get("version")];
            div.fields {
                @for (field, now) in &fields {
                    (form.input(Label(field, &capitalized(&now.name.replace('_', " ")), &format!("Now {}, in {}.", now.value, listed(&now.cites, "and"))), "", &now.value))
                }
                (form.basis_field(site))
            }
            (form.problem(WHOLE))
            button { "See what changes" }
        }
        @if let Some((_, memo)) = &draft {
            (diff::answer("/what-if", &form, memo, html! {
                a href=(page::address("/what-if", &[form.pairs(), vec![("download", "draft")]].concat())) { "Download the draft as YAML" }
                a href=(page::address("/replay", &on_a_file(&form))) { "Try it on a file of orders" }
            }))
        } @else if form.is_sound() {
            p id="answer" { "Change a figure above to see which orders it would treat differently." }
        }
    };
    page::framed("/what-if", form.status(), content)
}

/// The same figures, as the form for files names them.
fn on_a_file(form: &Form) -> Vec<(&str, &str)> {
    let pairs = form.pairs().into_iter();
    pairs
        .map(|(name, value)| (if name == "version" { "from" } else { name }, value))
        .collect()
}
