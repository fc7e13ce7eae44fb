use std::borrow::Cow;
use std::sync::Arc;

use rust_decimal::Decimal;

use super::version::exchange_if_named;
use super::{File, Moment};
use crate::batch::{OrderRow, Reference};
use crate::error::{Error, ErrorKind, Result, quoted};
use crate::evaluate::Engine;
use crate::fact::{self, Series};
use crate::history::ExchangeId;
use crate::render::view::record::Identity;

/// An order and the market that it met, as checked facts. Made by [`Rulebook::order`](crate::Rulebook::order).
#[derive(Clone)]
pub struct Order {
    engine: Arc<Engine>,
    /// Boxed, since only an explanation reads it.
    pub(super) given: Box<fact::Order>,
    complete: fact::Order,
    pub(super) identity: Option<Box<Identity>>,
    pub(super) moment: Option<fact::Moment>,
}

/// Gathers an order's facts. The first bad one is reported by [`build`](Self::build).
#[derive(Clone)]
#[must_use]
pub struct OrderBuilder {
    engine: Arc<Engine>,
    given: Result<fact::Order>,
    class: Option<String>,
    identity: Option<Box<Identity>>,
    reference: Option<(Arc<Reference>, Option<ExchangeId>)>,
    pub(super) moment: Option<fact::Moment>,
}

impl OrderBuilder {
    pub(super) fn new(engine: Arc<Engine>) -> Self {
        Self {
            engine,
            given: Ok(fact::Order::default()),
            class: None,
            identity: None,
            reference: None,
            moment: None,
        }
    }

    /// Gives a fact as text: `("side", "buy")`, `("price", "0.20")`. An empty value is not given.
    pub fn set(mut self, fact: &str, value: &str) -> Self {
        if let Ok(order) = &mut self.given
            && let Err(error) = order.give(&self.engine.history.schema, fact, value)
        {
            self.given = Err(error.of_kind(ErrorKind::Order));
        }
        self
    }

    /// Gives a price or a number of contracts.
    pub fn amount(self, fact: &str, value: Decimal) -> Self {
        self.set(fact, &value.to_string())
    }

    /// Gives the option's symbol, such as `XYZ241220P00005000`, and with it the facts `right` and `strike`. A bare ticker
    /// gives only the class.
    pub fn symbol(mut self, symbol: &str) -> Self {
        let schema = &self.engine.history.schema;
        let symbol = symbol.trim();
        let series = Series::parse(symbol);
        let class = series.map_or(symbol, |series| series.root);
        let give = |mut order: fact::Order| {
            if series.is_none() && !Series::is_root(symbol) {
                let part = Series::lacking(symbol)
                    .map_or_else(String::new, |part| format!(": it has no {part}"));
                let error = Error::new(format!("{} names no option series{part}", quoted(symbol)));
                return Err(error.with_help(
                    "write it as in `XYZ241220P00005000`, or as `XYZ 12/20/2024 5.00 P`",
                ));
            }
            for fact in &schema.facts {
                let value = match series {
                    Some(series) => series.value_of(fact)?,
                    None => fact::class(fact, class).filter(|_| fact.name == "class"),
                };
                if let Some(value) = value {
                    order.give(schema, &fact.name, &fact.text(value))?;
                }
            }
            Ok(order)
        };
        self.given = self.given.and_then(give).map_err(ErrorKind::Order.tag());
        self.class = Some(class.to_owned());
        self.known_by("symbol", symbol)
    }

    /// Names the member that sent it, for [`reference`](Self::reference) and for its record.
    pub fn member(self, name: &str) -> Self {
        self.known_by("member", name)
    }

    /// Gives its id, for its [record](crate::Version::record).
    pub fn id(self, id: &str) -> Self {
        self.known_by("order_id", id)
    }

    /// As [`at`](Self::at), from text that its record shows as it is written.
    #[doc(hidden)]
    pub fn at_text(mut self, time: &str) -> Self {
        match time.parse::<Moment>() {
            Ok(moment) => self.moment = Some(moment.0),
            Err(error) => self.given = self.given.and(Err(error)),
        }
        self.known_by("time", time)
    }

    fn known_by(mut self, key: &'static str, text: &str) -> Self {
        self.identity
            .get_or_insert_default()
            .insert(key, text.trim().to_owned());
        self
    }

    /// Fills the facts that are not given from a file of reference facts, by the order's class, member and day, and
    /// by the exchange.
    pub fn reference(mut self, file: File, exchange: Option<&str>) -> Self {
        let read = || {
            let exchange = exchange_if_named(&self.engine, exchange)?;
            let reference = Reference::read(&file.input, &file.options, &self.engine.history);
            Ok((
                Arc::new(reference.map_err(ErrorKind::File.tag())?),
                exchange,
            ))
        };
        match read() {
            Ok(reference) => self.reference = Some(reference),
            Err(error) => self.given = self.given.and(Err(error)),
        }
        self.known_by("reference", &file.input.name)
    }

    fn with_reference_facts(&self) -> Result<fact::Order> {
        let order = self.given.clone()?;
        let Some((reference, exchange)) = &self.reference else {
            return Ok(order);
        };
        let member = self.identity.as_ref().and_then(|own| own.get("member"));
        if let Some([field, by]) = reference.needs(member.is_some(), self.class.is_some()) {
            let error = Error::new(format!(
                "the reference file sets facts by {by}, and the order has none"
            ));
            return Err(error.with_help(format!("give --{field}")));
        }
        let mut row = OrderRow {
            order,
            moment: self.moment,
            exchange: *exchange,
            ..OrderRow::default()
        };
        let members = member.map(String::as_str).into_iter();
        let schema = &self.engine.history.schema;
        reference.fill(schema, &mut row, self.class.as_deref(), members)?;
        Ok(row.order)
    }

    /// Gives the order's day or time. A time sets the trading phase, unless that is given. It picks no version.
    pub fn at(mut self, moment: impl Into<Moment>) -> Self {
        self.moment = Some(moment.into().0);
        self
    }

    /// Hands the builder back, unless a fact that was given so far is bad.
    ///
    /// # Errors
    /// The first such fact.
    #[doc(hidden)]
    pub fn checked(self) -> Result<Self> {
        self.given.as_ref().map_err(Clone::clone)?;
        Ok(self)
    }

    /// The facts alone, without defaults.
    pub(super) fn facts_for(self, engine: &Arc<Engine>) -> Result<fact::Order> {
        check_same_rulebook(&self.engine, engine, "order")?;
        self.with_reference_facts().map_err(ErrorKind::Order.tag())
    }

    /// Applies the defaults of the facts that were not given.
    ///
    /// # Errors
    /// An unknown fact or value, a number out of range, or a fact given two values.
    pub fn build(self) -> Result<Order> {
        let given = self
            .with_reference_facts()
            .map_err(ErrorKind::Order.tag())?;
        let mut complete = given.clone();
        let clock = self.moment.and_then(fact::Moment::clock);
        complete
            .complete(&self.engine.history.schema, clock)
            .map_err(ErrorKind::Order.tag())?;
        Ok(Order {
            engine: self.engine,
            given: Box::new(given),
            complete,
            identity: self.identity,
            moment: self.moment,
        })
    }
}

impl Order {
    /// Its day or time, if it was given one.
    pub fn moment(&self) -> Option<Moment> {
        self.moment.map(Moment)
    }

    /// With its defaults. `otherwise` serves if it has no moment of its own.
    #[inline]
    pub(super) fn complete_at(&self, otherwise: Option<fact::Moment>) -> Cow<'_, fact::Order> {
        let clock = otherwise.and_then(fact::Moment::clock);
        if self.moment.is_none() && clock.is_some() {
            let mut timed = (*self.given).clone();
            // It was completed once, and a clock adds no fault.
            if timed.complete(&self.engine.history.schema, clock).is_ok() {
                return Cow::Owned(timed);
            }
        }
        Cow::Borrowed(&self.complete)
    }

    /// Each rulebook lays out its facts in its own way.
    #[inline]
    pub(super) fn check_belongs_to(&self, engine: &Arc<Engine>) -> Result<()> {
        check_same_rulebook(&self.engine, engine, "order")
    }
}

#[inline]
pub(super) fn check_same_rulebook(
    one: &Arc<Engine>,
    other: &Arc<Engine>,
    what: &str,
) -> Result<()> {
    match Arc::ptr_eq(one, other) {
        true => Ok(()),
        false => Err(from_another_rulebook(what)),
    }
}

#[cold]
fn from_another_rulebook(what: &str) -> Error {
    Error::new(format!("the {what} comes from another `Rulebook`"))
        .with_help("get both from one `Rulebook`, which is cheap to clone")
}

impl std::fmt::Debug for Order {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_map()
            .entries(self.given.given_pairs(&self.engine.history.schema))
            .finish()
    }
}

impl std::fmt::Debug for OrderBuilder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("OrderBuilder")
            .field(&self.clone().build())
            .finish()
    }
}
