use std::sync::{Arc, OnceLock};

use super::{Report, Reported};
use crate::analysis::{self, Pair};
use crate::batch::Impact;
use crate::error::Result;
use crate::evaluate::Engine;
use crate::history::Selection;
use crate::render::Document;
use crate::render::view;
pub use crate::render::view::diff_result::{Change, Diff, Region};

pub(super) fn between(engine: &Arc<Engine>, sides: Pair<&Selection>) -> Result<Reported<Diff>> {
    let (printed, diff) = view::diff::report(&analysis::diff(engine, sides)?)?;
    let engine = engine.clone();
    let sides = sides.map(Selection::clone).both();
    // The same search has just ended within its limit.
    let plain = printed.document.clone();
    let kept = OnceLock::new();
    let memo = move || {
        kept.get_or_init(|| memo(&engine, &sides, None).unwrap_or_else(|_| plain.clone()))
            .clone()
    };
    Ok(Report::new(printed).with_memo(memo).of(diff))
}

pub(super) fn memo(
    engine: &Engine,
    [before, after]: &[Selection; 2],
    impact: Option<&Impact>,
) -> Result<Document> {
    let found = analysis::diff(engine, Pair::new(before, after))?;
    Ok(view::memo::of_change(&found, impact))
}
