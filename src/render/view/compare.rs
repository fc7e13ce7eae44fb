//! One order under every version.

use serde_json::json;

use super::phrases::facts;
use crate::error::Result;
use crate::evaluate::Explanation;
use crate::fact::Order;
use crate::history::{History, VersionId};
use crate::list::distinct;
use crate::notice::{Notice, Worded};
use crate::render::{Document, Report};
use crate::ruleset::{Basis, Flag};

pub fn report(
    history: &History,
    given: &Order,
    all: &[(VersionId, Explanation)],
    basis: Basis,
) -> Result<Report> {
    let mut rows = Vec::new();
    let mut versions = Vec::new();
    for (version, explanation) in all {
        let needs = explanation.needs.iter().map(|fact| format!("needs {fact}"));
        rows.push(vec![
            explanation.ruleset.clone(),
            explanation.outcome.to_string(),
            explanation.cites.join(", "),
            explanation.exchange.clone(),
            history.start_in_words(*version, basis),
            explanation
                .flags
                .iter()
                .map(Flag::to_string)
                .chain(needs)
                .collect::<Vec<_>>()
                .join(", "),
        ]);
        versions.push(explanation);
    }
    let outcomes = distinct(versions.iter().map(|explanation| explanation.outcome));
    let mut document = Document::titled(match outcomes[..] {
        [only] => format!(
            "The order is {} under every modelled version",
            only.participle()
        ),
        _ => "The outcome depends on the version".to_owned(),
    });
    let order = given.given_pairs(&history.schema);
    document.add_subtitle(format!("Order: {} ({basis} basis)", facts(&order)));
    // The outcome comes early, so that a phone shows it without scrolling.
    document.table(
        &["Version", "Outcome", "Rule", "Exchange", "From", "Flags"],
        rows,
    );
    let loaded = history.load_notices();
    let of_order = versions
        .iter()
        .flat_map(|explanation| explanation.notices.iter().cloned());
    let mut notices = distinct(
        loaded
            .iter()
            .map(|notice| notice.notice(()))
            .chain(of_order),
    );
    notices.sort_by_key(Notice::weight);
    document.warn(&notices);
    let notes = loaded.iter().map(|notice| notice.notice(()));
    document.bullets(
        "Notes",
        notes
            .filter(|notice| !notice.is_decisive())
            .map(|notice| notice.phrase()),
    );
    Report::new(
        document,
        &json!({ "order": order, "basis": basis, "versions": versions, "notices": notices }),
    )
}
