//! Receives a form with files, and is the frame around such a form.

use std::collections::HashMap;
use std::io::{Seek, Write};

use axum::extract::Multipart;
use axum::extract::multipart::{MultipartError, MultipartRejection};
use axum::http::StatusCode;
use maud::{Markup, html};
use tempfile::SpooledTempFile;

use super::form::{Form, WHOLE};
use crate::error::{Error, Result};
use crate::limits::{LAYOUT_BYTES, UPLOAD_BYTES, UPLOAD_FIELDS};
use crate::words::{byte_size, grouped};

const KEPT_IN_MEMORY: usize = 1 << 20;
/// A program may send these without a file's name.
const ALWAYS_FILES: [&str; 3] = ["orders", "quotes", "reference"];

/// By field: each file's name and its bytes.
pub type Uploads = HashMap<String, (String, SpooledTempFile)>;

/// A fault is filed in the form.
pub async fn receive(parts: Result<Multipart, MultipartRejection>) -> (Form, Uploads) {
    let mut form = Form::default();
    let files = match parts {
        Ok(parts) => read(parts, &mut form).await,
        Err(rejection) => Err(Error::new(rejection.body_text())),
    };
    let files = form.accept(WHOLE, files).unwrap_or_default();
    (form, files)
}

async fn read(mut parts: Multipart, form: &mut Form) -> Result<Uploads> {
    let past = |what: &str, limit: String| Error::new(format!("{what} than the limit of {limit}"));
    let explain = |error: MultipartError| match error.status() {
        StatusCode::PAYLOAD_TOO_LARGE => past("the upload is larger", byte_size(UPLOAD_BYTES)),
        _ => Error::new(error.body_text()),
    };
    let mut files = HashMap::new();
    for _ in 0..=UPLOAD_FIELDS {
        let Some(mut part) = parts.next_field().await.map_err(explain)? else {
            return Ok(files);
        };
        let field = part.name().unwrap_or_default().to_owned();
        let name = part.file_name().map(str::to_owned);
        let is_file = name.is_some() || ALWAYS_FILES.contains(&field.as_str());
        let mut kept = SpooledTempFile::new(KEPT_IN_MEMORY);
        let mut text = Vec::new();
        while let Some(chunk) = part.chunk().await.map_err(explain)? {
            if is_file {
                kept.write_all(&chunk)
            } else {
                text.write_all(&chunk)
            }?;
            if text.len() > LAYOUT_BYTES {
                return Err(past("a field is longer", byte_size(LAYOUT_BYTES)));
            }
        }
        if !is_file {
            form.set(&field, &String::from_utf8_lossy(&text));
        } else if name.as_deref() != Some("") {
            // A browser sends a nameless file for a field that is left empty.
            kept.rewind()?;
            files.insert(field.clone(), (name.unwrap_or(field), kept));
        }
    }
    Err(past("the form has more fields", grouped(UPLOAD_FIELDS)))
}

/// The answer is inside the form, so that its own buttons send the same files again.
pub fn form(action: &str, fields: Markup, answer: Option<Markup>) -> Markup {
    html! {
        p { "The files stay on this computer and are not kept. The limit is " (byte_size(UPLOAD_BYTES)) " in all." }
        noscript { p { "Without JavaScript, choose the files again before each step." } }
        form.whole id="upload" method="post" action=(action) enctype="multipart/form-data" data-limit=(UPLOAD_BYTES) {
            div.panel { (fields) }
            section id="answer" tabindex="-1" aria-label="Answer" data-swap { @if let Some(answer) = answer { (answer) } }
        }
        script src="/upload.js" {}
    }
}
