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

/// A part's pointer to another part, or to a web page: its id, its kind and its target.
type Relation = (String, &'static str, String);

impl Document {
    pub fn word(&self) -> Result<Vec<u8>> {
        let mut body = Body::default();
        let document = body.of(self);
        let mut own = Vec::<Relation>::new();
        let mut parts = Vec::new();
        let mut add = |name: &str, bytes: Vec<u8>| parts.push((name.to_owned(), bytes));
        add("[Content_Types].xml", xml(content_types(body.charts.len())));
        let main = "word/document.xml";
        let to_main = relations(&[("document".into(), "officeDocument", main.into())]);
        add("_rels/.rels", to_main);
        add(main, xml(document));
        for (name, text) in FIXED_PARTS {
            own.push((name.into(), name, format!("{name}.xml")));
            add(&format!("word/{name}.xml"), text.into());
        }
        for (index, url) in body.links.iter().enumerate() {
            own.push((format!("link{index}"), "hyperlink", (*url).into()));
        }
        for (index, figures) in body.charts.iter().enumerate() {
            let name = format!("chart{index}");
            let data = format!("embeddings/{name}.xlsx");
            let to_data = relations(&[("data".into(), "package", format!("../{data}"))]);
            let workbook = chart::workbook(figures).map_err(unwritable)?;
            own.push((name.clone(), "chart", format!("charts/{name}.xml")));
            let drawing = xml(chart::part(figures));
            add(&format!("word/charts/{name}.xml"), drawing);
            add(&format!("word/charts/_rels/{name}.xml.rels"), to_data);
            add(&format!("word/{data}"), workbook);
        }
        add("word/_rels/document.xml.rels", relations(&own));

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
            @for (id, kind, target) in all {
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
