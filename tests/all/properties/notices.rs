//! A batch finds notices once for each kind of order. Each row must still get those that `check` gives it alone.

use std::collections::BTreeMap;

use rulebook::{Basis, Notice, Rulebook, Weight};

use crate::support::{Folder, dollars, items, seeds};

const DAYS: [&str; 14] = [
    "2013-06-03",
    "2014-05-22",
    "2014-09-22",
    "2017-03-06",
    "2018-12-28",
    "2019-05-24",
    "2019-06-24",
    "2019-06-29",
    "2019-08-19",
    "2019-10-15",
    "2022-06-15",
    "2022-07-07",
    "2022-10-27",
    "2031-01-02",
];
const FACTS: [&str; 10] = [
    "side",
    "type",
    "tif",
    "price",
    "nbb",
    "nbo",
    "quantity",
    "max_size",
    "exchange_bid",
    "participant",
];
/// It has more comparisons than are remembered in short, a doubtful new price and a slip.
const INTRICATE: &str = "id: D\namends: SR-MIAX-2022-40\neffective: 2030-01-02\nclauses:
- { id: a, cite: '9(a)', when: [side is sell, 'price < round_down(nbb, 0.05) - 30%'], then: convert, new_price: nbb - 0.50 }
";

fn order(random: &mut fastrand::Rng) -> (&'static str, String, [String; 10]) {
    let bid = *random.choice(&[0, 10, 25, 26, 50, 500, 200_000]).unwrap();
    let offer = (bid + random.choice([0, 1, 10, 500]).unwrap()).max(1);
    let price = random
        .choice([1, bid / 2, offer + 10, offer + 25, offer * 2])
        .unwrap();
    let mut pick = |words: &[&str]| (*random.choice(words).unwrap()).to_owned();
    let kind = pick(&["limit", "limit", "market"]);
    let moment = pick(&DAYS) + &pick(&["", "T11:00:00", "T11:00:00", "T18:00:00"]);
    let price = if kind == "limit" {
        dollars(price.max(1))
    } else {
        String::new()
    };
    let facts = [
        pick(&["buy", "sell"]),
        kind,
        pick(&["", "", "fok", "gtc"]),
        price,
        pick(&[&dollars(bid), &dollars(bid), &dollars(offer + 1), ""]),
        dollars(offer),
        pick(&["", "5"]),
        pick(&["", "", "", "4"]),
        pick(&["", "", "0.20"]),
        pick(&["", "", "market_maker"]),
    ];
    (
        random.choice(["MIAX", "MIAX", "PEARL"]).unwrap(),
        moment,
        facts,
    )
}

fn codes(notices: &[Notice]) -> Vec<&'static str> {
    let weighty = notices
        .iter()
        .filter(|notice| notice.weight() != Weight::Standing);
    let mut codes = Vec::new();
    for code in weighty.map(Notice::code) {
        if !codes.contains(&code) {
            codes.push(code);
        }
    }
    codes
}

#[test]
fn replay_gives_each_row_the_notices_of_check() {
    let rulebook = Rulebook::builder()
        .ruleset_text("d.yaml", INTRICATE)
        .build()
        .unwrap();
    let mut seen = BTreeMap::<&str, u64>::new();
    for seed in 0..seeds(1).end / 20 {
        let mut random = fastrand::Rng::with_seed(seed);
        let basis = [Basis::System, Basis::Text][seed as usize % 2];
        let mut orders: Vec<_> = (0..1500).map(|_| order(&mut random)).collect();
        orders.retain(|(exchange, moment, _)| *exchange == "MIAX" || moment.as_str() > "2017-03");
        let lines = orders
            .iter()
            .map(|(exchange, moment, facts)| format!("{exchange},{moment},{}\n", facts.join(",")));
        let folder = Folder::with(
            "o.csv",
            format!("exchange,timestamp,{}\n", FACTS.join(",")) + &lines.collect::<String>(),
        );
        folder.write("d.yaml", INTRICATE);
        let call = format!("replay o.csv --rulesets d.yaml --basis {basis}");
        let rows = folder
            .run(&format!("{call} --result-columns notices"))
            .column("notices");
        assert_eq!(rows.len(), orders.len());

        let mut versions = BTreeMap::new();
        let mut expected = BTreeMap::<&str, u64>::new();
        for ((exchange, moment, facts), row) in orders.iter().zip(rows) {
            let given = FACTS
                .iter()
                .zip(facts)
                .filter(|(_, value)| !value.is_empty());
            let builder = given.fold(rulebook.order(), |order, (fact, value)| {
                order.set(fact, value)
            });
            let order = builder.at_text(moment).build().unwrap();
            let name = format!("{exchange}@{}", &moment[..10]);
            let version = versions
                .entry(name.clone())
                .or_insert_with(|| rulebook.version(&name, basis).unwrap());
            let notices = version.explanation(&order).unwrap().notices.clone();
            assert_eq!(notices, version.decide(&order).unwrap().notices());
            assert_eq!(
                row,
                codes(&notices).join(";"),
                "seed {seed}: {exchange} {moment} {facts:?}"
            );
            for notice in notices
                .iter()
                .filter(|notice| notice.code() != "known-changes")
            {
                *expected.entry(notice.code()).or_default() += 1;
            }
        }

        let summary = folder
            .run(&format!("{call} --summary --format json"))
            .json();
        for (code, orders) in expected {
            let own = items(&summary["notices"])
                .iter()
                .filter(|notice| notice["code"] == code);
            let counted: u64 = own.filter_map(|notice| notice["orders"].as_u64()).sum();
            assert_eq!(counted, orders, "seed {seed}: {code}");
            *seen.entry(code).or_default() += orders;
        }
    }
    for code in [
        "conflict",
        "basis-differs",
        "date-uncertain",
        "may-have-been-live",
        "reconstructed",
        "not-covered",
        "crossed-market",
        "outside-hours",
        "not-modelled",
        "reading",
        "other-reading",
        "unconfirmed",
        "after-sources",
        "new-price",
        "percent-as-dollars",
        "assumed",
        "default",
        "weekend",
        "assumption-unmet",
    ] {
        assert!(seen.contains_key(code), "no order had `{code}`");
    }
}
