//! Pilots, withdrawals, copies, two rulesets on one day, and a user's filing among the built-in ones.

use crate::support::{Folder, assert_has, items, strings};

const FIRST: &str = "id: A\nexchange: X\neffective: 2024-01-02\nthresholds: { buys: 1, sells: 1 }
clauses:
  - { id: buys, cite: 1, when: [side is buy, price > buys], then: reject }
  - { id: sells, cite: 2, when: [side is sell, price > sells], then: reject }";
const PILOT: &str =
    "id: P\namends: A\neffective: 2024-02-01\nexpires: 2024-02-29\nthresholds: { buys: 3 }";

fn with(rulesets: &[&str]) -> Folder {
    let folder = Folder::new();
    // The files' order is the reverse of the rulesets'.
    for (index, text) in rulesets.iter().rev().enumerate() {
        folder.write(&format!("r/{index}.yaml"), text);
    }
    folder
}

#[test]
fn a_pilot_ends_and_a_change_of_the_same_day_stays() {
    let folder = with(&[
        FIRST,
        PILOT,
        "id: B\namends: P\neffective: 2024-02-01\nthresholds: { sells: 3 }",
    ]);
    let rows = "date,side,price\n2024-01-31,buy,2\n2024-02-01,buy,2\n2024-02-29,buy,2\n2024-03-01,buy,2\n2024-03-01,sell,2\n";
    let replay = folder
        .write("o.csv", rows)
        .run("replay o.csv --exchange X --rulesets r --result-columns outcome,ruleset,caveats");
    assert_eq!(
        replay.column("outcome"),
        ["reject", "accept", "accept", "reject", "accept"]
    );
    assert_eq!(
        replay.column("ruleset"),
        ["A", "B", "B", "B without P", "B without P"]
    );
    let in_pilot: Vec<bool> = replay
        .column("caveats")
        .iter()
        .map(|codes| codes.contains("pilot"))
        .collect();
    assert_eq!(in_pilot, [false, true, true, false, false]);
    let ends = "P is a pilot whose last day is 2024-02-29.";
    assert_has(
        &folder
            .run("check --rulesets r --exchange X --date 2024-02-05 --side buy --price 2 --full")
            .out,
        &[ends],
    );
    assert_has(
        &folder.run("timeline X --rulesets r").out,
        &["P 2024-02-01 to 2024-02-29", ends],
    );
    assert_has(
        &folder.run("diff B \"B without P\" --rulesets r --full").out,
        &["`buys` from 3 to 1", ends],
    );
}

#[test]
fn a_filing_after_a_pilot_does_not_bring_it_back() {
    let folder = with(&[
        FIRST,
        PILOT,
        "id: B\namends: P\neffective: 2024-04-01\nthresholds: { sells: 3 }",
    ]);
    let shown = folder.run("show B --rulesets r --format json").json();
    assert_eq!(strings(&shown["chain"]), ["A", "B"]);
    assert_eq!(
        folder
            .run("show X@2024-03-15 --rulesets r --format json")
            .json()["ruleset"],
        "A"
    );
}

#[test]
fn a_filing_that_needs_a_pilot_cannot_outlast_it() {
    let pilot = PILOT.replace("buys: 3", "buys: 3, cap: 9");
    let later = "id: B\namends: P\neffective: 2024-02-10\nclauses: [{ id: cap, cite: 3, when: price > cap, then: reject }]";
    with(&[FIRST, &pilot, later])
        .run("timeline --rulesets r")
        .refuses(&[
            "unknown fact or threshold `cap`",
            "on 2024-03-01 the rules are as if P had never been filed",
        ]);
}

#[test]
fn a_withdrawn_filing_is_named_and_compared_but_never_picked() {
    let folder = with(&[
        FIRST,
        "id: W\namends: A\nwithdrawn: 2024-03-01\nthresholds: { buys: 3 }",
    ]);
    let withdrawn = "W was withdrawn on 2024-03-01 and never took effect";
    assert_eq!(
        folder
            .run("show X@2024-06-03 --rulesets r --format json")
            .json()["ruleset"],
        "A"
    );
    for call in [
        "diff W",
        "show W",
        "timeline",
        "check --ruleset W --side buy --price 4",
    ] {
        let out = folder.run(&format!("{call} --rulesets r")).exits(0).out;
        assert_has(&out, &[withdrawn]);
        assert!(!out.contains("draft"), "{out}");
    }
}

#[test]
fn a_copy_has_the_same_rules_and_its_own_history() {
    let folder = with(&[
        "id: C\nexchange: COPY\ncopies: MIAX@2019-07-01\neffective: 2020-01-02",
        "id: D\nexchange: AGAIN\ncopies: C\neffective: 2021-01-04\nthresholds: { band_cap: 5 }",
    ]);
    folder.run("diff C --rulesets r --exit-code").exits(0);
    assert_has(
        &folder.run("diff D --rulesets r --full").out,
        &["`band_cap` is 2.50 on COPY and 5 on AGAIN"],
    );
    let check = "check --rulesets r --exchange COPY --date 2020-06-01 --side sell --price 0.10 --nbb 0.25 --basis system --full";
    assert_has(
        &folder.run(check).out,
        &["ambiguous", "last seen in C, of 2020-01-02"],
    );
    folder.run("lint C --rulesets r").exits(0);
    let circle = [
        "id: C\nexchange: X\ncopies: D",
        "id: D\nexchange: Y\ncopies: C",
    ];
    with(&circle)
        .run("timeline --rulesets r")
        .refuses(&["`copies` leads back to"]);
}

#[test]
fn models_retires_a_known_change() {
    let first = format!(
        "{FIRST}\nnot_modelled: [{{ date: 2024-02-01, change: one }}, {{ date: 2024-03-01, filing: F, change: two }}]"
    );
    let left = |models: &str| {
        let folder = with(&[
            &first,
            &format!("id: B\namends: A\neffective: 2024-03-01\nmodels: {models}"),
        ]);
        folder.run("timeline X --rulesets r --format json")
    };
    let count = |models| items(&left(models).json()["exchanges"][0]["not_modelled"]).len();
    assert_eq!(
        ["[f]", "[2024-02-01]", "[F, 2024-02-01]"].map(count),
        [1, 1, 0]
    );
    left("[G]").refuses(&["`G` is neither the filing nor the date of a known change"]);
}

#[test]
fn a_later_filing_that_overwrites_a_users_clause_says_so() {
    let own = "id: U\namends: SR-MIAX-2014-20\neffective: 2016-01-04\nclauses: [{ id: buy-band, cite: 519(a)(2), when: price > 9, then: reject }]";
    let (folder, notice) = (with(&[own]), "it overwrites what U did to `buy-band`");
    let check = |date: &str| {
        folder
            .run(&format!(
                "check --rulesets r --exchange MIAX --date {date} --side buy --price 1 --nbo 1 --full"
            ))
            .out
    };
    assert_has(
        &check("2020-01-02"),
        &[
            "SR-MIAX-2019-26 was written against SR-MIAX-2014-20, without U.",
            notice,
        ],
    );
    assert!(!check("2017-01-03").contains("overwrites"));
    assert_has(
        &folder.run("lint SR-MIAX-2019-26 --rulesets r").out,
        &["note: overwritten", notice],
    );
}

#[test]
fn a_users_new_fact_makes_no_errors_of_built_in_examples() {
    let own = "id: U\namends: SR-MIAX-2014-20\neffective: 2016-01-04
clauses: [{ id: put, cite: 532, when: [type is limit, right is put, price > strike], then: reject }]
examples: [{ order: { side: sell, price: 6, right: put, strike: 5 }, outcome: reject }]";
    let lint = with(&[own]).run("lint --rulesets r").exits(0);
    assert_has(
        &lint.out,
        &[
            "note: examples-differ in SR-MIAX-2019-26",
            "written without U",
        ],
    );
}

#[test]
fn a_dead_clause_of_the_filing_itself_can_be_acknowledged() {
    let dead =
        "id: A\nexchange: X\nclauses: [{ id: dead, cite: 1, when: 2 < price < 1, then: reject }]";
    with(&[dead]).run("lint A --rulesets r").exits(1);
    let admitted = format!(
        "{dead}\nacknowledged: [{{ id: a, finding: never-applies, about: dead, note: So it is filed. }}]"
    );
    assert_has(
        &with(&[&admitted]).run("lint A --rulesets r").exits(0).out,
        &["note: never-applies", "So it is filed."],
    );
}

#[test]
fn a_pilots_end_is_dated_listed_and_blamed_on_the_pilot() {
    let folder = with(&[
        FIRST,
        PILOT,
        "id: B\namends: P\neffective: 2024-02-10\nthresholds: { sells: 3 }",
    ]);
    assert_has(
        &folder.run("show X@2024-04-01 --rulesets r").out,
        &["B without P X, effective 2024-03-01"],
    );
    assert_has(
        &folder
            .run("compare --exchange X --rulesets r --side buy --price 2")
            .out,
        &["rejected this order until 2024-01-31 and from 2024-03-01"],
    );
    let impact = folder
        .write("o.csv", "side,price\nbuy,2\n")
        .run("impact o.csv --rulesets r --from B --to X@2024-04-01 --format json");
    assert_eq!(
        impact.json()["by_ruleset"].to_string().matches('P').count(),
        1,
        "{}",
        impact.out
    );
}

#[test]
fn a_filing_can_extend_a_pilot_that_has_not_ended() {
    let extension = |day: &str| {
        with(&[
            FIRST,
            PILOT,
            &format!("id: E\namends: P\neffective: {day}\nexpires: 2024-03-31"),
        ])
    };
    let replay = extension("2024-03-01")
        .write(
            "o.csv",
            "date,side,price\n2024-03-29,buy,2\n2024-04-01,buy,2\n",
        )
        .run("replay o.csv --exchange X --rulesets r");
    assert_eq!(replay.column("outcome"), ["accept", "reject"]);
    extension("2024-03-04")
        .run("timeline --rulesets r")
        .refuses(&["only extends P"]);
}

#[test]
fn terms_that_outlast_their_pilot_are_told() {
    let folder = with(&[
        FIRST,
        PILOT,
        "id: B\namends: P\neffective: 2024-02-10\nthresholds: { buys: 3 }",
        "id: C\nexchange: Y\ncopies: P\neffective: 2024-02-05",
    ]);
    assert_has(
        &folder.run("timeline --rulesets r").out,
        &[
            "B replaces the value of `buys` whole, during the pilot P.",
            "in the copy they do not expire",
        ],
    );
}
