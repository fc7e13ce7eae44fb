//! A rule's words as they stood, and `show` for one rule. Every exhibit is made up.

use serde_json::Value;

use crate::support::{Folder, assert_has, items, run};

const TIERS: &str = "--rulesets examples/tiers --filings examples/tiers";

const BASE: &str = "id: X-0\nexchange: X\neffective: 2010-01-04\nreconstructed: From X-1.
clauses: [{ id: band, cite: 7(a), when: price > 5, then: reject }]
not_modelled: [{ date: 2016-01-04, filing: K-9, rules: ['7'], change: Amends Rule 7 }]";
const FIRST: &str = "EXHIBIT 5\n\nRule 7. Checks\n\n<u>(a) Prices.</u>\n\n<u>(1)</u>[(a)] The limit is [$5]<u>$6</u>.\n\n(b) The size is ten.\n";
const SECOND: &str = "EXHIBIT 5\n\nRule 7. Checks\n\n(a) Prices.\n\n(1) The limit is $6[ at most].\n\n(2) Sells have none.\n";

/// A reconstructed baseline and two filings. The second has lost its underlining.
fn exchange() -> Folder {
    let folder = Folder::with("r/0.yaml", BASE);
    folder
        .write("r/1.yaml", "id: X-1\namends: X-0\neffective: 2014-01-02\nreprints: ['7']\nrenumber: { 7(a): 7(a)(1) }
sources: [{ title: The first, url: 'https://example.org/1' }]")
        .write("r/2.yaml", "id: X-2\namends: X-1\neffective: 2019-01-02\nuncertain: { until: 2019-02-01 }\nreprints: [7(a)]\ntext_changes: [{ cite: 7(a), change: Edits it. }]\nclauses: [{ id: band, cite: 7(a)(1), when: price > 6, then: reject }]")
        .write("f/X-1.txt", FIRST.replace("</u>.", "</u> at most."))
        .write("f/X-2.txt", SECOND);
    folder
}

fn words(data: &Value) -> Vec<String> {
    let words = |own: &Value| {
        format!("{} {} {}", own["cite"], own["printed_by"], own["text"]).replace('"', "")
    };
    items(&data["paragraphs"]).iter().map(words).collect()
}

fn text(folder: &Folder, call: &str) -> Value {
    folder
        .run(&format!(
            "text {call} --rulesets r --filings f --format json"
        ))
        .exits(0)
        .json()
}

#[test]
fn each_paragraph_comes_from_the_filing_that_last_printed_it() {
    let data = run(&format!(
        "text TIER@2024-08-01 --rule 7(b)(2) {TIERS} --format json"
    ))
    .json();
    assert_eq!(
        words(&data),
        ["7(b)(2) TIER-2024-07 40% of the offer, at an offer of $10.00 or under;"]
    );
    let after_the_pilot = run(&format!(
        "text TIER@2025-01-02 --rule 7(b)(2) {TIERS} --format json"
    ))
    .json();
    assert_eq!(
        words(&after_the_pilot),
        ["7(b)(2) TIER-2024-01 50% of the offer, at an offer of $10.00 or under;"]
    );
}

#[test]
fn words_before_the_first_filing_are_read_back_with_their_old_labels() {
    let data = text(&exchange(), "X@2012-01-03 --rule 7");
    assert_eq!(
        words(&data),
        [
            "7(a) X-1 The limit is $5 at most.",
            "7(b) X-1 The size is ten."
        ]
    );
    assert_eq!(data["paragraphs"][0]["read_back"], true);
    assert_has(
        &data["notices"].to_string(),
        &["read back from a later filing, X-1"],
    );
}

#[test]
fn an_amendment_that_we_lack_is_named_unless_a_later_filing_shows_no_trace_of_it() {
    let notices = text(&exchange(), "X@2017-01-03 --rule 7")["notices"].to_string();
    assert_has(
        &notices,
        &["We do not have the text of K-9, which may have changed Rule 7(b)."],
    );
    assert!(
        !text(&exchange(), "X@2015-01-02 --rule 7")["notices"]
            .to_string()
            .contains("K-9")
    );
}

#[test]
fn a_doubtful_day_is_decisive_only_for_words_that_differ() {
    let first = |call| text(&exchange(), call)["notices"][0]["code"].clone();
    assert_eq!(first("X@2019-01-15 --rule 7(a)"), "date-uncertain");
    assert_ne!(first("X@2019-01-15 --rule 7(b)"), "date-uncertain");
}

#[test]
fn a_redline_follows_paragraphs_across_filings() {
    let data = text(&exchange(), "X@2012-01-03 X@2020-01-02 --rule 7");
    let change =
        |own: &Value| format!("{} {} {}", own["filing"], own["cite"], own["edit"]).replace('"', "");
    assert_eq!(
        Vec::from_iter(items(&data["changes"]).iter().map(change)),
        [
            "X-1 7(a) added",
            "X-1 7(a)(1) reworded",
            "X-2 7(a)(1) reworded",
            "X-2 7(a)(2) added",
        ]
    );
    assert_has(
        data["paragraphs"][1]["redline"].as_str().unwrap(),
        &["[-$5 at most-]", "{+$6+}"],
    );
    let ended = run(&format!(
        "text TIER@2024-08-01 TIER@2025-01-02 --rule 7 {TIERS}"
    ))
    .out;
    assert_has(
        &ended,
        &[
            "7(b)(2) reworded undone after 2024-12-31",
            "[-40%-] {+50%+}",
        ],
    );
}

#[test]
fn a_paragraph_that_the_earlier_text_lacks_is_new_unless_stars_could_hide_it() {
    let edit = |folder: &Folder| {
        let data = folder
            .run("filing f/X-2.txt --rulesets r --filings f --format json")
            .json();
        data["paragraphs"][2]["edit"].clone()
    };
    let folder = exchange();
    assert_eq!(edit(&folder), "new");
    folder.write("f/X-1.txt", FIRST.replace("\n(b)", "\n* * * * *\n\n(b)"));
    assert_eq!(edit(&folder), "unknown");
}

#[test]
fn what_cannot_be_printed_is_refused_with_the_way_forward() {
    let folder = exchange();
    let refuses = |call: &str, parts| {
        folder
            .run(&format!("text {call} --rulesets r"))
            .refuses(parts)
    };
    refuses(
        "X@2015-01-02 --rule 7",
        &["X-1: The first https://example.org/1", "--filings"],
    );
    refuses(
        "X@2015-01-02 --rule 8 --filings f",
        &["no filing that we know of prints rule `8`", "print 7"],
    );
    refuses("X@2001-01-02 --filings f", &["before the first ruleset"]);
    refuses("X-2 X-1 --filings f", &["name the earlier version first"]);
}

#[test]
fn show_gives_one_rule_on_the_day_asked_with_its_thresholds() {
    let out = run("show MIAX@2019-09-01 --rule 519(a)(3)").out;
    assert_has(
        out.lines().next().unwrap(),
        &["MIAX Rule 519(a)(3) on 2019-09-01, under SR-MIAX-2019-26"],
    );
    assert_has(
        &out,
        &["Band cap $2.50 $2.50 by 2014-05-22 MIAX-baseline", "519.02"],
    );
    assert!(
        !out.contains("308") && !out.contains("Market width"),
        "{out}"
    );
    assert_has(
        &run("show MIAX@2019-06-03 --rule 519(a)(3)").out,
        &["It is not known whether SR-MIAX-2019-26 applied on 2019-06-03."],
    );
    run("show MIAX@2019-09-01 --rule 999").refuses(&["no provision", "519"]);
}

#[test]
fn words_that_may_be_additions_are_never_run_into_the_old_ones() {
    let folder = exchange();
    folder.write("f/X-1.txt", "EXHIBIT 5\n\nRule 7. Checks\n\n(a) Prices.\n\n(1)[(a)] See Rule [9(b)]9(c).\n\n(b) See (a)(1)[(a)].\n");
    let data = text(&folder, "X@2012-01-03 --rule 7");
    assert_eq!(
        words(&data),
        ["7(a) X-1 See Rule [9(b)]9(c).", "7(b) X-1 See (a)."]
    );
    let out = folder
        .run("text X@2012-01-03 --rule 7 --rulesets r --filings f")
        .out;
    assert_has(&out, &["Words beside them may be its additions."]);
}

#[test]
fn a_summary_of_a_filing_does_not_let_a_figure_hide_other_edits() {
    let summary = |paragraph: &str| {
        Folder::with(
            "f.txt",
            format!("EXHIBIT 5\n\nRule 7. Checks\n\n{paragraph}\n"),
        )
        .run("filing f.txt")
        .out
    };
    let both = summary("(a) The [greater] <u>lesser</u> of 10% and [$1.50] <u>$2.00</u> applies.");
    assert_has(
        &both,
        &["changes $1.50 to $2.00, and changes other words too"],
    );
    assert!(!summary("(a) The limit is [$1.50] <u>$2.00</u>.").contains("other words"));
    for no_figure in [
        "(a) It ends on [June 30] <u>December 31</u>, 2019.",
        "(a) Fees are [$0.10 for Customers and $0.20 for Firms] <u>$0.20 for Firms and $0.10 for Customers</u>.",
    ] {
        assert_has(
            summary(no_figure).lines().next().unwrap(),
            &["rewords one sentence"],
        );
    }
    assert_has(
        &summary("(a) The limit is [$1.50] $2.00.\n\n(b) Sweeps are exempt."),
        &["a whole one may be new: 7(a) and 7(b)."],
    );
}
