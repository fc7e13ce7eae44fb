//! Sets a ruleset's thresholds and definitions over the inherited ones.

use std::sync::Arc;

use indexmap::IndexMap;

use super::amend::Amendment;
use crate::condition::{Definition, Literal, Row, names_in};
use crate::error::{Error, Result};
use crate::fact::{Amount, Schema};
use crate::history::Guard;
use crate::limits::{self, DEFINITION_DEPTH, DEFINITIONS_PER_VERSION};
use crate::ruleset::Defined;

impl Amendment<'_> {
    /// Returns the inherited names that now stand for something else.
    pub fn apply_names(&mut self) -> Result<Vec<String>> {
        let names = self.ruleset.names_set();
        if names.is_empty() {
            return Ok(Vec::new());
        }
        for (path, name) in &names {
            Schema::check_name(name).map_err(self.source.at(path))?;
            if self.schema.find(name).is_some() {
                let kind = self.ruleset.kind_of(name);
                let cause = format!("`{name}` is a fact, so it cannot name a {kind}");
                return Err(self.source.error(path, cause));
            }
        }
        let thresholds = self.version.thresholds.clone();
        let mut definitions = std::mem::take(&mut self.version.definitions);
        self.set_thresholds()?;
        self.set_definitions()?;
        let version = &self.version;
        let has_changed = |name: &&str| {
            let new = version.thresholds.get(name).map(|new| new.value);
            thresholds
                .get(name)
                .is_some_and(|old| Some(old.value) != new)
        };
        let changed = names
            .iter()
            .map(|(_, name)| *name)
            .filter(has_changed)
            .map(str::to_owned);
        definitions.retain(|name, old| version.definitions.get(name) != Some(old));
        Ok(changed.chain(definitions.into_keys()).collect())
    }

    fn set_thresholds(&mut self) -> Result<()> {
        for (name, text) in &self.ruleset.thresholds {
            let path = format!("thresholds/{name}");
            let literal = Literal::parse(text).map_err(|error| {
                let error = self.source.at(&path)(error.within(format!("threshold `{name}`")));
                match text.contains(['*', '(', '+']) {
                    true => error.with_help("an expression goes under `define`"),
                    false => error,
                }
            })?;
            let old = self.version.thresholds.get(name);
            let was_percentage = old.is_some_and(Literal::is_percentage);
            if was_percentage && !literal.is_percentage() && literal.value > Amount::ONE {
                let cause = format!("`{name}` is a percentage, and `{text}` has no `%`");
                let help = format!("did you mean `{text}%`?");
                return Err(self.source.error(&path, cause).with_help(help));
            }
            self.version.thresholds.put(name, literal);
            self.version.defined.shift_remove(name);
        }
        Ok(())
    }

    /// Every definition is read again, since any may use a name that has changed.
    fn set_definitions(&mut self) -> Result<()> {
        for (name, defined) in &self.ruleset.define {
            let defined = Arc::new(defined.clone());
            self.version.defined.insert(name.clone(), defined);
            self.version.thresholds.remove(name);
        }
        let written = self.version.defined.clone();
        let excess = "the version has more definitions";
        limits::check(written.len(), DEFINITIONS_PER_VERSION, excess)
            .map_err(self.source.at("define"))?;
        let mut depths = IndexMap::new();
        for name in written.keys() {
            self.resolve(&written, name, &mut Vec::new(), &mut depths)?;
        }
        Ok(())
    }

    /// Reads a definition after those that it uses, and returns how deep they go. `users` are waiting for it.
    fn resolve<'w>(
        &mut self,
        written: &'w IndexMap<String, Arc<Defined>>,
        name: &'w str,
        users: &mut Vec<&'w str>,
        depths: &mut IndexMap<&'w str, usize>,
    ) -> Result<usize> {
        if let Some(depth) = depths.get(name) {
            return Ok(*depth);
        }
        if let Some(start) = users.iter().position(|user| *user == name) {
            return Err(self.circle(&users[start..]));
        }
        let rows = written[name].rows();
        let mut depth = 1;
        users.push(name);
        for (when, value) in &rows {
            let texts = when.iter().map(String::as_str).chain([*value]);
            let words = texts.flat_map(names_in);
            for used in words.filter(|word| written.contains_key(*word)) {
                depth = depth.max(1 + self.resolve(written, used, users, depths)?);
            }
        }
        users.pop();
        let excess = format!("`{name}` has definitions within definitions deeper");
        limits::check(depth, DEFINITION_DEPTH, &excess)
            .map_err(|error| error.at(self.place(name, "")))?;
        let mut read = Vec::new();
        let mut room = self.room;
        let scope = self.version.scope(self.schema);
        for (index, (when, value)) in rows.into_iter().enumerate() {
            let place = |part| self.place(name, &format!("/{index}/when/{part}"));
            let Guard { parts, node, .. } = Guard::parse(scope, when, &mut room, place)?;
            let value = scope
                .expression(value)
                .map_err(|error| error.at(self.place(name, &format!("/{index}/is"))))?;
            read.push(Row {
                when: parts,
                test: node,
                value,
            });
        }
        let definition = Definition::new(name, read)
            .map_err(|error| error.within(format!("`{name}`")).at(self.place(name, "")))?;
        self.version
            .definitions
            .insert(name.to_owned(), Arc::new(definition));
        self.room = room;
        depths.insert(name, depth);
        Ok(depth)
    }

    fn circle(&self, names: &[&str]) -> Error {
        let is_own = |name: &&str| self.ruleset.define.contains_key(*name);
        let mut names = names.to_vec();
        let first = names.iter().position(is_own).unwrap_or(0);
        names.rotate_left(first);
        let through = match &names[1..] {
            [] => String::new(),
            others => format!(", through `{}`", others.join("` and `")),
        };
        Error::new(format!("`{}` refers to itself{through}", names[0]))
            .with_help("a definition replaces the inherited one whole, and cannot build on it: write it out, or take another name")
            .at(self.place(names[0], ""))
    }

    /// An inherited definition can fail only through a name that this ruleset sets.
    fn place(&self, name: &str, rest: &str) -> String {
        match self.ruleset.define.contains_key(name) {
            true => self.source.place(&format!("define/{name}{rest}")),
            false => self.source.place(&self.ruleset.names_set()[0].0),
        }
    }
}
