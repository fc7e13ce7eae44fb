//! Headings, lost line breaks and the Federal Register's marks. Every text is made up.

use serde_json::{Value, json};

use crate::commands::filing::{cites, read};
use crate::support::{Folder, assert_has, items, strings};

const LONG: &str = "A small lot is an order for fewer than ten contracts of one series";

pub fn texts(filing: &Value) -> Vec<&str> {
    Vec::from_iter(
        items(&filing["paragraphs"])
            .iter()
            .map(|own| own["text"].as_str().unwrap()),
    )
}

#[test]
fn a_heading_needs_no_full_stop_before_it() {
    for (rules, expected) in [
        (format!("[(a) {LONG}]|Rule 8. Steps|(a) One."), "<7(a) 8(a)"),
        (
            format!("[(a) {LONG}]\nRule 8. Steps\n(a) One."),
            "<7(a) 8(a)",
        ),
        (
            format!("(a) One. [{LONG}]|Section 8. Steps in price|(a) One."),
            "7(a) 8(a)",
        ),
        (
            format!("(a) <s>{LONG}</s> More|Rule 8. U.S. Dollar Options|(a) One."),
            "7(a) 8(a)",
        ),
        (
            format!("[(a) {LONG}]|[Rule 8. Steps]|[(a) One]"),
            "<7(a) <8 <8(a)",
        ),
        (format!("a. One.|[b. {LONG}]|b. Two."), "7(a) <7(b) 7(b)"),
        (
            format!("(a) {LONG}, under|Rule 8 Price Steps|and no other."),
            "7(a)",
        ),
    ] {
        assert_eq!(cites(&read(&rules)), expected, "{rules}");
    }
}

#[test]
fn text_on_a_heading_is_the_rules_own() {
    for (heading, title, text, doubts) in [
        (
            "Rule 8. Steps. Each order is checked.",
            "Steps.",
            "Each order is checked.",
            0,
        ),
        (
            "Rule 8. Hours: The Exchange opens at nine.",
            "Hours:",
            "The Exchange opens at nine.",
            0,
        ),
        (
            "Sec. 8 Buys and Sells The checks apply at once.",
            "Buys and Sells",
            "The checks apply at once.",
            1,
        ),
        (
            "Rule 8. Members shall keep records.",
            "",
            "Members shall keep records.",
            1,
        ),
    ] {
        let filing = read(&format!("(a) One.|{heading}|(a) Two."));
        assert_eq!(cites(&filing), "7(a) 8 8(a)", "{heading}");
        let own = &filing["paragraphs"][1];
        assert_eq!([&own["title"], &own["text"]], [title, text]);
        assert_eq!(items(&filing["doubts"]).len(), doubts, "{heading}");
    }
    let filing =
        read("(a) One.|Rule 8. Steps (a) Two.|Rule 9. Duties of market makers|(a) No change.");
    assert_eq!(
        (cites(&filing).as_str(), &filing["doubts"]),
        ("7(a) 8(a)", &json!([]))
    );
    assert_eq!(
        strings(&filing["passed_over"]),
        [
            "EXHIBIT 5",
            "Rule 7. Checks",
            "Rule 8. Steps",
            "Rule 9. Duties of market makers",
            "(a) No change."
        ]
    );
}

#[test]
fn lost_line_breaks_are_named() {
    let rule = "Rule 7. Checks (a) A buy is checked. (b) A sell is not.";
    for lead in ["", "EXHIBIT 5 ", "EXHIBIT 5\n"] {
        let folder = Folder::with("f.txt", format!("{lead}{rule}"));
        folder
            .run("filing f.txt")
            .refuses(&["line breaks seem to be lost"]);
    }
    let filing = read("(a) One.|(b) Two. (c) Three. (d) Four.");
    assert_has(
        &filing["doubts"].to_string(),
        &["A line break may be lost in `Two. (c) Three.`"],
    );
    assert_eq!(
        cites(&read("(a) One.\u{2028}\u{2028}(b) Two.")),
        "7(a) 7(b)"
    );
}

#[test]
fn the_federal_registers_numbers_and_marks_are_no_rule_and_no_deletion() {
    for [first, second] in [
        ["\\1\\", "\\2\\"],
        ["[1]", "[2]"],
        ["[^1]", "[^2]"],
        ["<sup>[1]</sup>", "[[2]]"],
    ] {
        let notice = format!(
            "2019-12345. Notice of Filing\n\n[Release No. 34-1; File No. SR-X-2019-01]\n\nRule 7. Checks\n\n\
             (a) A buy,{first} after [2] 3 days, is held to $5{second}\n\n{first} See \"[t]he rule\".\n\n[[Page 71]]\n\n\
             a contract Start Printed Page 72 at most.\n\n[FR Doc. 2019-12345 Filed 6-3-19; 8:45 am]\nBILLING CODE 8011-01-P"
        );
        let filing = Folder::with("f.txt", notice)
            .run("filing f.txt --format json")
            .json();
        assert_eq!(
            texts(&filing),
            ["A buy,¹ after 3 days, is held to $5² a contract at most."]
        );
        assert_eq!(strings(&filing["paragraphs"][0]["deleted"]), ["2"]);
        assert_eq!(
            (cites(&filing).as_str(), &filing["filing"]),
            ("7(a)", &json!("SR-X-2019-01"))
        );
        assert_has(
            &strings(&filing["passed_over"]).join(" "),
            &["[FR Doc. 2019-12345", "¹ See"],
        );
    }
    let unsure = read("(a) It waits [9] days.|[FR Doc. 2019-12345]");
    assert_has(
        &unsure["doubts"].to_string(),
        &["`[9]` is taken as a deleted figure"],
    );
    let form = "[Release No. 34-1]\n\nEXHIBIT 5\n\nRule 7. Checks\n\n(a) It waits [1] two days.";
    let filing = Folder::with("f.txt", form)
        .run("filing f.txt --format json")
        .json();
    assert_eq!(
        (texts(&filing), &filing["doubts"]),
        (vec!["It waits two days."], &json!([]))
    );
}

#[test]
fn only_paired_stars_are_emphasis_and_a_link_is_no_deletion() {
    for text in [
        "2*3 ticks or Bid*1.5.",
        "$0.50* or $0.75**, or 5%**.",
        "(A+B)*2 or 3*(C+D).",
        "2**3 or 4**2.",
    ] {
        assert_eq!(
            texts(&read(&format!("(a) Use {text}"))),
            [format!("Use {text}")]
        );
    }
    for (written, text, deleted) in [
        (
            "(a) [2]<u>5</u>*10 plus $4* each.",
            "5*10 plus $4* each.",
            "2",
        ),
        (
            "**(a)** ***Bands.*** *At\nmost* **2*3**, <u>*so*</u>.",
            "Bands. At most 2*3, so.",
            "",
        ),
        (
            "(a) See [Rule\n100](https://x.test/1(a)) and [5](c).",
            "See Rule 100 and (c).",
            "5",
        ),
        (
            "(a) Pay \\[$1\\] [**$2**]{.underline} [now]{.ul}.",
            "Pay $2 now.",
            "$1",
        ),
        (
            "(a) Pay $5[1](#note) [under [Rule 9](r.html)].",
            "Pay $5¹.",
            "under Rule 9",
        ),
    ] {
        let filing = read(written);
        assert_eq!(texts(&filing), [text]);
        assert_eq!(
            strings(&filing["paragraphs"][0]["deleted"]).concat(),
            deleted
        );
    }
}

#[test]
fn a_partly_changed_number_gives_the_whole_former_one() {
    for (heading, expected, doubts) in [
        ("Rule 5.3[3]<u>4</u>. Steps", "5.34(a)<5.33(a)", 0),
        ("Rule [5]<u>6</u>.33. Steps", "6.33(a)<5.33(a)", 0),
        ("Section 1[7]<u>8</u>. Steps", "18(a)<17(a)", 0),
        ("IM-7150-[3]<u>2</u>", "IM-7150-2(a)<IM-7150-3(a)", 0),
        ("Rule [9]8. Steps", "8(a)<9(a)", 0),
        ("Rule 5.3[3]4. Steps", "5.34(a)<5.33(a)", 1),
        ("Rule [5]6.33. Steps", "6.33(a)<5.33(a)", 1),
    ] {
        let filing = read(&format!("(a) One.|{heading}|(a) Two."));
        assert_eq!(cites(&filing), format!("7(a) {expected}"));
        assert_eq!(items(&filing["doubts"]).len(), doubts, "{heading}");
    }
}

#[test]
fn a_wrapped_reference_begins_no_rule() {
    for lead in ["as described in", "under Exchange", "under Rule 5, and"] {
        for rest in ["Rule 8. The Exchange will announce it.", "Rule 8."] {
            let filing = read(&format!("(a) It acts {lead}\n{rest}|(b) Two."));
            assert_eq!(texts(&filing), [&format!("It acts {lead} {rest}"), "Two."]);
        }
    }
}

#[test]
fn doubts_are_raised_where_due_and_quote_deletions_in_brackets() {
    for (rules, doubt) in [
        ("(a) It is [5] <u>10</u>, [$1] 2 or 3 [4].", ""),
        ("(g) No change.|(h) One.", ""),
        ("(a) So:|(1) One.|For example, two.", ""),
        ("(a) So:|(1) One.|More of it.|(2) Two.", ""),
        ("(g) One [5]<u>6</u>.", "begins at `(g) One [5]6.`"),
        ("(a) It was [$1 0].", "may have split a figure"),
        (
            "(a) So:|(1) 6%; and|(2) 4%.|Each is rounded.|(b) Two.",
            "a paragraph above it",
        ),
        (
            "(a) One.|(b) <u>The timer is short.</u>",
            "It is taken as new",
        ),
    ] {
        let doubts = &read(rules)["doubts"];
        assert_eq!(
            items(doubts).len(),
            usize::from(!doubt.is_empty()),
            "{rules}"
        );
        assert_has(&doubts.to_string(), &[doubt]);
    }
    let moved = read("[(b)](a) No change.|(b) One.");
    assert!(strings(&moved["passed_over"]).contains(&"[(b)](a) No change."));
    let text = "EXHIBIT 5\n\nNew text is in italics.\n\nRule 7. Checks\n\n(a) <u>Bands</u>. One.\n\n(b) *Two.*";
    let filing = Folder::with("f.txt", text)
        .run("filing f.txt --format json")
        .json();
    assert_has(&filing["doubts"].to_string(), &["speaks of italics"]);
    assert_eq!(filing["paragraphs"][1]["edit"], "unknown");
}
