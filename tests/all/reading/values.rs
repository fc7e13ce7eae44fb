//! Values that programs and spreadsheets write in their own ways.

use rust_xlsxwriter::{Formula, Workbook};

use crate::support::{Folder, Run, assert_has};

const CALL: &str = "XYZ240419C00050000";

fn replay(orders: &str, quotes: &str, flags: &str) -> Run {
    let folder = Folder::with("o.csv", orders.replace("CALL", CALL));
    folder.write("q.csv", quotes.replace("CALL", CALL));
    folder.run(&format!(
        "replay o.csv --exchange MIAX --quotes q.csv {flags}"
    ))
}

#[test]
fn an_offer_in_single_precision_is_its_cents() {
    let orders =
        "date,symbol,side,price\n2024-03-15,CALL,buy,3.5999999\n2024-03-15,CALL,buy,3.59\n";
    for quotes in [
        "date,symbol,bid,ask\n2024-03-15,CALL,2.3,2.4000001\n",
        "date;symbol;bid;ask\n2024-03-15;CALL;2,29999995;2,40000010\n",
        r#"{"date":"2024-03-15","symbol":"CALL","bid":2.299999952316284,"ask":2.4000000953674316}"#,
    ] {
        let run = replay(orders, quotes, "");
        assert_eq!(run.column("outcome"), ["reject", "accept"], "{quotes}");
        assert_eq!(run.column("quote_offer"), ["2.40"; 2]);
    }
    let run = replay(
        "date,symbol,side,price\n2024-03-15,XYZ240419C00052300,buy,1\n",
        "date,root,expiration,strike,right,bid,ask\n2024-03-15,XYZ,2024-04-19,52.299999,C,1,1.1\n",
        "",
    );
    assert_eq!(run.column("quote_offer"), ["1.10"]);
}

#[test]
fn a_formula_that_was_never_calculated_is_no_zero() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet
        .write_row(0, 0, ["date", "side", "price", "bid", "ask", "note"])
        .unwrap();
    for row in 1..=5 {
        sheet
            .write_row(row, 0, ["2024-03-15", "sell", "0.10", "0", "1.10"])
            .unwrap();
    }
    sheet.write_formula(1, 3, "=E2-0.1").unwrap();
    sheet
        .write_formula(2, 3, Formula::new("=E3-0.1").set_result("1"))
        .unwrap();
    sheet.write_formula(3, 5, "=1+1").unwrap();
    sheet
        .write_array_formula(4, 3, 5, 3, "{=E5:E6-0.1}")
        .unwrap();
    let folder = Folder::with("o.xlsx", workbook.save_to_buffer().unwrap());

    let run = folder.run("replay o.xlsx --exchange MIAX");

    assert_eq!(
        run.column("outcome"),
        ["error", "reject", "accept", "error", "error"]
    );
    assert_has(&run.column("reason")[0], &["`bid`", "formula"]);
}

#[test]
fn a_zone_is_read_or_named_wherever_the_time_stands() {
    let quotes = "timestamp,symbol,bid,ask\n2024-03-15 10:00:00,CALL,1,1.10\n2024-03-15 10:06:00,CALL,2,2.10\n";
    for (header, stamp, flags) in [
        ("timestamp", "2024-03-15 @", ""),
        ("time", "20240315 @", ""),
        ("date,time", "03/15/2024,@", ""),
        (
            "timestamp",
            "15|03|2024_@",
            r#"--date-format "%d|%m|%Y_%T %Z""#,
        ),
        (
            "timestamp",
            "03|15_@ 2024",
            r#"--date-format "%m|%d_%T %Z %Y""#,
        ),
    ] {
        let row = |time: &str| format!("{},CALL,buy,1.65\n", stamp.replace('@', time));
        let known = [
            "09:05:00 US/Central",
            "07:05:00 PDT",
            "14:05:00 Europe/London",
        ]
        .map(row)
        .concat();
        let unknown = row("14:05:00 BST");
        let orders = |rows: &str| format!("{header},symbol,side,price\n{rows}");

        let run = replay(&orders(&known), quotes, flags);
        assert_eq!(run.column("quote_offer"), ["1.10"; 3], "{stamp}");

        let run = replay(&orders(&unknown), quotes, flags);
        assert_has(&run.column("reason")[0], &["`BST`", "no known time zone"]);
    }
}

#[test]
fn second_60_is_a_leap_second_or_an_error() {
    let orders = "timestamp,symbol,side,price\n2015-06-30T23:59:60Z,CALL,buy,1\n2015-06-30 15:59:60,CALL,buy,1\n";
    let quotes = "timestamp,symbol,bid,ask\n2015-06-30T23:59:59.5Z,CALL,1,1.10\n2015-07-01T00:00:00Z,CALL,2,2.10\n";
    for flags in ["", r#"--date-format "%Y-%m-%d %H:%M:%S""#] {
        let run = replay(orders, quotes, flags);
        assert_has(&run.column("reason")[1], &["second 60"]);
    }
    assert_eq!(replay(orders, quotes, "").column("quote_offer")[0], "1.10");
}

#[test]
fn an_id_that_a_spreadsheet_gave_decimals_finds_its_response() {
    let orders = ["1.0", "20", "3.1", "A4.0"].map(|id| format!("{id},2024-03-15,buy,1.65,1.10\n"));
    let folder = Folder::with(
        "o.csv",
        format!("order_id,date,side,price,ask\n{}", orders.concat()),
    );
    folder.write(
        "r.csv",
        "order_id,status\n1,rejected\n20.00,rejected\n3.10,rejected\nA4,rejected\n",
    );
    let run = folder.run("reconcile o.csv --responses r.csv --exchange MIAX -o out.csv");
    let results = folder.read("out.csv");
    let is_answered = results
        .lines()
        .skip(1)
        .map(|row| row.contains(",rejected,"));
    assert_eq!(
        Vec::from_iter(is_answered),
        [true, true, false, false],
        "{results}{}",
        run.err
    );
}

#[test]
fn an_error_about_a_series_names_the_part() {
    let quotes = "date,symbol,bid,ask\n2024-03-15,CALL,1,1.10\n";
    let header =
        "date,side,price,symbol,expiration,strike,right\n2024-03-15,buy,1,XYZ,2024-04-19,50,C";
    let order = "date,symbol,side,price\n2024-03-15,CALL,buy,1\n";
    for (cells, words) in [
        ("XYZ,2024-04-19,,C", "it has no strike"),
        ("XYZ,2024-04-19,50,", "it has no right"),
        ("XYZ,,50,C", "it has no expiration"),
        (",2024-04-19,50,C", "it has no root"),
        ("XYZ,2024-04-19,50,X", "`X` is no right"),
    ] {
        let run = replay(&format!("{header}\n2024-03-15,buy,1,{cells}\n"), quotes, "");
        assert_has(&run.column("reason")[1], &[words]);
    }
    for (orders, words) in [
        (
            format!("{header}\n2024-03-15,buy,1,XYZ,2024-04,50,C"),
            "`2024-04` is no expiration",
        ),
        (
            order.replace("CALL", "XYZ 4/19/2024 Call"),
            "it has no strike",
        ),
    ] {
        let run = replay(&orders, quotes, "");
        assert_has(&format!("{}{}", run.out, run.err), &[words]);
    }
    let in_parts = "date,bid,ask,root,expiration,strike,right\n2024-03-15,1,1.1,XYZ,2024-04-19,50,C\n2024-03-15,1,1.1,";
    for (cells, words) in [
        ("XYZ,,50,C", "it has no expiration"),
        ("XYZ,2024-04-31,50,C", "`2024-04-31` is no expiration"),
        (",2024-04-19,50,C", "it has no root"),
    ] {
        assert_has(
            &replay(order, &format!("{in_parts}{cells}\n"), "").err,
            &[words],
        );
    }
    replay(
        order,
        "date,bid,ask,root,expiration,strike\n2024-03-15,1,1.1,XYZ,2024-04-19,50\n",
        "",
    )
    .refuses(&["gives the right"]);
    replay(
        order,
        "date,bid,ask,symbol,strike,right\n2024-03-15,1,1.1,XYZ,50,C\n",
        "",
    )
    .refuses(&["gives the expiration"]);
}
