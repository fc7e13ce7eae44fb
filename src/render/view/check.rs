//! One decision: the short answer, and in full the clauses with their arithmetic, and every notice.

use super::decision::{Decided, part};
use super::phrases::AUTHORSHIP;
use crate::error::Result;
use crate::evaluate::{Explanation, Step};
use crate::fact::Schema;
use crate::filing::{Mark, Marked};
use crate::notice::Notice;
use crate::render::{Block, Depth, Document, Line, Report};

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
    let authorship = explanation.is_model_written.then(|| AUTHORSHIP.to_owned());
    document.only(Depth::Short, |document| {
        document.lines(decided.grounds(Notice::text, Notice::detail));
        if let Some(step) = explanation.steps.iter().find(|own| own.quotation.is_some()) {
            let mut lines = quotation(step);
            let source = lines.remove(0).plain();
            document.blocks.push(Block::Item(source, lines));
        }
        let (_, limiting) = decided.notices();
        let limits = [closing(limiting), decided.last_seen(), authorship.clone()];
        document.lines(limits.into_iter().flatten());
    });
    document.only(Depth::Full, |document| {
        document.lines(decided.reasons());
        document.warn(&explanation.notices);
        for (step, heading, lines) in opened(&explanation.steps) {
            document
                .blocks
                .push(Block::Item(heading, [lines, arithmetic(step)].concat()));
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
        let others = explanation.notices.iter().filter(|own| !own.is_decisive());
        document.bullets("What this rests on", others.map(Notice::phrase));
        document.lines(authorship);
    });
    Report::new(document, explanation)
}

/// Each step with its heading, and its first lines: the paragraph's words at the first of its steps, and our summary.
pub(super) fn opened(steps: &[Step]) -> impl Iterator<Item = (&Step, String, Vec<Line>)> {
    steps.iter().enumerate().map(|(index, step)| {
        let mut lines = Vec::new();
        if steps[..index].iter().all(|own| own.cite != step.cite) {
            lines = quotation(step);
        }
        lines.push(Line::Text(format!("Our summary: {}", step.summary)));
        (step, format!("{} {}", rule(&step.cite), part(step)), lines)
    })
}

fn arithmetic(step: &Step) -> Vec<Line> {
    let widths = step.arithmetic.iter().map(|sum| sum.numbers.len());
    let width = widths.max().unwrap_or(0);
    let mut lines = Vec::from_iter(step.workings.iter().cloned().map(Line::Code));
    for sum in &step.arithmetic {
        let truth = sum.holds.map_or("unknown".into(), |own| own.to_string());
        lines.push(Line::Code(format!("{:width$}   {truth}", sum.numbers)));
    }
    lines.push(Line::Text(step.provenance.clone()));
    lines
}

fn quotation(step: &Step) -> Vec<Line> {
    let Some(quotation) = &step.quotation else {
        let lack = format!(
            "The filings that were given do not print {} as this version has it.",
            rule(&step.cite)
        );
        return Vec::from_iter(step.lacks_quotation.then_some(Line::Text(lack)));
    };
    let source = Line::Text(format!("{}:", quotation.source));
    let words = [source, Line::Quote(Marked::of(&quotation.text, Mark::Kept))];
    let doubt = |doubt| Line::Text(format!("In doubt: {doubt}"));
    let doubts = quotation.doubts.iter().map(doubt);
    words.into_iter().chain(doubts).collect()
}
