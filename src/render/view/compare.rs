//! One order over time: its periods on each exchange, and in full its outcome under every version.

use std::iter::zip;

use chrono::NaiveDate;
use serde::Serialize;
use serde_json::json;

use super::Terms;
use super::decision::Decided;
use super::timeline_result::as_day;
use crate::error::Result;
use crate::evaluate::{Answered, ChangeId, Days, DecisionNotice, Explanation, Stretch};
use crate::fact::{Day, Order};
use crate::history::{ExchangeId, History};
use crate::list::distinct;
use crate::notice::{Notice, Worded};
use crate::render::{Block, Depth, Document, Report};
use crate::ruleset::{Basis, Flag, Outcome};
use crate::wording::periods::{self, cell, standing};
use crate::wording::{an_order, closing, rules};
use crate::words::{DISCLAIMER, capitalized, listed};

/// Days on which an exchange's text and system each treat an order in one way.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Period {
    /// The exchange's own name.
    pub exchange: String,
    /// Its first day.
    #[serde(serialize_with = "as_day")]
    pub from: NaiveDate,
    /// Its last day, unless it is still running.
    #[serde(serialize_with = "as_day")]
    pub until: Option<NaiveDate>,
    /// The outcome by the rule's text.
    pub text: Outcome,
    /// The outcome by what the system did.
    pub system: Outcome,
    /// Whether a filing's date is in doubt, and the text on the other side of it gives another outcome.
    pub uncertain: bool,
    /// The versions of the text that stood, oldest first.
    pub rulesets: Vec<String>,
    /// The paragraphs that gave the text's outcome, as each version numbers them.
    pub cites: Vec<String>,
}

/// All that was found of one order.
pub struct Found<'a> {
    pub history: &'a History,
    pub given: &'a Order,
    pub days: Days,
    pub basis: Basis,
    /// For each exchange that had rules on any of the days.
    pub stretches: Vec<Vec<Stretch>>,
    /// The exchanges whose first rulesets came later, with their first days.
    pub unopened: Vec<(ExchangeId, Day)>,
    pub versions: Vec<Answered>,
}

/// `lists_versions` has CSV give the table of versions, in place of the periods.
pub fn report(found: &Found<'_>, lists_versions: bool) -> Result<(Report, Vec<Period>)> {
    let Found { history, days, .. } = *found;
    let schema = &history.schema;
    let versions = Vec::from_iter(found.versions.iter().map(|(_, own)| own));
    let dated = found.stretches.iter().flatten();
    let dated = dated.map(|own| &own.on(found.basis).1);
    let shown = Vec::from_iter(dated.chain(drafts(found).map(|(_, own)| own)));
    let loaded = history.load_notices();
    let loaded = Vec::from_iter(loaded.iter().map(|own| own.notice(())));
    let of_order = versions.iter().chain(&shown).flat_map(|own| &own.notices);
    let mut notices = distinct(loaded.iter().chain(of_order).cloned());
    notices.sort_by_key(Notice::weight);

    let mut document = Document::titled(headline(found) + &doubts(&shown));
    let given = versions.first().map_or(found.given, |first| &first.given);
    let order = capitalized(&an_order(schema, given));
    document.add_subtitle(order + &range(days));
    document.more = Some("the outcome under each version, and every limit");
    document.blocks.push(table(found));
    let (remarks, limits) = remarks_and_limits(found, &shown);
    document.lines(remarks.iter().map(|own| Terms::Plain(schema).prose(own)));
    let unopened = found.unopened.iter().map(|(id, day)| {
        let name = &history.exchanges[*id].name;
        format!("{name} is left out, since its first ruleset starts on {day}.")
    });
    let ends = end_of_sources(found, &shown);
    document.lines(unopened.chain(read_back(found)).chain(ends));
    let limits = Vec::from_iter(loaded.iter().chain(limits));
    document.only(Depth::Short, |document| document.lines(closing(limits)));
    let by_version = versions_table(found);
    document.only(Depth::Full, |document| {
        document.section("Under each version", [Block::Table(by_version.clone())]);
        let phrases = notices.iter().map(Notice::phrase);
        document.bullets("What one version or more rests on", phrases);
        document.paragraph(DISCLAIMER);
    });

    let periods = Vec::from_iter(found.stretches.iter().flat_map(|own| periods_of(own)));
    document.sheet = match lists_versions {
        true => by_version,
        false => sheet(found),
    };
    let order = found.given.given_pairs(schema);
    let data = json!({ "order": order, "basis": found.basis, "periods": periods, "versions": versions, "notices": notices });
    Ok((Report::new(document, &data)?, periods))
}

/// The table tells of dates and of the other basis. Any other doubt needs its own words.
fn is_in_table(found: &DecisionNotice) -> bool {
    matches!(
        found,
        DecisionNotice::BasisDiffers { .. }
            | DecisionNotice::DateUncertain { .. }
            | DecisionNotice::MayHaveBeenLive { .. }
            | DecisionNotice::Conflict { .. }
            | DecisionNotice::OtherReading { .. }
    )
}

/// ". But ..., and ...", to follow the headline.
fn doubts(shown: &[&Explanation]) -> String {
    let all = shown.iter().flat_map(|own| zip(&own.found, &own.notices));
    let untold = all.filter(|(value, notice)| notice.is_decisive() && !is_in_table(value));
    match &distinct(untold.map(|(_, notice)| notice.brief()))[..] {
        [] => String::new(),
        briefs => format!(". But {}", briefs.join(", and ")),
    }
}

/// Of the notices that have no other place: the words of those that explain an outcome, and the rest.
fn remarks_and_limits<'e>(
    found: &Found<'_>,
    shown: &[&'e Explanation],
) -> (Vec<String>, Vec<&'e Notice>) {
    let rulesets = &found.history.rulesets;
    let mut remarks = Vec::new();
    let mut limits = Vec::new();
    for &own in shown {
        let (explaining, _) = decided(found, own).notices();
        for (value, notice) in zip(&own.found, &own.notices) {
            match value {
                DecisionNotice::NotModelled { .. } | DecisionNotice::AfterSources { .. } => {}
                DecisionNotice::Reconstructed(id) if own.ruleset == rulesets[*id].name => {}
                _ if is_in_table(value) => {}
                _ if explaining.contains(&notice) => remarks.push(notice.text()),
                _ => limits.push(notice),
            }
        }
    }
    (distinct(remarks), limits)
}

fn end_of_sources(found: &Found<'_>, shown: &[&Explanation]) -> Option<String> {
    let mut ends = Vec::new();
    for own in shown {
        for notice in &own.found {
            if let DecisionNotice::AfterSources { latest, .. } = notice {
                ends.push((&own.exchange, *latest));
            }
        }
    }
    let ends = distinct(ends);
    let each = ends.iter().map(|(name, day)| format!("{day} for {name}"));
    let days = match distinct(ends.iter().map(|(_, day)| day))[..] {
        [] => return None,
        [day] if ends.len() == found.stretches.len() => day.to_string(),
        _ => listed(&Vec::from_iter(each), "and"),
    };
    Some(format!(
        "Our sources end on {days}, so any later amendment is missing."
    ))
}

fn decided<'a>(found: &Found<'a>, explanation: &'a Explanation) -> Decided<'a> {
    let schema = &found.history.schema;
    Decided {
        schema,
        explanation,
    }
}

fn drafts<'a>(found: &'a Found<'_>) -> impl Iterator<Item = &'a Answered> {
    let versions = found.versions.iter();
    versions.filter(|(id, _)| found.history.ruleset_of(*id).dated().is_none())
}

fn headline(found: &Found<'_>) -> String {
    let day = found.days.only();
    let dated = periods::headline(found.history, &found.stretches, day.is_some());
    let mut clauses = Vec::from_iter((!dated.is_empty()).then_some(dated));
    for (_, own) in drafts(found) {
        let outcome = cell(Some(own.outcome), own.basis);
        clauses.push(format!("under {} it would be {outcome}", own.ruleset));
    }
    let day = day.map_or(String::new(), |day| format!("on {day}, "));
    capitalized(&(day + &clauses.join("; ")))
}

fn range(days: Days) -> String {
    match (days.since, days.until) {
        _ if days.only().is_some() => String::new(),
        (Some(since), Some(until)) => format!(", from {since} to {until}"),
        (Some(since), None) => format!(", from {since}"),
        (None, Some(until)) => format!(", until {until}"),
        (None, None) => String::new(),
    }
}

fn periods_of(stretches: &[Stretch]) -> impl Iterator<Item = Period> {
    let key = |own: &Stretch| {
        let is_uncertain = own.text.1.flags.contains(&Flag::DateUncertain);
        (own.text.1.outcome, own.system.1.outcome, is_uncertain)
    };
    let runs = stretches.chunk_by(move |one, next| key(one) == key(next));
    runs.map(move |run| {
        let (text, system, uncertain) = key(&run[0]);
        let answers = run.iter().map(|own| &own.text.1);
        Period {
            exchange: run[0].text.1.exchange.clone(),
            from: run[0].from.date(),
            until: run[run.len() - 1].until.map(Day::date),
            text,
            system,
            uncertain,
            rulesets: distinct(answers.clone().map(|own| own.ruleset.clone())),
            cites: distinct(answers.flat_map(|own| own.cites.clone())),
        }
    })
}

/// The known changes that name the order, as far as they had come in some stretches.
fn known_changes(stretches: &[Stretch]) -> Vec<ChangeId> {
    let found = stretches.iter().flat_map(|own| &own.text.1.found);
    distinct(found.filter_map(|own| match own {
        DecisionNotice::NotModelled { change, .. } => Some(*change),
        _ => None,
    }))
}

fn table(found: &Found<'_>) -> Block {
    let history = found.history;
    let is_one_day = found.days.only().is_some();
    let cells =
        |own: &Stretch| [Basis::Text, Basis::System].map(|basis| cell(standing(own, basis), basis));
    let lack = |own: &Explanation| {
        (own.outcome == Outcome::Undetermined).then(|| decided(found, own).lack())
    };
    let mut rows = Vec::new();
    let mut add = |cells: [&str; 6]| rows.push(cells.map(str::to_owned).to_vec());
    for stretches in &found.stretches {
        let mut told = Vec::new();
        for run in stretches.chunk_by(|one, next| cells(one) == cells(next)) {
            let own = &run[0].text.1;
            let mut notes = periods::note(history, run);
            notes.extend(lack(own));
            let from = run[0].from.to_string();
            let first = if is_one_day { &own.ruleset } else { &from };
            let until = run[run.len() - 1].until;
            let until = until.map_or(String::new(), |day| day.to_string());
            let [text, system] = cells(&run[0]);
            let why = notes.join("; ");
            add([&own.exchange, first, &until, text, system, &why]);
            for id in known_changes(run) {
                if !told.contains(&id) {
                    told.push(id);
                    let change = id.get(history);
                    let (first, note) = match is_one_day {
                        true => (String::new(), change.in_words()),
                        false => (change.date.to_string(), change.change.trim().to_owned()),
                    };
                    let why = format!("not modelled: {note}");
                    add([&own.exchange, &first, "", "", "", &why]);
                }
            }
        }
    }
    for (id, own) in drafts(found) {
        let mut notes = vec![own.ruleset.clone()];
        notes.extend((!own.cites.is_empty()).then(|| rules(&own.cites)));
        notes.extend(lack(own));
        let outcome = cell(Some(own.outcome), own.basis);
        let [text, system] = match found.basis {
            Basis::Text => [outcome, ""],
            Basis::System => ["", outcome],
        };
        let from = history.start_in_words(*id, Basis::Text);
        add([&own.exchange, &from, "", text, system, &notes.join("; ")]);
    }
    if !is_one_day {
        let header = ["Exchange", "From", "Until", "Rule text", "System", "Why"];
        return Block::table(&header, rows);
    }
    // One day has no "Until".
    for row in &mut rows {
        row.remove(2);
    }
    Block::table(&["Exchange", "Version", "Rule text", "System", "Why"], rows)
}

/// "Before 2014-05-22 on X, the rule is read back from a later filing."
fn read_back(found: &Found<'_>) -> Option<String> {
    let history = found.history;
    let is_read_back = |own: &Stretch| history.versions[own.on(found.basis).0].reconstructed;
    let mut places = Vec::new();
    for stretches in &found.stretches {
        let name = &history.exchanges[stretches[0].exchange].name;
        let Some(last) = stretches.iter().rposition(is_read_back) else {
            continue;
        };
        places.push(match stretches.get(last + 1) {
            Some(next) if history.ruleset_of(next.on(found.basis).0).is_estimated() => {
                format!("on {name} before about {}", next.from)
            }
            Some(next) => format!("on {name} before {}", next.from),
            None => format!("on {name}"),
        });
    }
    let places = listed(&places, "and");
    (!places.is_empty()).then(|| format!("The rule is read back from a later filing {places}."))
}

/// The periods as JSON has them, with the decisive notices of each.
fn sheet(found: &Found<'_>) -> Vec<Vec<String>> {
    let header = "exchange from until text system uncertain rulesets cites notices";
    let mut rows = vec![Vec::from_iter(header.split(' ').map(str::to_owned))];
    for stretches in &found.stretches {
        for own in periods_of(stretches) {
            let days = own.from..=own.until.unwrap_or(NaiveDate::MAX);
            let within = stretches.iter().filter(|it| days.contains(&it.from.date()));
            let answers = within.flat_map(|own| [&own.text.1, &own.system.1]);
            rows.push(vec![
                own.exchange,
                own.from.to_string(),
                own.until.map_or(String::new(), |day| day.to_string()),
                own.text.to_string(),
                own.system.to_string(),
                own.uncertain.to_string(),
                own.rulesets.join(", "),
                own.cites.join(", "),
                distinct(answers.flat_map(decisive_codes)).join(", "),
            ]);
        }
    }
    rows
}

fn decisive_codes(own: &Explanation) -> impl Iterator<Item = &'static str> {
    let decisive = own.notices.iter().filter(|notice| notice.is_decisive());
    decisive.map(Notice::code)
}

/// CSV may have this table alone, so it must not lose a decisive notice that is no flag.
fn versions_table(found: &Found<'_>) -> Vec<Vec<String>> {
    let header = ["Version", "Outcome", "Rule", "Exchange", "From", "Flags"];
    let mut rows = vec![header.map(str::to_owned).to_vec()];
    for (version, own) in &found.versions {
        let flags = own.flags.iter().map(|flag| flag.name());
        let codes = flags.chain(decisive_codes(own));
        let needs = own.needs.iter().map(|fact| format!("needs {fact}"));
        rows.push(vec![
            own.ruleset.clone(),
            own.outcome.to_string(),
            own.cites.join(", "),
            own.exchange.clone(),
            found.history.start_in_words(*version, found.basis),
            distinct(codes.map(str::to_owned).chain(needs)).join(", "),
        ]);
    }
    rows
}
