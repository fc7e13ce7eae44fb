//! Finds the rows that a correction in the same file restates or withdraws.

use foldhash::{HashMap, HashSet};

use crate::error::Result;
use crate::input::{FileReading, Record};

/// A row whose id some correction has.
struct Version {
    identity: u64,
    is_correction: bool,
    /// Whose id it is. Empty where the row does not say.
    owner: String,
}

/// Their identities. Memory follows the number of corrections, so the rows are read twice.
pub fn replaced_rows(
    reading: &FileReading<'_>,
    identity: fn(&Record<'_>) -> u64,
) -> Result<HashSet<u64>> {
    let mut replaced = HashSet::default();
    let Some(rule) = &reading.plan.corrections else {
        return Ok(replaced);
    };
    let corrects = |record: &Record<'_>| rule.filter.passes(|column| record.shown(column));
    let mut by_id = HashMap::<String, Vec<Version>>::default();
    reading.table.rows.visit(|record| {
        let id = record.shown(rule.id).trim();
        if !id.is_empty() && corrects(record) {
            by_id.entry(id.to_owned()).or_default();
        }
        Ok(true)
    })?;
    reading.table.rows.visit(|record| {
        if let Some(versions) = by_id.get_mut(record.shown(rule.id).trim()) {
            versions.push(Version {
                identity: identity(record),
                is_correction: corrects(record),
                owner: record.cell(rule.within).trim().to_owned(),
            });
        }
        Ok(!by_id.is_empty())
    })?;
    for mut versions in by_id.into_values() {
        // A file that runs newest first has the original last.
        if matches!(&versions[..], [first, .., last] if first.is_correction && !last.is_correction)
        {
            versions.reverse();
        }
        let mut standing: Vec<Version> = Vec::new();
        for version in versions {
            if version.is_correction {
                let is_meant = |old: &mut Version| {
                    old.owner == version.owner || old.owner.is_empty() || version.owner.is_empty()
                };
                replaced.extend(standing.extract_if(.., is_meant).map(|old| old.identity));
            }
            // Equal records on one line have one identity.
            replaced.remove(&version.identity);
            standing.push(version);
        }
    }
    Ok(replaced)
}
