//! The documents in `snapshots/`. They follow from the timeline, so a new ruleset needs no new test.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::support::{entries, items, root, run};

/// Each snapshot's name, and the command that prints it.
fn commands() -> BTreeMap<String, String> {
    let timeline = run("timeline --format json").json();
    let exchanges = items(&timeline["exchanges"]);
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let mut commands =
        BTreeMap::from(["timeline", "lint"].map(|name| (name.to_owned(), name.to_owned())));
    for (index, exchange) in exchanges.iter().enumerate() {
        for version in items(&exchange["versions"]) {
            let name = text(&version["ruleset"]);
            let (kind, command) = if version["amends"].is_null() {
                ("rules", "show")
            } else {
                ("filing", "diff")
            };
            commands.insert(format!("{kind}_{name}"), format!("{command} {name}"));
        }
        for other in &exchanges[index + 1..] {
            let versions = [exchange, other].map(|exchange| items(&exchange["versions"]));
            for day in versions
                .concat()
                .iter()
                .map(|version| text(&version["effective"]))
            {
                let in_force = versions
                    .map(|versions| versions.iter().rfind(|v| text(&v["effective"]) <= day));
                if in_force.iter().all(Option::is_some) {
                    let name = format!(
                        "{}-against-{}_from-{day}",
                        text(&exchange["exchange"]),
                        text(&other["exchange"])
                    );
                    commands.insert(
                        name,
                        format!(
                            "diff {}@{day} {}@{day}",
                            text(&exchange["exchange"]),
                            text(&other["exchange"])
                        ),
                    );
                }
            }
        }
    }
    commands
}

fn assert_snapshot(name: &str, description: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(root().join("snapshots"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.set_description(description);
    settings.bind(|| insta::assert_snapshot!(name, text));
}

#[test]
fn the_rules_and_their_differences_are_as_reviewed() {
    for (name, command) in commands() {
        assert_snapshot(
            &name,
            &format!("rulebook {command}"),
            &run(&command).exits(0).out,
        );
    }
}

const BROKEN: &str = "broken-rulesets";

#[test]
fn each_broken_ruleset_gets_its_message() {
    let message = |path: &std::path::PathBuf| {
        let path = format!(
            "tests/broken/{}",
            path.file_name().unwrap().to_str().unwrap()
        );
        run(&format!("timeline --rulesets {path}")).exits(2).err
    };
    let messages: Vec<String> = entries("tests/broken").iter().map(message).collect();
    assert_snapshot(
        BROKEN,
        "the message for each file in tests/broken",
        &messages.join("\n"),
    );
}

#[test]
fn no_snapshot_is_stale() {
    let expected: BTreeSet<String> = commands().into_keys().chain([BROKEN.to_owned()]).collect();
    for path in entries("snapshots")
        .iter()
        .filter(|path| path.extension().unwrap() == "snap")
    {
        assert!(
            expected.contains(path.file_stem().unwrap().to_str().unwrap()),
            "delete {}",
            path.display()
        );
    }
}
