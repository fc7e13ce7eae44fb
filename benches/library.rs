//! One decision through the library, beside the same rule written by hand; and each built-in diff.

mod market;

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use market::Sample;
use rulebook::{Basis, Decimal, Order, Outcome, Rulebook};

/// Few enough to stay in the cache, and too many for the branches to be learnt.
const ORDERS: usize = 20_000;
const ROUNDS: usize = 200;

/// Rule 519(a) after SR-MIAX-2019-41, for an order whose other facts have their defaults. `unit` makes a
/// number of cents, and `half` halves one.
fn by_hand<T>(
    &(is_buy, price, bid, offer): &(bool, Option<T>, T, T),
    unit: impl Fn(i64) -> T,
    half: impl Fn(T) -> T,
) -> Outcome
where
    T: Copy + Ord + std::ops::Add<Output = T> + std::ops::Sub<Output = T>,
{
    let band = |quote: T| half(quote).min(unit(250));
    let rejects = match (price, is_buy) {
        (None, _) => offer - bid >= unit(500),
        (Some(price), true) => {
            price
                >= offer
                    + if offer > unit(50) {
                        band(offer)
                    } else {
                        unit(25)
                    }
        }
        (Some(price), false) => bid > unit(25) && price <= bid - band(bid),
    };
    match () {
        () if rejects => Outcome::Reject,
        () if price.is_some() || is_buy || bid != unit(0) => Outcome::Accept,
        () if offer > unit(10) => Outcome::Cancel,
        () => Outcome::Convert,
    }
}

fn dollars(cents: i64) -> Decimal {
    Decimal::new(cents, 2)
}

fn order(rulebook: &Rulebook, sample: &Sample) -> Result<Order, rulebook::Error> {
    let order = rulebook
        .order()
        .set("side", if sample.is_buy { "buy" } else { "sell" });
    let order = order
        .amount("nbb", dollars(sample.bid))
        .amount("nbo", dollars(sample.offer))
        .amount("quantity", sample.quantity.into());
    match sample.price {
        Some(price) => order.amount("price", dollars(price)),
        None => order.set("type", "market"),
    }
    .build()
}

fn timed<T, R>(items: &[T], work: impl Fn(&T) -> R) -> Duration {
    let start = Instant::now();
    items
        .iter()
        .for_each(|item| drop(black_box(work(black_box(item)))));
    start.elapsed()
}

fn main() -> Result<(), Box<dyn Error>> {
    let (rulebook, mut random) = (Rulebook::built_in()?, fastrand::Rng::with_seed(1));
    let version = rulebook.version("MIAX@2020-01-02", Basis::Text)?;
    let samples: Vec<Sample> = (0..ORDERS).map(|_| market::sample(&mut random)).collect();
    let orders = samples
        .iter()
        .map(|sample| order(&rulebook, sample))
        .collect::<Result<Vec<_>, _>>()?;
    let decimals: Vec<_> = samples
        .iter()
        .map(|s| {
            (
                s.is_buy,
                s.price.map(dollars),
                dollars(s.bid),
                dollars(s.offer),
            )
        })
        .collect();
    let mills: Vec<_> = samples
        .iter()
        .map(|s| (s.is_buy, s.price.map(|p| p * 10), s.bid * 10, s.offer * 10))
        .collect();
    let with_decimals = |order: &_| by_hand(order, dollars, |quote| quote * Decimal::new(5, 1));
    let with_integers = |order: &_| by_hand(order, |cents| cents * 10, |quote| quote / 2);
    for ((order, decimal), integer) in orders.iter().zip(&decimals).zip(&mills) {
        let outcome = version.decide(order)?.outcome();
        assert_eq!(
            [with_decimals(decimal), with_integers(integer)],
            [outcome; 2],
            "{order:?}"
        );
    }
    let mut best = [Duration::MAX; 3];
    for _ in 0..ROUNDS {
        let library = timed(&orders, |order| {
            version
                .decide(order)
                .is_ok_and(|decision| black_box(decision).outcome() == Outcome::Accept)
        });
        let round = [
            library,
            timed(&decimals, with_decimals),
            timed(&mills, with_integers),
        ];
        best.iter_mut()
            .zip(round)
            .for_each(|(best, time)| *best = time.min(*best));
    }
    let nanos = best.map(|time| Decimal::from(time.as_nanos()) / Decimal::from(ORDERS));
    for (name, each) in [
        "rulebook, with all flags",
        "by hand, rust_decimal",
        "by hand, i64",
    ]
    .into_iter()
    .zip(nanos)
    {
        println!(
            "{name:26} {each:5.1} ns a decision, {:.2} times rulebook's",
            each / nanos[0]
        );
    }

    let timeline: serde_json::Value = serde_json::from_str(&rulebook.timeline()?.json())?;
    let versions = timeline["exchanges"]
        .as_array()
        .into_iter()
        .flatten()
        .flat_map(|exchange| exchange["versions"].as_array())
        .flatten();
    let versions = versions
        .map(|entry| rulebook.version(entry["ruleset"].as_str().unwrap_or_default(), Basis::Text));
    let versions = versions.collect::<Result<Vec<_>, _>>()?;
    let mut slowest = (Duration::ZERO, "", "");
    for (from, to) in versions
        .iter()
        .flat_map(|from| versions.iter().map(move |to| (from, to)))
    {
        let start = Instant::now();
        from.diff(to)?;
        slowest = slowest.max((start.elapsed(), from.name(), to.name()));
    }
    println!(
        "the slowest of {} diffs: {:.1?}, from {} to {}",
        versions.len().pow(2),
        slowest.0,
        slowest.1,
        slowest.2
    );
    let start = Instant::now();
    rulebook.survey(&versions)?;
    println!(
        "a survey of all {} versions: {:.1?}",
        versions.len(),
        start.elapsed()
    );
    let start = Instant::now();
    rulebook.periods(&orders[0], &[], .., Basis::Text)?;
    println!(
        "an order's periods on every exchange: {:.1?}",
        start.elapsed()
    );
    let start = Instant::now();
    let tiers = Rulebook::builder()
        .rulesets("examples/tiers")
        .filings("examples/tiers")
        .build()?;
    let [first, last] = ["TIER-2024-01", "TIER-2024-07"].map(|id| tiers.version(id, Basis::Text));
    first?.redline(&last?, Some("7"))?;
    println!(
        "a rule's redline, with the loading of its filings: {:.1?}",
        start.elapsed()
    );
    Ok(())
}
