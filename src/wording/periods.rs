//! An order's history in words: a row for each run of days, and a line for them all.

use super::rules;
use crate::evaluate::{DecisionNotice, Explanation, Stretch};

use crate::history::History;
use crate::list::distinct;
use crate::ruleset::{Basis, Flag, Outcome};
use crate::words::{listed, spelled};

/// A headline gives the dates of no more runs than this.
const MOST_RUNS: usize = 3;

/// The outcome on a basis, or `None` where a date in doubt could make it another.
pub fn standing(stretch: &Stretch, basis: Basis) -> Option<Outcome> {
    let own = &stretch.on(basis).1;
    let may_be_live = |found: &DecisionNotice| match found {
        DecisionNotice::MayHaveBeenLive { basis, .. } => *basis == Basis::System,
        _ => false,
    };
    let is_in_doubt = own.flags.contains(&Flag::DateUncertain) || own.found.iter().any(may_be_live);
    (!is_in_doubt).then_some(own.outcome)
}

pub fn cell(outcome: Option<Outcome>, basis: Basis) -> &'static str {
    match (outcome, basis) {
        (None, _) => "in doubt",
        (Some(Outcome::Accept), _) => "allowed",
        (Some(Outcome::Ambiguous), Basis::Text) => "contradictory",
        (Some(Outcome::Ambiguous), Basis::System) => "unknown",
        (Some(other), _) => other.participle(),
    }
}

/// Why a run of days has its cells: the doubt, the paragraphs, and any gap between the text and the system.
pub fn note(history: &History, run: &[Stretch]) -> Vec<String> {
    let mut notes = Vec::new();
    for basis in [Basis::Text, Basis::System] {
        if notes.is_empty() {
            notes.extend(run.iter().flat_map(|own| doubts(history, &own.on(basis).1)));
        }
    }
    let is_certain = |own: &&Stretch| standing(own, Basis::Text).is_some();
    let certain = run.iter().filter(is_certain);
    let mut cites = distinct(certain.map(|own| &own.text.1.cites));
    cites.retain(|own| !own.is_empty());
    if let [earlier @ .., last] = &cites[..] {
        let mut earlier = distinct(earlier.iter().copied().flatten());
        earlier.retain(|own| !last.contains(own));
        let mut note = rules(last);
        if !earlier.is_empty() {
            note += &format!(", earlier {}", listed(&earlier, "and"));
        }
        notes.insert(0, note);
    }
    let gaps = distinct(run.iter().filter_map(|own| gap(history, own)));
    notes.extend((!gaps.is_empty()).then(|| gaps.join(", and later ")));
    for found in run.iter().flat_map(|own| &own.text.1.found) {
        match found {
            DecisionNotice::Reading(_) => notes.push("see our reading below".to_owned()),
            DecisionNotice::NotCovered(..) => {
                notes.push("not all of the order's facts are modelled".to_owned())
            }
            _ => {}
        }
    }
    distinct(notes)
}

fn doubts(history: &History, own: &Explanation) -> Vec<String> {
    let word = |outcome| cell(Some(outcome), own.basis);
    let doubt = |found: &DecisionNotice| {
        let (ruleset, other) = match found {
            DecisionNotice::DateUncertain { doubted, other, .. } => (doubted, other),
            DecisionNotice::MayHaveBeenLive { next, other, basis } if *basis == Basis::System => {
                (next, other)
            }
            _ => return None,
        };
        let (with, without) = match history.chain(other.version).contains(ruleset) {
            true => (word(other.outcome), word(own.outcome)),
            false => (word(own.outcome), word(other.outcome)),
        };
        let state = match own.basis {
            Basis::Text => "operative",
            Basis::System => "live",
        };
        let name = &history.rulesets[*ruleset].name;
        Some(format!(
            "{with} if {name} was {state} by then, else {without}"
        ))
    };
    own.found.iter().filter_map(doubt).collect()
}

fn gap(history: &History, stretch: &Stretch) -> Option<String> {
    if standing(stretch, Basis::Text)? == standing(stretch, Basis::System)? {
        return None;
    }
    let [text, system] = [stretch.text.0, stretch.system.0];
    Some(if text == system {
        "the system settled the text's contradiction".to_owned()
    } else if history.ancestry(text).any(|id| id == system) {
        format!("the system had not yet followed {}", history.name_of(text))
    } else {
        format!("the system already followed {}", history.name_of(system))
    })
}

/// "X's rule rejected it until 2019-05-23; Y's rule allowed it throughout". `each` has an exchange's stretches.
pub fn headline(history: &History, each: &[Vec<Stretch>], is_one_day: bool) -> String {
    let both = |stretches, order| {
        [Basis::Text, Basis::System].map(|basis| deeds(stretches, basis, is_one_day, order))
    };
    let mut groups: Vec<(Vec<String>, &[Stretch])> = Vec::new();
    for stretches in each {
        let is_uncovered = |own: &Stretch| own.text.1.flags.contains(&Flag::NotCovered);
        let is_partial = stretches.iter().any(is_uncovered);
        let modelled = if is_partial { " modelled" } else { "" };
        let exchange = &history.exchanges[stretches[0].exchange].name;
        let name = format!("{exchange}'s{modelled}");
        let told = both(stretches, "it");
        match groups.iter_mut().find(|(_, own)| both(own, "it") == told) {
            Some((names, _)) => names.push(name),
            None => groups.push((vec![name], stretches)),
        }
    }
    let mut clauses = Vec::new();
    for (names, stretches) in groups {
        let (s, its) = match names.len() {
            1 => ("", "its"),
            _ => ("s", "their"),
        };
        let [text, system] = both(stretches, "it");
        let is_unknown = |own: &Stretch| own.system.1.outcome == Outcome::Ambiguous;
        let agrees = |own: &Stretch| own.text.1.outcome == own.system.1.outcome;
        let system = if stretches.iter().all(agrees) && stretches.iter().any(is_unknown) {
            format!(", and what {its} system{s} did is unknown")
        } else if system != text {
            format!(", and {its} system{s} {system}")
        } else {
            String::new()
        };
        let is_first = clauses.is_empty();
        let order = if is_first { "this order" } else { "it" };
        let text = deeds(stretches, Basis::Text, is_one_day, order);
        clauses.push(format!("{} rule{s} {text}{system}", listed(&names, "and")));
    }
    clauses.join("; ")
}

/// "rejected it at least until 2019-05-23". The days that it does not name are allowed, or in doubt.
fn deeds(stretches: &[Stretch], basis: Basis, is_one_day: bool, order: &str) -> String {
    let outcome = |own: &Stretch| standing(own, basis);
    let runs = Vec::from_iter(stretches.chunk_by(|one, next| outcome(one) == outcome(next)));
    let mut certain = stretches.iter().filter_map(outcome);
    let has_stops = certain.any(|own| own != Outcome::Accept);
    let mut deeds = Vec::new();
    let mut last_verb = "";
    for (place, run) in runs.iter().enumerate() {
        let verb = match (outcome(&run[0]), basis) {
            (Some(Outcome::Accept), _) if runs.len() == 1 => "allowed",
            (Some(Outcome::Accept), _) => continue,
            (None, _) if has_stops => continue,
            (Some(Outcome::Ambiguous), Basis::Text) => "contradicted itself on",
            (Some(Outcome::Undetermined), _) => "needed more facts to decide",
            (None | Some(Outcome::Ambiguous), _) => "may have stopped",
            (Some(other), _) => other.participle(),
        };
        let before = place.checked_sub(1).map(|earlier| runs[earlier]);
        let after = runs.get(place + 1).copied();
        let mut neighbours = before.iter().chain(&after);
        let is_open = neighbours.any(|own| outcome(&own[0]).is_none());
        let at_least = if is_open { "at least " } else { "" };
        let first = before.map(|_| run[0].from);
        let last = after.map(|next| next[0].from.previous());
        let days = match (first, last) {
            _ if is_one_day => String::new(),
            (None, None) => " throughout".to_owned(),
            (None, Some(last)) => format!(" {at_least}until {last}"),
            (Some(first), None) if is_open => format!(" from {first} at the latest"),
            (Some(first), None) => format!(" from {first}"),
            (Some(first), Some(last)) => format!(" {at_least}from {first} to {last}"),
        };
        let order = if deeds.is_empty() { order } else { "it" };
        deeds.push(match std::mem::replace(&mut last_verb, verb) == verb {
            true => days.trim_start().to_owned(),
            false => format!("{verb} {order}{days}"),
        });
    }
    match deeds.len() {
        ..=MOST_RUNS => listed(&deeds, "and"),
        count => format!("stopped {order} in {}", spelled(count, "period")),
    }
}
