//! A diff's verdict in a line, by its causes.

use super::{Subject, where_};
use crate::analysis::{Cause, Differences, Direction, Measure, Pair, Range, VerdictNotice, Which};
use crate::condition::Condition;
use crate::fact::{Amount, Schema};
use crate::list::distinct;
use crate::ruleset::{Basis, Outcome};

use crate::words::{capitalized, dollars, grouped, listed, spelled, with_article};

/// A headline names no more causes than this.
const MOST_CAUSES: usize = 6;

/// Without a full stop.
pub fn finding(diff: &Differences<'_>) -> String {
    if diff.causes.is_empty() {
        return equivalent(diff);
    }
    if !diff.is_across_exchanges() {
        return capitalized(&by_direction(diff));
    }
    let causes = all_orders(diff);
    let day = diff.shared_day().map(|day| format!(" on {day}"));
    let ways = spelled(causes.len(), "way");
    let scope = match is_partial(diff) {
        true => ", in the rules compared",
        false => "",
    };
    let lead = format!("Different in {ways}{}{scope}", day.unwrap_or_default());
    // The next line then names every cause, with its direction.
    let mut directions = distinct(directions(diff));
    directions.sort();
    match directions[..] {
        [Direction::Stricter, Direction::Looser] => format!("{lead}; each is sometimes stricter"),
        _ => format!("{lead}: {}", some_of(causes)),
    }
}

/// What `other` finds, for a reader who knows what `diff` found. `would` is for one that may not have been so.
pub fn instead(diff: &Differences<'_>, other: &Differences<'_>, would: bool) -> String {
    let [is, differ, also] = match would {
        true => ["would be", "would differ", "would also differ"],
        false => ["was", "differed", "also differed"],
    };
    let (known, mut found) = (all_orders(diff), all_orders(other));
    if found.is_empty() {
        format!("there {is} no difference")
    } else if !diff.is_across_exchanges() {
        format!("the change {is} this: {}", by_direction(other))
    } else if found != known && found.iter().all(|own| known.contains(own)) {
        format!("they {differ} only for {}", some_of(found))
    } else if found != known && !known.is_empty() && known.iter().all(|own| found.contains(own)) {
        found.retain(|own| !known.contains(own));
        format!("they {also} for {}", some_of(found))
    } else {
        format!("they {differ} for {}", some_of(found))
    }
}

/// That the other basis has other causes, in a few words.
pub fn in_other_ways(diff: &Differences<'_>, other: &Differences<'_>) -> String {
    let what = match other.basis {
        Basis::Text => "text",
        Basis::System => "system",
    };
    match (diff.is_across_exchanges(), all_orders(other).len()) {
        (false, 0) => format!("the {what} did not change"),
        (false, _) if diff.causes.is_empty() => format!("the {what} did change"),
        (false, _) => format!("the {what} changed in another way"),
        (true, 0) => format!("their {what}s were alike"),
        (true, ways) if ways == all_orders(diff).len() => {
            format!("their {what}s differed for other orders")
        }
        (true, ways) => format!("their {what}s differed in {}", spelled(ways, "way")),
    }
}

fn is_partial(diff: &Differences<'_>) -> bool {
    let mut notices = diff.notices.iter();
    notices.any(|own| matches!(own, VerdictNotice::FactsNotCompared(_)))
}

/// One for each way that a cause goes.
fn directions(diff: &Differences<'_>) -> Vec<Direction> {
    let ways = diff.causes.iter().flat_map(Cause::ways);
    ways.map(|own| own.direction).collect()
}

fn all_orders(diff: &Differences<'_>) -> Vec<String> {
    distinct(diff.causes.iter().map(|cause| orders(diff, cause)))
}

fn equivalent(diff: &Differences<'_>) -> String {
    let Pair { before, after } = diff.names();
    let finding = match diff.days.both() {
        [Some(first), Some(second)]
            if diff.versions.before == diff.versions.after && first != second =>
        {
            format!("one version, {before}, stands on both {first} and {second}")
        }
        _ => format!("{before} and {after} give the same outcome to every order that is compared"),
    };
    format!("Equivalent as modelled: {finding}")
}

fn by_direction(diff: &Differences<'_>) -> String {
    let filing = diff.history.ruleset_of(diff.versions.after);
    let is_law = filing.dated().is_some();
    let clause = |direction: Direction| {
        let orders = orders_going(diff, direction);
        let lead = match direction {
            Direction::Stricter => "stricter for",
            Direction::Looser => "looser for",
            Direction::Obscures if is_law => "the text now contradicts itself for",
            Direction::Obscures => "the text would contradict itself for",
            Direction::Settles => "the text no longer contradicts itself for",
            Direction::LeavesOpen => "the text leaves open what becomes of",
            Direction::Decides => "the text now settles what becomes of",
            Direction::Reprices => "conversion is at another price for",
        };
        format!("{lead} {orders}")
    };
    let mut directions = distinct(diff.causes.iter().map(|cause| cause.direction));
    directions.sort();
    let mut clauses = Vec::from_iter(directions.into_iter().map(clause));
    if let [_, .., last] = &mut clauses[..] {
        last.insert_str(0, "and ");
    }
    clauses.join("; ")
}

/// Which of two exchanges is the stricter for what, unless a single cause says it all.
pub fn stricter_sides(diff: &Differences<'_>) -> Option<String> {
    let ways = directions(diff);
    let count = |direction| ways.iter().filter(|own| **own == direction).count();
    if !diff.is_across_exchanges() || count(Direction::Looser) + count(Direction::Stricter) < 2 {
        return None;
    }
    let Pair { before, after } = diff.names();
    let mut sentences = Vec::new();
    for (name, direction) in [(before, Direction::Looser), (after, Direction::Stricter)] {
        let scope = match count(direction) {
            0 => continue,
            all if all == ways.len() => "in each".to_owned(),
            _ => format!("for {}", orders_going(diff, direction)),
        };
        sentences.push(format!("{name} is the stricter {scope}."));
    }
    Some(sentences.join(" "))
}

fn orders_going(diff: &Differences<'_>, direction: Direction) -> String {
    let ways = diff.causes.iter().flat_map(Cause::ways);
    let ways = ways.filter(|own| own.direction == direction);
    let is_gap = direction.is_about_gaps();
    let again = if is_gap { "of " } else { "for " };
    listed_with(distinct(ways.map(|own| orders(diff, own))), again)
}

fn some_of(causes: Vec<String>) -> String {
    listed_with(causes, "")
}

/// Long items need a comma before the last, and the preposition `again`.
fn listed_with(mut causes: Vec<String>, again: &str) -> String {
    if causes.len() > MOST_CAUSES {
        let others = causes.split_off(MOST_CAUSES - 1);
        causes.push(format!("{} of order", spelled(others.len(), "other kind")));
    }
    if causes.iter().all(|cause| cause.split(' ').count() <= 3) {
        return listed(&causes, "and");
    }
    for later in &mut causes[1..] {
        later.insert_str(0, again);
    }
    if let [_, .., last] = &mut causes[..] {
        last.insert_str(0, "and ");
    }
    causes.join(", ")
}

/// "limit buys at offers up to $0.48", "market orders where the sender is a market maker", "some limit sells".
pub fn orders(diff: &Differences<'_>, cause: &Cause) -> String {
    let schema = &diff.history.schema;
    let subject = Subject::of(schema, &cause.when);
    let is_span = |own: Range| own.most != Some(own.least);
    let quotes = match cause.quotes[..] {
        [first, second] if is_span(first) && is_span(second) => {
            format!("{} or {}", quotes(schema, first), bounds(second))
        }
        _ => Vec::from_iter(cause.quotes.iter().map(|range| quotes(schema, *range))).join(" or"),
    };
    let is_unusual_choice =
        |own: &Condition| own.comparisons().is_empty() && own.node().reads().meets(cause.unusual);
    let is_narrowed = !quotes.is_empty()
        || cause.when.iter().any(is_unusual_choice)
        || (!cause.is_line && !cause.unusual.is_empty());
    let measure = cause.measure.filter(|_| cause.is_line);
    let is_some = match diff.is_across_exchanges() {
        true => cause.is_patchy && cause.parts.is_empty(),
        false => cause.is_patchy || (measure.is_none() && !is_narrowed),
    };
    let some = if is_some { "some " } else { "" };
    let (large, wide) = match measure {
        Some(Measure::Size) => ("large ", ""),
        Some(Measure::Width) => ("", " in a wide market"),
        None => ("", ""),
    };
    let outcomes = distinct(diff.changes_of(cause).map(|own| own.stated.outcomes.after));
    let now = match outcomes[..] {
        [only @ (Outcome::Convert | Outcome::Cancel)]
            if cause.direction == Direction::Stricter && !diff.is_across_exchanges() =>
        {
            format!(" (now {})", only.participle())
        }
        _ => String::new(),
    };
    let moved = moved_threshold(diff, cause).filter(|_| quotes.is_empty());
    let moved = moved.unwrap_or_default();
    let orders = subject.many();
    let conditions = where_(schema, &subject.rest);
    format!("{some}{large}{orders}{wide}{quotes}{conditions}{now}{moved}")
}

/// The one threshold of a cause's clauses that has another figure, if there is just one.
fn moved_threshold(diff: &Differences<'_>, cause: &Cause) -> Option<String> {
    let change = diff.changes_of(cause).next()?;
    if diff.is_across_exchanges() || !change.clauses.iter().flatten().all(|own| own.acts()) {
        return None;
    }
    let moved = |name| {
        let [from, to] = Which::BOTH.map(|of| {
            let figure = diff.version(of).figure(&diff.history.schema, name)?;
            Some(figure.parse::<u64>().map_or(figure, grouped))
        });
        from.zip(to).filter(|(from, to)| from != to)
    };
    let names = distinct(change.acting().iter().flat_map(|own| own.names()));
    match &Vec::from_iter(names.into_iter().filter_map(moved))[..] {
        [(from, to)] => Some(format!(" (the threshold moves from {from} to {to})")),
        _ => None,
    }
}

pub fn quotes(schema: &Schema, range: Range) -> String {
    let quote = schema.facts[range.fact].short();
    match range.most.filter(|most| *most == range.least) {
        Some(Amount::ZERO) => format!(" at {} of zero", with_article(quote)),
        Some(only) => format!(" at {} of exactly {}", with_article(quote), dollars(only)),
        None => format!(" at {quote}s {}", bounds(range)),
    }
}

fn bounds(Range { least, most, .. }: Range) -> String {
    match most {
        Some(most) if least == Amount::ZERO => format!("up to {}", dollars(most)),
        Some(most) => format!("from {} to {}", dollars(least), dollars(most)),
        None => format!("of {} or more", dollars(least)),
    }
}
