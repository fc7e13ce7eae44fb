//! The local web pages: one file for each. They hold no rule logic, and never open a file that a request names.

mod advice;
mod check;
mod diff;
mod files;
mod filing;
mod form;
mod guard;
mod page;
mod timeline;
mod upload;
mod version;
mod welcome;
mod what_if;

use std::net::TcpListener;
use std::sync::{Arc, OnceLock};

use axum::extract::multipart::MultipartRejection;
use axum::extract::{DefaultBodyLimit, Multipart, RawQuery, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, get};
use axum::{Router, middleware};

use crate::api::{Basis, Exchange, Fact, Report, Rulebook, Ruleset};
use crate::error::Result;
use crate::limits::UPLOAD_BYTES;
use form::Form;
use upload::Uploads;

struct Site {
    rulebook: Rulebook,
    exchanges: Vec<Exchange>,
    facts: Vec<Fact>,
    /// For a request that names none.
    basis: Basis,
    /// For the front page: each one's address and text.
    examples: OnceLock<Vec<(String, String)>>,
}

impl Site {
    fn rulesets(&self) -> impl Iterator<Item = &Ruleset> {
        self.exchanges.iter().flat_map(|own| &own.rulesets)
    }
}

pub fn serve(listener: TcpListener, rulebook: Rulebook, basis: Basis) -> Result<()> {
    let site = Site {
        exchanges: rulebook.exchanges(None)?.into_value(),
        facts: rulebook.facts()?.into_value(),
        rulebook,
        basis,
        examples: OnceLock::new(),
    };
    let script = include_str!("upload.js").to_owned();
    let style = format!("{}{}", Report::STYLE, include_str!("site.css"));
    let router = Router::new()
        .route("/", query(check::page))
        .route("/timeline", query(timeline::page))
        .route("/version", query(version::page))
        .route("/diff", query(diff::page))
        .route("/what-if", query(what_if::page))
        .route("/replay", uploads(files::page, files::replay))
        .route("/inspect", uploads(files::page, files::inspect))
        .route("/reconcile", uploads(files::page, files::reconcile))
        .route("/impact", uploads(files::page, files::impact))
        .route("/filing", uploads(filing::page, filing::read))
        .route("/api/check", query(check::json))
        .route("/api/compare", query(check::comparison))
        .route("/api/diff", query(diff::json))
        .route("/site.css", get(page::typed("text/css", style)))
        .route("/upload.js", get(page::typed("text/javascript", script)))
        .fallback(async || page::not_found())
        .layer(DefaultBodyLimit::max(UPLOAD_BYTES))
        .layer(middleware::from_fn(guard::own_pages_only))
        .with_state(Arc::new(site));
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    Ok(runtime.block_on(async {
        axum::serve(tokio::net::TcpListener::from_std(listener)?, router).await
    })?)
}

/// A route whose answer follows from its query string.
fn query(answer: fn(&Site, Form) -> Response) -> MethodRouter<Arc<Site>> {
    get(
        move |State(site): State<Arc<Site>>, RawQuery(query): RawQuery| {
            on_own_thread(move || answer(&site, Form::from_query(&query.unwrap_or_default())))
        },
    )
}

/// A route that shows a form, and answers that form and its files. Nothing outlives the request.
fn uploads(
    page: fn(&Site, Form) -> Response,
    answer: fn(&Site, Form, Uploads) -> Response,
) -> MethodRouter<Arc<Site>> {
    query(page).post(
        async move |State(site): State<Arc<Site>>, parts: Result<Multipart, MultipartRejection>| {
            let (form, files) = upload::receive(parts).await;
            on_own_thread(move || answer(&site, form, files)).await
        },
    )
}

/// Long work must not hold up other pages.
async fn on_own_thread(work: impl FnOnce() -> Response + Send + 'static) -> Response {
    let done = tokio::task::spawn_blocking(work).await;
    done.unwrap_or_else(|_| StatusCode::INTERNAL_SERVER_ERROR.into_response())
}
