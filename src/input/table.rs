//! A file of any format, as a header and rows.

use std::io::{Cursor, Read};

use super::header::{self, Header, Recognise};
use super::sniff::{self, Content, decode};
use super::source::Reader;
use super::{Chunk, Chunks, Input, Record, Syntax, fix, json, staged, workbook};
use crate::error::{Error, Result, quoted};
use crate::history::History;
use crate::limits::COLUMNS;
use crate::words::{counted, listed};

const HEAD_BYTES: u64 = 256 << 10;
const SAMPLE_ROWS: usize = 1_000;

pub struct Table {
    pub input: Input,
    pub format: &'static str,
    pub syntax: Syntax,
    pub columns: Vec<String>,
    /// The first rows, for checking a guess about a column.
    pub sample: Vec<Vec<String>>,
    /// What the run should say about how the file was read.
    pub notices: Vec<String>,
    first_row_line: u64,
}

impl Table {
    pub fn open(
        input: &Input,
        sheet: Option<&str>,
        history: &History,
        recognise: Recognise<'_>,
    ) -> Result<Self> {
        let mut table = Self::detect(input, sheet, history, recognise).map_err(input.fault())?;
        let mut sample = Vec::new();
        table.visit(|record| {
            if record.fault.is_empty() {
                sample.push(record.cells().take(COLUMNS + 1).map(str::to_owned).collect());
            }
            sample.len() < SAMPLE_ROWS
        })?;
        table.sample = sample;
        table.name_columns().map_err(input.fault())?;
        Ok(table)
    }

    fn detect(
        input: &Input,
        sheet: Option<&str>,
        history: &History,
        recognise: Recognise<'_>,
    ) -> Result<Self> {
        let table =
            |input: Input, format, Header { syntax, names, first_row_line, .. }, notices| {
                Ok(Self {
                    input,
                    format,
                    syntax,
                    columns: names,
                    sample: Vec::new(),
                    notices,
                    first_row_line,
                })
            };
        let staged =
            |names| Header { syntax: staged::SYNTAX, names, first_row_line: 0, recognised: 0 };
        let head = match sniff::unwrap(input.open(false)?)? {
            Content::Text(reader) => head_of(reader)?,
            Content::Workbook(reader) => {
                let sheet = workbook::read(&input.name, reader, sheet, recognise)?;
                let unread: Vec<String> = sheet.unread.iter().map(|name| quoted(name)).collect();
                let notice = (!unread.is_empty()).then(|| {
                    format!(
                        "Read the sheet {}, and not {}. --sheet picks another.",
                        quoted(&sheet.name),
                        listed(&unread, "or")
                    )
                });
                return table(sheet.rows, "xlsx", sheet.header, notice.into_iter().collect());
            }
        };
        if json::is_json(&head) {
            let (rows, columns) = json::read(&input.name, text_of(input, true)?, &head, recognise)?;
            return table(rows, "JSON", staged(columns), Vec::new());
        }
        let header =
            header::of_text(&head, recognise).ok_or_else(|| Error::new("the file is empty"))?;
        if header.recognised < 3 && fix::is_fix(&head) {
            let log = fix::read(&input.name, text_of(input, true)?, history)?;
            let notice = (log.other_messages > 0).then(|| {
                format!(
                    "Passed over {}: not orders.",
                    counted(log.other_messages, "other FIX message")
                )
            });
            return table(log.rows, "FIX", staged(log.columns), notice.into_iter().collect());
        }
        if header.recognised == 0 && head.contains('\0') {
            return Err(Error::new("the file is not delimited text, xlsx, JSON or a FIX log"));
        }
        table(input.clone(), "delimited text", header, Vec::new())
    }

    /// Where most rows are wider than the header, the header is what is short. One wide row is more likely broken.
    fn name_columns(&mut self) -> Result<()> {
        let width = |cells: &Vec<String>| {
            cells.iter().rposition(|cell| !cell.trim().is_empty()).map_or(0, |last| last + 1)
        };
        let (named, widest) =
            (width(&self.columns), self.sample.iter().map(width).max().unwrap_or(0));
        let mostly_wider = self.sample.iter().filter(|row| row.len() > self.columns.len()).count()
            * 2
            > self.sample.len();
        let count = if self.syntax.staged || mostly_wider {
            widest
        } else {
            widest.min(self.columns.len())
        };
        self.columns.resize(count.max(named), String::new());
        if self.columns.len() > COLUMNS {
            return Err(too_many_columns());
        }
        for (index, name) in self.columns.iter_mut().enumerate().skip(named) {
            *name = format!("column_{}", index + 1);
        }
        if mostly_wider && widest > named {
            self.notices.push(format!("Most rows are wider than the header. Cells are matched from the left, and those past column {named} are kept."));
        }
        Ok(())
    }

    /// Starts a pass over the rows. A pipe can be read again unless this is the `last`.
    pub fn chunks(&self, last: bool) -> Result<Chunks> {
        let reader = text_of(&self.input, last).map_err(self.input.fault())?;
        Ok(Chunks::new(&self.input.name, reader, self.syntax, self.first_row_line, Chunks::SIZE))
    }

    /// Reads rows on this thread while `visit` returns true.
    pub fn visit(&self, mut visit: impl FnMut(&Record<'_>) -> bool) -> Result<()> {
        let (mut chunks, mut chunk, mut wanted) = (self.chunks(false)?, Chunk::default(), true);
        while wanted && chunks.next_into(&mut chunk)? {
            chunk.each_record(|record| wanted = wanted && visit(record));
        }
        Ok(())
    }

    /// The sample's cells in a column, trimmed, without the empty ones.
    pub fn values(&self, column: usize) -> impl Iterator<Item = &str> {
        self.sample
            .iter()
            .filter_map(move |row| row.get(column))
            .map(|cell| cell.trim())
            .filter(|cell| !cell.is_empty())
    }
}

fn text_of(input: &Input, last: bool) -> Result<Reader> {
    Ok(match sniff::unwrap(input.open(last)?)? {
        Content::Text(reader) => reader,
        Content::Workbook(_) => Box::new(Cursor::new([])),
    })
}

pub fn head_of(reader: Reader) -> Result<String> {
    let mut bytes = Vec::new();
    reader.take(HEAD_BYTES).read_to_end(&mut bytes)?;
    Ok(decode(&bytes).into_owned())
}

pub fn too_many_columns() -> Error {
    Error::new(format!("the file has more columns than the limit of {COLUMNS}"))
}
