//! One decision: the short answer, and in full the clauses with their arithmetic, and every notice.

use super::Terms;
use super::decision::{Decided, part};
use super::phrases::AUTHORSHIP;
use crate::error::Result;
use crate::evaluate::{Explanation, Step};
use crate::fact::Schema;
use crate::filing::{Mark, Marked};
use crate::notice::Notice;
use crate::render::{Block, Depth, Document, Line, Report};
use crate::ruleset::{Flag, Outcome};
use crate::wording::closing;
use crate::words::rule;

pub fn report(schema: &Schema, explanation: &Explanation) -> Result<Report> {
    let decided = Decided {
        schema,
        explanation,
    };
    let mut document = Document::titled(format!("{}: {}", explanation.outcome, decided.verdict()));
    document.add_subtitle(decided.order() + ".");
    document.add_subtitle(decided.version() + ".");
    document.more = Some("the arithmetic, the sources and every limit");
    let (explaining, limiting) = decided.notices();
    let plain = |text: &str| Terms::Plain(schema).prose(text);
    document.only(Depth::Short, |document| {
        // The first line has already said that the text is of two minds.
        let is_said = |notice: &Notice| {
            notice.is_decisive()
                || (notice.code() == Flag::Conflict.name()
                    && explanation.outcome == Outcome::Ambiguous)
        };
        let details = explaining.iter().map(|notice| {
            if is_said(notice) {
                notice.detail()
            } else {
                plain(&notice.text())
            }
        });
        document.lines(decided.reasons().into_iter().chain(details));
        for step in explanation
            .steps
            .iter()
            .filter(|step| step.quotation.is_some())
            .take(1)
        {
            let mut lines = quotation(step);
            let source = lines.remove(0).plain();
            document.blocks.push(Block::Item(source, lines));
        }
        let authorship = explanation.is_model_written.then(|| AUTHORSHIP.to_owned());
        document.lines(
            closing(limiting)
                .into_iter()
                .chain(decided.last_seen())
                .chain(authorship),
        );
    });
    document.only(Depth::Full, |document| {
        document.lines(decided.reasons());
        document.warn(&explanation.notices);
        for (index, own) in explanation.steps.iter().enumerate() {
            let is_first = explanation.steps[..index]
                .iter()
                .all(|earlier| earlier.cite != own.cite);
            document.blocks.push(step(own, is_first));
        }
        let alternatives = explanation.alternatives.iter().map(|other| {
            vec![
                other.ruleset.clone(),
                other.basis.to_string(),
                other.outcome.to_string(),
                other.cites.join(", "),
            ]
        });
        document.table(&["Other version", "Basis", "Outcome", "Rule"], alternatives);
        let others = explanation
            .notices
            .iter()
            .filter(|notice| !notice.is_decisive());
        document.bullets("What this rests on", others.map(Notice::phrase));
        document.lines(explanation.is_model_written.then(|| AUTHORSHIP.to_owned()));
    });
    Report::new(document, explanation)
}

/// A paragraph is quoted at the first of its steps.
fn step(step: &Step, is_first: bool) -> Block {
    let width = step
        .arithmetic
        .iter()
        .map(|sum| sum.numbers.len())
        .max()
        .unwrap_or(0);
    let sums = step.arithmetic.iter().map(|sum| {
        let truth = sum
            .holds
            .map_or("unknown", |holds| if holds { "true" } else { "false" });
        Line::Code(format!("{:width$}   {truth}", sum.numbers))
    });
    let summary = Line::Text(format!("Our summary: {}", step.summary));
    let lines = quotation(step)
        .into_iter()
        .filter(|_| is_first)
        .chain([summary])
        .chain(step.workings.iter().cloned().map(Line::Code))
        .chain(sums)
        .chain([Line::Text(step.provenance.clone())]);
    Block::Item(
        format!("{} {}", rule(&step.cite), part(step)),
        lines.collect(),
    )
}

pub(super) fn quotation(step: &Step) -> Vec<Line> {
    let Some(quotation) = &step.quotation else {
        let lack = format!(
            "The filings that were given do not print {} as this version has it.",
            rule(&step.cite)
        );
        return Vec::from_iter(step.lacks_quotation.then_some(Line::Text(lack)));
    };
    let words = [
        Line::Text(format!("{}:", quotation.source)),
        Line::Quote(Marked::of(&quotation.text, Mark::Kept)),
    ];
    let doubts = quotation
        .doubts
        .iter()
        .map(|doubt| Line::Text(format!("In doubt: {doubt}")));
    words.into_iter().chain(doubts).collect()
}
