//! Random clauses over small amounts, in every form that the language has.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::dollars;

pub fn pick<'a>(random: &mut Rng, options: &[&'a str]) -> &'a str {
    options[random.usize(..options.len())]
}

fn amount(random: &mut Rng) -> String {
    let (fact, cents) = (pick(random, &["nbb", "nbo"]), dollars(random.u32(0..7)));
    match random.u8(0..9) {
        0 => cents,
        1 => format!("{fact} + {cents}"),
        2 => format!(
            "{} * {fact} - {cents}",
            pick(random, &["2", "3", "50%", "1.5", "0.7"])
        ),
        3 => format!("{fact} + min({cents}, 50% * {fact})"),
        4 => format!("max(nbb, nbo - {cents})"),
        5 => format!(
            "{}(1.5 * {fact} - {cents}, {})",
            pick(random, &["round_down", "round_up"]),
            pick(random, &["0.01", "0.02", "tick"])
        ),
        6 => format!("{fact} + band"),
        7 => format!("midpoint + {cents}"),
        _ => format!("0.035 + nbo - {fact}"),
    }
}

fn condition(random: &mut Rng) -> String {
    match random.u8(0..12) {
        0 | 1 => pick(
            random,
            &[
                "side is buy",
                "side is sell",
                "tif in [day, ioc]",
                "tif is not ioc",
                "tif not in [ioc, fok]",
            ],
        )
        .to_owned(),
        2 => pick(
            random,
            &[
                "quantity > max_size",
                "max_size is off",
                "not (quantity <= max_size)",
            ],
        )
        .to_owned(),
        3 => format!("({} or {})", condition(random), condition(random)),
        4 => format!(
            "{} {} a multiple of {}",
            pick(random, &["price", "price", "nbo - nbb"]),
            pick(random, &["is", "is not"]),
            pick(random, &["0.02", "tick"])
        ),
        5 => pick(
            random,
            &["nbo is none", "nbo is not none", "0.02 < nbo <= 0.05"],
        )
        .to_owned(),
        _ => {
            let left = pick(random, &["price", "price", "3 * price", "nbb", "nbo"]);
            format!(
                "{left} {} {}",
                pick(random, &["<", "<=", "=", ">=", ">"]),
                amount(random)
            )
        }
    }
}

pub fn clause(random: &mut Rng, id: usize) -> Value {
    let when: Vec<String> = (0..random.u8(1..4)).map(|_| condition(random)).collect();
    let then = pick(random, &["reject", "reject", "cancel", "convert", "accept"]);
    json!({ "id": format!("c{id}"), "cite": format!("1({})", random.u8(1..3)), "when": when, "then": then })
}

/// Some of `midpoint`, `tick` and `band`. A first ruleset needs them `all`.
pub fn definitions(random: &mut Rng, all: bool) -> Value {
    let midpoint = json!(pick(
        random,
        &["50% * (nbb + nbo)", "round_up(50% * (nbb + nbo), 0.01)"]
    ));
    let tick = json!([
        { "when": format!("price < {}", dollars(random.u32(2..7))), "is": pick(random, &["0.01", "0.02"]) },
        { "is": pick(random, &["0.02", "0.03", "0.025"]) },
    ]);
    let band = json!([
        { "when": format!("nbo <= {}", dollars(random.u32(1..4))), "is": dollars(random.u32(0..3)) },
        { "when": pick(random, &["side is sell", "midpoint < 0.04", "0.03 < nbo <= 0.05"]), "is": pick(random, &["50% * nbo", "tick"]) },
        { "is": pick(random, &["0.01", "min(0.02, 30% * nbb)"]) },
    ]);
    let each = [("midpoint", midpoint), ("tick", tick), ("band", band)];
    each.into_iter().filter(|_| all || random.bool()).collect()
}
