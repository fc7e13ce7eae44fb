//! What a layout says of rows by looking at other rows.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use foldhash::{HashMap, HashSet};

use super::siblings::{Search, Siblings};
use super::skip_rule;
use crate::error::Result;

use crate::input::{Fault, FileNotice, FileReading, Record};
use crate::layout::{Field, RowKind};
use crate::words::listed;

#[derive(Debug, Clone, Default)]
pub struct Relations {
    /// The rules whose `if_any` fits no row.
    pub idle_skips: Vec<usize>,
    /// Rows that go with a skipped row below them.
    owners: HashMap<u64, RowKind>,
    /// Rows that a correction replaces.
    replaced: HashSet<u64>,
    legs: HashSet<u64>,
    reason_for_legs: String,
    pub notice: Option<FileNotice>,
}

impl Relations {
    /// Takes a pass of its own, before the run.
    pub fn find(reading: &FileReading<'_>) -> Result<Self> {
        let plan = &reading.plan;
        let labels = Vec::from_iter(plan.legs_share.iter().map(|column| reading.label(*column)));
        let mut relations = Self {
            idle_skips: idle_skips(reading)?,
            replaced: super::corrections::replaced_rows(reading, identity)?,
            reason_for_legs: format!(
                "taken for a leg, since a row for another series or for stock has the same {}",
                listed(&labels, "and")
            ),
            ..Self::default()
        };
        if !plan.legs_share.is_empty() {
            let search = Search {
                shared: &plan.legs_share,
                ..Search::default()
            };
            let found = Siblings::find(reading, &relations, &search)?;
            relations.legs = found.legs.iter().map(|leg| leg.identity).collect();
            relations.notice = found.apart.map(|lines| FileNotice::SharedId {
                columns: reading.table.names().references(&plan.legs_share),
                lines,
                is_guess: false,
            });
        }
        if plan.skips.iter().any(|skip| skip.with_row_above) {
            relations.link_rows(reading)?;
        }
        Ok(relations)
    }

    fn link_rows(&mut self, reading: &FileReading<'_>) -> Result<()> {
        let times = reading.plan.columns(Field::is_moment);
        let mut above = None;

        reading.table.rows.visit(|record| {
            let rule = skip_rule(reading, record, self).ok().flatten();
            let rule = rule.map(|skip| (skip.kind, skip.with_row_above));
            let is_filled = |column: &usize| !record.cell(*column).trim().is_empty();
            if let Some(((kind, true), owner)) = rule.zip(above) {
                self.owners.insert(owner, kind);
            } else if times.is_empty() || times.iter().any(is_filled) {
                above = Some(identity(record));
            }
            Ok(true)
        })?;
        Ok(())
    }

    pub fn check(&self, record: &Record<'_>) -> Result<(), Fault> {
        if !self.replaced.is_empty() && self.replaced.contains(&identity(record)) {
            let why = "corrected or withdrawn by another row";
            return Err(Fault::Skipped(why.into()));
        }
        if !self.owners.is_empty()
            && let Some(kind) = self.owners.get(&identity(record))
        {
            return Err((*kind).into());
        }
        if !self.legs.is_empty() && self.legs.contains(&identity(record)) {
            return Err(Fault::Skipped(self.reason_for_legs.clone().into()));
        }
        Ok(())
    }
}

/// Several records may share a line, as in JSON.
pub(super) fn identity(record: &Record<'_>) -> u64 {
    FixedState::default().hash_one((record.line, record.cells().collect::<Vec<_>>()))
}

fn idle_skips(reading: &FileReading<'_>) -> Result<Vec<usize>> {
    let skips = &reading.plan.skips;
    let mut idle = Vec::from_iter(0..skips.len());
    idle.retain(|index| skips[*index].if_any.columns().next().is_some());
    if !idle.is_empty() {
        reading.table.rows.visit(|record| {
            idle.retain(|index| !skips[*index].if_any.passes(|column| record.shown(column)));
            Ok(!idle.is_empty())
        })?;
    }
    Ok(idle)
}
