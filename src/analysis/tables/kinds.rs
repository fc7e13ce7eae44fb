//! The kinds of order that the versions tell apart, and the rules that are left for each.

use foldhash::{HashMap, HashSet};

use super::{Entry, Kind};
use crate::analysis::solver::Space;
use crate::condition::Node;
use crate::error::{ErrorKind, Result};
use crate::evaluate::Program;
use crate::fact::{Fact, FactSet, ValueSet};
use crate::history::History;
use crate::limits;
use crate::ruleset::Outcome;

/// For each version, its entries with the strongest first.
pub type Rules<'a> = Vec<Vec<Entry<'a>>>;

/// Of two conversions, the first to name a price gives it.
pub fn entries<'a>(space: &Space<'_>, history: &'a History, program: &Program) -> Vec<Entry<'a>> {
    let (schema, nones) = (space.schema, space.domain.nones);
    let mut entries = Vec::new();
    for rule in &program.rules {
        let Some(level) = rule.level() else { continue };
        let provision = &history.versions[program.version].provisions[rule.provision];
        let node = rule.node.map_leaves(&mut |leaf| space.holding(leaf));
        let open = Node::all([node.lacking(schema, nones), node.possibly(schema, nones)]);
        let sides = [
            (level, node, provision.new_price()),
            (level.left_open(), open, None),
        ];
        for (level, node, new_price) in sides {
            let converts = level.outcome() == Outcome::Convert;
            entries.push(Entry {
                level,
                provision,
                when: unbranched(&node),
                written: None,
                new_price: new_price.filter(|_| converts).cloned(),
            });
        }
    }
    entries.retain(|entry| entry.when != Node::FALSE);
    entries.sort_by_key(|entry| (std::cmp::Reverse(entry.level), entry.new_price.is_none()));
    entries
}

fn unbranched(node: &Node) -> Node {
    match node {
        Node::All(parts) => Node::all(parts.iter().map(unbranched)),
        Node::Any(parts) => Node::any(parts.iter().map(unbranched)),
        Node::Branch(parts) => {
            let [test, then, otherwise] = parts.each_ref().map(unbranched);
            let later = Node::all([test.negated(), otherwise]);
            Node::any([Node::all([test, then]), later])
        }
        leaf => leaf.clone(),
    }
}

/// Where the node holds, among orders that have none of the `forbidden` values.
fn without(node: &Node, forbidden: ValueSet) -> Node {
    node.map_leaves(&mut |leaf| match leaf {
        Node::Choice { allowed, .. } if forbidden.includes(*allowed) => Node::FALSE,
        Node::Choice { fact, allowed } if forbidden.includes(fact.except(*allowed)) => Node::TRUE,
        Node::Inequality(own) if own.sum.number_bits().meets(forbidden) => Node::FALSE,
        _ => leaf.clone(),
    })
}

/// The same for a condition as a ruleset has it.
pub fn settled(space: &Space<'_>, node: &Node, forbidden: ValueSet) -> Node {
    let held = node.map_leaves(&mut |leaf| space.holding(leaf));
    without(&unbranched(&held), forbidden)
}

pub fn rules_without<'a>(space: &Space<'_>, rules: &Rules<'a>, forbidden: ValueSet) -> Rules<'a> {
    let left = |entry: &Entry<'a>| {
        space.budget.spend(entry.when.size())?;
        let when = without(&entry.when, forbidden);
        (when != Node::FALSE).then(|| entry.narrowed(when))
    };
    let of_version = |own: &Vec<Entry<'a>>| own.iter().filter_map(left).collect();
    rules.iter().map(of_version).collect()
}

impl Kind {
    /// Every value that such an order lacks, with the other facts at their defaults.
    pub(super) fn ruled_out(self, space: &Space<'_>) -> ValueSet {
        let schema = space.schema;
        let mut forbidden = self.forbidden | (schema.none_bits & !space.domain.nones);
        for fact in schema.within(!self.unusual) {
            let source = fact.default_from.map(|id| &schema.facts[id]);
            forbidden |= match (fact.default, source) {
                (Some(value), _) => fact.mask.except(fact.bit(value)),
                (_, Some(own)) if forbidden.meets(own.number_bit) => {
                    fact.mask.except(fact.none_bit)
                }
                (_, Some(own)) if forbidden.includes(own.none_bit) => {
                    fact.mask.except(fact.number_bit)
                }
                (_, Some(_)) => fact.mask.except(fact.unworded()),
                _ => ValueSet::EMPTY,
            };
        }
        forbidden
    }

    fn with(mut self, fact: &Fact, value: ValueSet) -> Self {
        self.forbidden |= fact.mask.except(value);
        if fact.has_default() {
            self.unusual |= fact.mask;
        }
        self
    }

    /// Whether it is `other` with further facts set.
    pub(super) fn narrows(self, other: Self) -> bool {
        self != other && self.forbidden.includes(other.forbidden)
    }
}

/// Splits all orders by the facts that have no default, as far as some rule reads them.
pub fn ordinary<'a>(space: &Space<'_>, rules: &Rules<'a>, kind: Kind) -> Vec<(Kind, Rules<'a>)> {
    let schema = space.schema;
    let never = schema.none_bits & !space.domain.nones;
    let rules = rules_without(space, rules, kind.forbidden | never);
    let read = rules.iter().flatten().map(|entry| entry.when.reads());
    let read = schema.within(read.collect::<ValueSet>());
    let read: FactSet = read.map(|fact| schema.source_of(fact).mask).collect();
    let values = |fact: &Fact| fact.mask.except(kind.forbidden | never);
    let is_open = |fact: &&Fact| !fact.has_default() && values(fact).len() > 1;
    let Some(fact) = schema.within(read).find(is_open) else {
        return vec![(kind, rules)];
    };
    let mut each = Vec::from_iter(values(fact).each());
    each.sort_by_key(|value| *value == fact.none_bit);
    let parts = |value| ordinary(space, &rules, kind.with(fact, value));
    each.into_iter().flat_map(parts).collect()
}

/// The kinds under `base` in which the versions may differ, with the fewest facts set first.
///
/// An order that they treat differently meets a rule that some version lacks. So it is enough to start from each such
/// rule, to set the facts that let it hold, and then those that bear on the rules that hold beside it.
pub fn unusual(space: &Space<'_>, rules: &Rules<'_>, base: Kind) -> Result<Vec<Kind>> {
    let is_shared = |entry: &&Entry<'_>| rules.iter().all(|own| entry.is_among(own));
    let mut beside: HashMap<Kind, Vec<Kind>> = HashMap::default();
    for seed in rules.iter().flatten().filter(|entry| !is_shared(entry)) {
        let mut seen = HashSet::default();
        let mut pending = vec![base];
        while let Some(kind) = pending.pop() {
            if !seen.insert(kind) || space.budget.spend(100 * seed.when.size()).is_none() {
                continue;
            }
            let ruled_out = kind.ruled_out(space);
            let is_live = |entry: &&Entry<'_>| without(&entry.when, ruled_out) != Node::FALSE;
            if !is_live(&seed) {
                pending.extend(steps(space, &seed.when, kind));
                continue;
            }
            let live = rules.iter().flatten().filter(is_live);
            let next = live.flat_map(|entry| steps(space, &entry.when, kind));
            pending.extend(&*beside.entry(kind).or_insert_with(|| next.collect()));
            let excess = "the exemptions and other conditions combine into more kinds of order";
            limits::check(beside.len(), limits::KINDS_OF_ORDER, excess).map_err(|error| {
                let help = "`diff` still lists the changes, and `check` decides any one order";
                error.with_help(help).of_kind(ErrorKind::TooIntricate)
            })?;
        }
    }
    let mut kinds = Vec::from_iter(beside.into_keys().filter(|kind| *kind != base));
    let facts_set = |kind: &Kind| space.schema.within(kind.unusual).count();
    kinds.sort_by_key(|kind| (facts_set(kind), kind.unusual, !kind.forbidden));
    Ok(kinds)
}

/// The kinds with one more fact set, to a value that the node tells from the default.
fn steps(space: &Space<'_>, node: &Node, kind: Kind) -> Vec<Kind> {
    let node = without(node, kind.forbidden);
    let ruled_out = kind.ruled_out(space);
    let mut found = Vec::new();
    let unset = space.schema.within(node.reads().of(!kind.unusual));
    for fact in unset.filter(|fact| fact.has_default()) {
        let at_default = without(&node, ruled_out.of(fact.mask));
        let values = ruled_out.of(fact.mask) & !(fact.none_bit & !space.domain.nones);
        let matters = |value: &ValueSet| without(&node, fact.mask.except(*value)) != at_default;
        for value in values.each().filter(matters) {
            found.push(kind.with(fact, value));
        }
    }
    found
}
