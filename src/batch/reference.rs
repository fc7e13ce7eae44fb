//! Dated facts that circulars and members set, by class or by member.

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use foldhash::HashMap;

use super::row::OrderRow;
use super::{Options, RunNotice};
use crate::error::{Error, Result};
use crate::fact::{Day, FactId, Order, Schema, Value};
use crate::history::{ExchangeId, History};
use crate::input::{
    Context, Fault, Fields, FileRead, FileReading, Input, ReadOptions, Record, RowReader,
};
use crate::layout::{Field, Purpose};
use crate::limits::{self, REFERENCE_ROWS};
use crate::notice::Worded;
use crate::setting::{Setting, phrase};
use crate::tally::Merge;

pub struct Reference {
    file: FileRead,
    /// Whether any order has taken a fact from it.
    is_used: AtomicBool,
    assignments: Assignments,
}

/// By member, then by class, both in upper case. The empty name stands for any.
type Assignments = HashMap<String, HashMap<String, Vec<Assignment>>>;

#[derive(Clone)]
struct Assignment {
    fact: FactId,
    value: Value,
    exchange: Option<ExchangeId>,
    /// Both days included. `None` is open.
    from: Option<Day>,
    to: Option<Day>,
    line: u64,
}

impl Assignment {
    fn has_begun_by(&self, day: Option<Day>) -> bool {
        self.from.zip(day).is_none_or(|(from, day)| from <= day)
    }

    fn contradicts(&self, other: &Self) -> bool {
        let shares_days = self.has_begun_by(other.to) && other.has_begun_by(self.to);
        self.fact == other.fact
            && self.value != other.value
            && self.exchange == other.exchange
            && shares_days
    }
}

impl Reference {
    pub fn for_batch(
        input: &Input,
        read: &ReadOptions,
        orders: &FileReading<'_>,
        options: &Options,
    ) -> Result<Self> {
        // Without a layout of its own, it is written as the orders are.
        let mut read = read.clone();
        if read.layout.is_none() {
            read.date_format = read.date_format.or(options.read.date_format.clone());
            read.decimal = read.decimal.or(options.read.decimal);
        }
        let reference = Self::read(input, &read, orders.history)?;
        let has_class = [Field::Class, Field::Symbol, Field::Description]
            .iter()
            .any(|field| orders.plan.has(*field));
        if let Some([field, by]) = reference.needs(orders.plan.has(Field::Member), has_class) {
            let context = format!("the reference file sets facts by {by}");
            return Err(orders.refusal(orders.lacks(field, None).within(context)));
        }
        Ok(reference)
    }

    /// What it cannot do without: the field, and what that tells.
    pub fn needs(&self, has_member: bool, has_class: bool) -> Option<[&'static str; 2]> {
        let mut classes = self.assignments.values().flat_map(HashMap::keys);
        if !has_member && self.assignments.keys().any(|member| !member.is_empty()) {
            Some(["member", "member"])
        } else {
            (!has_class && classes.any(|class| !class.is_empty())).then_some(["symbol", "class"])
        }
    }

    /// Any fault stops the run, since one bad row would touch many orders.
    pub fn read(input: &Input, read: &ReadOptions, history: &History) -> Result<Self> {
        let reading =
            FileReading::open(input, Purpose::Reference, read, Context::default(), history)?;
        let mut reader = RowReader::new(&reading);
        let mut assignments = Assignments::default();
        let passed = reading.table.rows.visit(|record| {
            let placed = |error: Error| error.at_line(&input.name, record.line);
            let rows = reader.tally.total() as usize + 1;
            limits::check(rows, REFERENCE_ROWS, "the file has more rows").map_err(placed)?;
            match reader.read(record, |fields, row| {
                add(&mut assignments, fields, row, &history.schema)
            }) {
                Ok(()) | Err(Fault::Skipped(_)) => Ok(true),
                Err(Fault::Error(cause)) => {
                    Err(reading.refusal(placed(Error::new(cause.one_line()))))
                }
                Err(Fault::Stop(error)) => Err(error),
            }
        })?;
        reader.tally.passed.merge(passed.unwrap_or_default());
        assignments.values_mut().for_each(add_bare_roots);
        Ok(Self {
            file: FileRead::of(&reading, &reader.tally),
            is_used: AtomicBool::new(false),
            assignments,
        })
    }

    /// For after the run.
    pub fn account(&self) -> FileRead {
        let mut file = self.file.clone();
        if !self.is_used.load(Relaxed) {
            let unused = RunNotice::ReferenceUnused {
                file: file.name.clone(),
            };
            file.notices.push(unused.notice(()));
        }
        file
    }

    /// The row's own value comes first, then the member's for the class, the member's, the class's, and anyone's.
    pub fn fill<'r>(
        &self,
        schema: &Schema,
        row: &mut OrderRow,
        class: Option<&str>,
        members: impl Iterator<Item = &'r str>,
    ) -> Result<()> {
        let class = class.map(upper_case);
        let bare = class.as_deref().and_then(bare_root);
        let names = [class.as_deref(), bare.as_deref(), Some("")];
        let by_class = members
            .chain([""])
            .filter_map(|member| self.assignments.get(upper_case(member).as_ref()));
        for assignment in by_class
            .flat_map(|classes| names.iter().flatten().filter_map(|name| classes.get(*name)))
            .flatten()
        {
            let fact = &schema.facts[assignment.fact];
            let day = row.moment.map(|moment| moment.day);
            let exchanges = assignment.exchange.zip(row.exchange);
            if row.order.is_given(fact) || exchanges.is_some_and(|(own, theirs)| own != theirs) {
                continue;
            }
            let lacks_date = day.is_none() && assignment.from.or(assignment.to).is_some();
            if lacks_date || (row.exchange.is_none() && assignment.exchange.is_some()) {
                let lacking = if lacks_date { "date" } else { "exchange" };
                return Err(Error::new(format!(
                    "line {} of the reference file sets `{}` by {lacking}, which the order lacks",
                    assignment.line, fact.name
                ))
                .with_help(phrase![Setting::named(lacking), " fills it"]));
            }
            if assignment.has_begun_by(day) && assignment.to.is_none_or(|to| day <= Some(to)) {
                row.order.set(fact, assignment.value);
                // A write in every row would make the threads fight over it.
                if !self.is_used.load(Relaxed) {
                    self.is_used.store(true, Relaxed);
                }
            }
        }
        Ok(())
    }
}

fn add(
    assignments: &mut Assignments,
    fields: &mut Fields<'_>,
    row: &Record<'_>,
    schema: &Schema,
) -> Result<(), Fault> {
    let mut facts = Order::default();
    fields.facts(row, &mut facts)?;
    fields.named_fact(row, &mut facts)?;
    let from = fields.day(row, Field::From)?;
    let to = fields.day(row, Field::To)?;
    if let Some((from, to)) = from.zip(to).filter(|(from, to)| from > to) {
        return Err(Fault::error(format!("`from`, {from}, is after `to`, {to}")));
    }
    let name = |name: Option<&str>| {
        name.filter(|name| *name != "*")
            .unwrap_or_default()
            .to_uppercase()
    };
    let exchange = fields.exchange(row)?;
    let member = name(fields.members(row).next());
    let class = name(fields.class(row));
    let by_class = assignments.entry(member).or_default();
    let assignments = by_class.entry(class).or_default();
    for fact in &schema.facts {
        let Some(value) = facts.get(fact) else {
            continue;
        };
        let assignment = Assignment {
            fact: fact.id,
            value,
            exchange,
            from,
            to,
            line: row.line,
        };
        if let Some(other) = assignments
            .iter()
            .find(|other| other.contradicts(&assignment))
        {
            let cause = format!(
                "line {} gives `{}` another value on some of the same days",
                other.line, fact.name
            );
            return Err(Error::new(cause)
                .with_help("`to` is the last day included")
                .into());
        }
        // A row that names an exchange goes before one that does not.
        match exchange {
            Some(_) => assignments.insert(0, assignment),
            None => assignments.push(assignment),
        }
    }
    Ok(())
}

/// An option's root leaves out the ticker's punctuation, so `XY.B` also applies to `XYB`, after that root's own rows.
fn add_bare_roots(classes: &mut HashMap<String, Vec<Assignment>>) {
    let mut punctuated: Vec<_> = classes
        .iter()
        .filter_map(|(class, assignments)| Some((bare_root(class)?, assignments.clone())))
        .collect();
    punctuated
        .sort_by_key(|(_, assignments)| assignments.first().map(|assignment| assignment.line));
    for (root, assignments) in punctuated {
        classes.entry(root).or_default().extend(assignments);
    }
}

/// `None` for a class that has no punctuation, or nothing else.
fn bare_root(class: &str) -> Option<String> {
    if class.chars().all(char::is_alphanumeric) {
        return None;
    }
    Some(class.matches(char::is_alphanumeric).collect::<String>()).filter(|root| !root.is_empty())
}

fn upper_case(name: &str) -> Cow<'_, str> {
    if name.contains(char::is_lowercase) {
        name.to_uppercase().into()
    } else {
        name.into()
    }
}
