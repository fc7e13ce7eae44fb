//! Applies one ruleset to the version before it.

use std::sync::Arc;

use crate::condition::{Expr, Scope};
use crate::error::{Error, Result, quoted};
use crate::fact::{FactId, Schema};
use crate::history::{
    Acknowledgement, Filing, FilingId, Guard, Note, Price, Provision, Role, Version, is_under,
    renumbered,
};
use crate::limits::{CLAUSES_PER_VERSION, RULESET_TESTS, SUBSTITUTIONS_PER_VERSION};
use crate::ruleset::{Effect, Fault, Ruleset, When};
use crate::yaml::Source;

/// `before` is the version that `filing` changes. `amended` is the one it was written against, which differs when
/// another filing falls between them.
pub fn amend(
    schema: &Schema,
    before: &Version,
    amended: &Version,
    id: FilingId,
    filing: &Filing,
) -> Result<Version> {
    let ruleset = &filing.ruleset;
    let source = &filing.source;
    let reconstructed =
        ruleset.reconstructed.is_some() || (before.reconstructed && ruleset.effective.is_none());
    let version = Version {
        filing: id,
        name: None,
        reconstructed,
        ..before.clone()
    };
    let mut amendment = Amendment {
        schema,
        ruleset,
        source,
        amended,
        version,
        room: RULESET_TESTS,
    };
    amendment.repeal()?;
    amendment.renumber()?;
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
            let mut known = self.version.ids().chain(self.amended.ids());
            if !known.any(|known| known == id) {
                let cause = format!("there is no clause {} to repeal", quoted(id));
                let error = self.source.error(&format!("repeal/{index}"), cause);
                return Err(error.suggesting(id, self.version.ids()));
            }
        }
        self.version
            .provisions
            .retain(|item| !repealed.contains(&item.id));
        self.version
            .acknowledged
            .retain(|item| !repealed.contains(&item.id) && !repealed.contains(&item.about));
        self.version.readings.retain_mut(|item| {
            let stands_alone = item.clauses.is_empty();
            item.clauses.retain(|id| !repealed.contains(id));
            !repealed.contains(&item.id) && (stands_alone || !item.clauses.is_empty())
        });
        Ok(())
    }

    fn renumber(&mut self) -> Result<()> {
        let renumber = &self.ruleset.renumber;
        if renumber.is_empty() {
            return Ok(());
        }
        let before = self.version.provisions.clone();
        for old in renumber.keys() {
            let cites = before.iter().map(|own| own.cite.as_str());
            let mut known = before.iter().chain(&self.amended.provisions);
            if !known.any(|provision| is_under(&provision.cite, old)) {
                let cause = format!("there is no paragraph {} to renumber", quoted(old));
                let error = self.source.error(&format!("renumber/{old}"), cause);
                return Err(error.suggesting(old, cites));
            }
        }
        let moves = self.ruleset.moves();
        let moved = |cite: &mut String| *cite = renumbered(cite, &moves);
        self.version
            .provisions
            .iter_mut()
            .for_each(|provision| moved(&mut provision.cite));
        // A new number must not take a clause out of an exemption, nor put one into it.
        let after = self.version.provisions.clone();
        for (exemption, old_exemption) in self.version.provisions.iter_mut().zip(&before) {
            let Role::Exemption(targets) = &mut exemption.role else {
                continue;
            };
            let pairs = || after.iter().zip(&before);
            targets.iter_mut().for_each(moved);
            targets.retain(|target| {
                pairs().all(|(new, old)| !new.answers_to(target) || old_exemption.exempts(old))
            });
            for (new, old) in pairs() {
                if old_exemption.exempts(old)
                    && !targets.iter().any(|target| new.answers_to(target))
                {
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
        let Version {
            thresholds,
            definitions,
            provisions,
            acknowledged,
            readings,
            filing,
            ..
        } = &mut self.version;
        let source = self.source;
        let scope = Scope {
            schema: self.schema,
            thresholds,
            definitions,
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
        for provision in provisions {
            if refresh(&mut provision.when)? {
                provision.adjusted_by = Some(*filing);
            }
            if let Role::Clause {
                new_price: Some(price),
                ..
            } = &mut provision.role
                && let Some(cause) = cause(price.expr.expressions())
            {
                *price = Arc::new(Price::parse(scope, &price.written).map_err(source.at(cause))?);
                provision.adjusted_by = Some(*filing);
            }
        }
        let mut notes = acknowledged
            .iter_mut()
            .map(|item| &mut item.when)
            .chain(readings.iter_mut().flat_map(|item| &mut item.when));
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
        Err(self
            .source
            .error(&path, format!("`{name}` is not a plain number fact")))
    }

    fn add_provisions(&mut self) -> Result<()> {
        let ruleset = self.ruleset;
        for provision in &mut self.version.provisions {
            provision.reconstructed &= !ruleset
                .reprints
                .iter()
                .any(|paragraph| is_under(&provision.cite, paragraph));
        }
        for (index, item) in ruleset.clauses.iter().enumerate() {
            let path = format!("clauses/{index}");
            let new_price = item
                .new_price
                .as_ref()
                .map(|text| Price::parse(self.version.scope(self.schema), text).map(Arc::new))
                .transpose()
                .map_err(self.source.at(format!("{path}/new_price")))?;
            let role = Role::Clause {
                effect: item.then,
                new_price,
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
            let pairs = item
                .replace
                .iter()
                .map(|(old, new)| Ok((fact(old)?, fact(new)?)))
                .collect::<Result<_>>()?;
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
            return Err(self.source.error(
                &format!("{path}/cite"),
                "a `cite` names one paragraph, on one line and with no `;`",
            ));
        }
        let provision = Provision {
            id: id.clone(),
            cite: cite.trim().to_owned(),
            summary: summary
                .as_ref()
                .map(|text| text.split_whitespace().collect::<Vec<_>>().join(" ")),
            when: self.guard(path, when)?,
            role,
            worded_by: self.version.filing,
            adjusted_by: None,
            reconstructed: self.ruleset.reconstructed.is_some(),
        };
        replace_or_push(&mut self.version.provisions, provision, |item| &item.id);
        if self.version.provisions.len() > CLAUSES_PER_VERSION {
            return Err(self.source.error(
                path,
                format!("the version has more clauses than the limit of {CLAUSES_PER_VERSION}"),
            ));
        }
        Ok(())
    }

    fn provision(&self, id: &str, path: String) -> Result<&Provision> {
        let known = self
            .version
            .provisions
            .iter()
            .map(|provision| provision.id.as_str());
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
            if item
                .system
                .is_some_and(|effect| effect != Effect::Accept && Some(effect) != subject.effect())
            {
                return Err(self.source.error(
                    &format!("{path}/system"),
                    "`system` is `accept`, or the clause's own effect",
                ));
            }
            let acknowledgement = Acknowledgement {
                id: item.id.clone(),
                finding: item.finding,
                about: item.about.clone(),
                when: self.guard(&path, &item.when)?,
                note: item.note.clone(),
                system: item.system,
            };
            replace_or_push(&mut self.version.acknowledged, acknowledgement, |item| {
                &item.id
            });
        }
        for (index, item) in self.ruleset.readings.iter().enumerate() {
            let path = format!("readings/{index}");
            item.clauses
                .iter()
                .try_for_each(|id| self.provision(id, format!("{path}/clauses")).map(drop))?;
            let when = item
                .when
                .as_ref()
                .map(|when| self.guard(&path, when))
                .transpose()?;
            let reading = Note {
                id: item.id.clone(),
                text: item.text.clone(),
                clauses: item.clauses.clone(),
                when,
                rejects_for: item.rejects_for.clone(),
                cancels_for: item.cancels_for.clone(),
                filing: self.version.filing,
            };
            replace_or_push(&mut self.version.readings, reading, |item| &item.id);
        }
        Ok(())
    }

    fn check(&self) -> Result<()> {
        let provisions = &self.version.provisions;
        for (index, exemption) in self.ruleset.exemptions.iter().enumerate() {
            let reaches = |target: &str| {
                provisions
                    .iter()
                    .chain(&self.amended.provisions)
                    .any(|item| item.answers_to(target))
            };
            if let Some(target) = exemption.exempts.iter().find(|target| !reaches(target)) {
                let known = provisions
                    .iter()
                    .flat_map(|provision| [provision.id.as_str(), &provision.cite]);
                return Err(Error::unknown("paragraph or clause", target, known)
                    .at(self.source.place(&format!("exemptions/{index}/exempts"))));
            }
        }
        if provisions
            .iter()
            .filter(|item| matches!(item.role, Role::Substitution(_)))
            .count()
            > SUBSTITUTIONS_PER_VERSION
        {
            let message = format!(
                "the version has more substitutions than the limit of {SUBSTITUTIONS_PER_VERSION}"
            );
            return Err(self.source.error("substitutions", message));
        }
        Ok(())
    }
}

fn replace_or_push<T>(items: &mut Vec<T>, new: T, id: fn(&T) -> &String) {
    match items.iter_mut().find(|item| id(item) == id(&new)) {
        Some(old) => *old = new,
        None => items.push(new),
    }
}
