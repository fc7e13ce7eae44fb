//! The tables of one kind of order.

use super::contrast::{Side, contrasts, repriced, shift, stronger};
use super::kinds::{Rules, rules_without};
use super::rows::rows;
use super::scope::Scope;
use super::topic::{Topic, topics};
use super::{Column, Coverage, Entry, Kind, Row, Table};
use crate::analysis::Pair;
use crate::analysis::solver::Space;
use crate::condition::Node;
use crate::error::Result;
use crate::evaluate::Program;
use crate::fact::{FactId, FactSet};
use crate::history::History;
use crate::list::distinct;
use crate::ruleset::Outcome;

/// One kind of order, with the rules that can act on it.
pub struct Sheet<'s, 'a> {
    pub history: &'a History,
    pub programs: &'s [&'a Program],
    pub kind: Kind,
    pub scope: Scope<'s>,
    pub rules: Rules<'a>,
    /// One for each of `rules`.
    topics: Vec<Vec<Topic>>,
    pub tables: Vec<Table<'a>>,
}

impl<'s, 'a> Sheet<'s, 'a> {
    pub fn new(
        space: &'s Space<'s>,
        history: &'a History,
        programs: &'s [&'a Program],
        kind: Kind,
        rules: &Rules<'a>,
    ) -> Self {
        let scope = Scope::of(space, kind);
        let mut rules = rules_without(space, rules, scope.cube.forbidden);
        for entries in &mut rules {
            entries.retain(|entry| scope.has(&[&entry.when]));
        }
        for entry in rules.iter_mut().flatten() {
            entry.new_price = entry.new_price.as_ref().map(|price| scope.resolve(price));
        }
        Self {
            history,
            programs,
            kind,
            scope,
            topics: topics(&history.schema, &rules),
            rules,
            tables: Vec::new(),
        }
    }

    /// `plainer` are the kinds that this one narrows, the ordinary one first. An unusual kind has a table only for a
    /// difference that they lack.
    pub fn draw(&mut self, plainer: &[&Self]) -> Result<()> {
        let mut tables = Vec::new();
        for topic in distinct(self.topics.iter().flatten().copied()) {
            let own = self.about(topic);
            if plainer.is_empty() || self.has_news(&own, plainer) {
                let table = self.table(topic, own, plainer.first().copied())?;
                let has_lines = !table.effects().is_empty();
                if table.differs() || (plainer.is_empty() && has_lines) {
                    tables.push(table);
                }
            }
        }
        self.tables = tables;
        Ok(())
    }

    fn about(&self, topic: Topic) -> Rules<'a> {
        let mut own = self.rules.clone();
        for (column, entries) in own.iter_mut().enumerate() {
            let is_read = self.is_read_by(column);
            let mut topics = self.topics[column].iter();
            entries.retain(|_| is_read && topics.next().is_some_and(|own| own.meets(topic)));
        }
        own
    }

    fn is_read_by(&self, column: usize) -> bool {
        let exchange = |program: &Program| self.history.ruleset_of(program.version).exchange;
        let programs = self.programs.iter();
        let own = programs.filter(|other| exchange(other) == exchange(self.programs[column]));
        let reads = own.map(|program| self.history.reads_of_exchange(program.version));
        self.kind.unusual.is_empty() || reads.collect::<FactSet>().includes(self.kind.unusual)
    }

    /// If each version is like the next, all are alike.
    fn neighbours(&self, cells: &Rules<'_>) -> Vec<Pair<usize>> {
        let compared = Vec::from_iter((0..cells.len()).filter(|column| self.is_read_by(*column)));
        let pairs = compared.windows(2).map(|pair| Pair::new(pair[0], pair[1]));
        pairs
            .filter(|pair| !Entry::are_alike(&cells[pair.before], &cells[pair.after]))
            .collect()
    }

    /// A node, and the same under each substitution that both versions make for this kind.
    fn recurrences(&self, node: &Node, columns: Pair<usize>) -> Vec<Node> {
        let in_force = columns.map(|column| {
            let cases = self.programs[column].cases.iter();
            let cases = cases.filter(|case| self.scope.settle(&case.guard) != Node::FALSE);
            Vec::<&[(FactId, FactId)]>::from_iter(cases.map(|case| &case.pairs[..]))
        });
        let Pair { before, after } = in_force;
        let shared = before.iter().filter(|pairs| after.contains(pairs));
        let substituted = shared.map(|pairs| node.substituted(&self.history.schema, pairs));
        let all = substituted.chain([node.clone()]);
        distinct(all.map(|own| self.scope.settle(&own)))
    }

    /// Where the first version is the stronger, or a differing row shows it so but for a clause of another table.
    fn told(&self, [first, second]: [usize; 2]) -> Vec<Node> {
        let mut nodes = vec![stronger(&self.rules[first], &self.rules[second])];
        for table in &self.tables {
            for row in table.rows.iter().filter(|row| row.differs) {
                let axis = table.axis.map(|id| &self.history.schema.facts[id]);
                let span = axis.map_or(Node::TRUE, |axis| row.span.node(axis));
                let shown = stronger(&row.cells[first], &row.cells[second]);
                nodes.push(Node::all([span, shown]));
            }
        }
        nodes
    }

    /// Whether a changed clause has other figures here than for plainer orders, or some order differs in a way that it
    /// would not with fewer facts set.
    fn has_news(&self, own: &Rules<'a>, plainer: &[&Self]) -> bool {
        let are_among = |some: &Rules<'_>, all: &Rules<'_>| {
            let mut columns = some.iter().zip(all);
            columns.all(|(some, all)| some.iter().all(|entry| entry.is_among(all)))
        };
        // The further facts only bring in clauses of other tables.
        let is_repeat =
            |sheet: &&Self| are_among(own, &sheet.rules) && are_among(&sheet.rules, &self.rules);
        if plainer.iter().any(is_repeat) {
            return false;
        }
        let has_news =
            |pair| self.is_redrawn(own, plainer, pair) || self.is_untold(own, plainer, pair);
        self.neighbours(own).into_iter().any(has_news)
    }

    fn is_redrawn(&self, own: &Rules<'a>, plainer: &[&Self], columns: Pair<usize>) -> bool {
        for column in columns.both() {
            for entry in &own[column] {
                if columns.iter().all(|side| entry.is_among(&own[*side])) {
                    continue;
                }
                let mut earlier =
                    Vec::from_iter(plainer.iter().flat_map(|sheet| &sheet.rules[column]));
                earlier.retain(|other| {
                    other.provision.id == entry.provision.id && other.level == entry.level
                });
                let is_repeated = |other: &&Entry<'_>| {
                    other.new_price == entry.new_price
                        && self.recurrences(&other.when, columns).contains(&entry.when)
                };
                let converts = entry.level.outcome() == Outcome::Convert;
                if (converts || !earlier.is_empty()) && !earlier.iter().any(is_repeated) {
                    return true;
                }
            }
        }
        false
    }

    fn is_untold(&self, own: &Rules<'a>, plainer: &[&Self], columns: Pair<usize>) -> bool {
        let [before, after] = columns.both();
        let untold = [[before, after], [after, before]].map(|pair| {
            let told = plainer.iter().flat_map(|sheet| sheet.told(pair));
            Node::any(told.flat_map(|node| self.recurrences(&node, columns))).negated()
        });
        let sides = columns.map(|column| Side {
            all: &self.rules[column],
            own: &own[column],
        });
        contrasts(sides).iter().any(|(levels, node)| {
            let untold = &untold[usize::from(levels.before < levels.after)];
            self.scope.has(&[node, untold])
        })
    }

    fn table(&self, topic: Topic, own: Rules<'a>, ordinary: Option<&Self>) -> Result<Table<'a>> {
        let entries = own.iter().flatten();
        let tests = Vec::from_iter(entries.flat_map(|entry| entry.when.inequalities()));
        let axis = topic.axis(&self.history.schema, &tests);
        let mut named = own.clone();
        for entry in named.iter_mut().flatten() {
            self.scope.name_tables(entry, axis);
        }
        let ranges = rows(&self.scope, &named, topic.subject, axis).into_iter();
        let usual = ordinary.map(|sheet| sheet.about(topic));
        let column = |index: usize| {
            let usual = usual.as_ref().map_or(&[][..], |rules| &rules[index]);
            self.column(index, &own[index], usual)
        };
        Ok(Table {
            kind: self.kind,
            when: Vec::new(),
            effect: topic.effect,
            subject: topic.subject,
            axis: axis.map(|fact| fact.id),
            rows: ranges
                .map(|(scope, cells)| self.row(&scope, cells, &own))
                .collect::<Result<_>>()?,
            columns: (0..own.len()).map(column).collect(),
        })
    }

    fn row(&self, scope: &Scope<'_>, cells: Rules<'a>, own: &Rules<'a>) -> Result<Row<'a>> {
        let mut found = Vec::new();
        let mut regions = Vec::new();
        for columns in self.neighbours(&cells) {
            let acting =
                columns.map(|column| [&self.rules, own].map(|rules| scope.acting(&rules[column])));
            let sides = acting.as_ref().map(|[all, own]| Side { all, own });
            for (levels, node) in contrasts(sides) {
                let outcomes = levels.map(|level| level.outcome());
                if found.iter().all(|(known, _)| *known != outcomes) {
                    found.extend(scope.witness(&[&node]).map(|cube| (outcomes, cube)));
                }
                regions.push((outcomes, node));
            }
            if let Some(cube) = repriced(scope, sides)? {
                found.push((Pair::from_fn(|_| Outcome::Convert), cube));
            }
        }
        let differs = !found.is_empty();
        let mut shifts = Vec::new();
        if let [before, after] = *self.programs {
            let programs = Pair::new(before, after);
            for (outcomes, cube) in found {
                shifts.push(shift(scope, programs, outcomes, cube, &regions)?);
            }
        }
        Ok(Row {
            span: scope.span(),
            cells,
            entries: Vec::new(),
            differs,
            shifts,
        })
    }

    fn column(&self, index: usize, own: &[Entry<'a>], usual: &[Entry<'a>]) -> Column<'a> {
        let (coverage, drawing) = match (own, usual) {
            _ if !self.is_read_by(index) => (Coverage::Unread, &[][..]),
            ([], []) => (Coverage::NoRule, own),
            ([], _) => (Coverage::Outside, usual),
            _ => (Coverage::Within, own),
        };
        let version = &self.history.versions[self.programs[index].version];
        let exemptions = version.provisions.iter().filter(|provision| {
            drawing.iter().any(|own| provision.exempts(own.provision))
                && self.scope.settle(&provision.when.node) != Node::FALSE
        });
        let overriding = self.rules[index].iter().filter(|other| {
            let mut weaker = own.iter().filter(|entry| entry.level < other.level);
            !other.is_among(own) && weaker.any(|entry| self.scope.has(&[&entry.when, &other.when]))
        });
        let clauses = drawing.iter().map(|entry| entry.provision);
        Column {
            provisions: clauses.chain(exemptions).collect(),
            coverage,
            overriding: overriding.cloned().collect(),
        }
    }
}
