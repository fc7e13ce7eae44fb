//! The notices that limit a verdict, in each form of a diff.

use rulebook::{Basis, Rulebook, Weight};
use serde_json::Value;

use crate::support::{Folder, assert_has, items};

/// Two filings that renumber a band, with known changes before, between and after them.
const FIRST: &str = "id: X-1\nexchange: X\neffective: 2020-01-02
clauses: [{ id: band, cite: 7(a), when: [side is buy, price > nbo + 1.00], then: reject }]
not_modelled:
  - { date: 2020-01-02, filing: K-0, change: Already in the text }
  - { date: 2020-06-01, filing: K-1, change: Amends Rule 7 }
  - { date: 2022-06-01, filing: K-2, change: Comes later }\n";
const SECOND: &str = "id: X-2\namends: X-1\neffective: 2021-01-04\n";
const SIZE: &str = "{ id: size, cite: '8', when: quantity > 100, then: reject }";
const READING: &str = "readings: [{ id: r, text: Refused means rejected., clauses: [size] }]";

fn exchange(first: &str, second: &str) -> Folder {
    let folder = Folder::with("rules/1.yaml", first);
    folder.write("rules/2.yaml", format!("{SECOND}{second}"));
    folder
}

fn output(folder: &Folder, command: &str) -> String {
    let line = format!("{command} --rulesets rules");
    folder.run(&line).exits(0).out
}

/// The weight and the text of each notice with the code.
fn notices(folder: &Folder, command: &str, code: &str) -> Vec<String> {
    let json = output(folder, &format!("{command} --format json"));
    let json: Value = serde_json::from_str(&json).unwrap();
    let all = items(&json["notices"]).iter();
    let describe = |own: &Value| format!("{}: {}", own["weight"], own["text"]).replace('"', "");
    all.filter(|own| own["code"] == code)
        .map(describe)
        .collect()
}

/// The first line gives the doubt, and the next paragraph its details. A memo has both in its short answer.
fn assert_warns(folder: &Folder, words: &str) {
    let text = output(folder, "diff X-2");
    assert_has(text.lines().next().unwrap(), &[". But "]);
    assert_has(text.split("\n\n").nth(1).unwrap(), &[words]);
    let memo = output(folder, "diff X-2 --format html");
    assert_has(memo.split("legal advice").next().unwrap(), &[words]);
}

#[test]
fn known_changes_between_a_filing_and_the_ruleset_that_it_amends_are_told() {
    let folder = exchange(FIRST, &format!("clauses: [{SIZE}]"));
    let told = "material: A known change of X (2020-06-01, K-1) is not modelled: Amends Rule 7.";
    for versions in ["X-2", "X-2 X-1", "X-1 X@2021-02-01"] {
        let found = notices(&folder, &format!("diff {versions}"), "not-modelled");
        assert_eq!(found, [told], "{versions}");
    }
    let later = notices(&folder, "diff X@2020-07-01 X-2", "not-modelled");
    assert_eq!(later, [""; 0]);
}

#[test]
fn equivalence_across_a_known_change_is_decisive() {
    let folder = exchange(FIRST, "renumber: { 7(a): 7(b) }");
    let found = notices(&folder, "diff X-2", "not-modelled");
    assert!(found.len() == 1 && found[0].starts_with("decisive"));
    assert_warns(&folder, "K-1");
    assert_eq!(output(&folder, "diff X-2").matches("K-1").count(), 1);
}

#[test]
fn a_reading_is_decisive_only_where_the_verdict_rests_on_it() {
    let alone = exchange(FIRST, &format!("clauses: [{SIZE}]\n{READING}"));
    assert!(notices(&alone, "diff X-2", "reading")[0].starts_with("decisive"));
    assert_warns(&alone, "Refused means rejected.");

    let other = "{ id: cap, cite: '9', when: [side is sell, price > 500], then: reject }";
    let folder = exchange(FIRST, &format!("clauses: [{SIZE}, {other}]\n{READING}"));
    assert!(notices(&folder, "diff X-2", "reading")[0].starts_with("material"));
    assert!(!output(&folder, "diff X-2").contains(". But "));
}

#[test]
fn a_percentage_taken_for_dollars_is_decisive_where_it_bears_on_the_diff() {
    let slip = FIRST.replace("+ 1.00", "+ 50%");
    // The unchanged band hides this clause, which a band of half the offer would not.
    let hidden = "{ id: far, cite: '9', when: [side is buy, price > nbo + 2.00], then: reject }";
    let folder = exchange(&slip, &format!("clauses: [{hidden}]"));
    for command in ["diff X-2", "show X-2"] {
        let found = notices(&folder, command, "percent-as-dollars");
        assert_eq!(found.len(), 1);
        assert_has(&found[0], &["decisive", "7(a)", "$0.50", "`50% * nbo`"]);
    }
    assert_warns(&folder, "$0.50");

    let apart = exchange(&slip, &format!("clauses: [{SIZE}]"));
    assert_eq!(notices(&apart, "diff X-2", "percent-as-dollars"), [""; 0]);
}

#[test]
fn the_library_has_the_notices_of_the_json_with_the_gravest_first() {
    let second = format!("{SECOND}clauses: [{SIZE}]\n{READING}");
    let builder = Rulebook::builder().ruleset_text("1", FIRST);
    let rulebook = builder.ruleset_text("2", &second).build().unwrap();
    let after = rulebook.version("X-2", Basis::Text).unwrap();
    let diff = after.before().unwrap().differences(&after).unwrap();
    let found = diff.notices().iter().map(|own| (own.code(), own.weight()));
    assert_eq!(
        Vec::from_iter(found),
        [
            ("reading", Weight::Decisive),
            ("not-modelled", Weight::Material),
            ("scope", Weight::Standing)
        ]
    );
    let json: Value = serde_json::from_str(&diff.report().json()).unwrap();
    assert_eq!(json, serde_json::to_value(&*diff).unwrap());
    assert_eq!(json["notices"][1]["text"], diff.caveats[1]);
}

#[test]
fn show_and_timeline_give_the_notices_of_their_rulesets() {
    let folder = exchange(FIRST, &format!("expires: 2021-12-31\nclauses: [{SIZE}]"));
    for command in ["show X-2", "timeline X", "diff X-2"] {
        let found = notices(&folder, command, "pilot");
        assert!(
            found.len() == 1 && found[0].contains("2021-12-31"),
            "{command}"
        );
    }
    for command in ["show X-1", "timeline MIAX"] {
        assert_eq!(notices(&folder, command, "pilot"), [""; 0]);
    }
}

#[test]
fn a_list_of_changed_paragraphs_names_those_whose_additions_cannot_be_seen() {
    let folder = exchange(FIRST, &format!("clauses: [{SIZE}]"));
    let list = |filings: &str| output(&folder, &format!("diff X-2 {filings}")).replace("\n  ", " ");
    let head = "EXHIBIT 5\n\nRule 7. Checks\n\n";
    folder.write("X-2.txt", format!("{head}(a) One [old] thing.\n\n(b) Two."));
    assert_has(
        &list("--filings X-2.txt"),
        &["words of 7(a), and may add words to 7(b),"],
    );

    folder.write("X-1.txt", format!("{head}(a) One old thing.\n\n(b) Two."));
    assert_has(
        &list("--filings X-2.txt --filings X-1.txt"),
        &["words of 7(a)."],
    );
}

#[test]
fn what_is_compared_twice_is_named_once_whatever_its_label_says() {
    let facts = "facts: { gap: { kind: dollars, label: the gap that is open } }";
    let clause =
        "{ id: gap, cite: '9', when: [side is sell, gap > 1.00, gap < 2.00], then: reject }";
    let folder = exchange(FIRST, &format!("{facts}\nclauses: [{clause}]"));
    let text = output(&folder, "diff X-2 --full").replace("\n  ", " ");
    assert_has(
        &text,
        &["the gap that is open is above $1.00 and below $2.00"],
    );
}
