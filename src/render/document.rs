//! A report's content, apart from its format. Every string in it is plain text, in which backticks mark names.

use serde::Serialize;

use super::chart::Chart;
use crate::error::{Error, Result};
use crate::filing::Marked;

/// A result for people and for programs.
#[derive(Debug, Clone)]
pub struct Report {
    pub document: Document,
    pub data: serde_json::Value,
}

impl Report {
    pub fn new(document: Document, data: &impl Serialize) -> Result<Self> {
        Ok(Self {
            document,
            data: serde_json::to_value(data).map_err(|error| Error::new(error.to_string()))?,
        })
    }

    pub fn json(&self) -> String {
        format!("{:#}\n", self.data)
    }
}

#[derive(Debug, Clone, Default)]
pub struct Document {
    pub title: String,
    /// Lines directly under the title.
    pub subtitle: Vec<String>,
    pub blocks: Vec<Block>,
}

#[derive(Debug, Clone)]
pub enum Block {
    Heading(String),
    Paragraph(String),
    /// A line that stands out, and its details.
    Item(String, Vec<Line>),
    Bullets(Vec<String>),
    /// The first row is the header.
    Table(Vec<Vec<String>>),
    /// Labels and their values.
    Fields(Vec<(String, String)>),
    /// Only HTML and Word show it.
    Chart(Chart),
    /// A heading that starts a page.
    Appendix(String),
    /// Gives the next block an address, from this name. Only HTML has it.
    Anchor(String),
    /// Links to the anchors of these names, which only HTML shows.
    Contents(Vec<String>),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Line {
    Text(String),
    Code(String),
    Link {
        text: String,
        url: String,
    },
    /// A filing's own words, in which backticks mark nothing.
    Quote(Marked),
}

impl Document {
    pub fn titled(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            ..Self::default()
        }
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    /// A heading and its blocks, or nothing if there are none.
    pub fn section(&mut self, heading: impl Into<String>, blocks: impl IntoIterator<Item = Block>) {
        let mut blocks = blocks.into_iter().peekable();
        if blocks.peek().is_some() {
            self.blocks.push(Block::Heading(heading.into()));
        }
        self.blocks.extend(blocks);
    }

    pub fn bullets(&mut self, heading: impl Into<String>, items: impl IntoIterator<Item = String>) {
        let items: Vec<String> = items.into_iter().collect();
        self.section(
            heading,
            (!items.is_empty()).then_some(Block::Bullets(items)),
        );
    }

    /// Nothing if there are no rows.
    pub fn table(&mut self, header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) {
        let rows: Vec<Vec<String>> = [header.iter().map(|name| (*name).to_owned()).collect()]
            .into_iter()
            .chain(rows)
            .collect();
        if rows.len() > 1 {
            self.blocks.push(Block::Table(rows));
        }
    }

    /// Nothing if there are none.
    pub fn fields(&mut self, fields: impl IntoIterator<Item = (impl Into<String>, String)>) {
        let fields: Vec<_> = fields
            .into_iter()
            .map(|(label, value)| (label.into(), value))
            .collect();
        if !fields.is_empty() {
            self.blocks.push(Block::Fields(fields));
        }
    }

    /// Puts links to its headings and anchors first. Of two anchors with one address, the first stays.
    pub fn add_contents(&mut self) {
        let mut seen = foldhash::HashSet::default();
        let mut lists = [Vec::new(), Vec::new()];
        let mut blocks = Vec::new();
        for block in std::mem::take(&mut self.blocks) {
            if let Block::Heading(name) | Block::Anchor(name) = &block
                && seen.insert(address_of(name))
            {
                lists[usize::from(matches!(block, Block::Anchor(_)))].push(name.clone());
                blocks.push(Block::Anchor(name.clone()));
            }
            if !matches!(block, Block::Anchor(_)) {
                blocks.push(block);
            }
        }
        self.blocks = lists
            .map(Block::Contents)
            .into_iter()
            .chain(blocks)
            .collect();
    }

    /// Passes each sentence and heading through `reword`. Cells, quotations and code stay as they are.
    pub fn reword(&mut self, reword: &dyn Fn(&str) -> String) {
        let mut texts: Vec<&mut String> =
            self.subtitle.iter_mut().chain([&mut self.title]).collect();
        for block in &mut self.blocks {
            match block {
                Block::Heading(text) | Block::Appendix(text) | Block::Paragraph(text) => {
                    texts.push(text)
                }
                Block::Bullets(items) => texts.extend(items),
                Block::Item(head, lines) => {
                    texts.push(head);
                    for line in lines {
                        if let Line::Text(text) = line {
                            texts.push(text);
                        }
                    }
                }
                Block::Table(_)
                | Block::Fields(_)
                | Block::Chart(_)
                | Block::Anchor(_)
                | Block::Contents(_) => {}
            }
        }
        for text in texts {
            *text = reword(text);
        }
    }

    /// The whole document as rows of cells, for a sheet.
    pub fn rows(&self) -> Vec<Vec<String>> {
        let single = |text: &String| vec![text.clone()];
        let mut rows: Vec<_> = [&self.title]
            .into_iter()
            .chain(&self.subtitle)
            .map(single)
            .collect();
        for block in &self.blocks {
            if !matches!(block, Block::Bullets(_) | Block::Anchor(_)) {
                rows.push(Vec::new());
            }
            match block {
                Block::Heading(text) | Block::Appendix(text) | Block::Paragraph(text) => {
                    rows.push(single(text))
                }
                Block::Item(head, lines) => rows.extend(
                    [single(head)]
                        .into_iter()
                        .chain(lines.iter().map(|line| vec![line.plain()])),
                ),
                Block::Bullets(items) => rows.extend(items.iter().map(single)),
                Block::Table(table) => rows.extend(table.iter().cloned()),
                Block::Fields(fields) => rows.extend(
                    fields
                        .iter()
                        .map(|(label, value)| vec![label.clone(), value.clone()]),
                ),
                Block::Chart(_) | Block::Anchor(_) | Block::Contents(_) => {}
            }
        }
        rows
    }

    /// The first table.
    pub fn csv(&self) -> String {
        let table = self.blocks.iter().find_map(|block| {
            if let Block::Table(rows) = block {
                Some(rows)
            } else {
                None
            }
        });
        let mut out = String::new();
        for row in table.into_iter().flatten() {
            for (column, cell) in row.iter().enumerate() {
                out.push_str(if column == 0 { "" } else { "," });
                crate::batch::push_safe_cell(&mut out, cell);
            }
            out.push('\n');
        }
        out
    }
}

impl Line {
    pub fn plain(&self) -> String {
        match self {
            Self::Text(text) | Self::Code(text) => text.clone(),
            Self::Quote(text) => text.with_signs(),
            Self::Link { text, url } => format!("{text}: {url}"),
        }
    }
}

/// Whether a table's column holds counts or dollars, which line up on the right.
pub fn is_numeric(rows: &[Vec<String>], column: usize) -> bool {
    let mut cells = rows[1..]
        .iter()
        .filter_map(|row| row.get(column))
        .filter(|cell| !cell.is_empty())
        .peekable();
    column > 0
        && cells.peek().is_some()
        && cells.all(|cell| {
            cell.bytes().all(|byte| {
                byte.is_ascii_digit()
                    || byte == b','
                    || (cell.starts_with('$') && b"$.".contains(&byte))
            })
        })
}

/// What follows `#` in the address of an anchor.
pub fn address_of(name: &str) -> String {
    let words = name
        .split(|letter: char| !letter.is_alphanumeric() && letter != '.')
        .filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_lowercase()
}
