//! Lint findings, errors first.

use serde_json::json;

use super::phrases::{cites, conditions, facts, rules};
use crate::analysis::{Finding, Severity};
use crate::error::Result;
use crate::history::{History, VersionId};
use crate::render::{Block, Document, Line, Report};
use crate::words::{counted, listed};

pub fn report(
    history: &History,
    versions: &[VersionId],
    findings: &[Finding<'_>],
) -> Result<Report> {
    let names = Vec::from_iter(versions.iter().map(|version| history.name_of(*version)));
    let count = |severity, noun| {
        let found = findings.iter().filter(|own| own.severity == severity);
        counted(found.count(), noun)
    };
    let errors = count(Severity::Error, "error");
    let notes = count(Severity::Note, "note");
    let scope = match names[..] {
        [only] => only.to_owned(),
        _ => counted(names.len(), "ruleset"),
    };
    let mut document = Document::titled(format!("{errors} and {notes} in {scope}"));
    document.blocks.extend(items(history, findings));
    let data = findings.iter().map(|finding| {
        let mut data = json!({
            "kind": finding.kind,
            "severity": finding.severity,
            "ruleset": history.name_of(finding.version),
            "cites": cites(&finding.clauses),
            "clauses": finding.clauses.iter().map(|clause| &clause.id).collect::<Vec<_>>(),
            "message": finding.message,
            "place": finding.place,
            "acknowledged": finding.acknowledged,
        });
        if let Some((when, order)) = &finding.region {
            data["when"] = json!(conditions(&history.schema, when));
            data["example"] = json!(order.given_pairs(&history.schema));
        }
        data
    });
    let data = json!({ "rulesets": names, "findings": Vec::from_iter(data) });
    Report::new(document, &data)
}

/// A finding that several versions share is shown once.
fn items(history: &History, findings: &[Finding<'_>]) -> Vec<Block> {
    let mut shared = indexmap::IndexMap::<_, Vec<&str>>::new();
    for finding in findings {
        let cites = cites(&finding.clauses);
        let lines = lines(history, finding);
        let key = (finding.severity, finding.kind, cites, lines);
        let name = history.name_of(finding.version);
        shared.entry(key).or_default().push(name);
    }
    shared.sort_by_key(|key, _| key.0);
    let item = |((severity, kind, cites, lines), names): ((_, _, Vec<String>, _), Vec<&str>)| {
        let severity = match severity {
            Severity::Error => "error",
            Severity::Note => "note",
        };
        let mut place = listed(&names, "and");
        if !cites.is_empty() {
            place = format!("{} of {place}", rules(&cites));
        }
        Block::Item(format!("{severity}: {kind} in {place}"), lines)
    };
    shared.into_iter().map(item).collect()
}

fn lines(history: &History, finding: &Finding<'_>) -> Vec<Line> {
    let mut lines = vec![Line::Text(match &finding.place {
        Some(place) => format!("{place}: {}", finding.message),
        None => finding.message.clone(),
    })];
    if let Some((when, order)) = &finding.region {
        let example = facts(&order.given_pairs(&history.schema));
        lines.push(Line::Code(conditions(&history.schema, when).join(", ")));
        lines.push(Line::Text(format!("Example: {example}")));
    }
    if let Some(note) = &finding.acknowledged {
        lines.push(Line::Text(format!("The ruleset's note: {note}")));
    }
    lines
}
