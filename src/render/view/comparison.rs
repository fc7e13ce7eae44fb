//! The differences between two versions, on their way to being put in words.

use super::Terms;
use crate::analysis::{Differences, VerdictNotice};
use crate::fact::Schema;
use crate::history::History;
use crate::list::distinct;
use crate::notice::{Notice, Worded};

#[derive(Clone, Copy)]
pub struct Comparison<'a> {
    pub diff: &'a Differences<'a>,
    pub history: &'a History,
    pub schema: &'a Schema,
}

impl<'a> Comparison<'a> {
    pub fn new(diff: &'a Differences<'a>) -> Self {
        Self {
            diff,
            history: diff.history,
            schema: &diff.history.schema,
        }
    }

    pub(super) fn terms(self) -> Terms<'a> {
        Terms::Plain(self.schema)
    }

    pub(super) fn names(self) -> [&'a str; 2] {
        self.diff.names().both()
    }

    /// Some of the diff's notices, each once.
    pub(super) fn notices(self, keeps: impl Fn(&VerdictNotice<'a>) -> bool) -> Vec<Notice> {
        let kept = self.diff.notices.iter().filter(|found| keeps(found));
        distinct(kept.map(|found| found.notice(self.diff)))
    }
}
