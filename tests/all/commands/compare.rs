//! One order's history.

use serde_json::json;

use crate::support::{Folder, assert_has, items, run};

const BUY: &str = "compare --side buy --price 0.20 --nbo 0.10";

#[test]
fn periods_merge_across_a_renumbering_and_split_at_each_doubt() {
    let data = run(&format!("{BUY} --exchange MIAX --format json")).json();
    let first = json!({
        "exchange": "MIAX", "from": "2012-12-07", "until": "2019-05-23", "text": "reject", "system": "reject", "uncertain": false,
        "rulesets": ["MIAX-baseline", "SR-MIAX-2014-20"], "cites": ["519(c)(1)", "519(a)(3)(i)"],
    });
    assert_eq!(data["periods"][0], first);
    let ends = Vec::from_iter(
        items(&data["periods"])
            .iter()
            .map(|own| own["until"].as_str()),
    );
    assert_eq!(
        ends,
        [
            Some("2019-05-23"),
            Some("2019-06-22"),
            Some("2019-08-18"),
            None
        ]
    );
}

#[test]
fn a_range_clips_the_periods_and_a_file_has_them_as_csv() {
    let folder = Folder::new();
    folder
        .run(&format!(
            "{BUY} --exchange MIAX --since 2019-06-01 --until 2019-07-01 -o p.csv"
        ))
        .exits(0);
    let rows = folder.read("p.csv");
    let rows = Vec::from_iter(
        rows.lines()
            .map(|line| Vec::from_iter(line.split(',').take(6)).join(" ")),
    );
    assert_eq!(
        rows,
        [
            "exchange from until text system uncertain",
            "MIAX 2019-06-01 2019-06-22 accept reject true",
            "MIAX 2019-06-23 2019-07-01 accept reject false",
        ]
    );
}

#[test]
fn one_day_gives_each_exchange_what_check_gives() {
    let order = "--side sell --price 0.10 --nbb 0.25 --format json";
    let data = run(&format!("compare {order} --on 2019-06-03")).json();
    let checks = ["MIAX", "PEARL"].map(|name| {
        run(&format!(
            "check {order} --exchange {name} --date 2019-06-03"
        ))
        .json()
    });
    assert_eq!(items(&data["versions"]), checks);
    assert_has(
        &run(&format!("{BUY} --on 2015-01-02")).out,
        &["PEARL is left out, since its first ruleset starts on 2017-02-06."],
    );
    assert_has(
        &run(&format!("{BUY} --on today")).out,
        &["MIAX's and PEARL's rules allowed this order"],
    );
}

#[test]
fn a_known_change_that_names_the_order_stands_at_its_date() {
    let out = run("compare --side buy --price 2000.50 --nbo 2000").out;
    assert_has(
        out.lines().next().unwrap(),
        &["But a known change that is not modelled would reject it"],
    );
    assert_has(
        &out,
        &["MIAX 2014-09-22 not modelled: Prices above $1,999.99"],
    );
    assert!(
        !run("compare --side buy --price 2000.50 --nbo 2000 --until 2014-09-21")
            .out
            .contains("1,999")
    );
}

#[test]
fn days_that_no_rules_cover_are_refused() {
    run(&format!("{BUY} --since 2020-01-02 --until 2019-01-02"))
        .refuses(&["ends on 2019-01-02, before it starts on 2020-01-02"]);
    run(&format!("{BUY} --exchange PEARL --on 2015-01-02"))
        .refuses(&["before the first ruleset of PEARL"]);
    run(&format!("{BUY} --until 2001-01-02"))
        .refuses(&["before the first ruleset of every exchange"]);
    run(&format!("{BUY} --on yesterday")).refuses(&["--on"]);
}

#[test]
fn a_list_of_exchanges_is_no_alias_of_one() {
    let order = "--side sell --price 0.10 --nbb 0.25 --exchange MIAX,PEARL";
    run(&format!("check {order} --date 2020-01-02")).refuses(&["several exchanges", "`compare`"]);
    let data = run(&format!("compare {order} --on 2020-01-02 --format json")).json();
    assert_eq!(items(&data["periods"]).len(), 2);
}

#[test]
fn a_row_says_that_it_rests_on_a_reading_or_on_a_partial_model() {
    assert_has(
        &run("compare --side sell --price 0.20 --nbb 1 --exchange PEARL --until 2018-06-01").out,
        &["see our reading"],
    );
    let out = run("compare --side buy --price 1 --nbo 1 --set tif=fok").out;
    assert_has(&out, &["PEARL's modelled rule allowed it"]);
    run("check --exchange MIAX --date today --side buy --price 1 --nbo 1").exits(0);
}
