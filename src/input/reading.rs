//! A file that has been opened and understood.

use super::format::Table;
use super::notation::Notation;
use super::relations::Relations;
use crate::error::Error;
use crate::history::History;
use crate::layout::{Assumption, BareSymbol, Field, KnownNames, LayoutFile, Origin, Plan, Purpose};

/// A table, understood.
pub struct Reading<'a> {
    pub history: &'a History,
    pub table: Table,
    /// With all that was guessed or given, so that it reads the file the same way again.
    pub file: LayoutFile,
    pub plan: Plan,
    pub notation: Notation,
    pub doubts: Vec<Error>,
    /// Whether rows name their option series.
    pub names_series: bool,
    pub(super) known: KnownNames<'a>,
    pub assumptions: Vec<Assumption>,
    pub(super) relations: Relations,
}

impl Reading<'_> {
    /// Whether a row that names no series is something other than an option.
    pub(super) fn skips_bare_symbols(&self) -> bool {
        self.file.layout.bare_symbol != Some(BareSymbol::Option)
            && [Field::Symbol, Field::Strike, Field::Description]
                .iter()
                .any(|field| self.plan.has(*field))
    }

    pub fn purpose(&self) -> Purpose {
        self.file.layout.holds
    }

    pub fn refusal(&self, error: Error) -> Error {
        pointing_to_inspect(error, self.table.name(), self.purpose(), Some(&self.file))
    }
}

pub(super) fn pointing_to_inspect(
    error: Error,
    name: &str,
    purpose: Purpose,
    stated: Option<&LayoutFile>,
) -> Error {
    let kind = if purpose == Purpose::Orders {
        String::new()
    } else {
        format!(" --as {}", purpose.name())
    };
    let help = match stated.map(|file| &file.origin) {
        // Writing another layout would undo the user's edits.
        Some(Origin::File(source)) => format!(
            "`rulebook inspect FILE{kind} --layout {}` shows how the layout reads it",
            source.name
        ),
        _ => format!(
            "`rulebook inspect FILE{kind} -o layout.yaml` shows how it is read, and writes a layout to edit and give to {}",
            purpose.setting("layout")
        ),
    };
    error.at(name).with_command(help)
}
