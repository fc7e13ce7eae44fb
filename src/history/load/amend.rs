//! Applies one ruleset to the version before it.

use std::sync::Arc;

use crate::condition::{Expr, Scope};
use crate::error::{Error, Result, quoted};
use crate::fact::{FactId, Schema};
use crate::history::{
    Acknowledgement, Guard, History, Note, Price, Provision, Role, RulesetId, Version, is_under,
    renumbered,
};
use crate::limits::{self, CLAUSES_PER_VERSION, RULESET_TESTS, SUBSTITUTIONS_PER_VERSION};
use crate::ruleset::{Effect, Fault, Ruleset, When};
use crate::yaml::Source;

/// `before` is the version that `filing` changes. `amended` is the one it was written against, which differs when
/// another filing falls between them.
pub fn amend(
    history: &History,
    before: &Version,
    amended: &Version,
    id: RulesetId,
) -> Result<Version> {
    let schema = &history.schema;
    let filing = &history.rulesets[id];
    let ruleset = &filing.ruleset;
    let source = &filing.source;
    let mut version = before.clone();
    version.filing = id;
    version.name = None;
    version.reconstructed &= ruleset.effective.is_none();
    version.reconstructed |= ruleset.reconstructed.is_some();
    let mut amendment = Amendment {
        schema,
        ruleset,
        source,
        amended,
        version,
        room: RULESET_TESTS,
    };
    amendment.repeal()?;
    amendment.renumber(|cite| {
        filing
            .amends
            .is_some_and(|id| history.reprints_within(id, cite))
    })?;
    amendment.set_names()?;
    amendment.add_provisions()?;
    amendment.add_notes()?;
    amendment.check()?;
    Ok(amendment.version)
}

/// What every kind of provision has: its id, citation, summary and conditions.
type Written<'a> = (&'a String, &'a String, &'a Option<String>, &'a When);

pub struct Amendment<'a> {
    pub schema: &'a Schema,
    pub ruleset: &'a Ruleset,
    pub source: &'a Source,
    amended: &'a Version,
    pub version: Version,
    /// What is left of the limit on the tests that definitions come to.
    pub room: usize,
}

impl Amendment<'_> {
    fn repeal(&mut self) -> Result<()> {
        let repealed = &self.ruleset.repeal;
        for (index, id) in repealed.iter().enumerate() {
            let has = |version: &Version| {
                version.find(id).is_some() || version.ids().any(|known| known == id)
            };
            if !has(&self.version) && !has(self.amended) {
                let cause = format!("there is no clause {} to repeal", quoted(id));
                let error = self.source.error(&format!("repeal/{index}"), cause);
                return Err(error.suggesting(id, self.version.ids()));
            }
        }
        if repealed.is_empty() {
            return Ok(());
        }
        let Version {
            provisions,
            acknowledged,
            readings,
            ..
        } = &mut self.version;
        let is_gone = |id: &String| repealed.contains(id);
        let unneeded = acknowledged.iter().filter(|item| is_gone(&item.about));
        for id in Vec::from_iter(unneeded.map(|item| item.id.clone())) {
            acknowledged.remove(&id);
        }
        let mut unneeded = Vec::new();
        for item in readings.matching(|item| item.clauses.iter().any(is_gone)) {
            item.clauses.retain(|id| !is_gone(id));
            unneeded.extend(item.clauses.is_empty().then(|| item.id.clone()));
        }
        unneeded.iter().for_each(|id| readings.remove(id));
        for id in repealed {
            provisions.remove(id);
            acknowledged.remove(id);
            readings.remove(id);
        }
        Ok(())
    }

    fn renumber(&mut self, was_printed: impl Fn(&str) -> bool) -> Result<()> {
        let renumber = &self.ruleset.renumber;
        if renumber.is_empty() {
            return Ok(());
        }
        let before = self.version.provisions.clone();
        for old in renumber.keys() {
            let cites = before.iter().map(|own| own.cite.as_str());
            let mut known = before.iter().chain(self.amended.provisions.iter());
            if !known.any(|provision| is_under(&provision.cite, old)) && !was_printed(old) {
                let cause = format!("there is no paragraph {} to renumber", quoted(old));
                let error = self.source.error(&format!("renumber/{old}"), cause);
                return Err(error.suggesting(old, cites));
            }
        }
        let moves = self.ruleset.moves();
        let moved = |cite: &mut String| *cite = renumbered(cite, &moves);
        let is_moved = |own: &Provision| renumber.keys().any(|old| is_under(&own.cite, old));
        for provision in self.version.provisions.matching(is_moved) {
            moved(&mut provision.cite);
        }
        // A new number must not take a clause out of an exemption, nor put one into it.
        let after = self.version.provisions.clone();
        let is_exemption = |own: &Provision| matches!(own.role, Role::Exemption(_));
        let exemptions = self.version.provisions.matching(is_exemption);
        for (exemption, old_exemption) in
            exemptions.zip(before.iter().filter(|own| is_exemption(own)))
        {
            let Role::Exemption(targets) = &mut exemption.role else {
                continue;
            };
            let pairs = || after.iter().zip(before.iter());
            targets.iter_mut().for_each(moved);
            targets.retain(|target| {
                pairs().all(|(new, old)| !new.answers_to(target) || old_exemption.exempts(old))
            });
            for (new, old) in pairs() {
                let is_named = targets.iter().any(|target| new.answers_to(target));
                if old_exemption.exempts(old) && !is_named {
                    targets.push(new.id.clone());
                }
            }
        }
        Ok(())
    }

    /// Conditions that use a changed name are read again.
    fn set_names(&mut self) -> Result<()> {
        let changed = self.apply_names()?;
        if changed.is_empty() {
            return Ok(());
        }
        let version = &mut self.version;
        let source = self.source;
        let scope = Scope {
            schema: self.schema,
            thresholds: &version.thresholds,
            definitions: &version.definitions,
        };
        let set = self.ruleset.names_set();
        // The path of the name that changes the expressions, if one does.
        let cause = |expressions: Vec<&Expr>| {
            let used: Vec<&str> = expressions.into_iter().filter_map(Expr::name).collect();
            let is_reached = changed.iter().any(|name| used.contains(&name.as_str()));
            let own = set.iter().find(|(_, name)| used.contains(name));
            is_reached.then(|| own.unwrap_or(&set[0]).0.clone())
        };
        let mut refresh = |guard: &mut Arc<Guard>| -> Result<bool> {
            let Some(cause) = cause(guard.expressions().collect()) else {
                return Ok(false);
            };
            let place = |_| source.place(&cause);
            *guard = Arc::new(Guard::parse(scope, &guard.written, &mut self.room, place)?);
            Ok(true)
        };
        let is_changed = |expr: &Expr| {
            expr.name()
                .is_some_and(|used| changed.iter().any(|name| name == used))
        };
        for provision in version
            .provisions
            .matching(|own| own.expressions().any(is_changed))
        {
            if refresh(&mut provision.when)? {
                provision.adjusted_by = Some(version.filing);
            }
            if let Role::Clause { new_price, .. } = &mut provision.role
                && let Some(price) = new_price
                && let Some(cause) = cause(price.expr.expressions())
            {
                *price = Arc::new(Price::parse(scope, &price.written).map_err(source.at(cause))?);
                provision.adjusted_by = Some(version.filing);
            }
        }
        let is_reached = |guard: &Arc<Guard>| guard.expressions().any(is_changed);
        let acknowledged = version.acknowledged.matching(|item| is_reached(&item.when));
        let readings = version
            .readings
            .matching(|item| item.when.iter().any(is_reached));
        let mut notes = acknowledged
            .map(|item| &mut item.when)
            .chain(readings.flat_map(|item| &mut item.when));
        notes.try_for_each(|guard| refresh(guard).map(drop))
    }

    fn guard(&mut self, path: &str, when: &When) -> Result<Arc<Guard>> {
        let place = |index| self.source.place(&format!("{path}/when/{index}"));
        let scope = self.version.scope(self.schema);
        Guard::parse(scope, &when.0, &mut self.room, place).map(Arc::new)
    }

    fn number_fact(&self, name: &str, path: String) -> Result<FactId> {
        let fact = self.schema.get(name).map_err(self.source.at(&path))?;
        if fact.is_number() && fact.words.is_empty() {
            return Ok(fact.id);
        }
        let cause = format!("`{name}` is not a plain number fact");
        Err(self.source.error(&path, cause))
    }

    fn add_provisions(&mut self) -> Result<()> {
        let ruleset = self.ruleset;
        for paragraph in &ruleset.reprints {
            let is_shown = |own: &Provision| own.reconstructed && is_under(&own.cite, paragraph);
            self.version
                .provisions
                .matching(is_shown)
                .for_each(|own| own.reconstructed = false);
        }
        for (index, item) in ruleset.clauses.iter().enumerate() {
            let path = format!("clauses/{index}");
            let scope = self.version.scope(self.schema);
            let parse = |text| Price::parse(scope, text).map(Arc::new);
            let price = item.new_price.as_deref().map(parse).transpose();
            let role = Role::Clause {
                effect: item.then,
                new_price: price.map_err(self.source.at(format!("{path}/new_price")))?,
            };
            let written = (&item.id, &item.cite, &item.summary, &item.when);
            self.put(&path, written, role)?;
        }
        for (index, item) in ruleset.exemptions.iter().enumerate() {
            let role = Role::Exemption(item.exempts.clone());
            let written = (&item.id, &item.cite, &item.summary, &item.when);
            self.put(&format!("exemptions/{index}"), written, role)?;
        }
        for (index, item) in ruleset.substitutions.iter().enumerate() {
            let path = format!("substitutions/{index}");
            let fact = |name: &str| self.number_fact(name, format!("{path}/replace"));
            let pair = |(old, new): (&String, &String)| Ok((fact(old)?, fact(new)?));
            let pairs = item.replace.iter().map(pair).collect::<Result<_>>()?;
            let written = (&item.id, &item.cite, &item.summary, &item.when);
            self.put(&path, written, Role::Substitution(pairs))?;
        }
        for (index, item) in ruleset.situations.iter().enumerate() {
            let written = (&item.id, &item.cite, &item.summary, &item.when);
            self.put(&format!("situations/{index}"), written, Role::Situation)?;
        }
        Ok(())
    }

    fn put(
        &mut self,
        path: &str,
        (id, cite, summary, when): Written<'_>,
        role: Role,
    ) -> Result<()> {
        if cite.trim().is_empty() || cite.contains(|c: char| c == ';' || c.is_control()) {
            let cause = "a `cite` names one paragraph, on one line and with no `;`";
            return Err(self.source.error(&format!("{path}/cite"), cause));
        }
        let one_line = |text: &str| Vec::from_iter(text.split_whitespace()).join(" ");
        let provision = Provision {
            id: id.clone(),
            cite: cite.trim().to_owned(),
            summary: summary.as_deref().map(one_line),
            when: self.guard(path, when)?,
            role,
            worded_by: self.version.filing,
            adjusted_by: None,
            reconstructed: self.ruleset.reconstructed.is_some(),
        };
        self.version.provisions.put(id, provision);
        if self.version.provisions.len() > CLAUSES_PER_VERSION {
            let cause =
                format!("the version has more clauses than the limit of {CLAUSES_PER_VERSION}");
            return Err(self.source.error(path, cause));
        }
        Ok(())
    }

    fn provision(&self, id: &str, path: String) -> Result<&Provision> {
        let known = self.version.provisions.iter().map(|own| own.id.as_str());
        let found = self.version.find(id).or_else(|| self.amended.find(id));
        found.ok_or_else(|| Error::unknown("clause", id, known).at(self.source.place(&path)))
    }

    fn add_notes(&mut self) -> Result<()> {
        for (index, item) in self.ruleset.acknowledged.iter().enumerate() {
            let path = format!("acknowledged/{index}");
            let subject = self.provision(&item.about, format!("{path}/about"))?;
            let fits = match item.finding {
                Fault::Conflict => subject.acts(),
                Fault::Gap => subject.role == Role::Situation,
                Fault::NeverApplies => true,
            };
            if !fits {
                let message = "a conflict is about the clause that stops the order, and a gap about a situation";
                return Err(self.source.error(&format!("{path}/about"), message));
            }
            if ![None, Some(Effect::Accept), subject.effect()].contains(&item.system) {
                let message = "`system` is `accept`, or the clause's own effect";
                return Err(self.source.error(&format!("{path}/system"), message));
            }
            let new = Acknowledgement {
                id: item.id.clone(),
                finding: item.finding,
                about: item.about.clone(),
                when: self.guard(&path, &item.when)?,
                note: item.note.clone(),
                system: item.system,
            };
            self.version.acknowledged.put(&item.id, new);
        }
        for (index, item) in self.ruleset.readings.iter().enumerate() {
            let path = format!("readings/{index}");
            for id in &item.clauses {
                self.provision(id, format!("{path}/clauses"))?;
            }
            let when = item.when.as_ref().map(|when| self.guard(&path, when));
            let reading = Note {
                id: item.id.clone(),
                text: item.text.clone(),
                clauses: item.clauses.clone(),
                when: when.transpose()?,
                rejects_for: item.rejects_for.clone(),
                cancels_for: item.cancels_for.clone(),
                filing: self.version.filing,
            };
            self.version.readings.put(&item.id, reading);
        }
        Ok(())
    }

    fn check(&self) -> Result<()> {
        let provisions = &self.version.provisions;
        let either = || provisions.iter().chain(self.amended.provisions.iter());
        let is_unknown = |target: &&String| !either().any(|own| own.answers_to(target));
        for (index, exemption) in self.ruleset.exemptions.iter().enumerate() {
            if let Some(target) = exemption.exempts.iter().find(is_unknown) {
                let known = provisions.iter().flat_map(|own| [&*own.id, &own.cite]);
                let error = Error::unknown("paragraph or clause", target, known);
                return Err(error.at(self.source.place(&format!("exemptions/{index}/exempts"))));
            }
        }
        if self.ruleset.substitutions.is_empty() {
            return Ok(());
        }
        let substitutes = |own: &&Provision| matches!(own.role, Role::Substitution(_));
        let count = provisions.iter().filter(substitutes).count();
        let excess = "the version has more substitutions";
        limits::check(count, SUBSTITUTIONS_PER_VERSION, excess)
            .map_err(self.source.at("substitutions"))
    }
}
