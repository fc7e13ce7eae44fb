//! Changes in English, built from the words that the facts declare.

use crate::condition::{Condition, Expr, Printer};
use crate::ruleset::Outcome;
use crate::words::{capitalized, listed, with_article};

/// Completes "the order is ...".
pub fn of_effect(
    printer: Printer<'_>,
    outcomes: [Outcome; 2],
    prices: [Option<&Expr>; 2],
) -> [String; 2] {
    if outcomes[0] != outcomes[1] {
        return outcomes.map(|outcome| outcome.participle().to_owned());
    }

    let [old, new] = prices.map(|price| match price {
        Some(price) => format!("converted at {}", printer.in_dollars().expression(price)),
        None => "converted at a price that is not stated".to_owned(),
    });
    if old == new {
        [
            old + " (as the first version defines it)",
            new + " (as the second does)",
        ]
    } else {
        [old, new]
    }
}

/// "A buy limit order is rejected here and accepted there when ...". `shift` is the part about the outcomes.
/// It has no full stop.
pub fn of_change(printer: Printer<'_>, conditions: &[Condition], shift: &str) -> String {
    let (subject, when) = subject_and_rest(printer, conditions);
    format!("{} {shift}{when}", capitalized(&with_article(&subject)))
}

/// "buy limit order", and " when ...".
pub fn subject_and_rest(printer: Printer<'_>, conditions: &[Condition]) -> (String, String) {
    let mut adjectives = String::new();
    let mut noun = None;
    let mut clauses = Vec::<String>::new();
    let mut last_subject = None;
    for condition in conditions {
        if let Condition::Is {
            fact,
            listed: values,
            negated,
            ..
        } = condition
        {
            let fact = &printer.schema.facts[*fact];
            let words = fact.words_in(if *negated { !*values } else { *values });
            let named = |names: &indexmap::IndexMap<String, String>| {
                let names = words.iter().map(|word| names.get(*word).cloned());
                names
                    .collect::<Option<Vec<_>>>()
                    .filter(|_| !fact.is_number())
                    .map(|n| listed(&n, "or"))
            };
            if let Some(adjective) = named(&fact.declared.adjectives) {
                adjectives.insert_str(0, &format!("{adjective} "));
                continue;
            } else if let Some(nouns) = named(&fact.declared.nouns).filter(|_| noun.is_none()) {
                noun = Some(nouns);
                continue;
            }
        }
        // "the price is at least 1 and below 2", without the subject again.
        let either = if matches!(condition, Condition::Or(_)) {
            "either "
        } else {
            ""
        };
        let text = format!("{either}{}", printer.condition(condition));
        let subject = match condition {
            Condition::Compare(_) => text
                .split_once(" is ")
                .map(|(subject, _)| format!("{subject} is ")),
            _ => None,
        };
        match (
            subject.as_ref().filter(|_| subject == last_subject),
            clauses.last_mut(),
        ) {
            (Some(subject), Some(last)) => {
                // A `not` must not seem to reach past the `and`.
                let and = if last.contains(" not ") {
                    " and is "
                } else {
                    " and "
                };
                last.extend([and, &text[subject.len()..]]);
            }
            _ => clauses.push(text),
        }
        last_subject = subject;
    }

    let when = match &clauses[..] {
        [] => String::new(),
        [only] => format!(" when {only}"),
        [first @ .., last] => format!(" when {}, and {last}", first.join(", ")),
    };
    (adjectives + noun.as_deref().unwrap_or("order"), when)
}
