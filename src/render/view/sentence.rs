//! A change in one short sentence, and what becomes of one order.

use super::Comparison;
use crate::analysis::{Change, Pair, Which};
use crate::condition::Condition;
use crate::fact::Order;
use crate::ruleset::Outcome;
use crate::wording::{Subject, an_order, where_};
use crate::words::capitalized;

/// With more words than this, nobody can hold a sentence in mind.
const MOST_WORDS: usize = 60;

/// Exact where a few plain conditions say it, and otherwise "some", with the example.
pub fn of_change(comparison: Comparison<'_>, change: &Change<'_>) -> String {
    let Comparison { diff, schema, .. } = comparison;
    let subject = Subject::of(schema, &change.stated.when);
    let is_plain = |own: &&Condition| matches!(own, Condition::Is { .. } | Condition::Compare(_));
    let outcomes = outcomes(comparison, change);
    if !change.is_fragment && subject.rest.iter().all(is_plain) {
        let defaults = match (change.defaults | diff.not_compared).is_empty() {
            true => "",
            false => ", with other facts at their defaults",
        };
        let shift = shift(comparison, outcomes.clone(), ["goes", "is"]);
        let conditions = where_(schema, &subject.rest);
        let order = capitalized(&subject.one());
        let exact = format!("{order} {shift}{conditions}{defaults}.");
        if exact.split(' ').count() <= MOST_WORDS {
            return exact;
        }
    }
    let shift = shift(comparison, outcomes, ["go", "are"]);
    let example = an_order(schema, &change.stated.example);
    format!("Some {} {shift}, such as {example}.", subject.many())
}

/// "A limit buy at $0.60 against an offer of $0.40 was rejected, and is now allowed."
///
/// Between exchanges the stricter comes first, and `source` is its rule.
pub fn of_order(
    comparison: Comparison<'_>,
    order: &Order,
    outcomes: Pair<Outcome>,
    source: Option<&str>,
) -> String {
    let Comparison { diff, history, .. } = comparison;
    let is_across = diff.is_across_exchanges();
    let price = comparison.schema.find("price");
    let has_price = price.is_some_and(|own| order.is_given(own));
    let mut words = outcomes.map(|outcome| match outcome {
        Outcome::Accept if is_across => "not stopped",
        Outcome::Accept => "allowed",
        Outcome::Convert if has_price => "repriced",
        Outcome::Convert => "converted to a limit order",
        Outcome::Ambiguous => "stopped by one provision but accepted by another",
        other => other.participle(),
    });
    let is_alike = outcomes.before == outcomes.after;
    let again = if is_alike { " at another price" } else { "" };
    let source = source.map_or(String::new(), |own| format!(" ({own})"));
    let mut names = diff.names();
    let order = an_order(comparison.schema, order);
    if is_across && outcomes.before <= outcomes.after {
        names = Pair::new(names.after, names.before);
        words = Pair::new(words.after, words.before);
    }
    let Pair { before, after } = words;
    let [from, to] = names.both();
    if is_across {
        return format!("On {from}{source}, {order} is {before}; on {to} it is {after}{again}.");
    }
    let order = capitalized(&order);
    match history.ruleset_of(diff.versions.after).dated() {
        Some(_) if !diff.filings_applied().is_empty() => {
            format!("{order} was {before}, and is now {after}{again}{source}.")
        }
        Some(_) => {
            format!("{order} is {before} under {from}, and {after}{again} under {to}{source}.")
        }
        None => format!(
            "{order} is {before} under {from}, and would be {after}{again} under {to}{source}."
        ),
    }
}

/// Only a part of an exchange's rules is modelled, so an order that they do not reach is not called accepted.
fn outcomes(comparison: Comparison<'_>, change: &Change<'_>) -> Pair<String> {
    let outcomes = change.stated.outcomes;
    let is_across = comparison.diff.is_across_exchanges();
    Pair::from_fn(|of| match outcomes[of] {
        Outcome::Accept if change.unmet.is_some() => "outside the rule".to_owned(),
        Outcome::Accept if is_across && change.clauses[of].is_empty() => {
            "outside the modelled rules".to_owned()
        }
        _ if outcomes.before != outcomes.after => outcomes[of].participle().to_owned(),
        _ => new_price(comparison, change, of),
    })
}

/// A ruleset's own table may have one name in both versions, so such a price is not spelled out.
fn new_price(comparison: Comparison<'_>, change: &Change<'_>, of: Which) -> String {
    let prices = change.prices.iter().flatten();
    let mut parts = prices.flat_map(|price| price.expressions());
    let has_table = parts.any(|part| part.definition().is_some());
    let printer = comparison.terms().printer(comparison.schema).in_dollars();
    match (change.prices[of], of) {
        (None, _) => "converted at a price that is not stated".to_owned(),
        (_, Which::Before) if has_table => "converted at one price".to_owned(),
        (_, Which::After) if has_table => "converted at another".to_owned(),
        (Some(price), _) => format!("converted at {}", printer.expression(price)),
    }
}

/// "goes from rejected to accepted". Nothing goes from one exchange to another.
fn shift(
    comparison: Comparison<'_>,
    Pair { before, after }: Pair<String>,
    [goes, is]: [&str; 2],
) -> String {
    let [from, to] = comparison.names();
    match comparison.diff.is_across_exchanges() {
        true => format!("{is} {before} on {from} and {after} on {to}"),
        false => format!("{goes} from {before} to {after}"),
    }
}
