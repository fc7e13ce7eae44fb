//! The parts of a diff's short answer, which the terminal and the memo each arrange in their own way.

use indexmap::IndexMap;

use super::tables::{self, Layout, Shown};
use super::{Comparison, sentence};
use crate::analysis::tables::{Table, Tables};
use crate::analysis::{Cause, Change, Direction, Pair, VerdictNotice, Which};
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
    let briefs = distinct(limits.iter().map(Notice::brief));
    for (place, brief) in briefs.into_iter().enumerate() {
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
        let own_day = diff.days[of].filter(|_| diff.shared_day().is_none());
        match (own_day, filing.dated()) {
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
    let doubts = distinct(decisive.iter().map(words));
    let bullets = doubts.iter().map(String::as_str);
    match &doubts[..] {
        [] => {}
        [only] => document.paragraph(only),
        _ => document.blocks.push(Block::bullets(bullets)),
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
    let mut all = chosen.tables.iter();
    let example = all.find_map(|table| Some((table, example(comparison, table)?)));
    let remarks = |table: &Table<'_>| {
        let mut remarks = alike_in_cents(comparison, table);
        if has_remarks {
            if let Some((own, text)) = &example
                && std::ptr::addr_eq(*own, table)
            {
                remarks.push(text.clone());
            }
            let changes = diff.changes.iter().filter(|own| own.is_in(table));
            remarks.extend(changes.filter_map(|change| contradiction(comparison, change)));
        }
        distinct(remarks)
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
fn alike_in_cents(
    Comparison { diff, schema, .. }: Comparison<'_>,
    table: &Table<'_>,
) -> Vec<String> {
    let mut remarks = Vec::new();
    for &range in diff.causes.iter().flat_map(|own| &own.quotes) {
        for row in table.rows.iter().filter(|_| table.axis == Some(range.fact)) {
            let last = row.shifts.iter().map(|own| own.span.most).max().flatten();
            if let (Some(last), Some(end)) = (last, row.span.most)
                && range.most == Some(last)
                && last < end
                && row.shifts.iter().all(|own| own.span.most.is_some())
            {
                let mut rest = range;
                rest.least = Amount(last.0 + schema.facts[range.fact].unit().0);
                rest.most = Some(end);
                let at = causes::quotes(schema, rest);
                remarks.push(format!("In whole cents, the two limits are the same{at}."));
            }
        }
    }
    remarks
}

/// A new contradiction shows in its cell, and a list of cases is its own examples.
fn example(comparison: Comparison<'_>, table: &Table<'_>) -> Option<String> {
    let subject = table.subject?;
    let market = comparison.schema.market();
    let is_line = table.rows.len() > 1 || market.is_none_or(|(_, offer)| offer.id != subject);
    let mut shifts = table.rows.iter().flat_map(|row| &row.shifts);
    let shift = shifts.find(|own| is_line && own.direction() != Direction::Obscures)?;
    // A change's own example gives fewer facts.
    let mut changes = comparison.diff.changes.iter();
    let plainer = changes.find(|own| own.is_in(table) && own.stated.outcomes == shift.outcomes);
    let order = plainer.map_or(&shift.example, |own| &own.stated.example);
    Some(sentence::of_order(comparison, order, shift.outcomes, None))
}

/// A cause in a sentence or two, for a reader who may stop before the tables.
pub fn points(comparison: Comparison<'_>, cause: &Cause) -> Vec<String> {
    let diff = comparison.diff;
    let changes = || diff.changes_of(cause);
    let mut sentences = match changes().next().filter(|_| cause.is_line) {
        Some(first) if let (Some(_), Some(side)) = (first.unmet, first.stricter) => {
            let alike = changes().filter(|own| own.stricter == Some(side));
            let acting = Vec::from_iter(alike.flat_map(|own| own.acting()).copied());
            let cites = rules(&super::cites(&acting));
            let name = diff.names()[side];
            let orders = causes::orders(diff, cause);
            let mut outcomes = distinct(
                changes()
                    .filter(|own| own.stricter == Some(side))
                    .map(|own| own.stated.outcomes[side]),
            );
            outcomes
                .retain(|own| matches!(own, Outcome::Reject | Outcome::Cancel | Outcome::Convert));
            outcomes.sort_by(|left, right| right.cmp(left));
            let verbs = Vec::from_iter(outcomes.iter().map(|own| format!("{own}s")));
            let does = if verbs.is_empty() {
                "may stop".to_owned()
            } else {
                listed(&verbs, "or")
            };
            vec![format!(
                "{name} {does} some {}, under {cites}.",
                orders.trim_start_matches("some ")
            )]
        }
        Some(_) => {
            let example = |way| {
                let change = diff.changes_of(way).next()?;
                let (_, cites) = source(comparison, change);
                let own = &change.stated;
                let text = sentence::of_order(comparison, &own.example, own.outcomes, Some(&cites));
                Some(text)
            };
            cause.ways().iter().filter_map(example).collect()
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
        let start = history.start_in_words(id, Basis::Text);
        format!("{}, of {start}", history.name_of(id))
    };
    let mut text = match found.removed_by {
        Some(later) => format!("{}, removed {fault}.", dated(later)),
        None => format!("We have no later filing that removes {fault}."),
    };
    if let Some(id) = found.removed_elsewhere_by {
        let other = &history.exchange_of(id).name;
        text += &format!(" {other} had it too, and removed it with {}.", dated(id));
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
        let has_table = tables.iter().any(|own| own.kind.unusual == cause.unusual);
        if !cause.is_line {
            let clauses = distinct(changes.flat_map(|change| whole_clauses(comparison, change)));
            document.lines(clauses);
        } else if !has_table {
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
            if cause.changes.len() > MOST_SENTENCES {
                lines.push("The full answer has more of this kind.".to_owned());
            }
            let end = |change| contradiction(comparison, change);
            lines.extend(distinct(diff.changes_of(cause).filter_map(end)));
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
        let summary = diff.version(side).summary(comparison.schema, clause);
        format!("{}{standing}: {summary}", rule(&clause.cite))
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
                let example = &change.stated.example;
                clause.when.node.may_hold(example.bits.of(example.given))
            };
            if clause.when.node.reads().meets(cause.unusual)
                && is_switched_off(schema, clause, diff.not_compared)
                && diff.changes_of(cause).any(is_about)
            {
                let summary = version.summary(schema, clause);
                let seen = diff.history.provenance(diff.versions[of], clause);
                let (name, cite) = (diff.names()[of], rule(&clause.cite));
                let mut text = format!(
                    "{name} {cite} also bears on these orders, and is not compared: {summary}"
                );
                if let (None, Some(id)) = (seen.last, seen.later) {
                    let later = &diff.history.rulesets[id].name;
                    text += &format!(" We know that rule only from the later {later}.");
                }
                told.push(text);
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
    let mut exemptions = change.clauses[milder].iter().filter(|own| !own.acts());
    let exemption = exemptions.find(|own| own.when.node.reads().meets(unusual))?;
    let cite = rule(&exemption.cite);
    let (lead, side, clause) = match diff.version(Which::After).find(&exemption.id) {
        _ if diff.is_across_exchanges() => (format!("{name} {cite}"), milder, *exemption),
        Some(own) if diff.version(Which::Before).find(&own.id).is_none() => {
            (format!("The new {}", rule(&own.cite)), Which::After, own)
        }
        Some(own) => (
            format!("{}, as amended", rule(&own.cite)),
            Which::After,
            own,
        ),
        None => (cite + ", which no longer applies", milder, *exemption),
    };
    let summary = diff.version(side).summary(schema, clause);
    Some(format!("{lead}: {summary}"))
}

/// The tables that stay as they were, although one filing rewrites their clauses.
pub fn unchanged(Comparison { diff, schema, .. }: Comparison<'_>) -> Option<String> {
    let filing = diff.version(Which::After).filing;
    let told = |table: &Table<'_>| {
        let provisions = table.columns.iter().flat_map(|own| &own.provisions);
        let mut clauses = provisions.copied().filter(|own| own.acts());
        let rewritten = Vec::from_iter(clauses.clone().filter(|own| own.is_work_of(filing)));
        let is_alike = !table.differs()
            && table.effect != Outcome::Undetermined
            && !rewritten.is_empty()
            && !clauses.any(|own| diff.changed_clauses().any(|other| other.id == own.id));
        is_alike.then(|| {
            let cites = rules(&super::cites(&rewritten));
            format!("{} under {cites}", tables::orders(schema, table))
        })
    };
    let alike = distinct(diff.tables.tables.iter().filter_map(told));
    if !diff.is_one_amendment() || alike.is_empty() {
        return None;
    }
    let is_reading = |own: &VerdictNotice<'_>| matches!(own, VerdictNotice::Readings { .. });
    let is_read = diff.notices.iter().any(is_reading);
    let lead = if is_read { "on our reading, " } else { "" };
    let text = format!("{lead}{} are treated as before.", listed(&alike, "and"));
    Some(capitalized(&text))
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
            let value = terms.value(&fact.name, &fact.text(value));
            format!("{} set to {value}", terms.fact(&fact.name))
        };
        let phrase = fact.declared.default_phrase.clone();
        let phrase = phrase.or(fact.default.map(plain));
        let is_bound = |own: &&Change<'_>| reads(own).meets(fact.mask);
        let (bound, free): (Vec<_>, Vec<_>) = diff.changes.iter().partition(is_bound);
        let mut acting = Vec::from_iter(bound.iter().flat_map(|own| own.acting()).copied());
        acting.retain(|own| own.acts());
        let is_partial = !free.is_empty() && !diff.is_across_exchanges();
        let cites = is_partial.then(|| rules(&super::cites(&acting)));
        if fact.mask.meets(diff.defaults()) && !fact.declared.default_is_known {
            groups.entry(cites).or_default().extend(phrase);
        }
    }
    groups.retain(|_, phrases| !phrases.is_empty());
    groups.sort_keys();
    let mut sentences = Vec::new();
    for (cites, phrases) in groups {
        let lead = cites.map_or("The answer".to_owned(), |cites| {
            format!("What is said of {cites}")
        });
        let phrases = listed(&phrases, "and");
        sentences.push(format!("{lead} assumes {phrases}."));
    }
    (!sentences.is_empty()).then(|| sentences.join(" "))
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
