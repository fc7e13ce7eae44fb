//! `reconcile` on small files whose findings were worked out from the rules.

use rulebook::{Basis, File, OrderFinding, Rulebook, Rules};

use crate::support::{Folder, Run, assert_has, root, run};

const HEADER: &str = "order_id,timestamp,exchange,symbol,side,type,price,quantity,tif,nbb,nbo";
const SERIES: &str = "XYZ191220C00050000";

/// Each row is `type,price,quantity,tif,nbb,nbo,status,reason`, of a buy on MIAX.
fn blotter(rows: &[&str], flags: &str) -> Run {
    let row = |(id, row)| format!("{id},2019-11-15 10:00:00,MIAX,{SERIES},buy,{row}\n");
    let rows: String = rows.iter().enumerate().map(row).collect();
    Folder::with("o.csv", format!("{HEADER},status,reject_reason\n{rows}"))
        .run(&format!("reconcile o.csv {flags}"))
}

fn log(messages: &[&str]) -> String {
    let order = "49=LINE|56=MIAX|55=XYZ|167=OPT|541=20191220|201=1|202=50|54=1|38=1|40=2";
    let message = |text: &&str| {
        let text = text
            .replace("ORDER", order)
            .replace("ANSWER", "49=MIAX|56=LINE");
        let time = if text.contains("|60=") {
            ""
        } else {
            "|60=20191115-15:00:00"
        };
        format!("8=FIX.4.2|{text}{time}|10=000|\n")
    };
    messages.iter().map(message).collect()
}

fn fix(messages: &[&str], flags: &str) -> Run {
    Folder::with("f.log", log(messages)).run(&format!(
        "reconcile f.log --set nbb=1.00 --set nbo=1.10 {flags}"
    ))
}

fn pairs(run: &Run, one: &str, other: &str) -> Vec<String> {
    let pair = |row: &crate::support::Row| format!("{} {}", row[one], row[other]).trim().to_owned();
    run.rows().iter().map(pair).collect()
}

#[test]
fn each_stated_reason_narrows_the_explanation() {
    let done = run("reconcile tests/files/rejections.csv").exits(1);
    assert_eq!(
        pairs(&done, "finding", "depends_on"),
        [
            "basis-differs",
            "unexplained",
            "agrees",
            "possible max_size",
            "possible ambiguous",
            "possible luld",
            "possible off_increment",
            "possible not-modelled",
            "possible not-modelled",
            "possible iso",
            "agrees",
            "basis-differs",
            "out-of-scope",
            "",
            "out-of-scope",
            "agrees",
            "no-response",
        ]
    );
    assert_has(
        &done.column("explanation")[3],
        &["Rule 519(b)", "size limit is below 15,000 contracts"],
    );
    assert_eq!(
        run("reconcile tests/files/rejections.csv --set iso=false").column("finding")[9],
        "unexplained"
    );
}

#[test]
fn the_rows_are_replays_and_four_more_columns() {
    let [replayed, reconciled] = ["replay", "reconcile"]
        .map(|command| run(&format!("{command} tests/files/rejections.csv")).out);
    assert_eq!(replayed.lines().count(), reconciled.lines().count());
    assert!(
        replayed
            .lines()
            .zip(reconciled.lines())
            .all(|(short, long)| long.starts_with(short))
    );
    assert!(
        reconciled
            .lines()
            .next()
            .unwrap()
            .ends_with(",reason,response,finding,depends_on,explanation")
    );
}

#[test]
fn an_unknown_reason_narrows_nothing_and_given_facts_explain_nothing() {
    let row = ["limit,4.00,10,day,3.90,4.00,Rejected,E17"];
    assert_eq!(
        blotter(&row, "").column("depends_on"),
        ["max_size;off_increment"]
    );
    let known = "--set max_size=500 --set off_increment=false";
    assert_eq!(
        blotter(&row, known).exits(0).column("finding"),
        ["unexplained"]
    );
    blotter(&row, &format!("{known} --exit-code")).exits(1);
}

#[test]
fn a_missing_fact_is_never_unexplained() {
    let done = blotter(
        &[
            "limit,6.00,10,day,,,Rejected,Too aggressive",
            "limit,6.00,10,day,,,Filled,",
            "limit,4.00,,day,3.90,4.00,Rejected,Max size",
        ],
        "",
    );
    assert_eq!(
        done.column("depends_on"),
        ["nbo", "nbo", "quantity;max_size"]
    );
    assert_has(
        &done.column("explanation")[0],
        &["the national best offer is"],
    );
    assert_has(&done.err, &["Giving `nbo` would settle 2 orders"]);
}

#[test]
fn a_change_that_only_rejects_explains_no_fill() {
    assert_eq!(
        blotter(&["limit,2100,1,day,1,2,Filled,"], "--set iso=false").column("finding"),
        ["unexplained"]
    );
}

#[test]
fn a_cancel_is_a_stop_only_where_something_shows_it() {
    let rows = [
        "limit,4.00,10,day,3.90,4.00,Cancelled,",
        "limit,9.00,10,day,3.90,4.00,Cancelled,",
        "limit,9.00,10,day,3.90,4.00,Cancelled,Price protection",
        "limit,4.00,10,day,3.90,4.00,Cancelled,Price protection",
        "limit,4.00,10,ioc,3.90,4.00,Cancelled by exchange,",
        "limit,9.00,10,day,3.90,4.00,REJECTED: buying power,",
    ];
    let findings = [
        "agrees",
        "unexplained",
        "agrees",
        "possible",
        "agrees",
        "out-of-scope",
    ];
    assert_eq!(
        blotter(&rows, "--set iso=false").column("finding"),
        findings
    );
}

#[test]
fn a_layout_spells_statuses_and_reasons_and_a_ruleset_places_them() {
    let folder = Folder::with(
        "r.csv",
        "Ref,Code,Text\n1,NAK,E17 no\n5,NAK,Above the cap\n",
    );
    let command = "reconcile examples/orders.csv --responses r.csv";
    let unknown = folder
        .run(&format!(
            "{command} --response-column order_id=Ref --response-column status=Code"
        ))
        .exits(1);
    assert_has(
        &unknown.err,
        &["For 2 orders, a status is not a known one, such as `NAK`"],
    );
    let layout = "holds: responses\ncolumns:\n  order_id: Ref\n  status: { column: Code, values: { rejected: NAK } }\n  reject_reason: { column: Text, values: { size: \"E17*\" } }\n";
    let ruleset = "id: mine\namends: SR-MIAX-2022-40\neffective: 2030-01-02\nreasons: { above the cap: [519(b)] }\n";
    folder.write("l.yaml", layout).write("mine.yaml", ruleset);
    let depends_on = folder
        .run(&format!(
            "{command} --response-layout l.yaml --rulesets mine.yaml"
        ))
        .exits(0)
        .column("depends_on");
    assert_eq!([&depends_on[0], &depends_on[4]], ["max_size"; 2]);
    folder
        .write("mine.yaml", ruleset.replace("519(b)", "999"))
        .run("lint --rulesets mine.yaml")
        .refuses(&["mine.yaml:4", "`999`"]);
    folder
        .write("l.yaml", layout.replace("rejected", "rejectd"))
        .run(&format!("{command} --response-layout l.yaml"))
        .refuses(&["l.yaml:4", "did you mean `rejected`"]);
}

#[test]
fn stray_and_contradictory_responses_are_counted_and_shown() {
    let folder = Folder::with(
        "r.csv",
        "order_id,status\n1,Filled\n1,Rejected\n77,New\n77,Filled\n78,Rejected\n78,Rejected\n",
    );
    let summary = folder
        .run("reconcile examples/orders.csv --responses r.csv --summary --format json")
        .json();
    assert_eq!(summary["contradictory"]["first"][0]["order_id"], "1");
    let strays = &summary["responses"]["without_an_order"];
    assert_eq!(
        [
            &strays["orders"],
            &strays["rejections"],
            &strays["first"][0]["line"]
        ],
        [2, 1, 6]
    );
}

#[test]
fn a_file_that_shows_no_response_is_refused() {
    run("reconcile examples/orders.csv").refuses(&["no column gives the status", "--responses"]);
    run("reconcile examples/blotter.csv --responses examples/responses.csv")
        .refuses(&["no column gives the order_id"]);
    let folder = Folder::new();
    folder.run("reconcile examples/orders.csv --responses examples/responses.csv -o examples/responses.csv").exits(2);
}

#[test]
fn a_brokers_status_is_called_that() {
    let done = run("reconcile tests/files/tradier.json --exchange MIAX");
    assert_has(&done.err, &["the broker's own status"]);
}

#[test]
fn a_log_its_drop_copy_and_cat_routes_have_their_own_responses() {
    let of = |file: &str| {
        run(&format!(
            "reconcile tests/files/{file} --quotes tests/files/quotes.csv"
        ))
    };
    let expected = [
        "rejected agrees",
        "accepted agrees",
        "accepted agrees",
        "rejected unexplained",
        "rejected possible",
        "no-response",
    ];
    assert_eq!(
        pairs(&of("fix-answers.log"), "response", "finding"),
        expected
    );
    assert_eq!(
        pairs(&of("fix-drop-copy.log"), "finding", "depends_on"),
        ["possible iso"]
    );
    assert_eq!(
        pairs(&of("cat.jsonl"), "response", "finding"),
        ["", "rejected agrees", "accepted agrees"]
    );
}

#[test]
fn a_quote_explains_only_within_the_window() {
    let with = |flags: &str| {
        run(&format!(
            "reconcile tests/files/fix-answers.log --quotes tests/files/quotes.csv {flags}"
        ))
        .rows()[4]
            .clone()
    };
    assert_has(
        &with("--quote-window 201ms")["explanation"],
        &["2024-03-15T10:00:00-04:00", "offer 1.10"],
    );
    assert_eq!(with("--quote-window 200ms")["finding"], "unexplained");
    assert_eq!(with("--max-quote-age 1m")["finding"], "unexplained");
}

#[test]
fn fix_messages_find_their_orders_wherever_they_stand() {
    let done = fix(
        &[
            "35=8|ANSWER|11=early|150=8|58=Too aggressive",
            "35=3|ANSWER|45=8",
            "35=D|ORDER|11=early|44=1.70",
            "35=D|ORDER|11=early|44=1.70|43=Y",
            "35=D|ORDER|34=7|11=bad|44=1.00",
            "35=j|ANSWER|45=7|372=D|58=Bad increment",
            "35=D|ORDER|34=8|11=worse|44=1.00",
            "35=D|ORDER|11=a|44=1.00",
            "35=G|49=LINE|56=MIAX|11=b|41=a|54=1|38=1|40=2|44=1.05",
            "35=G|49=LINE|56=MIAX|11=c|41=b|54=1|38=1|40=2|44=1.90",
            "35=8|ANSWER|11=a|150=0",
            "35=8|ANSWER|11=b|41=a|150=5",
            "35=8|ANSWER|11=c|41=b|150=5",
            "35=F|ORDER|11=x|41=c",
            "35=9|ANSWER|11=x|41=c|434=1",
            "35=8|ANSWER|11=c|150=4",
        ],
        "",
    );
    let expected = [
        "early agrees",
        "bad possible",
        "worse out-of-scope",
        "a agrees",
        "b agrees",
        "c unexplained",
    ];
    assert_eq!(pairs(&done, "order_id", "finding"), expected);
    assert_eq!(done.column("response")[5], "accepted");
    assert!(!done.err.contains("without an order"), "{}", done.err);
}

#[test]
fn an_id_is_told_apart_by_day_and_then_by_time() {
    let done = fix(
        &[
            "35=D|ORDER|11=1|44=1.00|60=20191114-15:00:00",
            "35=D|ORDER|11=1|44=1.70|60=20191115-15:00:00",
            "35=D|ORDER|11=2|44=1.00|60=20191115-15:00:00.000",
            "35=D|ORDER|11=2|44=1.00|60=20191115-15:00:00.001",
            "35=D|ORDER|11=3|44=1.00|59=1|60=20191114-15:00:00",
            "35=8|ANSWER|11=2|150=2|60=20191115-16:00:00",
            "35=8|ANSWER|11=2|150=8|103=6|60=20191115-15:00:00.003",
            "35=8|ANSWER|11=2|150=0|60=20191115-15:00:00.002",
            "35=8|ANSWER|11=1|150=8|60=20191115-15:00:01",
            "35=8|ANSWER|11=1|150=0|60=20191114-15:00:01",
            "35=8|ANSWER|11=3|150=2|60=20191118-15:00:00",
            "35=8|ANSWER|11=3|150=8|60=20191119-15:00:00",
        ],
        "",
    );
    assert_eq!(
        done.column("response"),
        ["accepted", "rejected", "accepted", "rejected", "accepted"]
    );
    assert_has(&done.err, &["the responses for 1 order id fit no order"]);
}

#[test]
fn a_log_answers_a_blotter_and_a_pipe_is_read_as_a_file_is() {
    let folder = Folder::with(
        "f.log",
        log(&["35=8|ANSWER|11=5|150=8|58=Too aggressive|60=20191115-18:12:27"]),
    );
    assert_eq!(
        folder
            .run("reconcile examples/orders.csv --responses f.log")
            .column("finding")[4],
        "unexplained"
    );
    let [orders, quotes] = ["fix-answers.log", "quotes.csv"]
        .map(|name| std::fs::read(root().join("tests/files").join(name)).unwrap());
    folder.write("o.log", &orders).write("q.csv", &quotes);
    let whole = folder.run("reconcile o.log --quotes q.csv").out;
    assert_eq!(
        folder.pipe("reconcile - --quotes q.csv", &orders).out,
        whole
    );
    assert_eq!(
        folder.pipe("reconcile o.log --quotes -", &quotes).out,
        whole
    );
}

#[test]
fn every_format_is_written_and_users_text_stays_text() {
    let folder = Folder::with(
        "r.csv",
        "order_id,status,reject_reason\n5,Rejected,<b>Too aggressive</b>\n",
    );
    for name in ["out.html", "out.md", "out.jsonl", "out.xlsx"] {
        folder
            .run(&format!(
                "reconcile examples/orders.csv --responses r.csv -o {name}"
            ))
            .exits(0);
    }
    assert_has(&folder.read("out.html"), &["&lt;b&gt;Too aggressive"]);
    assert_has(&folder.read("out.md"), &["1 of 10 orders is unexplained"]);
    assert_has(
        &folder.read("out.jsonl"),
        &[r#""response":"rejected","finding":"unexplained","depends_on":[]"#],
    );
    assert_eq!(
        folder
            .run("replay out.xlsx --sheet Orders")
            .column("finding")[4],
        "unexplained"
    );
}

#[test]
fn the_library_gives_the_findings_as_values() {
    let open = |name: &str| File::open(root().join("examples").join(name)).unwrap();
    let batch = Rulebook::built_in()
        .unwrap()
        .batch(open("orders.csv"))
        .responses(open("responses.csv"));
    let done = batch.reconcile(&Rules::OfEachRow(Basis::Text)).unwrap();
    assert_eq!(done.findings[&OrderFinding::Possible], 2);
    assert_eq!(done.unexplained_stops[0].order_id.as_deref(), Some("5"));
    assert_eq!(done.most_useful_fact.as_deref(), Some("max_size"));
}

#[test]
fn one_id_at_two_exchanges_is_two_orders() {
    let pearl = "35=D|49=LINE|56=PEARL|55=XYZ|167=OPT|541=20191220|201=1|202=50|54=1|38=1|40=2|11=7|44=1.05";
    let done = fix(
        &[
            "35=D|ORDER|11=7|44=9",
            pearl,
            "35=8|49=PEARL|56=LINE|11=7|150=0",
            "35=8|ANSWER|11=7|150=8",
        ],
        "",
    );
    assert_eq!(
        pairs(&done, "response", "finding"),
        ["rejected agrees", "accepted agrees"]
    );
}

#[test]
fn what_comes_after_an_order_got_through_does_not_hide_it() {
    for later in [
        &["35=8|ANSWER|11=1|150=4|14=6"][..],
        &[
            "35=8|ANSWER|11=1|150=0",
            "35=8|ANSWER|11=1|150=4|58=Price protection",
        ],
        &["35=8|ANSWER|11=1|150=4|58=Cancel on disconnect"],
        &["35=8|ANSWER|11=1|150=2", "35=8|ANSWER|11=1|150=8|103=6"],
        &[
            "35=8|ANSWER|11=1|150=2",
            "35=8|ANSWER|11=1|150=8|20=3|103=5",
        ],
    ] {
        assert_eq!(
            fix(&[&["35=D|ORDER|11=1|44=9"], later].concat(), "").column("finding"),
            ["unexplained"],
            "{later:?}"
        );
    }
    let traded = format!(
        "{HEADER},status,Filled\n1,2019-11-15 10:00,MIAX,{SERIES},buy,limit,9,10,day,1,1.10,Cancelled by exchange,6\n"
    );
    assert_eq!(
        Folder::with("o.csv", traded)
            .run("reconcile o.csv")
            .column("response"),
        ["accepted"]
    );
}

#[test]
fn a_drop_copy_takes_a_replacement_from_the_report_that_confirms_it() {
    let reports = [
        "35=8|ORDER|11=a|150=0|44=1.05",
        "35=8|ORDER|11=b|41=a|150=E|44=1.05",
        "35=8|ORDER|11=b|41=a|150=5|44=9",
        "35=8|ORDER|11=x|41=c|150=4|44=1",
    ];
    assert_eq!(
        pairs(&fix(&reports, ""), "order_id", "price"),
        ["a 1.05", "b 9", "c 1"]
    );
}

#[test]
fn a_blotter_with_a_row_for_each_status_decides_each_order_once() {
    let rows = [
        ("a", "14:00", "1.05,10,day,0.50,0.60,Filled"),
        ("a", "10:00", "1.05,10,day,1.00,1.10,Sent"),
        ("a", "11:00", "9.00,10,day,1.00,1.10,Replaced"),
    ];
    let rows = rows
        .map(|(id, time, rest)| format!("{id},2019-11-15 {time},MIAX,{SERIES},buy,limit,{rest}\n"))
        .concat();
    let done = Folder::with("o.csv", format!("{HEADER},status\n{rows}"))
        .run("reconcile o.csv --set iso=false");
    assert_eq!(
        pairs(&done, "outcome", "finding"),
        ["skipped", "accept agrees", "reject unexplained"]
    );
}

#[test]
fn a_missing_offer_is_bounded_exactly_and_explains_only_what_it_can() {
    let done = blotter(
        &[
            "limit,12.00,10,day,,,Rejected,Too aggressive",
            "limit,0.20,10,day,,,Rejected,Too aggressive",
            "limit,0.20,10,day,,,Filled,",
        ],
        "",
    );
    assert_eq!(
        done.column("finding"),
        ["possible", "unexplained", "agrees"]
    );
    assert_has(
        &done.column("explanation")[0],
        &["the national best offer is $9.50 or less."],
    );
}

#[test]
fn a_rejection_far_from_its_order_draws_a_warning() {
    let folder = Folder::with(
        "r.csv",
        "order_id,time,status\n5,2019-11-15 18:12:27,Rejected\n",
    );
    let told = |flags: &str| {
        folder
            .run(&format!(
                "reconcile examples/orders.csv --responses r.csv {flags}"
            ))
            .err
            .contains("nearly an hour")
    };
    assert!(told("") && !told("--response-timezone UTC"));
}
