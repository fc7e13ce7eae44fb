//! What `sql` prints. `tests/sql/run` checks what it means, on the real engines.

use crate::support::{Folder, assert_has, run};

#[test]
fn columns_are_recognised_or_mapped_and_the_query_says_how() {
    let query = run(
        "sql --dialect duckdb --table db.orders --columns date,venue,side,px2,bid,ask,time_in_force --column price=px2",
    );
    assert_has(
        &query.exits(0).out,
        &[
            "price from px2",
            "tif from time_in_force",
            "FROM \"db\".\"orders\"",
            "-- Rule 516:",
        ],
    );
    run("sql --dialect duckdb --table t --columns date,exchange,side,px,limit")
        .refuses(&["could both give the price"]);
    run("sql --dialect spark --table t --columns side,price,exchange")
        .refuses(&["no column gives the date"]);
    run("sql --dialect spark --table t --column prise=px").refuses(&["did you mean `price`"]);
}

#[test]
fn a_column_with_a_results_name_is_kept_under_another() {
    let query = run("sql --dialect spark --table t --columns date,exchange,side,price,outcome")
        .exits(0)
        .out;
    assert_has(&query, &["`outcome` AS input_outcome"]);
}

#[test]
fn names_and_text_cannot_break_out_of_their_quotes() {
    let ruleset = r#"{ id: "a'b", amends: PEARL-519, clauses: [{ id: x, cite: "1", summary: "one\nDROP", when: side is buy, then: cancel }] }"#;
    let folder = Folder::with("a.yaml", ruleset);
    let duckdb = folder
        .run("sql --dialect duckdb --ruleset a.yaml --table it's.parquet")
        .exits(0)
        .out;
    assert_has(&duckdb, &["'a''b'", "read_parquet('it''s.parquet')"]);
    assert!(duckdb.contains("-- Rule 1: one DROP\n"));
    assert_has(
        &folder
            .run("sql --dialect spark --ruleset a.yaml --table t`;x")
            .exits(0)
            .out,
        &["'a\\'b'", "FROM `t``;x`"],
    );
}

#[test]
fn columns_are_chosen_as_replay_chooses_them() {
    let query = |columns: &str| {
        run(&format!(
            "sql --dialect duckdb --table t --columns exchange,side,{columns}"
        ))
    };
    assert_has(
        &query("time_utc,price_cents,volume").exits(0).out,
        &[
            "no zone are read as UTC",
            "price from price_cents divided by 100",
            "quantity from volume",
        ],
    );
    query("date,price,nbo --result-columns finding").refuses(&["no column gives the status"]);
    query("date,price --result-columns flag").refuses(&["did you mean `flags`"]);
}

#[test]
fn a_date_stored_as_a_midnight_takes_its_time_from_the_next_column() {
    let rows = [
        "2019-07-01 00:00:00+09",
        "2019-07-01 04:00:00Z",
        "2019-06-30 20:00:00-04",
    ]
    .map(|date| format!("{date},10:00:00,MIAX,buy,9,1\n"));
    let folder = Folder::with(
        "o.csv",
        format!("date,time,exchange,side,price,nbo\n{}", rows.concat()),
    );
    for read in folder
        .run("replay o.csv --result-columns read_as")
        .column("read_as")
    {
        assert_has(&read, &["date=2019-07-01T10:00:00-04:00"]);
    }
}
