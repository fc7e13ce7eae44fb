//! The orders of one kind, or of one row, and conditions as they read among those orders alone.

use std::sync::Arc;

use super::kinds::settled;
use super::{Entry, Kind, Span};
use crate::analysis::solver::{Cube, Space, keep_needed};
use crate::condition::{Condition, Definition, Expr, Node, Row};
use crate::fact::{Fact, ValueSet};

/// A condition with more tests than this is not searched for those that it can do without.
const MOST_TESTS: usize = 40;

#[derive(Clone)]
pub struct Scope<'s> {
    pub space: &'s Space<'s>,
    pub cube: Cube,
    /// The axis, with its least and greatest values in units.
    pub range: Option<(&'s Fact, i128, i128)>,
}

impl<'s> Scope<'s> {
    pub fn of(space: &'s Space<'s>, kind: Kind) -> Self {
        let cube = Cube::forbidding(kind.ruled_out(space));
        Self {
            space,
            cube,
            range: None,
        }
    }

    pub fn between(&self, axis: &'s Fact, least: i128, most: i128) -> Self {
        let ends = self.space.between(axis, least, most);
        Self {
            space: self.space,
            cube: Cube::forbidding(self.cube.forbidden).and(&ends),
            range: Some((axis, least, most)),
        }
    }

    pub fn span(&self) -> Span {
        self.range
            .map_or(Span::default(), |(axis, least, most)| Span {
                least: (least > axis.bounds().0).then(|| axis.amount_of(least)),
                most: (most < axis.bounds().1).then(|| axis.amount_of(most)),
            })
    }

    /// The narrowest span that has every order of the row that meets `node`. There must be one.
    pub fn span_of(&self, node: &Node) -> Span {
        let Some((axis, least, most)) = self.range else {
            return Span::default();
        };
        // Only the largest price that is compared ends such a span.
        let top = self.between(axis, least.max(most / 100), most);
        let runs_out = most == axis.bounds().1 && top.has(&[node]);
        let last = match runs_out {
            true => most,
            false => self.nearest(axis, node, most, least),
        };
        let first = self.nearest(axis, node, least, last);
        self.between(axis, first, last).span()
    }

    /// Going from `edge` to `far`, the first value at which some order meets `node`. There must be one.
    pub fn nearest(&self, axis: &'s Fact, node: &Node, edge: i128, mut far: i128) -> i128 {
        let up_to = |end: i128| self.between(axis, edge.min(end), edge.max(end));
        if up_to(edge).has(&[node]) {
            return edge;
        }
        let mut empty = edge;
        while (far - empty).abs() > 1 {
            let middle = (far + empty) / 2;
            match up_to(middle).has(&[node]) {
                true => far = middle,
                false => empty = middle,
            }
        }
        far
    }

    pub fn witness(&self, nodes: &[&Node]) -> Option<Cube> {
        self.space.witness(&self.cube, nodes)
    }

    pub fn has(&self, nodes: &[&Node]) -> bool {
        self.witness(nodes).is_some()
    }

    pub fn are_alike(&self, left: &Node, right: &Node) -> bool {
        left == right
            || !(self.has(&[left, &right.negated()]) || self.has(&[right, &left.negated()]))
    }

    /// A ruleset's condition, without the choices and the bounds on the axis that are settled here.
    pub fn settle(&self, node: &Node) -> Node {
        self.trim(&settled(self.space, node, self.cube.forbidden))
    }

    pub fn trim(&self, node: &Node) -> Node {
        let (cube, space) = (&self.cube, self.space);
        node.map_leaves(&mut |leaf| match leaf {
            Node::Inequality(test) if cube.states(space.half(test)) => Node::TRUE,
            Node::Inequality(test) if cube.states(space.half(test).negated()) => Node::FALSE,
            _ => leaf.clone(),
        })
    }

    /// Without any test that the others make needless. A node that may be unknown is only trimmed.
    pub fn simplify(&self, node: &Node) -> Node {
        let node = self.trim(node);
        let open = |fact: &Fact| fact.mask.except(self.cube.forbidden).len() > 1;
        if self.space.schema.within(node.reads()).any(open) {
            node
        } else if !self.has(&[&node]) {
            Node::FALSE
        } else if node.size() > MOST_TESTS {
            node
        } else {
            self.pruned(&node, &[])
        }
    }

    fn pruned(&self, node: &Node, context: &[&Node]) -> Node {
        let (mut parts, is_all) = match node {
            Node::All(parts) => (parts.clone(), true),
            Node::Any(parts) => (parts.clone(), false),
            leaf if !self.has(&[context, &[leaf]].concat()) => return Node::FALSE,
            leaf if !self.has(&[context, &[&leaf.negated()]].concat()) => return Node::TRUE,
            leaf => return leaf.clone(),
        };
        for index in 0..parts.len() {
            let part = parts.remove(index);
            let others = match is_all {
                true => Node::All(parts.clone()),
                false => Node::Any(parts.clone()).negated(),
            };
            parts.insert(index, self.pruned(&part, &[context, &[&others]].concat()));
        }
        let join = if is_all { Node::all } else { Node::any };
        let pruned = join(parts);
        match pruned.size() < node.size() {
            true => self.pruned(&pruned, context),
            false => pruned,
        }
    }

    /// With each table whose row is settled replaced by that row's value.
    pub fn resolve(&self, expr: &Expr) -> Expr {
        expr.inlined(&|definition| self.resolved(definition))
    }

    /// Only a kind of order takes rows out of a table, so that one printing of it serves every range of the axis.
    fn resolved(&self, definition: &Definition) -> Option<Expr> {
        let mut rows = Vec::new();
        for row in &definition.rows {
            let test = self.settle(&row.test);
            if test != Node::FALSE {
                let mut when = row.when.clone();
                when.retain(|part| self.settle(&part.node()) != Node::TRUE);
                rows.push(Row {
                    when,
                    test: row.test.clone(),
                    value: self.resolve(&row.value),
                });
            }
            if test == Node::TRUE {
                break;
            }
        }
        let rows = match (&rows[..], self.range) {
            ([only], None) if only.value.definition().is_some() => {
                only.value.definition()?.rows.clone()
            }
            ([only], _) => return Some(only.value.clone()),
            (_, None) if rows != definition.rows => rows,
            _ => return None,
        };
        Some(Expr::Defined(Arc::new(Definition {
            rows,
            ..definition.clone()
        })))
    }

    /// The conditions that are not settled, with their tables resolved.
    pub fn rewrite(&self, parts: &[Condition]) -> Option<Vec<Condition>> {
        let parts = parts.iter().flat_map(Condition::conjuncts);
        let open = parts.filter(|part| self.settle(&part.node()) != Node::TRUE);
        let inlined = |part: &Condition| part.inlined(self.space.schema, &|own| self.resolved(own));
        open.map(|part| inlined(part).ok()).collect()
    }

    /// Gives an entry its clause's own words, if those name a table that turns on more than `axis`, and say it all.
    pub fn name_tables(&self, entry: &mut Entry<'_>, axis: Option<&Fact>) {
        let parts = &entry.provision.when.parts;
        let others = axis.map_or(!ValueSet::EMPTY, |axis| !axis.mask.values());
        let names_a_table = |parts: &Vec<Condition>| {
            let expressions = parts.iter().flat_map(Condition::expressions);
            let tables = expressions.filter_map(Expr::definition);
            let mut rows = tables.flat_map(|table| &table.rows);
            rows.any(|row| self.settle(&row.test).reads().meets(others))
        };
        let says_it_all = |_: &Vec<Condition>| {
            self.are_alike(&self.settle(&entry.provision.when.node), &entry.when)
        };
        let written = self.rewrite(parts).filter(names_a_table);
        entry.written = written.filter(says_it_all);
    }

    /// Trimmed, and without those that another plainly covers. That spares the solver most of a long list of clauses.
    pub fn acting<'a>(&self, entries: &[Entry<'a>]) -> Vec<Entry<'a>> {
        let mut kept: Vec<(Entry<'a>, Option<Cube>)> = Vec::new();
        for entry in entries {
            let when = self.trim(&entry.when);
            if when == Node::FALSE {
                continue;
            }
            let half = |part: &Node| match part {
                Node::Inequality(test) => Some(Cube::of(self.space.half(test))),
                _ => None,
            };
            let halves: Option<Vec<Cube>> = when.conjuncts().iter().map(half).collect();
            let cube = halves.map(|halves| Cube::all(&halves));
            let lies_in = |inner: &Option<Cube>, outer: &Option<Cube>| {
                let mut both = inner.iter().zip(outer);
                both.any(|(inner, outer)| inner.lies_plainly_in(outer))
            };
            if !kept.iter().any(|(_, other)| lies_in(&cube, other)) {
                kept.retain(|(other, own)| {
                    other.level > entry.level || other.new_price.is_some() || !lies_in(own, &cube)
                });
                let mut trimmed = entry.clone();
                trimmed.when = when;
                kept.push((trimmed, cube));
            }
        }
        kept.into_iter().map(|(entry, _)| entry).collect()
    }

    /// The entries that act here, each as simple as it can be.
    pub fn cell<'a>(&self, entries: &[Entry<'a>]) -> Vec<Entry<'a>> {
        let mut cell = Vec::new();
        for entry in &self.acting(entries) {
            let written = entry.written.as_ref().and_then(|parts| self.rewrite(parts));
            let when = match &written {
                Some(_) if !self.has(&[&entry.when]) => Node::FALSE,
                Some(parts) => {
                    let whole = Node::all(parts.iter().map(Condition::node));
                    settled(self.space, &whole, self.cube.forbidden)
                }
                None => self.simplify(&entry.when),
            };
            if when != Node::FALSE {
                let new_price = entry.new_price.as_ref().map(|price| self.resolve(price));
                let entry = Entry {
                    when,
                    written,
                    new_price,
                    ..*entry
                };
                cell.push((cell.len(), entry));
            }
        }
        // Of two clauses with one effect, each need only add to the other.
        for index in 0..cell.len() {
            let (_, entry) = &cell[index];
            let peers = cell.iter().filter(|(place, other)| {
                *place != index && other.level == entry.level && other.new_price == entry.new_price
            });
            let others = Node::any(peers.map(|(_, other)| other.when.clone()));
            let is_plain = entry.written.is_none()
                && entry.new_price.is_none()
                && entry.when.size() + others.size() <= MOST_TESTS;
            if is_plain && others != Node::FALSE {
                cell[index].1.when = self.pruned(&entry.when, &[&others.negated()]);
            }
        }
        cell.retain(|(_, entry)| entry.when != Node::FALSE);
        keep_needed(&mut cell, |(place, entry), others| {
            let covering = others.iter().filter(|(own, other)| {
                own < place || (other.level == entry.level && entry.new_price.is_none())
            });
            let covered = Node::any(covering.map(|(_, other)| other.when.clone()));
            covered == Node::FALSE || self.has(&[&entry.when, &covered.negated()])
        });
        cell.into_iter().map(|(_, entry)| entry).collect()
    }
}
