//! Which of a version's clauses a stated reason is about.

use std::sync::OnceLock;

use index_vec::IndexVec;

use crate::history::{Assumption, History, VersionId};
use crate::layout::ResponseWords;

/// Each is made when an order first needs it.
pub struct Scopes<'a> {
    history: &'a History,
    by_version: IndexVec<VersionId, OnceLock<Scope<'a>>>,
}

impl<'a> Scopes<'a> {
    pub fn new(history: &'a History) -> Self {
        Self {
            history,
            by_version: history.versions.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    #[inline]
    pub fn of(&self, version: VersionId) -> &Scope<'a> {
        self.by_version[version].get_or_init(|| Scope::of(self.history, version))
    }
}

pub struct Scope<'a> {
    /// By provision. A clause that has none may be about anything.
    pub reasons: Vec<Vec<&'a str>>,
    of_exchange: Vec<&'a str>,
    has_unnamed_clause: bool,
    pub assumptions: Vec<&'a Assumption>,
}

impl<'a> Scope<'a> {
    pub fn of(history: &'a History, version: VersionId) -> Self {
        let provisions = &history.versions[version].provisions;
        let reasons_for = |clause| history.reasons_for(version, clause);
        let reasons: Vec<_> = provisions.iter().map(reasons_for).collect();
        let mut clauses = provisions.iter().zip(&reasons);
        Self {
            has_unnamed_clause: clauses.any(|(clause, own)| clause.acts() && own.is_empty()),
            reasons,
            of_exchange: history.reasons_of_exchange(version).collect(),
            assumptions: history.assumptions_of(version),
        }
    }

    /// Whether the reason is known, and is none that a clause could give.
    pub fn excludes(&self, topics: &[&str], words: &ResponseWords) -> bool {
        let is_foreign = |topic: &&&str| !self.has_unnamed_clause || words.is_no_order_check(topic);
        !topics.is_empty()
            && topics
                .iter()
                .all(|topic| !self.of_exchange.contains(topic) && is_foreign(&topic))
    }

    pub fn covers(&self, provision: usize, topics: &[&str]) -> bool {
        is_about(&self.reasons[provision], topics)
    }
}

/// True where either is not known.
pub fn is_about(own: &[impl AsRef<str>], topics: &[&str]) -> bool {
    own.is_empty()
        || topics.is_empty()
        || own.iter().any(|reason| topics.contains(&reason.as_ref()))
}
