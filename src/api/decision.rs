use std::borrow::Cow;
use std::fmt;

use rust_decimal::Decimal;

use super::Order;
use crate::evaluate::{
    self, About, DecisionNotice, Engine, Evaluator, NewPrice, NoticeBits, OrderContext, Part,
};
use crate::fact;
use crate::history::{History, Selection};
use crate::notice::{Notice, Worded};
use crate::ruleset::{Flag, Outcome};

/// What a version does with an order. All but the outcome and the flags is worked out only when asked for.
#[derive(Clone, Copy)]
pub struct Decision<'a> {
    engine: &'a Engine,
    evaluator: &'a Evaluator,
    order: &'a Order,
    selection: &'a Selection,
    decided: evaluate::Decision,
}

/// A decision with everything that it rests on.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// What the rules do with the order.
    pub outcome: Outcome,
    /// The id of the version's last ruleset.
    pub ruleset: String,
    /// The paragraphs that gave the outcome.
    pub cites: Vec<String>,
    /// The flags that are raised.
    pub flags: Vec<Flag>,
    /// The missing facts that leave the order undetermined.
    pub needs: Vec<String>,
    /// The facts that were not given and that, set otherwise one at a time, would change the outcome.
    pub assumed: Vec<String>,
    /// A converted order's new price, if its clause names one and the order has the facts in it.
    pub new_price: Option<Decimal>,
    /// For an accepted limit order, the nearest prices at which it would be rejected.
    pub rejected_at: Vec<Decimal>,
    /// The provisions that bear on the order, the deciding ones first.
    pub steps: Vec<Step>,
    /// What each flag means here, and what else a reader must know. `unconfirmed` is told in the steps instead.
    pub caveats: Vec<Caveat>,
    /// Everything that qualifies the decision, the gravest first.
    pub notices: Vec<Notice>,
}

/// A provision that bears on an order.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Its paragraph.
    pub cite: String,
    /// Whether it gives the outcome.
    pub decides: bool,
    /// The ruleset's summary of it, which is not the rule's text.
    pub summary: String,
    /// How each definition and rounding gets its value, such as `tick = 0.05, by row 1 (price < 3.00)`.
    pub workings: Vec<String>,
    /// Each comparison with the order's numbers, and whether it holds. `None` where a fact is missing.
    pub arithmetic: Vec<(String, Option<bool>)>,
    /// Where the paragraph was last seen, and whether a later filing confirms it.
    pub provenance: String,
    /// The filing that prints the paragraph, and its words there, if [such a filing](crate::RulebookBuilder::filings) was given.
    pub quotation: Option<(String, String)>,
}

/// Something that a reader of a decision must know.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Caveat {
    /// A flag's name, one of [`Decision::caveats`], `known-changes` for those that name no orders, or `note`.
    pub code: &'static str,
    /// It in a sentence.
    pub text: String,
}

impl<'a> Decision<'a> {
    #[inline]
    pub(super) fn new(
        engine: &'a Engine,
        evaluator: &'a Evaluator,
        order: &'a Order,
        selection: &'a Selection,
    ) -> Self {
        let decided =
            evaluator.decide(&engine.history.schema, &order.complete_at(selection.moment));
        Self {
            engine,
            evaluator,
            order,
            selection,
            decided,
        }
    }

    fn history(&self) -> &'a History {
        &self.engine.history
    }

    fn facts(&self) -> Cow<'a, fact::Order> {
        self.order.complete_at(self.selection.moment)
    }

    /// What the rules do with the order.
    #[inline]
    pub fn outcome(&self) -> Outcome {
        self.decided.outcome
    }

    /// The flags that are raised.
    pub fn flags(&self) -> impl Iterator<Item = Flag> + use<> {
        self.decided.flags.iter()
    }

    /// The paragraphs that gave the outcome, in the version's own numbering.
    pub fn cites(&self) -> Vec<&'a str> {
        let mut cites = Vec::new();
        self.evaluator.program.each_cite(
            self.history(),
            &self.facts(),
            self.decided.verdict,
            |cite| cites.push(cite),
        );
        cites
    }

    /// The missing facts that leave the order undetermined.
    pub fn needs(&self) -> Vec<&'a str> {
        let schema = &self.history().schema;
        let needs = self
            .evaluator
            .program
            .needs(schema, &self.facts(), self.decided.verdict);
        schema
            .within(needs)
            .map(|fact| fact.name.as_str())
            .collect()
    }

    /// A converted order's new price, if its clause names one and the order has the facts in it.
    pub fn new_price(&self) -> Option<Decimal> {
        let order = &self.facts();
        let price = self.evaluator.program.new_price(self.history(), order)?;
        price.value(&self.history().schema, order)
    }

    fn context<'o>(&self, order: &'o fact::Order) -> OrderContext<'o> {
        let day = self
            .order
            .moment
            .or(self.selection.moment)
            .map(|moment| moment.day);
        OrderContext {
            order,
            day,
            has_fill_price: false,
        }
    }

    fn notice_bits(&self) -> NoticeBits {
        self.evaluator
            .assess(self.history(), self.context(&self.facts()))
            .notice_bits
    }

    /// The facts that were not given and that, set otherwise one at a time, would change the outcome.
    pub fn assumed(&self) -> Vec<&'a str> {
        self.history()
            .schema
            .within(self.notice_bits().assumed)
            .map(|fact| fact.name.as_str())
            .collect()
    }

    /// The codes of what else bears on it, as in the `caveats` column of `rulebook replay`.
    pub fn caveats(&self) -> Vec<&'static str> {
        self.notice_bits()
            .codes()
            .map(evaluate::Code::name)
            .collect()
    }

    fn found(&self) -> Vec<DecisionNotice> {
        let order = self.facts();
        let context = self.context(&order);
        self.evaluator
            .assess(self.history(), context)
            .notices(self.engine, context)
    }

    /// Everything that qualifies it, the gravest first.
    pub fn notices(&self) -> Vec<Notice> {
        let about = About::Order(self.history());
        self.found()
            .iter()
            .map(|found| found.notice(about))
            .collect()
    }

    /// The deciding clauses with their arithmetic, and any caveat that is special to the order, on one line.
    pub fn reason(&self) -> String {
        let history = self.history();
        let order = self.facts();
        let mut found = self.found();
        found.retain(|notice| notice.is_in_reason(self.outcome()));
        let told: Vec<String> = found
            .iter()
            .map(|notice| notice.in_reason(history))
            .collect();
        let mut reason = String::new();
        self.evaluator
            .assess(history, self.context(&order))
            .write_reason(history, &order, &told, &mut reason);
        reason
    }
}

impl fmt::Debug for Decision<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decision")
            .field("outcome", &self.outcome())
            .field("cites", &self.cites())
            .field("flags", &self.flags().collect::<Vec<_>>())
            .field("needs", &self.needs())
            .finish()
    }
}

impl Explanation {
    pub(super) fn new(explained: evaluate::Explanation) -> Self {
        let evaluate::Explanation {
            outcome,
            ruleset,
            cites,
            flags,
            needs,
            assumed,
            new_price,
            rejected_at,
            steps,
            caveats,
            notices,
            ..
        } = explained;
        let step = |step: evaluate::Step| Step {
            cite: step.cite,
            decides: step.part == Part::Decides,
            summary: step.summary,
            workings: step.workings,
            arithmetic: step
                .arithmetic
                .into_iter()
                .map(|sum| (sum.numbers, sum.holds))
                .collect(),
            provenance: step.provenance,
            quotation: step.quotation.map(|own| (own.filing, own.text)),
        };
        let caveat = |caveat: evaluate::Caveat| Caveat {
            code: caveat.kind,
            text: caveat.text,
        };
        let steps = steps.into_iter().map(step).collect();
        let caveats = caveats.into_iter().map(caveat).collect();
        let new_price = match new_price {
            Some(NewPrice::Figure(price)) => Some(price),
            _ => None,
        };
        let rejecting = rejected_at
            .into_iter()
            .flatten()
            .filter(|edge| edge.outcome == Outcome::Reject);
        let rejected_at = rejecting.map(|edge| edge.line.price.to_decimal()).collect();
        Self {
            outcome,
            ruleset,
            cites,
            flags,
            needs,
            assumed,
            new_price,
            rejected_at,
            steps,
            caveats,
            notices,
        }
    }
}
