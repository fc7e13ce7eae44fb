//! What could be wrong with how one file was read.

use super::Seen;
use crate::fact::Day;
use crate::layout::{GuessNotice, Purpose};
use crate::notice::{Weighed, Weight};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum FileNotice {
    Guess(GuessNotice),
    /// Columns that the user's layout names.
    ColumnsAbsent(Vec<String>),
    RecordsAboveHeader(Seen),
    SheetNotRead {
        sheet: String,
        /// Whether the user named the sheet that was read.
        is_by_choice: bool,
    },
    /// A section that is passed over has rows that look like the wanted records.
    RecordsPassedOver {
        title: Option<String>,
        rows: Seen,
    },
    /// With the commonest reason.
    AllSkipped {
        rows: u64,
        reason: String,
    },
    /// Two rows of one class and day agree in these columns, and each is decided.
    SharedId {
        columns: Vec<String>,
        lines: [u64; 2],
        is_guess: bool,
    },
    /// The date was read with its year last.
    TwoDigitYear {
        date: String,
        read_as: Day,
        holds: Purpose,
    },
    /// A time whose zone's letters are those of the other half of the year.
    OutOfSeason {
        time: String,
        line: u64,
    },
    /// The first FIX order that names two destinations: the one that is taken, and the other.
    TwoExchanges {
        names: [String; 2],
        line: u64,
    },
    SectionNotRead {
        header_line: u64,
    },
    WideRows {
        named_columns: usize,
    },
    ShortRows(Seen),
    SeriesNotRead {
        rows: Seen,
        is_every_row: bool,
    },
    /// A FIX log has reports, and no orders.
    DropCopy,
}

impl Weighed for FileNotice {
    fn code_and_weight(&self) -> (&'static str, Weight) {
        let decisive_if = |is_so: bool| match is_so {
            true => Weight::Decisive,
            false => Weight::Material,
        };
        match self {
            Self::Guess(notice) => notice.code_and_weight(),
            Self::ColumnsAbsent(_) => ("columns-absent", Weight::Material),
            Self::RecordsAboveHeader(_) => ("records-above-header", Weight::Material),
            Self::SheetNotRead { is_by_choice, .. } => {
                ("sheet-not-read", decisive_if(!is_by_choice))
            }
            Self::RecordsPassedOver { .. } => ("section-not-read", Weight::Decisive),
            Self::AllSkipped { .. } => ("all-skipped", Weight::Decisive),
            Self::SharedId { .. } => ("shared-id", Weight::Decisive),
            Self::TwoDigitYear { .. } => ("two-digit-year", Weight::Decisive),
            Self::OutOfSeason { .. } => ("zone-out-of-season", Weight::Decisive),
            Self::TwoExchanges { .. } => ("two-exchanges", Weight::Decisive),
            Self::SectionNotRead { .. } => ("section-not-read", Weight::Material),
            Self::WideRows { .. } => ("wide-rows", Weight::Material),
            Self::ShortRows(_) => ("short-rows", Weight::Material),
            Self::SeriesNotRead { is_every_row, .. } => {
                ("series-not-read", decisive_if(*is_every_row))
            }
            Self::DropCopy => ("drop-copy", Weight::Material),
        }
    }
}
