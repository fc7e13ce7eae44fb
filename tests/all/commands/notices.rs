//! An answer says what it rests on, and no more than the model knows.

use crate::support::{Folder, assert_has, items, run, strings};

const UNCHECKED: &str = "date,exchange,side,price,quantity,nbb,nbo\n\
    2019-09-03,MIAX,buy,4.00,15000,3.90,4.00\n2019-09-03,MIAX,buy,2100,1,2099,2100\n2014-09-19,MIAX,buy,2100,1,2099,2100\n\
    2098-01-02,MIAX,buy,6.00,1,3.90,4.00\n2018-01-02,MIAX,buy,6.00,1,3.90,4.00\n2019-09-03,MIAX,buy,0.40,1,0.05,0.10\n";

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap()
}

fn with_draft(draft: &str) -> Folder {
    Folder::with(
        "d.yaml",
        format!("id: D\namends: SR-MIAX-2022-40\n{draft}\n"),
    )
}

#[test]
fn replay_says_what_each_row_rests_on() {
    let folder = Folder::with("o.csv", UNCHECKED);
    let run = folder.run("replay o.csv --result-columns caveats,assumed,reason --full");
    assert!(first_line(&run.out).ends_with("nbo,caveats,assumed,reason"));
    assert_eq!(
        run.column("caveats"),
        [
            "",
            "not-modelled",
            "",
            "unconfirmed;after-sources",
            "",
            "reading;unconfirmed"
        ]
    );
    assert_eq!(
        [&run.column("assumed")[0], &run.column("assumed")[3]],
        ["max_size;off_increment", "phase;event;iso"]
    );
    assert_has(&run.column("reason")[1], &["$1,999.99"]);
    assert_has(
        &run.err,
        &[
            "3 orders: No size limit was applied",
            "1 order: A known change (2014-09-22)",
            "no lawyer",
        ],
    );
    let summary = folder.run("replay o.csv --summary --format json").json();
    assert_eq!(
        [
            &summary["assumed"]["max_size"],
            &summary["caveats"]["unconfirmed"]
        ],
        [3, 2]
    );
    assert!(first_line(&folder.run("replay o.csv").out).ends_with("flags,reason"));
    assert_has(
        first_line(&folder.run("replay o.csv --format jsonl").out),
        &[r#""assumed":["max_size","off_increment"],"caveats":[]"#],
    );
    folder
        .run("replay o.csv --result-columns asumed")
        .refuses(&["did you mean `assumed`"]);
}

#[test]
fn a_trades_price_is_said_to_stand_in_for_the_limit() {
    let folder = Folder::with("o.csv", "date,side,fill price,nbo\n2019-09-03,buy,6,4\n");
    let run = folder.run("replay o.csv --exchange MIAX --result-columns caveats,reason");
    assert_eq!(run.column("caveats"), ["fill-price;unconfirmed"]);
    assert_has(&run.column("reason")[0], &["stands in for the limit"]);
}

#[test]
fn check_says_where_its_paragraph_was_last_seen() {
    let on = |day: &str| {
        run(&format!(
            "check --exchange MIAX --date {day} --side buy --price 6 --nbo 4 --full"
        ))
        .out
    };
    assert_has(
        &on("2098-12-18"),
        &[
            "last seen in SR-MIAX-2019-26",
            "no later filing in the model confirms it",
            "at least 72 years later",
        ],
    );
    assert_has(
        &on("2018-12-18"),
        &[
            "last seen before 2018-12-18 in SR-MIAX-2014-20",
            "SR-MIAX-2019-26, of 2019-05-24, shows it still in place",
        ],
    );
    assert_has(
        &on("2013-12-18"),
        &["is reconstructed from SR-MIAX-2014-20"],
    );
    // The amendments of 2017 and 2018 left this paragraph as it was, and may have changed the size limit.
    assert!(!on("2018-12-18").contains("SR-MIAX-2018-34"));
    let large = "check --exchange MIAX --date 2018-12-18 --type market --quantity 9 --set max_size=5 --set phase=closed --full";
    assert_has(
        &run(large).out,
        &["SR-MIAX-2017-09 and SR-MIAX-2018-34", "no later filing"],
    );
}

#[test]
fn a_verdict_has_its_limits_in_its_first_line() {
    let between = run("diff MIAX@2015-01-02 MIAX@2019-01-02 --exit-code")
        .exits(0)
        .out;
    assert_has(
        first_line(&between),
        &["five known changes between 2015-01-02 and 2019-01-02 are not modelled"],
    );
    assert!(
        !first_line(&run("diff SR-MIAX-2019-26").out)
            .to_lowercase()
            .contains("stricter")
    );
    assert_has(
        first_line(&run("diff MIAX@2019-10-15 MIAX@2019-12-02").out),
        &["It is not known whether SR-MIAX-2019-41 applied"],
    );
    let drafts = [
        (
            "clauses: [{ id: h, cite: '9', when: [price > 1.00, price < 1.01], then: reject }]",
            "between whole cents, as for a limit buy of 10 contracts at $1.005",
        ),
        (
            "clauses: [{ id: h, cite: '9', when: price > 2000000, then: reject }]",
            "$1,000,000",
        ),
        (
            "clauses: [{ id: h, cite: '9', when: exchange_bid > nbb, then: reject }]",
            "only where the exchange's own bid is at most the national best bid",
        ),
        (
            "facts: { f: { kind: boolean, assume: price > 5 } }\nthresholds: { band_cap: 2.50 }",
            "only where the limit price is above $5",
        ),
    ];
    for (draft, limit) in drafts {
        assert_has(
            first_line(
                &with_draft(draft)
                    .run("diff d.yaml --exit-code")
                    .exits(0)
                    .out,
            ),
            &["Equivalent as modelled", limit],
        );
    }
}

#[test]
fn two_exchanges_stand_side_by_side() {
    let memo = run("diff MIAX@2020-01-02 PEARL@2020-01-02 --format html").out;
    assert_has(
        &memo,
        &[
            "on 2020-01-02",
            "outside the rule",
            "Only Rule 519(a) is modelled for PEARL",
        ],
    );
    assert!(
        ["goes from", "Every other order", "<del>"]
            .iter()
            .all(|text| !memo.contains(text))
    );
}

#[test]
fn another_conversion_price_is_a_difference() {
    let clause = "{ id: zero-bid-convert, cite: 519(a)(1)(i), then: convert, new_price: exchange_offer, \
        when: [type is market, side is sell, nbb = 0, exchange_offer <= zero_bid_offer] }";
    let folder = with_draft(&format!("clauses: [{clause}]"));
    assert_has(
        &folder.run("diff d.yaml --exit-code --full").exits(1).out,
        &["to converted at the exchange's own offer"],
    );
    folder.write("o.csv", "side,type,nbb,nbo,min_increment\nsell,market,0,0.05,0.01\nsell,market,0,0.05,0.05\nsell,market,0,0.05,\n");
    let impact = folder.run("impact o.csv --to d.yaml --format json").json();
    assert_eq!(
        [&impact["changed"]["orders"], &impact["undetermined"]],
        [1, 1]
    );
}

#[test]
fn impact_says_whose_each_change_is_and_where_orders_went() {
    let folder = with_draft("thresholds: { band_cap: 5.00 }");
    folder.write("o.csv", "date,exchange,side,price,nbo\n2015-01-02,MIAX,buy,0.20,0.10\n2015-01-02,CBOE,buy,23,20\n2015-01-02,MIAX,buy,24,20\n");
    let out = folder.run("impact o.csv --from MIAX --to d.yaml").out;
    assert_has(first_line(&out), &["1 by SR-MIAX-2019-26 and 2 by D"]);
    assert_has(&out, &["1 order sent to another exchange, such as `CBOE`"]);
}

#[test]
fn one_rulesets_declarations_do_not_silently_touch_anothers() {
    let other = "{ id: X, exchange: X, effective: 2020-01-02, facts: { f: { kind: dollars, assume: price >= 0.50 }, \
        lunch: { kind: boolean, default: 'false', clock: [{ from: '12:00', value: 'true' }] } }, \
        clauses: [{ id: a, cite: '1', when: price < f, then: reject }] }";
    let folder = with_draft(
        "thresholds: { band_cap: 2.50 }\nfacts: { phase: { values: [pre_open, opening, open, halted, closed], default: open, clock: [{ from: '16:00', value: closed }] } }",
    );
    folder
        .write("x.yaml", other)
        .run("diff SR-MIAX-2019-41 --rulesets x.yaml --exit-code")
        .exits(1);
    let check = "--date 2023-01-03T16:05 --side buy --price 9 --nbo 1";
    assert!(
        items(
            &folder
                .run(&format!(
                    "check --exchange MIAX --rulesets x.yaml {check} --format json"
                ))
                .json()["flags"]
        )
        .is_empty()
    );
    assert_has(
        &folder
            .run(&format!("check --ruleset d.yaml {check} --full"))
            .out,
        &["`clock` is not applied"],
    );
    assert_has(
        &folder.run("lint d.yaml").exits(0).out,
        &["ignored-declaration"],
    );
}

#[test]
fn of_two_substitutions_the_one_that_decides_is_shown() {
    let ruleset = "{ id: T, exchange: T, clauses: [{ id: a, cite: '1', when: price > nbo, then: reject }], substitutions: [\
        { id: s, cite: '2', when: iso is true, replace: { nbo: exchange_offer } }, { id: t, cite: '3', when: iso is true, replace: { nbo: min_increment } }] }";
    let line = "check --ruleset t.yaml --price 2 --nbo 1 --set exchange_offer=1.5 --set min_increment=5 --set iso=true --full";
    let out = Folder::with("t.yaml", ruleset).run(line).out;
    assert_has(&out, &["reject", "2.00 > 1.50 true", "2 applies"]);
    assert!(!out.contains("3 applies"));
}

#[test]
fn nothing_that_was_given_is_dropped_or_asked_for_again() {
    let early =
        run("check --ruleset MIAX@2019-11-15T08:00 --side buy --price 9 --nbo 1 --format json")
            .json();
    assert_eq!(
        (early["outcome"].as_str(), strings(&early["flags"])),
        (Some("accept"), vec!["outside-hours"])
    );
    let no_offer =
        run("check --exchange MIAX --date 2019-11-15 --side buy --price 1 --nbb 0.50 --nbo 0").out;
    assert_has(
        first_line(&no_offer),
        &["undetermined: a zero means that there is no national best offer"],
    );
    Folder::new()
        .run("diff SR-MIAX-2019-26 -o memo.pdf")
        .refuses(&[
            "`.pdf` files are not written",
            "print the HTML from a browser or save the Word file",
        ]);
}

#[test]
fn a_summary_with_other_figures_than_its_clause_is_a_note() {
    let notes = |summary: &str| {
        let clause = format!(
            "clauses: [{{ id: c, cite: '9', summary: '{summary}', when: [price > 1.5 * nbo + 0.25], then: reject }}]"
        );
        let findings =
            with_draft(&clause).run("lint d.yaml --format json").json()["findings"].clone();
        items(&findings)
            .iter()
            .filter(|finding| finding["kind"] == "summary-differs")
            .map(|finding| finding["message"].to_string())
            .collect::<String>()
    };
    assert_eq!(
        notes("Under Rule 9 and 519(a), 50% and 25 cents ($0.25) above the offer."),
        ""
    );
    assert_has(
        &notes("At 60% or ${band_cap} above."),
        &["gives 60% and $2.50"],
    );
}

#[test]
fn a_filing_confirms_nothing_that_it_could_not_have_known() {
    let ruleset = "{ id: MINE, amends: SR-MIAX-2019-26, effective: 2019-09-02, thresholds: { band_cap: 1.00 } }";
    let line = "check --rulesets r.yaml --exchange MIAX --date 2019-09-10 --side sell --price 11 --nbb 12 --full";
    assert_has(
        &Folder::with("r.yaml", ruleset).run(line).out,
        &["last seen in MINE", "no later filing"],
    );
    let draft = Folder::with(
        "d.yaml",
        "{ id: D, amends: SR-MIAX-2019-26, thresholds: { low_bid: 0.50 } }",
    );
    let moved = draft
        .run("check --ruleset d.yaml --side sell --price 0.10 --nbb 0.50 --basis system")
        .out;
    assert!(
        moved.starts_with("ambiguous") && !moved.contains("alert"),
        "{moved}"
    );
}

#[test]
fn a_change_cites_only_the_clauses_of_its_sentence() {
    let diff = run("diff MIAX@2019-07-01 MIAX@2023-01-03 --format json").json();
    assert_eq!(strings(&diff["changes"][0]["to_cites"]), ["519(a)(4)"]);
}

#[test]
fn impact_between_exchanges_warns_of_what_only_one_models() {
    let folder = Folder::with(
        "o.csv",
        "date,side,price,nbo,iso\n2020-01-02,buy,6,4,true\n",
    );
    assert_has(
        &folder.run("impact o.csv --from MIAX --to PEARL").out,
        &["1 order with a fact that is modelled for only one side"],
    );
}

#[test]
fn a_go_live_date_at_the_latest_is_decisive_in_a_batch_too() {
    let folder = Folder::with(
        "o.csv",
        "date,exchange,side,price,nbo,tif\n2022-06-15,MIAX,buy,1,1.05,fok\n",
    );
    let rows = folder.run("replay o.csv --basis system --result-columns outcome,reason,notices");
    assert!(rows.column("reason")[0].starts_with(
        "on our reading MIAX's system would have rejected it if SR-MIAX-2022-40 was live by then;"
    ));
    assert!(rows.column("notices")[0].starts_with("may-have-been-live;"));
    let summary = folder
        .run("replay o.csv --basis system --summary --format json")
        .json();
    let first = &summary["notices"][0];
    assert_eq!(first["code"], "may-have-been-live");
    assert_eq!(first["weight"], "decisive");
    assert_eq!(first["orders"], 1);
}

#[test]
fn compare_keeps_a_known_change_that_names_the_order() {
    let call = "compare --side buy --price 2000.50 --nbo 2000";
    assert_has(&run(call).out, &["$1,999.99"]);
    assert_eq!(
        run(&format!("{call} --format json")).json()["notices"][0]["code"],
        "not-modelled"
    );
}

#[test]
fn a_record_takes_no_meaning_from_how_a_price_or_a_name_is_spelt() {
    let folder = Folder::with(
        "x.yaml",
        "id: X-1\nexchange: XOPT\neffective: 2020-01-01
clauses: [{ id: c, cite: '7(a)', when: type is market, then: convert, new_price: 3 * nbo }]
not_modelled:
- { date: 2020-06-01, filing: SR-X-2020-12, rules: ['7'], change: Amends Rule 7 }
- { date: 2024-02-01, filing: SR-X-2020-1, rules: ['99'], change: Amends the fees }\n",
    );
    folder.run("check --rulesets x.yaml --exchange XOPT --date 2020-07-01 --side buy --type market -o r.html").exits(0);
    let record = folder.read("r.html");
    assert_has(
        &record,
        &[
            "at a limit price of 3 times the national best offer",
            "Amends Rule 7",
        ],
    );
    assert!(!record.contains("the fees"));
}

#[test]
fn a_percentage_that_is_added_to_dollars_is_decisive_only_where_it_bears() {
    let folder = Folder::with(
        "x.yaml",
        "id: X-1\nexchange: XOPT\neffective: 2020-01-01
clauses: [{ id: c, cite: '7(a)', when: [side is buy, price > nbo + 20%], then: reject }]\n",
    );
    let first = |order: &str| {
        let call = format!("check --rulesets x.yaml --ruleset X-1 --nbo 10 {order} --format json");
        folder.run(&call).json()["notices"][0].clone()
    };
    for order in ["--side buy --price 11", "--side buy --price 10"] {
        assert_eq!(first(order)["weight"], "decisive");
        assert_has(
            first(order)["text"].as_str().unwrap(),
            &["comes to $0.20", "`20% * nbo`"],
        );
    }
    assert_ne!(
        first("--side sell --price 11")["code"],
        "percent-as-dollars"
    );
}

fn codes(answer: &serde_json::Value, weight: &str) -> Vec<String> {
    let own = items(&answer["notices"])
        .iter()
        .filter(|notice| notice["weight"] == weight);
    own.map(|notice| notice["code"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn a_day_brings_its_doubts_however_the_version_is_named() {
    let order = "--date 2019-06-03 --side buy --price 0.20 --nbo 0.10 --format json";
    for call in [
        "check --exchange MIAX",
        "check --ruleset SR-MIAX-2019-26",
        "compare --exchange MIAX",
    ] {
        assert_eq!(
            codes(&run(&format!("{call} {order}")).json(), "decisive"),
            ["basis-differs", "date-uncertain"],
            "{call}"
        );
    }
    let other = run(&format!("check --ruleset SR-MIAX-2014-20 {order}")).json();
    assert_eq!(codes(&other, "decisive"), ["other-version"]);
    let system = run(&format!("check --exchange MIAX --basis system {order}")).json();
    assert_has(
        system["notices"][0]["text"].as_str().unwrap(),
        &["if SR-MIAX-2019-26 applied by then", "We infer"],
    );
    let early = run("check --exchange MIAX --date 2022-03-01 --side buy --price 1 --nbo 1 --set tif=fok --format json").json();
    assert!(codes(&early, "material").contains(&"may-have-been-live".to_owned()));
}

#[test]
fn a_contradicted_line_is_not_told_as_a_rejection() {
    let out =
        run("check --exchange MIAX --date 2019-09-03 --side sell --price 0.10 --nbb 0.25").out;
    assert_has(&out, &["Rule 519(a)(4) draws its line at $0.12 or less"]);
}

#[test]
fn the_table_of_versions_keeps_a_decisive_notice() {
    let call = "compare --side buy --price 2000.50 --nbo 2000 --format csv";
    let notices = run(call).column("Flags");
    assert!(notices[2].starts_with("not-modelled") && !notices[0].contains("not-modelled"));
}

#[test]
fn a_file_whose_markets_are_mostly_crossed_says_so_first() {
    let rows = "date,exchange,side,price,nbb,nbo\n".to_owned()
        + &"2020-01-02,MIAX,buy,2,2.10,1\n".repeat(3);
    let summary = Folder::with("o.csv", rows)
        .run("replay o.csv --summary --format json")
        .json();
    assert_eq!(codes(&summary, "decisive"), ["quotes-crossed"]);
}

#[test]
fn a_limit_on_price_is_not_offered_for_an_order_that_is_stopped_for_its_type() {
    let out = run("check --exchange MIAX --date 2022-08-01 --side buy --price 1 --nbo 1 --set tif=fok --basis system").out;
    assert!(out.starts_with("reject") && !out.contains("$1.50"), "{out}");
}

#[test]
fn a_reading_is_told_for_a_sell_that_the_other_reading_would_let_in() {
    let answer =
        run("check --ruleset PEARL-baseline --side sell --price 0.10 --nbb 0.40 --format json")
            .json();
    assert_eq!(answer["outcome"], "reject");
    assert!(codes(&answer, "material").contains(&"reading".to_owned()));
}

const LOW_SELL: &str = "--exchange MIAX --side sell --price 0.10 --nbb 0.25";

/// On one line.
fn checked(options: &str) -> String {
    let out = run(&format!("check {options}")).out;
    Vec::from_iter(out.split_whitespace()).join(" ")
}

#[test]
fn a_contradiction_is_stated_once_and_then_explained() {
    for when in ["2019-07-01", "2019-09-03", "2019-09-03 --basis system"] {
        let answer = checked(&format!("{LOW_SELL} --date {when}"));
        let statements = answer.matches(" both ").count() + answer.matches("contradict").count();
        assert_eq!(statements, 1, "{answer}");
        assert_has(&answer, &["Both sentences of the paragraph claim a bid"]);
    }
}

#[test]
fn another_version_brings_its_readings() {
    let fill_or_kill = "--exchange MIAX --side buy --price 1 --nbo 1 --set tif=fok --date";
    let reading = "Our reading of SR-MIAX-2022-40: The filing deletes";
    for when in ["2022-09-01", "2022-06-15 --basis system"] {
        let answer = checked(&format!("{fill_or_kill} {when}"));
        let doubt = "but on our reading MIAX's system would have rejected it";
        assert_has(&answer, &[doubt, reading]);
    }
    // A doubt that is only material is told before the reading that it brings.
    let doubt = "was live by then. SR-MIAX-2022-40 went live on 2022-07-07 at the latest; how much earlier is unknown.";
    let earlier = checked(&format!("{fill_or_kill} 2020-03-02"));
    assert_has(&earlier, &[&format!("{doubt} {reading}")]);
    let cheap_buy = "--exchange PEARL --side buy --price 0.30 --nbb 0.05 --nbo 0.10 --date";
    let same = "If PEARL-519 did not yet apply, the outcome is the same, but rests on our reading of PEARL-baseline";
    let in_window = checked(&format!("{cheap_buy} 2019-01-15"));
    assert_has(&in_window, &[same, "no lawyer"]);
    assert!(!checked(&format!("{cheap_buy} 2019-03-13")).contains("reading"));

    // The second row differs from the first only in what the other version's reading asks.
    let rows = "side,price,nbb,nbo\nbuy,0.20,0.05,0.10\nbuy,0.30,0.05,0.10\n";
    let replay = "replay o.csv --exchange PEARL --date 2019-01-15 --result-columns notices,reason";
    let replayed = Folder::with("o.csv", rows).run(replay);
    assert_eq!(replayed.column("notices"), ["", "other-reading"]);
    assert_has(&replayed.column("reason")[1], &[same]);
}

#[test]
fn a_doubt_about_the_texts_date_says_when_the_system_is_not_in_doubt() {
    let answer = checked(&format!("{LOW_SELL} --date 2019-10-15"));
    assert_has(&answer, &["system would have accepted it either way"]);

    // Nothing says when the system took this one up, nor that its date is that of a filing.
    let folder = with_draft(
        "effective: 2030-01-02\nuncertain: { until: 2030-02-01 }\nthresholds: { band_cap: 1.00 }",
    );
    let order = "--exchange MIAX --date 2030-01-15 --side buy --price 11.50 --nbo 10";
    let answer = folder
        .run(&format!("check --rulesets d.yaml {order} --full"))
        .out;
    assert_has(first_line(&answer), &["accepted if D did not yet apply"]);
    assert!(!answer.contains("either") && !answer.to_lowercase().contains("filed"));
}
