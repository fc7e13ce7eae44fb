//! An order as a pass sees it.

use super::quote_book::Quote;
use crate::evaluate::OrderContext;
use crate::fact::{Moment, Order, SeriesKey};
use crate::history::ExchangeId;
use crate::input::{Fields, Record, StatusCell};

/// One order, complete.
#[derive(Debug, Clone, Default)]
pub struct OrderRow {
    pub order: Order,
    pub moment: Option<Moment>,
    pub exchange: Option<ExchangeId>,
    /// Whether it names an exchange that has no rulesets.
    pub has_unknown_exchange: bool,
    pub quote: Option<Quote>,
    pub has_fill_price: bool,
    /// Read only for `reconcile`, and the series only if there are quotes.
    pub status: StatusCell,
    pub series: Option<SeriesKey>,
}

impl OrderRow {
    /// Whether it names an exchange that is none of these.
    #[inline]
    pub fn went_elsewhere(&self, exchanges: &[ExchangeId]) -> bool {
        self.has_unknown_exchange || self.exchange.is_some_and(|own| !exchanges.contains(&own))
    }

    #[inline]
    pub fn context(&self) -> OrderContext<'_> {
        OrderContext {
            order: &self.order,
            day: self.moment.map(|moment| moment.day),
            has_fill_price: self.has_fill_price,
        }
    }
}

/// A row as it is in the file, and its fields.
#[derive(Clone, Copy)]
pub struct Cells<'a, 'r> {
    pub record: &'a Record<'r>,
    pub fields: &'a Fields<'a>,
    pub mapped: &'a Record<'a>,
}

impl Cells<'_, '_> {
    pub fn class(&self) -> Option<&str> {
        self.fields.class(self.mapped)
    }

    pub fn order_id(&self) -> Option<&str> {
        self.fields.order_id(self.mapped)
    }

    pub fn series(&self) -> Option<String> {
        Some(self.fields.clone().series(self.mapped)?.to_string())
    }

    /// The exchange as it is written.
    pub fn venue(&self) -> Option<&str> {
        self.fields.venue(self.mapped)
    }
}
