//! What differs between two versions: the causes, the tables, the dates and the limits. In full, also each change.

use super::diff_result::{self, Diff};
use super::edits::add_text_changes;
use super::phrases::{add_readings, at_defaults, conditions, rules};
use super::{Comparison, answer, dates, quotations};
use crate::analysis::{Change, Differences, Range, VerdictNotice, Which};
use crate::error::Result;
use crate::fact::Amount;
use crate::history::{LoadedRuleset, Note, Provision, Version};
use crate::list::distinct;
use crate::notice::Notice;
use crate::render::{Block, Depth, Document, Line, Report};
use crate::wording::facts;
use crate::words::{listed, rule};

pub fn report(found: &Differences<'_>) -> Result<(Report, Diff)> {
    let comparison = Comparison::new(found);
    let diff = Diff::new(comparison);
    let mut document = Document::titled(&diff.headline);
    document.more = Some(match found.engine.texts.are_given() {
        true => "each change with its conditions, the readings and every limit",
        false => "each change and every limit; --filings, the rule's words",
    });
    document.add_subtitle(answer::versions(comparison));
    answer::add_doubts(&mut document, comparison, Notice::detail);
    let tables = answer::main_tables(comparison);
    document.only(Depth::Short, |document| {
        answer::add_tables(document, comparison, tables.clone(), true)
    });
    document.only(Depth::Full, |document| {
        answer::add_tables(document, comparison, found.tables.tables.clone(), true)
    });
    answer::add_other_causes(&mut document, comparison, found.causes.iter(), &tables);
    let reaches = found
        .changes
        .iter()
        .filter_map(|own| answer::reach(comparison, own));
    let further = found
        .causes
        .iter()
        .flat_map(|own| answer::further_rules(comparison, own));
    document.lines(distinct(
        reaches.chain(further).chain(answer::unchanged(comparison)),
    ));
    let applied = found.filings_applied();
    let timing = applied.iter().filter_map(|filing| timing(found, filing));
    document.only(Depth::Short, |document| {
        let amendments = answer::other_amendments(comparison);
        document.lines(
            amendments
                .into_iter()
                .chain(timing.clone())
                .chain(answer::limits(comparison, true)),
        );
    });
    document.only(Depth::Full, |document| {
        document.lines(timing);
        add_changes(document, comparison, &diff);
        applied
            .iter()
            .for_each(|filing| add_text_changes(document, filing));
        document.bullets("In our model of the rules", comparison.edits());
        add_readings(document, found.history, own_readings(found));
        let limits = comparison
            .notices(|own| !own.is_decisive() && !matches!(own, VerdictNotice::Readings { .. }));
        document.bullets("Limits", distinct(limits.iter().map(Notice::phrase)));
    });
    document.section(
        "In the filings' own words",
        quotations::of_diff(comparison, false),
    );
    Ok((Report::new(document, &diff)?, diff))
}

/// Of several filings, each is named.
fn timing(diff: &Differences<'_>, filing: &LoadedRuleset) -> Option<String> {
    let text = dates::of_text(filing)?;
    if diff.is_one_amendment() {
        return Some(format!(
            "{text} {}",
            dates::of_system_or_unknown(diff.history, filing)?
        ));
    }
    let title = filing
        .ruleset
        .title
        .as_ref()
        .map(|title| format!("{}. ", title.trim().trim_end_matches('.')));
    let system = dates::of_system(diff.history, filing).unwrap_or_default();
    Some(format!(
        "{}: {}{text} {system}",
        filing.name,
        title.unwrap_or_default()
    ))
}

/// The readings that a change rests on, and those that the filings between the versions brought.
pub(super) fn own_readings<'a>(diff: &Differences<'a>) -> Vec<(&'a Version, &'a Note)> {
    let applied = diff.filings_applied();
    let after = diff.version(Which::After);
    let is_new = |reading: &&Note| {
        let author = diff.history.rulesets[reading.filing].version;
        applied.iter().any(|filing| filing.version == author)
    };
    let brought = after.readings.iter().filter(is_new).map(|own| (after, own));
    let relied_on = diff.changes.iter().flat_map(|own| own.readings.clone());
    relied_on.chain(brought).collect()
}

/// Each change with its conditions, and then the definitions that differ.
pub(super) fn add_changes(document: &mut Document, comparison: Comparison<'_>, diff: &Diff) {
    let changes = comparison.diff.changes.iter().zip(&diff.changes).zip(1..);
    let item = |((found, change), number): ((_, &diff_result::Change), usize)| {
        Block::Item(
            format!("{number}. {}", change.sentence),
            details(comparison, found, change),
        )
    };
    document.section("Each change", changes.map(item));
    comparison.add_definitions(document);
}

fn details(
    comparison: Comparison<'_>,
    found: &Change<'_>,
    change: &diff_result::Change,
) -> Vec<Line> {
    let Comparison { diff, schema, .. } = comparison;
    let stated = &change.stated;
    let [from, to] = comparison.names();
    let place = if diff.is_across_exchanges() {
        "on"
    } else {
        "in"
    };
    let [old, new] = [&stated.from_cites, &stated.to_cites].map(|cites| match &cites[..] {
        [] => "No modelled clause".to_owned(),
        cites => rules(cites),
    });
    let mut about = vec![match stated.from_cites == stated.to_cites {
        true => format!("{old} {place} both."),
        false => format!("{old} {place} {from}. {new} {place} {to}."),
    }];
    if !found.readings.is_empty() {
        about.push("It rests on a reading.".to_owned());
    }
    about.extend(extent(comparison, found));
    about.extend(substitutions(diff, found));
    let example = facts(stated.example.iter().map(|(name, value)| (name, value)));
    let when = [
        conditions(schema, &found.stated.when),
        at_defaults(schema, found.defaults),
    ]
    .concat();
    if found.is_fragment {
        about.push("The conditions below are those of one part of it.".to_owned());
    }
    let mut lines = vec![
        Line::Text(about.join(" ")),
        Line::Text(format!("Example: {example}")),
    ];
    lines.extend((!when.is_empty()).then(|| Line::Code(when.join(", "))));
    let mut told = vec![found.stated.outcomes];
    for other in &found.transitions {
        if !told.contains(&other.outcomes) {
            told.push(other.outcomes);
            lines.push(Line::Text(super::sentence::of_order(
                comparison,
                &other.example,
                other.outcomes,
                None,
            )));
        }
    }
    lines
}

/// The substitutions under which a change holds too, in the ruleset's own summaries.
pub(super) fn substitutions(diff: &Differences<'_>, change: &Change<'_>) -> Vec<String> {
    let version = diff.version(change.stricter.unwrap_or(Which::After));
    let told = |own: &&Provision| {
        let summary = version.summary(&diff.history.schema, own);
        format!(
            "{} ({}).",
            summary.trim_end().trim_end_matches('.'),
            rule(&own.cite)
        )
    };
    distinct(change.recurs_under.iter().map(told))
}

fn extent(comparison: Comparison<'_>, change: &Change<'_>) -> Option<String> {
    let range = |range: &Range| {
        let fact = &comparison.schema.facts[range.fact];
        let label = fact.label();
        let amount = |amount| comparison.terms().amount(fact, amount);
        let least = amount(range.least);
        match range.most {
            None => format!("{label} from {least} up"),
            Some(most) if most == range.least => format!("{label} at {least}"),
            Some(most) => format!("{label} from {least} to {}", amount(most)),
        }
    };
    let says_more = |range: &Range| range.most.is_some() || range.least > Amount::ONE;
    let ranges = Vec::from_iter(change.ranges.iter().map(range));
    (change.reaches_its_ranges
        && !change.is_fragment
        && ranges.len() > 1
        && change.ranges.iter().all(says_more))
    .then(|| format!("These orders have {}.", listed(&ranges, "and")))
}
