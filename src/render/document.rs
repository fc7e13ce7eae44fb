//! A report's content, apart from its format. Every string in it is plain text, in which backticks mark names.

use std::cmp::Reverse;
use std::path::Path;

use serde::Serialize;

use super::chart::Chart;
use crate::error::{Error, Result};
use crate::filing::Marked;
use crate::notice::Notice;
use crate::setting::{Phrase, Setting, phrase};
use crate::words::counted;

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
    pub subtitle: Vec<Phrase>,
    pub blocks: Vec<Block>,
    /// How many of the first blocks are warnings, which a page keeps above anything of its own.
    pub lead: usize,
    /// What the full form adds, to complete "--full gives".
    pub more: Option<&'static str>,
    /// Whether each quotation keeps to one line of text, so that it can be copied and searched.
    pub keeps_quotes_whole: bool,
    /// What CSV has, where the first table would not do.
    pub sheet: Vec<Vec<String>>,
}

/// How much of an answer is shown.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Depth {
    #[default]
    Short,
    Full,
}

#[derive(Debug, Clone)]
pub enum Block {
    Heading(String),
    Paragraph(String),
    /// A line that stands out, and its details.
    Item(String, Vec<Line>),
    Bullets(Vec<Phrase>),
    /// Where an answer comes from, in small type.
    Sources(Vec<Line>),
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
    /// Blocks that only one depth has. `at_depth` takes these out before any format sees the document.
    Only(Depth, Vec<Block>),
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

/// A phrase that stays as it is keeps its settings.
fn rewrite_phrases(phrases: &mut [Phrase], change: &dyn Fn(&str) -> String) {
    for phrase in phrases {
        let changed = change(phrase);
        if changed != **phrase {
            *phrase = changed.into();
        }
    }
}

impl Block {
    fn rewrite(&mut self, change: &dyn Fn(&str) -> String, takes_cells: bool) {
        let rewrite = |text: &mut String| *text = change(text);
        match self {
            Self::Heading(text) | Self::Appendix(text) | Self::Paragraph(text) => rewrite(text),
            Self::Item(head, lines) => {
                rewrite(head);
                for line in lines {
                    if let Line::Text(text) = line {
                        rewrite(text);
                    }
                }
            }
            Self::Bullets(items) => rewrite_phrases(items, change),
            Self::Only(_, inner) => inner
                .iter_mut()
                .for_each(|own| own.rewrite(change, takes_cells)),
            Self::Table(rows) if takes_cells => rows.iter_mut().flatten().for_each(rewrite),
            Self::Fields(fields) if takes_cells => {
                fields.iter_mut().for_each(|(_, value)| rewrite(value))
            }
            Self::Chart(chart) => {
                for series in &mut chart.series {
                    rewrite(&mut series.name);
                }
            }
            _ => {}
        }
    }

    pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        let header = header.iter().map(|name| (*name).to_owned()).collect();
        Self::Table([header].into_iter().chain(rows).collect())
    }

    pub fn bullets(items: impl IntoIterator<Item = impl Into<Phrase>>) -> Self {
        Self::Bullets(items.into_iter().map(Into::into).collect())
    }
}

impl Document {
    pub fn titled(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            ..Self::default()
        }
    }

    pub fn add_subtitle(&mut self, line: impl Into<Phrase>) {
        self.subtitle.push(line.into());
    }

    /// Puts the decisive notices before all else that is under the title.
    pub fn warn<'a>(&mut self, notices: impl IntoIterator<Item = &'a Notice>) {
        self.lead_with(notices, Notice::phrase);
    }

    /// The same for a memo or a record, whose reader has no setting to change.
    pub fn warn_reader<'a>(&mut self, notices: impl IntoIterator<Item = &'a Notice>) {
        self.lead_with(notices, |notice| notice.without_remedy().into());
    }

    fn lead_with<'a>(
        &mut self,
        notices: impl IntoIterator<Item = &'a Notice>,
        words: fn(&Notice) -> Phrase,
    ) {
        let warning = |notice: &Notice| {
            let lead = match notice.unsaid_orders() {
                Some(orders) => format!("Warning, for {}: ", counted(orders, "order")),
                None => "Warning: ".to_owned(),
            };
            phrase![lead, words(notice)]
        };
        let decisive = notices.into_iter().filter(|notice| notice.is_decisive());
        let warnings: Vec<Phrase> = decisive.map(warning).collect();
        if !warnings.is_empty() {
            self.blocks.insert(0, Block::Bullets(warnings));
        }
    }

    /// What `add` adds is shown at that depth alone.
    pub fn only(&mut self, depth: Depth, add: impl FnOnce(&mut Self)) {
        let mut part = Self::default();
        add(&mut part);
        self.blocks.push(Block::Only(depth, part.blocks));
    }

    pub fn at_depth(mut self, depth: Depth) -> Self {
        fn flatten(blocks: Vec<Block>, depth: Depth, kept: &mut Vec<Block>) {
            for block in blocks {
                match block {
                    Block::Only(own, inner) if own == depth => flatten(inner, depth, kept),
                    Block::Only(..) => {}
                    other => kept.push(other),
                }
            }
        }
        flatten(std::mem::take(&mut self.blocks), depth, &mut self.blocks);
        self.more = self.more.filter(|_| depth == Depth::Short);
        self
    }

    /// One paragraph of these sentences, each on a line of its own in a terminal, or nothing if there are none.
    pub fn lines(&mut self, sentences: impl IntoIterator<Item = String>) {
        let sentences = sentences.into_iter().filter(|own| !own.is_empty());
        let sentences: Vec<String> = sentences.map(one_line).collect();
        if !sentences.is_empty() {
            self.blocks.push(Block::Paragraph(sentences.join("\n")));
        }
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(one_line(text.into())));
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    /// A heading and its blocks, or nothing if there are none.
    pub fn section(&mut self, heading: impl Into<String>, blocks: impl IntoIterator<Item = Block>) {
        let mut blocks = blocks.into_iter().peekable();
        if blocks.peek().is_some() {
            self.heading(heading);
        }
        self.blocks.extend(blocks);
    }

    pub fn bullets(
        &mut self,
        heading: impl Into<String>,
        items: impl IntoIterator<Item = impl Into<Phrase>>,
    ) {
        let items: Vec<Phrase> = items.into_iter().map(Into::into).collect();
        if !items.is_empty() {
            self.section(heading, [Block::Bullets(items)]);
        }
    }

    /// Nothing if there are no rows.
    pub fn table(&mut self, header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) {
        let mut rows = rows.into_iter().peekable();
        if rows.peek().is_some() {
            self.blocks.push(Block::table(header, rows));
        }
    }

    /// Nothing if there are none.
    pub fn fields(&mut self, fields: impl IntoIterator<Item = (impl Into<String>, String)>) {
        let fields = fields.into_iter();
        let fields = Vec::from_iter(fields.map(|(label, value)| (label.into(), value)));
        if !fields.is_empty() {
            self.blocks.push(Block::Fields(fields));
        }
    }

    /// Puts links to its headings and anchors first. Of two anchors with one address, the first stays.
    pub fn add_contents(&mut self) {
        let mut seen = foldhash::HashSet::default();
        let mut headings = Vec::new();
        let mut anchors = Vec::new();
        for block in std::mem::take(&mut self.blocks) {
            let is_anchor = matches!(block, Block::Anchor(_));
            if let Block::Heading(name) | Block::Anchor(name) = &block
                && seen.insert(address_of(name))
            {
                match is_anchor {
                    true => anchors.push(name.clone()),
                    false => headings.push(name.clone()),
                }
                self.blocks.push(Block::Anchor(name.clone()));
            }
            if !is_anchor {
                self.blocks.push(block);
            }
        }
        let contents = [headings, anchors].map(Block::Contents);
        self.blocks.splice(..0, contents);
    }

    /// Has a front spell each setting that it knows in its own way.
    pub fn spell_settings(&mut self, spell: &dyn Fn(&Setting) -> Option<String>) {
        let lists = self.blocks.iter_mut().filter_map(|block| match block {
            Block::Bullets(items) => Some(items),
            _ => None,
        });
        for phrase in lists.flatten().chain(&mut self.subtitle) {
            *phrase = phrase.spelled(spell).into();
        }
    }

    /// Passes each sentence and heading through `reword`. Cells, quotations and code stay as they are.
    pub fn reword(&mut self, reword: &dyn Fn(&str) -> String) {
        self.rewrite(reword, false);
    }

    /// Names each of these files without its folder, which is no business of a document's reader.
    pub fn drop_folders<'a>(&mut self, paths: impl IntoIterator<Item = &'a str>) {
        let with_name = |path: &'a str| Some((path, Path::new(path).file_name()?.to_str()?));
        let mut paths = Vec::from_iter(paths.into_iter().filter_map(with_name));
        paths.sort_by_key(|(path, _)| Reverse(path.len()));
        let replace = |text: String, (path, name): &(&str, &str)| text.replace(path, name);
        let shorten = |text: &str| paths.iter().fold(text.to_owned(), replace);
        self.rewrite(&shorten, true);
    }

    fn rewrite(&mut self, change: &dyn Fn(&str) -> String, takes_cells: bool) {
        self.title = change(&self.title);
        rewrite_phrases(&mut self.subtitle, change);
        for block in &mut self.blocks {
            block.rewrite(change, takes_cells);
        }
    }

    /// The whole document as rows of cells, for a sheet.
    pub fn rows(&self) -> Vec<Vec<String>> {
        let single = |text: &str| vec![text.to_owned()];
        let mut rows = vec![single(&self.title)];
        rows.extend(self.subtitle.iter().map(|line| single(line)));
        for block in &self.blocks {
            if !matches!(block, Block::Bullets(_) | Block::Anchor(_)) {
                rows.push(Vec::new());
            }
            match block {
                Block::Heading(text) | Block::Appendix(text) | Block::Paragraph(text) => {
                    rows.push(single(text))
                }
                Block::Item(head, lines) => {
                    rows.push(single(head));
                    rows.extend(lines.iter().map(|line| vec![line.plain()]));
                }
                Block::Bullets(items) => rows.extend(items.iter().map(|item| single(item))),
                Block::Sources(lines) => rows.extend(lines.iter().map(|line| vec![line.plain()])),
                Block::Table(table) => rows.extend(table.iter().cloned()),
                Block::Fields(fields) => {
                    for (label, value) in fields {
                        rows.push(vec![label.clone(), value.clone()]);
                    }
                }
                Block::Chart(_) | Block::Anchor(_) | Block::Contents(_) | Block::Only(..) => {}
            }
        }
        rows
    }

    /// The sheet, or else the first table.
    pub fn csv(&self) -> String {
        let table = self.blocks.iter().find_map(|block| match block {
            Block::Table(rows) => Some(rows),
            _ => None,
        });
        let mut out = String::new();
        let sheet = Some(&self.sheet).filter(|rows| !rows.is_empty());
        for row in sheet.or(table).into_iter().flatten() {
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
    /// An address that does not parse is shown as text. Word would refuse the whole file for it.
    pub fn link(text: String, url: String) -> Self {
        match is_web_address(&url) {
            true => Self::Link { text, url },
            false => Self::Text(format!("{text}: {url}")),
        }
    }

    pub fn plain(&self) -> String {
        match self {
            Self::Text(text) | Self::Code(text) => text.clone(),
            Self::Quote(text) => text.with_signs(),
            Self::Link { text, url } => format!("{text}: {url}"),
        }
    }
}

/// A host, perhaps a port, and then only what RFC 3986 lets an address hold.
fn is_web_address(url: &str) -> bool {
    let Some(("http" | "https", rest)) = url.split_once("://") else {
        return false;
    };
    let (authority, path) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
    let (host, port) = authority.split_once(':').unwrap_or((authority, "80"));
    let consists_of = |text: &str, signs: &str| {
        text.chars()
            .all(|own| own.is_ascii_alphanumeric() || signs.contains(own))
    };
    let is_label = |label: &str| !label.is_empty() && consists_of(label, "-_");
    let is_escape = |after: &str| after.bytes().take_while(u8::is_ascii_hexdigit).count() >= 2;
    host.split('.').all(is_label)
        && consists_of(port, "")
        && port.parse::<u16>().is_ok()
        && consists_of(path, "-._~:/?#@!$&'()*+,;=%")
        && path.matches('#').count() <= 1
        && path.split('%').skip(1).all(is_escape)
}

/// A line break in a user's text must not start a line of ours.
fn one_line(text: String) -> String {
    text.trim_end().replace(['\n', '\r'], " ")
}

/// What follows `#` in the address of an anchor.
pub fn address_of(name: &str) -> String {
    let words = name.split(|letter: char| !letter.is_alphanumeric() && letter != '.');
    let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
    words.join("-").to_lowercase()
}
