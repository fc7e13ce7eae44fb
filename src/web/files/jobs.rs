//! A replay, a reconciliation or a what-if on uploaded files: on the page, as rows to download, or as a memo.

use std::io::{Read, Seek};

use axum::body::Body;
use axum::http::header;
use axum::response::Response;
use maud::{Markup, html};
use tokio_util::io::ReaderStream;

use super::fields::{self, DRAFT, FROM, MULTIPLIER, QUOTE_WINDOW, RULESET, TO};
use super::reading::{self, Places};
use super::rows::Rows;
use crate::api::{Batch, Report, RowFormat, Rulebook, Rules, Version};
use crate::error::{Error, Result};
use crate::limits::RULESET_BYTES;
use crate::markup::duration;
use crate::web::form::{Form, WHOLE};
use crate::web::upload::Uploads;
use crate::web::{Site, advice, page, what_if};

/// What is done with the orders.
enum Job {
    Replay(Rules),
    Reconcile(Rules),
    /// The rulebook has any draft.
    Impact(Rulebook, [Version; 2]),
}

impl Job {
    fn route(&self) -> &'static str {
        match self {
            Self::Replay(_) => "/replay",
            Self::Reconcile(_) => "/reconcile",
            Self::Impact(..) => "/impact",
        }
    }

    /// The result columns that the page shows.
    fn columns(&self) -> &'static [&'static str] {
        match self {
            Self::Replay(_) => &["read_as", "outcome", "reason"],
            Self::Reconcile(_) => &[
                "read_as",
                "outcome",
                "reason",
                "response",
                "finding",
                "explanation",
            ],
            Self::Impact(..) => &["read_as", "from_outcome", "to_outcome", "reason"],
        }
    }

    /// The version that a row's check must use, if its own day does not pick it.
    fn fixed(&self) -> Option<&Version> {
        match self {
            Self::Replay(Rules::Version(version))
            | Self::Reconcile(Rules::Version(version))
            | Self::Impact(_, [version, _]) => Some(version),
            _ => None,
        }
    }

    fn run(&self, batch: Batch<'_>) -> Result<Report> {
        Ok(match self {
            Self::Replay(rules) => batch.replay(rules)?.report().clone(),
            Self::Reconcile(rules) => batch.reconcile(rules)?.report().clone(),
            Self::Impact(_, versions) => {
                let [from, to] = versions.clone().map(Rules::Version);
                batch.impact(&from, &to)?.report().clone()
            }
        })
    }
}

pub fn replay(site: &Site, mut form: Form, uploads: Uploads) -> Response {
    let job = rules(site, &mut form).map(Job::Replay);
    respond(site, form, uploads, job)
}

pub fn reconcile(site: &Site, mut form: Form, uploads: Uploads) -> Response {
    let job = rules(site, &mut form).map(Job::Reconcile);
    respond(site, form, uploads, job)
}

pub fn impact(site: &Site, mut form: Form, mut uploads: Uploads) -> Response {
    let compared = compared(site, &mut form, &mut uploads);
    let job = compared.map(|(rulebook, versions)| Job::Impact(rulebook, versions));
    respond(site, form, uploads, job)
}

fn rules(site: &Site, form: &mut Form) -> Option<Rules> {
    let basis = form.basis(site);
    match form.get(RULESET.0) {
        Some(_) => form.version(RULESET.0, site, basis).map(Rules::Version),
        None => Some(Rules::OfEachRow(basis)),
    }
}

fn compared(
    site: &Site,
    form: &mut Form,
    uploads: &mut Uploads,
) -> Option<(Rulebook, [Version; 2])> {
    let basis = form.basis(site);
    let from = form.version(FROM.0, site, basis)?;
    let figures = what_if::draft(form, &from);
    let draft = match (uploads.remove(DRAFT.0), figures, form.get(TO.0)) {
        _ if !form.is_sound() => return None,
        (None, None, Some(_)) => {
            let to = form.version(TO.0, site, basis)?;
            return Some((site.rulebook.clone(), [from, to]));
        }
        (None, Some(text), None) => {
            return form.accept(WHOLE, what_if::of_figures(site, &text, basis));
        }
        (Some((_, bytes)), None, None) => {
            std::io::read_to_string(bytes.take(RULESET_BYTES as u64 + 1)).map_err(Error::from)
        }
        _ => {
            let problem =
                "do just one of these: choose a version here, change a figure, or give a draft";
            form.refuse(TO.0, problem);
            return None;
        }
    };
    let drafted = draft.and_then(|text| what_if::drafted(site, &text, basis));
    form.accept(DRAFT.0, drafted)
}

fn respond(site: &Site, mut form: Form, uploads: Uploads, job: Option<Job>) -> Response {
    let response = job.and_then(|job| answer(site, &mut form, uploads, &job));
    response.unwrap_or_else(|| fields::framed(site, &form, None))
}

fn answer(site: &Site, form: &mut Form, mut uploads: Uploads, job: &Job) -> Option<Response> {
    let rulebook = match job {
        Job::Impact(rulebook, _) => rulebook,
        _ => &site.rulebook,
    };
    let places = Places::of(&uploads);
    let files = reading::files(form, &mut uploads);
    let mut batch = reading::batch(rulebook, form, files)?;
    if let Some(window) = form.optional(QUOTE_WINDOW.0, duration)? {
        batch = batch.quote_window(window);
    }
    if let Some(number) = form.optional(MULTIPLIER.0, multiplier)? {
        batch = batch.multiplier(number);
    }
    match form.get("download") {
        Some("word" | "memo") => {
            page::document("memo", &places.accept(form, job.run(batch))?, form)
        }
        Some(format) => places.accept(form, results_file(batch, job, format == "xlsx")),
        None => {
            let basis = form.basis(site);
            let mut rows = Rows::new(site, form, job.fixed().map(Version::name), basis);
            let mut see = |columns: &[String], cells: &[_]| rows.see(columns, cells);
            let batch = batch.spelling(&|setting| advice::spell(setting, &fields::ALL));
            let batch = batch.result_columns(job.columns().iter().copied());
            let report = places.accept(form, job.run(batch.each_row(&mut see)))?;
            let answer = shown(form, job, report, &rows);
            Some(fields::framed(site, form, Some(answer)))
        }
    }
}

fn multiplier(text: &str) -> Result<u32> {
    let number = text.parse().ok().filter(|number| *number > 0);
    number.ok_or_else(|| Error::new("give a whole number above zero"))
}

/// The headline and any warnings come before the rows, and the rest of the report after them.
fn shown(form: &Form, job: &Job, report: Report, rows: &Rows) -> Markup {
    let report = report.without_memo();
    let sections = page::sections_for(form, &report);
    let (lead, summary) = sections.split_at(1 + report.warning_sections());
    let mut downloads = vec![
        ("xlsx", "Download results for Excel"),
        ("csv", "Download as CSV"),
    ];
    let has_memo = !matches!(job, Job::Replay(_));
    if has_memo {
        downloads.extend([
            ("word", "Download the memo for Word"),
            ("memo", "Download the memo as HTML"),
        ]);
    }
    html! {
        article {
            (page::sections(lead))
            p.actions {
                @for (value, text) in downloads {
                    button.quiet id=(format!("download-{value}")) formaction=(job.route()) name="download" value=(value) { (text) }
                }
            }
            @if has_memo { (form.heading_fields()) }
            (rows.table(form, job.route()))
            h2 { "The summary" }
            (page::sections(summary))
        }
    }
}

/// The results go to a nameless file first, so that a failure is a message and never half a download.
fn results_file(batch: Batch<'_>, job: &Job, is_workbook: bool) -> Result<Response> {
    const WORKBOOK: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
    let mut file = tempfile::tempfile()?;
    let (format, name, kind) = match is_workbook {
        true => (RowFormat::Xlsx, "results.xlsx", WORKBOOK),
        false => (RowFormat::Csv, "results.csv", "text/csv; charset=utf-8"),
    };
    job.run(batch.write(format, &mut file))?;
    let headers = [
        (header::CONTENT_TYPE, kind.to_owned()),
        (header::CONTENT_LENGTH, file.metadata()?.len().to_string()),
    ];
    file.rewind()?;
    let body = Body::from_stream(ReaderStream::new(tokio::fs::File::from_std(file)));
    Ok(page::download(name, (headers, body)))
}
