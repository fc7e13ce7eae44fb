//! A filing's paragraphs, its words in answers, a ruleset held against it, and the draft. Every exhibit is made up.

use serde_json::{Value, json};

use crate::support::{Folder, assert_has, items, run, seeds, strings};

const TIERS: &str = "--rulesets examples/tiers --filings examples/tiers";

pub fn read(rules: &str) -> Value {
    let folder = Folder::with(
        "f.txt",
        format!(
            "EXHIBIT 5\n\nRule 7. Checks\n\n{}",
            rules.replace('|', "\n\n")
        ),
    );
    folder.run("filing f.txt --format json").exits(0).json()
}

/// Each paragraph's citation, and any former one after `<`.
pub fn cites(filing: &Value) -> String {
    let cite = |paragraph: &Value| {
        let former = paragraph["former_cite"]
            .as_str()
            .map(|cite| format!("<{cite}"));
        format!(
            "{}{}",
            paragraph["cite"].as_str().unwrap_or_default(),
            former.unwrap_or_default()
        )
    };
    items(&filing["paragraphs"])
        .iter()
        .map(cite)
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn labels_are_placed_by_what_stands_around_them() {
    for (rules, expected) in [
        (
            "(a) - (g) No change.|(h) One.|(i) Two.|(j) Three.",
            "7(h) 7(i) 7(j)",
        ),
        (
            "(a) - (g) No change.|(h) One:|(i) two;|(ii) three.|(i) Four.",
            "7(h) 7(h)(i) 7(h)(ii) 7(i)",
        ),
        (
            "(a) One.|(i) – (v) No change.|(vi) Two.|(b) Three.",
            "7(a) 7(a)(vi) 7(b)",
        ),
        (
            "(a) One, as in\n(a)(2) above, or (i) this, or\nthat.|(b) Two.",
            "7(a) 7(b)",
        ),
        (
            "(a) One.|* * * * *|(d) Two.|(1) Three.",
            "7(a) 7(d) 7(d)(1)",
        ),
        (
            "(a) One.|[(b) Two.]|[(c)](b) Three.|(1) Four.|(c)[(d)] Five.",
            "7(a) <7(b) 7(b)<7(c) 7(b)(1)<7(c)(1) 7(c)<7(d)",
        ),
        (
            "[(a) One.|(1) Two.|(2) Three.]|(a) Four.",
            "<7(a) <7(a)(1) <7(a)(2) 7(a)",
        ),
        (
            "(a) One.|Interpretations and Policies:|.01 No change.|.02 Two.|(a) Three.",
            "7(a) 7.02 7.02(a)",
        ),
        (
            "(a) One.|[(b) Two.]|([c]b) Three.|[.01 Four.]|.0[2]1 Five.",
            "7(a) <7(b) 7(b)<7(c) <7.01 7.01<7.02",
        ),
        (
            "(a) One.|IM-7-1|(a) Two.|Options 3 Trading|Section 15. More|(a) Three.",
            "7(a) IM-7-1(a) Options 3, Section 15(a)",
        ),
        (
            "Some words.|(a)(1) One.|(2) Two.|Rule 8.5-O. More|a. Three.|b. Four.",
            "7 7(a)(1) 7(a)(2) 8.5-O(a) 8.5-O(b)",
        ),
    ] {
        let filing = read(rules);
        assert_eq!(
            (cites(&filing).as_str(), &filing["doubts"]),
            (expected, &json!([])),
            "{rules}"
        );
    }
}

#[test]
fn a_doubt_names_its_paragraph_and_its_place() {
    for (rules, expected, cite, words) in [
        (
            "(a) - (g) No change.|(h) One.|(i) Two.",
            "7(h) 7(i)",
            "7(i)",
            "could also begin 7(h)(i)",
        ),
        (
            "(a) One.|(c) Two.",
            "7(a) 7(c)",
            "7(c)",
            "does not follow from the one before",
        ),
        (
            "(a) One[, two[, three] four.",
            "7(a)",
            "7(a)",
            "has no partner",
        ),
        (
            "(a) One.|[(b)] Two.]|(b) Three.",
            "7(a) <7(b) 7(b)",
            "7(b) as it was",
            "taken as deleted whole",
        ),
        (
            "(a) One.|[(b) Two.]|[(c)] Three.",
            "7(a) <7(b) 7(b)<7(c)",
            "7(b)",
            "the next in order",
        ),
        (
            "(a) One.|* * *|Some words.",
            "7(a) 7 (unlabelled)",
            "7 (unlabelled)",
            "its paragraph is not known",
        ),
        (
            "(a) At most|250|contracts.",
            "7(a)",
            "7(a)",
            "may be a page's number",
        ),
        (
            "(a) If:|(1) this; or|(2) that.|Then so.",
            "7(a) 7(a)(1) 7(a)(2)",
            "7(a)(2)",
            "a paragraph above it",
        ),
        (
            "(a) One.<sup>1</sup>\n(b) Two.",
            "7(a) 7(b)",
            "7(a)",
            "marks a footnote",
        ),
        (
            "(a) Until 2 0 1 9.",
            "7(a)",
            "7(a)",
            "may have split a figure",
        ),
    ] {
        let filing = read(rules);
        let doubt = &filing["doubts"][0];
        assert_eq!(
            (cites(&filing).as_str(), doubt["cite"].as_str()),
            (expected, Some(cite)),
            "{rules}"
        );
        assert_has(&doubt.to_string(), &[words, "\"place\":\"line "]);
    }
}

#[test]
fn text_is_whole_and_without_page_headers_or_markup() {
    let filing = read(
        "(a) **Bands.** A contra-\nside order[s] of|SR-X-2024-01 Page 3 of 9|\\$0.25<sup>3</sup> [or less ]is [kept]<u>refused</u> Page 4 of 9 at once.",
    );
    let paragraph = &filing["paragraphs"][0];
    assert_eq!(
        paragraph["text"],
        "Bands. A contra-side order of $0.25³ is refused at once."
    );
    assert_eq!(strings(&paragraph["deleted"]), ["s", "or less", "kept"]);
    assert_eq!(strings(&paragraph["added"]), ["refused"]);
    assert_eq!(filing["filing"], "SR-X-2024-01");
}

#[test]
fn only_the_exhibit_of_a_whole_form_is_read() {
    let form = "3. Statement of the Purpose of the Change\n\nSee SR-X-2020-05 and\n\nRule 9. It says \"[f]or\".\n\n";
    let folder = Folder::with(
        "whole.txt",
        format!("{form}Exhibit 5\n\nRule 7. Checks\n\n(a) One."),
    );
    let filing = folder
        .write("form.txt", form)
        .run("filing whole.txt --format json")
        .json();
    assert_eq!(
        (cites(&filing).as_str(), &filing["filing"]),
        ("7(a)", &Value::Null)
    );
    folder
        .run("filing form.txt")
        .refuses(&["form.txt", "no Exhibit 5"]);
    folder
        .run("filing examples/orders.csv")
        .refuses(&["has no rule text"]);
}

#[test]
fn additions_come_from_the_earlier_text_or_are_said_to_be_unseen() {
    let call = "filing examples/exhibit5.txt --rulesets examples/tiers --amends TIER-2024-01";
    let added = |more: &str| {
        run(&format!("{call} {more} --format json")).json()["paragraphs"][1]["added"].clone()
    };
    assert_eq!(
        [added(""), added("--filings examples/tiers")],
        [Value::Null, json!(["$2.00"])]
    );
    assert_has(
        &run(call).out,
        &["In 2 paragraphs, additions cannot be seen"],
    );
}

#[test]
fn a_quotation_is_of_the_version_in_force_and_never_of_an_outdated_filing() {
    let row = |version: &str, filings: &str| {
        let shown = run(&format!(
            "show {version} --rulesets examples/tiers --filings {filings} --format json"
        ))
        .json();
        items(&shown["text"])
            .iter()
            .find(|passage| passage["cite"] == "7(b)(2)")
            .map(|passage| passage["text"].as_str().unwrap()[..3].to_owned())
    };
    assert_eq!(row("TIER@2024-08-01", "examples/tiers").unwrap(), "40%");
    assert_eq!(row("TIER@2025-01-02", "examples/tiers").unwrap(), "50%");
    assert_eq!(
        row("TIER@2024-08-01", "examples/tiers/TIER-2024-01.txt"),
        None
    );
    let check = run(&format!(
        "check {TIERS} --exchange TIER --date 2024-08-01 --side buy --type market --nbb 1 --nbo 0"
    ))
    .out;
    assert_has(
        &check,
        &[
            "Rule 7(c), as TIER-2024-01 prints it: > No Offer. The System turns away a market order to buy while nobody offers the series.",
        ],
    );
}

#[test]
fn text_that_differs_outside_the_marked_edits_is_a_possible_amendment() {
    let folder = Folder::new();
    let later = folder
        .read("examples/tiers/TIER-2024-07.md")
        .replace("national best offer", "best offer");
    folder.write("examples/tiers/TIER-2024-07.md", later);
    for call in [
        "lint TIER-2024-07",
        "diff TIER-2024-07",
        "show TIER-2024-07",
    ] {
        let out = folder.run(&format!("{call} {TIERS}")).exits(0).out;
        assert_has(
            &out,
            &[
                "print Rule 7(b) differently, outside the marked edits: only TIER-2024-01 has `national`",
            ],
        );
    }
}

#[test]
fn lint_holds_a_ruleset_against_its_filing() {
    let lint = |file: &str, old: &str, new: &str| {
        let (folder, path) = (Folder::new(), format!("examples/tiers/{file}"));
        folder.write(&path, folder.read(&path).replace(old, new));
        folder
            .run(&format!("lint TIER-2024-01 TIER-2024-07 {TIERS}"))
            .exits(1)
            .out
    };
    assert_has(
        &lint("2024-01.yaml", "cite: 7(c)", "cite: 7(f)"),
        &["`no-offer` cites 7(f), which is neither"],
    );
    assert_has(
        &lint("2024-01.yaml", "max(1.50", "max(1.05"),
        &["`wide-market` uses 1.05, which the text of Rule 7(d)"],
    );
    assert_has(
        &lint("2024-07.yaml", "40%", "45%"),
        &["`buy-band` uses 45%"],
    );
    let added = "(c) – (e) No change.\n\n<u>(f) Calls. A new check.</u>";
    assert_has(
        &lint("TIER-2024-07.md", "(c) – (e) No change.", added),
        &["error: unaccounted-change", "Rule 7(f) is new"],
    );
}

#[test]
fn a_draft_is_unfinished_in_every_answer_until_its_notes_are_gone() {
    let folder = Folder::new();
    let start = format!("filing examples/exhibit5.txt {TIERS} --amends TIER-2024-01 -o d.yaml");
    folder.run(&start).exits(0);
    folder.run(&start).refuses(&["the file exists"]);
    let draft = folder.read("d.yaml");
    assert_has(
        &draft,
        &[
            "id: SR-TIER-2025-02",
            "\"7(d)\": \"7(c)\"",
            "[-$1.50-]{+$2.00+}",
            "- id: wide-market cite: \"7(c)\"",
        ],
    );
    let calls = [
        "check --side buy --price 1 --ruleset",
        "diff",
        "show",
        "lint",
        "replay examples/orders.jsonl --ruleset",
        "sql --dialect duckdb --table t --ruleset",
    ];
    folder.write("examples/orders.jsonl", r#"{"side":"buy","price":"1"}"#);
    let says_so = || {
        calls.map(|call| {
            folder
                .run(&format!("{call} d.yaml {TIERS}"))
                .out
                .contains("unfinished")
        })
    };
    assert_eq!(says_so(), [true; 6]);
    let (head, rest) = draft.split_once("todo:").unwrap();
    folder.write(
        "d.yaml",
        format!("{head}{}", &rest[rest.find("renumber:").unwrap()..]),
    );
    assert_eq!(says_so(), [false; 6]);
}

#[test]
fn a_filings_words_stay_text() {
    let folder = Folder::with(
        "f.txt",
        "EXHIBIT 5\nRule 7. Checks\n\n(a) <script>x</script> `a` \u{1b} b.",
    );
    assert_has(
        &folder.run("filing f.txt --full --format html").out,
        &["&lt;script&gt;x&lt;/script&gt; `a` b."],
    );
    assert_has(
        &folder.run("filing f.txt --full --format markdown").out,
        &["\\<script\\>"],
    );
}

#[test]
fn shuffled_pieces_of_exhibits_are_read_or_refused() {
    let pieces = [
        "\n",
        "\n\n",
        " ",
        "[",
        "]",
        "(a)",
        "(b)",
        "(i)",
        "(ii)",
        "(1)",
        ".01",
        "–",
        "No change.",
        "* * *",
        "Rule 8. Tïtle",
        "Wörds.",
        "<u>",
        "</u>",
        "a.",
        "$1 0",
        "Page 1 of 2",
    ];
    let (rulebook, folder, mut read) = (rulebook::Rulebook::built_in().unwrap(), Folder::new(), 0);
    let amends = rulebook
        .version("PEARL-519", rulebook::Basis::Text)
        .unwrap();
    for seed in seeds(10) {
        let mut random = fastrand::Rng::with_seed(seed);
        let text: String = (0..60)
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        folder.write("f.txt", format!("Rule 519. Checks\n\n{text}"));
        if let Ok(filing) = rulebook.filing(folder.path("f.txt"), Some(&amends)) {
            let kept: String = filing
                .paragraphs
                .iter()
                .map(|own| format!("{}{}", own.text, own.deleted.concat()))
                .collect();
            assert!(
                kept.matches("Wörds").count() <= text.matches("Wörds").count(),
                "seed {seed}"
            );
            let draft = rulebook
                .to_builder()
                .draft_text("d", filing.draft.as_ref().unwrap())
                .build();
            assert!(draft.is_ok(), "seed {seed}: {:?}", draft.err());
            read += 1;
        }
    }
    assert!(read > 500, "{read}");
}

#[test]
fn a_caption_before_stars_does_not_replace_the_paragraph() {
    let folder = Folder::new();
    let later = folder.read("examples/tiers/TIER-2024-07.md").replace(
        "(c) – (e) No change.",
        "(c) No change.\n\n(d) Wide Markets.\n\n* * * * *",
    );
    folder.write("examples/tiers/TIER-2024-07.md", later);
    assert_has(
        &folder.run(&format!("lint TIER-2024-07 {TIERS}")).out,
        &["0 errors and 0 notes"],
    );
    assert_has(
        &folder.run(&format!("show TIER-2024-07 {TIERS}")).out,
        &["Rule 7(d), as TIER-2024-01 prints it"],
    );
}

#[test]
fn what_qualifies_the_reading_is_a_notice() {
    let exhibit = "SR-X-2024-01 Page 1 of 2\n\nEXHIBIT 5\n\nRule 7. Checks\n\n(a) An order above [$5.00 is rejected.\n\nSR-X-2024-01 Page 2 of 2\n\n(b) So is one for $2 .50.";
    let data = Folder::with("a.txt", exhibit)
        .run("filing a.txt --format json")
        .exits(0)
        .json();
    let found = items(&data["notices"])
        .iter()
        .map(|notice| ["code", "weight"].map(|key| notice[key].as_str().unwrap()));
    assert_eq!(
        Vec::from_iter(found),
        [
            ["deletion-in-doubt", "material"],
            ["words-in-doubt", "material"],
            ["additions-unseen", "material"],
            ["page-headers", "standing"]
        ]
    );
    let text = |index: usize| data["notices"][index]["text"].as_str().unwrap();
    assert_has(
        text(0),
        &[
            "Rule 7(a), at line 7",
            data["doubts"][0]["text"].as_str().unwrap(),
        ],
    );
    assert_has(text(3), &["2 page headers or numbers"]);
}
