//! The warnings for files whose rows can each be read, and are misread all the same.

use crate::support::{Folder, assert_has, items, strings};

const CALL: &str = "XYZ240419C00050000";

fn summary(order: &str, quotes: &str) -> serde_json::Value {
    let folder = Folder::with(
        "o.csv",
        format!("timestamp,symbol,side,price\n{order}\n").replace("CALL", CALL),
    );
    folder.write("q.csv", quotes.replace("CALL", CALL));
    let run = folder
        .run("replay o.csv --exchange MIAX --quotes q.csv --summary --format json")
        .exits(0);
    run.json()
}

fn warnings(order: &str, quotes: &str) -> String {
    strings(&summary(order, quotes)["warnings"]).join("\n")
}

fn timed(rows: &str) -> String {
    format!("timestamp,symbol,bid,ask\n{rows}\n")
}

const ORDER: &str = "2024-03-15 10:05:00,CALL,buy,1.10";
const QUOTE: &str = "2024-03-15 10:04:00,CALL,1.00,1.10";

#[test]
fn files_that_fit_draw_none() {
    assert_eq!(warnings(ORDER, &timed(&format!("{QUOTE}\n{QUOTE}"))), "");
}

#[test]
fn a_price_or_a_quote_that_is_100_times_too_large() {
    assert_has(
        &warnings("2024-03-15 10:05:00,CALL,sell,100", &timed(QUOTE)),
        &["the price is about 100 times the quote"],
    );
    assert_has(
        &warnings(ORDER, &timed("2024-03-15 10:04:00,CALL,100,110")),
        &["the quote is about 100 times the price"],
    );
}

#[test]
fn strikes_or_times_that_keep_orders_from_their_quotes() {
    let thousandths = "timestamp,root,expiration,strike,right,bid,ask\n2024-03-15 10:04:00,XYZ,2024-04-19,50000,C,1,1.1\n";
    assert_has(
        &warnings(ORDER, thousandths),
        &[
            "The orders have the date 2024-03-15 and the strike 50.",
            "the strike 50000.",
        ],
    );
    assert_has(
        &warnings(ORDER, &timed("2024-03-15 14:04:00,CALL,1,1.1")),
        &["only later quotes", "America/New_York in the quotes"],
    );
    assert_has(
        &warnings(ORDER, &timed("2024-03-15 09:04:00,CALL,1,1.1")),
        &["more than 55 minutes old"],
    );
}

#[test]
fn quotes_that_no_time_tells_apart() {
    assert_has(
        &warnings(
            ORDER,
            &timed(&format!("{QUOTE}\n2024-03-15 10:04:00,CALL,2,2.1")),
        ),
        &["with the same time", "The last of them"],
    );
    let daily = "date,symbol,bid,ask\n2024-03-15,CALL,1,1.1\n2024-03-15,CALL,2,2.1\n";
    assert_has(
        &warnings(ORDER, daily),
        &["1 order got no quote", "no time tells them apart"],
    );
}

#[test]
fn quotes_of_one_venue() {
    let of = |venue: &str| {
        warnings(
            ORDER,
            &format!("timestamp,symbol,bid,ask,exchange\n{QUOTE},{venue}\n"),
        )
    };
    assert_has(&of("ISE"), &["name a venue, such as `ISE`"]);
    assert_eq!(of("NBBO"), "");
}

#[test]
fn quantities_that_may_count_shares() {
    let rows = format!("2024-03-15,{CALL},buy,1,200\n").repeat(10);
    let run = Folder::with("o.csv", format!("date,symbol,side,price,qty\n{rows}"))
        .run("replay o.csv --exchange MIAX");
    assert_has(&run.err, &["every `qty` is a multiple of 100"]);
}

#[test]
fn a_misread_file_is_a_decisive_notice_and_leads_every_format() {
    let folder = Folder::with(
        "o.csv",
        format!(
            "date,symbol,side,price,nbb,nbo,status\n2019-07-01,{CALL},buy,110,1,1.1,filled\n2019-07-01,{CALL},buy,1.1\n"
        ),
    );
    for job in [
        "replay --summary",
        "reconcile --summary",
        "impact --to SR-MIAX-2019-26",
    ] {
        let run =
            |format: &str| folder.run(&format!("{job} o.csv --exchange MIAX --format {format}"));
        let data = run("json").json();
        let first = &data["notices"][0];
        assert_eq!(first["code"], "prices-hundredfold");
        assert_eq!(first["weight"], "decisive");
        assert_eq!(first["orders"], 1);
        assert_eq!(first["text"], data["warnings"][0]);
        let notices = data["notices"].as_array().unwrap();
        let short = notices.iter().find(|one| one["code"] == "short-rows");
        assert_eq!(short.unwrap()["weight"], "material");
        for format in ["text", "markdown", "html"] {
            let out = run(format).out;
            let place = |text: &str| out.find(text).unwrap_or_else(|| panic!("{text}: {out}"));
            assert!(place("Warning: For 1 of 1 order with a price") < place("fewer cells"));
            // In a memo, only the counts come between the heading and the warning.
            let before = out[..place("100 times")].split_once("Short answer");
            assert!(before.is_none_or(
                |(_, between)| between.matches("<p>").count() <= 2 && !between.contains("<h2")
            ));
        }
    }
    let data = folder.run("inspect o.csv --format json").json();
    assert_eq!(data["notices"][0]["code"], "prices-hundredfold");
    assert_eq!(data["notices"][1]["code"], "short-rows");
    assert_eq!(data["notices"][0]["text"], data["warnings"][0]);
}

#[test]
fn only_what_shows_a_misreading_is_decisive() {
    let night = "2024-03-15 22:05:00,CALL,buy,1.10";
    for (order, quotes, code, weight) in [
        (
            ORDER,
            "2024-03-15 10:04:00,CALL,100,110",
            "quotes-hundredfold",
            "decisive",
        ),
        (
            ORDER,
            "2024-03-14 10:04:00,CALL,1,1.1",
            "series-not-quoted",
            "decisive",
        ),
        (
            ORDER,
            "2024-03-15 14:04:00,CALL,1,1.1",
            "only-later-quotes",
            "decisive",
        ),
        (
            ORDER,
            "2024-03-15 09:04:00,CALL,1,1.1",
            "old-quotes",
            "decisive",
        ),
        (
            night,
            "2024-03-15 22:04:00,CALL,1,1.1",
            "times-outside-hours",
            "decisive",
        ),
        (
            "2024-03-15,CALL,buy,1.10",
            QUOTE,
            "untimed-orders",
            "material",
        ),
    ] {
        let data = summary(order, &timed(quotes));
        let found = items(&data["notices"])
            .iter()
            .find(|one| one["code"] == code);
        let found = found.unwrap_or_else(|| panic!("{code}: {data}"));
        assert_eq!(found["weight"], weight, "{code}");
        assert_eq!(found["orders"], 1, "{code}");
    }
}
