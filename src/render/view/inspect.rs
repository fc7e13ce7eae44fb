//! What `inspect` found.

use super::ledger;
use crate::error::{Result, quoted};
use crate::input::Inspection;
use crate::list::distinct;
use crate::render::{Block, Document, Line, Report};
use crate::words::counted;

pub fn report(found: &Inspection) -> Result<Report> {
    let file = &found.file;
    let holds = found.holds.name();
    let layout = quoted(&file.layout);
    let mut document = Document::titled(match found.doubts.len() {
        0 => format!("{} is read as {holds}, by the layout {layout}", file.name),
        count => format!(
            "{} cannot yet be read as {holds}: the layout {layout} leaves {}",
            file.name,
            counted(count, "doubt")
        ),
    });
    document.bullets(
        "Doubts, each of which stops a run",
        found.doubts.iter().cloned(),
    );
    super::batch::add_warnings(&mut document, &found.warnings, &found.notices);
    let names = distinct(
        found
            .rows
            .iter()
            .flat_map(|row| row.keys().map(String::as_str)),
    );
    let rows = found.rows.iter().map(|row| {
        names
            .iter()
            .map(|name| row.get(*name).cloned().unwrap_or_default())
            .collect()
    });
    document.table(&names, rows);
    document.bullets(
        "The first rows that cannot be read",
        found.first_errors.iter().cloned(),
    );
    document.bullets("How it was read", ledger::lines(file));
    let lines = found
        .yaml
        .lines()
        .filter(|line| !line.starts_with('#'))
        .map(|line| Line::Code(line.to_owned()));
    document
        .blocks
        .push(Block::Item("The layout".to_owned(), lines.collect()));
    Report::new(document, found)
}
