//! A diff's verdict in a sentence, with each limit that could make it another.

use super::Comparison;
use crate::analysis::{Differences, Direction, Pair, VerdictNotice};
use crate::list::distinct;
use crate::notice::Notice;
use crate::words::listed;

pub fn headline(comparison: Comparison<'_>) -> String {
    let directions = comparison.diff.directions();
    let lead = match [Direction::Stricter, Direction::Looser].map(|own| directions.contains(&own)) {
        [true, true] => "Mixed",
        [true, false] => "Stricter",
        [false, true] => "Looser",
        _ if directions.is_empty() => "Equivalent",
        _ => "Different",
    };
    let finding = finding(comparison.diff, &directions);
    let limits = comparison.notices(VerdictNotice::limits_verdict);
    let but = if limits.is_empty() { "" } else { "; but " };
    let limits = distinct(limits.iter().map(Notice::brief)).join(", and ");
    format!("{lead} as modelled: {finding}{but}{limits}")
}

fn finding(diff: &Differences<'_>, directions: &[Direction]) -> String {
    let is_across = diff.is_across_exchanges();
    let names = diff.names();
    let Pair { before, after } = Pair::from_fn(|of| match diff.days[of] {
        _ if !is_across || diff.shared_day().is_some() => names[of].to_owned(),
        Some(day) => format!("{} on {day}", names[of]),
        None => format!(
            "{} under {}",
            names[of],
            diff.history.name_of(diff.versions[of])
        ),
    });
    let on_the_day = diff.shared_day().map(|day| format!("on {day}, "));
    let on_the_day = on_the_day.unwrap_or_default();
    let part = |direction: &Direction| match direction {
        Direction::Stricter => "is stricter for some orders",
        Direction::Looser => "is looser for some orders",
        Direction::Obscures if is_across => {
            "is ambiguous for some orders where the other exchange is not"
        }
        Direction::Settles if is_across => {
            "is clear for some orders where the other exchange is ambiguous"
        }
        Direction::Obscures => "makes some orders ambiguous",
        Direction::Settles => "settles some orders that were ambiguous",
        Direction::LeavesOpen => "leaves some orders undetermined",
        Direction::Decides if is_across => {
            "decides some orders that the other exchange leaves undetermined"
        }
        Direction::Decides => "decides some orders that were undetermined",
        Direction::Reprices => "converts some orders at another price",
    };
    let is_one_version = diff.versions.before == diff.versions.after;
    let parts = listed(&Vec::from_iter(directions.iter().map(part)), "and");
    match (directions, diff.days.both()) {
        ([], [Some(first), Some(second)]) if is_one_version && first != second => {
            format!("one version, {before}, stands on both {first} and {second}")
        }
        ([], _) => format!(
            "{on_the_day}{before} and {after} give the same outcome to every order that is compared"
        ),
        _ => format!("{on_the_day}against {before}, {after} {parts}"),
    }
}
