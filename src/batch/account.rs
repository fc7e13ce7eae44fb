//! What a run read, how it read it, and under which rules: the part of a summary that every batch has.

use std::collections::BTreeMap;

use serde::Serialize;

use super::misreading::MisreadCounts;
use super::quotes::QuoteCounts;
use super::reference::Reference;
use super::{Batch, RunNotice};
use crate::input::{FileRead, RowTally};
use crate::notice::{Notice, Worded, as_texts};
use crate::setting::Phrase;

#[derive(Debug, Clone, Serialize)]
pub struct RunAccount {
    pub rows: u64,
    /// The rows that got a decision.
    pub orders: u64,
    pub errors: u64,
    pub first_errors: Vec<Phrase>,
    /// By reason.
    pub skipped: BTreeMap<String, u64>,
    pub quotes: Option<QuoteCounts>,
    pub files: Vec<FileRead>,
    /// The notices about the rulesets, the files and the run, in the order in which they were found.
    #[serde(serialize_with = "as_texts")]
    pub warnings: Vec<Notice>,
    /// The warnings, and the notices of the decisions. The gravest come first.
    pub notices: Vec<Notice>,
    pub audit: Audit,
}

#[derive(Debug, Clone, Serialize)]
pub struct Audit {
    pub version: &'static str,
    pub rulesets_sha256: String,
    pub options: Vec<String>,
}

impl RunAccount {
    pub(super) fn new(batch: &Batch<'_>, rows: &RowTally, counts: &MisreadCounts) -> Self {
        let orders = &batch.orders;
        let quotes = batch.quotes.as_ref();
        let history = orders.history;
        let mut files = vec![FileRead::of(orders, rows)];
        files.extend(quotes.map(|joined| joined.file.clone()));
        files.extend(batch.reference.as_ref().map(Reference::account));
        let loading = history.load_notices();
        let mut found: Vec<Notice> = loading.iter().map(|notice| notice.notice(())).collect();
        let misread = counts.notices(orders.notation.zone, quotes);
        found.extend(misread.iter().map(|notice| notice.notice(())));
        found.extend(files.iter().flat_map(|file| file.notices.clone()));
        let mut notices = found.clone();
        notices.sort_by_key(Notice::weight);
        let skipped = rows.skipped.iter();
        let skipped = skipped.map(|(reason, seen)| (reason.to_string(), seen.count));
        Self {
            rows: rows.total(),
            orders: rows.used,
            errors: rows.errors.count,
            first_errors: rows.first_errors(),
            skipped: skipped.collect(),
            quotes: quotes.map(|joined| counts.quote_counts(joined)),
            files,
            warnings: found,
            notices,
            audit: Audit {
                version: env!("CARGO_PKG_VERSION"),
                rulesets_sha256: history.digest(),
                options: batch.options.stated.clone(),
            },
        }
    }

    pub(super) fn warn(&mut self, notice: RunNotice) {
        self.add_warning(notice.notice(()));
    }

    pub(super) fn add_warning(&mut self, notice: Notice) {
        self.warnings.push(notice.clone());
        self.notices.push(notice);
        self.notices.sort_by_key(Notice::weight);
    }
}
