//! One order under every version.

use serde_json::json;

use super::Terms;
use super::decision::Decided;
use crate::error::Result;
use crate::evaluate::{DecisionNotice, Explanation};
use crate::fact::Order;
use crate::history::{History, VersionId};
use crate::list::distinct;
use crate::notice::{Notice, Worded};
use crate::render::{Depth, Document, Report};
use crate::ruleset::{Basis, Flag, Outcome};
use crate::wording::closing_of_many;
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
    let kind = versions.first().and_then(|first| first.kind.as_deref());
    let by = match basis {
        Basis::Text => "By the rules' text",
        Basis::System => "By what the exchanges' systems did",
    };
    let mut document = Document::titled(headline(&versions, &notices));
    document.add_subtitle(format!(
        "{}. {by}.",
        Terms::Plain(schema).ticket(&order, kind)
    ));
    document.more = Some("the flags and every limit");
    document.warn(&notices);

    // The outcome comes early, so that a phone shows it without scrolling.
    let header = |last| ["Version", "Outcome", "Rule", "Exchange", "From", last];
    let rows = |separator: &str, last: &dyn Fn(&Explanation) -> Vec<String>| -> Vec<Vec<String>> {
        let row = |(version, own): &(VersionId, Explanation)| {
            vec![
                own.ruleset.clone(),
                own.outcome.to_string(),
                own.cites.join(", "),
                own.exchange.clone(),
                history.start_in_words(*version, basis),
                last(own).join(separator),
            ]
        };
        all.iter().map(row).collect()
    };
    document.only(Depth::Short, |document| {
        document.table(
            &header("Note"),
            rows("; ", &|explanation| {
                notes(Decided {
                    schema,
                    explanation,
                })
            }),
        );
        let told = versions.iter().flat_map(|explanation| {
            Decided {
                schema,
                explanation,
            }
            .notices()
            .1
        });
        let limits = told
            .chain(&loaded)
            .filter(|notice| notice.code() != Flag::Reconstructed.name());
        document.lines(closing_of_many(limits, "version"));
    });
    document.only(Depth::Full, |document| {
        let flags = |own: &Explanation| {
            let needs = own.needs.iter().map(|fact| format!("needs {fact}"));
            own.flags.iter().map(Flag::to_string).chain(needs).collect()
        };
        document.table(&header("Flags"), rows(", ", &flags));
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
    let doubts = distinct(
        notices
            .iter()
            .filter(|notice| notice.is_decisive())
            .map(Notice::brief),
    );
    let but = match &doubts[..] {
        [] => String::new(),
        [only] => format!(", but under some of them {only}"),
        _ => ", but see the warnings".to_owned(),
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
