//! A document as Markdown.

use super::{Column, columns};
use crate::filing::Mark;
use crate::markup::is_control;
use crate::markup::spans;
use crate::render::{Block, Document, Line};

impl Document {
    pub fn markdown(&self) -> String {
        let mut parts = vec![format!("# {}", inline(&self.title))];
        parts.extend(self.subtitle.iter().map(|line| inline(line)));
        for block in &self.blocks {
            match block {
                Block::Heading(text) | Block::Appendix(text) => {
                    parts.push(format!("## {}", inline(text)))
                }
                Block::Paragraph(text) => parts.push(inline(text)),
                Block::Item(head, lines) => {
                    parts.push(format!("**{}**", inline(head)));
                    parts.push(list(lines.iter().map(line)));
                }
                Block::Bullets(items) => parts.push(list(items.iter().map(|item| inline(item)))),
                Block::Sources(lines) => parts.push(list(lines.iter().map(line))),
                Block::Table(rows) => parts.push(table(rows)),
                Block::Fields(fields) => parts.push(list(fields.iter().map(field))),
                Block::Chart(_) | Block::Anchor(_) | Block::Contents(_) | Block::Only(..) => {}
            }
        }
        parts.retain(|part| !part.is_empty());
        parts.join("\n\n") + "\n"
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    Vec::from_iter(items.map(|item| format!("- {item}"))).join("\n")
}

fn field((label, value): &(String, String)) -> String {
    format!("**{}:** {}", escaped(label), escaped(value))
}

fn line(line: &Line) -> String {
    match line {
        Line::Text(text) => inline(text),
        Line::Code(text) => code(text),
        Line::Quote(text) => {
            let run = |(mark, run): (Mark, String)| match mark {
                Mark::Kept => escaped(&run),
                Mark::Added => format!("<ins>{}</ins>", escaped(&run)),
                Mark::Deleted => format!("<del>{}</del>", escaped(&run)),
            };
            format!("> {}", text.runs().into_iter().map(run).collect::<String>())
        }
        Line::Link { text, url } => {
            let url = url.replace(['<', '>', '\n', '\r', '\\'], "");
            format!("[{}](<{url}>)", inline(text))
        }
    }
}

fn table(rows: &[Vec<String>]) -> String {
    let line = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
    let row = |cells: &Vec<String>| line(cells.iter().map(|cell| escaped(cell)).collect());
    let rule = |column: &Column<'_>| if column.is_numeric { "--:" } else { "---" }.to_owned();
    let mut lines = Vec::from_iter(rows.iter().map(row));
    lines.insert(1, line(columns(rows).iter().map(rule).collect()));
    lines.join("\n")
}

fn code(text: &str) -> String {
    let text = text.replace('`', "'").replace(is_control, " ");
    format!("`{text}`")
}

fn inline(text: &str) -> String {
    let span = |(piece, is_code): (&str, bool)| match is_code && !piece.is_empty() {
        true => code(piece),
        false => escaped(piece),
    };
    spans(text.trim()).into_iter().map(span).collect()
}

/// `$` is escaped too, since two of them make a formula on some sites.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    for letter in text.chars() {
        if "\\`*_[]<>|#~&$".contains(letter) {
            out.push('\\');
        }
        out.push(if is_control(letter) { ' ' } else { letter });
    }
    out
}
