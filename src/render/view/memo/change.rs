//! The memo on a rule change, or on two exchanges, with a file's orders if there is one.

use super::{frame, orders};
use crate::batch::Impact;
use crate::history::{Filing, VersionId};
use crate::list::distinct;
use crate::render::view::edits::add_text_changes;
use crate::render::view::phrases::{add_audit, add_readings};
use crate::render::view::{Comparison, show, timeline};
use crate::render::{Block, Document};

pub fn of_change(comparison: Comparison<'_>, impact: Option<&Impact>) -> Document {
    let history = comparison.history;
    let mut question = comparison.question();
    let mut points = comparison.points();
    if let Some(impact) = impact {
        question.push_str(" What would the difference mean for the orders examined?");
        points.push(orders::answer(impact));
        points.extend(orders::points(impact, comparison.terms));
    }
    let mut document = frame::begin(
        &comparison.subject(),
        question,
        comparison.headline() + ".",
        points,
    );

    comparison.add_changes(&mut document, impact);
    if let Some(impact) = impact {
        orders::add(&mut document, impact, comparison.terms);
    }
    comparison.add_filed_edits(&mut document);
    for filing in comparison.filings_applied() {
        add_text_changes(&mut document, filing);
    }
    document.bullets("Known faults in the text", comparison.faults());
    document.bullets("Dates", comparison.dates());
    add_readings(&mut document, history, comparison.readings());
    let scope = "Only the modelled clauses are compared, over orders in whole cents. The exchange's other rules may also bear on an order.";
    document.bullets(
        "Limits",
        comparison.caveats().into_iter().chain([scope.to_owned()]),
    );
    document.section(
        "Sources",
        comparison.filings().into_iter().filter_map(show::sources),
    );

    frame::begin_appendix(&mut document, history);
    match impact {
        Some(impact) => orders::add_to_appendix(&mut document, impact),
        None => add_audit(&mut document, history, comparison.diff.versions),
    }
    comparison.add_model(&mut document);
    document
}

impl Comparison<'_> {
    fn add_changes(self, document: &mut Document, impact: Option<&Impact>) {
        let heading = if self.is_across_exchanges() {
            "Where they differ"
        } else {
            "What changes"
        };
        let items = self
            .diff
            .changes
            .iter()
            .enumerate()
            .map(|(index, change)| self.item(index, change));
        let charts = self.overviews(impact).into_iter().map(Block::Chart);
        document.section(
            heading,
            items
                .chain(self.defaults().map(Block::Paragraph))
                .chain(charts),
        );
        self.add_definitions(document);
    }

    /// What "at their defaults" means in the sentences.
    fn defaults(self) -> Option<String> {
        let facts = self
            .diff
            .changes
            .iter()
            .map(|change| change.defaults_in_words());
        Some(format!(
            "These defaults matter to the sentences above, and a difference may also reach orders with other values. {}.",
            self.default_values(facts.collect())?
        ))
    }

    /// What the rulesets say of the faults in the changed clauses.
    fn faults(self) -> Vec<String> {
        let ids: Vec<&String> = self
            .diff
            .changed_clauses()
            .map(|clause| &clause.id)
            .collect();
        let of_version = |id: VersionId| {
            let version = &self.history.versions[id];
            let name = self.history.name_of(id);
            let ids = &ids;
            let faults = version
                .acknowledged
                .iter()
                .filter(move |item| ids.contains(&&item.about));
            faults.filter_map(move |item| {
                Some(format!(
                    "A {} in Rule {} of {name}. {}",
                    item.finding.noun(),
                    version.find(&item.about)?.cite,
                    version.filled(&item.note)
                ))
            })
        };
        distinct(self.diff.versions.into_iter().flat_map(of_version))
    }

    /// How the dates are known: of the filings in between, or else of the two that are compared.
    fn dates(self) -> Vec<String> {
        let mut filings = self.filings_applied();
        if filings.is_empty() {
            filings.extend(
                self.diff
                    .versions
                    .map(|version| self.history.filing_of(version)),
            );
        }
        distinct(
            filings
                .into_iter()
                .filter(|filing| filing.dated().is_some())
                .filter_map(timeline::in_words),
        )
    }

    /// The two filings, those between them, and those that brought the changed clauses.
    fn filings(&self) -> Vec<&Filing> {
        let own = self
            .diff
            .versions
            .map(|version| self.history.filing_of(version));
        let authors = self
            .diff
            .changed_clauses()
            .map(|clause| &self.history.filings[clause.worded_by]);
        let cited: Vec<&Filing> = own
            .into_iter()
            .chain(self.filings_applied())
            .chain(authors)
            .collect();
        let mut filings = self.history.in_order();
        filings.retain(|filing| cited.iter().any(|other| other.version == filing.version));
        filings
    }
}
