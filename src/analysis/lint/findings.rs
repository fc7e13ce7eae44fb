//! Faults in a version's text: contradictions, gaps, dead clauses, and examples that fail or are lacking.

use serde::Serialize;

use super::against_filing::mismatches;
use super::figures::stray_figures;
use crate::analysis::solver::{Cube, Domain, Region, Space};
use crate::condition::{Condition, Definition, Node};
use crate::error::{Result, nearest};
use crate::evaluate::{Engine, Mark, Program};
use crate::fact::Order;
use crate::history::{Filing, Provision, Version, VersionId};
use crate::notice::Worded;
use crate::ruleset::{Basis, Fault, Ruleset};
use crate::words::{dollars, listed};

/// How much a finding matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The ruleset must be mended, or must acknowledge it.
    Error,
    /// It is worth knowing.
    Note,
}

#[derive(Debug)]
pub struct Finding<'a> {
    pub kind: &'static str,
    pub severity: Severity,
    pub version: VersionId,
    pub clauses: Vec<&'a Provision>,
    pub message: String,
    /// The file and line to look at.
    pub place: Option<String>,
    /// The orders concerned, and one of them.
    pub region: Option<(Vec<Condition>, Order)>,
    /// What the ruleset says in acknowledging it.
    pub acknowledged: Option<String>,
}

/// The text is judged, whatever a source says that the system did.
pub fn lint<'a>(engine: &'a Engine, versions: &[VersionId]) -> Result<Vec<Finding<'a>>> {
    let findings = versions.iter().map(|version| lint_one(engine, *version));
    Ok(findings
        .collect::<Result<Vec<_>>>()?
        .into_iter()
        .flatten()
        .collect())
}

fn lint_one(engine: &Engine, id: VersionId) -> Result<Vec<Finding<'_>>> {
    let history = &engine.history;
    let filing = history.filing_of(id);
    let found = Space::search(&history.schema, &Domain::of(history, [id; 2]), |space| {
        let program = engine.program(id, Basis::Text);
        let version = &history.versions[id];
        let mut linter = Linter {
            engine,
            space,
            program,
            version,
            filing,
            findings: Vec::new(),
        };
        linter.run().map(|()| linter.findings)
    });
    let mut findings = found.map_err(|error| error.at(&filing.source.name))?;
    findings.sort_by_key(|finding| finding.severity);
    Ok(findings)
}

pub(super) struct Linter<'s, 'a> {
    pub engine: &'a Engine,
    pub space: &'s Space<'a>,
    pub program: &'a Program,
    pub version: &'a Version,
    pub filing: &'a Filing,
    findings: Vec<Finding<'a>>,
}

impl<'a> Linter<'_, 'a> {
    fn run(&mut self) -> Result<()> {
        let examples = self.examples(&Ruleset::read(&self.filing.source)?.examples);
        for (index, provision) in self.version.provisions.iter().enumerate() {
            self.faults(index, Mark::Conflict, Fault::Conflict)?;
            self.faults(index, Mark::Gap, Fault::Gap)?;
            self.use_of(provision, &examples);
            self.summary_of(provision);
            self.percentages_of(provision);
        }
        for table in self.version.used_definitions() {
            self.rows_of(table);
        }
        self.names();
        self.intervening();
        for notice in &self.filing.ignored {
            self.add("ignored-declaration", Vec::new(), notice.notice(()).text())
                .severity = Severity::Note;
        }
        for (index, note) in self.filing.ruleset.todo.iter().enumerate() {
            self.add("unfinished", Vec::new(), note.clone()).place =
                Some(self.filing.source.place(&format!("todo/{index}")));
        }
        for mismatch in mismatches(self.engine, self.program.version) {
            let severity = if mismatch.is_error {
                Severity::Error
            } else {
                Severity::Note
            };
            self.add(
                mismatch.kind,
                Vec::from_iter(mismatch.provision),
                mismatch.message,
            )
            .severity = severity;
        }
        for notice in &self.filing.overwrites {
            self.add("overwritten", Vec::new(), notice.notice(()).text())
                .severity = Severity::Note;
        }
        Ok(())
    }

    pub fn add(
        &mut self,
        kind: &'static str,
        clauses: Vec<&'a Provision>,
        message: String,
    ) -> &mut Finding<'a> {
        self.findings.push_mut(Finding {
            kind,
            severity: Severity::Error,
            version: self.program.version,
            clauses,
            message,
            place: None,
            region: None,
            acknowledged: None,
        })
    }

    /// Where `node` holds of an order as the clauses see it, substitutions included.
    fn as_seen(&self, node: &Node) -> Vec<Cube> {
        let cases = self
            .program
            .cases
            .iter()
            .map(|case| case.applied_to(self.space.schema, node));
        self.space.cubes(&Node::any(cases))
    }

    /// The conflicts or gaps of one provision: the part that each acknowledgement covers, and the rest.
    fn faults(&mut self, index: usize, mark: Mark, flag: Fault) -> Result<()> {
        let provision = &self.version.provisions[index];
        let rules = self
            .program
            .rules
            .iter()
            .filter(|r| r.provision == index && r.mark == mark);
        let faulty: Vec<Cube> = rules
            .flat_map(|rule| self.space.cubes(&rule.node))
            .collect();
        let mut covered: Vec<Cube> = Vec::new();
        let admissions = self.version.acknowledged.iter();
        for admission in admissions.filter(|a| a.finding == flag && a.about == provision.id) {
            let admitted = self.as_seen(&admission.when.node);
            let both = faulty
                .iter()
                .flat_map(|cube| admitted.iter().map(|other| cube.and(other)));
            let note = self.version.filled(&admission.note);
            let finding = match self.fault(provision, flag, both.collect(), covered.clone())? {
                Some(finding) => finding,
                None => {
                    let message = format!(
                        "`{}` acknowledges a {flag} that this version does not have.",
                        admission.id
                    );
                    self.add("unused-acknowledgement", vec![provision], message)
                }
            };
            (finding.severity, finding.acknowledged) = (Severity::Note, Some(note));
            covered.extend(admitted);
        }
        self.fault(provision, flag, faulty, covered).map(drop)
    }

    fn fault(
        &mut self,
        provision: &'a Provision,
        flag: Fault,
        any: Vec<Cube>,
        none: Vec<Cube>,
    ) -> Result<Option<&mut Finding<'a>>> {
        let Some(region) = Region {
            bounds: Cube::default(),
            any,
            none,
        }
        .simplified(self.space) else {
            return Ok(None);
        };
        let example = region.example(self.space, |order| {
            let verdict = self.program.verdict(order);
            if flag == Fault::Conflict {
                verdict.conflict
            } else {
                verdict.gap
            }
        })?;
        let is_party = |other: &&Provision| {
            other.binds(provision)
                && self
                    .as_seen(&self.version.reach(other))
                    .iter()
                    .any(|c| region.meets(self.space, c))
        };
        let promises: Vec<&Provision> = self.version.provisions.iter().filter(is_party).collect();
        let message = match provision.effect() {
            Some(effect) => {
                let names: Vec<String> = promises.iter().map(|p| format!("`{}`", p.id)).collect();
                format!(
                    "`{}` {effect}s orders that {} promises to accept.",
                    provision.id,
                    listed(&names, "or")
                )
            }
            None => {
                format!(
                    "No clause of the paragraph reaches some orders of `{}`.",
                    provision.id
                )
            }
        };
        let when = region.conditions(self.space);
        let finding = self.add(flag.name(), [vec![provision], promises].concat(), message);
        finding.region = Some((when, example));
        Ok(Some(finding))
    }

    fn use_of(&mut self, provision: &'a Provision, examples: &[Order]) {
        let reach = self.version.reach(provision);
        let id = &provision.id;
        let mut admissions = self.version.acknowledged.iter();
        let admission =
            admissions.find(|item| item.finding == Fault::NeverApplies && item.about == *id);
        let note = admission.map(|item| self.version.filled(&item.note));
        let finding = if !self.has_orders(&reach) {
            let cause = match self.has_orders(&provision.when.node) {
                true => "every order that meets its conditions is exempt",
                false => "no order in whole cents meets all of its conditions",
            };
            self.add(
                "never-applies",
                vec![provision],
                format!("`{id}` can never apply: {cause}."),
            )
        } else if let Some(admission) = admission {
            let message = format!(
                "`{}` says that `{id}` never applies, but in this version it can.",
                admission.id
            );
            self.add("unused-acknowledgement", vec![provision], message)
        } else {
            let is_own = self
                .filing
                .ruleset
                .clauses
                .iter()
                .any(|clause| clause.id == *id);
            if is_own
                && self.inserted().is_empty()
                && !examples.iter().any(|order| reach.holds(order))
            {
                let message = format!("No example in this ruleset meets the conditions of `{id}`.");
                self.add("unexercised-clause", vec![provision], message);
            }
            return;
        };
        if note.is_some() {
            (finding.severity, finding.acknowledged) = (Severity::Note, note);
        }
    }

    fn summary_of(&mut self, provision: &'a Provision) {
        let is_own = provision.is_work_of(self.version.filing);
        let stray = stray_figures(self.version, provision);
        if is_own && !stray.is_empty() {
            let message = format!(
                "The summary of `{}` gives {}, which its conditions do not.",
                provision.id,
                listed(&stray, "and")
            );
            self.add("summary-differs", vec![provision], message)
                .severity = Severity::Note;
        }
    }

    fn percentages_of(&mut self, provision: &'a Provision) {
        for slip in provision.percent_slips(self.space.schema) {
            let name = slip
                .name
                .map(|name| format!(" (`{name}`)"))
                .unwrap_or_default();
            let message = format!(
                "`{}` takes {}{name} for an amount of dollars, so it comes to {amount}. Write `{}` for a part of that price, or {} if {amount} is meant.",
                provision.id,
                slip.written,
                slip.instead,
                slip.dollars,
                amount = dollars(slip.dollars)
            );
            self.add("percent-as-dollars", vec![provision], message);
        }
    }

    /// Only the ruleset's own names count, since it cannot repeal an inherited one.
    fn names(&mut self) {
        for (path, name) in self.engine.history.unused_names(self.filing) {
            let mut used = Vec::from_iter(self.version.names_used());
            used.sort_unstable();
            let hint = nearest(name, used)
                .map(|near| format!(" Did you mean `{near}`?"))
                .unwrap_or_default();
            let what = self.filing.ruleset.kind_of(name);
            let kind = if what == "threshold" {
                "unused-threshold"
            } else {
                "unused-definition"
            };
            let message = format!("No condition uses the {what} `{name}`.{hint}");
            self.add(kind, Vec::new(), message).place = Some(self.filing.source.place(&path));
        }
    }

    /// Tells each row that no order can take.
    fn rows_of(&mut self, table: &Definition) {
        for (index, (row, reach)) in table.rows.iter().zip(table.reaches()).enumerate() {
            if !self.has_orders(&reach) {
                let cause = match self.has_orders(&row.test) {
                    true if row.test.reads().meets(self.space.domain.nones) => {
                        "earlier rows take or leave open every order that it would, so put it before those that compare the same fact"
                    }
                    true => "earlier rows take every order that it would",
                    false => "no order in whole cents meets its conditions",
                };
                let name = &table.name;
                let source = &self.filing.source;
                let message = format!(
                    "Row {} of the table `{name}` can never apply: {cause}.",
                    index + 1
                );
                let is_own = self.filing.ruleset.define.contains_key(name);
                self.add("row-never-applies", Vec::new(), message).place =
                    is_own.then(|| source.place(&format!("define/{name}/{index}")));
            }
        }
    }

    fn has_orders(&self, node: &Node) -> bool {
        let cubes = self.as_seen(node);
        cubes.iter().any(|cube| !self.space.covers([], cube))
    }

    fn intervening(&mut self) {
        let history = &self.engine.history;
        let Some(amended) = self.filing.amends else {
            return;
        };
        let known = history.chain(history.filings[amended].version);
        for between in history.chain(self.program.version) {
            if between != self.version.filing && !known.contains(&between) {
                let message = format!(
                    "It was written against {}, and {} took effect between the two. Check that they fit together.",
                    history.filings[amended].name, history.filings[between].name
                );
                self.add("intervening-ruleset", Vec::new(), message)
                    .severity = Severity::Note;
            }
        }
    }
}
