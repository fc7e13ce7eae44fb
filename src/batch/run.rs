//! An orders file with its quotes and reference facts, ready for a pass over its rows.

use super::quote_book::Quote;
use super::quotes::{self, Joined};
use super::reference::Reference;
use super::row::OrderRow;
use super::scan::Scanner;
use super::{Options, Progress, Rules};
use crate::error::{Error, Result, quoted};
use crate::evaluate::Engine;
use crate::fact::{Fact, Moment, Value};
use crate::input::{Fault, Fields, FileReading, Input, Record};
use crate::layout::Purpose;
use crate::setting::{Phrase, Setting, SettingValue, phrase};

pub struct Batch<'a> {
    pub(super) engine: &'a Engine,
    pub(super) options: &'a Options,
    input: Input,
    pub(super) orders: FileReading<'a>,
    pub(super) quotes: Option<Joined<'a>>,
    pub(super) reference: Option<Reference>,
    fill: Vec<(&'a Fact, Value)>,
    reads_exchange: bool,
    /// For a row that has none.
    moment: Option<Moment>,
    pub(super) scanner: Scanner<'a>,
}

impl<'a> Batch<'a> {
    pub fn open(
        engine: &'a Engine,
        input: &Input,
        rules: &[&Rules],
        options: &'a Options,
        progress: Progress<'a>,
    ) -> Result<Self> {
        let history = &engine.history;
        let schema = &engine.history.schema;
        let threads = options.threads();
        let scanner = Scanner { threads, progress };
        let reads_exchange = rules.iter().any(|rules| rules.reads_exchange());
        let needs_date = options.quotes.is_some() || rules.iter().any(|rules| rules.reads_date());
        let context = options.context(schema, reads_exchange);
        let mut orders =
            FileReading::open(input, Purpose::Orders, &options.read, context, history)?;
        if !orders.has_no_columns() {
            orders
                .check_needs(needs_date, reads_exchange, context)
                .map_err(|error| orders.refusal(error))?;
            let note = note_on_the_market(&orders, options);
            orders.table.ledger.notes.extend(note);
        }
        let reference = match &options.reference {
            Some((input, read)) => Some(Reference::for_batch(input, read, &orders, options)?),
            None => None,
        };
        let quotes = match &options.quotes {
            Some((input, read)) => Some(quotes::join(&orders, input, read, options, scanner)?),
            None => None,
        };
        let given = |fact| Some((fact, options.facts.get(fact)?));
        let fill = schema.facts.iter().filter_map(given).collect();
        let moment = options.moment.or(Rules::moment_of(rules));
        Ok(Self {
            engine,
            options,
            input: input.clone(),
            orders,
            quotes,
            reference,
            fill,
            reads_exchange,
            moment,
            scanner,
        })
    }

    /// Most files are read to their end long before the run's.
    pub(super) fn check_unchanged(&self) -> Result<()> {
        let Options {
            quotes,
            reference,
            responses,
            ..
        } = self.options;
        let mut others = [quotes, reference, responses].into_iter().flatten();
        self.input.check_unchanged()?;
        others.try_for_each(|(input, _)| input.check_unchanged())
    }

    #[inline(always)]
    pub(super) fn moment_of(
        &self,
        fields: &mut Fields<'_>,
        record: &Record<'_>,
    ) -> Result<Option<Moment>, Fault> {
        Ok(fields
            .moment(record, self.moment.map(|moment| moment.day))?
            .or(self.moment))
    }

    #[inline(always)]
    pub(super) fn read(
        &self,
        fields: &mut Fields<'_>,
        record: &Record<'_>,
        row: &mut OrderRow,
    ) -> Result<(), Fault> {
        let schema = &self.engine.history.schema;
        row.order.clear();
        row.quote = None;
        fields.facts(record, &mut row.order)?;
        row.moment = self.moment_of(fields, record)?;
        row.has_fill_price = fields.has_fill_price(&row.order);
        let exchange = fields.exchange(record);
        row.has_unknown_exchange = exchange.is_err();
        row.exchange = match exchange {
            Err(_) if !self.reads_exchange => None,
            named => named?.or(self.options.exchange),
        };
        if self.options.reconciles {
            row.status = fields.status(record);
            let quotes = self.quotes.as_ref();
            row.series = quotes.and_then(|joined| joined.keying.key(fields, record));
        }
        if let Some(joined) = &self.quotes {
            self.add_quote(joined, fields, record, row)?;
        }
        if let Some(reference) = &self.reference {
            reference.fill(schema, row, fields.class(record), fields.members(record))?;
        }
        for &(fact, value) in &self.fill {
            if !row.order.is_given(fact) {
                row.order.set(fact, value);
            }
        }
        Ok(row
            .order
            .complete(schema, row.moment.and_then(Moment::clock))?)
    }

    #[inline(never)]
    fn add_quote(
        &self,
        joined: &Joined<'_>,
        fields: &mut Fields<'_>,
        record: &Record<'_>,
        row: &mut OrderRow,
    ) -> Result<()> {
        let [bid, offer] = joined.facts;
        if row.order.is_given(bid) && row.order.is_given(offer) {
            return Ok(());
        }
        let Some(key) = row.series.or_else(|| joined.keying.key(fields, record)) else {
            let symbol = quoted(fields.symbol(record));
            let part = fields.missing_part(record);
            let cause = format!("{symbol} names no option series, so no quote can be found{part}");
            return Err(Error::new(cause));
        };
        row.quote = Some(match row.moment {
            Some(moment) => joined.book.find(key, moment)?,
            None => Quote::Absent,
        });
        if let Some(Quote::Found { prices, .. }) = row.quote {
            for (fact, price) in [bid, offer].into_iter().zip(prices) {
                if let Some(price) = price.filter(|_| !row.order.is_given(fact)) {
                    row.order.set(fact, Value::Number(price));
                }
            }
        }
        Ok(())
    }
}

fn note_on_the_market(orders: &FileReading<'_>, options: &Options) -> Option<Phrase> {
    let schema = &orders.history.schema;
    let is_set = |fact| options.facts.is_given(fact);
    let has = |name| orders.has_fact(name) || schema.find(name).is_none_or(is_set);
    match (has("nbb") || has("nbo"), options.quotes.is_some()) {
        (false, false) => {
            let quotes = Setting::named("quotes").with(SettingValue::AnyFile);
            let [bid, offer] = ["nbb", "nbo"].map(|fact| Purpose::Orders.naming(fact));
            let lead = phrase!["No column gives a bid or an offer. Add ", quotes];
            Some(lead + ", or name them with " + bid + " and " + offer + ".")
        }
        (true, true) => Some(
            "A row's own bid and offer are kept. The quotes file fills only what a row lacks."
                .into(),
        ),
        _ => None,
    }
}
