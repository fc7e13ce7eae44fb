//! One decision in a few sentences: the outcome, where the line is, and what else the reader must know.

use super::Terms;
use super::phrases::rules;
use crate::evaluate::{
    DecisionNotice, Direction, Explanation, Miss, NewPrice, Part, PriceLine, Step, Why, lack,
};
use crate::fact::Schema;
use crate::list::distinct;
use crate::notice::Notice;
use crate::ruleset::{Basis, Flag, Outcome};
use crate::wording::{Form, an_order, by_basis, formula};
use crate::words::{capitalized, dollars, rule};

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
        let own = self.explanation;
        let outcome = own.outcome;
        let differs = own.flags.contains(&Flag::BasisDiffers);
        let rules = rules(&own.cites);
        let s = if own.cites.len() == 1 { "s" } else { "" };
        let did = match outcome {
            Outcome::Undetermined => self.lack(),
            _ if differs => by_basis(&own.exchange, own.basis, outcome, "this order"),
            Outcome::Accept => "no modelled rule stops this order".to_owned(),
            Outcome::Ambiguous => format!("{rules} both stop{s} this order and accept{s} it"),
            _ => format!("{rules} {outcome}{s} this order"),
        };
        let decisive = own.notices.iter().filter(|notice| notice.is_decisive());
        let doubts = distinct(decisive.map(Notice::brief));
        let but = if doubts.is_empty() { "" } else { ", but " };
        format!("{did}{}{but}{}", self.new_price(), doubts.join(", and "))
    }

    /// ", at a limit price of $0.01", or nothing.
    pub fn new_price(self) -> String {
        match &self.explanation.new_price {
            Some(NewPrice::Figure(price)) => format!(", at a limit price of {}", dollars(price)),
            Some(NewPrice::Formula(words)) => format!(", at a limit price of {words}"),
            None => String::new(),
        }
    }

    /// Why an order is undetermined.
    pub fn lack(self) -> String {
        let Explanation { needs, given, .. } = self.explanation;
        let needs = needs.iter().filter_map(|name| self.schema.find(name));
        lack(self.schema, needs.map(|fact| fact.mask).collect(), given)
    }

    /// "A limit buy at $0.20 against an offer of $0.10".
    pub fn order(self) -> String {
        capitalized(&an_order(self.schema, &self.explanation.given))
    }

    /// "MIAX, 2019-07-01, under FILING".
    pub fn version(self) -> String {
        let own = self.explanation;
        let mut text = own.exchange.clone();
        if own.basis == Basis::System {
            text += "'s system";
        }
        if let Some(moment) = own.moment {
            text += &format!(", {}", moment.day);
            if let Some(clock) = moment.clock() {
                let [hour, minute, second] = [clock / 3600, clock / 60 % 60, clock % 60];
                text += &format!(" at {hour:02}:{minute:02}:{second:02} in New York");
            }
        }
        format!("{text}, under {}", own.ruleset)
    }

    /// The reasons, and then what the notices that explain the answer add to the verdict. `text` words a notice whole, and
    /// `detail` once its brief form has been said.
    pub fn grounds(
        self,
        text: fn(&Notice) -> String,
        detail: fn(&Notice) -> String,
    ) -> Vec<String> {
        let own = self.explanation;
        let (mut explaining, _) = self.notices();
        let is_conflict = |notice: &Notice| notice.code() == Flag::Conflict.name();
        // The verdict tells of a contradiction, whether in its own outcome or in that of the text.
        let mut outcomes = own
            .alternatives
            .iter()
            .filter(|other| other.ruleset == own.ruleset);
        let is_told = own.outcome == Outcome::Ambiguous
            || outcomes.any(|other| other.outcome == Outcome::Ambiguous);
        explaining.sort_by_key(|notice| !is_conflict(notice));
        let mut sentences = self.reasons();
        for notice in explaining {
            sentences.push(
                match notice.is_decisive() || (is_told && is_conflict(notice)) {
                    true => detail(notice),
                    false => self.terms().prose(&text(notice)),
                },
            );
        }
        sentences
    }

    /// Where the line is, or why the nearest rule does not reach the order.
    pub fn reasons(self) -> Vec<String> {
        let own = self.explanation;
        let mut sentences = Vec::from_iter(own.steps.iter().filter_map(|step| self.of_step(step)));
        for boundary in own.rejected_at.iter().flatten() {
            let acts = match boundary.outcome {
                Outcome::Ambiguous => "would both reject and accept",
                _ => "would reject",
            };
            let price = match boundary.and_beyond {
                true => self.in_words(&boundary.line),
                false => dollars(boundary.line.price) + ", the nearest price that is refused",
            };
            let rules = rules(&boundary.cites);
            sentences.push(format!("{rules} {acts} this {} at {price}.", self.side()));
        }
        let mut scopes = Vec::new();
        let mut figures = Vec::new();
        for Miss { cite, effect, why } in &own.misses {
            let rule = rule(cite);
            match why {
                Why::Scope(condition) => scopes.push(format!(
                    "{rule} would {effect} it, but applies only where {condition}."
                )),
                Why::Figures(summary) => {
                    figures.push(format!("{rule} does not reach it. {summary}"))
                }
            }
        }
        // A gap has its own notice, which is the better reason.
        if sentences.is_empty() && scopes.is_empty() && !own.flags.contains(&Flag::Gap) {
            sentences = figures.split_off(figures.len().saturating_sub(MOST_MISSES));
        }
        sentences.extend(scopes);
        if sentences.is_empty() && own.rejected_at.is_some() {
            let never = "No modelled rule would reject it at any other price in whole cents.";
            sentences.push(never.to_owned());
        }
        distinct(sentences.iter().map(|text| self.terms().prose(text)))
    }

    fn of_step(self, step: &Step) -> Option<String> {
        let Explanation { outcome, found, .. } = self.explanation;
        let rule = rule(&step.cite);
        let is_noted = |own: &DecisionNotice| matches!(own, DecisionNotice::Conflict { notes, .. } if !notes.is_empty());
        let is_told = match (step.part, &step.line, step.effect) {
            (Part::Decides, Some(line), Some(effect)) => {
                let line = self.in_words(line);
                return Some(match outcome {
                    Outcome::Ambiguous => format!("{rule} draws its line at {line}."),
                    _ => format!("{rule} {effect}s this {} at {line}.", self.side()),
                });
            }
            (Part::Decides | Part::Unsettled | Part::Substitutes, ..) => true,
            // The promise is the other half of the contradiction, unless the ruleset's own note explains it.
            (Part::Promises, ..) if *outcome == Outcome::Ambiguous => !found.iter().any(is_noted),
            (Part::Exempts | Part::Promises, ..) => *outcome == Outcome::Accept,
            (Part::Outranked | Part::NotMet | Part::SetAside, ..) => false,
        };
        is_told.then(|| format!("{rule}: {}", step.summary))
    }

    fn side(self) -> &'a str {
        let side = self.explanation.order.get("side");
        side.map_or("order", String::as_str)
    }

    /// "$0.35 or more: the offer plus $0.25".
    fn in_words(self, line: &PriceLine) -> String {
        let (more, beyond) = match line.side {
            Direction::Above => ("more", "anything above "),
            Direction::Below => ("less", "anything below "),
        };
        let mut text = format!("{} or {more}", dollars(line.price));
        if let (Some(bound), Some(price)) = (&line.bound, self.schema.find("price"))
            && bound.formula.as_constant().is_none()
        {
            text.extend([": ", if bound.strict { beyond } else { "" }]);
            text += &formula(self.schema, price, &bound.formula, Form::Words);
        }
        text
    }

    /// For a day after all the sources, how old the paragraph's own text is.
    pub fn last_seen(self) -> Option<String> {
        let own = self.explanation;
        let is_late = |notice| matches!(notice, &DecisionNotice::AfterSources { .. });
        let step = own.steps.first()?;
        let filing = step.last_seen.as_ref()?;
        (own.found.iter().any(is_late) && *filing != own.ruleset)
            .then(|| format!("{} was last seen in {filing}.", rule(&step.cite)))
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
                    | DecisionNotice::Reading(_)
                    | DecisionNotice::OtherReading { .. }
                    | DecisionNotice::NewPrice { .. }
                    | DecisionNotice::NotCovered(..)
                    | DecisionNotice::OtherVersion { .. }
                    | DecisionNotice::OutsideHours(..)
            );
            let is_read =
                matches!(value, DecisionNotice::MayHaveBeenLive { other, .. } if other.is_read);
            if explains || is_read || notice.is_decisive() {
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
