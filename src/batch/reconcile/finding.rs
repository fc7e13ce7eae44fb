//! A case's finding, in words. It says what the model and the files show, and never what anyone did wrong.

use serde::Serialize;

use super::case::{Case, Wanted};
use super::response::{OrderResponses, Response};
use super::unknowns::{Unknown, unknowns};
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

type Cite<'a> = (VersionId, &'a str);

pub struct Found<'a> {
    pub finding: OrderFinding,
    pub depends_on: Vec<&'a str>,
    /// The paragraphs that stop the order, or would.
    pub cites: Vec<Cite<'a>>,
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

pub fn find<'a>(case: &Case<'a, '_>) -> Found<'a> {
    let mut found = if case.is_out_of_scope() {
        let exchange = &case.history().exchange_of(case.program().version).name;
        let reason = quoted(case.responses.reason.unwrap_or_default());
        let text = format!("No modelled rule of {exchange} gives the stated reason, {reason}.");
        Found::new(OrderFinding::OutOfScope, text)
    } else if case.agrees() {
        agreement(case)
    } else if let Some(other) = case.answer.evaluator.on_other_basis.as_deref()
        && case.is_met_by(&case.stops(other, false))
    {
        on_other_basis(case, other)
    } else {
        disagreement(case)
    };
    if case.responses.is_brokers
        && (case.response != Response::Accepted || found.finding != OrderFinding::Agrees)
    {
        if !found.explanation.is_empty() {
            found.explanation.push(' ');
        }
        found.explanation += "The status is the broker's own, and may not be the exchange's.";
    }
    found
}

fn cites<'a>(case: &Case<'a, '_>, program: &Program, clauses: &[usize]) -> Vec<Cite<'a>> {
    let provisions = &case.history().versions[program.version].provisions;
    let cite = |clause: &usize| (program.version, provisions[*clause].cite.as_str());
    distinct(clauses.iter().map(cite))
}

/// Whether the exchange cancelled the order, and nothing shows that it had let it in.
fn is_only_cancelled(case: &Case<'_, '_>) -> bool {
    case.response == Response::Cancelled && !case.responses.statuses.was_let_in()
}

/// "Rule 519(b) of SR-MIAX-2014-20".
fn rule(case: &Case<'_, '_>, program: &Program, provisions: &[usize]) -> String {
    let version = case.history().name_of(program.version);
    let cites = cites(case, program, provisions);
    let cites: Vec<&str> = cites.iter().map(|(_, cite)| *cite).collect();
    format!("{} of {version}", crate::words::rule(&listed(&cites, "or")))
}

fn agreement<'a>(case: &Case<'a, '_>) -> Found<'a> {
    let mut found = Found::new(OrderFinding::Agrees, String::new());
    if case.answer.decision.outcome == Outcome::Undetermined
        && matches!(case.wanted, Wanted::LessThan(_))
    {
        found.explanation = "No value in whole cents of what is missing would make a modelled clause refuse the order.".to_owned();
    }
    if case.is_stop() {
        let sure = case.stops(case.program(), false).sure;
        found.cites = cites(case, case.program(), &sure);
        let is_covered = |clause: &usize| case.scope().covers(*clause, case.topics);
        if !sure.iter().any(is_covered) {
            found.has_other_reason = true;
            found.explanation = format!(
                "{} stops the order, but the stated reason is about something else.",
                rule(case, case.program(), &sure[..1])
            );
        }
    }
    found
}

fn on_other_basis<'a>(case: &Case<'a, '_>, other: &Program) -> Found<'a> {
    let basis = case.answer.evaluator.in_force.basis.other();
    let sure = case.stops(other, false).sure;
    let version = case.history().name_of(other.version);
    let (cites, what) = match sure[..] {
        [] => (own_cites(case), format!("no modelled clause of {version}")),
        [first, ..] => (cites(case, other, &sure), rule(case, other, &[first])),
    };
    let explanation = format!("On the {basis} basis, {what} stops the order.");
    Found {
        cites,
        ..Found::new(OrderFinding::BasisDiffers, explanation)
    }
}

fn own_cites<'a>(case: &Case<'a, '_>) -> Vec<Cite<'a>> {
    let stops = case.stops(case.program(), false);
    let mut surest_first = [stops.sure, stops.ambiguous, stops.open].into_iter();
    let clauses = surest_first.find(|clauses| !clauses.is_empty());
    cites(case, case.program(), &clauses.unwrap_or_default())
}

fn disagreement<'a>(case: &Case<'a, '_>) -> Found<'a> {
    let unknowns = unknowns(case);
    let mut finding = OrderFinding::Possible;
    let mut sentences = Vec::new();
    let mut names = Vec::new();
    let mut clauses = Vec::new();
    for unknown in &unknowns {
        sentences.push(sentence(case, unknown));
        names.extend(unknown.names(case.schema()));
        clauses.extend(unknown.clauses());
    }
    if unknowns.is_empty() {
        finding = OrderFinding::Unexplained;
        sentences.push(unexplained(case));
        if case.answer.notice_bits.has(Code::AfterSources) {
            sentences
                .push("Its day is after the exchange's latest ruleset or known change.".into());
        }
    }
    if !case.is_stop() && is_only_cancelled(case) {
        sentences.push("Nothing shows that the cancel was a refusal, so the order is taken to have been let in.".into());
    }
    if case.row.has_fill_price {
        sentences.push("The price may be a trade's, and stands in for the limit.".into());
    }
    Found {
        depends_on: distinct(names),
        cites: match case.is_stop() {
            true => cites(case, case.program(), &clauses),
            false => own_cites(case),
        },
        ..Found::new(finding, sentences.join(" "))
    }
}

fn unexplained(case: &Case<'_, '_>) -> String {
    let fate = case.response.name();
    let version = case.history().name_of(case.program().version);
    let lead = match case.stops(case.program(), false).sure.first() {
        Some(clause) => {
            let rule = rule(case, case.program(), &[*clause]);
            let effect = case.provisions()[*clause].effect();
            let verb = effect.map_or("stop", Effect::name);
            match is_only_cancelled(case) {
                true => format!("cancelled, not rejected, and {rule} {verb}s it"),
                false => format!("let in, and {rule} {verb}s it"),
            }
        }
        None if case.topics.is_empty() => {
            format!("{fate}, and no modelled clause of {version} stops it")
        }
        None => {
            format!("{fate}, and no modelled clause of {version} stops it for the stated reason")
        }
    };
    format!("The order was {lead}; no single unknown in this model or these files explains that.")
}

/// What the rules would then do. `is_open` where that needs further facts.
fn result(case: &Case<'_, '_>, clauses: &[usize], is_open: bool) -> String {
    let version = case.history().name_of(case.program().version);
    let rule = |clauses| rule(case, case.program(), clauses);
    match (clauses, is_open) {
        ([], true) => format!("{version} could let the order in"),
        ([], false) => format!("{version} lets the order in"),
        (_, true) => format!("{} could stop the order", rule(clauses)),
        (_, false) => format!("{} stops the order", rule(&clauses[..1])),
    }
}

fn labels(case: &Case<'_, '_>, facts: FactSet) -> String {
    let labels = case
        .schema()
        .within(facts)
        .map(|fact| match fact.is_number() {
            true => fact.label(),
            false => &fact.name,
        });
    let labels: Vec<&str> = labels.collect();
    let verb = if labels.len() == 1 { "is" } else { "are" };
    format!("{}, which {verb} not known", listed(&labels, "and"))
}

fn sentence(case: &Case<'_, '_>, unknown: &Unknown<'_>) -> String {
    let history = case.history();
    let program = case.program();
    let does = match case.wanted {
        Wanted::Stop => "stops the order",
        _ => "lets the order in",
    };
    match unknown {
        Unknown::Fact(fact, values, clauses, needs) => {
            let result = result(case, clauses, !needs.is_empty());
            let holding = holding(case, fact, *values);
            if needs.is_empty() {
                return format!("{result} if {holding}.");
            }
            let needs = labels(case, *needs);
            format!("{result} if {holding}, depending on {needs}.")
        }
        Unknown::Missing(needs, clauses) => format!(
            "Whether {} stops the order depends on {}.",
            rule(case, program, clauses),
            labels(case, *needs)
        ),
        Unknown::Ambiguous(clauses) => format!(
            "{} both stops the order and promises to accept it.",
            rule(case, program, &clauses[..1])
        ),
        Unknown::Gap(situation) => format!(
            "The order falls between the cases of {}.",
            rule(case, program, &[*situation])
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
            let text = |price: Option<Amount>| price.map_or("none".into(), |own| own.to_string());
            let [bid, offer] = quote.prices.map(text);
            let result = result(case, clauses, false);
            format!(
                "{result} at the quote of {} (bid {bid}, offer {offer}), which stood within {:?} of the order's time.",
                quote.moment, case.run.window
            )
        }
    }
}

/// "the size limit is below 15,000 contracts".
fn holding(case: &Case<'_, '_>, fact: &Fact, values: Values) -> String {
    let (least, most, more) = match values {
        Values::Between(least, most) => (least, most, ""),
        Values::Among(least, most) => (least, most, ", among other values"),
        Values::Words(words) => {
            return Printer::new(case.schema(), Style::Sentence).choice(fact, words, false);
        }
    };
    let is_count = fact.kind == Kind::Contracts;
    let figure = |amount: Amount| match is_count {
        true => counted(amount.text(0), "contract"),
        false => format!("${amount}"),
    };
    let is_from_least = fact.in_units(least) <= fact.least_units().max(i128::from(is_count));
    let range = match (is_from_least, most == fact.largest()) {
        (true, true) => "any number".to_owned(),
        _ if least == most && !is_count => figure(least),
        (true, false) if is_count => {
            format!("below {}", figure(fact.amount_of(fact.in_units(most) + 1)))
        }
        (true, false) => format!("{} or less", figure(most)),
        (false, true) => format!("{} or more", figure(least)),
        (false, false) => format!("from {} to {}", figure(least), figure(most)),
    };
    format!("{} is {range}{more}", fact.label())
}
