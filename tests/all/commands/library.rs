//! The public API gives what the commands give.

use std::collections::BTreeMap;
use std::error::Error as _;
use std::sync::atomic::{AtomicU64, Ordering};

use rulebook::{
    Basis, Cell, Dialect, ErrorKind, File, Flag, Layout, Moment, Outcome, Purpose, RowFormat,
    Rulebook, Rules, Severity, Verdict,
};

use crate::support::{assert_has, root, run};

const BY_ROW: &Rules = &Rules::OfEachRow(Basis::Text);

fn example(name: &str) -> File {
    File::open(root().join("examples").join(name)).unwrap()
}

#[test]
fn reports_are_those_of_the_commands() {
    let rulebook = Rulebook::built_in().unwrap();
    let order = rulebook
        .order()
        .set("side", "sell")
        .set("price", "0.10")
        .set("nbb", "0.25")
        .build()
        .unwrap();
    let version = rulebook
        .as_of("MIAX", "2019-09-03".parse().unwrap(), Basis::Text)
        .unwrap();
    assert_eq!(
        (version.exchange(), version.name()),
        ("MIAX", "SR-MIAX-2019-26")
    );
    let pearl = rulebook.version("PEARL-519", Basis::Text).unwrap();
    for (report, command) in [
        (
            version.explain(&order),
            "check --ruleset MIAX@2019-09-03 --side sell --price 0.10 --nbb 0.25",
        ),
        (
            rulebook.compare(&order, Basis::Text),
            "compare --side sell --price 0.10 --nbb 0.25",
        ),
        (rulebook.timeline(), "timeline"),
        (version.show(), "show MIAX@2019-09-03"),
        (version.lint(), "lint SR-MIAX-2019-26"),
        (version.diff(&pearl), "diff MIAX@2019-09-03 PEARL-519"),
    ] {
        let report = report.unwrap();
        assert_eq!(report.to_string(), run(command).out);
        assert_eq!(report.json(), run(&format!("{command} --format json")).out);
        assert_eq!(
            report.markdown(),
            run(&format!("{command} --format markdown")).out
        );
    }
}

#[test]
fn replay_streams_from_a_reader_to_a_writer() {
    let (orders, mut results) = (
        std::fs::File::open(root().join("examples/orders.csv")).unwrap(),
        Vec::new(),
    );
    let summary = Rulebook::built_in()
        .unwrap()
        .replay(orders, &mut results, Basis::Text)
        .unwrap();
    assert_eq!(
        String::from_utf8(results).unwrap(),
        run("replay examples/orders.csv").out
    );
    assert_has(&summary.to_string(), &["10 rows"]);
}

#[test]
fn a_decision_names_what_it_needs() {
    let rulebook = Rulebook::built_in().unwrap();
    let version = rulebook.version("PEARL-519", Basis::Text).unwrap();
    let order = rulebook
        .order()
        .set("side", "buy")
        .amount("price", 2.into())
        .build()
        .unwrap();
    let decision = version.decide(&order).unwrap();
    assert_eq!(
        (decision.outcome(), decision.needs(), decision.cites()),
        (Outcome::Undetermined, vec!["nbo"], vec![])
    );
}

#[test]
fn misuse_is_an_error() {
    let [one, other] = [(); 2].map(|()| Rulebook::built_in().unwrap());
    let error = one
        .order()
        .set("sid", "buy")
        .set("price", "1")
        .build()
        .unwrap_err();
    assert_eq!(
        (error.message(), error.help()),
        ("unknown fact `sid`", Some("did you mean `side`?"))
    );
    let (version, foreign) = (
        one.version("PEARL-519", Basis::Text).unwrap(),
        other.order().build().unwrap(),
    );
    assert_has(
        version.decide(&foreign).unwrap_err().message(),
        &["another `Rulebook`"],
    );
}

#[test]
fn errors_have_a_kind_and_a_source() {
    let rulebook = Rulebook::built_in().unwrap();
    let missing = File::open("no-such-file.csv").unwrap_err();
    let cause = missing
        .source()
        .unwrap()
        .downcast_ref::<std::io::Error>()
        .unwrap();
    assert_eq!(
        (missing.kind(), cause.kind()),
        (ErrorKind::Io, std::io::ErrorKind::NotFound)
    );
    let price = rulebook.order().set("price", "cheap").build().unwrap_err();
    assert_eq!(
        (price.kind(), price.fact()),
        (ErrorKind::Order, Some("price"))
    );
    let draft = Rulebook::builder()
        .draft_text("mine", "id: x\nclausez: []\n")
        .build()
        .unwrap_err();
    assert_eq!(
        (draft.kind(), draft.place()),
        (ErrorKind::Ruleset, Some("mine:2"))
    );
    let no_orders = File::from_reader("notes", &b"colour,shape\nred,round\n"[..]);
    assert_eq!(
        rulebook.batch(no_orders).replay(BY_ROW).unwrap_err().kind(),
        ErrorKind::File
    );
    assert_eq!(
        rulebook
            .version("NYSE@2020-01-02", Basis::Text)
            .unwrap_err()
            .kind(),
        ErrorKind::Version
    );
    assert_eq!(
        Layout::from_reader("mine", &b"colums: {}"[..])
            .unwrap_err()
            .kind(),
        ErrorKind::Layout
    );
}

#[test]
fn an_orders_time_sets_its_phase() {
    let rulebook = Rulebook::built_in().unwrap();
    let version = rulebook.version("MIAX@2020-01-02", Basis::Text).unwrap();
    let is_outside_hours = |time: &str| {
        let order = rulebook
            .order()
            .at(time.parse::<Moment>().unwrap())
            .set("side", "buy");
        let order = order.set("price", "1").set("nbo", "1").build().unwrap();
        version
            .decide(&order)
            .unwrap()
            .flags()
            .any(|flag| flag == Flag::OutsideHours)
    };
    assert!(is_outside_hours("2020-01-02T14:29:59Z"));
    assert!(!is_outside_hours("2020-01-02T14:30:00Z"));
}

#[test]
fn a_ruleset_from_text_converts_an_order_to_a_price() {
    let yaml = "id: mine\namends: SR-MIAX-2022-40\nclauses:\n\
        - { id: join, cite: 9(z), when: [type is market, side is buy], then: convert, new_price: nbo }\n";
    let rulebook = Rulebook::builder()
        .draft_text("mine", yaml)
        .build()
        .unwrap();
    let order = rulebook.order().set("side", "buy").set("type", "market");
    let order = order.set("nbb", "1.00").set("nbo", "1.10").build().unwrap();
    let version = rulebook.version("mine", Basis::Text).unwrap();
    let decision = version.decide(&order).unwrap();
    assert_eq!(
        (decision.outcome(), decision.cites()),
        (Outcome::Convert, vec!["9(z)"])
    );
    assert_eq!(decision.new_price().unwrap().to_string(), "1.10");
}

#[test]
fn a_diff_and_a_finding_are_values_whose_examples_hold() {
    let rulebook = Rulebook::built_in().unwrap();
    let after = rulebook.version("SR-MIAX-2019-26", Basis::Text).unwrap();
    let before = after.before().unwrap();
    let outcomes = |example: &[(String, String)]| {
        let order = example
            .iter()
            .fold(rulebook.order(), |order, (fact, value)| {
                order.set(fact, value)
            });
        let order = order.build().unwrap();
        [&before, &after].map(|version| version.decide(&order).unwrap().outcome())
    };
    let diff = before.differences(&after).unwrap();
    assert_eq!((diff.verdict, diff.changes.len()), (Verdict::Mixed, 2));
    for region in diff.changes.iter().flat_map(|change| &change.regions) {
        assert_eq!(outcomes(&region.example), [region.from, region.to]);
    }
    let findings = rulebook.findings(std::slice::from_ref(&after)).unwrap();
    let conflict = findings
        .iter()
        .find(|finding| finding.kind == "conflict")
        .unwrap();
    assert_eq!(
        (conflict.severity, outcomes(&conflict.example)[1]),
        (Severity::Note, Outcome::Ambiguous)
    );
}

#[test]
fn the_timeline_and_the_facts_are_values() {
    let rulebook = Rulebook::built_in().unwrap();
    let exchanges = rulebook.exchanges(Some("xmio")).unwrap();
    let ruleset = exchanges[0]
        .rulesets
        .iter()
        .find(|one| one.name == "SR-MIAX-2019-26")
        .unwrap();
    assert_eq!(
        [ruleset.effective, ruleset.live],
        ["2019-05-24", "2019-08-19"].map(|day| day.parse().ok())
    );
    let facts = rulebook.facts().unwrap();
    assert_eq!(
        facts
            .iter()
            .find(|fact| fact.name == "side")
            .unwrap()
            .values,
        ["buy", "sell"]
    );
}

#[test]
fn a_batch_takes_quotes_reference_facts_and_progress() {
    let (rulebook, read, mut written) =
        (Rulebook::built_in().unwrap(), AtomicU64::new(0), Vec::new());
    let progress =
        |progress: rulebook::Progress<'_>| _ = read.fetch_max(progress.read, Ordering::Relaxed);
    let batch = rulebook
        .batch(example("blotter.csv"))
        .quotes(example("quotes.csv"));
    let batch = batch
        .reference(example("reference.csv"))
        .progress(&progress);
    let summary = batch
        .write(RowFormat::Csv, &mut written)
        .replay(BY_ROW)
        .unwrap();
    assert_eq!(
        summary.outcomes,
        BTreeMap::from([(Outcome::Reject, 2), (Outcome::Cancel, 1)])
    );
    assert_eq!(summary.skipped.values().sum::<u64>(), 1);
    assert!(read.into_inner() > 0);
    let command = "replay examples/blotter.csv --quotes examples/quotes.csv --reference examples/reference.csv";
    assert_eq!(String::from_utf8(written).unwrap(), run(command).out);
}

#[test]
fn impact_gives_its_rows_as_cells() {
    let (rulebook, mut rows) = (Rulebook::built_in().unwrap(), Vec::new());
    let [from, to] = ["SR-MIAX-2014-20", "SR-MIAX-2019-26"]
        .map(|name| rulebook.rules(name, Basis::Text).unwrap());
    let mut visit = |names: &[String], cells: &[Cell]| {
        let cell = |name: &str| cells[names.iter().position(|own| own == name).unwrap()].clone();
        rows.push([cell("order_id"), cell("price"), cell("from_cites")]);
    };
    let impact = rulebook
        .batch(example("orders.csv"))
        .each_row(&mut visit)
        .impact(&from, &to)
        .unwrap();
    assert_eq!(impact.changed[&(Outcome::Reject, Outcome::Accept)], 2);
    let cites = Cell::List(vec!["519(a)(3)(i)".into()]);
    assert_eq!(
        rows[0],
        [Cell::Text("2".into()), Cell::Number("0.20".into()), cites]
    );
}

#[test]
fn a_layout_and_the_sql_are_those_of_the_commands() {
    let rulebook = Rulebook::built_in().unwrap();
    let layout = Layout::open(
        root().join("examples/desk.layout.yaml").to_str().unwrap(),
        Purpose::Orders,
    );
    let seen = rulebook
        .inspect(
            &example("desk.csv").layout(layout.unwrap()),
            Purpose::Orders,
        )
        .unwrap();
    assert!(
        seen.rows[0].contains(&("price".into(), "0.40".into())),
        "{:?}",
        seen.rows
    );
    let query = rulebook
        .sql(Dialect::Duckdb, "orders")
        .replay(BY_ROW)
        .unwrap();
    assert_eq!(
        query.trim(),
        run("sql --dialect duckdb --table orders").out.trim()
    );
}

#[test]
fn an_order_is_taken_at_its_versions_time_and_refused_on_a_day_with_other_rules() {
    let rulebook = Rulebook::built_in().unwrap();
    let order = rulebook
        .order()
        .set("side", "buy")
        .set("price", "5")
        .set("nbo", "0.10");
    let early = rulebook
        .version("MIAX@2019-07-01T08:00:00", Basis::Text)
        .unwrap();
    let untimed = order.clone().build().unwrap();
    assert_eq!(early.decide(&untimed).unwrap().outcome(), Outcome::Accept);
    assert_eq!(
        early.explanation(&untimed).unwrap().outcome,
        Outcome::Accept
    );
    let on = |day: &str| {
        order
            .clone()
            .at(day.parse::<Moment>().unwrap())
            .build()
            .unwrap()
    };
    assert_eq!(
        early.decide(&on("2019-07-02")).unwrap().outcome(),
        Outcome::Reject
    );
    assert_eq!(
        early.decide(&on("2019-05-23")).unwrap_err().kind(),
        ErrorKind::Version
    );
}

#[test]
fn a_named_version_says_that_the_date_would_pick_another() {
    let check = |date: &str| {
        run(&format!(
            "check --ruleset MIAX@2019-05-23 --date {date} --side buy --price 0.20 --nbo 0.10"
        ))
        .out
    };
    let note = "but the date picks SR-MIAX-2019-26, under which it is accepted";
    assert_has(&check("2019-07-01"), &[note]);
    assert_has(
        &check("2001-01-02"),
        &["2001-01-02 is before the first ruleset of MIAX"],
    );
}

#[test]
fn bad_settings_are_errors_of_usage() {
    let rulebook = Rulebook::built_in().unwrap();
    let [text, system] = [Basis::Text, Basis::System].map(Rules::OfEachRow);
    assert_eq!(
        rulebook
            .sql(Dialect::Spark, "t")
            .impact(&text, &system)
            .unwrap_err()
            .kind(),
        ErrorKind::Usage
    );
    for file in [
        example("orders.csv").column("prise", "x"),
        example("orders.csv").date_format("%Q"),
    ] {
        assert_eq!(
            rulebook.batch(file).replay(BY_ROW).unwrap_err().kind(),
            ErrorKind::Usage
        );
    }
    let summary = rulebook
        .batch(example("orders.csv"))
        .threads(usize::MAX)
        .replay(BY_ROW)
        .unwrap();
    assert_eq!(summary.outcomes.values().sum::<u64>(), 10);
}
