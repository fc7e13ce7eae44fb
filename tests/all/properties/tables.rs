//! For random small rulesets, the tables agree with the evaluator and leave no difference out.

use std::collections::BTreeMap;

use fastrand::Rng;
use rulebook::{Basis, Order, Outcome, Rulebook, Survey, Version};
use serde_json::json;

use super::analysis::{write_intricate_pair, write_pair};
use super::random_rules::pick;
use crate::support::{Folder, dollars, seeds};

type Facts = BTreeMap<&'static str, String>;

/// The facts with defaults that the random rules read, and some other values for them.
const UNUSUAL: [(&str, &[&str]); 5] = [
    ("tif", &["ioc", "fok", "gtc"]),
    ("max_size", &["4", "5"]),
    ("iso", &["true"]),
    ("singly_listed", &["true"]),
    ("exchange_bid", &["0.00"]),
];

/// A ruleset that cites `T.R` for each row that an order is in, and `T.R.V.E` for each entry that it meets there.
fn write_tables(folder: &Folder, survey: &Survey) {
    let mut clauses =
        vec![json!({ "id": "all", "cite": "all", "when": "1 = 1", "then": "reject" })];
    let mut add = |cite: String, when: &[&[String]]| {
        let when = [when.concat(), vec!["1 = 1".to_owned()]].concat();
        clauses.push(json!({ "id": format!("c{}", clauses.len()), "cite": cite, "when": when, "then": "reject" }));
    };
    for (t, table) in survey.tables.iter().enumerate() {
        for (r, row) in table.rows.iter().enumerate() {
            add(format!("{t}.{r}"), &[&table.when, &row.when]);
            for (v, cell) in row.cells.iter().enumerate() {
                for (e, entry) in cell.iter().enumerate() {
                    add(
                        format!("{t}.{r}.{v}.{e}"),
                        &[&table.when, &row.when, &entry.when],
                    );
                }
            }
        }
    }
    folder.write(
        "t/t.yaml",
        json!({ "id": "t", "exchange": "T", "clauses": clauses }).to_string(),
    );
}

fn random_facts(random: &mut Rng, asks_for_none: bool) -> Facts {
    let offer = random.u32(u32::from(!asks_for_none)..10);
    let mut facts = Facts::from([
        ("quantity", "5".to_owned()),
        ("side", pick(random, &["buy", "sell"]).to_owned()),
        ("price", dollars(random.u32(1..14))),
        ("nbb", dollars(random.u32(u32::from(offer == 0)..9))),
        ("nbo", dollars(offer)),
    ]);
    for (fact, values) in UNUSUAL {
        if random.u8(..5) == 0 {
            facts.insert(fact, pick(random, values).to_owned());
        }
    }
    facts
}

fn order(rulebook: &Rulebook, facts: &Facts) -> Order {
    let given = facts.iter().fold(rulebook.order(), |order, (fact, value)| {
        order.set(fact, value)
    });
    given.build().unwrap()
}

struct Reader<'a> {
    survey: &'a Survey,
    rulebook: Rulebook,
    places: Version,
}

impl Reader<'_> {
    /// Each row that the order is in, with whether it differs and the outcomes that it gives.
    fn rows(&self, facts: &Facts) -> Vec<(bool, Vec<Outcome>)> {
        let order = order(&self.rulebook, facts);
        let decision = self.places.decide(&order).unwrap();
        let cites = decision.cites();
        let mut found = Vec::new();
        for (t, table) in self.survey.tables.iter().enumerate() {
            let is_named = |fact: &str| table.when.iter().any(|part| part.contains(fact));
            if UNUSUAL
                .iter()
                .any(|(fact, _)| facts.contains_key(fact) && !is_named(fact))
            {
                continue;
            }
            for (r, row) in table.rows.iter().enumerate() {
                let outcome = |v: usize| {
                    let first = (0..row.cells[v].len())
                        .find(|e| cites.contains(&format!("{t}.{r}.{v}.{e}").as_str()));
                    first.map_or(Outcome::Accept, |e| row.cells[v][e].outcome)
                };
                if cites.contains(&format!("{t}.{r}").as_str()) {
                    found.push((row.differs, (0..row.cells.len()).map(outcome).collect()));
                }
            }
        }
        found
    }

    /// Whether a differing row has the order, or the order with fewer facts set, or as a substitution sees it.
    fn shows(&self, facts: &Facts) -> bool {
        let plainer = |(fact, _): &(&str, _)| {
            let mut plainer = facts.clone();
            plainer.remove(*fact).map(|_| plainer)
        };
        let substituted = facts
            .get("exchange_bid")
            .filter(|_| facts.contains_key("singly_listed"))
            .map(|own| {
                let mut seen = facts.clone();
                seen.insert("nbb", own.clone());
                seen.remove("exchange_bid");
                seen
            });
        let mut others = UNUSUAL.iter().filter_map(plainer).chain(substituted);
        self.rows(facts).iter().any(|(differs, _)| *differs)
            || others.any(|other| self.shows(&other))
    }
}

#[test]
fn each_cell_is_the_evaluators_and_no_difference_is_left_out() {
    let (mut cells, mut differences, mut unusual) = (0, 0, 0);
    for seed in seeds(1) {
        let (folder, mut random) = (Folder::new(), Rng::with_seed(seed));
        let is_across = seed % 4 == 3;
        match seed % 2 {
            0 => write_pair(&folder, &mut random),
            _ => write_intricate_pair(&folder, &mut random, is_across),
        }
        let rulebook = Rulebook::with_rulesets([folder.path("r")]).unwrap();
        let names: &[&str] = if seed % 3 == 0 {
            &["b", "a", "b"]
        } else {
            &["a", "b"]
        };
        let versions = Vec::from_iter(
            names
                .iter()
                .map(|name| rulebook.version(name, Basis::Text).unwrap()),
        );
        let survey = rulebook
            .survey(&versions)
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"));

        write_tables(&folder, &survey);
        let tables = Rulebook::with_rulesets([folder.path("t")]).unwrap();
        let places = tables.version("t", Basis::Text).unwrap();
        let reader = Reader {
            survey: &survey,
            rulebook: tables,
            places,
        };
        let rules = folder.read("r/a.yaml") + &folder.read("r/b.yaml");
        // A test that every order passes asks for nothing.
        let idle = [
            "nbo is none or nbo is not none",
            "nbo is not none or nbo is none",
        ];
        let asks_for_none = idle
            .iter()
            .fold(rules.clone(), |text, own| text.replace(own, ""))
            .contains("none");
        let holds_facts = survey
            .notices
            .iter()
            .any(|notice| notice.code() == "facts-not-compared");
        for _ in 0..500 {
            let facts = random_facts(&mut random, asks_for_none);
            let order = order(&rulebook, &facts);
            let outcomes = Vec::from_iter(
                versions
                    .iter()
                    .map(|own| own.decide(&order).unwrap().outcome()),
            );
            for (_, claimed) in reader.rows(&facts) {
                assert_eq!(claimed, outcomes, "seed {seed}: {facts:?} {rules}");
                cells += 1;
            }
            let is_ordinary = UNUSUAL.iter().all(|(fact, _)| !facts.contains_key(fact));
            let is_compared = is_ordinary || !(holds_facts || facts["nbo"] == "0.00");
            if outcomes[0] != outcomes[1] && is_compared {
                assert!(
                    reader.shows(&facts),
                    "seed {seed}: {facts:?} {outcomes:?} {rules}"
                );
                differences += 1;
                unusual += usize::from(!is_ordinary);
            }
        }
    }
    assert!(
        cells > 10_000 && differences > 1_000 && unusual > 500,
        "{cells} {differences} {unusual}"
    );
}
