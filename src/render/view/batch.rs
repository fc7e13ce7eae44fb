//! The summaries of `replay` and `impact`.

use std::borrow::Borrow;
use std::fmt::Display;

use super::phrases::AUTHORSHIP;
use super::{Terms, ledger};
use crate::batch::{CaveatCounts, Counts, Impact, RunAccount, Summary};
use crate::error::Result;
use crate::evaluate::{ASSUMED, Code, OTHER_READING};
use crate::fact::Schema;
use crate::notice::Notice;
use crate::render::{Depth, Document, Report};
use crate::ruleset::Basis;
use crate::setting::Phrase;
use crate::tally::total;
use crate::wording::closing_of_many;
use crate::words::{counted, dollars, grouped, listed};

/// JSON has them all.
const GROUPS_SHOWN: usize = 24;

pub fn summary(schema: &Schema, summary: &Summary) -> Result<Report> {
    let rows = counted(summary.account.rows, "row");
    let title = tallied(&rows, &summary.outcomes);
    let mut document = Document::titled(title.unwrap_or(rows));
    let terms = Terms::Plain(schema);
    let by = match summary.basis {
        Basis::Text => "By the text of",
        Basis::System => "By what the systems did under",
    };
    let version = |(name, count)| format!("{name} ({})", grouped(count));
    let versions = Vec::from_iter(summary.rulesets.iter().map(version));
    if !versions.is_empty() {
        document.add_subtitle(format!("{by} {}.", listed(&versions, "and")));
    }
    for (name, count) in &summary.needs {
        let fact = terms.fact(name);
        let orders = counted(count, "order");
        document.add_subtitle(format!(
            "Undetermined without the {fact} (`{name}`): {orders}."
        ));
    }
    let account = &summary.account;
    add_warnings(&mut document, &account.warnings, &account.notices);
    let rows = summary.cites.iter().map(|row| {
        let orders = grouped(row.orders);
        let outcome = row.outcome.to_string();
        vec![row.ruleset.clone(), row.cite.clone(), outcome, orders]
    });
    document.table(&["Version", "Rule", "Outcome", "Orders"], rows);
    document.only(Depth::Full, |document| {
        document.lines(tallied("Flags", &summary.flags))
    });
    add_closing(&mut document, account, &summary.caveats, terms);
    Report::new(document, summary)
}

/// "3 accept", for each count that is not zero.
pub(super) fn nonzero<N: Display, C: Borrow<u64>>(
    counts: impl IntoIterator<Item = (N, C)>,
) -> Vec<String> {
    let counts = counts.into_iter().filter(|(_, count)| *count.borrow() > 0);
    counts
        .map(|(name, count)| format!("{} {name}", grouped(count.borrow())))
        .collect()
}

/// "Lead: 3 accept, 1 reject", unless all the counts are zero.
pub(super) fn tallied<N: Display, C: Borrow<u64>>(
    lead: &str,
    counts: impl IntoIterator<Item = (N, C)>,
) -> Option<String> {
    let counts = nonzero(counts);
    (!counts.is_empty()).then(|| format!("{lead}: {}", counts.join(", ")))
}

pub fn impact(schema: &Schema, impact: &Impact) -> Result<Report> {
    let mut title = impact_headline(impact);
    if impact.account.errors > 0 {
        let rows = counted(impact.account.errors, "more row");
        title += &format!("; {rows} could not be read");
    }
    let mut document = Document::titled(title);
    document.add_subtitle(format!(
        "From {} to {}, {} basis. Every order in the file is put to both.",
        impact.from, impact.to, impact.basis
    ));
    let account = &impact.account;
    add_warnings(&mut document, &account.warnings, &account.notices);
    add_changed_orders(&mut document, impact);
    document.lines(dollars_through(impact));
    let terms = Terms::Plain(schema);
    document.only(Depth::Full, |document| {
        document.bullets("What the file covers", coverage(impact, terms))
    });
    add_closing(&mut document, account, &impact.caveats, terms);
    Report::new(document, impact)
}

pub fn impact_headline(impact: &Impact) -> String {
    let Counts { orders, contracts } = impact.changed;
    let all = counted(impact.account.orders, "order");
    let s = if orders == 1 { "s" } else { "" };
    let mut text = format!("{} of {all} change{s} outcome", grouped(orders));
    if impact.contracts > 0 {
        let all = counted(impact.contracts, "contract");
        text += &format!(" ({} of {all})", grouped(contracts));
    }
    if impact.by_ruleset.keys().any(|name| *name != impact.to) {
        let share = |(name, own): (_, &Counts)| format!("{} by {name}", grouped(own.orders));
        let shares = Vec::from_iter(impact.by_ruleset.iter().map(share));
        text += &format!(": {}", listed(&shares, "and"));
    }
    text
}

/// How far through the market the changed orders were priced.
pub(super) fn dollars_through(impact: &Impact) -> Vec<String> {
    let exposure = &impact.exposure;
    let mut sums = Vec::new();
    for sum in &exposure.through_the_market {
        let [from, to] = [sum.from, sum.to].map(|outcome| outcome.participle());
        let dollars = dollars(&sum.dollars);
        sums.push(format!("{dollars} for those that go from {from} to {to}"));
    }
    let mut lines = Vec::new();
    if !sums.is_empty() {
        lines.push(format!(
            "At an assumed multiplier of {} for each contract, the changed orders were priced through the market by {}. That is how far their limits lay beyond the quote, not a gain or a loss.",
            grouped(exposure.multiplier), listed(&sums, "and")));
    }
    if exposure.changed_without_dollars > 0 {
        lines.push(format!(
            "No dollars are counted for {} without a limit price, a quote or a quantity.",
            counted(exposure.changed_without_dollars, "changed order")
        ));
    }
    lines
}

pub(super) fn coverage(impact: &Impact, terms: Terms<'_>) -> Option<String> {
    let span = |name: &str, [least, most]: [String; 2]| match least == most {
        true => format!("the {name} is always {least}"),
        false => format!("the {name} runs from {least} to {most}"),
    };
    let mut spans = Vec::new();
    if let Some(days) = impact.exposure.days {
        spans.push(span("date", days.map(|day| day.to_string())));
    }
    for (name, ends) in &impact.exposure.covered {
        let ends = ends.each_ref().map(|end| terms.value(name, end));
        spans.push(span(&terms.fact(name), ends));
    }
    (!spans.is_empty()).then(|| format!("Where the orders examined give them, {}. Those orders say nothing of orders at other prices or on other days.", listed(&spans, "and")))
}

pub(super) fn add_changed_orders(document: &mut Document, impact: &Impact) {
    let row = |mut cells: Vec<String>, counts: Counts| {
        cells.extend([grouped(counts.orders), grouped(counts.contracts)]);
        cells
    };
    let cites = |cites: &Option<Vec<String>>| match cites.as_deref() {
        None | Some([]) => "none".to_owned(),
        Some(cites) => listed(cites, "and"),
    };
    let transitions = impact.transitions.iter().map(|change| {
        let outcomes = vec![change.from.to_string(), change.to.to_string()];
        row(outcomes, change.counts)
    });
    document.table(&["From", "To", "Orders", "Contracts"], transitions);
    let by_clause = impact.by_clause.iter().map(|change| {
        let outcomes = format!("{} to {}", change.from, change.to);
        let labels = vec![cites(&change.from_cites), cites(&change.to_cites), outcomes];
        row(labels, change.counts)
    });
    document.table(
        &["Rule before", "Rule after", "Change", "Orders", "Contracts"],
        by_clause,
    );
    let mut classes: Vec<_> = impact.by_class.iter().collect();
    classes.sort_by_key(|(_, counts)| std::cmp::Reverse(counts.orders));
    let rest = classes.split_off(GROUPS_SHOWN.min(classes.len()));
    let others = total(rest.iter().map(|(_, counts)| **counts));
    let others = (!rest.is_empty()).then(|| row(vec![counted(rest.len(), "other")], others));
    let group = |(label, counts): (&String, &Counts)| row(vec![label.clone()], *counts);
    let classes = classes.into_iter().map(group).chain(others);
    document.table(&["Class", "Orders", "Contracts"], classes);
    let months = impact.by_month.iter().map(group);
    document.table(&["Month", "Orders", "Contracts"], months);
    let if_any = |orders: u64| (orders > 0).then(|| counted(orders, "order"));
    let open = if_any(impact.undetermined).map(|orders| {
        format!(
            "A missing fact leaves {orders} undetermined under both, and so not counted as changed."
        )
    });
    let sizeless = if_any(impact.changed_without_quantity)
        .map(|orders| format!("No quantity is given for {orders} that changed."));
    document.bullets("Not counted", open.into_iter().chain(sizeless));
}

/// What was left out or assumed, in reading the files and in deciding their orders.
pub(super) fn add_closing(
    document: &mut Document,
    account: &RunAccount,
    counts: &CaveatCounts,
    terms: Terms<'_>,
) {
    document.more = Some("every limit, how each file was read, and the audit trail");
    add_account(document, account);
    add_decision_notices(document, account, counts, terms);
}

pub(super) fn add_decision_notices(
    document: &mut Document,
    account: &RunAccount,
    counts: &CaveatCounts,
    terms: Terms<'_>,
) {
    let of_orders = |notice: &&Notice| !notice.is_decisive() && !account.warnings.contains(notice);
    let notices = || account.notices.iter().filter(of_orders);
    document.only(Depth::Short, |document| {
        document.lines(closing_of_many(notices(), account.orders, "order"))
    });
    let mut lines = Vec::new();
    for notice in notices().filter(|notice| notice.code() != ASSUMED) {
        let orders = notice.orders().map(|orders| counted(orders, "order"));
        lines.extend(orders.map(|orders| format!("{orders}: {}", notice.without_remedy())));
    }
    let is_reading = |own: &Notice| [Code::Reading.name(), OTHER_READING].contains(&own.code());
    if notices().any(is_reading) {
        lines.push(AUTHORSHIP.to_owned());
    }
    if !counts.assumed.is_empty() {
        let fact =
            |(name, orders): (&String, &u64)| format!("{} ({})", terms.fact(name), grouped(orders));
        let facts = Vec::from_iter(counts.assumed.iter().map(fact)).join(", ");
        lines.push(format!(
            "Facts not given, with the orders whose outcome another value would change: {facts}."
        ));
    }
    document.only(Depth::Full, |document| {
        document.bullets("What the outcomes rest on", lines)
    });
}

/// Warnings go above the counts that they could make wrong, and decisive notices above them.
pub(super) fn add_warnings(document: &mut Document, warnings: &[Notice], notices: &[Notice]) {
    document.warn(notices);
    let heading = match notices.iter().any(Notice::is_decisive) {
        true => "Lesser warnings",
        false => "Warnings",
    };
    let others = warnings.iter().filter(|notice| !notice.is_decisive());
    document.bullets(heading, others.map(Notice::phrase));
    document.lead = document.blocks.len();
}

pub(super) fn add_account(document: &mut Document, account: &RunAccount) {
    let more = account.errors - account.first_errors.len() as u64;
    let mut errors = account.first_errors.clone();
    errors.extend((more > 0).then(|| format!("and {} more", grouped(more)).into()));
    let rows = counted(account.errors, "row");
    document.bullets(format!("{rows} could not be read"), errors);
    let quotes = account.quotes.map(|quotes| {
        let matched = counted(quotes.orders_matched, "order");
        let mut others = grouped(quotes.orders_unmatched) + " not";
        if quotes.orders_stale > 0 {
            others += &format!(" ({} too old)", grouped(quotes.orders_stale));
        }
        Phrase::from(format!("Quotes: {matched} matched, {others}."))
    });
    document.only(Depth::Short, |document| {
        let is_partial = account.quotes.is_some_and(|own| own.orders_unmatched > 0);
        let of_file = |file| ledger::left_out_or_assumed(file, account.files.len() > 1);
        let of_files = account.files.iter().flat_map(of_file);
        let lines = of_files.chain(quotes.clone().filter(|_| is_partial));
        document.bullets("Left out or assumed", lines);
    });
    document.only(Depth::Full, |document| {
        let skipped = |(reason, count)| format!("{}: {reason}", counted(count, "row"));
        document.bullets("Skipped", account.skipped.iter().map(skipped));
        let audit = &account.audit;
        let program = format!(
            "rulebook {}, rulesets sha256 {}",
            audit.version, audit.rulesets_sha256
        );
        let options =
            (!audit.options.is_empty()).then(|| format!("Options: {}", audit.options.join(" ")));
        let audit = [program].into_iter().chain(options).map(Phrase::from);
        let of_files = account.files.iter().flat_map(ledger::lines);
        document.bullets("How it was read", of_files.chain(quotes).chain(audit));
    });
}
