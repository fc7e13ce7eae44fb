//! One order: `check` and `compare`.

use serde_json::{Value, json};

use crate::support::{Folder, assert_has, finish, items, run, strings};

fn check(exchange: &str, date: &str, order: &str) -> Value {
    run(&format!(
        "check --exchange {exchange} --date {date} {order} --format json"
    ))
    .exits(0)
    .json()
}

fn has_flag(decision: &Value, flag: &str) -> bool {
    strings(&decision["flags"]).contains(&flag)
}

const LOW_BUY: &str = "--side buy --price 0.20 --nbo 0.10";
const LOW_SELL: &str = "--side sell --price 0.10 --nbb 0.25";

#[test]
fn a_low_buy_is_accepted_by_the_text_before_the_system() {
    let before = check("MIAX", "2019-05-23", LOW_BUY);
    assert_eq!(
        (&before["outcome"], &before["cites"]),
        (&json!("reject"), &json!(["519(a)(3)(i)"]))
    );
    let between = check("MIAX", "2019-07-01", LOW_BUY);
    assert_eq!(
        (&between["outcome"], &between["flags"]),
        (&json!("accept"), &json!(["basis-differs"]))
    );
    assert_eq!(
        check("MIAX", "2019-08-18", &format!("{LOW_BUY} --basis system"))["outcome"],
        "reject"
    );
    assert_eq!(
        check("MIAX", "2019-08-19", &format!("{LOW_BUY} --basis system"))["outcome"],
        "accept"
    );
}

#[test]
fn a_sell_at_the_low_bid_follows_the_contradiction_and_its_removal() {
    assert_eq!(check("MIAX", "2019-01-15", LOW_SELL)["outcome"], "accept");
    assert_eq!(
        check("MIAX", "2019-09-03", LOW_SELL)["outcome"],
        "ambiguous"
    );
    let system = check("MIAX", "2019-09-03", &format!("{LOW_SELL} --basis system"));
    assert_eq!(system["outcome"], "accept");
    assert!(has_flag(&system, "conflict"));
    assert_eq!(check("MIAX", "2019-11-15", LOW_SELL)["outcome"], "accept");
    assert_eq!(
        check("PEARL", "2019-11-15", LOW_SELL)["outcome"],
        "ambiguous"
    );
}

#[test]
fn money_is_exact() {
    assert_eq!(
        check("MIAX", "2020-01-02", "--side buy --price 1.20 --nbo 0.80")["outcome"],
        "reject"
    );
    assert_eq!(
        check("MIAX", "2018-01-02", "--side buy --price 0.225 --nbo 0.15")["outcome"],
        "reject"
    );
    assert_eq!(
        check("MIAX", "2018-01-02", "--side buy --price 0.2249 --nbo 0.15")["outcome"],
        "accept"
    );
}

#[test]
fn a_missing_fact_is_never_a_silent_accept() {
    for order in [
        "--side buy --price 1.20",
        "--side buy --price 1.20 --nbb 1 --nbo 0",
    ] {
        let decision = check("MIAX", "2020-01-02", order);
        assert_eq!(
            (&decision["outcome"], &decision["needs"]),
            (&json!("undetermined"), &json!(["nbo"]))
        );
    }
    assert_eq!(
        check(
            "MIAX",
            "2020-01-02",
            "--side buy --price 1.20 --set iso=true"
        )["outcome"],
        "accept"
    );
    let empty_quote = check(
        "MIAX",
        "2020-01-02",
        "--side sell --type market --nbb 0 --nbo 0",
    );
    assert_eq!(empty_quote["needs"], json!(["nbb", "nbo"]));
}

#[test]
fn each_flag_is_raised_by_its_own_cause() {
    for (flag, exchange, date, order) in [
        ("date-uncertain", "MIAX", "2019-06-03", LOW_BUY),
        ("reconstructed", "MIAX", "2013-06-03", LOW_BUY),
        (
            "not-covered",
            "PEARL",
            "2022-01-03",
            "--side buy --price 1 --nbo 1 --set iso=true",
        ),
        (
            "crossed-market",
            "MIAX",
            "2020-01-02",
            "--side buy --price 1 --nbb 1.10 --nbo 1",
        ),
        (
            "outside-hours",
            "MIAX",
            "2020-01-02T09:29:59",
            "--side buy --price 9 --nbo 1",
        ),
        (
            "gap",
            "MIAX",
            "2020-01-02",
            "--side sell --type market --nbb 0 --nbo 0.1 --set exchange_offer=0.2",
        ),
    ] {
        assert!(has_flag(&check(exchange, date, order), flag), "{flag}");
    }
    assert_eq!(
        check(
            "MIAX",
            "2020-01-02T09:30:00",
            "--side buy --price 9 --nbo 1"
        )["flags"],
        json!([])
    );
}

#[test]
fn the_day_is_new_yorks() {
    let order = format!("{LOW_BUY} --set phase=open");
    assert_eq!(
        check("xmio", "2019-05-24T03:59:59Z", &order)["ruleset"],
        "SR-MIAX-2014-20"
    );
    assert_eq!(
        check("xmio", "2019-05-24T04:00:00Z", &order)["ruleset"],
        "SR-MIAX-2019-26"
    );
}

#[test]
fn the_answer_shows_the_arithmetic_and_the_price_that_would_be_rejected() {
    let text = run(&format!(
        "check --exchange MIAX --date 2019-07-01 {LOW_BUY} --full"
    ))
    .exits(0)
    .out;
    assert!(text.starts_with("accept"));
    assert_has(
        &text,
        &[
            "0.20 >= 0.10 + 0.25 false",
            "would reject this buy at $0.35 or more",
            "2019-08-19",
        ],
    );
    let converted = "--side sell --type market --nbb 0 --nbo 0.05";
    assert_eq!(
        check("MIAX", "2020-01-02", converted)["new_price"],
        "one minimum increment"
    );
    assert_eq!(
        check(
            "MIAX",
            "2020-01-02",
            &format!("{converted} --set min_increment=0.05")
        )["new_price"],
        "0.05"
    );
}

#[test]
fn bad_orders_are_refused_with_the_cause() {
    for (arguments, parts) in [
        (
            "--exchange MIAKS --date 2020-01-02",
            &["unknown exchange", "did you mean `MIAX`"][..],
        ),
        (
            "--exchange PEARL --date 2017-02-05",
            &["before the first ruleset of PEARL", "2017-02-06"],
        ),
        ("--exchange MIAX --date 2019-02-30", &["2019-02-30"]),
        (
            "--exchange MIAX --date 2019-03-10T02:30:00",
            &["does not exist"],
        ),
        ("--exchange MIAX --date 2019-11-03T01:30:00", &["twice"]),
        (
            "--ruleset SR-MIAX-2019-26 --price -1",
            &["price", "negative"],
        ),
        (
            "--ruleset SR-MIAX-2019-26 --price 0",
            &["price", "above zero"],
        ),
        (
            "--ruleset SR-MIAX-2019-26 --price abc",
            &["price", "not a number"],
        ),
        (
            "--ruleset SR-MIAX-2019-26 --price 1000000.01",
            &["price", "above 1,000,000"],
        ),
        (
            "--ruleset SR-MIAX-2019-26 --set tif=fock",
            &["did you mean `fok`"],
        ),
        (
            "--ruleset SR-MIAX-2019-26 --set isso=true",
            &["did you mean `iso`"],
        ),
        ("--ruleset 2019-26", &["did you mean `SR-MIAX-2019-26`"]),
    ] {
        run(&format!("check --side buy {arguments}")).refuses(parts);
    }
}

#[test]
fn compare_puts_the_order_to_every_version() {
    let data = run(&format!("compare {LOW_SELL} --format json"))
        .exits(0)
        .json();
    let ambiguous = items(&data["versions"])
        .iter()
        .filter(|version| version["outcome"] == "ambiguous");
    let names: Vec<&Value> = ambiguous.map(|version| &version["ruleset"]).collect();
    assert_eq!(names, ["SR-MIAX-2019-26", "PEARL-519"]);
}

#[test]
fn output_is_the_same_in_every_zone_and_locale() {
    let (folder, line) = (Folder::new(), "replay examples/orders.csv");
    let mut elsewhere = folder.command(line);
    elsewhere
        .env("TZ", "Asia/Tokyo")
        .env("LC_ALL", "de_DE.UTF-8");
    assert_eq!(finish(elsewhere, b"").exits(0).out, folder.run(line).out);
}

#[test]
fn the_line_that_is_printed_is_where_the_outcome_turns() {
    let ruleset = "id: X-1\nexchange: X\neffective: 2020-01-01\nclauses:
- { id: b, cite: 'Options 3, Section 1', when: [side is buy, 'price > nbo + max(0.30, 20% * nbo)'], then: reject }
- { id: s, cite: '2', when: [side is sell, 'price <= round_down(nbb - 0.40, 0.25)'], then: reject }";
    let folder = Folder::with("x.yaml", ruleset);
    let check = |order: &str| folder.run(&format!("check --ruleset x.yaml {order}")).out;
    for (order, inside, line, words) in [
        (
            "--side buy --nbo 1",
            "1.30",
            "1.31",
            "or more: anything above the offer plus $0.30.",
        ),
        (
            "--side buy --nbo 3.33",
            "3.99",
            "4.00",
            "or more: anything above the offer plus 20%.",
        ),
        (
            "--side sell --nbb 2",
            "1.51",
            "1.50",
            "or less: the bid less $0.40, rounded down to a multiple of $0.25.",
        ),
    ] {
        let accepted = check(&format!("{order} --price {inside}"));
        let rejected = check(&format!("{order} --price {line}"));
        assert!(
            accepted.starts_with("accept") && rejected.starts_with("reject"),
            "{order}"
        );
        for answer in [accepted, rejected] {
            assert_has(&answer, &[&format!("at ${line} {words}")]);
            assert!(!answer.contains("Rule Options"));
        }
    }
}

#[test]
fn an_acceptance_says_why_the_nearest_rule_does_not_reach_the_order() {
    let on = |order: &str| {
        run(&format!(
            "check --exchange PEARL --date 2020-01-02 --type market --side buy {order}"
        ))
        .out
    };
    assert_has(
        &on("--nbb 1 --nbo 7 --set participant=market_maker"),
        &[
            "Rule 519(a)(2)(i) would reject it, but applies only where the sender is an Electronic Exchange Member.",
        ],
    );
    assert_has(
        &on("--nbb 1 --nbo 2"),
        &["Rule 519(a)(2)(i) does not reach it.", "$5.00 wide or more"],
    );
    assert_has(
        &on("--nbb 1 --nbo 7 --set extended_width=true"),
        &["Rule 519(a)(2)(ii): Extended Market Width"],
    );
}

#[test]
fn a_known_change_that_only_rejects_is_no_warning_for_a_rejected_order() {
    let weight = |nbo: &str| {
        let answer = check(
            "MIAX",
            "2015-08-14",
            &format!("--side buy --price 2100 --nbo {nbo}"),
        );
        let mut notices = answer["notices"].as_array().unwrap().iter();
        notices
            .find(|notice| notice["code"] == "not-modelled")
            .unwrap()["weight"]
            .clone()
    };
    assert_eq!([weight("2100"), weight("1")], ["decisive", "material"]);
}
