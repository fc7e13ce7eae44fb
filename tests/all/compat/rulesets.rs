//! Stored rulesets and drafts open, and mean the same.

use super::{Release, encodings, pinned};
use crate::support::strings;

#[test]
fn stored_rulesets_decide_the_same() {
    for (folder, cases) in pinned("decisions.txt") {
        let mut shared = String::new();
        for (line, expected) in cases {
            if let Some(flags) = line.strip_prefix("$ ") {
                shared = flags.to_owned();
                continue;
            }
            let answer = folder
                .run(&format!("check {shared} {line} --format json"))
                .exits(0)
                .json();
            let (outcome, cites) = expected.split_once(' ').unwrap_or((&expected, ""));
            assert_eq!(answer["outcome"], outcome, "{shared} {line}");
            if !cites.is_empty() {
                assert_eq!(
                    strings(&answer["cites"]).join(" "),
                    cites,
                    "{shared} {line}"
                );
            }
        }
    }
}

#[test]
fn a_ruleset_opens_in_every_encoding() {
    let folder = Release::first().stored();
    for (encoding, bytes) in encodings(&folder.read("rulesets/accents.yaml")) {
        folder.write("saved.yaml", bytes);
        let check = folder.run("check --ruleset saved.yaml --price 6 --format json");
        assert_eq!(strings(&check.json()["cites"]), ["§1(é)"], "{encoding}");
        let shown = folder.run("show saved.yaml --format json").json();
        assert_eq!(shown["title"], "Règle – “café”", "{encoding}");
    }
}

#[test]
fn a_replacement_leaves_nothing_of_the_built_in_ruleset() {
    let call = "show SR-MIAX-2022-40 --rulesets rulesets/replacement.yaml --format json";
    let shown = Release::first().stored().run(call).exits(0).json();
    assert_eq!(shown["replaces_built_in"], true);
    let clauses = shown["clauses"].as_array().unwrap().iter();
    let own = clauses.filter(|clause| clause["filing"] == "SR-MIAX-2022-40");
    assert_eq!(
        own.map(|clause| &clause["id"]).collect::<Vec<_>>(),
        ["stored-size"]
    );
}
