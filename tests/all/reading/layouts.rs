//! The layout language, its errors, and the doubts of a guess.

use crate::support::{Folder, Run, assert_has, items};

const CALL: &str = "XYZ240419C00050000";
const FLAGS: &str = "--exchange MIAX --date 2024-03-15 --set nbb=1.00 --set nbo=1.10";

fn with_layout(file: &str, layout: &str) -> Folder {
    let folder = Folder::with("orders", file.replace("CALL", CALL));
    folder.write("l.yaml", layout);
    folder
}

/// The first rows as `inspect` reads them, by one field.
#[track_caller]
fn read(file: &str, layout: &str, field: &str) -> Vec<String> {
    let found = with_layout(file, layout)
        .run("inspect orders --layout l.yaml --format json")
        .exits(0)
        .json();
    assert!(items(&found["first_errors"]).is_empty(), "{found}");
    items(&found["rows"])
        .iter()
        .map(|row| row[field].as_str().unwrap_or("").to_owned())
        .collect()
}

fn guess(file: &str, flags: &str) -> Run {
    with_layout(file, "").run(&format!("replay orders {flags}"))
}

#[test]
fn columns_by_place_with_scales_and_a_sign() {
    let layout = r##"{header: false, columns: {class: "#1", expiration: "#2", right: "#3", strike: {column: "#4", divide_by: 1000},
        side: {column: "#5", as: sign}, quantity: "#5", price: {column: "#6", divide_by: 100}}}"##;
    let file = "XYZ,20240419,C,52500,-3,165\nXYZ,20240419,P,50000,2,5\n";
    assert_eq!(
        read(file, layout, "series"),
        ["XYZ 2024-04-19 52.5 call", "XYZ 2024-04-19 50 put"]
    );
    assert_eq!(read(file, layout, "side"), ["sell", "buy"]);
    assert_eq!(read(file, layout, "price"), ["1.65", "0.05"]);
    assert_eq!(read(file, layout, "quantity"), ["3", "2"]);
}

#[test]
fn a_time_from_the_title_and_milliseconds() {
    let layout = r#"{timezone: UTC, columns: {date: {title: "Orders of *"}, time: {column: ms, as: milliseconds}, symbol: s, side: b, price: p}}"#;
    let file = "Orders of 2024-03-15\nms,s,b,p\n50700250,CALL,buy,1\n";
    assert_eq!(
        read(file, layout, "time"),
        ["2024-03-15T10:05:00.250-04:00"]
    );
}

#[test]
fn a_section_or_a_key_holds_the_records() {
    let sections =
        "Fills\nsymbol,side,price\nCALL,buy,1\n\nOrders\nprice,side,symbol\n2,sell,CALL\n";
    let columns = "columns: {symbol: symbol, side: side, price: price}";
    assert_eq!(
        read(
            sections,
            &format!("{{section: Orders, {columns}}}"),
            "price"
        ),
        ["2.00"]
    );
    assert_eq!(
        read(sections, &format!("{{section: '*', {columns}}}"), "price"),
        ["1.00", "2.00"]
    );
    let json = r#"{"fills": [{"symbol": "CALL", "side": "buy", "price": 1}], "data": {"open": [{"symbol": "CALL", "side": "buy", "price": 2}]}}"#;
    assert_eq!(
        read(json, &format!("{{key: data.open, {columns}}}"), "price"),
        ["2.00"]
    );
}

#[test]
fn rows_that_share_an_order_are_legs() {
    let file = "id,symbol,side,price\n1,CALL,buy,1.65\n1,CALL,buy,1.65\n2,CALL,buy,1.65\n3,CALL,buy,1\n2,XYZ,sell,49\n";
    let folder = with_layout(
        file,
        "{legs_share: [id], columns: {symbol: symbol, side: side, price: price}}",
    );
    let run = folder.run(&format!("replay orders --layout l.yaml {FLAGS}"));
    assert_eq!(
        run.column("outcome"),
        ["reject", "reject", "skipped", "accept", "skipped"]
    );
}

#[test]
fn a_faulty_layout_is_refused_at_its_line() {
    let good = "columns:\n  side: side\n  price: price\n";
    let long = format!(
        "{good}skip: [{{ when: {{ side: {} }}, as: legs }}]",
        "x".repeat(201)
    );
    let faults = [
        ("format: 2\ncolumns: {}", "l.yaml:1", "format"),
        ("colums: {}", "l.yaml:1", "did you mean `columns`"),
        (
            "columns:\n  side: side\n  prize: price",
            "l.yaml:3",
            "did you mean `price`",
        ),
        (
            "columns:\n  side: side\n  price: prices",
            "l.yaml:3",
            "needs a column `prices`",
        ),
        ("columns:\n  side: side\n  side: price", "l.yaml:3", "twice"),
        (
            "columns:\n  side: side\n  price: { column: price, divide_by: 32 }",
            "l.yaml:3",
            "power of ten",
        ),
        (
            "columns:\n  side: { column: side, divide_by: 10 }",
            "l.yaml:2",
            "no number",
        ),
        (
            "columns:\n  side: { column: side, values: { by: K } }",
            "l.yaml:2",
            "`by`",
        ),
        (
            "columns:\n  price: { column: price, as: sign }",
            "l.yaml:2",
            "only for the `side`",
        ),
        (
            &format!("{good}skip: [{{ as: legs }}]"),
            "l.yaml:4",
            "every row",
        ),
        (&format!("{good}timezone: Mars"), "l.yaml:4", "`Mars`"),
        (
            &format!("{good}doubts: [which price]"),
            "l.yaml:4",
            "still open",
        ),
        (
            &format!("{good}holds: quotes"),
            "--layout",
            "`holds: quotes`",
        ),
        (&long, "l.yaml:4", "limit of 200 bytes"),
        (
            &format!("{good}# {}", "x".repeat(70_000)),
            "l.yaml",
            "64 KiB",
        ),
    ];
    for (layout, place, cause) in faults {
        let folder = with_layout("side,price\nbuy,1\n", layout);
        folder
            .run(&format!("replay orders --layout l.yaml {FLAGS}"))
            .refuses(&[place, cause]);
    }
    guess("side,price\nbuy,1\n", "--layout tastytrad").refuses(&["did you mean `tastytrade`"]);
}

#[test]
fn a_layout_is_never_overwritten_by_the_run_that_reads_it() {
    let folder = with_layout("side,price\nbuy,1\n", "columns: {side: side, price: price}");
    folder
        .run("inspect orders --layout l.yaml -o l.yaml")
        .refuses(&["overwrite an input"]);
    folder
        .run(&format!("replay orders --layout l.yaml -o l.yaml {FLAGS}"))
        .refuses(&["overwrite an input"]);
}

#[test]
fn a_doubt_stops_the_run_and_points_to_inspect() {
    let doubts = [
        (
            "symbol,side,Price (EUR)\nCALL,buy,1\n",
            "`eur` in its name is not understood",
        ),
        (
            "symbol,side,price,price\nCALL,buy,1,2\n",
            "could both give the price",
        ),
        ("symbol,qty,price\nCALL,-1,1\n", "the sign of `qty`"),
        ("symbol,side,price\nXYZ,buy,49\n", "may be stock"),
        (
            "order id,time,symbol,side,price\n1,10:00:00,CALL,buy,1\n1,10:00:00,XYZ240419P00050000,sell,1\n",
            "legs of a spread",
        ),
        (
            "symbol,side,price,strategy\nCALL,buy,1,single\nCALL,buy,1,jade lizard\n",
            "several legs",
        ),
        (
            "timestamp,tz,symbol,side,price\n2024-03-15 15:00:00,CET,CALL,buy,1\n",
            "names a zone",
        ),
    ];
    let late = |header: &str, usual: &str, odd: &str| {
        let rows: String = (0..1_500)
            .map(|id| format!("CALL,buy,1,{}\n", usual.replace("ID", &id.to_string())))
            .collect();
        format!("symbol,side,price,{header}\n{rows}XYZ240419P00050000,buy,1,{odd}\n")
    };
    let more = [
        (
            "symbol,side,price,stop price\nCALL,buy,1,0.90\n".to_owned(),
            "a stop order",
        ),
        (
            "symbol,side,price,spread id\nCALL,buy,1,S1\n".to_owned(),
            "several legs",
        ),
        (
            "symbol,side,price\n,,(cents)\nCALL,buy,100\n".to_owned(),
            "may give a unit",
        ),
        (
            "symbol,name,side,price\nXYZ240419C50000,XYZ 240419 50.00C,buy,1\n".to_owned(),
            "different strikes",
        ),
        (
            "symbol,side,price\nCALL,buy,1\nsymbol,side,limit\nCALL,buy,2\n".to_owned(),
            "another header",
        ),
        (
            "Orders\nsymbol,side,price\nCALL,buy,1\nSpread orders\nsymbol,side,price\nCALL,buy,2\n"
                .to_owned(),
            "the same header",
        ),
        (late("order id", "ID", "1499"), "legs of a spread"),
        (late("strategy", "Single", "Jade lizard"), "several legs"),
        (late("legs", "1", "2"), "several legs"),
        (late("tz", "ET", "CT"), "names a zone"),
    ];
    for (file, cause) in doubts
        .into_iter()
        .chain(more.iter().map(|(file, cause)| (file.as_str(), *cause)))
    {
        let folder = with_layout(file, "");
        folder
            .run("replay orders --exchange MIAX --date 2024-03-15")
            .refuses(&[cause, "rulebook inspect"]);
        assert_has(
            &folder.run("inspect orders -o l.yaml").exits(0).out,
            &[cause],
        );
        folder
            .run("replay orders --layout l.yaml")
            .refuses(&["still open"]);
    }
}

#[test]
fn what_the_first_rows_settle_is_held_to_the_whole_file() {
    let many = |row: &str| row.repeat(100_500);
    let tickers = format!("symbol,side,price\n{}CALL,buy,1\n", many("XYZ,buy,49\n"));
    guess(&tickers, FLAGS).refuses(&["orders:100502", "bare_symbol"]);
    let venues = format!(
        "exchange,symbol,side,price\n{}PEARL,CALL,buy,1\n",
        many("CBOE,CALL,buy,1\n")
    );
    guess(&venues, FLAGS).refuses(&["orders:100502", "where each order went"]);
    let days = format!(
        "date,symbol,side,price\n{}15/03/2024,CALL,buy,1\n",
        "03/15/2024,CALL,buy,1\n".repeat(2_000)
    );
    guess(&days, FLAGS).refuses(&["orders:2002", "day first"]);
}

#[test]
fn a_reference_rows_member_matches_tag_50_or_49() {
    let order = |tags: &str| {
        format!(
            "8=FIX.4.2|35=D|{tags}|56=MIAX|60=20240315-14:05:00|55=XYZ|167=OPT|54=1|40=2|44=1|38=50|10=000|\n"
        )
    };
    let folder = Folder::with(
        "log",
        ["49=LINE|50=ABCD", "49=LINE|50=WXYZ", "49=OTHER"]
            .map(order)
            .concat(),
    );
    folder.write("r.csv", "member,max_size\nABCD,100\nLINE,10\n");
    let run = folder.run("replay log --reference r.csv --set nbo=1");
    assert_eq!(run.column("outcome"), ["accept", "reject", "accept"]);
}

#[test]
fn json_past_the_depth_limit_is_refused_in_few_words() {
    let run = guess(&"[".repeat(2_000_000), "");
    assert!(run.err.len() < 300, "{}", run.err);
    run.refuses(&["limit of 64"]);
}

#[test]
fn a_row_that_may_not_be_a_single_option_is_neither_decided_nor_called_a_stock() {
    let rows = [
        ("CALL,,buy,1", "accept"),
        ("XYZ JUL4 14 50 C,,buy,1", "accept"),
        ("XYZ US Equity,,buy,49", "skipped"),
        ("C,Citigroup 2024,buy,49", "skipped"),
        ("XYZ,XYZ Jul 70 Put,buy,1", "error"),
        ("XYZ 04/19/2024 50/55 C,,buy,1", "error"),
        ("XYZ,cut", "error"),
    ];
    let file = format!(
        "symbol,description,side,price\n{}\n",
        rows.map(|row| row.0).join("\n")
    );
    assert_eq!(guess(&file, FLAGS).column("outcome"), rows.map(|row| row.1));
}

#[test]
fn a_fix_replacement_is_what_its_original_was() {
    let messages = [
        "D|11=1",
        "G|11=2|41=1",
        "AB|11=3",
        "G|11=4|41=3",
        "G|11=5|41=0",
    ];
    let log = messages.map(|tags| format!("8=FIX.4.4|35={tags}|55=XYZ|54=1|40=2|44=1|10=000|\n"));
    let reasons = guess(&log.concat(), FLAGS).column("reason");
    assert_eq!(
        reasons[..4],
        [
            "not an option",
            "not an option",
            "a multi-leg order",
            "a multi-leg order"
        ]
    );
    assert_has(
        &reasons[4],
        &["replaces no single option order that is in the log"],
    );
}

#[test]
fn one_stray_right_does_not_take_the_column_of_order_types() {
    let rows =
        ["limit", "market", "C"].map(|kind| format!("2019-07-01,MIAX,buy,{kind},0.40,0.05,0.10\n"));
    let folder = Folder::with(
        "o.csv",
        format!("date,exchange,side,type,price,nbb,nbo\n{}", rows.concat()),
    );
    assert_eq!(
        folder.run("replay o.csv").column("outcome"),
        ["reject", "accept", "error"]
    );
}
