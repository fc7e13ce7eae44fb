//! What could be wrong with how one file was read.

use super::Seen;
use crate::layout::GuessNotice;
use crate::notice::{Weighed, Weight};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum FileNotice {
    Guess(GuessNotice),
    /// Columns that the user's layout names.
    ColumnsAbsent(Vec<String>),
    RecordsAboveHeader(Seen),
    SheetNotRead(String),
    SectionNotRead {
        header_line: u64,
    },
    WideRows {
        named_columns: usize,
    },
    ShortRows(Seen),
    SeriesNotRead(Seen),
    /// A FIX log has reports, and no orders.
    DropCopy,
}

impl Weighed for FileNotice {
    fn code_and_weight(&self) -> (&'static str, Weight) {
        match self {
            Self::Guess(notice) => notice.code_and_weight(),
            Self::ColumnsAbsent(_) => ("columns-absent", Weight::Material),
            Self::RecordsAboveHeader(_) => ("records-above-header", Weight::Material),
            Self::SheetNotRead(_) => ("sheet-not-read", Weight::Material),
            Self::SectionNotRead { .. } => ("section-not-read", Weight::Material),
            Self::WideRows { .. } => ("wide-rows", Weight::Material),
            Self::ShortRows(_) => ("short-rows", Weight::Material),
            Self::SeriesNotRead(_) => ("series-not-read", Weight::Material),
            Self::DropCopy => ("drop-copy", Weight::Material),
        }
    }
}
