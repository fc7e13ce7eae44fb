//! The provisions that bear on an order, each with its arithmetic.

use serde::Serialize;

use super::{Decision, Engine, Mark, OrderContext, PriceLine, Program};
use crate::condition::{Expr, Node, Printer, Style, Truth};
use crate::fact::Order;
use crate::history::{History, Provision, Role};
use crate::list::distinct;
use crate::ruleset::{Effect, Outcome};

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
pub enum Miss {
    /// It would act, but for a fact that was set away from its default. `condition` is in English.
    Scope {
        cite: String,
        effect: Effect,
        condition: String,
    },
    /// It is about this kind of order, at other figures.
    Figures { cite: String, summary: String },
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
    let concerned: Vec<(usize, &Provision)> = version
        .provisions
        .iter()
        .enumerate()
        .filter(|(_, clause)| concerns(clause))
        .collect();
    let mut excused = Vec::new();
    let mut replaced = Vec::new();
    for (index, provision) in version.provisions.iter().enumerate() {
        let excuses = |clause: &Provision| provision.exempts(clause) || provision.binds(clause);
        let reached: Vec<usize> = concerned
            .iter()
            .filter(|(_, clause)| excuses(clause))
            .map(|(index, _)| *index)
            .collect();
        if !reached.is_empty() && version.reach(provision).holds(&seen) {
            parts.push((
                if provision.effect().is_some() {
                    Part::Promises
                } else {
                    Part::Exempts
                },
                index,
            ));
            excused.extend(reached);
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
        let missed = concerned
            .into_iter()
            .filter(|(index, _)| !excused.contains(index))
            .collect();
        parts.extend(
            nearest_misses(missed, &seen)
                .into_iter()
                .map(|index| (Part::NotMet, index)),
        );
    }
    parts.sort_by_key(|(part, _)| *part);
    let step = |(part, index): (Part, usize)| {
        describe(
            engine,
            program,
            part,
            &version.provisions[index],
            &seen,
            context,
        )
    };
    distinct(parts).into_iter().map(step).collect()
}

/// The clauses that an accepted order misses by one condition.
pub fn misses(history: &History, program: &Program, order: &Order) -> Vec<Miss> {
    let schema = &history.schema;
    let version = &history.versions[program.version];
    let seen = program.as_seen(schema, order);
    let miss = |clause: &Provision| {
        let effect = clause.effect().filter(|_| clause.acts())?;
        let unmet = Vec::from_iter(
            clause
                .when
                .parts
                .iter()
                .filter(|part| !part.node().holds(&seen)),
        );
        let [only] = unmet[..] else { return None };
        let is_exempt =
            |other: &Provision| other.exempts(clause) && version.reach(other).holds(&seen);
        let cite = clause.cite.clone();
        let node = only.node();
        if version.provisions.iter().any(is_exempt) {
            None
        } else if node.may_hold(order.bits) {
            let summary = version.summary(schema, clause);
            Some(Miss::Figures { cite, summary })
        } else {
            let at_defaults = node.given(schema.default_words) == Node::TRUE;
            let condition = Printer {
                schema,
                style: Style::Prose,
            }
            .condition(only);
            at_defaults.then_some(Miss::Scope {
                cite,
                effect,
                condition,
            })
        }
    };
    version.provisions.iter().filter_map(miss).collect()
}

fn acting(program: &Program, order: &Order, decision: Decision) -> Vec<(Part, usize)> {
    let mut parts = Vec::new();
    let part = if decision.outcome == Outcome::Undetermined {
        Part::Unsettled
    } else {
        Part::Decides
    };
    program.deciding(order, decision.verdict, |rule| {
        parts.push((part, rule.provision))
    });
    for rule in program
        .rules
        .iter()
        .filter(|rule| rule.mark != Mark::Gap && rule.node.holds(order))
    {
        if parts
            .iter()
            .all(|(_, provision)| *provision != rule.provision)
        {
            parts.push((
                if rule.mark == Mark::Conflict {
                    Part::SetAside
                } else {
                    Part::Outranked
                },
                rule.provision,
            ));
        }
    }
    parts
}

/// Of the clauses of one paragraph, the one that the order got furthest through.
fn nearest_misses(missed: Vec<(usize, &Provision)>, seen: &Order) -> Vec<usize> {
    let lines_left = |clause: &Provision| {
        clause
            .when
            .parts
            .iter()
            .skip_while(|part| part.node().truth(seen) != Truth::False)
            .count()
    };
    let is_nearest = |clause: &Provision| {
        missed
            .iter()
            .all(|(_, other)| other.cite != clause.cite || lines_left(other) >= lines_left(clause))
    };
    missed
        .iter()
        .filter(|(_, clause)| is_nearest(clause))
        .map(|(index, _)| *index)
        .collect()
}

fn describe(
    Engine { history, texts, .. }: &Engine,
    program: &Program,
    part: Part,
    provision: &Provision,
    seen: &Order,
    context: OrderContext<'_>,
) -> Step {
    let day = context.day;
    let version = &history.versions[program.version];
    let provenance = history.provenance(program.version, provision);
    let printer = |style| Printer {
        schema: &history.schema,
        style,
    };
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
    if let Some(price) = provision
        .new_price()
        .filter(|price| part == Part::Decides && !matches!(price, Expr::Fact(_)))
    {
        printer(Style::Arithmetic(context.order)).add_working_of("new_price", price, &mut workings);
    }
    let passage = texts
        .are_given()
        .then(|| texts.quotation(history, program.version, provision))
        .flatten();
    let quotation = passage.map(|passage| {
        let discrepancies = texts.of(history, program.version).discrepancies.iter();
        let own = discrepancies
            .filter(|(cite, _)| *cite == passage.printed_as)
            .map(|(_, text)| text);
        Quotation {
            filing: history.rulesets[passage.printed_by].name.clone(),
            source: passage.attribution(history),
            doubts: passage.doubts.iter().chain(own).cloned().collect(),
            text: passage.text,
        }
    });
    let is_own = |rule: &&super::Rule| {
        rule.level().is_some()
            && version.provisions[rule.provision].id == provision.id
            && rule.node.holds(context.order)
    };
    let rule = program
        .rules
        .iter()
        .find(is_own)
        .filter(|_| part == Part::Decides);
    Step {
        line: rule.and_then(|rule| PriceLine::of(&history.schema, &rule.node, context.order)),
        lacks_quotation: texts.are_given() && quotation.is_none(),
        quotation,
        part,
        id: provision.id.clone(),
        cite: provision.cite.clone(),
        filing: history.rulesets[provision.worded_by].name.clone(),
        adjusted_by: provision
            .adjusted_by
            .map(|filing| history.rulesets[filing].name.clone()),
        effect: provision.effect(),
        summary: version.summary(&history.schema, provision),
        workings,
        arithmetic,
        last_seen: provenance
            .last
            .map(|filing| history.rulesets[filing].name.clone()),
        confirmed_by: day
            .and_then(|day| provenance.confirmed_by(history, day))
            .map(|filing| filing.name.clone()),
        provenance: format!(
            "{} {}.",
            crate::words::rule(&provision.cite),
            provenance.in_words(history, day)
        ),
    }
}
