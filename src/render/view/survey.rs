//! The result of `survey`: versions side by side.

use serde::Serialize;

use super::tables::{self, Layout, Shown, TableData};
use crate::analysis::Survey as Found;
use crate::analysis::tables::Table;
use crate::error::Result;
use crate::fact::Kind;
use crate::list::distinct;
use crate::notice::{Notice, Worded};
use crate::render::{Depth, Document, Report};
use crate::ruleset::{Basis, Outcome};
use crate::wording::closing;
use crate::words::{DISCLAIMER, listed, spelled};

const MOST_NAMED: usize = 4;

/// Where each of several versions draws its lines.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Survey {
    /// The versions' names, in the order of each row's cells.
    pub versions: Vec<String>,
    /// Their exchanges, in the same order.
    pub exchanges: Vec<String>,
    basis: Basis,
    /// What differs, in a sentence.
    pub headline: String,
    /// Those of ordinary orders come first.
    pub tables: Vec<TableData>,
    /// All that qualifies the tables, the gravest first.
    pub notices: Vec<Notice>,
}

pub fn report(found: &Found<'_>) -> Result<(Report, Survey)> {
    let (history, ids) = (found.tables.history, &found.tables.versions);
    let versions = Vec::from_iter(ids.iter().map(|id| history.name_of(*id).to_owned()));
    let exchanges = Vec::from_iter(ids.iter().map(|id| history.exchange_of(*id).name.clone()));
    let by_exchange = distinct(&exchanges).len() == ids.len();
    let head = |index: usize| match found.days[index] {
        _ if by_exchange => exchanges[index].clone(),
        Some(day) if distinct(&found.days).len() > 1 => format!("{} on {day}", exchanges[index]),
        _ => versions[index].clone(),
    };
    let heads = &Vec::from_iter((0..ids.len()).map(head));
    let mut notices = distinct(found.notices.iter().map(|own| own.notice(found)));
    notices.sort_by_key(Notice::weight);

    let mut document = Document::titled(headline(found, heads, &notices));
    let shared_day = found.days[0].filter(|_| distinct(&found.days).len() == 1);
    let under = |(version, day): (&String, &Option<_>)| match day.filter(|_| shared_day.is_none()) {
        Some(day) => format!("{version} (on {day})"),
        None => version.clone(),
    };
    let each = Vec::from_iter(versions.iter().zip(&found.days).map(under));
    let under = listed(&each, "and");
    let system = match found.basis {
        Basis::System => ", as the systems applied them",
        _ => "",
    };
    document.add_subtitle(match shared_day {
        Some(day) => format!("On {day}, under {under}{system}"),
        None => format!("Under {under}{system}"),
    });
    let layout = Layout {
        heads,
        shown: Shown::All,
        // More columns are printed in halves, and a mark might stand beside cells that agree.
        mark: (heads.len() <= MOST_NAMED).then_some("differs"),
        remarks: &|_| Vec::new(),
    };
    tables::add(&mut document, &found.tables, layout);
    document.only(Depth::Short, |short| {
        let scope = "Each table shows one rule, with an order's other facts at their defaults.";
        short.lines([scope.to_owned()].into_iter().chain(closing(&notices)));
    });
    document.only(Depth::Full, |full| {
        let limits = notices.iter().filter(|notice| !notice.is_decisive());
        full.bullets("Limits", limits.map(Notice::phrase));
    });
    document.paragraph(DISCLAIMER);
    document.more = Some("the readings and every limit");
    document.warn(&notices);
    document.sheet = sheet(found, layout, &notices);

    let survey = Survey {
        headline: document.title.clone(),
        tables: tables::data(&found.tables, Shown::All),
        basis: found.basis,
        versions,
        exchanges,
        notices,
    };
    Ok((Report::new(document, &survey)?, survey))
}

/// The widest kinds of order that differ, each with its range of the quote if it differs in only one.
fn differing_kinds(found: &Found<'_>) -> Vec<String> {
    let schema = &found.tables.history.schema;
    let mut differing = Vec::from_iter(found.tables.tables.iter().filter(|own| own.differs()));
    // Orders without a quote have a sentence of their own.
    if differing
        .iter()
        .any(|own| own.effect != Outcome::Undetermined)
    {
        differing.retain(|own| own.effect != Outcome::Undetermined);
    }
    let told = |table: &Table<'_>| table.kind.forbidden.of(tables::named(schema, table.kind));
    let range = |table: &Table<'_>| {
        let alike = differing.iter().filter(|own| own.kind == table.kind);
        let rows = alike.flat_map(|own| &own.rows).filter(|row| row.differs);
        match Vec::from_iter(rows)[..] {
            [only] if table.kind.unusual.is_empty() => tables::range(schema, table, only),
            _ => None,
        }
    };
    let mut kinds = Vec::new();
    for table in &differing {
        // "Limit buys" says "limit buys from a market maker" too.
        let says_it = |other: &&Table<'_>| {
            let is_wider = told(other) != told(table) && told(table).includes(told(other));
            let is_size = |own: &Table<'_>| {
                own.subject
                    .is_some_and(|id| schema.facts[id].kind == Kind::Contracts)
            };
            is_wider
                && is_size(other) == is_size(table)
                && !told(other).is_empty()
                && range(other).is_none()
        };
        let orders = tables::orders(schema, table);
        kinds.push(match (range(table), table.subject.or(table.axis)) {
            _ if differing.iter().any(says_it) => continue,
            (Some(range), _) => format!("{orders} with {range}"),
            (None, Some(id)) if schema.facts[id].kind == Kind::Contracts => {
                format!("the size of {orders}")
            }
            (None, Some(id)) if told(table).is_empty() => {
                format!("{orders} according to {}", schema.facts[id].label())
            }
            (None, _) => orders,
        });
    }
    distinct(kinds)
}

fn headline(found: &Found<'_>, heads: &[String], notices: &[Notice]) -> String {
    let mut kinds = differing_kinds(found);
    let mut lead = String::new();
    if kinds.len() > MOST_NAMED {
        lead = format!("{} of order, among them ", spelled(kinds.len(), "kind"));
        kinds.truncate(MOST_NAMED - 1);
    }
    let names = match heads.len() > MOST_NAMED {
        true => format!("These {} versions", heads.len()),
        false => listed(heads, "and"),
    };
    match (heads, &kinds[..]) {
        ([only], _) if found.tables.tables.is_empty() => {
            format!("No modelled rule of {only} stops an ordinary order")
        }
        ([only], _) => format!("Where {only} draws its lines"),
        (_, []) => {
            let decisive = notices.iter().filter(|own| own.is_decisive());
            let doubts = distinct(decisive.map(Notice::brief));
            let but = (!doubts.is_empty()).then(|| format!("; but {}", listed(&doubts, "and")));
            let but = but.unwrap_or_default();
            format!("{names} treat orders alike, as far as they are compared{but}")
        }
        // A kind's own name may have an "and".
        (_, [first @ .., last]) if !first.is_empty() => {
            format!("{names} differ for {lead}{}, and {last}", first.join(", "))
        }
        (_, [.., only]) => format!("{names} differ for {only}"),
    }
}

/// Every table in one grid, after the decisive notices.
fn sheet(found: &Found<'_>, layout: Layout<'_>, notices: &[Notice]) -> Vec<Vec<String>> {
    let line = |first: [&str; 3], cells: &[String], last: [&str; 2]| {
        let (first, last) = (first.map(str::to_owned), last.map(str::to_owned));
        [&first[..], cells, &last].concat()
    };
    let header = line(["table", "by", "range"], layout.heads, ["differs", "notes"]);
    let mut rows = vec![header];
    let blank = vec![String::new(); layout.heads.len()];
    for notice in notices.iter().filter(|notice| notice.is_decisive()) {
        let last = ["", notice.without_remedy()];
        rows.push(line(["Warning", "", ""], &blank, last));
    }
    for table in tables::printed(&found.tables, layout) {
        let notes = table.notes.join(" ");
        for (label, cells, differs) in &table.rows {
            let first = [&table.title, &table.corner, label].map(String::as_str);
            rows.push(line(first, cells, [&differs.to_string(), &notes]));
        }
    }
    rows
}
