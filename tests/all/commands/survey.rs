//! `survey`, and the tables that it shares with `diff`.

use rulebook::{Basis, Outcome, Rulebook};

use crate::support::{Folder, assert_has, dollars, items, run, strings};

const BANDS: &str = "
id: ONE-1
exchange: ONE
effective: 2020-01-02
clauses:
  - { id: buy, cite: 1(a), when: [type is limit, side is buy, 'price >= nbo + min(1.00, max(0.10, 20% * nbo))'], then: reject }
  - { id: sell, cite: 1(b), when: [type is limit, side is sell, nbb >= 0.30, 'price < nbb - min(0.75, 25% * nbb)'], then: cancel }
";

const TIERS: &str = "
id: TWO-1
exchange: TWO
effective: 2020-01-02
define:
  through: [{ when: nbo < 2.00, is: 0.15 }, { when: nbo <= 4.00, is: 0.15 }, { is: 10% * nbo }]
clauses:
  - { id: buy, cite: '2', when: [type is limit, side is buy, price > nbo + through], then: reject }
  - { id: sell, cite: '3', when: [type is limit, side is sell, price <= nbb - 0.40], then: cancel }
";

/// In hundredths of a cent, from "offer + 20%" or "bid - $0.75".
fn line_at(formula: &str, quote: i64) -> i64 {
    let [_, sign, band] = Vec::from_iter(formula.split(' '))[..] else {
        panic!("{formula}")
    };
    let digits: i64 = band.replace(['$', '.', '%'], "").parse().unwrap();
    let band = digits * if band.ends_with('%') { quote } else { 100 };
    quote * 100 + if sign == "+" { band } else { -band }
}

/// Whether "up to $0.50", "$0.51 to $5.00" or the like has the quote.
fn has(range: &str, quote: i64) -> bool {
    let cents = |text: &str| text.replace(['$', '.'], "").parse::<i64>().unwrap();
    match Vec::from_iter(range.split(' '))[..] {
        ["up", "to", most] => quote <= cents(most),
        ["under", end] => quote < cents(end),
        ["over", end] => quote > cents(end),
        [least, "or", "more"] => quote >= cents(least),
        [least, "to", most] => (cents(least)..=cents(most)).contains(&quote),
        [only] => quote == cents(only),
        _ => panic!("{range}"),
    }
}

#[test]
fn what_a_cell_prints_is_true_on_both_sides_of_its_line() {
    let folder = Folder::with("r/one.yaml", BANDS);
    folder.write("r/two.yaml", TIERS);
    let rows = folder
        .run("survey ONE TWO --rulesets r --format csv")
        .rows();
    let rulebook = Rulebook::with_rulesets([folder.path("r")]).unwrap();
    let mut stopped = 0;
    for (side, fact, effect) in [
        ("buy", "nbo", Outcome::Reject),
        ("sell", "nbb", Outcome::Cancel),
    ] {
        for (quote, exchange) in (1..700).flat_map(|quote| [(quote, "ONE"), (quote, "TWO")]) {
            let own = rows
                .iter()
                .filter(|row| row["table"].starts_with(&format!("A limit {side}")));
            let [row] = Vec::from_iter(own.filter(|row| has(&row["range"], quote)))[..] else {
                panic!("{quote}")
            };
            let cell = row[exchange].as_str();
            let (relation, formula) = cell.split_at(
                cell.find(if side == "buy" { "offer" } else { "bid" })
                    .unwrap_or(0),
            );
            let line = (cell != "never").then(|| line_at(formula, quote));
            let near = line.map_or(2, |line| line / 100);
            let version = rulebook.latest(exchange, Basis::Text).unwrap();
            for price in (near - 1).max(1)..=near + 1 {
                let is_stopped = line.is_some_and(|line| match relation {
                    "above " => price * 100 > line,
                    "at or above " => price * 100 >= line,
                    "below " => price * 100 < line,
                    "at or below " => price * 100 <= line,
                    _ => panic!("{cell}"),
                });
                let order = rulebook
                    .order()
                    .set("side", side)
                    .set(fact, &dollars(quote as u32));
                let order = order.set("price", &dollars(price as u32)).build().unwrap();
                let expected = if is_stopped { effect } else { Outcome::Accept };
                assert_eq!(
                    version.decide(&order).unwrap().outcome(),
                    expected,
                    "{cell} {order:?}"
                );
                stopped += usize::from(is_stopped);
            }
        }
    }
    assert!(stopped > 2_000, "{stopped}");
    let ranges = Vec::from_iter(rows.iter().take(4).map(|row| row["range"].as_str()));
    assert_eq!(
        ranges,
        [
            "up to $0.50",
            "$0.51 to $4.00",
            "$4.01 to $5.00",
            "over $5.00"
        ]
    );
}

#[test]
fn a_table_that_turns_on_the_price_is_named_and_printed_once() {
    let out = run("survey TIER-2024-01 TIER-2024-07 --rulesets examples/tiers")
        .exits(0)
        .out;
    assert_has(
        &out,
        &[
            "$1.01 to $10.00 offer + 50%, rounded down to a offer + 40%, rounded down to a differs multiple of “tick” multiple of “tick”",
            "limit price under $3.00 $0.05 $0.05 otherwise $0.10 $0.10",
            "up to $0.75 over $1.50 over $1.50 over $0.75 over 2 × bid over 2 × bid",
        ],
    );
    assert_eq!(out.matches("is the first of these").count(), 1);
}

#[test]
fn a_new_price_alone_makes_a_row_differ() {
    let draft = "{ id: D, amends: SR-MIAX-2022-40, clauses: [{ id: zero-bid-convert, cite: 519(a)(1)(i), then: convert, new_price: exchange_offer,
        when: [type is market, side is sell, nbb = 0, exchange_offer <= zero_bid_offer] }] }";
    let out = Folder::with("d.yaml", draft)
        .run("survey MIAX d.yaml --format markdown")
        .exits(0)
        .out;
    assert_has(
        &out,
        &[
            "differ for market sells with no bid",
            "converted to a limit price of one minimum increment | converted to a limit price of the exchange's own offer | differs",
        ],
    );
}

#[test]
fn a_difference_has_a_table_only_for_the_fewest_facts_that_it_needs() {
    let survey = run("survey MIAX-baseline SR-MIAX-2022-40 --format json").json();
    let differs = |table: &&serde_json::Value| {
        items(&table["rows"])
            .iter()
            .any(|row| row["differs"] == true)
    };
    let titles = items(&survey["tables"])
        .iter()
        .filter(differs)
        .map(|table| table["title"].as_str().unwrap());
    assert_eq!(
        Vec::from_iter(titles),
        [
            "A limit buy is rejected at or above this price",
            "When a fill-or-kill order or eQuote is rejected",
            "An order with a size limit is rejected above this quantity",
        ]
    );
}

#[test]
fn an_exemption_that_is_dropped_has_a_table_though_no_ordinary_order_differs() {
    let folder = Folder::with(
        "d.yaml",
        "{ id: D, amends: SR-MIAX-2022-40, repeal: [sweep] }",
    );
    assert_has(
        &folder.run("survey MIAX d.yaml").exits(0).out,
        &[
            "A limit buy marked as a sweep (ISO) is rejected at or above this price",
            "up to $0.50 outside the rule offer + $0.25",
        ],
    );
}

#[test]
fn no_versions_decisive_notice_is_lost() {
    let line = "survey PEARL MIAX --date 2019-06-01";
    let survey = run(&format!("{line} --format json")).json();
    let decisive = items(&survey["notices"])
        .iter()
        .filter(|notice| notice["weight"] == "decisive");
    let codes = Vec::from_iter(decisive.map(|notice| notice["code"].as_str().unwrap()));
    assert_eq!(codes, ["date-uncertain", "basis-differs"]);
    assert_eq!(
        strings(&survey["versions"]),
        ["PEARL-519", "SR-MIAX-2019-26"]
    );
    for format in ["text", "markdown", "html", "csv"] {
        assert_has(
            &run(&format!("{line} --format {format}")).out,
            &["not known whether SR-MIAX-2019-26 applied"],
        );
    }
}

#[test]
fn tables_that_are_alike_do_not_hide_a_difference_between_cents() {
    let draft = "{ id: D, amends: SR-MIAX-2022-40, clauses: [{ id: half, cite: '9', when: [price > 1.00, price < 1.01], then: reject }] }";
    let out = Folder::with("d.yaml", draft)
        .run("survey MIAX d.yaml")
        .exits(0)
        .out;
    assert_has(
        &out,
        &[
            "treat orders alike",
            "; but",
            "Warning:",
            "between whole cents",
        ],
    );
}

#[test]
fn a_date_must_pick_something() {
    run("survey SR-MIAX-2019-26 --date 2020-01-02").refuses(&["--date", "only versions are named"]);
    run("survey PEARL --date 2013-01-02").refuses(&["before the first ruleset of PEARL"]);
    let early = run("survey --date 2013-01-02").exits(0);
    assert_has(&early.err, &["PEARL is left out"]);
    assert_has(&early.out, &["Where MIAX draws its lines"]);
}

#[test]
fn a_clause_that_loses_its_line_stays_in_one_table() {
    let draft = "{ id: D, amends: ONE-1, clauses: [{ id: buy, cite: 1(a), when: [type is limit, side is buy, nbo > 5.00], then: reject }] }";
    let folder = Folder::with("r/one.yaml", BANDS);
    let out = folder
        .write("r/d.yaml", draft)
        .run("survey ONE-1 D --rulesets r")
        .exits(0)
        .out;
    assert_has(
        &out,
        &[
            "$0.51 to $5.00 offer + 20% never",
            "over $5.00 offer + $1.00 always",
        ],
    );
}

#[test]
fn a_figure_with_decimals_keeps_its_commas_in_place() {
    let draft = "{ id: Q, exchange: Q, clauses: [{ id: size, cite: '1', when: quantity > 1200.25, then: reject }] }";
    assert_has(
        &Folder::with("q.yaml", draft).run("survey q.yaml").out,
        &["above this quantity", " 1,200.25"],
    );
}

/// The survey of an exchange's first clauses, and of an amendment with these keys.
fn amended(first: &str, amendment: &str) -> String {
    let folder = Folder::with(
        "r/a.yaml",
        format!("{{ id: A, exchange: X, effective: 2020-01-02, {first} }}"),
    );
    folder.write(
        "r/b.yaml",
        format!("{{ id: B, amends: A, effective: 2021-01-04, {amendment} }}"),
    );
    folder.run("survey A B --rulesets r").exits(0).out
}

#[test]
fn a_line_with_different_effects_is_one_table_with_the_action_in_each_cell() {
    let wide = "type is market, nbo - nbb > 5.00";
    let high = "type is limit, side is buy, price > nbo + 1.00";
    let higher = "type is limit, side is buy, price > nbo + 2.00";
    for (old, new, effect, cells) in [
        (
            wide,
            wide,
            "cancel",
            "Quote over $5.00 wide rejected cancelled",
        ),
        (
            wide,
            "type is market, nbo - nbb >= 2.00",
            "cancel",
            "Width rejected if over $5.00 cancelled if $2.00 or more",
        ),
        (
            high,
            higher,
            "cancel",
            "rejected above offer + $1.00 cancelled above offer + $2.00",
        ),
        (
            high,
            higher,
            "convert, new_price: nbo",
            "rejected above offer + $1.00 converted above offer + $2.00, repriced to offer",
        ),
        (
            "tif is fok",
            "tif is fok",
            "cancel",
            "In every case rejected cancelled",
        ),
    ] {
        let out = amended(
            &format!("clauses: [{{ id: old, cite: '1', when: [{old}], then: reject }}]"),
            &format!(
                "repeal: [old], clauses: [{{ id: new, cite: '2', when: [{new}], then: {effect} }}]"
            ),
        );
        assert_has(&out, &[cells, "Rule 2, formerly 1"]);
        assert!(!out.contains("such rule"), "{out}");
    }
}

const CHECKS: &str = "clauses: [
    { id: sell, cite: '1', when: [type is limit, side is sell, 'price <= round_up(nbb - max(0.50, min(5.00, 50% * nbb)), 0.05)'], then: reject },
    { id: width, cite: '2', when: [type is market, nbo - nbb >= 3.00], then: cancel },
    { id: size, cite: '3', when: quantity >= 10000, then: reject }],
  exemptions: [{ id: mm, cite: '4', when: participant is market_maker, exempts: ['3'] }]";

#[test]
fn a_rounded_line_is_cut_into_tiers() {
    assert_has(
        &amended(CHECKS, "repeal: [sell]"),
        &[
            "up to $0.50 never",
            "$0.51 to $1.00 bid - $0.50, rounded up to a multiple of $0.05",
            "$1.01 to $10.00 bid - 50%, rounded up to a multiple of $0.05",
            "over $10.00 bid - $5.00, rounded up to a multiple of $0.05",
        ],
    );
}

#[test]
fn a_table_is_not_repeated_for_an_order_that_only_escapes_another_rule() {
    let out = amended(CHECKS, "repeal: [width, size, mm]");
    assert_eq!(out.matches("wide").count(), 1, "{out}");
    assert_has(&out, &["Another rule may come first (Rule 3)."]);
}

#[test]
fn a_paragraph_that_is_narrowed_or_repealed_is_not_a_former_number() {
    let narrowed = "exemptions: [{ id: mm, cite: '4', when: [participant is market_maker, appointed is true], exempts: ['3'] }]";
    for amendment in [narrowed, "repeal: [mm]"] {
        let out = amended(CHECKS, amendment);
        assert_has(&out, &["Rules 3 and 4"]);
        assert!(!out.contains("formerly"), "{out}");
    }
}

#[test]
fn every_case_after_one_that_gives_way_says_else() {
    assert_has(
        &run("survey MIAX").out,
        &[
            "Otherwise, a sell with no bid, offer over",
            "Otherwise, a sell with no bid, exchange's",
        ],
    );
}

const ALFA: &str = "
id: ALFA-1
exchange: ALFA
effective: 2024-01-02
clauses:
  - { id: sell, cite: 10(b), when: [side is sell, type is limit, price < nbb - 50% * nbb], then: reject }
  - { id: wide, cite: 10(c), when: [type is market, nbo - nbb > 5.00], then: reject }
  - { id: zero, cite: 10(d), when: [type is market, side is sell, nbb = 0], then: cancel }
exemptions:
  - { id: ioc, cite: 10(e), when: tif is ioc, exempts: [10(b)] }
";

const BETA: &str = "
id: BETA-1
exchange: BETA
effective: 2024-01-02
clauses:
  - { id: sell, cite: '1', when: [side is sell, type is limit, price <= nbb - 0.50], then: reject }
  - { id: slide, cite: '2', when: [side is sell, type is limit, price < nbb - 0.10], then: convert, new_price: nbb - 0.10 }
  - { id: zero, cite: '3', when: [type is market, side is sell, nbb = 0, nbo <= 0.50], then: convert, new_price: 0.05 }
";

/// What a command prints, with those two exchanges loaded.
fn with_venues(command: &str) -> String {
    let folder = Folder::with("r/a.yaml", ALFA);
    folder.write("r/b.yaml", BETA);
    folder.run(&format!("{command} --rulesets r")).out
}

#[test]
fn a_quote_that_only_one_exchange_reads_keeps_its_name() {
    for command in [
        "survey MIAX BETA",
        "diff MIAX@2024-01-02 BETA@2024-01-02 --full",
    ] {
        let out = with_venues(&format!("{command} --format markdown"));
        assert_has(&out, &["exchange's offer up to"]);
        assert!(!out.contains(r" if offer up to \$0.10"), "{out}");
    }
}

#[test]
fn a_cell_or_title_says_itself_that_a_stronger_rule_comes_first() {
    let out = with_venues("survey ALFA BETA --format markdown");
    assert_has(
        &out,
        &[
            "| cancelled, unless rejected first |",
            "if it is below it, unless rejected first",
        ],
    );
    assert!(!out.contains("always"), "{out}");
    assert_has(
        &with_venues("survey MIAX ALFA BETA --format markdown"),
        &["Another rule may come first"],
    );
}

#[test]
fn a_line_at_or_below_zero_is_never() {
    assert_has(
        &with_venues("survey BETA"),
        &[
            "up to $0.50 never over $0.50 bid - $0.50",
            "up to $0.11 never $0.12 or more bid - $0.10",
        ],
    );
}

#[test]
fn a_contradiction_is_explained_once_under_its_table() {
    for command in ["survey MIAX PEARL", "diff MIAX@2020-01-02 PEARL@2020-01-02"] {
        assert_eq!(
            run(command).out.matches("both stops and accepts").count(),
            1
        );
    }
    for command in ["survey MIAX", "diff SR-MIAX-2019-41"] {
        assert!(!run(command).out.contains("both stops and accepts"));
    }
}

#[test]
fn a_headline_names_the_widest_kinds_that_differ() {
    let out = with_venues("survey PEARL ALFA BETA");
    let kinds = "differ for limit buys, limit sells, and market orders";
    assert!(out.lines().next().unwrap().ends_with(kinds), "{out}");
}

#[test]
fn text_tables_fit_the_page_however_many_the_versions() {
    let many = "MIAX-baseline SR-MIAX-2014-20 SR-MIAX-2019-26 SR-MIAX-2019-41 MIAX PEARL ALFA BETA";
    for versions in ["MIAX PEARL", many] {
        let out = with_venues(&format!("survey {versions}"));
        assert!(
            out.lines().skip(1).all(|line| line.chars().count() <= 100),
            "{out}"
        );
        assert_has(&out, &["offer + $0.25", "offer + $2.50", "increment"]);
    }
}

#[test]
fn too_many_independent_exemptions_are_refused_by_name_and_diff_still_answers() {
    let each = |line: &dyn Fn(u32) -> String| Vec::from_iter((0..10).map(line)).join(", ");
    let facts = each(&|n| format!("f{n}: {{ kind: boolean, default: false, help: x }}"));
    let clauses = each(&|n| {
        format!("{{ id: c{n}, cite: '1.{n}', when: price > nbo + 1.0{n}, then: reject }}")
    });
    let exemptions =
        each(&|n| format!("{{ id: e{n}, cite: '2.{n}', when: f{n} is true, exempts: ['1.{n}'] }}"));
    let first = format!(
        "{{ id: A, exchange: X, effective: 2020-01-02, facts: {{ {facts} }}, clauses: [{clauses}], exemptions: [{exemptions}] }}"
    );
    let folder = Folder::with("r/a.yaml", first);
    folder.write(
        "r/b.yaml",
        "{ id: B, amends: A, effective: 2021-01-04, repeal: [e0] }",
    );
    folder
        .run("survey A B --rulesets r")
        .refuses(&["more kinds of order than the limit of 200"]);
    assert_has(
        &folder.run("diff A B --rulesets r").out,
        &["Stricter", "too intricate for tables"],
    );
}

#[test]
fn the_closing_line_names_the_rules_that_are_not_compared() {
    let out = with_venues("survey ALFA BETA");
    assert_has(&out, &["ALFA has an exemption in Rule 10(e):"]);
    let out = run("survey MIAX PEARL").out;
    assert_has(&out, &["Only Rule 519(a) is modelled for PEARL"]);
    assert!(!out.contains("other facts,"), "{out}");
}

#[test]
fn a_size_limit_on_all_orders_does_not_hide_the_other_lines_from_the_headline() {
    let rules = |id: &str, band: &str, size: &str| {
        format!(
            "id: {id}-1\nexchange: {id}\neffective: 2020-01-02\nclauses:
- {{ id: band, cite: '1', when: [type is limit, side is buy, price > nbo + {band}], then: reject }}
- {{ id: size, cite: '2', when: ['type in [limit, market]', quantity > {size}], then: reject }}"
        )
    };
    let folder = Folder::with("rules/p.yaml", rules("P", "1.00", "100"));
    folder.write("rules/h.yaml", rules("H", "2.00", "200"));
    let out = folder.run("survey H P --rulesets rules").out;
    assert_has(
        out.lines().next().unwrap(),
        &["limit buys", "the size of orders"],
    );
}
