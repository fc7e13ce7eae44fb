//! A bound on the work of one analysis, counted in steps so that it is the same on every machine.

use std::cell::{Cell, RefCell};

use crate::error::{Error, ErrorKind, Result};
use crate::limits::ANALYSIS_WORK;
use crate::words::{grouped, rule};

/// Once it is spent every search ends at once, with answers that mean nothing. `Space::search` then fails.
pub struct Budget {
    left: Cell<Option<usize>>,
    /// The paragraph that the work is for, which a refusal names.
    cite: RefCell<Option<String>>,
}

impl Budget {
    pub fn new() -> Self {
        Self {
            left: Cell::new(Some(ANALYSIS_WORK)),
            cite: RefCell::default(),
        }
    }

    pub fn turn_to(&self, cite: &str) {
        if self.left.get().is_some() {
            self.cite.replace(Some(cite.to_owned()));
        }
    }

    pub fn spend(&self, work: usize) -> Option<()> {
        let left = self.left.get()?.checked_sub(work);
        self.left.set(left);
        left.map(drop)
    }

    /// Starts again for a further job, once the last has ended within the limit.
    pub fn renew(&self) -> Result<()> {
        self.check().map(|()| self.left.set(Some(ANALYSIS_WORK)))
    }

    pub fn exhaust(&self) {
        self.left.set(None);
    }

    pub fn check(&self) -> Result<()> {
        if self.left.get().is_some() {
            return Ok(());
        }
        let steps = grouped(ANALYSIS_WORK);
        let mut cause =
            format!("the rules are too intricate to analyse within the limit of {steps} steps");
        if let Some(cite) = &*self.cite.borrow() {
            cause += &format!(", which ran out at {}", rule(cite));
        }
        let help = "use fewer `or`, `min` and `max` in one clause, or rounder multipliers; `check`, `replay` and `impact` still work";
        let error = Error::new(cause).with_help(help);
        Err(error.of_kind(ErrorKind::TooIntricate))
    }
}
