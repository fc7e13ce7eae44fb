//! Which entries share a table, and which fact its rows turn on.

use super::Entry;
use crate::condition::Inequality;
use crate::evaluate::Level;
use crate::fact::{Fact, FactId, FactSet, Schema, ValueSet};
use crate::ruleset::Outcome;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Topic {
    pub effect: Outcome,
    pub subject: Option<FactId>,
    /// What the subject is measured against, other than the quote and facts with defaults: a strike, say.
    against: FactSet,
    /// Whether the subject is itself rounded, as in a rule on increments.
    is_stepped: bool,
}

fn is_quote(schema: &Schema, fact: &Fact) -> bool {
    let source = schema.source_of(fact).id;
    schema
        .market()
        .is_some_and(|(bid, offer)| source == bid.id || source == offer.id)
}

impl Topic {
    pub fn of(schema: &Schema, entry: &Entry<'_>) -> Self {
        let tests = entry.when.inequalities();
        let read = Vec::from_iter(schema.within(entry.when.reads()));
        let relates = |fact: &Fact| {
            tests
                .iter()
                .any(|test| test.reads(fact) && test.sum.number_bits().len() > 1)
        };
        // Of a bid and an offer, the line is drawn on the offer.
        let subject = (read
            .iter()
            .find(|fact| !is_quote(schema, fact) && !fact.has_default()))
        .or_else(|| {
            read.iter()
                .rfind(|fact| is_quote(schema, fact) && relates(fact))
        });
        let on_subject = tests
            .iter()
            .filter(|test| subject.is_some_and(|fact| test.reads(fact)));
        let beside: ValueSet = on_subject
            .clone()
            .map(|test| test.sum.number_bits())
            .collect();
        let against = schema
            .within(beside)
            .filter(|fact| !is_quote(schema, fact) && !fact.has_default());
        let mut rounded = on_subject.flat_map(|test| &test.sum.rounded);
        Self {
            effect: match entry.level.outcome() {
                Outcome::Ambiguous => entry
                    .provision
                    .effect()
                    .map_or(Outcome::Ambiguous, |own| Level::of(own).outcome()),
                other => other,
            },
            subject: subject.map(|fact| fact.id),
            against: against.map(|fact| fact.mask).collect(),
            is_stepped: rounded
                .any(|part| subject.is_some_and(|fact| part.inner.number_bits().meets(fact.mask))),
        }
    }

    /// The quote that the line is measured from, or else the fact that is most often tested alone.
    pub fn axis<'s>(self, schema: &'s Schema, tests: &[&Inequality]) -> Option<&'s Fact> {
        let subject = self.subject.map(|id| &schema.facts[id]);
        let rank = |fact: &&Fact| {
            let own = tests.iter().filter(|test| test.reads(fact));
            let alone = own
                .clone()
                .filter(|test| test.sum.number_bits().len() == 1)
                .count();
            let is_base = own
                .clone()
                .any(|test| subject.is_some_and(|subject| test.reads(subject)));
            let rank = (
                is_base && is_quote(schema, fact),
                !fact.has_default(),
                alone,
                std::cmp::Reverse(fact.id),
            );
            (is_base || alone > 0).then_some(rank)
        };
        let others = schema
            .facts
            .iter()
            .filter(|fact| Some(fact.id) != self.subject);
        others.filter(|fact| rank(fact).is_some()).max_by_key(rank)
    }
}
