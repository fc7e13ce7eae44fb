//! One file for each format, from bytes to a table of typed cells.

mod block;
mod chunks;
mod fix;
mod grid;
mod header_finder;
mod json;
mod json_scan;
mod record;
mod sections;
mod spool;
mod table;
mod tokenizer;
mod workbook;

use std::io::Read;

pub use block::{Block, Span};
pub use chunks::{Chunk, Part, Rows};
pub use record::{CellKind, Record, RecordBuffer};
pub use table::{Heading, Table};
pub use tokenizer::{Syntax, Tokenizer};

use super::ledger::Subject;
use super::source::{Content, Input, decode, not_read};
use crate::error::{Error, Result};
use crate::history::History;
use crate::layout::{KnownNames, LayoutFile, ResponseUse};
use grid::Grid;

const HEAD_BYTES: u64 = 256 << 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Delimited,
    Workbook,
    Json,
    Fix,
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Delimited => "delimited text",
            Self::Workbook => "xlsx",
            Self::Json => "JSON",
            Self::Fix => "FIX",
        }
    }

    pub fn has_header(self) -> bool {
        matches!(self, Self::Delimited | Self::Workbook)
    }

    /// What the ledger counts.
    pub fn unit(self) -> Subject {
        match self {
            Self::Delimited => Subject::Line,
            Self::Workbook => Subject::Row,
            Self::Json => Subject::Record,
            Self::Fix => Subject::Message,
        }
    }
}

/// A file whose format is known, with the places in it that could hold the records.
pub struct Outline {
    pub format: Format,
    pub headings: Vec<Heading>,
    /// What the file seems to be, should no table be found in it.
    pub resembles: Option<Error>,
    input: Input,
    head: String,
    grids: Vec<Grid>,
}

impl Outline {
    /// `sheet` is one that is wanted even if it is hidden.
    pub fn of(input: &Input, sheet: Option<&str>, known: &KnownNames<'_>) -> Result<Self> {
        let mut head = String::new();
        let (format, grids) = match input.content(false)? {
            Content::Workbook(reader) => (Format::Workbook, workbook::read(input, reader, sheet)?),
            Content::Text(reader) => {
                let mut bytes = Vec::new();
                reader.take(HEAD_BYTES).read_to_end(&mut bytes)?;
                head = decode(&bytes).into_owned();
                Self::of_text(input, &head, known)?
            }
        };
        let headings = match format {
            Format::Json => json::headings(&head, known)?,
            Format::Fix => vec![fix::heading(known.purpose)?],
            Format::Delimited | Format::Workbook => grid::headings(&grids, known)?,
        };
        Ok(Self {
            format,
            headings,
            resembles: fix::hidden_in(&head, format).filter(|_| format != Format::Fix),
            input: input.clone(),
            head,
            grids,
        })
    }

    fn of_text(input: &Input, head: &str, known: &KnownNames<'_>) -> Result<(Format, Vec<Grid>)> {
        if json::is_json(head) {
            return Ok((Format::Json, Vec::new()));
        }
        let (syntax, recognised) = grid::syntax_of(head, known).ok_or_else(empty)?;
        if recognised < 3 && fix::is_fix(head) {
            return Ok((Format::Fix, Vec::new()));
        }
        if let Some(markup) = markup(head) {
            return Err(not_read(markup).with_help("export it as CSV or xlsx"));
        }
        if recognised == 0 && head.contains('\0') {
            let cause = "the file is not delimited text, xlsx, JSON or a FIX log";
            return Err(Error::new(cause));
        }
        let rows = Some(Rows::new(input.clone(), Some(syntax)));
        let grid = Grid {
            rows,
            ..Grid::default()
        };
        Ok((Format::Delimited, vec![grid]))
    }

    /// The table under one of the headings.
    pub fn table(
        self,
        heading: &Heading,
        layout: &LayoutFile,
        known: &KnownNames<'_>,
        responses: ResponseUse,
        history: &History,
    ) -> Result<Table> {
        let key = heading.key.as_deref().unwrap_or_default();
        let table = match self.format {
            Format::Json => json::table(&self.input, &self.head, key),
            Format::Fix => fix::table(&self.input, &self.head, &layout.layout, responses, history),
            Format::Delimited | Format::Workbook => grid::table(&self, heading, layout, known),
        };
        table?.sampled()
    }
}

fn markup(head: &str) -> Option<&'static str> {
    let start = head.trim_start();
    let is_tag = start
        .strip_prefix('<')?
        .starts_with(|next: char| next.is_ascii_alphabetic() || "?!".contains(next));
    let lower = start.to_ascii_lowercase();
    // `<DATE>,<BID>` is a header.
    let has_elements = lower.contains("</") || lower.contains("/>") || lower.starts_with("<?xml");
    let page_tags = ["<html", "<table", "<!doctype html"];
    let is_page = page_tags.iter().any(|tag| lower.contains(tag)) && !lower.starts_with("<?xml");
    (is_tag && has_elements).then_some(if is_page { "HTML" } else { "XML" })
}

pub fn empty() -> Error {
    Error::new("the file is empty")
}
