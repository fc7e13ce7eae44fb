//! Which entries share a table, and which fact its rows turn on.

use std::cmp::Reverse;

use super::Entry;
use super::kinds::Rules;
use crate::condition::Inequality;
use crate::fact::{Fact, FactId, FactSet, Schema, ValueSet};
use crate::list::distinct;
use crate::ruleset::Outcome;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Topic {
    /// The strongest of `effects`.
    pub effect: Outcome,
    /// A bit for each outcome that the table shows.
    effects: u8,
    pub subject: Option<FactId>,
    /// What the subject is measured against, other than the quote and facts with defaults: a strike, say.
    against: FactSet,
    /// Whether the subject is itself rounded, as in a rule on increments.
    is_stepped: bool,
}

fn is_quote(schema: &Schema, fact: &Fact) -> bool {
    let source = schema.source_of(fact).id;
    let market = schema.market();
    market.is_some_and(|(bid, offer)| source == bid.id || source == offer.id)
}

/// The topic of each entry of each version. Rejecting and cancelling at a line are one topic, and so are any two effects
/// where one version has one in place of the other.
pub fn topics(schema: &Schema, rules: &Rules<'_>) -> Vec<Vec<Topic>> {
    let mut clauses = Vec::new();
    for (column, entries) in rules.iter().enumerate() {
        for entry in entries {
            clauses.push((column, &entry.provision.id, Topic::of(schema, entry)));
        }
    }
    // A clause that an amendment reshapes stays in one table: that of the first version in which it draws a line.
    for index in 0..clauses.len() {
        let (_, id, own) = clauses[index];
        let first = clauses.iter().find(|(_, other_id, other)| {
            *other_id == id && other.effect == own.effect && other.subject.is_some()
        });
        clauses[index].2 = first.map_or(own, |first| first.2);
    }
    let apart = distinct(clauses.iter().map(|clause| clause.2));
    let mut topics = vec![Vec::new(); rules.len()];
    for (column, _, topic) in &clauses {
        topics[*column].push(*topic);
    }
    let unjoined = topics.clone();
    let stands_alone = |one: &Topic, other: &Topic| {
        let mut versions = unjoined.iter();
        versions.any(|own| own.contains(one) && !own.contains(other))
    };
    for weak in &apart {
        for strong in apart.iter().filter(|other| weak.is_milder_than(**other)) {
            let both_stop = weak.effect == Outcome::Cancel && weak.subject.is_some();
            let is_swapped = stands_alone(weak, strong) && stands_alone(strong, weak);
            let of = |topic: Topic| clauses.iter().filter(move |own| own.2 == topic);
            let shares_a_clause = of(*weak).any(|one| of(*strong).any(|own| own.1 == one.1));
            if both_stop || is_swapped || shares_a_clause {
                join(&mut topics, [*weak, *strong]);
            }
        }
    }
    topics
}

fn join(topics: &mut [Vec<Topic>], pair: [Topic; 2]) {
    let mut joined = pair[1];
    let is_part = |topic: &Topic| pair.iter().any(|own| own.meets(*topic));
    for topic in topics.iter().flatten().filter(|own| is_part(own)) {
        joined.effect = joined.effect.max(topic.effect);
        joined.effects |= topic.effects;
    }
    for topic in topics.iter_mut().flatten().filter(|own| is_part(own)) {
        *topic = joined;
    }
}

impl Topic {
    fn line(self) -> (Option<FactId>, FactSet, bool) {
        (self.subject, self.against, self.is_stepped)
    }

    /// Whether the two draw a line on the same thing, with an effect in common.
    pub fn meets(self, other: Self) -> bool {
        self.line() == other.line() && self.effects & other.effects != 0
    }

    fn is_milder_than(self, other: Self) -> bool {
        let acts =
            |own: Outcome| matches!(own, Outcome::Convert | Outcome::Cancel | Outcome::Reject);
        let both_act = acts(self.effect) && acts(other.effect);
        self.line() == other.line() && both_act && self.effect < other.effect
    }

    fn of(schema: &Schema, entry: &Entry<'_>) -> Self {
        let tests = entry.when.inequalities();
        let read = Vec::from_iter(schema.within(entry.when.reads()));
        let is_relation = |test: &&Inequality| test.sum.number_bits().len() > 1;
        let relates = |fact: &Fact| {
            tests
                .iter()
                .any(|test| test.reads(fact) && is_relation(test))
        };
        let is_of_order = |fact: &&Fact| !is_quote(schema, fact) && !fact.has_default();
        // Of a bid and an offer, the line is drawn on the offer.
        let quote = read
            .iter()
            .rfind(|fact| is_quote(schema, fact) && relates(fact));
        let subject = read.iter().copied().find(is_of_order).or(quote.copied());
        let reads_subject = |test: &&&Inequality| subject.is_some_and(|fact| test.reads(fact));
        let on_subject = tests.iter().filter(reads_subject);
        let beside = ValueSet::from_iter(on_subject.clone().map(|test| test.sum.number_bits()));
        let against = schema.within(beside).filter(is_of_order);
        let mut rounded = on_subject.flat_map(|test| &test.sum.rounded);
        Self {
            effect: entry.effect(),
            effects: 1 << entry.effect() as u8,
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
            let is_alone = |test: &&&Inequality| test.sum.number_bits().len() == 1;
            let alone = own.clone().filter(is_alone).count();
            let is_base =
                subject.is_some_and(|subject| own.clone().any(|test| test.reads(subject)));
            let is_base_quote = is_base && is_quote(schema, fact);
            let rank = (is_base_quote, !fact.has_default(), alone, Reverse(fact.id));
            (is_base || alone > 0).then_some(rank)
        };
        let is_candidate = |fact: &&Fact| Some(fact.id) != self.subject && rank(fact).is_some();
        schema.facts.iter().filter(is_candidate).max_by_key(rank)
    }
}
