//! Seeded damage to good files never panics, and never loses a row unnoticed.

use fastrand::Rng;
use rulebook::{Basis, Rulebook};

use crate::support::{Folder, seeds};

const SPLINTERS: [&str; 22] = [
    "\"",
    ",",
    "\n",
    "\r",
    ";",
    "|",
    "\u{1}",
    "é",
    "\u{feff}",
    "-",
    ".",
    "0",
    "99999999999999999999",
    "1e999",
    "%",
    "(",
    "[",
    "{",
    ": ",
    "&a ",
    "*a",
    "\0",
];

fn damaged(text: &str, random: &mut Rng) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..random.u8(1..4) {
        let at = random.usize(..bytes.len());
        let end = (at + random.usize(..4)).min(bytes.len());
        bytes.splice(at..end, SPLINTERS[random.usize(..SPLINTERS.len())].bytes());
    }
    bytes
}

#[test]
fn damaged_orders_are_refused_or_counted() {
    let json = include_str!("../../../examples/orders.jsonl");
    let array = format!("[{}]", json.replacen('\n', ",", 1));
    let samples = [
        include_str!("../../../examples/orders.csv"),
        include_str!("../../../examples/blotter.csv"),
        include_str!("../../../examples/orders.fix.log"),
        json,
        &array,
    ];
    let (rulebook, mut read) = (Rulebook::built_in().unwrap(), 0);
    for seed in seeds(10) {
        let (mut random, mut results) = (Rng::with_seed(seed), Vec::new());
        let orders =
            std::io::Cursor::new(damaged(samples[random.usize(..samples.len())], &mut random));
        match rulebook.replay(orders, &mut results, Basis::Text) {
            Ok(summary) => {
                let summary: serde_json::Value = serde_json::from_str(&summary.json()).unwrap();
                let rows = csv::Reader::from_reader(&results[..])
                    .into_records()
                    .map(Result::unwrap);
                assert_eq!(summary["rows"], rows.count(), "seed {seed}");
                read += 1;
            }
            Err(error) => assert!(
                error
                    .place()
                    .is_some_and(|place| place.starts_with("orders")),
                "seed {seed}: {error}"
            ),
        }
    }
    assert!(read > 300, "{read}");
}

#[test]
fn damaged_rulesets_are_refused_with_their_place_or_analysed() {
    let (folder, mut loaded) = (Folder::new(), 0);
    for seed in seeds(3) {
        folder.write(
            "a.yaml",
            damaged(
                include_str!("../../../examples/filing.yaml"),
                &mut Rng::with_seed(seed),
            ),
        );
        match Rulebook::with_rulesets([folder.path("a.yaml")]) {
            Ok(rulebook) => {
                let [old, new] = ["MIAX@2023-01-03", "MIAX@2099-01-02"]
                    .map(|name| rulebook.version(name, Basis::Text).unwrap());
                assert!(old.diff(&new).and(new.lint()).is_ok(), "seed {seed}");
                loaded += 1;
            }
            Err(error) => assert!(
                error.place().is_some_and(|place| place.contains("a.yaml")),
                "seed {seed}: {error}"
            ),
        }
    }
    assert!(loaded > 5, "{loaded}");
}
