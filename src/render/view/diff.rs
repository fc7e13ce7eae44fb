//! What differs between two versions: the verdict, a sentence for each change, then the clauses and the caveats.

use super::diff_result::{self, Diff};
use super::edits::add_text_changes;
use super::phrases::{add_readings, at_defaults, conditions, rules};
use super::quotations::Redline;
use super::{Comparison, Terms, sentence};
use crate::analysis::{Change, Differences, Range, Transition, VerdictNotice, Which};
use crate::error::Result;
use crate::fact::Amount;
use crate::history::{Note, Provision};
use crate::list::distinct;
use crate::notice::Notice;
use crate::render::{Block, Document, Line, Report};
use crate::words::{capitalized, counted, listed};

pub fn report(found: &Differences<'_>) -> Result<(Report, Diff)> {
    let comparison = Comparison::new(found, Terms::Code);
    let diff = Diff::new(comparison);
    let mut document = Document::titled(&diff.headline);
    document.add_subtitle(subtitle(comparison));
    document.warn(diff.notices());
    document.blocks.extend(items(comparison, &diff));
    comparison.add_filed_edits(&mut document);
    comparison.add_definitions(&mut document);
    for filing in found.filings_applied() {
        add_text_changes(&mut document, filing);
    }
    document.bullets("In our model of the rules", comparison.edits());
    add_own_readings(&mut document, found);
    let caveats = comparison.caveats();
    document.bullets("Caveats", distinct(caveats.iter().map(Notice::phrase)));
    Ok((Report::new(document, &diff)?, diff))
}

fn subtitle(comparison: Comparison<'_>) -> String {
    let Comparison { diff, history, .. } = comparison;
    let basis = capitalized(diff.basis.name());
    let mut sentences = vec![format!("{basis} basis, over orders in whole cents.")];
    if diff.is_across_exchanges() {
        let [from, to] = diff.versions.map(|id| history.name_of(id)).both();
        sentences.push(format!("The versions are {from} and {to}."));
    }
    let defaults = comparison.notices(|found| matches!(found, VerdictNotice::Defaults));
    sentences.extend(defaults.iter().map(Notice::text));
    sentences.join(" ")
}

/// The readings that a change rests on, and those that the filings between the versions brought.
pub(super) fn add_own_readings(document: &mut Document, diff: &Differences<'_>) {
    let applied = diff.filings_applied();
    let after = diff.version(Which::After);
    let is_new = |reading: &&Note| {
        let author = diff.history.filings[reading.filing].version;
        applied.iter().any(|filing| filing.version == author)
    };
    let brought = after.readings.iter().filter(is_new).map(|own| (after, own));
    let relied_on = diff.changes.iter().flat_map(|own| own.readings.clone());
    add_readings(document, diff.history, relied_on.chain(brought));
}

/// One for each change.
pub(super) fn items(comparison: Comparison<'_>, diff: &Diff) -> Vec<Block> {
    let changes = comparison.diff.changes.iter().zip(&diff.changes).zip(1..);
    let item = |((found, change), number): ((_, &diff_result::Change), usize)| {
        let head = format!("{number}. {}", change.sentence);
        Block::Item(head, details(comparison, found, change))
    };
    changes.map(item).collect()
}

fn details(
    comparison: Comparison<'_>,
    found: &Change<'_>,
    change: &diff_result::Change,
) -> Vec<Line> {
    let Comparison {
        diff,
        schema,
        terms,
        ..
    } = comparison;
    let stated = &change.stated;
    let [from, to] = comparison.names();
    let place = if diff.is_across_exchanges() {
        "on"
    } else {
        "in"
    };
    let [old, new] = [&stated.from_cites, &stated.to_cites].map(|cites| match &cites[..] {
        [] => "no modelled clause".to_owned(),
        cites => rules(cites),
    });
    let mut about = vec![capitalized(&match stated.from_cites == stated.to_cites {
        true => format!("{old} {place} both."),
        false => format!("{old} {place} {from}; {new} {place} {to}."),
    })];
    if !found.readings.is_empty() {
        about.push("It rests on a reading.".to_owned());
    }
    about.extend(extent(comparison, found));
    let mut lines = vec![Line::Text(about.join(" "))];
    let example = stated.example_in(terms);
    if let Terms::Code = terms {
        lines.push(Line::Text(format!("Example: {example}")));
        let defaults = at_defaults(schema, found.defaults_in_words());
        let when = [conditions(schema, &found.stated.when), defaults.clone()].concat();
        if found.shortened.is_none() && !when.is_empty() {
            lines.push(Line::Code(when.join(", ")));
        } else if !defaults.is_empty() {
            let defaults = defaults.join(", ");
            lines.push(Line::Text(format!("The defaults that matter: {defaults}.")));
        }
    } else {
        lines.push(Line::Text(format!("Example: {example}.")));
    }
    lines.extend(asides(comparison, found).map(Line::Text));
    lines.extend(change.redlines.iter().flat_map(Redline::lines));
    lines
}

/// The regions that are folded away: where another clause acts, and under a substitution.
fn asides(comparison: Comparison<'_>, change: &Change<'_>) -> Option<String> {
    let recurs = |rule: &&Provision| {
        let when = comparison.printer().all_of(&rule.when.parts);
        let cite = &rule.cite;
        format!("It recurs where {when}, in the facts that Rule {cite} substitutes.")
    };
    let mut sentences = distinct(change.recurs_under.iter().map(recurs));
    let is_other = |own: &&Transition| own.outcomes != change.stated.outcomes;
    let others = change.transitions[1..].iter().filter(is_other);
    let others = distinct(others.map(|own| sentence::shift(comparison, change, own)));
    if !others.is_empty() {
        let others = others.join(", and one that ");
        sentences.push(format!(
            "Where another clause acts too, there is an order that {others}."
        ));
    }
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

fn extent(Comparison { schema, terms, .. }: Comparison<'_>, change: &Change<'_>) -> Option<String> {
    let range = |range: &Range| {
        let fact = &schema.facts[range.fact];
        let label = fact.label();
        let least = terms.amount(fact, range.least);
        match range.most {
            None => format!("{label} from {least} up"),
            Some(most) if most == range.least => format!("{label} at {least}"),
            Some(most) => format!("{label} from {least} to {}", terms.amount(fact, most)),
        }
    };
    let says_more = |range: &Range| range.most.is_some() || range.least > Amount::ONE;
    let ranges: Vec<String> = change.ranges.iter().map(range).collect();
    let lead = change.pairs.map_or("The span is".to_owned(), |count| {
        format!("That is {} of values:", counted(count, "pair"))
    });
    let is_exact = change.shortened.is_none() && change.reaches_its_ranges;
    (is_exact && ranges.len() > 1 && change.ranges.iter().all(says_more))
        .then(|| format!("{lead} {}.", listed(&ranges, "and")))
}
