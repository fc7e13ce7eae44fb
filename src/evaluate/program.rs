//! A version as a flat list of rules. Decisions, explanations, the analysis and SQL all read this list.

use crate::condition::{Node, Truth};
use crate::fact::{FactId, FactSet, Order, Schema, Value, ValueSet};
use crate::history::{History, VersionId};
use crate::limits::FACT_VALUES;
use crate::ruleset::{Effect, Outcome};

/// How strongly a rule acts. A contradicted clause ranks just below an uncontradicted one of the same effect.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(u8);

impl Level {
    pub const ACCEPT: Self = Self(0);

    pub fn of(effect: Effect) -> Self {
        Self(effect as u8 * 4)
    }

    pub fn contradicted(effect: Effect) -> Self {
        Self(Self::of(effect).0.saturating_sub(2))
    }

    /// For the analysis: a rule that is left open outranks only the weaker ones.
    pub fn left_open(self) -> Self {
        Self(self.0.saturating_sub(1))
    }

    #[inline]
    pub fn outcome(self) -> Outcome {
        match self.0 {
            0 => Outcome::Accept,
            4 => Outcome::Convert,
            8 => Outcome::Cancel,
            12 => Outcome::Reject,
            2 | 6 | 10 => Outcome::Ambiguous,
            _ => Outcome::Undetermined,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mark {
    Acts(Level),
    Conflict,
    Gap,
}

/// A clause with its exemptions, promises and substitutions folded in.
#[derive(Debug, Clone)]
pub struct Rule {
    pub node: Node,
    pub mark: Mark,
    /// The index of the clause or situation in its version.
    pub provision: usize,
    /// The index of the case that it was compiled for; `None` if no substitution touches it.
    pub case: Option<usize>,
    pub reconstructed: bool,
    /// What `node` reads.
    pub reads: ValueSet,
    /// `node`, split into the choices that the index tests and the rest.
    chosen_facts: FactSet,
    forbidden: ValueSet,
    rest: Node,
}

/// One combination of a version's substitutions. The first case has none in force.
#[derive(Debug, Clone)]
pub struct Case {
    pub guard: Node,
    pub pairs: Vec<(FactId, FactId)>,
}

impl Case {
    /// Where this case is in force, and `node` holds with its substitutions made.
    pub fn applied_to(&self, schema: &Schema, node: &Node) -> Node {
        Node::all([node.substituted(schema, &self.pairs), self.guard.clone()])
    }
}

#[derive(Debug)]
pub struct Program {
    pub version: VersionId,
    pub rules: Vec<Rule>,
    pub cases: Vec<Case>,
    /// By provision, made once since batches print them often.
    summaries: Vec<String>,
    index: Vec<Block>,
    default_words: ValueSet,
}

/// Finds, among 64 rules, those that an order's choices leave possible.
#[derive(Debug)]
struct Block {
    /// For each value's bit, the rules that it excludes.
    excludes: [u64; FACT_VALUES],
    excluding: ValueSet,
    all: u64,
    left_by_defaults: u64,
}

/// What the rules come to for one order.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Verdict {
    pub level: Level,
    /// The highest level of a rule that a missing fact leaves open.
    pub unsettled: Level,
    /// The highest level of a reconstructed rule that holds.
    pub reconstructed: Level,
    pub conflict: bool,
    pub gap: bool,
}

impl Verdict {
    #[inline]
    pub fn outcome(self) -> Outcome {
        if self.unsettled > self.level {
            Outcome::Undetermined
        } else {
            self.level.outcome()
        }
    }
}

impl Rule {
    pub fn new(
        node: Node,
        mark: Mark,
        provision: usize,
        case: Option<usize>,
        reconstructed: bool,
    ) -> Self {
        let mut chosen_facts = FactSet::EMPTY;
        let mut forbidden = ValueSet::EMPTY;
        let mut rest = Vec::new();
        for part in node.conjuncts() {
            match part {
                Node::Choice { fact, allowed } => {
                    chosen_facts |= *fact;
                    forbidden |= fact.except(*allowed);
                }
                other => rest.push(other.clone()),
            }
        }
        Self {
            reads: node.reads(),
            node,
            mark,
            provision,
            case,
            reconstructed,
            chosen_facts,
            forbidden,
            rest: Node::all(rest),
        }
    }

    pub fn level(&self) -> Option<Level> {
        match self.mark {
            Mark::Acts(level) => Some(level),
            Mark::Conflict | Mark::Gap => None,
        }
    }
}

impl Block {
    fn new(rules: &[Rule], default_words: ValueSet) -> Self {
        let mut block = Self {
            excludes: [0; FACT_VALUES],
            excluding: ValueSet::EMPTY,
            all: u64::MAX >> (64 - rules.len()),
            left_by_defaults: 0,
        };
        for (position, rule) in rules.iter().enumerate() {
            block.excluding |= rule.forbidden;
            for bit in rule.forbidden.positions() {
                block.excludes[bit] |= 1 << position;
            }
        }
        block.left_by_defaults = block.without(block.all, default_words);
        block
    }

    #[inline]
    fn without(&self, rules: u64, values: ValueSet) -> u64 {
        (values & self.excluding)
            .positions()
            .fold(rules, |rules, value| rules & !self.excludes[value])
    }
}

impl Program {
    pub fn new(history: &History, version: VersionId, rules: Vec<Rule>, cases: Vec<Case>) -> Self {
        let schema = &history.schema;
        let text = &history.versions[version];
        let summary = |provision| text.summary(schema, provision);
        let block = |rules| Block::new(rules, schema.default_words);
        Self {
            version,
            index: rules.chunks(64).map(block).collect(),
            rules,
            cases,
            summaries: text.provisions.iter().map(summary).collect(),
            default_words: schema.default_words,
        }
    }

    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.rules.iter().map(|rule| &rule.node)
    }

    pub fn summary(&self, provision: usize) -> &str {
        &self.summaries[provision]
    }

    /// Calls `visit` with each rule that holds or is unknown.
    #[inline]
    fn scan<'a>(&'a self, order: &Order, mut visit: impl FnMut(&'a Rule, Truth)) {
        let has_all_defaults = order.bits.includes(self.default_words);
        for (block, rules) in self.index.iter().zip(self.rules.chunks(64)) {
            let mut left = if has_all_defaults {
                block.without(block.left_by_defaults, order.bits & !self.default_words)
            } else {
                block.without(block.all, order.bits)
            };
            while let Some(rule) = rules.get(left.trailing_zeros() as usize) {
                left &= left.wrapping_sub(1);
                match rule.rest.truth(order) {
                    Truth::False => {}
                    Truth::True if order.known.includes(rule.chosen_facts) => {
                        visit(rule, Truth::True)
                    }
                    // A fact that is none is not among the known ones, though a choice on it is settled.
                    Truth::True => visit(rule, rule.node.truth(order)),
                    Truth::Unknown => visit(rule, Truth::Unknown),
                }
            }
        }
    }

    #[inline]
    pub fn verdict(&self, order: &Order) -> Verdict {
        let mut verdict = Verdict::default();
        self.scan(order, |rule, truth| match (rule.mark, truth) {
            (Mark::Acts(level), Truth::True) => {
                verdict.level = verdict.level.max(level);
                if rule.reconstructed {
                    verdict.reconstructed = verdict.reconstructed.max(level);
                }
            }
            (Mark::Acts(level), _) => verdict.unsettled = verdict.unsettled.max(level),
            (Mark::Conflict, Truth::True) => verdict.conflict = true,
            (Mark::Gap, Truth::True) => verdict.gap = true,
            _ => {}
        });
        verdict
    }

    pub fn outcome(&self, order: &Order) -> Outcome {
        self.verdict(order).outcome()
    }

    /// Calls `visit` with each rule that gives the outcome, in the order of their citations. For an undetermined
    /// order these are the rules that are left open.
    pub fn deciding<'a>(
        &'a self,
        order: &Order,
        verdict: Verdict,
        mut visit: impl FnMut(&'a Rule),
    ) {
        let is_open = verdict.outcome() == Outcome::Undetermined;
        if is_open || verdict.level > Level::ACCEPT {
            self.scan(order, |rule, truth| {
                let decides = match truth {
                    Truth::True => !is_open && rule.level() == Some(verdict.level),
                    _ => is_open && rule.level() > Some(verdict.level),
                };
                if decides {
                    visit(rule);
                }
            });
        }
    }

    /// The missing facts that leave the order undetermined.
    pub fn needs(&self, schema: &Schema, order: &Order, verdict: Verdict) -> FactSet {
        let mut bits = ValueSet::EMPTY;
        self.deciding(order, verdict, |rule| bits |= rule.node.needs(order));
        order.to_ask_for(schema, bits)
    }

    /// The order as the clauses see it, with the substitutions in force applied.
    pub fn as_seen(&self, schema: &Schema, order: &Order) -> Order {
        let mut seen = order.clone();
        let cases = self.cases.iter().filter(|case| case.guard.holds(order));
        let pairs = cases.flat_map(|case| &case.pairs);
        // Of two substitutions for one fact the first counts, as it does in the compiled rules.
        for &(replaced, stand_in) in pairs.rev() {
            match order.number(&schema.facts[stand_in]) {
                Some(amount) => seen.assume(&schema.facts[replaced], Value::Number(amount)),
                None if order.lacks(&schema.facts[stand_in]) => seen.lack(&schema.facts[replaced]),
                None => seen.forget(&schema.facts[replaced]),
            }
        }
        seen
    }
}
