//! One order under every version.

use serde_json::json;

use super::decision::Decided;
use crate::error::Result;
use crate::evaluate::{DecisionNotice, Explanation};
use crate::fact::Order;
use crate::history::{History, VersionId};
use crate::list::distinct;
use crate::notice::{Notice, Worded};
use crate::render::{Block, Depth, Document, Report};
use crate::ruleset::{Basis, Flag, Outcome};
use crate::setting::phrase;
use crate::wording::{an_order, closing_of_many};
use crate::words::{capitalized, counted, listed};

/// A headline counts more versions than this, and does not name them.
const MOST_NAMED: usize = 2;

pub fn report(
    history: &History,
    given: &Order,
    all: &[(VersionId, Explanation)],
    basis: Basis,
) -> Result<Report> {
    let schema = &history.schema;
    let versions: Vec<&Explanation> = all.iter().map(|(_, explanation)| explanation).collect();
    let loaded: Vec<Notice> = history
        .load_notices()
        .iter()
        .map(|notice| notice.notice(()))
        .collect();
    let of_order = versions.iter().flat_map(|explanation| &explanation.notices);
    let mut notices = distinct(loaded.iter().chain(of_order).cloned());
    notices.sort_by_key(Notice::weight);

    let order = given.given_pairs(schema);
    let given = versions.first().map_or(given, |first| &first.given);
    let by = match basis {
        Basis::Text => "By the rules' text",
        Basis::System => "By what the exchanges' systems did",
    };
    let mut document = Document::titled(headline(&versions, &notices));
    document.add_subtitle(format!("{}. {by}.", capitalized(&an_order(schema, given))));
    document.more = Some("the flags and every limit");
    let decisive = notices.iter().filter(|notice| notice.is_decisive());
    let warning = |notice: &Notice| {
        phrase![
            format!(
                "Warning, under {}: ",
                listed(&having(&versions, notice), "and")
            ),
            notice.phrase()
        ]
    };
    document.blocks.extend(
        Some(Vec::from_iter(decisive.map(warning)))
            .filter(|all| !all.is_empty())
            .map(Block::Bullets),
    );

    // The outcome comes early, so that a phone shows it without scrolling.
    let table = |document: &mut Document, last: &str, cell: &dyn Fn(&Explanation) -> String| {
        let row = |(version, own): &(VersionId, Explanation)| {
            let start = history.start_in_words(*version, basis);
            vec![
                own.ruleset.clone(),
                own.outcome.to_string(),
                own.cites.join(", "),
                own.exchange.clone(),
                start,
                cell(own),
            ]
        };
        document.table(
            &["Version", "Outcome", "Rule", "Exchange", "From", last],
            all.iter().map(row),
        );
    };
    document.only(Depth::Short, |document| {
        table(document, "Note", &|explanation| {
            notes(Decided {
                schema,
                explanation,
            })
            .join("; ")
        });
        let told = versions.iter().flat_map(|explanation| {
            Decided {
                schema,
                explanation,
            }
            .notices()
            .1
        });
        let told = told.filter(|notice| notice.code() != Flag::Reconstructed.name());
        let counted = told.map(|notice| {
            notice
                .clone()
                .for_orders(having(&versions, notice).len() as u64)
        });
        let limits = Vec::from_iter(loaded.iter().cloned().chain(counted));
        document.lines(closing_of_many(&limits, versions.len() as u64, "version"));
    });
    document.only(Depth::Full, |document| {
        // CSV has this table alone, so it must not lose a decisive notice that is no flag.
        table(document, "Flags", &|own| {
            let needs = own.needs.iter().map(|fact| format!("needs {fact}"));
            let decisive = own.notices.iter().filter(|notice| notice.is_decisive());
            let codes = own
                .flags
                .iter()
                .map(|flag| flag.name())
                .chain(decisive.map(Notice::code));
            distinct(codes.map(str::to_owned).chain(needs)).join(", ")
        });
        let others = notices.iter().filter(|notice| !notice.is_decisive());
        document.bullets(
            "What one version or more rests on",
            others.map(Notice::phrase),
        );
    });
    Report::new(
        document,
        &json!({ "order": order, "basis": basis, "versions": versions, "notices": notices }),
    )
}

/// "Rejected under FILING; accepted under the other 5 versions". The commonest outcome comes last.
fn headline(versions: &[&Explanation], notices: &[Notice]) -> String {
    let names = |outcome: Outcome| -> Vec<&str> {
        let own = versions.iter().filter(|version| version.outcome == outcome);
        own.map(|version| version.ruleset.as_str()).collect()
    };
    let mut outcomes = distinct(versions.iter().map(|version| version.outcome));
    outcomes.sort_by_key(|outcome| names(*outcome).len());
    let part = |outcome: &Outcome| {
        let names = names(*outcome);
        let under = match names.len() {
            _ if outcomes.len() == 1 => "every modelled version".to_owned(),
            ..=MOST_NAMED => listed(&names, "and"),
            count if outcomes.last() == Some(outcome) => format!("the other {count} versions"),
            count => counted(count, "version"),
        };
        format!("{} under {under}", outcome.participle())
    };
    let but = match Vec::from_iter(notices.iter().filter(|notice| notice.is_decisive()))[..] {
        [] => String::new(),
        [only] => match &having(versions, only)[..] {
            few @ ([_] | [_, _]) => format!("; but under {}, {}", listed(few, "and"), only.brief()),
            many => format!(
                "; but under {} of the {}, {}",
                many.len(),
                versions.len(),
                only.brief()
            ),
        },
        _ => "; but see the warnings".to_owned(),
    };
    capitalized(&Vec::from_iter(outcomes.iter().map(part)).join("; ")) + &but
}

fn notes(decided: Decided<'_>) -> Vec<String> {
    let Explanation {
        found,
        notices,
        outcome,
        ..
    } = decided.explanation;
    let is_reconstructed =
        |(value, _): &(&DecisionNotice, &Notice)| matches!(value, DecisionNotice::Reconstructed(_));
    let reconstructed = found
        .iter()
        .zip(notices)
        .filter(is_reconstructed)
        .map(|(_, notice)| notice);
    let briefs = decided
        .notices()
        .0
        .into_iter()
        .chain(reconstructed)
        .map(|notice| notice.brief().to_owned());
    let lack = (*outcome == Outcome::Undetermined).then(|| decided.lack());
    distinct(lack.into_iter().chain(briefs))
}

/// The names of the versions that have a notice.
fn having<'a>(versions: &[&'a Explanation], notice: &Notice) -> Vec<&'a str> {
    let own = versions
        .iter()
        .filter(|version| version.notices.contains(notice));
    own.map(|version| version.ruleset.as_str()).collect()
}
