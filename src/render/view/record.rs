//! The record of one decision, to file: the order, the outcome on both bases, the arithmetic, and what it rests on.

use indexmap::IndexMap;
use serde_json::json;

use super::decision::Decided;
use super::phrases::{AUTHORSHIP, add_audit, files};
use super::{Terms, check, show, timeline};
use crate::error::Result;
use crate::evaluate::{DecisionNotice, Explanation, Sum};
use crate::fact::Order;
use crate::history::{History, LoadedRuleset, VersionId};
use crate::list::distinct;
use crate::notice::Notice;

use crate::render::{Block, Depth, Document, Line, Report};
use crate::ruleset::{Basis, KnownChange};
use crate::words::{DISCLAIMER, capitalized};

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
        let mut document = Document::titled(match self.identity.get("order_id") {
            Some(id) => format!("Decision record: order {}", self.terms().verbatim(id)),
            None => "Decision record".to_owned(),
        });
        let decided = self.decided(own);
        let outcome = capitalized(&decided.verdict()) + ".";
        document.section("Short answer", [Block::Paragraph(outcome)]);
        let text = |notice: &Notice| notice.without_remedy().to_owned();
        document.lines(decided.grounds(text, Notice::detail_for_reader));
        self.add_order(&mut document);
        self.add_outcomes(&mut document);
        add_steps(&mut document, own);
        if (own.outcome, &own.cites, &own.ruleset) != (other.outcome, &other.cites, &other.ruleset)
        {
            add_steps(&mut document, other);
        }
        self.add_assumptions(&mut document);
        self.add_notices(&mut document);
        let filings = self.filings();
        let evidence = filings.iter().copied().filter_map(timeline::in_words);
        document.bullets("Evidence for the dates", evidence);
        document.section("Sources", filings.iter().copied().filter_map(show::sources));
        document.reword(&|text| self.terms().prose(text));
        add_audit(&mut document, self.history, self.versions);
        if let Some(file) = self.identity.get("reference") {
            document.fields([("Reference facts", file.clone())]);
        }
        let is_built_in = filings.iter().any(|filing| filing.is_built_in());
        let closing = [Some(DISCLAIMER), is_built_in.then_some(AUTHORSHIP)];
        document.lines(closing.into_iter().flatten().map(str::to_owned));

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
            let mut outcome = capitalized(explanation.outcome.participle());
            outcome += &self.decided(explanation).new_price();
            let mut found = explanation.found.iter();
            if found.any(DecisionNotice::is_about_the_choice_of_version) {
                outcome += ", had this version applied";
            }
            let cites = explanation.cites.join(", ");
            vec![basis.into(), outcome, cites, explanation.ruleset.clone()]
        };
        let heading = Block::Heading("The outcome on each basis".to_owned());
        document.blocks.push(heading);
        let rows = self.explanations.map(row);
        document.table(&["Basis", "Outcome", "Rule", "Version"], rows);
    }

    fn add_order(&self, document: &mut Document) {
        let terms = self.terms();
        let own = self.explanations[0];
        let given = |key: &str| self.identity.get(key).cloned();
        let named =
            |(key, label): (_, &str)| (label.into(), given(key).unwrap_or(NOT_GIVEN.into()));
        let mut fields: Vec<(String, String)> = LABELS.map(named).into();
        fields.extend(given("new_york").map(|time| ("Read as, in New York".to_owned(), time)));
        fields.push(("Exchange".to_owned(), own.exchange.clone()));
        fields.extend(own.date.map(|day| ("Day".to_owned(), day.to_string())));
        for (name, value) in &own.order {
            fields.push((capitalized(&terms.fact(name)), terms.value(name, value)));
        }
        document.section("The order", [Block::Fields(fields)]);
    }

    fn add_assumptions(&self, document: &mut Document) {
        let schema = &self.history.schema;
        let terms = self.terms();
        let reads = |version: VersionId| self.history.versions[version].reads(schema);
        let read = self.versions.into_iter().map(reads).collect();
        let mut weighty = Vec::new();
        let mut others = Vec::new();
        for fact in schema.within(self.order.known & !self.order.given & read) {
            let name = &fact.name;
            let value = self.order.get(fact);
            let text = value.map(|value| fact.text(value)).unwrap_or_default();
            let plain = format!("{}, {}", terms.fact(name), terms.value(name, &text));
            let is_default = fact.default.is_none() || value == fact.default;
            let phrase = fact.declared.default_phrase.clone().filter(|_| is_default);
            let mut bases = self.explanations.iter();
            let matters = bases.any(|one| one.assumed.contains(name));
            let list = if matters { &mut weighty } else { &mut others };
            list.push(phrase.unwrap_or(plain));
        }
        let line = |lead: &str, facts: Vec<String>| {
            (!facts.is_empty()).then(|| format!("{lead}: {}.", facts.join("; ")))
        };
        let lead =
            "Another value for any one of these would change the outcome on at least one basis";
        document.bullets("What was assumed", line(lead, weighty));
        let others = line("None of these alone would change the outcome", others);
        document.only(Depth::Full, |full| {
            full.bullets("What else was assumed", others)
        });
    }

    /// The short answer has the notices that explain it, and each known change is told in full.
    fn add_notices(&self, document: &mut Document) {
        let [own, other] = self.explanations;
        let (told, _) = self.decided(own).notices();
        let readings = Vec::from_iter(own.found.iter().filter_map(DecisionNotice::reading));
        let mut notices = Vec::new();
        let mut changes = Vec::new();
        let all = [own, other].map(|one| one.found.iter().zip(&one.notices));
        for (value, notice) in distinct(all.into_iter().flatten()) {
            let text = notice.without_remedy();
            match value {
                DecisionNotice::KnownChanges(ids) => {
                    changes.extend(ids.iter().map(|id| id.get(self.history)))
                }
                DecisionNotice::Assumed { .. }
                | DecisionNotice::Unconfirmed
                | DecisionNotice::BasisDiffers { .. } => {}
                _ if told.contains(&notice) => {}
                _ if value.reading().is_some_and(|one| readings.contains(&one)) => {}
                _ if own.found.contains(value) => notices.push(text.to_owned()),
                _ => notices.push(format!("On the {} basis only. {text}", other.basis)),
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
        let mut names = Vec::from(self.versions.map(|id| &self.history.ruleset_of(id).name));
        for step in self.explanations.into_iter().flat_map(|one| &one.steps) {
            let others = [&step.adjusted_by, &step.last_seen, &step.confirmed_by];
            names.extend(others.into_iter().flatten().chain([&step.filing]));
        }
        let mut filings = self.history.in_order();
        filings.retain(|filing| names.contains(&&filing.name));
        filings
    }
}

fn add_steps(document: &mut Document, explanation: &Explanation) {
    let Explanation { ruleset, basis, .. } = explanation;
    let heading = format!("The paragraphs of {ruleset}, on the {basis} basis");
    document.blocks.push(Block::Heading(heading));
    if explanation.steps.is_empty() {
        document.paragraph("No modelled clause is about an order of this kind.");
    }
    let row = |sum: &Sum| {
        let holds = sum.holds.map(|holds| if holds { "yes" } else { "no" });
        let test = capitalized(&sum.words.replace('`', ""));
        vec![test, sum.numbers.clone(), holds.unwrap_or("unknown").into()]
    };
    for (step, heading, mut lines) in check::opened(&explanation.steps) {
        lines.push(Line::Text(step.provenance.clone()));
        lines.extend(step.workings.iter().cloned().map(Line::Code));
        document.blocks.push(Block::Item(heading, lines));
        let rows = step.arithmetic.iter().map(row);
        document.table(&["Test", "With this order's figures", "Met"], rows);
    }
}
