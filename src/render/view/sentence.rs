//! A change in English, built from the words that the facts declare.

use indexmap::IndexMap;

use super::Comparison;
use crate::analysis::{Change, Pair, Transition, Which};
use crate::condition::{Condition, Printer, Relation};
use crate::fact::Schema;
use crate::history::Provision;
use crate::list::distinct;
use crate::words::{capitalized, listed, with_article};

/// The kind of order that some conditions are about.
pub struct Subject<'a> {
    /// "buy limit order".
    pub words: String,
    /// Whether it is "a limit order or market order", which has no simple plural.
    pub has_alternatives: bool,
    /// The conditions that the words leave out.
    pub rest: Vec<&'a Condition>,
}

impl<'a> Subject<'a> {
    pub fn of(schema: &Schema, conditions: &'a [Condition]) -> Self {
        let mut adjectives = String::new();
        let mut noun = None;
        let mut has_alternatives = false;
        let mut rest = Vec::new();
        for condition in conditions {
            let Condition::Is {
                fact,
                listed: values,
                negated,
                ..
            } = condition
            else {
                rest.push(condition);
                continue;
            };
            let fact = &schema.facts[*fact];
            let words = fact.words_in(if *negated { !*values } else { *values });
            let named = |names: &IndexMap<String, String>| {
                let names: Option<Vec<_>> = words.iter().map(|word| names.get(*word)).collect();
                Some(listed(&names?, "or")).filter(|_| !fact.is_number())
            };
            if let Some(adjective) = named(&fact.declared.adjectives) {
                adjectives.insert_str(0, &format!("{adjective} "));
            } else if let Some(nouns) = named(&fact.declared.nouns).filter(|_| noun.is_none()) {
                noun = Some(nouns);
            } else {
                rest.push(condition);
                continue;
            }
            has_alternatives |= words.len() > 1;
        }
        let words = adjectives + noun.as_deref().unwrap_or("order");
        Self {
            words,
            has_alternatives,
            rest,
        }
    }
}

/// " when the price is at least 1 and below 2, and ...": what is compared again is not named again.
fn when(printer: Printer<'_>, conditions: &[&Condition]) -> String {
    let have_one_subject = |one: &&Condition, next: &&Condition| match (one, next) {
        (Condition::Compare(one), Condition::Compare(next)) => one.left == next.left,
        _ => false,
    };
    let clause = |run: &[&Condition]| {
        let mut text = String::new();
        let mut and = " and ";
        for condition in run {
            match condition {
                Condition::Compare(own) if !text.is_empty() => {
                    text += and;
                    text += &printer.predicate(own);
                }
                Condition::Or(_) => text = format!("either {}", printer.condition(condition)),
                _ => text = printer.condition(condition),
            }
            // A `not` must not seem to reach past the `and`.
            if matches!(condition, Condition::Compare(own) if own.relation == Relation::NotMultiple)
            {
                and = " and is ";
            }
        }
        text
    };
    match &Vec::from_iter(conditions.chunk_by(have_one_subject).map(clause))[..] {
        [] => String::new(),
        [only] => format!(" when {only}"),
        [first @ .., last] => format!(" when {}, and {last}", first.join(", ")),
    }
}

/// "goes from rejected to accepted". Nothing goes from one exchange to another.
pub fn shift(comparison: Comparison<'_>, change: &Change<'_>, orders: &Transition) -> String {
    let printer = comparison.printer().in_dollars();
    let outcomes = orders.outcomes;
    let Pair {
        mut before,
        mut after,
    } = Pair::from_fn(|of| match change.prices[of] {
        _ if outcomes.before != outcomes.after => outcomes[of].participle().to_owned(),
        Some(price) => format!("converted at {}", printer.expression(price)),
        None => "converted at a price that is not stated".to_owned(),
    });
    if before == after {
        before += " (as the first version defines it)";
        after += " (as the second does)";
    }
    let [from, to] = comparison.names();
    match comparison.diff.is_across_exchanges() {
        true => format!("is {before} on {from} and {after} on {to}"),
        false => format!("goes from {before} to {after}"),
    }
}

pub fn of_change(comparison: Comparison<'_>, change: &Change<'_>) -> String {
    let shortened = change.shortened.as_ref();
    let stated = shortened.map_or(&change.stated.when, |own| &own.conditions);
    let subject = Subject::of(comparison.schema, stated);
    let order = capitalized(&with_article(&subject.words));
    let shift = shift(comparison, change, &change.stated);
    let when = when(comparison.printer(), &subject.rest);
    let defaults = match (change.defaults_in_words() | comparison.diff.not_compared).is_empty() {
        true => "",
        false => ", with other facts at their defaults",
    };
    let exceptions = exceptions(change, comparison.diff.names()).unwrap_or_default();
    format!("{order} {shift}{when}{defaults}{exceptions}.")
}

fn exceptions(change: &Change<'_>, versions: Pair<&str>) -> Option<String> {
    let shortened = change.shortened.as_ref()?;
    let of_version = |of: Which| {
        // The change's own clause may share a paragraph with one of them.
        let is_shared = |cite: &str| change.clauses[of].iter().any(|own| own.cite == cite);
        let name = |clause: &&Provision| match is_shared(&clause.cite) {
            true => format!("{} `{}`", clause.cite, clause.id),
            false => clause.cite.clone(),
        };
        let names = distinct(shortened.unless[of].iter().map(name));
        (!names.is_empty()).then(|| format!("Rule {} of {}", listed(&names, "or"), versions[of]))
    };
    let rules = Which::BOTH.into_iter().filter_map(of_version);
    let rules = rules.reduce(|first, second| format!("{first}, or {second},"))?;
    let open = match shortened.may_be_open {
        true => " or leaves undetermined",
        false => "",
    };
    Some(format!(
        ", leaving aside any such order that {rules} acts on{open}"
    ))
}
