//! What a guess does not understand: it stops on evidence, gives a decisive notice otherwise, and lets look-alikes be.

use serde_json::Value;

use crate::support::{Folder, assert_has, items};

const REPLAY: &str = "replay o.csv --exchange MIAX --date 2024-03-15 --set nbb=1.00 --set nbo=1.10";

/// `|` ends a line. `@C` and `@P` are series of one class, `@Q` is another's, and `@D` is their day.
fn folder(file: &str) -> Folder {
    let mut text = file.replace('|', "\n") + "\n";
    for (short, long) in [
        ("@C", "XYZ240419C00050000"),
        ("@P", "XYZ240419P00050000"),
        ("@Q", "QRS240419P00050000"),
        ("@D", "2024-03-15"),
    ] {
        text = text.replace(short, long);
    }
    Folder::with("o.csv", text)
}

fn decisive_in(found: &Value) -> Vec<String> {
    let notices = items(&found["notices"]).iter();
    let decisive =
        notices.filter(|notice| notice["weight"] == "decisive" && notice["orders"].is_null());
    decisive
        .map(|notice| notice["code"].as_str().unwrap().to_owned())
        .collect()
}

#[track_caller]
fn gives(file: &str, flags: &str, codes: &[&str]) {
    let run = folder(file).run(&format!("{REPLAY} --summary --format json {flags}"));
    assert_eq!(decisive_in(&run.exits(0).json()), codes, "{file}");
}

#[track_caller]
fn stops(file: &str, cause: &str) {
    folder(file).run(REPLAY).refuses(&[cause]);
}

#[test]
fn a_series_in_columns_that_are_not_read() {
    stops(
        "k,side,price|@C,buy,1|XYZ,buy,49",
        "the others may be stock",
    );
    stops(
        "k_px,k_kind,side,price|50,Call,buy,1|,,buy,49",
        "the others may be stock",
    );
    stops(
        "order id,k_cp,side,price|1,C,buy,1|1,P,buy,1",
        "legs of a spread",
    );
    for file in [
        "k,side,price|@C,buy,1",
        "leg_strike,side,price|50,buy,1",
        "k,side,price|XYZ Apr 50 Put,buy,1",
    ] {
        gives(file, "", &["series-in-other-columns"]);
        gives(file, "--column symbol=", &[]);
    }
    gives(
        "expiry,strike,right,side,price|2024-04-19,50,C,buy,1",
        "",
        &["series-not-read"],
    );
    gives(
        "note,book,side,price|call 2 desks,C,buy,1|,F,buy,1",
        "",
        &[],
    );
    gives("symbol,k,side,price|@C,Call,buy,1", "", &[]);
}

#[test]
fn rows_that_share_an_id() {
    let file = |rows: &str| format!("order id,time,symbol,what,side,price|{rows}");
    stops(
        &file("1,10:00:00,@C,,buy,1|2,10:00:00,@Q,,buy,1|1,10:00:01,@P,,buy,1"),
        "lines 2 and 4",
    );
    stops(
        &file("1,10:00:00,@C,,buy,1|1,10:00:00,XYZ,,sell,49"),
        "legs of a spread",
    );
    stops(
        &file("1,10:00:00,@C,New,buy,1|1,10:09:00,@C,Filled,buy,1"),
        "events of one order",
    );
    for rows in [
        "1,10:00:00,@C,,buy,1|1,10:09:00,@C,,buy,1",
        "1,10:00:00,@C,New,buy,1|1,10:09:00,@C,Replaced,buy,1.05",
        "1,10:00:00,@C,,buy,1|1,14:00:00,@P,,buy,1",
    ] {
        gives(&file(rows), "", &["shared-id"]);
    }
    for rows in [
        "1,10:00:00,@C,,buy,1|1,10:00:00,@Q,,buy,1",
        "1,10:00:00,@C,New,buy,1|2,10:00:00,@P,Filled,buy,1",
        "N/A,10:00:00,@C,,buy,1|N/A,10:00:00,@P,,buy,1",
        "1,10:00:00,XYZ,,buy,49|1,10:00:00,XYZ,,buy,49|2,10:00:00,@C,,buy,1",
    ] {
        gives(&file(rows), "", &[]);
    }
    gives(
        "order id,date,symbol,side,price|1,@D,@C,buy,1|1,2024-03-18,@P,buy,1",
        "",
        &[],
    );
    stops(
        "id,parentOrderId,symbol,side,price|1,7,@C,buy,1|2,7,@P,buy,1",
        "legs of a spread",
    );
    stops(
        "order id,k,pc,side,price|1,50,C,buy,1|1,55,C,sell,1",
        "legs of a spread",
    );
    gives(
        "id,parent id,symbol,side,price|1,0,@C,buy,1|2,0,@P,buy,1",
        "",
        &[],
    );
    gives(
        "id,parent id,symbol,side,price,status|1,7,@C,buy,1,Filled|2,7,@C,buy,1,Cancelled",
        "",
        &[],
    );
    stops(
        "symbol,shape,side,price|@C,Single,buy,1|@P,MLegLeg,buy,1",
        "several legs",
    );
    gives(
        "symbol,holder,side,price|@C,Single,buy,1|@P,Joint,buy,1",
        "",
        &[],
    );
}

#[test]
fn legs_agree_in_time_and_class_and_include_an_option() {
    for (rows, skipped) in [
        ("@D 10:00:00,@C|9,@D 10:00:02,@P", 2),
        ("@D 10:00:00,@C|9,,@P", 2),
        (
            "@D 10:00:00,XYZW240419C00050000|9,@D 10:00:00,XYZ1240419P00050000",
            2,
        ),
        ("@D 10:00:00,@C|9,@D 10:00:00,@P|9,@D 11:00:00,@C", 2),
        ("@D 10:00:00,@C|9,@D 10:00:00,@Q", 0),
        ("@D 10:00:00,@C|9,@D 10:01:00,@P", 0),
        ("@D 10:00:00,@C|9,2024-03-18 10:00:00,@P", 0),
        ("@D 10:00:00,XYZ|9,@D 10:00:00,XYZW", 0),
    ] {
        let folder = folder(&format!("id,at,symbol|9,{rows}"));
        folder.write("l.yaml", "{legs_share: [id], columns: {timestamp: at, symbol: symbol, side: {value: buy}, price: {value: '1'}}}");
        let reasons = folder
            .run(&format!("{REPLAY} --layout l.yaml"))
            .column("reason");
        let legs = reasons
            .iter()
            .filter(|reason| reason.contains("taken for a leg"));
        assert_eq!(legs.count(), skipped, "{rows}");
    }
}

#[test]
fn a_cancelled_trade_is_no_second_order() {
    for file in [
        "symbol,side,price,what|@C,buy,1,|@C,sell,1,Trade Cancel",
        "symbol,side,price,what|@C,buy,1,TRADE|@C,buy,1,CANCEL",
        "symbol,side,fill price,status|@C,buy,1,|@C,buy,1,Cancelled",
        "symbol,side,price,qty,what|@C,buy,1,2,|@C,buy,1,-2,CXL",
        "symbol,side,fill price,Cancel Flag|@C,buy,1,N|@C,buy,1,Y",
        "symbol,side,price,description|@C,buy,1,XYZ|@C,sell,1,CANCELLED TRADE as of 3/14",
    ] {
        stops(file, "no second order");
    }
    gives(
        "symbol,side,price,status|@C,buy,1,Cancelled|@C,buy,1,Filled",
        "",
        &[],
    );
    gives(
        "symbol,side,price,status|@C,buy,1,Busted|@P,buy,1,Filled",
        "",
        &[],
    );
    let fidelity = "Run Date,Action,Symbol,Description,Quantity,Price,Settlement Date\
        |03/15/2024,YOU BOUGHT OPENING,-XYZ240419C50,CALL,1,1,\
        |03/18/2024,BUY CANCEL OPENING,-XYZ240419C50,CANCELLED TRADE,-1,1,\
        |03/18/2024,YOU BOUGHT OPENING,-XYZ240419C50,CORRECTED CONFIRM,1,1,";
    assert_eq!(
        folder(fidelity).run(REPLAY).column("outcome"),
        ["accept", "skipped", "skipped"]
    );
}

#[test]
fn a_second_column_that_may_be_the_time() {
    let file = |header: &str, cell: &str| {
        format!("timestamp,{header},symbol,side,price|@D 10:15:00,{cell},@C,buy,1")
    };
    for (header, cell) in [
        ("orderDttm", "@D 10:05:00"),
        ("created_at", "@D 09:15:00"),
        ("sent_tm", "10:05:00"),
        ("ord_ms", "1710511500000"),
    ] {
        stops(&file(header, cell), "may be the order's time");
        gives(&file(header, cell), "--column timestamp=timestamp", &[]);
    }
    gives(&file("t0", "@D 10:05:00"), "", &["other-time"]);
    gives(
        "date,ord_tm,symbol,side,price|@D,10:05:00,@C,buy,1",
        "",
        &["other-time"],
    );
    for (header, cell) in [
        ("orderDttm", "@D 10:15:00"),
        ("order_utc", "@D 14:15:00"),
        ("t1", "@D 10:20:00"),
        ("quote_at", "@D 10:05:00"),
        ("order_updated", "@D 10:20:00"),
        ("settles", "2024-03-18"),
        ("account", "1234567890"),
    ] {
        gives(&file(header, cell), "", &[]);
    }
    gives(
        "order time,t0,symbol,side,price|@D 10:15:00,@D 10:05:00,@C,buy,1",
        "",
        &[],
    );
}

#[test]
fn bare_codes_outside_fix() {
    stops(
        "symbol,type,side,price|@C,1,buy,1",
        "a row with 1 has a price",
    );
    stops(
        "symbol,order type,side,price|@C,1,buy,1|@C,2,buy,",
        "a row with 2 has no price",
    );
    stops("symbol,side,price|@C,0,1|@C,1,1", "it also has 0");
    stops("symbol,side,qty,price|@C,1,-2,1", "negative quantity");
    gives("symbol,side,price|@C,1,1|@C,2,1", "", &["bare-codes"]);
    gives(
        "symbol,OrdType,side,price|@C,2,buy,1|@C,1,buy,",
        "",
        &["bare-codes"],
    );
    gives("symbol,type,side,price|@C,1,buy,1", "--column type=", &[]);
    gives(
        "8=FIX.4.2\u{1}35=D\u{1}55=@C\u{1}54=1\u{1}40=2\u{1}44=1\u{1}",
        "",
        &[],
    );
}

#[test]
fn a_two_digit_year() {
    // 2016-03-24 is a Thursday, and 2024-03-16 a Saturday.
    gives("date,side,price|24/03/16,buy,1", "", &[]);
    stops("date,side,price|19/07/15,buy,1", "--date-format YY/MM/DD");
    stops(
        "date,symbol,side,price|24.03.15,@C,buy,1",
        "--date-format YY.MM.DD",
    );
    gives("date,side,price|24/03/15,buy,1", "", &["two-digit-year"]);
    gives("date,side,price|24/03/15,buy,1", "--date-format dmy", &[]);
    for date in ["03/15/24", "03/01/24", "1/3/24", "15/03/2024", "15-Mar-24"] {
        gives(&format!("date,side,price|{date},buy,1"), "", &[]);
    }
    gives("date,symbol,side,price|15/03/24,@C,buy,1", "", &[]);
    let found =
        folder("date,side,price|19/07/15,buy,1").run("inspect o.csv --date-format YY/MM/DD");
    assert_has(&found.out, &["2019-07-15"]);
}

#[test]
fn orders_that_are_passed_over() {
    let statement = |title: &str, row: &str| {
        format!(
            "Working Orders|Time Placed,Spread,Side,Qty,Symbol,Exp,Strike,Type,PRICE,,TIF\
             |3/15/24 10:04:00,SINGLE,BUY,1,XYZ,19 APR 24,50,CALL,1,LMT,DAY||{title}|Exec Time,Side,Qty,Symbol,Price|{row}"
        )
    };
    let order = "3/15/24 10:05:00,BUY,1,XYZ,1";
    stops(&statement("Filled Orders", order), "`Filled Orders`");
    gives(&statement("Rejected", order), "", &["section-not-read"]);
    gives(&statement("Filled Orders", ""), "", &[]);
    gives(&statement("Account Trade History", order), "", &[]);
    gives(
        "symbol,asset,side,price|XYZ,Stock,buy,49",
        "",
        &["all-skipped"],
    );
    gives("symbol,side,price|XYZ,buy,49|@C,buy,1", "", &[]);
}

#[test]
fn inspect_writes_no_assumption_as_the_users_own() {
    for (file, is_in_doubt) in [
        ("side,price|buy,1", false),
        ("symbol,side,price|XYZ,buy,1", true),
        ("k,side,price|@C,buy,1", true),
        ("symbol,side,price|@C,1,1", true),
    ] {
        let folder = folder(file);
        let run = folder.run("inspect o.csv -o l.yaml").exits(0);
        let layout = folder.read("l.yaml");
        assert!(!layout.contains("\nbare_symbol: option"), "{layout}");
        assert_eq!(layout.contains("doubts:"), is_in_doubt, "{layout}");
        assert_eq!(run.err.contains("Settle"), is_in_doubt, "{file}");
    }
}

#[test]
fn inspect_calls_no_file_read_when_no_row_is() {
    for file in [
        "symbol,side,price",
        "symbol,asset,side,price|XYZ,Stock,buy,49",
        "symbol,side,price|@C,buy,x",
    ] {
        assert!(
            folder(file)
                .run("inspect o.csv")
                .out
                .starts_with("No row of o.csv"),
            "{file}"
        );
    }
}

#[test]
fn inspect_gives_the_notices_of_a_run() {
    let file = "timestamp,symbol,side,price,bid,ask|@D 20:00:00,@C,buy,110,1,1.10";
    let found = folder(file).run("inspect o.csv --format json").json();
    let codes = Vec::from_iter(
        items(&found["notices"])
            .iter()
            .map(|notice| &notice["code"]),
    );
    assert_eq!(codes, ["prices-hundredfold", "times-outside-hours"]);
}

/// Each row's outcome.
fn outcomes(file: &str, flags: &str) -> Vec<String> {
    let run = folder(file).run(&format!(
        "{REPLAY} --result-columns outcome --format csv {flags}"
    ));
    let rows = run.out.lines().skip(1);
    rows.map(|row| row.rsplit(',').next().unwrap().to_owned())
        .collect()
}

#[test]
fn a_limit_price_beside_a_plain_one() {
    for header in ["Lmt Px", "LmtPx", "Order Px", "Limit Prc"] {
        let file = format!("symbol,side,price,{header}|@C,buy,1.10,9");
        assert_eq!(outcomes(&file, ""), ["reject"], "{header}");
    }
    let file = "symbol,side,price,Client Lmt Px|@C,buy,1.10,9";
    gives(file, "", &["fact-in-other-column"]);
    gives(file, "--column price=price", &[]);
    gives("symbol,side,price,Client Lmt Px|@C,buy,1.10,1.1", "", &[]);
    gives(
        "symbol,side,price,Order Avg Px,Credit Limit|@C,buy,1.10,1,9",
        "",
        &[],
    );
}

#[test]
fn a_fact_in_a_column_that_is_not_read() {
    let file =
        |header: &str, cell: &str| format!("symbol,side,price,tif,{header}|@C,buy,1,IOC,{cell}");
    for (header, cell) in [
        ("Exec Inst", "ISO"),
        ("ExecInst", "G f"),
        ("k", "NH;FOK"),
        ("Sweep", "Y"),
        ("k", "Market Maker"),
    ] {
        gives(&file(header, cell), "", &["fact-in-other-column"]);
    }
    for (header, cell) in [("Sweep", "N"), ("k", "ioc"), ("k", "NYSE MKT"), ("k", "f")] {
        gives(&file(header, cell), "", &[]);
    }
    gives(&file("Exec Inst", "ISO"), "--column iso=", &[]);
    let unset = "symbol,side,price,tif,k|@C,buy,1,,NH;FOK";
    gives(unset, "", &["fact-in-other-column"]);
}

#[test]
fn zone_letters_of_the_other_season() {
    let file = |time: &str| {
        format!("time,symbol,side,price|01/16/2024 10:00 EST,@C,buy,1|{time},@C,buy,1")
    };
    for time in [
        "03/15/2024 10:00 EST",
        "03/15/2024 09:00 CST",
        "01/17/2024 10:00 EDT",
        "Fri Mar 15 10:00:00 EST 2024",
    ] {
        gives(&file(time), "", &["zone-out-of-season"]);
    }
    for time in [
        "03/15/2024 10:00 EDT",
        "03/15/2024 10:00 ET",
        "03/08/2024 10:00 EST",
    ] {
        gives(&file(time), "", &[]);
    }
    gives(
        "date,time,symbol,side,price|@D,10:00 EST,@C,buy,1",
        "",
        &["zone-out-of-season"],
    );
}

fn fix_order(tags: &str) -> String {
    let order = "8=FIX.4.4 35=D 11=A 60=20240315-14:00:00 55=@C 54=1 40=2 44=1";
    format!("{order} {tags} 10=000 ").replace(' ', "\u{1}")
}

#[test]
fn a_fix_order_with_two_destinations() {
    for tags in ["56=MIAX 100=XCBO", "56=PEARL 100=MIAX"] {
        gives(&fix_order(tags), "", &["two-exchanges"]);
    }
    for tags in ["56=BROKER 100=MIAX", "56=MIAX 100=XMIO", "56=MIAX 57=PROD"] {
        gives(&fix_order(tags), "", &[]);
    }
}

#[test]
fn a_resend_or_a_request_to_cancel_is_no_second_order() {
    let log = ["56=MIAX", "56=MIAX 43=Y", "56=MIAX 97=Y"].map(fix_order);
    assert_eq!(outcomes(&log.join("|"), ""), ["accept"]);
    assert_eq!(outcomes(&log[1], ""), ["accept"]);
    let file =
        |header: &str, cell: &str| format!("{header},symbol,side,price|D,@C,buy,1|{cell},@C,buy,1");
    stops(&file("MsgType", "F"), "a request to cancel");
    stops(&file("k", "OrderCancelRequest"), "a request to cancel");
    assert_eq!(outcomes(&file("MsgType", "G"), ""), ["accept", "accept"]);
    assert_eq!(outcomes(&file("k", "F"), ""), ["accept", "accept"]);
}

#[test]
fn a_described_option_is_not_skipped_as_stock() {
    let file = "symbol,description,side,price|XYZ,XYZ Apr 19 2024 50 Call,buy,1\
|XYZ,CALL (XYZ) XYZ CORP APR 19 24 $50 (100 SHS),buy,1|XYZ,XYZ CORP PUT EXP 04/19/24 $50,buy,1\
|QRS,QRS 100 COVERED CALL ETF,buy,17";
    assert_eq!(outcomes(file, ""), ["accept", "error", "error", "skipped"]);
}

#[test]
fn an_expiration_that_would_precede_its_order() {
    stops(
        "date,symbol,expiration,strike,right,side,price|@D,XYZ,25-01-17,50,C,buy,1",
        "the year may stand first",
    );
}

#[test]
fn fix_names_and_codes_in_a_table() {
    let file = "event,symbol,expiry,strike,PutOrCall,side,price|New,XYZ,2024-04-19,50,0,buy,1|New,XYZ,2024-04-19,55,1,buy,1";
    gives(file, "", &["bare-codes"]);
    assert_eq!(outcomes(file, ""), ["accept", "accept"]);
    assert_has(
        &folder(file).run("inspect o.csv").out,
        &["2024-04-19 50 put", "2024-04-19 55 call"],
    );
}

#[test]
fn a_sweep_in_cat_events() {
    let route = |more: &str| {
        format!(
            r#"{{"type":"MOOR","orderID":"1","optionID":"@C","eventTimestamp":"20240315T100000","side":"B","orderType":"LMT","price":9{more}}}"#
        )
    };
    let file = ["", r#","handlingInstructions":{"ISO":true}"#].map(route);
    assert_eq!(outcomes(&file.join("|"), ""), ["reject", "accept"]);
}

#[test]
fn a_row_that_lacks_the_parts_of_a_series() {
    let file = |row: &str| format!("underlying,strike,c/p,side,price|XYZ,70,C,buy,1|XYZ,{row}");
    gives(&file(",,buy,49"), "", &["series-in-other-columns"]);
    gives(&file("75,P,buy,1"), "", &[]);
}

#[test]
fn a_remark_that_cancels_a_trade() {
    let file = |row: &str| format!("symbol,side,price,notes|@C,buy,1,|{row}");
    for remark in ["CXL PRIOR TRADE", "Cancelled trade", "CXL"] {
        gives(&file(&format!("@C,sell,1,{remark}")), "", &["may-cancel"]);
    }
    for row in ["@C,sell,1,closing", "@P,sell,1,CXL", "@C,buy,1,cancelled"] {
        gives(&file(row), "", &[]);
    }
}

#[test]
fn a_cancel_that_names_its_order() {
    let file = |row: &str| {
        format!("ClOrdID,OrigClOrdID,status,symbol,side,price|1,,New,@C,buy,1|2,{row},@C,buy,1")
    };
    gives(&file("1,Pending Cancel"), "", &["may-cancel"]);
    gives(&file("1,Canceled"), "", &["may-cancel"]);
    gives(&file("1,New"), "", &[]);
    gives(&file(",Canceled"), "", &[]);
}

#[test]
fn an_id_on_the_first_leg_only() {
    let file =
        |row: &str| format!("order id,time,symbol,side,price|7,10:00:00,@C,buy,1|{row},sell,1");
    gives(&file(",10:00:00,@P"), "", &["leg-without-id"]);
    for row in ["8,10:00:00,@P", ",10:05:00,@P", ",10:00:00,@Q"] {
        gives(&file(row), "", &[]);
    }
}

#[test]
fn times_in_the_form_of_fix() {
    let file = |time: &str| format!("TransactTime,symbol,side,price|{time},@C,buy,1");
    gives(&file("20240315-14:00:00.123"), "", &["fix-times"]);
    gives(&file("20240315-14:00:00.123"), "--timezone UTC", &[]);
    gives(&file("@D 14:00:00"), "", &[]);
}

#[test]
fn a_cancelled_order_at_another_orders_price_is_still_an_order() {
    let rows = "date,exchange,side,price,quantity,nbo,status
2020-01-02,MIAX,buy,1,5,1,Filled\n2020-01-02,MIAX,buy,1,-5,1,Cancelled\n";
    let run = Folder::with("o.csv", rows).run("replay o.csv");
    assert_eq!(run.rows().len(), 2, "{}", run.err);
}
