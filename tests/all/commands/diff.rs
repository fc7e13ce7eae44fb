//! `diff` on the built-in rulesets and on drafts.

use serde_json::{Value, json};

use crate::support::{Folder, assert_has, items, run, strings};

fn diff(versions: &str) -> Value {
    run(&format!("diff {versions} --format json"))
        .exits(0)
        .json()
}

/// Each change's outcomes where no other clause acts, and its count of pairs.
fn changes(diff: &Value) -> Vec<String> {
    let describe = |(index, change): (usize, &Value)| {
        let region = items(&diff["regions"])
            .iter()
            .find(|region| region["change"] == index + 1)
            .unwrap();
        format!("{} {} {}", region["from"], region["to"], change["pairs"]).replace('"', "")
    };
    items(&diff["changes"])
        .iter()
        .enumerate()
        .map(describe)
        .collect()
}

fn every_region_has(diff: &Value, condition: &str) -> bool {
    items(&diff["regions"])
        .iter()
        .all(|region| strings(&region["when"]).contains(&condition))
}

fn draft(body: &str) -> Folder {
    Folder::with(
        "draft.yaml",
        format!("id: draft\namends: SR-MIAX-2022-40\n{body}"),
    )
}

#[test]
fn the_size_limit_is_all_that_2014_20_changes() {
    let diff = diff("SR-MIAX-2014-20");
    assert_eq!(diff["verdict"], "stricter");
    assert!(every_region_has(&diff, "quantity > max_size"));
    let edits = items(&diff["clauses"])
        .iter()
        .filter(|clause| clause["edit"] != "renumbered");
    assert_eq!(
        edits.map(|clause| &clause["id"]).collect::<Vec<_>>(),
        ["size-limit", "sweep"]
    );
}

#[test]
fn low_buys_and_the_contradiction_come_with_2019_26() {
    let diff = diff("SR-MIAX-2014-20 SR-MIAX-2019-26");
    assert_eq!(diff["verdict"], "mixed");
    assert_eq!(changes(&diff), ["reject accept 600", "accept ambiguous 12"]);
    assert_eq!(
        diff["changes"][0]["ranges"]["nbo"],
        json!({ "least": "0.01", "most": "0.48" })
    );
    assert_eq!(
        diff["changes"][1]["ranges"]["price"],
        json!({ "least": "0.01", "most": "0.12" })
    );
}

#[test]
fn the_correction_of_2019_41_changes_the_text_and_not_the_system() {
    assert_eq!(changes(&diff("SR-MIAX-2019-41")), ["ambiguous accept 12"]);
    let system = diff("SR-MIAX-2019-41 --basis system");
    assert_eq!(
        (&system["verdict"], &system["regions"]),
        (&json!("equivalent"), &json!([]))
    );
    run("diff SR-MIAX-2019-41 --exit-code").exits(1);
    run("diff SR-MIAX-2019-41 --exit-code --basis system").exits(0);
}

#[test]
fn fill_or_kill_is_all_that_2022_40_changes() {
    let diff = diff("SR-MIAX-2022-40");
    assert_eq!(changes(&diff), ["accept reject null"]);
    assert!(every_region_has(&diff, "tif is fok"));
}

#[test]
fn pearls_filing_changes_only_sells() {
    let diff = diff("PEARL-519");
    assert_eq!(changes(&diff), ["accept reject 144", "accept ambiguous 12"]);
    assert!(every_region_has(&diff, "side is sell"));
}

#[test]
fn silence_in_the_sources_is_no_difference_between_exchanges() {
    let diff = diff("MIAX@2020-01-02 PEARL@2020-01-02");
    assert!(strings(&diff["not_compared"]).contains(&"iso"));
    for region in items(&diff["regions"]) {
        let when = strings(&region["when"]);
        assert!(
            when.contains(&"participant is market_maker") || when.contains(&"nbb = 0.25"),
            "{region}"
        );
    }
    assert_eq!(items(&diff["changes"]).len(), 4);
}

#[test]
fn one_cent_far_from_any_boundary_is_found() {
    let folder = draft(
        "clauses: [{ id: x, cite: 1(a), when: [3 * price > 2193.02, 7 * price < 5117.1], then: cancel }]",
    );
    let diff = folder.run("diff draft.yaml --format json").json();
    assert_eq!(changes(&diff), ["accept cancel null"]);
    assert_eq!(diff["regions"][0]["example"]["price"], "731.01");
}

#[test]
fn a_difference_between_whole_cents_is_none() {
    let folder = draft("thresholds: { low_offer_band: 0.245 }");
    assert_eq!(
        folder.run("diff draft.yaml --format json").json()["verdict"],
        "equivalent"
    );
}

#[test]
fn an_awkward_percentage_is_analysed_exactly() {
    let diff = draft("thresholds: { band_percent: 49.9999% }")
        .run("diff draft.yaml --format json")
        .json();
    assert_eq!(diff["verdict"], "equivalent");
    let diff = draft("thresholds: { band_percent: 33.3333% }")
        .run("diff draft.yaml --format json")
        .json();
    let buys = (51..=750_u64).map(|offer| {
        let edge = |millionths: u64| offer + (offer * millionths).div_ceil(1_000_000).min(250);
        edge(500_000) - edge(333_333)
    });
    assert_eq!(diff["changes"][0]["pairs"], buys.sum::<u64>());
}

#[test]
fn rules_too_intricate_get_a_refusal_and_no_answer() {
    let parts: Vec<String> = (1..40)
        .map(|n| {
            format!(
                "price > {n} * nbb + {n} or nbo > {n} * quantity + {}",
                40 - n
            )
        })
        .collect();
    let folder = draft(&format!(
        "clauses: [{{ id: x, cite: 1(a), when: [{}], then: cancel }}]",
        parts.join(", ")
    ));
    for command in ["diff", "lint"] {
        let run = folder.run(&format!("{command} draft.yaml"));
        assert_eq!(run.out, "");
        assert!(
            command == "lint" || run.err.contains("Rule 1(a)"),
            "{}",
            run.err
        );
        run.refuses(&["too intricate"]);
    }
}

#[test]
fn a_first_ruleset_needs_a_second_version() {
    run("diff MIAX-baseline").refuses(&["amends no other ruleset", "name two versions"]);
}

#[test]
fn the_memo_stands_alone_and_keeps_users_text_as_text() {
    let folder = draft("title: <script>alert(1)</script>\nthresholds: { band_cap: 2.00 }");
    folder.run("diff draft.yaml --full -o memo.html").exits(0);
    let memo = folder.read("memo.html");
    assert_eq!(memo.matches("<svg").count(), 2);
    assert_has(
        &memo,
        &[
            "&lt;script&gt;",
            "<del>",
            "<ins>",
            "our model of the rule",
            "role=\"img\"",
        ],
    );
    assert!(
        !["<script", "src=", "<link", "@import"]
            .iter()
            .any(|tag| memo.contains(tag))
    );
}

#[test]
fn the_change_that_an_ordinary_order_meets_is_told_first() {
    let diff = draft("thresholds: { zero_bid_offer: 0.15 }")
        .run("diff draft.yaml --format json")
        .json();
    assert_has(
        diff["changes"][0]["sentence"].as_str().unwrap(),
        &["from cancelled to converted"],
    );
    assert_eq!(diff["regions"][0]["example"].get("exchange_offer"), None);
}

#[test]
fn a_repealed_clause_has_no_counterpart_to_cite() {
    let diff = draft("repeal: [zero-bid-cancel]")
        .run("diff draft.yaml --format json")
        .json();
    // The second and third are in singly listed series, where the exchange's own quote counts.
    assert_eq!(
        changes(&diff),
        [
            "cancel accept 489",
            "cancel accept null",
            "cancel accept null"
        ]
    );
    for change in diff["changes"].as_array().unwrap() {
        assert_eq!(change["to_cites"], json!([]));
    }
}

#[test]
fn the_headline_names_each_cause_once() {
    for (versions, headline) in [
        (
            "SR-MIAX-2019-26",
            "Looser for limit buys at offers up to $0.48; and the text now contradicts itself for limit sells at a bid of exactly $0.25",
        ),
        (
            "MIAX@2020-01-02 PEARL@2020-01-02",
            "Different in two ways on 2020-01-02, in the rules compared: limit sells at a bid of exactly $0.25, and market orders from a market maker",
        ),
        (
            "--rulesets examples/tiers TIER-2024-07",
            "Stricter for limit buys at offers from $1.01 to $10.00",
        ),
    ] {
        assert_eq!(diff(versions)["headline"], headline);
    }
}

#[test]
fn a_whole_clause_that_draws_no_line_needs_no_table() {
    let folder = draft("repeal: [penny-price]");
    let short = folder.run("diff draft.yaml").out;
    assert_has(
        &short,
        &["Rule 516(b)(2), which no longer applies: A limit order priced in pennies"],
    );
    assert!(!short.contains("Before"), "{short}");
    assert_has(
        &folder.run("diff draft.yaml --full").out,
        &["Before", "Each change"],
    );
}

#[test]
fn a_contradiction_that_came_and_went_is_named() {
    let notices = |versions: &str| {
        let found = diff(versions);
        let passing = items(&found["notices"])
            .iter()
            .filter(|own| own["code"] == "passing-contradiction");
        Vec::from_iter(passing.map(|own| own["text"].clone()))
    };
    assert_eq!(
        notices("MIAX@2015-01-02 MIAX@2020-01-02"),
        [
            "In between, Rule 519(a)(4) contradicted itself from SR-MIAX-2019-26 (2019-05-24) until SR-MIAX-2019-41 (2019-10-01)."
        ]
    );
    for versions in [
        "MIAX-baseline SR-MIAX-2019-26",
        "SR-MIAX-2019-26 SR-MIAX-2022-40",
    ] {
        assert!(notices(versions).is_empty(), "{versions}");
    }
}

#[test]
fn the_other_basis_is_decisive_where_it_has_other_causes() {
    let cases = [
        (
            "MIAX@2019-07-01 PEARL@2019-07-01",
            "But their systems differed in three ways",
            "they also differed for limit buys at offers up to $0.48",
        ),
        // One version on both bases, whose contradiction the system settled.
        (
            "MIAX@2019-09-03 PEARL@2019-09-03",
            "But their systems differed in two ways",
            "they also differed for limit sells at a bid of exactly $0.25",
        ),
        (
            "MIAX@2019-05-01 MIAX@2019-07-01",
            "But the system did not change",
            "its system followed SR-MIAX-2014-20",
        ),
    ];
    for (versions, headline, detail) in cases {
        let text = run(&format!("diff {versions}")).out;
        assert!(text.lines().next().unwrap().ends_with(headline), "{text}");
        assert_has(&text, &[detail]);
    }
    assert!(
        !run("diff MIAX@2020-01-02 PEARL@2020-01-02")
            .out
            .contains("systems")
    );
}

#[test]
fn a_doubtful_date_says_what_the_verdict_would_be() {
    let text = run("diff MIAX@2019-10-01 PEARL@2019-10-01").out;
    assert_has(
        &text,
        &["If so, they would differ only for market orders from a market maker."],
    );
}

#[test]
fn two_exchanges_name_what_they_share_and_what_is_not_compared() {
    let text = run("diff MIAX@2019-07-01 PEARL@2019-07-01").out;
    assert_has(
        &text,
        &[
            "Both texts contradict themselves for some limit sells at a bid of exactly $0.25 (Rule 519(a)(4)).",
            "MIAX Rule 605(a) also bears on these orders",
            "only from the later SR-MIAX-2022-40",
            "MIAX has an exemption in Rule 519.02: An intermarket sweep order is exempt",
            "Only Rule 519(a) is modelled for PEARL, so MIAX's size limit in Rule 519(b)",
        ],
    );
    let later = run("diff MIAX@2020-01-02 PEARL@2020-01-02").out;
    assert!(!later.contains("Both texts"));
    assert_has(
        &later,
        &["MIAX had it too, and removed it with SR-MIAX-2019-41"],
    );
}

#[test]
fn new_prices_from_tables_are_compared_row_by_row() {
    let ruleset = |origin: &str, last: &str| {
        let tiers = |quote: &str| {
            Value::from_iter((1..7).map(|n| json!({ "when": format!("{quote} <= {}", n * n), "is": format!("0.{n}0") })).chain([json!({ "is": last })]))
        };
        let tick = |sum: &str| json!([{ "when": format!("{sum} < 3"), "is": "0.01" }, { "when": format!("{sum} < 30"), "is": "0.05" }, { "is": "0.10" }]);
        let clause = |side: &str, relation: &str, price: &str| json!({ "id": side, "cite": "4", "when": [format!("side is {side}"), format!("price {relation} {price}")], "then": "convert", "new_price": price });
        let define = json!({ "up": tiers("nbo"), "down": tiers("nbb"), "tick_up": tick("nbo + up"), "tick_down": tick("nbb - down") });
        let clauses = json!([
            clause("buy", ">", "round_up(nbo + up, tick_up)"),
            clause("sell", "<", "round_down(nbb - down, tick_down)")
        ]);
        format!("{origin}\ndefine: {define}\nclauses: {clauses}")
    };
    let folder = Folder::with("r/a.yaml", ruleset("id: A\nexchange: X", "1.00"));
    folder.write("r/b.yaml", ruleset("id: B\namends: A", "2.00"));
    folder.run("diff A A --rulesets r --exit-code").exits(0);
    let found = folder.run("diff B --rulesets r --format json").json();
    let repriced = items(&found["regions"])
        .iter()
        .filter(|own| own["from"] == own["to"]);
    let quotes = repriced.map(|own| {
        let quote = if own["example"]["side"] == "buy" {
            "nbo"
        } else {
            "nbb"
        };
        own["example"][quote]
            .as_str()
            .unwrap()
            .replace('.', "")
            .parse::<u32>()
            .unwrap()
            > 3_600
    });
    assert_eq!(Vec::from_iter(quotes), [true, true]);
}

#[test]
fn a_known_change_that_names_the_differing_orders_is_spelled_out() {
    let change = "An unmodelled MIAX change (2022-07-12) bears on these orders: Members may set";
    assert_has(
        &run("diff MIAX@2023-03-01 PEARL@2023-03-01").out,
        &[change, "One known change at PEARL"],
    );
    assert!(
        !run("diff MIAX@2022-07-11 PEARL@2022-07-11")
            .out
            .contains("(2022-07-12)")
    );
}
