//! `lint`.

use serde_json::{Value, json};

use crate::support::{Folder, items, run};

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
