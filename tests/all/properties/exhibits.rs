//! Nothing in an exhibit is lost, and nothing in it keeps its draft from loading.

use rulebook::{Basis, Rulebook};
use serde_json::Value;

use crate::support::{Folder, items, seeds, strings};

/// `@` becomes a word that stands nowhere else. The signs are in no label, heading's number or markup.
const LINES: [&str; 30] = [
    "EXHIBIT 5",
    "Exhibit 3 - @",
    "Options 3 @",
    "Rule 8. @",
    "Rule 9. @. @ is § here.",
    "Sec. 2 @ The @ applies; so.",
    "Rule 10. @ (a) @ is $ more.",
    "[Rule 11. @]",
    "(a) @ at $ or %.",
    "(b) [@] <u>@</u>;",
    "(1) @:",
    "(i) @, and",
    "a. @.",
    ".01 @ §.",
    "[(c) @ %]",
    "[(d)](c) @.",
    "(d) @. No change.",
    "(e) - (g) No change.",
    "@ [@",
    "@] @.",
    "@ § @",
    "* * * * *",
    "Supplementary Material to @",
    "@. No change.",
    "@ Page 1 of 2 @",
    "[FR Doc. @]",
    "@ [[Page 7]] @",
    "@ words\\1\\ %.",
    "\\1\\ @ $.",
    "For the Commission, by @.",
];

/// All that the answer prints of the file.
fn printed(filing: &Value) -> String {
    let mut parts = strings(&filing["passed_over"]);
    for paragraph in items(&filing["paragraphs"]) {
        parts.extend(
            ["title", "text"]
                .iter()
                .filter_map(|key| paragraph[key].as_str()),
        );
        parts.extend(strings(&paragraph["deleted"]));
    }
    parts.join(" ")
}

#[test]
fn every_character_ends_once_in_a_paragraph_a_heading_or_passed_over() {
    let folder = Folder::new();
    let mut read = 0;
    for seed in seeds(4) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut lines = Vec::from_iter((0..25).map(|_| LINES[random.usize(..LINES.len())]));
        lines.insert(random.usize(..4), "Rule 7. @");
        let breaks = ["\n", "\n\n", "\n\n", "\n\u{c}"];
        let pattern = String::from_iter(
            lines
                .iter()
                .flat_map(|line| [*line, breaks[random.usize(..4)]]),
        );
        // Each word has a letter of its own.
        let mut letters = '\u{4e00}'..;
        let word = |own: char| match own {
            '@' => format!("W{}", letters.next().unwrap()),
            _ => own.to_string(),
        };
        let text: String = pattern.chars().map(word).collect();
        let run = folder
            .write("f.txt", &text)
            .run("filing f.txt --format json");
        if run.status == Some(2) {
            run.refuses(&["no rule text"]);
            continue;
        }
        let counted = |text: &str| {
            let is_counted = |own: &char| *own >= '\u{4e00}' || "W$%§;".contains(*own);
            let mut letters = Vec::from_iter(text.chars().filter(is_counted));
            letters.sort_unstable();
            String::from_iter(letters)
        };
        assert_eq!(
            counted(&printed(&run.json())),
            counted(&text),
            "seed {seed}:\n{text}"
        );
        read += 1;
    }
    assert!(read > 200, "{read}");
}

#[test]
fn a_draft_loads_whatever_the_filing_and_its_name_hold() {
    let rulebook = Rulebook::built_in().unwrap();
    let amends = rulebook.version("PEARL-519", Basis::Text).unwrap();
    let folder = Folder::new();
    let odd = "\u{7f}\u{80}\u{85}\u{9f}\u{a0}\u{2028}\u{2029}\u{202e}\u{feff}\u{fffd}\u{fffe}\u{ffff}\u{1f600}\u{10ffff}\"\\#:'{&*!%@`";
    let names = odd.chars().map(|letter| (format!("a{letter}b"), letter));
    let more = [
        (" ".to_owned(), ' '),
        ("é".repeat(90), 'é'),
        ("null".to_owned(), '~'),
    ];
    for (name, letter) in names.chain(more) {
        let name = format!("{name}.txt");
        let text = format!(
            "Rule 519. Checks\n\n(a) One [x{letter}y and{letter} more.\n\n[(1)](2) Two{letter}.\n\n* * *\n\n[(1)](3) Three{letter}."
        );
        folder.write(&name, text);
        let filing = rulebook.filing(folder.path(&name), Some(&amends)).unwrap();
        let loaded = rulebook
            .to_builder()
            .draft_text("d", filing.draft.as_ref().unwrap())
            .build();
        assert!(loaded.is_ok(), "{letter:?}: {:?}", loaded.err());
    }
}
