//! The differences between two versions, on their way to being put in words.

use super::Terms;
use crate::analysis::{Differences, VerdictNotice};
use crate::condition::Printer;
use crate::fact::Schema;
use crate::history::History;
use crate::list::distinct;
use crate::notice::{Notice, Worded};

#[derive(Clone, Copy)]
pub struct Comparison<'a> {
    pub diff: &'a Differences<'a>,
    pub history: &'a History,
    pub schema: &'a Schema,
    pub terms: Terms<'a>,
}

impl<'a> Comparison<'a> {
    pub fn new(diff: &'a Differences<'a>, terms: Terms<'a>) -> Self {
        Self {
            diff,
            history: diff.history,
            schema: &diff.history.schema,
            terms,
        }
    }

    pub(super) fn printer(self) -> Printer<'a> {
        self.terms.printer(self.schema)
    }

    pub(super) fn names(self) -> [&'a str; 2] {
        self.diff.names().both()
    }

    /// Some of the diff's notices, each once.
    pub(super) fn notices(self, keeps: impl Fn(&VerdictNotice<'a>) -> bool) -> Vec<Notice> {
        let kept = self.diff.notices.iter().filter(|found| keeps(found));
        distinct(kept.map(|found| found.notice((self.diff, self.terms))))
    }

    /// The notices that close an answer. The decisive ones open it, and the others have places of their own.
    pub(super) fn caveats(self) -> Vec<Notice> {
        self.notices(|found| is_caveat(found) && !found.is_decisive())
    }
}

pub(super) fn is_caveat(found: &VerdictNotice<'_>) -> bool {
    match found {
        VerdictNotice::Readings { decide_verdict, .. } => *decide_verdict,
        other => !matches!(other, VerdictNotice::Defaults | VerdictNotice::Scope),
    }
}
