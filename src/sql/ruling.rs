//! Picks each row's version, tests its clauses and ranks them, as the evaluator does.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::facts::Facts;
use super::logic::{FALSE, NO_TEXT, NULL, TRUE, all, any, case, constant, is, not};
use super::row::Row;
use super::stages::Stage;
use crate::batch::Rules;
use crate::condition::Node;
use crate::evaluate::{Engine, Level, Program, Rule};
use crate::fact::Day;
use crate::history::{Exchange, History, InForce, Provision, VersionId, cite_order};
use crate::list::distinct;
use crate::ruleset::{Basis, Outcome};

/// What `rules` can put in force, oldest first, each with its exchange and first day if those pick it.
pub fn periods<'a>(
    history: &'a History,
    rules: &'a Rules,
) -> Vec<(Option<(&'a Exchange, Day)>, &'a InForce)> {
    if let Rules::Fixed(selection) = rules {
        return vec![(None, &selection.in_force)];
    }
    let mut periods = Vec::new();
    for (id, exchange) in history.exchanges.iter_enumerated() {
        if !matches!(rules, Rules::ByDate(only, _) if *only != id) {
            for period in &exchange.periods {
                periods.push((Some((exchange, period.from)), period.on(rules.basis())));
            }
        }
    }
    periods
}

/// One version for each row, and its clauses.
pub struct Ruling<'a> {
    pub engine: &'a Engine,
    pub history: &'a History,
    pub row: &'a Row<'a>,
    pub rules: &'a Rules,
    /// The version's name, which is NULL for a row that has none.
    pub version: String,
    pub programs: Vec<&'a Program>,
    pub clauses: Vec<Clause<'a>>,
}

/// A rule that several versions may share.
pub struct Clause<'a> {
    pub rule: &'a Rule,
    pub provision: &'a Provision,
    owners: Vec<(&'a Program, &'a Rule)>,
    /// Whether it holds. It is false under any other version.
    pub truth: String,
}

impl<'a> Ruling<'a> {
    /// `choose` gives the version for each period. `lead` begins the names of the columns.
    pub fn new(
        engine: &'a Engine,
        row: &'a Row<'a>,
        rules: &'a Rules,
        lead: &str,
        basis: Basis,
        choose: impl Fn(&InForce) -> Option<VersionId>,
    ) -> Self {
        let history = &engine.history;
        let dialect = row.table.dialect;
        let stages = row.table.stages;
        let pick = |(start, in_force)| (start, choose(in_force));
        let mut picks = Vec::from_iter(periods(history, rules).into_iter().map(pick));
        picks
            .dedup_by_key(|(start, version)| (start.map(|(exchange, _)| &exchange.name), *version));
        let none = NO_TEXT.to_owned();
        let mut arms = vec![(row.error.clone(), none.clone())];
        for (start, version) in picks.iter().rev() {
            let mut tests = Vec::new();
            if let Some((exchange, from)) = start {
                let is_there = dialect.among(&row.exchange, [&exchange.name]);
                tests.extend(rules.reads_exchange().then_some(is_there));
                tests.push(format!("{} >= DATE '{from}'", row.day));
            }
            let name = version.map(|version| dialect.text(history.name_of(version)));
            arms.push((all(tests), name.unwrap_or(none.clone())));
        }
        let version = case(arms, NULL);
        let versions = distinct(picks.iter().filter_map(|(_, version)| *version));
        let program = |version| engine.program(version, basis).as_ref();
        let mut ruling = Self {
            engine,
            history,
            row,
            rules,
            version: stages.column(Stage::Version, &format!("{lead}version"), &version),
            programs: versions.into_iter().map(program).collect(),
            clauses: Vec::new(),
        };
        ruling.add_clauses(lead);
        ruling
    }

    /// The same rows under other versions.
    pub fn other(
        &self,
        lead: &str,
        basis: Basis,
        choose: impl Fn(&InForce) -> Option<VersionId>,
    ) -> Self {
        Self::new(self.engine, self.row, self.rules, lead, basis, choose)
    }

    fn add_clauses(&mut self, lead: &str) {
        let mut shared = IndexMap::<_, Vec<_>>::new();
        for &program in &self.programs {
            for rule in &program.rules {
                let Provision { id, cite, .. } = self.provision(program, rule);
                let summary = program.summary(rule.provision);
                let key = (cite.as_str(), rule.mark, id, summary, &rule.node);
                shared.entry(key).or_default().push((program, rule));
            }
        }
        shared.sort_by(|left, _, right, _| cite_order(left.0, right.0));
        for ((cite, _, id, summary, _), owners) in shared {
            let (program, rule) = owners[0];
            let mut clause = Clause {
                rule,
                provision: self.provision(program, rule),
                owners,
                truth: String::new(),
            };
            clause.truth = self.spelled_out(&clause, &self.row.facts);
            if let Some(level) = rule.level().filter(|_| clause.truth != FALSE) {
                let proviso = match level.outcome() {
                    Outcome::Ambiguous => ", where it also promises to accept",
                    _ => "",
                };
                let note = format!("{}{proviso}: {summary}", crate::words::rule(cite));
                let stages = self.row.table.stages;
                let name = format!("{lead}{id}");
                clause.truth = stages.noted(Stage::Clauses, &name, &note, &clause.truth);
            }
            self.clauses.push(clause);
        }
    }

    pub fn provision(&self, program: &Program, rule: &Rule) -> &'a Provision {
        &self.history.versions[program.version].provisions[rule.provision]
    }

    pub fn condition(&self, node: &Node, facts: &Facts) -> String {
        facts.condition(self.row.table.schema, self.row.table.dialect, node)
    }

    pub fn holds(&self, node: &Node) -> String {
        is(&self.condition(node, &self.row.facts), TRUE)
    }

    fn is_one_of(&self, programs: impl IntoIterator<Item = &'a Program>) -> String {
        let name = |program: &Program| self.history.name_of(program.version);
        let names = programs.into_iter().map(name);
        self.row.table.dialect.among(&self.version, names)
    }

    fn spelled_out(&self, clause: &Clause<'a>, facts: &Facts) -> String {
        let is_in_force = self.is_one_of(clause.owners.iter().map(|(program, _)| *program));
        all([is_in_force, self.condition(&clause.rule.node, facts)])
    }

    /// Whether the clause would hold if the row had these facts.
    pub fn truth(&self, clause: &Clause<'a>, facts: &Facts) -> String {
        match self.spelled_out(clause, facts) {
            tried if tried == self.spelled_out(clause, &self.row.facts) => clause.truth.clone(),
            tried => tried,
        }
    }

    /// Whether the test of the row's own version holds.
    fn whichever(&self, tests: impl Iterator<Item = (&'a Program, String)>) -> String {
        let mut groups = IndexMap::<String, Vec<&Program>>::new();
        tests.for_each(|(program, test)| groups.entry(test).or_default().push(program));
        let is_alike = groups.len() == 1;
        any(groups.into_iter().map(|(test, programs)| match is_alike {
            true => test,
            false => all([self.is_one_of(programs), test]),
        }))
    }

    pub fn by_version(&self, test: impl Fn(&'a Program) -> String) -> String {
        self.whichever(self.programs.iter().map(|&own| (own, test(own))))
    }

    /// Whether `test` holds for any clause that `counts`.
    pub fn any_clause(
        &self,
        counts: impl Fn(&'a Program, &'a Rule) -> String,
        test: impl Fn(&Clause<'a>) -> String,
    ) -> String {
        any(self.clauses.iter().map(|clause| {
            let owners = clause.owners.iter();
            match self.whichever(owners.map(|&(program, rule)| (program, counts(program, rule)))) {
                counted if counted == FALSE => counted,
                counted => all([counted, test(clause)]),
            }
        }))
    }

    /// Whether any clause that `counts` holds.
    pub fn any_holds(&self, counts: impl Fn(&'a Program, &'a Rule) -> String) -> String {
        self.any_clause(counts, |clause| clause.truth.clone())
    }

    /// The strongest first, each with whether a clause of that level holds.
    fn levels(&self, facts: &Facts) -> Vec<(Level, String)> {
        let levels = BTreeSet::from_iter(self.clauses.iter().filter_map(|own| own.rule.level()));
        let with_test = |level: Level| {
            let counts = |_, rule: &Rule| constant(rule.level() == Some(level));
            (level, self.any_clause(counts, |own| self.truth(own, facts)))
        };
        levels.into_iter().rev().map(with_test).collect()
    }

    /// The strongest level that is not ruled out decides.
    pub fn outcome(&self, facts: &Facts) -> String {
        let text = |outcome: Outcome| self.row.table.dialect.text(outcome.name());
        let mut arms = vec![(is(&self.version, NULL), "'error'".to_owned())];
        for (level, holds) in self.levels(facts) {
            arms.push((holds.clone(), text(level.outcome())));
            arms.push((is(&holds, NULL), text(Outcome::Undetermined)));
        }
        case(arms, &text(Outcome::Accept))
    }

    /// What `value` gives for the level that decides.
    fn at_deciding_level(&self, value: impl Fn(Level) -> String, otherwise: &str) -> String {
        let levels = self.levels(&self.row.facts).into_iter();
        let arms = levels.map(|(level, holds)| (not(&is(&holds, FALSE)), value(level)));
        case(arms, otherwise)
    }

    /// Whether a clause that `counts` gives the outcome.
    pub fn is_decided_by(&self, counts: impl Fn(&'a Program, &'a Rule) -> String) -> String {
        let among = |level: Option<Level>| {
            let counts = |program, rule: &'a Rule| {
                let is_at_level = level.is_none() || rule.level() == level;
                all([constant(is_at_level), counts(program, rule)])
            };
            is(&self.any_holds(counts), TRUE)
        };
        match among(None) {
            never if never == FALSE => never,
            _ => self.at_deciding_level(|level| among(Some(level)), FALSE),
        }
    }

    pub fn cites(&self) -> String {
        let dialect = self.row.table.dialect;
        let listed = |level: Level| {
            let mut by_cite = IndexMap::<&str, Vec<String>>::new();
            for clause in &self.clauses {
                if clause.rule.level() == Some(level) {
                    let truths = by_cite.entry(&clause.provision.cite).or_default();
                    truths.push(clause.truth.clone());
                }
            }
            dialect.listed(by_cite.into_iter().map(|(cite, all)| (cite, any(all))))
        };
        self.at_deciding_level(listed, &dialect.text(""))
    }
}
