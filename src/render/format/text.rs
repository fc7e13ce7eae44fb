//! A document as terminal text. The width is fixed, so that output is the same everywhere.

use textwrap::{Options, WordSplitter};

use super::columns;
use crate::markup::is_control;
use crate::render::{Block, Document, Line};

const WIDTH: usize = 100;
/// A table's column is not wrapped to less.
const NARROWEST: usize = 16;

impl Document {
    pub fn text(&self) -> String {
        let mut out = String::new();
        // The title keeps to one line however long, so that the first line is never half of what it says.
        out.extend([printable(&self.title).as_str(), "\n"]);
        for line in &self.subtitle {
            wrap(&mut out, line, "", "  ");
        }
        let mut follows_heading = false;
        for block in &self.blocks {
            if let Block::Chart(_) | Block::Anchor(_) | Block::Contents(_) = block {
                continue;
            }
            let is_heading = matches!(block, Block::Heading(_));
            if !std::mem::replace(&mut follows_heading, is_heading) {
                out.push('\n');
            }
            write_block(&mut out, block, self.keeps_quotes_whole);
        }
        if let Some(more) = self.more {
            if !matches!(self.blocks.last(), Some(Block::Paragraph(_))) {
                out.push('\n');
            }
            out += &format!("--full gives {more}.\n");
        }
        out
    }
}

fn write_block(out: &mut String, block: &Block, keeps_quotes_whole: bool) {
    let mut bullet = |text: &str| wrap(out, text, "- ", "  ");
    match block {
        Block::Heading(text) | Block::Appendix(text) => wrap(out, &format!("{text}:"), "", ""),
        Block::Paragraph(text) => text.lines().for_each(|line| wrap(out, line, "", "")),
        Block::Item(head, lines) => {
            wrap(out, head, "", "  ");
            for line in lines {
                match line {
                    Line::Code(text) => code(out, text),
                    Line::Quote(_) if keeps_quotes_whole => {
                        out.extend(["  > ", &printable(&line.plain()), "\n"])
                    }
                    Line::Quote(_) => wrap(out, &line.plain(), "  > ", "  > "),
                    other => wrap(out, &other.plain(), "  ", "  "),
                }
            }
        }
        Block::Bullets(items) => items.iter().for_each(|item| bullet(item)),
        Block::Sources(lines) => lines.iter().for_each(|line| bullet(&line.plain())),
        Block::Table(rows) => table(out, rows),
        Block::Fields(fields) => {
            for (label, value) in fields {
                wrap(out, &format!("{label}: {value}"), "", "  ");
            }
        }
        Block::Chart(_) | Block::Anchor(_) | Block::Contents(_) | Block::Only(..) => {}
    }
}

/// A control character in a user's file must not reach the terminal.
fn printable(text: &str) -> String {
    text.trim_end().replace(is_control, " ")
}

fn options<'a>(width: usize) -> Options<'a> {
    let whole_words = Options::new(width).break_words(false);
    whole_words.word_splitter(WordSplitter::NoHyphenation)
}

fn wrap(out: &mut String, text: &str, first: &str, rest: &str) {
    let options = options(WIDTH).initial_indent(first).subsequent_indent(rest);
    textwrap::wrap(&printable(text), options)
        .iter()
        .for_each(|line| out.extend([line, "\n"]));
}

/// Breaks between a list's conditions where it can, and not inside one.
fn code(out: &mut String, text: &str) {
    const INDENT: &str = "    ";
    // An indented line goes on deeper still, so that nested text keeps its shape.
    let further = INDENT.repeat(if text.starts_with(' ') { 3 } else { 1 });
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

/// A cell's lines. The later ones are indented, and a formula such as "bid - 50%" or a short quoted name stays on one.
fn folded(cell: &str, width: usize) -> Vec<String> {
    const TIE: &str = "\u{a0}";
    let tie = |text: String, sign: &str| text.replace(sign, &sign.replace(' ', TIE));
    let text = [" + ", " - ", " × "].into_iter().fold(printable(cell), tie);
    let is_name = |piece: &str| piece.ends_with('”') && piece.chars().count() < NARROWEST;
    let pieces = text.split_inclusive(['“', '”']);
    let tied =
        String::from_iter(pieces.map(|own| own.replace(' ', if is_name(own) { TIE } else { " " })));
    let lines = textwrap::wrap(&tied, options(width).subsequent_indent(" "));
    lines.iter().map(|line| line.replace(TIE, " ")).collect()
}

/// The widest columns are wrapped until the table fits. One that still does not is printed in two halves.
fn table(out: &mut String, rows: &[Vec<String>]) {
    const GAP: &str = "  ";

    let columns = columns(rows);
    let needed = |index: usize, width: usize| {
        let cells = rows.iter().filter_map(|row| row.get(index));
        let lines = cells.flat_map(|cell| folded(cell, width));
        lines
            .map(|line| line.chars().count())
            .max()
            .unwrap_or(0)
            .min(WIDTH)
    };
    let fitted = |most| Vec::from_iter((0..columns.len()).map(|index| needed(index, most)));
    let fits = |widths: &Vec<usize>| {
        widths.iter().map(|own| own + GAP.len()).sum::<usize>() <= WIDTH + GAP.len()
    };
    let found = (NARROWEST..=WIDTH).rev().step_by(2).map(fitted).find(fits);
    if found.is_none() && columns.len() > 3 {
        let middle = columns.len().div_ceil(2);
        for (half, end) in [(1..middle, "\n"), (middle..columns.len(), "")] {
            let part = |row: &Vec<String>| {
                [0].into_iter()
                    .chain(half.clone())
                    .filter_map(|index| row.get(index).cloned())
                    .collect()
            };
            table(out, &Vec::from_iter(rows.iter().map(part)));
            out.push_str(end);
        }
        return;
    }
    let widths = found.unwrap_or_else(|| fitted(NARROWEST));
    for row in rows {
        let cells = Vec::from_iter(
            row.iter()
                .zip(&widths)
                .map(|(cell, width)| folded(cell, *width)),
        );
        for line in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
            let padded = |(index, cell): (usize, &Vec<String>)| {
                let (text, width) = (cell.get(line).map_or("", String::as_str), widths[index]);
                match columns[index].is_numeric {
                    true => format!("{text:>width$}"),
                    false => format!("{text:width$}"),
                }
            };
            let padded = Vec::from_iter(cells.iter().enumerate().map(padded));
            out.extend([padded.join(GAP).trim_end(), "\n"]);
        }
    }
}
