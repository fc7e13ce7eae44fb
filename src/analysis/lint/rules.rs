//! Faults in a version's text: contradictions, gaps, dead clauses, and examples that fail or are lacking.

use super::{Finding, against_filing, examples, figures};
use crate::analysis::solver::{Cube, Domain, Region, Space};
use crate::condition::{Definition, Node};
use crate::error::{Result, nearest};
use crate::evaluate::{Engine, Mark, Program};
use crate::fact::Order;
use crate::history::{
    Acknowledgement, History, LoadedRuleset, Provision, RulesetId, Version, VersionId,
};
use crate::notice::{Worded, texts};
use crate::ruleset::{Basis, Fault};
use crate::words::listed;

/// The text is judged, whatever a source says that the system did.
pub fn lint<'a>(engine: &'a Engine, versions: &[VersionId]) -> Result<Vec<Finding<'a>>> {
    let history = &engine.history;
    let mut all = Vec::new();
    for &id in versions {
        let filing = history.ruleset_of(id);
        let found = Space::search(&history.schema, &Domain::of(history, [id; 2]), |space| {
            let linter = Linter {
                history,
                space,
                program: engine.program(id, Basis::Text),
                version: &history.versions[id],
                filing,
            };
            linter.run(engine)
        });
        let mut found = found.map_err(|error| error.at(&filing.source.name))?;
        found.sort_by_key(|finding| finding.severity);
        found.iter_mut().for_each(|finding| finding.version = id);
        all.extend(found);
    }
    Ok(all)
}

struct Linter<'s, 'a> {
    history: &'a History,
    space: &'s Space<'a>,
    program: &'a Program,
    version: &'a Version,
    filing: &'a LoadedRuleset,
}

impl<'a> Linter<'_, 'a> {
    fn run(&self, engine: &'a Engine) -> Result<Vec<Finding<'a>>> {
        let filing = self.filing;
        let (mut found, examples) = examples::run(engine, self.program)?;
        for (index, provision) in self.version.provisions.iter().enumerate() {
            found.extend(self.faults(index, Mark::Conflict, Fault::Conflict)?);
            found.extend(self.faults(index, Mark::Gap, Fault::Gap)?);
            found.extend(self.use_of(provision, examples.as_deref()));
            found.extend(figures::in_summary(self.version, provision));
            for slip in self.history.percent_notices(provision) {
                let notice = slip.notice(());
                found.push(Finding::error(notice.code(), notice.text()).about(provision));
            }
        }
        for table in self.version.used_definitions() {
            found.extend(self.dead_rows(table));
        }
        found.extend(self.unused_names());
        found.extend(self.intervening());
        for text in texts(&filing.ignored) {
            found.push(Finding::note("ignored-declaration", text));
        }
        for (index, note) in filing.ruleset.todo.iter().enumerate() {
            let place = filing.source.place(&format!("todo/{index}"));
            found.push(Finding::error("unfinished", note.clone()).at(place));
        }
        found.extend(against_filing::mismatches(engine, self.program.version));
        for text in texts(&filing.overwrites) {
            found.push(Finding::note("overwritten", text));
        }
        Ok(found)
    }

    /// Where `node` holds of an order as the clauses see it, substitutions included.
    fn as_seen(&self, node: &Node) -> Vec<Cube> {
        let cases = self.program.cases.iter();
        let cases = cases.map(|case| case.applied_to(self.space.schema, node));
        self.space.cubes(&Node::any(cases))
    }

    fn has_orders(&self, node: &Node) -> bool {
        let cubes = self.as_seen(node);
        cubes.iter().any(|cube| !self.space.covers([], cube))
    }

    fn admissions(
        &self,
        provision: &'a Provision,
        fault: Fault,
    ) -> impl Iterator<Item = &'a Acknowledgement> {
        let all = self.version.acknowledged.iter();
        all.filter(move |item| item.finding == fault && item.about == provision.id)
    }

    /// The conflicts or gaps of one provision: the part that each acknowledgement covers, and the rest.
    fn faults(&self, index: usize, mark: Mark, fault: Fault) -> Result<Vec<Finding<'a>>> {
        let provision = &self.version.provisions[index];
        let rules = self.program.rules.iter();
        let rules = rules.filter(|rule| rule.provision == index && rule.mark == mark);
        let faulty = Vec::from_iter(rules.flat_map(|rule| self.space.cubes(&rule.node)));
        let mut covered: Vec<Cube> = Vec::new();
        let mut found = Vec::new();
        for Acknowledgement { id, when, note, .. } in self.admissions(provision, fault) {
            let admitted = self.as_seen(&when.node);
            let cubes = faulty.iter();
            let both = cubes.flat_map(|cube| admitted.iter().map(|other| cube.and(other)));
            let finding = self.fault(provision, fault, both.collect(), covered.clone())?;
            let finding = finding.unwrap_or_else(|| {
                let message =
                    format!("`{id}` acknowledges a {fault} that this version does not have.");
                Finding::note("unused-acknowledgement", message).about(provision)
            });
            found.push(finding.acknowledged(self.version.filled(note)));
            covered.extend(admitted);
        }
        found.extend(self.fault(provision, fault, faulty, covered)?);
        Ok(found)
    }

    fn fault(
        &self,
        provision: &'a Provision,
        fault: Fault,
        any: Vec<Cube>,
        none: Vec<Cube>,
    ) -> Result<Option<Finding<'a>>> {
        let bounds = Cube::default();
        let Some(region) = Region { bounds, any, none }.simplified(self.space) else {
            return Ok(None);
        };
        let example = region.example(self.space, |order| match fault {
            Fault::Conflict => self.program.verdict(order).conflict,
            _ => self.program.verdict(order).gap,
        })?;
        let meets = |cube: &Cube| region.meets(self.space, cube);
        let is_party = |other: &&Provision| {
            other.binds(provision) && self.as_seen(&self.version.reach(other)).iter().any(meets)
        };
        let promises: Vec<&Provision> = self.version.provisions.iter().filter(is_party).collect();
        let names: Vec<String> = promises.iter().map(|own| format!("`{}`", own.id)).collect();
        let names = listed(&names, "or");
        let id = &provision.id;
        let message = match provision.effect() {
            Some(effect) => format!("`{id}` {effect}s orders that {names} promises to accept."),
            None => format!("No clause of the paragraph reaches some orders of `{id}`."),
        };
        Ok(Some(Finding {
            clauses: [vec![provision], promises].concat(),
            region: Some((region.conditions(self.space), example)),
            ..Finding::error(fault.name(), message)
        }))
    }

    fn use_of(&self, provision: &'a Provision, examples: Option<&[Order]>) -> Option<Finding<'a>> {
        let reach = self.version.reach(provision);
        let id = &provision.id;
        let admission = self.admissions(provision, Fault::NeverApplies).next();
        let is_own = self.filing.ruleset.clauses.iter().any(|own| own.id == *id);
        let finding = if !self.has_orders(&reach) {
            let cause = match self.has_orders(&provision.when.node) {
                true => "every order that meets its conditions is exempt",
                false => "no order in whole cents meets all of its conditions",
            };
            Finding::error("never-applies", format!("`{id}` can never apply: {cause}."))
        } else if let Some(Acknowledgement { id: own, .. }) = admission {
            let message =
                format!("`{own}` says that `{id}` never applies, but in this version it can.");
            Finding::note("unused-acknowledgement", message)
        } else if is_own && !examples?.iter().any(|order| reach.holds(order)) {
            let message = format!("No example in this ruleset meets the conditions of `{id}`.");
            Finding::error("unexercised-clause", message)
        } else {
            return None;
        };
        let finding = finding.about(provision);
        Some(match admission {
            Some(item) => finding.acknowledged(self.version.filled(&item.note)),
            None => finding,
        })
    }

    /// Only the ruleset's own names count, since it cannot repeal an inherited one.
    fn unused_names(&self) -> impl Iterator<Item = Finding<'a>> {
        let mut used = Vec::from_iter(self.version.names_used());
        used.sort_unstable();
        let unused = self.history.unused_names(self.filing).into_iter();
        unused.map(move |(path, name)| {
            let near = nearest(name, used.iter().copied());
            let hint = near.map_or(String::new(), |near| format!(" Did you mean `{near}`?"));
            let (kind, what) = match self.filing.ruleset.define.contains_key(name) {
                true => ("unused-definition", "definition"),
                false => ("unused-threshold", "threshold"),
            };
            let message = format!("No condition uses the {what} `{name}`.{hint}");
            Finding::error(kind, message).at(self.filing.source.place(&path))
        })
    }

    /// The rows that no order can take.
    fn dead_rows(&self, table: &Definition) -> Vec<Finding<'a>> {
        let name = &table.name;
        let is_own = self.filing.ruleset.define.contains_key(name);
        let mut found = Vec::new();
        for (index, (row, reach)) in table.rows.iter().zip(table.reaches()).enumerate() {
            if self.has_orders(&reach) {
                continue;
            }
            let cause = if !self.has_orders(&row.test) {
                "no order in whole cents meets its conditions"
            } else if row.test.reads().meets(self.space.domain.nones) {
                "earlier rows take or leave open every order that it would, so put it before those that compare the same fact"
            } else {
                "earlier rows take every order that it would"
            };
            let number = index + 1;
            let message = format!("Row {number} of the table `{name}` can never apply: {cause}.");
            let place = is_own.then(|| self.filing.source.place(&format!("define/{name}/{index}")));
            found.push(Finding::error("row-never-applies", message).at(place));
        }
        found
    }

    fn intervening(&self) -> Vec<Finding<'a>> {
        let history = self.history;
        let Some(amended) = history.amended_by(self.version.filing) else {
            return Vec::new();
        };
        let known = history.chain(amended.version);
        let mut between = history.chain(self.program.version);
        between.retain(|id| *id != self.version.filing && !known.contains(id));
        let note = |id: RulesetId| {
            let message = format!(
                "It was written against {}, and {} took effect between the two. Check that they fit together.",
                amended.name, history.rulesets[id].name
            );
            Finding::note("intervening-ruleset", message)
        };
        between.into_iter().map(note).collect()
    }
}
