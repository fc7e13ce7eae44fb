//! What a diff's first lines claim, and what they must not leave out.

use crate::support::{Folder, assert_has};

const FIRST: &str = "id: A-1\nexchange: A\neffective: 2020-01-02
thresholds: { cap: 10000, widest: 5.00 }
define:
  amount: [{ when: nbo <= 1.00, is: 0.50 }, { is: 50% * nbo }]
clauses:
  - { id: buy, cite: 1(a), when: [type is limit, side is buy, price > nbo + amount], then: reject }
  - { id: sell, cite: 1(b), when: [type is limit, side is sell, price < nbb - 1.00], then: reject }
  - { id: width, cite: '2', when: [type is market, nbo - nbb > widest], then: reject }
  - { id: size, cite: '3', when: ['type in [limit, market]', quantity > cap], then: reject }
exemptions:
  - { id: makers, cite: '4', summary: Market makers are exempt from Rule 1., when: participant is market_maker, exempts: ['1'] }\n";

const OTHER: &str = "id: B-1\nexchange: B\neffective: 2020-01-02
clauses:
  - { id: buy, cite: 6(a), when: [type is limit, side is buy, price > nbo + 2.00], then: reject }
  - { id: size, cite: '7', when: ['type in [limit, market]', quantity > 500], then: reject }
exemptions:
  - { id: makers, cite: '8', when: participant is market_maker, exempts: ['7'] }
  - { id: sweeps, cite: '9', when: iso is true, exempts: ['6'] }\n";

/// With `amendment` as A-2, and every run of spaces as one.
fn diff(amendment: &str, arguments: &str) -> String {
    let folder = Folder::with("rules/a.yaml", FIRST);
    folder.write("rules/b.yaml", OTHER);
    folder.write(
        "rules/c.yaml",
        format!("id: A-2\namends: A-1\neffective: 2021-01-04\n{amendment}"),
    );
    let out = folder
        .run(&format!("diff {arguments} --rulesets rules"))
        .exits(0)
        .out;
    Vec::from_iter(out.split_whitespace()).join(" ")
}

fn short_answer(amendment: &str, arguments: &str) -> String {
    let memo = diff(amendment, &format!("{arguments} --format html"));
    memo.split("legal advice").next().unwrap().to_owned()
}

#[test]
fn a_row_that_goes_both_ways_is_split_where_it_turns() {
    // Half of $1.49 is $0.745, and half of $1.52 is the first to reach another cent.
    let text = diff(
        "define: { amount: [{ when: nbo <= 2.00, is: 0.75 }, { is: 50% * nbo }] }",
        "A-2",
    );
    assert_has(
        &text,
        &[
            "Stricter for limit buys at offers from $1.52 to $2.00; and looser for limit buys at offers up to $1.49 ",
        ],
    );
}

#[test]
fn a_range_with_several_gaps_is_claimed_for_some_orders_only() {
    let tiers = "[{ when: nbo <= 1.00, is: 0.60 }, { when: nbo <= 3.00, is: 50% * nbo }, { when: nbo <= 4.00, is: 3.00 }, { when: nbo <= 5.00, is: 50% * nbo }, { when: nbo <= 6.00, is: 4.00 }, { is: 50% * nbo }]";
    let text = diff(&format!("define: {{ amount: {tiers} }}"), "A-2");
    assert_has(
        &text,
        &["Looser for some limit buys at offers up to $6.00 "],
    );
}

#[test]
fn a_line_on_size_or_width_is_named_with_its_threshold() {
    let text = diff("thresholds: { cap: 12500, widest: 3.00 }", "A-2");
    assert_has(
        &text,
        &[
            "Stricter for market orders in a wide market (the threshold moves from $5.00 to $3.00)",
            "looser for large orders (the threshold moves from 10,000 to 12,500)",
        ],
    );
}

#[test]
fn each_exemption_that_sets_two_exchanges_apart_is_told() {
    let amendment = "exemptions: [{ id: own, cite: '5', when: appointed is true, exempts: ['2'] }]";
    let versions = "A@2020-06-01 B@2020-06-01";
    for text in [diff(amendment, versions), short_answer(amendment, versions)] {
        assert_has(
            &text,
            &[
                "Different in six ways",
                "limit buys from a market maker",
                "large orders from a market maker",
                "A Rule 4: Market makers are exempt from Rule 1.",
                "B has an exemption in Rule 9:",
                "That exception is not compared, since no rule modelled for A turns on “intermarket sweep (ISO)”.",
                "A is the stricter for",
                "B is the stricter for",
            ],
        );
        assert!(
            !text.contains("appointed") && !text.contains("Electronic Exchange"),
            "{text}"
        );
    }
}

#[test]
fn a_memo_says_what_a_filing_leaves_alone_and_which_edits_decide() {
    let amendment = "text_changes:
  - { cite: 1(b), change: Deletes one dollar and puts two. }
  - { cite: '12', change: Mends a comma. }
clauses:
  - { id: buy, cite: 1(a), when: [type is limit, side is buy, price - nbo > amount], then: reject }
  - { id: sell, cite: 1(b), when: [type is limit, side is sell, price < nbb - 2.00], then: reject }
readings: [{ id: later, text: A second look is no receipt., when: event is reevaluation }]";
    let memo = diff(amendment, "A-2 --format html");
    assert_has(
        &memo,
        &[
            "Limit buys under Rule 1(a) are treated as before.",
            "Rule 1(b): Deletes one dollar and puts two.",
        ],
    );
    assert!(
        !memo.contains("Mends a comma") && !memo.contains("A second look"),
        "{memo}"
    );
    assert_has(
        &diff(amendment, "A-2 --format html --full"),
        &["Mends a comma", "A second look"],
    );
}

#[test]
fn a_figure_for_orders_that_are_not_compared_is_given() {
    let one = "id: P-1\nexchange: P\neffective: 2020-01-02
define: { cap: [{ when: participant is market_maker, is: 20000 }, { is: 5000 }] }
clauses: [{ id: size, cite: '6', when: quantity > cap, then: reject }]";
    let other = "id: H-1\nexchange: H\neffective: 2020-01-02
clauses: [{ id: size, cite: '15', when: quantity > 10000, then: reject }]";
    let folder = Folder::with("rules/p.yaml", one);
    folder.write("rules/h.yaml", other);
    assert_has(
        &folder.run("diff H-1 P-1 --rulesets rules").out,
        &["P has another figure in Rule 6, 20,000, where the sender is a market maker."],
    );
}

#[test]
fn a_range_of_bids_does_not_hide_a_condition_on_the_offer() {
    let first = "id: P-1\nexchange: P\neffective: 2020-01-02
clauses: [{ id: width, cite: '6', when: [type is market, nbo - nbb >= 1.50], then: reject }]";
    let second = "id: P-2\namends: P-1\neffective: 2021-01-04
clauses: [{ id: zero, cite: '7', when: [type is market, side is sell, nbb = 0, nbo > 0.50], then: cancel }]";
    let folder = Folder::with("rules/1.yaml", first);
    folder.write("rules/2.yaml", second);
    assert_has(
        &folder.run("diff P-2 --rulesets rules").out,
        &["Stricter for some market sells at a bid of zero"],
    );
}

#[test]
fn a_new_exemption_is_told_beside_a_new_figure_for_its_clause() {
    let amendment = "thresholds: { cap: 12500 }
exemptions: [{ id: own, cite: '5', when: participant is market_maker, exempts: ['3'] }]";
    for text in [diff(amendment, "A-2"), short_answer(amendment, "A-2")] {
        assert_has(&text, &["large orders from a market maker", "Rule 5"]);
    }
}

#[test]
fn lines_that_cross_twice_have_two_ranges() {
    let band = |id: &str, width: &str| {
        format!(
            "id: {id}-1\nexchange: {id}\neffective: 2020-01-02
clauses: [{{ id: band, cite: '6', when: [side is buy, 'price > nbo + {width}'], then: reject }}]"
        )
    };
    let folder = Folder::with("rules/p.yaml", band("P", "50% * nbo"));
    folder.write(
        "rules/h.yaml",
        band("H", "max(1.00, 25% * nbo) + max(0, nbo - 10.00)"),
    );
    assert_has(
        &folder.run("diff H-1 P-1 --rulesets rules").out,
        &["P is the stricter for buys at offers up to $1.99 or of $13.35 or more"],
    );
}

#[test]
fn a_default_that_only_some_changes_need_is_said_of_those() {
    let first = "id: P-1\nexchange: P\neffective: 2020-01-02\nthresholds: { band: 1.00, cap: 100 }
clauses:
- { id: band, cite: '6', when: [side is buy, price > nbo + band], then: reject }
- { id: size, cite: '7', when: quantity > cap, then: reject }
exemptions: [{ id: sweep, cite: '8', when: iso is true, exempts: ['6'] }]";
    let folder = Folder::with("rules/1.yaml", first);
    folder.write(
        "rules/2.yaml",
        "id: P-2\namends: P-1\neffective: 2021-01-04\nthresholds: { band: 0.50, cap: 50 }",
    );
    assert_has(
        &folder.run("diff P-2 --rulesets rules").out,
        &["What is said of Rule 6 assumes no intermarket sweep (ISO)."],
    );
}

#[test]
fn a_narrowed_exemption_and_a_confined_clause_are_not_overstated() {
    let band = "cite: '6', then: reject, when: [side is buy, price > nbo + 1.00";
    let first = format!(
        "id: P-1\nexchange: P\neffective: 2020-01-02\nclauses: [{{ id: band, {band}] }}]
exemptions: [{{ id: sweep, cite: '8', when: iso is true, exempts: ['6'] }}]"
    );
    let folder = Folder::with("rules/1.yaml", first);
    folder.write(
        "rules/2.yaml",
        "id: P-2\namends: P-1\neffective: 2021-01-04
exemptions: [{ id: sweep, cite: '8', when: [iso is true, tif is ioc], exempts: ['6'] }]",
    );
    folder.write("rules/h.yaml", format!("id: H-1\nexchange: H\neffective: 2020-01-02\nclauses: [{{ id: band, {band}, phase is open] }}]"));
    assert_has(
        &folder.run("diff P-2 --rulesets rules").out,
        &["Stricter for some buys marked as a sweep"],
    );
    assert_has(
        &folder.run("diff P-1 H-1 --rulesets rules").out,
        &["H applies Rule 6 only where the market is open."],
    );
}

#[test]
fn a_memo_on_two_exchanges_dates_an_amendment_that_only_moves_a_figure() {
    let first = |id: &str| {
        format!(
            "id: {id}-1\nexchange: {id}\neffective: 2020-01-02\nthresholds: {{ cap: 100 }}
clauses: [{{ id: size, cite: '7', when: quantity > cap, then: reject }}]"
        )
    };
    let folder = Folder::with("rules/p.yaml", first("P"));
    folder.write("rules/h.yaml", first("H"));
    folder.write(
        "rules/2.yaml",
        "id: P-2\namends: P-1\neffective: 2021-01-04\nthresholds: { cap: 50 }",
    );
    assert_has(
        &folder
            .run("diff H-1 P-2 --rulesets rules --format html")
            .out,
        &["P-2 took effect."],
    );
}
