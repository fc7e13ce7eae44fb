//! Made-up rows in real sources' layouts, and awkward files of each kind, from `tests/files`.
//!
//! The call is quoted 1.00/1.10 and the put 2.00/2.20, so a call bought at 1.65 or sold at 0.50 is rejected.

use crate::support::{Folder, Run, assert_has, entries, items};

const QUOTED: &str = "--exchange MIAX --quotes quotes.csv";
const DAILY: &str = "--exchange MIAX --quotes quotes-daily.csv";

/// A file, its flags, its layout, and each row's outcome. `-` is skipped.
const ORDERS: &[(&str, &str, &str, &str)] = &[
    (
        "tastytrade.csv",
        QUOTED,
        "tastytrade",
        "reject accept accept",
    ),
    ("tastytrade-cash.csv", QUOTED, "tastytrade", "- reject - -"),
    ("tastytrade-future.csv", QUOTED, "tastytrade", "- reject"),
    ("tastyworks.csv", QUOTED, "tastyworks", "reject - - - -"),
    (
        "ibkr-statement.csv",
        QUOTED,
        "ibkr-statement",
        "- reject - accept - - -",
    ),
    ("ibkr-close.csv", QUOTED, "ibkr-statement", "accept reject"),
    (
        "flex-sections.csv",
        QUOTED,
        "ibkr-flex",
        "reject error reject -",
    ),
    ("webull-legs.csv", QUOTED, "webull", "- - - - - - accept"),
    (
        "thinkorswim-types.csv",
        QUOTED,
        "thinkorswim",
        "reject accept - - error",
    ),
    (
        "thinkorswim-sections.csv",
        QUOTED,
        "thinkorswim",
        "reject - -",
    ),
    ("robinhood.csv", DAILY, "robinhood", "reject - - - - -"),
    ("fidelity.csv", DAILY, "fidelity", "reject accept - - -"),
    (
        "fidelity-words.csv",
        DAILY,
        "fidelity",
        "reject reject accept",
    ),
    ("etrade.xlsx", DAILY, "etrade", "reject accept - -"),
    ("schwab.csv", DAILY, "schwab", "reject - - -"),
    ("schwab-legs.json", QUOTED, "schwab-orders", "reject"),
    (
        "tradestation.csv",
        "--exchange MIAX --quotes quotes.csv --set max_size=2",
        "tradestation",
        "reject - -",
    ),
    ("tradier.json", QUOTED, "tradier", "reject"),
    ("cat.jsonl", "--quotes quotes.csv", "cat", "- reject accept"),
    ("fix-series.log", QUOTED, "fix", "reject reject reject"),
    ("fix-raw-data.log", QUOTED, "fix", "reject"),
    ("fix-spaces.log", QUOTED, "fix", "reject"),
    (
        "fix-44.log",
        "--set nbo=1 --set appointed=true",
        "fix",
        "reject accept accept reject error",
    ),
    (
        "symbols.csv",
        QUOTED,
        "guess",
        "reject reject reject reject reject reject",
    ),
    ("underlying-bid.jsonl", QUOTED, "guess", "accept"),
    ("key-twice.jsonl", "--exchange MIAX", "guess", "error"),
    ("fills.jsonl", "", "guess", "reject reject"),
    ("joined.csv", "", "guess", "reject reject accept"),
    ("unquoted-thousands.csv", "", "guess", "accept error reject"),
    ("ditto.csv", "", "guess", "accept reject reject"),
    ("product.csv", "", "guess", "reject reject"),
    ("qualifiers.csv", "", "guess", "accept reject"),
    ("formula.xlsx", "", "guess", "error"),
    ("merged.xlsx", "", "guess", "accept accept"),
    (
        "adjusted.csv",
        "--exchange MIAX --quotes quotes-adjusted.csv",
        "guess",
        "accept",
    ),
    (
        "orders-large.csv",
        "--reference reference-total.csv",
        "guess",
        "reject reject",
    ),
    (
        "orders-na.csv",
        "--exchange MIAX --reference reference-na.csv",
        "guess",
        "reject accept",
    ),
    (
        "orders-chicago.csv",
        "--exchange MIAX --quotes quotes-utc.csv --timezone America/Chicago",
        "guess",
        "reject",
    ),
];

/// Quotes for `orders.csv`, their layout, and the outcomes.
const QUOTES: &[(&str, &str, &str)] = &[
    ("quotes-optionroot.csv", "deltaneutral", "reject accept"),
    ("quotes-cboe-chain.csv", "cboe-chain", "reject accept"),
    (
        "quotes-datashop.csv",
        "cboe-datashop",
        "reject undetermined",
    ),
    ("quotes-databento.jsonl", "databento-json", "reject accept"),
    ("quotes-databento.csv", "databento", "reject accept"),
    ("quotes-thetadata.csv", "thetadata", "reject accept"),
    ("quotes-ivolatility.csv", "ivolatility", "reject accept"),
];

fn files() -> Folder {
    let folder = Folder::new();
    for path in entries("tests/files") {
        folder.write(
            path.file_name().unwrap().to_str().unwrap(),
            std::fs::read(&path).unwrap(),
        );
    }
    folder
}

fn outcomes(run: &Run) -> String {
    run.column("outcome").join(" ").replace("skipped", "-")
}

#[test]
fn each_file_of_orders_gets_its_layout_and_its_outcomes() {
    let folder = files();
    for (file, flags, layout, expected) in ORDERS {
        let run = folder.run(&format!("replay {file} --full {flags}"));
        assert_eq!(outcomes(&run), *expected, "{file}: {}", run.err);
        assert_has(&run.err, &[&format!("layout `{layout}`")]);
        run.exits(i32::from(expected.contains("error")));
    }
}

#[test]
fn each_file_of_quotes_gets_its_layout_and_its_outcomes() {
    let folder = files();
    for (file, layout, expected) in QUOTES {
        let run = folder
            .run(&format!(
                "replay orders.csv --exchange MIAX --quotes {file}"
            ))
            .exits(0);
        assert_eq!(outcomes(&run), *expected, "{file}: {}", run.err);
        assert_has(&run.err, &[&format!("layout `{layout}`")]);
    }
}

#[test]
fn every_built_in_layout_has_a_file_here_and_a_row_in_the_manual() {
    let manual = include_str!("../../../docs/layouts.md");
    let tried: Vec<&str> = ORDERS
        .iter()
        .map(|case| case.2)
        .chain(QUOTES.iter().map(|case| case.1))
        // The tests of `reconcile` read it.
        .chain(["fix-responses"])
        .collect();
    for path in entries("layouts").iter().filter(|path| path.is_file()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        assert!(
            tried.contains(&name) && manual.contains(&format!("`{name}`")),
            "{name}"
        );
    }
}

#[test]
fn the_layout_that_inspect_writes_reads_the_file_the_same() {
    let folder = files();
    for (file, flags, _, expected) in ORDERS {
        let found = folder
            .run(&format!("inspect {file} -o l.yaml --format json"))
            .exits(0)
            .json();
        if items(&found["doubts"]).is_empty() {
            let run = folder.run(&format!("replay {file} {flags} --layout l.yaml"));
            assert_eq!(
                outcomes(&run),
                *expected,
                "{file}: {}{}",
                run.err,
                folder.read("l.yaml")
            );
        } else {
            // Bare tickers, which the run's other files show to be options.
            assert!(
                flags.contains("--reference") || *file == "key-twice.jsonl",
                "{file}: {found}"
            );
        }
    }
    for (file, _, expected) in QUOTES {
        folder
            .run(&format!("inspect {file} --as quotes -o q.yaml"))
            .exits(0);
        let run = folder.run(&format!(
            "replay orders.csv --exchange MIAX --quotes {file} --quote-layout q.yaml"
        ));
        assert_eq!(outcomes(&run), *expected, "{file}: {}", run.err);
    }
}

#[test]
fn the_last_row_can_show_that_days_come_first() {
    let run = files().run("replay late-evidence.csv.gz");
    assert_eq!(
        outcomes(&run),
        "accept ".repeat(3000) + "ambiguous ambiguous"
    );
}

#[test]
fn what_is_not_read_is_named() {
    let folder = files();
    folder.run("replay flex.xml").refuses(&["this is XML"]);
    folder
        .run("replay orders.csv --exchange MIAX --quotes quotes-by-venue.csv")
        .refuses(&["several venues", "`BOX` and `ISE`"]);
    assert_has(
        &folder.run("replay fix-drop-copy.log --exchange MIAX").err,
        &["0 rows", "an execution report"],
    );
}
