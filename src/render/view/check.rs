//! One decision: the outcome, the clauses with their arithmetic, then the caveats.

use super::Terms;
use super::phrases::{AUTHORSHIP, facts, rules};
use crate::error::Result;
use crate::evaluate::{Direction, Explanation, NewPrice, Part, Step};
use crate::filing::{Mark, Marked};
use crate::render::{Block, Document, Line, Report};
use crate::ruleset::Outcome;

pub fn report(explanation: &Explanation) -> Result<Report> {
    let Explanation {
        exchange,
        ruleset,
        basis,
        date,
        ..
    } = explanation;
    let mut document = Document::titled(headline(explanation));
    let day = date.map(|day| format!(" on {day}")).unwrap_or_default();
    document.add_subtitle(format!("{exchange}{day}, version {ruleset}, {basis} basis"));
    document.add_subtitle(format!("Order: {}", facts(&explanation.order)));
    document.warn(&explanation.notices);
    for (index, own) in explanation.steps.iter().enumerate() {
        let is_first = explanation.steps[..index]
            .iter()
            .all(|earlier| earlier.cite != own.cite);
        document.blocks.push(step(own, is_first));
    }
    if let Some(sentence) = rejected_at(explanation, Terms::Code) {
        document.paragraph(sentence);
    }
    let found = explanation.found.iter().zip(&explanation.notices);
    let caveats = found
        .filter(|(_, notice)| !notice.is_decisive())
        .filter_map(|(value, notice)| Some(format!("{}: {}", value.caveat_kind()?, notice.text())));
    let assumed = (!explanation.defaults.is_empty()).then(|| {
        format!(
            "assumed: {}. For each, some other value would change the outcome.",
            facts(&explanation.defaults)
        )
    });
    document.bullets("Caveats", caveats.chain(assumed));
    if explanation.is_model_written {
        document.paragraph(AUTHORSHIP);
    }
    Report::new(document, explanation)
}

fn headline(explanation: &Explanation) -> String {
    let Explanation {
        outcome,
        cites,
        new_price,
        ..
    } = explanation;
    let price = new_price
        .as_ref()
        .map(|price| at_new_price(price, Terms::Code))
        .unwrap_or_default();
    match outcome {
        Outcome::Accept => format!("{outcome}: no modelled clause stops this order"),
        Outcome::Ambiguous => {
            format!(
                "{outcome}: the text of {} both stops this order and accepts it",
                rules(cites)
            )
        }
        Outcome::Undetermined => format!("{outcome}: {}", explanation.lack),
        _ => format!("{outcome}, under {}{price}", rules(cites)),
    }
}

pub(super) fn at_new_price(price: &NewPrice, terms: Terms<'_>) -> String {
    let price = match price {
        NewPrice::Figure(price) => terms.value("price", &price.to_string()),
        NewPrice::Formula(words) => words.clone(),
    };
    format!(", at a limit price of {price}")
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
    Block::Item(format!("{} {}", step.cite, part(step)), lines.collect())
}

/// Completes "Rule 7(a) ...".
pub(super) fn part(step: &Step) -> String {
    let effect = step.effect.map_or("", |effect| effect.name());
    match step.part {
        Part::Decides => format!("{effect}s it"),
        Part::Unsettled => format!("may {effect} it"),
        Part::SetAside => {
            format!("would {effect} it, but a source says that the system accepted such orders")
        }
        Part::Promises => "promises to accept it".to_owned(),
        Part::Exempts => "exempts it".to_owned(),
        Part::Outranked => format!("would {effect} it, but is outranked"),
        Part::NotMet => "is not met".to_owned(),
        Part::Substitutes => "applies".to_owned(),
    }
}

pub(super) fn quotation(step: &Step) -> Vec<Line> {
    let Some(quotation) = &step.quotation else {
        let lack = format!(
            "The filings that were given do not print Rule {} as this version has it.",
            step.cite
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

pub(super) fn rejected_at(explanation: &Explanation, terms: Terms<'_>) -> Option<String> {
    let sentences: Vec<String> = explanation
        .rejected_at
        .as_ref()?
        .iter()
        .map(|boundary| {
            let beyond = match (boundary.and_beyond, boundary.side) {
                (false, _) => "",
                (true, Direction::Above) => " or more",
                (true, Direction::Below) => " or less",
            };
            format!(
                "At a price of {}{beyond} it would be {}, under {}.",
                terms.value("price", &boundary.price.to_string()),
                boundary.outcome.participle(),
                rules(&boundary.cites)
            )
        })
        .collect();
    Some(if sentences.is_empty() {
        "No modelled clause would reject it at any other price in whole cents.".to_owned()
    } else {
        sentences.join(" ")
    })
}
