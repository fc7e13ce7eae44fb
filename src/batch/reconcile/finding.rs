//! A case's finding, in words. It says what the model and the files show, and never what anyone did wrong.

use std::time::Duration;

use serde::Serialize;

use super::case::{Case, Wanted};
use super::nearby::NearQuote;
use super::response::{OrderResponses, Response};
use super::unknowns::Unknown;
use crate::condition::{Printer, Style};
use crate::error::quoted;
use crate::evaluate::{Code, Program, Values};
use crate::fact::{Amount, Fact, FactSet, Kind};
use crate::history::VersionId;
use crate::list::distinct;
use crate::ruleset::{Effect, Outcome};
use crate::words::{counted, listed};

/// How an order's response stands to the rules. The first that fits is the order's.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum OrderFinding {
    /// Nothing shows what the exchange did, or the responses contradict each other.
    NoResponse,
    /// The stated reason is one that the exchange's rulesets do not model.
    OutOfScope,
    /// The rules and the exchange both stop the order, or both let it in.
    Agrees,
    /// The rules and the exchange agree on the other basis only.
    BasisDiffers,
    /// One thing that is not known would explain it.
    Possible,
    /// No one thing in the model or the files would. It is no proof of a fault.
    Unexplained,
}

impl OrderFinding {
    /// The most pressing first.
    pub(crate) const ALL: [Self; 6] = [
        Self::Unexplained,
        Self::Possible,
        Self::BasisDiffers,
        Self::Agrees,
        Self::OutOfScope,
        Self::NoResponse,
    ];

    /// As it is written in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::NoResponse => "no-response",
            Self::OutOfScope => "out-of-scope",
            Self::Agrees => "agrees",
            Self::BasisDiffers => "basis-differs",
            Self::Possible => "possible",
            Self::Unexplained => "unexplained",
        }
    }
}

pub struct Found<'a> {
    pub finding: OrderFinding,
    pub depends_on: Vec<&'a str>,
    /// The paragraphs that stop the order, or would.
    pub cites: Vec<(VersionId, &'a str)>,
    pub explanation: String,
    /// Whether the rules stop the order too, but not for the stated reason.
    pub has_other_reason: bool,
}

impl Found<'_> {
    fn new(finding: OrderFinding, explanation: String) -> Self {
        Self {
            finding,
            depends_on: Vec::new(),
            cites: Vec::new(),
            explanation,
            has_other_reason: false,
        }
    }

    pub fn without_response(responses: OrderResponses<'_>) -> Self {
        let names = responses.statuses.names();
        let explanation = match responses.unknown {
            _ if responses.statuses.is_contradictory() => format!(
                "The order's responses contradict each other: {}.",
                listed(&names, "and")
            ),
            Some(text) => format!("The status {} is not a known one.", quoted(text)),
            None if names.is_empty() => {
                "No response was found that fits this order and no other.".to_owned()
            }
            None => {
                "The order's status shows only that it, or a request about it, was sent.".to_owned()
            }
        };
        Self::new(OrderFinding::NoResponse, explanation)
    }
}

/// What the run knows besides the row.
pub struct RunFacts<'s> {
    /// The facts that are known to have their defaults.
    pub settled: FactSet,
    pub window: Duration,
    pub quotes: &'s dyn Fn() -> Vec<NearQuote>,
}

impl<'a> Case<'a, '_> {
    pub fn is_out_of_scope(&self) -> bool {
        self.wanted == Wanted::Stop && self.scope().excludes(self.topics, self.words)
    }

    pub fn found(&self, run: &RunFacts<'_>) -> Found<'a> {
        let mut found = if self.is_out_of_scope() {
            let exchange = &self.engine.history.exchange_of(self.program().version).name;
            let reason = quoted(self.responses.reason.unwrap_or_default());
            Found::new(
                OrderFinding::OutOfScope,
                format!("No modelled rule of {exchange} gives the stated reason, {reason}."),
            )
        } else if self.agrees() {
            self.agreement()
        } else if let Some(other) = self.agreeing_basis() {
            self.on_other_basis(other)
        } else {
            self.disagreement(run)
        };
        if self.responses.is_brokers
            && (self.response != Response::Accepted || found.finding != OrderFinding::Agrees)
        {
            let gap = if found.explanation.is_empty() {
                ""
            } else {
                " "
            };
            found.explanation +=
                &format!("{gap}The status is the broker's own, and may not be the exchange's.");
        }
        found
    }

    fn cites(&self, program: &Program, provisions: &[usize]) -> Vec<(VersionId, &'a str)> {
        let all = &self.engine.history.versions[program.version].provisions;
        distinct(
            provisions
                .iter()
                .map(|index| (program.version, all[*index].cite.as_str())),
        )
    }

    fn version(&self) -> &'a str {
        self.engine.history.name_of(self.program().version)
    }

    /// Whether the exchange cancelled the order, and nothing shows that it had let it in.
    fn is_only_cancelled(&self) -> bool {
        self.response == Response::Cancelled && !self.responses.statuses.was_let_in()
    }

    /// "Rule 519(b) of SR-MIAX-2014-20".
    fn rule(&self, program: &Program, provisions: &[usize]) -> String {
        let version = self.engine.history.name_of(program.version);
        let cites: Vec<&str> = self
            .cites(program, provisions)
            .iter()
            .map(|(_, cite)| *cite)
            .collect();
        format!("{} of {version}", crate::words::rule(&listed(&cites, "or")))
    }

    fn agreement(&self) -> Found<'a> {
        let mut found = Found::new(OrderFinding::Agrees, String::new());
        if self.answer.decision.outcome == Outcome::Undetermined
            && matches!(self.wanted, Wanted::LessThan(_))
        {
            found.explanation = "No value in whole cents of what is missing would make a modelled clause refuse the order.".to_owned();
        }
        if self.wanted == Wanted::Stop {
            let sure = self.stops(self.program(), false).sure;
            found.cites = self.cites(self.program(), &sure);
            if !sure
                .iter()
                .any(|clause| self.scope().covers(*clause, self.topics))
            {
                found.has_other_reason = true;
                found.explanation = format!(
                    "{} stops the order, but the stated reason is about something else.",
                    self.rule(self.program(), &sure[..1])
                );
            }
        }
        found
    }

    fn on_other_basis(&self, other: &Program) -> Found<'a> {
        let basis = self.answer.evaluator.in_force.basis.other();
        let sure = self.stops(other, false).sure;
        let version = self.engine.history.name_of(other.version);
        let mut found = Found::new(
            OrderFinding::BasisDiffers,
            format!("On the {basis} basis, "),
        );
        if let Some(first) = sure.first() {
            found.cites = self.cites(other, &sure);
            found.explanation += &format!("{} stops the order.", self.rule(other, &[*first]));
        } else {
            found.cites = self.own_cites();
            found.explanation += &format!("no modelled clause of {version} stops the order.");
        }
        found
    }

    fn own_cites(&self) -> Vec<(VersionId, &'a str)> {
        let stops = self.stops(self.program(), false);
        let first = [&stops.sure, &stops.ambiguous, &stops.open]
            .into_iter()
            .find(|clauses| !clauses.is_empty());
        first
            .map(|clauses| self.cites(self.program(), clauses))
            .unwrap_or_default()
    }

    fn disagreement(&self, run: &RunFacts<'_>) -> Found<'a> {
        let unknowns = self.unknowns(run.settled, &(run.quotes)());
        let is_stop = self.wanted == Wanted::Stop;
        let mut sentences: Vec<String> = unknowns
            .iter()
            .map(|unknown| self.sentence(unknown, run))
            .collect();
        let finding = if unknowns.is_empty() {
            sentences.push(self.unexplained());
            if self.answer.grounds.has(Code::AfterSources) {
                sentences.push(
                    "Its day is after the exchange's latest ruleset or known change.".to_owned(),
                );
            }
            OrderFinding::Unexplained
        } else {
            OrderFinding::Possible
        };
        if !is_stop && self.is_only_cancelled() {
            sentences.push(
                "Nothing shows that the cancel was a refusal, so the order is taken to have been let in."
                    .to_owned(),
            );
        }
        if self.row.has_fill_price {
            sentences.push("The price may be a trade's, and stands in for the limit.".to_owned());
        }
        let clauses: Vec<usize> = unknowns
            .iter()
            .flat_map(Unknown::clauses)
            .copied()
            .collect();
        Found {
            finding,
            depends_on: distinct(unknowns.iter().flat_map(|unknown| self.names(unknown))),
            cites: if is_stop {
                self.cites(self.program(), &clauses)
            } else {
                self.own_cites()
            },
            explanation: sentences.join(" "),
            has_other_reason: false,
        }
    }

    fn unexplained(&self) -> String {
        let fate = self.response.name();
        let version = self.version();
        let lead = match self.stops(self.program(), false).sure.first() {
            Some(clause) => {
                let rule = self.rule(self.program(), &[*clause]);
                let effect = self.provisions()[*clause].effect();
                let verb = effect.map_or("stop", Effect::name);
                match self.is_only_cancelled() {
                    true => format!("cancelled, not rejected, and {rule} {verb}s it"),
                    false => format!("let in, and {rule} {verb}s it"),
                }
            }
            None if self.topics.is_empty() => {
                format!("{fate}, and no modelled clause of {version} stops it")
            }
            None => format!(
                "{fate}, and no modelled clause of {version} stops it for the stated reason"
            ),
        };
        format!(
            "The order was {lead}; no single unknown in this model or these files explains that."
        )
    }

    fn names(&self, unknown: &Unknown<'a>) -> Vec<&'a str> {
        let names = |facts| {
            let facts = self.schema().within(facts);
            facts.map(|fact| fact.name.as_str()).collect()
        };
        match unknown {
            Unknown::Fact(fact, .., needs) => names(fact.mask | *needs),
            Unknown::Missing(needs, _) => names(*needs),
            Unknown::Ambiguous(_) | Unknown::Gap(_) => vec!["ambiguous"],
            Unknown::DateInDoubt(..) | Unknown::LiveEarlier(_) => vec!["date-uncertain"],
            Unknown::KnownChange(_) | Unknown::Reading(_) => vec![Code::NotModelled.name()],
            Unknown::Quote(..) => vec!["quote-timing"],
        }
    }

    /// What the rules would then do. `is_open` where that needs further facts.
    fn result(&self, clauses: &[usize], is_open: bool) -> String {
        let rule = |clauses| self.rule(self.program(), clauses);
        match (clauses, is_open) {
            ([], true) => format!("{} could let the order in", self.version()),
            ([], false) => format!("{} lets the order in", self.version()),
            (_, true) => format!("{} could stop the order", rule(clauses)),
            (_, false) => format!("{} stops the order", rule(&clauses[..1])),
        }
    }

    fn labels(&self, facts: FactSet) -> String {
        let labels: Vec<&str> = self
            .schema()
            .within(facts)
            .map(|fact| {
                if fact.is_number() {
                    fact.label()
                } else {
                    &fact.name
                }
            })
            .collect();
        format!(
            "{}, which {} not known",
            listed(&labels, "and"),
            if labels.len() == 1 { "is" } else { "are" }
        )
    }

    fn sentence(&self, unknown: &Unknown<'_>, run: &RunFacts<'_>) -> String {
        let history = &self.engine.history;
        let program = self.program();
        let does = if self.wanted == Wanted::Stop {
            "stops the order"
        } else {
            "lets the order in"
        };
        match unknown {
            Unknown::Fact(fact, values, clauses, needs) => {
                let result = self.result(clauses, !needs.is_empty());
                let holding = self.holding(fact, *values);
                match needs.is_empty() {
                    true => format!("{result} if {holding}."),
                    false => format!(
                        "{result} if {holding}, depending on {}.",
                        self.labels(*needs)
                    ),
                }
            }
            Unknown::Missing(needs, clauses) => format!(
                "Whether {} stops the order depends on {}.",
                self.rule(program, clauses),
                self.labels(*needs)
            ),
            Unknown::Ambiguous(clauses) => format!(
                "{} both stops the order and promises to accept it.",
                self.rule(program, &clauses[..1])
            ),
            Unknown::Gap(situation) => format!(
                "The order falls between the cases of {}.",
                self.rule(program, &[*situation])
            ),
            Unknown::DateInDoubt(filing, other) => format!(
                "It is not known whether {} applied on the order's day, and {} {does}.",
                filing.name,
                history.name_of(*other)
            ),
            Unknown::LiveEarlier(filing) => format!(
                "{} {does}, and may have been live by its day: it went live {}.",
                filing.name,
                filing.live_in_words().unwrap_or_default()
            ),
            Unknown::KnownChange(change) => format!(
                "A known change ({}) that names the order is not modelled: {}.",
                change.dateline(),
                change.change
            ),
            Unknown::Reading(reading) => format!(
                "Our reading: {}",
                history.versions[program.version].filled(&reading.text)
            ),
            Unknown::Quote(quote, clauses) => {
                let [bid, offer] = quote
                    .prices
                    .map(|price| price.map_or("none".to_owned(), |price| price.to_string()));
                let result = self.result(clauses, false);
                format!(
                    "{result} at the quote of {} (bid {bid}, offer {offer}), which stood within {:?} of the order's time.",
                    quote.moment, run.window
                )
            }
        }
    }

    /// "the size limit is below 15,000 contracts".
    fn holding(&self, fact: &Fact, values: Values) -> String {
        let (least, most) = match values {
            Values::Between(least, most) | Values::Among(least, most) => (least, most),
            Values::Words(words) => {
                return Printer::new(self.schema(), Style::Sentence).choice(fact, words, false);
            }
        };
        let is_count = fact.kind == Kind::Contracts;
        let figure = |amount: Amount| {
            if is_count {
                counted(amount.text(0), "contract")
            } else {
                format!("${amount}")
            }
        };
        let range = match (
            fact.in_units(least) <= fact.least_units().max(i128::from(is_count)),
            most == fact.largest(),
        ) {
            (true, true) => "any number".to_owned(),
            _ if least == most && !is_count => figure(least),
            (true, false) if is_count => {
                format!("below {}", figure(fact.amount_of(fact.in_units(most) + 1)))
            }
            (true, false) => format!("{} or less", figure(most)),
            (false, true) => format!("{} or more", figure(least)),
            (false, false) => format!("from {} to {}", figure(least), figure(most)),
        };
        let more = if matches!(values, Values::Among(..)) {
            ", among other values"
        } else {
            ""
        };
        format!("{} is {range}{more}", fact.label())
    }
}

impl Unknown<'_> {
    fn clauses(&self) -> &[usize] {
        match self {
            Self::Fact(_, _, clauses, _)
            | Self::Missing(_, clauses)
            | Self::Ambiguous(clauses)
            | Self::Quote(_, clauses) => clauses,
            Self::Gap(situation) => std::slice::from_ref(situation),
            _ => &[],
        }
    }
}
