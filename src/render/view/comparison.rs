//! A diff on its way to being put in words, which `diff`, `verdict`, `edits` and `memo` do.

use super::Terms;
use crate::analysis::Diff;
use crate::condition::Printer;
use crate::evaluate::Engine;
use crate::history::{History, Selection};

/// A diff with what is needed to put it in words.
#[derive(Clone, Copy)]
pub struct Comparison<'a> {
    pub engine: &'a Engine,
    pub history: &'a History,
    pub diff: &'a Diff<'a>,
    pub sides: [&'a Selection; 2],
    pub limits: &'a [Limit],
    pub terms: Terms<'a>,
}

impl<'a> Comparison<'a> {
    pub(super) fn printer(self) -> Printer<'a> {
        Printer {
            schema: &self.history.schema,
            style: self.terms.style(),
        }
    }
}

/// Something that the verdict does not cover.
pub struct Limit {
    /// For the first line, unless it cannot change the verdict.
    pub brief: Option<String>,
    pub text: String,
}

impl Limit {
    pub fn new(brief: String, text: String) -> Self {
        Self {
            brief: Some(brief),
            text,
        }
    }

    pub fn minor(text: String) -> Self {
        Self { brief: None, text }
    }
}
