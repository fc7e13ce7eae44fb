//! For random small rulesets, the analysis agrees with putting every order on a grid to the evaluator.

use fastrand::Rng;
use rulebook::{Basis, Flag, Order, Outcome, Rulebook};
use serde_json::{Value, json};

use super::random_rules::{clause, definitions, pick};
use super::sentences;
use crate::support::{Folder, dollars, items, seeds, strings};

/// JSON is YAML too.
pub fn write_pair(folder: &Folder, random: &mut Rng) {
    let first: Vec<Value> = (0..3).map(|id| clause(random, id)).collect();
    let start = random.usize(1..4);
    let second: Vec<Value> = (start..start + random.usize(1..3))
        .map(|id| clause(random, id))
        .collect();
    folder.write(
        "r/a.yaml",
        json!({ "id": "a", "exchange": "X", "define": definitions(random, true), "clauses": first }).to_string(),
    );
    folder.write(
        "r/b.yaml",
        json!({ "id": "b", "amends": "a", "define": definitions(random, false), "clauses": second }).to_string(),
    );
}

/// A ruleset that cites the number of each region that an order is in.
fn write_regions(folder: &Folder, id: &str, regions: &[&Value]) {
    let clause = |(n, region): (usize, &&Value)| {
        let when = [strings(&region["when"]), vec!["1 = 1"]].concat();
        json!({ "id": format!("r{n}"), "cite": n.to_string(), "when": when, "then": "reject" })
    };
    let never = json!({ "id": "never", "cite": "x", "when": "1 = 2", "then": "reject" });
    let clauses: Vec<Value> = regions
        .iter()
        .enumerate()
        .map(clause)
        .chain([never])
        .collect();
    folder.write(
        &format!("r/{id}.yaml"),
        json!({ "id": id, "exchange": id, "clauses": clauses }).to_string(),
    );
}

/// A quote without an offer is compared only where a version asks for one.
fn grid(rulebook: &Rulebook, asks_for_none: bool) -> Vec<Order> {
    let cents = |range: std::ops::Range<u32>| range.map(dollars).collect::<Vec<_>>();
    let words = |words: &[&str]| {
        words
            .iter()
            .map(|word| (*word).to_owned())
            .collect::<Vec<_>>()
    };
    let axes = [
        ("side", words(&["buy", "sell"])),
        ("tif", words(&["day", "ioc", "fok"])),
        ("max_size", words(&["off", "4", "5"])),
        ("price", cents(1..9)),
        ("nbb", cents(0..7)),
        ("nbo", cents(u32::from(!asks_for_none)..8)),
    ];
    let orders = axes.iter().fold(
        vec![rulebook.order().set("quantity", "5")],
        |orders, (fact, values)| {
            orders
                .iter()
                .flat_map(|order| values.iter().map(|value| order.clone().set(fact, value)))
                .collect()
        },
    );
    orders
        .into_iter()
        .map(|order| order.build().unwrap())
        .filter(|order| !format!("{order:?}").contains(r#""nbb": "0.00", "nbo": "0.00""#))
        .collect()
}

fn load(folder: &Folder) -> Rulebook {
    Rulebook::with_rulesets([folder.path("r")]).unwrap()
}

fn parsed(report: Result<rulebook::Report, rulebook::Error>) -> Value {
    serde_json::from_str(&report.unwrap().json()).unwrap()
}

#[test]
fn regions_are_disjoint_and_hold_exactly_the_orders_that_differ() {
    let mut differing = 0;
    for seed in seeds(1) {
        let folder = Folder::new();
        write_pair(&folder, &mut Rng::with_seed(seed));
        let rulebook = load(&folder);
        let [a, b] = ["a", "b"].map(|name| rulebook.version(name, Basis::Text).unwrap());
        let (diff, lint) = (parsed(a.diff(&b)), parsed(b.lint()));
        let regions: Vec<&Value> = items(&diff["regions"]).iter().collect();
        let conflicts: Vec<&Value> = items(&lint["findings"])
            .iter()
            .filter(|f| f["kind"] == "conflict")
            .collect();
        write_regions(&folder, "regions", &regions);
        write_regions(&folder, "conflicts", &conflicts);

        let rulebook = load(&folder);
        let [a, b, in_region, in_conflict] = ["a", "b", "regions", "conflicts"]
            .map(|name| rulebook.version(name, Basis::Text).unwrap());
        let written = folder.read("r/a.yaml") + &folder.read("r/b.yaml");
        for fact in ["side", "tif", "max_size", "exchange_bid", "exchange_offer"] {
            let splits = regions
                .iter()
                .any(|own| own["when"].to_string().contains(fact));
            assert!(written.contains(fact) || !splits, "seed {seed}: {fact}");
        }
        let asks_for_none = ["r/a.yaml", "r/b.yaml"].map(|name| folder.read(name).contains("none"));
        for order in grid(&rulebook, asks_for_none.contains(&true)) {
            let [before, after] = [&a, &b].map(|version| version.decide(&order).unwrap());
            let claim = |cite: &&str| {
                let region = regions[cite.parse::<usize>().unwrap()];
                (
                    region["from"].as_str().unwrap(),
                    region["to"].as_str().unwrap(),
                )
            };
            let claimed: Vec<_> = in_region
                .decide(&order)
                .unwrap()
                .cites()
                .iter()
                .map(claim)
                .collect();
            let actual = Some((before.outcome().name(), after.outcome().name()))
                .filter(|(from, to)| from != to);
            assert_eq!(claimed, Vec::from_iter(actual), "seed {seed}: {order:?}");
            let is_reported = in_conflict.decide(&order).unwrap().outcome() == Outcome::Reject;
            let is_conflict = after.flags().any(|flag| flag == Flag::Conflict);
            let is_offered = !format!("{order:?}").contains(r#""nbo": "0.00""#);
            assert!(
                is_reported == is_conflict || !is_offered,
                "seed {seed}: {order:?}"
            );
            differing += claimed.len();
        }
        for (index, region) in regions.iter().enumerate() {
            let facts = region["example"].as_object().unwrap().iter();
            let example = facts.fold(rulebook.order(), |order, (fact, value)| {
                order.set(fact, value.as_str().unwrap())
            });
            let example = example.build().unwrap();
            assert_eq!(
                in_region.decide(&example).unwrap().cites(),
                [index.to_string()],
                "seed {seed}"
            );
        }
    }
    assert!(differing > 10_000, "{differing}");
}

#[test]
fn no_condition_of_a_region_can_be_left_out() {
    let mut tried = 0;
    for seed in seeds(1).step_by(3) {
        let folder = Folder::new();
        write_pair(&folder, &mut Rng::with_seed(seed));
        let diff = folder.run("diff b --rulesets r --format json").json();
        for region in items(&diff["regions"]).iter().take(3) {
            let when = strings(&region["when"]);
            let ruleset = |id: String, when: Vec<&str>| {
                let when = [when, vec!["1 = 1"]].concat();
                let clause = json!({ "id": "only", "cite": "9", "when": when, "then": "reject" });
                let ruleset = json!({ "id": id, "amends": "a", "repeal": ["c0", "c1", "c2"], "clauses": [clause] });
                folder.write(&format!("r/{id}.yaml"), ruleset.to_string());
            };
            ruleset("whole".to_owned(), when.clone());
            (0..when.len())
                .for_each(|n| ruleset(format!("less{n}"), [&when[..n], &when[n + 1..]].concat()));
            let rulebook = load(&folder);
            let version = |name: &str| rulebook.version(name, Basis::Text).unwrap();
            for (n, condition) in when.iter().enumerate() {
                let verdict =
                    &parsed(version("whole").diff(&version(&format!("less{n}"))))["verdict"];
                assert_eq!(
                    verdict, "stricter",
                    "seed {seed}: `{condition}` in {when:?}"
                );
                tried += 1;
            }
        }
    }
    assert!(tried > 50, "{tried}");
}

/// Versions with an exemption, a substitution and an assumption. In every other pair the second is another exchange's.
pub fn write_intricate_pair(folder: &Folder, random: &mut Rng, is_across: bool) {
    let ruleset = |random: &mut Rng, id: &str, clauses: Vec<Value>| {
        let exempt = json!({ "id": "e", "cite": "2", "when": pick(random, &["iso is true", "nbb <= 0.02", "side is sell"]), "exempts": [clauses[0]["id"]] });
        let stand_in = json!({ "id": "s", "cite": "3", "when": "singly_listed is true", "replace": { "nbb": "exchange_bid" } });
        let define = definitions(random, id == "a" || is_across);
        let mut ruleset = json!({ "id": id, "define": define, "clauses": clauses });
        for (key, item) in [("exemptions", exempt), ("substitutions", stand_in)] {
            if random.bool() {
                ruleset[key] = json!([item]);
            }
        }
        ruleset
    };
    let first: Vec<Value> = (0..3).map(|id| clause(random, id)).collect();
    let mut second = if is_across {
        first.clone()
    } else {
        vec![Value::Null]
    };
    let changed = random.usize(1..4);
    second[0] = clause(random, if is_across { 0 } else { changed });
    let (mut a, mut b) = (ruleset(random, "a", first), ruleset(random, "b", second));
    a["exchange"] = json!("X");
    b[if is_across { "exchange" } else { "amends" }] = json!(if is_across { "Y" } else { "a" });
    folder
        .write("r/a.yaml", a.to_string())
        .write("r/b.yaml", b.to_string());
    let other = json!({ "id": "z", "exchange": "Z", "facts": { "floor": { "kind": "boolean", "default": "false", "assume": "price >= 0.05" } },
        "clauses": [{ "id": "z", "cite": "1", "when": "floor is true", "then": "reject" }] });
    folder.write("r/z.yaml", other.to_string());
}

/// Every order is real: the exchange's own bid is no better than the national one.
fn random_order(rulebook: &Rulebook, random: &mut Rng) -> Order {
    let bid = random.u32(0..7);
    let mut order = rulebook
        .order()
        .set("quantity", "5")
        .set("side", pick(random, &["buy", "sell"]));
    for (fact, cents) in [
        ("price", random.u32(1..9)),
        ("nbb", bid),
        ("nbo", random.u32(1..8)),
    ] {
        order = order.set(fact, &dollars(cents));
    }
    let own_bid = dollars(random.u32(0..=bid));
    let others = [
        ("tif", "ioc"),
        ("tif", "fok"),
        ("max_size", "4"),
        ("iso", "true"),
        ("singly_listed", "true"),
        ("exchange_bid", &own_bid),
    ];
    for (fact, value) in others
        .into_iter()
        .skip(random.usize(..2))
        .filter(|_| random.u8(..3) == 0)
        .collect::<std::collections::BTreeMap<_, _>>()
    {
        order = order.set(fact, value);
    }
    order.build().unwrap()
}

fn assert_is_short_and_gives_any_example(change: &Value) {
    let sentence = change["sentence"].as_str().unwrap();
    assert!(sentence.split(' ').count() < 100, "{sentence}");
    let Some((_, example)) = sentence.split_once(", such as ") else {
        return assert!(!sentence.starts_with("Some"), "{sentence}");
    };
    let figures = change["example"]
        .as_object()
        .unwrap()
        .values()
        .map(|own| own.as_str().unwrap());
    for figure in figures
        .filter(|own| own.starts_with(|letter: char| letter.is_ascii_digit()) && *own != "0.00")
    {
        assert!(example.replace(',', "").contains(figure), "{change}");
    }
}

#[test]
fn each_sentence_is_true_of_every_order_that_fits_it() {
    let mut fitting = 0;
    let mut read = 0;
    for seed in seeds(2) {
        let (folder, mut random) = (Folder::new(), Rng::with_seed(seed));
        write_intricate_pair(&folder, &mut random, seed % 2 == 1);
        let diff = folder.run("diff a b --rulesets r --format json").json();
        let changes: Vec<&Value> = items(&diff["changes"]).iter().collect();
        let printed = changes
            .iter()
            .filter_map(|own| sentences::read(own["sentence"].as_str().unwrap()));
        let printed = Vec::from_iter(printed);
        read += printed.len();
        let claims = Vec::from_iter(changes.iter().copied().chain(&printed));
        write_regions(&folder, "sentences", &claims);
        for change in &changes {
            assert_is_short_and_gives_any_example(change);
        }
        let rulebook = load(&folder);
        let [a, b, fits] =
            ["a", "b", "sentences"].map(|name| rulebook.version(name, Basis::Text).unwrap());
        let example = |change: &&Value| {
            let facts = change["example"].as_object().unwrap().iter();
            facts
                .fold(rulebook.order(), |order, (fact, value)| {
                    order.set(fact, value.as_str().unwrap())
                })
                .build()
                .unwrap()
        };
        let orders: Vec<Order> = (0..3_000)
            .map(|_| random_order(&rulebook, &mut random))
            .chain(changes.iter().map(example))
            .collect();
        for order in orders {
            let outcomes = [&a, &b].map(|version| version.decide(&order).unwrap().outcome().name());
            for cite in fits.decide(&order).unwrap().cites() {
                let change = claims[cite.parse::<usize>().unwrap()];
                assert_eq!(
                    outcomes,
                    [&change["from"], &change["to"]].map(|side| side.as_str().unwrap()),
                    "seed {seed}: {change} {order:?}"
                );
                fitting += 1;
            }
            // Another exchange's assumption hides nothing.
            let is_compared = items(&diff["not_compared"]).is_empty();
            assert!(
                outcomes[0] == outcomes[1] || !is_compared || !changes.is_empty(),
                "seed {seed}: {order:?}"
            );
        }
    }
    assert!(fitting > 10_000 && read > 20, "{fitting} {read}");
}

#[test]
fn a_fact_is_assumed_exactly_when_another_value_changes_the_outcome() {
    let mut assumed = 0;
    for seed in seeds(1) {
        let (folder, mut random) = (Folder::new(), Rng::with_seed(seed));
        write_intricate_pair(&folder, &mut random, false);
        let rulebook = load(&folder);
        let version = rulebook.version("b", Basis::Text).unwrap();
        for _ in 0..200 {
            let (bid, is_single) = (random.u32(0..7), random.bool());
            let given = rulebook
                .order()
                .set("quantity", "5")
                .set("side", pick(&mut random, &["buy", "sell"]));
            let given = given
                .set("price", &dollars(random.u32(1..9)))
                .set("nbb", &dollars(bid))
                .set("nbo", &dollars(random.u32(1..8)));
            let given = if is_single {
                given.set("singly_listed", "true")
            } else {
                given
            };
            let words = |words: &[&str]| {
                words
                    .iter()
                    .map(|word| (*word).to_owned())
                    .collect::<Vec<_>>()
            };
            let others = [
                ("exchange_bid", (0..=bid).map(dollars).collect()),
                ("tif", words(&["gtc", "ioc"])),
                ("max_size", words(&["0", "5"])),
                ("iso", words(&["true"])),
                (
                    "singly_listed",
                    words(if is_single { &[] } else { &["true"] }),
                ),
            ];
            let order = given.clone().build().unwrap();
            let decision = version.decide(&order).unwrap();
            let changes = |fact: &str, value: &String| {
                version
                    .decide(&given.clone().set(fact, value).build().unwrap())
                    .unwrap()
                    .outcome()
                    != decision.outcome()
            };
            let expected: Vec<&str> = others
                .iter()
                .filter(|(fact, values)| values.iter().any(|value| changes(fact, value)))
                .map(|(fact, _)| *fact)
                .collect();
            assert_eq!(decision.assumed(), expected, "seed {seed}: {order:?}");
            assumed += expected.len();
        }
    }
    assert!(assumed > 1_000, "{assumed}");
}

#[test]
fn the_nearest_rejected_prices_are_those_that_trying_every_price_finds() {
    let mut found = 0;
    for seed in seeds(1) {
        let (folder, mut random) = (Folder::new(), Rng::with_seed(seed));
        write_pair(&folder, &mut random);
        let rulebook = load(&folder);
        let version = rulebook.version("b", Basis::Text).unwrap();
        for _ in 0..20 {
            let given = rulebook
                .order()
                .set("quantity", "5")
                .set("side", pick(&mut random, &["buy", "sell"]));
            let given = given
                .set("nbb", &dollars(random.u32(0..7)))
                .set("nbo", &dollars(random.u32(1..8)));
            let at = |cents: u32| given.clone().set("price", &dollars(cents)).build().unwrap();
            let own = random.u32(1..9);
            for boundary in parsed(version.explain(&at(own)))["rejected_at"]
                .as_array()
                .into_iter()
                .flatten()
            {
                let prices: Vec<u32> = match boundary["side"] == "above" {
                    true => (own + 1..60).collect(),
                    false => (1..own).rev().collect(),
                };
                let outcome = |cents: u32| version.decide(&at(cents)).unwrap().outcome();
                let first = prices
                    .iter()
                    .position(|cents| {
                        matches!(outcome(*cents), Outcome::Reject | Outcome::Ambiguous)
                    })
                    .unwrap();
                assert_eq!(boundary["price"], dollars(prices[first]), "seed {seed}");
                let goes_on = prices[first..]
                    .iter()
                    .all(|cents| boundary["outcome"] == outcome(*cents).name());
                assert!(goes_on || boundary["and_beyond"] == false, "seed {seed}");
                found += 1;
            }
        }
    }
    assert!(found > 100, "{found}");
}
