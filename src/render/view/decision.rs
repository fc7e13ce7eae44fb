//! One decision in a few sentences: the outcome, where the line is, and what else the reader must know.

use super::Terms;
use super::phrases::rules;
use crate::condition::Bound;
use crate::evaluate::{
    DecisionNotice, Direction, Explanation, Miss, NewPrice, Part, PriceLine, Step,
};
use crate::fact::Schema;
use crate::list::distinct;
use crate::notice::Notice;
use crate::ruleset::{Basis, Outcome};
use crate::wording::{Form, by_basis, formula};
use crate::words::{dollars, listed, rule};

/// More clauses than this that an order misses would bury the answer.
const MOST_MISSES: usize = 2;

#[derive(Clone, Copy)]
pub struct Decided<'a> {
    pub schema: &'a Schema,
    pub explanation: &'a Explanation,
}

impl<'a> Decided<'a> {
    fn terms(self) -> Terms<'a> {
        Terms::Plain(self.schema)
    }

    /// What became of the order, and each decisive notice in brief. It has no capital and no full stop.
    pub fn verdict(self) -> String {
        let Explanation {
            outcome,
            cites,
            basis,
            exchange,
            notices,
            ..
        } = self.explanation;
        let differs = self
            .explanation
            .found
            .iter()
            .any(|own| matches!(own, DecisionNotice::BasisDiffers { .. }));
        let rules = rules(cites);
        let s = if cites.len() == 1 { "s" } else { "" };
        let own = match outcome {
            Outcome::Undetermined => self.lack(),
            _ if differs => by_basis(exchange, *basis, *outcome, "this order"),
            Outcome::Accept => "no modelled rule stops this order".to_owned(),
            Outcome::Ambiguous => format!("{rules} both stop{s} this order and accept{s} it"),
            _ => format!("{rules} {outcome}{s} this order"),
        };
        let doubts = distinct(
            notices
                .iter()
                .filter(|notice| notice.is_decisive())
                .map(Notice::brief),
        );
        let but = if doubts.is_empty() { "" } else { ", but " };
        format!("{own}{}{but}{}", self.new_price(), doubts.join(", and "))
    }

    /// ", at a limit price of $0.01", or nothing.
    pub fn new_price(self) -> String {
        match &self.explanation.new_price {
            Some(NewPrice::Figure(price)) => format!(", at a limit price of {}", dollars(price)),
            Some(NewPrice::Formula(words)) => format!(", at a limit price of {words}"),
            None => String::new(),
        }
    }

    /// Why an order is undetermined. A fact that was given as zero is not asked for again.
    pub fn lack(self) -> String {
        let Explanation { needs, order, .. } = self.explanation;
        let titles = |is_given: bool| -> Vec<String> {
            let names = needs
                .iter()
                .filter(|name| order.contains_key(*name) == is_given);
            let title = |name: &String| match self.schema.find(name).filter(|fact| fact.is_number())
            {
                Some(fact) => fact.label().trim_start_matches("the ").to_owned(),
                None => self.terms().fact(name),
            };
            names.map(title).collect()
        };
        let mut parts = Vec::new();
        let absent = titles(true);
        if !absent.is_empty() {
            parts.push(format!("a zero means that there is no {}, and the modelled rules do not say what happens then", listed(&absent, "or")));
        }
        let missing = titles(false);
        if !missing.is_empty() {
            parts.push(match &missing[..] {
                [only] => format!("it depends on the {only}, which was not given"),
                _ => format!(
                    "it depends on facts that were not given: {}",
                    missing.join(", ")
                ),
            });
        }
        parts.join("; ")
    }

    pub fn order(self) -> String {
        self.terms()
            .ticket(&self.explanation.order, self.explanation.kind.as_deref())
    }

    /// "MIAX, 2019-07-01, under FILING".
    pub fn version(self) -> String {
        let Explanation {
            exchange,
            moment,
            ruleset,
            basis,
            ..
        } = self.explanation;
        let system = if *basis == Basis::System {
            "'s system"
        } else {
            ""
        };
        let day = moment
            .map(|moment| format!(", {moment}"))
            .unwrap_or_default();
        format!("{exchange}{system}{day}, under {ruleset}")
    }

    /// Where the line is, or why the nearest rule does not reach the order.
    pub fn reasons(self) -> Vec<String> {
        let Explanation {
            steps,
            misses,
            rejected_at,
            ..
        } = self.explanation;
        let mut sentences: Vec<String> =
            steps.iter().filter_map(|step| self.of_step(step)).collect();
        for boundary in rejected_at.iter().flatten() {
            let rules = rules(&boundary.cites);
            let acts = match boundary.outcome {
                Outcome::Ambiguous => format!("{rules} would both reject and accept"),
                _ => format!("{rules} would reject"),
            };
            let line = PriceLine {
                price: boundary.price,
                beyond: boundary.side,
                bound: boundary.bound.clone(),
            };
            sentences.push(match boundary.and_beyond {
                true => format!("{acts} {}.", self.at_line(&line)),
                false => format!(
                    "{acts} {} at {}, the nearest price that is refused.",
                    self.this_order(),
                    dollars(line.price)
                ),
            });
        }
        let has_reason = !sentences.is_empty();
        let mut scopes = Vec::new();
        let mut figures = Vec::new();
        for miss in misses {
            match miss {
                Miss::Scope {
                    cite,
                    effect,
                    condition,
                } => scopes.push(format!(
                    "{} would {effect} it, but applies only where {condition}.",
                    rule(cite)
                )),
                Miss::Figures { cite, summary } => {
                    figures.push(format!("{} does not reach it. {summary}", rule(cite)))
                }
            }
        }
        if !has_reason && scopes.is_empty() {
            sentences.extend(figures.into_iter().rev().take(MOST_MISSES).rev());
        }
        sentences.extend(scopes);
        if sentences.is_empty() && rejected_at.is_some() {
            sentences.push(
                "No modelled rule would reject it at any other price in whole cents.".to_owned(),
            );
        }
        distinct(
            sentences
                .iter()
                .map(|sentence| self.terms().prose(sentence)),
        )
    }

    fn of_step(self, step: &Step) -> Option<String> {
        let rule = rule(&step.cite);
        let summary = &step.summary;
        Some(match (step.part, &step.line, step.effect) {
            (Part::Decides, Some(line), Some(effect))
                if self.explanation.outcome == Outcome::Ambiguous =>
            {
                format!("{rule} both {effect}s and accepts {}.", self.at_line(line))
            }
            (Part::Decides, Some(line), Some(effect)) => {
                format!("{rule} {effect}s {}.", self.at_line(line))
            }
            (Part::Decides | Part::Unsettled | Part::Substitutes, ..) => {
                format!("{rule}: {summary}")
            }
            (Part::Exempts | Part::Promises, ..) if self.explanation.outcome == Outcome::Accept => {
                format!("{rule}: {summary}")
            }

            (
                Part::Exempts | Part::Promises | Part::Outranked | Part::NotMet | Part::SetAside,
                ..,
            ) => return None,
        })
    }

    fn this_order(self) -> String {
        format!(
            "this {}",
            self.explanation
                .order
                .get("side")
                .map_or("order", String::as_str)
        )
    }

    /// "this buy at $0.35 or more: the offer plus $0.25".
    fn at_line(self, line: &PriceLine) -> String {
        let (more, beyond) = match line.beyond {
            Direction::Above => ("more", "above"),
            Direction::Below => ("less", "below"),
        };
        let how = |Bound {
                       formula: sum,
                       strict,
                       ..
                   }: &Bound| {
            let price = self
                .schema
                .find("price")
                .filter(|_| sum.as_constant().is_none())?;
            let beyond = if *strict {
                format!("anything {beyond} ")
            } else {
                String::new()
            };
            Some(format!(
                ": {beyond}{}",
                formula(self.schema, price, sum, Form::Words)
            ))
        };
        let how = line.bound.as_ref().and_then(how).unwrap_or_default();
        format!(
            "{} at {} or {more}{how}",
            self.this_order(),
            dollars(line.price)
        )
    }

    /// For a day after all the sources, how old the paragraph's own text is.
    pub fn last_seen(self) -> Option<String> {
        let Explanation { found, steps, .. } = self.explanation;
        let is_late = found
            .iter()
            .any(|own| matches!(own, DecisionNotice::AfterSources { .. }));
        let step = steps.first().filter(|_| is_late)?;
        let filing = step
            .last_seen
            .as_ref()
            .filter(|filing| **filing != self.explanation.ruleset)?;
        Some(format!("{} was last seen in {filing}.", rule(&step.cite)))
    }

    /// The notices that explain the answer, and so are told whole; and those that only limit it.
    pub fn notices(self) -> (Vec<&'a Notice>, Vec<&'a Notice>) {
        let Explanation { found, notices, .. } = self.explanation;

        let mut explaining = Vec::new();
        let mut limiting = Vec::new();
        for (value, notice) in found.iter().zip(notices) {
            let explains = matches!(
                value,
                DecisionNotice::Conflict { .. }
                    | DecisionNotice::Gap { .. }
                    | DecisionNotice::Reading { .. }
                    | DecisionNotice::NewPrice { .. }
                    | DecisionNotice::NotCovered(..)
                    | DecisionNotice::OtherVersion { .. }
                    | DecisionNotice::OutsideHours(..)
            );
            if explains || notice.is_decisive() {
                explaining.push(notice)
            } else {
                limiting.push(notice)
            }
        }
        (explaining, limiting)
    }
}

/// Completes "Rule 7(a) ...".
pub fn part(step: &Step) -> String {
    let effect = step.effect.map_or("", |effect| effect.name());
    match step.part {
        Part::Decides => format!("{effect}s it"),
        Part::Unsettled => format!("may {effect} it"),
        Part::SetAside => {
            format!("would {effect} it, but a source says that the system accepted such orders")
        }
        Part::Promises => "promises to accept it".to_owned(),
        Part::Exempts => "exempts it".to_owned(),
        Part::Outranked => format!("would {effect} it, but is outranked"),
        Part::NotMet => "does not reach it".to_owned(),
        Part::Substitutes => "applies".to_owned(),
    }
}
