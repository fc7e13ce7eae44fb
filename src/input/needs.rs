//! The columns that each kind of file cannot do without.

use super::{Context, FileReading};
use crate::error::{Error, Result};
use crate::layout::{Field, Origin, Purpose};
use crate::setting::{Phrase, Setting, phrase};

const SNAPSHOT: &str = "a layout with `date: { value: YYYY-MM-DD }` for a snapshot. The time of the last trade is not the quote's";

impl FileReading<'_> {
    /// An error for each thing that the file must give, and that neither it nor the run does.
    pub(super) fn unmet_needs(&self, context: Context) -> Vec<Error> {
        if self.has_no_columns() {
            return Vec::new();
        }
        let is_lacking =
            |name: &str| self.history.schema.find(name).is_some() && !self.has_fact(name);
        let set = |fact: &str, when: &str| Some(phrase![Setting::named("set").set_to(fact), when]);
        let mut unmet = Vec::new();
        let mut need = |is_unmet: bool, field: &str, otherwise: Option<Phrase>| {
            unmet.extend(is_unmet.then(|| self.lacks(field, otherwise)));
        };
        match self.purpose() {
            Purpose::Orders => {
                let buys = set("side=buy", " if every order is a buy");
                need(is_lacking("side") && !context.has_side, "side", buys);
                let is_priced = !is_lacking("price") || !is_lacking("type") || context.has_price;
                let markets = set("type=market", " if every order is a market order");
                need(!is_priced, "price", markets);
            }
            Purpose::Quotes => {
                let each = "a layout with `each` if a call and a put share a row";
                need(is_lacking("nbb"), "nbb", Some(each.into()));
                need(is_lacking("nbo"), "nbo", None);
                let is_dated = self.is_dated() || (self.plan.has(Field::Time) && context.has_date);
                need(!is_dated, "timestamp", Some(SNAPSHOT.into()));
            }
            Purpose::Responses => {
                need(!self.plan.has(Field::OrderId), "order_id", None);
                need(!self.plan.has(Field::Status), "status", None);
            }
            Purpose::Reference => return self.unmet_by_a_reference(),
        }
        unmet
    }

    /// Fails unless each order has what picks its rules.
    pub fn check_needs(&self, date: bool, exchange: bool, context: Context) -> Result<()> {
        // Unseen, a column named `time` may hold whole timestamps.
        let is_unseen = self.table.sample.is_unseen;
        let is_dated = self.is_dated() || (is_unseen && self.plan.has(Field::Time));
        if date && !is_dated && !context.has_date {
            let setting = Setting::named(if is_unseen { "ruleset" } else { "date" });
            let error = self.lacks("date", Some(setting.into()));
            let help = "a column that has both the date and the time is the `timestamp`";
            return Err(error.with_more_help(help));
        }
        if exchange && !self.plan.has(Field::Exchange) && !context.has_exchange {
            return Err(self.lacks("exchange", Some(Setting::named("exchange").into())));
        }
        Ok(())
    }

    /// A misspelled column would silently set nothing, or set it for everyone.
    fn unmet_by_a_reference(&self) -> Vec<Error> {
        let tested = self.plan.tested_columns();
        let own = [
            "class", "member", "exchange", "from", "to", "fact", "value", "note",
        ];
        let facts = self.history.schema.facts.iter();
        let known = own.into_iter().chain(facts.map(|fact| fact.name.as_str()));
        let mut unmet = Vec::new();
        for column in self.unread_columns() {
            let name = self.table.names()[column].trim();
            let is_remark = name.is_empty() || self.vocabulary.remark_columns.has(name);
            let is_stated = matches!(self.file.origin, Origin::File(_)) || tested.contains(&column);
            if !is_remark && !is_stated {
                unmet.push(Error::unknown("column", name, known.clone()));
            }
        }
        if !self.plan.fields.iter().any(|field| field.sets_a_fact()) {
            let help = "add a column named for a fact, or the columns `fact` and `value`";
            unmet.push(Error::new("the file sets no fact").with_help(help));
        }
        unmet
    }

    /// JSON and FIX have no header, so without records they show nothing of their columns.
    pub fn has_no_columns(&self) -> bool {
        self.table.sample.rows.is_empty() && !self.table.format.has_header()
    }

    pub fn is_dated(&self) -> bool {
        self.plan.has(Field::Timestamp) || self.plan.has(Field::Date)
    }

    pub fn has_fact(&self, name: &str) -> bool {
        let fact = self.history.schema.find(name);
        fact.is_some_and(|fact| self.plan.has(Field::Fact(fact.id)))
    }

    /// The error for a column that a run cannot do without. `otherwise` names another way to give it.
    pub fn lacks(&self, field: &str, otherwise: Option<Phrase>) -> Error {
        const SHOWN: usize = 30;
        let columns = 0..self.table.names().len().min(SHOWN);
        let names: Vec<String> = columns.map(|column| self.label(column)).collect();
        let naming = match self.purpose() {
            Purpose::Reference => phrase!["name it in a layout"],
            purpose => phrase!["name it with ", purpose.naming(field)],
        };
        let otherwise = otherwise.map(|cure| phrase![", or give ", cure]);
        let help = naming + otherwise.unwrap_or_default() + ". The columns are " + names.join(", ");
        let field = field.replace("right", "right (put or call)");
        Error::new(format!("no column gives the {field}")).with_help(help)
    }
}
