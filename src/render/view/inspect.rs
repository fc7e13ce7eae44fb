//! What `inspect` found.

use super::ledger;
use crate::error::{Result, quoted};
use crate::input::Inspection;
use crate::list::distinct;
use crate::render::{Block, Document, Line, Report};
use crate::words::counted;

pub fn report(found: &Inspection) -> Result<Report> {
    let file = &found.file;
    let name = &file.name;
    let holds = found.holds.name();
    let layout = quoted(&file.layout);
    let mut document = Document::titled(match found.doubts.len() {
        0 if found.rows.is_empty() => {
            format!("No row of {name} is read as {holds} by the layout {layout}")
        }
        0 => format!("{name} is read as {holds}, by the layout {layout}"),
        count => format!(
            "{name} cannot yet be read as {holds}: the layout {layout} leaves {}",
            counted(count, "doubt")
        ),
    });
    document.bullets("Doubts, each of which stops a run", found.doubts.clone());
    super::batch::add_warnings(&mut document, &found.warnings, &found.notices);
    let names = found.rows.iter().flat_map(|row| row.keys());
    let names = distinct(names.map(String::as_str));
    let rows = found.rows.iter().map(|row| {
        let cell = |name: &&str| row.get(*name).cloned().unwrap_or_default();
        names.iter().map(cell).collect()
    });
    document.table(&names, rows);
    let errors = found.first_errors.clone();
    document.bullets("The first rows that cannot be read", errors);
    document.bullets("How it was read", ledger::lines(file));
    let yaml = found.yaml.lines().filter(|line| !line.starts_with('#'));
    let yaml = yaml.map(|line| Line::Code(line.to_owned())).collect();
    let layout = Block::Item("The layout".to_owned(), yaml);
    document.blocks.push(layout);
    Report::new(document, found)
}
