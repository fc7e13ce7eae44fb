use super::{Report, Reported, Severity};
use crate::analysis::{self, lint};
use crate::error::Result;
use crate::evaluate::Engine;
use crate::history::VersionId;
use crate::render::view;

/// A fault in a version's text or in its ruleset.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// Such as `conflict`, `gap` or `failing-example`.
    pub kind: &'static str,
    /// How much it matters.
    pub severity: Severity,
    /// The id of the version's last ruleset.
    pub ruleset: String,
    /// The paragraphs concerned.
    pub cites: Vec<String>,
    /// It in a sentence.
    pub message: String,
    /// The file and line to look at.
    pub place: Option<String>,
    /// For a conflict or a gap, the conditions of the orders concerned.
    pub when: Vec<String>,
    /// One of those orders, as facts and values.
    pub example: Vec<(String, String)>,
}

impl Finding {
    pub(super) fn all(engine: &Engine, versions: &[VersionId]) -> Result<Reported<Vec<Self>>> {
        let history = &engine.history;
        let found = lint(engine, versions)?;
        let report = Report::new(view::lint::report(history, versions, &found)?);
        let finding = |found: analysis::Finding<'_>| {
            let (when, example) = found.region.unwrap_or_default();
            Self {
                kind: found.kind,
                severity: found.severity,
                ruleset: history.name_of(found.version).to_owned(),
                cites: view::cites(&found.clauses),
                message: found.message,
                place: found.place,
                when: view::conditions(&history.schema, &when),
                example: example.given_pairs(&history.schema).into_iter().collect(),
            }
        };
        Ok(report.of(found.into_iter().map(finding).collect()))
    }
}
