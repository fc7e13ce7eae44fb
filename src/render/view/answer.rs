//! The parts of a diff's short answer, which the terminal and the memo each arrange in their own way.

use indexmap::IndexMap;

use super::tables::{self, Layout, Shown};
use super::{Comparison, sentence};
use crate::analysis::tables::{Table, Tables};
use crate::analysis::{Cause, Change, Direction, Pair, Range, Transition, VerdictNotice, Which};
use crate::fact::{Amount, ValueSet};
use crate::history::{Provision, is_under};
use crate::list::distinct;
use crate::notice::Notice;
use crate::render::{Block, Document};
use crate::ruleset::{Basis, Outcome, TextChange};
use crate::wording::{causes, closing, is_switched_off, rules};
use crate::words::{capitalized, is_numbered, listed, rule};

/// Without tables, a cause is told by so many of its changes.
const MOST_SENTENCES: usize = 3;

/// The verdict, and then each doubt that could make it another.
pub fn headline(comparison: Comparison<'_>) -> String {
    let diff = comparison.diff;
    let limits = comparison.notices(|found| {
        found.is_decisive() || (diff.causes.is_empty() && found.limits_equivalence())
    });
    let mut headline = causes::finding(diff);
    for (place, brief) in distinct(limits.iter().map(Notice::brief))
        .into_iter()
        .enumerate()
    {
        headline += &match place {
            0 => format!(". But {brief}"),
            _ => format!(". {}", capitalized(brief)),
        };
    }
    headline
}

/// "SR-2, against SR-1", with what else says which rules these are.
pub fn versions(Comparison { diff, history, .. }: Comparison<'_>) -> String {
    let Pair { before, after } = Pair::from_fn(|of| {
        let name = history.name_of(diff.versions[of]);
        let filing = history.ruleset_of(diff.versions[of]);
        let exchange = &history.exchanges[filing.exchange].name;
        match (
            diff.days[of].filter(|_| diff.shared_day().is_none()),
            filing.dated(),
        ) {
            (Some(day), _) => format!("{exchange} on {day} ({name})"),
            (None, None) if !name.to_lowercase().contains(filing.undated_kind()) => {
                format!("the {} {name}", filing.undated_kind())
            }
            _ if diff.is_across_exchanges() => format!("{exchange} under {name}"),
            _ => name.to_owned(),
        }
    });
    let basis = match diff.basis {
        Basis::Text => "",
        Basis::System => ", by what the system did",
    };
    let both = match diff.is_across_exchanges() {
        true => format!("{before}, and {after}{basis}"),
        false => format!("{after}, against {before}{basis}"),
    };
    let is_kind = !diff.is_across_exchanges() && both.starts_with("the ");
    let both = if is_kind { capitalized(&both) } else { both };
    match &history.ruleset_of(diff.versions.after).ruleset.title {
        Some(title) if diff.is_one_amendment() => format!("{both}: {}", title.trim()),
        _ => both,
    }
}

/// What the headline leaves to say of its doubts, and of which way two exchanges differ. `words` is for a terminal, or for a document's reader.
pub fn add_doubts(
    document: &mut Document,
    comparison: Comparison<'_>,
    words: fn(&Notice) -> String,
) {
    document.lines(causes::stricter_sides(comparison.diff));
    let decisive = comparison.notices(VerdictNotice::is_decisive);
    match &distinct(decisive.iter().map(words))[..] {
        [] => {}
        [only] => document.paragraph(only),
        several => document
            .blocks
            .push(Block::bullets(several.iter().map(String::as_str))),
    }
}

/// The tables that a reader needs: those of each cause's most ordinary orders, where the cause is a line.
pub fn main_tables<'a>(comparison: Comparison<'a>) -> Vec<Table<'a>> {
    let diff = comparison.diff;
    let is_main = |table: &&Table<'_>| {
        let is_its = |cause: &Cause| {
            cause.is_line
                && cause.unusual == table.kind.unusual
                && (cause.direction.is_about_gaps() || table.effect != Outcome::Undetermined)
        };
        table.differs() && diff.causes.iter().any(is_its)
    };
    diff.tables.tables.iter().filter(is_main).cloned().collect()
}

/// `has_remarks` puts one example, and what became of any contradiction, under a table.
pub fn add_tables<'a>(
    document: &mut Document,
    comparison: Comparison<'a>,
    chosen: Vec<Table<'a>>,
    has_remarks: bool,
) {
    let diff = comparison.diff;
    let is_across = diff.is_across_exchanges();
    let chosen = Tables {
        history: diff.history,
        versions: diff.tables.versions.clone(),
        held: diff.tables.held,
        tables: chosen,
    };
    let example = chosen
        .tables
        .iter()
        .find_map(|table| Some((table, example(comparison, table)?)));
    let remarks = |table: &Table<'_>| {
        let example = example
            .iter()
            .filter(|(own, _)| std::ptr::addr_eq(*own, table));
        let ends =
            changes_in(comparison, table).filter_map(|change| contradiction(comparison, change));
        let remarks = example.map(|(_, text)| text.clone()).chain(ends);
        distinct(alike_in_cents(comparison, table).chain(remarks.filter(|_| has_remarks)))
    };
    let heads = match diff.filings_applied().is_empty() {
        true => comparison.names(),
        false => ["Before", "After"],
    };
    let layout = Layout {
        heads: &heads.map(str::to_owned),
        shown: if is_across {
            Shown::DifferingRows
        } else {
            Shown::DifferingTables
        },
        mark: (!is_across).then_some("changed"),
        remarks: &remarks,
    };
    tables::add(document, &chosen, layout);
}

/// Two formulas may draw one line in whole cents at the end of a row, so that the headline's range is the shorter.
fn alike_in_cents(comparison: Comparison<'_>, table: &Table<'_>) -> impl Iterator<Item = String> {
    let mut remarks = Vec::new();
    for range in comparison
        .diff
        .causes
        .iter()
        .flat_map(|own| own.quotes.clone())
    {
        let fact = &comparison.schema.facts[range.fact];
        for row in table.rows.iter().filter(|_| table.axis == Some(range.fact)) {
            let last = row.shifts.iter().map(|own| own.span.most).max().flatten();
            if let (Some(last), Some(end)) = (last, row.span.most)
                && range.most == Some(last)
                && last < end
                && row.shifts.iter().all(|own| own.span.most.is_some())
            {
                let least = Amount(last.0 + fact.unit().0);
                let at = causes::quotes(
                    comparison.schema,
                    Range {
                        least,
                        most: Some(end),
                        ..range
                    },
                );
                remarks.push(format!("In whole cents, the two limits are the same{at}."));
            }
        }
    }
    remarks.into_iter()
}

fn changes_in<'a>(
    comparison: Comparison<'a>,
    table: &Table<'_>,
) -> impl Iterator<Item = &'a Change<'a>> {
    comparison.diff.changes.iter().filter(move |change| {
        let mut clauses = table.columns.iter().flat_map(|column| &column.provisions);
        !change.stated.example.bits.meets(table.kind.forbidden)
            && clauses.any(|own| change.acting().iter().any(|other| other.id == own.id))
    })
}

/// A new contradiction shows in its cell, and a list of cases is its own examples.
fn example(comparison: Comparison<'_>, table: &Table<'_>) -> Option<String> {
    let mut shifts = table.rows.iter().flat_map(|row| &row.shifts);
    let is_line = table.rows.len() > 1
        || table.subject.is_some_and(|id| {
            comparison
                .schema
                .market()
                .is_none_or(|(_, offer)| offer.id != id)
        });
    let shift = shifts
        .find(|own| own.direction() != Direction::Obscures && is_line && table.subject.is_some())?;
    // A change's own example gives fewer facts.
    let plainer = changes_in(comparison, table).find(|own| own.stated.outcomes == shift.outcomes);
    let order = plainer.map_or(&shift.example, |own| &own.stated.example);
    Some(sentence::of_order(comparison, order, shift.outcomes, None))
}

/// A cause in a sentence or two, for a reader who may stop before the tables.
pub fn points(comparison: Comparison<'_>, cause: &Cause) -> Vec<String> {
    let changes = || comparison.diff.changes_of(cause);
    let mut sentences = match changes().next().filter(|_| cause.is_line) {
        Some(Change {
            unmet: Some(_),
            stricter: Some(side),
            ..
        }) => {
            let acting = Vec::from_iter(
                changes()
                    .filter(|own| own.stricter == Some(*side))
                    .flat_map(|own| own.acting().iter().copied()),
            );
            let orders = causes::orders(comparison.diff, cause);
            vec![format!(
                "{} applies {} to {orders}.",
                comparison.diff.names()[*side],
                rules(&super::cites(&acting))
            )]
        }
        Some(_) => {
            let firsts = cause
                .ways()
                .iter()
                .filter_map(|way| comparison.diff.changes_of(way).next());
            let example = |change: &Change<'_>| {
                let Transition {
                    example, outcomes, ..
                } = &change.stated;
                sentence::of_order(
                    comparison,
                    example,
                    *outcomes,
                    Some(&source(comparison, change).1),
                )
            };
            firsts.map(example).collect()
        }
        None => Vec::from_iter(changes().flat_map(|change| whole_clauses(comparison, change))),
    };
    sentences.extend(changes().filter_map(|change| reach(comparison, change)));

    sentences.extend(changes().filter_map(|change| contradiction(comparison, change)));
    let mut points = distinct(sentences);
    if cause.is_line {
        // Each way's example is a point, and what else is said follows the last.
        let last = points.split_off(cause.ways().len().min(points.len()).saturating_sub(1));
        points.push(last.join(" "));
    }
    points.extend(further_rules(comparison, cause));
    points
}

/// How a contradiction ended. Between exchanges, the headline has not said whose it is.
fn contradiction(
    Comparison { diff, history, .. }: Comparison<'_>,
    change: &Change<'_>,
) -> Option<String> {
    let found = change.contradiction?;
    let exchange = &history.exchange_of(found.version).name;
    let fault = match diff.is_across_exchanges() {
        true => format!("that contradiction in {exchange}'s text"),
        false => "the contradiction".to_owned(),
    };
    let dated = |id| {
        format!(
            "{}, of {}",
            history.name_of(id),
            history.start_in_words(id, Basis::Text)
        )
    };
    let mut text = match found.removed_by {
        Some(later) => format!("{}, removed {fault}.", dated(later)),
        None => format!("We have no later filing that removes {fault}."),
    };
    if let Some(id) = found.removed_elsewhere_by {
        text += &format!(
            " {} had it too, and removed it with {}.",
            history.exchange_of(id).name,
            dated(id)
        );
    }
    Some(text)
}

/// The causes that `tables` do not show, a paragraph for each.
pub fn add_other_causes<'c>(
    document: &mut Document,
    comparison: Comparison<'_>,
    causes: impl Iterator<Item = &'c Cause>,
    tables: &[Table<'_>],
) {
    let diff = comparison.diff;
    for cause in causes {
        let changes = diff.changes_of(cause);
        if !cause.is_line {
            let clauses = distinct(changes.flat_map(|change| whole_clauses(comparison, change)));
            document.lines(clauses);
        } else if tables
            .iter()
            .all(|table| table.kind.unusual != cause.unusual)
        {
            let sentence = |change: &Change<'_>| {
                let source = match source(comparison, change) {
                    (side, cites) if diff.is_across_exchanges() => {
                        format!("{} {cites}", diff.names()[side])
                    }
                    (_, cites) => capitalized(&cites),
                };
                format!("{source}: {}", sentence::of_change(comparison, change))
            };
            let mut lines = Vec::from_iter(changes.take(MOST_SENTENCES).map(sentence));
            lines.extend(
                (cause.changes.len() > MOST_SENTENCES)
                    .then(|| "The full answer has more of this kind.".to_owned()),
            );
            lines.extend(distinct(
                diff.changes_of(cause)
                    .filter_map(|change| contradiction(comparison, change)),
            ));
            document.lines(lines);
        }
    }
}

/// The clauses that one version has and the other lacks, in the ruleset's own summaries.
fn whole_clauses(comparison: Comparison<'_>, change: &Change<'_>) -> Vec<String> {
    let diff = comparison.diff;
    if diff.is_across_exchanges() && reach(comparison, change).is_some() {
        return Vec::new();
    }
    let edits = text_changes(comparison, change.acting());
    // A reading that is quoted has already said what the clause does.
    let is_quoted = |own: &VerdictNotice<'_>| {
        own.is_decisive() && matches!(own, VerdictNotice::Readings { .. })
    };
    if !edits.is_empty() && !change.readings.is_empty() && diff.notices.iter().any(is_quoted) {
        return edits;
    }
    let side = change.stricter.unwrap_or(Which::After);
    let told = |clause: &&Provision| {
        let standing = match side {
            _ if diff.is_across_exchanges() => {
                format!(", modelled for {} alone", diff.names()[side])
            }
            Which::Before => ", which no longer applies".to_owned(),
            Which::After => String::new(),
        };
        format!(
            "{}{standing}: {}",
            rule(&clause.cite),
            diff.version(side).summary(comparison.schema, clause)
        )
    };
    change.acting().iter().map(told).collect()
}

/// What one filing does to the paragraphs of `clauses`, or else to those above them, in the ruleset's words.
pub fn text_changes(
    Comparison { diff, .. }: Comparison<'_>,
    clauses: &[&Provision],
) -> Vec<String> {
    let [filing] = diff.filings_applied()[..] else {
        return Vec::new();
    };
    let edits = &filing.ruleset.text_changes;
    let is_about = |edit: &&TextChange| {
        clauses.iter().any(|Provision { cite, .. }| {
            match edits.iter().any(|own| is_under(&own.cite, cite)) {
                true => is_under(&edit.cite, cite),
                false => is_under(cite, &edit.cite),
            }
        })
    };
    edits.iter().filter(is_about).map(text_change).collect()
}

pub fn text_change(edit: &TextChange) -> String {
    format!("{}: {}", rules(&cites_of(edit)), edit.change)
}

/// One entry may list several paragraphs.
fn cites_of(edit: &TextChange) -> Vec<String> {
    let cites = edit.cite.split(", ").flat_map(|own| own.split(" and "));
    match cites.clone().all(is_numbered) {
        true => cites.map(str::to_owned).collect(),
        false => vec![edit.cite.clone()],
    }
}

/// The clauses that single out a cause's unusual orders too, and that are not compared.
pub fn further_rules(
    Comparison { diff, schema, .. }: Comparison<'_>,
    cause: &Cause,
) -> Vec<String> {
    let mut told = Vec::new();
    for of in Which::BOTH {
        let version = diff.version(of);
        for clause in version.provisions.iter().filter(|own| own.acts()) {
            let is_about = |change: &Change<'_>| {
                clause
                    .when
                    .node
                    .may_hold(change.stated.example.bits.of(change.stated.example.given))
            };
            if clause.when.node.reads().meets(cause.unusual)
                && is_switched_off(schema, clause, diff.not_compared)
                && diff.changes_of(cause).any(is_about)
            {
                let summary = version.summary(schema, clause);
                let seen = diff.history.provenance(diff.versions[of], clause);
                let later = seen.later.filter(|_| seen.last.is_none());
                let later = later.map(|id| {
                    format!(
                        " We know that rule only from the later {}.",
                        diff.history.rulesets[id].name
                    )
                });
                let (name, cite) = (diff.names()[of], rule(&clause.cite));
                told.push(format!(
                    "{name} {cite} also bears on these orders, and is not compared: {summary}{}",
                    later.unwrap_or_default()
                ));
            }
        }
    }
    told
}

/// Why one version's rule does not reach some unusual orders that the other's does.
pub fn reach(comparison: Comparison<'_>, change: &Change<'_>) -> Option<String> {
    let Comparison { diff, schema, .. } = comparison;
    let milder = change.stricter?.other();
    let name = diff.names()[milder];
    if let Some(unmet) = change.unmet {
        let condition = comparison.terms().printer(schema).condition(unmet);
        return Some(format!(
            "{name}'s corresponding rules apply only where {condition}."
        ));
    }
    let unusual = schema.having_defaults(change.stated.example.given);
    let exemption = change.clauses[milder]
        .iter()
        .find(|own| !own.acts() && own.when.node.reads().meets(unusual))?;
    let cite = rule(&exemption.cite);
    let summary = |of, own| diff.version(of).summary(schema, own);
    Some(match diff.version(Which::After).find(&exemption.id) {
        _ if diff.is_across_exchanges() => format!("{name} {cite}: {}", summary(milder, exemption)),
        Some(own) if diff.version(Which::Before).find(&own.id).is_none() => format!(
            "The new {}: {}",
            rule(&own.cite),
            summary(Which::After, own)
        ),
        Some(own) => format!(
            "{}, as amended: {}",
            rule(&own.cite),
            summary(Which::After, own)
        ),
        None => format!(
            "{cite}, which no longer applies: {}",
            summary(milder, exemption)
        ),
    })
}

/// The tables that stay as they were, although one filing rewrites their clauses.
pub fn unchanged(Comparison { diff, schema, .. }: Comparison<'_>) -> Option<String> {
    let filing = diff.version(Which::After).filing;
    let told = |table: &Table<'_>| {
        let mut clauses = table
            .columns
            .iter()
            .flat_map(|own| &own.provisions)
            .filter(|own| own.acts());
        let rewritten = Vec::from_iter(
            clauses
                .clone()
                .copied()
                .filter(|own| own.is_work_of(filing)),
        );
        let is_alike = !table.differs()
            && table.effect != Outcome::Undetermined
            && !rewritten.is_empty()
            && !clauses.any(|own| diff.changed_clauses().any(|other| other.id == own.id));
        is_alike.then(|| {
            format!(
                "{} under {}",
                tables::orders(schema, table),
                rules(&super::cites(&rewritten))
            )
        })
    };
    let alike = distinct(diff.tables.tables.iter().filter_map(told));

    let is_read = diff
        .notices
        .iter()
        .any(|own| matches!(own, VerdictNotice::Readings { .. }));
    let lead = if is_read { "on our reading, " } else { "" };
    (diff.is_one_amendment() && !alike.is_empty()).then(|| {
        capitalized(&format!(
            "{lead}{} are treated as before.",
            listed(&alike, "and")
        ))
    })
}

/// The paragraphs that one filing amends, besides those that a change is put down to.
pub fn other_amendments(Comparison { diff, .. }: Comparison<'_>) -> Option<String> {
    let [filing] = diff.filings_applied()[..] else {
        return None;
    };
    let is_told = |cite: &String| {
        diff.changed_clauses()
            .any(|own| is_under(&own.cite, cite) || is_under(cite, &own.cite))
    };
    let cites = filing.ruleset.text_changes.iter().flat_map(cites_of);
    let cites = distinct(cites.filter(|cite| !is_told(cite)));
    let also = if diff.changes.is_empty() { "" } else { "also " };
    (!cites.is_empty()).then(|| format!("The full answer {also}has notes on {}.", rules(&cites)))
}

/// The defaults without which the changed clauses would not apply. One that only some of them need is said of those.
fn assumed(comparison: Comparison<'_>) -> Option<String> {
    let Comparison { diff, schema, .. } = comparison;
    let reads = |change: &Change<'_>| {
        let mut reads = ValueSet::EMPTY;
        for side in Which::BOTH {
            for clause in change.clauses[side].iter().filter(|own| own.acts()) {
                reads |= diff.version(side).reach(clause).reads();
            }
        }
        reads
    };
    let varied = ValueSet::from_iter(diff.causes.iter().map(|own| own.unusual.values()));
    let mut groups = IndexMap::<Option<String>, Vec<String>>::new();
    for fact in schema.within(diff.changes.iter().map(reads).collect::<ValueSet>() & !varied) {
        let terms = comparison.terms();
        let plain = |value| {
            format!(
                "{} set to {}",
                terms.fact(&fact.name),
                terms.value(&fact.name, &fact.text(value))
            )
        };
        let phrase = fact
            .declared
            .default_phrase
            .clone()
            .or(fact.default.map(plain));
        let (bound, free): (Vec<_>, Vec<_>) = diff
            .changes
            .iter()
            .partition(|own| reads(own).meets(fact.mask));
        let acting = Vec::from_iter(
            bound
                .iter()
                .flat_map(|own| own.acting())
                .copied()
                .filter(|own| own.acts()),
        );
        let is_partial = !free.is_empty() && !diff.is_across_exchanges();
        let cites = is_partial.then(|| rules(&super::cites(&acting)));
        if fact.mask.meets(diff.defaults()) && !fact.declared.default_is_known {
            groups.entry(cites).or_default().extend(phrase);
        }
    }
    groups.retain(|_, phrases| !phrases.is_empty());
    groups.sort_keys();
    let sentence = |(cites, phrases): (Option<String>, Vec<String>)| match cites {
        None => format!("The answer assumes {}.", listed(&phrases, "and")),
        Some(cites) => format!(
            "For {cites} alone, the answer assumes {}.",
            listed(&phrases, "and")
        ),
    };
    groups
        .into_iter()
        .map(sentence)
        .reduce(|all, next| format!("{all} {next}"))
}

/// Each material notice in brief, after the defaults that matter if it `has_defaults`. What is no mere limit stands first, alone.
pub fn limits(comparison: Comparison<'_>, has_defaults: bool) -> Vec<String> {
    let place = |found: &VerdictNotice<'_>| match found {
        _ if comparison.diff.causes.is_empty() && found.limits_equivalence() => None,
        VerdictNotice::SharedContradiction { .. }
        | VerdictNotice::KnownChangeOfTheseOrders { .. } => Some(0),
        VerdictNotice::FactsNotCompared(_) => Some(1),
        _ => Some(2),
    };
    let line = |own| closing(&comparison.notices(|found| place(found) == Some(own)));
    let assumed = assumed(comparison).filter(|_| has_defaults);
    let rest = assumed.into_iter().chain(line(2));
    let rest = rest.reduce(|first, rest| format!("{first} {rest}"));
    [line(0), line(1), rest].into_iter().flatten().collect()
}

/// The paragraphs as they now stand. Between exchanges, those of the one that acts.
fn source(comparison: Comparison<'_>, change: &Change<'_>) -> (Which, String) {
    let diff = comparison.diff;
    let side = match change.stricter {
        Some(side) if diff.is_across_exchanges() || change.clauses.after.is_empty() => side,
        _ => Which::After,
    };
    let cites = rules(&super::cites(&change.clauses[side]));
    match side {
        Which::Before if !diff.is_across_exchanges() => (side, format!("formerly {cites}")),
        _ => (side, cites),
    }
}
