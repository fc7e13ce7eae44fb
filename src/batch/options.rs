//! What a run is given besides its orders.

use std::time::Duration;

use crate::fact::{Moment, Order, Schema};
use crate::history::ExchangeId;
use crate::input::{Context, Input, ReadOptions};
use crate::layout::ResponseUse;
use crate::setting::Spelling;

/// Told what is being read, after each chunk of it.
pub type Progress<'a> = &'a (dyn Fn(&Input) + Sync);

#[derive(Clone, Default)]
pub struct Options {
    pub read: ReadOptions,
    /// The exchange, moment and facts for rows that lack them.
    pub exchange: Option<ExchangeId>,
    pub moment: Option<Moment>,
    pub facts: Order,
    pub quotes: Option<(Input, ReadOptions)>,
    pub max_quote_age: Option<Duration>,
    pub reference: Option<(Input, ReadOptions)>,
    pub responses: Option<(Input, ReadOptions)>,
    /// How far from an order's time a quote may have stood, and still explain a response.
    pub quote_window: Duration,
    /// Whether statuses are read too.
    pub reconciles: bool,
    /// Whether order ids are read where a column has them.
    pub shows_ids: bool,
    pub threads: Option<usize>,
    /// The result columns that are written. None means the usual ones.
    pub result_columns: Vec<String>,
    /// For `impact`.
    pub multiplier: Option<u32>,
    /// The options as the user gave them, for the audit trail.
    pub stated: Vec<String>,
    /// For the settings that a row's reason names.
    pub spelling: Option<Spelling>,
}

impl Options {
    pub(super) fn threads(&self) -> usize {
        // More threads than this only wait for the file.
        const USEFUL: usize = 16;
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.threads.unwrap_or_else(|| cores().min(USEFUL)).max(1)
    }

    /// What the run gives, so that the orders need not.
    pub fn context(&self, schema: &Schema, reads_exchange: bool) -> Context {
        let is_set = |name| {
            schema
                .find(name)
                .is_some_and(|own| self.facts.is_given(own))
        };
        Context {
            has_exchange: reads_exchange && self.exchange.is_some(),
            has_side: is_set("side"),
            has_price: is_set("price") || is_set("type"),
            has_date: self.moment.is_some(),
            has_option_facts: self.quotes.is_some()
                || self.reference.is_some()
                || is_set("nbb")
                || is_set("nbo"),
            timezone: None,
            responses: if self.reconciles {
                ResponseUse::Needed
            } else if self.shows_ids {
                ResponseUse::Shown
            } else {
                ResponseUse::Ignored
            },
        }
    }
}
