//! Columns. Programs read them by position too, so they are pinned exactly.

use calamine::{Reader, Xlsx, open_workbook};
use serde_json::Value;

use super::{OLD, Release, pinned};
use crate::support::Folder;

/// Checks each pinned call of some commands against its columns.
fn for_each_call(commands: &[&str], check: impl Fn(&Folder, &str, &[String])) {
    for (folder, cases) in pinned("columns.txt") {
        for (call, names) in cases {
            if commands.iter().any(|command| call.starts_with(command)) {
                let columns: Vec<_> = names
                    .split(' ')
                    .map(|name| name.replace('+', " "))
                    .collect();
                check(&folder, &format!("{call} {OLD}"), &columns);
            }
        }
    }
}

fn in_csv(columns: &[String]) -> Vec<&String> {
    columns.iter().filter(|name| !name.ends_with('*')).collect()
}

fn header(text: &str) -> Vec<&str> {
    text.lines().next().unwrap_or_default().split(',').collect()
}

#[test]
fn rows_have_the_same_columns_in_every_format() {
    for_each_call(
        &["replay", "impact", "reconcile"],
        |folder, call, columns| {
            for file in ["out.csv", "out.jsonl", "out.xlsx"] {
                let run = folder.run(&format!("{call} -o {file}"));
                assert_ne!(run.status, Some(2), "{call}: {}", run.err);
            }
            assert_eq!(header(&folder.read("out.csv")), in_csv(columns), "{call}");
            let columns: Vec<_> = columns
                .iter()
                .map(|name| name.trim_end_matches('*'))
                .collect();

            // JSON may gain keys.
            let lines = folder.read("out.jsonl");
            let row: Value = serde_json::from_str(lines.lines().next().unwrap()).unwrap();
            assert_eq!(
                columns.iter().find(|name| row.get(name).is_none()),
                None,
                "{call}"
            );

            let mut workbook: Xlsx<_> = open_workbook(folder.path("out.xlsx")).unwrap();
            assert_eq!(workbook.sheet_names()[..2], ["Orders", "Summary"], "{call}");
            let sheet = workbook.worksheet_range("Orders").unwrap();
            // A sheet may gain columns after these.
            assert_eq!(sheet.headers().unwrap()[..columns.len()], columns, "{call}");
        },
    );
}

#[test]
fn rows_are_csv_by_default() {
    for_each_call(&["replay", "reconcile"], |folder, call, columns| {
        assert_eq!(header(&folder.run(call).out), in_csv(columns), "{call}");
    });
}

#[test]
fn a_fix_order_has_the_same_cells() {
    let rows = Release::first()
        .stored()
        .run(&format!("replay orders.fix.log {OLD}"))
        .rows();
    let cells = "exchange=OLD symbol=XYZ strike=70 right=call order_id=A1 member=ABCD side=buy \
        type=limit price=5.50 quantity=50 tif=ioc iso=true participant=market_maker";
    for (column, cell) in cells.split(' ').map(|pair| pair.split_once('=').unwrap()) {
        assert_eq!(rows[0][column], cell);
    }
}

#[test]
fn tables_have_the_same_columns() {
    for_each_call(
        &["compare", "timeline", "filing"],
        |folder, call, columns| {
            let table = folder.run(&format!("{call} --format csv")).out;
            assert_eq!(header(&table), columns, "{call}");
        },
    );
}

#[test]
fn queries_add_the_same_columns() {
    for_each_call(&["sql"], |folder, call, columns| {
        for dialect in ["duckdb", "spark"] {
            let query = folder
                .run(&format!("{call} --dialect {dialect}"))
                .exits(0)
                .out;
            // Only the outermost SELECT is not indented.
            let select = query.rsplit_once("\nSELECT").unwrap().1;
            let names = select.split_once("), ").unwrap().1.lines().next().unwrap();
            assert_eq!(names.split(", ").collect::<Vec<_>>(), columns, "{call}");
        }
    });
}
