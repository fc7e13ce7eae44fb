//! Made-up rows for what the specifications of CAT, FIX, Databento and ThetaData allow.

use serde_json::{Value, json};

use crate::support::{Folder, assert_has};

/// A route that is rejected at an offer of 1.10, with some keys changed.
fn route(changes: Value) -> Value {
    let mut event = json!({
        "actionType": "NEW", "firmROEID": "1", "type": "MOOR", "orderID": "O1", "optionID": "XYZ   240419C00050000",
        "eventTimestamp": "20240315T100500.000001", "destination": "MIAMI", "destinationType": "E",
        "side": "B", "price": 2, "quantity": 1, "orderType": "LMT", "timeInForce": { "DAY": 20240315 },
    });
    for (key, value) in changes.as_object().unwrap() {
        event[key] = value.clone();
    }
    event
}

fn outcomes(orders: &str) -> String {
    let run = Folder::with("orders", orders).run("replay orders --set nbb=1 --set nbo=1.10");
    run.column("outcome").join(" ").replace("skipped", "-")
}

#[test]
fn a_cat_event_stands_until_it_is_corrected_or_withdrawn() {
    let new = route(json!({}));
    let other = route(json!({ "firmROEID": "2" }));
    let corrected = route(json!({ "actionType": "COR", "price": 1 }));
    let repaired = route(json!({ "actionType": "RPR", "errorROEID": 7 }));
    let deleted = json!({ "actionType": "DEL", "firmROEID": "1" });
    let of_a = route(json!({ "CATReporterIMID": "A" }));
    let of_b = route(json!({ "CATReporterIMID": "B", "actionType": "COR", "price": 1 }));
    for (events, expected) in [
        (vec![&new, &other, &corrected], "- reject accept"),
        (vec![&new, &corrected, &repaired], "- - reject"),
        (vec![&repaired, &corrected, &new], "reject - -"),
        (vec![&new, &corrected, &deleted, &other], "- - - reject"),
        (vec![&deleted, &of_a], "- -"),
        (vec![&of_a, &deleted, &new], "- - reject"),
        (vec![&corrected], "accept"),
        (vec![&of_a, &of_b], "reject accept"),
    ] {
        let lines = String::from_iter(events.iter().map(|event| format!("{event}\n")));
        assert_eq!(outcomes(&lines), expected, "{lines}");
        assert_eq!(outcomes(&json!(events).to_string()), expected, "{lines}");
    }
}

#[test]
fn only_a_cat_route_of_a_single_option_to_an_exchange_is_an_order() {
    for (changes, expected) in [
        (json!({ "side": "SL" }), "accept"),
        (json!({ "side": "SS", "price": 0.5 }), "reject"),
        (json!({ "side": "SX", "price": 0.5 }), "reject"),
        (json!({ "side": "S" }), "accept"),
        (json!({ "type": "MOMR" }), "reject"),
        (json!({ "type": "MOOA" }), "-"),
        (
            json!({ "destinationType": "F", "destination": "456:WXYZ" }),
            "-",
        ),
        (json!({ "handlingInstructions": { "CMPX": true } }), "-"),
        (
            json!({ "handlingInstructions": { "CMPX": false } }),
            "reject",
        ),
        (json!({ "handlingInstructions": "NH|CMPX" }), "-"),
        (json!({ "nextUnlinked": "C" }), "-"),
        (json!({ "handlingInstructions": { "STOP": 1.9 } }), "-"),
        (json!({ "optionID": "%XYZ   240419C00050000" }), "-"),
    ] {
        assert_eq!(
            outcomes(&route(changes.clone()).to_string()),
            expected,
            "{changes}"
        );
    }
    let event = route(json!({ "exchOriginCode": "4", "handlingInstructions": { "AOK": true } }));
    let run = Folder::with("o", event.to_string()).run("replay o --result-columns read_as");
    assert_has(&run.out, &["market_maker", "aoc"]);
}

#[test]
fn a_fix_order_with_legs_is_a_spread_and_so_is_its_replacement() {
    let series = "55=XYZ|167=OPT|541=20240419|201=1|202=50";
    let message = |tags: &str| {
        format!("8=FIX.4.4|49=A|56=MIAX|60=20240315-14:05:00|54=1|40=2|44=2|{tags}|10=0|\n")
            .replace("SERIES", series)
    };
    let log = [
        "35=D|11=a|SERIES|555=2|600=XYZ|624=1|600=XYZ|624=2",
        "35=G|11=b|41=a|55=XYZ",
        "35=G|11=c|41=b|SERIES",
        "35=D|11=d|SERIES|654=1|654=2",
        "35=D|11=e|55=XYZ|167=OPT|555=1|600=XYZ",
        "35=D|11=f|SERIES|555=0",
        "35=G|11=g|41=f|55=XYZ",
    ];
    assert_eq!(
        outcomes(&log.map(message).concat()),
        "- - - - - reject reject"
    );
}

/// The offer that an order at 10:05 gets.
fn offer(symbol: &str, quotes: &str) -> String {
    let folder = Folder::with(
        "o.csv",
        format!("timestamp,symbol,side,price\n2024-03-15 10:05:00,{symbol},buy,1\n"),
    );
    folder.write("quotes", quotes);
    let run = folder
        .run("replay o.csv --exchange MIAX --quotes quotes")
        .exits(0);
    run.column("quote_offer").concat()
}

#[test]
fn a_trade_among_databentos_quotes_is_no_venues_quote() {
    const SYMBOL: &str = "XYZ   240419C00050000";
    // The last record's type, publisher and prices, and the offer that then stands.
    for (rtype, publisher, price, expected) in [
        (177, 28, "1200000000", "1.20"),
        (194, 22, "1200000000", "1.20"),
        (177, 28, "9223372036854775807", "1.10"),
        (1, 28, "1200000000", "1.10"),
        (0, 28, "", "1.10"),
    ] {
        let records = [
            (rtype.max(1), 30, "A", "1100000000", 0),
            (rtype, publisher, "T", price, 1),
        ];
        let mut csv = "ts_recv,rtype,publisher_id,action,bid_px_00,ask_px_00,symbol\n".to_owned();
        let mut lines = String::new();
        for (rtype, publisher, action, price, second) in records {
            let time = format!("2024-03-15T14:00:0{second}Z");
            csv += &format!("{time},{rtype},{publisher},{action},{price},{price},{SYMBOL}\n");
            let record = json!({
                "ts_recv": time, "hd": { "rtype": rtype, "publisher_id": publisher }, "action": action,
                "levels": [{ "bid_px": price, "ask_px": price }], "symbol": SYMBOL,
            });
            lines += &format!("{record}\n");
        }
        assert_eq!(offer(SYMBOL, &csv), expected, "{csv}");
        assert_eq!(offer(SYMBOL, &lines), expected, "{lines}");
    }
}

#[test]
fn thetadatas_quote_has_its_own_time_and_its_strike_in_thousandths() {
    let quotes = |names: &str, cells: &str| {
        format!(
            "root,expiration,right,bid_exchange,bid,ask,ask_condition,date,strike,{names}\nXYZ,20240419,C,1,1,1.10,50,20240315,{cells}\n"
        )
    };
    for (strike, names, cells, expected) in [
        (
            "50",
            "ms_of_day,ms_of_day2,close",
            "50000,62100000,36000000,1",
            "",
        ),
        ("50", "ms_of_day,ms_of_day2,close", "50000,62100000,0,0", ""),
        (
            "50",
            "ms_of_day,price,ms_of_day2",
            "50000,36400000,1,36000000",
            "1.10",
        ),
        ("50", "ms_of_day", "50.0,10:00:00.000", "1.10"),
        ("0.5", "ms_of_day", "500,36000000", "1.10"),
        ("2.5", "ms_of_day", "2500,36000000", "1.10"),
        ("5000", "ms_of_day", "5000.0,36000000", "1.10"),
        ("170", "ms_of_day", "170,36000000", "1.10"),
    ] {
        assert_eq!(
            offer(&format!("XYZ240419C{strike}"), &quotes(names, cells)),
            expected,
            "{cells}"
        );
    }
    // Version 3 has plain columns.
    let series = "symbol,expiration,strike,right,bid,ask";
    for (names, expected) in [
        ("created,last_trade", ""),
        ("trade_timestamp,quote_timestamp", "1.10"),
    ] {
        let quotes = format!(
            "{series},{names}\nXYZ,2024-04-19,50.000,CALL,1,1.10,2024-03-15T17:15:00,2024-03-15T10:00:00\n"
        );
        assert_eq!(offer("XYZ240419C50", &quotes), expected, "{names}");
    }
}
