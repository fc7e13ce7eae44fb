//! The record of one decision, to file: the order, the outcome on both bases, the arithmetic, and what it rests on.

use indexmap::IndexMap;
use serde_json::json;

use super::decision::{Decided, part};
use super::phrases::{AUTHORSHIP, add_audit, files};
use super::{Terms, check, show, timeline};
use crate::error::Result;
use crate::evaluate::{DecisionNotice, Explanation, Step, Sum};
use crate::fact::Order;
use crate::history::{History, LoadedRuleset, VersionId};
use crate::list::distinct;

use crate::render::{Block, Depth, Document, Line, Report};
use crate::ruleset::{Basis, KnownChange};
use crate::words::{DISCLAIMER, capitalized, rule};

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
        let (explaining, _) = self.decided(own).notices();
        let details = explaining.iter().map(|notice| match notice.is_decisive() {
            true => notice.detail_for_reader(),
            false => notice.without_remedy().to_owned(),
        });
        let outcome = capitalized(&self.decided(own).verdict()) + ".";
        document.section("Short answer", [Block::Paragraph(outcome)]);
        document.lines(self.decided(own).reasons().into_iter().chain(details));
        self.add_order(&mut document);
        self.add_outcomes(&mut document);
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
        let authorship = filings
            .iter()
            .any(|filing| filing.is_built_in())
            .then_some(AUTHORSHIP);
        document.lines(
            [Some(DISCLAIMER), authorship]
                .into_iter()
                .flatten()
                .map(str::to_owned),
        );

        let reference = self.identity.get("reference").map(String::as_str);
        document.drop_folders(files(self.history).chain(reference));
        let mut report = Report::new(document, own)?;
        report.data["given"] = json!(self.identity);
        report.data["on_other_basis"] = json!(other);
        report.data["audit"] = json!({ "version": env!("CARGO_PKG_VERSION"), "rulesets_sha256": self.history.digest() });
        Ok(report)
    }

    fn terms(&self) -> Terms<'_> {
        Terms::Plain(&self.history.schema)
    }

    fn decided<'e>(&'e self, explanation: &'e Explanation) -> Decided<'e> {
        Decided {
            schema: &self.history.schema,
            explanation,
        }
    }

    fn add_outcomes(&self, document: &mut Document) {
        let row = |explanation: &Explanation| {
            let basis = match explanation.basis {
                Basis::Text => "What the rule said",
                Basis::System => "What the system did, as far as the sources show",
            };
            let outcome = capitalized(explanation.outcome.participle())
                + &self.decided(explanation).new_price();
            let is_supposed = explanation
                .found
                .iter()
                .any(DecisionNotice::is_about_the_choice_of_version);
            let supposed = if is_supposed {
                ", had this version applied"
            } else {
                ""
            };
            vec![
                basis.to_owned(),
                outcome + supposed,
                explanation.cites.join(", "),
                explanation.ruleset.clone(),
            ]
        };
        document
            .blocks
            .push(Block::Heading("The outcome on each basis".to_owned()));
        document.table(
            &["Basis", "Outcome", "Rule", "Version"],
            self.explanations.map(row),
        );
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
        fields.extend(own.date.map(|day| ("Day".to_owned(), day.to_string())));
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
            let order_value = self.order.get(fact);
            let value = order_value
                .map(|value| fact.text(value))
                .unwrap_or_default();
            let matters = self
                .explanations
                .iter()
                .any(|one| one.assumed.contains(&fact.name));
            let list = if matters { &mut weighty } else { &mut others };
            let is_default = fact.default.is_none() || order_value == fact.default;
            let phrase = fact.declared.default_phrase.clone().filter(|_| is_default);
            list.push(phrase.unwrap_or_else(|| {
                format!(
                    "{}, {}",
                    terms.fact(&fact.name),
                    terms.value(&fact.name, &value)
                )
            }));
        }
        let line = |lead: &str, facts: Vec<String>| {
            (!facts.is_empty()).then(|| format!("{lead}: {}.", facts.join("; ")))
        };
        document.bullets(
            "What was assumed",
            line(
                "Another value for any one of these would change the outcome on at least one basis",
                weighty,
            ),
        );
        document.only(Depth::Full, |document| {
            document.bullets(
                "What else was assumed",
                line("None of these alone would change the outcome", others),
            )
        });
    }

    /// The short answer has the notices that explain it, and each known change is told in full.
    fn add_notices(&self, document: &mut Document) {
        let [own, other] = self.explanations;
        let (told, _) = self.decided(own).notices();
        let mut notices = Vec::new();
        let mut changes = Vec::new();
        for (value, notice) in distinct(
            own.found
                .iter()
                .zip(&own.notices)
                .chain(other.found.iter().zip(&other.notices)),
        ) {
            match value {
                DecisionNotice::KnownChanges(ids) => {
                    changes.extend(ids.iter().map(|id| id.get(self.history)))
                }
                DecisionNotice::Assumed { .. }
                | DecisionNotice::Unconfirmed
                | DecisionNotice::BasisDiffers { .. } => {}
                _ if told.contains(&notice) => {}
                _ if own.found.contains(value) => notices.push(notice.without_remedy().to_owned()),
                _ => notices.push(format!(
                    "On the {} basis only. {}",
                    other.basis,
                    notice.without_remedy()
                )),
            }
        }
        document.bullets("What the answer rests on", notices);
        changes.sort_by_key(|change| change.date);
        document.bullets(
            "Known changes that are not modelled, and could bear on this order",
            distinct(changes.into_iter().map(KnownChange::in_words)),
        );
    }

    /// Those of the two versions, and those that word, print or confirm a paragraph that is shown.
    fn filings(&self) -> Vec<&LoadedRuleset> {
        let steps = self.explanations.into_iter().flat_map(|one| &one.steps);
        let named = steps.flat_map(|step| {
            [&step.adjusted_by, &step.last_seen, &step.confirmed_by]
                .into_iter()
                .flatten()
                .chain([&step.filing])
        });
        let own = self
            .versions
            .map(|version| &self.history.ruleset_of(version).name);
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
        format!("{} {}", rule(&step.cite), part(step)),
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
