//! `lint`.

use serde_json::{Value, json};

use crate::support::{Folder, assert_has, items, run};

fn errors(ruleset: &str) -> Vec<Value> {
    let run = Folder::with("a.yaml", ruleset).run("lint a.yaml --format json");
    let mut findings = items(&run.json()["findings"]).to_vec();
    findings.retain(|finding| finding["severity"] == "error");
    run.exits(i32::from(!findings.is_empty()));
    findings
}

#[test]
fn the_built_in_rulesets_have_only_acknowledged_findings() {
    let data = run("lint --format json").exits(0).json();
    let having = |kind: &str| -> Vec<&Value> {
        items(&data["findings"])
            .iter()
            .filter(|f| f["kind"] == kind)
            .map(|f| &f["ruleset"])
            .collect()
    };
    assert_eq!(having("conflict"), ["SR-MIAX-2019-26", "PEARL-519"]);
    assert_eq!(
        having("gap"),
        items(&data["rulesets"]).iter().collect::<Vec<_>>()
    );
}

#[test]
fn the_contradiction_is_found_from_the_clauses_alone() {
    let found = errors("id: a\namends: PEARL-519\nrepeal: [low-bid-conflict]");
    let [conflict] = &found[..] else {
        panic!("{found:?}")
    };
    assert_eq!(conflict["clauses"], json!(["sell-band", "sell-low-bid"]));
    assert_eq!(
        (&conflict["cites"], &conflict["example"]["nbb"]),
        (&json!(["519(a)(4)"]), &json!("0.25"))
    );
}

#[test]
fn a_finding_that_outgrows_its_acknowledgement_is_an_error() {
    let found = errors(
        "id: a\namends: PEARL-519
clauses: [{ id: sell-low-bid, cite: 519(a)(4), when: [side is sell, nbb <= 0.26], then: accept }]
examples: [{ order: { side: sell, price: 1, nbb: 0.2 }, outcome: accept }]",
    );
    assert_eq!(
        found
            .iter()
            .map(|finding| &finding["example"]["nbb"])
            .collect::<Vec<_>>(),
        ["0.26"]
    );
}

#[test]
fn each_kind_of_fault_is_an_error() {
    for (kind, body) in [
        ("gap", "repeal: [zero-bid-gap]"),
        ("unused-threshold", "thresholds: { spare: 2 }"),
        (
            "never-applies",
            "clauses: [{ id: x, cite: 1(a), when: [price > 1, price < 1.01], then: reject }]",
        ),
        (
            "never-applies",
            "clauses: [{ id: x, cite: 519(a)(9), when: phase is halted, then: reject }]",
        ),
        (
            "never-applies",
            "clauses: [{ id: x, cite: 1(a), when: exchange_bid > nbb, then: reject }]",
        ),
        (
            "unexercised-clause",
            "clauses: [{ id: x, cite: 1(a), when: price > 9, then: reject }]",
        ),
        (
            "failing-example",
            "thresholds: { band_cap: 2 }\nexamples: [{ order: { side: buy, price: 14, nbo: 12 }, outcome: accept }]",
        ),
        (
            "failing-example",
            "thresholds: { band_cap: 2 }\nexamples: [{ order: { side: buy, price: 14, nbo: 12 }, outcome: reject, cites: [1(a)] }]",
        ),
    ] {
        let found = errors(&format!("id: a\namends: SR-MIAX-2022-40\n{body}"));
        assert_eq!(
            found
                .iter()
                .map(|finding| &finding["kind"])
                .collect::<Vec<_>>(),
            [kind],
            "{body}"
        );
    }
}

#[test]
fn the_example_drafts_are_clean() {
    let data = run("lint examples/draft.yaml examples/filing.yaml --format json")
        .exits(0)
        .json();
    assert_eq!(data["rulesets"], json!(["narrower-cap", "EXAMPLE-2024-01"]));
}

#[test]
fn a_percentage_that_is_added_to_dollars_is_an_error() {
    let found = errors(
        "id: a\nexchange: X\nthresholds: { edge: 30% }
define:
  band: [{ when: nbo < 1.00, is: 0.25 }, { is: 20% }]
  step: [{ when: nbo > nbb + 10%, is: 0.10 }, { is: 0.05 }]
clauses:
  - { id: plain, cite: 1, when: price > nbo + 50%, then: reject }
  - { id: named, cite: 2, when: price < nbb - edge, then: reject }
  - { id: row, cite: 3, when: price > nbo + band, then: reject }
  - { id: test, cite: 4, when: price > nbo + step, then: reject }
  - { id: new, cite: 5, when: type is market, then: convert, new_price: nbo + 5% }
  - { id: right, cite: 6, when: price > nbo + edge * nbo, then: reject }",
    );
    let slips = found
        .iter()
        .filter(|finding| finding["kind"] == "percent-as-dollars");
    let messages: Vec<&str> = slips
        .map(|slip| slip["message"].as_str().unwrap())
        .collect();
    let expected = [
        ["Rule 1 ", "$0.50", "`50% * nbo`"],
        ["Rule 2 ", "$0.30", "`edge * nbb`"],
        ["Rule 3 ", "$0.20", "`20% * nbo`"],
        ["Rule 4 ", "$0.10", "`10% * nbb`"],
        ["Rule 5 ", "$0.05", "`5% * nbo`"],
    ];
    assert_eq!(messages.len(), expected.len(), "{messages:?}");
    for (message, parts) in messages.into_iter().zip(expected) {
        assert_has(message, &parts);
    }
}

#[test]
fn a_reading_accounts_only_for_the_paragraph_that_it_cites() {
    let exhibit = "Rule 7. Checks\n\n(a) An order above $5.00 is rejected.\n\n(b) So is one for [100]<u>50</u> contracts.";
    for (cite, status) in [("7(b)", 0), ("7(b)(1)", 0), ("517(b)", 1), ("1.7(b)", 1)] {
        let ruleset = format!(
            "id: X-1\nexchange: X\neffective: 2020-01-01
clauses: [{{ id: cap, cite: 7(a), when: price > 5.00, then: reject }}]
examples: [{{ order: {{ side: buy, price: 6 }}, outcome: reject }}]
readings: [{{ id: other, text: Rule {cite} is left out. }}]"
        );
        let folder = Folder::with("a.yaml", ruleset);
        folder.write("X-1.md", exhibit);
        folder
            .run("lint X-1 --rulesets a.yaml --filings X-1.md")
            .exits(status);
    }
}
