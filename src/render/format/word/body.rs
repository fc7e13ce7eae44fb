//! A document's blocks as Word paragraphs and tables. All of their looks come from named styles.

use maud::{Markup, html};

use crate::filing::{Mark, Marked};
use crate::markup::spans;
use crate::render::chart::Chart;
use crate::render::format::{Column, columns};
use crate::render::{Block, Document, Line};

/// Of a US letter page between its margins, in twentieths of a point.
const TEXT_WIDTH: usize = 9360;
/// An average letter's width, in the same unit.
const LETTER: usize = 105;
/// In 914,400ths of an inch.
const CHART_SIZE: [u32; 2] = [5_943_600, 1_691_640];

/// Gathers what the text points to.
#[derive(Default)]
pub struct Body<'a> {
    pub links: Vec<&'a str>,
    pub charts: Vec<&'a Chart>,
}

impl<'a> Body<'a> {
    pub fn of(&mut self, document: &'a Document) -> Markup {
        html! {
            w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"
                xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"
                xmlns:wp="http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing"
                xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"
                xmlns:c="http://schemas.openxmlformats.org/drawingml/2006/chart" {
                w:body {
                    (prose("Title", &document.title))
                    @for line in &document.subtitle { (prose("Subtitle", line)) }
                    @for (index, block) in document.blocks.iter().enumerate() {
                        @match (block, document.blocks.get(index + 1)) {
                            (Block::Paragraph(text), Some(Block::Table(_))) => (prose("TableLead", text)),
                            _ => (self.block(block)),
                        }
                    }
                    w:sectPr {
                        w:footerReference w:type="default" r:id="footer" {}
                        w:pgSz w:w="12240" w:h="15840" {}
                        w:pgMar w:top="936" w:right="1440" w:bottom="1008" w:left="1440" w:header="720" w:footer="500" w:gutter="0" {}
                    }
                }
            }
        }
    }

    fn block(&mut self, block: &'a Block) -> Markup {
        html! {
            @match block {
                Block::Heading(text) => (prose("Heading1", text)),
                Block::Appendix(text) => (prose("AppendixHeading", text)),
                Block::Paragraph(text) => (prose("Normal", text)),
                Block::Item(head, lines) => { (prose("Heading2", head)) @for line in lines { (self.line("Normal", line)) } },
                Block::Sources(lines) => @for line in lines { (self.line("Source", line)) },
                Block::Bullets(items) => @for item in items { (prose("ListBullet", item)) },
                Block::Table(rows) => (grid(rows)),
                Block::Fields(fields) => (labelled(fields)),
                Block::Chart(chart) => (self.chart(chart)),
                Block::Anchor(_) | Block::Contents(_) | Block::Only(..) => {},
            }
        }
    }

    fn line(&mut self, style: &str, line: &'a Line) -> Markup {
        match line {
            Line::Text(text) => prose(style, text),
            Line::Code(text) => paragraph("Code", run(None, text)),
            Line::Quote(text) => paragraph("Quote", redline(text)),
            Line::Link { text, url } => {
                let id = format!("link{}", self.links.len());
                self.links.push(url);
                // The address is spelled out, for paper.
                let link = html! { w:hyperlink r:id=(id) { (run(Some("Hyperlink"), url)) } };
                paragraph(style, html! { (run(None, &format!("{text}: "))) (link) })
            }
        }
    }

    fn chart(&mut self, chart: &'a Chart) -> Markup {
        let index = self.charts.len();
        self.charts.push(chart);
        let drawing = html! {
            w:r { w:drawing { wp:inline {
                wp:extent cx=(CHART_SIZE[0]) cy=(CHART_SIZE[1]) {}
                wp:docPr id=(index + 1) name=(chart.title) descr=(chart.caption) {}
                a:graphic { a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/chart" {
                    c:chart r:id={ "chart" (index) } {}
                } }
            } } }
        };
        html! { (prose("FigureTitle", &chart.title)) (paragraph("Figure", drawing)) (prose("Caption", &chart.caption)) }
    }
}

/// Edits are type, since "Accept All" would wipe out tracked changes.
fn redline(text: &Marked) -> Markup {
    let style = |mark| match mark {
        Mark::Kept => None,
        Mark::Added => Some("Added"),
        Mark::Deleted => Some("Deleted"),
    };
    html! { @for (mark, words) in text.runs() { (run(style(mark), &words)) } }
}

fn run(style: Option<&str>, text: &str) -> Markup {
    html! { w:r { @if let Some(style) = style { w:rPr { w:rStyle w:val=(style) {} } } w:t xml:space="preserve" { (text) } } }
}

fn paragraph(style: &str, runs: Markup) -> Markup {
    html! { w:p { w:pPr { w:pStyle w:val=(style) {} } (runs) } }
}

fn prose(style: &str, text: &str) -> Markup {
    let runs =
        html! { @for (piece, is_code) in spans(text) { (run(is_code.then_some("Name"), piece)) } };
    paragraph(style, runs)
}

/// The first row is the header, and repeats on each page.
fn grid(rows: &[Vec<String>]) -> Markup {
    let columns = columns(rows);
    let style = |column: &Column<'_>| match column.is_numeric {
        true => "TableNumber",
        false => "TableText",
    };
    let styles: Vec<&str> = columns.iter().map(style).collect();
    let widths: Vec<usize> = columns.iter().map(natural_width).collect();
    // The widest columns give way first.
    let fits = |cap: &usize| widths.iter().map(|width| width.min(cap)).sum::<usize>() <= TEXT_WIDTH;
    let cap = (1..=TEXT_WIDTH).rev().step_by(20).find(fits).unwrap_or(1);
    let widths: Vec<usize> = widths.iter().map(|width| cap.min(*width)).collect();
    table(
        "Results",
        &widths,
        html! {
            @for (index, row) in rows.iter().enumerate() {
                w:tr {
                    w:trPr { w:cantSplit {} @if index == 0 { w:tblHeader {} } }
                    @for (column, (style, width)) in styles.iter().zip(&widths).enumerate() {
                        (cell(*width, html! { w:p {
                            w:pPr { w:pStyle w:val=(style) {} @if index + 1 < rows.len().min(3) { w:keepNext {} } }
                            (run((index == 0).then_some("Strong"), row.get(column).map_or("", String::as_str)))
                        } }))
                    }
                }
            }
        },
    )
}

/// A header may wrap between its words.
fn natural_width(column: &Column<'_>) -> usize {
    const MARGINS: usize = 300;
    let words = column.header.split(' ').map(|word| word.chars().count());
    let header = words.fold(column.header.chars().count().min(20), usize::max);
    (column.longest.max(header) * LETTER + MARGINS).min(TEXT_WIDTH)
}

fn labelled(fields: &[(String, String)]) -> Markup {
    let labels = fields.iter().map(|(label, _)| label.chars().count());
    let left = (labels.max().unwrap_or(0) * LETTER + 400).min(TEXT_WIDTH * 2 / 5);
    table(
        "TableNormal",
        &[left, TEXT_WIDTH - left],
        html! {
            @for (label, value) in fields {
                w:tr {
                    (cell(left, paragraph("TableText", run(Some("Strong"), label))))
                    (cell(TEXT_WIDTH - left, paragraph("TableText", run(None, value))))
                }
            }
        },
    )
}

fn cell(width: usize, content: Markup) -> Markup {
    html! { w:tc { w:tcPr { w:tcW w:w=(width) w:type="dxa" {} } (content) } }
}

/// Word joins two tables that have no paragraph between them.
fn table(style: &str, widths: &[usize], rows: Markup) -> Markup {
    html! {
        w:tbl {
            w:tblPr { w:tblStyle w:val=(style) {} w:tblW w:w=(widths.iter().sum::<usize>()) w:type="dxa" {} w:tblLayout w:type="fixed" {} }
            w:tblGrid { @for width in widths { w:gridCol w:w=(width) {} } }
            (rows)
        }
        (paragraph("AfterTable", html! {}))
    }
}
