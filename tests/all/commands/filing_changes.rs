//! What a filing changes, what its form says, and the drafts that start from it. Every exhibit is made up.

use rulebook::{NaiveDate, Rulebook};
use serde_json::json;

use crate::support::{Folder, assert_has, items, run};

fn exhibit(rules: &str) -> String {
    format!(
        "EXHIBIT 5\n\nRule 7. Checks\n\n{}",
        rules.replace('|', "\n\n")
    )
}

#[test]
fn the_first_line_says_what_changes() {
    for (rules, expected) in [
        (
            "(a) At [$3.00] <u>$2.00</u> over. [It may be off.]",
            "changes $3.00 to $2.00 in Rule 7(a), and deletes one sentence",
        ),
        (
            "(a) At $0.[25]<u>50</u>, or [50]<u>40</u>%.",
            "changes $0.25 to $0.50 in Rule 7(a) and 50% to 40% in Rule 7(a)",
        ),
        (
            "(a) For [one second]<u>100 milliseconds</u>.",
            "changes one second to 100 milliseconds in Rule 7(a)",
        ),
        (
            "(a) For [three (3)] <u>five (5)</u> seconds.",
            "changes three seconds to five seconds in Rule 7(a)",
        ),
        (
            "(a) As in Rule [515]<u>516</u> and paragraph [(1)]<u>(2)</u>.",
            "rewords one sentence",
        ),
        (
            "(a) It stops [at $5.00]<u>after 10 contracts</u>.",
            "rewords one sentence",
        ),
        (
            "(a) One. <u>U.S. Treasury options close at 4:00 p.m. Eastern.</u>",
            "adds one sentence",
        ),
        ("(a) One[. Two] <u>and two</u>.", "rewords one sentence"),
        (
            "[(a) One.]|[(b)]<u>(a)</u> Two.|<u>(b) Three.</u>",
            "deletes one paragraph, adds one paragraph, and renumbers one paragraph",
        ),
        (
            "(a) At [$1.50]$2.00.",
            "changes $1.50 to $2.00 in Rule 7(a); it may add words or paragraphs that cannot be seen",
        ),
        (
            "(a) At $2.00 [$1.50] over.",
            "changes $1.50 to $2.00 in Rule 7(a); it may add words or paragraphs that cannot be seen",
        ),
        (
            "(a) At $1.00, [$2.00,] $3.00 or more.",
            "rewords one sentence; it may add words or paragraphs that cannot be seen",
        ),
        (
            "(a) At $[3]2.50.",
            "rewords one sentence; it may add words or paragraphs that cannot be seen",
        ),
        (
            "(a) At $3.00.",
            "shows no edit; it may add words or paragraphs that cannot be seen",
        ),
    ] {
        let out = Folder::with("F.txt", exhibit(rules))
            .run("filing F.txt")
            .out;
        assert_eq!(
            out.lines().next().unwrap(),
            format!("F {expected}"),
            "{rules}"
        );
    }
}

#[test]
fn a_memo_has_its_doubts_before_the_changes() {
    let folder = Folder::with(
        "F.txt",
        exhibit("(a) At [$1.50]$2.00. [It may be off.]|(b) One[, two."),
    );
    folder
        .run("filing F.txt -o m.html --memo-to Counsel")
        .exits(0);
    let memo = folder.read("m.html");
    let order = [
        "Counsel",
        "Short answer",
        "has no partner",
        "taken to replace it",
        "In Rule 7(a), it changes $1.50 to $2.00, and deletes one sentence",
        "It may be off.",
        "not legal advice",
    ];
    assert!(
        order
            .map(|words| memo.find(words).expect(words))
            .is_sorted()
    );
    assert!(!memo.contains("--filings"));
    folder
        .run("filing F.txt --memo-to Counsel")
        .refuses(&["only a memo"]);
    folder
        .run("filing F.txt -o F.txt")
        .refuses(&["overwrite an input"]);
}

#[test]
fn a_form_gives_only_what_it_says_of_its_own_filing() {
    let cover = "File No. SR-X-2024-05|Section 19(b)(2) Section 19(b)(3)(A) 19b-4(f)(1) 19b-4(f)(6)|See SR-X-2020-01, filed January 2, 2020.";
    let heading = "7. Basis for Summary Effectiveness Pursuant to Section 19(b)(3) or for Accelerated\nEffectiveness Pursuant to Section 19(b)(2)";
    let next = "8. Proposed Rule Change Based on Rules of Another|That was filed under Section 19(b)(3)(A) and Rule 19b-4(f)(5).";
    let summary = "It is filed under Section 19(b)(3)(A)<sup>9</sup> and Rule 19b–4(f)(6).";
    let basis = "Section 19(b)(3)(A) and Rule 19b-4(f)(6)";
    let waiver = format!(
        "{summary} The Exchange asks that the Commission waive the 30-day operative delay."
    );
    let no_waiver = format!(
        "{summary} The Exchange does not request a waiver of the operative delay. It requests that the five days of notice be waived."
    );
    for (item, notice, expected) in [
        (
            &*waiver,
            "on May 1, 2024, X filed it.",
            json!(["2024-05-01", basis, true]),
        ),
        (
            &no_waiver,
            "on [insert date], X filed it.",
            json!([null, basis, null]),
        ),
        (
            "Not applicable.",
            "on May 32, 2024, X filed it.",
            json!([null, null, null]),
        ),
        (
            "It is not filed under Section 19(b)(3)(A). Approval is sought under Section 19(b)(2).",
            "on May 1, 2024, X filed it. SR-X-2024-05, filed 2024-05-02.",
            json!([null, "Section 19(b)(2)", null]),
        ),
    ] {
        let form = format!("{cover}|{heading}|{item}|{next}|Notice is hereby given that {notice}|");
        let folder = Folder::with("f.txt", form.replace('|', "\n\n") + &exhibit("(a) One."));
        let data = folder.run("filing f.txt --format json").json();
        assert_eq!(
            json!([data["filed"], data["basis"], data["requests_waiver"]]),
            expected,
            "{item}"
        );
        let draft = folder.run("filing f.txt --exchange X -o -").exits(0).out;
        assert_eq!(
            draft.contains("\nfiled: 2024-05-01\n"),
            expected[0].is_string()
        );
        assert_eq!(draft.contains("Section 19(b)"), expected[1].is_string());
    }
}

fn two_filings() -> Folder {
    let folder = Folder::with(
        "f/A.txt",
        exhibit("(a) One.|(b) At most 1,000 contracts.|(c) Three."),
    );
    folder.write(
        "f/B.txt",
        exhibit("[(a) One.]|[(b)](a) At most 1,000 contracts. It may be off.|[(c)](b) No change."),
    );
    folder.write("r/.keep", "");
    folder
        .run("filing f/A.txt --exchange NEWX --effective 2024-01-02 -o r/a.yaml")
        .exits(0);
    folder
}

#[test]
fn a_chain_of_drafts_gives_the_text_on_any_day() {
    let folder = two_filings();
    let second = "filing f/B.txt --rulesets r --amends A -o r/b.yaml --effective";
    folder
        .run(&format!("{second} 2023-01-02"))
        .refuses(&["before A", "2024-01-02"]);
    folder
        .run(&format!("{second} soon"))
        .refuses(&["--effective", "soon"]);
    folder.run(&format!("{second} 2024-06-03")).exits(0);
    assert_has(
        &folder.read("r/b.yaml"),
        &[r#"renumber: "7(b)": "7(a)" "7(c)": "7(b)" reprints: - "7(a)""#],
    );
    let text = |day| {
        let call = format!("text NEWX@{day} --rule 7 --rulesets r --filings f --format json");
        let data = folder.run(&call).exits(0).json();
        let row = |own: &serde_json::Value| json!([own["cite"], own["text"]]);
        serde_json::Value::from_iter(items(&data["paragraphs"]).iter().map(row))
    };
    assert_eq!(
        text("2024-06-02"),
        json!([
            ["7(a)", "One."],
            ["7(b)", "At most 1,000 contracts."],
            ["7(c)", "Three."]
        ])
    );
    assert_eq!(
        text("2024-06-03"),
        json!([
            ["7(a)", "At most 1,000 contracts. It may be off."],
            ["7(b)", "Three."]
        ])
    );
    folder
        .run("filing f/B.txt --exchange miax -o b.yaml")
        .refuses(&["MIAX has rulesets already", "--amends"]);
    folder
        .run("filing f/B.txt --exchange a@b -o b.yaml")
        .refuses(&["cannot be a name"]);
    folder
        .run("filing f/B.txt -o b.yaml")
        .refuses(&["--amends", "--exchange"]);
    folder
        .run("filing f/B.txt --exchange X")
        .refuses(&["-o DRAFT.yaml"]);
}

#[test]
fn the_worked_clause_runs_once_it_is_no_comment() {
    let folder = two_filings();
    let draft = folder.read("r/a.yaml");
    let (head, rest) = draft.split_at(draft.find("  # - id: example").unwrap());
    let (clause, tail) = rest.split_at(rest.find("\n\n").unwrap());
    folder.write("r/a.yaml", [head, &clause.replace("# ", ""), tail].concat());
    let check = "check --rulesets r --ruleset A --side buy --price 1 --format json --quantity";
    let outcome = |size| folder.run(&format!("{check} {size}")).json()["outcome"].clone();
    assert_eq!([outcome(1000), outcome(1001)], ["accept", "reject"]);
}

#[test]
fn a_filing_that_cannot_be_placed_is_named_with_the_remedy() {
    let folder = two_filings();
    let told = |more: &str| folder.run(&format!("filing f/B.txt {more}")).exits(0).out;
    assert_has(
        &told("--filings f"),
        &["A.txt was given, but is not used", "start its ruleset"],
    );
    assert!(!told("--filings f").contains("B.txt"));
    assert_has(
        &told("--filings f --rulesets r"),
        &["A was given, but is not used", "--amends A"],
    );
    let placed = told("--filings f --rulesets r --amends A");
    assert!(placed.contains("{+It may be off.+}") && !placed.contains("not used"));
    folder.write(
        "r/m.yaml",
        "id: M\namends: A\ntext_changes: [{ cite: 7(b), change: Rewords it }]",
    );
    assert_has(
        &told("--filings f --rulesets r --amends M"),
        &["M came in between"],
    );
}

#[test]
fn a_draft_repeals_the_clauses_of_a_deleted_paragraph() {
    let draft =
        run("filing examples/exhibit5.txt --rulesets examples/tiers --amends TIER-2024-01 -o -")
            .out;
    assert_has(
        &draft,
        &["leaves it in force", "repeal: - no-offer # - id: no-offer"],
    );
    let check = "check --rulesets examples/tiers --side buy --type market --nbb 1 --nbo 0 --format json --ruleset";
    let folder = Folder::with("d.yaml", draft);
    let outcome = |version| folder.run(&format!("{check} {version}")).json()["outcome"].clone();
    assert_eq!(
        [outcome("TIER-2024-01"), outcome("d.yaml")],
        ["reject", "accept"]
    );
}

#[test]
fn the_library_starts_an_exchange() {
    let rulebook = Rulebook::built_in().unwrap();
    let text = format!(
        "SR-X-2024-05, filed 2024-04-01\n\n{}",
        exhibit("(a) One.|(1) Two.|(2) No change.")
    );
    let filing = rulebook
        .filing_from_reader("f", text.as_bytes(), None)
        .unwrap();
    let day = |month| NaiveDate::from_ymd_opt(2024, month, 1);
    assert_eq!(
        (filing.filed, &filing.basis, &filing.draft),
        (day(4), &None, &None)
    );
    let draft = rulebook.draft(&filing, Some("X"), day(5)).unwrap();
    assert!(draft.contains("reprints:\n  - \"7(a)(1)\"\n\n"), "{draft}");
    let loaded = rulebook
        .to_builder()
        .ruleset_text("d", &draft)
        .build()
        .unwrap();
    let version = loaded
        .as_of("X", day(5).unwrap(), rulebook::Basis::Text)
        .unwrap();
    assert_eq!(version.name(), "SR-X-2024-05 (unfinished)");
    assert!(rulebook.draft(&filing, None, day(5)).is_err());
}

#[test]
fn a_condition_in_english_gets_the_form_to_write() {
    for (english, help) in [
        (
            "price is greater than the offer plus $2",
            "write `price > nbo + 2`",
        ),
        (
            "the limit price is at most 50% of the national best bid",
            "write `price <= 50% * nbb`",
        ),
        (
            "price is more than $2 above the offer",
            "as in `price > nbo + 2.00`",
        ),
        ("the order is too big", "as in `price > nbo + 2.00`"),
    ] {
        let ruleset = format!(
            "id: A\nexchange: A\nclauses: [{{ id: a, cite: '1', then: reject, when: '{english}' }}]"
        );
        Folder::with("a.yaml", ruleset)
            .run("lint a.yaml")
            .refuses(&["a.yaml:3", help]);
    }
}
