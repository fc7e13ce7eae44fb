//! One row of any format, as typed cells.

use std::ops::Range;

use crate::fact::PackedText;
use crate::input::Fault;

/// What the file itself says that a cell is. Delimited text says nothing, so all of its cells are text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CellKind {
    Text,
    /// Written with a decimal point, whatever the file's other cells use.
    Number,
    /// A date or a time, in ISO form.
    Date,
    /// The cell has no usable value, and its text says why.
    Flawed,
}

impl CellKind {
    pub const ALL: [Self; 4] = [Self::Text, Self::Number, Self::Date, Self::Flawed];
}

/// Each cell is followed by one separating byte in `text`.
#[derive(Debug, Clone, Copy)]
pub struct Record<'a> {
    pub line: u64,
    pub(super) text: &'a str,
    /// Where each cell starts, and where one more would.
    pub(super) starts: &'a [usize],
    /// What few rows have.
    pub(super) extras: Option<&'a Extras>,
}

/// What a row has besides its cells, unless it is a whole line of plain CSV.
#[derive(Debug, Clone, Default)]
pub struct Extras {
    /// Empty where every cell is text.
    pub kinds: Vec<CellKind>,
    /// What its format found wrong with it.
    pub fault: Option<Fault>,
    /// How many further lines its quoted cells take.
    pub more_lines: u64,
    /// Whether the file ends within its line.
    pub is_unended: bool,
}

impl<'a> Record<'a> {
    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    fn span(&self, index: Option<usize>) -> Range<usize> {
        let Some(index) = index else { return 0..0 };
        match self.starts.get(index..index.wrapping_add(2)) {
            Some(&[start, next]) => start..next.wrapping_sub(1),
            _ => 0..0,
        }
    }

    /// Empty past the last cell, or for no column.
    #[inline]
    pub fn bytes(&self, index: impl Into<Option<usize>>) -> &'a [u8] {
        self.text
            .as_bytes()
            .get(self.span(index.into()))
            .unwrap_or_default()
    }

    /// A cell of one to eight bytes, read in one load.
    #[inline(always)]
    pub fn packed(&self, index: impl Into<Option<usize>>) -> Option<PackedText> {
        let span = self.span(index.into());
        PackedText::first(self.text.as_bytes().get(span.start..)?, span.len())
    }

    #[inline]
    pub fn cell(&self, index: impl Into<Option<usize>>) -> &'a str {
        self.text.get(self.span(index.into())).unwrap_or_default()
    }

    pub fn cells(&self) -> impl Iterator<Item = &'a str> {
        (0..self.len()).map(|index| self.cell(index))
    }

    #[inline]
    pub fn kind(&self, index: impl Into<Option<usize>>) -> CellKind {
        self.extras
            .and_then(|extras| extras.kinds.get(index.into()?).copied())
            .unwrap_or(CellKind::Text)
    }

    /// The cell as a result copies it.
    #[inline]
    pub fn shown(&self, index: usize) -> &'a str {
        if self.kind(index) == CellKind::Flawed {
            ""
        } else {
            self.cell(index)
        }
    }

    #[inline]
    pub fn fault(&self) -> Option<&'a Fault> {
        self.extras?.fault.as_ref()
    }

    #[inline]
    pub fn is_typed(&self) -> bool {
        self.extras
            .is_some_and(|extras| !extras.kinds.is_empty() || extras.fault.is_some())
    }

    pub fn more_lines(&self) -> u64 {
        self.extras.map_or(0, |extras| extras.more_lines)
    }

    pub fn is_unended(&self) -> bool {
        self.extras.is_some_and(|extras| extras.is_unended)
    }

    /// The row as CSV, if it needs no rewriting.
    #[inline]
    pub fn as_csv(&self) -> Option<&'a str> {
        self.text
            .get(*self.starts.first()?..self.starts.last()? - 1)
            .filter(|_| self.extras.is_none())
    }

    /// The first byte of each cell, or the separator after an empty one.
    #[inline]
    pub fn initials(&self) -> impl Iterator<Item = u8> {
        self.starts[..self.len()]
            .iter()
            .map(|start| self.text.as_bytes().get(*start).copied().unwrap_or(b','))
    }

    /// The cells that hold something, trimmed.
    pub fn filled(&self) -> impl Iterator<Item = &'a str> {
        self.cells().map(str::trim).filter(|cell| !cell.is_empty())
    }

    #[inline]
    pub fn is_blank(&self) -> bool {
        !self.bytes(0).first().is_some_and(u8::is_ascii_alphanumeric)
            && self.fault().is_none()
            && self.filled().next().is_none()
    }
}

/// Builds a record cell by cell, and keeps its memory for the next.
#[derive(Debug, Clone)]
pub struct RecordBuffer {
    text: String,
    starts: Vec<usize>,
    pub extras: Extras,
}

impl Default for RecordBuffer {
    fn default() -> Self {
        Self {
            text: String::new(),
            starts: vec![0],
            extras: Extras::default(),
        }
    }
}

impl RecordBuffer {
    pub fn clear(&mut self) {
        self.text.clear();
        self.starts.truncate(1);
        self.extras.kinds.clear();
        self.extras.fault = None;
        self.extras.more_lines = 0;
        self.extras.is_unended = false;
    }

    pub fn push(&mut self, kind: CellKind, cell: &str) {
        self.text.push_str(cell);
        self.text.push(',');
        if kind != CellKind::Text {
            self.extras
                .kinds
                .resize(self.starts.len() - 1, CellKind::Text);
            self.extras.kinds.push(kind);
        }
        self.starts.push(self.text.len());
    }

    pub fn record(&self, line: u64) -> Record<'_> {
        Record {
            line,
            text: &self.text,
            starts: &self.starts,
            extras: Some(&self.extras),
        }
    }
}
