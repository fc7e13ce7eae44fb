//! The memo on a rule change, or on two exchanges, with a file's orders if there is one.

use super::model::add_model;
use super::{frame, grounds, orders, overview};
use crate::analysis::tables::Table;
use crate::analysis::{Differences, VerdictNotice};
use crate::batch::Impact;
use crate::error::lowercase_first;
use crate::list::distinct;
use crate::notice::Notice;
use crate::render::view::diff_result::Diff;
use crate::render::view::phrases::add_audit;
use crate::render::view::{Comparison, answer, dates, diff, quotations};
use crate::render::{Block, Depth, Document};
use crate::words::counted;

/// More causes would not fit on the first page.
const MOST_POINTS: usize = 6;

/// More tables leave no room for a chart in two pages.
const MOST_TABLES_WITH_CHARTS: usize = 5;

pub fn of_change(found: &Differences<'_>, impact: Option<&Impact>) -> Document {
    let history = found.history;
    let comparison = Comparison::new(found);
    let result = Diff::new(comparison);
    let tables = answer::main_tables(comparison);
    let verdict = format!("{}.", result.headline);
    let lead = impact.map_or(verdict.clone(), orders::answer);
    let subject = match impact {
        Some(impact) => format!(
            "{}, for {}",
            subject(comparison),
            counted(impact.account.orders, "order")
        ),
        None => subject(comparison),
    };
    let mut document = frame::begin(&subject, answer::versions(comparison), lead);
    if let Some(impact) = impact {
        orders::add_warnings(&mut document, impact);
        document.paragraph(format!(
            "As to the rules themselves: {}",
            lowercase_first(&verdict)
        ));
    }
    answer::add_doubts(&mut document, comparison, Notice::detail_for_reader);
    let mut points = impact.map_or(Vec::new(), orders::points);
    points.extend(self::points(comparison, impact.is_some()));
    let told = points.concat();
    frame::add_points(&mut document, points);
    let chains = found.versions.map(|id| history.chain(id)).both().concat();
    frame::add_disclaimer(
        &mut document,
        chains.iter().map(|id| &history.rulesets[*id]),
    );

    if let Some(impact) = impact {
        orders::add(&mut document, impact, &comparison.diff.history.schema);
    }
    // Beside tables, only the edits to the paragraphs that decide are needed.
    let lists_all = tables.is_empty();
    let is_crowded = tables.len() > MOST_TABLES_WITH_CHARTS && impact.is_none();
    let has_lines = add_lines(&mut document, comparison, tables);
    let deciding = answer::text_changes(comparison, &Vec::from_iter(found.changed_clauses()));
    for filing in found.filings_applied() {
        let heading = format!("What {} does, in our words", filing.name);
        let edits = filing.ruleset.text_changes.iter().map(answer::text_change);
        let is_needed = |edit: &String| {
            found.is_one_amendment()
                && impact.is_none()
                && (lists_all || deciding.contains(edit))
                && !told.contains(edit)
        };
        let needed = Vec::from_iter(edits.clone().filter(is_needed));
        let short = match edits.clone().any(|edit| told.contains(&edit)) {
            true => heading.replacen("What", "What else", 1),
            false => heading.clone(),
        };
        document.only(Depth::Short, |document| document.bullets(short, needed));
        document.only(Depth::Full, |document| document.bullets(heading, edits));
    }
    // A chart cannot be split, so the words go first and fill the page.
    if has_lines {
        let charts = overview::charts(comparison, impact)
            .into_iter()
            .map(Block::Chart);
        match is_crowded {
            true => document.only(Depth::Full, |document| document.blocks.extend(charts)),
            false => document.blocks.extend(charts),
        }
    }
    grounds::add(&mut document, comparison, impact.is_some());
    let quotations = quotations::of_diff(comparison, true);
    if quotations
        .iter()
        .any(|block| !matches!(block, Block::Only(..)))
    {
        document
            .blocks
            .push(Block::Appendix("The filings' own words".to_owned()));
    }
    document.blocks.extend(quotations);
    frame::finish(
        document,
        history,
        impact.map(|own| &own.account),
        |document| {
            diff::add_changes(document, comparison, &result);
            let limits = comparison.notices(|own| {
                !own.is_decisive() && !matches!(own, VerdictNotice::Readings { .. })
            });
            document.bullets(
                "Every limit",
                distinct(limits.iter().map(Notice::without_remedy)),
            );
            let versions = found.versions.both().map(|id| &history.versions[id]);
            let readings = versions
                .iter()
                .flat_map(|version| version.readings.iter().map(move |own| (version, own)));
            let general = readings.filter(|(_, own)| own.when.is_none() && own.clauses.is_empty());
            document.bullets(
                "Our readings that bear on every order",
                distinct(general.map(|(version, own)| version.filled(&own.text))),
            );
            add_model(document, comparison);
            if impact.is_none() {
                add_audit(document, history, found.versions.both());
            }
        },
    )
}

fn subject(comparison: Comparison<'_>) -> String {
    let Comparison { diff, history, .. } = comparison;
    let [from, to] = comparison.names();
    let filing = history.ruleset_of(diff.versions.after);
    let exchange = &history.exchanges[filing.exchange].name;
    match (diff.shared_day(), diff.days.both()) {
        (Some(day), _) => format!("{from} and {to} compared, on {day}"),
        (_, [Some(first), Some(second)]) if !diff.is_across_exchanges() => {
            format!("the rules of {exchange} on {first} and on {second}")
        }
        _ if diff.is_one_amendment() => format!("what {to} changes"),
        _ => format!("{from} and {to} compared"),
    }
}

/// What a reader who stops at the short answer must still know. Real orders stand in for made-up examples.
fn points(comparison: Comparison<'_>, has_orders: bool) -> Vec<String> {
    let Comparison { diff, history, .. } = comparison;
    let causes = diff
        .causes
        .iter()
        .take(MOST_POINTS)
        .filter(|cause| !(has_orders && cause.is_line));
    let mut points = distinct(causes.flat_map(|cause| answer::points(comparison, cause)));
    points.extend(answer::unchanged(comparison));
    for filing in diff.filings_applied() {
        points.extend(match diff.is_one_amendment() {
            true => dates::of_text(filing)
                .zip(dates::of_system_or_unknown(history, filing))
                .map(|(text, system)| {
                    format!(
                        "{text} {system} {}",
                        dates::evidence_of_bound(filing).unwrap_or_default()
                    )
                    .trim_end()
                    .to_owned()
                }),
            false => {
                dates::of_system(history, filing).map(|system| format!("{}: {system}", filing.name))
            }
        });
    }
    points.extend(answer::limits(comparison, !has_orders));
    points
}

/// Whether there were any.
fn add_lines<'a>(
    document: &mut Document,
    comparison: Comparison<'a>,
    tables: Vec<Table<'a>>,
) -> bool {
    let diff = comparison.diff;
    if diff.causes.len() <= MOST_POINTS && diff.causes.iter().all(|cause| !cause.is_line) {
        return false;
    }
    let heading = if diff.is_across_exchanges() {
        "Where they differ"
    } else {
        "What changes"
    };
    document.blocks.push(Block::Heading(heading.to_owned()));
    document.only(Depth::Short, |document| {
        answer::add_tables(document, comparison, tables.clone(), false)
    });
    document.only(Depth::Full, |document| {
        answer::add_tables(document, comparison, diff.tables.tables.clone(), false)
    });
    let untold = diff
        .causes
        .iter()
        .enumerate()
        .filter(|(index, cause)| cause.is_line || *index >= MOST_POINTS);
    answer::add_other_causes(
        document,
        comparison,
        untold.map(|(_, cause)| cause),
        &tables,
    );
    true
}
