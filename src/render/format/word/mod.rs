//! A document as a Word file. The templates escape every string, and nothing in the file tells when it was made.

mod body;
mod chart;

use std::io::{Cursor, Write};

use maud::{Markup, html};
use zip::write::SimpleFileOptions;

use crate::error::{Error, Result};
use crate::render::Document;
use body::Body;

const SCHEMAS: &str = "http://schemas.openxmlformats.org";
const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const TYPES: &str = "application/vnd.openxmlformats-officedocument";

/// The parts that every file has, besides the document.
const FIXED_PARTS: [(&str, &str); 4] = [
    ("styles", include_str!("styles.xml")),
    ("numbering", include_str!("numbering.xml")),
    ("footer", include_str!("footer.xml")),
    ("settings", include_str!("settings.xml")),
];

/// A part's pointer to another part, or to a web page.
struct Relation {
    id: String,
    kind: &'static str,
    target: String,
}

impl Relation {
    fn new(id: impl Into<String>, kind: &'static str, target: impl Into<String>) -> Self {
        Self {
            id: id.into(),
            kind,
            target: target.into(),
        }
    }
}

impl Document {
    pub fn word(&self) -> Result<Vec<u8>> {
        let mut body = Body::default();
        let document = body.of(self);
        let mut own: Vec<Relation> = FIXED_PARTS
            .map(|(name, _)| Relation::new(name, name, format!("{name}.xml")))
            .into();
        own.extend(
            body.links
                .iter()
                .enumerate()
                .map(|(index, url)| Relation::new(format!("link{index}"), "hyperlink", *url)),
        );

        let mut parts = vec![
            (
                "[Content_Types].xml".to_owned(),
                xml(content_types(body.charts.len())),
            ),
            (
                "_rels/.rels".to_owned(),
                relations(&[Relation::new(
                    "document",
                    "officeDocument",
                    "word/document.xml",
                )]),
            ),
            ("word/document.xml".to_owned(), xml(document)),
        ];
        parts.extend(FIXED_PARTS.map(|(name, text)| (format!("word/{name}.xml"), text.into())));
        for (index, figures) in body.charts.iter().enumerate() {
            let name = format!("chart{index}");
            let data = format!("embeddings/chart{index}.xlsx");
            own.push(Relation::new(&name, "chart", format!("charts/{name}.xml")));
            parts.extend([
                (format!("word/charts/{name}.xml"), xml(chart::part(figures))),
                (
                    format!("word/charts/_rels/{name}.xml.rels"),
                    relations(&[Relation::new("data", "package", format!("../{data}"))]),
                ),
                (
                    format!("word/{data}"),
                    chart::workbook(figures).map_err(unwritable)?,
                ),
            ]);
        }
        parts.push(("word/_rels/document.xml.rels".to_owned(), relations(&own)));

        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let options = SimpleFileOptions::default().last_modified_time(zip::DateTime::default());
        for (name, bytes) in parts {
            archive.start_file(name, options).map_err(unwritable)?;
            archive.write_all(&bytes)?;
        }
        Ok(archive.finish().map_err(unwritable)?.into_inner())
    }
}

fn unwritable(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("cannot write the Word file: {cause}"))
}

/// XML has no way to hold most control characters.
fn xml(markup: Markup) -> Vec<u8> {
    let is_barred = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    let text = markup.into_string().replace(is_barred, " ");
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n{text}").into_bytes()
}

fn relations(all: &[Relation]) -> Vec<u8> {
    xml(html! {
        Relationships xmlns={ (SCHEMAS) "/package/2006/relationships" } {
            @for Relation { id, kind, target } in all {
                Relationship Id=(id) Type={ (RELATIONS) "/" (kind) } Target=(target) TargetMode=[(*kind == "hyperlink").then_some("External")] {}
            }
        }
    })
}

fn content_types(charts: usize) -> Markup {
    html! {
        Types xmlns={ (SCHEMAS) "/package/2006/content-types" } {
            Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml" {}
            Default Extension="xml" ContentType="application/xml" {}
            Default Extension="xlsx" ContentType={ (TYPES) ".spreadsheetml.sheet" } {}
            Override PartName="/word/document.xml" ContentType={ (TYPES) ".wordprocessingml.document.main+xml" } {}
            @for (name, _) in FIXED_PARTS {
                Override PartName={ "/word/" (name) ".xml" } ContentType={ (TYPES) ".wordprocessingml." (name) "+xml" } {}
            }
            @for index in 0..charts {
                Override PartName={ "/word/charts/chart" (index) ".xml" } ContentType={ (TYPES) ".drawingml.chart+xml" } {}
            }
        }
    }
}
