//! The record of one decision, to file: the order, the outcome on both bases, the arithmetic, and what it rests on.

use indexmap::IndexMap;
use serde_json::json;

use super::phrases::{AUTHORSHIP, add_audit, rules};
use super::{Terms, check, show, timeline};
use crate::error::Result;
use crate::evaluate::{DecisionNotice, Explanation, Part, Step, Sum};
use crate::fact::Order;
use crate::history::{Filing, History, VersionId};
use crate::list::distinct;
use crate::render::{Block, Document, Line, Report};
use crate::ruleset::{Basis, KnownChange, Outcome};
use crate::words::{DISCLAIMER, capitalized, listed};

/// How the user told the order from others: each key for JSON, with its text.
pub type Identity = IndexMap<&'static str, String>;

const LABELS: [(&str, &str); 4] = [
    ("order_id", "Order id"),
    ("symbol", "Series"),
    ("member", "Member"),
    ("time", "Time, as given"),
];
const NOT_GIVEN: &str = "not given";

pub struct Record<'a> {
    pub history: &'a History,
    pub identity: &'a Identity,
    /// With its defaults.
    pub order: &'a Order,
    /// On the basis that was asked for, and then on the other.
    pub versions: [VersionId; 2],
    pub explanations: [&'a Explanation; 2],
}

impl Record<'_> {
    pub fn report(&self) -> Result<Report> {
        let [own, other] = self.explanations;
        let id = self
            .identity
            .get("order_id")
            .map(|id| format!(": order {}", self.terms().verbatim(id)));
        let mut document = Document::titled(format!("Decision record{}", id.unwrap_or_default()));
        document.add_subtitle(DISCLAIMER.to_owned());

        document.section(
            "Outcome",
            [Block::bullets(
                self.explanations.map(|one| self.outcome(one)),
            )],
        );
        self.add_order(&mut document);
        self.add_steps(&mut document, own);
        if (own.outcome, &own.cites, &own.ruleset) != (other.outcome, &other.cites, &other.ruleset)
        {
            self.add_steps(&mut document, other);
        }
        self.add_assumptions(&mut document);
        self.add_notices(&mut document);
        let filings = self.filings();
        document.bullets(
            "Evidence for the dates",
            filings.iter().copied().filter_map(timeline::in_words),
        );
        document.section("Sources", filings.iter().copied().filter_map(show::sources));
        document.reword(&|text| self.terms().prose(text));
        add_audit(&mut document, self.history, self.versions);
        if let Some(file) = self.identity.get("reference") {
            document.fields([("Reference facts", file.clone())]);
        }
        if filings.iter().any(|filing| filing.is_built_in()) {
            document.paragraph(AUTHORSHIP);
        }

        let mut report = Report::new(document, own)?;
        report.data["given"] = json!(self.identity);
        report.data["on_other_basis"] = json!(other);
        report.data["audit"] = json!({ "version": env!("CARGO_PKG_VERSION"), "rulesets_sha256": self.history.digest() });
        Ok(report)
    }

    fn terms(&self) -> Terms<'_> {
        Terms::Plain(&self.history.schema)
    }

    fn outcome(&self, explanation: &Explanation) -> String {
        let Explanation {
            outcome,
            cites,
            ruleset,
            exchange,
            ..
        } = explanation;
        let basis = match explanation.basis {
            Basis::Text => "On the text basis (what the rule said)",
            Basis::System => {
                "On the system basis (what the exchange's system did, as far as the sources show)"
            }
        };
        let day = explanation
            .date
            .map(|day| format!(" on {day}"))
            .unwrap_or_default();
        let why = match outcome {
            Outcome::Accept
                if let Some(step) = explanation
                    .steps
                    .iter()
                    .find(|step| step.part == Part::SetAside) =>
            {
                format!(": Rule {} of {ruleset} {}", step.cite, check::part(step))
            }
            Outcome::Accept => format!(": no modelled clause of {ruleset} stops it"),
            Outcome::Ambiguous => format!(
                ": {} of {ruleset} both stops it and accepts it",
                rules(cites)
            ),
            Outcome::Undetermined => {
                let needs: Vec<String> = explanation
                    .needs
                    .iter()
                    .map(|name| self.terms().fact(name))
                    .collect();
                format!(
                    ": under {ruleset} the outcome depends on what is missing, the {}",
                    listed(&needs, "and")
                )
            }
            _ => format!(", under {} of {ruleset}", rules(cites)),
        };
        let price = explanation
            .new_price
            .as_ref()
            .map(|price| check::at_new_price(price, self.terms()));
        format!(
            "{basis}, the order is {} by our model of {exchange}{day}{why}{}.",
            outcome.participle(),
            price.unwrap_or_default()
        )
    }

    fn add_order(&self, document: &mut Document) {
        let terms = self.terms();
        let own = self.explanations[0];
        let given = |key: &str| {
            self.identity
                .get(key)
                .map_or(NOT_GIVEN.to_owned(), String::clone)
        };
        let mut fields: Vec<(String, String)> = LABELS
            .map(|(key, label)| (label.to_owned(), given(key)))
            .into();
        fields.extend(
            self.identity
                .get("new_york")
                .map(|time| ("Read as, in New York".to_owned(), time.clone())),
        );
        fields.push(("Exchange".to_owned(), own.exchange.clone()));
        fields.extend(
            own.order
                .iter()
                .map(|(name, value)| (capitalized(&terms.fact(name)), terms.value(name, value))),
        );
        document.section("The order", [Block::Fields(fields)]);
    }

    fn add_steps(&self, document: &mut Document, explanation: &Explanation) {
        let mut blocks = Vec::new();
        for (index, step) in explanation.steps.iter().enumerate() {
            let is_first = explanation.steps[..index]
                .iter()
                .all(|earlier| earlier.cite != step.cite);
            blocks.extend(explained(step, is_first));
        }
        if blocks.is_empty() {
            blocks.push(Block::Paragraph(
                "No modelled clause is about an order of this kind.".to_owned(),
            ));
        }
        blocks.extend(check::rejected_at(explanation, self.terms()).map(Block::Paragraph));
        document.section(
            format!(
                "The paragraphs of {}, on the {} basis",
                explanation.ruleset, explanation.basis
            ),
            blocks,
        );
    }

    fn add_assumptions(&self, document: &mut Document) {
        let schema = &self.history.schema;
        let terms = self.terms();
        let read = self
            .versions
            .into_iter()
            .map(|version| self.history.versions[version].reads(schema))
            .collect();
        let assumed = schema.within(self.order.known & !self.order.given & read);
        let mut weighty = Vec::new();
        let mut others = Vec::new();
        for fact in assumed {
            let value = self
                .order
                .get(fact)
                .map(|value| fact.text(value))
                .unwrap_or_default();
            let matters = self
                .explanations
                .iter()
                .any(|one| one.assumed.contains(&fact.name));
            let list = if matters { &mut weighty } else { &mut others };
            list.push(format!(
                "{}: {}",
                terms.fact(&fact.name),
                terms.value(&fact.name, &value)
            ));
        }
        let groups = [
            (
                weighty,
                "Not given, and another value for any one of them would change the outcome on at least one basis",
            ),
            (
                others,
                "Not given, and taken from a default, the clock or another fact",
            ),
        ];
        let sentences = groups.into_iter().filter(|(facts, _)| !facts.is_empty());
        document.bullets(
            "What was assumed",
            sentences.map(|(facts, lead)| format!("{lead}. {}.", capitalized(&facts.join("; ")))),
        );
    }

    /// The outcomes have already said how the bases differ, and each known change is told in full.
    fn add_notices(&self, document: &mut Document) {
        let [own, other] = self.explanations;
        let theirs = other
            .found
            .iter()
            .zip(&other.notices)
            .filter(|(value, _)| !matches!(value, DecisionNotice::BasisDiffers { .. }));
        let mut notices = Vec::new();
        let mut changes = Vec::new();
        for (value, notice) in distinct(own.found.iter().zip(&own.notices).chain(theirs)) {
            match value {
                DecisionNotice::KnownChanges(own) => {
                    changes.extend(own.iter().map(|id| id.get(self.history)))
                }
                DecisionNotice::Assumed(..) | DecisionNotice::Unconfirmed => {}
                _ => notices.push(notice),
            }
        }
        document.warn_reader(notices.iter().copied());
        notices.retain(|notice| !notice.is_decisive());
        document.bullets(
            "Caveats",
            notices.iter().map(|notice| notice.without_remedy()),
        );
        changes.sort_by_key(|change| change.date);
        document.bullets(
            "Known changes that are not modelled, and could bear on this order",
            distinct(changes.into_iter().map(KnownChange::in_words)),
        );
    }

    /// Those of the two versions, and those that word, print or confirm a paragraph that is shown.
    fn filings(&self) -> Vec<&Filing> {
        let steps = self.explanations.into_iter().flat_map(|one| &one.steps);
        let named = steps.flat_map(|step| {
            [&step.adjusted_by, &step.last_seen, &step.confirmed_by]
                .into_iter()
                .flatten()
                .chain([&step.filing])
        });
        let own = self
            .versions
            .map(|version| &self.history.filing_of(version).name);
        let names: Vec<&String> = named.chain(own).collect();
        let mut filings = self.history.in_order();
        filings.retain(|filing| names.contains(&&filing.name));
        filings
    }
}

fn explained(step: &Step, is_first: bool) -> Vec<Block> {
    let mut lines = if is_first {
        check::quotation(step)
    } else {
        Vec::new()
    };
    lines.push(Line::Text(format!("Our summary: {}", step.summary)));
    lines.push(Line::Text(step.provenance.clone()));
    lines.extend(step.workings.iter().cloned().map(Line::Code));
    let mut blocks = vec![Block::Item(
        format!("Rule {} {}", step.cite, check::part(step)),
        lines,
    )];
    let row = |sum: &Sum| {
        let holds = sum
            .holds
            .map_or("unknown", |holds| if holds { "yes" } else { "no" });
        vec![
            capitalized(&sum.words.replace('`', "")),
            sum.numbers.clone(),
            holds.to_owned(),
        ]
    };
    if !step.arithmetic.is_empty() {
        let header = ["Test", "With this order's figures", "Met"]
            .map(str::to_owned)
            .to_vec();
        blocks.push(Block::Table(
            [header]
                .into_iter()
                .chain(step.arithmetic.iter().map(row))
                .collect(),
        ));
    }
    blocks
}
