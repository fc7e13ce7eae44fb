//! `impact`.

use serde_json::json;

use crate::support::{Folder, assert_has, run};

const FILING: &str = "impact examples/orders.csv --from SR-MIAX-2014-20 --to SR-MIAX-2019-26";

#[test]
fn orders_and_contracts_are_counted_by_change_class_and_month() {
    let data = run(&format!("{FILING} --format json")).exits(0).json();
    assert_eq!(data["changed"], json!({ "orders": 5, "contracts": 115 }));
    assert_eq!(data["by_class"]["XYZ"]["orders"], 5);
    assert_eq!(
        data["by_month"]["2019-11"],
        json!({ "orders": 2, "contracts": 10 })
    );
    assert_eq!(data["undetermined"], 1);
    assert_has(
        data["warnings"][0].as_str().unwrap(),
        &["2 orders sent to another exchange", "include 1 of them"],
    );
    assert_eq!(
        run("impact examples/orders.csv --to SR-MIAX-2019-26 --format json").json()["changed"],
        data["changed"]
    );
}

#[test]
fn the_changed_orders_are_written() {
    let folder = Folder::new();
    folder
        .run("impact examples/orders.csv --from MIAX --to examples/draft.yaml -o changed.csv")
        .exits(0);
    let changed = folder.read("changed.csv");
    let ids: Vec<&str> = changed
        .lines()
        .skip(1)
        .map(|line| line.split(',').next().unwrap())
        .collect();
    assert_eq!(ids, ["2", "4", "9"]);
}

#[test]
fn the_memo_has_the_changes_and_the_counts() {
    let memo = run(&format!("{FILING} --format html")).exits(0).out;
    assert_has(
        &memo,
        &[
            "5 of 10 orders change outcome",
            "<svg",
            "offer + $0.25",
            "Sources",
        ],
    );
}
