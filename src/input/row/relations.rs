//! What a layout says of rows by looking at other rows.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use foldhash::{HashMap, HashSet};

use super::{RowReader, skip_rule};
use crate::error::Result;
use crate::fact::SeriesKey;
use crate::input::{Fault, FileReading, Record};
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
    shared_columns: Vec<usize>,
    /// What the legs of each spread have in those columns.
    spreads: HashSet<Vec<String>>,
    reason_for_legs: String,
}

impl Relations {
    /// Takes a pass of its own, before the run.
    pub fn find(reading: &FileReading<'_>) -> Result<Self> {
        let plan = &reading.plan;
        let labels = Vec::from_iter(plan.legs_share.iter().map(|column| reading.label(*column)));
        let mut relations = Self {
            idle_skips: idle_skips(reading)?,
            replaced: super::corrections::replaced_rows(reading, identity)?,
            shared_columns: plan.legs_share.clone(),
            reason_for_legs: format!(
                "taken for a leg, since a row for another series or for stock has the same {}",
                listed(&labels, "and")
            ),
            ..Self::default()
        };
        if !plan.legs_share.is_empty() || plan.skips.iter().any(|skip| skip.with_row_above) {
            relations.link_rows(reading)?;
        }
        Ok(relations)
    }

    fn link_rows(&mut self, reading: &FileReading<'_>) -> Result<()> {
        let mut reader = RowReader::new(reading);
        let times = reading.plan.columns(Field::is_moment);
        let mut above = None;
        let mut first_series = HashMap::<Vec<String>, SeriesKey>::default();
        reading.table.rows.visit(|record| {
            let rule = skip_rule(reading, record, self).ok().flatten();
            let rule = rule.map(|skip| (skip.kind, skip.with_row_above));
            let is_filled = |column: &usize| !record.cell(*column).trim().is_empty();
            if let Some(((kind, true), owner)) = rule.zip(above) {
                self.owners.insert(owner, kind);
            } else if times.is_empty() || times.iter().any(is_filled) {
                above = Some(identity(record));
            }
            let could_be_a_leg =
                matches!(rule, None | Some((RowKind::Stock, _))) && record.fault().is_none();
            if let Some(shared) = self.shared(record).filter(|_| could_be_a_leg) {
                reader.peek(record, |fields, row| {
                    let series = fields.series(row).map_or_else(
                        || SeriesKey::of_code(fields.symbol(row)),
                        |series| series.key(),
                    );
                    if *first_series.entry(shared.clone()).or_insert(series) != series {
                        self.spreads.insert(shared.clone());
                    }
                });
            }
            Ok(true)
        })?;
        Ok(())
    }

    /// `None` where a cell is empty, since that ties a row to no other.
    fn shared(&self, record: &Record<'_>) -> Option<Vec<String>> {
        let cell = |column: &usize| {
            let cell = record.shown(*column).trim();
            cell.contains(char::is_alphanumeric)
                .then(|| cell.to_owned())
        };
        let cells: Option<Vec<_>> = self.shared_columns.iter().map(cell).collect();
        cells.filter(|cells| !cells.is_empty())
    }

    pub fn check(&self, record: &Record<'_>) -> Result<(), Fault> {
        if !self.replaced.is_empty() && self.replaced.contains(&identity(record)) {
            return Err(Fault::Skipped(
                "corrected or withdrawn by another row".into(),
            ));
        }
        if !self.owners.is_empty()
            && let Some(kind) = self.owners.get(&identity(record))
        {
            return Err((*kind).into());
        }
        if !self.spreads.is_empty()
            && let Some(shared) = self.shared(record)
            && self.spreads.contains(&shared)
        {
            return Err(Fault::Skipped(self.reason_for_legs.clone().into()));
        }
        Ok(())
    }
}

/// Several records may share a line, as in JSON.
fn identity(record: &Record<'_>) -> u64 {
    FixedState::default().hash_one((record.line, record.cells().collect::<Vec<_>>()))
}

fn idle_skips(reading: &FileReading<'_>) -> Result<Vec<usize>> {
    let skips = &reading.plan.skips;
    let mut idle: Vec<usize> = (0..skips.len())
        .filter(|index| skips[*index].if_any.columns().next().is_some())
        .collect();
    if !idle.is_empty() {
        reading.table.rows.visit(|record| {
            idle.retain(|index| !skips[*index].if_any.passes(|column| record.shown(column)));
            Ok(!idle.is_empty())
        })?;
    }
    Ok(idle)
}
