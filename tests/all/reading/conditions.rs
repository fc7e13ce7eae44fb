//! Tables, rounding, an empty side and the series, as an author and a reader meet them.

use serde_json::{Value, json};

use crate::support::{Folder, assert_has, items, run, strings};

const TIERS: &str = "--rulesets examples/tiers";

fn draft(rest: &str) -> Folder {
    Folder::with("d.yaml", format!("id: D\namends: TIER-2024-01\n{rest}"))
}

fn changes(folder: &Folder) -> Vec<String> {
    let diff = folder
        .run(&format!("diff d.yaml {TIERS} --format json"))
        .json();
    let sentence = |change: &Value| change["sentence"].as_str().unwrap().to_owned();
    items(&diff["changes"]).iter().map(sentence).collect()
}

#[test]
fn an_explanation_names_each_definition_and_the_row_that_applied() {
    let check = |order: &str| {
        run(&format!(
            "check {TIERS} --ruleset TIER-2024-01 {order} --full"
        ))
        .exits(0)
        .out
    };
    assert_has(
        &check("--side buy --price 3.10 --nbo 2.05 --set right=call"),
        &[
            "through = 50% * 2.05 = 1.025, by row 2 (nbo <= 10.00)",
            "tick = 0.10, by the last row",
            "round_down(2.05 + 1.025, 0.10) = 3.00 3.10 > 3.00 true",
        ],
    );
    assert_has(
        &check("--side sell --type market --nbb 1 --nbo 3.05"),
        &["midpoint = 50% * (1.00 + 3.05) = 2.025"],
    );
    assert_has(
        &check("--side buy --price 5.20 --nbo 5.30 --symbol XYZ241220P00005000"),
        &[
            "at a limit price of $5.10",
            "new_price = 5.00 + 0.10 = 5.10",
        ],
    );
}

#[test]
fn no_offer_is_not_an_unknown_offer() {
    let rows = "side,type,nbb,nbo\nbuy,market,1.00,0\nbuy,market,1.00,\nbuy,market,0,0\nsell,market,1.00,0\nbuy,market,1.00,1.10\n";
    let replay =
        Folder::with("o.csv", rows).run(&format!("replay o.csv {TIERS} --ruleset TIER-2024-01"));
    assert_eq!(
        replay.column("outcome"),
        ["reject", "undetermined", "reject", "accept", "accept"]
    );
}

#[test]
fn a_substituted_offer_can_be_none() {
    let folder = draft(
        "substitutions: [{ id: own, cite: 8, when: singly_listed is true, replace: { nbo: exchange_offer } }]",
    );
    let rows = "side,type,nbb,nbo,exchange_offer\nbuy,market,1,1.10,0\nbuy,market,1,0,\nbuy,market,1,0,1.10\n";
    let replay = folder.write("o.csv", rows).run(&format!(
        "replay o.csv {TIERS} --ruleset d.yaml --set singly_listed=true"
    ));
    assert_eq!(replay.column("outcome"), ["reject", "reject", "accept"]);
}

#[test]
fn one_changed_row_is_one_sentence_beside_both_tables() {
    let diff = run(&format!("diff TIER-2024-07 {TIERS} --full")).out;
    assert_has(
        &diff,
        &[
            "1. Some limit buys go from accepted to rejected",
            "$1.01 to",
            "nbo <= 10.00 50% * nbo 40% * nbo yes nbo <= 50.00 30% * nbo 30% * nbo otherwise",
        ],
    );
    assert!(!diff.contains("\n2. "), "{diff}");
}

#[test]
fn a_floor_under_a_band_is_one_change() {
    let when = r#"[type is limit, side is buy, nbo is not none, "price > round_down(nbo + max(1.00, through), tick)"]"#;
    let sentences = changes(&draft(&format!(
        "clauses: [{{ id: buy-band, cite: 7(b), when: {when}, then: reject }}]"
    )));
    assert_eq!(sentences.len(), 1, "{sentences:?}");
    assert_has(
        &sentences[0],
        &["from rejected to accepted", "Some limit buys"],
    );
}

#[test]
fn a_threshold_in_a_new_price_is_a_change_and_may_replace_a_table() {
    let repriced = changes(&draft("thresholds: { put_margin: 0.20 }")).join(" ");
    assert_has(
        &repriced,
        &["from converted at the strike plus $0.10 to converted at the strike plus $0.20"],
    );
    for key in ["thresholds", "define"] {
        let flat = changes(&draft(&format!("{key}: {{ tick: 0.05 }}"))).join(" ");
        assert_has(&flat, &["from rejected to accepted"]);
    }
}

#[test]
fn deciding_an_order_without_an_offer_is_a_difference() {
    let draft = "id: D\namends: SR-MIAX-2022-40\nclauses: [{ id: n, cite: 9, when: [type is market, nbo is none], then: reject }]";
    let diff = Folder::with("d.yaml", draft)
        .run("diff d.yaml --exit-code --full")
        .exits(1);
    assert_has(
        &diff.out,
        &["goes from undetermined to rejected where the national best offer does not exist"],
    );
}

#[test]
fn lint_finds_a_row_that_can_never_apply_and_an_unused_definition() {
    let define = "define:\n  spare: nbb + 1\n  tick:\n    - { when: price < 3, is: 0.05 }\n    - { when: price < 1, is: 0.01 }\n    - { is: 0.10 }\nsituations: [{ id: s, cite: 7(c), when: [type is market, side is buy, nbo is none] }]";
    let lint = draft(define)
        .run(&format!("lint d.yaml {TIERS}"))
        .exits(1)
        .out;
    assert_has(
        &lint,
        &[
            "2 errors",
            "d.yaml:7: Row 2 of the table `tick` can never apply: earlier rows take every order that it would.",
            "No condition uses the definition `spare`.",
        ],
    );
    run(&format!("lint {TIERS}")).exits(0);
}

#[test]
fn the_series_comes_from_a_symbol_or_from_its_parts() {
    let files = [
        "symbol,side,price,nbo\nXYZ241220P00005000,buy,5.20,5.30\nXYZ 12/20/2024 5.00 C,buy,5.20,5.30\n",
        "class,expiration,strike,right,side,price,nbo\nXYZ,2024-12-20,5,P,buy,5.20,5.30\nXYZ,2024-12-20,5,Call,buy,5.20,5.30\n",
        "strike,right,side,price,nbo\n5,put,buy,5.20,5.30\n5,C,buy,5.20,5.30\n",
    ];
    for rows in files {
        let replay = Folder::with("o.csv", rows)
            .run(&format!("replay o.csv {TIERS} --ruleset TIER-2024-01"));
        assert_eq!(replay.column("outcome"), ["convert", "accept"], "{rows}");
    }
    let check = format!("check {TIERS} --ruleset TIER-2024-01 --side buy --price 5.20 --nbo 5.30");
    assert_has(
        &run(&check).out,
        &["facts that were not given: call or put, strike"],
    );
    run(&format!(
        "{check} --symbol XYZ241220P00005000 --set right=call"
    ))
    .refuses(&["--symbol", "given twice"]);
    run(&format!("{check} --symbol XYZ241320P00005000"))
        .refuses(&["names no option series", "no expiration"]);
}

#[test]
fn check_takes_reference_facts_by_class_and_member() {
    let folder = Folder::with("r.csv", "member,class,exchange,max_size\nAB,XYZ,MIAX,10\n");
    let check = "check --exchange MIAX --date 2023-01-03 --side buy --price 1 --nbo 1 --quantity 11 --reference r.csv";
    let outcome =
        |more: &str| folder.run(&format!("{check} {more} --format json")).json()["outcome"].clone();
    assert_eq!(outcome("--symbol XYZ241220P00005000 --member AB"), "reject");
    assert_eq!(outcome("--symbol XYZ --member CD"), "accept");
    assert_eq!(
        outcome("--symbol XYZ --member AB --set max_size=11"),
        "accept"
    );
    folder
        .run(&format!("{check} --member AB"))
        .refuses(&["sets facts by class", "--symbol"]);
}

#[test]
fn a_rulesets_own_series_facts_are_filled_from_the_series() {
    let ruleset = json!({
        "id": "D", "exchange": "X",
        "facts": { "right": { "values": ["c", "p"], "default": "c" }, "strike": { "kind": "dollars" },
            "class": { "values": ["XYZ", "other"], "default": "other" } },
        "clauses": [{ "id": "put", "cite": "1", "when": ["right is p", "price > strike", "class is other"], "then": "reject" }],
    });
    let rows = "symbol,side,price\nABC241220P00005000,buy,6\nXYZ241220P00005000,buy,6\nABC241220C00005000,buy,6\n";
    let replay = Folder::with("d.yaml", ruleset.to_string())
        .write("o.csv", rows)
        .run("replay o.csv --ruleset d.yaml");
    assert_eq!(replay.column("outcome"), ["reject", "accept", "accept"]);
}

#[test]
fn the_new_words_are_still_free_as_names() {
    let ruleset = json!({
        "id": "D", "exchange": "X",
        "facts": { "cap": { "kind": "dollars", "values": ["none"], "default": "none" }, "multiple": { "values": ["a", "of"] },
            "between": { "kind": "dollars" } },
        "thresholds": { "none": "1", "round_down": "2", "strike": "3", "floor": "4", "a": "0" },
        "clauses": [{ "id": "c", "cite": "1", "then": "reject",
            "when": ["cap is none", "multiple is a", "price > none + round_down + strike + floor + between + a"] }],
    });
    let folder = Folder::with("d.yaml", ruleset.to_string());
    for (price, cites) in [("10.00", vec![]), ("10.01", vec!["1"])] {
        let check = folder.run(&format!(
            "check --ruleset d.yaml --price {price} --set multiple=a --set between=0 --format json"
        ));
        assert_eq!(strings(&check.json()["cites"]), cites);
    }
}

/// Release 0.1.0 left room for 76 more values, 12 of them numbers.
#[test]
fn a_ruleset_that_fills_the_limits_on_facts_still_opens() {
    let values: Vec<String> = (0..64).map(|index| format!("v{index}")).collect();
    let numbers = (0..12).map(|index| (format!("n{index}"), json!({ "kind": "dollars" })));
    let facts: Value = numbers
        .chain([("many".to_owned(), json!({ "values": values }))])
        .collect();
    let ruleset = json!({ "id": "D", "exchange": "X", "facts": facts,
        "clauses": [{ "id": "c", "cite": "1", "when": ["many is v63", "n11 > 1"], "then": "reject" }] });
    let check = Folder::with("d.yaml", ruleset.to_string())
        .run("check --ruleset d.yaml --set many=v63 --set n11=2");
    assert_has(&check.exits(0).out, &["reject: Rule 1 rejects"]);
}

#[test]
fn definitions_expand_within_the_limits() {
    let with = |define: Value, when: Vec<String>| {
        let clause = json!({ "id": "c", "cite": "1", "when": when, "then": "reject" });
        let ruleset = json!({ "id": "D", "exchange": "X", "define": define, "clauses": [clause] });
        Folder::with("d.yaml", ruleset.to_string()).run("show d.yaml")
    };
    let chain = |length: usize, uses: usize| -> Value {
        let link = |index: usize| {
            (
                format!("d{index}"),
                vec![format!("d{}", index + 1); uses].join(" + "),
            )
        };
        (0..length)
            .map(link)
            .chain([(format!("d{length}"), "nbo".to_owned())])
            .collect()
    };
    let table = |fact: &str, length: usize| -> Value {
        let row = |index: usize| json!({ "when": format!("{fact} < {index}"), "is": index });
        (1..length).map(row).chain([json!({ "is": 0 })]).collect()
    };
    let once = |when: &str| vec![when.to_owned()];
    with(chain(7, 2), once("price > d0")).exits(0);
    with(chain(8, 1), once("price > d0")).refuses(&["deeper than the limit of 8"]);
    with(chain(7, 9), once("price > d0")).refuses(&["more terms than the limit of 2,000"]);
    with(json!({ "t": table("nbo", 51) }), once("price > t"))
        .refuses(&["more rows than the limit of 50"]);
    let tables = json!({ "t": table("nbo", 50), "u": table("nbb", 50) });
    with(tables.clone(), once("price > t + u")).refuses(&["more tests than the limit of 1,000"]);
    with(tables, vec!["price > t".to_owned(); 1_100])
        .refuses(&["more tests than the limit of 100,000"]);
}

#[test]
fn a_new_price_that_is_in_doubt_says_so() {
    let folder = draft(
        "clauses: [{ id: cap, cite: 8, when: price > 5, then: convert, new_price: nbo - 5.30 }]",
    );
    let check = |more: &str| {
        folder
            .run(&format!(
                "check {TIERS} --ruleset d.yaml --side buy --price 5.20 {more}"
            ))
            .out
    };
    assert_has(
        &check("--nbo 9"),
        &[
            "convert: Rule 8 converts this order A limit buy",
            "Rule 7(e) may also give the order a new price",
        ],
    );
    assert_has(
        &check("--nbo 9 --symbol XYZ241220P00005000"),
        &[
            "at a limit price of $5.10",
            "Rule 8 gives a new price of $3.70.",
        ],
    );
    assert_has(
        &check("--nbo 5 --set right=call"),
        &["-$0.30, which no order can have"],
    );
    let rows = "side,price,nbo,right,strike\nbuy,5.20,9,put,5\nbuy,1,1,put,5\n";
    let replay = folder.write("o.csv", rows).run(&format!(
        "replay o.csv {TIERS} --ruleset d.yaml --result-columns new_price"
    ));
    assert_eq!(replay.column("new_price"), ["5.10", ""]);
}

#[test]
fn a_table_that_reads_a_choice_does_not_split_another_tables_row() {
    let tick =
        "  tick: [{ when: iso is true, is: 0.01 }, { when: price < 3, is: 0.05 }, { is: 0.10 }]";
    let second = std::fs::read_to_string("examples/tiers/2024-07.yaml")
        .unwrap()
        .replace("TIER-2024-07", "E")
        .replace("TIER-2024-01", "D");
    let folder = draft(&format!("define:\n{tick}"));
    let diff = folder
        .write("e.yaml", second)
        .run(&format!("diff d.yaml e.yaml {TIERS} --format json"))
        .json();
    assert_eq!(items(&diff["changes"]).len(), 1, "{diff}");
}

#[test]
fn a_filing_or_another_exchange_may_list_other_classes() {
    let ruleset = |origin: &str, classes: &str, when: &str| {
        format!(
            "{origin}\nfacts: {{ class: {{ values: [{classes}, other], default: other }} }}\nclauses: [{{ id: c, cite: 1, when: \"{when}\", then: reject }}]"
        )
    };
    let folder = Folder::with(
        "r/a.yaml",
        ruleset("id: A\nexchange: X", "ABC", "class not in [ABC]"),
    );
    folder.write(
        "r/b.yaml",
        ruleset("id: B\namends: A", "ABC, DEF", "class not in [ABC, DEF]"),
    );
    assert_has(
        &folder.run("diff B --rulesets r --full").out,
        &["An order goes from rejected to accepted where class is DEF."],
    );
    folder.write(
        "r/c.yaml",
        ruleset("id: C\nexchange: Y", "GHI", "class is other"),
    );
    folder
        .run("diff B --rulesets r")
        .refuses(&["c.yaml:4", "`other` has no one meaning"]);
}
