//! Loads the files: resolves ids, `amends` and exchanges, then builds every version.

use std::collections::HashMap;

use index_vec::IndexVec;

use super::chains::Chains;
use super::{Exchange, Files, Filing, FilingId, History, Origin};
use super::{ExchangeId, VersionId};
use crate::error::{Error, Result, quoted};
use crate::fact::{Order, Schema};
use crate::ruleset::Ruleset;

impl History {
    pub fn load(files: Files) -> Result<Self> {
        let schema = Schema::default();
        let filings = read_filings(&files)?;
        let mut history = Self {
            schema,
            filings,
            versions: IndexVec::new(),
            exchanges: IndexVec::new(),
            assumptions: Vec::new(),

            notices: Vec::new(),
            files,
        };
        history.declare_facts()?;
        history.resolve_amends()?;
        let order = history.parents_first()?;
        history.resolve_exchanges(&order)?;
        history.extend_pilots(&order)?;
        let mut chains = Chains::default();
        let mut built = HashMap::new();
        for exchange in history.exchanges.indices() {
            history.build(exchange, &order, &mut chains, &mut built)?;
        }

        history.name_unfinished();

        history.check_examples()?;
        history.check_reasons()?;
        Ok(history)
    }

    fn resolve_amends(&mut self) -> Result<()> {
        for index in self.filings.indices() {
            let filing = &self.filings[index];
            let Some(name) = &filing.ruleset.amends else {
                continue;
            };
            let amended = self.find_filing(name).filter(|&found| {
                self.filings[found].origin != Origin::Draft || filing.origin == Origin::Draft
            });
            let amended = amended.ok_or_else(|| {
                let known = self
                    .filings
                    .iter()
                    .map(|other| other.name.as_str())
                    .filter(|other| *other != filing.name);
                filing
                    .source
                    .error(
                        "amends",
                        format!("`amends` names the unknown ruleset {}", quoted(name)),
                    )
                    .suggesting(name, known)
            })?;
            self.filings[index].amends = Some(amended);
        }
        Ok(())
    }

    /// The filings, each after the one that it amends.
    fn parents_first(&self) -> Result<Vec<FilingId>> {
        let mut depths = IndexVec::<FilingId, usize>::new();
        for (index, filing) in self.filings.iter_enumerated() {
            let ancestors: Vec<FilingId> = self
                .lineage(index)
                .skip(1)
                .take(self.filings.len())
                .collect();
            if let Some(length) = ancestors.iter().position(|&ancestor| ancestor == index) {
                let names: Vec<&str> = ancestors[..=length]
                    .iter()
                    .map(|&id| self.filings[id].name.as_str())
                    .collect();
                let message = format!(
                    "`amends` is circular: {} amends {}",
                    filing.name,
                    names.join(", which amends ")
                );
                return Err(filing.source.error("amends", message));
            }
            depths.push(ancestors.len());
        }
        let mut order: Vec<FilingId> = self.filings.indices().collect();
        order.sort_by_key(|&id| depths[id]);
        Ok(order)
    }

    /// The filing, the one that it amends, and so on.
    pub fn lineage(&self, filing: FilingId) -> impl Iterator<Item = FilingId> {
        std::iter::successors(Some(filing), |&id| self.filings[id].amends)
    }

    fn resolve_exchanges(&mut self, parents_first: &[FilingId]) -> Result<()> {
        for &index in parents_first {
            let Filing {
                ruleset,
                source,
                amends,
                ..
            } = &self.filings[index];
            let named = ruleset
                .exchange
                .as_ref()
                .map(|name| (name, self.exchanges.position(|e| e.answers_to(name))));
            let exchange = match (amends.map(|id| &self.filings[id]), named) {
                (Some(amended), Some((name, found))) if found != Some(amended.exchange) => {
                    let theirs = &self.exchanges[amended.exchange].name;
                    let message = format!(
                        "the exchange is {}, but {} belongs to {theirs}",
                        quoted(name),
                        amended.name
                    );
                    return Err(source
                        .error("exchange", message)
                        .with_help("a ruleset that starts a new exchange has no `amends`"));
                }
                (Some(amended), _) => amended.exchange,
                (None, Some((_, Some(found)))) => found,
                (None, _) => self.exchanges.push(Exchange::named(
                    ruleset.exchange.clone().unwrap_or_default(),
                )),
            };
            for alias in &ruleset.aliases {
                match self.exchanges.position(|other| other.answers_to(alias)) {
                    None => self.exchanges[exchange].aliases.push(alias.clone()),
                    Some(owner) if owner == exchange => {}
                    Some(owner) => {
                        return Err(source.error(
                            "aliases",
                            format!(
                                "{} already names {}",
                                quoted(alias),
                                self.exchanges[owner].name
                            ),
                        ));
                    }
                }
            }
            self.filings[index].exchange = exchange;
        }
        Ok(())
    }

    fn check_examples(&self) -> Result<()> {
        for filing in self.filings.iter().filter(|filing| !filing.source.embedded) {
            for (index, example) in filing.ruleset.examples.iter().enumerate() {
                let pairs = example
                    .order
                    .iter()
                    .map(|(name, value)| (name.as_str(), value.as_str()));
                let order = Order::from_pairs(&self.schema, pairs)
                    .and_then(|mut order| order.complete(&self.schema, None));
                order.map_err(filing.source.at(format!("examples/{index}/order")))?;
            }
        }
        Ok(())
    }
}

fn read_filings(files: &Files) -> Result<IndexVec<FilingId, Filing>> {
    let mut filings = IndexVec::<FilingId, Filing>::new();
    for (source, origin) in &files.rulesets {
        let ruleset = Ruleset::read(source.without_examples().as_ref().unwrap_or(source))?;
        let namesake = filings.position(|other| other.ruleset.id.eq_ignore_ascii_case(&ruleset.id));
        let name = ruleset.id.clone();
        let source = source.clone();
        let origin = *origin;
        let mut filing = Filing {
            name,
            ruleset,
            source,
            origin,
            replaces_built_in: false,
            ignored: Vec::new(),
            // Both are settled once every filing is read.
            exchange: ExchangeId::new(0),
            amends: None,
            exhibit_name: None,
            copies: None,
            overwrites: Vec::new(),
            version: VersionId::new(0),
        };
        match namesake.map(|index| &mut filings[index]) {
            None => _ = filings.push(filing),
            Some(_) if origin == Origin::Draft => {
                filing.name = format!("{} ({})", filing.name, filing.source.name);
                filings.push(filing);
            }
            Some(other) if other.origin == Origin::BuiltIn && origin == Origin::Folder => {
                *other = Filing {
                    replaces_built_in: true,
                    ..filing
                };
            }
            Some(other) => {
                let message = format!(
                    "the ruleset id {} is given twice: {} has it too",
                    quoted(&filing.name),
                    other.source.name
                );
                return Err(Error::new(message).at(filing.source.place("id")));
            }
        }
    }
    Ok(filings)
}
