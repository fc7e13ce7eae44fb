//! The memo on a rule change, or on two exchanges, with a file's orders if there is one.

use super::model::add_model;
use super::{frame, orders};
use crate::analysis::{Differences, VerdictNotice, Which};
use crate::batch::Impact;
use crate::list::distinct;
use crate::notice::Notice;
use crate::render::view::diff::{add_own_readings, items};
use crate::render::view::diff_result::Diff;
use crate::render::view::edits::add_text_changes;
use crate::render::view::phrases::add_audit;
use crate::render::view::{Comparison, Terms, show, timeline};
use crate::render::{Block, Document};

pub fn of_change(diff: &Differences<'_>, impact: Option<&Impact>) -> Document {
    let history = diff.history;
    let comparison = Comparison::new(diff, Terms::Plain(&history.schema));
    let result = Diff::new(comparison);
    let mut question = comparison.question();
    let mut points = comparison.points(&result);
    if let Some(impact) = impact {
        question.push_str(" What would the difference mean for the orders examined?");
        points.push(orders::answer(impact));
        points.extend(orders::points(impact, comparison.terms));
    }
    let answer = format!("{}.", result.headline);
    let mut document = frame::begin(&comparison.subject(), question, answer, points);
    document.warn_reader(result.notices());

    add_changes(&mut document, comparison, &result, impact);
    if let Some(impact) = impact {
        orders::add(&mut document, impact, comparison.terms);
    }
    comparison.add_filed_edits(&mut document);
    for filing in diff.filings_applied() {
        add_text_changes(&mut document, filing);
    }
    document.bullets("Known faults in the text", faults(diff));
    document.bullets("Dates", dates(diff));
    add_own_readings(&mut document, diff);
    let mut limits = comparison.caveats();
    limits.extend(comparison.notices(|found| matches!(found, VerdictNotice::Scope)));
    document.bullets(
        "Limits",
        distinct(limits.iter().map(Notice::without_remedy)),
    );
    document.section("Sources", sources(diff));

    frame::begin_appendix(&mut document, history);
    match impact {
        Some(impact) => orders::add_to_appendix(&mut document, impact),
        None => add_audit(&mut document, history, diff.versions.both()),
    }
    add_model(&mut document, comparison, &result);
    document
}

fn add_changes(
    document: &mut Document,
    comparison: Comparison<'_>,
    result: &Diff,
    impact: Option<&Impact>,
) {
    let heading = match comparison.diff.is_across_exchanges() {
        true => "Where they differ",
        false => "What changes",
    };
    let mut blocks = items(comparison, result);
    if let Some(defaults) = comparison.default_values(comparison.diff.defaults()) {
        blocks.push(Block::Paragraph(format!("These defaults matter to the sentences above, and a difference may also reach orders with other values. {defaults}.")));
    }
    blocks.extend(comparison.overviews(impact).into_iter().map(Block::Chart));
    document.section(heading, blocks);
    comparison.add_definitions(document);
}

/// What the rulesets say of the faults in the changed clauses.
fn faults(diff: &Differences<'_>) -> Vec<String> {
    let mut faults = Vec::new();
    for side in Which::BOTH {
        let version = diff.version(side);
        let name = diff.history.name_of(diff.versions[side]);
        for item in &version.acknowledged {
            let is_changed = diff.changed_clauses().any(|clause| clause.id == item.about);
            if let Some(clause) = version.find(&item.about).filter(|_| is_changed) {
                let fault = item.finding.noun();
                let note = version.filled(&item.note);
                faults.push(format!(
                    "A {fault} in Rule {} of {name}. {note}",
                    clause.cite
                ));
            }
        }
    }
    distinct(faults)
}

/// How the dates are known: of the filings in between, or else of the two that are compared.
fn dates(diff: &Differences<'_>) -> Vec<String> {
    let mut filings = diff.filings_applied();
    if filings.is_empty() {
        filings.extend(diff.versions.map(|id| diff.history.filing_of(id)).both());
    }
    filings.retain(|filing| filing.dated().is_some());
    distinct(filings.into_iter().filter_map(timeline::in_words))
}

/// Of the two filings, those between them, and those that brought the changed clauses.
fn sources(diff: &Differences<'_>) -> Vec<Block> {
    let history = diff.history;
    let mut cited = diff.filings_applied();
    cited.extend(diff.versions.map(|id| history.filing_of(id)).both());
    let clauses = diff.changed_clauses();
    cited.extend(clauses.map(|clause| &history.filings[clause.worded_by]));
    let mut filings = history.in_order();
    filings.retain(|filing| cited.iter().any(|other| other.version == filing.version));
    filings.into_iter().filter_map(show::sources).collect()
}
