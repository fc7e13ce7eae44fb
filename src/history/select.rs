//! Finds a version by id, by exchange and date, or by a draft's path.

use std::path::Path;

use super::files::is_yaml;
use super::{ExchangeId, History, InForce, LoadedRuleset, RulesetId, Version, VersionId};
use crate::error::{Error, Result, quoted};
use crate::fact::{Day, Moment};
use crate::ruleset::Basis;

/// The rules that a question is put to.
#[derive(Debug, Clone)]
pub struct Selection {
    pub in_force: InForce,
    /// The date and any time, where they picked the version.
    pub moment: Option<Moment>,
}

impl Selection {
    pub fn named(version: VersionId, basis: Basis) -> Self {
        Self {
            in_force: InForce::named(version, basis),
            moment: None,
        }
    }

    pub fn day(&self) -> Option<Day> {
        self.moment.map(|moment| moment.day)
    }
}

/// Whether a version's name on the command line is a draft's path.
pub fn is_path(name: &str) -> bool {
    is_yaml(Path::new(name)) || (name.contains(std::path::is_separator) && Path::new(name).exists())
}

impl History {
    pub fn find_ruleset(&self, id: &str) -> Option<RulesetId> {
        self.names.get(&id.trim().to_ascii_lowercase()).copied()
    }

    pub(super) fn find_exchange(&self, name: &str) -> Option<ExchangeId> {
        self.exchanges.position(|own| own.answers_to(name))
    }

    /// The parts of "ONE,OTHER", if each is an exchange. Punctuation is otherwise ignored, so the whole may be an alias too.
    pub fn several_exchanges<'n>(&self, names: &'n str) -> Option<Vec<&'n str>> {
        let parts = Vec::from_iter(names.split([',', ';', '/', '+', '&']).map(str::trim));
        let found: Option<Vec<_>> = parts.iter().map(|own| self.find_exchange(own)).collect();
        (crate::list::distinct(found?).len() > 1).then_some(parts)
    }

    pub fn exchange(&self, name: &str) -> Result<ExchangeId> {
        if self.several_exchanges(name).is_some() {
            let error = Error::new(format!(
                "{} names several exchanges, where one is needed",
                quoted(name)
            ));
            return Err(error.with_help("`compare` puts one order to several exchanges, and `survey` sets their rules side by side"));
        }
        let known = self.exchanges.iter().map(|own| own.name.as_str());
        let found = self.find_exchange(name);
        found.ok_or_else(|| Error::unknown("exchange", name, known))
    }

    pub fn as_of(&self, exchange: &str, day: Day, basis: Basis) -> Result<Selection> {
        let exchange = &self.exchanges[self.exchange(exchange)?];
        Ok(Selection {
            in_force: exchange.in_force(day, basis)?.clone(),
            moment: Some(Moment::on(day)),
        })
    }

    /// The last dated version, or else the last draft.
    pub fn latest(&self, exchange: &str, basis: Basis) -> Result<Selection> {
        let id = self.exchange(exchange)?;
        let own = &self.exchanges[id];
        let dated = own.periods.last().map(|period| period.on(basis).version);
        let draft = self.rulesets.iter().rfind(|filing| filing.exchange == id);
        let version = dated.or(draft.map(|filing| filing.version));
        let version = version.ok_or_else(|| Error::new(format!("{} has no rulesets", own.name)))?;
        Ok(Selection::named(version, basis))
    }

    /// By id or as `EXCHANGE@DATE`. It never opens a file.
    pub fn select(&self, name: &str, basis: Basis) -> Result<Selection> {
        if let Some(filing) = self.find_ruleset(name) {
            return Ok(self.select_ruleset(filing, basis));
        }
        let is_named =
            |own: &Version| matches!(&own.name, Some(own) if own.eq_ignore_ascii_case(name.trim()));
        if let Some(version) = self.versions.position(is_named) {
            return Ok(Selection::named(version, basis));
        }
        if let Some((exchange, date)) = name.split_once('@') {
            let moment = Moment::or_today(date)?;
            let mut selection = self.as_of(exchange, moment.day, basis)?;
            selection.moment = Some(moment);
            return Ok(selection);
        }
        if let Ok(exchange) = self.exchange(name) {
            let help = format!(
                "add a date, as in `{}@YYYY-MM-DD`, or name a ruleset from the timeline",
                self.exchanges[exchange].name
            );
            let cause = format!("{} is an exchange, not a version", quoted(name));
            return Err(Error::new(cause).with_help(help));
        }
        let names = || self.rulesets.iter().map(|filing| filing.name.as_str());
        let error = Error::unknown("version", name, names());
        let ends_so = |id: &&str| id.to_lowercase().ends_with(&name.to_lowercase());
        match Vec::from_iter(names().filter(ends_so))[..] {
            [only] => Err(error.with_help(format!("did you mean `{only}`?"))),
            _ => Err(error),
        }
    }

    /// As `select`, or by the path of a file that was loaded.
    pub fn select_or_path(&self, name: &str, basis: Basis) -> Result<Selection> {
        let has_path = |own: &LoadedRuleset| own.source.is_file(Path::new(name));
        let has_name = |own: &LoadedRuleset| !own.is_built_in() && own.source.name == name;
        let by_path = is_path(name).then(|| self.rulesets.position(has_path));
        let found = by_path.flatten().or_else(|| self.find_ruleset(name));
        match found.or_else(|| self.rulesets.position(has_name)) {
            Some(filing) => Ok(self.select_ruleset(filing, basis)),
            None => self.select(name, basis),
        }
    }

    /// The rules and the moment for one order: a `named` version, or else those of an exchange on a date.
    pub fn resolve(
        &self,
        named: Option<Selection>,
        exchange: Option<&str>,
        moment: Option<Moment>,
        basis: Basis,
    ) -> Result<Selection> {
        let selection = match (named, exchange, moment) {
            (Some(named), _, _) => named,
            (None, Some(exchange), Some(moment)) => self.as_of(exchange, moment.day, basis)?,
            _ => return Err(Error::new("give an exchange and a date, or a version")),
        };
        let version = selection.in_force.version;
        if let Some(name) = exchange
            && self.exchange(name)? != self.ruleset_of(version).exchange
        {
            let owner = &self.exchange_of(version).name;
            let version = self.name_of(version);
            let cause = format!("{version} belongs to {owner}, not to {}", quoted(name));
            return Err(Error::new(cause));
        }
        let basis = selection.in_force.basis;
        let picked = |day| self.exchange_of(version).in_force(day, basis).ok();
        let in_force = match moment.map(|moment| moment.day) {
            // A day that picks the named version brings its doubts.
            Some(day) if let Some(own) = picked(day).filter(|own| own.version == version) => {
                own.clone()
            }
            // What was in doubt on the version's own day says nothing of another.
            Some(day) if !self.holds_on(&selection, day) => InForce::named(version, basis),
            _ => selection.in_force,
        };
        Ok(Selection {
            in_force,
            moment: moment.or(selection.moment),
        })
    }

    /// False if a date picked the rules, and `day` would pick others or have other doubts.
    pub fn holds_on(&self, selection: &Selection, day: Day) -> bool {
        let is_own = |picked| picked == day || self.picks(day, &selection.in_force);
        selection.day().is_none_or(is_own)
    }

    fn picks(&self, day: Day, in_force: &InForce) -> bool {
        let exchange = self.exchange_of(in_force.version);
        exchange.in_force(day, in_force.basis).ok() == Some(in_force)
    }

    /// The same choice of rules, on the other basis.
    pub fn on_other_basis(&self, in_force: &InForce, day: Option<Day>) -> InForce {
        let exchange = self.exchange_of(in_force.version);
        let other = in_force.basis.other();
        let picked = day.filter(|day| self.picks(*day, in_force));
        let dated = picked.and_then(|day| exchange.in_force(day, other).ok());
        dated
            .cloned()
            .unwrap_or(InForce::named(in_force.on_other_basis, other))
    }

    /// The rules that a version's own ruleset was applied to.
    pub fn before(&self, in_force: &InForce) -> Result<Selection> {
        let Some(parent) = self.base_of(in_force.version) else {
            let cause = format!("{} amends no other ruleset", self.name_of(in_force.version));
            let help = "name two versions: the one to compare it with, and then this one";
            return Err(Error::new(cause).with_help(help));
        };
        Ok(Selection::named(parent, in_force.basis))
    }

    pub fn select_ruleset(&self, filing: RulesetId, basis: Basis) -> Selection {
        Selection::named(self.rulesets[filing].version, basis)
    }
}
