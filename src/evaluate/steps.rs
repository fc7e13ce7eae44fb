//! The provisions that bear on an order, each with its arithmetic.

use serde::Serialize;

use super::{Decision, Engine, Mark, OrderContext, PriceLine, Program};
use crate::condition::{Expr, Node, Printer, Style, Truth};
use crate::fact::Order;
use crate::history::{History, Provision, Role, RulesetId};
use crate::list::distinct;
use crate::ruleset::{Effect, Outcome};
use crate::words::rule;

/// The part that a provision plays in a decision.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Part {
    Decides,
    /// A missing fact leaves it open.
    Unsettled,
    /// It would stop the order, but a source shows that the system did not.
    SetAside,
    Promises,
    Exempts,
    Outranked,
    NotMet,
    Substitutes,
}

#[derive(Debug, Clone, Serialize)]
pub struct Step {
    pub part: Part,
    pub id: String,
    pub cite: String,
    /// The ruleset that models it.
    pub filing: String,
    /// A later ruleset that changed a threshold or a definition in it.
    pub adjusted_by: Option<String>,
    pub effect: Option<Effect>,
    pub summary: String,
    /// How each definition and rounding in the arithmetic gets its value.
    pub workings: Vec<String>,
    pub arithmetic: Vec<Sum>,
    /// The last of the version's rulesets whose filing has the paragraph. `None` if it is reconstructed.
    pub last_seen: Option<String>,
    /// A filing after the day that shows it still in place.
    pub confirmed_by: Option<String>,
    /// Both of those, as a sentence.
    pub provenance: String,
    /// The paragraph's own words, if filings were given and one prints it.
    pub quotation: Option<Quotation>,
    /// Whether filings were given, and none prints it.
    #[serde(skip)]
    pub lacks_quotation: bool,
    /// For a deciding clause that turns on the limit price.
    #[serde(skip)]
    pub line: Option<PriceLine>,
}

/// A clause that comes near to acting on an accepted order.
#[derive(Debug, Clone)]
pub struct Miss {
    pub cite: String,
    pub effect: Effect,
    pub why: Why,
}

#[derive(Debug, Clone)]
pub enum Why {
    /// It would act, but for a fact that was set away from its default. This is the condition, in English.
    Scope(String),
    /// It is about this kind of order, at other figures. This is its summary.
    Figures(String),
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Quotation {
    pub text: String,
    pub filing: String,
    /// "Rule 7(a), as FILING prints it".
    pub source: String,
    /// How the filing's reading is in doubt there, and any sign of an amendment before it.
    pub doubts: Vec<String>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Sum {
    /// As the ruleset writes it.
    pub condition: String,
    /// In English.
    #[serde(skip)]
    pub words: String,
    /// With the order's numbers.
    pub numbers: String,
    /// `None` where a fact is missing.
    pub holds: Option<bool>,
}

pub fn steps(
    engine: &Engine,
    program: &Program,
    context: OrderContext<'_>,
    decision: Decision,
) -> Vec<Step> {
    let history = &engine.history;
    let version = &history.versions[program.version];
    let order = context.order;
    let seen = program.as_seen(&history.schema, order);
    let mut parts = acting(program, order, decision);
    let is_accept = decision.outcome == Outcome::Accept;
    // An accepted order is told of the checks for its kind of order; any other, only of those that it meets.
    let concerns = |clause: &Provision| match is_accept {
        true => clause.acts() && clause.when.node.given(order.bits) != Node::FALSE,
        false => clause.acts() && clause.when.node.holds(&seen),
    };
    let provisions = || version.provisions.iter().enumerate();
    let mut missed = Vec::from_iter(provisions().filter(|(_, clause)| concerns(clause)));
    let concerned = missed.clone();
    let mut replaced = Vec::new();
    for (index, provision) in provisions() {
        let excuses = |clause: &Provision| provision.exempts(clause) || provision.binds(clause);
        if provision.is_exception()
            && concerned.iter().any(|(_, own)| excuses(own))
            && version.reach(provision).holds(&seen)
        {
            let part = provision.effect().map_or(Part::Exempts, |_| Part::Promises);
            parts.push((part, index));
            missed.retain(|(_, clause)| !excuses(clause));
        }
        if let Role::Substitution(pairs) = &provision.role
            && provision.when.node.holds(order)
            && pairs.iter().any(|(fact, _)| !replaced.contains(fact))
        {
            replaced.extend(pairs.iter().map(|(fact, _)| *fact));
            parts.push((Part::Substitutes, index));
        }
    }
    if is_accept {
        parts.extend(nearest_misses(&missed, &seen));
    }
    parts.sort_by_key(|(part, _)| *part);
    let step = |(part, index)| describe(engine, program, part, index, &seen, context);
    distinct(parts).into_iter().map(step).collect()
}

/// The clauses that an accepted order misses by one condition.
pub fn misses(history: &History, program: &Program, order: &Order) -> Vec<Miss> {
    let schema = &history.schema;
    let version = &history.versions[program.version];
    let seen = program.as_seen(schema, order);
    let miss = |clause: &Provision| {
        let effect = clause.effect().filter(|_| clause.acts())?;
        let parts = clause.when.parts.iter();
        let unmet = Vec::from_iter(parts.filter(|part| !part.node().holds(&seen)));
        let [only] = unmet[..] else { return None };
        let is_exempt =
            |other: &Provision| other.exempts(clause) && version.reach(other).holds(&seen);
        let why = match only.node() {
            _ if version.exceptions().any(is_exempt) => return None,
            node if node.may_hold(order.bits) => Why::Figures(version.summary(schema, clause)),
            node if node.given(schema.default_words) != Node::TRUE => return None,
            _ => Why::Scope(Printer::new(schema, Style::Prose).condition(only)),
        };
        let cite = clause.cite.clone();
        Some(Miss { cite, effect, why })
    };
    version.provisions.iter().filter_map(miss).collect()
}

fn acting(program: &Program, order: &Order, decision: Decision) -> Vec<(Part, usize)> {
    let mut parts = Vec::new();
    let part = match decision.outcome {
        Outcome::Undetermined => Part::Unsettled,
        _ => Part::Decides,
    };
    program.deciding(order, decision.verdict, |rule| {
        parts.push((part, rule.provision))
    });
    for rule in program.rules.iter().filter(|rule| rule.node.holds(order)) {
        match rule.mark {
            _ if parts.iter().any(|(_, own)| *own == rule.provision) => {}
            Mark::Conflict => parts.push((Part::SetAside, rule.provision)),
            Mark::Acts(_) => parts.push((Part::Outranked, rule.provision)),
            Mark::Gap => {}
        }
    }
    parts
}

/// Of the clauses of one paragraph, the one that the order got furthest through.
fn nearest_misses(missed: &[(usize, &Provision)], seen: &Order) -> Vec<(Part, usize)> {
    let lines_left = |clause: &Provision| {
        let truths = clause.when.parts.iter().map(|part| part.node().truth(seen));
        truths.skip_while(|truth| *truth != Truth::False).count()
    };
    let is_nearest = |clause: &Provision| {
        let mut siblings = missed.iter().filter(|(_, other)| other.cite == clause.cite);
        siblings.all(|(_, other)| lines_left(other) >= lines_left(clause))
    };
    let nearest = missed.iter().filter(|(_, clause)| is_nearest(clause));
    nearest.map(|(index, _)| (Part::NotMet, *index)).collect()
}

fn describe(
    Engine { history, texts, .. }: &Engine,
    program: &Program,
    part: Part,
    index: usize,
    seen: &Order,
    OrderContext { order, day, .. }: OrderContext<'_>,
) -> Step {
    let version = &history.versions[program.version];
    let provision = &version.provisions[index];
    let provenance = history.provenance(program.version, provision);
    let printer = |style| Printer::new(&history.schema, style);
    let name = |id: RulesetId| history.rulesets[id].name.clone();
    let mut workings = Vec::new();
    let mut arithmetic = Vec::new();
    for condition in &provision.when.parts {
        condition.each_comparison_for(seen.bits, &mut |comparison| {
            let truth = comparison.node.truth(seen);
            for side in [&comparison.left, &comparison.right] {
                printer(Style::Arithmetic(seen)).add_workings(side, &mut workings);
            }
            arithmetic.push(Sum {
                condition: printer(Style::Source).comparison(comparison),
                words: printer(Style::Prose).comparison(comparison),
                numbers: printer(Style::Arithmetic(seen)).comparison(comparison),
                holds: (truth != Truth::Unknown).then_some(truth == Truth::True),
            });
        });
        if condition.node().truth(seen) == Truth::False {
            break;
        }
    }
    let decides = part == Part::Decides;
    if let Some(price) = provision.new_price()
        && decides
        && !matches!(price, Expr::Fact(_))
    {
        printer(Style::Arithmetic(order)).add_working_of("new_price", price, &mut workings);
    }
    let passage = || texts.quotation(history, program.version, provision);
    let quotation = texts.are_given().then(passage).flatten().map(|passage| {
        let discrepancies = texts.of(history, program.version).discrepancies.iter();
        let own = discrepancies.filter(|(cite, _)| *cite == passage.printed_as);
        let own = own.map(|(_, text)| text);
        Quotation {
            filing: name(passage.printed_by),
            source: passage.attribution(history),
            doubts: passage.doubts.iter().chain(own).cloned().collect(),
            text: passage.text,
        }
    });
    let mut acting = program.rules.iter().filter(|own| own.level().is_some());
    let deciding = acting.find(|own| decides && own.provision == index && own.node.holds(order));
    let confirming = day.and_then(|day| provenance.confirmed_by(history, day));
    let seen_in = provenance.in_words(history, day);
    Step {
        line: deciding.and_then(|rule| PriceLine::of(&history.schema, &rule.node, order)),
        lacks_quotation: texts.are_given() && quotation.is_none(),
        quotation,
        part,
        id: provision.id.clone(),
        cite: provision.cite.clone(),
        filing: name(provision.worded_by),
        adjusted_by: provision.adjusted_by.map(name),
        effect: provision.effect(),
        summary: version.summary(&history.schema, provision),
        workings,
        arithmetic,
        last_seen: provenance.last.map(name),
        confirmed_by: confirming.map(|filing| filing.name.clone()),
        provenance: format!("{} {seen_in}.", rule(&provision.cite)),
    }
}
