//! Memos and records, as HTML and as Word files.

use std::io::Read;

use crate::support::{Folder, assert_has, run};

const FILING: &str = "diff SR-MIAX-2019-26";
const RECORD: &str = "check --exchange MIAX --date 2019-07-01T13:45:03Z --side buy --price 0.20 --nbo 0.10 --order-id A17 --member DESK --symbol XYZ190719C00070000";
const RECONCILE: &str = "reconcile examples/orders.csv --responses examples/responses.csv";
const IMPACT: &str = "impact examples/orders.csv --to SR-MIAX-2019-26";

fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start).unwrap().1.split_once(end).unwrap().0
}

fn html(folder: &Folder, command: &str) -> String {
    folder.run(&format!("{command} -o out.html")).exits(0);
    folder.read("out.html")
}

fn word(folder: &Folder, command: &str) -> Vec<u8> {
    folder.run(&format!("{command} -o out.docx")).exits(0);
    std::fs::read(folder.path("out.docx")).unwrap()
}

fn part(file: &[u8], name: &str) -> String {
    let (mut archive, mut text) = (
        zip::ZipArchive::new(std::io::Cursor::new(file)).unwrap(),
        String::new(),
    );
    archive
        .by_name(name)
        .unwrap()
        .read_to_string(&mut text)
        .unwrap();
    text
}

/// Each point of a chart's series, in dollars.
fn series(chart: &str, index: usize) -> Vec<(String, Option<String>)> {
    let own = chart.split("<c:ser>").nth(index + 1).unwrap();
    let [across, up] =
        ["xVal", "yVal"].map(|axis| between(own, &format!("<c:{axis}>"), &format!("</c:{axis}>")));
    let value = |values: &str, index: usize| {
        Some(
            values
                .split_once(&format!("idx=\"{index}\"><c:v>"))?
                .1
                .split('<')
                .next()?
                .to_owned(),
        )
    };
    (0..)
        .map_while(|index| Some((value(across, index)?, value(up, index))))
        .collect()
}

#[test]
fn the_short_answer_has_what_changed_what_was_wrong_and_when_the_system_followed() {
    let memo = html(&Folder::new(), FILING);
    assert_has(
        between(&memo, "Short answer", "What changes"),
        &[
            "Looser for limit buys at offers up to $0.48",
            "contradicts itself for limit sells at a bid of exactly $0.25",
            "SR-MIAX-2019-41, of 2019-10-01, removed the contradiction",
            "followed on 2019-08-19, 87 days after the filing",
            "SR-MIAX-2017-09 and SR-MIAX-2018-34, which amend Rule 519",
            "language model",
        ],
    );
}

#[test]
fn a_users_own_filings_get_the_same_answer() {
    let band = |test: &str| {
        format!(
            "{{ id: band, cite: 7(a), when: [side is sell, nbb {test} 1, price < nbb - 0.10], then: reject }}"
        )
    };
    let promise = "{ id: low, cite: 7(a), when: [side is sell, nbb <= 1], then: accept }";
    let folder = Folder::with(
        "r/a.yaml",
        format!(
            "{{ id: A, exchange: X, effective: 2020-01-01, clauses: [{}, {promise}] }}",
            band(">")
        ),
    );
    folder.write("r/b.yaml", format!("{{ id: B, amends: A, effective: 2020-02-01, live: {{ date: 2020-03-01, at_the_latest: true }}, clauses: [{}] }}", band(">=")));
    folder.write("r/c.yaml", "{ id: C, amends: B, effective: 2020-04-01, clauses: [{ id: other, cite: '8', when: price > 900, then: reject }] }");
    assert_has(
        &html(&folder, "diff B --rulesets r"),
        &[
            "exactly $1.00",
            "no later filing that removes",
            "by 2020-03-01, at most 29 days after",
        ],
    );
    folder.write(
        "r/d.yaml",
        "{ id: D, amends: C, effective: 2020-05-01, repeal: [low] }",
    );
    assert_has(
        &html(&folder, "diff B --rulesets r"),
        &["D, of 2020-05-01, removed"],
    );
    assert_has(
        &html(&folder, "diff examples/draft.yaml"),
        &[
            "Stricter for limit buys at offers of $4.01 or more",
            "offer + $2.00",
        ],
    );
}

#[test]
fn code_comes_only_with_the_full_memo() {
    for command in [
        FILING,
        IMPACT,
        RECONCILE,
        "diff SR-MIAX-2022-40",
        "diff MIAX@2020-01-02 PEARL@2020-01-02",
        "impact examples/orders.csv --from MIAX --to PEARL-519",
    ] {
        let memo = html(&Folder::new(), command);
        let body = between(&memo, "<body>", "</body>");
        for code in [
            "<code>",
            "<pre>",
            "examples/",
            "rulebook ",
            "nbo",
            "max_size",
            "sha256",
            " --",
        ] {
            assert!(!body.contains(code), "`{code}` in the memo of {command}");
        }
    }
}

#[test]
fn a_heading_has_only_the_lines_that_are_given() {
    let memo = html(
        &Folder::new(),
        &format!("{FILING} --memo-to <Counsel> --memo-re Bands"),
    );
    assert_eq!(
        between(&memo, "<dl>", "</dl>"),
        "<dt>To</dt><dd>&lt;Counsel&gt;</dd><dt>Re</dt><dd>Bands</dd>"
    );
    run(&format!("{FILING} --memo-to Counsel")).refuses(&["only a memo has a heading"]);
}

#[test]
fn a_chart_has_the_furthest_price_that_check_accepts() {
    let file = word(&Folder::new(), FILING);
    let buys = part(&file, "word/charts/chart0.xml");
    let sells = part(
        &word(&Folder::new(), "diff PEARL-519"),
        "word/charts/chart0.xml",
    );
    let at = |chart: &str, version: usize, quote: &str| {
        series(chart, version)
            .into_iter()
            .find(|point| point.0 == quote)
            .unwrap()
            .1
            .unwrap()
    };
    // Against an offer of 0.10, rejection began at 0.15 and now begins at 0.35.
    assert_eq!(
        [
            at(&buys, 0, "0.10"),
            at(&buys, 1, "0.10"),
            at(&buys, 1, "0.60")
        ],
        ["0.04", "0.24", "0.29"]
    );
    assert_eq!(
        [at(&sells, 0, "0.25"), at(&sells, 1, "0.25")],
        ["0.24", "0.12"]
    );
}

#[test]
fn a_side_has_a_chart_only_where_its_lines_differ_over_a_range() {
    let charts = |command: &str| html(&Folder::new(), command).matches("<svg").count();
    assert_eq!(
        ["diff SR-MIAX-2022-40", "diff SR-MIAX-2019-41", FILING].map(charts),
        [0, 0, 1]
    );
    assert!(charts("diff --rulesets examples/tiers TIER-2024-07") > 0);
}

#[test]
fn impact_counts_dollars_and_says_what_the_file_covers() {
    let orders = "order_id,side,price,quantity,nbb,nbo\nA,buy,12.10,3,9.90,10\nB,sell,7.755,2,10,10.10\nC,buy,12.20,,9.90,10\nD,buy,13,1,9.90,10\nE,buy,1,1,0.90,1\n";
    let (folder, command) = (
        Folder::with("o.csv", orders),
        "impact o.csv --to examples/draft.yaml",
    );
    let data = folder
        .run(&format!("{command} --multiplier 10 --format json"))
        .json();
    // 2.10 * 3 + 2.245 * 2, ten times.
    assert_eq!(data["through_the_market"][0]["dollars"], "107.90");
    assert_eq!(
        [
            &data["outcomes_before"]["reject"],
            &data["outcomes_after"]["reject"],
            &data["changed_without_dollars"]
        ],
        [1, 4, 1]
    );
    assert_has(
        &html(&folder, &format!("{command} --full")),
        &[
            "multiplier of 100",
            "$1,079.00",
            "reject or cancel 1 under SR-MIAX-2022-40, and 4 under narrower-cap",
            "limit price runs from $1.00 to $13.00",
            "Order “B”: a sell of 2 contracts at $7.755 against a bid of $10.00",
        ],
    );
    let chart = part(&word(&folder, command), "word/charts/chart1.xml");
    assert_eq!(
        series(&chart, 2),
        [("10.00".to_owned(), Some("2.245".to_owned()))]
    );
}

#[test]
fn a_memo_does_not_depend_on_the_threads() {
    let rows: String = (0..60_000)
        .map(|row| format!("buy,{}.{:02},5,{}\n", 6 + row % 9, row % 97, 4 + row % 7))
        .collect();
    let folder = Folder::with("o.csv", format!("side,price,quantity,nbo\n{rows}"));
    let [one, four] = [1, 4].map(|threads| {
        html(
            &folder,
            &format!("impact o.csv --to examples/draft.yaml --threads {threads}"),
        )
    });
    assert_eq!(
        between(&one, "<body>", "</body>"),
        between(&four, "<body>", "</body>")
    );
    assert_has(&one, &["a sample of the orders"]);
}

#[test]
fn a_record_has_the_order_as_given_and_both_bases() {
    let folder = Folder::new();
    assert_has(
        &html(&folder, RECORD),
        &[
            "<dd>A17</dd>",
            "<dd>XYZ190719C00070000</dd>",
            "<dd>DESK</dd>",
            "<dd>2019-07-01T13:45:03Z</dd>",
            "2019-07-01T09:45:03-04:00",
            "The rule allowed this order, but MIAX's system would have rejected it.",
            "Rule 519(a)(3)(i) rejects it",
            "0.20 &gt;= 0.10 + 0.25",
            "MIAX technical alert of 2019-08-16",
            "no size limit",
            "SHA-256",
            "not legal advice",
        ],
    );
    folder
        .run(&format!("{RECORD} --basis system -o r.json"))
        .exits(0);
    let data: serde_json::Value = serde_json::from_str(&folder.read("r.json")).unwrap();
    assert_eq!(
        [
            &data["outcome"],
            &data["on_other_basis"]["outcome"],
            &data["given"]["order_id"]
        ],
        ["reject", "accept", "A17"]
    );
}

#[test]
fn a_word_file_is_the_same_each_time_and_keeps_text_as_text() {
    let folder = Folder::new();
    for command in [FILING, IMPACT, RECONCILE, RECORD] {
        assert!(
            word(&folder, command) == word(&folder, command),
            "{command}"
        );
    }
    let file = word(
        &folder,
        "diff TIER-2024-07 --rulesets examples/tiers --filings examples/tiers --memo-re </w:t>&\u{1}x",
    );
    assert_has(
        &part(&file, "word/document.xml"),
        &[
            "&lt;/w:t&gt;&amp; x",
            "\"Heading1\"",
            "<w:tblHeader>",
            "w:val=\"Added\"",
            "w:val=\"Deleted\"",
            "<c:chart ",
        ],
    );
    assert_has(&part(&file, "word/footer.xml"), &["NUMPAGES"]);
}

#[test]
fn a_versions_page_has_addresses_marks_and_each_thresholds_history() {
    let page = run("show examples/draft.yaml --format html").out;
    assert_has(
        &page,
        &[
            "href=\"#rule-519-a-3\"",
            "href=\"#sources\"",
            "In our model, narrower-cap changes it",
            "<ins>",
        ],
    );
    assert_eq!(page.matches("id=\"rule-519-a-3\"").count(), 1);
    assert_has(
        between(&page, "Band cap", "</table>"),
        &["$2.50", "MIAX-baseline", "$2.00", "narrower-cap"],
    );
}

#[test]
fn a_row_can_be_written_as_it_was_read() {
    let rows = run("replay examples/orders.csv --result-columns read_as").column("read_as");
    assert_eq!(
        rows[9],
        "line=11;order_id=10;exchange=MIAX;date=2021-02-08T12:01:02-05:00;symbol=XYZ 2021-03-19 55 call;side=buy;price=12.05;type=limit;quantity=1"
    );
}

#[test]
fn a_short_answer_keeps_each_direction_and_each_defining_condition() {
    let folder = Folder::with(
        "w.yaml",
        "{ id: w, amends: SR-MIAX-2022-40, thresholds: { market_width: 3.00, zero_bid_offer: 0.05 } }",
    );
    let short =
        |command: &str| between(&html(&folder, command), "Short answer", "legal advice").to_owned();
    assert_has(
        &short("diff w.yaml"),
        &["Stricter for some market", "looser for some market sells"],
    );
    assert_has(
        &short("diff MIAX@2020-01-02 PEARL@2020-01-02"),
        &[
            "market orders from a market maker",
            "apply only where the sender is an Electronic Exchange Member",
        ],
    );
    assert_has(
        &short("diff SR-MIAX-2022-40"),
        &[
            "We read that as a rejection",
            "seems to have changed by 2022-07-07",
        ],
    );
    assert_has(&short("diff PEARL-519"), &["minimum crossing price"]);
    let changes = &folder.run("diff w.yaml --full").out;
    assert!(
        between(changes, "\n4. ", "Example").contains("Rule 519(a)(2)(i) in both"),
        "{changes}"
    );
}

#[test]
fn a_reconciliation_names_its_doubtful_orders_and_doubtful_dates() {
    let orders = "order_id,date,exchange,side,price,nbo,status\nA,2019-06-03,MIAX,buy,0.20,0.10,filled\nB,2020-06-03,MIAX,buy,7,4,filled\n";
    assert_has(
        &html(&Folder::with("o.csv", orders), "reconcile o.csv"),
        &[
            "Line 3, order “B”",
            "For 1 order, whatever the finding, the outcome turns on a date",
            "Went live on 2019-08-19",
        ],
    );
}

#[test]
fn a_record_says_when_a_source_sets_a_clause_aside() {
    let record = html(
        &Folder::new(),
        "check --exchange MIAX --date 2019-09-03 --side sell --price 0.10 --nbb 0.25",
    );
    assert_has(
        &record,
        &[
            "system would have accepted it",
            "would reject it, but a source says",
        ],
    );
}

#[test]
fn one_version_for_every_row_warns_of_other_exchanges() {
    let folder = Folder::with(
        "o.csv",
        "exchange,side,price,nbo\nMIAX,buy,9,1\nCBOE,buy,9,1\nPEARL,buy,9,1\n",
    );
    let summary = folder
        .run("replay o.csv --ruleset SR-MIAX-2014-20 --summary")
        .out;
    assert_has(&summary, &["2 orders sent to another exchange"]);
}

#[test]
fn no_document_holds_a_folders_path() {
    let folder = Folder::with(
        "client-x/o.csv",
        "exchange,date,symbol,side,price,nbo,status\nMIAX,2020-06-03,XYZ,buy,7,4,filled\nMIAX,2020-06-03,XYZ,buy,seven,4,filled\n",
    );
    folder.write(
        "client-x/d.yaml",
        "{ id: SR-MIAX-2022-40, amends: SR-MIAX-2019-41, thresholds: { band_cap: 2.00 } }",
    );
    folder.write("client-x/ref.csv", "class,extended_width\nXYZ,true\n");
    folder.write(
        "client-x/texts/other.txt",
        "EXHIBIT 5\n\nRule 7. Checks\n\n(a) One [old] thing.",
    );
    for (command, file) in [
        ("diff client-x/d.yaml", "d.yaml"),
        (
            "impact client-x/o.csv --to client-x/d.yaml --reference=client-x/ref.csv",
            "ref.csv",
        ),
        (
            "reconcile client-x/o.csv --timezone America/Chicago",
            "America/Chicago",
        ),
        (
            "check --ruleset client-x/d.yaml --side buy --price 7 --nbo 4 --symbol XYZ --reference client-x/ref.csv",
            "ref.csv",
        ),
    ] {
        folder.run(&format!(
            "{command} --filings client-x/texts --full -o client-x/out.html"
        ));
        let page = folder.read("client-x/out.html");
        std::fs::remove_file(folder.path("client-x/out.html")).unwrap();
        assert!(
            page.contains(file) && !page.contains("client-x"),
            "{command}: {page}"
        );
    }
}

#[test]
fn an_address_that_does_not_parse_makes_no_link() {
    let good = "https://example.com:8080/a%20b?c=d#e";
    for url in [
        good,
        "https://",
        "https://exa mple.com/",
        "https://example.com:x/",
        "https://example.com/100%",
        "http://[bad/",
    ] {
        let draft = format!(
            "{{ id: d, amends: SR-MIAX-2022-40, repeal: [penny-price], sources: [{{ title: Notice, url: '{url}' }}] }}"
        );
        let folder = Folder::with("d.yaml", draft);
        let page = html(&folder, "diff d.yaml");
        let links = part(
            &word(&folder, "diff d.yaml"),
            "word/_rels/document.xml.rels",
        );
        assert!(page.contains(url));
        assert_eq!(
            page.contains(&format!("href=\"{url}\"")),
            url == good,
            "{url}"
        );
        assert_eq!(links.contains(&format!("\"{url}\"")), url == good, "{url}");
    }
}

#[test]
fn each_passage_comes_once_and_two_exchanges_words_stand_side_by_side() {
    let clauses = |band: &str| {
        format!(
            "clauses: [{{ id: b, cite: 7(a), when: [side is buy, price > nbo + {band}], then: reject }}, {{ id: s, cite: 7(a), when: [side is sell, price < nbb - {band}], then: reject }}]"
        )
    };
    let folder = Folder::new();
    for (id, origin, band, words) in [
        ("A", "exchange: X", "1", "one dollar"),
        ("B", "amends: A", "2", "[one dollar] two dollars"),
        ("C", "exchange: Y", "3", "three dollars"),
    ] {
        folder.write(
            &format!("r/{id}.yaml"),
            format!("id: {id}\n{origin}\n{}", clauses(band)),
        );
        folder.write(
            &format!("t/{id}.txt"),
            format!("EXHIBIT 5\n\nRule 7. Checks\n\n(a) The band is {words}."),
        );
    }
    let amended = part(
        &word(&folder, "diff B --rulesets r --filings t"),
        "word/document.xml",
    );
    assert_eq!(amended.matches("The band is").count(), 1);
    assert!(!amended.contains("<w:ins ") && !amended.contains("<w:del "));
    let compared = html(&folder, "diff A C --rulesets r --filings t");
    assert_eq!(compared.matches("The band is").count(), 2);
    assert_has(
        between(&compared, "one dollar", "</tr>"),
        &["three dollars"],
    );
    assert!(!compared.contains("<del>"));
}
