//! Decides one order, and explains the decision.

mod assess;
mod boundary;
mod breakpoints;
mod compile;
mod conversion;
mod date_ranges;
mod decision;
mod decision_cache;
mod defaults;
mod evaluator;
mod explain;
mod notice;
mod notices;
mod prepared;
mod program;
mod reason;
mod rivals;
mod steps;
mod stops;
mod stretches;

use std::sync::{Arc, OnceLock};

use index_vec::IndexVec;

pub use assess::{Code, NoticeBits, OrderContext};
pub use boundary::{Direction, PriceLine};
pub use breakpoints::{Turn, breakpoints, turns};
pub use date_ranges::DateRanges;
pub use decision::{Decision, Flags};
pub use evaluator::Evaluator;
pub use explain::{Explanation, NewPrice, Question};
pub use notice::{
    ASSUMED, About, Caveat, ChangeId, DecisionNotice, OTHER_READING, OtherOutcome, PriceDoubt,
    Rival,
};
pub use notices::{Answer, NoticeKey};
pub use program::{Level, Mark, Program, Rule};
pub use reason::lack;
pub use steps::{Miss, Part, Step, Sum, Why};
pub use stops::{Stops, Trial, Values};
pub use stretches::{Answered, Days, Stretch};

use crate::error::Result;
use crate::history::{self, Files, History, InForce, VersionId};
use crate::ruleset::Basis;
use crate::text::{Exhibits, Texts};

/// The history, with each version compiled when it is first used.
#[derive(Debug)]
pub struct Engine {
    pub history: History,
    pub texts: Texts,
    programs: IndexVec<VersionId, [OnceLock<Arc<Program>>; 2]>,
}

impl Engine {
    pub fn load(files: Files, exhibits: Exhibits) -> Result<Self> {
        let engine = Self::load_for_lint(files, exhibits)?;
        history::check_overrides(&engine.history).map(|()| engine)
    }

    /// Lets through the one fault that `lint` reports as a finding.
    pub fn load_for_lint(files: Files, exhibits: Exhibits) -> Result<Self> {
        let mut history = history::load(files)?;
        let texts = Texts::attach(&mut history, exhibits)?;
        let programs = history
            .versions
            .iter()
            .map(|_| Default::default())
            .collect();
        Ok(Self {
            history,
            texts,
            programs,
        })
    }

    /// The two bases share one program unless a source settles a conflict.
    pub fn program(&self, version: VersionId, basis: Basis) -> &Arc<Program> {
        let settles = basis == Basis::System
            && self.history.versions[version]
                .acknowledged
                .iter()
                .any(|item| item.system.is_some());
        self.programs[version][usize::from(settles)]
            .get_or_init(|| Arc::new(compile::compile(&self.history, version, settles)))
    }

    pub fn evaluator(&self, in_force: &InForce) -> Evaluator {
        Evaluator::new(self, in_force)
    }
}
