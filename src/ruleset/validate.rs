//! The checks that need nothing but the file itself.

use std::collections::HashSet;

use super::{Defined, Effect, Example, Fault, Ruleset};
use crate::error::{Result, quoted};
use crate::fact::{Order, Schema};
use crate::limits::{self, DEFINITIONS_PER_VERSION, TABLE_ROWS};
use crate::yaml::Source;

const FORMAT: u32 = 1;

impl Ruleset {
    pub fn read(source: &Source) -> Result<Self> {
        let mut ruleset: Self = source.parse_format(FORMAT, |ruleset: &Self| ruleset.format)?;
        ruleset.read_definitions(source)?;
        ruleset.check_names(source)?;
        ruleset.check_dates(source)?;
        ruleset.check_content(source)?;
        Ok(ruleset)
    }

    /// Every item that `repeal` can name: its path in the file, and its id.
    pub fn item_ids(&self) -> Vec<(String, &str)> {
        fn of<'a, T>(key: &str, items: &'a [T], id: fn(&T) -> &String) -> Vec<(String, &'a str)> {
            let placed = |(index, item)| (format!("{key}/{index}"), id(item).as_str());
            items.iter().enumerate().map(placed).collect()
        }
        [
            of("clauses", &self.clauses, |item| &item.id),
            of("exemptions", &self.exemptions, |item| &item.id),
            of("substitutions", &self.substitutions, |item| &item.id),
            of("situations", &self.situations, |item| &item.id),
            of("acknowledged", &self.acknowledged, |item| &item.id),
            of("readings", &self.readings, |item| &item.id),
        ]
        .concat()
    }

    fn read_definitions(&mut self, source: &Source) -> Result<()> {
        let count = self.define.len();
        limits::check(count, DEFINITIONS_PER_VERSION, "there are more definitions")
            .map_err(source.at("define"))?;
        for (name, defined) in &mut self.define {
            let path = format!("define/{name}");
            if let Defined::Number = defined {
                *defined = Defined::Expression(source.text_at(&path).unwrap_or_default());
            }
            if self.thresholds.contains_key(name) {
                let cause = format!("`{name}` is under both `thresholds` and `define`");
                return Err(source.error(&path, cause));
            }
            let rows = defined.rows();
            let excess = format!("the table `{name}` has more rows");
            limits::check(rows.len(), TABLE_ROWS, &excess).map_err(source.at(&path))?;
            let last = rows.len().saturating_sub(1);
            let (index, cause, help) = match rows.iter().position(|(when, _)| when.is_empty()) {
                Some(index) if index == last => continue,
                Some(index) => {
                    let row = index + 1;
                    let cause =
                        format!("row {row} of `{name}` has no `when`, so no later row could apply");
                    (index, cause, "only the last row goes without")
                }
                None => (
                    last,
                    format!(
                        "the table `{name}` has no value for an order that meets none of its rows"
                    ),
                    "end it with a row that has no `when`, as in `- { is: 0.10 }`",
                ),
            };
            let error = source.error(&format!("{path}/{index}"), cause);
            return Err(error.with_help(help));
        }
        Ok(())
    }

    /// The thresholds and definitions that it sets: the path of each in the file, and its name.
    pub fn names_set(&self) -> Vec<(String, &str)> {
        let thresholds = self.thresholds.keys().map(|name| ("thresholds", name));
        let all = thresholds.chain(self.define.keys().map(|name| ("define", name)));
        all.map(|(key, name)| (format!("{key}/{name}"), name.as_str()))
            .collect()
    }

    /// For one of `names_set`.
    pub fn kind_of(&self, name: &str) -> &'static str {
        match self.define.contains_key(name) {
            true => "definition",
            false => "threshold",
        }
    }

    fn check_names(&self, source: &Source) -> Result<()> {
        let exchange = self.exchange.iter().map(|name| ("exchange", name));
        let names = [("id", &self.id)].into_iter().chain(exchange);
        for (key, name) in names.chain(self.aliases.iter().map(|alias| ("aliases", alias))) {
            let has_sign = name.contains(|c: char| c == '@' || c.is_control());
            if has_sign || name.trim() != name || !(1..=100).contains(&name.len()) {
                let name = quoted(name);
                let cause = format!("{name} cannot be a name: use 1 to 100 characters, and no `@`");
                return Err(source.error(key, cause));
            }
        }
        if self.exchange.is_none() && self.amends.is_none() {
            let cause = "the ruleset needs `amends`, or `exchange` to start a new exchange";
            return Err(source.error("id", cause));
        }
        let mut seen = HashSet::new();
        for (path, id) in self.item_ids() {
            if !seen.insert(id) {
                let cause = format!("the id {} is given twice", quoted(id));
                return Err(source.error(&format!("{path}/id"), cause));
            }
        }
        Ok(())
    }

    fn check_dates(&self, source: &Source) -> Result<()> {
        if let Some((day, window)) = self.effective.zip(self.uncertain.as_ref())
            && !(window.from.unwrap_or(day)..=window.until).contains(&day)
        {
            let cause = format!("the uncertain window does not hold the effective date, {day}");
            return Err(source.error("uncertain", cause));
        }
        let (key, cause) = match (self.effective, self.expires) {
            (None, _) if self.uncertain.is_some() => ("uncertain", "needs an `effective` date"),
            (Some(_), _) if self.withdrawn.is_some() => {
                let cause = "a withdrawn filing never took effect, so it has no `effective` date";
                return Err(source.error("withdrawn", cause));
            }
            (None, Some(_)) => ("expires", "needs an `effective` date"),
            (_, Some(_)) if self.expires < self.effective => (
                "expires",
                "is the last day in force, and cannot be before `effective`",
            ),
            (_, Some(_)) if self.amends.is_none() => {
                let cause =
                    "an exchange's first ruleset cannot expire, since no rules would be left";
                return Err(source.error("expires", cause));
            }
            _ if self.copies.is_some() && self.amends.is_some() => (
                "copies",
                "starts a new exchange, so it cannot go with `amends`",
            ),
            _ => return Ok(()),
        };
        Err(source.error(key, format!("`{key}` {cause}")))
    }

    /// Each old citation, and its new one.
    pub fn moves(&self) -> Vec<(&str, &str)> {
        Vec::from_iter(self.renumber.iter().map(|(old, new)| (&**old, &**new)))
    }

    pub fn changes_nothing(&self) -> bool {
        self.item_ids().is_empty()
            && self.names_set().is_empty()
            && self.repeal.is_empty()
            && self.renumber.is_empty()
            && self.reasons.is_empty()
            && self.copies.is_none()
            && self.models.is_empty()
            && self.todo.is_empty()
    }

    fn check_content(&self, source: &Source) -> Result<()> {
        if self.changes_nothing() && self.expires.is_none() && self.text_changes.is_empty() {
            let error = source.error("id", "the ruleset changes nothing");
            return Err(error.with_help("give it `thresholds`, `clauses`, `repeal` or `renumber`"));
        }
        let refuse = |list: &str, key: &str, found: Option<usize>, cause: &str| match found {
            Some(index) => Err(source.error(&format!("{list}/{index}/{key}"), cause)),
            None => Ok(()),
        };
        let mut clauses = self.clauses.iter();
        let found = clauses.position(|own| own.new_price.is_some() && own.then != Effect::Convert);
        let cause = "`new_price` goes with `then: convert` only";
        refuse("clauses", "new_price", found, cause)?;

        let mut items = self.acknowledged.iter();
        let found = items.position(|own| own.system.is_some() && own.finding != Fault::Conflict);
        let cause = "`system` settles a conflict only";
        refuse("acknowledged", "system", found, cause)?;

        let is_web = |url: &str| url.starts_with("https://") || url.starts_with("http://");
        let mut urls = self.sources.iter().map(|own| own.url.as_deref());
        let found = urls.position(|url| !url.is_none_or(is_web));
        let cause = "a `url` must start with https:// or http://";
        refuse("sources", "url", found, cause)
    }
}

impl Example {
    /// Its order, with the defaults.
    pub fn completed(&self, schema: &Schema) -> Result<Order> {
        let pairs = self.order.iter().map(|(name, value)| (&**name, &**value));
        Order::from_pairs(schema, pairs)?.completed(schema)
    }
}
