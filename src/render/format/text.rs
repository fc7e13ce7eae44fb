//! A document as terminal text. The width is fixed, so that output is the same everywhere.

use textwrap::{Options, WordSplitter};

use super::{Column, columns};
use crate::render::{Block, Document, Line};

const WIDTH: usize = 100;

impl Document {
    pub fn text(&self) -> String {
        let mut out = String::new();
        // The title keeps to one line however long, so that the first line is never half of what it says.
        out.extend([printable(&self.title).as_str(), "\n"]);
        self.subtitle
            .iter()
            .for_each(|line| wrap(&mut out, line, "", "  "));
        let mut follows_heading = false;
        for block in &self.blocks {
            if let Block::Chart(_) | Block::Anchor(_) | Block::Contents(_) = block {
                continue;
            }
            let is_heading = matches!(block, Block::Heading(_));
            if !std::mem::replace(&mut follows_heading, is_heading) {
                out.push('\n');
            }
            match block {
                Block::Heading(text) | Block::Appendix(text) => {
                    wrap(&mut out, &format!("{text}:"), "", "")
                }
                Block::Paragraph(text) => {
                    text.lines().for_each(|line| wrap(&mut out, line, "", ""))
                }
                Block::Item(head, lines) => {
                    wrap(&mut out, head, "", "  ");
                    for line in lines {
                        match line {
                            Line::Code(text) => code(&mut out, text),
                            Line::Quote(_) => wrap(&mut out, &line.plain(), "  > ", "  > "),
                            other => wrap(&mut out, &other.plain(), "  ", "  "),
                        }
                    }
                }
                Block::Bullets(items) => items
                    .iter()
                    .for_each(|item| wrap(&mut out, item, "- ", "  ")),
                Block::Sources(lines) => lines
                    .iter()
                    .for_each(|line| wrap(&mut out, &line.plain(), "- ", "  ")),
                Block::Table(rows) => table(&mut out, rows),
                Block::Fields(fields) => fields.iter().for_each(|(label, value)| {
                    wrap(&mut out, &format!("{label}: {value}"), "", "  ")
                }),
                Block::Chart(_) | Block::Anchor(_) | Block::Contents(_) | Block::Only(..) => {}
            }
        }
        if let Some(more) = self.more {
            let gap = if matches!(self.blocks.last(), Some(Block::Paragraph(_))) {
                ""
            } else {
                "\n"
            };
            out += &format!("{gap}--full gives {more}.\n");
        }
        out
    }
}

/// A control character in a user's file must not reach the terminal.
fn printable(text: &str) -> String {
    text.trim_end().replace(char::is_control, " ")
}

fn wrap(out: &mut String, text: &str, first: &str, rest: &str) {
    let options = Options::new(WIDTH)
        .initial_indent(first)
        .subsequent_indent(rest)
        .break_words(false)
        .word_splitter(WordSplitter::NoHyphenation);
    textwrap::wrap(&printable(text), options)
        .iter()
        .for_each(|line| out.extend([line, "\n"]));
}

/// Breaks between a list's conditions where it can, and not inside one.
fn code(out: &mut String, text: &str) {
    const INDENT: &str = "    ";
    // An indented line goes on deeper still, so that nested text keeps its shape.
    let further = if text.starts_with(' ') {
        INDENT.repeat(3)
    } else {
        INDENT.to_owned()
    };
    let mut line = String::new();
    let mut indent = INDENT;
    for piece in text.split_inclusive(", ") {
        if !line.is_empty() && indent.len() + line.len() + piece.trim_end().len() > WIDTH {
            wrap(out, &std::mem::take(&mut line), indent, &further);
            indent = &further;
        }
        line.push_str(piece);
    }
    wrap(out, &line, indent, &further);
}

fn table(out: &mut String, rows: &[Vec<String>]) {
    let columns = columns(rows);
    let padded = |(cell, column): (&String, &Column<'_>)| {
        let width = column.longest.max(column.header.chars().count()).min(WIDTH);
        match column.is_numeric {
            true => format!("{:>width$}", printable(cell)),
            false => format!("{:width$}", printable(cell)),
        }
    };
    for row in rows {
        let cells = Vec::from_iter(row.iter().zip(&columns).map(padded));
        out.extend([cells.join("  ").trim_end(), "\n"]);
    }
}
