//! One difference between two versions, as a person would count them.

use super::{Contradiction, Pair, Which};
use crate::analysis::solver::Range;
use crate::condition::{Condition, Expr};
use crate::fact::{FactSet, Order, Schema};
use crate::history::{Note, Provision, Version};
use crate::ruleset::Outcome;

#[derive(Debug)]
pub struct Change<'a> {
    /// The orders that its sentence is about. With `defaults`, every one of them changes as it says.
    pub stated: Transition,
    /// Whether `stated` has only one row's share of a change that runs through the rows of a ruleset's tables.
    pub is_fragment: bool,
    /// The other facts that must be at their defaults, besides any that are not compared.
    pub defaults: FactSet,

    /// The clauses and exemptions of each version that it comes from.
    pub clauses: Pair<Vec<&'a Provision>>,
    /// The exact regions: the most ordinary first, then those where another clause acts.
    pub transitions: Vec<Transition>,
    /// Bounds on the sentence's orders. Where it has exceptions, none of them need be at a bound.
    pub ranges: Vec<Range>,
    pub reaches_its_ranges: bool,
    pub pairs: Option<u64>,
    /// The substitutions under which the same change recurs, and the regions in which it does.
    pub recurs_under: Vec<&'a Provision>,
    pub recurrences: Vec<Transition>,
    /// Where only a converted order's price differs: the prices, if the clauses state them.
    pub prices: Pair<Option<&'a Expr>>,
    /// The readings of unclear text that it rests on, each with the version whose thresholds it quotes.
    pub readings: Vec<(&'a Version, &'a Note)>,
    pub contradiction: Option<Contradiction>,
    /// Between exchanges: the condition by which the milder one's clause does not reach these orders at all.
    pub unmet: Option<&'a Condition>,
    /// The version that acts more strongly. `None` where only a converted order's price differs.
    pub stricter: Option<Which>,
}

/// A region in which every order has one outcome under one version, and another under the other.
#[derive(Debug, Clone)]
pub struct Transition {
    pub outcomes: Pair<Outcome>,
    pub when: Vec<Condition>,
    pub example: Order,
    /// What the evaluator cites for the example.
    pub cites: Pair<Vec<String>>,
}

/// How a transition would be called in prose.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Direction {
    Stricter,
    Looser,
    Obscures,
    Settles,
    /// For an order with a fact that is none.
    LeavesOpen,
    Decides,
    Reprices,
}

impl Direction {
    /// Whether it is only about orders with a fact that is none.
    pub fn is_about_gaps(self) -> bool {
        matches!(self, Self::LeavesOpen | Self::Decides)
    }

    pub fn of(outcomes: Pair<Outcome>) -> Self {
        match outcomes.both() {
            [_, Outcome::Undetermined] => Direction::LeavesOpen,
            [Outcome::Undetermined, _] => Direction::Decides,
            [_, Outcome::Ambiguous] => Direction::Obscures,
            [Outcome::Ambiguous, _] => Direction::Settles,
            [from, to] if from < to => Direction::Stricter,
            [from, to] if from > to => Direction::Looser,
            _ => Direction::Reprices,
        }
    }
}

impl Transition {
    pub fn direction(&self) -> Direction {
        Direction::of(self.outcomes)
    }

    /// The facts that its example sets away from their defaults. What ordinary orders meet is told first.
    pub(super) fn unusual(&self, schema: &Schema) -> FactSet {
        schema.having_defaults(self.example.given)
    }

    pub(super) fn unusual_facts(&self, schema: &Schema) -> usize {
        schema.within(self.unusual(schema)).count()
    }
}

impl<'a> Change<'a> {
    /// The clauses of the version that acts more strongly, or else of the second.
    pub fn acting(&self) -> &[&'a Provision] {
        &self.clauses[self.stricter.unwrap_or(Which::After)]
    }

    pub fn regions(&self) -> impl Iterator<Item = &Transition> {
        self.transitions.iter().chain(&self.recurrences)
    }

    pub(super) fn first_cite(&self) -> &str {
        self.acting().first().map_or("", |clause| &clause.cite)
    }
}
