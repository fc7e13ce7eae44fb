//! A decision with everything that it rests on. Its fields are the keys of `check --format json`.

use indexmap::IndexMap;
use rust_decimal::Decimal;
use serde::{Serialize, Serializer};

use super::boundary::Boundary;
use crate::notice::{Notice, Worded};

use super::steps::{Miss, misses, steps};
use super::{About, Answered, Caveat, DecisionNotice, Engine, Evaluator, OrderContext, Step};
use crate::condition::{Expr, Printer, Style};
use crate::error::Result;
use crate::fact::{Day, Fact, Moment, Order};
use crate::history::{History, Selection, VersionId};
use crate::ruleset::{Basis, Flag, Outcome};

/// An order as it was given, and its date.
#[derive(Debug, Clone, Copy)]
pub struct Question<'a> {
    pub given: &'a Order,
    pub moment: Option<Moment>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Explanation {
    pub outcome: Outcome,
    pub exchange: String,
    pub ruleset: String,
    pub basis: Basis,
    pub date: Option<Day>,
    pub cites: Vec<String>,
    pub flags: Vec<Flag>,
    pub needs: Vec<String>,
    /// For an accepted order.
    #[serde(skip)]
    pub misses: Vec<Miss>,
    /// The order as it was given, with the `type` that its price implies.
    #[serde(skip)]
    pub given: Order,
    /// Its date with any time.
    #[serde(skip)]
    pub moment: Option<Moment>,
    /// For `convert`.
    pub new_price: Option<NewPrice>,
    pub order: IndexMap<String, String>,
    pub steps: Vec<Step>,
    /// For an accepted limit order.
    pub rejected_at: Option<Vec<Boundary>>,
    /// The defaults that the outcome depends on.
    pub defaults: IndexMap<String, String>,
    /// Their names alone, as `replay` gives them.
    pub assumed: Vec<String>,
    pub alternatives: Vec<Alternative>,
    pub caveats: Vec<Caveat>,
    pub not_modelled: Vec<NotModelled>,
    /// The gravest first.
    pub notices: Vec<Notice>,
    /// The values behind `notices`, in the same order.
    #[serde(skip)]
    pub found: Vec<DecisionNotice>,
    /// Whether it quotes a reading of a built-in ruleset.
    #[serde(skip)]
    pub is_model_written: bool,
}

#[derive(Debug, Clone)]
pub enum NewPrice {
    Figure(Decimal),
    /// How it is worked out, where a fact that gives it is missing.
    Formula(String),
}

impl Serialize for NewPrice {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Figure(price) => serializer.collect_str(price),
            Self::Formula(words) => serializer.serialize_str(words),
        }
    }
}

/// Another outcome that the order has on the other basis, or on the other side of an uncertain date.
#[derive(Debug, Clone, Serialize)]
pub struct Alternative {
    pub flag: Flag,
    pub ruleset: String,
    pub basis: Basis,
    pub outcome: Outcome,
    pub cites: Vec<String>,
}

#[derive(Debug, Clone, Serialize)]
pub struct NotModelled {
    pub date: Day,
    pub at_the_latest: bool,
    pub filing: Option<String>,
    pub change: String,
    /// Whether its own conditions pick out this order. The others could touch any order.
    pub names_this_order: bool,
}

impl Explanation {
    pub(super) fn drop_notices(&mut self, drops: impl Fn(&DecisionNotice) -> bool) {
        let both = self.found.drain(..).zip(self.notices.drain(..));
        (self.found, self.notices) = both.filter(|(value, _)| !drops(value)).unzip();
    }
}

impl Question<'_> {
    pub fn complete(&self, history: &History) -> Result<Order> {
        let mut order = self.given.clone();
        order.complete(&history.schema, self.moment.and_then(Moment::clock))?;
        Ok(order)
    }
}

impl Engine {
    /// Under each of these versions, whichever the order's day would pick.
    pub fn explain_under_each(
        &self,
        question: Question<'_>,
        versions: Vec<VersionId>,
        basis: Basis,
    ) -> Result<Vec<Answered>> {
        let explain = |version: VersionId| {
            let named = Some(Selection::named(version, basis));
            let selection = self.history.resolve(named, None, question.moment, basis)?;
            let mut own = self.explain(&self.evaluator(&selection.in_force), question)?;
            own.drop_notices(DecisionNotice::is_about_the_choice_of_version);
            Ok((version, own))
        };
        versions.into_iter().map(explain).collect()
    }

    pub fn explain(&self, evaluator: &Evaluator, question: Question<'_>) -> Result<Explanation> {
        let history = &self.history;
        let schema = &self.history.schema;
        let program = &evaluator.program;
        let order = question.complete(history)?;
        let context = OrderContext {
            order: &order,
            day: question.moment.map(|moment| moment.day),
            has_fill_price: false,
        };
        let answer = evaluator.assess(history, context);
        let decision = answer.decision;
        let found = answer.notices(self, context);
        let notices = Vec::from_iter(found.iter().map(|own| own.notice(About::Order(history))));
        let caveat = |(value, notice): (&DecisionNotice, &Notice)| {
            let text = notice.text();
            value.caveat_kind().map(|kind| Caveat { kind, text })
        };
        let price = |price: &Expr| match price.value(schema, &order) {
            Some(figure) => NewPrice::Figure(figure),
            None => NewPrice::Formula(Printer::new(schema, Style::Sentence).expression(price)),
        };
        let default = |fact: &Fact| Some((fact.name.clone(), fact.text(order.get(fact)?)));
        let names = |facts| Vec::from_iter(schema.within(facts).map(|fact| fact.name.clone()));
        let mut given = question.given.clone();
        let mut is_limit = false;
        if let Some(fact) = schema.find("type")
            && let Some(kind) = order.get(fact)
        {
            given.set(fact, kind);
            is_limit = fact.text(kind) == "limit";
        }
        let accepting = (decision.outcome == Outcome::Accept).then_some(program);
        let assumed = answer.notice_bits.assumed;
        let alternative = |notice| alternative(history, notice);
        let mut readings = found.iter().filter_map(DecisionNotice::reading);
        Ok(Explanation {
            outcome: decision.outcome,
            exchange: history.exchange_of(program.version).name.clone(),
            ruleset: history.name_of(program.version).to_owned(),
            basis: evaluator.in_force.basis,
            date: context.day,
            cites: program.cites(history, &order),
            flags: decision.flags.iter().collect(),
            needs: names(program.needs(schema, &order, decision.verdict)),
            misses: accepting.map_or(Vec::new(), |own| misses(history, own, &order)),
            given,
            moment: question.moment,
            new_price: program.new_price(history, &order).map(price),
            order: question.given.given_pairs(schema),
            steps: steps(self, program, context, decision),
            rejected_at: accepting
                .filter(|_| is_limit)
                .and_then(|own| own.boundaries(history, &order)),
            defaults: schema.within(assumed).filter_map(default).collect(),
            assumed: names(assumed),
            alternatives: found.iter().filter_map(alternative).collect(),
            caveats: found.iter().zip(&notices).filter_map(caveat).collect(),
            not_modelled: not_modelled(history, program.version, context),
            is_model_written: readings.any(|own| history.rulesets[own.by].is_built_in()),
            notices,
            found,
        })
    }
}

fn alternative(history: &History, notice: &DecisionNotice) -> Option<Alternative> {
    let (flag, other) = match notice {
        DecisionNotice::BasisDiffers { other, .. } => (Flag::BasisDiffers, other),
        DecisionNotice::DateUncertain { other, .. } => (Flag::DateUncertain, other),
        _ => return None,
    };
    Some(Alternative {
        flag,
        ruleset: history.name_of(other.version).to_owned(),
        basis: other.basis,
        outcome: other.outcome,
        cites: other.cites.clone(),
    })
}

/// Every known change that had come by the day, unless its own conditions pass the order by.
fn not_modelled(
    history: &History,
    version: VersionId,
    context: OrderContext<'_>,
) -> Vec<NotModelled> {
    let until = context.day.or(history.day_of(version));
    let mut bearing = Vec::new();
    for (change, when) in &history.exchange_of(version).not_modelled {
        if Some(change.date) <= until && when.iter().all(|when| when.node.holds(context.order)) {
            bearing.push(NotModelled {
                date: change.date,
                at_the_latest: change.at_the_latest,
                filing: change.filing.clone(),
                change: change.change.clone(),
                names_this_order: when.is_some(),
            });
        }
    }
    bearing
}
