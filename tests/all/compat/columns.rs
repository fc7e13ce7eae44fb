//! Default columns. Programs read them by position too, so they are pinned exactly.

use calamine::{Reader, Xlsx, open_workbook};
use serde_json::Value;

use super::{OLD, cases, stored};

/// The calls of some commands, each with its columns.
fn calls(commands: &[&str]) -> Vec<(String, Vec<String>)> {
    let all = cases("columns.txt").into_iter();
    all.filter(|(call, _)| commands.iter().any(|command| call.starts_with(command)))
        .map(|(call, names)| {
            (
                format!("{call} {OLD}"),
                names.split(' ').map(Into::into).collect(),
            )
        })
        .collect()
}

fn header(text: &str) -> Vec<&str> {
    text.lines().next().unwrap_or_default().split(',').collect()
}

#[test]
fn rows_have_the_same_columns_in_every_format() {
    let folder = stored();
    for (call, columns) in calls(&["replay", "impact"]) {
        for file in ["out.csv", "out.jsonl", "out.xlsx"] {
            let run = folder.run(&format!("{call} -o {file}"));
            assert_ne!(run.status, Some(2), "{call}: {}", run.err);
        }
        assert_eq!(header(&folder.read("out.csv")), columns, "{call}");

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
    }
}

#[test]
fn replay_prints_csv_by_default() {
    let folder = stored();
    for (call, columns) in calls(&["replay"]) {
        assert_eq!(header(&folder.run(&call).out), columns, "{call}");
    }
}

#[test]
fn a_fix_order_has_the_same_cells() {
    let rows = stored().run(&format!("replay orders.fix.log {OLD}")).rows();
    let cells = "exchange=OLD symbol=XYZ strike=70 right=call order_id=A1 member=ABCD side=buy \
        type=limit price=5.50 quantity=50 tif=ioc iso=true participant=market_maker";
    for (column, cell) in cells.split(' ').map(|pair| pair.split_once('=').unwrap()) {
        assert_eq!(rows[0][column], cell);
    }
}

#[test]
fn tables_have_the_same_columns() {
    let folder = stored();
    for (call, columns) in calls(&["compare", "timeline"]) {
        assert_eq!(
            header(&folder.run(&format!("{call} --format csv")).out),
            columns,
            "{call}"
        );
    }
}

#[test]
fn queries_add_the_same_columns() {
    let folder = stored();
    for (call, columns) in calls(&["sql"]) {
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
    }
}
