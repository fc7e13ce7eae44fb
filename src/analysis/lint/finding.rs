//! What `lint` reports.

use serde::Serialize;

use crate::condition::Condition;
use crate::fact::Order;
use crate::history::{Provision, VersionId};

/// How much a finding matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The ruleset must be mended, or must acknowledge it.
    Error,
    /// Worth knowing, and no fault.
    Note,
}

#[derive(Debug)]
pub struct Finding<'a> {
    pub kind: &'static str,
    pub severity: Severity,
    pub version: VersionId,
    pub clauses: Vec<&'a Provision>,
    pub message: String,
    /// The file and line to look at.
    pub place: Option<String>,
    /// The orders concerned, and one of them.
    pub region: Option<(Vec<Condition>, Order)>,
    /// What the ruleset says in acknowledging it.
    pub acknowledged: Option<String>,
}

impl<'a> Finding<'a> {
    /// `lint` fills in the version.
    pub(super) fn error(kind: &'static str, message: String) -> Self {
        Self {
            kind,
            severity: Severity::Error,
            version: VersionId::default(),
            clauses: Vec::new(),
            message,
            place: None,
            region: None,
            acknowledged: None,
        }
    }

    pub(super) fn note(kind: &'static str, message: String) -> Self {
        let severity = Severity::Note;
        Self {
            severity,
            ..Self::error(kind, message)
        }
    }

    pub(super) fn about(mut self, provision: &'a Provision) -> Self {
        self.clauses.push(provision);
        self
    }

    pub(super) fn at(mut self, place: impl Into<Option<String>>) -> Self {
        self.place = place.into();
        self
    }

    /// What the ruleset acknowledges is only a note.
    pub(super) fn acknowledged(mut self, note: String) -> Self {
        self.severity = Severity::Note;
        self.acknowledged = Some(note);
        self
    }
}
