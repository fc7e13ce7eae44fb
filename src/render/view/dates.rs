//! When a filing's text took effect, and when the exchange's system followed.

use std::ops::Range;

use crate::fact::Day;
use crate::history::{History, LoadedRuleset};
use crate::list::distinct;
use crate::ruleset::Basis;
use crate::words::counted;

/// "Filed 2019-05-24, and taken to be operative by 2019-06-23." `None` for a filing that no date picks.
pub fn of_text(filing: &LoadedRuleset) -> Option<String> {
    let day = filing.dated()?;
    Some(match filing.doubt(Basis::Text) {
        Some(days) if filing.is_estimated() => format!(
            "We infer that the filing took effect between {} and {}, and our estimate is {day}.",
            days.start, days.end
        ),
        Some(days) if filing.is_effective_on_filing() => {
            format!("Filed {day}, and taken to be operative by {}.", days.end)
        }
        Some(days) => format!("In effect from a day between {day} and {}.", days.end),
        None => match filing.ruleset.filed {
            Some(filed) => format!("Filed {filed}, and in effect from {day}."),
            None => format!("In effect from {day}."),
        },
    })
}

/// When the system followed, and how many days after the filing. `None` where no source gives a day.
pub fn of_system(history: &History, filing: &LoadedRuleset) -> Option<String> {
    let day = filing.dated()?;
    let live = filing.live_date()?;
    let is_bound = filing.may_have_been_live_earlier();
    let mark = match filing.is_effective_on_filing() {
        true => "the filing",
        false => "the text's effective date",
    };
    let (verb, bound, side) = match live < day {
        true if is_bound => ("seems to have changed", "at least ", "before"),
        true => ("changed", "at least ", "before"),
        false => ("followed", "at most ", "after"),
    };
    let bound = if is_bound { bound } else { "" };
    let gap = match (live.0 - day.0).abs() {
        days if days == 0 || filing.is_estimated() => String::new(),
        days => format!(", {bound}{} {side} {mark}", counted(days, "day")),
    };
    let meanwhile = if live > day && !is_bound {
        ", and kept the old rule until then"
    } else {
        ""
    };
    let exchange = &history.exchanges[filing.exchange].name;
    Some(format!(
        "As far as the sources show, {exchange}'s system {verb} {} {live}{gap}{meanwhile}.",
        if is_bound { "by" } else { "on" }
    ))
}

/// The same, or else the ruleset's note, or that nobody knows.
pub fn of_system_or_unknown(history: &History, filing: &LoadedRuleset) -> Option<String> {
    let exchange = &history.exchanges[filing.exchange].name;
    let unknown = || format!("No source shows when {exchange}'s system followed.");
    filing.dated()?;
    let noted = || note(filing).map_or_else(unknown, str::to_owned);
    Some(of_system(history, filing).unwrap_or_else(noted))
}

/// The evidence for a system's date that is only a bound. A memo gives it at once, since the date alone says too much.
pub fn evidence_of_bound(filing: &LoadedRuleset) -> Option<&str> {
    note(filing).filter(|_| filing.may_have_been_live_earlier())
}

/// Each date with its evidence, in the order of time. `has_told_bounds` leaves out the evidence for a bound.
pub fn timeline(
    history: &History,
    filings: &[&LoadedRuleset],
    has_told_bounds: bool,
) -> Vec<(String, String)> {
    let of_filing = |filing: &&LoadedRuleset| events(history, filing, has_told_bounds);
    let mut events = distinct(filings.iter().flat_map(of_filing));
    events.sort_by_key(|(day, ..)| *day);
    let row = |(day, hedge, event)| (format!("{hedge}{day}"), event);
    events.into_iter().map(row).collect()
}

/// Each with its day, and the word that goes before the day.
fn events(
    history: &History,
    filing: &LoadedRuleset,
    has_told_bounds: bool,
) -> Vec<(Day, &'static str, String)> {
    let Some(day) = filing.dated() else {
        return Vec::new();
    };
    let LoadedRuleset { name, ruleset, .. } = filing;
    let mut events = Vec::new();
    let mut add = |day, hedge, event: String, evidence: Option<&str>| {
        let event = format!("{event} {}", evidence.unwrap_or_default().trim());
        events.push((day, hedge, event.trim_end().to_owned()));
    };
    if let Some(filed) = ruleset.filed {
        add(filed, "", format!("{name} was filed."), None);
    }
    let uncertain = ruleset.uncertain.as_ref();
    let why = uncertain.and_then(|own| own.why.as_deref());
    match filing.doubt(Basis::Text) {
        Some(Range { end, .. }) if filing.is_effective_on_filing() && !filing.is_estimated() => {
            add(end, "by ", format!("{name} is taken to be operative."), why);
        }
        Some(Range { start, end }) => {
            let event =
                format!("{name} took effect: no earlier than {start}, and no later than {end}.");
            add(day, "about ", event, why);
        }
        None if ruleset.reconstructed.is_some() => {
            let event = format!("The first day to which we apply {name}.");
            add(day, "", event, None);
        }
        None => add(day, "", format!("{name} took effect."), None),
    }
    if let Some(last) = ruleset.expires {
        let event = format!("The last day of {name}, which is a pilot.");
        add(last, "", event, None);
    }
    if let Some(live) = filing.live_date() {
        let is_bound = filing.may_have_been_live_earlier();
        let by = if is_bound { "by " } else { "" };
        let exchange = &history.exchanges[filing.exchange].name;
        let event = match live < day {
            true => format!("{exchange}'s system is taken to have changed, ahead of {name}."),
            false => format!("{exchange}'s system took up {name}."),
        };
        let is_told = has_told_bounds && is_bound;
        add(live, by, event, note(filing).filter(|_| !is_told));
    }
    events
}

fn note(filing: &LoadedRuleset) -> Option<&str> {
    Some(filing.ruleset.live.as_ref()?.note.as_ref()?.trim())
}
