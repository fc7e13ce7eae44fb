//! A document as HTML. The templates escape every string.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::columns;
use crate::filing::Mark;
use crate::markup::spans;
use crate::render::document::address_of;
use crate::render::{Block, Document, Line};

pub const STYLE: &str = include_str!("document.css");

impl Document {
    /// One file that asks for nothing else.
    pub fn html(&self) -> String {
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                    title { (self.title) }
                    style { (PreEscaped(STYLE)) }
                }
                body { main { article { @for section in self.sections() { (section) } } } }
            }
        };
        page.into_string() + "\n"
    }

    /// The header, and then each block.
    pub fn sections(&self) -> Vec<Markup> {
        let header = html! {
                header {
                    h1 { (inline(&self.title)) }
                    @for line in &self.subtitle { p.subtitle { (inline(line)) } }
                }
        };
        let blocks = self.blocks.iter().map(block);
        [header].into_iter().chain(blocks).collect()
    }
}

fn block(block: &Block) -> Markup {
    html! {
        @match block {
            Block::Heading(text) => h2 { (inline(text)) },
            Block::Paragraph(text) => p { (inline(text)) },
            Block::Item(head, lines) => section.item {
                h3 { (inline(head)) }
                @for detail in lines { (line(detail)) }
            },
            Block::Bullets(items) => ul { @for item in items { li { (inline(item)) } } },
            Block::Sources(lines) => div.sources { @for source in lines { (line(source)) } },
            Block::Table(rows) => (table(rows)),
            Block::Fields(fields) => dl { @for (label, value) in fields { dt { (label) } dd { (value) } } },
            Block::Chart(chart) => (super::svg::figure(chart)),
            Block::Appendix(text) => h2.appendix { (inline(text)) },
            Block::Anchor(name) => span.anchor id=(address_of(name)) {},
            Block::Only(..) => {},
            Block::Contents(names) => ul.contents { @for name in names { li { a href={ "#" (address_of(name)) } { (name) } } } },
        }
    }
}

fn line(line: &Line) -> Markup {
    html! {
        @match line {
            Line::Text(text) => p { (inline(text)) },
            Line::Code(text) => pre { (text) },
            Line::Quote(text) => blockquote { @for (mark, run) in text.runs() {
                @match mark {
                    Mark::Kept => (run),
                    Mark::Added => ins { (run) },
                    Mark::Deleted => del { (run) },
                }
            } },
            Line::Link { text, url } => p { a.source href=(url) rel="noreferrer" { (text) } },
        }
    }
}

fn table(rows: &[Vec<String>]) -> Markup {
    let numeric = Vec::from_iter(columns(rows).iter().map(|column| column.is_numeric));
    html! {
        div.scroll tabindex="0" {
            table {
            thead { tr { @for (cell, numeric) in rows[0].iter().zip(&numeric) { th.number[*numeric] scope="col" { (cell) } } } }
            tbody { @for row in &rows[1..] {
                tr { @for (cell, numeric) in row.iter().zip(&numeric) { td.number[*numeric].long[cell.len() > 40] { (cell) } } }
            } }
        } }
    }
}

fn inline(text: &str) -> Markup {
    html! { @for (piece, is_code) in spans(text) { @if is_code { code { (piece) } } @else { (piece) } } }
}
