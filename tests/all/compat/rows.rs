//! Stored layouts open, and read their files the same.

use super::{OLD, pinned};
use crate::support::Row;

/// The row's cells, and the facts that its `read_as` lists.
fn with_facts(mut row: Row) -> Row {
    let facts = row.remove("read_as").unwrap_or_default();
    let pairs = facts.split(';').filter_map(|pair| pair.split_once('='));
    row.extend(pairs.map(|(fact, value)| (fact.to_owned(), value.to_owned())));
    row
}

#[test]
fn stored_layouts_give_the_same_rows() {
    for (folder, cases) in pinned("rows.txt") {
        let mut rows = Vec::new().into_iter();
        for (line, _) in cases {
            if let Some(call) = line.strip_prefix("$ ") {
                rows = folder.run(&format!("{call} {OLD}")).rows().into_iter();
                continue;
            }
            let row = with_facts(rows.next().unwrap_or_else(|| panic!("no row has {line}")));
            for (name, cell) in line.split(' ').map(|pair| pair.split_once('=').unwrap()) {
                assert_eq!(row.get(name).map(String::as_str), Some(cell), "{row:?}");
            }
        }
    }
}
