//! What a run read, how it read it, and under which rules: the part of a summary that every batch has.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Options;
use super::quotes::{Joined, QuoteCounts};
use super::reference::Reference;
use super::signs::Signs;
use crate::input::{FileRead, Reading, RowTally};
use crate::notice::texts;

#[derive(Debug, Clone, Serialize)]
pub struct RunAccount {
    pub rows: u64,
    /// The rows that got a decision.
    pub orders: u64,
    pub errors: u64,
    pub first_errors: Vec<String>,
    /// By reason.
    pub skipped: BTreeMap<String, u64>,
    pub quotes: Option<QuoteCounts>,
    pub files: Vec<FileRead>,
    pub warnings: Vec<String>,
    pub audit: Audit,
}

#[derive(Debug, Clone, Serialize)]
pub struct Audit {
    pub version: &'static str,
    pub rulesets_sha256: String,
    pub options: Vec<String>,
}

impl RunAccount {
    pub(super) fn new(
        orders: &Reading<'_>,
        quotes: Option<&Joined<'_>>,
        reference: Option<&Reference>,
        options: &Options,
        rows: &RowTally,
        signs: &Signs<'_>,
    ) -> Self {
        let history = orders.history;
        let mut files = vec![orders.account(rows)];
        files.extend(quotes.map(|joined| joined.file.clone()));
        files.extend(reference.map(Reference::account));
        let mut warnings = texts(&history.load_notices());
        warnings.extend(signs.warnings(orders.notation.zone, quotes));
        warnings.extend(files.iter().flat_map(|file| file.warnings.iter().cloned()));
        Self {
            rows: rows.total(),
            orders: rows.used,
            errors: rows.errors.count,
            first_errors: rows.first_errors(),
            skipped: rows
                .skipped
                .iter()
                .map(|(reason, seen)| (reason.to_string(), seen.count))
                .collect(),
            quotes: quotes.map(|joined| signs.quote_counts(joined)),
            files,
            warnings,
            audit: Audit {
                version: env!("CARGO_PKG_VERSION"),
                rulesets_sha256: history.digest(),
                options: options.stated.clone(),
            },
        }
    }
}
