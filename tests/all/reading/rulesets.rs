//! Users' rulesets: new exchanges, inserted filings, replacements and awkward YAML.

use serde_json::json;

use crate::support::{Folder, assert_has, files_under};

const NEW_EXCHANGE: &str = "
id: ACME-1
exchange: ACME
effective: 2020-01-02
facts:
  account: { values: [retail, pro], default: retail }
thresholds: { cap: 0.10 }
clauses:
  - { id: cap, cite: 7(a), when: [account is retail, price > nbo + min(cap, 2 * nbo)], then: reject }
";

#[test]
fn one_file_makes_a_new_exchange_with_its_own_facts() {
    let folder = Folder::with("mine/acme.yaml", NEW_EXCHANGE);
    let check = |order: &str| {
        let line =
            "check --rulesets mine --exchange acme --date 2021-01-04 --format json --side buy";
        folder.run(&format!("{line} {order}")).exits(0).json()
    };
    assert_eq!(check("--price 0.31 --nbo 0.20")["cites"], json!(["7(a)"]));
    assert_eq!(check("--price 0.30 --nbo 0.20")["outcome"], "accept");
    assert_eq!(
        check("--price 0.31 --nbo 0.20 --set account=pro")["outcome"],
        "accept"
    );
}

#[test]
fn an_inserted_filing_carries_into_later_ones_and_lint_notes_it() {
    let filing =
        "id: mine\namends: SR-MIAX-2014-20\neffective: 2016-01-04\nthresholds: { market_width: 3 }";
    let folder = Folder::with("mine/a.yaml", filing);
    let outcome = |date: &str| {
        let order = "--side buy --type market --nbb 1 --nbo 4 --format json";
        folder
            .run(&format!(
                "check --rulesets mine --exchange MIAX --date {date} {order}"
            ))
            .json()["outcome"]
            .clone()
    };
    assert_eq!(
        [
            outcome("2016-01-03"),
            outcome("2016-01-04"),
            outcome("2023-01-04")
        ],
        ["accept", "reject", "reject"]
    );
    assert_has(
        &folder.run("lint SR-MIAX-2019-26 --rulesets mine").out,
        &["note: intervening-ruleset", "mine took effect between"],
    );
}

#[test]
fn a_replacement_for_a_built_in_ruleset_is_announced() {
    let original = include_str!("../../../rulesets/pearl/PEARL-519.yaml");
    let folder = Folder::with(
        "mine/p.yaml",
        original.replace("low_offer_band: 0.25", "low_offer_band: 0.05"),
    );
    let run = folder.run(
        "check --rulesets mine --exchange PEARL --date 2022-01-03 --side buy --price 0.2 --nbo 0.1 --full",
    );
    assert_has(
        &run.exits(0).out,
        &["reject", "replaces the built-in ruleset PEARL-519"],
    );
}

#[test]
fn a_draft_never_changes_what_a_date_resolves_to() {
    let folder = Folder::new();
    let check =
        "check --exchange MIAX --date 2025-01-02 --side buy --price 14 --nbo 12 --format json";
    assert_eq!(
        folder
            .run(&format!("{check} --rulesets examples/draft.yaml"))
            .json()["outcome"],
        "accept"
    );
    assert_eq!(
        folder
            .run("diff MIAX@2025-01-02 examples/filing.yaml --format json")
            .json()["from"],
        "SR-MIAX-2022-40"
    );
}

#[test]
fn yaml_is_read_as_editors_save_it() {
    let windows = format!("\u{feff}{}", NEW_EXCHANGE.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for content in [windows.as_bytes(), &utf16] {
        let shown = Folder::with("a.yaml", content)
            .run("show a.yaml --format json")
            .exits(0)
            .json();
        assert_eq!(shown["thresholds"], json!({ "cap": "0.10" }));
    }
}

#[test]
fn rulesets_past_a_limit_are_refused() {
    let with_condition =
        |text: String| NEW_EXCHANGE.replace("account is retail", &format!("'{text}'"));
    let aliases: String = (1..12)
        .map(|n| format!("a{n}: &a{n} [{}]\n", format!("*a{},", n - 1).repeat(20)))
        .collect();
    for (content, part) in [
        (
            with_condition(format!("{}price > 1{}", "(".repeat(40), ")".repeat(40))),
            "32",
        ),
        (
            with_condition(format!("{}price > 1", "not ".repeat(900))),
            "32",
        ),
        (
            with_condition(format!("price > 1{}", " + 1".repeat(2000))),
            "4000 bytes",
        ),
        (
            format!("{NEW_EXCHANGE}{}", "# padding\n".repeat(110_000)),
            "1 MiB",
        ),
        (format!("a0: &a0 [x]\n{aliases}"), "limit"),
        (format!("id: {}", "[".repeat(100_000)), "a.yaml"),
    ] {
        Folder::with("a.yaml", content)
            .run("show a.yaml")
            .refuses(&["a.yaml", part]);
    }
}

#[test]
fn a_hundred_chained_rulesets_with_two_hundred_clauses_load_and_diff() {
    let folder = Folder::with("mine/0.yaml", NEW_EXCHANGE);
    for n in 1..=100 {
        let clause = |side: &str| {
            format!(
                "  - {{ id: {side}{n}, cite: 8({n}), when: [side is {side}, price = {n}, quantity > {n}], then: reject }}\n"
            )
        };
        let head = format!(
            "id: ACME-{}\namends: ACME-{n}\neffective: {}-{:02}-01\n",
            n + 1,
            2021 + n / 12,
            n % 12 + 1
        );
        folder.write(
            &format!("mine/{n}.yaml"),
            format!("{head}clauses:\n{}{}", clause("buy"), clause("sell")),
        );
    }
    let diff = folder
        .run("diff ACME-101 --rulesets mine --format json")
        .exits(0)
        .json();
    assert_eq!(diff["regions"][0]["example"]["price"], "100.00");
    assert_eq!(diff["verdict"], "stricter");
}

#[test]
fn the_engine_names_no_exchange_or_rule() {
    for path in files_under("src") {
        let text = std::fs::read_to_string(&path).unwrap();
        let code = text
            .split("#[cfg(test)]")
            .next()
            .unwrap()
            .lines()
            .filter(|l| !l.trim_start().starts_with("//"));
        let law: Vec<&str> = code
            .filter(|line| {
                ["MIAX", "PEARL", "519("]
                    .iter()
                    .any(|word| line.contains(word))
            })
            .collect();
        assert_eq!(law, [""; 0], "{}", path.display());
    }
}
