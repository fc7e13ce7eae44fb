//! The end of a memo on two versions: the dates, what the answer rests on, and the sources.

use crate::analysis::{Differences, VerdictNotice, Which};
use crate::history::{LoadedRuleset, Note, Provision, Version};
use crate::list::distinct;
use crate::render::view::diff::{own_readings, substitutions};
use crate::render::view::{Comparison, dates, show};
use crate::render::{Block, Depth, Document};

use crate::wording::under;
use crate::words::rule;

/// A memo that `has_orders` needs the room, and leaves the lists of dates and of known changes to its full form.
pub fn add(
    document: &mut Document,
    Comparison { diff, history, .. }: Comparison<'_>,
    has_orders: bool,
) {
    let add_list = |document: &mut Document, heading: &str, rows: Vec<(String, String)>| {
        let add = |document: &mut Document| {
            document.section(heading, (!rows.is_empty()).then_some(Block::Fields(rows)))
        };
        match has_orders {
            true => document.only(Depth::Full, add),
            false => add(document),
        }
    };
    let mut dated = diff.filings_applied();
    // Two exchanges' latest filings may have nothing to do with what differs, unless a date is in doubt.
    let is_about_dates = |own: &VerdictNotice<'_>| {
        matches!(
            own,
            VerdictNotice::UncertainDate { .. } | VerdictNotice::OtherBasis { .. }
        )
    };
    if diff.is_across_exchanges() && !diff.notices.iter().any(is_about_dates) {
        let ids = |own: &Provision| own.adjusted_by.into_iter().chain([own.worded_by]);
        let authors = diff
            .changed_clauses()
            .flat_map(ids)
            .map(|id| &history.rulesets[id]);
        dated.extend(authors.filter(|own| own.ruleset.reconstructed.is_none()));
    }
    if dated.is_empty() {
        dated.extend(diff.versions.map(|id| history.ruleset_of(id)).both());
    }
    let dates = dates::timeline(history, &dated, diff.is_one_amendment());
    add_list(document, "Dates", dates);

    let (mut grounds, aside) = readings(diff);
    grounds.extend(faults(diff));
    for id in diff.versions.both() {
        let how = history.ruleset_of(id).ruleset.reconstructed.as_ref();
        let how = how.filter(|_| history.versions[id].reconstructed);
        grounds.extend(how.map(|how| format!("{}: {}", history.name_of(id), how.trim())));
    }
    if !diff.is_across_exchanges() {
        grounds.extend(diff.changes.iter().flat_map(|own| substitutions(diff, own)));
    }
    for LoadedRuleset { name, ruleset, .. } in diff.filings_applied() {
        let whys = ruleset.why.iter();
        grounds.extend(whys.map(|why| format!("{name}: {}", why.trim())));
    }
    grounds.push("Only the modelled clauses are compared, at prices in whole cents. Other rules may also stop an order.".to_owned());
    document.bullets("What the answer rests on", distinct(grounds));
    document.only(Depth::Full, |document| {
        document.bullets("Readings that bear on other orders", aside)
    });

    let known = known_changes(diff);
    add_list(document, "Known changes that are not modelled", known);
    document.section("Sources", sources(diff));
}

fn sources(diff: &Differences<'_>) -> Option<Block> {
    let mut sources = Vec::new();
    for LoadedRuleset { name, ruleset, .. } in cited(diff) {
        let mut own = ruleset.sources.clone();
        if let Some(first) = own.first_mut() {
            first.title = format!("For {name}: {}", first.title);
        }
        sources.extend(own.into_iter().map(show::source));
    }
    (!sources.is_empty()).then_some(Block::Sources(sources))
}

/// Those that bear on a change, and the others, besides any that the short answer has quoted.
fn readings(diff: &Differences<'_>) -> (Vec<String>, Vec<String>) {
    let told = diff.notices.iter().find_map(|notice| match notice {
        VerdictNotice::Readings { readings, .. } => Some((readings, notice.is_decisive())),
        _ => None,
    });
    let is_told = |reading: &Note| {
        told.iter()
            .any(|(all, _)| all.iter().any(|(_, own)| own.text == reading.text))
    };
    let is_quoted = told.is_some_and(|(_, is_decisive)| is_decisive);
    let mut own = own_readings(diff);
    own.retain(|(_, reading)| !(is_quoted && is_told(reading)));
    let after = diff.version(Which::After);
    let examples = diff.changes.iter().map(|own| &own.stated.example);
    let examples = Vec::from_iter(examples.flat_map(|own| own.completed(&diff.history.schema)));
    let (bearing, aside): (Vec<_>, Vec<_>) = own.into_iter().partition(|(version, reading)| {
        // The earlier version's readings count only where a change has no others.
        if !std::ptr::eq(*version, after) {
            return is_told(reading);
        }
        let when = reading.when.as_ref();
        !reading.clauses.is_empty()
            || when.is_none_or(|when| examples.iter().any(|order| when.node.holds(order)))
    });
    let text = |(version, reading): (&Version, &Note)| {
        format!("Our reading: {}", version.filled(&reading.text))
    };
    (
        bearing.into_iter().map(text).collect(),
        aside.into_iter().map(text).collect(),
    )
}

/// What the rulesets say of the faults in the changed clauses.
fn faults(diff: &Differences<'_>) -> Vec<String> {
    let mut faults = Vec::new();
    for side in Which::BOTH {
        let version = diff.version(side);
        for item in &version.acknowledged {
            let is_shared = |own: &VerdictNotice<'_>| matches!(own, VerdictNotice::SharedContradiction { clauses, .. } if clauses[side].id == item.about);
            let is_changed = diff.changed_clauses().any(|clause| clause.id == item.about)
                || diff.notices.iter().any(is_shared);
            if let Some(clause) = version.find(&item.about).filter(|_| is_changed) {
                let (cite, name) = (rule(&clause.cite), diff.names()[side]);
                let note = version.filled(&item.note);
                faults.push(format!("{cite} {} {name}: {note}", under(diff)));
            }
        }
    }
    faults
}

/// Besides any that the short answer has listed.
fn known_changes(diff: &Differences<'_>) -> Vec<(String, String)> {
    let mut rows = Vec::new();
    for notice in diff.notices.iter().filter(|own| !own.is_decisive()) {
        if let VerdictNotice::KnownChanges { of, changes, .. } = notice {
            let exchange = match diff.is_across_exchanges() {
                true => format!("{}, ", diff.names()[*of]),
                false => String::new(),
            };
            for own in changes {
                let label = format!("{exchange}{}", own.dateline());
                rows.push((label, own.change.trim().to_owned()));
            }
        }
    }
    rows
}

/// The two filings, those between them, and those that brought or last printed the changed clauses and the uncompared ones.
fn cited<'a>(diff: &Differences<'a>) -> Vec<&'a LoadedRuleset> {
    let history = diff.history;
    let mut cited = diff.filings_applied();
    cited.extend(diff.versions.map(|id| history.ruleset_of(id)).both());
    for change in &diff.changes {
        for of in Which::BOTH {
            for clause in &change.clauses[of] {
                let printed_by = history.provenance(diff.versions[of], clause).last;
                let authors = printed_by.into_iter().chain([clause.worded_by]);
                let authors = authors.map(|id| &history.rulesets[id]);
                cited.extend(authors.filter(|own| own.ruleset.reconstructed.is_none()));
            }
        }
    }
    for of in Which::BOTH {
        for own in &diff.version(of).provisions {
            if own.when.node.reads().meets(diff.not_compared) {
                let seen = history.provenance(diff.versions[of], own);
                cited.extend(seen.last.or(seen.later).map(|id| &history.rulesets[id]));
            }
        }
    }
    let mut filings = history.in_order();
    filings.retain(|filing| cited.iter().any(|other| other.version == filing.version));
    filings
}
