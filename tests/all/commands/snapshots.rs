//! The documents in `snapshots/`. Those of the rules follow from the timeline, so a new ruleset needs no new test.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::support::{Folder, entries, items, root, run};

/// Each snapshot's name, and the command that prints it.
fn commands() -> BTreeMap<String, String> {
    let timeline = run("timeline --format json").json();
    let exchanges = items(&timeline["exchanges"]);
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let mut commands =
        BTreeMap::from(["timeline", "lint"].map(|name| (name.to_owned(), name.to_owned())));
    commands.insert("survey".to_owned(), "survey".to_owned());
    for (index, exchange) in exchanges.iter().enumerate() {
        let names = items(&exchange["versions"])
            .iter()
            .map(|own| text(&own["ruleset"]));
        commands.insert(
            format!("survey_{}", text(&exchange["exchange"])),
            format!("survey {}", Vec::from_iter(names).join(" ")),
        );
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

/// One of each answer, and of each document that `-o` writes.
const ANSWERS: [(&str, &str); 10] = [
    (
        "answer_check",
        "check --exchange MIAX --date 2019-07-01 --side sell --price 0.10 --nbb 0.25",
    ),
    (
        "answer_compare",
        "compare --side buy --price 0.20 --nbo 0.10",
    ),
    ("answer_replay", "replay examples/orders.csv --summary"),
    (
        "answer_impact",
        "impact examples/orders.csv --to SR-MIAX-2019-26",
    ),
    (
        "answer_reconcile",
        "reconcile examples/orders.csv --responses examples/responses.csv --summary",
    ),
    (
        "record",
        "check --exchange MIAX --date 2019-07-01T13:45:03Z --symbol XYZ190719C00070000 --side buy --price 0.20 --nbo 0.10 --order-id A17 --member DESK -o out.html",
    ),
    (
        "memo_filing",
        "diff SR-MIAX-2019-26 --memo-to Counsel --memo-date 2019-11-01 -o out.html",
    ),
    (
        "memo_exchanges",
        "diff MIAX@2019-07-01 PEARL@2019-07-01 -o out.html",
    ),
    (
        "memo_impact",
        "impact examples/orders.csv --to SR-MIAX-2019-26 -o out.html",
    ),
    (
        "memo_reconciliation",
        "reconcile examples/orders.csv --responses examples/responses.csv -o out.html",
    ),
];

/// A page's words in the manner of Markdown, so that its snapshot reads as a document. Of a chart only the labels stay.
fn readable(html: &str) -> String {
    let mut text = String::new();
    for piece in html.split_once("<body>").unwrap().1.split('<').skip(1) {
        let (tag, words) = piece.split_once('>').unwrap();
        text += match tag.split(' ').next().unwrap() {
            "h1" => "# ",
            "h2" => "## ",
            "h3" => "### ",
            "li" => "- ",
            "tr" => "|",
            "th" | "td" | "text" => " ",
            "/th" | "/td" => " |",
            "/dt" => ": ",
            "code" | "/code" => "`",
            "pre" => "    ",
            "blockquote" => "> ",
            "del" => "[-",
            "/del" => "-]",
            "ins" => "{+",
            "/ins" => "+}",
            "svg" => "[chart:",
            // These repeat the caption, for a screen reader.
            "title" | "desc" => continue,
            "/svg" => "]\n",
            "/li" | "/tr" | "/dd" | "/ul" | "/table" | "/dl" => "\n",
            "/h1" | "/h2" | "/h3" | "/p" | "/pre" | "/blockquote" | "/figcaption" => "\n\n",
            _ => "",
        };
        text += words;
        if let Some((_, address)) = tag.split_once("href=\"") {
            text += &format!(" <{}>", address.split('"').next().unwrap());
        }
    }
    let entities = [
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&amp;", "&"),
    ];
    entities
        .iter()
        .fold(text, |text, (entity, letter)| text.replace(entity, letter))
}

#[test]
fn each_answer_and_document_is_as_reviewed() {
    let folder = Folder::new();
    let audit = &run("replay examples/orders.csv --summary --format json").json()["audit"];
    let digest = audit["rulesets_sha256"].as_str().unwrap();
    for (name, command) in ANSWERS {
        let printed = folder.run(command).exits(0).out;
        let text = if command.ends_with("out.html") {
            readable(&folder.read("out.html"))
        } else {
            printed
        };
        let text = text
            .replace(
                concat!("rulebook ", env!("CARGO_PKG_VERSION")),
                "rulebook VERSION",
            )
            .replace(digest, "DIGEST");
        assert_snapshot(name, &format!("rulebook {command}"), &text);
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
    let expected: BTreeSet<String> = commands()
        .into_keys()
        .chain(ANSWERS.map(|(name, _)| name.to_owned()))
        .chain([BROKEN.to_owned()])
        .collect();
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
