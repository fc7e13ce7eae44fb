//! Where each of several versions draws its line, as values.

use crate::analysis::{Direction, Pair};
use crate::condition::{Condition, Expr, Linear, Node};
use crate::evaluate::Level;
use crate::fact::{Amount, Fact, FactId, FactSet, Order, ValueSet};
use crate::history::{History, Provision, VersionId};
use crate::list::distinct;
use crate::ruleset::Outcome;

#[derive(Debug)]
pub struct Tables<'a> {
    pub history: &'a History,
    /// The columns.
    pub versions: Vec<VersionId>,
    /// The facts that are held at their defaults, since only one exchange reads them.
    pub held: FactSet,
    /// Those of ordinary orders come first.
    pub tables: Vec<Table<'a>>,
}

/// One line that the rules draw for one kind of order.
#[derive(Debug, Clone)]
pub struct Table<'a> {
    pub kind: Kind,
    /// The kind in the ruleset language, with what is assumed of its orders.
    pub when: Vec<Condition>,
    /// The strongest in its cells: reject, cancel or convert; or undetermined, for an order with a fact that is none.
    pub effect: Outcome,
    /// The fact on which the line is drawn, such as the limit price.
    pub subject: Option<FactId>,
    /// The fact whose ranges are the rows. Without one there is a single row.
    pub axis: Option<FactId>,
    pub rows: Vec<Row<'a>>,
    /// One for each version.
    pub columns: Vec<Column<'a>>,
}

/// A kind of order. A fact with a default is at that default unless it is `unusual`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Kind {
    /// The values that such an order does not have, of `unusual` facts and of those without a default.
    pub forbidden: ValueSet,
    pub unusual: FactSet,
}

#[derive(Debug, Clone)]
pub struct Column<'a> {
    /// The clauses that draw the line, and the exemptions that shape it.
    pub provisions: Vec<&'a Provision>,
    pub coverage: Coverage,
    /// Stronger clauses, of other tables, that take some of the same orders first.
    pub overriding: Vec<Entry<'a>>,
}

/// Whether a version has a rule for a table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Coverage {
    Within,
    /// Its rule is for ordinary orders, and does not reach this kind.
    Outside,
    NoRule,
    /// Its exchange's rulesets never read a fact that sets the kind apart, so it is not compared.
    Unread,
}

#[derive(Debug, Clone)]
pub struct Row<'a> {
    pub span: Span,
    /// For each version, its entries of the table, the strongest first.
    pub cells: Vec<Vec<Entry<'a>>>,
    /// For each version, every entry that can act in the row, whichever table shows it.
    pub entries: Vec<Vec<Entry<'a>>>,
    pub differs: bool,
    /// With two versions, each way in which the row's orders change.
    pub shifts: Vec<Shift>,
}

/// Values of the axis, with both ends included. `None` is as far as the fact goes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Span {
    pub least: Option<Amount>,
    pub most: Option<Amount>,
}

/// Some orders, and what one clause does to them.
#[derive(Debug, Clone)]
pub struct Entry<'a> {
    pub level: Level,
    pub provision: &'a Provision,
    /// Only `all`, `any` and leaves.
    pub when: Node,
    /// The same as the ruleset writes it, where that names a table of its own.
    pub written: Option<Vec<Condition>>,
    pub new_price: Option<Expr>,
}

#[derive(Debug, Clone)]
pub struct Shift {
    pub outcomes: Pair<Outcome>,
    /// The part of its row from the first value at which some order changes so, to the last.
    pub span: Span,
    /// The evaluator has confirmed it.
    pub example: Order,
}

impl Tables<'_> {
    pub fn is_across_exchanges(&self) -> bool {
        let exchange = |id: &VersionId| self.history.ruleset_of(*id).exchange;
        let mut pairs = self.versions.windows(2);
        pairs.any(|pair| exchange(&pair[0]) != exchange(&pair[1]))
    }
}

impl Table<'_> {
    pub fn differs(&self) -> bool {
        self.rows.iter().any(|row| row.differs)
    }

    /// Whether it shows only that an unusual order without a quote meets a difference that `other` has shown.
    pub(super) fn echoes(&self, other: &Self) -> bool {
        let has_its_clause = |(own, theirs): (&Column<'_>, &Column<'_>)| {
            let is_own = |one: &&Provision| own.provisions.iter().any(|own| own.id == one.id);
            own.coverage != Coverage::Within || theirs.provisions.iter().any(is_own)
        };
        self.effect == Outcome::Undetermined
            && other.effect != Outcome::Undetermined
            && other.differs()
            && !self.kind.unusual.is_empty()
            && !other.kind.unusual.is_empty()
            && self.kind.unusual.includes(other.kind.unusual)
            && self.columns.iter().zip(&other.columns).all(has_its_clause)
    }

    /// Whether it says of an unusual order only what `other` says of a plainer one.
    pub(super) fn repeats(&self, other: &Self) -> bool {
        let mut rows = self.rows.iter().zip(&other.rows);
        self.kind.narrows(other.kind)
            && self.is_like(other)
            && rows.all(|(own, theirs)| theirs.differs || !own.differs)
    }

    /// What its cells do to an order, the strongest first.
    pub fn effects(&self) -> Vec<Outcome> {
        let entries = self.rows.iter().flat_map(|row| row.cells.iter().flatten());
        let mut effects = distinct(entries.map(Entry::effect));
        effects.sort_by_key(|effect| std::cmp::Reverse(*effect));
        effects
    }

    pub(super) fn is_like(&self, other: &Self) -> bool {
        let frame = |own: &Self| {
            let spans = Vec::from_iter(own.rows.iter().map(|row| row.span));
            let coverage = Vec::from_iter(own.columns.iter().map(|column| column.coverage));
            (own.effect, own.subject, own.axis, spans, coverage)
        };
        let cells = self.rows.iter().zip(&other.rows);
        let mut cells = cells.flat_map(|(own, theirs)| own.cells.iter().zip(&theirs.cells));
        frame(self) == frame(other) && cells.all(|(own, theirs)| Entry::are_alike(own, theirs))
    }

    /// Widens the kind to that of a table that is like this one.
    pub(super) fn take_in(&mut self, other: Self) {
        self.kind.forbidden &= other.kind.forbidden;
        for (own, theirs) in self.rows.iter_mut().zip(other.rows) {
            own.differs |= theirs.differs;
            for shift in theirs.shifts {
                let mut known = own.shifts.iter_mut();
                match known.find(|known| known.outcomes == shift.outcomes) {
                    Some(known) => known.span = known.span.joined(shift.span),
                    None => own.shifts.push(shift),
                }
            }
        }
        for (own, theirs) in self.columns.iter_mut().zip(other.columns) {
            own.provisions.extend(theirs.provisions);
            own.overriding.extend(theirs.overriding);
        }
    }
}

impl Entry<'_> {
    /// What its clause does, though another may contradict it.
    pub fn effect(&self) -> Outcome {
        match (self.level.outcome(), self.provision.effect()) {
            (Outcome::Ambiguous, Some(effect)) => Level::of(effect).outcome(),
            (outcome, _) => outcome,
        }
    }

    pub(super) fn narrowed(&self, when: Node) -> Self {
        Self {
            when,
            written: None,
            new_price: self.new_price.clone(),
            ..*self
        }
    }

    /// Whether the two do the same to the same orders, whatever clauses they come from.
    pub fn is_like(&self, other: &Self) -> bool {
        (self.level, &self.when, &self.new_price) == (other.level, &other.when, &other.new_price)
    }

    pub(super) fn is_among(&self, others: &[Self]) -> bool {
        others.iter().any(|other| self.is_like(other))
    }

    pub fn are_alike(left: &[Self], right: &[Self]) -> bool {
        let mut pairs = left.iter().zip(right);
        left.len() == right.len() && pairs.all(|(own, other)| own.is_like(other))
    }
}

impl Span {
    /// Both, and all that lies between them.
    pub fn joined(self, other: Self) -> Self {
        Self {
            least: self.least.min(other.least),
            most: self.most.zip(other.most).map(|(one, other)| one.max(other)),
        }
    }

    /// The ends as a condition on the axis.
    pub fn node(self, axis: &Fact) -> Node {
        let above = |end: Amount| Linear::new([(axis, Amount::ONE)], Amount(-end.0));
        let below = self.most.map(|end| above(end).negated());
        let ends = self.least.map(above).into_iter().chain(below);
        Node::all(ends.map(|sum| Node::inequality(sum, false)))
    }
}

impl Shift {
    pub fn direction(&self) -> Direction {
        Direction::of(self.outcomes)
    }
}
