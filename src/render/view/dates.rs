//! When a filing's text took effect, and when the exchange's system followed.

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
            "The filing took effect between {} and {}, and our estimate is {day}.",
            days.start, days.end
        ),
        Some(days) => format!("Filed {day}, and taken to be operative by {}.", days.end),
        None => format!("In effect from {day}."),
    })
}

/// When the system followed, and how many days after the filing. `None` where no source gives a day.
pub fn of_system(history: &History, filing: &LoadedRuleset) -> Option<String> {
    let day = filing.dated()?;
    let live = filing.live_date()?;
    let is_bound = filing.may_have_been_live_earlier();
    let mark = match filing.doubt(Basis::Text) {
        Some(_) => "the filing",
        None => "the text took effect",
    };
    let gap = match live.0 - day.0 {
        days if days == 0 || filing.is_estimated() => String::new(),
        days @ 1.. => format!(
            ", {}{} after {mark}",
            if is_bound { "at most " } else { "" },
            counted(days, "day")
        ),
        days => format!(
            ", {}{} before {mark}",
            if is_bound { "at least " } else { "" },
            counted(-days, "day")
        ),
    };
    let verb = if live < day {
        "already worked that way"
    } else {
        "followed"
    };
    let exchange = &history.exchanges[filing.exchange].name;
    Some(format!(
        "As far as the sources show, {exchange}'s system {verb} {} {live}{gap}.",
        if is_bound { "by" } else { "on" }
    ))
}

/// The same, or else the ruleset's note, or that nobody knows.
pub fn of_system_or_unknown(history: &History, filing: &LoadedRuleset) -> Option<String> {
    let exchange = &history.exchanges[filing.exchange].name;
    let unknown = || match note(filing) {
        Some(note) => note.to_owned(),
        None => format!("No source shows when {exchange}'s system followed."),
    };
    filing
        .dated()
        .map(|_| of_system(history, filing).unwrap_or_else(unknown))
}

/// Each date with its evidence, in the order of time.
pub fn timeline(history: &History, filings: &[&LoadedRuleset]) -> Vec<(String, String)> {
    let mut events = distinct(filings.iter().flat_map(|filing| events(history, filing)));
    events.sort_by_key(|(day, ..)| *day);
    events
        .into_iter()
        .map(|(day, hedge, event)| (format!("{hedge}{day}"), event))
        .collect()
}

/// Each with its day, and the word that goes before the day.
fn events(history: &History, filing: &LoadedRuleset) -> Vec<(Day, &'static str, String)> {
    let Some(day) = filing.dated() else {
        return Vec::new();
    };
    let LoadedRuleset { name, ruleset, .. } = filing;
    let with = |event: String, evidence: Option<&str>| {
        format!("{event} {}", evidence.unwrap_or_default().trim())
            .trim_end()
            .to_owned()
    };
    let why = ruleset
        .uncertain
        .as_ref()
        .and_then(|own| own.why.as_deref());
    let mut events = match filing.doubt(Basis::Text) {
        Some(days) if filing.is_estimated() => {
            vec![(
                day,
                "about ",
                with(
                    format!(
                        "{name} took effect: no earlier than {}, and no later than {}.",
                        days.start, days.end
                    ),
                    why,
                ),
            )]
        }
        Some(days) => vec![
            (day, "", format!("{name} was filed.")),
            (
                days.end,
                "by ",
                with(format!("{name} is taken to be operative."), why),
            ),
        ],
        None => vec![(
            day,
            "",
            with(
                format!("{name} took effect."),
                ruleset.reconstructed.as_deref(),
            ),
        )],
    };
    events.extend(ruleset.expires.map(|last| {
        (
            last,
            "",
            format!("The last day of {name}, which is a pilot."),
        )
    }));
    if let Some(live) = filing.live_date() {
        let by = if filing.may_have_been_live_earlier() {
            "by "
        } else {
            ""
        };
        let exchange = &history.exchanges[filing.exchange].name;
        let event = match live < day {
            true => format!("{exchange}'s system already worked as {name} would later provide."),
            false => format!("{exchange}'s system took up {name}."),
        };
        events.push((live, by, with(event, note(filing))));
    }
    events
}

fn note(filing: &LoadedRuleset) -> Option<&str> {
    Some(filing.ruleset.live.as_ref()?.note.as_ref()?.trim())
}
